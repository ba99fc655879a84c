import { ArgumentError, ConnectOptions, type DatabaseUrl, type DriverOptions } from "../../adapter-kit.js";

export const SQLITE_OPTIONS = {
  busy_timeout: "Milliseconds that a statement waits for another connection's transaction. The default is 5000.",
  foreign_keys: "Whether foreign keys are enforced. The default is true.",
  journal_mode: "delete, truncate, persist, memory or wal. By default the file keeps the mode that it has.",
  synchronous: "off, normal, full or extra: how hard a commit waits for the disk.",
  readonly: "Opens an existing file for reading only.",
  statement_cache_size: "Prepared statements kept by each connection. The default is 500.",
  mode: "As in SQLite's URIs: ro, rw for a file that must exist, rwc, which is the default, or memory.",
  ...ConnectOptions.FOR_ENGINE,
} as const;

const ADVICE = {
  cache: "Leave it out: the connections of one engine already share a database in memory.",
  immutable: "Write readonly=true.",
  timeout: "Write busy_timeout, in milliseconds.",
  fk: "Write foreign_keys.",
};

export interface SqliteSettings {
  /** Undefined for a database in memory. */
  readonly path: string | undefined;
  readonly readonly: boolean;
  readonly fileMustExist: boolean;
  readonly journalMode: string | undefined;
  readonly busyTimeout: number;
  readonly statementCacheSize: number;
  readonly pragmas: readonly string[];
}

export function readSqliteSettings(url: DatabaseUrl, driverOptions: DriverOptions): SqliteSettings {
  const options = new ConnectOptions(url, driverOptions, SQLITE_OPTIONS, ADVICE);
  const mode = options.choice("mode", ["ro", "rw", "rwc", "memory"]);
  const path = url.database === ":memory:" || mode === "memory" ? undefined : url.database;
  const readonly = options.flag("readonly") ?? mode === "ro";
  if (mode !== undefined && readonly !== (mode === "ro")) {
    throw new ArgumentError('The options "mode" and "readonly" contradict each other. Give one.');
  }
  if (path?.startsWith("file:")) {
    throw new ArgumentError("SQLite's file: URIs stand alone. Write file:./app.db, or sqlite:///app.db.");
  }
  if (path === undefined && readonly) throw new ArgumentError('The option "readonly" needs a file, not memory.');
  if (options.text("journal_mode")?.toLowerCase() === "off") {
    throw new ArgumentError("With journal_mode=off nothing could be rolled back. Write journal_mode=memory.");
  }
  const journalMode = options.choice("journal_mode", ["delete", "truncate", "persist", "memory", "wal"]);
  if (path === undefined && (journalMode ?? "memory") !== "memory") {
    // One set of options often serves both a file and the memory that tests use.
    process.emitWarning(`journal_mode=${journalMode} needs a file, and does nothing in memory.`, "AlkahestWarning");
  }
  const pragmas = Object.entries({
    foreign_keys: options.flag("foreign_keys") ?? true,
    journal_mode: journalMode,
    synchronous: options.choice("synchronous", ["off", "normal", "full", "extra"]),
  });
  return {
    path,
    readonly,
    fileMustExist: mode === "rw",
    journalMode,
    busyTimeout: options.count("busy_timeout") ?? 5000,
    statementCacheSize: options.count("statement_cache_size") ?? 500,
    pragmas: pragmas.flatMap(([name, value]) => (value === undefined ? [] : [`PRAGMA ${name} = ${value}`])),
  };
}
