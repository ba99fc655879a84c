/** The server sorts an ENUM by the positions of its members, yet takes it for text in `<`, `min` and `max`. */
import { sqlType, type SqlType, type tree } from "../../adapter-kit.js";

const POSITION = sqlType("integer");
const INEQUALITIES: ReadonlySet<string> = new Set(["<", "<=", ">", ">="]);

/** Writes text as a literal. */
type Quote = (text: string) => string;

/** Counts from 1. Members are told apart by their bytes, since two may differ only in case. */
function positionOf(operand: tree.ExprNode, type: SqlType, quote: Quote): tree.ExprNode {
  const branches = type.values!.map((member, i) => ` WHEN ${quote(member)} THEN ${i + 1}`);
  const parts = ["CASE CAST(CONVERT(", operand, " USING utf8mb4) AS BINARY)", ...branches, " END"];
  return { kind: "raw", type: POSITION, parts };
}

function positions(left: tree.ExprNode, right: tree.ExprNode, quote: Quote): readonly [tree.ExprNode, tree.ExprNode] {
  if (left.kind === "tuple" && right.kind === "tuple" && left.operands.length === right.operands.length) {
    const pairs = left.operands.map((operand, i) => positions(operand, right.operands[i], quote));
    return [
      { ...left, operands: pairs.map(([first]) => first) },
      { ...right, operands: pairs.map(([, second]) => second) },
    ];
  }
  const { type } = left;
  if (type.enumName === undefined || type.enumName !== right.type.enumName) return [left, right];
  return [positionOf(left, type, quote), positionOf(right, type, quote)];
}

/** The comparison, with positions in place of the members of a native enum where their order matters. */
export function comparedByPosition(node: tree.ComparisonNode, quote: Quote): tree.ComparisonNode {
  if (!INEQUALITIES.has(node.operator)) return node;
  const [left, right] = positions(node.left, node.right, quote);
  return left === node.left ? node : { ...node, left, right };
}

/** For `min` or `max` of a native enum: the same call of its position, and the members that the positions stand for. */
export function extremeByPosition(
  node: tree.FunctionNode,
  quote: Quote,
): { readonly call: tree.FunctionNode; readonly members: readonly string[] } | undefined {
  const { name, args, type } = node;
  if (type.enumName === undefined || (name !== "min" && name !== "max") || args.length !== 1) return undefined;
  return {
    call: { ...node, type: POSITION, args: [positionOf(args[0], type, quote)] },
    members: type.values!.map(quote),
  };
}
