// Does what steps/index.ts has Cucumber do, without the seconds that Cucumber takes to start.
import { Store } from "../../steps/database/store.js";
import { openTarget, unmetRequirement } from "../../steps/database/target.js";
import { VOCABULARY } from "../../steps/vocabulary/index.js";
import { World } from "../../steps/world.js";
import type { Scenario } from "./scenarios.js";

/** Gives a function that runs a scenario, and throws if that fails. */
export async function openPlayer(): Promise<(scenario: Scenario) => Promise<"passed" | "skipped">> {
  const target = await openTarget(process.env);
  const store = new Store(target);
  return async ({ tags, script }) => {
    if (unmetRequirement(tags, target.flavor) !== undefined) return "skipped";
    const world = new World(target, store, script, tags);
    try {
      for (const { step } of script) await world.perform(VOCABULARY.find(({ pattern }) => pattern.test(step.text))!);
    } catch (error) {
      await world.finish(false);
      throw error;
    }
    const problems = await world.finish(true);
    if (problems.length > 0) throw new Error(problems.join("\n"));
    return "passed";
  };
}
