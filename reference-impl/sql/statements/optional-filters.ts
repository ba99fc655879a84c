import { describeKind, isPlainObject } from "../checks.js";
import { ArgumentError } from "../errors.js";
import { criterionNode } from "../expressions/operands.js";
import { refuseExtra } from "../extra-arguments.js";
import type { ExprNode } from "../tree/nodes.js";

/** A copy without the values that are undefined, for a `filterBy` whose keys are all optional. Null is kept. */
export function definedOnly<const T extends object>(values: T): { [K in keyof T]?: Exclude<T[K], undefined> } {
  refuseExtra("definedOnly()", arguments, 1, "Put all the values in one object.");
  if (!isPlainObject(values))
    throw new ArgumentError(`definedOnly() takes an object of values, not ${describeKind(values)}.`);
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined)) as never;
}

/** The criterion of `filterIfDefined`, or undefined where it is left out. */
export function optionalCriterion(value: unknown, build: unknown): ExprNode | undefined {
  if (typeof build !== "function") {
    throw new ArgumentError(
      "filterIfDefined() takes a value and a function, as in filterIfDefined(name, (name) => User.c.name.eq(name)).",
    );
  }
  return value === undefined ? undefined : criterionNode(build(value), "filterIfDefined()");
}
