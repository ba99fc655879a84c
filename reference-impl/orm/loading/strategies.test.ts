import assert from "node:assert/strict";
import { after, before, it } from "node:test";
import fc from "fast-check";
import { describeEachDatabase } from "../../../dialect-matrix/testing.js";
import { createEngine, Session, type Engine } from "../../index.js";
import { expectedGraph, loadedGraph, plans, registry, store, tables } from "./graphs.test-helpers.js";

describeEachDatabase("loader strategies", (database) => {
  let engine: Engine;
  before(async () => {
    engine = createEngine(database.url);
    await registry.createAll(engine);
  });
  after(() => engine.dispose());

  it("give the graph that the rows describe, however they are mixed", async () => {
    const property = fc.asyncProperty(tables, fc.array(plans, { minLength: 1, maxLength: 4 }), async (rows, some) => {
      await using connection = await engine.connect();
      await connection.begin();
      await store(connection, rows);
      for (const plan of some) {
        const expected = expectedGraph(rows, plan);
        for (const strategy of [undefined, "lazyLoad", "joinedLoad", "selectInLoad", "subqueryLoad"] as const) {
          const open = (options: object): Session => new Session(connection, options);
          assert.deepEqual(await loadedGraph(open, plan, strategy), expected, `by ${strategy ?? "a mixture"}`);
        }
      }
    });
    await fc.assert(property, {
      seed: 3,
      includeErrorInReport: true,
      numRuns: Number(process.env.ALKAHEST_RUNS ?? (process.env.ALKAHEST_FULL_SIZE ? 30 : 10)),
    });
  });
});
