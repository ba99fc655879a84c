// Reads what a schema holds beside its tables, each with the SQL that makes it again. $1 is the schema.
import {
  textRows,
  type CatalogQuery,
  type ObjectSummary,
  type SchemaContents,
  type SchemaObject,
} from "../../adapter-kit.js";
import {
  IS_SERIAL,
  sequenceOptions,
  SEQUENCE_SETTINGS,
  SERIAL_OF,
  type SequenceSettings,
} from "./introspector-sequences.js";

const SCHEMA = "(SELECT oid FROM pg_catalog.pg_namespace WHERE nspname = $1::text)";

/** Not a part of an extension or of another object, which would make it by themselves. */
const standsAlone = (catalog: string, oid: string): string => `NOT EXISTS (SELECT FROM pg_catalog.pg_depend
  WHERE classid = 'pg_catalog.${catalog}'::regclass AND objid = ${oid} AND objsubid = 0 AND deptype IN ('e', 'i'))`;

const own = (catalog: string, namespace: string): string =>
  `o.${namespace} = ${SCHEMA} AND ${standsAlone(catalog, "o.oid")}`;

const onOwnTable = (relation: string): string =>
  `JOIN pg_catalog.pg_class c ON c.oid = ${relation} AND c.relnamespace = ${SCHEMA} AND NOT EXISTS (SELECT
    FROM pg_catalog.pg_depend WHERE classid = 'pg_catalog.pg_class'::regclass AND objid = c.oid AND deptype = 'e')`;

/** A name with its schema, unless that is the default one. */
const placed = (name: string): string =>
  `CASE WHEN $1::text = current_schema() THEN '' ELSE quote_ident($1::text) || '.' END || quote_ident(${name})`;

const collated = (collation: string, type: string): string => `CASE WHEN ${collation} <>
  (SELECT typcollation FROM pg_catalog.pg_type WHERE oid = ${type}) THEN 'COLLATE ' || ${collation}::regcollation END`;

const routineOption = (word: string, column: string): string => `'${word} = ' || nullif(a.${column}::oid, 0)::regproc`;

const firing = (column: string, word: string, name: string): string => `'ALTER TABLE ' || c.oid::regclass ||
  CASE ${column} WHEN 'D' THEN ' DISABLE' WHEN 'R' THEN ' ENABLE REPLICA' WHEN 'A' THEN ' ENABLE ALWAYS' END ||
  ' ${word} ' || quote_ident(${name})`;

const AGGREGATE = `(SELECT 'CREATE AGGREGATE ' || ${placed("o.proname")} || '(' ||
    coalesce(nullif(pg_get_function_arguments(o.oid), ''), '*') || ') (' || concat_ws(', ',
    ${routineOption("SFUNC", "aggtransfn")}, 'STYPE = ' || a.aggtranstype::regtype, 'SSPACE = ' || nullif(a.aggtransspace, 0),
    'INITCOND = ' || quote_literal(a.agginitval), ${routineOption("FINALFUNC", "aggfinalfn")},
    CASE WHEN a.aggfinalextra THEN 'FINALFUNC_EXTRA' END,
    CASE WHEN a.aggfinalmodify <> CASE a.aggkind WHEN 'n' THEN 'r' ELSE 'w' END::"char" THEN 'FINALFUNC_MODIFY = ' ||
      CASE a.aggfinalmodify WHEN 'r' THEN 'READ_ONLY' WHEN 's' THEN 'SHAREABLE' ELSE 'READ_WRITE' END END,
    ${routineOption("COMBINEFUNC", "aggcombinefn")}, ${routineOption("SERIALFUNC", "aggserialfn")},
    ${routineOption("DESERIALFUNC", "aggdeserialfn")}, ${routineOption("MSFUNC", "aggmtransfn")},
    ${routineOption("MINVFUNC", "aggminvtransfn")}, 'MSTYPE = ' || nullif(a.aggmtranstype, 0)::regtype,
    'MSSPACE = ' || nullif(a.aggmtransspace, 0), 'MINITCOND = ' || quote_literal(a.aggminitval),
    ${routineOption("MFINALFUNC", "aggmfinalfn")}, CASE WHEN a.aggmfinalextra THEN 'MFINALFUNC_EXTRA' END,
    'SORTOP = OPERATOR(' || nullif(a.aggsortop, 0)::regoper || ')', CASE a.aggkind WHEN 'h' THEN 'HYPOTHETICAL' END,
    CASE o.proparallel WHEN 's' THEN 'PARALLEL = SAFE' WHEN 'r' THEN 'PARALLEL = RESTRICTED' END) || ')'
  FROM pg_catalog.pg_aggregate a WHERE a.aggfnoid = o.oid)`;

const DOMAIN_CHECKS = `FROM pg_catalog.pg_constraint k WHERE k.contypid = o.oid AND k.contype = 'c'`;

const DOMAIN = `concat_ws(' ', format_type(o.typbasetype, o.typtypmod), ${collated("o.typcollation", "o.typbasetype")},
    'DEFAULT ' || pg_get_expr(o.typdefaultbin, 0), CASE WHEN o.typnotnull THEN 'NOT NULL' END,
    (SELECT string_agg('CONSTRAINT ' || quote_ident(k.conname) || ' ' || pg_get_constraintdef(k.oid, true), ' '
      ORDER BY k.conname) ${DOMAIN_CHECKS} AND k.convalidated)),
  (SELECT 'ALTER DOMAIN ' || o.oid::regtype || ' ' || string_agg('ADD CONSTRAINT ' || quote_ident(k.conname) || ' ' ||
    pg_get_constraintdef(k.oid, true), '') ${DOMAIN_CHECKS} AND NOT k.convalidated HAVING count(*) = 1)`;

const TYPE = `'CREATE TYPE ' || o.oid::regtype || CASE o.typtype WHEN 'c' THEN ' AS (' || coalesce((
    SELECT string_agg(concat_ws(' ', quote_ident(a.attname), format_type(a.atttypid, a.atttypmod),
      ${collated("a.attcollation", "a.atttypid")}), ', ' ORDER BY a.attnum)
    FROM pg_catalog.pg_attribute a WHERE a.attrelid = o.typrelid AND NOT a.attisdropped), '')
  ELSE ' AS RANGE (' || (SELECT concat_ws(', ', 'SUBTYPE = ' || r.rngsubtype::regtype,
      (SELECT 'SUBTYPE_OPCLASS = ' || quote_ident(opcname) FROM pg_catalog.pg_opclass WHERE oid = r.rngsubopc AND NOT opcdefault),
      replace(${collated("r.rngcollation", "r.rngsubtype")}, 'COLLATE ', 'COLLATION = '),
      'SUBTYPE_DIFF = ' || nullif(r.rngsubdiff::oid, 0)::regproc,
      'MULTIRANGE_TYPE_NAME = ' || (to_jsonb(r) ->> 'rngmultitypid')::oid::regtype)
    FROM pg_catalog.pg_range r WHERE r.rngtypid = o.oid) END || ')'`;

// The column that holds the locale has changed its name twice.
const COLLATION = `'CREATE COLLATION ' || o.oid::regcollation || ' (' || concat_ws(', ',
    CASE o.collprovider WHEN 'i' THEN 'PROVIDER = icu' WHEN 'b' THEN 'PROVIDER = builtin' END,
    CASE WHEN o.collprovider = 'c' THEN format('LC_COLLATE = %L, LC_CTYPE = %L', o.collcollate, o.collctype)
      ELSE format('LOCALE = %L', coalesce(to_jsonb(o) ->> 'colllocale', to_jsonb(o) ->> 'colliculocale', o.collcollate::text)) END,
    'RULES = ' || quote_literal(to_jsonb(o) ->> 'collicurules'),
    CASE WHEN NOT o.collisdeterministic THEN 'DETERMINISTIC = false' END) || ')'`;

const POLICY = `concat_ws(' ', 'CREATE POLICY', quote_ident(o.polname), 'ON', c.oid::regclass,
    CASE WHEN NOT o.polpermissive THEN 'AS RESTRICTIVE' END,
    'FOR ' || CASE o.polcmd WHEN 'r' THEN 'SELECT' WHEN 'a' THEN 'INSERT' WHEN 'w' THEN 'UPDATE' WHEN 'd' THEN 'DELETE' END,
    'TO ' || (SELECT string_agg(role::regrole::text, ', ') FROM unnest(o.polroles) role WHERE role <> 0),
    'USING (' || pg_get_expr(o.polqual, c.oid, true) || ')', 'WITH CHECK (' || pg_get_expr(o.polwithcheck, c.oid, true) || ')')`;

const CONFIGURATION = `ARRAY['CREATE TEXT SEARCH CONFIGURATION ' || o.oid::regconfig || ' (PARSER = ' ||
    (SELECT prsnamespace::regnamespace || '.' || quote_ident(prsname) FROM pg_catalog.pg_ts_parser WHERE oid = o.cfgparser) || ')'] ||
  ARRAY(SELECT 'ALTER TEXT SEARCH CONFIGURATION ' || o.oid::regconfig || ' ADD MAPPING FOR ' ||
      string_agg(quote_ident(t.alias), ', ' ORDER BY t.tokid) || ' WITH ' || m.dictionaries
    FROM (SELECT maptokentype, string_agg(mapdict::regdictionary::text, ', ' ORDER BY mapseqno) AS dictionaries
      FROM pg_catalog.pg_ts_config_map WHERE mapcfg = o.oid GROUP BY 1) m
    JOIN ts_token_type(o.cfgparser) t ON t.tokid = m.maptokentype GROUP BY m.dictionaries ORDER BY 1)`;

interface Source {
  readonly catalog: string;
  /** The rest of the query, after the catalog, which is called `o`. */
  readonly from: string;
  readonly kind: string;
  readonly name: string;
  /** Pairs for json_build_object: those that tell it from others, and those that make it. */
  readonly identity?: string;
  readonly definition?: string;
}

const sql = (statements: string): string => `'sql', ARRAY[${statements}]`;
const ON_TABLE = "'table', c.relname";

const SOURCES: readonly Source[] = [
  {
    catalog: "pg_extension",
    from: `WHERE (o.extnamespace = ${SCHEMA} OR $1::text = current_schema()) AND o.extname <> 'plpgsql'`,
    kind: "'extension'",
    name: "o.extname",
    definition: `'schema', (SELECT nullif(nspname, current_schema()) FROM pg_catalog.pg_namespace WHERE oid = o.extnamespace),
      'usualComment', (SELECT comment FROM pg_catalog.pg_available_extensions WHERE name = o.extname)`,
  },
  {
    catalog: "pg_type",
    from: `WHERE ${own("pg_type", "typnamespace")} AND o.typtype = 'e'`,
    kind: "'enum'",
    name: "o.typname",
    definition: `'values', ARRAY(SELECT enumlabel FROM pg_catalog.pg_enum WHERE enumtypid = o.oid ORDER BY enumsortorder)`,
  },
  {
    catalog: "pg_type",
    from: `WHERE ${own("pg_type", "typnamespace")} AND o.typtype IN ('d', 'c', 'r')`,
    kind: "CASE o.typtype WHEN 'd' THEN 'domain' ELSE 'type' END",
    name: "o.typname",
    definition: `'sql', CASE o.typtype WHEN 'd' THEN ARRAY[${DOMAIN}] ELSE ARRAY[${TYPE}] END`,
  },
  {
    catalog: "pg_class",
    from: `JOIN pg_catalog.pg_sequence s ON s.seqrelid = o.oid WHERE ${own("pg_class", "relnamespace")}
      AND NOT ${IS_SERIAL}`,
    kind: "'sequence'",
    name: "o.relname",
    definition: `'settings', ${SEQUENCE_SETTINGS}`,
  },
  {
    catalog: "pg_proc",
    from: `WHERE ${own("pg_proc", "pronamespace")}`,
    kind: "CASE o.prokind WHEN 'a' THEN 'aggregate' WHEN 'p' THEN 'procedure' ELSE 'function' END",
    name: "o.proname",
    identity: `'arguments', CASE WHEN o.prokind = 'a' THEN coalesce(nullif(pg_get_function_identity_arguments(o.oid), ''), '*')
      WHEN EXISTS (SELECT FROM pg_catalog.pg_proc p WHERE p.proname = o.proname AND p.oid <> o.oid)
      THEN pg_get_function_identity_arguments(o.oid) END`,
    definition:
      sql(`CASE o.prokind WHEN 'a' THEN ${AGGREGATE} ELSE regexp_replace(rtrim(pg_get_functiondef(o.oid), chr(10)),
      '^CREATE OR REPLACE (\\w+) ' || CASE WHEN $1::text = current_schema() THEN '(?:\\w+|"[^"]+")\\.' ELSE '' END, 'CREATE \\1 ') END`),
  },
  {
    catalog: "pg_collation",
    from: `WHERE ${own("pg_collation", "collnamespace")}`,
    kind: "'collation'",
    name: "o.collname",
    definition: sql(COLLATION),
  },
  {
    catalog: "pg_statistic_ext",
    from: `WHERE ${own("pg_statistic_ext", "stxnamespace")}`,
    kind: "'statistics'",
    name: "o.stxname",
    definition: sql("pg_get_statisticsobjdef(o.oid)"),
  },
  {
    catalog: "pg_ts_dict",
    from: `WHERE ${own("pg_ts_dict", "dictnamespace")}`,
    kind: "'textSearchDictionary'",
    name: "o.dictname",
    definition: sql(`'CREATE TEXT SEARCH DICTIONARY ' || o.oid::regdictionary || ' (TEMPLATE = ' || concat_ws(', ',
      (SELECT tmplnamespace::regnamespace || '.' || quote_ident(tmplname) FROM pg_catalog.pg_ts_template
        WHERE oid = o.dicttemplate), o.dictinitoption) || ')'`),
  },
  {
    catalog: "pg_ts_config",
    from: `WHERE ${own("pg_ts_config", "cfgnamespace")}`,
    kind: "'textSearchConfiguration'",
    name: "o.cfgname",
    definition: `'sql', ${CONFIGURATION}`,
  },
  {
    catalog: "pg_trigger",
    from: `${onOwnTable("o.tgrelid")} WHERE NOT o.tgisinternal AND o.tgparentid = 0`,
    kind: "'trigger'",
    name: "o.tgname",
    identity: ON_TABLE,
    definition: sql(`pg_get_triggerdef(o.oid, true), ${firing("o.tgenabled", "TRIGGER", "o.tgname")}`),
  },
  {
    catalog: "pg_rewrite",
    from: `${onOwnTable("o.ev_class")} WHERE o.rulename <> '_RETURN'`,
    kind: "'rule'",
    name: "o.rulename",
    identity: ON_TABLE,
    definition: sql(`rtrim(pg_get_ruledef(o.oid, true), ';'), ${firing("o.ev_enabled", "RULE", "o.rulename")}`),
  },
  {
    catalog: "pg_policy",
    from: onOwnTable("o.polrelid"),
    kind: "'policy'",
    name: "o.polname",
    identity: ON_TABLE,
    definition: sql(POLICY),
  },
];

function objectsQuery(whole: boolean): string {
  const selects = SOURCES.map(({ catalog, from, kind, name, identity, definition }, at) => {
    const rest = whole ? [definition, `'comment', obj_description(o.oid, '${catalog}')`] : [];
    const pairs = [`'kind', ${kind}, 'name', ${name}`, identity, ...rest].filter(Boolean).join(", ");
    // Extensions keep the order in which they were made, since one may need another.
    const order = catalog === "pg_extension" ? "lpad(o.oid::text, 10, '0')" : `${name}::text`;
    return `SELECT json_strip_nulls(json_build_object(${pairs}))::text, ${at}, ${order} COLLATE "C" FROM pg_catalog.${catalog} o ${from}`;
  });
  return `SELECT object FROM (${selects.join(" UNION ALL ")}) AS found(object, source, name) ORDER BY source, name, object COLLATE "C"`;
}

const columnChange = (setting: string): string =>
  `'ALTER ' || CASE c.relkind WHEN 'v' THEN 'VIEW ' WHEN 'm' THEN 'MATERIALIZED VIEW ' ELSE 'TABLE ONLY ' END ||
    c.oid::regclass || ' ALTER COLUMN ' || quote_ident(a.attname) || ' SET ' || ${setting}`;

/** The settings of tables for which a declaration has no word: rows of a table, a name and a statement. */
const STATEMENTS = `SELECT * FROM (
  SELECT c.relname::text, a.attname || '_' || s.name, s.statement
    FROM pg_catalog.pg_attribute a ${onOwnTable("a.attrelid")} JOIN pg_catalog.pg_type t ON t.oid = a.atttypid,
    LATERAL (VALUES ('statistics', ${columnChange("'STATISTICS ' || nullif(a.attstattarget, -1)")}),
      ('storage', ${columnChange(`'STORAGE ' || CASE nullif(a.attstorage, t.typstorage)
        WHEN 'p' THEN 'PLAIN' WHEN 'e' THEN 'EXTERNAL' WHEN 'm' THEN 'MAIN' WHEN 'x' THEN 'EXTENDED' END`)}),
      ('compression', ${columnChange("'COMPRESSION ' || CASE to_jsonb(a) ->> 'attcompression' WHEN 'p' THEN 'pglz' WHEN 'l' THEN 'lz4' END")}),
      ('options', ${columnChange("(SELECT '(' || string_agg(setting, ', ') || ')' FROM unnest(a.attoptions) setting WHERE setting LIKE 'n_distinct%')")}),
      ('default', ${columnChange(`'DEFAULT ' || (SELECT pg_get_expr(adbin, adrelid) FROM pg_catalog.pg_attrdef
        WHERE c.relkind = 'v' AND adrelid = c.oid AND adnum = a.attnum)`)})) s(name, statement)
    WHERE a.attnum > 0 AND NOT a.attisdropped AND c.relkind IN ('r', 'p', 'v', 'm')
  UNION ALL SELECT c.relname::text, 'replica_identity', 'ALTER TABLE ' || c.oid::regclass || ' REPLICA IDENTITY ' ||
      CASE o.relreplident WHEN 'f' THEN 'FULL' WHEN 'n' THEN 'NOTHING' ELSE 'USING INDEX ' || (SELECT quote_ident(x.relname)
        FROM pg_catalog.pg_index i JOIN pg_catalog.pg_class x ON x.oid = i.indexrelid WHERE i.indrelid = c.oid AND i.indisreplident) END
    FROM pg_catalog.pg_class o ${onOwnTable("o.oid")} WHERE o.relkind IN ('r', 'p') AND o.relreplident <> 'd'
  UNION ALL SELECT c.relname::text, 'cluster', 'ALTER TABLE ' || c.oid::regclass || ' CLUSTER ON ' || quote_ident(x.relname)
    FROM pg_catalog.pg_index i ${onOwnTable("i.indrelid")} JOIN pg_catalog.pg_class x ON x.oid = i.indexrelid WHERE i.indisclustered
  UNION ALL SELECT c.relname::text, i.indexrelid::regclass || '_' || a.attnum || '_statistics', 'ALTER INDEX ' ||
      i.indexrelid::regclass || ' ALTER COLUMN ' || a.attnum || ' SET STATISTICS ' || nullif(a.attstattarget, -1)
    FROM pg_catalog.pg_index i ${onOwnTable("i.indrelid")} JOIN pg_catalog.pg_attribute a ON a.attrelid = i.indexrelid
  UNION ALL SELECT c.relname::text, k.conname || '_comment', 'COMMENT ON CONSTRAINT ' || quote_ident(k.conname) || ' ON ' ||
      c.oid::regclass || ' IS ' || quote_literal(obj_description(k.oid, 'pg_constraint'))
    FROM pg_catalog.pg_constraint k ${onOwnTable("k.conrelid")}
  UNION ALL SELECT c.relname::text, k.conname || '_index_comment', 'COMMENT ON INDEX ' || k.conindid::regclass || ' IS ' ||
      quote_literal(obj_description(k.conindid, 'pg_class'))
    FROM pg_catalog.pg_constraint k ${onOwnTable("k.conrelid")} WHERE k.contype IN ('p', 'u')
  UNION ALL SELECT c.relname::text, s.seqrelid::regclass || CASE WHEN is_column THEN '_comment' ELSE '_owner' END,
      CASE WHEN is_column THEN 'COMMENT ON SEQUENCE ' || s.seqrelid::regclass || ' IS ' || quote_literal(obj_description(s.seqrelid, 'pg_class'))
      ELSE 'ALTER SEQUENCE ' || s.seqrelid::regclass || ' OWNED BY ' || c.oid::regclass || '.' || quote_ident(a.attname) END
    FROM pg_catalog.pg_sequence s JOIN pg_catalog.pg_depend d ON d.classid = 'pg_catalog.pg_class'::regclass
      AND d.objid = s.seqrelid AND d.refclassid = d.classid AND d.deptype IN ('a', 'i') ${onOwnTable("d.refobjid")}
    JOIN pg_catalog.pg_attribute a ON a.attrelid = c.oid AND a.attnum = d.refobjsubid,
    LATERAL (SELECT d.deptype = 'i' OR ${SERIAL_OF}) AS kind(is_column)
  ) AS setting(relation, name, statement) WHERE statement IS NOT NULL ORDER BY 1, 2`;

const named = (catalog: string, condition: string): string =>
  `SELECT pg_describe_object('pg_catalog.${catalog}'::regclass, o.oid, 0) FROM pg_catalog.${catalog} o
    WHERE ${condition} AND ${standsAlone(catalog, "o.oid")}`;

/** What belongs to no schema is told of with the default one. */
const OF_THE_DATABASE = "o.oid >= 16384 AND $1::text = current_schema()";

const UNCARRIED = [
  ...Object.entries({
    pg_operator: "oprnamespace",
    pg_opclass: "opcnamespace",
    pg_opfamily: "opfnamespace",
    pg_conversion: "connamespace",
    pg_ts_parser: "prsnamespace",
    pg_ts_template: "tmplnamespace",
  }).map(([catalog, namespace]) => named(catalog, `o.${namespace} = ${SCHEMA}`)),
  `SELECT 'setting UNLOGGED of the sequence ' || o.oid::regclass FROM pg_catalog.pg_class o
    WHERE o.relnamespace = ${SCHEMA} AND o.relkind = 'S' AND o.relpersistence = 'u' AND NOT EXISTS (SELECT
      FROM pg_catalog.pg_depend d JOIN pg_catalog.pg_class c ON c.oid = d.refobjid AND c.relpersistence = 'u'
      WHERE d.classid = 'pg_catalog.pg_class'::regclass AND d.objid = o.oid AND d.deptype IN ('a', 'i'))`,
  named("pg_type", `o.typnamespace = ${SCHEMA} AND o.typtype IN ('b', 'p')`),
  named(
    "pg_constraint",
    `o.connamespace = ${SCHEMA} AND o.contypid <> 0 AND (obj_description(o.oid, 'pg_constraint') IS NOT NULL
    OR NOT o.convalidated AND EXISTS (SELECT FROM pg_catalog.pg_constraint k WHERE k.contypid = o.contypid AND k.oid <> o.oid AND NOT k.convalidated))`,
  ),
  ...[
    "cast",
    "event_trigger",
    "publication",
    "foreign_server",
    "foreign_data_wrapper",
    "language",
    "am",
    "transform",
  ].map((catalog) => named(`pg_${catalog}`, OF_THE_DATABASE)),
].join(" UNION ALL ");

/** The schemas of the database that are its users' own work, and that this user may use. */
const OWN_SCHEMAS = `SELECT o.nspname::text FROM pg_catalog.pg_namespace o
  WHERE o.nspname !~ '^pg_' AND o.nspname <> 'information_schema' AND has_schema_privilege(o.oid, 'USAGE')
    AND ${standsAlone("pg_namespace", "o.oid")} ORDER BY 1`;

const SCHEMA_ITSELF = `SELECT (nspname = 'public' OR nspname = current_schema())::text,
    nullif(obj_description(oid, 'pg_namespace'), 'standard public schema')
  FROM pg_catalog.pg_namespace WHERE nspname = $1::text`;

interface Found extends ObjectSummary {
  readonly sql?: readonly (string | null)[];
  readonly settings?: SequenceSettings;
  readonly comment?: string;
  readonly usualComment?: string;
}

function objectOf({ sql: statements, settings, usualComment, comment, ...found }: Found): SchemaObject {
  const all = statements?.filter((one) => one !== null);
  const options = settings && sequenceOptions(settings, "bigint");
  return {
    ...found,
    ...(all && { sql: all.length === 1 ? all[0] : all }),
    ...(options && Object.keys(options).length > 0 && { options }),
    ...(comment !== undefined && comment !== usualComment && { comment }),
  } as SchemaObject;
}

async function found(query: CatalogQuery, schema: string, whole: boolean): Promise<Found[]> {
  return (await textRows(query, objectsQuery(whole), [schema])).map(([json]) => JSON.parse(json) as Found);
}

export const listObjects = (query: CatalogQuery, schema: string): Promise<ObjectSummary[]> =>
  found(query, schema, false);

export async function ownSchemas(query: CatalogQuery): Promise<string[]> {
  return (await textRows(query, OWN_SCHEMAS)).map(([name]) => name);
}

export async function describeObjects(query: CatalogQuery, schema: string): Promise<SchemaContents> {
  // A schema that every database has is worth a word only for its comment, and is never dropped.
  const itself = (await textRows(query, SCHEMA_ITSELF, [schema])).flatMap(([isGiven, comment]): SchemaObject[] =>
    isGiven === "true" && !comment
      ? []
      : [{ kind: "schema", name: schema, ...(comment && { comment }), ...(isGiven === "true" && { keep: true }) }],
  );
  const objects = (await found(query, schema, true)).map(objectOf);
  const statements = (await textRows(query, STATEMENTS, [schema])).map(([table, name, statement]): SchemaObject => ({
    kind: "statement",
    name,
    table,
    sql: statement,
  }));
  const uncarried = (await textRows(query, UNCARRIED, [schema])).map(([description]) => `the ${description}`);
  return { objects: [...itself, ...objects, ...statements], uncarried };
}
