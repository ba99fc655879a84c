import { Table } from "../schema/table.js";
import type { SchemaItem } from "./dependencies.js";

/** The search gives up after so many tries, and the database has its say on the usual order. */
const MOST_TRIES = 10_000;

/** Whether the cascades from a table reach only tables whose own parents are all still there. */
function canDrop(table: Table, left: readonly Table[], dropped: readonly Table[]): boolean {
  const childrenOf = (parent: Table): Table[] =>
    left.filter(({ foreignKeys }) =>
      foreignKeys.some((key) => key.options.onDelete === "cascade" && key.findTarget() === parent),
    );
  const reached = new Set(childrenOf(table));
  for (const child of reached) {
    if (child.foreignKeys.some((key) => dropped.includes(key.findTarget()!))) return false;
    for (const next of childrenOf(child)) reached.add(next);
  }
  return true;
}

/**
 * For a database that cannot drop the keys of a cycle first. To drop a table it runs the table's ON DELETE CASCADE
 * rules, and those fail where they reach a table that has lost a parent. Other items keep their places.
 */
export function inCascadeSafeOrder(items: readonly SchemaItem[]): SchemaItem[] {
  let tries = 0;
  const complete = (dropped: Table[], left: Table[]): Table[] | undefined => {
    if (left.length === 0) return dropped;
    for (const table of left) {
      if (++tries > MOST_TRIES) return undefined;
      if (!canDrop(table, left, dropped)) continue;
      const rest = left.filter((other) => other !== table);
      const order = complete([...dropped, table], rest);
      if (order !== undefined) return order;
    }
    return undefined;
  };
  const tables = items.filter((item) => item instanceof Table);
  const order = complete([], tables) ?? tables;
  return items.map((item) => (item instanceof Table ? order.shift()! : item));
}
