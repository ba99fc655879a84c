// $1 is the schema, and $2 a JSON array of table names, or '' for all. Every result is text, so any driver will do.

const RELATIONS = `pg_catalog.pg_class c JOIN pg_catalog.pg_namespace n
  ON n.oid = c.relnamespace AND n.nspname = $1::text AND c.relkind IN ('r', 'p', 'f', 'v', 'm')`;

const WANTED = `($2::text = '' OR c.relname::text IN (SELECT json_array_elements_text(nullif($2::text, '')::json)))`;

function columnNames(table: string, numbers: string): string {
  return `(SELECT json_agg(a.attname ORDER BY u.position) FROM unnest(${numbers}) WITH ORDINALITY u(number, position)
    JOIN pg_catalog.pg_attribute a ON a.attrelid = ${table} AND a.attnum = u.number)::text`;
}

export const SCHEMAS = `SELECT nspname::text FROM pg_catalog.pg_namespace
  WHERE nspname !~ '^pg_' AND nspname <> 'information_schema' ORDER BY nspname`;

export const TABLE_NAMES = `SELECT c.relname::text, c.relkind::text FROM ${RELATIONS} ORDER BY c.relname`;

export const TABLES = `SELECT c.relname::text, c.relkind::text, c.relispartition::text, obj_description(c.oid, 'pg_class'),
    CASE WHEN c.relkind IN ('v', 'm') THEN pg_get_viewdef(c.oid, true) END,
    (SELECT json_agg(p.relname ORDER BY i.inhseqno) FROM pg_catalog.pg_inherits i
      JOIN pg_catalog.pg_class p ON p.oid = i.inhparent WHERE i.inhrelid = c.oid)::text
  FROM ${RELATIONS} WHERE ${WANTED} ORDER BY c.relname`;

export const DOMAINS_AND_ENUMS = `SELECT t.oid::text, t.typbasetype::text,
    CASE WHEN b.typnamespace = 'pg_catalog'::regnamespace THEN b.typname::text END,
    t.typtypmod::text, t.typnotnull::text, pg_get_expr(t.typdefaultbin, 0),
    (SELECT json_agg(e.enumlabel ORDER BY e.enumsortorder) FROM pg_catalog.pg_enum e WHERE e.enumtypid = t.oid)::text,
    t.typname::text, (SELECT s.nspname::text FROM pg_catalog.pg_namespace s
      WHERE s.oid = t.typnamespace AND NOT pg_type_is_visible(t.oid))
  FROM pg_catalog.pg_type t LEFT JOIN pg_catalog.pg_type b ON b.oid = t.typbasetype WHERE t.typtype IN ('d', 'e')`;

export const COLUMNS = `SELECT c.relname::text, a.attname::text, format_type(a.atttypid, a.atttypmod), a.atttypid::text,
    CASE WHEN t.typnamespace = 'pg_catalog'::regnamespace THEN t.typname::text END, a.atttypmod::text,
    a.attnotnull::text, pg_get_expr(d.adbin, d.adrelid, true), a.attidentity::text, a.attgenerated::text,
    col_description(c.oid, a.attnum),
    CASE WHEN d.oid IS NOT NULL THEN (SELECT 'serial' FROM pg_catalog.pg_depend o
      JOIN pg_catalog.pg_sequence s ON s.seqrelid = o.objid
      WHERE o.classid = 'pg_catalog.pg_class'::regclass AND o.refclassid = o.classid
        AND o.refobjid = c.oid AND o.refobjsubid = a.attnum LIMIT 1) END,
    e.oid::text, CASE WHEN e.typnamespace = 'pg_catalog'::regnamespace THEN e.typname::text END, a.attndims::text
  FROM ${RELATIONS}
  JOIN pg_catalog.pg_attribute a ON a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped
  JOIN pg_catalog.pg_type t ON t.oid = a.atttypid
  LEFT JOIN pg_catalog.pg_type e ON e.oid = t.typelem AND e.typarray = t.oid
  LEFT JOIN pg_catalog.pg_attrdef d ON d.adrelid = c.oid AND d.adnum = a.attnum
  WHERE ${WANTED} ORDER BY c.relname, a.attnum`;

// A key that references a partitioned table has a hidden copy for each partition, on the same table.
export const CONSTRAINTS = `SELECT c.relname::text, k.contype::text, k.conname::text,
    ${columnNames("k.conrelid", "k.conkey")}, pg_get_expr(k.conbin, k.conrelid, true),
    rn.nspname::text, r.relname::text, ${columnNames("k.confrelid", "k.confkey")},
    k.confdeltype::text, k.confupdtype::text, k.condeferrable::text, k.condeferred::text
  FROM ${RELATIONS}
  JOIN pg_catalog.pg_constraint k ON k.conrelid = c.oid AND k.contype IN ('p', 'u', 'f', 'c')
  LEFT JOIN pg_catalog.pg_class r ON r.oid = k.confrelid
  LEFT JOIN pg_catalog.pg_namespace rn ON rn.oid = r.relnamespace
  WHERE ${WANTED}
    AND (k.conparentid = 0 OR k.conrelid <> (SELECT p.conrelid FROM pg_catalog.pg_constraint p WHERE p.oid = k.conparentid))
  ORDER BY c.relname, k.oid`;

export const INDEXES = `SELECT c.relname::text, x.relname::text, i.indisunique::text, pg_get_expr(i.indpred, i.indrelid, true),
    (SELECT a.attname::text FROM pg_catalog.pg_attribute a WHERE a.attrelid = c.oid AND a.attnum = i.indkey[part]),
    CASE WHEN i.indkey[part] = 0 THEN pg_get_indexdef(i.indexrelid, part + 1, true) END, (i.indoption[part] & 1)::text
  FROM ${RELATIONS}
  JOIN pg_catalog.pg_index i ON i.indrelid = c.oid
  JOIN pg_catalog.pg_class x ON x.oid = i.indexrelid
  CROSS JOIN LATERAL unnest(ARRAY(SELECT generate_series(0, i.indnkeyatts - 1))) part
  WHERE ${WANTED} AND NOT EXISTS (SELECT FROM pg_catalog.pg_constraint k
    WHERE k.conrelid = c.oid AND k.conindid = i.indexrelid AND k.contype IN ('p', 'u', 'x'))
  ORDER BY c.relname, x.relname, part`;

export const SEQUENCES = `SELECT c.relname::text, s.seqstart::text, s.seqincrement::text FROM pg_catalog.pg_sequence s
  JOIN pg_catalog.pg_class c ON c.oid = s.seqrelid
  JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace AND n.nspname = $1::text ORDER BY c.relname`;
