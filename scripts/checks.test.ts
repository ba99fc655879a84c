import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { CAPABILITIES } from "../reference-impl/sql/flavor.js";
import { checkDocs } from "./check-docs.js";
import { checkSnippets } from "./check-snippets.js";
import { ROOT } from "./type-check.js";

const folder = mkdtempSync(join(tmpdir(), "alkahest-checks-"));
after(() => rmSync(folder, { recursive: true }));

function written(name: string, lines: readonly string[]): string {
  writeFileSync(join(folder, name), lines.join("\n"));
  return join(folder, name);
}

test("the snippet checker reports each mistake at its line, and nothing else", async () => {
  const file = written("a.feature", [
    "Feature: Mistakes",
    "  Scenario: One of each",
    '    Given the "core" tables',
    "    When I run:",
    '      """js',
    "      const adults = select(users).where(users.c.age.gt(17));",
    "      users.c.nmae;",
    '      """',
    "    Then `String(adults)` is `missing`",
    "    And `/* @ts-expect-error */ users.c.age.gt(true)` fails with NoSuchClass",
    "    And it rains",
  ]);
  const lines = (await checkSnippets([file])).map((problem) => Number(problem.slice(file.length).split(":")[1]));
  assert.deepEqual(
    lines.toSorted((a, b) => a - b),
    [7, 9, 10, 11],
  );
});

test("scenarios that share a background see neither each other's names nor what the other narrowed", async () => {
  const file = written("b.feature", [
    "Feature: Branches",
    "  Background:",
    "    Given either is `Math.random() > 0.5 ? 1 : 'one'`",
    "  Scenario: First",
    "    Given mine is `1`",
    "    When I run `either = 'two'`",
    "    Then `either.length + mine` is `4`",
    "  Scenario: Second",
    "    Then `mine` is `1`",
    "    And `either.length` is `3`",
    "  Scenario Outline: Third",
    "    Then `(1).<method>()` is `'1'`",
    "    Examples:",
    "      | method   |",
    "      | toFixed  |",
    "      | toBroken |",
  ]);
  const lines = (await checkSnippets([file])).map((problem) => Number(problem.slice(file.length).split(":")[1]));
  assert.deepEqual(lines, [9, 10, 12]);
});

test("the docs runner joins a page's blocks, skips fragments, and reports type errors and failures", () => {
  const block = (info: string, code: string): string => `\`\`\`${info}\n${code}\n\`\`\``;
  const good = written("good.md", [
    block("ts", 'import { literal } from "alkahest";'),
    block("ts fragment", "not code"),
    block("ts", "literal(1);"),
  ]);
  const bad = written("bad.md", [block("ts", 'const n: number = "one";\nthrow new Error(`ran with ${n}`);')]);
  const problems = checkDocs([good, bad]);
  assert.equal(problems.length, 2, problems.join("\n"));
  assert.ok(problems[0].startsWith(`${bad}:2: `));
  assert.match(problems[1], /ran with one/);
});

test("docs/specification.md describes every capability", () => {
  const page = readFileSync(join(ROOT, "docs/specification.md"), "utf8").replace(/ +/g, " ");
  for (const [name, meaning] of Object.entries(CAPABILITIES))
    assert.ok(page.includes(`\`${name}\` | ${meaning}`), name);
});
