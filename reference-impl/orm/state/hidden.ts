// A hidden column's value is an own property that is not enumerable. Traps would not do, since `console.log` looks
// behind a proxy.
import { MappingError } from "../errors.js";
import type { Mapper } from "../mapping/mapper.js";
import type { InstanceState, Values } from "./state.js";

export function hiddenKeysOf(mapper: Mapper): string[] {
  const { mappedColumns, name } = mapper;
  const shown = mappedColumns.find(({ attribute, column }) => column?.settings.hidden && !attribute.hidden);
  if (shown !== undefined) {
    throw new MappingError(
      `${name}.${shown.attribute.key} is hidden in one of its tables and not in the first. Make that column hidden() too.`,
    );
  }
  return [...new Set(mappedColumns.filter(({ attribute }) => attribute.hidden).map(({ attribute }) => attribute.key))];
}

/** For a prototype: whatever code first assigns the key, the property that it makes is not enumerable. */
export function hiding(key: string): PropertyDescriptor {
  return {
    get: (): undefined => undefined,
    set(this: Values, value: unknown): void {
      Object.defineProperty(this, key, { value, writable: true, enumerable: false, configurable: true });
    },
    configurable: true,
  };
}

/** All of an object's values, with those that a spread would miss. */
export function copyOfValues({ values, mapper: { hiddenKeys } }: InstanceState): Values {
  const copy = { ...values };
  for (let i = 0; i < hiddenKeys.length; i++) {
    const key = hiddenKeys[i];
    if (values[key] !== undefined) copy[key] = values[key];
  }
  return copy;
}
