// The tests of type inference pass by compiling, and by failing to where they say so. The type checker leaves tests out.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { ROOT, typeCheck } from "./type-check.js";

const FILES = [
  "sql/inference",
  "orm/inference",
  "orm/loaded-types",
  "orm/attributes/hybrid-types",
  "ext/inference",
  "ext/soup/soup",
  "orm/given-types",
  "orm/released-types",
  "ext/validators/validators",
];

test("types are inferred as their tests expect", () => {
  const paths = FILES.map((name) => `${ROOT}reference-impl/${name}.test.ts`);
  assert.deepEqual(typeCheck(new Map(paths.map((path) => [path, readFileSync(path, "utf8")])), {}), []);
});
