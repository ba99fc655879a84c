import { checkerFor } from "../../sql/types/values.js";
import { discriminatorOf } from "../state/class-change.js";
import { generate } from "../state/generate.js";
import type { Values } from "../state/state.js";
import type { Mapper } from "./mapper.js";
import { ColumnAttribute } from "../attributes/value-attributes.js";

/** Stores a value in a new object's column, and says whether it did. If not, the value needs a full assignment. */
export type QuickStore = (values: Values, key: string, value: unknown) => boolean;

export const NO_QUICK_STORE: QuickStore = () => false;

function isPlain(attribute: unknown): attribute is ColumnAttribute {
  if (!(attribute instanceof ColumnAttribute)) return false;
  const { type, column } = attribute;
  return type.conversion === undefined && type.name !== "unknown" && !column?.settings.computed;
}

/** A new object has no change to record, so where nobody listens, a plain value needs only its check. */
export function quickStoreFor(mapper: Mapper): QuickStore {
  const columns = mapper.valueAttributes.filter(isPlain).filter((each) => each !== discriminatorOf(mapper));
  const checks = columns.map(({ type, subject }, i) => [`check${i}`, checkerFor(type, true, subject)] as const);
  const cases = columns.map(
    ({ key }, i) => `case ${JSON.stringify(key)}: values[${JSON.stringify(key)}] = check${i}(value); return true;`,
  );
  // Any other object may be a SQL expression.
  const code = `function (values, key, value) {
    if (value === undefined || (typeof value === "object" && value !== null && !(value instanceof Date))) return false;
    switch (key) { ${cases.join(" ")} }
    return false;
  }`;
  return generate<QuickStore>(code, Object.fromEntries(checks)) ?? NO_QUICK_STORE;
}
