import type { DialectTesting, TestTable } from "../../adapter-kit.js";

const quote = (name: string): string => `"${name.replaceAll('"', '""')}"`;
const qualified = ({ schema, name }: TestTable): string => (schema ? `${quote(schema)}.` : "") + quote(name);

// One DROP for each kind of object. What an extension or another object owns goes with its owner.
const DROPS = `
  SELECT 'DROP ' || kind || ' IF EXISTS ' || string_agg(name, ', ') || ' CASCADE'
  FROM (
    SELECT oid, relnamespace AS namespace, oid::regclass::text AS name,
      CASE relkind WHEN 'v' THEN 'VIEW' WHEN 'm' THEN 'MATERIALIZED VIEW' WHEN 'S' THEN 'SEQUENCE' ELSE 'TABLE' END AS kind
    FROM pg_class WHERE relkind IN ('r', 'p', 'v', 'm', 'S') AND oid >= 16384
    UNION ALL SELECT oid, typnamespace, oid::regtype::text, 'TYPE' FROM pg_type WHERE typtype IN ('c', 'e', 'd', 'r') AND oid >= 16384
    UNION ALL SELECT oid, pronamespace, oid::regprocedure::text, 'ROUTINE' FROM pg_proc WHERE oid >= 16384
  ) AS object
  WHERE namespace = (SELECT oid FROM pg_namespace WHERE nspname = coalesce($1::name, current_schema()))
    AND (kind = 'TABLE' OR NOT EXISTS (SELECT FROM pg_depend WHERE objid = object.oid AND deptype IN ('e', 'i')))
  GROUP BY kind`;

export const postgresqlTesting: DialectTesting = {
  async dropEverything(connection, schema) {
    const { rows } = await connection.execute(DROPS, [schema ?? null]);
    for (const [sql] of rows) await connection.execute(String(sql), []);
  },

  async emptyTables(connection, tables) {
    // Foreign keys are checked at the end of the one statement. TRUNCATE is far slower on tables this small.
    const deletes = tables.map((table, at) => `emptied_${at} AS (DELETE FROM ${qualified(table)})`);
    await connection.execute(`WITH ${deletes.join(", ")} SELECT 1`, []);
  },

  async restartKeys(connection, table, column) {
    await connection.execute(
      `SELECT setval(pg_get_serial_sequence($1, $2), greatest(max(${quote(column)}), 1), coalesce(max(${quote(column)}) > 0, false))
       FROM ${qualified(table)}`,
      [qualified(table), column],
    );
  },

  async connectionId(connection) {
    return Number((await connection.execute("SELECT pg_backend_pid()", [])).rows[0][0]);
  },

  async closeFromServer(connection, id) {
    await connection.execute(
      "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE pid = $1 AND datname = current_database()",
      [id],
    );
  },
};
