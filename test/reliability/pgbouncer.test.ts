import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { chownSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, describe, test } from "node:test";
import { createEngine, literal, parseUrl, select, sql, t, text, type DatabaseUrl } from "../../reference-impl/index.js";
import { alsoOnSignal } from "../../dialect-matrix/clean-up.js";
import { alkahest } from "../../cli/command.test-helpers.js";
import { freePort } from "../../dialect-matrix/provisioners/ports.js";
import { findPrograms, pathFolders, serverAccount } from "../../dialect-matrix/provisioners/programs.js";
import { waitForLogin } from "../../dialect-matrix/provisioners/server.js";
import { ask, describeOwnServers, FULL_SIZE } from "./servers.test-helpers.js";

const [program] = findPrograms(["pgbouncer"], [...pathFolders(), "/usr/sbin"]);

/** The areas that lean on connections, transactions and cursors. */
const QUICK_AREAS = ["engine/executing", "engine/pool", "engine/transactions", "results/streaming"].map(
  (name) => `features/${name}.feature`,
);

/** In transaction mode, and in turn over its server connections, so that nothing passes by landing on the same one. */
async function startPgBouncer(server: DatabaseUrl): Promise<{ url: DatabaseUrl; close(): Promise<void> }> {
  const folder = mkdtempSync(join(tmpdir(), "alkahest-pgbouncer-"));
  const port = await freePort();
  const settings = `
[databases]
* = host=127.0.0.1 port=${server.port}
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = ${port}
unix_socket_dir =
auth_type = scram-sha-256
auth_file = ${folder}/users
pool_mode = transaction
server_round_robin = 1
`;
  writeFileSync(join(folder, "pgbouncer.ini"), settings);
  writeFileSync(join(folder, "users"), `"${server.username}" "${server.password}"\n`);
  const account = serverAccount("postgres");
  if (account.uid !== undefined) chownSync(folder, account.uid, account.gid!);
  const child = spawn(program, ["--quiet", "pgbouncer.ini"], { ...account, cwd: folder, stdio: "ignore" });
  const ended = once(child, "exit");
  const close = alsoOnSignal(async () => {
    child.kill("SIGKILL");
    await ended;
    rmSync(folder, { recursive: true, force: true });
  });
  const url = server.with({ port, query: { pooler: "transaction" } });
  try {
    await waitForLogin("postgresql", url.toString({ revealPassword: true }), () => assert.equal(child.exitCode, null));
  } catch (error) {
    await close();
    throw error;
  }
  return { url, close };
}

describe("PgBouncer", { skip: program === undefined && "pgbouncer is not installed" }, () => {
  describeOwnServers(
    "in transaction mode",
    (own) => {
      let bouncer: Awaited<ReturnType<typeof startPgBouncer>>;
      before(async () => void (bouncer = await startPgBouncer(parseUrl(own.server.url))));
      after(() => bouncer.close());

      test("values stay exact on whichever server connection a transaction gets", async () => {
        await using engine = createEngine(bouncer.url, { poolSize: 1 });
        await using direct = createEngine(bouncer.url);
        await ask(engine, "SELECT 1");
        await Promise.all([1, 2, 3, 4].map(() => ask(direct, "SELECT pg_sleep(0.1)")));
        const values = [new Date("2024-03-04T05:06:07.089Z"), 0.1 + 0.2, new Uint8Array([0, 92, 255])];
        const zoned = sql`SELECT timestamptz '2024-03-04 05:06:07.089' AS at`.columns({ at: t.timestamp() });
        const backends = new Set<unknown>();
        for (let i = 0; i < 12; i++) {
          await engine.transaction(async (connection) => {
            backends.add((await connection.execute(text("SELECT pg_backend_pid()"))).scalar());
            assert.deepEqual(
              [...(await connection.execute(select(...values.map((value) => literal(value))))).one()],
              values,
            );
            assert.deepEqual((await connection.execute(zoned)).scalar(), values[0]);
          });
        }
        assert.ok(backends.size > 1);
      });

      test("search_path is refused, since it would not follow the connection", () => {
        assert.throws(() => createEngine(bouncer.url, { connectArgs: { search_path: "app" } }), /ALTER ROLE/);
      });

      test("the suite passes", async (context) => {
        const url = bouncer.url.toString({ revealPassword: true });
        const { status, stdout, stderr } = await alkahest(["check", "--url", url, ...(FULL_SIZE ? [] : QUICK_AREAS)]);
        assert.equal(status, 0, stdout + stderr);
        context.diagnostic(/[1-9]\d* passed, 0 failed.*/.exec(stdout)![0]);
      });
    },
    { only: ["postgresql"], options: () => ({ settings: { timezone: "Pacific/Auckland", datestyle: "German" } }) },
  );
});
