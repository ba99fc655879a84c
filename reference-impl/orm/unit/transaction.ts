import { messageOf } from "../../engine/classify.js";
import type { Connection } from "../../engine/connection/connection.js";
import type { Transaction } from "../../engine/connection/transaction.js";
import type { Awaitable, TransactionOptions } from "../../engine/contract.js";
import { Engine } from "../../engine/engine.js";
import { PendingRollbackError } from "../../engine/errors.js";
import { andThen, ignore } from "../../engine/waiting.js";
import { InvalidRequestError } from "../../sql/errors.js";
import type { SessionContext } from "./context.js";
import { expireState } from "../state/expiry.js";
import { DerivedValues } from "./derived-values.js";
import type { UndoScope } from "./undo-log.js";

/** The session's transaction, or a savepoint in it. */
export interface Scope {
  readonly undo: UndoScope;
  /** The database's savepoint. The outermost scope has one only on a connection that was in a transaction already. */
  savepoint: Transaction | undefined;
  status: "active" | "committed" | "rolled back";
  /** Its work has been undone because of this, and it accepts nothing but a rollback. */
  failure: { readonly cause: unknown } | undefined;
}

/** A session's connection and scopes. Each method that does I/O is for a caller whose turn it is. */
export class TransactionControl {
  readonly scopes: Scope[] = [];
  /** It was begun by `begin`, whose caller will end it. */
  explicit = false;
  /** For the connection that is taken next. */
  options: TransactionOptions | undefined;
  readonly #context: SessionContext;
  #connection: Connection | undefined;
  #derived: DerivedValues | undefined;
  #stopListening: (() => void) | undefined;

  constructor(context: SessionContext) {
    this.#context = context;
  }

  /** The connection, if one is held. */
  get held(): Connection | undefined {
    return this.#connection;
  }

  /** Made when the first such value is loaded, so that other sessions' writes cost nothing more. */
  get derived(): DerivedValues {
    if (this.#derived === undefined) {
      this.#derived = new DerivedValues(this.#context.unit);
      if (this.#connection !== undefined) this.#hold(this.#connection);
    }
    return this.#derived;
  }

  get failure(): Scope["failure"] {
    return this.scopes.at(-1)?.failure;
  }

  /** Begins the transaction if need be. The database hears of it only with its first statement. */
  touch(): Scope {
    return this.scopes[0] ?? this.#open(undefined);
  }

  checkUsable(): void {
    const { failure } = this;
    if (failure === undefined) return;
    throw new PendingRollbackError(
      `The session's transaction was rolled back after a failure. Call rollback() before anything else. The failure was: ${messageOf(failure.cause)}`,
      failure,
    );
  }

  connection(): Awaitable<Connection> {
    this.checkUsable();
    if (this.#connection !== undefined) return this.#connection;
    this.touch();
    const { bind, options } = this.#context;
    if (!(bind instanceof Engine)) return this.#borrow(bind);
    // A session's autocommit is not a connection's: each of its flushes is still one transaction.
    const own = this.options === undefined && !options.autocommit;
    return andThen(bind.acquire(own ? options : { ...options, ...this.options, autocommit: false }), (taken) =>
      this.#hold(taken),
    );
  }

  /** Whether what is loaded now must be logged for a rollback. */
  logsLoads(): boolean {
    const connection = this.#connection;
    return this.#context.unit.undo.catchUp(connection === undefined ? 0 : connection.writeCount - this.#borrowedAt);
  }

  async beginNested(): Promise<Scope> {
    const connection = await this.connection();
    this.logsLoads();
    return this.#open(await connection.beginNested());
  }

  /** Releases a savepoint, or commits the transaction. Changes must have been flushed. */
  async commit(scope: Scope): Promise<void> {
    this.checkUsable();
    const root = scope === this.scopes[0];
    try {
      if (scope.savepoint !== undefined) await scope.savepoint.commit();
      else await this.#connection?.commit();
    } catch (error) {
      await this.fail(error, scope);
      throw error;
    }
    this.#close(scope, "committed");
    if (!root) return;
    const { unit, options } = this.#context;
    if (options.expireOnCommit === true)
      for (const state of unit.identities.all()) if (!state.original) expireState(state);
    if (options.expireOnCommit !== false) unit.epoch++;
    await this.#release();
  }

  /** Ends a scope and those inside it, and repairs the objects. With `keepChanges`, unflushed ones stay if nothing was written. */
  async rollback(scope: Scope, keepChanges = false): Promise<void> {
    if (scope.status !== "active") return;
    const lost = await this.#undo(scope, keepChanges);
    this.#close(scope, "rolled back");
    if (lost !== undefined) await this.fail(lost.cause, this.scopes[0]!);
  }

  /** Rolls a scope back at once, and leaves it refusing work until it is told to roll back. */
  async fail(cause: unknown, scope: Scope | undefined = this.scopes.at(-1)): Promise<void> {
    if (scope?.status !== "active" || scope.failure !== undefined) return;
    const lost = await this.#undo(scope, false);
    for (const inner of this.scopes.slice(this.scopes.indexOf(scope))) inner.failure ??= { cause };
    if (lost !== undefined) await this.fail(cause, this.scopes[0]);
  }

  /** Ends a transaction that has only read, and keeps the unflushed changes for the next. */
  async restart(): Promise<void> {
    this.checkUsable();
    if (this.logsLoads())
      throw new InvalidRequestError("The session has uncommitted writes already. Commit or roll them back first.");
    await this.#release();
  }

  /** In an autocommit session, ends the transaction of one operation. What is not flushed stays as it is. */
  async settle(): Promise<void> {
    const [root] = this.scopes;
    if (root === undefined) return;
    try {
      if (root.failure === undefined && this.logsLoads()) await this.commit(root);
    } finally {
      await this.rollback(root, root.failure === undefined);
    }
  }

  #borrowedAt = 0;

  /** A connection that is in a transaction keeps it: the session works inside a savepoint. */
  async #borrow(given: Connection): Promise<Connection> {
    const { options } = this.#context;
    const { isolationLevel = options.isolationLevel, readOnly = options.readOnly } = this.options ?? {};
    const joins = given.inTransaction;
    if (joins && isolationLevel !== undefined && isolationLevel !== given.runner.state.options.isolationLevel) {
      throw new InvalidRequestError(
        `The session's connection is in a transaction that was not begun as ${isolationLevel}. Begin it with that isolationLevel.`,
      );
    }
    // A savepoint cannot be made read-only, so there the branch refuses writes itself.
    const branch = given.branch({ signal: options.signal, timeout: options.timeout, readOnly: joins && readOnly });
    if (joins) this.scopes[0]!.savepoint = await branch.beginNested();
    else await branch.begin({ isolationLevel, readOnly });
    this.#borrowedAt = branch.writeCount;
    return this.#hold(branch);
  }

  #hold(connection: Connection): Connection {
    const listener = this.#derived?.written;
    if (listener !== undefined) {
      const { writeListeners } = connection.runner;
      writeListeners.push(listener);
      this.#stopListening = () => writeListeners.splice(writeListeners.indexOf(listener), 1);
    }
    return (this.#connection = connection);
  }

  #open(savepoint: Transaction | undefined): Scope {
    const writes = this.#connection === undefined ? 0 : this.#connection.writeCount - this.#borrowedAt;
    const scope: Scope = {
      undo: this.#context.unit.undo.open(writes),
      savepoint,
      status: "active",
      failure: undefined,
    };
    this.scopes.push(scope);
    return scope;
  }

  #close(scope: Scope, status: Scope["status"]): void {
    for (const ended of this.scopes.splice(this.scopes.indexOf(scope))) ended.status = status;
    this.#context.unit.undo.close(scope.undo);
    if (this.scopes.length === 0) [this.explicit, this.options] = [false, undefined];
  }

  /** Gives a failure if a savepoint could not be rolled back alone. */
  async #undo(scope: Scope, keepChanges: boolean): Promise<Scope["failure"]> {
    const { unit } = this.#context;
    const root = scope === this.scopes[0];
    const wrote = this.logsLoads();
    let lost: Scope["failure"];
    if (root) await this.#release(scope);
    else if (this.#connection !== undefined) {
      await scope.savepoint!.rollback().catch((cause: unknown) => (lost = { cause }));
      if (this.#connection.transactionLost)
        lost ??= { cause: new InvalidRequestError("The database rolled back the whole transaction.") };
    }
    if (wrote || !keepChanges) unit.discardAllChanges();
    unit.undo.rollBack(scope.undo);
    if (root) unit.epoch++;
    return lost;
  }

  /** Gives the connection back, rolling back whatever it has not committed. */
  async #release(root: Scope | undefined = this.scopes[0]): Promise<void> {
    const connection = this.#connection;
    if (connection === undefined) return;
    this.#stopListening?.();
    [this.#connection, this.#borrowedAt, this.#stopListening] = [undefined, 0, undefined];
    if (root?.savepoint !== undefined) await root.savepoint.rollback().catch(ignore);
    else if (root !== undefined && !(this.#context.bind instanceof Engine)) await connection.rollback();
    if (root !== undefined) root.savepoint = undefined;
    await connection.release();
  }
}
