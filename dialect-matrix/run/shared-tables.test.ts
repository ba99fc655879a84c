import assert from "node:assert/strict";
import { test } from "node:test";
import { groupByTables } from "./shared-tables.js";

const SCENARIOS = ["users a", "users a", "users b", "users a", "core b"].map((words, line) => {
  const [text, uri] = words.split(" ");
  return { pickle: { uri, steps: [{ text }] }, location: { line } };
});

function permutations(items) {
  if (items.length === 0) return [[]];
  return items.flatMap((item, at) => permutations(items.toSpliced(at, 1)).map((rest) => [item, ...rest]));
}

const orders = permutations(SCENARIOS).map((shuffled) => groupByTables(shuffled).map(({ location }) => location.line));

test("each scenario runs once, beside those of the same tables and file", () => {
  for (const order of orders) {
    assert.deepEqual(order.toSorted(), [0, 1, 2, 3, 4]);
    assert.match(order.join(""), /^4?(2[013]{3}|[013]{3}2)4?$/);
  }
});

test("of any two scenarios, either runs first in half of all shuffles", () => {
  for (let a = 0; a < SCENARIOS.length; a++) {
    for (let b = 0; b < a; b++)
      assert.equal(orders.filter((order) => order.indexOf(a) < order.indexOf(b)).length, orders.length / 2);
  }
});
