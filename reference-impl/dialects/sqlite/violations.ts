import type { Column, DriverValue, ErrorDiagnosis, SqlFlavor, Table } from "../../adapter-kit.js";
import { Statement, type NativeDatabase } from "./statement.js";

type Columns = readonly Column[];

/** The columns of the foreign key that an error was found to be about. */
const brokenKeys = new WeakMap<object, readonly string[]>();

const NAME = '"((?:[^"]|"")*)"';
const WRITE = new RegExp(`^(?:INSERT INTO|UPDATE) (?:${NAME}\\.)?${NAME} `);

function quoted(name: unknown): string {
  return `"${String(name).replaceAll('"', '""')}"`;
}

/** Each foreign key of a table, with the SQL that is true for a row which breaks it. */
function foreignKeysOf(native: NativeDatabase, schema: string, table: string): { names: string[]; test: string }[] {
  const ask = (sql: string, ...values: string[]): readonly (readonly unknown[])[] =>
    new Statement(native, sql).run(values).rows;
  const parts = ask(
    'SELECT id, "table", "from", "to" FROM pragma_foreign_key_list(?, ?) ORDER BY id DESC, seq',
    table,
    schema,
  );
  return [...new Set(parts.map(([id]) => id))].map((id) => {
    const own = parts.filter(([each]) => each === id);
    const parent = String(own[0][1]);
    const key = ask("SELECT name FROM pragma_table_info(?, ?) WHERE pk > 0 ORDER BY pk", parent, schema);
    const columns = own.map(([, , from]) => `${quoted(table)}.${quoted(from)}`);
    const matches = own.map(([, , , to], i) => `alkahest_parent.${quoted(to ?? key[i][0])} = ${columns[i]}`);
    const found = `SELECT 1 FROM ${quoted(schema)}.${quoted(parent)} AS alkahest_parent WHERE ${matches.join(" AND ")}`;
    const test = [...columns.map((column) => `${column} IS NOT NULL`), `NOT EXISTS (${found})`].join(" AND ");
    return { names: own.map(([, , from]) => String(from)), test };
  });
}

/** SQLite does not say which foreign key a write broke. So this repeats it with the checks put off, looks, and undoes it. */
export function findBrokenKey(
  native: NativeDatabase,
  sql: string,
  values: readonly DriverValue[],
  error: unknown,
): void {
  const names = WRITE.exec(sql)
    ?.slice(1)
    .map((name) => name?.replaceAll('""', '"'));
  if (names === undefined || !/^FOREIGN KEY constraint failed/.test((error as Error).message)) return;
  native.exec("SAVEPOINT alkahest_broken_key; PRAGMA defer_foreign_keys = true");
  try {
    const keys = foreignKeysOf(native, names[0] ?? "main", names[1]);
    const tests = `${native.prepare(sql).reader ? "," : " RETURNING"} ${keys.map(({ test }) => test).join(", ")}`;
    const { rows } = new Statement(native, sql + tests).run(values);
    const broken = keys.find((_, i) => rows.some((row) => row.at(i - keys.length) === 1));
    if (broken !== undefined) brokenKeys.set(error as object, broken.names);
  } catch {
    // The first error stands, and only lacks its columns.
  } finally {
    // The pragma forgets violations that wait for the commit, and the rollback remembers them.
    native.exec("PRAGMA defer_foreign_keys = false");
    if (native.inTransaction) native.exec("ROLLBACK TO alkahest_broken_key; RELEASE alkahest_broken_key");
  }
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
