import type { Mapper } from "../mapping/mapper.js";
import { mappingVersion } from "../state/mapping-version.js";

/** Keeps what `derive` makes of each mapper, until a mapping changes. */
export function perMapper<T>(derive: (mapper: Mapper) => T): (mapper: Mapper) => T {
  const known = new WeakMap<Mapper, { version: number; value: T }>();
  return (mapper) => {
    let entry = known.get(mapper);
    if (entry?.version !== mappingVersion())
      known.set(mapper, (entry = { version: mappingVersion(), value: derive(mapper) }));
    return entry.value;
  };
}
