import { generate } from "./generate.js";
import type { Values } from "./state.js";

/** Puts an object's values for some keys into an array, and gives that. */
export type Reader = (values: Values, into: unknown[]) => unknown[];

/** Code that names each key is several times as fast as a loop that has met many models. A missing key gives undefined. */
export function readerOf(keys: readonly (string | undefined)[]): Reader {
  const lines = keys.map((key, i) => `into[${i}] = ${key === undefined ? key : `values[${JSON.stringify(key)}]`};`);
  const general: Reader = (values, into) => {
    keys.forEach((key, i) => (into[i] = key === undefined ? undefined : values[key]));
    return into;
  };
  return generate<Reader>(`(values, into) => { ${lines.join(" ")} return into; }`, {}) ?? general;
}
