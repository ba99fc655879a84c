import { setImmediate } from "node:timers";
import type {
  Awaitable,
  DriverConnection,
  DriverCursor,
  DriverResult,
  DriverValue,
  TransactionOptions,
} from "../../adapter-kit.js";
import { hasConsecutiveKeys } from "./consecutive-keys.js";
import type { OpenDatabase } from "./database.js";
import { sqliteError } from "./errors.js";
import type { SqliteSettings } from "./options.js";
import type { Statement } from "./statement.js";
import type { Turns } from "./turns.js";
import { findBrokenConstraint, findBrokenDeferredKey } from "./violations.js";

const LONGEST_PAUSE = 20;
const LONGEST_TIMER = 2 ** 31 - 1;

/**
 * A connection to a file, or a handle on an engine's one database in memory. SQLite's own busy handler would freeze
 * the event loop, so it is off: whatever cannot run at once waits here, for its turn or for another process.
 */
export class SqliteConnection implements DriverConnection {
  readonly serverVersion: string;
  readonly #database: OpenDatabase;
  readonly #turns: Turns;
  readonly #busyTimeout: number;
  /** Other handles use the same native connection, so even a read must wait for their transaction. */
  readonly #shared: boolean;
  readonly #cursors = new Set<DriverCursor>();
  #closed = false;
  #readOnly = false;
  /** The error with which SQLite rolled back the transaction unasked. */
  #lostTo: unknown;
  #wake: (() => void) | undefined;
  #cancelled = false;

  constructor(database: OpenDatabase, turns: Turns, settings: SqliteSettings, serverVersion: string) {
    this.#database = database;
    this.#turns = turns;
    this.#busyTimeout = settings.busyTimeout;
    this.#shared = settings.path === undefined;
    this.serverVersion = serverVersion;
  }

  get raw(): unknown {
    return this.#database.native;
  }

  get alive(): boolean {
    return !this.#closed && this.#database.native.open;
  }

  execute(sql: string, parameters: readonly DriverValue[]): Awaitable<DriverResult> {
    return this.#perform(() => this.#run(sql, parameters), this.#shared);
  }

  executeMany(sql: string, parameterSets: readonly (readonly DriverValue[])[]): Awaitable<DriverResult[]> {
    const results: DriverResult[] = [];
    return this.#perform(() => {
      const statement = this.#database.statement(sql);
      // After a wait, this goes on from the set that met the lock.
      while (results.length < parameterSets.length)
        results.push(this.#runPrepared(statement, sql, parameterSets[results.length]));
      return results;
    }, this.#shared);
  }

  lastInsertId(): number | bigint {
    return this.#database.scalar("SELECT last_insert_rowid()") as number | bigint;
  }

  /** Outside a transaction, another connection could change the answer. */
  nextKeysAreConsecutive(table: string): boolean {
    return this.inTransaction() && hasConsecutiveKeys(this.#database, table, this.lastInsertId());
  }

  openCursor(sql: string, parameters: readonly DriverValue[]): Awaitable<DriverCursor> {
    return this.#perform(() => {
      const cursor = this.#database.openCursor(sql, parameters);
      this.#cursors.add(cursor);
      return {
        columns: cursor.columns,
        exclusive: false,
        read: (count: number): unknown[][] => cursor.read(count),
        close: (): void => {
          this.#cursors.delete(cursor);
          cursor.close();
        },
      };
    }, this.#shared);
  }

  /** Every isolation level is met, because SQLite's transactions are serializable. */
  begin({ readOnly = false, noWait = false }: TransactionOptions & { readonly noWait?: boolean }): Awaitable<void> {
    const begin = (): void => {
      this.#lostTo = undefined;
      this.#run(readOnly ? "BEGIN" : "BEGIN IMMEDIATE", []);
      if (!readOnly) return;
      this.#readOnly = true;
      this.#database.native.exec("PRAGMA query_only = true");
    };
    const needsTurn = this.#shared || !readOnly;
    if (!noWait) return this.#perform(begin, needsTurn);
    const outcome = this.#attempt(begin, needsTurn);
    if (!(outcome instanceof Blocked)) return;
    this.#settle();
    throw sqliteError("SQLITE_BUSY", "The database is locked, and the lock was asked for with noWait.", outcome.cause);
  }

  commit(): Awaitable<void> {
    // A COMMIT that fails, as on a deferred foreign key, leaves SQLite's transaction open.
    const abandon = (error: unknown): never => {
      if (this.inTransaction()) findBrokenDeferredKey(this.#database.native, error);
      this.rollback();
      throw error;
    };
    if (this.#lostTo !== undefined) abandon(this.#lostTo);
    if (!this.inTransaction()) return this.#settle();
    try {
      return this.#perform<void>(() => void this.#run("COMMIT", []), false)?.catch(abandon);
    } catch (error) {
      abandon(error);
    }
  }

  rollback(): void {
    this.#lostTo = undefined;
    if (this.inTransaction()) this.#run("ROLLBACK", []);
    else this.#settle();
  }

  inTransaction(): boolean {
    const othersTurn = this.#shared && (this.#turns.holder ?? this) !== this;
    return !this.#closed && !othersTurn && this.#database.native.inTransaction;
  }

  /** Ends a wait. A running statement cannot be interrupted, but then nothing else runs either. */
  cancel(): Promise<void> {
    this.#interrupt();
    return Promise.resolve();
  }

  close(): void {
    if (this.#closed) return;
    this.#interrupt();
    try {
      for (const cursor of this.#cursors) void cursor.close();
      if (!this.#shared) this.#database.close();
      else if (this.#turns.holder === this) this.rollback();
    } catch {
      // Only a connection that was misused through `raw` fails here, and it is being discarded.
    }
    this.#closed = true;
    this.#turns.leave(this);
  }

  #run(sql: string, parameters: readonly DriverValue[]): DriverResult {
    const statement = this.#database.statement(sql);
    const result = this.#runPrepared(statement, sql, parameters);
    if (!statement.onlyReads) this.#settle();
    return result;
  }

  #runPrepared(statement: Statement, sql: string, parameters: readonly DriverValue[]): DriverResult {
    try {
      return statement.run(parameters);
    } catch (error) {
      findBrokenConstraint(this.#database.native, sql, parameters, error);
      throw error;
    }
  }

  /** Keeps the turn for as long as a transaction is open, also one that was begun or ended by plain SQL. */
  #settle(): void {
    if (this.inTransaction()) {
      if (this.#shared) this.#turns.take(this);
      return;
    }
    if (this.#readOnly && this.alive) this.#database.statement("PRAGMA query_only = false").run([]);
    this.#readOnly = false;
    this.#turns.leave(this);
  }

  /** Does the work at once if it can, with no promise. */
  #perform<T>(work: () => T, needsTurn: boolean): Awaitable<T> {
    const outcome = this.#attempt(work, needsTurn);
    return outcome instanceof Blocked ? this.#retry(work, needsTurn, outcome) : outcome;
  }

  #attempt<T>(work: () => T, needsTurn: boolean): T | Blocked {
    if (this.#closed) throw new TypeError("The database connection is not open");
    const holder = this.#turns.holder;
    if (needsTurn && holder !== this && holder !== undefined) return new Blocked(undefined);
    const wasOpen = holder === this && this.#database.native.inTransaction;
    // On a file, the turn is kept while polling for another process, so that this engine's writers stay in order.
    if (needsTurn && !this.#shared) this.#turns.take(this);
    try {
      return work();
    } catch (error) {
      if (isBusy(error)) return new Blocked(error);
      if (wasOpen && !this.inTransaction()) this.#lostTo = error;
      this.#settle();
      throw error;
    }
  }

  async #retry<T>(work: () => T, needsTurn: boolean, blocked: Blocked): Promise<T> {
    const deadline = performance.now() + this.#busyTimeout;
    this.#cancelled = false;
    try {
      for (let pause = 1; ; pause = Math.min(pause * 2, LONGEST_PAUSE)) {
        const left = deadline - performance.now();
        if (left <= 0) throw this.#timeoutError(blocked);
        const inLine = blocked.cause === undefined;
        if (!inLine) this.#database.spillBlockingCursors();
        // Jitter keeps two processes from polling in step.
        await this.#sleep(inLine ? left : Math.min(left, pause * (0.5 + Math.random())), inLine);
        if (this.#cancelled) throw sqliteError("SQLITE_INTERRUPT", "The wait for the database was cancelled.");
        const outcome = this.#attempt(work, needsTurn);
        if (!(outcome instanceof Blocked)) return outcome;
        blocked = outcome;
      }
    } finally {
      this.#wake = undefined;
      this.#settle();
    }
  }

  #sleep(milliseconds: number, inLine: boolean): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, Math.min(milliseconds, LONGEST_TIMER));
      this.#wake = (): void => {
        clearTimeout(timer);
        // Handing the turn from writer to writer by promises alone would keep timers and sockets waiting.
        setImmediate(resolve);
      };
      if (inLine) this.#turns.wait(this, this.#wake);
    });
  }

  #interrupt(): void {
    this.#cancelled = true;
    this.#wake?.();
  }

  #timeoutError({ cause }: Blocked): Error {
    const reason = this.#shared
      ? "A database in memory serves one transaction at a time, and another connection or session of this engine has " +
        "one open. Commit or roll back that one first, or use a file, where reads do not wait."
      : cause === undefined
        ? "SQLite has one writer at a time, and another connection or session of this engine is writing. " +
          "Commit or roll back that one first."
        : "Another engine or process holds a lock on the file. With journal_mode=wal, only writers wait for each other.";
    const message = `The database is locked, and stayed so for ${this.#busyTimeout} ms (the option busy_timeout).`;
    return sqliteError("SQLITE_BUSY", `${message} ${reason}`, cause);
  }
}

/** Work could not run: `cause` is SQLite's refusal, or undefined when it is another connection's turn. */
class Blocked {
  constructor(readonly cause: unknown) {}
}

/** No amount of waiting cures BUSY_SNAPSHOT. */
function isBusy(error: unknown): boolean {
  const code = String((error as { code?: unknown } | undefined)?.code);
  return code.startsWith("SQLITE_BUSY") && code !== "SQLITE_BUSY_SNAPSHOT";
}
