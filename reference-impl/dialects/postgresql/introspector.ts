import {
  compact,
  groupRows,
  textRows,
  type CatalogQuery,
  type ColumnDescription,
  type ForeignKeyDescription,
  type IndexDescription,
  type Introspector,
  type KeyDescription,
  type ReferentialRule,
  type TableDescription,
  type TableSummary,
  type TextRow,
  type TypeDescription,
} from "../../adapter-kit.js";
import * as queries from "./introspector-queries.js";
import { describePostgresqlType, type Composition } from "./introspector-types.js";

const RULES: Readonly<Record<string, ReferentialRule | undefined>> = {
  c: "cascade",
  n: "set null",
  d: "set default",
  r: "restrict",
};

function kindOf(relkind: string): TableSummary["kind"] {
  return relkind === "v" || relkind === "m" ? "view" : "table";
}

function list(json: string): string[] | undefined {
  return json === "" ? undefined : (JSON.parse(json) as string[]);
}

async function describeTables(
  query: CatalogQuery,
  schema: string,
  names?: readonly string[],
): Promise<TableDescription[]> {
  const read = (sql: string): Promise<TextRow[]> => textRows(query, sql, [schema, names ? JSON.stringify(names) : ""]);
  const tables = await read(queries.TABLES);
  if (tables.length === 0) return [];
  const userTypes = groupRows(await textRows(query, queries.DOMAINS_AND_ENUMS));
  const columns = groupRows(await read(queries.COLUMNS));
  const constraints = groupRows(await read(queries.CONSTRAINTS));
  const indexes = groupRows(await read(queries.INDEXES));

  return tables.map(([name, relkind, isPartition, comment, definition, parents]) => {
    const byKind = groupRows(constraints.get(name));
    return compact<TableDescription>({
      name,
      schema,
      kind: kindOf(relkind),
      columns: (columns.get(name) ?? []).map((row) => describeColumn(row, userTypes)),
      primaryKey: byKind.get("p")?.map(describeKey)[0],
      foreignKeys: (byKind.get("f") ?? []).map(describeForeignKey),
      uniqueConstraints: (byKind.get("u") ?? []).map(describeKey),
      checkConstraints: (byKind.get("c") ?? []).map(([check, , expression]) => ({ name: check, expression })),
      indexes: [...groupRows(indexes.get(name))].map(([index, rows]) => describeIndex(index, rows)),
      comment: comment || undefined,
      definition: definition.trim().replace(/;$/, "") || undefined,
      partitionOf: isPartition === "true" ? list(parents)?.[0] : undefined,
      inherits: isPartition === "true" ? undefined : list(parents),
    });
  });
}

interface ResolvedType {
  readonly builtIn: string;
  readonly modifier: number;
  readonly notNull: boolean;
  readonly fallback: string;
  readonly labels?: string[];
}

/** Follows a chain of domains down to a built-in type or an enum, gathering what each adds. */
function resolveType(oid: string, column: ResolvedType, userTypes: Map<string, TextRow[]>): ResolvedType {
  const row = userTypes.get(oid)?.[0];
  if (!row) return column;
  const [base, builtIn, modifier, notNull, fallback, labels] = row;
  if (base === "0") return { ...column, labels: list(labels) };
  const inner = {
    builtIn,
    modifier: Math.max(column.modifier, Number(modifier)),
    notNull: column.notNull || notNull === "true",
    fallback: column.fallback || fallback,
  };
  return resolveType(base, inner, userTypes);
}

function describeType(
  native: string,
  oid: string,
  own: Parameters<typeof resolveType>[1],
  userTypes: Map<string, TextRow[]>,
  of?: Composition["of"],
): TypeDescription {
  const { builtIn, modifier, labels } = resolveType(oid, own, userTypes);
  const [base = "0", , , , , , enumName, enumSchema] = userTypes.get(oid)?.[0] ?? [];
  const composition = { of, enumName, enumSchema: enumSchema || undefined, isDomain: base !== "0" };
  return describePostgresqlType(native, builtIn, modifier, labels, composition);
}

function describeColumn(row: TextRow, userTypes: Map<string, TextRow[]>): ColumnDescription {
  const [name, native, oid, builtIn, modifier, notNull, expression, identity, generated, comment, owned] = row;
  const own = { builtIn, modifier: Number(modifier), notNull: notNull === "true", fallback: expression };
  const type = resolveType(oid, own, userTypes);
  const [elementOid, elementBuiltIn, depth] = row.slice(11);
  const element =
    elementOid === ""
      ? undefined
      : describeType(native.replace(/\[\]$/, ""), elementOid, { ...own, builtIn: elementBuiltIn }, userTypes);
  const serial = owned !== "" && /^int[248]$/.test(type.builtIn) && /^nextval\('.*'::regclass\)$/s.test(expression);
  const hasDefault = generated === "" && !/^(NULL(::[^:]*)?)?$/.test(type.fallback);
  return compact<ColumnDescription>({
    name,
    type: describeType(native, oid, own, userTypes, element && { element, depth: Number(depth) || 1 }),
    nullable: !type.notNull,
    default: hasDefault ? type.fallback : undefined,
    identity: identity === "a" ? "always" : identity === "d" || serial ? "byDefault" : undefined,
    computed: generated === "" ? undefined : { expression, stored: generated === "s" },
    comment: comment || undefined,
  });
}

function describeKey([name, columns]: TextRow): KeyDescription {
  return { name, columns: list(columns) ?? [] };
}

function describeForeignKey(row: TextRow): ForeignKeyDescription {
  const [, , , referencedSchema, referencedTable, referenced, onDelete, onUpdate, deferrable, deferred] = row;
  return compact<ForeignKeyDescription>({
    ...describeKey(row),
    referencedSchema,
    referencedTable,
    referencedColumns: list(referenced) ?? [],
    onDelete: RULES[onDelete],
    onUpdate: RULES[onUpdate],
    deferrable: deferred === "true" ? "deferred" : deferrable === "true" ? "immediate" : undefined,
  });
}

function describeIndex(name: string, rows: TextRow[]): IndexDescription {
  const parts = rows.map(([, , column, expression, descending]) => ({
    ...(column === "" ? { expression } : { column }),
    ...(descending === "1" && { descending: true }),
  }));
  return compact({ name, unique: rows[0][0] === "true", parts, where: rows[0][1] || undefined });
}

/** Reads the structure of a PostgreSQL database, version 12 or later. */
export const postgresqlIntrospector: Introspector = {
  async naming(query) {
    const [[path]] = await textRows(query, "SELECT to_json(current_schemas(false))::text");
    const [defaultSchema, ...later] = JSON.parse(path) as (string | undefined)[];
    return { defaultSchema, ignoresCase: false, ...(later.length > 0 && { laterSchemas: later as string[] }) };
  },
  schemaNames: async (query) => (await textRows(query, queries.SCHEMAS)).map(([name]) => name),
  listTables: async (query, schema) =>
    (await textRows(query, queries.TABLE_NAMES, [schema])).map(([name, relkind]) => ({ name, kind: kindOf(relkind) })),
  describeTables,
  sequences: async (query, schema) =>
    (await textRows(query, queries.SEQUENCES, [schema])).map(([name, start, increment]) => ({
      name,
      start: BigInt(start),
      increment: BigInt(increment),
    })),
};
