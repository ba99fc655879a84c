import {
  compact,
  groupRows,
  textRows,
  type CatalogQuery,
  type ColumnDescription,
  type DescribeOptions,
  type Introspector,
  type StorageSettings,
  type TableDescription,
  type TableSummary,
  type TextRow,
  type TypeDescription,
} from "../../adapter-kit.js";
import {
  describeCheck,
  describeForeignKey,
  describeIndex,
  describeKey,
  foundIndex,
  isNamedAsUsual,
  list,
  settingsOf,
} from "./introspector-constraints.js";
import { describeObjects, listObjects, ownSchemas } from "./introspector-objects.js";
import { sequenceOptions, type SequenceSettings } from "./introspector-sequences.js";
import { restated } from "./introspector-spelling.js";
import * as queries from "./introspector-queries.js";
import { describePostgresqlType, type Composition } from "./introspector-types.js";

function kindOf(relkind: string): TableSummary["kind"] {
  return relkind === "v" || relkind === "m" ? "view" : "table";
}

interface TableFacts extends Pick<
  TableDescription,
  "triggers" | "materialized" | "partitionBy" | "partitionBound" | "parentSchemas" | "requires"
> {
  /** A partition has the columns of its parent, in the same order. */
  readonly followsParent?: boolean;
  readonly ofExtension: boolean;
  readonly flags: StorageSettings;
  readonly settings?: readonly string[];
  readonly uncarried: readonly string[];
}

interface ColumnFacts extends Pick<ColumnDescription, "inherited" | "collation"> {
  readonly counter?: { readonly name: string; readonly settings: SequenceSettings };
}

async function describeTables(
  query: CatalogQuery,
  schema: string,
  names?: readonly string[],
  { exact = false }: DescribeOptions = {},
): Promise<TableDescription[]> {
  const read = (sql: string): Promise<TextRow[]> => textRows(query, sql, [schema, names ? JSON.stringify(names) : ""]);
  const tables = await read(queries.TABLES);
  if (tables.length === 0) return [];
  const userTypes = groupRows(await textRows(query, queries.DOMAINS_AND_ENUMS));
  const columns = groupRows(await read(queries.COLUMNS));
  const constraints = groupRows(await read(queries.CONSTRAINTS));
  const indexes = groupRows(await read(queries.INDEXES));

  const spelled = (sql: string, bracketed?: string): string => (exact ? restated(sql, bracketed) : sql);

  return tables.map(([name, relkind, isPartition, comment, definition, parents, json, bracketed]) => {
    const { followsParent, ofExtension, flags, settings, uncarried, requires, ...facts } = JSON.parse(
      json,
    ) as TableFacts;
    const byKind = groupRows(constraints.get(name));
    const found = (indexes.get(name) ?? [])
      .map(foundIndex)
      .map((one) => (one.where ? { ...one, where: spelled(one.where, one.bracketed) } : one));
    // A partition is told by its parent and its bound alone, if making it so would give it as it is.
    const inherits =
      isPartition !== "true" ||
      (followsParent === true && found.every((one) => !one.isPartition || isNamedAsUsual(name, one)));
    const exclusions = found.filter(({ backs }) => backs === "x").map((one) => describeIndex(one, inherits));
    // Without its policies, a table with row security would show no rows.
    const { rowSecurity, forceRowSecurity: _forced, ...harmless } = flags;
    const options = { ...(exact ? flags : harmless), ...settingsOf(settings) };
    const lacking = [...uncarried, ...(rowSecurity && !exact ? ["its row security"] : [])];
    const description = compact<TableDescription>({
      name,
      schema,
      kind: kindOf(relkind),
      columns: (columns.get(name) ?? []).map((row) => describeColumn(row, userTypes, { table: name, inherits, exact })),
      primaryKey: byKind.get("p")?.map((row) => describeKey(row, found, false))[0],
      foreignKeys: (byKind.get("f") ?? []).map(describeForeignKey),
      uniqueConstraints: (byKind.get("u") ?? []).map((row) => describeKey(row, found, inherits)),
      checkConstraints: (byKind.get("c") ?? []).map((row) =>
        describeCheck(row.with(2, spelled(row[2], row[11])), inherits),
      ),
      indexes: found.filter(({ backs }) => backs === undefined).map((one) => describeIndex(one, inherits)),
      comment: comment || undefined,
      definition: spelled(definition, bracketed).trim().replace(/;$/, "") || undefined,
      partitionOf: isPartition === "true" ? list(parents)?.[0] : undefined,
      inherits: isPartition === "true" ? undefined : list(parents),
      ...facts,
      exclusions: exclusions.length > 0 ? exclusions : undefined,
      options: Object.keys(options).length > 0 ? options : undefined,
      shadow: ofExtension || undefined,
      uncarried: lacking.length > 0 ? lacking : undefined,
    });
    return requires === undefined ? description : { ...description, requires };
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

function describeColumn(
  row: TextRow,
  userTypes: Map<string, TextRow[]>,
  { table, inherits, exact }: { table: string; inherits: boolean; exact: boolean },
): ColumnDescription {
  const [name, native, oid, builtIn, modifier, notNull, expression, identity, generated, comment, owned] = row;
  const own = { builtIn, modifier: Number(modifier), notNull: notNull === "true", fallback: expression };
  const type = resolveType(oid, own, userTypes);
  const [elementOid, elementBuiltIn, depth, json] = row.slice(11);
  const { inherited, collation, counter } = JSON.parse(json) as ColumnFacts;
  // SERIAL also means NOT NULL.
  const usual = { name: own.notNull ? `${table}_${name}_seq` : "", type: native, isIdentity: identity !== "" };
  const element =
    elementOid === ""
      ? undefined
      : describeType(native.replace(/\[\]$/, ""), elementOid, { ...own, builtIn: elementBuiltIn }, userTypes);
  const serial = owned !== "" && /^int[248]$/.test(type.builtIn) && /^nextval\('.*'::regclass\)$/s.test(expression);
  const hasDefault = generated === "" && !(exact ? /^$/ : /^(NULL(::[^:]*)?)?$/).test(type.fallback);
  return compact<ColumnDescription>({
    name,
    type: describeType(native, oid, own, userTypes, element && { element, depth: Number(depth) || 1 }),
    nullable: !(exact ? own : type).notNull,
    default: hasDefault ? type.fallback : undefined,
    identity: identity === "a" ? "always" : identity === "d" || (exact ? counter : serial) ? "byDefault" : undefined,
    computed: generated === "" ? undefined : { expression, stored: generated === "s" },
    comment: comment || undefined,
    collation,
    ...(counter && describeCounter(counter, usual)),
    defaultOfType: (exact && hasDefault && expression === "") || undefined,
    inherited: (inherits && inherited) || undefined,
  });
}

/** Says only what `generated()` or `identity()` would not make by themselves. */
function describeCounter(
  { name, settings }: NonNullable<ColumnFacts["counter"]>,
  usual: { readonly name: string; readonly type: string; readonly isIdentity: boolean },
): Pick<ColumnDescription, "identityOptions" | "sequence"> {
  const { type, ...options } = sequenceOptions(settings, usual.type);
  if (usual.isIdentity) return { identityOptions: { ...options, ...(name !== usual.name && { sequenceName: name }) } };
  if (name === usual.name && type === undefined && Object.keys(options).length === 0) return {};
  return { sequence: { name, options: { ...sequenceOptions(settings, "bigint"), owned: true } } };
}

/** The planner takes these queries for costly ones, and would spend seconds compiling what runs in milliseconds. */
function withoutJit<Rest extends unknown[], T>(
  read: (query: CatalogQuery, ...rest: Rest) => Promise<T>,
): (query: CatalogQuery, ...rest: Rest) => Promise<T> {
  return async (query, ...rest) => {
    const [[before]] = await textRows(query, "SELECT current_setting('jit'), set_config('jit', 'off', true)");
    if (before === "off") return read(query, ...rest);
    // Outside a transaction that setting has lapsed already, and the session must hold it.
    const lapsed = await query("SELECT set_config('jit', 'off', false) WHERE current_setting('jit') <> 'off'", []);
    const restore = (): Promise<unknown> => query(`SELECT set_config('jit', $1, ${lapsed.length === 0})`, [before]);
    const found = await read(query, ...rest).catch(async (error: unknown) => {
      // In a transaction, the rollback does it.
      if (lapsed.length > 0) await restore().catch(() => undefined);
      throw error;
    });
    await restore();
    return found;
  };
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
  describeTables: withoutJit(describeTables),
  listObjects: withoutJit(listObjects),
  describeObjects: withoutJit(describeObjects),
  ownSchemas,
  sequences: async (query, schema) =>
    (await textRows(query, queries.SEQUENCES, [schema])).map(([name, start, increment]) => ({
      name,
      start: BigInt(start),
      increment: BigInt(increment),
    })),
};
