Feature: When a pool opens, keeps and closes connections

  A pool keeps what is fit for reuse, replaces what is not, and tells the driver when all is closed. With several hosts or
  replicas it rests one that is down, and then tries it again. The driver here opens nothing, and notes its calls.

  Background:
    Given I run:
      """js
      // `next[sql]` is what that statement does, once: an error to throw, or a function to run in its place.
      const [calls, links, next] = untyped([[], [], {}]);
      const fault = (kind, more = {}) => Object.assign(new Error("it failed"), { said: { kind, ...more } });
      const never = () => new Promise(() => undefined);
      function open(options = {}, { driver = {}, can = {}, limits = {}, address = "a", ...more } = untyped({})) {
        const perform = async (sql, ...given) => {
          const act = next[sql];
          calls.push(sql), delete next[sql];
          if (act instanceof Error) throw act;
          return { columns: ["n"], rows: [[1]], rowCount: 1, ...(await act?.(...given)) };
        };
        async function connect(host) {
          await perform("connect " + host);
          const link = untyped({
            host, raw: host, serverVersion: "1.2", alive: true, open: false, inTransaction: () => link.open, execute: perform,
            begin: async (asked) => (await perform("BEGIN"), Object.assign(link, { open: true, asked })),
            commit: () => ((link.open = false), perform("COMMIT")), rollback: () => ((link.open = false), perform("ROLLBACK")),
            keepProcessAlive: (keep) => (link.keeps = keep), close: () => perform("close " + host), ...driver,
          });
          return links.unshift(link), link;
        }
        const flavor = { ...sqliteFlavor, capabilities: { ...postgresqlFlavor.capabilities, ...can }, limits: { ...sqliteFlavor.limits, ...limits } };
        const createDriver = ({ host }) => ({ connect: () => connect(host), dispose: () => void calls.push("dispose") });
        const dialect = { name: "scripted", flavor, introspector: {}, createDriver, classifyError: (error) => error?.said ?? { kind: "other" }, ...more };
        return createEngine("scripted://" + address, { dialect, ...options });
      }
      const during = async (...steps) => { calls.length = 0; for (const step of steps) await step(); return calls.splice(0); };
      const visits = async (...steps) => (await during(...steps)).filter((call) => /^(connect|close|dispose|SELECT 1)/.test(call));
      const taking = (on, count = 1) => Promise.all(Array.from({ length: count }, () => connect(on)));
      const closing = (all) => Promise.all(all.map((one) => one.close()));
      const using = (on, count = 1) => async () => closing(await taking(on, count));
      const counts = ({ pool }) => [pool.checkedOut, pool.idle, pool.waiting];
      const held = (name) => { const gate = untyped({}); next[name] = () => new Promise((resolve) => (gate.open = resolve)); return gate; };
      // Within `later`, the clock stands still, so many milliseconds on.
      const clock = { now: Math.ceil(performance.now()) };
      async function later(milliseconds, work) {
        const real = performance.now;
        clock.now += milliseconds, (performance.now = () => clock.now);
        try { return await work(); } finally { performance.now = real; }
      }
      """

  Scenario: A pool has ten connections to a server, and any number to an embedded database, of which it keeps ten
    Given embedded is `open({}, { can: { server: false } })`
    And large is `open({ poolSize: 12 })`
    Then `[untyped(open().pool).size, untyped(embedded.pool).size, new QueuePool().size, untyped(open({ poolSize: Infinity }).pool).size]` is `[10, Infinity, 10, Infinity]`
    And `[await using(embedded, 12)().then(() => counts(embedded)), await using(large, 12)().then(() => counts(large)), links[0].keeps]` is `[[0, 10, 0], [0, 12, 0], false]`
    And `[await visits(() => taking(large, 12)), links[0].keeps, counts(large), counts(open({ pool: "null" }))]` is `[[], true, [12, 0, 0], [0, 0, 0]]`
    And `[undefined, true, false, null, "commit"].map((resetOnReturn) => new NullPool(untyped({ resetOnReturn })).resetOnReturn)` is `["rollback", "rollback", "none", "none", "commit"]`

  Scenario: A place in the pool passes to the next request, however its connection ends
    Given single is `open({ poolSize: 1, poolPrePing: true })`
    And after is `async (end) => { const one = await connect(single), waiting = single.connect(); return visits(() => end(one), async () => (await waiting).close()); }`
    Then `await after((one) => one.close())` is `[]`
    And `await after((one) => ((links[0].alive = false), one.close()))` is `["close a", "connect a"]`
    And `await after((one) => (one.detach(), one.detach()))` is `["connect a"]`
    When first is `await connect(single)`
    And second is `single.connect()`
    Then `[counts(single), await first.close(), await (await second).close(), counts(single)]` is `[[1, 0, 1], undefined, undefined, [0, 1, 0]]`
    And `((links[0].alive = false), (next["connect a"] = fault("other")), single.connect())` fails with ConnectError saying "Could not connect to scripted://a: it failed"
    And `single.connect({ signal: AbortSignal.abort() })` fails with CancelledError saying "The wait for a connection was cancelled"
    When stop is `new AbortController()`
    And gate is `held("connect a")`
    Then `Promise.all([single.connect({ signal: stop.signal }), stop.abort()])` fails with CancelledError saying "The wait for a connection was cancelled"
    And `(gate.open(), await visits(using(single)))` is `[]`

  Scenario: The error of a full pool lists who holds each connection, oldest first, and what it is doing
    Given full is `open({ poolSize: 4, poolTimeout: 1 })`
    And report is `async (on) => (await caught(on.connect())).message.replace(/\d+ ms,/g, "_,").split("\n  - ")`
    When I run:
      """js
      await using(full, 3)();
      const [a, b, c] = [await connect(full), await connect(full), await connect(full)];
      const [running, opening] = [held("SELECT  slow"), held("connect a")];
      await a.executeDriverSql("SELECT\n  " + "x".repeat(200)), await b.raw.execute("X");
      const pending = [c.executeDriverSql("SELECT  slow"), connect(full)];
      const lines = await report(full);
      running.open(), opening.open(), await Promise.all(pending);
      return lines;
      """
    Then the result matches:
      """js
      [
        /^No connection to scripted:\/\/a came free in 1 ms \(poolTimeout\)\. Close .* raise poolSize\. The pool has 4, and 0 more requests are waiting:$/,
        /^held for _, taken at .*, idle in a transaction after: SELECT x{113}…$/, /^held for _, taken at .*, idle after: X$/, /, running: SELECT slow$/, "1 being opened or closed",
      ]
      """
    And `(await report(full)).length` is `5`
    When wide is `open({ poolSize: 22, poolTimeout: 1 })`
    And I run `await taking(wide, 22), report(wide)`
    Then `[result.length, result[1], result.filter((line) => line.includes("taken")).length, result.at(-1)]` is `[22, "held for _, unused", 9, "and 2 more"]`

  Scenario: A driver is disposed of once its last connection has closed, and not if the engine is used again
    Given one is `open()`
    Then `await visits(using(one), () => one[Symbol.asyncDispose]())` is `["connect a", "close a", "dispose"]`
    And `links[0].keeps` is `true`
    When busy is `await taking(one, 2)`
    Then `[await visits(() => one.dispose(), () => busy[0].close()), await visits(() => busy[1].close())]` is `[["close a"], ["close a", "dispose"]]`
    When busy is `await taking(one)`
    Then `await visits(() => one.dispose(), () => closing(busy).then(using(one)), async () => ((links[0].alive = false), using(one)()))` is `["close a", "dispose", "connect a", "close a", "connect a"]`
    And `await visits(() => one.dispose(), async () => { const coming = one.connect(); await one.dispose(); await (await coming).close(); })` is `["close a", "dispose", "connect a", "close a", "dispose"]`
    And `((next["close a"] = fault("other")), await visits(using(open({ pool: "null" }))))` is `["connect a", "close a"]`
    And `await visits(() => open({ replicas: ["scripted://b"] }).dispose())` is `["dispose", "dispose"]`

  Scenario: One lost connection has the older ones replaced, once, and an old one is recycled
    Given one is `open()`
    And old is `await taking(one, 3)`
    And lose is `(link) => ((next.BEGIN = fault("disconnect")), caught(link.executeDriverSql("X")).then(() => link.close()))`
    Then `await visits(() => old[0].close(), () => lose(old[1]), using(one))` is `["close a", "close a", "connect a"]`
    And `await visits(() => lose(old[2]), using(one))` is `["close a"]`
    When old is `await taking(one, 2)`
    Then `await visits(() => old[0].close(), () => ((links[0].alive = false), caught(old[1].executeDriverSql("X"))), using(one))` is `["close a", "connect a"]`
    When pinged is `open({ poolPrePing: true, connectTimeout: 20 })`
    Then `await visits(using(pinged, 2), () => (next["SELECT 1"] = never), () => taking(pinged), () => taking(pinged))` is `["connect a", "connect a", "SELECT 1", "close a", "connect a", "close a", "connect a"]`
    When aging is `open({}, { address: "a?max_connection_lifetime=60", connectArgs: ConnectOptions.FOR_ENGINE })`
    Then `[await later(0, () => visits(using(aging))), await later(50000, () => visits(using(aging))), await later(10000, () => visits(using(aging)))]` is `[["connect a"], [], ["close a", "connect a"]]`

  Scenario: A shared connection is opened once for all, reset by its last user, and replaced when it is lost or old
    Given shared is `open({ pool: "shared", poolRecycle: 60000 })`
    And both is `await later(0, () => taking(shared, 2))`
    Then `[calls.splice(0), await during(() => both[0].raw.begin(), () => both[0].close()), await later(0, () => during(() => both[1].close())), links[0].keeps]` is `[["connect a"], ["BEGIN"], ["ROLLBACK"], false]`
    When both is `await later(0, () => taking(shared))`
    Then `[links[0].keeps, await later(60000, () => visits(using(shared))), await later(0, () => visits(() => closing(both))), counts(shared)]` is `[true, [], ["close a"], [0, 0, 0]]`
    And `await visits(using(shared), () => (links[0].alive = false), using(shared))` is `["connect a", "close a", "connect a"]`
    When both is `await taking(shared)`
    Then `await visits(() => (links[0].alive = false), using(shared), () => closing(both), using(shared))` is `["connect a", "close a"]`
    When both is `await taking(shared)`
    Then `await visits(() => (links[0].alive = false), using(shared), () => both[0].detach(), using(shared), () => shared.dispose())` is `["connect a", "close a", "dispose"]`

  Scenario: A connection that fails in its set-up, or comes too late, is closed
    Given one is `open({ connectTimeout: 20 })`
    And setUp is `untyped({ work: () => undefined })`
    And I run `one.on("connect", () => setUp.work())`
    Then `((setUp.work = () => Promise.reject(fault("other", { message: "in its place" }))), [await caught(one.connect()), calls.splice(0)])` matches `[{ code: "CONNECT", message: /a: in its place$/, cause: { message: "it failed" } }, ["connect a", "close a"]]`
    And `((setUp.work = () => Promise.reject(Object.assign(new AggregateError(["one", "two"]), fault("other", { message: "x" })))), one.connect())` fails with ConnectError saying "a: one; two"
    And `((setUp.work = () => Promise.reject(new ArgumentError("own"))), one.connect())` fails with ArgumentError
    And `((setUp.work = never), await visits(() => caught(one.connect())))` is `["connect a", "close a"]`
    When gate is `held("connect a")`
    Then `await visits(() => caught(one.connect()), () => gate.open(), () => sleep(1))` is `["connect a", "close a"]`
    # A process that was itself stalled gives the server its time again.
    And `((setUp.work = () => ((clock.now += 1000), sleep(28))), await later(0, () => visits(using(one))))` is `["connect a"]`
    Given timeouts is `(address, options) => { let given; open(options, { address, createDriver: (_, { connectTimeout }) => ((given = connectTimeout), {}) }); return given; }`
    Then `[timeouts("a"), timeouts("a?connect_timeout=2"), timeouts("a?connect_timeout=0"), timeouts("a?connect_timeout=2", { connectArgs: { connect_timeout: 3 } }), timeouts("a?connect_timeout=2", { connectTimeout: 4 })]` is `[10000, 2000, 10000, 3000, 4]`

  Scenario: A host that is down is rested, warned of once, and then tried by one request at a time
    Given status is `untyped({})`
    And cluster is `(address, options = untyped({ pool: "null" })) => open(options, { address, hostStatus: async ({ host }) => ({ readOnly: false, standby: false, ...status[host]?.() }) })`
    And tried is `async (milliseconds, on, count) => (await later(milliseconds, () => visits(using(on, count)))).filter((call) => /connect/.test(call)).map((call) => call.at(-1)).join("")`
    And reader is `cluster("a,b?target_session_attrs=prefer-standby")`
    Then `((next["connect a"] = fault("other")), await tried(0, reader))` is `"ab"`
    And a warning says "The host a is passed over"
    And `[await tried(4000, reader), ((next["connect a"] = fault("other")), await tried(1000, reader))]` is `["b", "ba"]`
    And `((next["connect a"] = () => ((clock.now += 2000), Promise.reject(fault("other")))), [await tried(5000, reader), await tried(11000, reader), await tried(1000, reader), await tried(0, reader)])` is `["ba", "b", "ba", "ba"]`
    When spread is `cluster("a,b?load_balance_hosts=random")`
    Then `((next["connect a"] = fault("other")), await tried(0, spread), await tried(0, spread), await tried(0, spread, 4))` is `"bbbb"`
    And a warning says "HOST_DOWN"
    And `await tried(5000, spread, 4)` is `"abbb"`
    And `[...(await tried(0, spread, 4))].sort().join("")` is `"aabb"`
    When I run `status.b = () => { throw new ArgumentError("own"); }`
    Then `await visits(() => caught(cluster("a,b?target_session_attrs=prefer-standby").connect()))` is `["connect a", "connect b", "close b", "close a"]`
    And `((status.b = undefined), cluster("?target_session_attrs=standby").connect())` fails with ConnectError saying "- localhost: it is not a standby"
    When moving is `cluster("a,b", {})`
    And kept is `await taking(moving)`
    Then `((status.a = () => ({ readOnly: true })), await visits(() => taking(moving), () => closing(kept)))` is `["connect a", "connect b", "close a", "close a"]`

  Scenario: Work moves to another host only if none of it was committed
    Given cluster is `(options, more) => open(options, { address: "a,b", ...more })`
    And runs is `async (on, work) => { let count = 0; await on.transaction((link) => count++ || work(link), { retry: { retries: 1, baseDelay: 1 } }).catch(() => undefined); return count; }`
    And failing is `(link, error = fault("disconnect"), sql = "UPDATE a") => ((next[sql] = error), link.executeDriverSql(sql))`
    Then `[await runs(cluster(), failing), await runs(cluster(), async (link) => (await link.executeDriverSql("X"), await link.rollback(), failing(link)))]` is `[2, 2]`
    And `await runs(cluster(), async (link) => (await link.executeDriverSql("X"), await link.commit(), failing(link)))` is `1`
    And `await runs(cluster(), async (link) => (await link.executeDriverSql("X"), (links[0].open = false), failing(link)))` is `1`
    And `await runs(cluster({}, { can: { transactionalDdl: false } }), (link) => failing(link, fault("disconnect"), "DROP TABLE a"))` is `1`
    And `await runs(await connect(cluster()), failing)` is `1`
    And `[await runs(open(), (link) => failing(link, fault("other", { readOnly: true }))), await runs(cluster({}, { address: "a,b?target_session_attrs=any" }), (link) => failing(link, fault("other", { readOnly: true })))]` is `[1, 1]`
    Given dying is `(on, kind) => { const stop = on.on("connect", () => (stop(), Promise.reject(fault(kind)))); return runs(on, () => 1); }`
    Then `[await dying(cluster(), "disconnect"), await dying(cluster(), "other"), await dying(open(), "disconnect")]` is `[1, 0, 0]`
    And `((next["connect a"] = next["connect b"] = fault("other")), await runs(cluster(), () => 1))` is `1`
    Given silent is `async (on) => { const [idle, busy] = await taking(on, 2); await idle.close(); await caught(((next.X = never), busy.executeDriverSql("X", [], { timeout: 1 }))); return visits(using(on)); }`
    Then `[await silent(cluster()), await silent(open())]` is `[["close a", "connect a"], []]`

  Scenario: A replica that is down is rested, and one that is merely busy is waited for
    Given split is `open({ pool: "null", replicas: ["scripted://b"] })`
    And reading is `(on = split) => on.transaction((link) => link.raw.driverConnection, { readOnly: true })`
    Then `((next["connect b"] = fault("other")), [await later(0, reading), await later(4000, reading)])` is `["a", "a"]`
    And a warning says "A replica is passed over until it answers. Could not connect to scripted://b"
    And `((next["connect b"] = fault("other")), [await later(1000, reading), next["connect b"], await later(4000, reading)])` is `["a", undefined, "a"]`
    And `[await later(1000, () => Promise.all([reading(), reading()])), await later(0, reading)]` is `[["b", "a"], "b"]`
    When small is `open({ poolSize: 1, poolTimeout: 1, replicas: ["scripted://b"] })`
    Then `small.transaction(() => reading(small), { readOnly: true })` fails with PoolTimeoutError
    And `await visits(() => reading(small))` is `["SELECT 1"]`
    When ready is `open({ pool: new NullPool(), replicas: ["scripted://b"], poolPrePing: undefined })`
    Then `[await reading(ready), ready.replicaPools[0].idle, open().replicaPools]` is `["b", 1, []]`

  Scenario: Events and diagnostics say which connection did what
    Given I run:
      """js
      const { subscribe, unsubscribe } = process.getBuiltinModule("node:diagnostics_channel");
      const [told, lines] = untyped([[], []]);
      const one = open({ echo: "debug", logger: (line) => lines.push(line) }, { address: "a,b" });
      for (const name of ["checkout", "checkin", "begin", "commit", "rollback", "afterExecute"]) one.on(untyped(name), (event) => void told.push({ name, ...event }));
      const published = async (name, work) => {
        const all = [], note = (message) => all.push(message), from = performance.now();
        subscribe("alkahest:" + name, note);
        await work().catch(() => undefined).finally(() => unsubscribe("alkahest:" + name, note));
        return all.map((message) => ({ ...message, timed: message.startTime >= from && message.duration >= 0 && message.startTime + message.duration <= performance.now() }));
      };
      const saying = (on, options) => () => on.transaction((link) => link.executeDriverSql("X"), options);
      """
    When I run `next.X = () => ({ rows: [], rowCount: 7 }), await saying(one)(), next.X = fault("data"), await caught(saying(one)), await taking(one, 2)`
    Then `told.map(({ name }) => name)` is `["checkout", "begin", "afterExecute", "commit", "checkin", "checkout", "begin", "rollback", "checkin", "checkout", "checkout"]`
    And `[told[0].url, told[2].rowCount, told[10].connectionId - told[0].connectionId, one.echo, open().echo]` is `["scripted://a", 7, 1, "debug", false]`
    And `((lines.length = 0), await one.transaction((link) => link.executeDriverSql("X", ["x".repeat(301), ...Array(50).fill(1)])), lines)` matches `["BEGIN", /^X -- \[ 'x{300}'\.\.\. 1 more character, (1, ){49}\.\.\. 1 more item \]$/, "-- row [ 1 ]", "COMMIT"]`
    And `((lines.length = 0), await one.rawConnection().then(async (raw) => (await raw.begin(), raw.close())), lines)` is `["BEGIN", "ROLLBACK"]`
    And `await published("transaction", saying(open(), { isolationLevel: "serializable" }))` matches `[{ outcome: "commit", isolationLevel: "serializable", readOnly: false, error: undefined, timed: true }]`
    And `((next.COMMIT = fault("check")), await published("transaction", saying(open(), { readOnly: true })))` matches `[{ outcome: "rollback", readOnly: true, error: { code: "CHECK_VIOLATION" } }]`
    And `((next.COMMIT = fault("disconnect")), (told.length = 0), [await published("transaction", saying(one)), told.at(-2).name])` matches `[[{ outcome: "unknown", error: { sql: "COMMIT" } }], "afterExecute"]`
    And `await published("transaction", () => open().transaction(() => 1))` is `[]`
    And `((next.X = fault("data")), await published("statement", saying(open())))` matches `[{ sql: "X", rowCount: undefined, error: { code: "DATA" }, timed: true }]`
    And `((next["connect a"] = fault("other")), await published("pool", saying(open())))` matches `[{ url: "scripted://a", error: { code: "CONNECT" }, timed: true, waiting: 0 }]`
    When I run `one.on("commit", () => Promise.reject(new Error("late"))), await saying(one)()`
    Then a warning says "AlkahestWarning [LISTENER_FAILED]: A listener for "commit" failed: late"
    When I run `saying(open({ echo: true, logger() { throw new Error("full"); } }))()`
    Then a warning says "The logger failed: full"

  Scenario: A host that rests is still tried for a writer or as the last hope, and the others take their turns in order
    Given status is `untyped({})`
    And cluster is `(address) => open({ pool: "null" }, { address, hostStatus: async ({ host }) => ({ readOnly: false, standby: false, ...status[host] }) })`
    And tried is `async (on, count) => (await later(0, () => visits(using(on, count)))).filter((call) => /connect/.test(call)).map((call) => call.at(-1)).join("")`
    And any is `cluster("a,b?target_session_attrs=any")`
    Then `((next["connect a"] = fault("other")), await tried(any), (next["connect b"] = fault("other")), await tried(any))` is `"ba"`
    And a warning says "AlkahestWarning [HOST_DOWN]"
    And `await tried(cluster("a,b,c?load_balance_hosts=random"), 3)` matches `/abc|bca|cab/`
    When I run:
      """js
      const random = Math.random;
      Math.random = () => 0.99;
      try { return cluster("a,b,c?load_balance_hosts=random"); } finally { Math.random = random; }
      """
    Then `await tried(result)` is `"c"`
    When split is `open({ pool: "null", replicas: ["scripted://b", "scripted://c", "scripted://d"] })`
    And reading is `() => later(0, () => split.transaction((link) => link.raw.driverConnection, { readOnly: true }))`
    Then `((next["connect b"] = fault("other")), [await reading(), await reading(), await reading(), await reading()])` is `["c", "d", "c", "d"]`
    And a warning says "AlkahestWarning [REPLICA_DOWN]"

  Scenario: A full pool names the caller that took a connection, in the application or in its bundle
    Given I run:
      """js
      const takenAt = async (...frames) => {
        const [full, usual] = [open({ poolSize: 1, poolTimeout: 1 }), Error.prepareStackTrace];
        Error.prepareStackTrace = () => ["Error", ...frames.map((frame) => "    at " + frame)].join("\n");
        const taking = later(0, () => connect(full));
        const { message } = await taking.then(() => later(25, () => caught(full.connect()))).finally(() => (Error.prepareStackTrace = usual));
        return /held for 25 ms, taken at (.*), unused/.exec(message)?.[1];
      };
      const library = ["captureOrigin (/lib/engine/pool/holders.js:10:20)", "Pool.checkOut (/lib/engine/pool/pool.js:11:21)", "new Promise (<anonymous>)", "async Promise.all (index 0) x:1x", "tick (node:internal/process:95:15)"];
      """
    Then `await takenAt(...library, "placeOrder (/app/orders.js:12:34)", "main (/app/main.js:1:12)")` is `"placeOrder (/app/orders.js:12:34)"`
    And `await takenAt("/lib/engine/pool/holders.ts:10:20", "/lib/orm/session.ts:1:12", "/app/orders.js:12:34", "/app/main.js:1:12")` is `"/app/orders.js:12:34"`
    And `await takenAt("a (/app/bundle.js:10:20)", "b (/app/bundle.js:11:20)", "c (/app/bundle.js:12:20)", "d (/app/bundle.js:13:20)", "main (/app/bundle.js:14:20)")` is `"main (/app/bundle.js:14:20)"`
