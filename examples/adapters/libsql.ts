// A libSQL file: libsql:///app.db
import { setTimeout as sleep } from "node:timers/promises";
import { checkOneSqliteStatement, ConnectOptions, exactInteger, sqliteDialect } from "alkahest/adapter";
import { ArgumentError, InvalidValueError } from "alkahest/adapter";
import type { Dialect, DriverConnection, DriverResult, DriverValue } from "alkahest/adapter";
import Database from "libsql";

const OPTIONS = { busy_timeout: "Milliseconds that a statement waits for another connection. The default is 5000." };

/** The driver binds every number as a REAL, and no boolean. */
function bindable(value: DriverValue): unknown {
  if (typeof value === "string" && value.includes("\0")) throw new InvalidValueError("libSQL cuts text at a NUL.");
  return typeof value === "boolean" || Number.isSafeInteger(value) ? BigInt(value as number) : value;
}

const narrow = (value: unknown): unknown => (typeof value === "bigint" ? exactInteger(value) : value);

function run(statement: Database.Statement, values: unknown[]): DriverResult {
  if (statement.columns().length === 0) return { columns: [], rows: [], rowCount: statement.run(values).changes };
  const rows = (statement.raw(true).all(values) as unknown[][]).map((row) => row.map(narrow));
  // Only once it has run does a statement know of another connection's DDL.
  return { columns: statement.columns().map(({ name }) => name), rows, rowCount: rows.length };
}

async function connect(path: string, busyTimeout: number): Promise<DriverConnection> {
  // The driver's own wait for a lock would freeze the event loop, and with it whoever holds the lock.
  const database = new Database(path, { timeout: 0 });
  async function execute(sql: string, parameters: readonly DriverValue[] = []): Promise<DriverResult> {
    checkOneSqliteStatement(sql);
    let statement: Database.Statement | undefined;
    for (const deadline = Date.now() + busyTimeout; database.open; await sleep(1 + Math.random() * 4)) {
      try {
        return run((statement ??= database.prepare(sql).safeIntegers(true)), parameters.map(bindable));
      } catch (error) {
        if ((error as { code?: string }).code !== "SQLITE_BUSY" || Date.now() > deadline) throw error;
      }
    }
    throw new TypeError("The database connection is not open");
  }
  const inTransaction = (): boolean => database.open && database.inTransaction;
  function rollback(): void {
    if (database.open) database.exec(`${inTransaction() ? "ROLLBACK;" : ""} PRAGMA query_only = false`);
  }
  // Outside WAL mode, a statement that met a lock would keep one of its own until it is garbage collected.
  for (const pragma of ["journal_mode = wal", "foreign_keys = true"]) await execute(`PRAGMA ${pragma}`);
  return {
    raw: database,
    serverVersion: String((await execute("SELECT sqlite_version()")).rows[0][0]),
    get alive() {
      return database.open;
    },
    execute,
    inTransaction,
    rollback,
    async begin({ readOnly }) {
      await execute(readOnly ? "BEGIN" : "BEGIN IMMEDIATE");
      if (readOnly) database.exec("PRAGMA query_only = true");
    },
    // A COMMIT that fails leaves the transaction open.
    commit: async () => void (await execute("COMMIT").finally(rollback)),
    close() {
      rollback();
      if (database.open) database.close();
    },
  };
}

const dialect: Dialect = {
  ...sqliteDialect,
  name: "libsql",
  description: "A libSQL file, through libsql.",
  connectArgs: OPTIONS,
  createDriver(url, options) {
    const busyTimeout = new ConnectOptions(url, options, OPTIONS).count("busy_timeout") ?? 5000;
    const path = url.database;
    if (!path || path === ":memory:") throw new ArgumentError("Name a file, as in libsql:///app.db.");
    return { connect: () => connect(path, busyTimeout) };
  },
};

export default dialect;
