// Random sequences of work, against a plain model. ALKAHEST_RUNS and ALKAHEST_SEED give a longer or another run.
import { test } from "node:test";
import fc from "fast-check";
import { describeEachDatabase } from "../../dialect-matrix/testing.js";
import { createEngine, text, type Engine, type SessionOptions } from "../../reference-impl/index.js";
import { OPERATIONS } from "./operations.test-helpers.js";
import { registry, TABLES, Trial } from "./trial.test-helpers.js";

type Name = keyof typeof OPERATIONS;
type Step = readonly [Name, number, number, number];

const SEQUENCES = Number(process.env.ALKAHEST_RUNS ?? (process.env.ALKAHEST_FULL_SIZE ? 20_000 : 100));
const SEED = Number(process.env.ALKAHEST_SEED ?? 1);

/** Changes are likelier than endings, or few transactions would hold much. */
const WEIGHTS: Partial<Record<Name, number>> = {
  add: 4,
  setTeam: 3,
  toggleMember: 4,
  flush: 2,
  savepoint: 2,
  commit: 2,
};
const names = (Object.keys(OPERATIONS) as Name[]).flatMap((name) => Array<Name>(WEIGHTS[name] ?? 1).fill(name));
const choice = fc.noBias(fc.nat(11));
const steps = fc.array(fc.tuple(fc.noBias(fc.constantFrom(...names)), choice, choice, choice), {
  maxLength: 50,
  size: "max",
});

const sessionOptions = fc.record({
  expireOnCommit: fc.constantFrom("stale" as const, true, false),
  autoflush: fc.boolean(),
});

/** Half of the sequences start with some rows, so that they get to the deeper states sooner. */
const OPENING: readonly Step[] = [
  ...[1, 1, 0, 0, 3].map((kind): Step => ["add", kind, 0, 0]),
  ["setTeam", 0, 0, 0],
  ["toggleMember", 2, 0, 0],
  ["commit", 0, 0, 0],
];

async function play(engine: Engine, sequence: readonly Step[], options: SessionOptions): Promise<void> {
  await engine.transaction(async (connection) => {
    for (const table of TABLES) await connection.execute(text(`DELETE FROM ${table}`));
  });
  const trial = new Trial(engine, options);
  try {
    for (const [name, a, b, c] of [...sequence, ["commit", 0, 0, 0] as const]) {
      const told = trial.story.length;
      await OPERATIONS[name](trial, a, b, c);
      if (trial.story.length > told) await trial.check();
    }
  } catch (cause) {
    const story = trial.story.join("\n");
    throw new Error(`With ${JSON.stringify(options)}:\n${story}\n${(cause as Error).stack}`, { cause });
  } finally {
    await trial.session.close();
  }
}

describeEachDatabase("a session and its model", (database) => {
  test(`agree after every step of ${SEQUENCES} sequences`, async () => {
    const connectArgs = database.name === "sqlite" ? { synchronous: "off" } : {};
    await using engine = createEngine(database.url, { connectArgs });
    await registry.createAll(engine);
    const property = fc.asyncProperty(fc.boolean(), steps, sessionOptions, (opens, rest, options) =>
      play(engine, opens ? [...OPENING, ...rest] : rest, options),
    );
    await fc.assert(property, { seed: SEED, numRuns: SEQUENCES, includeErrorInReport: true });
  });
});
