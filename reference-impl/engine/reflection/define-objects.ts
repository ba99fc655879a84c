import { Dependencies, type SchemaItem } from "../../sql/ddl/dependencies.js";
import { warnOfLoss } from "../../sql/ddl/warn.js";
import { frozen } from "../../sql/schema/per-database.js";
import { objectLabel, tableNameOf, type SchemaObject } from "../../sql/schema/schema-object.js";
import { Table } from "../../sql/schema/table.js";
import type { TableDescription } from "./introspector.js";
import type { SchemaReader } from "./schema-reader.js";

/** The objects of a schema, as a catalog takes them. `tableSchema` is what that schema's tables are given. */
export async function objectsOf(
  reader: SchemaReader,
  place: string,
  tableSchema: string | undefined,
): Promise<SchemaObject[]> {
  const { family } = reader;
  const elsewhere = place === (await reader.naming()).defaultSchema ? undefined : place;
  return (await reader.describeObjects(place)).objects.map((object) =>
    frozen({
      ...object,
      ...(!["schema", "extension"].includes(object.kind) && { schema: "table" in object ? tableSchema : elsewhere }),
      ...("sql" in object && { sql: { [family]: object.sql as string } }),
      reflectedFrom: family,
    }),
  );
}

export async function warnOfUncarried(reader: SchemaReader, place: string): Promise<void> {
  for (const what of (await reader.describeObjects(place)).uncarried) {
    warnOfLoss(`No declaration can say ${what}, in "${place}". Make it with SQL of your own.`);
  }
}

/**
 * The objects that go with reflected tables: all those of the `whole` schemas, and from others what the tables need,
 * which is marked to be kept. With `complete`, what is on a table goes with it too.
 */
export async function objectsFor(
  reader: SchemaReader,
  tables: ReadonlyMap<Table, TableDescription>,
  { whole, complete }: { readonly whole: readonly string[]; readonly complete: boolean },
): Promise<SchemaObject[]> {
  const described = [...tables.values()];
  const required = described.flatMap(({ requires = [] }) => requires);
  const places = new Set([...whole, ...[...required, ...(complete ? described : [])].map(({ schema }) => schema)]);
  const names = new Set([...tables.keys()].map(({ fullName }) => fullName));
  const found = new Map<string, SchemaObject>();
  const owned = new Set<string>();
  const wanted = new Set<string>();
  for (const place of places) {
    const resident = [...tables].find(([, { schema }]) => schema === place)?.[0];
    if (whole.includes(place)) await warnOfUncarried(reader, place);
    for (const object of await objectsOf(reader, place, resident?.schema)) {
      const [label, table] = [objectLabel(object), tableNameOf(object)];
      if (table !== undefined && !(complete && resident && names.has(table))) continue;
      if (!found.has(label)) found.set(label, object);
      if (whole.includes(place) || table !== undefined) owned.add(label);
      if (required.some(({ schema, name }) => schema === place && name === object.name)) wanted.add(label);
    }
  }
  const dependencies = new Dependencies([...tables.keys()], [...found.values()]);
  const met = new Set<SchemaItem>([...tables.keys(), ...[...owned, ...wanted].map((label) => found.get(label)!)]);
  for (const item of met)
    for (const other of dependencies.of(item).keys()) if (!(other instanceof Table)) met.add(other);
  return [...found].flatMap(([label, one]) => (!met.has(one) ? [] : owned.has(label) ? one : { ...one, keep: true }));
}
