import { inspect, isDeepStrictEqual } from "node:util";
import { isBytes, isDate } from "../../sql/realms.js";
import { compareDates } from "../../sql/types/fine-dates.js";
import type { ColumnAttribute } from "../../orm/attributes/value-attributes.js";
import { stateOf } from "../../orm/state/state.js";
import { describeKind } from "../../sql/checks.js";
import { parseDecimal } from "../../sql/types/decimal.js";

type Values = Record<string, unknown>;

function columnsOf(object: object): ColumnAttribute[] {
  return [...new Set(stateOf(object).mapper.mappedColumns.map(({ attribute }) => attribute))];
}

function comparedColumns(object: object, other: unknown): ColumnAttribute[] {
  const columns = columnsOf(object);
  const lacking = columns.find(
    ({ key }) => typeof other !== "object" || other === null || (other as Values)[key] === undefined,
  );
  if (lacking === undefined) return columns;
  throw new TypeError(
    `A ${object.constructor.name} cannot be compared with ${describeKind(other)}, which has no "${lacking.key}".`,
  );
}

function compareDecimals(a: unknown, b: unknown): number | undefined {
  const [x, y] = [parseDecimal(String(a)), parseDecimal(String(b))];
  if (x === undefined || y === undefined) return undefined;
  const places = Math.max(x.fraction.length, y.fraction.length);
  const [first, second] = [x, y].map((one) =>
    BigInt(`${one.negative ? "-" : ""}0${one.whole}${one.fraction.padEnd(places, "0")}`),
  );
  return Math.sign(Number(first - second));
}

/** Null comes first, and values with no order of their own go by their printed form. */
function compareValues(a: unknown, b: unknown, isDecimal: boolean): number {
  if (a === null || b === null) return Number(b === null) - Number(a === null);
  if (isBytes(a) && isBytes(b)) return Buffer.compare(a, b);
  if (isDate(a) && isDate(b)) return Math.sign(compareDates(a, b));
  if (isDeepStrictEqual(a, b)) return 0;
  const printed = (value: unknown): string =>
    inspect(value, { sorted: true, depth: null, maxArrayLength: null, maxStringLength: null });
  const numeric = (value: unknown): boolean => typeof value === "number" || typeof value === "bigint";
  const ordered = (numeric(a) && numeric(b)) || (typeof a === "string" && typeof b === "string");
  const [x, y] = ordered ? [a as string, b as string] : [printed(a), printed(b)];
  return (isDecimal ? compareDecimals(a, b) : undefined) ?? Number(x > y) - Number(x < y);
}

function compare(object: object, other: object): number {
  for (const { key, node } of comparedColumns(object, other).sort((a, b) => (a.key < b.key ? -1 : 1))) {
    const order = compareValues((object as Values)[key], (other as Values)[key], node.type.name === "decimal");
    if (order !== 0) return order;
  }
  return 0;
}

/** `SoupMethods` documents and types them. */
export const OBJECT_METHODS = {
  $compare(this: object, other: object): number {
    return compare(this, other);
  },

  $equals(this: object, other: object): boolean {
    return compare(this, other) === 0;
  },

  /** It never throws, so a column that is not loaded shows as a question mark. */
  toString(this: object): string {
    const { mapper, values, key: identity } = stateOf(this);
    const shown = columnsOf(this).map(({ key }) => {
      const value = values[key] === undefined && identity === undefined ? null : values[key];
      return `${key}=${value === undefined ? "?" : inspect(value, { breakLength: Infinity })}`;
    });
    return `${mapper.name}(${shown.join(", ")})`;
  },
};
