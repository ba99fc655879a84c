import assert from "node:assert/strict";
import { beforeEach, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import {
  CancelledError,
  CommitOutcomeUnknownError,
  ConnectError,
  createEngine,
  createSequence,
  DeadlockError,
  select,
  Sequence,
  text,
  type Connection,
  type Engine,
} from "../../reference-impl/index.js";
import { alkahest } from "../../cli/command.test-helpers.js";
import { openBank } from "../reliability/bank.test-helpers.js";
import { ask, assertNothingHeld, FULL_SIZE, until } from "../reliability/servers.test-helpers.js";
import { countCommits, portOf, run, urlOf } from "./hosts.test-helpers.js";
import { causalEngine, describeEachCluster } from "./nodes.test-helpers.js";

const TRANSFERS = FULL_SIZE ? 10_000 : 600;
const add = (amount: number, id = 1) => text(`UPDATE counters SET n = n + ${amount} WHERE id = ${id}`);
const counted = async (engine: Engine): Promise<number> => Number(await ask(engine, "SELECT sum(n) FROM counters"));

describeEachCluster("three nodes that all take writes", ({ name, nodes, rejoin, detach }) => {
  const galeraOnly = { skip: name !== "galera" && "it is Galera's own behaviour" };
  const groupOnly = { skip: name === "galera" && "it is group replication's own behaviour" };

  beforeEach(async () => {
    await using engine = causalEngine(nodes[0]);
    await ask(engine, "CREATE TABLE IF NOT EXISTS counters (id INTEGER PRIMARY KEY, n INTEGER NOT NULL)");
    await ask(engine, "REPLACE INTO counters VALUES (1, 0), (2, 0)");
    for (const node of nodes.slice(1)) {
      await using other = causalEngine(node);
      assert.equal(await counted(other), 0);
    }
  });

  for (const [when, pause] of [
    ["at once", 0],
    ["after the other's commit has arrived", 300],
  ] as const) {
    test(`retry repeats a transaction that lost to another node, and commits ${when}`, async () => {
      await using mine = causalEngine(nodes[0]);
      await using theirs = causalEngine(nodes[1]);
      let tries = 0;
      const work = async (connection: Connection): Promise<void> => {
        await connection.execute(add(1));
        if (tries++ === 0) await theirs.execute(add(10)).then(() => sleep(pause));
      };
      await mine.transaction(work, { retry: true });
      assert.deepEqual([tries, await counted(theirs)], [2, 11]);
    });
  }

  test("a transaction that another node has aborted rolls back, and keeps its connection", async () => {
    await using mine = createEngine(nodes[0].url);
    await using theirs = causalEngine(nodes[1]);
    await using connection = await mine.connect();
    await connection.execute(add(1));
    await theirs.execute(add(10)).then(() => sleep(300));
    await connection.rollback();
    assert.deepEqual([connection.invalidated, await counted(theirs)], [false, 10]);
  });

  test("nothing after the abort is saved, even if the error is caught", galeraOnly, async () => {
    await using mine = createEngine(nodes[0].url);
    await using theirs = causalEngine(nodes[1]);
    const work = async (connection: Connection): Promise<void> => {
      await connection.execute(add(1));
      await theirs.execute(add(10)).then(() => sleep(300));
      await assert.rejects(connection.execute(add(100, 2)), DeadlockError);
      await connection.execute(add(1000, 2));
    };
    await assert.rejects(mine.transaction(work), { code: "PENDING_ROLLBACK" });
    assert.equal(await counted(theirs), 10);
  });

  test("a statement that timed out is not taken for a deadlock, and is not retried", async () => {
    await using engine = createEngine(nodes[0].url);
    await using holder = await engine.connect();
    await holder.execute(add(1));
    let tries = 0;
    const work = (connection: Connection) => (tries++, connection.execute(add(10), {}, { timeout: 100 }));
    await assert.rejects(engine.transaction(work, { retry: true }), CancelledError);
    await holder.commit();
    assert.deepEqual([tries, await counted(engine)], [1, 1]);
  });

  test("a node that lags gives an old value, and with causal_reads it waits for the new one", async () => {
    await using plain = createEngine(nodes[1].url);
    await using causal = causalEngine(nodes[1]);
    await using brake = await plain.connect({ autocommit: true });
    await counted(causal);
    await brake.executeDriverSql("FLUSH TABLES WITH READ LOCK");
    let reading: Promise<number>;
    try {
      await run(nodes[0], "UPDATE counters SET n = 7 WHERE id = 1");
      assert.equal(await counted(plain), 0);
      reading = counted(causal);
      assert.equal(await Promise.race([reading, sleep(200, "waiting")]), "waiting");
    } finally {
      await brake.executeDriverSql("UNLOCK TABLES");
    }
    assert.equal(await reading, 7);
  });

  test("between nodes, serializable allows write skew", async () => {
    await using left = causalEngine(nodes[0]);
    await using right = causalEngine(nodes[1]);
    // Each adds 1 to a row of its own, having seen a total of 0. In any serial order, the later one would see 1.
    const skews = async (): Promise<boolean> => {
      await left.execute(text("UPDATE counters SET n = 0"));
      await using first = await left.connect({ isolationLevel: "serializable" });
      await using second = await right.connect({ isolationLevel: "serializable" });
      for (const [at, each] of [first, second].entries()) {
        assert.equal(Number((await each.execute(text("SELECT sum(n) FROM counters"))).scalar()), 0);
        await each.execute(add(1, at + 1));
      }
      await Promise.allSettled([first.commit(), second.commit()]);
      return (await counted(left)) === 2;
    };
    // A commit that reaches the other node first aborts the reader there, so it may take a few tries.
    await until("both commit", skews);
  });

  test("a sequence gives no value twice, on whichever nodes it is drawn", galeraOnly, async () => {
    const numbers = new Sequence("numbers", { start: 10 });
    await using engine = createEngine(urlOf(nodes, { load_balance_hosts: "random", causal_reads: "true" }));
    await engine.execute(createSequence(numbers));
    const commits = countCommits(engine);
    const draw = async () => (await engine.execute(select(numbers.nextValue()))).scalar();
    const values = await Promise.all(Array.from({ length: 150 }, draw));
    assert.deepEqual([new Set(values).size, commits.size], [150, 3]);
    assert.ok(values.every((value) => Number(value) >= 10));
  });

  test("a node that has left its cluster is passed over, though it answers", async (context) => {
    context.mock.method(process, "emitWarning", () => undefined);
    await using engine = createEngine(urlOf(nodes));
    const commits = countCommits(engine);
    await engine.execute(add(1));
    await using stranded = await engine.connect();
    await stranded.execute(add(100, 2));
    const attach = await detach(nodes[0]);
    try {
      await assert.rejects(stranded.commit(), name === "galera" ? CommitOutcomeUnknownError : /read-only/);
      await engine.transaction((connection) => connection.execute(add(10)), { retry: true });
      assert.deepEqual([...commits.keys()], [portOf(nodes[0]), portOf(nodes[1])]);
      await assert.rejects(createEngine(urlOf([nodes[0]], { target_session_attrs: "any" })).connect(), ConnectError);
    } finally {
      await attach();
    }
    assert.equal(await counted(engine), 11);
  });

  test("a node that is told to reject queries is left", galeraOnly, async (context) => {
    context.mock.method(process, "emitWarning", () => undefined);
    await using engine = createEngine(urlOf(nodes));
    await using admin = createEngine(nodes[0].url);
    await engine.execute(add(1));
    const commits = countCommits(engine);
    await ask(admin, "SET GLOBAL wsrep_reject_queries = ALL");
    try {
      await engine.transaction((connection) => connection.execute(add(10)), { retry: true });
    } finally {
      await ask(admin, "SET GLOBAL wsrep_reject_queries = NONE");
    }
    assert.deepEqual([...commits.keys()], [portOf(nodes[1])]);
  });

  test(`${TRANSFERS} transfers by 64 tasks conserve money, while a node is killed and rejoins`, async (context) => {
    context.mock.method(process, "emitWarning", () => undefined);
    const options = { poolSize: 12, poolTimeout: 120_000, poolRecycle: 2000 };
    await using engine = createEngine(urlOf(nodes, { load_balance_hosts: "random" }), options);
    const bank = openBank("locks");
    await using first = causalEngine(nodes[0]);
    await bank.create(first);
    for (const node of nodes) await once(causalEngine(node), (each) => bank.audit(each, 0));
    const commits = countCommits(engine);
    const errors = new Map<string, number>();
    engine.on("error", ({ code, cause }) => {
      const key = `${code} ${(cause as { errno?: number } | undefined)?.errno ?? ""}`.trim();
      errors.set(key, (errors.get(key) ?? 0) + 1);
    });
    const victim = nodes[2];
    let beforeKill = 0;
    let back: Promise<void> | undefined;
    const outage = async (): Promise<void> => {
      await victim.stop({ crash: true });
      beforeKill = commits.get(portOf(victim)) ?? 0;
      await rejoin(victim);
      await until("the engine is back on the node", async () => {
        await using connection = await engine.connect();
        return Number((await connection.execute(text("SELECT @@port"))).scalar()) === portOf(victim);
      });
    };
    const tally = await bank.run(engine, 0, TRANSFERS, {
      retry: { retries: 200, maxDelay: 200 },
      before(id) {
        if (id === TRANSFERS / 4) (back = outage()).catch(() => undefined);
        // However fast the work goes, some is left for the node that rejoined.
        return id >= (TRANSFERS * 3) / 4 ? back : undefined;
      },
    });
    assertNothingHeld(engine);
    assert.ok(beforeKill > 0 && commits.get(portOf(victim))! > beforeKill && commits.size === 3);
    const saved = new Set<number>();
    for (const node of nodes)
      saved.add(await once(causalEngine(node), (each) => bank.audit(each, TRANSFERS, tally.unknown)));
    assert.equal(saved.size, 1);
    context.diagnostic(`${tally.retries} retries, ${tally.unknown.size} unknown, of which ${[...saved][0]} were saved`);
    context.diagnostic(
      `commits ${[...commits.values()].join(", ")}; errors ${JSON.stringify(Object.fromEntries(errors))}`,
    );
  });

  test("the specification passes", { skip: !FULL_SIZE && "it runs with ALKAHEST_FULL_SIZE=1" }, async (context) => {
    const { status, stdout, stderr } = await alkahest(["check", "--url", urlOf(nodes)]);
    assert.equal(status, 0, stdout + stderr);
    context.diagnostic(/[1-9]\d* passed, 0 failed.*/.exec(stdout)![0]);
  });

  // Last, since a group that changes its mode back does not get its old settings.
  test(
    "with a single primary, an ordinary user's engine finds it, and follows when it changes",
    groupOnly,
    async (context) => {
      context.mock.method(process, "emitWarning", () => undefined);
      await run(nodes[0], "CREATE USER app IDENTIFIED BY 'app'", "GRANT ALL ON alkahest.* TO app");
      const [second, third] = [
        await run(nodes[1], "SELECT @@server_uuid"),
        await run(nodes[2], "SELECT @@server_uuid"),
      ];
      await run(nodes[0], `SELECT group_replication_switch_to_single_primary_mode('${second}')`);
      await using engine = createEngine(urlOf(nodes), { connectArgs: { user: "app", password: "app" } });
      const commits = countCommits(engine);
      await engine.execute(add(1));
      await run(nodes[0], `SELECT group_replication_set_as_primary('${third}')`);
      await engine.transaction((connection) => connection.execute(add(10)), { retry: true });
      assert.deepEqual([[...commits.keys()], await counted(engine)], [nodes.slice(1).map(portOf), 11]);
    },
  );
});

async function once<T>(engine: Engine, work: (engine: Engine) => Promise<T>): Promise<T> {
  return work(engine).finally(() => engine.dispose());
}
