import { rewrite, type tree } from "../../adapter-kit.js";

/** Any other function may be an aggregate, which cannot hold another. */
const SCALAR_FUNCTIONS = new Set("lower upper trim length substr replace abs round coalesce nullif".split(" "));

type Labelled = (name: string) => tree.ExprNode;

export function inFunction(name: string, argument: tree.ExprNode): tree.ExprNode {
  return { kind: "function", type: argument.type, name, args: [argument] };
}

/** Puts each expression of `groupBy`, other than a column, inside a function wherever `root` uses it. */
function wrapGroups(
  name: "min" | "any_value",
  root: tree.ExprNode,
  groupBy: readonly tree.ExprNode[],
  labelled: Labelled,
): tree.ExprNode {
  const resolve = <N extends { kind: string }>(node: N): N | tree.ExprNode =>
    node.kind === "labelReference" ? labelled((node as unknown as tree.NameNode).name) : node;
  const grouped = groupBy.map(resolve).filter(({ kind }) => kind !== "column");
  if (grouped.length === 0) return root;
  return rewrite(root, (node) => {
    const key = grouped.find((each) => each === resolve(node));
    if (key !== undefined) return inFunction(name, key);
    const mayAggregate =
      name === "min" && node.kind === "function" && !node.operation && !SCALAR_FUNCTIONS.has(node.name);
    return mayAggregate || node.kind === "select" ? node : undefined;
  });
}

/**
 * HAVING cannot see the columns of an expression that is grouped by. Such an expression is the same throughout its
 * group, so its `min` stands in for it.
 */
export function havingOverGroups(
  { having, groupBy = [] }: tree.SelectNode,
  labelled: Labelled,
): tree.ExprNode | undefined {
  return having && wrapGroups("min", having, groupBy, labelled);
}

/** MySQL's ONLY_FULL_GROUP_BY does not recognise a grouped expression inside another, or one that has binds. */
export function vouchForGroups(
  node: tree.ExprNode,
  { groupBy = [] }: tree.SelectNode,
  labelled: Labelled,
): tree.ExprNode {
  return wrapGroups("any_value", node, groupBy, labelled);
}
