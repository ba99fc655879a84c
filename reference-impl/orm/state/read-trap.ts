import type { Mapper } from "../mapping/mapper.js";
import { generate } from "./generate.js";

export type ReadTrap<State> = (
  this: State,
  values: Record<string, unknown>,
  key: string | symbol,
  receiver: unknown,
) => unknown;

/**
 * A `get` trap for one model, which answers for a loaded value that needs no watching, and leaves the rest to `general`.
 * With a line of its own for each attribute, it looks nothing up by name. The key `own` gives the state.
 */
export function readTrapFor<State>({ stored }: Mapper, general: ReadTrap<State>, own: symbol): ReadTrap<State> {
  const cases = stored
    .filter(({ mutable }) => !mutable)
    .map(({ key }) => `case ${JSON.stringify(key)}: value = values[${JSON.stringify(key)}]; break;`);
  const code = `function get(values, key, receiver) {
    if (typeof key !== "string") return key === own ? this : general.call(this, values, key, receiver);
    let value;
    switch (key) { ${cases.join(" ")} }
    return value !== undefined ? value : general.call(this, values, key, receiver);
  }`;
  return generate<ReadTrap<State>>(code, { general, own }) ?? general;
}
