import type { SqlFlavor, ValueRules } from "../../sql/flavor.js";
import type { ColumnNode } from "../../sql/tree/nodes.js";

/** Stands for a value of which the evaluator cannot be sure. */
export const DECLINED: unique symbol = Symbol("declined");
export type Declined = typeof DECLINED;

/** A condition's value, where null is SQL's "unknown". */
export type Truth = boolean | null | Declined;

export type Reader = (column: ColumnNode) => unknown;

/** Computes one node. Values between steps are in stored form: canonical, with custom types converted. */
export type Step = (read: Reader) => unknown;

/** What may be assumed of the database. */
export interface Rules extends Omit<ValueRules, "casing"> {
  readonly casing?: ValueRules["casing"] | "unicode";
  readonly exactTextEquality: boolean;
  /** A column may have a collation that its model does not declare. */
  readonly wary?: boolean;
  /** A collation of which nothing is known, such as one that passes over punctuation. */
  readonly anyCollation?: boolean;
  readonly decimalDigits: number;
}

/** The digits that a 64-bit float holds exactly. */
export const FLOAT_DIGITS = 15;

const NO_DATABASE: Rules = {
  exactTextEquality: true,
  textOrder: "codePoint",
  like: "exact",
  casing: "unicode",
  decimalDigits: Infinity,
};

export function rulesOf(flavor: SqlFlavor | undefined): Rules {
  if (flavor === undefined) return NO_DATABASE;
  const { exactTextEquality } = flavor.capabilities;
  return { decimalDigits: FLOAT_DIGITS, ...flavor.valueRules, exactTextEquality };
}

/** An operation that is null if any operand is, even where another is declined. */
export function strict<Values extends unknown[]>(
  operands: readonly Step[],
  operate: (...values: Values) => unknown,
): Step {
  return (read) => {
    const values = operands.map((operand) => operand(read));
    if (values.includes(null)) return null;
    return values.includes(DECLINED) ? DECLINED : operate(...(values as Values));
  };
}

/** AND where `decisive` is false, and OR where it is true. */
export function combine<T>(decisive: boolean, items: readonly T[], test: (item: T) => unknown): Truth {
  let outcome: Truth = !decisive;
  for (const item of items) {
    const truth = test(item);
    if (truth === decisive) return decisive;
    if (truth === null && outcome !== DECLINED) outcome = null;
    else if (truth !== null && typeof truth !== "boolean") outcome = DECLINED;
  }
  return outcome;
}

export function opposite(truth: unknown): Truth {
  return typeof truth === "boolean" ? !truth : truth === null ? null : DECLINED;
}
