import { checkParameterCount, exactInteger, type DriverResult, type DriverValue } from "../../adapter-kit.js";

export const MAX_PARAMETERS = 32_766;

/** What we use of better-sqlite3, declared here so that its types stay out of ours. */
export interface NativeDatabase {
  readonly open: boolean;
  readonly inTransaction: boolean;
  prepare(sql: string): NativeStatement;
  exec(sql: string): unknown;
  close(): unknown;
}

export type NativeConstructor = new (
  path: string,
  options: { timeout: number; readonly: boolean; fileMustExist?: boolean },
) => NativeDatabase;

export interface NativeStatement {
  readonly reader: boolean;
  readonly readonly: boolean;
  raw(on: boolean): unknown;
  safeIntegers(on: boolean): unknown;
  columns(): { name: string }[];
  all(parameters: readonly unknown[]): unknown[][];
  iterate(parameters: readonly unknown[]): Iterator<unknown[]>;
  run(...parameters: unknown[]): { changes: number; lastInsertRowid: bigint };
}

const MOST_ARGUMENTS = 2000;
/** To make a bigint takes longer than to look one up. */
const SMALL = Array.from({ length: 1024 }, (_, value) => BigInt(value));
const NO_COLUMNS: readonly string[] = Object.freeze([]);
const WILDCARD = /(?:select|distinct|all|returning|[,.])\s*\*/i;

/** One prepared statement, which gives exact integers and rows as arrays. */
export class Statement {
  /** It gives rows and changes nothing, so it can neither begin nor end a transaction. */
  readonly onlyReads: boolean;
  readonly #native: NativeStatement;
  readonly #givesRows: boolean;
  readonly #inserts: boolean;
  /** Undefined when a change of schema could alter them. */
  readonly #columns: readonly string[] | undefined;
  #readsBigints = false;

  constructor(database: NativeDatabase, sql: string) {
    const native = (this.#native = prepare(database, sql));
    this.#givesRows = native.reader;
    this.onlyReads = native.reader && native.readonly;
    this.#inserts = !/^\s*(update|delete)\b/i.test(sql);
    if (native.reader) native.raw(true);
    this.#columns = !native.reader ? NO_COLUMNS : WILDCARD.test(sql) ? undefined : this.columns;
    this.#readBigints(!this.onlyReads);
  }

  get columns(): readonly string[] {
    return this.#columns ?? this.#native.columns().map((column) => column.name);
  }

  run(parameters: readonly DriverValue[]): DriverResult {
    const values = bindable(parameters);
    if (this.#givesRows) {
      const rows = this.#all(values);
      return { columns: this.columns, rows, rowCount: rows.length, insertId: undefined };
    }
    // Arguments are bound faster than an array's items.
    const { changes, lastInsertRowid } =
      values.length <= MOST_ARGUMENTS && values.length > 1 ? this.#native.run(...values) : this.#native.run(values);
    // SQLite reports the key of the last row, and a stale one when it inserted none.
    const key = changes > 0 && this.#inserts ? exactInteger(lastInsertRowid) : undefined;
    return changes > 1
      ? { columns: NO_COLUMNS, rows: [], rowCount: changes, lastInsertId: key }
      : { columns: NO_COLUMNS, rows: [], rowCount: changes, insertId: key };
  }

  /** The rows hold bigints: pass each through `narrowIntegers`. */
  iterate(parameters: readonly DriverValue[]): Iterator<unknown[]> {
    this.#readBigints(true);
    return this.#native.iterate(bindable(parameters));
  }

  /** Bigints are slow, so a read goes without them until it meets a number that may have been rounded. */
  #all(values: readonly unknown[]): unknown[][] {
    if (!this.#readsBigints) {
      const rows = this.#native.all(values);
      if (!mayBeRounded(rows)) return rows;
      this.#readBigints(true);
    }
    const rows = this.#native.all(values);
    for (const row of rows) narrowIntegers(row);
    return rows;
  }

  #readBigints(on: boolean): void {
    this.#native.safeIntegers(on);
    this.#readsBigints = on;
  }
}

/** SQLite counts the placeholders before there are any values to count. */
function prepare(database: NativeDatabase, sql: string): NativeStatement {
  try {
    return database.prepare(sql);
  } catch (error) {
    if (/too many SQL variables/.test((error as Error).message))
      checkParameterCount(sql.split("?").length - 1, MAX_PARAMETERS);
    throw error;
  }
}

export function narrowIntegers(row: unknown[]): unknown[] {
  for (let index = 0; index < row.length; index++) {
    const value = row[index];
    if (typeof value === "bigint") row[index] = exactInteger(value);
  }
  return row;
}

function mayBeRounded(rows: unknown[][]): boolean {
  for (let position = 0; position < rows.length; position++) {
    const row = rows[position];
    for (let index = 0; index < row.length; index++) {
      const value = row[index];
      if (typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER) return true;
    }
  }
  return false;
}

/** better-sqlite3 binds every number as a REAL, only a bigint as an INTEGER, and no boolean at all. */
function bindable(parameters: readonly DriverValue[]): unknown[] {
  checkParameterCount(parameters.length, MAX_PARAMETERS);
  const values = new Array<unknown>(parameters.length);
  for (let index = 0; index < parameters.length; index++) {
    const value = parameters[index];
    if (typeof value === "boolean") values[index] = value ? 1n : 0n;
    else if (typeof value !== "number" || !Number.isSafeInteger(value)) values[index] = value;
    else values[index] = value >= 0 && value < SMALL.length ? SMALL[value] : BigInt(value);
  }
  return values;
}
