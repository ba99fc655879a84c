import { Connection } from "../../engine/connection/connection.js";
import type { TransactionOptions } from "../../engine/contract.js";
import { Engine } from "../../engine/engine.js";
import type { ParameterSets, Statement, StreamOptions } from "../../engine/execution/execute.js";
import type { Result } from "../../engine/result/result.js";
import type { StreamResult } from "../../engine/result/stream-result.js";
import { describeKind, checkWork } from "../../sql/checks.js";
import { ArgumentError } from "../../sql/errors.js";
import { defineMethods } from "../../sql/replaceable.js";
import type { Params } from "../../sql/statements/executable.js";
import type { Declared, DefiniteKey, KeyValue } from "../../sql/statements/given-types.js";
import type { Row, Selection } from "../../sql/statements/row-types.js";
import { selectNode } from "../../sql/statements/select.js";
import type { BulkOptions } from "../bulk/bulk.js";
import { mayFlushFirst, merge } from "../bulk/merge.js";
import { prepareUpsert } from "../bulk/upsert-objects.js";
import { expire, refresh, type RefreshOptions } from "../loading/refresh.js";
import type { Loaded, LoadSpec } from "../mapping/loaded-types.js";
import type { AnyModel, Instance } from "../mapping/model-types.js";
import { afterAutoflush, executeStatement, streamStatement, type LoadOptions } from "../query/execute.js";
import { getByKey, required, type GetOptions, type LoadingGetOptions } from "../query/get.js";
import { newQuery, type Query, type QueryExtensions } from "../query/query.js";
import { findState, stateOf } from "../state/state.js";
import { refuseExtra } from "../../sql/extra-arguments.js";
import { SessionCore } from "./core.js";
import { expireState } from "../state/expiry.js";
import { SessionTransaction, type SessionFrameOptions } from "./frames.js";
import { checkSessionOptions, type SessionEvents, type SessionOptions } from "./options.js";
import type { ReplaceableSessionMethods } from "./replaceable-methods.js";

const NO_OPTIONS = Object.freeze({});

/* eslint-disable @typescript-eslint/no-unsafe-declaration-merging, @typescript-eslint/no-empty-object-type */
// eslint-disable-next-line @typescript-eslint/no-unused-vars -- it must repeat the class's parameters
export interface Session<Q = unknown> extends ReplaceableSessionMethods {}

/**
 * A unit of work: it holds one object for each row that it has met, and writes their changes in one transaction.
 * Its operations run one at a time, in the order that they were asked for. `Q` is its `queryClass`.
 */
export class Session<Q = unknown> implements AsyncDisposable {
  /** @internal */
  readonly context: SessionCore;

  /** On a connection that is in a transaction, the session works in a savepoint and leaves that transaction open. */
  constructor(
    bind: Engine | Connection,
    options: SessionOptions & { readonly queryClass?: abstract new (...args: never) => Q } = NO_OPTIONS,
  ) {
    if (!(bind instanceof Engine) && !(bind instanceof Connection)) {
      throw new ArgumentError(
        `A session takes an engine or a connection, not ${describeKind(bind)}. Use createEngine(url).`,
      );
    }
    if (options !== NO_OPTIONS) checkSessionOptions(options);
    this.context = new SessionCore(this as Session, bind, options);
  }

  get engine(): Engine {
    const { bind } = this.context;
    return bind instanceof Engine ? bind : bind.engine;
  }

  /** True from the first use until a commit or a rollback. */
  get inTransaction(): boolean {
    return this.context.transaction.scopes.length > 0;
  }

  /** False after a failed flush, until the rollback. */
  get isActive(): boolean {
    return this.context.transaction.failure === undefined;
  }

  /** The objects that the next flush inserts. */
  get new(): object[] {
    return [...this.context.unit.pending].map(({ object }) => object);
  }

  /** The stored objects that have been assigned to since the last flush. */
  get dirty(): object[] {
    const { unit } = this.context;
    unit.detectChanges(true);
    return [...unit.dirty]
      .filter((state) => state.original?.size && !unit.doomed.has(state))
      .map(({ object }) => object);
  }

  /** The objects that are marked for deletion. */
  get deleted(): object[] {
    return [...this.context.unit.doomed].map(({ object }) => object);
  }

  /** Whether the object is pending or persistent in this session. */
  has(object: object): boolean {
    const state = findState(object);
    return state?.unit === this.context.unit && state.status !== "deleted";
  }

  *[Symbol.iterator](): IterableIterator<object> {
    const { identities, pending } = this.context.unit;
    for (const { object } of [...identities.all(), ...pending]) yield object;
  }

  /** Adds a new or a detached object, along with the objects that it holds. */
  add<T extends object>(object: T): T {
    this.context.unit.add(stateOf(object));
    return object;
  }

  addAll(objects: Iterable<object>): void {
    if (typeof objects?.[Symbol.iterator] !== "function")
      throw new ArgumentError("addAll() takes an array of objects.");
    this.context.unit.addAll(Array.from(objects, stateOf));
  }

  static {
    defineMethods<Session>(this.prototype, {
      async merge(object: object): Promise<unknown> {
        refuseExtra("merge()", arguments, 1, "Call it once for each object.");
        const state = stateOf(object);
        const settings = { autoflush: mayFlushFirst(this.context, state) };
        return afterAutoflush(this.context, settings, () => merge(this.context, state));
      },
      async upsert(model: unknown, values: unknown, options: object = NO_OPTIONS): Promise<unknown> {
        refuseExtra("upsert()", arguments, 3, "Put the rows in one array.");
        const write = prepareUpsert(this.context, model, Array.isArray(values) ? values : [values], options);
        const objects = await afterAutoflush(this.context, NO_OPTIONS, write);
        return Array.isArray(values) ? objects : objects[0];
      },
    });
  }

  /** Marks an object for deletion. The next flush deletes it, and follows its cascades. */
  delete(object: object): void {
    this.context.unit.delete(stateOf(object));
  }

  /** Lets go of an object. Its unflushed changes are not written. */
  expunge(object: object): void {
    this.context.unit.expunge(stateOf(object));
  }

  expungeAll(): void {
    this.context.unit.expungeAll();
  }

  /** Drops an object's values, or some of them, along with their unflushed changes. */
  expire<T extends object>(object: T, keys?: readonly (keyof T & string)[]): void {
    expire(this.context, stateOf(object), keys);
  }

  expireAll(): void {
    for (const state of this.context.unit.identities.all()) expireState(state);
  }

  /** Loads an object's attributes again now, or some of them. Their unflushed changes are lost. */
  async refresh<T extends object>(
    object: T,
    keys?: readonly (keyof T & string)[],
    options: RefreshOptions = NO_OPTIONS,
  ): Promise<void> {
    return refresh(this.context, stateOf(object), keys, options);
  }

  /** One model gives objects, several arguments give tuples, and an object of expressions gives plain objects. */
  query<const S extends Selection>(...items: S): QueryExtensions<Q> & Query<S> {
    return newQuery(selectNode(items, "query()"), this.context, this.context.options.queryClass) as never;
  }

  /** The object with a primary key and with the relationships that `load` describes, or null. */
  get<
    M extends AnyModel,
    const L extends LoadSpec<Instance<M>>,
    F = unknown,
    Parent = unknown,
    Key extends DefiniteKey = DefiniteKey,
  >(
    model: M & Declared<unknown, F, unknown, Parent>,
    key: KeyValue<F, Parent, Key>,
    options: LoadingGetOptions<Instance<M>, L>,
  ): Promise<Loaded<Instance<M>, L> | null>;
  /** The object with a primary key, or null. A key of several columns is an array, or an object of them. */
  get<M extends AnyModel, F = unknown, Parent = unknown, Key extends DefiniteKey = DefiniteKey>(
    model: M & Declared<unknown, F, unknown, Parent>,
    key: KeyValue<F, Parent, Key>,
    options?: GetOptions,
  ): Promise<Instance<M> | null>;
  async get(model: AnyModel, key: unknown, options?: GetOptions): Promise<unknown> {
    return getByKey(this.context, model, key, options);
  }

  /** Like `get`, and throws if there is no such row. */
  getOne<
    M extends AnyModel,
    const L extends LoadSpec<Instance<M>>,
    F = unknown,
    Parent = unknown,
    Key extends DefiniteKey = DefiniteKey,
  >(
    model: M & Declared<unknown, F, unknown, Parent>,
    key: KeyValue<F, Parent, Key>,
    options: LoadingGetOptions<Instance<M>, L>,
  ): Promise<Loaded<Instance<M>, L>>;
  /** Like `get`, and throws if there is no such row. */
  getOne<M extends AnyModel, F = unknown, Parent = unknown, Key extends DefiniteKey = DefiniteKey>(
    model: M & Declared<unknown, F, unknown, Parent>,
    key: KeyValue<F, Parent, Key>,
    options?: GetOptions,
  ): Promise<Instance<M>>;
  async getOne(model: AnyModel, key: unknown, options?: GetOptions): Promise<unknown> {
    return required(model, await this.get(model, key, options));
  }

  /** Runs a statement in the session's transaction, after an autoflush. Selected models come back as objects. */
  async execute<R = Row>(
    statement: Statement<R>,
    params?: ParameterSets,
    options?: LoadOptions & BulkOptions,
  ): Promise<Result<R>> {
    return executeStatement(this.context, statement, params, options) as never;
  }

  /** Like `execute`, and fetches the rows in chunks as they are read. */
  async stream<R = Row>(
    statement: Statement<R>,
    params?: Params,
    options?: LoadOptions & StreamOptions,
  ): Promise<StreamResult<R>> {
    return streamStatement(this.context, statement, params, options) as never;
  }

  /** The connection of the session's transaction. It is the session's to commit and to close. */
  async connection(): Promise<Connection> {
    return this.context.scheduler.run(() => this.context.transaction.connection());
  }

  /** Writes all changes, without committing. If that fails, the transaction or savepoint is rolled back. */
  async flush(): Promise<void> {
    return this.context.run(() => this.context.flush());
  }

  /** Runs `work` with queries that flush nothing. */
  async noAutoflush<T>(work: () => T | Promise<T>): Promise<T> {
    checkWork("noAutoflush()", work);
    this.context.autoflushHolds++;
    try {
      return await work();
    } finally {
      this.context.autoflushHolds--;
    }
  }

  /** Flushes, and commits the whole transaction. Objects keep their values, and are refreshed when next met. */
  async commit(): Promise<void> {
    const { context } = this;
    return context.scheduler.run(() => context.commit(context.transaction.touch()));
  }

  /** Rolls back the whole transaction, and puts the objects back as they were. */
  async rollback(): Promise<void> {
    const { context } = this;
    return context.scheduler.run(() => context.rollback(context.transaction.touch()));
  }

  /** Begins a transaction, which must not be open yet. */
  begin(options: TransactionOptions = NO_OPTIONS): Promise<SessionTransaction> {
    return this.context.frames.begin(options);
  }

  /** Flushes, and makes a savepoint. */
  async beginNested(): Promise<SessionTransaction> {
    const { context } = this;
    return new SessionTransaction(context, await context.run(() => context.beginNested()));
  }

  /**
   * Commits if `work` returns, and rolls back if it throws. Inside `begin` or another `transaction` it joins that one,
   * which a failure then dooms even if it is caught.
   */
  async transaction<T>(work: (session: this) => T | Promise<T>, options: SessionFrameOptions = NO_OPTIONS): Promise<T> {
    checkWork("transaction()", work);
    return this.context.frames.transaction(() => work(this), options);
  }

  /** Runs `work` in a savepoint, which is rolled back alone if it throws. Other tasks wait for the session meanwhile. */
  async savepoint<T>(work: (session: this) => T | Promise<T>): Promise<T> {
    checkWork("savepoint()", work);
    return this.context.frames.savepoint(() => work(this));
  }

  /** Adds a listener, and returns the function that removes it. */
  on<K extends keyof SessionEvents>(event: K, listener: SessionEvents[K]): () => void {
    return this.context.events.on(event, listener);
  }

  /** Rolls back what is not committed, and lets go of every object. The session can be used again. */
  async close(): Promise<void> {
    const { context } = this;
    return context.scheduler.run(async () => {
      await context.rollback(context.transaction.scopes[0], true);
      context.unit.expungeAll();
    });
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}

/** Makes sessions with the same engine and options. */
export interface SessionFactory<Q = unknown> {
  (options?: SessionOptions): Session<Q>;
  /** Runs `work` in a transaction of a new session, and closes that session. */
  transaction<T>(work: (session: Session<Q>) => T | Promise<T>, options?: SessionFrameOptions): Promise<T>;
}

/** Fixes an engine and options for the sessions of an application. */
export function sessionFactory<Q = unknown>(
  bind: Engine | Connection,
  defaults: SessionOptions & { readonly queryClass?: abstract new (...args: never) => Q } = NO_OPTIONS,
): SessionFactory<Q> {
  const open = (options?: SessionOptions): Session<Q> =>
    new Session<Q>(bind, { ...defaults, ...options } as typeof defaults);
  // Mistakes show now, not at the first request.
  open();
  return Object.assign(open, {
    async transaction<T>(work: (session: Session<Q>) => T | Promise<T>, options?: SessionFrameOptions): Promise<T> {
      const session = open();
      try {
        return await session.transaction(work, options);
      } finally {
        await session.close();
      }
    },
  });
}
