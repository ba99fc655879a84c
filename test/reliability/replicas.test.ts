import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { createEngine, DatabaseError, Session, text, type Engine } from "../../reference-impl/index.js";
import type { ThrowawayServer } from "../../dialect-matrix/testing.js";
import { addInvoice, Invoice, registry } from "./ledger.test-helpers.js";
import { FaultyProxy } from "./proxy.test-helpers.js";
import { ask, assertNothingHeld, describeOwnServers, until } from "./servers.test-helpers.js";
import { startStandby } from "./standby.test-helpers.js";

async function servedBy(engine: Engine, options = { readOnly: true }): Promise<string> {
  await using session = new Session(engine, options);
  return (await session.execute(text("SELECT pg_is_in_recovery()"))).scalar() ? "replica" : "primary";
}

describeOwnServers(
  "streaming replication",
  (own) => {
    let standby: ThrowawayServer;
    let primaryUrl: string;
    let engine: Engine;
    before(async () => {
      standby = await startStandby(own.server);
      primaryUrl = own.server.url;
      engine = createEngine(primaryUrl, { replicas: [standby.url] });
      await registry.createAll(engine);
      await using session = new Session(engine);
      await session.transaction(async () => addInvoice(session, "first"));
      await using replica = createEngine(standby.url);
      await until("the replica has the row", () => ask(replica, "SELECT count(*) FROM invoices").catch(() => 0));
    });
    after(async () => {
      await engine?.dispose();
      await standby?.close();
    });

    test("a read-only session reads the replica, and any other the primary", async () => {
      assert.deepEqual([await servedBy(engine), await servedBy(engine, { readOnly: false })], ["replica", "primary"]);
      await using session = new Session(engine, { readOnly: true });
      const invoice = await session.query(Invoice).one();
      assert.equal((await invoice.$load("entries")).length, 3);
      assert.deepEqual([engine.pool.checkedOut, engine.replicaPools[0].checkedOut], [0, 1]);
    });

    test("locking reads and writes stay on the primary, and a read-only session is refused both", async () => {
      await using writer = new Session(engine);
      await writer.query(Invoice).withForUpdate().all();
      assert.deepEqual([engine.pool.checkedOut, engine.replicaPools[0].checkedOut], [1, 0]);
      await using reader = new Session(engine, { readOnly: true });
      await assert.rejects(reader.query(Invoice).withForUpdate().all(), /read-only/);
      await reader.rollback();
      await assert.rejects(
        reader.transaction(async () => addInvoice(reader, "second")),
        /read-only/,
      );
    });

    test("replicas serve in turn, and one that stalls is passed over", async (context) => {
      const warnings = context.mock.method(process, "emitWarning", () => undefined);
      const proxy = await FaultyProxy.before(standby.url);
      context.after(() => proxy.close());
      await using two = createEngine(primaryUrl, { replicas: [proxy.url, standby.url], connectTimeout: 3000 });
      for (let i = 0; i < 2; i++) await servedBy(two);
      assert.deepEqual(
        two.replicaPools.map((pool) => pool.idle),
        [1, 1],
      );
      proxy.onLine = (line) => line.stall();
      proxy.lines.forEach(proxy.onLine);
      for (let i = 0; i < 6; i++) assert.equal(await servedBy(two), "replica");
      assert.deepEqual(
        two.replicaPools.map((pool) => pool.idle),
        [0, 1],
      );
      assert.equal(warnings.mock.callCount(), 1);
    });

    test("with its replica dead the primary serves, still read-only, until the replica is back", async (context) => {
      const warnings = context.mock.method(process, "emitWarning", () => undefined);
      await standby.stop({ crash: true });
      assert.deepEqual(await Promise.all([1, 2, 3].map(() => servedBy(engine))), ["primary", "primary", "primary"]);
      const deleting = engine.transaction((connection) => connection.execute(text("DELETE FROM entries")), {
        readOnly: true,
      });
      await assert.rejects(deleting, DatabaseError);
      assert.equal(warnings.mock.callCount(), 1);
      assert.match(String(warnings.mock.calls[0].arguments[0]), /replica is passed over/);
      await standby.start();
      await until("the replica serves again", async () => (await servedBy(engine)) === "replica");
      assertNothingHeld(engine);
    });
  },
  { only: ["postgresql"] },
);
