import { ownFroms } from "../../sql/compiler/from-clause.js";
import type { ExprNode, SourceNode } from "../../sql/tree/nodes.js";
import { rewrite } from "../../sql/tree/walk.js";

/**
 * States the FROM of each subquery, as it would be inside a select of `sources` alone. An object's expression must mean
 * the same in every statement, also in one that happens to read the subquery's own table.
 */
export function correlatedTo(sources: readonly SourceNode[], root: ExprNode): ExprNode {
  return rewrite(root, (node) => {
    if (node.kind !== "select") return undefined;
    return node.correlation === undefined ? { ...node, from: ownFroms(node, sources) } : node;
  });
}
