import { BOOLEAN, INTEGER, UNKNOWN, type SqlType } from "../types/sql-type.js";
import type {
  BindNode,
  ComparisonNode,
  ExprNode,
  ListNode,
  LiteralNode,
  Operation,
  OrderingNode,
  QueryNode,
} from "./nodes.js";

export const TRUE: LiteralNode = { kind: "literal", type: BOOLEAN, value: true };
export const FALSE: LiteralNode = { kind: "literal", type: BOOLEAN, value: false };
export const NULL: LiteralNode = { kind: "literal", type: UNKNOWN, value: null };

/** `{ ...node, ...changes }`, which V8 makes several times slower when the changes add a field. */
export function changed<N extends object>(node: N, changes: Partial<N>): N {
  return Object.assign({}, node, changes);
}

export function integerLiteral(value: number): LiteralNode {
  return { kind: "literal", type: INTEGER, value };
}

export function bind(type: SqlType, value: unknown, subject?: string, storing?: boolean): BindNode {
  return { kind: "bind", type, value, subject, storing };
}

export function compare(left: ExprNode, operator: ComparisonNode["operator"], right: ExprNode): ExprNode {
  return { kind: "comparison", type: BOOLEAN, operator, left, right };
}

export function isNull(operand: ExprNode, negated = false): ExprNode {
  return { kind: negated ? "isNotNull" : "isNull", type: BOOLEAN, operand };
}

export function negate(operand: ExprNode): ExprNode {
  return operand.kind === "in" ? { ...operand, negated: !operand.negated } : { kind: "not", type: BOOLEAN, operand };
}

export function tupleOf(operands: readonly ExprNode[]): ListNode {
  return { kind: "tuple", type: UNKNOWN, operands };
}

export function existsNode(query: QueryNode): ExprNode {
  return { kind: "exists", type: BOOLEAN, query };
}

export function operation(details: Operation, type: SqlType, args: readonly ExprNode[]): ExprNode {
  return { kind: "function", type, name: details.name, args, operation: details };
}

export function ascending(operand: ExprNode): OrderingNode {
  return { kind: "ordering", operand, descending: false };
}

/** Joins criteria, flattening those of the same kind. */
export function junction(kind: "and" | "or", criteria: readonly (ExprNode | undefined)[]): ExprNode | undefined {
  const operands: ExprNode[] = [];
  for (const criterion of criteria) {
    if (criterion?.kind === kind) for (const operand of (criterion as ListNode).operands) operands.push(operand);
    else if (criterion !== undefined) operands.push(criterion);
  }
  return operands.length > 1 ? { kind, type: BOOLEAN, operands } : operands[0];
}

export function allOf(...criteria: (ExprNode | undefined)[]): ExprNode | undefined {
  return junction("and", criteria);
}

/** Lists are padded to few lengths, so that they make few distinct statements. */
export function paddedSize(length: number): number {
  if (length <= 4) return length;
  return length <= 1024 ? 2 ** Math.ceil(Math.log2(length)) : Math.ceil(length / 1024) * 1024;
}

/** `columns IN (keys)`, for values that are already checked. A key of several columns is an array. */
export function keyIn(columns: readonly ExprNode[], keys: readonly unknown[]): ExprNode {
  if (keys.length === 0) return FALSE;
  const [first] = columns as [ExprNode];
  const size = paddedSize(keys.length);
  if (columns.length === 1) {
    if (size === 1) return compare(first, "=", bind(first.type, keys[0]));
    const among: BindNode = { kind: "bind", type: first.type, value: keys, listSize: size };
    return { kind: "in", type: BOOLEAN, operand: first, among, negated: false };
  }
  const binds = (key: unknown): ExprNode[] => columns.map((column, i) => bind(column.type, (key as unknown[])[i]));
  if (size === 1)
    return junction(
      "and",
      binds(keys[0]).map((value, i) => compare(columns[i]!, "=", value)),
    )!;
  const tuples = Array.from({ length: size }, (_, i) => tupleOf(binds(keys[Math.min(i, keys.length - 1)])));
  return { kind: "in", type: BOOLEAN, operand: tupleOf(columns), among: tupleOf(tuples), negated: false };
}
