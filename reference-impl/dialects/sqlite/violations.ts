import type { Column, DriverConnection, DriverValue, ErrorDiagnosis, SqlFlavor, Table } from "../../adapter-kit.js";
import { Statement, type NativeDatabase } from "./statement.js";

type Columns = readonly Column[];
type Rows = readonly (readonly unknown[])[];
type Question = [sql: string, values: readonly DriverValue[]];
/** Yields statements and is given their rows, so that it serves drivers that wait and drivers that do not. */
type Inquiry<T> = Generator<Question, T, Rows>;

/** The columns of the foreign key that an error was found to be about. */
const brokenKeys = new WeakMap<object, readonly string[] | undefined>();

const NAME = '"((?:[^"]|"")*)"';
const WRITE = new RegExp(`^(?:INSERT INTO|UPDATE) (?:${NAME}\\.)?${NAME} `);

function quoted(name: unknown): string {
  return `"${String(name).replaceAll('"', '""')}"`;
}

/** Each foreign key of a table, with the SQL that is true for a row which breaks it. */
function* foreignKeysOf(schema: string, table: string): Inquiry<{ names: string[]; test: string }[]> {
  const parts = yield [
    'SELECT id, "table", "from", "to" FROM pragma_foreign_key_list(?, ?) ORDER BY id DESC, seq',
    [table, schema],
  ];
  const keys = [];
  for (const id of new Set(parts.map(([each]) => each))) {
    const own = parts.filter(([each]) => each === id);
    const parent = String(own[0][1]);
    const key = yield ["SELECT name FROM pragma_table_info(?, ?) WHERE pk > 0 ORDER BY pk", [parent, schema]];
    const columns = own.map(([, , from]) => `${quoted(table)}.${quoted(from)}`);
    const matches = own.map(([, , , to], i) => `alkahest_parent.${quoted(to ?? key[i][0])} = ${columns[i]}`);
    const found = `SELECT 1 FROM ${quoted(schema)}.${quoted(parent)} AS alkahest_parent WHERE ${matches.join(" AND ")}`;
    const test = [...columns.map((column) => `${column} IS NOT NULL`), `NOT EXISTS (${found})`].join(" AND ");
    keys.push({ names: own.map(([, , from]) => String(from)), test });
  }
  return keys;
}

/** Whether this is a write that broke a foreign key, and has not been looked into yet. */
function needsInquiry(sql: string, error: unknown): error is Error {
  const isBroken =
    error instanceof Object && /^(SQLITE_\w+: )*FOREIGN KEY constraint failed/.test((error as Error).message);
  return isBroken && WRITE.test(sql) && !brokenKeys.has(error);
}

/** SQLite does not say which foreign key a write broke. So this repeats it with the checks put off, looks, and undoes it. */
function* inquire(
  sql: string,
  values: readonly DriverValue[],
  error: Error,
  inTransaction: () => boolean,
): Inquiry<void> {
  const [schema = "main", table] = WRITE.exec(sql)!
    .slice(1)
    .map((name) => name?.replaceAll('""', '"'));
  brokenKeys.set(error, undefined);
  try {
    yield ["SAVEPOINT alkahest_broken_key", []];
  } catch {
    return;
  }
  try {
    yield ["PRAGMA defer_foreign_keys = true", []];
    const keys = yield* foreignKeysOf(schema, table);
    const tests = `${sql.includes(" RETURNING ") ? "," : " RETURNING"} ${keys.map(({ test }) => test).join(", ")}`;
    const rows = yield [sql + tests, values];
    brokenKeys.set(error, keys.find((_, i) => rows.some((row) => Number(row.at(i - keys.length)) === 1))?.names);
  } catch {
    // The first error stands, and only lacks its columns.
  }
  // The pragma forgets violations that wait for the commit, and the rollback remembers them.
  yield ["PRAGMA defer_foreign_keys = false", []];
  if (!inTransaction()) return;
  yield ["ROLLBACK TO alkahest_broken_key", []];
  yield ["RELEASE alkahest_broken_key", []];
}

/** Finds the foreign key that a write broke, without a pause in which another user of the database could see it. */
export function findBrokenKey(
  native: NativeDatabase,
  sql: string,
  values: readonly DriverValue[],
  error: unknown,
): void {
  if (!needsInquiry(sql, error)) return;
  const inquiry = inquire(sql, values, error, () => native.inTransaction);
  for (let step = inquiry.next(); !step.done;) {
    let rows: Rows;
    try {
      rows = new Statement(native, step.value[0]).run(step.value[1]).rows;
    } catch (failure) {
      step = inquiry.throw(failure);
      continue;
    }
    step = inquiry.next(rows);
  }
}

/** The same through any other SQLite driver. */
export function examineSqliteError(
  connection: DriverConnection,
  sql: string,
  values: readonly DriverValue[],
  error: unknown,
): Promise<void> | undefined {
  if (!needsInquiry(sql, error)) return undefined;
  const inquiry = inquire(sql, values, error, () => connection.inTransaction?.() !== false);
  const ask = async (question: Question): Promise<Rows> => (await connection.execute(...question)).rows;
  return (async () => {
    for (let step = inquiry.next(); !step.done;) {
      step = await ask(step.value).then(
        (rows) => inquiry.next(rows),
        (failure: unknown) => inquiry.throw(failure),
      );
    }
  })();
}

function named(table: Table, names: readonly string[] | undefined): Columns | undefined {
  const columns = names?.map((name) => table.columns.find((column) => column.name === name));
  return columns?.every((column) => column !== undefined) ? columns : undefined;
}

/** A check with no name is reported by its text, or only by its first word if that is a quoted name. */
function columnsOfUnnamedCheck(table: Table, flavor: SqlFlavor, text: string): Columns | undefined {
  if (table.checkConstraints.some(({ name }) => name === text)) return undefined;
  const compiler = new flavor.Compiler(flavor, { literalBinds: true, bareColumns: true });
  const candidates = table.checkConstraints
    .filter(({ name, condition }) => {
      const written = name === undefined ? compiler.expression(condition) : "";
      return written === text || written.startsWith(`${quoted(text)} `);
    })
    .map(({ condition }) => table.columnsRead(condition));
  return candidates[0]?.filter((column) => candidates.every((each) => each.includes(column))) ?? named(table, [text]);
}

/** Where in a table a violated constraint lies. */
export function placeOf(error: unknown, message: string): Pick<ErrorDiagnosis, "table" | "columnsIn"> {
  const [, kind, text] = /^(UNIQUE|NOT NULL|CHECK|FOREIGN KEY) constraint failed(?:: (.*))?$/s.exec(message) ?? [];
  if (kind === "FOREIGN KEY") return { columnsIn: (table) => named(table, brokenKeys.get(Object(error) as object)) };
  if (text === undefined || text.startsWith("index '")) return {};
  if (kind === "CHECK") return { columnsIn: (table, flavor) => columnsOfUnnamedCheck(table, flavor, text) };
  const [table] = text.split(".");
  const names = text.split(", ").map((name) => name.slice(table.length + 1));
  return { table, columnsIn: (own) => named(own, names) };
}
