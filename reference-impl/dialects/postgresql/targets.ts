// What a table really is, which decides the forms of writing that it takes.
import type { Awaitable, Column, DriverConnection, SqlType, Table } from "../../adapter-kit.js";
import { hidesRowType, takesTypeFromTable } from "./batches.js";

type WriteTarget = Awaited<ReturnType<NonNullable<DriverConnection["describeTarget"]>>>;
type Run = (sql: string, parameters: readonly string[]) => Promise<{ readonly rows: unknown[][] }>;

const COLUMNS = `SELECT a.attname::text, b.typname::text, b.typcategory::text, e.typname::text, e.typcategory::text,
    (b.typarray <> 0 AND b.typdelim = ',')::text,
    CASE WHEN a.attidentity = '' THEN pg_get_expr(d.adbin, d.adrelid)
      ELSE format('nextval(%L)', pg_get_serial_sequence(c.oid::regclass::text, a.attname)) END,
    (c.relkind IN ('r', 'p') AND NOT c.relhasrules)::text,
    ARRAY(SELECT r.ev_type FROM pg_catalog.pg_rewrite r WHERE r.ev_class = c.oid AND r.ev_type <> '1'
      AND r.is_instead AND r.ev_enabled <> 'D' GROUP BY r.ev_type HAVING NOT bool_or(pg_get_ruledef(r.oid) ~ ' RETURNING '))::text
  FROM pg_catalog.pg_class c JOIN pg_catalog.pg_attribute a ON a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped
  JOIN pg_catalog.pg_type t ON t.oid = a.atttypid
  JOIN pg_catalog.pg_type b ON b.oid = CASE WHEN t.typtype = 'd' THEN t.typbasetype ELSE t.oid END
  LEFT JOIN pg_catalog.pg_type e ON e.oid = b.typelem
  LEFT JOIN pg_catalog.pg_attrdef d ON d.adrelid = c.oid AND d.adnum = a.attnum
  WHERE c.oid = to_regclass($1::text)`;

/** The catalog's number for the event of a rule. */
const EVENTS = { update: "2", insert: "3", delete: "4" };

/** The real types into which a declared one is cast with no change to any value. */
const ALIKE: Readonly<Record<string, RegExp | undefined>> = {
  smallint: /^(int\d|numeric)$/,
  integer: /^(int\d|numeric)$/,
  bigint: /^(int\d|numeric)$/,
  decimal: /^numeric$/,
  boolean: /^bool$/,
  date: /^date$/,
  time: /^time$/,
  timestamp: /^timestamp(tz)?$/,
  uuid: /^uuid$/,
  binary: /^bytea$/,
  text: /^(text|varchar)$/,
  varchar: /^(text|varchar)$/,
  enum: /^(text|varchar)$/,
  json: /^jsonb$/,
};

/** After these, a name may stand for another table. */
const MOVES_NAMES = /search_path|schema|role|authorization|\ball\b/i;
const KEEPS_TABLES =
  /^(SELECT|INSERT|UPDATE|DELETE|MERGE|FETCH|DECLARE|CLOSE|SAVEPOINT|RELEASE|BEGIN|START|SHOW|LOCK|NOTIFY)/;

/** Whether a statement that otherwise only reads may set the search path. */
export function setsSearchPath(sql: string): boolean {
  return /set_config/i.test(sql);
}

/**
 * Remembers its answers until the connection runs DDL, changes its search path or meets an error. So a change that
 * another connection makes to a table can fail one write here, and no more.
 */
export class WriteTargets {
  readonly #known = new Map<string, WriteTarget>();
  readonly #run: Run;
  /** The transaction did something that its end may undo. */
  #unsettled = false;

  constructor(run: Run) {
    this.#run = run;
  }

  describe(table: Table): Awaitable<WriteTarget> {
    return this.#known.get(table.fullName) ?? this.#read(table);
  }

  ran(sql: string, command: string): void {
    const ends = command === "COMMIT" || command === "ROLLBACK";
    if (ends ? !this.#unsettled : !mayChangeTables(sql, command)) return;
    this.#unsettled = !ends || /\bto\b/i.test(sql);
    this.forget();
  }

  forget(): void {
    this.#known.clear();
  }

  async #read(table: Table): Promise<WriteTarget> {
    const parts = [table.schema, table.name].flatMap((name) => (name ? [`"${name.replaceAll('"', '""')}"`] : []));
    const rows = (await this.#run(COLUMNS, [parts.join(".")])).rows as (string | null)[][];
    const byName = new Map(rows.map((row) => [row[0], row]));
    const isPlain = rows[0]?.[7] !== "false";
    const target: WriteTarget = {
      refusesReturning: (write) => rows[0]?.[8]?.includes(EVENTS[write]) === true,
      takesBatch: (columns) => isPlain && columns.every((column) => fits(column, byName.get(column.name))),
      defaultOf: ({ name }) => byName.get(name)?.[6] ?? undefined,
    };
    if (rows.length > 0) this.#known.set(table.fullName, target);
    return target;
  }
}

function mayChangeTables(sql: string, command: string): boolean {
  if (command === "SET" || command === "RESET") return MOVES_NAMES.test(sql);
  return command === "SELECT" ? setsSearchPath(sql) : !KEEPS_TABLES.test(command);
}

function isAlike(type: SqlType, real: string | null): boolean {
  if (type.name === "float") return real === (type.bytes === 4 ? "float4" : "float8");
  return real === type.enumName || ALIKE[type.name]?.test(real ?? "") === true;
}

function fits(column: Column, row: readonly (string | null)[] | undefined): boolean {
  if (row === undefined) return true;
  const [, name, category, elementName, , hasArray] = row;
  let { type } = column;
  if (type.element !== undefined) {
    while (type.element !== undefined) type = type.element;
    return category === "A" && isAlike(type, elementName);
  }
  if (!takesTypeFromTable(column) || hidesRowType(column.table)) return isAlike(type, name);
  // unnest would take an array or a row apart.
  return category !== "A" && category !== "C" && hasArray === "true";
}
