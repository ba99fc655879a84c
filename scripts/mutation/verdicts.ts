// Puts a sample's outcome into words.
import { readFileSync } from "node:fs";
import type { Journal } from "./journal.js";
import { describe, type Mutant } from "./mutants.js";
import type { Scenario } from "./scenarios.js";
import { digest } from "./store.js";

/** By a mutant's id: why no program can tell it from the original. */
const EQUIVALENTS = "scripts/mutation/equivalents.json";

/** An id lasts while the mutant's line reads the same, so that an argument goes when the code it is about does. */
function idOf({ fileName, location: { start }, original, replacement }: Mutant): string {
  const lines = readFileSync(fileName, "utf8").split("\n");
  const twins = lines.slice(0, start.line).filter((line) => line === lines[start.line]).length;
  return digest(fileName, lines[start.line], twins, start.column, original, replacement).slice(0, 8);
}

const share = (part: number, whole: number): string => `${part} of ${whole}: ${((100 * part) / whole).toFixed(1)}%`;

/** A line for each mutant, with the evidence for each that is caught, and the score. */
export function verdicts(sample: readonly Mutant[], journal: Journal, scenarios: readonly Scenario[]) {
  const argued = JSON.parse(readFileSync(EQUIVALENTS, "utf8")) as Record<string, { readonly why: string } | undefined>;
  const [caught, equivalent, missed]: string[][] = [[], [], []];
  const doubts: string[] = [];
  for (const [at, mutant] of sample.entries()) {
    const [id, found] = [idOf(mutant), journal.catchOf(at)];
    const line = `${id} ${describe(mutant)}`;
    if (found) {
      const { file, name } = scenarios.find(({ key }) => key === found.by)!;
      const error = found.error?.replace(/\s+/g, " ");
      caught.push(`caught      ${line}\n    on ${found.database}, by ${file}: ${name}\n    ${error}`);
      if (argued[id]) doubts.push(`${id} was caught, so it is not equivalent. Take it out of ${EQUIVALENTS}.`);
    } else if (argued[id]) equivalent.push(`equivalent  ${line}\n    ${argued[id].why}`);
    else missed.push(`${journal.wasReached(at) ? "survived   " : "not reached"} ${line}`);
  }
  const score = [`Caught ${share(caught.length, sample.length)}`];
  if (equivalent.length > 0)
    score.push(`Without the equivalent ones, ${share(caught.length, sample.length - equivalent.length)}`);
  return { caught, summary: [...equivalent, ...missed, ...doubts, "", ...score] };
}
