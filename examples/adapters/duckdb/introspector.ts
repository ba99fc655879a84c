import { compact, groupRows, textRows } from "alkahest/adapter";
import type * as kit from "alkahest/adapter";
import { keySequence } from "./ddl.js";

const HERE = "database_name = current_database() AND lower(schema_name) = lower($1)";

const TABLES = `
  SELECT table_name, 'table', comment, NULL FROM duckdb_tables() WHERE ${HERE}
  UNION ALL SELECT view_name, 'view', comment, sql FROM duckdb_views() WHERE ${HERE} AND NOT internal ORDER BY 1`;
const COLUMNS = `
  SELECT table_name, column_name, data_type, is_nullable, column_default, is_generated, comment
  FROM duckdb_columns() WHERE ${HERE} ORDER BY column_index`;
const CONSTRAINTS = `
  SELECT table_name, constraint_type, to_json(constraint_column_names), expression, referenced_table,
    to_json(referenced_column_names)
  FROM duckdb_constraints() WHERE ${HERE} ORDER BY constraint_index`;
const INDEXES = `
  SELECT table_name, index_name, is_unique, to_json(expressions::VARCHAR[]), comment
  FROM duckdb_indexes() WHERE ${HERE} ORDER BY index_name`;
const SEQUENCES = `
  SELECT sequence_name, start_value, increment_by FROM duckdb_sequences() WHERE ${HERE}
  AND sequence_name NOT IN (SELECT table_name || '${keySequence("")}' FROM duckdb_tables() WHERE ${HERE}) ORDER BY 1`;
const OTHER_OBJECTS = `
  SELECT 'the type ' || type_name FROM duckdb_types() WHERE ${HERE} AND NOT internal
  UNION SELECT 'the macro ' || function_name FROM duckdb_functions() WHERE ${HERE} AND NOT internal
  UNION SELECT 'the trigger ' || trigger_name FROM duckdb_triggers() WHERE ${HERE}`;

/** The check by which the DDL keeps the length of a VARCHAR. */
const LENGTH_CHECK = /^\(char_length\((?:\w+|"(?:[^"]|"")*")\) <= (\d+)\)$/;

const SHAPES: Readonly<Record<string, kit.TypeShape>> = {
  TINYINT: { kind: "smallint" },
  SMALLINT: { kind: "smallint" },
  INTEGER: { kind: "integer" },
  BIGINT: { kind: "bigint" },
  FLOAT: { kind: "float" },
  DOUBLE: { kind: "float" },
  BOOLEAN: { kind: "boolean" },
  VARCHAR: { kind: "text" },
  DATE: { kind: "date" },
  TIME: { kind: "time" },
  TIMESTAMP: { kind: "timestamp" },
  "TIMESTAMP WITH TIME ZONE": { kind: "timestamp", withTimeZone: true },
  UUID: { kind: "uuid" },
  BLOB: { kind: "binary" },
  JSON: { kind: "json" },
};

function describeType(native: string, length: string | undefined): kit.TypeDescription {
  if (length !== undefined) return { kind: "varchar", length: Number(length), native: `VARCHAR(${length})` };
  const [, precision, scale] = /^DECIMAL\((\d+),(\d+)\)$/.exec(native) ?? [];
  if (precision) return { kind: "decimal", precision: Number(precision), scale: Number(scale), native };
  return { ...(SHAPES[native] ?? { kind: "unknown" }), native };
}

const names = (json: string): string[] => JSON.parse(json) as string[];

function describeColumn(table: string, row: kit.TextRow, constraints: readonly kit.TextRow[]): kit.ColumnDescription {
  const [name, native, nullable, value, computed, comment] = row;
  const limit = constraints.find(([, columns, check]) => LENGTH_CHECK.test(check) && names(columns)[0] === name);
  const numbered = value.startsWith("nextval(") && value.replace(/(["'])\1/g, "$1").includes(keySequence(table));
  return compact({
    name,
    type: describeType(native, limit && LENGTH_CHECK.exec(limit[2])![1]),
    nullable: nullable === "true",
    default: numbered || computed === "true" ? undefined : value || undefined,
    identity: numbered ? "byDefault" : undefined,
    // The catalog wraps the expression in a cast to the column's type.
    computed:
      computed === "true" ? { expression: value.replace(/^CAST\((.*) AS .*\)$/s, "$1"), stored: false } : undefined,
    comment: comment || undefined,
  });
}

function describeIndex([name, unique, parts, comment]: kit.TextRow): kit.IndexDescription {
  const describePart = (part: string): kit.IndexPartDescription =>
    part.startsWith("(")
      ? { expression: part.slice(1, -1) }
      : { column: part.replace(/^"(.*)"$/s, "$1").replaceAll('""', '"') };
  return compact({
    name,
    unique: unique === "true",
    parts: names(parts).map(describePart),
    comment: comment || undefined,
  });
}

export const introspector: kit.Introspector = {
  naming: async (query) => ({
    defaultSchema: String((await query("SELECT current_schema()"))[0][0]),
    ignoresCase: true,
  }),

  schemaNames: async (query) =>
    (await textRows(query, "SELECT schema_name FROM duckdb_schemas() WHERE database_name = current_database()")).flat(),

  listTables: async (query, schema) =>
    (await textRows(query, TABLES, [schema])).map(([name, kind]) => ({ name, kind: kind as "table" | "view" })),

  sequences: async (query, schema) =>
    (await textRows(query, SEQUENCES, [schema])).map(([name, start, increment]) => ({
      name,
      start: BigInt(start),
      increment: BigInt(increment),
    })),

  async describeObjects(query, schema) {
    const objects = (await introspector.sequences(query, schema)).map(({ name, start, increment }) => ({
      kind: "sequence" as const,
      name,
      options: { start: Number(start), increment: Number(increment) },
    }));
    return { objects, uncarried: (await textRows(query, OTHER_OBJECTS, [schema])).flat() };
  },

  async describeTables(query, schema) {
    const read = async (sql: string): Promise<Map<string, kit.TextRow[]>> =>
      groupRows(await textRows(query, sql, [schema]));
    const [columns, allConstraints, indexes] = [await read(COLUMNS), await read(CONSTRAINTS), await read(INDEXES)];
    return (await textRows(query, TABLES, [schema])).map(([name, kind, comment, sql]) => {
      const constraints = allConstraints.get(name) ?? [];
      const all = (type: string): kit.TextRow[] => constraints.filter((row) => row[0] === type);
      const keys = (type: string): kit.KeyDescription[] => all(type).map((row) => ({ columns: names(row[1]) }));
      return compact({
        schema,
        name,
        kind: kind as "table" | "view",
        columns: (columns.get(name) ?? []).map((row) => describeColumn(name, row, constraints)),
        primaryKey: keys("PRIMARY KEY").at(0),
        uniqueConstraints: keys("UNIQUE"),
        foreignKeys: all("FOREIGN KEY").map(([, own, , referencedTable, referenced]) => ({
          columns: names(own),
          referencedSchema: schema,
          referencedTable,
          referencedColumns: names(referenced),
        })),
        checkConstraints: all("CHECK").flatMap(([, , expression]) =>
          LENGTH_CHECK.test(expression) ? [] : { expression },
        ),
        indexes: (indexes.get(name) ?? []).map(describeIndex),
        comment: comment || undefined,
        definition: /^CREATE VIEW (?:"(?:[^"]|"")*"|[^"])+? AS (.*);\s*$/s.exec(sql)?.[1],
      });
    });
  },
};
