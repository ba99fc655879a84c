import assert from "node:assert/strict";
import { test } from "node:test";
import { marked } from "marked";
import { parse, type DefaultTreeAdapterTypes } from "parse5";
import { SaxesParser } from "saxes";
import type { Report, ScenarioReport, TargetReport } from "../report.js";
import { maskUrl, Secrets } from "../run/secrets.js";
import { causesOf } from "./causes.js";
import { htmlReport } from "./html.js";
import { junitReport } from "./junit.js";
import { markdownReport } from "./markdown.js";
import { formatReport } from "./text.js";

/** A report in which all that an adapter or a database can say is `text`. */
function reportSaying(text: string): Report {
  const failed: ScenarioReport = {
    ...{ name: text, example: text, feature: text, area: "engine", location: "features/engine/a.feature:3" },
    ...{ tags: [text], status: "failed", milliseconds: 5, error: text, rerun: text },
    steps: [{ text, argument: text, status: "failed" }],
    sql: [{ sql: text, parameters: text }],
  };
  const skipped: ScenarioReport = { ...failed, status: "skipped", requires: "savepoints", error: undefined };
  const ran: TargetReport = {
    ...{
      name: text,
      version: text,
      provisioner: "url",
      verdict: "not compliant",
      claimed: [],
      disclaimed: ["savepoints"],
    },
    ...{ passed: 0, failed: 1, skipped: 1, notReached: 0, scenarios: [failed, skipped] },
  };
  const notRun: TargetReport = {
    ...ran,
    verdict: "not run",
    reason: text,
    remedy: text,
    failed: 0,
    skipped: 0,
    scenarios: [],
  };
  const run = { alkahest: "1.0.0", startedAt: "2030-01-02T03:04:05.000Z", milliseconds: 9, order: "defined" };
  return { ...run, exitStatus: 2, targets: [ran, notRun] };
}

const MARKUP = `</pre><img src=x>"'&amp; ]]> | **b** [a](https://example.com) www.example.com\n\`\`\`\n# h\n<script>`;
const [hostile, plain] = [reportSaying(`${MARKUP}\u001b[2J\0\ud800`), reportSaying("plain")];

/** The elements of a page with the names of their attributes, and its text. */
function readHtml(page: string): { elements: string[]; text: string } {
  const found = { elements: [] as string[], text: "" };
  const visit = (node: DefaultTreeAdapterTypes.Node): void => {
    if ("tagName" in node) found.elements.push([node.tagName, ...node.attrs.map(({ name }) => name)].join(" "));
    if ("value" in node) found.text += node.value;
    if ("childNodes" in node) node.childNodes.forEach(visit);
  };
  visit(parse(page));
  return found;
}

test("text stays text in the HTML page, which loads nothing", () => {
  const { elements, text } = readHtml(htmlReport(hostile));
  assert.deepEqual(elements, readHtml(htmlReport(plain)).elements);
  assert.ok(text.includes(`${MARKUP}\\u001b[2J\\u0000\\ud800`));
  assert.doesNotMatch(htmlReport(plain), /\bsrc=|href="[^#]|url\(|@import/);
});

test("text stays text in Markdown", () => {
  const render = (report: Report) => readHtml(marked.parse(markdownReport(report), { async: false }));
  assert.deepEqual(render(hostile).elements, render(plain).elements);
  assert.ok(render(hostile).text.includes(MARKUP));
});

test("JUnit XML is well formed, and a target that did not run is an error", () => {
  const seen: string[] = [];
  let text = "";
  const parser = new SaxesParser();
  parser.on("text", (more) => (text += more));
  parser.on("opentag", ({ name, attributes: { tests, failures, errors, skipped } }) => {
    if (name === "testsuite") seen.push(`${tests} ${failures} ${errors} ${skipped}`);
    else if (["failure", "skipped", "error"].includes(name)) seen.push(name);
  });
  parser.write(junitReport(hostile)).close();
  assert.deepEqual(seen, ["2 1 0 1", "failure", "skipped", "1 0 1 0", "error"]);
  assert.ok(text.includes(MARKUP));
});

test("a terminal is sent no control characters", () => {
  assert.doesNotMatch(formatReport(hostile), /(?!\n)\p{Cc}/u);
});

test("a password is masked as written, decoded and quoted", () => {
  const secrets = new Secrets();
  const url = "postgresql://me:p%40ss'w%5Cord@127.0.0.1/db?sslpassword=other-one&sslmode=require";
  secrets.learn(url);
  secrets.learn("mysql://me:ab@127.0.0.1");
  assert.equal(maskUrl(url), "postgresql://me:***@127.0.0.1/db?sslpassword=***&sslmode=require");
  assert.equal(secrets.mask(url), maskUrl(url));
  assert.equal(secrets.mask(`p@ss'w\\ord ${JSON.stringify("p@ss'w\\ord")} 'ab' table`), `*** "***" '***' table`);
});

test("failures share a cause by their error, and wrong values only within a file", () => {
  const [target] = plain.targets;
  const wrong = "The values differ.\nExpected: 1\nActual:   2";
  const scenarios = [
    ["a", wrong],
    ["b", wrong],
    ["a", 'DatabaseError: no table "users" at 3\nSQL: SELECT 1'],
    ["b", 'DatabaseError: no table "items" at 41\nSQL: SELECT 2'],
    ["c", 'Another error came.\nExpected: DataError\nActual:   [DATABASE] DatabaseError: no table "x" at 1'],
    ["b", wrong],
  ].map(([file, error], line) => ({ ...target.scenarios[0], location: `${file}.feature:${line}`, error }));
  assert.deepEqual(
    causesOf({ scenarios }).map(({ message, scenarios }) => [scenarios.length, message]),
    [
      [3, 'DatabaseError: no table "users" at 3'],
      [2, "The values differ. Expected: 1 Actual: 2"],
      [1, "The values differ. Expected: 1 Actual: 2"],
    ],
  );
  const page = htmlReport({ ...plain, targets: [{ ...target, scenarios }] });
  assert.match(readHtml(page).text, /6 failed on plain, by 3 causes3 × DatabaseError: no table/);
  const links = [...page.matchAll(/href="#(failure-[\d-]+)"/g)];
  assert.equal(new Set(links.filter(([, id]) => page.includes(` id="${id}"`)).map(String)).size, 6);
});

test("a report gives the sentence of each behaviour that a scenario proves", () => {
  const report = reportSaying("@BLK-22");
  for (const format of [htmlReport, formatReport])
    assert.match(format(report), /BLK-22: A composite stands for all of its columns/);
});
