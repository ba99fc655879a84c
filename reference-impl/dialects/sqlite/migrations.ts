import type {
  DialectMigrations,
  ForeignKeySwitch,
  MigrationQuery,
  MigrationStep,
  MigrationTools,
  TableChange,
} from "../../adapter-kit.js";
import { readLegacyTimestamp } from "./legacy-timestamps.js";
import { rebuild } from "./migrations-rebuild.js";

async function keysAreOn(query: MigrationQuery): Promise<boolean> {
  return (await query("PRAGMA foreign_keys"))[0][0] !== "0";
}

const foreignKeys: ForeignKeySwitch = {
  sql: { off: "PRAGMA foreign_keys = OFF", check: "PRAGMA foreign_key_check", on: "PRAGMA foreign_keys = ON" },

  /** Inside a transaction the pragma does nothing and says nothing, so it is read back. */
  async turnOff(query) {
    const wereOn = await keysAreOn(query);
    await query(this.sql.off);
    if (await keysAreOn(query)) return undefined;
    return async () => {
      // A rebuild that failed halfway leaves this on, since no rollback undoes a pragma.
      await query("PRAGMA legacy_alter_table = OFF");
      if (wereOn) await query(this.sql.on);
    };
  },

  async violations(query) {
    const counts = new Map<string, number>();
    const referring =
      "SELECT DISTINCT t.name FROM sqlite_master AS t, pragma_foreign_key_list(t.name) WHERE t.type = 'table'";
    for (const [table] of await query(referring)) {
      try {
        counts.set(table, Number((await query("SELECT count(*) FROM pragma_foreign_key_check(?)", [table]))[0][0]));
      } catch (error) {
        // A key whose target is not unique cannot be checked, and none of its rows can be written.
        if (!String(error).includes("foreign key mismatch")) throw error;
        counts.set(table, Number((await query(`SELECT count(*) FROM "${table.replaceAll('"', '""')}"`))[0][0]));
      }
    }
    return counts;
  },
};

/** ADD COLUMN takes only a column whose value is the same in every row. */
function canBeAdded({ before, after, value }: TableChange["columns"][number], tools: MigrationTools): boolean {
  if (before !== undefined || after === undefined || value !== undefined || after.settings.generated) return false;
  if (after.settings.computed) return after.settings.virtual === true;
  const fallback = tools.defaultClause(after);
  return /^(DEFAULT null)?$/i.test(fallback) ? after.nullable : !/^DEFAULT (\(|current_)/i.test(fallback);
}

function alterTable(change: TableChange, tools: MigrationTools): MigrationStep[] {
  const { before, after, dropped, added } = change;
  const columns = change.columns.filter(
    (one) =>
      !one.before ||
      !one.after ||
      one.value !== undefined ||
      tools.column(one.before, true) !== tools.column(one.after, true),
  );
  const keepsOptions =
    tools.tableOptions(before) === tools.tableOptions(after) && before.definition.comment === after.definition.comment;
  const onlyIndexes = [...dropped, ...added].every(({ kind }) => kind === "index");
  if (!keepsOptions || !onlyIndexes || !columns.every((one) => canBeAdded(one, tools))) return rebuild(change, tools);
  const table = tools.qualified(before.schema, before.name);
  const sql = [
    ...dropped.map(({ index }) => tools.ddl.dropIndex(index!).replace("INDEX", "$& IF EXISTS")),
    ...columns.map((one) => `ALTER TABLE ${table} ADD COLUMN ${tools.column(one.after!, true)}`),
    ...added.map(({ definition }) => definition),
  ];
  return sql.length === 0 ? [] : [{ sql }];
}

/**
 * SQLite has no four-byte float, and reading rounds to one. That keeps a number of six digits, and one of 24 bits, which
 * Veltkamp's splitting leaves as it is.
 */
function lacksRoomAsReal(value: string): string {
  const scaled = `(${value} * ${2 ** 29 + 1}.0)`;
  const isShort = `CAST(printf('%.6g', ${value}) AS REAL) = ${value} OR ${scaled} - (${scaled} - ${value}) = ${value}`;
  const isInRange = `abs(${value}) BETWEEN ${2 ** -126} AND ${2 ** 128 - 2 ** 104}`;
  return `NOT (${value} = 0 OR (${isInRange} AND (${isShort})))`;
}

/** How SQLite is migrated. Its transactions exclude each other, so it needs no lock. */
export const sqliteMigrations: DialectMigrations = {
  foreignKeys,
  alterTable,

  renameColumn: ({ before, columns: [column] }, { qualified, quote }) => [
    {
      sql: [
        `ALTER TABLE ${qualified(before.schema, before.name)} RENAME COLUMN ${quote(column.before!.name)} TO ${quote(column.after!.name)}`,
      ],
    },
  ],

  renameTable(before, after, { quote, refuse }) {
    if (before.schema !== after.schema) refuse(`SQLite cannot move "${before.fullName}" to another database.`);
    // A name that differs only in case counts as taken.
    const way = before.name.toLowerCase() === after.name.toLowerCase() ? ["alkahest_migrations_new"] : [];
    const names = [before.name, ...way, after.name].map(quote);
    return [{ sql: names.slice(1).map((name, at) => `ALTER TABLE ${names[at]} RENAME TO ${name}`) }];
  },

  /** With keys on, dropping a table first deletes its rows, which cascades. */
  dropTable(table, { ddl, usesTable }) {
    const sql = [ddl.dropTable(table)];
    const resolve: MigrationStep["resolve"] = async ({ query, refuse }) => {
      const others =
        "SELECT type, name, sql FROM sqlite_master WHERE type IN ('view', 'trigger') AND tbl_name <> ? COLLATE NOCASE";
      const user = (await query(others, [table.name])).find(([, , text]) => usesTable(text, table.name));
      return user ? refuse(`The ${user[0]} "${user[1]}" needs the table ${table.name}. Drop or change it first.`) : sql;
    };
    return [{ sql, resolve, withoutForeignKeys: true }];
  },

  /** SQLite would keep any value as it is, so nothing else refuses one that is too fine. */
  misfit(value, from, to) {
    if (to.name === "decimal" && from.name !== "decimal" && from.name.endsWith("int"))
      return `${value} NOT BETWEEN -999999999999999 AND 999999999999999`;
    if (to.bytes === 4 && from.bytes !== 4) return lacksRoomAsReal(`CAST(${value} AS REAL)`);
    if (to.name === "json" && from.name !== "json") return `NOT json_valid(${value})`;
    if (from.name !== to.name || (to.name !== "timestamp" && to.name !== "time")) return undefined;
    const digits = to.precision ?? (to.name === "time" ? 6 : 3);
    if (from.legacy !== undefined && from.legacy === to.legacy) return undefined;
    const text = from.legacy ? readLegacyTimestamp(value, from.legacy) : value;
    const inText = `instr(${text}, '.') > 0 AND substr(${text}, instr(${text}, '.') + ${digits + 1}) GLOB '*[1-9]*'`;
    if (from.storage !== "epochMilliseconds") return inText;
    return digits < 3 ? `${value} % ${10 ** (3 - digits)} <> 0` : undefined;
  },

  exactText: (value) => `(${value}) COLLATE BINARY`,
  canonicalType: (spelling) => spelling.toUpperCase().replace(/\s/g, ""),
};
