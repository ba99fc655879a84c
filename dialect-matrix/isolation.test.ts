import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { after, before, describe, test } from "node:test";
import * as helpers from "../cli/command.test-helpers.js";
import { check, formatReport } from "./compliance.js";
import { findRecipe } from "./provisioners/recipes.js";
import { startThrowawayServer, type ThrowawayServer } from "./testing.js";

const { eventually, feature, leftovers, query, scratchPath, startNode } = helpers;

const OWNERS_TABLES = [
  "CREATE TABLE users (id int PRIMARY KEY, secret varchar(20))",
  "CREATE TABLE addresses (id int PRIMARY KEY)",
  "INSERT INTO users VALUES (1, 'mine')",
];

const DESTRUCTIVE = feature({
  "Uses the same names": 'Given the "core" tables\nThen table "items" holds:\n| id |\n| 1 |\n| 2 |',
  "Drops them": 'Given the "core" tables\nAnd another connection runs "DROP TABLE addresses"',
});

test("SQLite: the file that a URL names is not touched", async () => {
  const path = scratchPath("app.db");
  await query("sqlite", `sqlite:///${path}`, ...OWNERS_TABLES);
  const bytes = readFileSync(path);
  const left = await leftovers(async () => {
    const report = await check({ url: `sqlite:///${path}`, paths: [DESTRUCTIVE] });
    assert.equal(report.targets[0].passed, 2, formatReport(report));
  });
  assert.deepEqual([readFileSync(path), left], [bytes, []]);
});

const SERVERS = {
  postgresql: {
    places: "SELECT datname::text FROM pg_database UNION SELECT nspname::text FROM pg_namespace ORDER BY 1",
    weakUser: ["CREATE USER weak PASSWORD 'weak-password'"],
    promotion: "GRANT CREATE ON DATABASE postgres TO weak",
    remedy: /Grant weak CREATEDB/,
    pause: "SELECT pg_sleep(60)",
  },
  mariadb: {
    places: "SHOW DATABASES",
    weakUser: [
      "CREATE USER weak@'127.0.0.1' IDENTIFIED BY 'weak-password'",
      "GRANT ALL ON alkahest.* TO weak@'127.0.0.1'",
    ],
    promotion: "GRANT ALL ON `alkahest\\_%`.* TO weak@'127.0.0.1'",
    remedy: /GRANT ALL ON `alkahest\\_%`\.\* TO weak/,
    pause: "SELECT sleep(60) FROM users",
  },
} as const;

for (const name of ["postgresql", "mariadb"] as const) {
  const facts = SERVERS[name];

  describe(`on a ${name} that holds someone's tables`, { skip: !(await findRecipe(name)) && "not installed" }, () => {
    let server: ThrowawayServer;
    let untouched: unknown;
    const as = (user: string): string => server.url.replace(/\/\/.*@/, `//${user}@`);
    const state = (): Promise<unknown> =>
      Promise.all(
        [facts.places, "SELECT * FROM users", "SELECT * FROM addresses"].map((sql) => query(name, server.url, sql)),
      );

    async function refusal(url: string, db?: string): Promise<string> {
      const report = await check({ url, db, paths: [DESTRUCTIVE] });
      const line = formatReport(report);
      assert.deepEqual([report.exitStatus, line.split("\n").length], [2, 1]);
      assert.doesNotMatch(JSON.stringify(report), /-password/);
      return line;
    }

    before(async () => {
      server = await startThrowawayServer(name);
      await query(name, server.url, ...OWNERS_TABLES, ...facts.weakUser);
      untouched = await state();
    });
    after(() => server.close());

    test("a run leaves them as they were, and removes its own database", async () => {
      // mysql:// serves MariaDB too, and the report must name the server that answered.
      const report = await check({ url: server.url.replace("mariadb:", "mysql:"), paths: [DESTRUCTIVE] });
      const [target] = report.targets;
      assert.deepEqual([target.name, target.provisioner, target.passed], [name, "url", 2], formatReport(report));
      assert.deepEqual(await state(), untouched);
    });

    test("a wrong password gets one line", async () => {
      assert.match(
        await refusal(as("weak:wrong-password")),
        /not run\. Cannot connect to \S+weak:\*\*\*@.*(authentication|denied)/,
      );
    });

    test("too few privileges get one line, and its remedy is enough", async () => {
      assert.match(await refusal(as("weak:weak-password")), facts.remedy);
      await query(name, server.url, facts.promotion);
      const report = await check({ url: as("weak:weak-password"), paths: [DESTRUCTIVE] });
      assert.equal(report.targets[0].passed, 2, formatReport(report));
      assert.deepEqual(await state(), untouched);
    });

    test("Ctrl-C in the middle of a statement leaves nothing behind", async () => {
      const waits = feature({
        Waits: `Given the "core" tables\nWhen I run \`(console.log("waiting"), await plainSql("${facts.pause}"))\``,
      });
      const left = await leftovers(async () => {
        const run = startNode(["cli/main.ts", "check", "--url", server.url, waits]);
        await eventually(() => run.printed().includes("> waiting"), "the scenario began");
        assert.notDeepEqual(await state(), untouched);
        process.kill(-run.process.pid!, "SIGINT");
        const { signal, status } = await run.ended;
        assert.ok(signal === "SIGINT" || status === 130);
      });
      assert.deepEqual([await state(), left], [untouched, []]);
    });

    if (name === "postgresql") {
      test("an adapter that ignores the database in its URL is stopped before it drops anything", async () => {
        const adapter = helpers.scratchFile(
          "stubborn.js",
          `import { postgresqlDialect as good } from "alkahest/adapter";
           export default { ...good, createDriver: (url, options) => good.createDriver(url.with({ database: "postgres" }), options) };`,
        );
        const report = await check({ adapter, url: server.url, paths: [DESTRUCTIVE] });
        assert.match(formatReport(report), /not run\. The connection did not reach alkahest_/);
        assert.deepEqual([report.exitStatus, await state()], [2, untouched]);
      });

      test("an adapter that freezes has its database removed all the same", async () => {
        const adapter = helpers.scratchFile(
          "frozen.js",
          `import { postgresqlDialect as good } from "alkahest/adapter";
           const freeze = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
           export default { ...good, testing: { ...good.testing, dropEverything: freeze } };`,
        );
        const report = await check({ adapter, url: server.url, paths: [DESTRUCTIVE], timeout: 1000 });
        assert.match(report.targets[0].scenarios[0].error!, /No answer for 12 s while running the scenarios/);
        assert.deepEqual([report.exitStatus, report.targets[0].notReached, await state()], [1, 1, untouched]);
      });
    } else {
      test("MariaDB does not pass for MySQL", async () => {
        assert.match(await refusal(server.url, "mysql"), /The server is MariaDB, not MySQL/);
        assert.deepEqual(await state(), untouched);
      });
    }

    test("a dead port gets one line, and the server starts again with its data", async () => {
      await server.stop();
      assert.match(await refusal(server.url), /not run\. Cannot connect to .*ECONNREFUSED/);
      await server.start();
      assert.deepEqual(await state(), untouched);
    });

    test("a throwaway server goes, with its folder, when its owner is killed outright", async () => {
      const script = `import { startThrowawayServer } from "./dialect-matrix/provisioners/binaries.ts";
        console.log((await startThrowawayServer("${name}")).url);`;
      const owner = startNode(["--input-type=module", "--eval", script]);
      await eventually(() => owner.printed().includes("://"), "the server started");
      const url = owner.printed().trim();
      const [[data]] = await query(name, url, name === "mariadb" ? "SELECT @@datadir" : "SHOW data_directory");
      owner.process.kill("SIGKILL");
      await eventually(() => !existsSync(dirname(String(data))), "the folder was removed");
      await assert.rejects(query(name, url), /ECONNREFUSED/);
    });
  });
}
