import type { Mapper } from "../mapping/mapper.js";
import { hiddenKeysOf, hiding } from "./hidden.js";
import { mappingVersion } from "./mapping-version.js";

const known = new WeakMap<Mapper, { version: number; prototype: object }>();

/**
 * The prototype of an object's values. A missing attribute must read as undefined, so where the class has something
 * under an attribute's key, such as `constructor`, a layer in between masks it. That layer also receives hidden columns.
 */
export function valuesPrototype(mapper: Mapper): object {
  const entry = known.get(mapper);
  if (entry?.version === mappingVersion()) return entry.prototype;
  const own = mapper.class.prototype as object;
  const masked = mapper.keys().filter((key) => key in own);
  const hidden = hiddenKeysOf(mapper);
  const prototype = masked.length + hidden.length === 0 ? own : (Object.create(own) as object);
  for (const key of masked)
    Object.defineProperty(prototype, key, { value: undefined, writable: true, configurable: true });
  for (const key of hidden) Object.defineProperty(prototype, key, hiding(key));
  known.set(mapper, { version: mappingVersion(), prototype });
  return prototype;
}
