import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import {
  CommitOutcomeUnknownError,
  createEngine,
  text,
  type Connection,
  type EngineOptions,
} from "../../reference-impl/index.js";
import type { ThrowawayServer } from "../../dialect-matrix/testing.js";
import { openBank } from "../reliability/bank.test-helpers.js";
import { ask, assertNothingHeld, describeOwnServers, FULL_SIZE, until } from "../reliability/servers.test-helpers.js";
import { startStandby } from "../reliability/standby.test-helpers.js";
import { countCommits, portOf, run, urlOf } from "./hosts.test-helpers.js";

const TRANSFERS = FULL_SIZE ? 10_000 : 400;
const SYNCHRONOUS = { settings: { synchronous_commit: "on" } };

async function portReached(url: string, options?: EngineOptions): Promise<number> {
  await using engine = createEngine(url, options);
  return Number(await ask(engine, "SHOW port"));
}

describeOwnServers(
  "a primary and its synchronous standby",
  (own) => {
    let primary: ThrowawayServer;
    let standby: ThrowawayServer;
    const inStep = (): Promise<void> =>
      until(
        "the standby is in step",
        async () => (await run(primary, "SELECT sync_state FROM pg_stat_replication")) === "sync",
      );
    before(async () => {
      primary = own.server;
      await run(primary, "CREATE TABLE notes (id integer PRIMARY KEY)");
      standby = await startStandby(primary, SYNCHRONOUS);
      await run(primary, "ALTER SYSTEM SET synchronous_standby_names = '*'", "SELECT pg_reload_conf()");
      await inStep();
    });
    after(() => standby?.close());

    test("target_session_attrs chooses as libpq does, in either order of hosts", async () => {
      const wanted = { "read-write": primary, primary, "read-only": standby, standby, "prefer-standby": standby };
      for (const servers of [
        [primary, standby],
        [standby, primary],
      ]) {
        for (const [attrs, server] of Object.entries({ ...wanted, any: servers[0] })) {
          assert.equal(await portReached(urlOf(servers, { target_session_attrs: attrs })), portOf(server), attrs);
        }
        assert.equal(await portReached(urlOf(servers)), portOf(primary));
      }
    });

    test("a single host of the wrong kind is refused, unless its kind was only preferred", async () => {
      await assert.rejects(portReached(urlOf([standby], { target_session_attrs: "read-write" })), /it is read-only/);
      await assert.rejects(portReached(urlOf([primary], { target_session_attrs: "standby" })), /it is not a standby/);
      assert.equal(await portReached(urlOf([primary], { target_session_attrs: "prefer-standby" })), portOf(primary));
    });

    test("hosts and ports may be given as options", async () => {
      const lists = { host: "127.0.0.1,127.0.0.1", port: `${portOf(standby)},${portOf(primary)}` };
      assert.equal(await portReached(urlOf([standby], lists)), portOf(primary));
      assert.equal(await portReached(standby.url, { connectArgs: lists }), portOf(primary));
    });

    test("a replica's URL takes the first host that answers, of whichever kind", async () => {
      await using engine = createEngine(primary.url, { replicas: [urlOf([standby, primary])] });
      const port = await engine.transaction((connection) => connection.execute(text("SHOW port")), { readOnly: true });
      assert.equal(Number(port.scalar()), portOf(standby));
    });

    test("a commit that the standby never confirmed is not acknowledged, and not retried", async () => {
      await standby.stop();
      try {
        const connectArgs = { options: "-c client_min_messages=error" };
        await using engine = createEngine(primary.url, { statementTimeout: 500, connectArgs });
        let tries = 0;
        const work = (connection: Connection) => (tries++, connection.execute(text("INSERT INTO notes VALUES (1)")));
        await assert.rejects(engine.transaction(work, { retry: { when: () => true } }), CommitOutcomeUnknownError);
        await using alone = await engine.connect({ autocommit: true });
        await assert.rejects(alone.execute(text("INSERT INTO notes VALUES (2)")), CommitOutcomeUnknownError);
        assert.equal(tries, 1);
      } finally {
        await standby.start();
        await inStep();
      }
    });

    test(`${TRANSFERS} transfers by 64 tasks conserve money, while the primary is killed and the standby promoted`, async (context) => {
      context.mock.method(process, "emitWarning", () => undefined);
      const url = urlOf([primary, standby], { target_session_attrs: "read-write" });
      await using engine = createEngine(url, { poolSize: 12, poolTimeout: 120_000 });
      const bank = openBank("locks");
      await bank.create(engine);
      const commits = countCommits(engine);
      let failover: Promise<unknown> | undefined;
      const failOver = async (): Promise<void> => {
        await primary.stop({ crash: true });
        await using reader = createEngine(urlOf([primary, standby]));
        assert.equal(await ask(reader, "SELECT pg_is_in_recovery()"), true, "reads go on while nobody takes writes");
        await run(standby, "SELECT pg_promote()");
      };
      const tally = await bank.run(engine, 0, TRANSFERS, {
        retry: { retries: 200 },
        before(id) {
          if (id === TRANSFERS / 2) (failover = failOver()).catch(() => undefined);
        },
      });
      await failover;
      assertNothingHeld(engine);
      assert.deepEqual([...commits.keys()], [portOf(primary), portOf(standby)]);
      const saved = await bank.audit(engine, TRANSFERS, tally.unknown);
      context.diagnostic(`${tally.retries} retries, ${tally.unknown.size} unknown, of which ${saved} were saved`);
    });
  },
  { only: ["postgresql"], options: () => SYNCHRONOUS },
);
