import { describeKind } from "../checks.js";
import { isSet } from "../realms.js";
import { ArgumentError } from "../errors.js";
import { bind, compare, FALSE, isNull, junction, negate, paddedSize, TRUE, tupleOf } from "../tree/build.js";
import type { ArithmeticOperator, BindNode, ComparisonNode, ExprNode, InNode } from "../tree/nodes.js";
import { parseDecimal } from "../types/decimal.js";
import {
  BIGINT,
  BOOLEAN,
  decimalOfScale,
  FLOAT,
  INTEGER,
  isInteger,
  isNumeric,
  isText,
  TEXT,
  UNKNOWN,
  type SqlType,
} from "../types/sql-type.js";
import { canonical } from "../types/values.js";
import { AS_QUERY, isQueryLike } from "./expression.js";
import { freeNode, operandNode, sqlNode, subjectOf, subqueryNode } from "./operands.js";

/** The decimal places that a division or an average adds. */
export const DIVISION_SCALE = 4;

function memberNode(left: ExprNode, value: unknown): ExprNode {
  if (left.kind !== "tuple" || sqlNode(value) !== undefined) return operandNode(left, value);
  if (!Array.isArray(value) || value.length !== left.operands.length) {
    throw new ArgumentError(`A tuple of ${left.operands.length} is compared with an array of as many values.`);
  }
  return tupleOf(left.operands.map((operand, i) => operandNode(operand, value[i])));
}

export function comparison(left: ExprNode, operator: ComparisonNode["operator"], value: unknown): ExprNode {
  if (value !== null) return compare(left, operator, memberNode(left, value));
  if (operator === "=" || operator === "notDistinct") return isNull(left);
  if (operator === "<>" || operator === "distinct") return isNull(left, true);
  throw new ArgumentError(`Nothing is ${operator} null in SQL. Use isNull() or isNotNull().`);
}

export function membership(operand: ExprNode, values: unknown, negated: boolean): ExprNode {
  const test = (among: InNode["among"]): ExprNode => ({ kind: "in", type: BOOLEAN, operand, among, negated });
  if (isQueryLike(values)) return test(subqueryNode(values[AS_QUERY]()));
  const single = sqlNode(values);
  if (single?.kind === "subquery") return test(single);
  if (!Array.isArray(values) && !isSet(values)) {
    throw new ArgumentError(`in() takes an array, a Set or a select, but was given ${describeKind(values)}.`);
  }
  const members = Array.from(values as Iterable<unknown>, (value) => memberNode(operand, value));
  const [first] = members;
  if (first === undefined) return negated ? TRUE : FALSE;
  const plain = (node: ExprNode): boolean => node.kind === "bind" && node.name === undefined;
  const type = operand.type === UNKNOWN || isNumeric(operand.type) ? widestType(members) : operand.type;
  if (type === undefined || !members.every(plain)) return test(tupleOf(members));
  const list = members.map((member) => (member as BindNode).value);
  return test({ kind: "bind", type, value: list, listSize: paddedSize(list.length) });
}

/** The one type that can carry all the members of a list, if there is one. */
function widestType(members: readonly ExprNode[]): SqlType | undefined {
  const { type } = members[0]!;
  if (members.every((member) => member.type === type)) return type;
  return members.every((member) => isInteger(member.type)) ? BIGINT : undefined;
}

function scaleOf(type: SqlType): number | undefined {
  return isInteger(type) ? 0 : type.scale;
}

function resultType(operator: ArithmeticOperator, left: SqlType, right: SqlType): SqlType {
  if (left.name === "unknown" || right.name === "unknown") return operator === "/" ? FLOAT : UNKNOWN;
  if (left.name === "float" || right.name === "float") return FLOAT;
  if (isInteger(left) && isInteger(right)) {
    return operator === "/" ? FLOAT : left.name === "bigint" || right.name === "bigint" ? BIGINT : INTEGER;
  }
  const [a, b] = [scaleOf(left), scaleOf(right)];
  if (a === undefined || b === undefined) return decimalOfScale(undefined);
  return decimalOfScale(operator === "*" ? a + b : operator === "/" ? a + DIVISION_SCALE : Math.max(a, b));
}

/** A number in arithmetic is typed by its own value, so that `price.times("1.075")` loses no digit. */
function numberNode(left: ExprNode, value: unknown): ExprNode {
  if (left.type.conversion !== undefined) return operandNode(left, value);
  // A named parameter may have any number of places.
  const model = left.type.name === "decimal" ? { ...left, type: decimalOfScale(undefined) } : left;
  if (sqlNode(value) !== undefined) return operandNode(model, value);
  if (left.type.name !== "decimal" || value === null) return freeNode(value, subjectOf(left));
  const text = canonical(decimalOfScale(undefined), value, false, subjectOf(left)) as string;
  return bind(decimalOfScale(parseDecimal(text)!.fraction.length), text);
}

export function arithmetic(left: ExprNode, operator: ArithmeticOperator, value: unknown): ExprNode {
  if (operator === "+" && isText(left.type)) return concatenation([left, freeNode(value, subjectOf(left))]);
  const right = numberNode(left, value);
  const fits = operator === "div" || operator === "%" ? isInteger : isNumeric;
  for (const { type } of [left, right]) {
    if (!fits(type) && type.name !== "unknown") {
      throw new ArgumentError(
        `This operator needs ${fits === isInteger ? "integers" : "numbers"}, not ${type.name}. Use cast() to convert.`,
      );
    }
  }
  // A whole number too wide for 32 bits is bound as 64, yet was given as a number and reads back as one.
  const given = typeof value === "number" && right.type === BIGINT ? INTEGER : right.type;
  const type = left.type.conversion === undefined ? resultType(operator, left.type, given) : left.type;
  return { kind: "arithmetic", type, operator, left, right };
}

/** An array that is stored as JSON would pass for text, and give the length of its spelling, or a broken document. */
export function refuseArrays(owner: string, operands: readonly ExprNode[]): void {
  if (operands.some(({ type }) => type.element !== undefined)) {
    throw new ArgumentError(
      `${owner} does not take an array. Work on the array in your program, or use cast() to get its text.`,
    );
  }
}

export function concatenation(parts: readonly ExprNode[]): ExprNode {
  refuseArrays("concat()", parts);
  const operands = parts.flatMap((part): readonly ExprNode[] => {
    if (part.kind === "concat") return part.operands;
    if (part.kind === "bind" && part.type === UNKNOWN) return [{ ...part, type: TEXT }];
    return [isText(part.type) || part.type === UNKNOWN ? part : { kind: "cast", type: TEXT, operand: part }];
  });
  return { kind: "concat", type: TEXT, operands };
}

export function escapeLike(text: unknown, owner: string): string {
  if (typeof text !== "string") throw new ArgumentError(`${owner} takes a string, not ${describeKind(text)}.`);
  return text.replace(/[/%_]/g, "/$&");
}

/** Rewrites a pattern so that its escape character is "/", which every database reads alike. */
export function patternNode(pattern: unknown, escape: string | undefined): ExprNode {
  if (escape !== undefined && (typeof escape !== "string" || escape.length !== 1 || typeof pattern !== "string")) {
    throw new ArgumentError("escape must be one character, and the pattern a string.");
  }
  const node = sqlNode(pattern);
  if (node !== undefined) {
    const text = node.kind === "bind" ? { ...node, type: TEXT } : node;
    return { kind: "function", type: TEXT, name: "replace", args: [text, bind(TEXT, "/"), bind(TEXT, "//")] };
  }
  if (typeof pattern !== "string") throw new ArgumentError(`A pattern is a string, not ${describeKind(pattern)}.`);
  let rewritten = "";
  for (let i = 0; i < pattern.length; i++) {
    const escaped = pattern[i] === escape && i + 1 < pattern.length;
    const character = pattern[escaped ? ++i : i]!;
    rewritten += escaped || character === "/" ? escapeLike(character, "like()") : character;
  }
  return freeNode(rewritten, "A pattern");
}

export function likeness(operand: ExprNode, pattern: ExprNode, ignoreCase: boolean): ExprNode {
  const text: ExprNode =
    isText(operand.type) || operand.type === UNKNOWN ? operand : { kind: "cast", type: TEXT, operand };
  return { kind: "like", type: BOOLEAN, operand: text, pattern, ignoreCase };
}

export function range(operand: ExprNode, low: unknown, high: unknown, negated: boolean): ExprNode {
  const within = junction("and", [comparison(operand, ">=", low), comparison(operand, "<=", high)])!;
  return negated ? negate(within) : within;
}
