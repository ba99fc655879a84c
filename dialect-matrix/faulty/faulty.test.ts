import assert from "node:assert/strict";
import { Writable } from "node:stream";
import { after, test } from "node:test";
import { loadConfiguration, loadSources, loadSupport, runCucumber } from "@cucumber/cucumber/api";
import { CAPABILITIES } from "../../reference-impl/sql/flavor.js";
import { feature, PASSES } from "../../cli/command.test-helpers.js";
import { check } from "../compliance.js";
import { settingFor, type DatabaseName } from "../databases.js";
import { PACKAGE_ROOT } from "../package-root.js";
import { openSandbox } from "../testing.js";
import { DEFECTS } from "./defects.js";

// Cucumber runs in this process, since a process for each defect would take ten times as long.
const nowhere = (): Writable => new Writable({ write: (_chunk, _encoding, done) => done() });
const environment = () => ({ cwd: PACKAGE_ROOT, env: {}, stdout: nowhere(), stderr: nowhere() });
const provided = { import: ["steps/index.ts"], tags: "@adapter", format: ["summary"], failFast: true };
const { runConfiguration } = await loadConfiguration({ file: false, provided }, environment());
const support = await loadSupport(runConfiguration, environment());
const { plan: contract } = await loadSources(runConfiguration.sources, environment());

const adapterWith = (defect: string): URL =>
  new URL(`adapter.ts?defect=${encodeURIComponent(defect)}`, import.meta.url);

const sandboxes = new Map<DatabaseName, ReturnType<typeof openSandbox>>();
after(() => Promise.all([...sandboxes.values()].map(async (sandbox) => (await sandbox).close())));

async function passes(paths: string[], on: DatabaseName, adapter?: URL): Promise<boolean> {
  const { url, secondSchema = "" } = await (sandboxes.get(on) ?? sandboxes.set(on, openSandbox(on)).get(on)!);
  const settings = {
    ALKAHEST_SANDBOX_URL: url,
    ALKAHEST_SECOND_SCHEMA: secondSchema,
    ALKAHEST_ADAPTER: adapter?.href ?? "",
  };
  Object.assign(process.env, settings);
  const sources = { ...runConfiguration.sources, paths };
  return (await runCucumber({ ...runConfiguration, support, sources }, environment())).success;
}

const CONTROL = feature({ "@adapter Control": `Given the "core" tables\n${PASSES}` });

// That the good adapters pass these same scenarios is shown by the specification's own run.
for (const [defect, { caughtBy, on = "sqlite" }] of Object.entries(DEFECTS)) {
  test(`caught: ${defect}`, { skip: on !== "sqlite" && !settingFor(on, "URL") && `needs ${on}` }, async () => {
    const suspects = contract.filter(({ name }) => caughtBy.test(name));
    assert.notEqual(suspects.length, 0, `No scenario's name matches ${caughtBy}.`);
    assert.ok(await passes([CONTROL], on, adapterWith(defect)), "The defect breaks even the suite's set-up.");
    const paths = suspects.map(({ uri, location }) => `${uri}:${location.line}`);
    assert.equal(
      await passes(paths, on, adapterWith(defect)),
      false,
      `It passes every scenario that matches ${caughtBy}.`,
    );
  });
}

test("the command finds a faulty adapter not compliant, by a scenario of the contract", async () => {
  const paths = ["features/engine/transactions.feature", "features/adapter/transactions.feature"];
  const { exitStatus, targets } = await check({ adapter: adapterWith("savepoints do nothing"), paths, failFast: true });
  const { name, tags } = targets[0].scenarios.at(-1)!;
  assert.deepEqual([exitStatus, targets[0].verdict, tags.includes("@adapter")], [1, "not compliant", true]);
  assert.match(name, /savepoint/i);
});

test("the contract tests every capability that is claimed", async () => {
  const tags = new Set<string>();
  const runtime = { ...runConfiguration.runtime, dryRun: true };
  await runCucumber({ ...runConfiguration, support, runtime }, environment(), ({ pickle }) => {
    const names = pickle?.tags.map(({ name }) => name) ?? [];
    if (names.includes("@adapter")) for (const name of names) tags.add(name);
  });
  assert.deepEqual(
    Object.keys(CAPABILITIES).filter((name) => !tags.has(`@requires:${name}`)),
    [],
  );
});
