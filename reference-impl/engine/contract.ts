import type { Codec, DriverValue, SqlFlavor } from "../sql/flavor.js";
import type { Column } from "../sql/schema/column.js";
import type { Table } from "../sql/schema/table.js";
import type { DialectMigrations } from "./migration-contract.js";
import type { Introspector } from "./reflection/introspector.js";
import type { DialectTesting } from "./testing-contract.js";
import type { DatabaseUrl, UrlStyle } from "./url.js";

/** A synchronous driver may answer at once, which spares a promise for each statement. */
export type Awaitable<T> = T | Promise<T>;

/** How much a transaction may see of others that run at the same time. */
export type IsolationLevel = "read uncommitted" | "read committed" | "repeatable read" | "serializable";

/** Everything that Alkahest needs in order to use one database through one driver. An adapter is one of these. */
export interface Dialect {
  /** The scheme of its URLs. */
  readonly name: string;
  /** Further schemes. */
  readonly aliases?: readonly string[];
  readonly description: string;
  /** "file" when its URLs hold a path rather than a host. The default is "server". */
  readonly urlStyle?: UrlStyle;
  /** The options that a URL's query string or `connectArgs` may hold, each with its description. */
  readonly connectArgs?: Readonly<Record<string, string>>;
  /** The SQL to write when no server has been met. A connection may refine it. */
  readonly flavor: SqlFlavor;
  readonly introspector: Introspector;
  /**
   * Lets the compliance suite reset a database quickly, and close connections from the server. Without it, the suite
   * uses that of the built-in database whose SQL the flavor extends, or else standard SQL.
   */
  readonly testing?: DialectTesting;
  /** Loads what migrations need of the database. Spreading a built-in dialect does not copy it. */
  readonly migrations?: () => Promise<DialectMigrations>;
  /** Called once for each engine. It checks its arguments, and opens nothing. */
  createDriver(url: DatabaseUrl, options: DriverOptions): Driver;
  /** Says what an error thrown by the driver means. */
  classifyError(error: unknown): ErrorDiagnosis;
  /** @internal Asks the connection what an error leaves unsaid, before it is classified. Undefined if there is nothing to ask. */
  examineError?(
    connection: DriverConnection,
    sql: string,
    parameters: readonly DriverValue[],
    error: unknown,
  ): Promise<void> | undefined;
  /**
   * Asked of each new connection when a URL has several hosts or `target_session_attrs`. The engine makes a driver for
   * each host, and chooses among them. Without this, any host that answers will do.
   */
  hostStatus?(connection: DriverConnection): Promise<HostStatus>;
  /** @internal By option, the environment variable that chooses among hosts where that option is not given. */
  readonly hostVariables?: Readonly<Record<string, string | undefined>>;
}

/** The part that a server plays among several. */
export interface HostStatus {
  readonly readOnly: boolean;
  /** It follows another server. */
  readonly standby: boolean;
  /** Set when it answers and must not be used. It says why, as in "it has left its cluster". */
  readonly unavailable?: string;
}

/** What an engine tells `createDriver` beside the URL. */
export interface DriverOptions {
  /** They win over the URL's query string. */
  readonly connectArgs: Readonly<Record<string, unknown>>;
  /** A module to use in place of the usual driver package. */
  readonly module?: unknown;
  /** Milliseconds allowed for opening a connection. */
  readonly connectTimeout: number;
}

/** Opens the connections of one engine. */
export interface Driver {
  /** `deadline` aborts when the engine stops waiting, so that a half-open socket can be closed. */
  connect(deadline?: AbortSignal): Promise<DriverConnection>;
  /** Frees what the connections shared, once all are closed. `connect` may be called again afterwards. */
  dispose?(): Awaitable<void>;
}

/** What one transaction asks of the database. Left out, each is the database's default. */
export interface TransactionOptions {
  readonly isolationLevel?: IsolationLevel;
  readonly readOnly?: boolean;
}

/** One open connection. The engine never overlaps calls on it, except `close` and `cancel`. */
export interface DriverConnection {
  /** The driver's own connection object. */
  readonly raw: unknown;
  readonly serverVersion: string;
  /** The flavor of the server that answered, where it differs from the dialect's. */
  readonly flavor?: SqlFlavor;
  /** False once the connection is known to be lost. */
  readonly alive: boolean;
  /**
   * Set when one multi-row INSERT is sure to generate evenly spaced keys from `insertId` on: their spacing.
   * Without it or RETURNING, rows that need a generated key are inserted one by one.
   */
  readonly generatedKeyStep?: number;

  /**
   * Runs one statement. Outside `begin`, it commits by itself. A driver for MySQL or MariaDB has two more duties, which
   * `inlineMysqlValues` and `MYSQL_SINGLE_USE` describe.
   */
  execute(sql: string, parameters: readonly DriverValue[]): Awaitable<DriverResult>;
  /** Runs one statement for each set of parameters. Offer it only where that beats a multi-row statement. */
  executeMany?(sql: string, parameterSets: readonly (readonly DriverValue[])[]): Awaitable<DriverResult[]>;
  /** The `insertId` of the latest INSERT, even one with RETURNING. Offer it only where RETURNING slows a batch. */
  lastInsertId?(): DriverResult["insertId"];
  /**
   * Asked right after a row was inserted into a table of this name: whether the keys of each further INSERT into it are
   * sure to be consecutive, up to the result's `lastInsertId`. It is used only with `lastInsertId()`.
   */
  nextKeysAreConsecutive?(table: string): boolean;
  /**
   * @internal The spacing that holds for this table now, if any is sure. Without `generatedKeyStep`, it is only the
   * least distance between its keys, and a savepoint can undo all that an INSERT into the table does.
   */
  keyStepOf?(table: Table): Awaitable<number | undefined>;
  /** @internal Asked before a batch, and before a RETURNING clause that the library adds. */
  describeTarget?(table: Table): Awaitable<WriteTarget>;
  /** Opens a SELECT to be read in chunks. Without it, streams are buffered. */
  openCursor?(sql: string, parameters: readonly DriverValue[]): Awaitable<DriverCursor>;

  /** The options last for this transaction alone. With `noWait`, a BEGIN that takes a lock should not wait for it. */
  begin(options: TransactionOptions & { readonly noWait?: boolean }): Awaitable<void>;
  /** Throws unless the work is really committed. Either way, no transaction is left open. */
  commit(): Awaitable<void>;
  /** Harmless when no transaction is open. It also ends one that was begun through `raw`, as `commit` does. */
  rollback(): Awaitable<void>;
  /**
   * Whether the database has a transaction open, where the driver can tell: some end one unasked. Without it, the
   * engine goes by its own calls, by `transactionLost`, and by DDL where that commits.
   */
  inTransaction?(): boolean;

  /**
   * Whether this connection keeps the process running. The pool turns it off while the connection is idle, and on
   * again before any other call, so that a finished script exits without `dispose`.
   */
  keepProcessAlive?(keep: boolean): void;

  /** Asks the server to stop the running statement, and resolves once it has been asked. */
  cancel?(): Promise<void>;
  /** Never throws, and never hangs on a dead connection. */
  close(): Awaitable<void>;
}

/** @internal What a table really is, where that decides how it can be written. */
export interface WriteTarget {
  /** Whether a rule keeps this kind of write from having a RETURNING clause. */
  refusesReturning(write: "insert" | "update" | "delete"): boolean;
  /** Whether a statement that joins the table to many rows of these columns does what one for each row would. */
  takesBatch(columns: readonly Column[]): boolean;
  /** The SQL of the value that a column gets when it is left out. */
  defaultOf(column: Column): string | undefined;
}

/** What one statement gave, in the driver's own values. */
export interface DriverResult {
  /** Empty when the statement gives no rows. */
  readonly columns: readonly string[];
  /** Arrays in column order, which the caller may keep and change. */
  readonly rows: unknown[][];
  /** The rows that an INSERT, UPDATE or DELETE matched, changed or not, without those of cascades and triggers. */
  readonly rowCount: number;
  /** The key generated for the first inserted row, where the driver reports one. */
  readonly insertId?: number | bigint | string;
  /** The key generated for the last inserted row, where the driver reports that instead. */
  readonly lastInsertId?: number | bigint | string;
  /** @internal In place of `rows`: the same, where a value may be in a form that only its column's decoder knows. */
  rowsFor?(decoders: readonly Codec["decode"][]): unknown[][];
}

/** A SELECT that is being read in chunks. */
export interface DriverCursor {
  /** Known at the latest after the first `read`. */
  readonly columns: readonly string[];
  /** True when the connection can run nothing else until this cursor is closed. */
  readonly exclusive: boolean;
  /** Up to `count` rows; none at the end. */
  read(count: number): Awaitable<unknown[][]>;
  close(): Awaitable<void>;
}

/** Decides which class of `DatabaseError` the application gets. */
export type ErrorKind =
  | "unique"
  | "foreignKey"
  | "notNull"
  | "check"
  | "data"
  | "deadlock"
  | "serialization"
  | "lockTimeout"
  | "cancelled"
  | "abortedTransaction"
  | "disconnect"
  | "other";

/** What a driver's error means. */
export interface ErrorDiagnosis {
  readonly kind: ErrorKind;
  /** The text to show in place of the driver's message, which may quote a bound value. */
  readonly message?: string;
  readonly constraint?: string;
  readonly column?: string;
  /** The name of the table whose constraint is violated, without its schema. */
  readonly table?: string;
  /** Finds that constraint's columns in the table. Where it gives none, they are found by `constraint` or `column`. */
  readonly columnsIn?: (table: Table, flavor: SqlFlavor) => readonly Column[] | undefined;
  /** The database rolled back the whole transaction, savepoints included. */
  readonly transactionLost?: boolean;
  /** A write was refused because the server or the transaction is read-only. */
  readonly readOnly?: boolean;
}
