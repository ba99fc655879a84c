// $1 is the schema, and $2 a JSON array of table names, or '' for all. Every result is text, so any driver will do.
import { IS_SERIAL, SEQUENCE_SETTINGS, SERIAL_OF } from "./introspector-sequences.js";

/** An object without the properties that are NULL. */
const facts = (pairs: string): string => `json_strip_nulls(json_build_object(${pairs}))`;

/** True, or else NULL. */
const flag = (condition: string): string => `nullif(${condition}, false)`;

const columnOrder = (table: string): string =>
  `ARRAY(SELECT attname FROM pg_catalog.pg_attribute WHERE attrelid = ${table} AND attnum > 0 AND NOT attisdropped ORDER BY attnum)`;

/**
 * What a table, its defaults, checks and indexes use that is not built in. A part of an extension stands for that.
 * OFFSET 0 keeps the planner from reading every table's dependencies for each table.
 */
const REQUIRES = `(SELECT json_agg(DISTINCT jsonb_build_object('schema', coalesce(en.nspname, named.schema), 'name',
    coalesce(e.extname::text, named.name)))
  FROM (SELECT 'pg_catalog.pg_class'::regclass, c.oid
    UNION ALL SELECT 'pg_catalog.pg_class'::regclass, indexrelid FROM pg_catalog.pg_index WHERE indrelid = c.oid
    UNION ALL SELECT 'pg_catalog.pg_attrdef'::regclass, oid FROM pg_catalog.pg_attrdef WHERE adrelid = c.oid
    UNION ALL SELECT 'pg_catalog.pg_rewrite'::regclass, oid FROM pg_catalog.pg_rewrite WHERE ev_class = c.oid AND rulename = '_RETURN'
    UNION ALL SELECT 'pg_catalog.pg_constraint'::regclass, oid FROM pg_catalog.pg_constraint WHERE conrelid = c.oid AND contype = 'c'
  ) part(class, id)
  JOIN LATERAL (SELECT * FROM pg_catalog.pg_depend WHERE classid = part.class AND objid = part.id OFFSET 0) d
    ON d.deptype = 'n' AND d.refobjid >= 16384
    AND d.refclassid <> 'pg_catalog.pg_namespace'::regclass
    AND (d.refclassid <> 'pg_catalog.pg_class'::regclass
      OR (SELECT NOT ${IS_SERIAL} FROM pg_catalog.pg_sequence s WHERE s.seqrelid = d.refobjid))
  LEFT JOIN pg_catalog.pg_type element ON d.refclassid = 'pg_catalog.pg_type'::regclass AND element.oid =
    (SELECT nullif(typelem, 0) FROM pg_catalog.pg_type WHERE oid = d.refobjid)
  CROSS JOIN LATERAL (SELECT d.refclassid, coalesce(element.oid, d.refobjid)) needed(class, id)
  CROSS JOIN LATERAL (SELECT (parse_ident(schema))[1], coalesce((SELECT proname::text FROM pg_catalog.pg_proc
      WHERE oid = needed.id AND tableoid = needed.class), (parse_ident(name))[1])
    FROM pg_identify_object(needed.class, needed.id, 0)) named(schema, name)
  LEFT JOIN pg_catalog.pg_depend member ON member.classid = needed.class AND member.objid = needed.id AND member.deptype = 'e'
  LEFT JOIN pg_catalog.pg_extension e ON e.oid = member.refobjid
  LEFT JOIN pg_catalog.pg_namespace en ON en.oid = e.extnamespace
  WHERE coalesce(en.nspname, named.schema) IS NOT NULL)`;

const TABLE_FACTS = facts(`'triggers', (SELECT json_agg(tgname ORDER BY tgname) FROM pg_catalog.pg_trigger
    WHERE tgrelid = c.oid AND NOT tgisinternal),
  'materialized', ${flag("c.relkind = 'm'")}, 'partitionBy', pg_get_partkeydef(c.oid),
  'partitionBound', pg_get_expr(c.relpartbound, c.oid), 'requires', ${REQUIRES},
  'parentSchemas', (SELECT json_agg(pn.nspname ORDER BY i.inhseqno) FROM pg_catalog.pg_inherits i
    JOIN pg_catalog.pg_class p ON p.oid = i.inhparent JOIN pg_catalog.pg_namespace pn ON pn.oid = p.relnamespace
    WHERE i.inhrelid = c.oid HAVING bool_or(pn.oid <> n.oid)),
  'followsParent', (SELECT ${columnOrder("c.oid")} = ${columnOrder("i.inhparent")} FROM pg_catalog.pg_inherits i
    WHERE i.inhrelid = c.oid AND c.relispartition),
  'ofExtension', EXISTS (SELECT FROM pg_catalog.pg_depend
    WHERE classid = 'pg_catalog.pg_class'::regclass AND objid = c.oid AND deptype = 'e'),
  'flags', ${facts(`'unlogged', ${flag("c.relpersistence = 'u'")}, 'rowSecurity', ${flag("c.relrowsecurity")},
    'forceRowSecurity', ${flag("c.relforcerowsecurity")}`)},
  'settings', c.reloptions || ARRAY(SELECT 'toast.' || unnest(reloptions) FROM pg_catalog.pg_class WHERE oid = c.reltoastrelid),
  'uncarried', array_remove(ARRAY[CASE c.relkind WHEN 'f' THEN 'the foreign server' END,
    'the row type ' || nullif(c.reloftype, 0)::regtype,
    (SELECT 'the tablespace ' || min(spcname::text) FROM pg_catalog.pg_tablespace WHERE oid = c.reltablespace OR oid IN
      (SELECT x.reltablespace FROM pg_catalog.pg_index i JOIN pg_catalog.pg_class x ON x.oid = i.indexrelid WHERE i.indrelid = c.oid)),
    (SELECT 'the access method ' || amname FROM pg_catalog.pg_am WHERE oid = c.relam AND amname <> 'heap'),
    (SELECT 'that ' || string_agg(attname::text, ', ') || ' is virtual' FROM pg_catalog.pg_attribute WHERE attrelid = c.oid AND attgenerated = 'v'),
    (SELECT 'the last words of ' || string_agg(conname::text, ', ') FROM pg_catalog.pg_constraint k WHERE conrelid = c.oid AND contype IN ('p', 'u', 'f')
      AND pg_get_constraintdef(k.oid) ~ 'SET (NULL|DEFAULT) \\(|WITHOUT OVERLAPS|PERIOD |NOT ENFORCED')], NULL)`);

const COLUMN_FACTS = facts(`'inherited', ${flag("NOT a.attislocal")},
  'collation', (SELECT collname FROM pg_catalog.pg_collation WHERE oid = a.attcollation AND oid <> t.typcollation),
  'counter', (SELECT json_build_object('name', q.relname, 'settings', ${SEQUENCE_SETTINGS})
    FROM pg_catalog.pg_depend o JOIN pg_catalog.pg_sequence s ON s.seqrelid = o.objid JOIN pg_catalog.pg_class q ON q.oid = s.seqrelid
    WHERE (a.attidentity <> '' OR a.atthasdef) AND o.classid = 'pg_catalog.pg_class'::regclass AND o.refclassid = o.classid
      AND o.refobjid = c.oid AND o.refobjsubid = a.attnum AND (o.deptype = 'i' OR ${SERIAL_OF}) LIMIT 1)`);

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
      JOIN pg_catalog.pg_class p ON p.oid = i.inhparent WHERE i.inhrelid = c.oid)::text,
    ${TABLE_FACTS}::text, CASE WHEN c.relkind IN ('v', 'm') THEN pg_get_viewdef(c.oid) END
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
    e.oid::text, CASE WHEN e.typnamespace = 'pg_catalog'::regnamespace THEN e.typname::text END, a.attndims::text,
    ${COLUMN_FACTS}::text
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
    k.confdeltype::text, k.confupdtype::text, k.condeferrable::text, k.condeferred::text,
    ${facts(`'notValid', ${flag("NOT k.convalidated")}, 'inherited', ${flag("NOT k.conislocal OR k.conparentid <> 0")},
      'match', CASE k.confmatchtype WHEN 'f' THEN 'full' END,
      'clause', CASE WHEN k.contype = 'c' AND k.connoinherit THEN 'NO INHERIT' END`)}::text,
    pg_get_expr(k.conbin, k.conrelid)
  FROM ${RELATIONS}
  JOIN pg_catalog.pg_constraint k ON k.conrelid = c.oid AND k.contype IN ('p', 'u', 'f', 'c')
  LEFT JOIN pg_catalog.pg_class r ON r.oid = k.confrelid
  LEFT JOIN pg_catalog.pg_namespace rn ON rn.oid = r.relnamespace
  WHERE ${WANTED}
    AND (k.conparentid = 0 OR k.conrelid <> (SELECT p.conrelid FROM pg_catalog.pg_constraint p WHERE p.oid = k.conparentid))
  ORDER BY c.relname, k.oid`;

const INDEX_PART = facts(`'column', a.attname,
  'expression', CASE WHEN i.indkey[part] = 0 THEN pg_get_indexdef(i.indexrelid, part + 1, true) END,
  'descending', ${flag("i.indoption[part] & 1 = 1")}, 'nulls', CASE i.indoption[part] & 3 WHEN 1 THEN 'last' WHEN 2 THEN 'first' END,
  'operatorClass', (SELECT CASE WHEN pg_opclass_is_visible(o.oid) THEN '' ELSE o.opcnamespace::regnamespace || '.' END ||
      quote_ident(o.opcname) || coalesce(' (' || array_to_string(xa.attoptions, ', ') || ')', '')
    FROM pg_catalog.pg_opclass o WHERE o.oid = i.indclass[part] AND (NOT o.opcdefault OR xa.attoptions IS NOT NULL)),
  'collation', (SELECT collname FROM pg_catalog.pg_collation WHERE oid = i.indcollation[part] AND oid <> coalesce(a.attcollation,
    CASE WHEN position(' COLLATE ' IN pg_get_indexdef(i.indexrelid)) = 0 THEN oid ELSE 100 END))`);

export const INDEXES = `SELECT c.relname::text, ${facts(`'name', x.relname, 'unique', i.indisunique,
    'parts', (SELECT json_agg(${INDEX_PART} ORDER BY part) FROM generate_series(0, i.indnkeyatts - 1) part
      LEFT JOIN pg_catalog.pg_attribute a ON a.attrelid = c.oid AND a.attnum = i.indkey[part]
      LEFT JOIN pg_catalog.pg_attribute xa ON xa.attrelid = x.oid AND xa.attnum = part + 1),
    'where', pg_get_expr(i.indpred, i.indrelid, true), 'bracketed', pg_get_expr(i.indpred, i.indrelid),
    'using', nullif(m.amname, 'btree'),
    'include', ${columnNames("c.oid", "(i.indkey::int2[])[i.indnkeyatts:]")}::json,
    'nullsNotDistinct', ${flag("(to_jsonb(i) ->> 'indnullsnotdistinct')::boolean")}, 'settings', x.reloptions,
    'operators', (SELECT json_agg(o.oprname ORDER BY u.position) FROM unnest(k.conexclop) WITH ORDINALITY u(id, position)
      JOIN pg_catalog.pg_operator o ON o.oid = u.id),
    'deferrable', CASE WHEN k.condeferred THEN 'deferred' WHEN k.condeferrable THEN 'immediate' END,
    'comment', obj_description(x.oid, 'pg_class'), 'valid', nullif(i.indisvalid, true), 'backs', k.contype,
    'isPartition', ${flag("x.relispartition")}`)}::text
  FROM ${RELATIONS}
  JOIN pg_catalog.pg_index i ON i.indrelid = c.oid
  JOIN pg_catalog.pg_class x ON x.oid = i.indexrelid
  JOIN pg_catalog.pg_am m ON m.oid = x.relam
  LEFT JOIN pg_catalog.pg_constraint k ON k.conrelid = c.oid AND k.conindid = i.indexrelid AND k.contype IN ('p', 'u', 'x')
  WHERE ${WANTED} ORDER BY c.relname, x.relname`;

export const SEQUENCES = `SELECT c.relname::text, s.seqstart::text, s.seqincrement::text FROM pg_catalog.pg_sequence s
  JOIN pg_catalog.pg_class c ON c.oid = s.seqrelid
  JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace AND n.nspname = $1::text ORDER BY c.relname`;
