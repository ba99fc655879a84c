import type { Connection } from "../../engine/connection/connection.js";
import type { Awaitable } from "../../engine/contract.js";
import type { Engine } from "../../engine/engine.js";
import { Emitter } from "../../sql/emitter.js";
import { ArgumentError, InvalidRequestError } from "../../sql/errors.js";
import type { SqlFlavor } from "../../sql/flavor.js";
import { optionNodes } from "../../sql/statements/executable.js";
import type { OptionNode } from "../../sql/tree/nodes.js";
import { FlushError } from "../errors.js";
import { flush } from "../flush/flush.js";
import { numberLists } from "../flush/ordered-lists.js";
import { anyListHasPositions } from "../attributes/positions.js";
import { LazyLoads } from "../loading/lazy-loads.js";
import type { Branch } from "../mapping/load-spec.js";
import type { Attribute } from "../attributes/attribute.js";
import type { Relationship } from "../attributes/relationship.js";
import { relatedQuery } from "../query/related.js";
import type { InstanceState } from "../state/state.js";
import type { SessionContext } from "../unit/context.js";
import { Frames } from "./frames.js";
import { SESSION_EVENTS, type SessionEvents, type SessionOptions } from "./options.js";
import { Scheduler } from "../unit/scheduler.js";
import type { Session } from "./session.js";
import { TransactionControl, type Scope } from "../unit/transaction.js";
import { UnitOfWork } from "../unit/unit-of-work.js";

const MOST_FLUSHES = 100;

/** The parts of one session, and the order in which they act. */
export class SessionCore implements SessionContext {
  readonly session: Session;
  readonly bind: Engine | Connection;
  readonly options: SessionOptions;
  readonly criteria: readonly OptionNode[];
  readonly unit: UnitOfWork = new UnitOfWork(this);
  readonly transaction: TransactionControl = new TransactionControl(this);
  readonly frames: Frames = new Frames(this);
  readonly scheduler = new Scheduler();
  readonly events = new Emitter<SessionEvents>(SESSION_EVENTS);
  /** Calls of `noAutoflush` in progress. */
  autoflushHolds = 0;
  streams = 0;
  #flushing = false;
  #lazyLoads: LazyLoads | undefined;

  constructor(session: Session, bind: Engine | Connection, options: SessionOptions) {
    this.session = session;
    this.bind = bind;
    this.options = options;
    this.criteria = optionNodes(undefined, [options.criteria ?? []].flat());
    if (this.criteria.some(({ option }) => option !== "criteria" && option !== "params")) {
      throw new ArgumentError("A session's criteria are made with withLoaderCriteria().");
    }
  }

  get flavor(): SqlFlavor {
    return this.transaction.held?.flavor ?? this.bind.dialect.flavor;
  }

  run<T>(work: () => Awaitable<T>): Awaitable<T> {
    if (!this.options.autocommit || this.scheduler.isNested) return this.scheduler.run(work);
    return this.scheduler.run(async () => {
      try {
        return await work();
      } finally {
        if (!this.frames.enclosed && this.streams === 0) await this.transaction.settle();
      }
    });
  }

  autoflush(): Awaitable<void> {
    if (this.options.autoflush === false || this.autoflushHolds > 0 || this.#flushing) return;
    this.unit.detectChanges(false);
    if (this.unit.hasChanges) return this.#flushOnce();
  }

  /** Flushes until nothing is left, since listeners may make further changes. */
  async flush(): Promise<void> {
    this.#checkNotFlushing("flush");
    this.transaction.checkUsable();
    this.unit.detectChanges(true);
    for (let count = 0; this.unit.hasChanges; count++) {
      if (count === MOST_FLUSHES)
        throw new FlushError(`The session still has changes after ${count} flushes. A listener keeps making new ones.`);
      await this.#flushOnce();
    }
  }

  async beginNested(): Promise<Scope> {
    await this.flush();
    return this.transaction.beginNested();
  }

  async commit(scope: Scope): Promise<void> {
    if (scope.status === "rolled back") throw new InvalidRequestError("It is too late to commit: it was rolled back.");
    if (scope.status === "committed") return;
    this.#checkNotFlushing("commit");
    const root = scope === this.transaction.scopes[0];
    if (root) await this.#emit("beforeCommit");
    await this.flush();
    await this.transaction.commit(scope);
    if (root) await this.#emit("afterCommit");
  }

  async rollback(scope: Scope | undefined, keepChanges = false): Promise<void> {
    if (scope?.status !== "active") return;
    this.#checkNotFlushing("roll back");
    const root = scope === this.transaction.scopes[0];
    await this.transaction.rollback(scope, keepChanges);
    if (root) await this.#emit("afterRollback");
  }

  load(state: InstanceState, attributes: readonly Attribute[], branch?: Branch): Promise<void> {
    return (this.#lazyLoads ??= new LazyLoads(this)).request(state, attributes, branch);
  }

  relatedQuery(state: InstanceState, relationship: Relationship): object {
    return relatedQuery(this, state, relationship);
  }

  async #flushOnce(): Promise<void> {
    this.transaction.checkUsable();
    this.#flushing = true;
    try {
      if (this.events.has("beforeFlush")) await this.#emit("beforeFlush");
      try {
        if (anyListHasPositions()) await numberLists(this);
        await flush(this);
      } catch (error) {
        await this.transaction.fail(error);
        throw error;
      }
      if (this.events.has("afterFlush")) await this.#emit("afterFlush");
    } finally {
      this.#flushing = false;
    }
  }

  #checkNotFlushing(action: string): void {
    if (this.#flushing)
      throw new InvalidRequestError(
        `The session is flushing, so a listener cannot ${action} it. Its changes are flushed next.`,
      );
  }

  #emit(event: keyof SessionEvents): Awaitable<void> {
    if (this.events.has(event)) return this.scheduler.callBack(() => this.events.emitAsync(event, this.session));
  }
}
