import assert from "node:assert/strict";
import { afterEach, beforeEach, describe, mock, test } from "node:test";
import {
  CancelledError,
  CommitOutcomeUnknownError,
  ConnectError,
  createEngine,
  DisconnectError,
  parseUrl,
  Session,
  text,
  type Connection,
  type Engine,
} from "../../reference-impl/index.js";
import { alkahest } from "../../cli/command.test-helpers.js";
import { describeEachDatabase } from "../../dialect-matrix/testing.js";
import { FaultyProxy } from "../reliability/proxy.test-helpers.js";
import { ask, assertNothingHeld, FULL_SIZE } from "../reliability/servers.test-helpers.js";
import { countCommits, portOf, run, urlOf } from "./hosts.test-helpers.js";

describe("a URL with several hosts", () => {
  test("keeps each host with its own port, and prints as it was written", () => {
    const url = parseUrl("postgresql://me:secret@a:5433,b,[::1]:5434/db?target_session_attrs=primary");
    const hosts = [
      { host: "a", port: 5433 },
      { host: "b", port: undefined },
      { host: "::1", port: 5434 },
    ];
    assert.deepEqual([url.hosts, url.host, url.port], [hosts, "a", 5433]);
    assert.equal(String(url), "postgresql://me:***@a:5433,b,[::1]:5434/db?target_session_attrs=primary");
    assert.deepEqual(url.with({ database: "other" }).hosts, hosts);
    assert.deepEqual(url.with({ host: "c" }).hosts, [{ host: "c", port: 5433 }]);
  });

  for (const [url, message] of [
    ["mysql://a,,b/db", /empty/],
    ["mysql://a,b:0/db", /1 to 65535/],
    ["mysql://a,b/db?socketPath=/tmp/s", /socketPath does not go with several hosts/],
    ["mysql://a,b/db?load_balance_hosts=yes", /"random"/],
    ["postgresql://a,b/db?target_session_attrs=master", /"read-write"/],
    ["postgresql:///db?host=a,b,c&port=1,2", /2 ports for 3 host/],
    ["postgresql:///db?host=a,", /empty entry/],
    ["postgresql:///db?host=a,b&port=1,x", /1 to 65535/],
    ["sqlite://?target_session_attrs=any", /no option/],
  ] as const) {
    test(`${url} is refused`, () => assert.throws(() => createEngine(url), message));
  }
});

// Two proxies before one server stand for two nodes, either of which can be cut off or silenced.
describeEachDatabase(
  "an engine with two hosts",
  (database) => {
    let a: FaultyProxy;
    let b: FaultyProxy;
    let warnings: ReturnType<typeof mock.method>;
    const note = (id: number) => text(`INSERT INTO notes (id) VALUES (${id})`);
    const notes = async (): Promise<number> => Number(await run(database, "SELECT count(*) FROM notes"));
    const fill = (engine: Engine, count: number) =>
      Promise.all(Array.from({ length: count }, () => engine.execute(text("SELECT 1"))));
    const silence = (proxy: FaultyProxy): void => proxy.lines.forEach((proxy.onLine = (line) => line.stall()));

    beforeEach(async () => {
      [a, b] = [await FaultyProxy.before(database.url), await FaultyProxy.before(database.url)];
      warnings = mock.method(process, "emitWarning", () => undefined);
      await run(database, "CREATE TABLE IF NOT EXISTS notes (id integer PRIMARY KEY)", "DELETE FROM notes");
    });
    afterEach(async () => {
      mock.restoreAll();
      await Promise.all([a.close(), b.close()]);
    });

    test("uses the first, moves on when it dies, and stays when it is back", async () => {
      await using engine = createEngine(urlOf([a, b]));
      await fill(engine, 3);
      assert.deepEqual([a.lines.size, b.lines.size], [3, 0]);
      a.lines.forEach((a.onLine = (line) => line.cut()));
      await engine.transaction((connection) => connection.execute(note(1)), { retry: true });
      a.onLine = undefined;
      const commits = countCommits(engine);
      await fill(engine, 5);
      assert.deepEqual([...commits], [[portOf(b), 5]]);
      assert.equal(warnings.mock.callCount(), 1);
      assert.match(String(warnings.mock.calls[0].arguments[0]), new RegExp(`${portOf(a)} is passed over`));
    });

    test(
      "follows libpq's variables where its options are silent",
      { skip: database.name !== "postgresql" },
      async (context) => {
        const { env } = process;
        context.after(() => void (process.env = env));
        const ports = `${portOf(a)},${portOf(b)}`;
        process.env = { ...env, PGHOST: "127.0.0.1,127.0.0.1", PGPORT: ports, PGLOADBALANCEHOSTS: "random" };
        const { username, password, database: name } = parseUrl(database.url);
        await using listed = createEngine(`postgresql:///${name}`, { connectArgs: { user: username, password } });
        await fill(listed, 4);
        assert.deepEqual([a.lines.size, b.lines.size], [2, 2]);

        process.env = { ...env, PGTARGETSESSIONATTRS: "standby" };
        await assert.rejects(createEngine(a.url).connect(), /not a standby/);
        await using overruled = createEngine(urlOf([a], { target_session_attrs: "primary" }), { replicas: [b.url] });
        await overruled.execute(text("SELECT 1"));
        process.env.PGTARGETSESSIONATTRS = "master";
        assert.throws(() => createEngine(a.url), /PGTARGETSESSIONATTRS.*"read-write"/);
      },
    );

    test("gives up its connections to the old host once it has moved", async () => {
      await using engine = createEngine(urlOf([a, b]));
      const commits = countCommits(engine);
      const old = await engine.connect();
      a.onLine = (line) => line.cut();
      await fill(engine, 1);
      await old.close();
      await fill(engine, 2);
      assert.deepEqual([...commits], [[portOf(b), 3]]);
    });

    test("spreads its connections on request, and passes a dead host over", async () => {
      await using engine = createEngine(urlOf([a, b], { load_balance_hosts: "random" }));
      await fill(engine, 4);
      assert.deepEqual([a.lines.size, b.lines.size], [2, 2]);
      await engine.dispose();
      let tried = 0;
      a.onLine = (line) => (tried++, line.cut());
      for (let i = 0; i < 6; i++) await fill(engine, 1).then(() => engine.dispose());
      assert.equal(tried, 1);
    });

    test("leaves a host that has fallen silent, with all its idle connections", async () => {
      await using engine = createEngine(urlOf([a, b]), { connectTimeout: 2000 });
      await fill(engine, 3);
      silence(a);
      await assert.rejects(engine.execute(note(1), {}, { timeout: 50 }), CancelledError);
      await engine.execute(note(2));
      assert.equal(await notes(), 1);
    });

    test("names each host when none answers", async () => {
      await using engine = createEngine(urlOf([a, b]), { connectTimeout: 200 });
      await a.close();
      silence(b);
      const message = new RegExp(`${portOf(a)}: .*ECONNREFUSED.*\n.*${portOf(b)}: no answer in 200 ms`);
      await assert.rejects(engine.connect(), (error) => error instanceof ConnectError && message.test(error.message));
      assertNothingHeld(engine);
    });

    test("repeats a session's transaction that was lost before its commit", async () => {
      await using engine = createEngine(urlOf([a, b]));
      await using session = new Session(engine);
      let tries = 0;
      a.trap(/VALUES \(2\)/, (line) => line.cut());
      const work = async (): Promise<void> => {
        tries++;
        for (const id of [1, 2]) await session.execute(note(id));
      };
      await session.transaction(work, { retry: true });
      assert.deepEqual([tries, await notes()], [2, 2]);
    });

    test("never repeats a commit whose answer was lost", async () => {
      await using engine = createEngine(urlOf([a, b]));
      let tries = 0;
      const work = async (connection: Connection): Promise<void> => {
        await connection.execute(note(++tries));
        a.trap(/COMMIT/, (line) => line.beforeAnswer(() => line.cut()));
      };
      await assert.rejects(engine.transaction(work, { retry: { when: () => true } }), CommitOutcomeUnknownError);
      assert.deepEqual([tries, await notes()], [1, 1]);
    });

    for (const [means, commit] of [
      ["a call", (connection: Connection) => connection.commit()],
      ["plain SQL", (connection: Connection) => connection.executeDriverSql("COMMIT")],
    ] as const) {
      test(`does not repeat work of which a part was committed by ${means}`, async () => {
        await using engine = createEngine(urlOf([a, b]));
        let tries = 0;
        const work = async (connection: Connection): Promise<void> => {
          await connection.execute(note(++tries));
          await commit(connection);
          a.trap(/VALUES \(9\)/, (line) => line.cut());
          await connection.execute(note(9));
        };
        await assert.rejects(engine.transaction(work, { retry: true }), DisconnectError);
        assert.deepEqual([tries, await notes()], [1, 1]);
      });
    }

    test("does not repeat work on a connection that the caller holds, nor with one host", async () => {
      await using engine = createEngine(urlOf([a, b]));
      await using single = createEngine(a.url);
      for (const runner of [await engine.connect(), single]) {
        let tries = 0;
        const work = (connection: Connection) => (tries++, connection.execute(note(1)));
        a.trap(/VALUES \(1\)/, (line) => line.cut());
        await assert.rejects(runner.transaction(work, { retry: true }), DisconnectError);
        assert.equal(tries, 1);
        await runner[Symbol.asyncDispose]();
      }
    });

    test("leaves a connection that has turned read-only, but not for a read-only transaction's mistake", async () => {
      await using engine = createEngine(urlOf([a, b]));
      let opened = 0;
      engine.on("connect", () => opened++);
      const work = (connection: Connection) => connection.execute(note(1));
      await assert.rejects(engine.transaction(work, { readOnly: true, retry: true }), /read.only/i);
      const session = database.name === "postgresql" ? "SESSION CHARACTERISTICS AS" : "SESSION";
      await ask(engine, `SET ${session} TRANSACTION READ ONLY`);
      assert.equal(opened, 1);
      await engine.transaction(work, { retry: true });
      assert.deepEqual([opened, await notes()], [2, 1]);
    });

    if (database.name === "postgresql") {
      test("is checked by the command on the host that answers", { skip: !FULL_SIZE }, async () => {
        await a.close();
        const { status, stdout, stderr } = await alkahest([
          "check",
          "--url",
          urlOf([a, b]),
          "features/transactions/frames.feature",
        ]);
        assert.equal(status, 0, stdout + stderr);
      });
    } else {
      test("refuses causal_reads on a server that is in no cluster", async () => {
        await using engine = createEngine(urlOf([a, b], { causal_reads: "true" }));
        await assert.rejects(engine.connect(), /causal_reads needs Galera or group replication/);
      });
    }
  },
  ["postgresql", "mariadb", "mysql"],
);
