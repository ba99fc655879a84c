// Which scenarios to try first, and which mutants can be tried together.
import type { Mutant } from "./mutants.js";
import type { Scenario } from "./scenarios.js";

/** Mutants within so many lines of each other may hide each other. */
const NEAR = 10;

/** The stems of the words in a path, without its first folder. */
function stemsOf(path: string): string[] {
  return (path.replace(/^[^/]*|\.\w+$/g, "").match(/[a-z]{4,}/g) ?? []).map((word) => word.slice(0, 4));
}

/** Quick scenarios come first, as do those of a feature that is named like the source, and one from each feature. */
export function likeliestFirst(
  { fileName }: Mutant,
  scenarios: readonly Scenario[],
  costOf: (scenario: Scenario) => number,
): Scenario[] {
  const stems = stemsOf(fileName);
  const earlier = new Map<string, number>();
  const ranked = scenarios.map((scenario) => {
    const place = (earlier.get(scenario.file) ?? 0) + 1;
    earlier.set(scenario.file, place);
    const shared = stemsOf(scenario.file).filter((stem) => stems.includes(stem)).length;
    return { scenario, rank: ((5 + costOf(scenario)) * place) / 6 ** shared };
  });
  return ranked.sort((a, b) => a.rank - b.rank).map(({ scenario }) => scenario);
}

function areNear(a: Mutant, b: Mutant): boolean {
  const reaches = (one: Mutant, other: Mutant): boolean => one.location.end.line + NEAR >= other.location.start.line;
  return a.fileName === b.fileName && reaches(a, b) && reaches(b, a);
}

/** Groups of mutants, as positions in `sample`, in none of which two are near each other. */
export function inPools(mutants: readonly number[], sample: readonly Mutant[]): number[][] {
  const pools: number[][] = [];
  for (const mutant of mutants) {
    const pool = pools.find((others) => !others.some((other) => areNear(sample[mutant], sample[other])));
    if (pool) pool.push(mutant);
    else pools.push([mutant]);
  }
  return pools;
}
