// Hands the vocabulary and the hooks to Cucumber. No other module of the steps knows about it.
import { inspect } from "node:util";
import { After, AfterAll, Before, BeforeAll, defineStep, setDefaultTimeout, Status } from "@cucumber/cucumber";
import { Store } from "./database/store.js";
import { openTarget, unmetRequirement, type Target } from "./database/target.js";
import { readScript } from "./script.js";
import type { Statement } from "./statements/recorder.js";
import { VOCABULARY } from "./vocabulary/index.js";
import { World } from "./world.js";

const STEP_TIMEOUT_MS = Number(process.env.ALKAHEST_STEP_TIMEOUT) || 30_000;
/** A container may have to be fetched first. */
const SET_UP_TIMEOUT_MS = 600_000;
const CLEAN_UP_TIMEOUT_MS = 60_000;
const STATEMENTS_KEPT = 200;
const LONGEST_SQL = 4000;

let run: { target: Target; store: Store } | undefined;

interface ScenarioState {
  world?: World;
}

function display({ sql, parameters }: Pick<Statement, "sql" | "parameters">): { sql: string; parameters: string } {
  const limits = { breakLength: Infinity, compact: true, maxArrayLength: 20, maxStringLength: 80 };
  return {
    sql: sql.length > LONGEST_SQL ? `${sql.slice(0, LONGEST_SQL)} …` : sql,
    parameters: parameters.length === 0 ? "" : inspect(parameters, limits),
  };
}

setDefaultTimeout(STEP_TIMEOUT_MS);

BeforeAll({ timeout: SET_UP_TIMEOUT_MS }, async () => {
  const target = await openTarget(process.env);
  run = { target, store: new Store(target) };
});

AfterAll({ timeout: CLEAN_UP_TIMEOUT_MS }, () => run?.target.close());

Before(function (this: ScenarioState, { gherkinDocument, pickle }) {
  if (!run) throw new Error("The database could not be opened.");
  const tags = pickle.tags.map(({ name }) => name);
  if (unmetRequirement(tags, run.target.flavor) !== undefined) return "skipped";
  this.world = new World(run.target, run.store, readScript(gherkinDocument, pickle), tags);
  return undefined;
});

After({ timeout: CLEAN_UP_TIMEOUT_MS }, async function ({ result }) {
  const { world } = this as ScenarioState;
  if (!world) return;
  const passed = result?.status === Status.PASSED;
  const sent = [...world.recorder.statements, ...(world.refused ? [world.refused] : [])];
  const statements = sent.slice(-STATEMENTS_KEPT).map(display);
  const { blamed } = world.tables;
  if (blamed !== undefined) this.attach(String(blamed), { mediaType: "application/vnd.alkahest.blamed-step" });
  const problems = await world.finish(passed);
  this.attach(JSON.stringify(statements), { mediaType: "application/vnd.alkahest.sql+json" });
  if (passed && problems.length === 0) return;
  if (statements.length > 0) {
    this.attach(["SQL sent:", ...statements.map(({ sql, parameters }) => `  ${sql} ${parameters}`)].join("\n"));
  }
  // After a failed step, the rest is mostly its consequence.
  if (passed) throw new Error(problems.join("\n"));
});

for (const definition of VOCABULARY) {
  // The world reads the step for itself, so Cucumber needs no captures. It does count a function's parameters.
  const pattern = new RegExp(definition.pattern.source.replace(/\(\?<\w+>/g, "(?:"));
  const perform = function (this: ScenarioState): Promise<void> | undefined {
    return this.world?.perform(definition);
  };
  defineStep(pattern, Object.defineProperty(perform, "length", { value: definition.argument ? 1 : 0 }));
}
