import type { JsonPathNode } from "../../sql/tree/nodes.js";
import { isInteger, isNumeric, isText, type SqlType } from "../../sql/types/sql-type.js";
import { jsonNull, withoutPadding } from "../../sql/types/values.js";
import { digitsAt, exact, unitsAt } from "./exact.js";
import { asDecimal, asFloat, asInteger, isComputable, type Numeric } from "./numbers.js";
import { DECLINED, FLOAT_DIGITS, type Rules } from "./step.js";

/** Converts a value that is neither null nor declined. */
export type Converter = (value: unknown) => unknown;

export const unchanged: Converter = (value) => value;

function numberConverter(from: SqlType, to: SqlType, rules: Rules): Converter {
  if (to.name === "float") return (value) => asFloat(value as Numeric);
  return (value) => {
    const number = exact(value as Numeric);
    const places = isInteger(to) ? 0 : to.scale;
    if (from.name === "float") {
      // Databases round a float's halves differently, and to a decimal they take more or fewer of its digits.
      const unsure = isInteger(to) ? Math.abs((value as number) % 1) === 0.5 : number.scale > (places ?? 0);
      if (unsure || digitsAt(number, places ?? 0) > FLOAT_DIGITS) return DECLINED;
    }
    return isInteger(to) ? asInteger(unitsAt(number, 0), to) : asDecimal(number, to, rules);
  };
}

/** What a database does unasked, where a value is stored in a column or is one of several alternatives. */
export function implicitConverter(from: SqlType, to: SqlType, rules: Rules): Converter | undefined {
  if (from.cacheKey === to.cacheKey) return unchanged;
  if (from.bytes === 4 && to.bytes === 4) return unchanged;
  // Each of these has a spelling of its own, to which only the database converts.
  if ([from, to].some(({ element, vector, tsvector }) => element ?? vector ?? tsvector)) return undefined;
  if (to.fixed && isText(from)) return (value) => withoutPadding(value as string);
  if (isNumeric(from) && isNumeric(to)) {
    return isComputable(from) && isComputable(to) ? numberConverter(from, to, rules) : undefined;
  }
  return from.name === to.name || (isText(from) && isText(to)) ? unchanged : undefined;
}

/** What `cast()` does. */
export function castConverter(from: SqlType, to: SqlType, rules: Rules): Converter | undefined {
  if (to.name === "decimal" && to.precision !== undefined && isComputable(from)) {
    const convert = numberConverter(from, to, rules);
    // One database clamps a number that is too large, where the others keep it or fail.
    return (value) => {
      const result = convert(value);
      return result !== DECLINED && digitsAt(exact(result as string), to.scale ?? 0) <= to.precision!
        ? result
        : DECLINED;
    };
  }
  if (isText(to) && !isText(from) && !to.tsvector) {
    const spelledAlike = isInteger(from) || ["boolean", "date", "uuid"].includes(from.name);
    return spelledAlike || (from.name === "decimal" && from.scale) ? String : undefined;
  }
  if (isInteger(to) && from.name === "boolean") return (value) => asInteger(BigInt(value as boolean), to);
  if (isInteger(to) && isText(from)) {
    return (value) => (/^-?\d+$/.test(value as string) ? asInteger(BigInt(value as string), to) : DECLINED);
  }
  if (to.name === "boolean" && isComputable(from)) return (value) => Number(value) !== 0;
  if (to.name === "date" && from.name === "timestamp") return (value) => (value as Date).toISOString().slice(0, 10);
  return to.name === "time" ? undefined : implicitConverter(from, to, rules);
}

/** The value at a JSON path. A scalar is given only where it already is of the wanted type. */
export function jsonAt(document: unknown, { path, type }: JsonPathNode): unknown {
  let value = document;
  for (const step of path) {
    // One database takes any other value for an array of one.
    if (typeof step === "number" && !Array.isArray(value)) return DECLINED;
    const holds = typeof value === "object" && value !== null && value !== jsonNull;
    if (!holds || Array.isArray(value) !== (typeof step === "number") || !Object.hasOwn(value as object, step))
      return null;
    value = (value as Record<string | number, unknown>)[step];
    if (value === undefined) return null;
  }
  if (type.name === "json") return value ?? jsonNull;
  if (value === null || value === jsonNull) return null;
  if (isInteger(type)) return Number.isSafeInteger(value) ? asInteger(BigInt(value as number), type) : DECLINED;
  const wanted = isText(type) ? "string" : type.name === "float" ? "number" : type.name === "boolean" ? "boolean" : "";
  return typeof value === wanted ? value : DECLINED;
}
