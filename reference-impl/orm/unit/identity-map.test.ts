import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { Identities } from "./identity-map.js";

const anyKey = fc.oneof(
  { arbitrary: fc.integer({ min: -3, max: 30 }), weight: 8 },
  fc.constantFrom("a", "7", 2n ** 60n),
);

test("identities act as a Map does, in whatever order the keys come", () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.constantFrom("add", "add", "get", "delete"), anyKey)), (steps) => {
      const [identities, model] = [new Identities(), new Map()];
      for (const [action, key] of steps) {
        if (action === "get") assert.equal(identities.get(key), model.get(key));
        else if (action === "add") identities.add(model.set(key, { key }).get(key));
        else {
          identities.delete(key);
          model.delete(key);
        }
        const held = [];
        identities.forEach((state) => held.push(state));
        assert.deepEqual(held, [...model.values()]);
      }
    }),
    { seed: 1, numRuns: 500 },
  );
});
