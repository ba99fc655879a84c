import { checkChoice, checkOptions } from "../sql/checks.js";
import { ArgumentError } from "../sql/errors.js";
import type { SqlFlavor } from "../sql/flavor.js";
import type { Params } from "../sql/statements/executable.js";
import type { Row } from "../sql/statements/row-types.js";
import { Connection } from "./connection/connection.js";
import { Lease } from "./connection/lease.js";
import type { RawConnection } from "./connection/raw-connection.js";
import { Runner } from "./connection/runner.js";
import { TransactionState } from "./connection/transaction-state.js";
import { checkFrame, checkTransactionOptions, type FrameOptions } from "./connection/transaction.js";
import { Connector } from "./connector.js";
import type { Awaitable, Dialect, TransactionOptions } from "./contract.js";
import { dialectFor, parseUrl } from "./dialect-registry.js";
import { stream, type ParameterSets, type Statement, type StreamOptions } from "./execution/execute.js";
import { StatementCache } from "./execution/statement-cache.js";
import { Observer, type Echo, type EngineEvents } from "./observer.js";
import { checkEcho, checkEngineOptions, connectTimeoutFor, makePool, type EngineOptions } from "./options.js";
import type { PoolEntry } from "./pool/entry.js";
import { Pool } from "./pool/pool.js";
import { Replicas } from "./replicas.js";
import type { Result } from "./result/result.js";
import type { StreamResult } from "./result/stream-result.js";
import { withRetry } from "./retry.js";
import { withUrlOptions } from "./url-options.js";
import { DatabaseUrl } from "./url.js";
import { checkLimits, type ExecuteOptions } from "./waiting.js";

/**
 * The options of `engine.connect()`. They hold for each transaction and statement on the connection, and `signal` also
 * ends the wait for it. With `readOnly`, it comes from a replica if the engine has any.
 */
export interface ConnectionOptions extends TransactionOptions, ExecuteOptions {
  /** Each statement outside `begin` and `transaction` commits by itself, as VACUUM and CREATE DATABASE need. */
  readonly autocommit?: boolean;
}

const NO_OPTIONS: ConnectionOptions = Object.freeze({});

/** The way to one database: a dialect and a pool of connections. Make one with `createEngine`, and share it. */
export class Engine implements AsyncDisposable {
  readonly url: DatabaseUrl;
  readonly dialect: Dialect;
  readonly pool: Pool;
  /** @internal */
  readonly statements: StatementCache;
  readonly #observer: Observer;
  readonly #replicas: Replicas | undefined;
  readonly #transactionDefaults: TransactionOptions;
  readonly #limits: ExecuteOptions | undefined;

  /** @internal */
  constructor(url: string | URL | DatabaseUrl, options: EngineOptions) {
    checkEngineOptions(options);
    const { echo = false, logger = (line: string): void => console.log(line), replicas = [] } = options;
    this.url = readUrl(url, options.dialect);
    this.dialect = options.dialect ?? dialectFor(this.url);
    this.statements = new StatementCache(options.compiledCacheSize ?? 1000);
    this.#observer = new Observer(echo, logger);
    this.#transactionDefaults = { isolationLevel: options.isolationLevel };
    const { statementTimeout: timeout } = withUrlOptions(this.url, this.dialect, options);
    this.#limits = timeout === undefined ? undefined : { timeout };
    const replicaPools = replicas.map((replica) => this.#replicaPool(readUrl(replica, options.dialect), options));
    this.#replicas = replicas.length === 0 ? undefined : new Replicas(replicaPools);
    this.pool = this.#poolFor(this.url, options);
  }

  /** The dialect's SQL. A connection's `flavor` is that of the server that answered. */
  get flavor(): SqlFlavor {
    return this.dialect.flavor;
  }

  /** `true` logs statements, their values and transaction boundaries. `"debug"` adds the rows. */
  get echo(): Echo {
    return this.#observer.echo;
  }

  set echo(echo: Echo) {
    checkEcho(echo ?? null);
    this.#observer.echo = echo;
  }

  /** The pool of each replica, in the order of the option `replicas`. */
  get replicaPools(): readonly Pool[] {
    return this.#replicas?.pools ?? [];
  }

  /** Adds a listener, and returns the function that removes it. */
  on<K extends keyof EngineEvents>(event: K, listener: EngineEvents[K]): () => void {
    return this.#observer.events.on(event, listener);
  }

  /** Takes a connection from the pool. Close it, or declare it with `await using`. */
  async connect(options: ConnectionOptions = NO_OPTIONS): Promise<Connection> {
    checkOptions("connect()", options, ["isolationLevel", "readOnly", "autocommit", "signal", "timeout"]);
    checkTransactionOptions(options);
    checkLimits(options);
    checkChoice("autocommit", options.autocommit, [true, false]);
    if (options.autocommit && (options.readOnly || options.isolationLevel !== undefined)) {
      throw new ArgumentError("readOnly and isolationLevel belong to transactions, so they do not go with autocommit.");
    }
    return this.acquire(options);
  }

  /** Takes a connection from the pool, to use below the engine's transactions and types. */
  async rawConnection(): Promise<RawConnection> {
    return (await this.acquire()).raw;
  }

  /** Runs `work` in a transaction on a connection of its own. It commits if `work` returns, and rolls back if it throws. */
  async transaction<T, Args extends unknown[] = []>(
    work: (connection: Connection, ...args: Args) => T | Promise<T>,
    options: FrameOptions<Args> & ExecuteOptions = {},
  ): Promise<T> {
    checkFrame(work, options, ["signal", "timeout"]);
    checkLimits(options);
    const once = async (): Promise<T> => {
      const connection = await this.acquire(options);
      try {
        return await connection.transaction(work, { args: options.args });
      } finally {
        await connection.release();
      }
    };
    return withRetry(options.retry, once, options.signal);
  }

  /** Runs one statement in a transaction of its own, and commits it. */
  async execute<R = Row>(
    statement: Statement<R>,
    params?: ParameterSets,
    options: ExecuteOptions = {},
  ): Promise<Result<R>> {
    checkOptions("execute()", options, ["signal", "timeout"]);
    return this.transaction((connection) => connection.execute(statement, params), options);
  }

  /** Streams a select on a connection of its own, which goes back to the pool when the stream ends or is closed. */
  async stream<R = Row>(
    statement: Statement<R>,
    params?: Params,
    options: StreamOptions = {},
  ): Promise<StreamResult<R>> {
    const connection = await this.connect({ signal: options?.signal });
    try {
      return await stream(connection, statement, params, options, () => connection.release());
    } catch (error) {
      await connection.release();
      throw error;
    }
  }

  /** Closes the idle connections now, and the others as they come back. The engine can still open new ones. */
  async dispose(): Promise<void> {
    await Promise.all([this.pool, ...this.replicaPools].map((pool) => pool.dispose()));
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.dispose();
  }

  /** @internal `connect` without its checks, and with no promise when a connection is idle. */
  acquire(options: ConnectionOptions = NO_OPTIONS): Awaitable<Connection> {
    if (options.readOnly && this.#replicas !== undefined) return this.#acquireReplica(this.#replicas, options);
    return this.#acquirePrimary(options);
  }

  #acquirePrimary(options: ConnectionOptions): Awaitable<Connection> {
    const entry = this.pool.checkOut(options.signal);
    if (entry instanceof Promise) return entry.then((lent) => this.#connectionOn(this.pool, lent, options));
    return this.#connectionOn(this.pool, entry, options);
  }

  async #acquireReplica(replicas: Replicas, options: ConnectionOptions): Promise<Connection> {
    const lent = await replicas.checkOut(options.signal);
    return lent === undefined ? this.#acquirePrimary(options) : this.#connectionOn(lent.pool, lent.entry, options);
  }

  #connectionOn(pool: Pool, entry: PoolEntry, options: ConnectionOptions): Connection {
    const { signal, timeout = this.#limits?.timeout, readOnly, autocommit = false } = options;
    const { isolationLevel = this.#transactionDefaults.isolationLevel } = options;
    const lease = new Lease(
      pool,
      entry,
      signal === undefined && timeout === undefined ? undefined : { signal, timeout },
    );
    const state = new TransactionState(lease, { isolationLevel, readOnly }, autocommit);
    return new Connection(this, new Runner(lease, state), true);
  }

  #poolFor(url: DatabaseUrl, options: EngineOptions, writes = true): Pool {
    const { connectArgs = {}, driver: module } = options;
    const driverOptions = { connectArgs, module, connectTimeout: connectTimeoutFor(url, options) };
    const pool = makePool(withUrlOptions(url, this.dialect, options));
    pool.attach(new Connector(url, this.dialect, driverOptions, this.#observer, writes));
    return pool;
  }

  #replicaPool(url: DatabaseUrl, options: EngineOptions): Pool {
    if ((options.dialect ?? dialectFor(url)) !== this.dialect) {
      throw new ArgumentError(`A replica must be a ${this.dialect.name} database, as the primary is.`);
    }
    // A dead replica must be found before a session is on it, so its idle connections are tested.
    const pool = options.pool instanceof Pool ? "queue" : options.pool;
    return this.#poolFor(url, { ...options, pool, poolPrePing: options.poolPrePing ?? true }, false);
  }
}

/** Makes an engine for a database URL. Nothing is opened until a connection is needed. */
export function createEngine(url: string | URL | DatabaseUrl, options: EngineOptions = {}): Engine {
  return new Engine(url, options);
}

function readUrl(url: string | URL | DatabaseUrl, dialect: Dialect | undefined): DatabaseUrl {
  if (url instanceof DatabaseUrl) return url;
  return dialect === undefined ? parseUrl(url) : DatabaseUrl.parse(url, dialect.urlStyle);
}
