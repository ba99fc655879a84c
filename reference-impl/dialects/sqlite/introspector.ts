import {
  compact,
  groupRows,
  referentialRule,
  textRows,
  type CatalogQuery,
  type ColumnDescription,
  type ForeignKeyDescription,
  type IndexDescription,
  type IndexPartDescription,
  type Introspector,
  type KeyDescription,
  type SchemaObject,
  type TableDescription,
  type TableSummary,
  type TextRow,
} from "../../adapter-kit.js";
import {
  parseCreateIndex,
  parseCreateTable,
  parseCreateView,
  parseViewHead,
  type DeclaredTable,
} from "./introspector-parser.js";
import { withTimestampSpellings } from "./introspector-timestamps.js";
import { describeSqliteType } from "./introspector-types.js";
import { quoteName } from "./legacy-timestamps.js";

const COLUMNS = `SELECT t.value, c.name, c.type, c."notnull", c.dflt_value, c.pk, c.hidden
  FROM json_each(?) AS t, pragma_table_xinfo(t.value, ?) AS c WHERE c.hidden <> 1 ORDER BY t.key, c.cid`;

// A key may leave out the referenced columns, or spell them in another case.
const FOREIGN_KEYS = `SELECT t.value, f.id, f."table", f."from", coalesce((
    SELECT p.name FROM pragma_table_xinfo(f."table", ?) AS p
    WHERE CASE WHEN f."to" IS NULL THEN p.pk = f.seq + 1 ELSE p.name = f."to" COLLATE NOCASE END
  ), f."to"), f.on_delete, f.on_update
  FROM json_each(?) AS t, pragma_foreign_key_list(t.value, ?) AS f ORDER BY t.key, f.id DESC, f.seq`;

const INDEXES = `SELECT t.value, i.name, i.origin, i."unique", c.cid, c.name, c."desc", c.coll
  FROM json_each(?) AS t, pragma_index_list(t.value, ?) AS i, pragma_index_xinfo(i.name, ?) AS c
  WHERE c.key ORDER BY t.key, i.name, c.seqno`;

const SHADOWS = "SELECT name FROM pragma_table_list WHERE schema = ? COLLATE NOCASE AND type = 'shadow'";

/** SQLite ignores the case of ASCII letters only. */
function fold(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
}

async function schemaNames(query: CatalogQuery): Promise<string[]> {
  return (await textRows(query, "SELECT name FROM pragma_database_list ORDER BY seq")).map(([name]) => name);
}

/** Rows of type, name, CREATE statement and table. */
async function readObjects(query: CatalogQuery, schema: string, sql: "sql" | "NULL"): Promise<TextRow[]> {
  if (schema !== "main" && !(await schemaNames(query)).some((name) => fold(name) === fold(schema))) return [];
  return textRows(
    query,
    `SELECT type, name, ${sql}, tbl_name FROM ${quoteName(schema)}.sqlite_master
      WHERE name NOT LIKE 'sqlite/_%' ESCAPE '/' ORDER BY CASE type WHEN 'trigger' THEN rowid END, name`,
  );
}

const isRelation = ([type]: TextRow): boolean => type === "table" || type === "view";

/** In the order in which they were made, which decides the order in which they fire. */
async function readTriggers(query: CatalogQuery, schema: string): Promise<(SchemaObject & { kind: "trigger" })[]> {
  const objects = await readObjects(query, schema, "sql");
  const spellings = new Map(objects.filter(isRelation).map(([, name]) => [fold(name), name]));
  return objects
    .filter(([type]) => type === "trigger")
    .map(([, name, text, table]) => ({
      kind: "trigger",
      name,
      table: spellings.get(fold(table)) ?? table,
      sql: schema === "main" ? text : text.replace(/^CREATE TRIGGER /i, (head) => `${head}${quoteName(schema)}.`),
    }));
}

/** One broken view, or a virtual table whose module is missing, fails the whole query: halving finds it. */
async function readFragileColumns(
  query: CatalogQuery,
  schema: string,
  names: string[],
  failures: Map<string, string>,
): Promise<TextRow[]> {
  if (names.length === 0) return [];
  try {
    return await textRows(query, COLUMNS, [JSON.stringify(names), schema]);
  } catch (error) {
    const reason = /(no such |circularly defined|expected \d+ columns|vtable ).*/.exec(String(error))?.[0];
    if (reason === undefined) throw error;
    if (names.length === 1) {
      failures.set(names[0], reason);
      return [];
    }
    const half = names.length >> 1;
    return [
      ...(await readFragileColumns(query, schema, names.slice(0, half), failures)),
      ...(await readFragileColumns(query, schema, names.slice(half), failures)),
    ];
  }
}

async function describeTables(
  query: CatalogQuery,
  schema: string,
  names?: readonly string[],
): Promise<TableDescription[]> {
  const objects = await readObjects(query, schema, "sql");
  const wanted = names && new Set(names.map(fold));
  const tables = objects.filter((row) => isRelation(row) && (wanted?.has(fold(row[1])) ?? true));
  if (tables.length === 0) return [];
  const isOrdinary = ([type, , sql]: TextRow): boolean => type === "table" && !sql.startsWith("CREATE VIRTUAL");
  const ordinary = JSON.stringify(tables.filter(isOrdinary).map(([, name]) => name));
  const fragile = tables.filter((table) => !isOrdinary(table)).map(([, name]) => name);

  const failures = new Map<string, string>();
  const columns = groupRows([
    ...(await textRows(query, COLUMNS, [ordinary, schema])),
    ...(await readFragileColumns(query, schema, fragile, failures)),
  ]);
  const foreignKeys = groupRows(await textRows(query, FOREIGN_KEYS, [schema, ordinary, schema]));
  const indexes = groupRows(await textRows(query, INDEXES, [ordinary, schema, schema]));
  const spellings = new Map(objects.filter(isRelation).map(([, name]) => [fold(name), name]));
  const statements = new Map(objects.filter(([type]) => type === "index").map(([, name, sql]) => [name, sql]));
  const triggers = groupRows(
    objects.filter(([type]) => type === "trigger").map(([, name, , table]) => [fold(table), name]),
  );
  const hasVirtual = objects.some(([, , sql]) => sql.startsWith("CREATE VIRTUAL"));
  const shadows = hasVirtual ? (await textRows(query, SHADOWS, [schema])).flat() : [];

  const described = tables.map(([type, name, sql]) => {
    const declared = parseCreateTable(type === "table" ? sql : "");
    const columnRows = columns.get(name) ?? [];
    const ownIndexes = [...groupRows(indexes.get(name))];
    const from = (origin: string): [string, TextRow[]][] => ownIndexes.filter(([, rows]) => rows[0][0] === origin);
    const key = columnRows.filter((row) => row[4] !== "0").sort((a, b) => Number(a[4]) - Number(b[4]));
    // Only the alias of the rowid has no index behind it.
    const rowid = key.length === 1 && from("pk").length === 0 ? key[0] : undefined;
    const view = type === "view" ? parseViewHead(sql) : undefined;
    const options = view?.columns === undefined ? declared.options : { columns: view.columns };
    return compact<TableDescription>({
      name,
      schema,
      kind: type as TableSummary["kind"],
      columns: columnRows.map((row) => describeColumn(row, row === rowid, declared)),
      primaryKey:
        key.length === 0
          ? undefined
          : namedKey(
              declared,
              "primary",
              key.map(([column]) => column),
              from("pk")[0]?.[1],
            ),
      foreignKeys: describeForeignKeys(foreignKeys.get(name), declared, schema, spellings),
      uniqueConstraints: from("u").map(([, rows]) =>
        namedKey(
          declared,
          "unique",
          rows.map((row) => row[3]),
          rows,
        ),
      ),
      checkConstraints: declared.checks.map(compact),
      indexes: from("c").map(([index, rows]) => describeIndex(index, rows, statements.get(index) ?? "", declared)),
      definition: type === "view" ? parseCreateView(sql) : undefined,
      unreadable: failures.get(name),
      comment: (view ?? declared).comment,
      triggers: triggers.get(fold(name))?.flat().sort(),
      options: Object.keys(options).length > 0 ? options : undefined,
      virtual: declared.virtual,
      shadow: shadows.includes(name) || undefined,
      // Only in the column's own definition does DESC have that effect.
      uncarried:
        key.length === 1 && !rowid && /^integer$/i.test(key[0][1]) && !declared.options.withoutRowid
          ? ["the PRIMARY KEY DESC that keeps its key from being the rowid"]
          : undefined,
    });
  });
  return withTimestampSpellings(query, described, new Set(tables.filter(isOrdinary).map(([, name]) => name)));
}

function describeColumn(row: TextRow, isRowid: boolean, declared: DeclaredTable): ColumnDescription {
  const [name, type, notNull, fallback, , hidden] = row;
  return compact<ColumnDescription>({
    name,
    type: describeSqliteType(type),
    nullable: notNull === "0" && !isRowid,
    default: /^(null)?$/i.test(fallback) ? undefined : fallback,
    identity: isRowid ? "byDefault" : undefined,
    computed: hidden === "0" ? undefined : { expression: declared.computed.get(name) ?? "", stored: hidden === "3" },
    ...declared.columns.get(name),
    autoincrement: isRowid ? declared.autoincrement : undefined,
  });
}

/** `written` has the text of each part, of which that of an expression holds its collation. */
function describeParts(rows: TextRow[], declared: DeclaredTable, written: string[] = []): IndexPartDescription[] {
  return rows.map(([, , position, column, descending, collation], at) => {
    const isOwn = position !== "-2" && fold(collation) !== fold(declared.columns.get(column)?.collation ?? "binary");
    return {
      ...(position === "-2" ? { expression: written[at] } : { column }),
      ...(descending === "1" && { descending: true }),
      ...(isOwn && { collation }),
    };
  });
}

function namedKey(
  declared: DeclaredTable,
  kind: "primary" | "unique",
  columns: string[],
  rows: TextRow[] = [],
): KeyDescription {
  const parts = describeParts(rows, declared);
  const isPlain = !parts.some(({ descending, collation }) => descending ?? collation);
  const signature = fold(columns.join("\0"));
  const match = declared.keys.find((key) => key.kind === kind && fold(key.columns.join("\0")) === signature);
  return compact({ name: match?.name, columns, parts: isPlain ? undefined : parts, clause: match?.clause });
}

function describeForeignKeys(
  rows: TextRow[] | undefined,
  declared: DeclaredTable,
  schema: string,
  spellings: Map<string, string>,
): ForeignKeyDescription[] {
  // The query gives the keys in the order of their declaration.
  const written = declared.keys.filter(({ kind }) => kind === "foreign");
  return [...groupRows(rows).values()].map((parts, position) => {
    const [table, , , onDelete, onUpdate] = parts[0];
    return compact<ForeignKeyDescription>({
      name: written[position]?.name,
      columns: parts.map((part) => part[1]),
      referencedSchema: schema,
      referencedTable: spellings.get(fold(table)) ?? table,
      referencedColumns: parts.map((part) => part[2]).filter((column) => column !== ""),
      onDelete: referentialRule(onDelete),
      onUpdate: referentialRule(onUpdate),
      deferrable: written[position]?.deferrable,
    });
  });
}

function describeIndex(name: string, rows: TextRow[], sql: string, declared: DeclaredTable): IndexDescription {
  const { parts, where, comment } = parseCreateIndex(sql);
  return compact({ name, unique: rows[0][1] === "1", parts: describeParts(rows, declared, parts), where, comment });
}

/** Reads the structure of a SQLite database. Each attached database is a schema. */
export const sqliteIntrospector: Introspector = {
  naming: async () => ({ defaultSchema: "main", ignoresCase: true }),
  schemaNames: async (query) => (await schemaNames(query)).filter((name) => name !== "temp"),
  listTables: async (query, schema) =>
    (await readObjects(query, schema, "NULL"))
      .filter(isRelation)
      .map(([type, name]) => ({ name, kind: type as TableSummary["kind"] })),
  describeTables,
  sequences: async () => [],
  listObjects: readTriggers,
  describeObjects: async (query, schema) => ({ objects: await readTriggers(query, schema), uncarried: [] }),
};
