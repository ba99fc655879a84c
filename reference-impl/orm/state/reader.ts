import { generate } from "./generate.js";
import type { Values } from "./state.js";

/** Gives an object's values for some keys, in a new array. */
export type Reader = (values: Values) => unknown[];

/** Code that names each key is several times as fast as a loop that has met many models. A missing key gives undefined. */
export function readerOf(keys: readonly (string | undefined)[]): Reader {
  const items = keys.map((key) => (key === undefined ? "undefined" : `values[${JSON.stringify(key)}]`));
  return (
    generate<Reader>(`(values) => [${items.join(", ")}]`, {}) ??
    ((values): unknown[] => keys.map((key) => (key === undefined ? undefined : values[key])))
  );
}
