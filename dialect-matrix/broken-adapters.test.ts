import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { feature, leftovers, PASSES, scratchFile, scratchPath } from "../cli/command.test-helpers.js";
import { check, formatReport, type CheckOptions, type Report } from "./compliance.js";

const ONE = feature({ "One is one": PASSES });
const GOOD = 'import { sqliteDialect as good } from "alkahest/adapter";\n';

/** An adapter whose connections have these members replaced. */
const withMembers = (members: string): string => `${GOOD}
  export default { ...good, name: "mine", createDriver: (url, options) => ({
    async connect() {
      const connection = await good.createDriver(url, options).connect();
      const execute = connection.execute.bind(connection);
      return Object.assign(connection, ${members});
    },
  }) };`;

async function checkCleanly(options: CheckOptions): Promise<Report> {
  let report!: Report;
  assert.deepEqual(await leftovers(async () => (report = await check({ paths: [ONE], ...options }))), []);
  return report;
}

const UNUSABLE: readonly (readonly [what: string, source: string, message: RegExp])[] = [
  ["throws on load", 'throw new Error("no licence key");', /threw while loading: no licence key/],
  ["exits on load", "process.exit(0);", /ended with status 0 while loading the adapter/],
  ["exports nothing", "export const dialect = {};", /is not a dialect\. Write: export default/],
  ["lacks a method", `${GOOD} export default { ...good, classifyError: undefined };`, /lacks classifyError\(\)/],
  [
    "neither claims nor disclaims a capability",
    `${GOOD} const { savepoints, ...capabilities } = good.flavor.capabilities;
     export default { ...good, flavor: { ...good.flavor, capabilities } };`,
    /lacks flavor\.capabilities\.savepoints \(boolean\)/,
  ],
  ["has connections that lack a method", withMembers("{ rollback: undefined }"), /connection lacks rollback\(\)/],
  [
    "never connects",
    `${GOOD} export default { ...good, createDriver: () => ({ connect: () => new Promise(() => {}) }) };`,
    /No answer for 12 s while connecting/,
  ],
];

for (const [what, source, message] of UNUSABLE) {
  test(`an adapter that ${what} gets one line and status 2`, async () => {
    const report = await checkCleanly({ adapter: scratchFile("adapter.js", source), timeout: 1000 });
    assert.deepEqual([report.exitStatus, report.targets[0].verdict], [2, "not run"]);
    assert.match(formatReport(report), message);
    assert.doesNotMatch(formatReport(report), /\n/);
  });
}

test("an adapter that is not there is named, with the way to get it", async () => {
  assert.match(formatReport(await check({ adapter: "./nowhere.js", paths: [ONE] })), /no adapter at .*nowhere\.js/);
  assert.match(formatReport(await check({ adapter: "no-such-adapter", paths: [ONE] })), /npm install no-such-adapter/);
});

test("an adapter that hangs in every scenario is given up on after three", async () => {
  const hangs =
    "{ execute: (sql, values) => (sql.startsWith('SELECT 1\\n') ? new Promise(() => {}) : execute(sql, values)) }";
  const paths = [feature(Object.fromEntries([1, 2, 3, 4, 5].map((n) => [`Number ${n}`, PASSES])))];
  const report = await checkCleanly({ adapter: scratchFile("hangs.js", withMembers(hangs)), paths, timeout: 300 });
  const [{ failed, notReached, scenarios }] = report.targets;
  assert.deepEqual([report.exitStatus, failed, notReached], [1, 3, 2]);
  assert.match(scenarios[0].error!, /No answer within 300 ms/);
});

test("an adapter that ends the process fails the scenario in which it did", async () => {
  const exits =
    "{ execute: (sql, values) => (sql.startsWith('SELECT 1\\n') ? process.exit(0) : execute(sql, values)) }";
  const report = await checkCleanly({ adapter: scratchFile("exits.js", withMembers(exits)) });
  assert.equal(report.exitStatus, 1);
  assert.match(formatReport(report), /One is one[^]*✘ When I run[^]*The process ended with status 0/);
});

test("a password that an adapter prints or throws is masked", async () => {
  const source = `${GOOD} export default { ...good, createDriver(url) {
    console.log("token is " + url.query.token);
    throw new Error("cannot open " + url.toString({ revealPassword: true }));
  } };`;
  const output: string[] = [];
  const report = await checkCleanly({
    adapter: scratchFile("talks.js", source),
    url: "sqlite:///a.db?token=s3cret%2Fvalue",
    onEvent: (event) => event.kind === "output" && output.push(event.text),
  });
  assert.deepEqual(output, ["token is ***"]);
  assert.match(formatReport(report), /cannot open sqlite:\S+\?token=\*\*\*/);
});

test("an adapter may be a package that is installed in the working directory", async (t) => {
  const manifest = scratchPath("node_modules/my-adapter/package.json");
  mkdirSync(dirname(manifest), { recursive: true });
  writeFileSync(manifest, JSON.stringify({ type: "module", exports: { import: "./main.js" } }));
  const source = JSON.stringify(import.meta.resolve("../reference-impl/adapter.ts"));
  const main = `import { sqliteDialect } from ${source}; export default { ...sqliteDialect, name: "mine" };`;
  writeFileSync(join(dirname(manifest), "main.js"), main);
  const usual = process.cwd();
  t.after(() => process.chdir(usual));
  process.chdir(join(manifest, "../../.."));
  const report = await checkCleanly({ adapter: "my-adapter" });
  assert.deepEqual([report.targets[0].name, report.targets[0].passed], ["mine", 1], formatReport(report));
});

test("an aborted run cleans up, and rejects with the signal's reason", async () => {
  const stopping = new AbortController();
  const reason = new Error("enough");
  const options: CheckOptions = { paths: [ONE], signal: stopping.signal, onEvent: () => stopping.abort(reason) };
  assert.deepEqual(await leftovers(() => assert.rejects(check(options), reason)), []);
});
