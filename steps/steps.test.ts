import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { PACKAGE_ROOT } from "../dialect-matrix/package-root.js";
import { describeEachDatabase } from "../dialect-matrix/testing.js";
import { STEP_REFERENCE, stepReference } from "../scripts/step-reference.js";
import { VOCABULARY } from "./vocabulary/index.js";

interface ReportedScenario {
  name: string;
  steps: { result: { status: string; error_message?: string } }[];
}

test("the vocabulary has at most 40 steps, and each example uses its own", () => {
  assert.ok(VOCABULARY.length <= 40);
  for (const definition of VOCABULARY) {
    const texts = [...definition.example.matchAll(/^(?:Given|When|Then|And) (.*)$/gm)].map(([, text]) => text);
    const matches = texts.map((text) => VOCABULARY.filter(({ pattern }) => pattern.test(text)));
    assert.deepEqual(new Set(matches.map(({ length }) => length)), new Set([1]), definition.example);
    assert.ok(matches.flat().includes(definition), definition.example);
  }
});

test("docs/steps.md is what scripts/step-reference.ts writes", () => {
  assert.equal(readFileSync(STEP_REFERENCE, "utf8"), stepReference());
});

describeEachDatabase("the steps", (database) => {
  test("pass what is right, fail what is wrong, and leave nothing for the next scenario", () => {
    const { stdout, stderr } = spawnSync(
      process.execPath,
      ["node_modules/@cucumber/cucumber/bin/cucumber.js", "steps/self-test", "--format", "json"],
      {
        cwd: PACKAGE_ROOT,
        encoding: "utf8",
        timeout: 600_000,
        env: { ...process.env, ALKAHEST_SANDBOX_URL: database.url },
      },
    );
    assert.match(stdout, /^\[/, stderr);
    const [{ elements }] = JSON.parse(stdout) as [{ elements: ReportedScenario[] }];
    assert.ok(elements.length > 20);
    for (const { name, steps } of elements) {
      const problems = steps.flatMap(({ result: { status, error_message = status } }) =>
        status === "passed" || status === "skipped" ? [] : [error_message],
      );
      if (name.startsWith("fails: ")) assert.ok(problems[0]?.includes(name.slice(7)), `${name}\n${problems[0]}`);
      else assert.deepEqual(problems, [], name);
    }
  });
});
