import type { DialectMigrations, MigrationStep, MigrationTools, Table, TableChange } from "../../adapter-kit.js";
import { alterColumns } from "./migrations-columns.js";
import { addConstraint, dropConstraint } from "./migrations-constraints.js";
import { refuseTriggersOn } from "./migrations-dependents.js";
import { alterObject } from "./migrations-objects.js";

/** Each schema has a ledger of its own, and so a lock. */
const LOCK = "hashtext('alkahest_migrations'), hashtext(current_schema())";

// prettier-ignore
const ALIASES: Readonly<Record<string, string>> = {
  int: "integer", int4: "integer", serial: "integer", int2: "smallint", smallserial: "smallint", int8: "bigint",
  bigserial: "bigint", bool: "boolean", varchar: "character varying", char: "character", bpchar: "character",
  decimal: "numeric", float4: "real", float8: "double precision", float: "double precision", varbit: "bit varying",
};

function canonicalType(spelling: string): string {
  const text = spelling
    .toLowerCase()
    .replaceAll('"', "")
    .replace(/^\w+\./, "")
    .replace(/ collate .*/, "");
  return text
    .replace(/^\w+(?![\w ])/, (word) => ALIASES[word] ?? word)
    .replace(/^(time|timestamp)tz(\(\d\))?/, "$1$2 with time zone")
    .replace(" without time zone", "")
    .replace(/^(time\w*)\(6\)/, "$1")
    .replace(/^(numeric\(\d+)\)/, "$1,0)")
    .replace(/(\[\d*\])+$/, "[]")
    .replaceAll(" ", "");
}

function alterOptions({ before, after }: TableChange, tools: MigrationTools): { first: string[]; last: string[] } {
  const { qualified, literal, flavor } = tools;
  const name = qualified(before.schema, before.name);
  const own = <T>(given: unknown): T | undefined =>
    typeof given === "object" ? (given as Record<string, T>)[flavor.name] : (given as T);
  if (own(before.definition.partitionBy) !== own(after.definition.partitionBy)) {
    tools.refuse(
      `PostgreSQL cannot change how "${before.fullName}" is partitioned. Create a new table, and copy the rows.`,
    );
  }
  const [old, wanted] = [before, after].map((table) => own<Record<string, unknown>>(table.definition.options) ?? {});
  const options = [...new Set([...Object.keys(old), ...Object.keys(wanted)])].flatMap((key) => {
    const value = wanted[key];
    if (value === old[key]) return [];
    if (key === "unlogged") return `SET ${value ? "UNLOGGED" : "LOGGED"}`;
    if (key === "rowSecurity") return `${value ? "ENABLE" : "DISABLE"} ROW LEVEL SECURITY`;
    if (key === "forceRowSecurity") return `${value ? "" : "NO "}FORCE ROW LEVEL SECURITY`;
    return value === undefined ? `RESET (${key})` : `SET (${key} = ${literal(String(value))})`;
  });
  const links = (table: Table): [join: string, leave: string][] =>
    table.parents.map((parent) => {
      const [other, bound] = [qualified(parent.schema, parent.name), table.definition.partitionOf?.bound];
      return bound === undefined
        ? [`ALTER TABLE ${name} INHERIT ${other}`, `ALTER TABLE ${name} NO INHERIT ${other}`]
        : [`ALTER TABLE ${other} ATTACH PARTITION ${name} ${bound}`, `ALTER TABLE ${other} DETACH PARTITION ${name}`];
    });
  const only = (these: Table, those: Table): [string, string][] =>
    links(these).filter(([join]) => !links(those).some(([other]) => other === join));
  const { comment } = after.definition;
  return {
    first: only(before, after).map(([, leave]) => leave),
    last: [
      ...options.map((change) => `ALTER TABLE ${name} ${change}`),
      ...only(after, before).map(([join]) => join),
      ...(comment === before.definition.comment
        ? []
        : [`COMMENT ON TABLE ${name} IS ${comment === undefined ? "NULL" : literal(comment)}`]),
    ],
  };
}

function alterTable(change: TableChange, tools: MigrationTools): MigrationStep[] {
  const { before, after, dropped } = change;
  // A partition that is detached keeps the primary key that it had from its parent.
  const kept = before.definition.partitionOf && before.parents[0].primaryKey.map(({ name }) => name).join("\0");
  const added = change.added.filter(({ kind, columns }) => kind !== "primaryKey" || columns.join("\0") !== kept);
  const { first, last } = alterOptions(change, tools);
  return [
    ...first.map((sql) => ({ sql: [sql] })),
    ...dropped.flatMap((one) => dropConstraint(before, one, tools)),
    ...alterColumns(change, tools),
    ...added.flatMap((one) => addConstraint(after, one, tools)),
    ...last.map((sql) => ({ sql: [sql] })),
  ];
}

/** How PostgreSQL is migrated. */
export const postgresqlMigrations: DialectMigrations = {
  tryLock: async (query) => (await query(`SELECT pg_try_advisory_lock(${LOCK})::text`))[0][0] === "true",
  unlock: async (query) => void (await query(`SELECT pg_advisory_unlock(${LOCK})::text`)),

  async limitLockWaits(query, milliseconds) {
    const [[usual]] = await query("SELECT current_setting('lock_timeout')");
    const set = async (value: string): Promise<void> =>
      void (await query("SELECT set_config('lock_timeout', $1::text, false)", [value]));
    await set(String(milliseconds));
    return () => set(usual);
  },

  alterTable,
  alterObject,
  dropForeignKey: dropConstraint,
  addForeignKey: addConstraint,
  dropTable: (table, { ddl }) => [{ sql: [ddl.dropTable(table)] }],

  renameColumn({ before, columns: [column] }, tools) {
    const [from, to] = [column.before!.name, column.after!.name];
    const sql = [
      `ALTER TABLE ${tools.qualified(before.schema, before.name)} RENAME COLUMN ${tools.quote(from)} TO ${tools.quote(to)}`,
    ];
    return [{ sql, resolve: (database) => refuseTriggersOn(database, before, [from], tools).then(() => sql) }];
  },

  renameTable(before, after, { qualified, quote, defaultSchema }) {
    const moves = before.schema !== after.schema;
    const sql = [
      ...(moves
        ? [`ALTER TABLE ${qualified(before.schema, before.name)} SET SCHEMA ${quote(after.schema ?? defaultSchema)}`]
        : []),
      ...(before.name === after.name
        ? []
        : [`ALTER TABLE ${qualified(after.schema, before.name)} RENAME TO ${qualified(undefined, after.name)}`]),
    ];
    return [{ sql }];
  },

  /** It rounds what is too fine without a word, and a failed cast would not say how many rows are at fault. */
  misfit(value, from, to) {
    const isFromText = ["text", "varchar", "enum"].includes(from.name);
    if (isFromText && (to.name.endsWith("int") || to.name === "integer")) return `${value}::text !~ '^-?[0-9]+$'`;
    if (isFromText && (to.name === "decimal" || to.name === "float"))
      return `${value}::text !~ '^-?[0-9]+([.][0-9]+)?(e[-+]?[0-9]+)?$'`;
    if (isFromText && to.name === "uuid") return `${value}::text !~ '^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$'`;
    if (from.name !== to.name) return undefined;
    if (to.name === "float")
      return to.bytes === 4 && from.bytes !== 4 ? `${value}::real::double precision <> ${value}` : undefined;
    if (to.name !== "timestamp" && to.name !== "time") return undefined;
    const digits = to.precision ?? (to.name === "time" ? 6 : 3);
    return `extract(microseconds FROM ${value})::bigint % ${10 ** (6 - digits)} <> 0`;
  },

  canonicalType,
};
