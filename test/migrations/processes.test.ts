// ALKAHEST_FULL_SIZE=1 kills a process at every point. Otherwise it is at every seventeenth.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { buildSync } from "esbuild";
import { PACKAGE_ROOT } from "../../dialect-matrix/package-root.js";
import { describeEachDatabase } from "../../dialect-matrix/testing.js";
import { status, up, verify } from "../../reference-impl/migrate.js";
import { migrations, ROWS, WHOLE } from "./many-steps.test-helpers.js";
import { emptyDatabase, FULL_SIZE, withEngine } from "./support.test-helpers.js";

// The child is a bundle, as an application that migrates at start-up may be. It must lie where the drivers are found.
mkdirSync(join(PACKAGE_ROOT, "reports"), { recursive: true });
const folder = mkdtempSync(join(PACKAGE_ROOT, "reports", "migrations-"));
after(() => rmSync(folder, { recursive: true }));
const child = join(folder, "child.mjs");
const entryPoints = [join(PACKAGE_ROOT, "test/migrations/crash-child.test-helpers.ts")];
buildSync({ entryPoints, outfile: child, bundle: true, packages: "external", format: "esm", platform: "node" });

function runChild(url: string, point: number): Promise<{ killed: boolean; applied: string[] }> {
  return new Promise((resolve, reject) => {
    execFile(
      process.execPath,
      [child, url, String(point)],
      { env: { ...process.env, NODE_V8_COVERAGE: "" } },
      (error, stdout) => {
        if (error && error.signal !== "SIGKILL") reject(error);
        else resolve({ killed: error !== null, applied: stdout.match(/\w+/g) ?? [] });
      },
    );
  });
}

async function expectWhole(engine, when: string): Promise<void> {
  const rows = await engine.transaction((connection) => connection.executeDriverSql(ROWS));
  assert.deepEqual(
    rows.all().map((row) => [...row].join()),
    WHOLE,
    when,
  );
  assert.deepEqual(await verify(engine, { migrations }), [], when);
  assert.deepEqual(
    (await status(engine, { migrations })).map(({ state }) => state),
    ["applied", "applied"],
    when,
  );
}

describeEachDatabase("migrating processes", (database) => {
  test("after a kill before or after any statement, up finishes the migration and the rows are whole", (context) =>
    withEngine(database.url, async (engine) => {
      let kills = 0;
      for (let point = FULL_SIZE ? 1 : 4; ; point += FULL_SIZE ? 1 : 17, kills++) {
        await emptyDatabase(engine);
        await up(engine, { migrations, to: "first" });
        if (!(await runChild(database.url, point)).killed) break;
        await up(engine, { migrations });
        await expectWhole(engine, `killed at point ${point}`);
      }
      assert.ok(kills >= 2);
      context.diagnostic(`${kills} kills`);
    }));

  test("eight processes that start at once apply each migration once", () =>
    withEngine(database.url, async (engine) => {
      const runs = await Promise.all(Array.from({ length: 8 }, () => runChild(database.url, 0)));
      assert.deepEqual(runs.flatMap(({ applied }) => applied).sort(), ["first", "second"]);
      await expectWhole(engine, "after eight processes");
    }));
});
