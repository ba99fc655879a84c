// What stands on a column that changes, whether the history or a person made it.
import type { LiveDatabase, MigrationTools, Table } from "../../adapter-kit.js";

// $1 is the table, and $2 a JSON array of its columns' names.
const ON_COLUMNS = `pg_catalog.pg_depend p JOIN pg_catalog.pg_attribute a ON p.refclassid = 'pg_catalog.pg_class'::regclass
  AND a.attrelid = p.refobjid AND a.attnum = p.refobjsubid AND a.attrelid = to_regclass($1::text)
  AND a.attname::text IN (SELECT json_array_elements_text($2::text::json))`;

const VIEWS = `WITH RECURSIVE found(oid, depth) AS (
    SELECT r.ev_class, 1 FROM ${ON_COLUMNS}
    JOIN pg_catalog.pg_rewrite r ON p.classid = 'pg_catalog.pg_rewrite'::regclass AND r.oid = p.objid AND r.ev_class <> p.refobjid
    UNION SELECT r.ev_class, depth + 1 FROM found JOIN pg_catalog.pg_depend p ON p.refobjid = found.oid
    JOIN pg_catalog.pg_rewrite r ON p.classid = 'pg_catalog.pg_rewrite'::regclass AND r.oid = p.objid AND r.ev_class <> found.oid
    WHERE depth < 100)
  SELECT c.oid::regclass::text, pg_get_viewdef(c.oid), array_to_string(c.reloptions, ', '), c.relowner::regrole::text,
    quote_literal(obj_description(c.oid, 'pg_class')),
    (SELECT json_agg(format('GRANT %s ON %s TO %s%s', privilege_type, c.oid::regclass,
        CASE WHEN grantee = 0 THEN 'PUBLIC' ELSE grantee::regrole::text END, CASE WHEN is_grantable THEN ' WITH GRANT OPTION' END))
      FROM aclexplode(c.relacl) WHERE grantee <> c.relowner)::text,
    (c.relkind = 'v' AND NOT c.relhastriggers
      AND (SELECT count(*) FROM pg_catalog.pg_rewrite r WHERE r.ev_class = c.oid) = 1
      AND NOT EXISTS (SELECT FROM pg_catalog.pg_attribute a WHERE a.attrelid = c.oid
        AND (a.atthasdef OR a.attacl IS NOT NULL OR col_description(c.oid, a.attnum) IS NOT NULL)))::text
  FROM (SELECT oid, max(depth) AS depth FROM found GROUP BY oid) f JOIN pg_catalog.pg_class c ON c.oid = f.oid ORDER BY depth, 1`;

const CONSTRAINTS = `SELECT DISTINCT format('ALTER TABLE %s ADD CONSTRAINT %I %s', k.conrelid::regclass, k.conname, pg_get_constraintdef(k.oid))
  FROM ${ON_COLUMNS} JOIN pg_catalog.pg_constraint k ON p.classid = 'pg_catalog.pg_constraint'::regclass AND k.oid = p.objid
  WHERE k.contype <> 'n'
  UNION SELECT pg_get_indexdef(i.indexrelid)
  FROM ${ON_COLUMNS} JOIN pg_catalog.pg_index i ON p.classid = 'pg_catalog.pg_class'::regclass AND i.indexrelid = p.objid
  WHERE NOT EXISTS (SELECT FROM pg_catalog.pg_constraint k WHERE k.conindid = i.indexrelid AND k.conrelid = i.indrelid AND k.contype <> 'f')`;

const TRIGGERS = `SELECT t.tgname::text, f.prosrc FROM pg_catalog.pg_trigger t JOIN pg_catalog.pg_proc f ON f.oid = t.tgfoid
  WHERE t.tgrelid = to_regclass($1::text) AND NOT t.tgisinternal`;

function about(table: Table, columns: readonly string[], { qualified }: MigrationTools): string[] {
  return [qualified(table.schema, table.name), JSON.stringify(columns)];
}

/** No column can change type under a view. The statements that drop the views, and those that make them as they were. */
export async function carryViews(
  database: LiveDatabase,
  table: Table,
  columns: readonly string[],
  tools: MigrationTools,
): Promise<{ first: string[]; last: string[] }> {
  const views = columns.length === 0 ? [] : await database.query(VIEWS, about(table, columns, tools));
  const stubborn = views.find((row) => row[6] !== "true");
  if (stubborn) {
    database.refuse(
      `${stubborn[0]} stands on a column of ${table.fullName} that changes, and has more than a query that can be carried over. Drop it first, and create it afterwards.`,
    );
  }
  return {
    first: views.toReversed().map(([name]) => `DROP VIEW ${name}`),
    last: views.flatMap(([name, query, options, owner, comment, grants]) => [
      `CREATE VIEW ${name}${options && ` WITH (${options})`} AS ${query.trim().replace(/;$/, "")}`,
      `ALTER VIEW ${name} OWNER TO ${owner}`,
      ...(comment ? [`COMMENT ON VIEW ${name} IS ${comment}`] : []),
      ...(JSON.parse(grants || "[]") as string[]),
    ]),
  };
}

/** The statements that make again the indexes and constraints which go with columns that are made anew. */
export async function carryConstraints(
  database: LiveDatabase,
  table: Table,
  columns: readonly string[],
  tools: MigrationTools,
): Promise<string[]> {
  return columns.length === 0
    ? []
    : (await database.query(CONSTRAINTS, about(table, columns, tools))).map(([sql]) => sql);
}

/** The server does not look into a function's body, and the trigger would fail at the next write. */
export async function refuseTriggersOn(
  database: LiveDatabase,
  table: Table,
  columns: readonly string[],
  tools: MigrationTools,
): Promise<void> {
  if (columns.length === 0) return;
  for (const [name, body] of await database.query(TRIGGERS, about(table, columns, tools).slice(0, 1))) {
    const fields =
      body
        .match(/\b(?:new|old)\.("[^"]+"|\w+)/gi)
        ?.map((field) => field.slice(4))
        .join() ?? "";
    const column = columns.find((one) => tools.mentions(fields, one));
    if (column !== undefined)
      database.refuse(`The trigger "${name}" needs ${table.fullName}.${column}. Drop it or change its function first.`);
  }
}
