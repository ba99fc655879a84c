// The SQLite that Node, Deno and Bun have built in, in the shape of better-sqlite3.
import { sqliteError } from "./errors.js";
import { checkOneSqliteStatement } from "./one-statement.js";
import type { NativeConstructor, NativeDatabase, NativeStatement } from "./statement.js";

/** A prepared statement that gives rows as arrays, and integers as bigints. */
interface Prepared {
  columns(): string[];
  all(parameters: readonly unknown[]): unknown[][];
  iterate?(parameters: readonly unknown[]): Iterable<unknown[]>;
  run(parameters: readonly unknown[]): { changes: number | bigint; lastInsertRowid: number | bigint };
}

interface Handle {
  inTransaction(): boolean;
  prepare(sql: string): Prepared;
  exec(sql: string): void;
  close(): void;
}

type Opener = (path: string, readonly: boolean) => Handle;

interface NodeSqlite {
  DatabaseSync: new (
    path: string,
    options: object,
  ) => Omit<Handle, "prepare" | "inTransaction"> & {
    readonly isTransaction?: boolean;
    prepare(sql: string): {
      setReadBigInts(on: boolean): void;
      setReturnArrays(on: boolean): void;
      columns(): { name: string }[];
      all(...parameters: unknown[]): unknown[][];
      iterate(...parameters: unknown[]): Iterable<unknown[]>;
      run(...parameters: unknown[]): ReturnType<Prepared["run"]>;
    };
  };
  StatementSync?: { prototype: object };
}

interface BunSqlite {
  Database: new (
    path: string,
    options: object,
  ) => Omit<Handle, "prepare" | "inTransaction"> & {
    readonly inTransaction: boolean;
    prepare(sql: string): {
      readonly columnNames: string[];
      values(parameters?: readonly unknown[]): unknown[][];
      run(parameters: readonly unknown[]): ReturnType<Prepared["run"]>;
      finalize(): void;
    };
  };
}

/** Deno reads text only as far as a NUL, so text that has one is not stored. */
function readable(parameters: readonly unknown[]): readonly unknown[] {
  if (process.versions.deno && parameters.some((value) => typeof value === "string" && value.includes("\0")))
    throw sqliteError("SQLITE_MISMATCH", "This runtime cannot read back text that holds a NUL. Store it as binary.");
  return parameters;
}

function nodeOpener({ DatabaseSync }: NodeSqlite): Opener {
  return (path, readOnly) => {
    const database = new DatabaseSync(path, { readOnly });
    return {
      inTransaction: () => database.isTransaction === true,
      exec: (sql) => database.exec(sql),
      close: () => database.close(),
      prepare(sql) {
        const statement = database.prepare(sql);
        statement.setReadBigInts(true);
        statement.setReturnArrays(true);
        return {
          columns: () => statement.columns().map(({ name }) => name),
          all: (parameters) => statement.all(...readable(parameters)),
          // Deno's iterator takes an error for the end of the rows.
          iterate: process.versions.deno ? undefined : (parameters) => statement.iterate(...readable(parameters)),
          run: (parameters) => statement.run(...readable(parameters)),
        };
      },
    };
  };
}

function bunOpener({ Database }: BunSqlite): Opener {
  return (path, readonly) => {
    const database = new Database(path, { readonly, create: !readonly, safeIntegers: true });
    const changes = database.prepare("SELECT changes()");
    return {
      inTransaction: () => database.inTransaction,
      exec: (sql) => database.exec(sql),
      close() {
        // Statements that are not yet collected keep the connection, and so its locks.
        if (database.inTransaction) database.exec("ROLLBACK");
        database.close();
      },
      prepare(sql) {
        const statement = database.prepare(sql);
        return {
          columns: () => statement.columnNames,
          // Its iterator gives objects, which lose a repeated name.
          all: (parameters) => statement.values(parameters),
          run(parameters) {
            const result = statement.run(parameters);
            // Its own count includes the rows that triggers and cascades changed.
            return result.changes === 0 ? result : { ...result, changes: changes.values()[0][0] as bigint };
          },
        };
      },
    };
  };
}

/** By extended result code, and failing that by its low byte. */
const CODES: Readonly<Record<number, string>> = {
  5: "BUSY",
  6: "LOCKED",
  8: "READONLY",
  9: "INTERRUPT",
  13: "FULL",
  14: "CANTOPEN",
  18: "TOOBIG",
  19: "CONSTRAINT",
  20: "MISMATCH",
  517: "BUSY_SNAPSHOT",
  3091: "CONSTRAINT_DATATYPE",
};

function named<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    const { errcode, message } = error as { errcode?: number; message: string };
    if (errcode === undefined) throw error;
    throw sqliteError(`SQLITE_${CODES[errcode] ?? CODES[errcode & 0xff] ?? "ERROR"}`, message, error);
  }
}

const COMMENTS_AND_QUOTED = /'[^']*'|"[^"]*"|`[^`]*`|\[[^\]]*\]|--[^\n]*|\/\*[^]*?\*\//g;
const MAY_WRITE = /\b(insert|update|delete|replace(?!\s*\())\b|^\s*pragma\b[^]*=/i;

class RuntimeStatement implements NativeStatement {
  readonly reader: boolean;
  readonly readonly: boolean;
  readonly #prepared: Prepared;
  #safeIntegers = false;

  constructor(prepared: Prepared, sql: string) {
    this.#prepared = prepared;
    this.reader = prepared.columns().length > 0;
    this.readonly = this.reader && !MAY_WRITE.test(sql.replace(COMMENTS_AND_QUOTED, " "));
  }

  raw(): void {}

  safeIntegers(on: boolean): void {
    this.#safeIntegers = on;
  }

  columns(): { name: string }[] {
    return this.#prepared.columns().map((name) => ({ name }));
  }

  all(parameters: readonly unknown[]): unknown[][] {
    const rows = named(() => this.#prepared.all(parameters));
    return this.#safeIntegers ? rows : rows.map((row) => row.map((v) => (typeof v === "bigint" ? Number(v) : v)));
  }

  iterate(parameters: readonly unknown[]): Iterator<unknown[]> {
    const rows = named(() => (this.#prepared.iterate ?? this.#prepared.all)(parameters)[Symbol.iterator]());
    return { next: () => named(() => rows.next()), return: () => rows.return?.() ?? { done: true, value: undefined } };
  }

  run(...parameters: unknown[]): { changes: number; lastInsertRowid: bigint } {
    const { changes, lastInsertRowid } = named(() => this.#prepared.run(parameters.flat()));
    return { changes: Number(changes), lastInsertRowid: BigInt(lastInsertRowid) };
  }
}

function findOpener(): Opener | undefined {
  if (process.versions.bun) return bunOpener(process.getBuiltinModule("bun:sqlite") as BunSqlite);
  const module = process.getBuiltinModule("node:sqlite") as NodeSqlite | undefined;
  return module?.StatementSync && "setReturnArrays" in module.StatementSync.prototype ? nodeOpener(module) : undefined;
}

/** Undefined where the runtime has none that can give rows as arrays, as Node before 22.16. */
export function runtimeSqlite(): NativeConstructor | undefined {
  const openHandle = findOpener();
  if (openHandle === undefined) return undefined;
  return class RuntimeDatabase implements NativeDatabase {
    open = true;
    readonly #handle: Handle;

    constructor(path: string, { readonly, fileMustExist }: ConstructorParameters<NativeConstructor>[1]) {
      if (fileMustExist && !process.getBuiltinModule("node:fs").existsSync(path))
        throw sqliteError("SQLITE_CANTOPEN", "unable to open database file");
      this.#handle = named(() => openHandle!(path, readonly));
    }

    get inTransaction(): boolean {
      return this.open && this.#handle.inTransaction();
    }

    prepare(sql: string): NativeStatement {
      checkOneSqliteStatement(sql);
      return named(() => new RuntimeStatement(this.#handle.prepare(sql), sql));
    }

    exec(sql: string): void {
      named(() => this.#handle.exec(sql));
    }

    close(): void {
      if (this.open) this.#handle.close();
      this.open = false;
    }
  };
}
