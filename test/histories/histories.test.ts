// Random histories on random mappings. ALKAHEST_RUNS gives their number, and ALKAHEST_SEED the first mapping.
import { test } from "node:test";
import fc from "fast-check";
import { describeEachDatabase } from "../../dialect-matrix/testing.js";
import { createEngine } from "../../reference-impl/index.js";
import { describeBlueprint, drawBlueprint } from "./blueprint.test-helpers.js";
import { Mapping } from "./mapping.test-helpers.js";
import * as model from "./model-oracle.test-helpers.js";
import { Rows } from "./rows.test-helpers.js";
import * as twins from "./twin-oracle.test-helpers.js";

const { ALKAHEST_RUNS, ALKAHEST_SEED = 1, ALKAHEST_FULL_SIZE } = process.env;
const SIZES = ALKAHEST_FULL_SIZE ? { file: 200_000, server: 10_000 } : { file: 1000, server: 100 };
/** For each mapping. A history of the second oracle is played four times. */
const [BY_MODEL, BY_TWINS] = [40, 10];

/** Changes are likelier than endings, or few transactions would hold much. */
const WEIGHTS = {
  add: 4,
  relate: 6,
  separate: 3,
  replaceList: 2,
  assignForeignKey: 2,
  delete: 3,
  changeKey: 2,
  load: 3,
  flush: 2,
  savepoint: 2,
  commit: 2,
};

function histories(operations: object, maxLength: number) {
  const names = Object.keys(operations).flatMap((name) => Array(WEIGHTS[name] ?? 1).fill(name));
  const numbers = Array(3).fill(fc.nat(11));
  const whole = (...parts) => fc.noShrink(fc.noBias(fc.tuple(...parts)));
  return fc.record({
    opening: fc.noBias(fc.array(whole(...numbers), { maxLength: 10, size: "max" })),
    choices: fc.noBias(fc.array(whole(fc.constantFrom(...names), ...numbers), { maxLength, size: "max" })),
    options: fc.record({
      expireOnCommit: fc.constantFrom("stale", true, false),
      autoflush: fc.constantFrom(true, false),
    }),
  });
}

const ORACLES = [
  { agrees: model.agreesWithModel, numRuns: BY_MODEL, drawn: histories(model.OPERATIONS, 36) },
  { agrees: twins.agreesWithTwins, numRuns: BY_TWINS, drawn: histories(twins.OPERATIONS, 12) },
];

describeEachDatabase("random histories", (database) => {
  const [isFile, isInnoDb] = [database.name === "sqlite", database.name.startsWith("m")];
  const mappings = Math.ceil(Number(ALKAHEST_RUNS ?? SIZES[isFile ? "file" : "server"]) / (BY_MODEL + BY_TWINS));
  for (let seed = Number(ALKAHEST_SEED); seed < Number(ALKAHEST_SEED) + mappings; seed++) {
    test(`keep every write on mapping ${seed}`, async () => {
      const blueprint = drawBlueprint(seed);
      const mapping = new Mapping(blueprint);
      await using engine = createEngine(isFile ? "sqlite://" : database.url);
      const rows = new Rows(blueprint, isInnoDb ? "CHAR" : "TEXT");
      const site = {
        engine,
        blueprint,
        mapping,
        rows,
        cascadesInCircles: isFile ? "always" : isInnoDb ? "never" : "directly",
      };
      try {
        await mapping.registry.createAll(engine);
        for (const { agrees, numRuns, drawn } of ORACLES) {
          const { failed, errorInstance } = await fc.check(
            fc.asyncProperty(drawn, (history) => agrees(site, history)),
            { seed, numRuns },
          );
          if (failed) throw errorInstance;
        }
      } catch (error) {
        throw new Error(`Mapping ${seed}:\n${describeBlueprint(blueprint)}\n${error.message}`);
      } finally {
        await rows.empty(engine);
        await mapping.registry.dropAll(engine);
      }
    });
  }
});
