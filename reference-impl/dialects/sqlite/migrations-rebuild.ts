// SQLite alters little in place. For the rest, a new table takes the rows and then the name of the old one.
import type { LiveDatabase, MigrationStep, MigrationTools, Table, TableChange } from "../../adapter-kit.js";

const NEW = "alkahest_migrations_new";
const GONE = "alkahest_migrations_gone";

function hasRowid(table: Table, { tableOptions }: MigrationTools): boolean {
  return (
    !tableOptions(table).includes("WITHOUT ROWID") && !table.columns.some(({ name }) => name.toLowerCase() === "rowid")
  );
}

/** Only old columns and given values are copied: a new column's name in a SELECT could be read as a string. */
function copy({ before, after, columns }: TableChange, tools: MigrationTools): string {
  const { quote, ddl } = tools;
  const pairs = after.columns.flatMap((column) => {
    const change = columns.find((one) => one.after === column);
    const value = change?.value ?? (change && !change.before ? undefined : quote(column.name));
    return value === undefined || column.settings.computed ? [] : [{ column, name: quote(column.name), value }];
  });
  const [key, ...others] = after.primaryKey;
  const isRowid =
    key && others.length === 0 && (key.settings.generated || ddl.bareTypeName(key.type).toUpperCase() === "INTEGER");
  // A full-text index, for one, knows rows by their rowid.
  const keepsRowid =
    hasRowid(before, tools) && hasRowid(after, tools) && !(isRowid && pairs.some(({ column }) => column === key));
  const all = [...(keepsRowid ? [{ name: "rowid", value: "rowid" }] : []), ...pairs];
  const [names, values] = [all.map(({ name }) => name).join(", "), all.map(({ value }) => value).join(", ")];
  // Otherwise a column's own ON CONFLICT clause could discard rows.
  return `INSERT OR ABORT INTO ${quote(NEW)} (${names}) SELECT ${values} FROM ${quote(before.name)}`;
}

/** Renaming a column rewrites the views and triggers that use it, which tells exactly which they are. */
function refuseUsers(table: Table, column: string, { quote, mentions }: MigrationTools): MigrationStep[] {
  const rename = (from: string, to: string): string[] => [
    `ALTER TABLE ${quote(table.name)} RENAME COLUMN ${quote(from)} TO ${quote(to)}`,
  ];
  const users = async ({ query }: LiveDatabase, name: string): Promise<(readonly string[])[]> =>
    (await query("SELECT type, name, sql FROM sqlite_master WHERE type IN ('view', 'trigger')")).filter(([, , sql]) =>
      mentions(sql, name),
    );
  const mark = async (database: LiveDatabase): Promise<string[]> =>
    (await users(database, column)).some(([, , sql]) => mentions(sql, table.name)) ? rename(column, GONE) : [];
  const judge = async (database: LiveDatabase): Promise<string[]> => {
    const [user] = await users(database, GONE);
    if (user) database.refuse(`The ${user[0]} "${user[1]}" needs ${table.name}.${column}. Drop or change it first.`);
    const marked = await database.query("SELECT 1 FROM pragma_table_xinfo(?) WHERE name = ?", [table.name, GONE]);
    return marked.length > 0 ? rename(GONE, column) : [];
  };
  return [mark, judge].map((resolve) => ({ sql: [], resolve, isProbe: true }));
}

export function rebuild(change: TableChange, tools: MigrationTools): MigrationStep[] {
  const { before, after, columns } = change;
  const { quote, literal, ddl } = tools;
  if (before.schema !== undefined && before.schema !== "main")
    tools.refuse(`"${before.fullName}" is in an attached database, which cannot be migrated.`);
  const counts = [before, after].every((table) => table.generatedKey?.settings.autoincrement);
  const sql = [
    ddl.createTable(after).replace(tools.qualified(after.schema, after.name), () => quote(NEW)),
    // The counter goes first, so that the copy can only raise it.
    ...(counts
      ? [
          `INSERT INTO sqlite_sequence SELECT ${literal(NEW)}, seq FROM sqlite_sequence WHERE name = ${literal(before.name)}`,
        ]
      : []),
    copy(change, tools),
    ddl.dropTable(before),
    // Otherwise the rename would stumble over each view and trigger that names the table, which is missing just now.
    "PRAGMA legacy_alter_table = ON",
    `ALTER TABLE ${quote(NEW)} RENAME TO ${quote(after.name)}`,
    "PRAGMA legacy_alter_table = OFF",
    ...after.indexes.map((index) => ddl.createIndex(index)),
  ];
  const resolve = async (database: LiveDatabase): Promise<string[]> => {
    const unknown = await database.unknownParts(before);
    if (unknown.length > 0) {
      database.refuse(
        `${before.name} must be rebuilt, which would lose what was changed by hand. ${unknown.join(" ")} Undo that, or declare it as the effect of an op.sql().`,
      );
    }
    const declared = [...before.indexes, ...after.indexes].map(({ name }) => ddl.storedName(name));
    const attached = await database.query(
      "SELECT type, name, sql FROM sqlite_master WHERE tbl_name = ? COLLATE NOCASE AND type IN ('index', 'trigger') AND sql IS NOT NULL ORDER BY rowid",
      [before.name],
    );
    return [
      ...sql,
      ...attached.filter(([type, name]) => type === "trigger" || !declared.includes(name)).map(([, , text]) => text),
    ];
  };
  const probes = columns.flatMap((one) =>
    one.after === undefined ? refuseUsers(before, one.before!.name, tools) : [],
  );
  return [...probes, { sql, resolve, withoutForeignKeys: true }];
}
