import { Connection } from "../engine/connection/connection.js";
import { Engine } from "../engine/engine.js";
import { Inspector } from "../engine/reflection/inspector.js";
import { Expr } from "../sql/expressions/expr.js";
import { refuseExtra } from "../sql/extra-arguments.js";
import type { Options } from "./loading/option-nodes.js";
import type { History } from "./attributes/attribute.js";
import type { AnyClass } from "./mapping/events.js";
import { mapperOf } from "./expressions/lookup.js";
import type { Mapper } from "./mapping/mapper.js";
import { keyValues } from "./state/expiry.js";
import type { Session } from "./session/session.js";
import { stateOf, type InstanceState } from "./state/state.js";
import { inherit } from "./state/ties.js";

/** The index that `Array.from` passes to its callback asks for nothing. */
function refuseOthers(owner: string, args: IArguments): void {
  if (args.length !== 2 || typeof args[1] !== "number") refuseExtra(owner, args, 1, "Call it once for each object.");
}

/** "deleted" lasts from the flush that deletes an object until its transaction ends. */
export type ObjectStatus = "transient" | "pending" | "persistent" | "deleted" | "detached";

/** For a listener, the changes that its flush is writing still count as changes. */
function withFlushed<T>(state: InstanceState, look: () => T): T {
  const { original } = state;
  const flushed = state.unit?.flushing?.earlier(state);
  if (flushed !== undefined) state.original = new Map([...(original ?? []), ...flushed]);
  try {
    return look();
  } finally {
    state.original = original;
  }
}

/** What the ORM knows of an object, always up to date. */
export class ObjectState {
  readonly #state: InstanceState;

  /** @internal */
  constructor(state: InstanceState) {
    this.#state = state;
  }

  get mapper(): Mapper {
    return this.#state.mapper;
  }

  get status(): ObjectStatus {
    const { status } = this.#state;
    return status === "gone" ? "detached" : status;
  }

  get session(): Session | null {
    return this.#state.unit?.context.session ?? null;
  }

  /** The values of its primary key, or null while it has no row. */
  get identity(): readonly unknown[] | null {
    return this.#state.key === undefined ? null : keyValues(this.#state);
  }

  /** Whether it has changes that the next flush writes. */
  get modified(): boolean {
    const state = this.#state;
    state.detectChanges();
    const changed = ({ added, deleted }: History): boolean => added.length + deleted.length > 0;
    return withFlushed(state, () => [...(state.original ?? [])].some(([each]) => changed(each.history(state))));
  }

  /** Whether the next `get` or query that meets it refreshes it. */
  get stale(): boolean {
    return this.#state.needsRefresh();
  }

  /** The keys of the columns and relationships that it holds no value for. */
  get unloaded(): string[] {
    const { mapper, values } = this.#state;
    return mapper.stored
      .filter(({ key, kind }) => values[key] === undefined && kind !== "queryExpression")
      .map(({ key }) => key);
  }

  /** The criteria of the load that it arrived by, and those that its own later loads will meet. */
  get loadOptions(): { readonly criteria: readonly Expr<boolean>[] } {
    const options = (this.#state.options ?? []) as Options;
    return {
      criteria: options.flatMap((option) =>
        option.option === "via" || option.option === "criteria" ? [new Expr<boolean>(option.criteria)] : [],
      ),
    };
  }

  /** An attribute's values since the last flush. A flush's listeners also see the changes that it is writing. */
  history(key: string): History {
    const state = this.#state;
    state.detectChanges();
    return withFlushed(state, () => this.mapper.attribute(key).history(state));
  }
}

/** How a model is mapped. */
export function inspect(model: AnyClass): Mapper;
/** What a database holds. On a connection, that includes its uncommitted DDL. */
export function inspect(database: Engine | Connection): Inspector;
/** What the ORM knows of an object. */
export function inspect(object: object): ObjectState;
export function inspect(subject: unknown): Mapper | Inspector | ObjectState {
  refuseOthers("inspect()", arguments);
  if (subject instanceof Engine || subject instanceof Connection) return new Inspector(subject);
  if (typeof subject !== "function") return new ObjectState(stateOf(subject));
  const mapper = mapperOf(subject);
  mapper.registry.configure();
  return mapper;
}

/** The session that an object is in, or null. */
export function objectSession(object: object): Session | null {
  refuseOthers("objectSession()", arguments);
  return stateOf(object).unit?.context.session ?? null;
}

/** Takes an object out of its session and forgets its row, so that adding it inserts it. It keeps its values. */
export function makeTransient(object: object): void {
  refuseOthers("makeTransient()", arguments);
  const state = stateOf(object);
  const hasRow = state.status === "persistent" || state.status === "detached";
  const loaded = state.mapper.related
    .filter(({ key, join, viewOnly }) => hasRow && state.values[key] !== undefined && !join.link && !viewOnly)
    .filter((relationship) => relationship.collection || !state.original?.has(relationship))
    .map(
      (relationship) =>
        [
          relationship,
          relationship.collection ? relationship.history(state).unchanged : relationship.members(state),
        ] as const,
    );
  const ties = state.key === undefined ? state.extras?.ties : undefined;
  state.unit?.doubtLists();
  state.unit?.release(state);
  [state.key, state.status, state.born, state.original, state.extras] = [
    undefined,
    "transient",
    false,
    undefined,
    ties && { ties },
  ];
  // The copy's row must say its class, whatever was loaded.
  const { discriminator, identity } = state.mapper;
  const kind = discriminator?.kind === "column" ? state.mapper.attributeOfColumn(discriminator) : undefined;
  if (kind !== undefined && identity !== undefined && state.values[kind.key] === undefined)
    kind.change(state, identity);
  for (const [relationship, members] of loaded) inherit(state, relationship, members as object[]);
}
