import assert from "node:assert/strict";
import { test } from "node:test";
import { createEngine } from "../../reference-impl/index.js";
import { describeEachDatabase } from "../../dialect-matrix/testing.js";
import { openBank, STRATEGIES } from "./bank.test-helpers.js";
import { assertNothingHeld, FULL_SIZE } from "./servers.test-helpers.js";

const TRANSFERS = FULL_SIZE ? 10_000 : 128;

describeEachDatabase(`${TRANSFERS} transfers by 64 tasks on a pool of 8`, (database) => {
  for (const strategy of STRATEGIES) {
    test(`conserve money with ${strategy}`, async (context) => {
      await using engine = createEngine(database.url, { poolSize: 8, poolTimeout: 120_000 });
      let opened = 0;
      engine.on("connect", () => opened++);
      const errors = new Set<string>();
      engine.on("error", ({ code }) => errors.add(code));
      const bank = openBank(strategy);
      await bank.create(engine);
      const { retries } = await bank.run(engine, 0, TRANSFERS);
      await bank.audit(engine, TRANSFERS);
      assertNothingHeld(engine);
      assert.equal(opened, 8);
      // A flush locks its rows in order of key, so only the read locks of serializable transactions can deadlock.
      if (strategy !== "serializable") assert.deepEqual([...errors], []);
      context.diagnostic(`${retries} retries`);
    });
  }
});
