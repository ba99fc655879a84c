import type { Mapper } from "../mapping/mapper.js";
import { mappingVersion } from "./mapping-version.js";

/** Keeps what `derive` makes of each mapper, until a mapping changes. */
export function perMapper<T>(derive: (mapper: Mapper) => T): (mapper: Mapper) => T {
  const known = new WeakMap<Mapper, { mapper: Mapper; version: number; value: T }>();
  // A row is mostly of the same model as the one before it.
  let entry: ReturnType<typeof known.get>;
  return (mapper) => {
    if (entry?.mapper !== mapper) entry = known.get(mapper);
    if (entry?.version !== mappingVersion())
      known.set(mapper, (entry = { mapper, version: mappingVersion(), value: derive(mapper) }));
    return entry.value;
  };
}
