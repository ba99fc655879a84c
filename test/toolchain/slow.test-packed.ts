// The packed package under tools and runtimes that take minutes to install and run: npm run test:toolchain
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { before, describe, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { freePort } from "../../dialect-matrix/provisioners/ports.js";
import { emptyDatabase, ENV, project, run, tool, versionOf } from "./installing.test-helpers.js";

const NOTES = "1 kept UniqueViolationError\n";
const pg = versionOf("pg");
const urls = { sqlite: "sqlite://", postgresql: "" };
const DATABASES = ["sqlite", "postgresql"] as const;

/** So that `--test-name-pattern` installs only what its tests need. */
function lazily(install: () => string): () => string {
  let folder;
  return () => (folder ??= install());
}

before(async () => void (urls.postgresql = await emptyDatabase("postgresql")));

describe("with pg as the only server's driver", () => {
  const home = lazily(() => project("tools", { pg, jest: "30", vite: "8", vitest: "4" }, { files: "app" }));

  test("Jest, in its default mode", () =>
    void run(home(), [tool("jest", home()), "--testMatch", "**/*.jest.cjs"], 0, { DATABASE_URL: urls.postgresql }));

  test("Vitest", () => {
    writeFileSync(join(home(), "notes.test.mjs"), readFileSync(join(home(), "notes.vitest.mjs")));
    run(home(), [tool("vitest", home()), "run"], 0, { DATABASE_URL: urls.postgresql });
  });

  for (const noExternal of [false, true]) {
    test(`Vite's server build, with the package ${noExternal ? "bundled" : "external"}`, () => {
      if (noExternal)
        writeFileSync(join(home(), "vite.config.mjs"), "export default { ssr: { noExternal: ['alkahest'] } };");
      run(home(), [tool("vite", home()), "build", "--ssr", "main.mjs", "--outDir", "server"]);
      for (const name of DATABASES)
        assert.equal(run(home(), ["node", "server/main.mjs"], 0, { DATABASE_URL: urls[name] }), NOTES);
    });
  }
});

describe("OpenTelemetry", () => {
  const packages = ["instrumentation", "instrumentation-pg", "instrumentation-mysql2", "sdk-trace-node"];
  const dependencies = Object.fromEntries(packages.map((name) => [`@opentelemetry/${name}`, "*"]));
  const home = lazily(() => project("traced", { ...dependencies, pg, mysql2: versionOf("mysql2") }, { files: "app" }));

  for (const name of ["postgresql", "mariadb"] as const) {
    test(`the driver's spans end, each under its own request, on ${name}`, async () => {
      const traced = JSON.parse(run(home(), ["node", "traced.cjs"], 0, { DATABASE_URL: await emptyDatabase(name) }));
      const queries = ["a", "b", "c"].flatMap((each) => Array(5).fill(`request_${each} under request_${each}`));
      assert.deepEqual(traced, { open: 0, queries });
    });
  }
});

describe("Next.js", () => {
  const home = lazily(() => project("next", { pg, next: "16", react: "19", "react-dom": "19" }, { files: "next" }));

  async function serving(
    command: string[],
    url: string,
    visit: (expect: (body: string) => Promise<void>) => Promise<void>,
  ) {
    const port = await freePort();
    const args = [...command, "--hostname", "127.0.0.1", "--port", String(port)];
    const server = spawn(tool("next", home()), args, {
      cwd: home(),
      env: { ...ENV, DATABASE_URL: url },
      stdio: ["ignore", "ignore", "inherit"],
    });
    try {
      await visit(async (body) => {
        let answer;
        for (let tries = 0; tries < 120 && answer !== body; tries++) {
          await sleep(500);
          const response = await fetch(`http://127.0.0.1:${port}/notes`).catch(() => undefined);
          assert.ok(response?.ok !== false, `The route answers ${response?.status}.`);
          answer = await response?.text();
        }
        assert.equal(answer, body);
      });
    } finally {
      server.kill();
      await once(server, "exit");
    }
  }

  for (const bundler of ["--turbopack", "--webpack"]) {
    test(`a production build reaches each database, with ${bundler}`, async () => {
      run(home(), [tool("next", home()), "build", bundler], 0, { DATABASE_URL: urls.sqlite });
      for (const url of [urls.sqlite, await emptyDatabase("postgresql")])
        await serving(["start"], url, (expect) => expect("first"));
    });
  }

  test("in development, a model that is saved takes effect", async () =>
    serving(["dev"], await emptyDatabase("postgresql"), async (expect) => {
      await expect("first");
      const models = join(home(), "models.js");
      writeFileSync(models, readFileSync(models, "utf8").replace("first", "second"));
      await expect("second");
    }));
});

const RUNTIMES = { NODE24: [], BUN: [], DENO: ["run", "--allow-all"] };

describe("other runtimes, without better-sqlite3", () => {
  const home = lazily(() => project("runtimes", { pg }, { files: "app", flags: ["--omit=optional"] }));

  for (const [name, args] of Object.entries(RUNTIMES)) {
    const program = process.env[`ALKAHEST_${name}`];
    const skip = program === undefined && `ALKAHEST_${name} does not name its program`;
    const areas = process.env.ALKAHEST_FULL_SIZE
      ? []
      : ["features/adapter", "features/engine", "features/transactions"];

    test(`${name} runs an application and the specification`, { skip }, () => {
      for (const database of DATABASES)
        assert.equal(run(home(), [program!, ...args, "main.mjs"], 0, { DATABASE_URL: urls[database] }), NOTES);
      const command = [program!, ...args, "node_modules/alkahest/dist/cli/main.js", "check"];
      assert.match(
        run(home(), [...command, "--db", "sqlite,postgresql", "--url", urls.postgresql, ...areas]),
        /^\d{3,} passed, 0 failed/m,
      );
    });
  }
});
