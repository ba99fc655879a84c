import { ArgumentError } from "../errors.js";
import type { ForeignKey } from "../schema/constraints.js";
import { OBJECT_KINDS, type SchemaObject } from "../schema/schema-object.js";
import { Table } from "../schema/table.js";
import { Dependencies, GIVEN, labelOf, MENTIONED, NAMED, type SchemaItem } from "./dependencies.js";
import { orderTables } from "./table-order.js";

export interface SchemaOrder {
  /** Each comes after what it depends on. A view or a virtual table is here as its object. */
  readonly items: readonly SchemaItem[];
  /** The foreign keys that point at a later table. */
  readonly cyclic: readonly ForeignKey[];
  /** The objects that come before something which their SQL mentions, because that needs them. */
  readonly early: ReadonlySet<SchemaItem>;
}

type Edges = Map<SchemaItem, SchemaItem[]>;

function reaches(edges: Edges, from: SchemaItem, to: SchemaItem): boolean {
  const met = new Set([from]);
  for (const item of met) for (const next of edges.get(item)!) met.add(next);
  return met.has(to);
}

/** Orders tables and objects for creation. They are dropped in the reverse order. */
export function orderSchema(tables: readonly Table[], objects: readonly SchemaObject[]): SchemaOrder {
  const order = orderTables(tables.filter(({ object }) => object === undefined));
  const rank = ({ kind }: SchemaObject): number => OBJECT_KINDS.indexOf(kind) - OBJECT_KINDS.indexOf("virtualTable");
  const sorted = objects.toSorted((a, b) => rank(a) - rank(b));
  const wanted = [...sorted.filter((one) => rank(one) < 0), ...order.tables, ...sorted.filter((one) => rank(one) >= 0)];

  const dependencies = new Dependencies(tables, objects);
  const needs = new Map(wanted.map((item) => [item, dependencies.of(item)]));
  const edges: Edges = new Map(wanted.map((item) => [item, []]));
  const early = new Set<SchemaItem>();
  for (const level of [GIVEN, NAMED, MENTIONED]) {
    for (const [item, needed] of needs) {
      for (const [other, sureness] of needed) {
        if (sureness !== level) continue;
        if (!reaches(edges, other, item)) edges.get(item)!.push(other);
        else if (level !== GIVEN) early.add(item);
        else throw new ArgumentError(`The ${labelOf(item)} and the ${labelOf(other)} depend on each other.`);
      }
    }
  }

  const placed = new Map<SchemaItem, number>();
  const place = (item: SchemaItem): void => {
    if (placed.has(item)) return;
    edges.get(item)!.forEach(place);
    placed.set(item, placed.size);
  };
  wanted.forEach(place);
  const items = [...placed.keys()];
  const pointsOn = (key: ForeignKey): boolean => (placed.get(key.findTarget()!) ?? -1) > placed.get(key.table)!;
  const displaced = items.flatMap((item) => (item instanceof Table ? item.foreignKeys.filter(pointsOn) : []));
  return { items, cyclic: [...new Set([...order.cyclic, ...displaced])], early };
}
