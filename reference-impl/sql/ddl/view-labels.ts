import type { QueryNode, SelectItem, TableNode } from "../tree/nodes.js";
import { originOf } from "../tree/walk.js";

/** A column that merely goes by its key keeps its name in the database. */
function isRenamed({ name, node }: SelectItem): boolean {
  if (node.kind === "raw") return name !== undefined;
  if (name === undefined || node.kind !== "column" || name === node.name) return false;
  const origin = originOf(node);
  const columns = (origin.source as Partial<TableNode>).table?.columns ?? [];
  return !columns.some((column) => column.name === origin.name && column.key === name);
}

/** Rows are read by position, so a select leaves out the label of a plain column or of SQL text. A view needs it. */
export function withLabels(query: QueryNode): QueryNode {
  if (query.kind === "compound") return { ...query, arms: query.arms.with(0, withLabels(query.arms[0])) };
  if (query.kind !== "select") return query;
  const labelled = (item: SelectItem): SelectItem =>
    (item.node.kind === "column" || item.node.kind === "raw") && isRenamed(item)
      ? { ...item, node: { kind: "typed", type: item.node.type, operand: item.node } }
      : item;
  return { ...query, items: query.items.map(labelled) };
}
