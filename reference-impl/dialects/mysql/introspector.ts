import {
  compact,
  groupRows,
  referentialRule,
  textRows,
  type CatalogQuery,
  type CheckDescription,
  type ColumnDescription,
  type DescribeOptions,
  type ForeignKeyDescription,
  type IndexDescription,
  type Introspector,
  type TableDescription,
  type TableSummary,
  type TextRow,
} from "../../adapter-kit.js";
import { describeObjects, listObjects, spellings } from "./introspector-objects.js";
import { tableOptions, withoutDatabase, withShownDetails } from "./introspector-options.js";
import { describeMysqlType, readDefault, readExpression } from "./introspector-types.js";

/** With more names than this, reading the whole schema is as quick. */
const MOST_NAMES = 100;

const SERVER = `SELECT version(), database(),
  (SELECT default_collation_name FROM information_schema.schemata WHERE schema_name = ?),
  (SELECT default_collate_name FROM information_schema.character_sets WHERE character_set_name = 'utf8mb4')`;

// MariaDB builds an information_schema table anew for each query, and joins them without indexes: so none is joined.
function catalogQueries(isMariadb: boolean, only: (column: string) => string) {
  const from = (view: string, schemaColumn = "table_schema"): string =>
    `FROM information_schema.${view} WHERE ${schemaColumn} = ?${only("table_name")}`;
  return {
    tables: `SELECT table_name, table_type, table_comment, engine, table_collation, create_options
      ${from("tables")} AND table_type <> 'SEQUENCE'`,
    views: `SELECT table_name, view_definition ${from("views")}`,
    columns: `SELECT table_name, column_name, column_type, is_nullable, CASE WHEN column_default IS NULL THEN 'NO' END,
      column_default, extra, generation_expression, column_comment, character_set_name, collation_name
      ${from("columns")} ORDER BY ordinal_position`,
    keys: `SELECT table_name, constraint_name, column_name, referenced_table_schema, referenced_table_name,
      referenced_column_name ${from("key_column_usage")} AND referenced_table_name IS NOT NULL
      ORDER BY constraint_name, ordinal_position`,
    rules: `SELECT table_name, constraint_name, delete_rule, update_rule
      ${from("referential_constraints", "constraint_schema")}`,
    indexes: `SELECT table_name, index_name, non_unique, column_name, ${isMariadb ? "NULL" : "expression"}, collation,
      sub_part, index_type, index_comment       ${from("statistics")} ORDER BY index_name, seq_in_index`,
    triggers: `SELECT event_object_table, trigger_name FROM information_schema.triggers
      WHERE event_object_schema = ?${only("event_object_table")} ORDER BY trigger_name`,
    checks: isMariadb
      ? `SELECT table_name, constraint_name, check_clause, level ${from("check_constraints", "constraint_schema")}`
      : `SELECT t.table_name, c.constraint_name, c.check_clause FROM information_schema.table_constraints t
          JOIN information_schema.check_constraints c
            ON c.constraint_schema = t.constraint_schema AND c.constraint_name = t.constraint_name
          WHERE t.table_schema = ?${only("t.table_name")} AND t.constraint_type = 'CHECK'`,
  };
}

function kindOf(tableType: string): TableSummary["kind"] {
  return tableType.endsWith("VIEW") ? "view" : "table";
}

function byName(a: { name: string }, b: { name: string }): number {
  return a.name < b.name ? -1 : 1;
}

async function describeTables(
  query: CatalogQuery,
  schema: string,
  names?: readonly string[],
  { exact = false }: DescribeOptions = {},
): Promise<TableDescription[]> {
  const [[version, current, ownCollation, plainCollation]] = await textRows(query, SERVER, [schema]);
  const isMariadb = /mariadb/i.test(version);
  const listed = names && names.length <= MOST_NAMES ? names : [];
  const sql = catalogQueries(isMariadb, (column) =>
    listed.length === 0 ? "" : ` AND ${column} IN (${listed.map(() => "?").join(", ")})`,
  );
  const read = async (text: string): Promise<Map<string, TextRow[]>> =>
    groupRows(await textRows(query, text, [schema, ...listed]));

  const tables = await read(sql.tables);
  if (tables.size === 0) return [];
  const views = await read(sql.views);
  const columns = await read(sql.columns);
  const keys = await read(sql.keys);
  const rules = await read(sql.rules);
  const indexes = await read(sql.indexes);
  const checks = await read(sql.checks);
  const triggers = await read(sql.triggers);
  // In a utf8mb4 database a new table takes its collation, so there one that differs is always worth saying.
  const usualCollation = ownCollation.startsWith("utf8mb4") && ownCollation !== plainCollation ? "" : plainCollation;
  const unplaced = (text: string): string => (schema === current ? withoutDatabase(text, schema) : text);

  const described = [...tables].map(([name, [[tableType, comment, ...settings]]]) => {
    const kind = kindOf(tableType);
    const ownChecks = (checks.get(name) ?? []).map(([check, clause, level]) => ({
      name: check,
      expression: readExpression(clause, isMariadb),
      ...(exact && level === "Column" && columns.get(name)?.some(([column]) => column === check) && { column: check }),
    }));
    const ownColumns = (columns.get(name) ?? []).map((row) => {
      const column = describeColumn(row, ownChecks, isMariadb);
      const [charset, collation] = row.slice(8);
      const isOwn = kind === "table" && collation !== "" && collation !== settings[1] && column.type.kind !== "json";
      return {
        ...column,
        ...(isOwn && { charset, collation }),
        ...(exact && column.default && { default: unplaced(column.default) }),
      };
    });
    const foreignKeys = describeForeignKeys(
      keys.get(name),
      groupRows(rules.get(name)),
      exact && (isMariadb ? "NO ACTION" : "RESTRICT"),
    );
    const all = [...groupRows(indexes.get(name))].map(([index, rows]) => describeIndex(index, rows, isMariadb));
    const asKey = ({ parts }: IndexDescription): string[] => parts.map(({ column }) => column!);
    // A unique constraint and a unique index are one thing here, so it is given as both.
    const others = all.filter((index) => index.name !== "PRIMARY");
    const primary = all.find((index) => index.name === "PRIMARY");
    const leads = (column: ColumnDescription): boolean =>
      all.some(({ unique, parts }) => unique && parts[0].column === column.name);
    // InnoDB would make the same index again for a key of its name, unless another could serve that key.
    const remade = (index: IndexDescription): boolean =>
      foreignKeys.some((key) => key.name === index.name) &&
      !all.some(
        (other) => other !== index && index.parts.every(({ column }, at) => other.parts[at]?.column === column),
      );
    return compact<TableDescription>({
      name,
      schema,
      kind,
      columns: ownColumns.map((one) => (one.identity && !leads(one) ? { ...one, autoincrement: true } : one)),
      primaryKey: primary && {
        columns: asKey(primary),
        ...(primary.parts.some((part) => part.prefix ?? part.descending) && { parts: primary.parts }),
      },
      foreignKeys,
      uniqueConstraints: others
        .filter(({ unique, parts }) => unique && parts.every(({ column }) => column !== undefined))
        .map((index) => ({ name: index.name, columns: asKey(index) })),
      checkConstraints: ownChecks.filter((check) => !ownColumns.some((column) => marksJson(check, column.name))),
      indexes: others.flatMap((index) => {
        if (!backsForeignKey(index, foreignKeys)) return [index];
        return exact && !remade(index) ? [{ ...index, implicit: true }] : [];
      }),
      comment: (kind === "table" && comment) || undefined,
      definition: views.get(name)?.[0][0] || undefined,
      query: exact || schema !== current ? undefined : views.get(name)?.map(([text]) => unplaced(text))[0] || undefined,
      unreadable: ownColumns.length === 0 ? comment || "it has no column that this user may read" : undefined,
      triggers: triggers.get(name)?.map(([trigger]) => trigger),
      options: kind === "table" ? tableOptions([tableType, ...settings], usualCollation) : undefined,
      uncarried: settings[2].includes("partitioned") ? ["the partitions"] : undefined,
    });
  });
  if (!exact) return described.sort(byName);
  const whole = [];
  for (const table of described.sort(byName)) whole.push(await withShownDetails(query, table, schema === current));
  return whole;
}

/** MariaDB's JSON is LONGTEXT with this check. */
function marksJson({ expression }: CheckDescription, column: string): boolean {
  return spellings(column).some((name) => expression === `json_valid(${name})`);
}

/** InnoDB makes an index for a foreign key that has none, and names it after the key or its first column. */
function backsForeignKey(index: IndexDescription, foreignKeys: ForeignKeyDescription[]): boolean {
  return foreignKeys.some(
    ({ name, columns }) =>
      !index.unique &&
      (index.name === name || index.name === columns[0]) &&
      index.parts.length === columns.length &&
      index.parts.every(({ column }, at) => column === columns[at]),
  );
}

function describeColumn(row: TextRow, checks: CheckDescription[], isMariadb: boolean): ColumnDescription {
  const [name, native, nullable, hasDefault, fallback, extra, expression, comment] = row;
  const isJson = native === "longtext" && checks.some((check) => marksJson(check, name));
  const type = describeMysqlType(isJson ? "json" : native);
  const storage = /(VIRTUAL|STORED) GENERATED/i.exec(extra)?.[1].toUpperCase();
  return compact<ColumnDescription>({
    name,
    type,
    nullable: nullable === "YES",
    default: hasDefault === "NO" ? undefined : readDefault(fallback, extra, type, isMariadb),
    identity: /auto_increment/i.test(extra) ? "byDefault" : undefined,
    computed: storage ? { expression: readExpression(expression, isMariadb), stored: storage === "STORED" } : undefined,
    onUpdate: /on update ([\w()]+)/i.exec(extra)?.[1],
    comment: comment || undefined,
  });
}

/** `shown` is the one of the two idle rules that this server prints, where that is wanted. */
function describeForeignKeys(
  rows: TextRow[] | undefined,
  rules: Map<string, TextRow[]>,
  shown: string | false,
): ForeignKeyDescription[] {
  return [...groupRows(rows)].map(([name, parts]) => {
    // InnoDB does not tell RESTRICT from NO ACTION, and MariaDB reports it for a key that has no rule.
    const [onDelete, onUpdate] = (rules.get(name)?.[0] ?? []).map((rule) =>
      rule === "RESTRICT" ? undefined : referentialRule(rule),
    );
    const [statedDelete, statedUpdate] = (rules.get(name)?.[0] ?? []).map((rule) =>
      rule === shown ? (rule.toLowerCase() as "restrict" | "no action") : undefined,
    );
    return compact<ForeignKeyDescription>({
      name,
      columns: parts.map((part) => part[0]),
      referencedSchema: parts[0][1],
      referencedTable: parts[0][2],
      referencedColumns: parts.map((part) => part[3]),
      onDelete,
      onUpdate,
      stated: (statedDelete ?? statedUpdate) && compact({ onDelete: statedDelete, onUpdate: statedUpdate }),
    });
  });
}

function describeIndex(name: string, rows: TextRow[], isMariadb: boolean): IndexDescription {
  const [method, comment] = rows[0].slice(5);
  const parts = rows.map(([, column, expression, order, prefix]) => ({
    ...(column === "" ? { expression: readExpression(expression, isMariadb) } : { column }),
    ...(order === "D" && { descending: true }),
    ...(prefix !== "" && method !== "SPATIAL" && { prefix: Number(prefix) }),
  }));
  const using = ["FULLTEXT", "SPATIAL", "VECTOR"].includes(method) ? method.toLowerCase() : undefined;
  return compact({ name, unique: rows[0][0] === "0", parts, using, comment: comment || undefined });
}

function listRelations(query: CatalogQuery, schema: string): Promise<TextRow[]> {
  return textRows(query, "SELECT table_name, table_type FROM information_schema.tables WHERE table_schema = ?", [
    schema,
  ]);
}

/** Reads the structure of a MySQL 8 or MariaDB server. Each database is a schema. */
export const mysqlIntrospector: Introspector = {
  async naming(query) {
    const [[schema, lowerCase]] = await textRows(query, "SELECT database(), @@lower_case_table_names");
    return { defaultSchema: schema || undefined, ignoresCase: lowerCase !== "0" };
  },
  async schemaNames(query) {
    const rows = await textRows(
      query,
      `SELECT schema_name FROM information_schema.schemata
        WHERE schema_name NOT IN ('information_schema', 'performance_schema', 'mysql', 'sys')`,
    );
    return rows.map(([name]) => name).sort();
  },
  listTables: async (query, schema) =>
    (await listRelations(query, schema))
      .filter(([, type]) => type !== "SEQUENCE")
      .map(([name, type]) => ({ name, kind: kindOf(type) }))
      .sort(byName),
  describeTables,
  listObjects,
  describeObjects,
  sequences: async (query, schema) =>
    (await listRelations(query, schema))
      .filter(([, type]) => type === "SEQUENCE")
      .map(([name]) => ({ name }))
      .sort(byName),
};
