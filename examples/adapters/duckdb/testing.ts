import type { DialectTesting, DriverConnection, TestTable } from "alkahest/adapter";
import { keySequence } from "./ddl.js";

const quote = (name: string): string => `"${name.replaceAll('"', '""')}"`;
const qualified = ({ schema = "main", name }: TestTable): string => `${quote(schema)}.${quote(name)}`;

const HERE = "database_name = current_database() AND schema_name = $1";

// A table can refer only to one that was made before it, so the latest goes first.
const OBJECTS = `
  SELECT 'VIEW', view_name, 1, view_oid FROM duckdb_views() WHERE ${HERE} AND NOT internal
  UNION ALL SELECT 'TABLE', table_name, 2, table_oid FROM duckdb_tables() WHERE ${HERE}
  UNION ALL SELECT 'SEQUENCE', sequence_name, 3, sequence_oid FROM duckdb_sequences() WHERE ${HERE}
  ORDER BY 3, 4 DESC`;

const KEYS = `
  SELECT schema_name, table_name, referenced_table, to_json(constraint_column_names), to_json(referenced_column_names)
  FROM duckdb_constraints() WHERE constraint_type = 'FOREIGN KEY'`;

/** Runs each statement once the others let it: whatever a foreign key points to must go last. */
async function inAnyOrder(connection: DriverConnection, statements: readonly string[]): Promise<void> {
  const refused: [string, unknown][] = [];
  for (const sql of statements) {
    try {
      await connection.execute(sql, []);
    } catch (error) {
      refused.push([sql, error]);
    }
  }
  if (refused.length === 0) return;
  if (refused.length === statements.length) throw refused[0][1];
  await inAnyOrder(
    connection,
    refused.map(([sql]) => sql),
  );
}

/** Not even one statement may delete a row with its children, so each round takes the rows that have none left. */
async function emptyFromLeaves(connection: DriverConnection, tables: readonly TestTable[]): Promise<void> {
  const keys = (await connection.execute(KEYS, [])).rows as string[][];
  const list = (columns: string): string => (JSON.parse(columns) as string[]).map(quote).join(", ");
  const deletes = tables.map((table) => {
    const inUse = keys
      .filter(([schema, , name]) => qualified({ schema, name }) === qualified(table))
      .map(
        ([schema, name, , own, theirs]) =>
          `(${list(theirs)}) IN (SELECT ${list(own)} FROM ${qualified({ schema, name })})`,
      );
    return `DELETE FROM ${qualified(table)} WHERE (${inUse.join(" OR ") || "FALSE"}) IS NOT TRUE`;
  });
  for (let deleted = 1; deleted > 0;) {
    deleted = 0;
    for (const sql of deletes) deleted += (await connection.execute(sql, [])).rowCount;
  }
  for (const table of tables) await connection.execute(`DELETE FROM ${qualified(table)}`, []);
}

export const testing: DialectTesting = {
  async dropEverything(connection, schema = "main") {
    const { rows } = await connection.execute(OBJECTS, [schema]);
    const drops = rows.map(
      ([kind, name]) => `DROP ${String(kind)} IF EXISTS ${qualified({ schema, name: String(name) })}`,
    );
    await inAnyOrder(connection, drops);
  },

  async emptyTables(connection, tables) {
    const deletes = tables.toReversed().map((table) => `DELETE FROM ${qualified(table)}`);
    await inAnyOrder(connection, deletes).catch(() => emptyFromLeaves(connection, tables));
  },

  async restartKeys(connection, table, column) {
    const sequence = qualified({ ...table, name: keySequence(table.name) });
    const next = `(SELECT greatest(max(${quote(column)}), 0) + 1 FROM ${qualified(table)})`;
    await connection.execute(`SELECT setval('${sequence.replaceAll("'", "''")}', ${next}, false)`, []);
  },
};
