import { covers } from "./froms.js";
import type { ColumnNode, ExprNode, SelectNode } from "./nodes.js";
import { flattenItems } from "./outputs.js";
import { columnsIn, sameColumn } from "./walk.js";

/**
 * The sort keys that a SELECT DISTINCT must select as well, for some databases to accept it. Only those that follow from
 * what it selects are given, since any other would change which rows are distinct.
 */
export function unselectedSortKeys({ distinct, distinctOn, orderBy, items }: SelectNode): ExprNode[] {
  if (!distinct || distinctOn !== undefined || orderBy === undefined) return [];
  const selected = flattenItems(items).map(({ node }) => node);
  const isSelected = (column: ColumnNode): boolean =>
    selected.some((node) => sameColumn(column, node)) ||
    items.some(({ node }) => node.kind === "entity" && covers(node, column.source));
  return orderBy
    .map(({ operand }) => operand)
    .filter((key) => key.kind !== "over" && key.kind !== "raw" && columnsIn(key).every(isSelected))
    .filter((key) => columnsIn(key, true).some(isSelected));
}

/** The select with those keys after its own items, for use as a subquery. */
export function withSortKeysSelected(node: SelectNode): SelectNode {
  const added = unselectedSortKeys(node).filter(
    (key) => key.kind !== "column" && !node.items.some((item) => item.node === key),
  );
  return added.length === 0
    ? node
    : { ...node, items: [...node.items, ...added.map((key) => ({ name: undefined, node: key }))] };
}
