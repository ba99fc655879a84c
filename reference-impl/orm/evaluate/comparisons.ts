import type { ComparisonNode, ComparisonOperator, ExprNode } from "../../sql/tree/nodes.js";
import { compareDates } from "../../sql/types/fine-dates.js";
import { isText, type SqlType } from "../../sql/types/sql-type.js";
import { sameValue } from "../../sql/types/values.js";
import { compareNumbers, isComputable, type Numeric } from "./numbers.js";
import { DECLINED, opposite, type Declined, type Rules, type Truth } from "./step.js";
import { compareText, rulesForText, textEquals } from "./text.js";

export type Test = (a: unknown, b: unknown) => Truth;
type Order = (a: unknown, b: unknown) => number | Declined;

const HOLDS: Record<ComparisonOperator, (order: number) => boolean> = {
  "=": (order) => order === 0,
  "<>": (order) => order !== 0,
  "<": (order) => order < 0,
  "<=": (order) => order <= 0,
  ">": (order) => order > 0,
  ">=": (order) => order >= 0,
};

function orderOf(left: SqlType, right: SqlType, rules: Rules): Order | undefined {
  if (isComputable(left) && isComputable(right)) {
    const asFloats = left.name === "float" || right.name === "float";
    return (a, b) => compareNumbers(a as Numeric, b as Numeric, asFloats);
  }
  if (isText(left) && isText(right)) {
    // Some databases order an enum by its declaration, and others by its spelling.
    if (left.name === "enum" || right.name === "enum") return undefined;
    return (a, b) => compareText(a as string, b as string, rules);
  }
  if (left.name !== right.name) return undefined;
  if (left.name === "date" || left.name === "time")
    return (a, b) => (a === b ? 0 : (a as string) < (b as string) ? -1 : 1);
  if (left.name === "boolean") return (a, b) => Number(a) - Number(b);
  if (left.name !== "timestamp") return undefined;
  // A custom type may have dropped the finer digits that its column holds.
  const tie = [left, right].some(
    ({ conversion, precision, native, legacy }) => conversion && (precision ?? (native || legacy ? 6 : 3)) > 3,
  );
  return (a, b) => compareDates(a as Date, b as Date) || (tie ? DECLINED : 0);
}

function valueTest(operator: ComparisonOperator, left: ExprNode, right: ExprNode, given: Rules): Test | undefined {
  const rules = rulesForText([left, right], given);
  if (operator === "=" || operator === "<>") {
    const { type } = left;
    let equals: Test | undefined;
    if (isText(type) && isText(right.type)) equals = (a, b) => textEquals(a as string, b as string, rules);
    else if (type.name === right.type.name && (type.name === "uuid" || type.name === "binary")) {
      equals = (a, b) => sameValue({ ...type, conversion: undefined }, a, b);
    }
    if (equals !== undefined) return operator === "=" ? equals : (a, b) => opposite(equals(a, b));
  }
  const order = orderOf(left.type, right.type, rules);
  if (order === undefined) return undefined;
  return (a, b) => {
    const sign = order(a, b);
    return sign === DECLINED ? DECLINED : HOLDS[operator](sign);
  };
}

/** Compares values of the two nodes, either of which may be null or declined. */
export function comparisonTest(
  operator: ComparisonNode["operator"],
  left: ExprNode,
  right: ExprNode,
  rules: Rules,
): Test | undefined {
  const nullIsValue = operator === "distinct" || operator === "notDistinct";
  const plain = nullIsValue ? (operator === "distinct" ? "<>" : "=") : operator;
  const neverTested = [left, right].some((node) => node.kind === "literal" && node.value === null);
  const test = neverTested ? (): Truth => null : valueTest(plain, left, right, rules);
  if (test === undefined) return undefined;
  return (a, b) => {
    if (!nullIsValue && (a === null || b === null)) return null;
    if (a === DECLINED || b === DECLINED) return DECLINED;
    return a === null || b === null ? (a === b) === (plain === "=") : test(a, b);
  };
}
