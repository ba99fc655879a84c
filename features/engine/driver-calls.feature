Feature: What a transaction asks of the driver

  A connection begins, joins and ends transactions by a few calls of its driver, and believes what the driver says of
  them. The driver here opens nothing: it notes its calls, and fails where a scenario tells it to.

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
      let link = await connect(open());
      const saying = (sql) => () => link.executeDriverSql(sql);
      const [reading, writing, commit, rollback] = [saying("SELECT 1"), saying("UPDATE a"), () => link.commit(), () => link.rollback()];
      const failing = (sql, error) => () => ((next[sql] = error), caught(saying(sql)));
      const throwing = () => Promise.reject(new RangeError("mine"));
      """

  Scenario: A transaction's options come from the engine, then the connection, then the transaction, and last for it alone
    Given lines is `untyped([])`
    And I run `link = await open({ isolationLevel: "read committed", echo: true, logger: (line) => lines.push(line) }).connect({ readOnly: true })`
    When I run `await link.begin({ isolationLevel: "serializable" }), await during(reading, commit, reading, commit), await link.begin({ readOnly: false }), await during(reading, () => link.close())`
    Then `lines.filter((line) => line.startsWith("BEGIN"))` is `["BEGIN -- serializable, read only", "BEGIN -- read committed, read only", "BEGIN -- read committed"]`
    When I run `link = await connect(open({}, { can: { concurrentWriters: false } }))`
    And begins is `async (isolationLevel) => (await during(() => link.transaction(reading, { isolationLevel }))).length`
    Then `[await begins("read uncommitted"), await begins("read committed"), await begins("repeatable read"), await begins("serializable")]` is `[1, 1, 3, 3]`
    And `(await link.transaction(async () => (await during(writing, commit, writing)), { readOnly: true }), links[0].asked)` matches `{ readOnly: true }`
    And `link.transaction(() => link.transaction(reading, { readOnly: true }))` fails with InvalidRequestError saying "A transaction with other options is already open"
    And `await link.transaction(() => link.transaction(() => 1, { readOnly: true }), { readOnly: true })` is `1`
    And `[await during(() => link.transaction(reading), () => link.beginNested()), await during(writing, rollback)]` is `[["SELECT 1"], ["BEGIN", "SAVEPOINT alkahest_1", "UPDATE a", "ROLLBACK"]]`

  Scenario: A transaction that was begun through the raw connection is joined, and ended with the connection's
    Then `await during(() => link.raw.begin(), writing, commit)` is `["BEGIN", "UPDATE a", "COMMIT"]`
    And `await during(() => link.raw.begin(), commit, () => link.raw.begin(), rollback, commit, rollback)` is `["BEGIN", "COMMIT", "BEGIN", "ROLLBACK"]`
    And `during(() => link.raw.begin(), () => link.transaction(writing, { readOnly: true }))` fails with InvalidRequestError saying "already in a transaction, whose options are fixed"
    And `during(() => link.raw.begin(), () => link.transaction(writing, { isolationLevel: "serializable" }))` fails with InvalidRequestError saying "whose options are fixed"
    Given raw is `link.raw`
    Then `[await during(() => raw.begin(), () => raw.execute("X")), raw.inTransaction, await during(() => raw.commit(), () => raw.rollback()), raw.inTransaction]` is `[["BEGIN", "X"], true, ["COMMIT", "ROLLBACK"], false]`
    And `((next.X = (values) => ({ rows: [values] })), (await raw.execute("X")).rows)` is `[[]]`
    And `[(next.BEGIN = next.COMMIT = next.ROLLBACK = fault("other")) && (await caught(raw.begin())).sql, (await caught(raw.commit())).sql, (await caught(raw.rollback())).sql]` is `["BEGIN", "COMMIT", "ROLLBACK"]`
    And `[link.serverVersion, await during(() => raw.begin(), () => raw[Symbol.asyncDispose]()), link.closed, raw.inTransaction]` is `["1.2", ["BEGIN", "ROLLBACK"], true, false]`
    And `await Promise.all([() => raw.driverConnection, () => raw.detach(), () => raw.execute("X"), () => link.connect(), commit].map((work) => caught(work)))` matches `Array(5).fill({ message: /The connection is closed/ })`
    And `await during(rollback, () => link.close())` is `[]`

  Scenario: With autocommit, only a frame or an explicit begin opens a transaction
    Given I run `link = await open().connect({ autocommit: true })`
    Then `await during(writing, () => link.transaction(() => during(writing, commit, writing).then((all) => calls.push(...all))))` is `["BEGIN", "UPDATE a", "COMMIT", "BEGIN", "UPDATE a", "COMMIT"]`
    And `await during(() => link.begin(), writing, rollback, writing)` is `["BEGIN", "UPDATE a", "ROLLBACK", "UPDATE a"]`
    And `[(await failing("UPDATE a", fault("unique"))()).name, await failing("UPDATE a", fault("disconnect"))()]` matches `["UniqueViolationError", { name: "CommitOutcomeUnknownError", sql: "UPDATE a", cause: { code: "DISCONNECT" }, message: /may or may not be saved. Look in the database.*it failed/ }]`
    When I run `await link.close(), link = await open().connect({ autocommit: true })`
    Then `(await failing("SELECT 1", fault("disconnect"))()).name` is `"DisconnectError"`
    And `await during(() => link[Symbol.asyncDispose]())` is `[]`

  Scenario: A transaction object ends once, whoever asks
    Given ending is `async (start, work) => { const one = await start(); await writing(); return [await during(() => work(one)), one.active]; }`
    And begin is `() => link.begin()`
    Then `await ending(begin, (one) => Promise.all([one.commit(), one.commit(), one.rollback(), writing(), one.rollback()]))` is `[["COMMIT", "BEGIN", "UPDATE a"], false]`
    And `await ending(() => link.beginNested(), (one) => Promise.all([one.commit(), one.commit(), one.rollback()]))` is `[["RELEASE SAVEPOINT alkahest_1"], false]`
    And `await ending(() => link.beginNested(), async (one) => (await commit(), one.commit()))` is `[["COMMIT"], false]`
    And `await ending(begin, (one) => one[Symbol.asyncDispose]())` is `[["ROLLBACK"], false]`
    And `ending(begin, async (one) => (await rollback(), one.commit()))` fails with InvalidRequestError saying "It is too late to commit"
    And `ending(() => link.beginNested(), async (one) => (await one.rollback(), one.commit()))` fails with InvalidRequestError saying "It is too late to commit"
    And `(await rollback(), await ending(begin, () => link.transaction(writing)))` is `[["UPDATE a"], true]`
    And `(await rollback(), await ending(() => link.beginNested(), () => link.transaction(writing, { retry: 1 })))` is `[["UPDATE a"], true]`
    And `(await rollback(), await ending(begin, (one) => Promise.all([link.close(), one.rollback()])))` is `[["ROLLBACK"], false]`
    And `open().transaction(async (own) => (await own.close(), throwing()))` fails with RangeError
    And `(await connect(open({}, { can: { savepoints: false } }))).beginNested()` fails with UnsupportedError saying "has no savepoints"

  Scenario: A failed frame dooms the work up to the savepoint around it, and the first failure is the one reported
    Given doom is `(message = "mine") => caught(link.transaction(() => Promise.reject(new RangeError(message))))`
    When I run `await link.begin(), await doom("first"), await doom("second")`
    Then `await caught(reading)` matches `{ code: "PENDING_ROLLBACK", message: /Roll it back before anything else. The failure was: first/, cause: { message: "first" } }`
    And `link.beginNested()` fails with PendingRollbackError
    And `commit()` fails with PendingRollbackError saying "Nothing was committed"
    When outer is `await link.beginNested()`
    And inner is `await link.beginNested()`
    And I run `await doom()`
    Then `inner.commit()` fails with PendingRollbackError
    And `await during(() => inner.rollback(), reading)` is `["ROLLBACK TO SAVEPOINT alkahest_2", "RELEASE SAVEPOINT alkahest_2", "SELECT 1"]`
    When I run `await caught(link.transaction(async () => ((inner = await link.beginNested()), await doom(), throwing()))), await inner.rollback()`
    Then `reading()` fails with PendingRollbackError
    And `await during(() => outer.rollback(), commit)` is `["ROLLBACK TO SAVEPOINT alkahest_1", "RELEASE SAVEPOINT alkahest_1", "COMMIT"]`
    When I run `outer = await link.beginNested(), await caught(link.savepoint(async () => (await outer.commit(), throwing())))`
    Then `commit()` fails with PendingRollbackError saying "mine"
    When I run `await caught(link.transaction(() => link.transaction(async () => (await commit(), throwing())).catch(reading).then(throwing)))`
    Then `calls.slice(-2)` is `["SELECT 1", "ROLLBACK"]`

  Scenario: A transaction that the driver no longer has is lost, unless DDL committed it
    Given dropped is `(sql) => failing(sql, () => ((links[0].open = false), Promise.reject(fault("other"))))`
    Then `during(dropped("DROP TABLE a"), reading)` fails with PendingRollbackError
    When I run `link = await connect(open({}, { can: { transactionalDdl: false } }))`
    Then `await during(dropped("DROP TABLE a"), reading)` is `["BEGIN", "DROP TABLE a", "BEGIN", "SELECT 1"]`
    And `during(dropped("UPDATE a SET drop"), reading)` fails with PendingRollbackError
    And `await during(rollback, () => link.savepoint(() => (links[0].open = false)))` is `["ROLLBACK", "BEGIN", "SAVEPOINT alkahest_1"]`
    And `during(async () => { const one = await link.beginNested(); links[0].open = false; await one.rollback(); })` fails with InvalidRequestError saying "The savepoint cannot be rolled back"
    When I run `link = await connect(open({}, { can: { transactionalDdl: false }, driver: { inTransaction: undefined } }))`
    And ends is `async (...list) => { const all = []; for (const sql of list) await reading(), all.push((await during(saying(sql), reading)).includes("BEGIN")); return all; }`
    Then `await ends("TRUNCATE a", "  rename a", "CREATE TABLE drop temp", "CREATE TEMPLATE a", "CREATE  OR  REPLACE  TEMP a", " DROP TEMPORARY a", "UPDATE a SET drop")` is `[true, true, true, true, false, false, false]`
    And `during(failing("ALTER a", fault("other")), reading)` fails with PendingRollbackError
    When I run `link = await connect(open({}, { driver: { inTransaction: undefined } }))`
    Then `await ends("DROP TABLE a")` is `[false]`
    When inner is `await (link = await connect(open())).beginNested()`
    And I run `links[0].alive = false`
    Then `await during(() => inner.rollback())` is `[]`
    And `await caught(commit)` matches `{ code: "DISCONNECT", sql: "COMMIT" }`

  Scenario: A statement's own limits win over its connection's, and a statement that was stopped has no effect
    Given I run:
      """js
      let stop = untyped(undefined);
      const hanging = (sql, outcome) => (next[sql] = () => new Promise((resolve, reject) => (stop = () => (outcome ? reject(outcome) : resolve({})))));
      const stoppable = (options, more) => open(options, { driver: { cancel: async () => void (calls.push("cancel"), stop()) }, ...more });
      const late = (sql, outcome, options = untyped({ timeout: 1 })) => (hanging(sql, outcome), link.executeDriverSql(sql, [], options).then(() => "done", (error) => error));
      const aborting = () => { const one = new AbortController(); setImmediate(() => one.abort("why")); return one.signal; };
      link = await connect(stoppable());
      """
    Then `await late("SELECT 1")` matches `{ code: "CANCELLED", message: "The statement timed out after 1 ms.", sql: "SELECT 1", cause: undefined }`
    And `await late("UPDATE a")` is `"done"`
    And `[await late("UPDATE a", fault("cancelled")), await late("UPDATE a", fault("deadlock")), await late("UPDATE a", fault("serialization")), await late("UPDATE a", new CancelledError("own"))]` matches `Array(4).fill({ message: /timed out/, cause: { message: /it failed|own/ } })`
    And `(await late("UPDATE a", fault("unique"))).code` is `"UNIQUE_VIOLATION"`
    And `await late("UPDATE a", fault("cancelled"), { signal: aborting() })` matches `{ message: "The statement was cancelled by its signal.", cause: "why" }`
    And `await Promise.all([late("SELECT 1"), late("UPDATE b", null, { signal: AbortSignal.abort("before") })])` matches `[{ code: "CANCELLED" }, { message: "The statement was cancelled by its signal.", cause: "before" }]`
    When I run `link = await connect(stoppable()), await reading(), hanging("SELECT 2"), calls.length = 0`
    And busy is `saying("SELECT 2")()`
    Then `[(await late("UPDATE b", null, { signal: aborting() })).cause, stop(), await busy, await reading(), calls]` matches `["why", undefined, {}, {}, ["SELECT 2", "SELECT 1"]]`
    When I run `link = await connect(stoppable({ statementTimeout: 2 }))`
    Then `[await late("SELECT 1", null, { timeout: 1 }), await late("SELECT 1", null, { signal: new AbortController().signal })]` matches `[{ message: /after 1 ms/ }, { message: /after 2 ms/ }]`
    And `(hanging("X", fault("cancelled")), link.raw.execute("X"))` fails with CancelledError saying "after 2 ms"
    And `(hanging("COMMIT", fault("cancelled")), commit())` fails with CommitOutcomeUnknownError
    When I run `link = await connect(stoppable({ statementTimeout: 2 }, { can: { server: false } })), await writing()`
    Then `(hanging("COMMIT", fault("cancelled")), commit())` fails with CancelledError
    When I run `link = await stoppable().connect({ signal: aborting() })`
    Then `(await late("SELECT 1", null, { timeout: 5000 })).cause` is `"why"`
    And `commit()` fails with CancelledError saying "The transaction was cancelled by its signal"
    And `[await commit(), await link.close()]` is `[undefined, undefined]`

  Scenario: A driver's error becomes the library's, once the dialect has had its say
    Given seen is `untyped([])`
    And I run `link.engine.on("error", (error) => void seen.push(error.code))`
    Then `await failing("X", fault("novel", { message: "in its place", constraint: "k", column: "c" }))()` matches `{ code: "DATABASE", message: "in its place\nSQL: X", constraint: "k", column: "c", cause: { message: "it failed" } }`
    And `[await failing("X".repeat(500), fault("data"))(), await failing("X".repeat(501), () => Promise.reject("text"))()]` matches `[{ code: "DATA", message: /SQL: X{500}$/ }, { message: /^text\nSQL: X{500}…$/ }]`
    And `[await failing("X", new AggregateError([new Error("one"), "two"]))(), await failing("X", new AggregateError(["one"], "all"))()]` matches `[{ message: /^one; two\n/ }, { message: /^all\n/ }]`
    And `((seen.length = 0), await failing("X", new ArgumentError("own"))(), await failing("X", new LockTimeoutError("own"))(), seen)` is `["LOCK_TIMEOUT"]`
    And `await failing("X", fault("check"))()` matches `{ code: "CHECK_VIOLATION", attributes: [], table: undefined }`
    And `[await failing("X", () => ((links[0].alive = false), Promise.reject(fault("other"))))(), await caught(reading)]` matches `[{ code: "DISCONNECT", message: /^it failed/ }, { message: /^The connection was lost/, cause: { sql: "X" } }]`
    When I run `link = await connect(open())`
    Then `(await failing("X", () => ((links[0].alive = false), Promise.reject(fault("data"))))()).code` is `"DATA"`
    And `[IntegrityError, ForeignKeyViolationError, NotNullViolationError, DeadlockError, SerializationError, AbortedTransactionError, ConnectError, CommitOutcomeUnknownError, PoolTimeoutError, NoResultError, MultipleResultsError, ResultClosedError, MissingDriverError].map((Class) => new Class("").code)` is:
      """js
      ["INTEGRITY", "FOREIGN_KEY_VIOLATION", "NOT_NULL_VIOLATION", "DEADLOCK", "SERIALIZATION", "ABORTED_TRANSACTION", "CONNECT", "COMMIT_OUTCOME_UNKNOWN", "POOL_TIMEOUT", "NO_RESULT", "MULTIPLE_RESULTS", "RESULT_CLOSED", "MISSING_DRIVER"]
      """
    And `["cause" in new DatabaseError(""), Object.keys(new DatabaseError("", { parameters: [1] })).includes("parameters")]` is `[false, false]`

  Scenario: A violation is matched with a declared constraint by its name, its column and its table
    Given I run:
      """js
      const [tables, n] = [new Catalog(), t.integer().nullable()];
      const lots = tables.table("lots", { id: t.integer(), a: n, b: n, c: n }, { schema: "s", constraints: (c) => [primaryKey([c.id], { name: "pk" }), unique([c.a], { name: "uq" }), index([c.b], { name: "ix", unique: true }), foreignKey([c.c], "s.lots", ["id"], { name: "fk" }), check(c.a.lt(c.b), { name: "ck" })] });
      const parted = tables.table("parted", { id: t.integer() }, { schema: "s", partitionBy: { postgresql: "RANGE (id)" } });
      const blamed = async (more, kind = "unique", table = untyped(lots)) => {
        links[0].execute = () => Promise.reject(fault(kind, more));
        const error = await caught(link.execute(deleteFrom(table)));
        return [error.table, ...error.attributes].join();
      };
      """
    Then `await blamed({ constraint: "pk" })` is `"s.lots,id"`
    And `[await blamed({ constraint: "uq" }), await blamed({ constraint: "ix" }), await blamed({ constraint: "fk" }, "foreignKey"), await blamed({ constraint: "ck" }, "check"), await blamed({ column: "b" }, "notNull")]` is `["s.lots,a", "s.lots,b", "s.lots,c", "s.lots,a,b", "s.lots,b"]`
    And `[await blamed({ constraint: "unknown" }), await blamed({ column: "id", table: "other" }), await blamed({ column: "id", table: "parted" }), await blamed({ column: "id", table: "parted_2024" }, "unique", parted)]` is `["", "", "s.parted,id", "s.parted,id"]`

  Scenario: A transaction is repeated by its policy, and never after a commit of unknown outcome
    Given I run:
      """js
      const runs = async (retry, error, more = {}) => { let count = 0; await caught(open().transaction(() => (count++, Promise.reject(error)), { retry, ...more })); return count; };
      const [deadlock, quick] = [new DeadlockError("lost"), { baseDelay: 0.001 }];
      const wrapped = (cause, depth) => (depth === 0 ? cause : new Error("outer", { cause: wrapped(cause, depth - 1) }));
      const stop = new AbortController();
      """
    Then `[await runs(false, deadlock), await runs(0, deadlock), await runs(quick, deadlock), await runs({ retries: 2, baseDelay: 1e9, maxDelay: 1 }, deadlock)]` is `[1, 1, 11, 3]`
    And `[await runs({ ...quick, retries: 1 }, wrapped(deadlock, 9)), await runs(quick, wrapped(deadlock, 10)), await runs(quick, new CommitOutcomeUnknownError("", { cause: deadlock }))]` is `[2, 1, 1]`
    And `[await runs({ ...quick, retries: 1, when: (error) => error === "text" }, "text"), await runs({ when: () => 1 }, "text")]` is `[2, 1]`
    And `open().transaction(() => (stop.abort(), Promise.reject(deadlock)), { retry: { baseDelay: 1e9, maxDelay: 1e9 }, signal: stop.signal })` fails with CancelledError saying "The transaction was cancelled by its signal"
    And `((next["UPDATE a"] = fault("deadlock")), await during(() => link.transaction(writing, { retry: true })))` is `["BEGIN", "UPDATE a", "ROLLBACK", "BEGIN", "UPDATE a", "COMMIT"]`
    And `await Promise.all([-1, { retries: 1.5 }, { baseDelay: 0 }, { maxDelay: "1" }, { when: true }, { times: 1 }].map((retry) => caught(link.transaction(reading, untyped({ retry })))))` matches:
      """js
      [/^retry must/, /^retries must/, /^baseDelay must/, /^maxDelay must/, /^when must be a function/, /retry.*"times"/].map((message) => ({ message }))
      """

  Scenario: A cursor is closed at its end, with its savepoint and at a failure, and a driver without one is buffered
    Given I run:
      """js
      const cursors = (exclusive) => ({ driver: { openCursor: () => { const rows = [[1], [2], [3]]; return { columns: ["n"], exclusive, read: (count) => (links[0].execute("read " + count).then(() => rows.splice(0, count))), close: () => links[0].execute("shut") }; } } });
      const streaming = (yieldPer = 2) => link.stream(text("SELECT n"), {}, { yieldPer });
      next["SELECT n"] = () => ({ rows: [[1], [2], [3]] });
      """
    Then `await (await streaming()).scalars().all()` is `[1, 2, 3]`
    When I run `link = await connect(open({}, cursors(false))), await reading()`
    Then `await during(async () => (await streaming()).all(), commit)` is `["read 2", "read 2", "read 2", "shut", "COMMIT"]`
    And `await during(async () => (await streaming(0)).first())` is `["BEGIN", "read 1000", "shut"]`
    And `await during(async () => (await link.stream(text("DELETE a"))).all())` is `["DELETE a"]`
    When older is `await streaming()`
    And savepoint is `await link.beginNested()`
    And newer is `await streaming()`
    Then `[(await during(() => savepoint.rollback())).slice(0, 2), (await older.fetchOne())[0]]` is `[["shut", "ROLLBACK TO SAVEPOINT alkahest_1"], 1]`
    And `newer.all()` fails with ResultClosedError saying "closed before its end...Read it to the end"
    And `((next["read 2"] = fault("deadlock", { transactionLost: true })), (await Promise.allSettled([older.all(), older.all()])).map((one) => untyped(one).reason.code))` is `["DEADLOCK", "RESULT_CLOSED"]`
    And `[calls, older.closed, (await caught(commit)).code]` is `[["read 2", "read 2", "shut", "ROLLBACK"], true, "PENDING_ROLLBACK"]`
    When older is `await streaming()`
    Then `(await Promise.all([commit(), caught(older.all())]))[1].code` is `"RESULT_CLOSED"`
    When older is `await streaming()`
    Then `((next.shut = fault("other")), await older.close(), link.invalidated)` is `true`
    When I run `link = await connect(open({}, cursors(true))), savepoint = await link.beginNested(), older = await streaming()`
    Then `reading()` fails with InvalidRequestError saying "while a stream is open on it. Read the stream to its end"
    And `((links[0].alive = false), await during(() => caught(older.all())))` is `[]`

  Scenario: A statement is measured in bytes against the flavor's limit, and a long insert is cut to fit
    Given I run:
      """js
      link = await connect(open({}, { limits: { statementBytes: 100, parameters: 4 }, can: { insertReturning: false } }));
      const fits = (sql, ...values) => link.executeDriverSql(sql, values).then(() => true, (error) => error.message.match(/takes (\d+) bytes.* allows 100\./)[1]);
      const lots = new Catalog().table("a", { n: t.text().nullable() });
      const parts = async (rows) => (await during(() => link.execute(insert(lots).values(rows)))).map((sql) => sql.split("?").length - 1);
      await reading();
      """
    Then `[await fits("x".repeat(100)), await fits("€".repeat(34)), await fits("x", "é".repeat(43) + "x"), await fits("x", "€".repeat(30)), await fits("xx", new Uint8Array(87)), await fits("x", ["x".repeat(76)])]` is `[true, "102", true, "103", "101", "101"]`
    And `[await fits("xxxx", null, 1, true, 1n, 1, 1, 1, 1), await fits("x", ...Array(9).fill(1))]` is `[true, "109"]`
    And `[await parts(Array(4).fill({ n: null })), await parts(Array(5).fill({ n: null })), await parts(Array(3).fill({ n: "x".repeat(15) })), await parts([{}, {}])]` is `[[4], [4, 1], [2, 1], [0, 0]]`
    And `during(() => link.execute(text("X :n"), [{ n: "x" }, { n: "x".repeat(100) }]))` fails with StatementError saying "Send less at a time"
    And `calls` is `[]`

  Scenario: A request to cancel is repeated for two seconds, and then the connection is given up
    Given I run:
      """js
      // Timers fire at once, and move the clock on by what they were to wait.
      async function hurried(work) {
        const [real, clock, waits] = untyped([setTimeout, performance.now, []]);
        let now = 0;
        performance.now = () => now;
        globalThis.setTimeout = untyped((then, wait, ...more) => real(() => ((now += wait), waits.push(wait), then(...more)), 0));
        try { return [await work(), waits]; } finally { (globalThis.setTimeout = real), (performance.now = clock); }
      }
      const stopping = async (answer) => {
        let [requests, stop] = untyped([0]);
        link = await connect(open({}, { driver: { cancel: async () => answer(++requests, stop) } }));
        next.X = () => new Promise((_, reject) => (stop = () => reject(fault("cancelled"))));
        const [{ message }, waits] = await hurried(() => caught(link.executeDriverSql("X", [], { timeout: 7 })));
        return [message.includes("It did not stop"), link.invalidated, requests, waits];
      };
      """
    Then `await stopping((count, stop) => count === 2 && stop())` is `[false, false, 2, [7, 200]]`
    And `await stopping(() => undefined)` is `[true, true, 10, [7, ...Array(10).fill(200)]]`
    And `await stopping((count) => count === 2 && never())` is `[true, true, 2, [7, 200, 1800]]`
    When I run:
      """js
      const random = Math.random;
      Math.random = () => 0.5;
      const losing = () => Promise.reject(new DeadlockError("lost"));
      return hurried(() => caught(open().transaction(losing, { retry: { retries: 4, maxDelay: 50 } }))).finally(() => (Math.random = random));
      """
    Then `result[1]` is `[5, 10, 20, 25]`

  Scenario: An error's stack reaches back to the caller, and an error keeps its cause
    Given I run:
      """js
      const deep = (depth, work) => (depth === 0 ? work() : [deep(depth - 1, work)][0]);
      const framesUnder = (limit) => {
        const usual = Error.stackTraceLimit;
        Error.stackTraceLimit = limit;
        try { return [String(deep(80, () => new DataError("bad")).stack).split("\n").length > 50, Error.stackTraceLimit]; } finally { Error.stackTraceLimit = usual; }
      };
      const foreign = process.getBuiltinModule("node:vm").runInNewContext('new Error("from another realm")');
      """
    Then `[framesUnder(5), framesUnder(0)]` is `[[true, 5], [false, 0]]`
    And `(await failing("X", () => Promise.reject(foreign))()).message` is `"from another realm\nSQL: X"`
    And `(await caught(loadDriver("a", () => Promise.reject(foreign)))).cause === foreign` is `true`
    And `((links[0].execute = () => ({ columns: ["a"], rows: [["soon"]], rowCount: 1 })), await caught(link.execute(select(new Catalog().table("a", { at: t.timestamp() })))))` matches `{ message: /^The field "at" cannot be read/, cause: { name: "InvalidValueError" } }`
    And `link.executeDriverSql("X", [], { signal: AbortSignal.abort() })` fails with CancelledError saying "The statement was cancelled"

  Scenario: A connection that is closed twice goes back once, and one that cannot roll back tells its listeners so
    Given seen is `untyped([])`
    And I run `for (const name of ["checkin", "rollback", "afterExecute"]) link.engine.on(untyped(name), (event) => void seen.push(untyped(event).rowCount ?? name))`
    When I run `next.X = () => ({ rows: [], rowCount: 7 }), await saying("X")(), next.ROLLBACK = fault("other"), await link.close(), await link.close()`
    Then `seen` is `[7, "rollback", "checkin"]`
    When I run `link = await open().connect({ autocommit: false })`
    And whole is `await link.begin()`
    Then `(await link.savepoint(reading), await whole.commit(), await link.close(), [await whole.commit(), whole.active])` is `[undefined, false]`
    When I run `link = await open().connect({ autocommit: true })`
    Then `await during(() => link.savepoint(writing), () => link.close())` is `["BEGIN", "SAVEPOINT alkahest_1", "UPDATE a", "RELEASE SAVEPOINT alkahest_1", "ROLLBACK"]`
    When I run `link = await connect(open())`
    Then `await during(() => link.transaction(async () => (await commit(), await link.transaction(writing, { retry: 1 }), writing())))` is `["BEGIN", "UPDATE a", "UPDATE a", "COMMIT"]`

  Scenario: An insert asks for its key unless it surely has it, and a write reports only the values that it bound
    Given I run:
      """js
      const lots = new Catalog().table("lots", { id: t.integer().primaryKey().generated(), n: t.integer().nullable() });
      const inserting = async (statement, params) => {
        links[0].execute = (sql) => (/RETURNING/.test(sql) ? { columns: ["id"], rows: [[9], [10]], rowCount: 0 } : { columns: [], rows: [], rowCount: 1 });
        const { insertedPrimaryKey, rowCount } = await link.execute(statement, params);
        return [...insertedPrimaryKey, rowCount];
      };
      """
    Then `[await inserting(insert(lots).values({ id: 1 })), await inserting(insert(lots).values({ id: param("id") }), { id: 1 }), await inserting(insert(lots).values({ id: 1 }).onConflictDoNothing())]` is `[[1, 1], [9, 2], [9, 2]]`
    And `await link.execute(update(lots).set({ n: literal(1) }))` matches `{ lastRowHasDefaults: false }`
    And `(await link.execute(insert(lots), [])).keys()` is `[]`

  Scenario: DDL that takes several statements reaches the driver one at a time, and as a write
    Given I run:
      """js
      class Counting extends DdlCompiler {
        createTableStatements(table) { return ["CREATE SEQUENCE counter", ...super.createTableStatements(table)]; }
      }
      link = await connect(open({}, { flavor: { ...sqliteFlavor, DdlCompiler: Counting } }));
      """
    And lots is `new Catalog().table("lots", { n: t.integer() })`
    And outcome is `untyped({})`
    Then `await during(async () => (outcome.result = await link.execute(createTable(lots))))` matches `["BEGIN", "CREATE SEQUENCE counter", /^CREATE TABLE[^;]*$/]`
    And `[outcome.result.rowCount, outcome.result.keys()]` is `[0, []]`
    And `(await link.execute(dropTable(lots))).rowCount` is `1`
