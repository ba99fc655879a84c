import assert from "node:assert/strict";
import { fork } from "node:child_process";
import { on, once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { monitorEventLoopDelay } from "node:perf_hooks";
import { after, describe, test, type TestContext } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { SOURCE_LOADER } from "../../dialect-matrix/package-root.js";
import { AlkahestError, createEngine, Session } from "../../reference-impl/index.js";
import { openBank, STRATEGIES, type Tally } from "./bank.test-helpers.js";
import { addInvoice, NOTHING, registry, saved, WHOLE } from "./ledger.test-helpers.js";
import { ask, assertNothingHeld, FULL_SIZE } from "./servers.test-helpers.js";

const folder = mkdtempSync(join(tmpdir(), "alkahest-faults-"));
after(() => rmSync(folder, { recursive: true, force: true }));
let files = 0;

function startChild(context: TestContext, ...args: unknown[]) {
  const child = fork(new URL("child.test-helpers.ts", import.meta.url), args.map(String), {
    execArgv: ["--import", SOURCE_LOADER],
    env: { ...process.env, NODE_V8_COVERAGE: "" },
  });
  const ended = once(child, "exit");
  const messages = on(child, "message", { close: ["exit"] });
  const kill = (): Promise<unknown> => (child.kill("SIGKILL"), ended);
  context.after(kill);
  return {
    kill,
    go: () => child.send("go"),
    async next(): Promise<unknown> {
      const { done, value } = await messages.next();
      assert.ok(!done, "The other process ended.");
      return value[0];
    },
  };
}

for (const mode of ["delete", "wal"]) {
  describe(`SQLite with journal_mode=${mode}`, () => {
    const newUrl = (): string => `sqlite:///${join(folder, `${++files}.db`)}?journal_mode=${mode}`;

    test("a process that is killed while writing loses nothing committed, and leaves nothing in part", async (context) => {
      const url = newUrl();
      await using engine = createEngine(url);
      await registry.createAll(engine);
      for (let round = 0; round < (FULL_SIZE ? 25 : 2); round++) {
        // The first round is killed between a flush and its commit, and the others at any moment.
        const child = startChild(context, "write", url, round, round === 0 ? 3 : -1);
        while ((await child.next()) !== 2);
        await (round === 0 ? child.next() : sleep((round * 7) % 20));
        await child.kill();
        assert.equal(await ask(engine, "PRAGMA integrity_check"), "ok");
        for (const n of [0, 1, 2]) assert.deepEqual(await saved(engine, `${round} ${n}`), WHOLE);
        if (round === 0) assert.deepEqual(await saved(engine, "0 3"), NOTHING);
        const partial =
          'SELECT count(*) FROM invoices i WHERE 3 <> (SELECT count(*) FROM entries e WHERE e."invoiceId" = i.id)';
        assert.equal(await ask(engine, partial), 0);
        await using session = new Session(engine);
        await session.transaction(async () => addInvoice(session, "next"));
      }
    });

    for (const place of ["a flush", "a savepoint"]) {
      test(`a full disk in ${place} saves nothing in part, and the next session works`, async () => {
        await using engine = createEngine(newUrl());
        engine.on("connect", (connection) => connection.execute("PRAGMA max_page_count = 40", []));
        await registry.createAll(engine);
        await using session = new Session(engine);
        const tooMuch = async (): Promise<unknown> => addInvoice(session, "large", "x".repeat(60_000));
        const work = async (): Promise<void> => {
          addInvoice(session, "small");
          await session.flush();
          if (place === "a flush") return void (await tooMuch());
          await assert.rejects(session.savepoint(tooMuch), /disk is full/);
          addInvoice(session, "later");
        };
        // SQLite may undo the one statement or the whole transaction, and the outcome must say which.
        const failure: unknown = await session.transaction(work).catch((error: unknown) => error);
        if (failure !== undefined || place === "a flush") {
          assert.ok(failure instanceof AlkahestError && /disk is full/.test(failure.message), String(failure));
        }
        assert.deepEqual(await saved(engine, "large"), NOTHING);
        for (const tag of ["small", "later"]) assert.deepEqual(await saved(engine, tag), failure ? NOTHING : WHOLE);
        assertNothingHeld(engine);
        await session.transaction(async () => addInvoice(session, "next"));
        assert.deepEqual(await saved(engine, "next"), WHOLE);
      });
    }

    test("the event loop runs while a write waits for another process", async (context) => {
      const url = `${newUrl()}&busy_timeout=60000`;
      await using engine = createEngine(url);
      await registry.createAll(engine);
      const child = startChild(context, "hold", url);
      await child.next();
      await using session = new Session(engine);
      const writing = session.transaction(async () => addInvoice(session, "waited"));
      // Only this timer lets the other process go, so a frozen loop would end in a lock timeout.
      assert.equal(await Promise.race([writing, sleep(200, "waiting")]), "waiting");
      child.go();
      await writing;
      assert.deepEqual(await saved(engine, "waited"), WHOLE);
    });

    for (const strategy of FULL_SIZE || mode === "wal" ? STRATEGIES : STRATEGIES.slice(0, 1)) {
      const each = FULL_SIZE ? 5000 : 80;
      test(`${2 * each} transfers from two processes conserve money with ${strategy}`, async (context) => {
        const url = newUrl();
        await using engine = createEngine(url, { poolSize: 8 });
        const bank = openBank(strategy);
        await bank.create(engine);
        const child = startChild(context, "transfer", url, strategy, each, each);
        await child.next();
        const delay = monitorEventLoopDelay({ resolution: 1 });
        delay.enable();
        await sleep(5);
        child.go();
        const [ours, theirs] = await Promise.all([bank.run(engine, 0, each), child.next() as Promise<Tally>]);
        delay.disable();
        await bank.audit(engine, 2 * each);
        assertNothingHeld(engine);
        context.diagnostic(
          `${ours.retries + theirs.retries} retries, longest pause of the event loop ${Math.round(delay.max / 1e6)} ms`,
        );
      });
    }
  });
}
