import type { Awaitable } from "../../engine/contract.js";
import type { ExecuteOptions } from "../../engine/waiting.js";
import type { Params } from "../../sql/statements/executable.js";
import type { Relationship } from "../attributes/relationship.js";
import type { SessionContext } from "../unit/context.js";
import { IdentityMap } from "../unit/identity-map.js";
import type { InstanceState } from "../state/state.js";

/** How a query treats the session. */
export interface LoadSettings extends ExecuteOptions {
  /** Overwrites objects that are already loaded, and their unflushed changes. */
  readonly populateExisting?: boolean;
  /** Makes fresh objects that belong to no session. */
  readonly untracked?: boolean;
  /** Leaves out the session's own criteria. */
  readonly withoutCriteria?: boolean;
  /** False skips the flush before the query. */
  readonly autoflush?: boolean;
  /** @internal Makes plain objects. */
  readonly plain?: boolean;
}

/** One query, together with the further statements of its eager loads. */
export class LoadRun {
  readonly context: SessionContext;
  readonly settings: LoadSettings;
  readonly identities: IdentityMap;
  readonly limits: ExecuteOptions | undefined;
  /** The objects that `populateExisting` has dealt with. */
  readonly populated: Set<InstanceState> | undefined;
  /** The objects whose versions it has found to have moved on. */
  readonly behind: InstanceState[] = [];
  params: Params | undefined;
  /** New objects are held weakly. */
  streaming = false;
  /** The session is reading for itself: no event fires for it, and objects keep the options that they have. */
  internal = false;
  #listeners: (() => unknown)[] | undefined;
  #tried: Map<Relationship, Set<InstanceState>> | undefined;

  constructor(context: SessionContext, settings: LoadSettings, params?: Params) {
    this.context = context;
    this.settings = settings;
    this.params = params;
    this.identities = settings.untracked ? new IdentityMap() : context.unit.identities;
    this.populated = settings.populateExisting ? new Set() : undefined;
    this.limits =
      settings.signal === undefined && settings.timeout === undefined
        ? undefined
        : { signal: settings.signal, timeout: settings.timeout };
  }

  /** True the first time that it is asked about one relationship of one object. */
  isFirst(state: InstanceState, relationship: Relationship): boolean {
    const tried = (this.#tried ??= new Map()).get(relationship) ?? new Set();
    this.#tried.set(relationship, tried);
    return tried.size < tried.add(state).size;
  }

  /** Calls a listener once everything is loaded. */
  announce(listener: () => unknown): void {
    (this.#listeners ??= []).push(listener);
  }

  finish(): Awaitable<void> {
    const listeners = this.#listeners;
    if (listeners === undefined) return;
    this.#listeners = undefined;
    return this.context.scheduler.callBack(async () => {
      for (const listener of listeners) await listener();
    });
  }
}
