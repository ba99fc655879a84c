// Holds what makes the specification readable. It parses the features, and runs none.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { AstBuilder, GherkinClassicTokenMatcher, Parser } from "@cucumber/gherkin";
import { IdGenerator } from "@cucumber/messages";
import { behaviours } from "../dialect-matrix/behaviours.js";
import { PACKAGE_ROOT } from "../dialect-matrix/package-root.js";

const folder = join(PACKAGE_ROOT, "features");
const features = readdirSync(folder, { recursive: true, encoding: "utf8" })
  .filter((file) => file.endsWith(".feature"))
  .map((file) => {
    const source = readFileSync(join(folder, file), "utf8");
    const parser = new Parser(new AstBuilder(IdGenerator.incrementing()), new GherkinClassicTokenMatcher());
    const { description, children } = parser.parse(source).feature;
    const parts = children.flatMap((child) => child.rule?.children ?? [child]);
    return { file, source, description, titles: parts.flatMap(({ scenario }) => scenario?.name ?? []) };
  });

const wordsIn = (text) => text.trim().split(/\s+/).length;
const titlesWhere = (isAtFault) =>
  features.flatMap(({ file, titles }) => titles.filter(isAtFault).map((title) => `${file}: ${title}`));

test("every feature opens with its rule in prose", () => {
  const lacking = features.filter(({ description }) => wordsIn(description) < 8 || !description.includes("."));
  assert.deepEqual(
    lacking.map(({ file }) => file),
    [],
  );
});

test("no title leans on the one before it", () => {
  assert.deepEqual(
    titlesWhere((title) => /^(It|Its|They|Their|And|Or|Nor|So|But|Unless|Likewise|The same|Elsewhere)\b/.test(title)),
    [],
  );
});

test("every title has words of its own, beside its placeholders", () => {
  assert.deepEqual(
    titlesWhere((title) => wordsIn(title) < 3 || wordsIn(title.replace(/<\w+>/g, "")) < 2),
    [],
  );
});

test("no two scenarios of a feature have one title", () => {
  assert.deepEqual(
    titlesWhere((title, at, titles) => titles.indexOf(title) < at),
    [],
  );
});

test("the catalogue has a sentence for each id that a scenario carries, and for no other", () => {
  const carried = new Set(features.flatMap(({ source }) => source.match(/(?<=\s)@[A-Z]+-\d+\b/g) ?? []));
  assert.deepEqual([...behaviours().keys()].sort(), [...carried].sort());
  assert.ok(carried.size >= 530);
  assert.deepEqual(
    [...behaviours()].filter(([, sentence]) => wordsIn(sentence) < 4 || !sentence.endsWith(".")),
    [],
  );
  assert.equal(new Set(behaviours().values()).size, carried.size);
});
