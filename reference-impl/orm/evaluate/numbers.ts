import type { ArithmeticNode } from "../../sql/tree/nodes.js";
import { isInteger, isNumeric, nativeNames, type SqlType } from "../../sql/types/sql-type.js";
import { digitsAt, exact, roundedQuotient, spell, unitsAt, type Exact } from "./exact.js";
import { DECLINED, FLOAT_DIGITS, type Declined, type Rules } from "./step.js";

/** An integer, a float, or a decimal's text. */
export type Numeric = number | bigint | string;
type Operation = (a: Numeric, b: Numeric) => unknown;

/** A column of single precision reads as one number and computes as another. */
export function isComputable(type: SqlType): boolean {
  if (type.name !== "float") return isNumeric(type);
  return type.bytes === undefined && nativeNames(type).every((name) => /double|float8/i.test(name));
}

export function asInteger(value: bigint, type: SqlType): number | bigint | Declined {
  if (type.name === "bigint") return BigInt.asIntN(64, value) === value ? value : DECLINED;
  return Number.isSafeInteger(Number(value)) ? Number(value) : DECLINED;
}

/** Rounds to the type's scale. */
export function asDecimal(value: Exact, { scale }: SqlType, rules: Rules): string | Declined {
  if (digitsAt(value, Math.max(value.scale, scale ?? 0)) > rules.decimalDigits) return DECLINED;
  return spell(scale === undefined ? value : { units: unitsAt(value, scale), scale }, scale);
}

/** Declines a number that a float would round, since databases differ in when they convert it. */
export function asFloat(value: Numeric): number | Declined {
  if (typeof value === "number") return value;
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : DECLINED;
  const digits = exact(value);
  return digitsAt(digits, digits.scale) <= FLOAT_DIGITS ? Number(value) : DECLINED;
}

function floatOperation({ operator }: ArithmeticNode): Operation | undefined {
  if (operator === "div" || operator === "%") return undefined;
  return (left, right) => {
    const [a, b] = [Number(left), Number(right)];
    if (operator === "/" && b === 0) return null;
    const result = operator === "+" ? a + b : operator === "-" ? a - b : operator === "*" ? a * b : a / b;
    // A database may keep a whole float as an integer, and then computes with more digits.
    const whole = operator !== "/" && Number.isInteger(a) && Number.isInteger(b);
    if (whole && ![a, b, result].every(Number.isSafeInteger)) return DECLINED;
    return Number.isFinite(result) ? result + 0 : DECLINED;
  };
}

function integerOperation({ operator, type }: ArithmeticNode): Operation {
  return (left, right) => {
    const [a, b] = [BigInt(left), BigInt(right)];
    if (operator === "+" || operator === "-") return asInteger(operator === "+" ? a + b : a - b, type);
    if (operator === "*") return asInteger(a * b, type);
    return b === 0n ? null : asInteger(operator === "%" ? a % b : a / b, type);
  };
}

function decimalOperation({ operator, type, left, right }: ArithmeticNode, rules: Rules): Operation | undefined {
  const places = type.scale;
  // With no scale to round to, a quotient has as many places as the database likes, and a float keeps its error.
  if (places === undefined && (operator === "/" || rules.decimalDigits <= FLOAT_DIGITS)) return undefined;
  if (operator === "div" || operator === "%") return undefined;
  // A float's last digit is not to be trusted after an operation.
  const fits = (value: Exact, scale: number): boolean => digitsAt(value, scale) < rules.decimalDigits;
  return (x, y) => {
    const [a, b] = [exact(x), exact(y)];
    if (a.scale > (left.type.scale ?? Infinity) || b.scale > (right.type.scale ?? Infinity)) return DECLINED;
    let result: Exact;
    if (operator === "/") {
      if (b.units === 0n) return null;
      const shift = right.type.scale ?? b.scale;
      if (!fits(a, places! + shift) || !fits(b, shift)) return DECLINED;
      result = { units: roundedQuotient(unitsAt(a, places! + shift), unitsAt(b, shift)), scale: places! };
    } else if (operator === "*") result = { units: a.units * b.units, scale: a.scale + b.scale };
    else {
      const scale = Math.max(a.scale, b.scale, places ?? 0);
      if (!fits(a, scale) || !fits(b, scale)) return DECLINED;
      result = { units: unitsAt(a, scale) + (operator === "+" ? 1n : -1n) * unitsAt(b, scale), scale };
    }
    if (result.scale > (places ?? Infinity) || !fits(result, places ?? result.scale)) return DECLINED;
    return spell(result, places);
  };
}

export function arithmeticOperation(node: ArithmeticNode, rules: Rules): Operation | undefined {
  const { type, left, right } = node;
  if (![type, left.type, right.type].every(isComputable)) return undefined;
  if (type.name === "float") return floatOperation(node);
  if (left.type.name === "float" || right.type.name === "float") return undefined;
  if (type.name === "decimal") return decimalOperation(node, rules);
  return isInteger(left.type) && isInteger(right.type) && node.operator !== "/" ? integerOperation(node) : undefined;
}

export function negated(value: Numeric, type: SqlType): unknown {
  if (typeof value === "number") return 0 - value;
  if (typeof value === "bigint") return asInteger(-value, type);
  const { units, scale } = exact(value);
  return spell({ units: -units, scale }, type.scale);
}

/** Negative, zero or positive, as for sorting. */
export function compareNumbers(a: Numeric, b: Numeric, asFloats: boolean): number | Declined {
  if (asFloats) {
    const [x, y] = [a, b].map(asFloat);
    return x === DECLINED || y === DECLINED ? DECLINED : x - y;
  }
  if (typeof a !== "string" && typeof b !== "string") return a < b ? -1 : a > b ? 1 : 0;
  const [x, y] = [exact(a), exact(b)];
  const scale = Math.max(x.scale, y.scale);
  return Number(unitsAt(x, scale) - unitsAt(y, scale));
}
