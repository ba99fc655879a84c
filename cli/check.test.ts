import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { alkahest, eventually, feature, PASSES, scratchFile, scratchPath, startNode } from "./command.test-helpers.js";
import { check, type CheckOptions, type Report } from "../dialect-matrix/compliance.js";
import { readTargets } from "../dialect-matrix/run/targets.js";

const MIXED = feature({
  "One is one": PASSES,
  "A wrong count":
    'Given the "core" tables\nWhen I run `(await (await connect()).execute(select(users.c.id))).all().length`\nThen the result is `4`',
  "An unknown step": "Given a step that nobody wrote",
  "@requires:sequences Needs sequences": PASSES,
  "@adapter @mark Low level": PASSES,
});

test("a run shows each failure with its SQL and a command that reruns it, and writes its reports", async () => {
  const folder = scratchPath("reports");
  const { status, stdout, stderr } = await alkahest(["check", MIXED, "--report", folder]);
  assert.equal(status, 1);
  assert.match(stderr, /^sqlite 3\.\S+ in a temporary file: 5 scenarios/);
  assert.match(stdout, /FAILED on sqlite: A wrong count[^]*✘ Then the result is `4`[^]*Expected: 4\s+Actual: +3/);
  assert.match(stdout, /SQL sent:\s+SELECT .*"users"/);
  assert.match(stdout, /No step definition matches/);
  assert.match(stdout, /^area-\w+ +2 passed, 2 failed, 1 skipped$/m);
  assert.match(stdout, /not compliant\.\n +Disclaims: sequences \(1 skipped\)/);
  assert.match(stdout, /\n2 passed, 2 failed, 1 skipped\n$/);

  assert.deepEqual(readdirSync(folder).sort(), ["junit.xml", "report.html", "report.json", "report.md"]);
  const [target] = (JSON.parse(readFileSync(join(folder, "report.json"), "utf8")) as Report).targets;
  assert.deepEqual([target.name, target.provisioner, target.passed, target.failed], ["sqlite", "file", 2, 2]);
  assert.deepEqual(
    target.scenarios.map(({ name, status, tags, requires }) => [name, status, tags, requires]),
    [
      ["Low level", "passed", ["@adapter", "@mark"], undefined],
      ["One is one", "passed", [], undefined],
      ["A wrong count", "failed", [], undefined],
      ["An unknown step", "failed", [], undefined],
      ["Needs sequences", "skipped", ["@requires:sequences"], "sequences"],
    ],
  );

  const again = await alkahest(["check", .../Rerun: npm start -- (.*)/.exec(stdout)![1].split(" ")]);
  assert.match(again.stdout, /A wrong count[^]*\n0 passed, 1 failed, 0 skipped\n$/);
});

test("a selection that passes is partial, never compliant", async () => {
  const { exitStatus, targets } = await check({ paths: [MIXED], tags: "@mark" });
  assert.deepEqual([exitStatus, targets[0].verdict, targets[0].passed], [0, "partial", 1]);
});

test("failFast stops at the first failure, and counts what it left", async () => {
  const { exitStatus, targets } = await check({ paths: [MIXED], failFast: true });
  assert.deepEqual([exitStatus, targets[0].passed, targets[0].failed, targets[0].notReached], [1, 2, 1, 2]);
});

test("a database that cannot be had is an error when named, and only reported under all", async () => {
  const nowhere = scratchPath("bin");
  const env = { ALKAHEST_POSTGRESQL_BIN: nowhere, ALKAHEST_MYSQL_BIN: nowhere, ALKAHEST_MARIADB_BIN: nowhere };
  const path = feature({ "One is one": PASSES });
  const all = await alkahest(["check", "--db", "all", path], env);
  assert.equal(all.status, 0);
  assert.match(all.stdout, /^mysql: not run\. .* Give --url or ALKAHEST_MYSQL_URL\./m);
  assert.match(all.stdout, /^total +1 passed +not run +not run +not run$/m);
  assert.equal((await alkahest(["check", "--db", "sqlite,mysql", path], env)).status, 2);
});

test("bad usage gets one line without the password, and status 2", async () => {
  for (const args of [
    ["--ulr=postgresql://me:hunter22@127.0.0.1/x"],
    ["--db", "postgresql://me:hunter22@127.0.0.1/x"],
  ]) {
    const { status, stdout, stderr } = await alkahest(["check", ...args]);
    assert.deepEqual([status, stdout], [2, ""]);
    assert.match(stderr, /^error: .*\n$/);
    assert.doesNotMatch(stderr, /hunter22/);
  }
});

const MISTAKES: readonly (readonly [CheckOptions, RegExp])[] = [
  [{ db: "oracle" }, /"oracle" is not a database/],
  [{ db: "" }, /"" is not a database/],
  [{ url: "localhost" }, /must look like scheme:/],
  [{ url: "oracle://127.0.0.1/x" }, /--adapter/],
  [{ db: "sqlite", url: "postgresql://127.0.0.1/x" }, /which --db leaves out/],
  [{ db: "all", adapter: "./a.js" }, /one database at a time/],
  [{ paths: [MIXED], tags: "@a and and" }, /could not be parsed/],
  [{ paths: [MIXED], tags: "@nothing" }, /No scenario matches/],
  [{ paths: ["features/nowhere"] }, /no feature file or folder/],
  [{ paths: [scratchFile("bad.feature", "Nonsense")] }, /is not Gherkin/],
  [{ paths: [MIXED], report: join(MIXED, "reports") }, /Cannot write reports/],
  [{ order: "sideways" }, /defined, random/],
  [{ timeout: NaN }, /whole number of milliseconds/],
  [{ tag: "@a" } as CheckOptions, /"tag" is not an option/],
];

for (const [options, message] of MISTAKES) {
  test(`options are refused with ${message}`, () => assert.rejects(check(options), { code: "ARGUMENT", message }));
}

test("a URL goes to the database that its scheme names, and mysql:// serves MariaDB too", () => {
  const [postgres, mysql] = ["postgres://127.0.0.1/a", "mysql://127.0.0.1/b"];
  assert.deepEqual(readTargets({ db: "mariadb, Postgres,sqlite", url: [postgres, mysql] }), [
    { database: "mariadb", url: mysql, required: true },
    { database: "postgresql", url: postgres, required: true },
    { database: "sqlite", url: undefined, required: true },
  ]);
  const required = readTargets({ db: "all", url: postgres }).filter((target) => target.required);
  assert.deepEqual(required, [{ database: "postgresql", url: postgres, required: true }]);
});

test("failures are grouped by cause, and one in set-up blames its own step and shows its SQL", async () => {
  const twice = (id: number) =>
    `Given the "core" tables\nAnd table "items" also holds:\n| id |\n| ${id} |\nAnd table "addresses" is empty\n${PASSES}`;
  const path = feature({ Wrong: "Then `1` is `2`", First: twice(1), Second: twice(2) });
  const { stdout } = await alkahest(["check", path]);
  assert.match(
    stdout,
    /✔ Given the "core" tables\n +✘ And table "items" also holds:[^✔✘]*SQL sent:\s+INSERT INTO "items"/,
  );
  assert.match(
    stdout,
    /3 failed on sqlite, by 2 causes:\n +2 × Set-up failed: .*UNIQUE.*\n.*First\n.*Second\n +1 × The values/,
  );
  assert.doesNotMatch(stdout, /FAILED on sqlite: Second/);
});

test("Ctrl-C prints what has failed so far", async () => {
  const waits = 'When I run `(console.log("waiting"), await sleep(60_000))`';
  const run = startNode(["cli/main.ts", "check", feature({ Fine: PASSES, Wrong: "Then `1` is `2`", Waits: waits })]);
  await eventually(() => run.printed().includes("> waiting"), "the last scenario began");
  process.kill(-run.process.pid!, "SIGINT");
  const { stdout } = await run.ended;
  assert.match(stdout, /^FAILED on sqlite: Wrong[^]*\nsqlite: interrupted after 1 passed, 1 failed, 0 skipped\n$/);
});
