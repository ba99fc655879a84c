import { listNames } from "../../sql/checks.js";
import { ArgumentError, UnknownAttributeError } from "../../sql/errors.js";
import type { Mapper } from "../mapping/mapper.js";
import type { Relationship } from "../attributes/relationship.js";

/** The shortest path of relationships from a model to one that `isGoal` accepts. It must be the only one that short. */
export function findPath(
  start: Mapper,
  isGoal: (relationship: Relationship) => boolean,
  wanted: string,
): Relationship[] {
  start.registry.configure();
  const seen = new Set([start]);
  for (let paths = start.related.map((each) => [each]); paths.length > 0;) {
    const found = paths.filter((path) => isGoal(path.at(-1)!));
    if (found.length === 1) return found[0]!;
    if (found.length > 1) {
      const routes = found.map((path) => path.map(({ key }) => key).join("."));
      throw new ArgumentError(
        `Several paths lead from ${start.name} to ${wanted}: ${listNames(routes)}. State each step.`,
      );
    }
    const onward = paths.filter((path) => !seen.has(path.at(-1)!.target));
    for (const path of onward) seen.add(path.at(-1)!.target);
    paths = onward.flatMap((path) => path.at(-1)!.target.related.map((each) => [...path, each]));
  }
  throw new UnknownAttributeError(`No path of relationships leads from ${start.name} to ${wanted}.`);
}
