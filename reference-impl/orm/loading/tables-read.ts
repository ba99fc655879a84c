import { ownFroms } from "../../sql/compiler/from-clause.js";
import type { Table } from "../../sql/schema/table.js";
import { covers } from "../../sql/tree/froms.js";
import type { ExprNode, SourceNode } from "../../sql/tree/nodes.js";
import { columnsIn, sourcesOf, walk } from "../../sql/tree/walk.js";
import type { ValueAttribute } from "../attributes/value-attributes.js";
import type { Entity } from "../expressions/entity.js";
import type { Dependency } from "../unit/derived-values.js";

/** The tables that an expression reads beside its own row in `own`, or undefined if it has SQL text, which may read any. */
function tablesIn(root: ExprNode, own: readonly SourceNode[]): Set<Table> | undefined {
  const tables = new Set<Table>();
  const seen = new Set<object>();
  let opaque = false;
  const visit = (start: unknown): void =>
    walk(start, (node) => {
      if (seen.has(node)) return false;
      seen.add(node);
      if (node.kind === "select") {
        visit(ownFroms(node, own));
        visit([node.items, node.where, node.groupBy, node.having, node.orderBy]);
        return false;
      }
      if (node.kind === "raw") opaque = true;
      else if (node.kind === "table") tables.add(node.table);
      else if (node.kind === "alias") visit(node.of);
      else if (node.kind === "entity") visit(node.from);
    });
  visit(root);
  // The database changes a table's rows by itself when those that they refer to change.
  for (const table of tables) {
    for (const key of table.foreignKeys) {
      const target = /cascade|set/i.test(`${key.options.onDelete} ${key.options.onUpdate}`)
        ? key.findTarget()
        : undefined;
      if (target !== undefined) tables.add(target);
    }
  }
  return opaque ? undefined : tables;
}

const AGGREGATES = new Set(["count", "sum", "avg", "min", "max"]);

/** Which writes outdate a value that is selected as `node`. Undefined where only a change to its own object does. */
export function dependencyOf(attribute: ValueAttribute, node: ExprNode, entity: Entity): Dependency | undefined {
  if (attribute.kind === "column") return undefined;
  let hasSubquery = false;
  // A value over the query's own joins or groups depends on whatever the query reads.
  let readsQuery = columnsIn(node).some(({ source }) => !covers(entity, source));
  walk(node, (each) => {
    if (each.kind === "select") return !(hasSubquery = true);
    readsQuery ||=
      each.kind === "over" || each.kind === "raw" || (each.kind === "function" && AGGREGATES.has(each.name));
  });
  if (!hasSubquery && !readsQuery) return undefined;
  const tables = readsQuery ? undefined : tablesIn(node, sourcesOf(entity));
  const names = tables && [...tables].map(({ name }) => name.toLowerCase()).sort();
  return { attribute, tables: names, key: `${attribute.cacheKey} ${JSON.stringify(names)}` };
}
