// What stands on a table or a column. The server itself would let it break, or drop it without a word.
import type { LiveDatabase, MigrationTools, Table } from "../../adapter-kit.js";

export interface LiveIndex {
  readonly name: string;
  readonly unique: boolean;
  readonly columns: readonly string[];
}

/** The indexes that the history does not name: the server's own, a person's, and those of unnamed keys. */
export async function unknownIndexes(
  { query }: LiveDatabase,
  table: Table,
  tools: MigrationTools,
): Promise<LiveIndex[]> {
  const rows = await query(
    "SELECT index_name, non_unique, column_name FROM information_schema.statistics WHERE table_schema = ? AND table_name = ? ORDER BY seq_in_index",
    [table.schema ?? tools.defaultSchema, table.name],
  );
  const declared = tools.constraints(table).flatMap(({ kind, name }) => (kind === "foreignKey" ? [] : name));
  return [...new Set(rows.map(([name]) => name))]
    .filter((name) => name !== "PRIMARY" && !declared.includes(name))
    .map((name) => {
      const own = rows.filter((row) => row[0] === name);
      return { name, unique: own[0][1] === "0", columns: own.map((row) => row[2]) };
    });
}

/** Refuses while a view or a trigger needs one of these columns, or with none, the table. */
export async function refuseUsers(
  database: LiveDatabase,
  table: Table,
  columns: readonly string[] | undefined,
  tools: MigrationTools,
): Promise<void> {
  if (columns?.length === 0) return;
  const { quote, mentions, usesTable } = tools;
  const schema = table.schema ?? tools.defaultSchema;
  const refuse = (user: string, column?: string): never =>
    database.refuse(
      `The ${user} needs ${table.fullName}${column === undefined ? "" : `.${column}`}. Drop or change it first.`,
    );
  const full = `${quote(schema)}.${quote(table.name)}`;
  // The server keeps a view with every name spelled out.
  for (const [name, text] of await database.query(
    "SELECT table_name, view_definition FROM information_schema.views WHERE table_schema = ?",
    [schema],
  )) {
    const uses = text.split(full).slice(1);
    if (uses.length === 0) continue;
    if (columns === undefined) refuse(`view "${name}"`);
    const names = [full, ...uses.flatMap((rest) => /^ (`[^`]+`)/.exec(rest)?.[1] ?? [])];
    const column = columns!.find((one) => names.some((owner) => text.includes(`${owner}.${quote(one)}`)));
    if (column !== undefined) refuse(`view "${name}"`, column);
  }
  const triggers =
    "SELECT trigger_name, event_object_table, action_statement FROM information_schema.triggers WHERE trigger_schema = ?";
  for (const [name, owner, body] of await database.query(triggers, [schema])) {
    const isOwn = owner === table.name;
    if (!isOwn && !usesTable(body, table.name)) continue;
    if (!isOwn && columns === undefined) refuse(`trigger "${name}"`);
    const field = /\b(?:new|old)\.(`[^`]+`|\w+)/gi;
    const read = isOwn ? Array.from(body.matchAll(field), ([, each]) => each).join() : body.replace(field, "");
    const column = columns?.find((one) => mentions(read, one));
    if (column !== undefined) refuse(`trigger "${name}"`, column);
  }
}
