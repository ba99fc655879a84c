import type { Column, DriverConnection, DriverValue, ErrorDiagnosis, SqlFlavor, Table } from "../../adapter-kit.js";
import { probeTransaction } from "./lost-transaction.js";
import { namesIn, parseCreateTable } from "./introspector-parser.js";
import { Statement, type NativeDatabase } from "./statement.js";

type Columns = readonly Column[];
type Rows = readonly (readonly unknown[])[];
type Question = [sql: string, values: readonly DriverValue[]];
/** Yields statements and is given their rows, so that it serves drivers that wait and drivers that do not. */
type Inquiry<T> = Generator<Question, T, Rows>;

/** What an error was found to be about: a foreign key's columns, or the names in a check. Unset if nothing was found. */
const findings = new WeakMap<object, { readonly table?: string; readonly names: readonly string[] } | undefined>();

const NAME = '"((?:[^"]|"")*)"';
const WRITE = new RegExp(`^(?:INSERT INTO|UPDATE) (?:${NAME}\\.)?${NAME} `);

function quoted(name: unknown): string {
  return `"${String(name).replaceAll('"', '""')}"`;
}

/** A constraint that may be the broken one, with the SQL that is true for a row which breaks it. */
interface Suspect {
  readonly names: readonly string[];
  readonly test: string;
}

function* foreignKeysOf(schema: string, table: string): Inquiry<Suspect[]> {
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

/** The checks with no name that start with a word, if there are several. */
function* checksStartingWith(word: string, schema: string, table: string): Inquiry<Suspect[]> {
  const rows = yield [`SELECT sql FROM ${quoted(schema)}.sqlite_master WHERE type = 'table' AND name = ?`, [table]];
  const checks = rows
    .flatMap(([sql]) => parseCreateTable(String(sql)).checks)
    .filter(({ name, expression }) => name === undefined && expression.startsWith(quoted(word)));
  return checks.length < 2
    ? []
    : checks.map(({ expression }) => ({ names: namesIn(expression), test: `NOT (${expression})` }));
}

function messageOf(error: unknown): string {
  return error instanceof Object ? String((error as Error).message).replace(/^(SQLITE_\w+: )+/, "") : "";
}

/** Whether this is a write that broke a foreign key or a check, and has not been looked into yet. */
function needsInquiry(sql: string, error: unknown): error is Error {
  return (
    /^(FOREIGN KEY|CHECK) constraint failed/.test(messageOf(error)) && WRITE.test(sql) && !findings.has(error as Error)
  );
}

/**
 * SQLite does not say which foreign key a write broke, and of a check with no name gives only the first column. So this
 * repeats the write with those constraints put off, looks, and undoes it.
 */
function* inquire(
  sql: string,
  values: readonly DriverValue[],
  error: Error,
  inTransaction: () => boolean,
): Inquiry<void> {
  const [schema = "main", table] = WRITE.exec(sql)!
    .slice(1)
    .map((name) => name?.replaceAll('""', '"'));
  const word = /^CHECK constraint failed: (.*)$/s.exec(messageOf(error))?.[1];
  findings.set(error, undefined);
  let suspects: Suspect[];
  try {
    suspects = yield* word === undefined ? foreignKeysOf(schema, table) : checksStartingWith(word, schema, table);
    if (suspects.length === 0) return;
    yield ["SAVEPOINT alkahest_broken_key", []];
  } catch {
    return;
  }
  const pragmas = ["defer_foreign_keys", ...(word === undefined ? [] : ["ignore_check_constraints"])];
  try {
    for (const pragma of pragmas) yield [`PRAGMA ${pragma} = true`, []];
    const tests = `${sql.includes(" RETURNING ") ? "," : " RETURNING"} ${suspects.map(({ test }) => test).join(", ")}`;
    const rows = yield [sql + tests, values];
    findings.set(
      error,
      suspects.find((_, i) => rows.some((row) => Number(row.at(i - suspects.length)) === 1)),
    );
  } catch {
    // The first error stands, and only lacks its columns.
  }
  // The pragma forgets violations that wait for the commit, and the rollback remembers them.
  for (const pragma of pragmas.reverse()) yield [`PRAGMA ${pragma} = false`, []];
  if (!inTransaction()) return;
  yield ["ROLLBACK TO alkahest_broken_key", []];
  yield ["RELEASE alkahest_broken_key", []];
}

/** Enough to get past a few rows that were at fault before the transaction. */
const MOST_STRAYS = 100;

/** Finds the deferred key that a COMMIT failed on, and rolls back. */
function* inquireAtCommit(error: Error): Inquiry<void> {
  const strays = [];
  for (const [schema] of (yield ["SELECT name FROM pragma_database_list", []]) as string[][]) {
    const deferring = `SELECT name FROM ${quoted(schema)}.sqlite_master WHERE type = 'table' AND sql LIKE '%DEFERRED%'`;
    for (const [table] of (yield [deferring, []]) as string[][]) {
      const from = `${quoted(schema)}.${quoted(table)}`;
      for (const { names, test } of yield* foreignKeysOf(schema, table)) {
        const columns = names.map(quoted);
        const exists = `SELECT 1 FROM ${from} WHERE ${columns.map((column) => `${column} = ?`).join(" AND ")} LIMIT 1`;
        const keys = yield [
          `SELECT DISTINCT ${columns.join(", ")} FROM ${from} WHERE ${test} LIMIT ${MOST_STRAYS}`,
          [],
        ];
        for (const key of keys) strays.push({ table, names, question: [exists, key] as Question });
      }
    }
  }
  yield ["ROLLBACK", []];
  // A key that was there before has lost its parent, and no attribute is at fault.
  for (const { table, names, question } of strays)
    if ((yield question).length === 0) return void findings.set(error, { table, names });
}

/** Answers without a pause in which another user of the database could see what is tried. */
function answerAtOnce(native: NativeDatabase, inquiry: Inquiry<void>): void {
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

/** Finds the foreign key or the check that a write broke. */
export function findBrokenConstraint(
  native: NativeDatabase,
  sql: string,
  values: readonly DriverValue[],
  error: unknown,
): void {
  if (needsInquiry(sql, error))
    answerAtOnce(
      native,
      inquire(sql, values, error, () => native.inTransaction),
    );
}

/** Finds the foreign key that a COMMIT failed on. It may roll back, and otherwise leaves that to the caller. */
export function findBrokenDeferredKey(native: NativeDatabase, error: unknown): void {
  if (!messageOf(error).startsWith("FOREIGN KEY constraint failed")) return;
  try {
    answerAtOnce(native, inquireAtCommit(error as Error));
  } catch {
    // The commit's error stands, and only lacks its columns.
  }
}

/** Finds the foreign key or the check that a write broke, through any other SQLite driver. */
export function examineSqliteError(
  connection: DriverConnection,
  sql: string,
  values: readonly DriverValue[],
  error: unknown,
): Promise<void> | undefined {
  const probing = probeTransaction(connection, error);
  if (!needsInquiry(sql, error)) return probing;
  const inquiry = inquire(sql, values, error, () => connection.inTransaction?.() !== false);
  const ask = async (question: Question): Promise<Rows> => (await connection.execute(...question)).rows;
  return (async () => {
    await probing;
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
  const found = findings.get(Object(error) as object);
  if (kind === "FOREIGN KEY") return { table: found?.table, columnsIn: (table) => named(table, found?.names) };
  if (found !== undefined)
    return { columnsIn: (table) => [...new Set(found.names)].flatMap((name) => named(table, [name]) ?? []) };
  if (text === undefined || text.startsWith("index '")) return {};
  if (kind === "CHECK") return { columnsIn: (table, flavor) => columnsOfUnnamedCheck(table, flavor, text) };
  const [table] = text.split(".");
  const names = text.split(", ").map((name) => name.slice(table.length + 1));
  return { table, columnsIn: (own) => named(own, names) };
}
