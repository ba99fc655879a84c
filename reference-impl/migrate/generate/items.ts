// The tables and objects of a schema as one list, in the order of their dependencies.
import { Dependencies, MENTIONED, type SchemaItem } from "../../sql/ddl/dependencies.js";
import { orderSchema } from "../../sql/ddl/schema-order.js";
import { objectLabel, type SchemaObject } from "../../sql/schema/schema-object.js";
import { Table } from "../../sql/schema/table.js";
import type { Schema, TableState } from "../schema/state.js";
import { catalogOf } from "../schema/to-catalog.js";

export interface Item {
  /** A table's full name, or an object's label. */
  readonly key: string;
  readonly table?: TableState;
  /** A view that a table describes has both. */
  readonly object?: SchemaObject;
  /** The keys of what it cannot be made without. */
  readonly needs: readonly string[];
  /** The keys of all that its SQL names. */
  readonly names: readonly string[];
}

export function itemsOf(schema: Schema): Item[] {
  const tables = [...schema.tables.keys()].map((name) => catalogOf(schema).get(name));
  const views = new Map(tables.flatMap((table) => (table.object ? [[table.object, table] as const] : [])));
  const objects = [...schema.objects.values(), ...views.keys()];
  const dependencies = new Dependencies(tables, objects);
  const keyOf = (item: SchemaItem): string =>
    item instanceof Table ? item.fullName : (views.get(item)?.fullName ?? objectLabel(item));
  return orderSchema(tables, objects).items.map((item) => {
    const found = [...dependencies.of(item)];
    return {
      key: keyOf(item),
      table: item instanceof Table || views.has(item) ? schema.tables.get(keyOf(item)) : undefined,
      object: item instanceof Table ? undefined : item,
      needs: found.filter(([, sureness]) => sureness > MENTIONED).map(([other]) => keyOf(other)),
      names: found.map(([other]) => keyOf(other)),
    };
  });
}
