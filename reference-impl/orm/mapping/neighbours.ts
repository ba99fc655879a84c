import { mappingChanged } from "../state/mapping-version.js";
import type { Mapper } from "./mapper.js";
import type { Registry } from "./registry.js";

const neighbours = new WeakMap<Registry, Set<Registry>>();

/** Notes that a relationship leads from one registry's model to another's, as it does between the classes of a soup. */
export function noteNeighbours(a: Registry, b: Registry): void {
  if (a === b || neighbours.get(a)?.has(b)) return;
  neighbours.set(a, (neighbours.get(a) ?? new Set<Registry>()).add(b));
  neighbours.set(b, (neighbours.get(b) ?? new Set<Registry>()).add(a));
  mappingChanged();
}

/** All the mappers that may be related to a registry's: its own, and those of its neighbours. */
export function mappersAround(registry: Registry): Mapper[] {
  return [registry, ...(neighbours.get(registry) ?? [])].flatMap(({ mappers }) => mappers);
}
