import type { DialectMigrations, MigrationStep, MigrationTools, SchemaObject } from "../../adapter-kit.js";

const OLD = "alkahest_migrations_old";

const COLUMNS_OF_TYPE = `SELECT a.attrelid::regclass::text, quote_ident(a.attname), CASE WHEN a.atttypid = t.typarray THEN '[]' END,
    pg_get_expr(d.adbin, d.adrelid)
  FROM pg_catalog.pg_type t JOIN pg_catalog.pg_attribute a ON a.atttypid IN (t.oid, t.typarray) AND NOT a.attisdropped AND a.attinhcount = 0
  JOIN pg_catalog.pg_class c ON c.oid = a.attrelid AND c.relkind IN ('r', 'p')
  LEFT JOIN pg_catalog.pg_attrdef d ON d.adrelid = a.attrelid AND d.adnum = a.attnum
  WHERE t.oid = to_regtype($1::text)`;

/** Whether the second list has all of the first, in their order. */
export function onlyGains(old: readonly string[], wanted: readonly string[]): boolean {
  return wanted.filter((value) => old.includes(value)).join("\0") === old.join("\0");
}

const steps = (statements: readonly string[]): MigrationStep[] => statements.map((sql) => ({ sql: [sql] }));

/** A new member cannot be used in the transaction that adds it, so each is committed by itself. */
function addMembers(
  name: string,
  old: readonly string[],
  wanted: readonly string[],
  { literal }: MigrationTools,
): MigrationStep[] {
  return wanted.flatMap((value, at) => {
    if (old.includes(value)) return [];
    const next = wanted.slice(at).find((other) => old.includes(other));
    const place = next === undefined ? "" : ` BEFORE ${literal(next)}`;
    return [{ sql: [`ALTER TYPE ${name} ADD VALUE IF NOT EXISTS ${literal(value)}${place}`], alone: true }];
  });
}

/** The old type steps aside for the new one, and goes once no column has it. */
function replaceType(
  after: SchemaObject,
  { qualified, quote, ddl }: MigrationTools,
): { first: MigrationStep[]; last: MigrationStep[] } {
  const aside = ddl.storedName(`${OLD}_${after.name}`);
  const [name, old] = [qualified(after.schema, after.name), qualified(after.schema, aside)];
  const sql = [`DROP TYPE ${old}`];
  const resolve: MigrationStep["resolve"] = async ({ query }) => {
    const moves = (await query(COLUMNS_OF_TYPE, [old])).flatMap(([table, column, array, fallback]) => {
      const alter = `ALTER TABLE ${table} ALTER COLUMN ${column}`;
      const retype = `${alter} TYPE ${name}${array} USING ${after.kind === "enum" ? `${column}::text${array}::${name}${array}` : column}`;
      const renewed = fallback.replace(new RegExp(`::[\\w".]*${OLD}[^\\s\\[\\]),]*`, "g"), () => `::${name}`);
      return fallback ? [`${alter} DROP DEFAULT`, retype, `${alter} SET DEFAULT ${renewed}`] : [retype];
    });
    return [...moves, ...sql];
  };
  return {
    first: steps([`ALTER TYPE ${name} RENAME TO ${quote(aside)}`, ...ddl.createObject(after)]),
    last: [{ sql, resolve }],
  };
}

export const alterObject: NonNullable<DialectMigrations["alterObject"]> = (before, after, tools) => {
  const { ddl, qualified, literal } = tools;
  const name = qualified(after.schema, after.name);
  const [create, ...rest] = ddl.createObject(after);
  const target = ddl
    .dropObject(after)[0]
    ?.replace(/^DROP (\w+) IF EXISTS/, "DROP $1")
    .slice("DROP ".length);
  const comment =
    before.comment === after.comment
      ? []
      : [`COMMENT ON ${target} IS ${after.comment === undefined ? "NULL" : literal(after.comment)}`];
  const inPlace = (first: MigrationStep[]): { first: MigrationStep[]; last: MigrationStep[] } => ({
    first,
    last: steps(comment),
  });
  const isOnlyComment =
    after.kind !== "statement" &&
    ddl.createObject({ ...before, comment: after.comment }).join() === [create, ...rest].join();
  if (isOnlyComment) return inPlace([]);
  if (before.kind === "enum" && after.kind === "enum" && onlyGains(before.values, after.values))
    return inPlace(addMembers(name, before.values, after.values, tools));
  if (after.kind === "enum" || after.kind === "domain") return replaceType(after, tools);
  if (after.kind === "function" || after.kind === "procedure" || after.kind === "aggregate") {
    const replace = create.replace(/\bCREATE\s+(OR\s+REPLACE\s+)?/i, "CREATE OR REPLACE ");
    return inPlace(steps([...ddl.deferFunctionChecks(), replace, ...rest]));
  }
  if (after.kind === "extension")
    return inPlace(steps(after.schema ? [`ALTER ${target} SET SCHEMA ${tools.quote(after.schema)}`] : []));
  if (after.kind !== "sequence") return undefined;
  // The counter stays where it is. What is not given goes back to its default.
  const given = create.slice(`CREATE SEQUENCE ${name}`.length);
  const defaults = {
    " AS ": "AS BIGINT",
    INCREMENT: "INCREMENT BY 1",
    MINVALUE: "NO MINVALUE",
    MAXVALUE: "NO MAXVALUE",
    CACHE: "CACHE 1",
    CYCLE: "NO CYCLE",
  };
  const unsaid = Object.entries(defaults).flatMap(([word, clause]) => (given.includes(word) ? [] : clause));
  return inPlace(steps([[`ALTER SEQUENCE ${name}${given}`, ...unsaid].join(" ")]));
};
