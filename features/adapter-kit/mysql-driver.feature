Feature: What the built-in MySQL dialect asks of mysql2

  The option `driver` takes any module in the shape of mysql2. The dialect hands it the URL's settings, sets each session
  up, keeps track of the transaction and of prepared statements, and reads values exactly. The module here only takes
  notes and gives the answers that a scenario has written out, so nothing is connected to.

  Background:
    Given I run:
      """js
      const { EventEmitter } = process.getBuiltinModule("node:events");
      const [clients, ran, server] = untyped([[], [], { answers: {}, variables: {}, version: "8.4.1", lockMode: 2 }]);
      const fault = (errno, message = "it failed", more = {}) => Object.assign(new Error(message), { errno }, more);
      const table = (rows, ...fields) => ({ rows, fields: fields.map((field, i) => ({ name: "c" + i, columnType: 253, ...field })) });
      function createConnection(config) {
        const client = untyped(new EventEmitter());
        const noting = (name) => (what) => void ran.push(typeof what === "string" ? `${name} ${what}` : name);
        let [paused, wake] = untyped([false]);
        const send = (how) => (first, ...more) => {
          const [sql, callback, command] = [first?.sql ?? first, more.find((one) => typeof one === "function"), new EventEmitter()];
          ran.push(how + sql), (client.values = first?.values ?? more[0]);
          const key = Object.keys(server.answers).find((start) => String(sql).startsWith(start)) ?? "";
          const usual = /AS fingerprint/.test(sql) ? table([["F'1", server.version, "utf8mb4_bin", 1e7, server.lockMode, 3]], {}) : /^SHOW/.test(sql) ? table(Object.entries(server.variables), {}) : {};
          const { rows, fields, error, status, silent, ok } = server.answers[key] ?? usual;
          if (error) delete server.answers[key];
          client.status = status ?? (error ? client.status : /^START/.test(sql) ? 3 : /^(COMMIT|ROLLBACK)$/.test(sql) ? 2 : client.status);
          const outcome = rows ? structuredClone(rows) : { affectedRows: 0, insertId: 0, serverStatus: client.status, ...ok };
          if (!silent) setImmediate(async () => {
            const named = fields && [...fields];
            command.emit("fields", named);
            if (callback) return error ? callback(error) : callback(null, outcome, named);
            for (const row of rows ? outcome : error ? [] : [outcome]) {
              command.emit("result", row), (client.given += 1);
              while (paused) await new Promise((resolve) => (wake = resolve));
            }
            if (error) command.emit("error", error);
            command.emit("end");
          });
          return command;
        };
        clients.push(client);
        return Object.assign(client, {
          config, threadId: 7, status: 2, given: 0, stream: { destroy: noting("destroy"), ref: noting("ref"), unref: noting("unref") },
          connect: (done) => done(server.login?.(config) ?? null), end: (done) => (ran.push("end"), done()), unprepare: noting("drop"),
          query: send(""), execute: send("prepared "), changeUser: send("user "), pause: () => (paused = true), resume: () => ((paused = false), wake?.()),
        });
      }
      const mysql2 = untyped({ createConnection, TypedParameter: { LONGLONG: (value) => ({ longlong: value }) } });
      async function open(address = "db.invalid/d", { connectArgs = {}, connectTimeout = 900, deadline = undefined } = untyped({})) {
        clients.length = ran.length = 0;
        server.driver = mysqlDialect.createDriver(parseUrl("mysql://" + address), { connectArgs, connectTimeout, module: mysql2 });
        return untyped(await server.driver.connect(deadline));
      }
      const config = async (address, connectArgs) => (await open(address, { connectArgs }), clients.at(-1).config);
      let link = await open("/d", { connectArgs: { socketPath: tempPath("socket") } });
      const run = async (...steps) => {
        ran.length = 0;
        for (const step of steps) await (typeof step === "function" ? step() : link.execute(step, []));
        return ran.splice(0);
      };
      const [begin, commit, rollback] = [() => link.begin({}), () => link.commit(), () => link.rollback()];
      const failing = (sql, errno, status) => async () => ((server.answers[sql] = { error: fault(errno), status }), caught(link.execute(sql, [])));
      const giving = (sql, ...values) => () => link.execute(sql, values);
      """

  Scenario: Each option of a MySQL URL reaches mysql2 under mysql2's name for it
    Then `await config("u:p@db.invalid:7/d")` matches:
      """js
      ({
        host: "db.invalid", port: 7, user: "u", password: "p", database: "d", connectAttributes: undefined, connectTimeout: 900, maxPreparedStatements: 100,
        flags: ["FOUND_ROWS", "-LOCAL_FILES"], rowsAsArray: true, supportBigNumbers: true, dateStrings: true, jsonStrings: true, trace: false,
      })
      """
    And `await config("u:p@db.invalid/d?user=v&password=q&application_name=a&compress=true&connect_timeout=4&statement_cache_size=1&charset=utf8mb4&reconnect=true&allowPublicKeyRetrieval=1&serverPublicKey=k")` matches:
      """js
      ({ user: "v", password: "q", connectAttributes: { program_name: "a" }, compress: true, connectTimeout: 4000, maxPreparedStatements: 1, allowPublicKeyRetrieval: true, serverPublicKey: "k" })
      """
    And `[await config("/d?socketPath=/a&socket=/b"), await config("/d?socket=(/b/c)"), await config("/d?socket=/a(1)"), await config("/d?socket=(1)a")].map((one) => one.socketPath)` is `["/a", "/b/c", "/a(1)", "(1)a"]`
    And `(await config("db.invalid", { password: async () => "fresh" })).password` is `"fresh"`
    And `(await open("db.invalid", { connectTimeout: Infinity }), clients[0].config.connectTimeout)` is `0`
    And `open("db.invalid?reconnect=false")` fails with ArgumentError saying ""reconnect" can only be true"
    And `open("db.invalid?charset=latin1")` fails with ArgumentError saying "charset"
    And `open("db.invalid?statement_cache_size=0")` fails with ArgumentError saying ""statement_cache_size" must be 1 or more"
    And `await Promise.all(["sslca", "tls", "useSSL", "sslidentity", "unix_socket", "username", "encoding", "schema", "connectTimeout", "timezone", "serverTimezone"].map((name) => caught(open(`db.invalid?${name}=1`))))` matches:
      """js
      [/Write sslrootcert/, /Write sslmode=verify-full\./, /or sslmode=disable/, /PKCS #12/, /Write socketPath/, /Write user/, /Write charset=utf8mb4/, /after the host/, /Write connect_timeout/, /UTC/, /UTC/].map((message) => ({ message }))
      """

  Scenario: MySQL gets the TLS that was asked for, or none only where that is allowed
    Given named is `async (address, connectArgs) => typeof (await config(address, connectArgs)).stream`
    Then `[(await config("db.invalid")).ssl, (await config("db.invalid?sslmode=require")).ssl, (await config("db.invalid?sslmode=verify-full")).ssl]` is:
      """js
      [undefined, { rejectUnauthorized: false, verifyIdentity: false }, { rejectUnauthorized: true, verifyIdentity: true }]
      """
    And `(await config("db.invalid?sslmode=require", { ssl: { ca: "a", ciphers: "c", verifyIdentity: true, servername: undefined } })).ssl` matches `{ ca: "a", ciphers: "c", verifyIdentity: true }`
    And `config("db.invalid", { ssl: { servername: "s" } })` fails with ArgumentError saying "mysql2 would ignore the TLS option "servername". It takes: ca, cert, key"
    # mysql2 checks a certificate against an IP address only if the socket names it.
    And `[await named("127.0.0.1?ssl=true"), await named("127.0.0.1?sslmode=require"), await named("db.invalid?ssl=true"), await named("/d?ssl=true"), await named("127.0.0.1?ssl=true&socketPath=/a")]` is `["function", ...Array(4).fill("undefined")]`
    When I run `server.login = ({ ssl }) => ssl && fault(0, "no TLS here", { code: "HANDSHAKE_NO_SSL_SUPPORT" })`
    Then `[(await config("db.invalid?sslmode=prefer")).ssl, clients.length, ran[0]]` is `[undefined, 2, "destroy"]`
    And `(await caught(open("db.invalid?sslmode=require"))).message` is `"no TLS here"`
    And `((server.login = ({ ssl }) => ssl && fault(1045)), (await caught(open("db.invalid?sslmode=prefer"))).errno)` is `1045`

  Scenario: Without TLS, a MySQL password is neither sent in clear text nor encrypted with a key that nobody vouches for
    Given I run `mysql2.authPlugins = { caching_sha2_password: (options) => options, sha256_password: (options) => options }`
    And plugins is `(await config("db.invalid?serverPublicKey=k")).authPlugins`
    Then `[plugins.caching_sha2_password.serverPublicKey, plugins.sha256_password.serverPublicKey]` is `["k", "k"]`
    And `plugins.sha256_password.onServerPublicKey()` fails with Error saying "cannot send a password over this connection. Use TLS (sslmode=require)"
    And `plugins.mysql_clear_password()()` fails with Error saying "in clear text"
    And `(await config("db.invalid?allowPublicKeyRetrieval=true")).authPlugins.caching_sha2_password.onServerPublicKey()` is `undefined`
    And `[(await config("db.invalid?sslmode=require")).authPlugins, (await config("/d?socketPath=/a")).authPlugins]` is `[undefined, undefined]`
    When I run `mysql2.ConnectionConfig = class { serverPublicKey = undefined; }`
    Then `(await config("db.invalid?serverPublicKey=k")).serverPublicKey` is `"k"`
    When I run `mysql2.ConnectionConfig = class {}`
    Then `Object.keys(await config("db.invalid?serverPublicKey=k")).filter((name) => /Key|host/.test(name))` is `["host"]`

  Scenario: A later MySQL session is set up in one statement, unless the server's defaults have changed
    Given later is `async () => (await run(async () => (link = await server.driver.connect()))).map((sql) => sql.slice(0, 13))`
    Then `[link.serverVersion, link.flavor.name, link.flavor.limits.statementBytes, link.generatedKeyStep]` is `["8.4.1", "mysql", 1e7, undefined]`
    And `ran.at(-1)` is `"SET NAMES utf8mb4 COLLATE utf8mb4_bin"`
    And `await run(() => server.driver.connect())` matches `[/^SET sql_mode = IF\(HEX\(CONCAT_WS.* = 'F1', 'STRICT_ALL_TABLES', 'DEFAULTS_HAVE_CHANGED'\), NAMES utf8mb4 COLLATE utf8mb4_bin$/]`
    When I run `server.answers["SET sql_mode"] = { error: fault(1231) }, server.version = "11.4.2-MariaDB", server.lockMode = 1`
    Then `[await later(), link.serverVersion, link.flavor.name, link.generatedKeyStep]` is `[["SET sql_mode ", "/* session */", "SHOW VARIABLE", "SET NAMES utf"], "11.4.2", "mariadb", 3]`
    When I run `server.answers["SET sql_mode"] = { error: fault(2013) }, server.lockMode = 2`
    Then `[(await caught(later())).errno, ran.slice(1)]` is `[2013, ["destroy"]]`
    And `[(await open("db.invalid?consecutive_keys=true&lock_timeout=1001")).generatedKeyStep, ran.at(-1)]` is `[3, "SET NAMES utf8mb4 COLLATE utf8mb4_bin, innodb_lock_wait_timeout = 2, lock_wait_timeout = 2"]`
    And `((server.answers.SHOW = { error: fault(1064) }), (await open()).alive)` is `true`
    And `((server.answers.SHOW = { error: fault(2013) }), (await caught(open())).errno)` is `2013`
    And `((server.version = "v9.1"), (await open()).serverVersion)` is `"v9.1"`

  Scenario: A node of a MySQL cluster is known for one, and can be asked for causal reads
    Given I run:
      """js
      const { ddlPreempts = false, primaryKeysRequired = false } = link.flavor.capabilities;
      const sequence = ({ flavor }, options) => new flavor.DdlCompiler(flavor).createSequence(new Sequence("s", options));
      """
    Then `[ddlPreempts, primaryKeysRequired]` is `[false, false]`
    And `open("db.invalid?causal_reads=true")` fails with ArgumentError saying "causal_reads needs Galera or group replication"
    When I run `server.variables = { group_replication_group_name: "g" }, link = await open("db.invalid?causal_reads=true")`
    Then `[link.flavor.capabilities, ran.at(-1)]` matches `[{ primaryKeysRequired: true, savepoints: true }, /, group_replication_consistency = IF\(.* LIKE '%AFTER', 'BEFORE_AND_AFTER', 'BEFORE'\)$/]`
    When I run `server.variables = { wsrep_on: "ON" }, server.version = "11.4.2-MariaDB", link = await open("db.invalid?causal_reads=true")`
    Then `[link.flavor.capabilities, ran.at(-1)]` matches `[{ ddlPreempts: true, savepoints: true }, /, wsrep_sync_wait = 15$/]`
    And `(await open()).flavor === link.flavor` is `true`
    And `[sequence(link, {}), sequence(link, { increment: 2 })]` matches `[/^CREATE SEQUENCE.* INCREMENT BY 0 NOCACHE$/, / INCREMENT BY 2 NOCACHE$/]`

  Scenario: A commit that fails on a node which has left its cluster is a lost connection, since the others may have it
    Given I run:
      """js
      const survives = async (errno, ready, sql = "COMMIT", begun = true) => {
        server.variables = { wsrep_on: ready && "ON", wsrep_ready: ready, wsrep_cluster_status: "Primary" };
        link = await open();
        if (begun) await begin();
        const error = await failing(sql, errno)();
        return [link.alive, classifyMysqlError(error).kind !== "disconnect"].join();
      };
      """
    Then `[await survives(1213, "OFF"), await survives(1180, "OFF"), await survives(3101, "OFF", "UPDATE", false), await survives(3798, "OFF", "UPDATE")]` is `Array(4).fill("false,false")`
    And `[await survives(1213, "OFF", "UPDATE"), await survives(1062, "OFF"), await survives(1213, ""), await survives(1213, "ON")]` is `Array(4).fill("true,true")`
    And `((server.answers["SHOW STATUS"] = { error: fault(1213) }), await run(rollback, failing("COMMIT", 1213)), link.alive)` is `false`

  Scenario: A MySQL transaction is tracked by what the server says of it
    Then `[await run(begin), link.inTransaction(), await run(commit, commit, rollback), link.inTransaction()]` is `[["START TRANSACTION"], true, ["COMMIT"], false]`
    And `await run(() => link.begin({ isolationLevel: "read committed", readOnly: true }))` is `["SET TRANSACTION ISOLATION LEVEL READ COMMITTED", "START TRANSACTION READ ONLY"]`
    And `begin()` fails with InvalidRequestError saying "A transaction is open"
    And `await run(failing("UPDATE", 1205), commit, failing("UPDATE", 1062))` is `["UPDATE", "DO 0", "COMMIT", "UPDATE"]`
    And `await run(begin, failing("DROP", 1051, 2), commit)` is `["START TRANSACTION", "DROP", "DO 0"]`
    And `(await caught(run(begin, failing("UPDATE", 1213, 2), commit))).errno` is `1213`
    And `(await caught(run(commit, begin, failing("UPDATE", 1020, 2), commit))).errno` is `1020`
    And `(await caught(run(begin, failing("UPDATE", 1205, 2), commit))).errno` is `1205`
    And `(await run(begin, failing("UPDATE", 1213, 2), begin, commit)).at(-1)` is `"COMMIT"`
    And `((server.answers["DO 0"] = { error: fault(1213), status: 2 }), await begin(), (await failing("UPDATE", 1062)()).errno)` is `1213`
    And `((server.answers["DO 0"] = { error: fault(1317) }), await begin(), (await failing("UPDATE", 1062)()).errno)` is `1062`
    And `((server.answers.ROLLBACK = { error: fault(1213), status: 2 }), await run(rollback, commit))` is `["ROLLBACK", "DO 0"]`
    And `((server.answers.ROLLBACK = { error: fault(1105) }), (await caught(run(begin, rollback))).errno)` is `1105`
    And `((server.answers.COMMIT = { error: fault(1105) }), [(await caught(run(commit))).errno, ran])` is `[1105, ["COMMIT", "DO 0", "ROLLBACK"]]`
    When I run `Object.assign(server.answers, { "SET autocommit": { status: 0 }, SELECT: table([], {}), ANALYZE: table([["ok"]], {}) })`
    Then `[await run("ANALYZE t", giving("ANALYZE ?", 1), "CHECK", "SELECT check"), link.inTransaction()]` is `[["ANALYZE t", "DO 0", "prepared ANALYZE ?", "CHECK", "prepared SELECT check"], false]`
    And `(await link.execute("ANALYZE t", [])).rows` is `[["ok"]]`
    And `(await run("SET autocommit", failing("DROP", 1051)), link.inTransaction())` is `false`
    And `(await run("SELECT 1"), link.inTransaction())` is `true`
    When I run `Object.assign(server.answers, { COMMIT: { error: fault(1105), status: 3 }, ROLLBACK: { error: fault(1105) } }), await caught(run(commit))`
    Then `link.alive` is `false`
    When I run `link = await open(), server.answers.START = { status: 2 }`
    Then `begin()` fails with UnsupportedError saying "does not tell that a transaction is open"
    And `link.alive` is `false`

  Scenario: A MySQL connection knows when it is lost, fails what was waiting, and gives up its socket
    Given stop is `new AbortController()`
    And I run `server.answers.SLEEP = { silent: true }`
    And cut is `async (start, ...event) => { link = await open(); const waiting = caught(start()); clients[0].emit(...event); const error = await waiting; return [error.message, classifyMysqlError(error).kind, link.alive]; }`
    Then `await run(() => link.keepProcessAlive(false), () => link.keepProcessAlive(true), () => link.close(), () => link.close())` is `["unref", "ref", "end", "destroy", "destroy"]`
    And `[await caught(commit), await caught(link.openCursor("SELECT", []))]` matches `Array(2).fill({ message: /is closed/, fatal: true })`
    And `await cut(giving("SLEEP"), "error", fault(0))` is `["it failed", "disconnect", false]`
    And `await cut(() => link.openCursor("SLEEP", []), "end")` is `["The connection to the server is closed.", "disconnect", false]`
    And `((link = await open()), await run(begin, failing("UPDATE", 2013), rollback))` is `["START TRANSACTION", "UPDATE"]`
    And `((link = await open()), await run(() => link.cancel()))` is `["KILL QUERY 7", "end", "destroy"]`
    And `((server.answers.KILL = { error: fault(1094) }), await link.cancel())` is `undefined`
    And `((server.answers.KILL = { error: fault(1095) }), (await caught(link.cancel())).errno)` is `1095`
    And `((link = await open("db.invalid", { deadline: stop.signal })), stop.abort(new RangeError("late")), link.alive)` is `false`
    And `open("db.invalid", { deadline: stop.signal })` fails with RangeError
    And `ran` is `["end", "destroy"]`

  Scenario: MySQL statements are prepared where they have values or give rows, and closed when they might mean something else
    Given drops is `async (...steps) => (await run(...steps)).filter((call) => call.startsWith("drop")).map((call) => call.slice(5))`
    And I run `link = await open("db.invalid?statement_cache_size=2")`
    Then `(await run(" select", "(x)", "WITH", "INSERT", "DELETE", "SET STATEMENT max_sort_length = 10 FOR", "UPDATE (select)", "x(")).filter((call) => !/^(prepared|drop)/.test(call))` is `["UPDATE (select)", "x("]`
    And `await drops("USE d")` is `["DELETE", "SET STATEMENT max_sort_length = 10 FOR"]`
    And `await drops("SELECT a", "SELECT b", "SELECT a", "SELECT c", " UPDATE names", "SET x = 1")` is `["SELECT b"]`
    And `[await drops("SET character_set_client = (x)"), await drops("SELECT a", "SET collation_connection = x")]` is `[["SELECT a", "SELECT c"], ["SELECT a"]]`
    And `await drops(...[1, null, 2.5, true].map((value) => giving("?", value)))` is `[]`
    And `(await drops(...["a", 2n ** 63n, null, new Uint8Array(1), 1n, 1e15, 1].map((value) => giving("?", value)))).length` is `4`
    And `await run(giving("?" + MYSQL_SINGLE_USE, 1))` is `["drop ? /* single use */", "prepared ? /* single use */"]`
    When I run `link = await open()`
    Then `await drops(...[..."abcdefgh"].map((name) => giving(name, ...Array(2001).fill(1))), giving("small", ...Array(2000).fill(1)))` is `[]`
    And `await drops(giving("i", ...Array(2001).fill(1)))` is `["a"]`
    When I run `link = await open(), await run("SELECT a"), server.answers["SELECT b"] = { error: fault(1461) }`
    Then `await run("SELECT b")` is `["prepared SELECT b", "drop SELECT a", "drop SELECT b", "prepared SELECT b"]`
    And `((server.answers["SELECT b"] = { error: fault(1461) }), await run(() => link.openCursor("SELECT b", [])))` is `["prepared SELECT b", "drop SELECT b", "prepared SELECT b"]`
    When I run `server.answers = { "SELECT b": { error: fault(1461) }, SELECT: { error: fault(1461) } }`
    Then `(await caught(run("SELECT b"))).errno` is `1461`

  Scenario: What is sent through mysql2's own client is seen too
    Given I run `await run("SELECT a")`
    And raw is `link.raw`
    And through is `(name, ...given) => () => new Promise((resolve) => raw[name](...given, (...answer) => resolve(answer)))`
    Then `[raw === clients[0], await run(through("query", "START TRANSACTION")), link.inTransaction()]` is `[true, ["START TRANSACTION"], true]`
    And `[await run(() => new Promise((resolve) => raw.query("COMMIT").on("end", resolve))), link.inTransaction()]` is `[["COMMIT"], false]`
    And `await run(through("execute", { sql: "USE e" }))` is `["drop SELECT a", "prepared USE e"]`
    And `await run("SELECT a", through("query", "USE e"), "SELECT b", through("changeUser", "v"))` is `["prepared SELECT a", "drop SELECT a", "USE e", "prepared SELECT b", "drop SELECT b", "user v"]`
    And `((server.answers.CALL = { rows: [[], [], { serverStatus: 3 }] }), await through("query", "CALL")(), link.inTransaction())` is `true`

  Scenario: Large integers reach MySQL and come back exactly, with any version of mysql2
    Given values is `async (...given) => (await link.execute("?", given), clients[0].values)`
    And answered is `(answer) => ((server.answers.CALL = answer), link.execute("CALL", []))`
    Then `await values(1n, 1e15, -1e15, 1e15 - 1, 1e16, 2n ** 63n, "1e15")` is `[{ longlong: 1n }, { longlong: 1e15 }, { longlong: -1e15 }, 1e15 - 1, 1e16, 2n ** 63n, "1e15"]`
    And `await answered({ ok: { affectedRows: "2", insertId: 5 } })` is `{ columns: [], rows: [], rowCount: 2, insertId: 5 }`
    And `[await answered({}), await answered({ ok: { insertId: -1 } }), await answered({ ok: { insertId: "9007199254740993" } })].map((one) => one.insertId)` is `[undefined, 2n ** 64n - 1n, 9007199254740993n]`
    And `await answered(table([["9007199254740993", "7"], [null, "8"], ["5", "9"]], { columnType: 8 }, {}))` matches `{ columns: ["c0", "c1"], rowCount: 3, rows: [[9007199254740993n, "7"], [null, "8"], [5, "9"]] }`
    And `await answered({ rows: [[["first"]], {}], fields: [[{ name: "a" }], undefined] })` matches `{ columns: ["a"], rows: [["first"]] }`
    And `await answered({ rows: [{ affectedRows: 4, insertId: 0 }], fields: [undefined] })` matches `{ columns: [], rowCount: 4 }`
    And `await run(giving("? ?", 1n, new Uint8Array(1)))` is `["prepared ? ?"]`
    When I run `delete mysql2.TypedParameter, link = await open()`
    Then `await run(giving("SELECT ?, '?', ?, ? LIMIT ? OFFSET ?", 1n, new Uint8Array(1), 1, 2n, 3n))` is `["prepared SELECT CAST(? AS SIGNED), '?', CAST(? AS BINARY), ? LIMIT ? OFFSET ?"]`
    And `await run(giving("(LIMIT  10  ,  ?) x ?", 1n, 2n), giving("LIMIT?,? ", 1n, 2n))` is `["prepared (LIMIT  10  ,  ?) x CAST(? AS SIGNED)", "prepared LIMIT?,? "]`
    And `await run(giving("SELECT a, b, c, d, e, f, g, h, i, j, k, l, m, n FROM t LIMIT ?", 1n))` matches `[/LIMIT \?$/]`
    And `await values(1n, 2)` is `["1", 2]`

  Scenario: More values than MySQL can bind are written into the statement, and kept out of its errors
    Given many is `(count, errno) => ((server.answers.IN = { error: fault(errno, "near 'secret'") }), caught(link.execute("IN " + "?".repeat(count), Array(count).fill(1))))`
    Then `[(await many(65535, 1064)).message, ran.at(-1).slice(0, 13)]` is `["near 'secret'", "prepared IN ?"]`
    And `[(await many(65536, 1064)).message, ran.at(-1).slice(0, 5)]` is `["near (value hidden)", "IN 11"]`
    And `(await many(65536, 1062)).message` is `"near 'secret'"`

  Scenario: A MySQL stream holds the server back, and drains what is left when it is closed
    Given I run `server.answers.SELECT = table([["1"], ["2"], ["3"], ["4"], ["5"]], { columnType: 8 })`
    And cursor is `await link.openCursor("SELECT ?", [9])`
    Then `[cursor.columns, cursor.exclusive, clients[0].given, clients[0].values]` is `[["c0"], true, 1, [9]]`
    And `[await cursor.read(1), clients[0].given, await cursor.read(2), clients[0].given]` is `[[[1]], 1, [[2], [3]], 3]`
    And `[await run(() => cursor.close()), clients[0].given, await cursor.read(9), await cursor.close()]` is `[[], 5, [], undefined]`
    When cursor is `await link.openCursor("SELECT", [])`
    Then `[(await cursor.read(9)).length, await cursor.read(9)]` is `[5, []]`
    When cursor is `await link.openCursor("DO 1", [])`
    Then `[cursor.columns, await cursor.read(9)]` is `[[], []]`
    Given broken is `(errno) => ((server.answers.SELECT = { ...table([["a"], ["b"]], {}), error: fault(errno) }), link.openCursor("SELECT", []))`
    Then `(await caught((await broken(1690)).read(9))).errno` is `1690`
    And `await (await broken(1317)).close()` is `undefined`
    And `(await caught((await broken(1213)).close())).errno` is `1213`
    And `(await caught((await broken(2013)).read(9)), link.alive)` is `false`

  Scenario: MySQL's packed timestamps are read as the same instants in a short result and in a long one
    Given I run:
      """js
      const packed = (year, month, day, ...time) => String.fromCharCode(year & 255, year >> 8, month, day, ...time.slice(0, 3), ...(time[3] ? [time[3] & 255, (time[3] >> 8) & 255, time[3] >> 16, 0] : []));
      const stamps = [packed(2024, 2, 29), packed(2024, 3, 1, 23, 59, 58, 987000), packed(2023, 3, 31, 1, 2, 3), packed(99, 12, 1), packed(100, 1, 1), packed(100, 2, 28), null];
      const instants = ["2024-02-29T00:00Z", "2024-03-01T23:59:58.987Z", "2023-03-31T01:02:03Z", "0099-12-01T00:00Z", "0100-01-01T00:00Z", "0100-02-28T00:00Z"].map((one) => new Date(one));
      const answering = (values, field) => void (server.answers.SELECT = table(values.map((value) => [value, "plain"]), { columnType: 12, decimals: 6, ...field }, {}));
      const spelled = async (values, field) => (answering(values, field), (await link.execute("SELECT", [])).rows.map(([value]) => value));
      const pretended = createEngine("mysql://db.invalid/d", { dialect: mysqlDialect, driver: mysql2 });
      const reading = new Registry();
      class Event extends reading.model("events", { at: t.timestamp(), id: t.varchar(9).primaryKey() }) {}
      const loaded = async (values) => {
        answering(values), server.answers.SELECT.rows.forEach((row, i) => (row[1] = "k" + i));
        return (await newSession({}, pretended).query(Event).all()).map(({ at }) => at);
      };
      const fine = packed(2024, 11, 12, 13, 14, 15, 123456);
      """
    Then `await spelled([fine, "", null, "2024-01-02 03:04:05"])` is `["2024-11-12 13:14:15.123456", "0000-00-00 00:00:00.000000", null, "2024-01-02 03:04:05"]`
    And `[await spelled([fine], { decimals: 0, columnType: 7 }), await spelled([fine], { decimals: 2 }), await spelled([fine, stamps[2]], { decimals: 31 }), await spelled([stamps[2]])]` is:
      """js
      [["2024-11-12 13:14:15"], ["2024-11-12 13:14:15.12"], ["2024-11-12 13:14:15.123456", "2023-03-31 01:02:03"], ["2023-03-31 01:02:03.000000"]]
      """
    And `await spelled(Array(16).fill(fine))` is `Array(16).fill("2024-11-12 13:14:15.123456")`
    And `Object.assign(await link.execute("SELECT", []), { rows: [] }).rows` is `[]`
    And `await loaded(stamps)` is `[...instants, null]`
    And `await loaded([...stamps, ...stamps, ...stamps])` is `[...instants, null, ...instants, null, ...instants, null]`
    And `(await loaded(Array(16).fill(fine)))[15].toISOString()` is `(await loaded([fine]))[0].toISOString()`
    And `loaded(Array(16).fill(packed(2023, 2, 29)))` fails with InvalidValueError
    And `loaded(Array(16).fill(packed(2023, 2, 0)))` fails with InvalidValueError
    And `loaded(Array(16).fill(packed(2023, 0, 1)))` fails with InvalidValueError

  Scenario: MySQL's keys are worked out from the first only where no trigger could be hidden from the user
    Given I run:
      """js
      const Lot = untyped(class extends new Registry().model("lots", { id: t.integer().primaryKey().generated(), n: t.integer() }) {});
      const listed = async (grants, facts = [[1, "my_db", 0]], count = 2) => {
        server.answers = { "SELECT @@auto": table(facts, {}), "SHOW GRANTS": table(grants.map((line) => [line]), {}), INSERT: { ok: { affectedRows: 1, insertId: 1 } } };
        const own = newSession({}, createEngine("mysql://db.invalid/d", { dialect: mysqlDialect, driver: mysql2 }));
        own.addAll(Array.from({ length: count }, (_, n) => new Lot({ n })));
        server.answers.INSERT = { error: fault(1062) };
        const calls = await run(() => caught(own.flush()));
        await own.close();
        return calls.some((call) => call.includes("), ("));
      };
      const each = async (...lists) => { const all = []; for (const grants of lists) all.push(await listed(grants)); return all; };
      const all = "GRANT ALL PRIVILEGES ON *.* TO u";
      server.lockMode = 1;
      """
    Then `await each([all], ["GRANT r TO u", "GRANT TRIGGER ON `my\\_db`.* TO u"], ['GRANT SELECT, TRIGGER, EVENT ON "my_db"."lots" TO u'], ["GRANT INSERT,TRIGGER ON `my_db`.`lots` TO u", "REVOKE TRIGGER ON `other`.* FROM u"])` is `Array(4).fill(true)`
    And `await each([], ["GRANT SELECT ON *.* TO u"], ["GRANT TRIGGER ON `other`.* TO u"], ["GRANT TRIGGER ON `my_db`.`other` TO u"], [all, "REVOKE TRIGGER ON `my_db`.* FROM u"], ["GRANT NO_TRIGGER, TRIGGER_ADMIN, INSTALL ON *.* TO u"])` is `Array(6).fill(false)`
    And `[await listed([all], []), await listed([all], [[1, "my_db", 1]])]` is `[false, false]`
    And `((server.lockMode = 2), await listed([all], undefined, 16))` is `true`

  Scenario: Many MySQL rows with whole keys are updated from one JSON document, where their types can travel in it
    Given I run:
      """js
      const updating = async (columns, values, key = untyped(t.integer()), keyOf = untyped(Number)) => {
        const Lot = untyped(class extends untyped(new Registry()).model("lots", { id: key.primaryKey(), ...Object.fromEntries(Object.keys(columns).map((name) => [name, columns[name].nullable()])) }) {});
        const own = newSession({}, createEngine("mysql://db.invalid/d", { dialect: mysqlDialect, driver: mysql2 }));
        server.answers.UPDATE = { error: fault(1062) };
        const lots = Array.from({ length: 50 }, (_, id) => own.add(new Lot({ id: keyOf(id) })));
        await own.flush();
        for (const lot of lots) Object.assign(lot, values);
        const calls = await run(() => caught(own.flush()));
        await own.close();
        return calls.find((call) => call.includes("UPDATE")).replaceAll("`", "");
      };
      const joins = async (...given) => (await untyped(updating)(...given)).includes("JSON_TABLE");
      """
    Then `await updating({ a: t.boolean(), b: t.text() }, { a: true, b: "x" })` is:
      """js
      "prepared UPDATE lots RIGHT JOIN JSON_TABLE(?, '$[*]' COLUMNS (c0 BIGINT PATH '$[0]' ERROR ON ERROR, c1 LONGTEXT CHARACTER SET utf8mb4 PATH '$[1]' ERROR ON ERROR, " +
        "c2 BIGINT PATH '$[2]' ERROR ON ERROR)) AS alkahest_batch ON lots.id = alkahest_batch.c2 SET lots.a = alkahest_batch.c0, lots.b = alkahest_batch.c1"
      """
    And `await joins({ a: t.varchar(1), b: t.decimal(3, 1), c: t.date(), d: t.time(), e: t.timestamp(), f: t.uuid(), g: t.bigint(), h: t.integer().unsigned() }, { a: "a", b: "1.5", c: "2024-01-02", d: "01:02:03", e: new Date(0), f: crypto.randomUUID(), g: 1n, h: 1 })` is `true`
    And `[await joins({ a: t.float() }, { a: 1 }), await joins({ a: t.bigint().unsigned() }, { a: 1n }), await joins({ a: t.array(t.text()) }, { a: [] }), await joins({ a: t.text() }, { a: "x" }, t.varchar(5), String)]` is `Array(4).fill(false)`
    And `((server.version = "10.5.9-MariaDB"), await joins({ a: t.text() }, { a: "x" }))` is `false`
    And `((server.version = "8.0.11-TiDB"), await joins({ a: t.text() }, { a: "x" }))` is `false`
    And `((server.version = "11.10.5.1-MariaDB"), await joins({ a: t.text() }, { a: "x" }))` is `true`

  Scenario: A MySQL statement is prepared anew whenever a value is of another kind than before
    Given changes is `async (...values) => (await run(...values.map((value) => giving("? " + values, value)))).filter((call) => call.startsWith("drop")).length`
    Then `[await changes(1, new Uint8Array(1)), await changes(1, 1e15), await changes("a", 1n), await changes(1, "a"), await changes("a", 2n ** 63n), await changes(1n, 1e15)]` is `[1, 1, 1, 1, 0, 0]`
    And `(await run(giving("?", "1000000000000000")), clients[0].values)` is `["1000000000000000"]`
