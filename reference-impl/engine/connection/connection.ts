import { checkOptions, checkWork } from "../../sql/checks.js";
import { InvalidRequestError } from "../../sql/errors.js";
import type { FlavorCapabilities, DriverValue, SqlFlavor } from "../../sql/flavor.js";
import type { Params } from "../../sql/statements/executable.js";
import type { Row } from "../../sql/statements/row-types.js";
import type { Awaitable, Dialect, DriverCursor, DriverResult, TransactionOptions } from "../contract.js";
import type { Engine } from "../engine.js";
import {
  execute,
  executeDriverSql,
  stream,
  type Statement,
  type ParameterSets,
  type StreamOptions,
} from "../execution/execute.js";
import type { Result } from "../result/result.js";
import type { StreamResult } from "../result/stream-result.js";
import type { ExecuteOptions } from "../waiting.js";
import { connectionClosed } from "./lease.js";
import { RawConnection } from "./raw-connection.js";
import type { Runnable, Runner, Terms } from "./runner.js";
import {
  checkFrame,
  checkTransactionOptions,
  runInSavepoint,
  runInTransaction,
  Transaction,
  type FrameOptions,
} from "./transaction.js";

/**
 * One connection from an engine's pool. Its first statement begins a transaction, which lasts until `commit`,
 * `rollback` or `close`. Calls run one at a time, in the order that they were made.
 */
export class Connection implements AsyncDisposable {
  readonly engine: Engine;
  readonly #runner: Runner;
  /** False for a branch made by `connect`, whose `close` leaves the connection open. */
  readonly #owner: boolean;
  #closed = false;

  /** @internal */
  constructor(engine: Engine, runner: Runner, owner: boolean) {
    this.engine = engine;
    this.#runner = runner;
    this.#owner = owner;
  }

  get dialect(): Dialect {
    return this.engine.dialect;
  }

  /** The SQL of the server that answered. */
  get flavor(): SqlFlavor {
    return this.#runner.lease.flavor;
  }

  get capabilities(): FlavorCapabilities {
    return this.flavor.capabilities;
  }

  get serverVersion(): string {
    return this.#runner.lease.driver.serverVersion;
  }

  get inTransaction(): boolean {
    return this.#runner.state.root !== undefined;
  }

  get closed(): boolean {
    return this.#closed || this.#runner.lease.closed;
  }

  /** Whether the connection was lost. All that is left to do is to close it. */
  get invalidated(): boolean {
    return !this.#runner.lease.entry.alive;
  }

  /** The same connection, below the engine's transactions and types. */
  get raw(): RawConnection {
    return new RawConnection(this.runner.lease, () => this.release());
  }

  /** Runs a statement. `params` holds named parameters or a write's values, and a list of them runs it for each. */
  async execute<R = Row>(
    statement: Statement<R>,
    params?: ParameterSets,
    options?: ExecuteOptions,
  ): Promise<Result<R>> {
    return execute(this, statement, params, options);
  }

  /** Runs a select, and fetches its rows in chunks as they are read. */
  async stream<R = Row>(
    statement: Statement<R>,
    params?: Params,
    options: StreamOptions = {},
  ): Promise<StreamResult<R>> {
    return stream(this, statement, params, options);
  }

  /** Runs SQL as it is written, with the driver's own placeholders. Values pass as the driver takes and gives them. */
  async executeDriverSql(
    sql: string,
    parameters: readonly DriverValue[] = [],
    options?: ExecuteOptions,
  ): Promise<Result> {
    return executeDriverSql(this.runner, sql, parameters, options);
  }

  /** Begins a transaction, which must not be open yet. The database hears of it with its first statement. */
  async begin(options: TransactionOptions = {}): Promise<Transaction> {
    checkOptions("begin()", options, ["isolationLevel", "readOnly"]);
    checkTransactionOptions(options);
    const { lease, state } = this.runner;
    return lease.inTurn(() => {
      if (state.root === undefined) return new Transaction(lease, state, state.open(options));
      throw new InvalidRequestError(
        "A transaction is already open, as one is after any statement. Commit or roll it back, or use beginNested().",
      );
    });
  }

  /** Makes a savepoint, beginning a transaction if none is open. */
  async beginNested(): Promise<Transaction> {
    const { lease, state } = this.runner;
    return new Transaction(lease, state, await lease.inTurn(() => state.addSavepoint()));
  }

  /** Commits the whole transaction, savepoints included. If it throws, the transaction has ended all the same. */
  async commit(): Promise<void> {
    const { lease, state } = this.runner;
    return lease.inTurn(() => state.commit());
  }

  /** Rolls back the whole transaction. It is harmless when there is none, and on a lost or closed connection. */
  async rollback(): Promise<void> {
    const { lease, state } = this.#runner;
    if (!this.closed) return lease.inTurn(() => state.rollback());
  }

  /**
   * Commits if `work` returns, and rolls back if it throws. Inside `begin` or another `transaction` it joins that one,
   * which a failure then dooms even if it is caught.
   */
  async transaction<T, Args extends unknown[] = []>(
    work: (connection: Connection, ...args: Args) => T | Promise<T>,
    options: FrameOptions<Args> = {},
  ): Promise<T> {
    checkFrame(work, options);
    const { lease, state } = this.runner;
    return runInTransaction(lease, state, options, () => work(this, ...((options.args ?? []) as Args)));
  }

  /** Runs `work` in a savepoint, which is rolled back alone if it throws. */
  async savepoint<T>(work: (connection: Connection) => T | Promise<T>): Promise<T> {
    checkWork("savepoint()", work);
    const { lease, state } = this.runner;
    return runInSavepoint(lease, state, () => work(this));
  }

  /** Gives a branch of this connection, whose `close` leaves it open, so that code can take an engine or a connection. */
  async connect(): Promise<Connection> {
    return new Connection(this.engine, this.runner, false);
  }

  /** Takes the connection out of the pool, so that `close` really closes it. */
  detach(): void {
    this.runner.lease.detach();
  }

  /** Waits for the calls already made, rolls back what is not committed, and gives the connection back to the pool. */
  async close(): Promise<void> {
    return this.release();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** @internal A branch whose statements meet these terms. */
  branch(terms: Terms): Connection {
    return new Connection(this.engine, this.runner.on(terms), false);
  }

  /** @internal The number of writing statements sent so far. */
  get writeCount(): number {
    return this.#runner.state.writeCount;
  }

  /** @internal The database has dropped the whole transaction, and only a rollback is accepted. */
  get transactionLost(): boolean {
    return this.#runner.state.lost;
  }

  /** @internal */
  get runner(): Runner {
    if (this.closed) throw connectionClosed();
    return this.#runner;
  }

  /** @internal Sends compiled SQL, and gives the driver's rows undecoded. It may answer, or throw, at once. */
  run(statement: Runnable, parameters: readonly DriverValue[], options?: ExecuteOptions): Awaitable<DriverResult> {
    return this.runner.run(statement, parameters, options);
  }

  /** @internal The cursor is closed for its reader at its end, on an error, and when its transaction ends. */
  openCursor(
    statement: Runnable,
    parameters: readonly DriverValue[],
    options?: ExecuteOptions,
  ): Awaitable<DriverCursor> {
    return this.runner.openCursor(statement, parameters, options);
  }

  /** @internal `close`, with no promise where the driver needs none. */
  release(): Awaitable<void> {
    this.#closed = true;
    const { lease, state } = this.#runner;
    if (this.#owner) return lease.release(() => state.rollback(true));
  }
}
