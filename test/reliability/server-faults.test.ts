import assert from "node:assert/strict";
import { after, before, describe, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import {
  CancelledError,
  CommitOutcomeUnknownError,
  ConnectError,
  createEngine,
  DisconnectError,
  parseUrl,
  Session,
  text,
  type Engine,
  type EngineOptions,
} from "../../reference-impl/index.js";
import { addInvoice, Invoice, NOTHING, registry, saved, WHOLE } from "./ledger.test-helpers.js";
import { FaultyProxy, type Line } from "./proxy.test-helpers.js";
import { ask, assertNothingHeld, describeOwnServers, until } from "./servers.test-helpers.js";

// The test runner fails on any unhandled rejection or error event, and on a hang.

const SQL = {
  postgresql: {
    ownId: "SELECT pg_backend_pid()",
    kill: (id: unknown) => `SELECT pg_terminate_backend(${id})`,
    sleep: "SELECT pg_sleep(100)",
    sleeping: (id: unknown) => `SELECT count(*) FROM pg_stat_activity WHERE pid = ${id} AND wait_event = 'PgSleep'`,
    manyRows: "SELECT generate_series(1, 3000000) AS n, repeat('x', 100) AS padding",
    setUp: /set_config/,
  },
  mysql: {
    ownId: "SELECT connection_id()",
    kill: (id: unknown) => `KILL CONNECTION ${id}`,
    sleep: "SELECT sleep(100)",
    sleeping: (id: unknown) =>
      `SELECT count(*) FROM information_schema.processlist WHERE id = ${id} AND state = 'User sleep'`,
    manyRows:
      "WITH RECURSIVE s (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM s WHERE n < 1500) " +
      "SELECT a.n, repeat('x', 100) AS padding FROM s a, s b",
    setUp: /sql_mode/,
  },
};

/** When the line breaks: as this text is sent, or once the server has acted on it. */
const MOMENTS = [
  { name: "at BEGIN", sent: /BEGIN|START TRANSACTION/, acted: false, rows: NOTHING },
  { name: "in a query", sent: /FROM .invoices/, acted: true, rows: NOTHING },
  { name: "between the statements of a flush", sent: /INSERT INTO .entries/, acted: false, rows: NOTHING },
  { name: "in the last statement of a flush", sent: /last value/, acted: true, rows: NOTHING },
  { name: "before COMMIT arrives", sent: /COMMIT/, acted: false, rows: NOTHING, unknown: true },
  { name: "before COMMIT is answered", sent: /COMMIT/, acted: true, rows: WHOLE, unknown: true },
];

/** Long enough that a healthy statement never meets it on a busy machine. */
const PATIENCE = 4000;

describeOwnServers(
  "faults",
  (own) => {
    const sql = SQL[own.name === "postgresql" ? "postgresql" : "mysql"];
    let direct: Engine;
    let lastStart = Promise.resolve();
    before(() => registry.createAll((direct = createEngine(own.server.url, { poolPrePing: true }))));
    after(() => direct.dispose());

    /** Runs a test on an engine behind a proxy, and then checks what must hold after every fault. */
    function survives(
      title: string,
      options: EngineOptions,
      body: (engine: Engine, proxy: FaultyProxy, tag: string) => Promise<void>,
    ): void {
      test(title, async (context) => {
        // Those that run side by side start apart, so that they do not all log in at once.
        await (lastStart = lastStart.then(() => sleep(80)));
        const proxy = await FaultyProxy.before(own.server.url);
        context.after(() => proxy.close());
        // With one connection, a place that was lost would stop the next session.
        const engine = createEngine(proxy.url, { poolSize: 1, ...options });
        // In lower case, so that no trap takes it for SQL.
        await body(engine, proxy, title.toLowerCase());
        assertNothingHeld(engine);
        const next = new Session(engine);
        await next.transaction(async () => addInvoice(next, `then ${title}`));
        await next.close();
        assert.deepEqual(await saved(direct, `then ${title}`), WHOLE);
        await engine.dispose();
        await until("every socket is closed", () => proxy.lines.size === 0);
      });
    }

    const kill = (id: unknown): Promise<unknown> => ask(direct, sql.kill(id));

    describe("on the line", { concurrency: true }, () => {
      for (const fault of ["cut", "stall"] as const) {
        const options = fault === "stall" ? { statementTimeout: PATIENCE, connectTimeout: PATIENCE } : {};
        const expected = fault === "stall" ? CancelledError : DisconnectError;
        const inflict = (line: Line): void => line[fault]();

        for (const { name, sent, acted, rows, unknown } of MOMENTS) {
          survives(`a ${fault} ${name}`, options, async (engine, proxy, tag) => {
            await (await engine.connect()).close();
            proxy.trap(sent, acted ? (line) => line.beforeAnswer(() => inflict(line)) : inflict);
            await using session = new Session(engine);
            let tries = 0;
            const work = async (): Promise<void> => {
              tries++;
              await session.query(Invoice).filterBy({ tag }).all();
              addInvoice(session, tag, "last value");
            };
            const retry = unknown ? { when: () => true } : true;
            await assert.rejects(session.transaction(work, { retry }), unknown ? CommitOutcomeUnknownError : expected);
            assert.ok(tries <= 1);
            assert.deepEqual(await saved(direct, tag), rows);
          });
        }

        survives(
          `a ${fault} at ROLLBACK leaves the first error to be reported`,
          options,
          async (engine, proxy, tag) => {
            await using session = new Session(engine);
            const work = async (): Promise<void> => {
              addInvoice(session, tag);
              await session.flush();
              proxy.trap(/ROLLBACK/, inflict);
              throw new RangeError("first");
            };
            await assert.rejects(session.transaction(work), RangeError);
            assert.deepEqual(await saved(direct, tag), NOTHING);
          },
        );

        survives(
          `a ${fault} in a savepoint is not survived by its transaction`,
          options,
          async (engine, proxy, tag) => {
            await using session = new Session(engine);
            const work = async (): Promise<void> => {
              addInvoice(session, tag);
              proxy.trap(/inner value/, inflict);
              await assert.rejects(
                session.savepoint(async () => addInvoice(session, tag, "inner value")),
                expected,
              );
            };
            await assert.rejects(session.transaction(work), (error) => !(error instanceof assert.AssertionError));
            assert.deepEqual(await saved(direct, tag), NOTHING);
          },
        );

        survives(`a ${fault} in an autocommitted write has an unknown outcome`, options, async (engine, proxy) => {
          await using connection = await engine.connect({ autocommit: true });
          proxy.trap(/DELETE/, inflict);
          await assert.rejects(connection.execute(text("DELETE FROM entries WHERE id = 0")), CommitOutcomeUnknownError);
        });

        survives(`a ${fault} in a stream`, options, async (engine, proxy) => {
          const rows = await engine.stream(text(sql.manyRows));
          await rows.fetchMany();
          proxy.lines.forEach(inflict);
          await assert.rejects(rows.all(), expected);
        });

        survives(`a ${fault} in a stream that is then closed`, options, async (engine, proxy) => {
          const rows = await engine.stream(text(sql.manyRows));
          proxy.lines.forEach(inflict);
          await rows.close();
        });

        survives(
          `a ${fault} while idle is found by the ping`,
          { ...options, poolPrePing: true },
          async (engine, proxy) => {
            await (await engine.connect()).close();
            proxy.lines.forEach(inflict);
          },
        );

        survives(`a ${fault} before the login`, options, async (engine, proxy) => {
          proxy.onLine = inflict;
          await assert.rejects(engine.connect(), ConnectError);
          proxy.onLine = undefined;
        });

        survives(`a ${fault} after the login`, options, async (engine, proxy) => {
          proxy.trap(sql.setUp, inflict);
          await assert.rejects(engine.connect(), ConnectError);
        });
      }

      survives(
        "the whole network stalls, cancel requests included",
        { connectTimeout: PATIENCE },
        async (engine, proxy) => {
          await using connection = await engine.connect();
          proxy.onLine = (line) => line.stall();
          proxy.lines.forEach(proxy.onLine);
          await assert.rejects(connection.execute(text("SELECT 1"), {}, { timeout: 50 }), /did not stop/);
          assert.equal(connection.invalidated, true);
          proxy.onLine = undefined;
        },
      );
    });

    survives("a cut in the flush of an autocommit session", {}, async (engine, proxy, tag) => {
      await using session = new Session(engine, { autocommit: true });
      addInvoice(session, tag);
      proxy.trap(/INSERT INTO .entries/, (line) => line.cut());
      await assert.rejects(session.flush(), DisconnectError);
      assert.deepEqual(await saved(direct, tag), NOTHING);
    });

    survives("killed while idle in the pool", {}, async (engine, proxy) => {
      await kill(await ask(engine, sql.ownId));
      await until("the server hangs up", () => proxy.lines.size === 0);
    });

    survives("killed in a query, with others waiting for the connection", {}, async (engine) => {
      const id = await ask(engine, sql.ownId);
      const sleeping = assert.rejects(engine.execute(text(sql.sleep)), DisconnectError);
      const waiting = [1, 2, 3].map((n) => ask(engine, `SELECT ${n}`));
      await until("it sleeps", () => ask(direct, sql.sleeping(id)));
      await kill(id);
      await sleeping;
      assert.deepEqual(await Promise.all(waiting), [1, 2, 3]);
    });

    survives("killed after a flush, and the same session goes on", {}, async (engine, proxy, tag) => {
      await using session = new Session(engine);
      const invoice = addInvoice(session, tag);
      await session.flush();
      await kill((await session.execute(text(sql.ownId))).scalar());
      await until("the server hangs up", () => proxy.lines.size === 0);
      await assert.rejects(session.commit(), DisconnectError);
      await session.rollback();
      assert.deepEqual(await saved(direct, tag), NOTHING);
      await session.transaction(async () => session.add(invoice));
      assert.deepEqual(await saved(direct, tag), WHOLE);
    });

    survives("killed in a stream", {}, async (engine) => {
      const id = await ask(engine, sql.ownId);
      const rows = await engine.stream(text(sql.manyRows));
      await rows.fetchMany();
      await kill(id);
      await assert.rejects(rows.all(), DisconnectError);
    });

    for (const means of ["signal", "timeout"] as const) {
      survives(`a ${means} stops the statement on the server, and the connection lives`, {}, async (engine) => {
        const id = await ask(engine, sql.ownId);
        const controller = new AbortController();
        const options = means === "signal" ? { signal: controller.signal } : { timeout: 300 };
        const sleeping = assert.rejects(engine.execute(text(sql.sleep), {}, options), CancelledError);
        if (means === "signal") await until("it sleeps", () => ask(direct, sql.sleeping(id)));
        controller.abort();
        await sleeping;
        assert.equal(await ask(direct, sql.sleeping(id)), 0);
        assert.equal(await ask(engine, sql.ownId), id);
      });
    }

    survives("a cancellation that comes too late never meets the next statement", {}, async (engine) => {
      await using connection = await engine.connect({ autocommit: true });
      const nap = text(sql.sleep.replace("100", "0.004"));
      for (let i = 0; i < 24; i++) {
        await connection
          .execute(nap, {}, { timeout: 1 + (i % 6) })
          .catch((error) => assert.ok(error instanceof CancelledError));
        await connection.execute(nap);
      }
    });

    test("a wrong password is a ConnectError that does not show it", async () => {
      const engine = createEngine(parseUrl(own.server.url).with({ password: "hunter2" }));
      await assert.rejects(engine.connect(), (error) => error instanceof ConnectError && !/hunter2/.test(error.stack!));
      assertNothingHeld(engine);
    });

    for (const crash of [false, true]) {
      test(`the server ${crash ? "crashes" : "restarts"} under load: what was acknowledged is there, and nothing in part`, async () => {
        await using engine = createEngine(own.server.url, { poolSize: 4 });
        const outcomes = new Map<string, unknown>();
        const successes = (): number => [...outcomes.values()].filter((outcome) => outcome === "saved").length;
        let [running, tries] = [true, 0];
        const workers = Array.from({ length: 8 }, async () => {
          while (running) {
            const tag = `restart ${crash} ${tries++}`;
            await using session = new Session(engine);
            try {
              await session.transaction(async () => addInvoice(session, tag));
              outcomes.set(tag, "saved");
            } catch (error) {
              outcomes.set(tag, error);
              await sleep(100);
            }
          }
        });
        try {
          await until("work is saved", () => successes() >= 20);
          await own.server.stop({ crash });
          await own.server.start();
          const before = successes();
          await until("work is saved again", () => successes() >= before + 20);
        } finally {
          running = false;
          await Promise.all(workers);
        }
        assertNothingHeld(engine);
        assert.ok(successes() < outcomes.size);
        for (const [tag, outcome] of outcomes) {
          const rows = await saved(direct, tag);
          if (outcome instanceof CommitOutcomeUnknownError) assert.deepEqual(rows, rows[0] ? WHOLE : NOTHING);
          else assert.deepEqual(rows, outcome === "saved" ? WHOLE : NOTHING, `${tag}: ${outcome}`);
          const known = [CommitOutcomeUnknownError, ConnectError, DisconnectError, CancelledError];
          assert.ok(outcome === "saved" || known.some((kind) => outcome instanceof kind), String(outcome));
        }
      });
    }
  },
  { options: () => ({ durable: true }) },
);
