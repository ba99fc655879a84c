Feature: What the built-in PostgreSQL dialect asks of pg

  The option `driver` takes any module in the shape of pg. The dialect hands it the URL's settings, decides on TLS and on
  the way of logging in, and then speaks the extended protocol through it. The module here only takes notes and gives
  the answers that a scenario has written out, so nothing is connected to.

  Background:
    Given I run:
      """js
      const { EventEmitter } = process.getBuiltinModule("node:events");
      const [clients, messages, ran, server] = untyped([[], [], [], { answers: {} }]);
      const fault = (code, message = "it failed") => Object.assign(new Error(message), { code });
      function Client(config) {
        const [client, wire, texts, due] = untyped([new EventEmitter(), new EventEmitter(), {}, []]);
        const noting = (name, then) => (...given) => void (messages.push([name, ...given]), then?.(...given));
        let [status, line] = ["I", Promise.resolve()];
        Object.assign(wire, {
          stream: { cork: noting("cork"), uncork: noting("uncork"), destroy: noting("destroy") },
          parse: noting("parse", ({ name, text }) => (texts[name] = { text, how: name && "prepare " })),
          bind: noting("bind", ({ statement, values }) => { due.push(texts[statement].text), ran.push(texts[statement].how + texts[statement].text), (texts[statement].how = "reuse "); if (server.unsendable || (values.length > 0 && !/\$|^SELECT$/.test(due.at(-1)))) throw fault("BIND"); }),
          close: noting("close", ({ name }) => ran.push("drop " + texts[name].text)),
          connect: noting("connect", () => setImmediate(() => (server.cancelling ?? ["connect", "end"]).forEach((event) => wire.emit(event, fault(event))))),
          ...Object.fromEntries(["describe", "execute", "sync", "sendCopyFail", "requestSsl", "cancel"].map((name) => [name, noting(name)])),
        });
        async function answer(query) {
          query.submit(wire);
          await new Promise(setImmediate);
          let failed = false;
          for (const sql of due.splice(0)) {
            const key = Object.keys(server.answers).find((start) => sql.startsWith(start)) ?? "";
            const usual = /set_config\('TimeZone/.test(sql) ? { rows: [["x", "public", "16.2 (Debian)"]] } : /pg_available/.test(sql) ? { types: [16, 25, 16], rows: [["f", null, "f"]] } : {};
            const { rows, types = [], error, notice, copy, tag = status === "E" ? "ROLLBACK" : sql } = server.answers[key] ?? usual;
            if (notice) client.emit("notice", notice);
            if (copy) query.handleCopyInResponse(wire);
            if (error) delete server.answers[key], query.handleError(error), (failed = true), await new Promise(setImmediate);
            status = /^(COMMIT|ROLLBACK)$/.test(sql) ? "I" : error ? status.replace("T", "E") : /^(BEGIN|ROLLBACK TO)/.test(sql) ? "T" : status;
            if (error) break;
            if (rows) query.handleRowDescription({ fields: types.map((dataTypeID, i) => ({ name: "c" + i, dataTypeID })) });
            for (const row of rows ?? []) query.handleDataRow({ fields: [...row] });
            sql === "" ? query.handleEmptyQuery() : query.handleCommandComplete({ text: tag });
          }
          wire.emit("readyForQuery", { status });
          if (!failed) query.handleReadyForQuery();
        }
        clients.push(client);
        return Object.assign(client, server.old ? {} : { sslNegotiation: config.sslnegotiation, enableChannelBinding: config.enableChannelBinding }, {
          config, connection: wire, host: config.host, port: config.port, processID: 7, secretKey: 8, ref: noting("ref"), unref: noting("unref"),
          connect: async () => server.login?.(client), end: async () => noting("end")(), query: (query) => void (line = line.then(() => answer(query))),
        });
      }
      async function open(address = "db.invalid/d", { env = {}, connectArgs = {}, connectTimeout = 900, deadline = undefined } = untyped({})) {
        const before = process.env;
        process.env = env;
        try {
          clients.length = ran.length = 0;
          server.driver = postgresqlDialect.createDriver(parseUrl("postgresql://" + address), { connectArgs, connectTimeout, module: { Client } });
          return untyped(await server.driver.connect(deadline));
        } finally {
          process.env = before;
        }
      }
      const config = async (address, more) => (await open(address, more), clients.at(-1).config);
      const { mkdirSync, writeFileSync } = process.getBuiltinModule("node:fs");
      const file = (name, content = name) => (writeFileSync(tempPath(name), content), tempPath(name));
      let link = await open("/d", { connectArgs: { host: tempPath("") } });
      const run = async (...steps) => {
        ran.length = messages.length = 0;
        for (const step of steps) await (typeof step === "function" ? step() : link.execute(step, step.includes("$") ? [1] : []));
        return ran.splice(0);
      };
      const [begin, commit, rollback] = [() => link.begin({}), () => link.commit(), () => link.rollback()];
      const failing = (sql, code) => async () => ((server.answers[sql] = { error: fault(code) }), caught(link.execute(sql, sql.includes("$") ? [1] : [])));
      """

  Scenario: Each option of a PostgreSQL URL reaches pg under pg's name for it
    Then `await config("u:p@db.invalid:7/d")` matches:
      """js
      ({
        host: "db.invalid", port: 7, user: "u", password: "p", database: "d", client_encoding: "utf8", connectionTimeoutMillis: 900,
        keepAlive: true, keepAliveInitialDelayMillis: 60000, sslnegotiation: "postgres", enableChannelBinding: false,
      })
      """
    And `await config("u:p@db.invalid:7/d?host=other.invalid&port=65535&user=v&password=q&dbname=e&application_name=a&fallback_application_name=f&options=-c%20x")` matches:
      """js
      ({ host: "other.invalid", port: 65535, user: "v", password: "q", database: "e", application_name: "a", fallback_application_name: "f", options: "-c x" })
      """
    And `await config("db.invalid/d?port=1&statement_timeout=1&lock_timeout=2&idle_in_transaction_session_timeout=3&connect_timeout=4&keepalives=0&keepalives_idle=5&client_encoding=UTF8")` matches:
      """js
      ({ port: 1, statement_timeout: 1, lock_timeout: 2, idle_in_transaction_session_timeout: 3, connectionTimeoutMillis: 4000, keepAlive: false, keepAliveInitialDelayMillis: 5000 })
      """
    And `await config("db.invalid/d?client_encoding=utf-8&supa=x", { connectArgs: { password: Date.now }, connectTimeout: Infinity })` matches `{ password: Date.now, connectionTimeoutMillis: 0 }`
    And `open("db.invalid/d?port=0")` fails with ArgumentError saying "A port is from 1 to 65535"
    And `open("db.invalid/d?port=65536")` fails with ArgumentError saying "A port is from 1 to 65535"
    And `open("db.invalid/d?client_encoding=latin1")` fails with ArgumentError saying "client_encoding"
    And `open("db.invalid/d?schema=a&search_path=b")` fails with ArgumentError saying "schema and search_path set the same thing"
    And `await Promise.all(["currentSchema", "database", "username", "socket", "sslca", "requiressl", "timezone", "max_idle_connection_lifetime", "Search-Path"].map((name) => caught(() => createEngine(`postgresql://db.invalid/d?${name}=1`, { dialect: postgresqlDialect }))))` matches:
      """js
      [/Write search_path/, /Write dbname/, /Write user/, /Write host/, /Write sslrootcert/, /Write sslmode=require/, /UTC/, /poolPrePing/, /Write search_path\.$/].map((message) => ({ message }))
      """

  Scenario: A new PostgreSQL session gets its search path, and tells what the server has
    Given bound is `async (address) => ((messages.length = 0), await open(address), messages.find(([name]) => name === "bind")[1].values)`
    Then `[link.serverVersion, link.flavor.capabilities.vectors, link.flavor.capabilities.nullsNotDistinct, link.flavor.capabilities.sequences]` is `["16.2", false, false, true]`
    And `[await bound("db.invalid/d"), ran[0]]` is `[[], POSTGRESQL_SESSION_SETUP + ", current_schema(), current_setting('server_version')"]`
    And `[await bound("db.invalid/d?search_path=a,b"), ran[0]]` matches `[["a,b"], /, set_config\('search_path', \$1, false\), current_schema/]`
    And `await bound("db.invalid/d?schema=a%22b")` is `['"a""b"']`
    And `[...POSTGRESQL_SESSION_SETUP.matchAll(/set_config\('(\w+)', '(.*?)'/g)].map(([, name, value]) => `${name}=${value}`)` is:
      """js
      [
        "TimeZone=UTC", "DateStyle=ISO, MDY", "standard_conforming_strings=on", "extra_float_digits=3", "bytea_output=hex", "client_encoding=UTF8",
        "IntervalStyle=postgres", "array_nulls=on", "transform_null_equals=off", "quote_all_identifiers=off", "gin_fuzzy_search_limit=0", "exit_on_error=off",
      ]
      """
    And `POSTGRESQL_SESSION_SETUP` matches `/client_min_messages.*'warning'/`
    When I run `server.answers["SELECT EXISTS"] = { types: [16, 25, 16], rows: [["t", '["abs"]', "t"]] }`
    Then `(await open()).flavor.capabilities` matches `{ vectors: true, nullsNotDistinct: true }`
    And `[(await run(async () => (link = await server.driver.connect()))).length, link.flavor.capabilities.vectors]` is `[1, true]`
    And `(server.answers["SELECT EXISTS"] = { error: fault("42501") }, (await open()).flavor) === postgresqlFlavor` is `true`
    And `(server.answers["SELECT EXISTS"] = { error: fault("0A000") }, (await open()).flavor) === postgresqlFlavor` is `true`
    And `(server.answers["SELECT EXISTS"] = { error: fault("XX042") }, (await caught(open())).code)` is `"XX042"`
    And `messages.slice(-2)` is `[["end"], ["destroy"]]`

  Scenario: Behind a pooler, named or inferred, nothing is kept in a PostgreSQL session
    Given pooled is `async (...addresses) => { const all = []; for (const one of addresses) all.push(!(await open(one)).flavor.capabilities.ownSession); return all; }`
    Then `await pooled("db.invalid?pooler=transaction", "db.invalid?pgbouncer=true", "db.invalid?pgbouncer=true&pooler=transaction&schema=public", "x.supabase.co:6543", "x.supabase.com:6543", "ep-1-pooler.eu.aws.neon.tech", "x.psdb.cloud:6432")` is `Array(7).fill(true)`
    And `await pooled("db.invalid?schema=a", "x.supabase.co:6543?pooler=session", "x.supabase.co:6543?pgbouncer=false", "x.supabase.co", "x.supabase.co:65430", "a.ep-pooler.eu.neon.tech", "x.psdb.cloud:64320")` is `Array(7).fill(false)`
    And `open("db.invalid?pooler=session&pgbouncer=true")` fails with ArgumentError saying "pooler and pgbouncer contradict each other"
    And `open("db.invalid?pooler=transaction&search_path=a")` fails with ArgumentError saying "Behind a pooler, search_path would not follow the connection"
    And `open("db.invalid?pooler=transaction&schema=app")` fails with ArgumentError saying "schema=app would not follow the connection. Set search_path with ALTER ROLE"
    When I run `link = await open("db.invalid?pooler=transaction&schema=public")`
    Then `ran[0].includes("search_path")` is `false`
    And `await run("SELECT $1", "SELECT $1")` is `["SELECT $1", "SELECT $1"]`

  Scenario: PostgreSQL is tried with TLS and without it, in the order that the mode and the host ask for
    Given I run:
      """js
      const [noTls, turnedAway] = [fault(undefined, "The server does not support SSL connections"), fault("28000", "no entry")];
      const tries = async (address, plain, tls, env) => {
        server.login = ({ config }) => { if (config.ssl ? tls : plain) throw config.ssl ? tls : plain; };
        const outcome = await open(address, { env }).then(() => "open", (error) => error.message ?? error);
        return [...clients.map(({ config }) => (config.ssl ? "tls" : "plain")), outcome].join(", ");
      };
      const each = async (list, work) => { const all = new Set(); for (const one of list) all.add(await work(one)); return [...all]; };
      """
    Then `await each(["localhost", "LOCALHOST", "127.0.10.200", "[::1]", "/d?host=/run/none", "/d", "db.invalid?sslmode=disable"], tries)` is `["plain, open"]`
    And `await each(["db.invalid", "localhost.invalid", "my.localhost", "127.0.0.1.invalid", "localhost?sslmode=prefer", "localhost?ssl-mode=PREFERRED", "localhost?sslmode=require", "localhost?channel_binding=prefer&ssl=true"], tries)` is `["tls, open"]`
    And `await each([{ PGHOST: "db.invalid" }, { PGSSLMODE: "prefer" }, { PGSSLROOTCERT: file("ca") }], (env) => tries("/d", null, null, env))` is `["tls, open"]`
    And `await tries("/d", null, null, { PGSSLMODE: "allow", PGREQUIRESSL: "1" })` is `"plain, open"`
    And `await each([turnedAway, fault("08P01", "SSL required"), fault("XX000", "TLS required")], (error) => tries("localhost", error))` is `["plain, tls, open"]`
    And `await each([fault("28P01", "SSL"), fault("08P011", "SSL"), fault("XXX000", "SSL"), fault(["XX000"], "SSL"), "SSL"], (error) => tries("localhost", error))` is `["plain, SSL"]`
    And `await tries("localhost", fault("08P01"))` is `"plain, it failed"`
    And `await each([noTls, turnedAway, fault("CERT_HAS_EXPIRED")], (error) => tries("db.invalid", null, error))` is `["tls, plain, open"]`
    And `await tries("db.invalid", null, fault("28P01"))` is `"tls, it failed"`
    And `await tries("db.invalid", null, new ArgumentError("bad TLS file"))` is `"tls, bad TLS file"`
    And `await tries("db.invalid?sslmode=prefer", null, noTls)` is `"tls, plain, open"`
    And `await tries("db.invalid?sslmode=prefer", null, turnedAway)` is `"tls, no entry"`
    And `await each(["sslmode=require", "channel_binding=require"], (option) => tries("db.invalid?" + option, null, noTls))` is `["tls, " + noTls.message]`
    And `await tries("localhost", null, noTls, { PGREQUIRESSL: "1" })` is `"tls, " + noTls.message`
    And `await tries("localhost", turnedAway, noTls)` is `"plain, tls, no entry"`
    And `await tries("localhost", turnedAway, fault("28P01"))` is `"plain, tls, it failed"`
    And `await tries("db.invalid", turnedAway, noTls)` is `"tls, plain, no entry"`
    And `await tries("db.invalid", turnedAway, fault("CERT_HAS_EXPIRED"))` is `"tls, plain, it failed"`

  Scenario: Where the options are silent, libpq's variables and usual files decide on TLS
    Given I run:
      """js
      const ssl = async (env, query = "") => { const { checkServerIdentity, ...rest } = (await config("db.invalid/d?" + query, { env })).ssl; return [checkServerIdentity === undefined, rest]; };
      const list = (body) => "-----BEGIN X509 CRL-----" + body + "-----END X509 CRL-----";
      mkdirSync(tempPath(".postgresql")), mkdirSync(tempPath("lists")), file("lists/one", list("b"));
      for (const name of ["root.crt", "postgresql.crt", "postgresql.key"]) file(".postgresql/" + name, name);
      file(".postgresql/root.crl", list("usual"));
      const named = { PGSSLMODE: "verify-ca", PGSSLROOTCERT: file("ca"), PGSSLCERT: file("cert"), PGSSLKEY: file("key") };
      """
    Then `await ssl({ PGSSLMODE: "require", PGSSLSNI: "", PGGSSENCMODE: "disable" })` is `[false, { rejectUnauthorized: false }]`
    And `await ssl({ PGSSLROOTCERT: "system" })` is `[true, { rejectUnauthorized: true }]`
    And `await ssl({ ...named, PGSSLCRL: file("crl", list("a")), PGSSLCRLDIR: tempPath("lists"), PGSSLMINPROTOCOLVERSION: "TLSv1.2", PGSSLMAXPROTOCOLVERSION: "TLSv1.3" })` is:
      """js
      [false, { rejectUnauthorized: true, ca: "ca", cert: "cert", key: "key", crl: [list("a"), list("b")], minVersion: "TLSv1.2", maxVersion: "TLSv1.3" }]
      """
    And `await ssl({ ...named, PGSSLCERTMODE: "disable" })` is `[false, { rejectUnauthorized: true, ca: "ca" }]`
    And `await ssl({ HOME: tempPath("") }, "sslmode=verify-full")` is `[true, { rejectUnauthorized: true, ca: "root.crt", cert: "postgresql.crt", key: "postgresql.key", crl: [list("usual")] }]`
    And `await config("db.invalid", { env: { PGSSLMODE: "require", PGSSLNEGOTIATION: "direct", PGCHANNELBINDING: "prefer" } })` matches `{ sslnegotiation: "direct", enableChannelBinding: true }`
    And `await config("localhost?channel_binding=prefer", { env: { PGSSLSNI: "0" } })` matches `{ ssl: false, enableChannelBinding: false }`
    And `await config("db.invalid?sslmode=disable", { env: { PGSSLSNI: "0" } })` matches `{ ssl: false }`
    And `(await config("db.invalid?sslmode=require")).enableChannelBinding` is `false`
    And `ssl({ PGSSLSNI: "0" }, "sslmode=require")` fails with ArgumentError saying "PGSSLSNI must be one of: 1. Or give the option "sslsni""
    And `ssl({}, "sslsni=0")` fails with ArgumentError saying "sslsni"
    And `ssl({ PGGSSENCMODE: "require" })` fails with ArgumentError saying "PGGSSENCMODE must be one of: disable, prefer"
    And `ssl({ PGREQUIREPEER: "postgres" })` fails with ArgumentError saying "PGREQUIREPEER cannot be honoured"
    And `ssl({ PGREQUIREAUTH: "magic" })` fails with ArgumentError saying "require_auth lists some of"
    And `ssl({}, "require_auth=!md5,x!password")` fails with ArgumentError saying "require_auth lists some of"
    And `ssl({}, "sslcertmode=disable&sslidentity=id")` fails with ArgumentError saying "sslcertmode=disable contradicts"
    And `ssl({}, "sslmode=disable&sslnegotiation=direct")` fails with ArgumentError saying "sslnegotiation=direct needs"
    When I run `server.old = true`
    Then `ssl({}, "sslmode=require&sslnegotiation=direct")` fails with UnsupportedError saying "This version of pg has no sslnegotiation=direct"
    And `ssl({}, "sslmode=require&channel_binding=prefer")` fails with UnsupportedError saying "This version of pg has no channel_binding"

  Scenario: A way of logging in that the options forbid is hung up on, before pg can answer it
    Given I run:
      """js
      const logIn = async (query, steps, mechanisms = ["SCRAM-SHA-256"]) => {
        let hungUp = false;
        server.login = ({ connection }) => {
          messages.length = 0;
          for (const step of steps) connection.emit("authentication" + step, { mechanisms });
          hungUp = messages.some(([name]) => name === "destroy");
        };
        return [await open("localhost?" + query).then(() => "open", (error) => error.message), hungUp];
      };
      const [scram, plus] = [["SASL", "SASLFinal"], ["SCRAM-SHA-256-PLUS"]];
      """
    Then `[await logIn("", ["MD5Password"]), await logIn("require_auth=md5", ["MD5Password"]), await logIn("require_auth=!md5", ["CleartextPassword"]), await logIn("require_auth=none", [])]` is `Array(4).fill(["open", false])`
    And `[await logIn("require_auth=scram-sha-256", scram), await logIn("channel_binding=require", scram, plus), await logIn("require_auth=password", ["CleartextPassword"])]` is `Array(3).fill(["open", false])`
    And `await logIn("require_auth=md5", ["CleartextPassword"])` matches `[/logging in is "password", which require_auth does not allow/, true]`
    And `await logIn("require_auth=!md5", ["MD5Password"])` matches `[/logging in is "md5"/, true]`
    And `await logIn("require_auth=md5", scram)` matches `[/logging in is "scram-sha-256"/, true]`
    And `await logIn("require_auth=scram-sha-256", ["SASL"])` matches `[/logging in is "none"/, false]`
    And `await logIn("channel_binding=require", scram)` matches `[/^channel_binding=require needs a login by SCRAM over TLS/, true]`
    And `await logIn("channel_binding=require", ["MD5Password"])` matches `[/^channel_binding=require/, true]`
    And `await logIn("channel_binding=require", ["SASL"], plus)` matches `[/^channel_binding=require/, false]`

  Scenario: A PostgreSQL statement is cancelled over a second connection, made as the first was
    Given cancelling is `async (address, events) => { server.cancelling = events; const one = await open(address); messages.length = 0; await one.cancel(); return messages.map((parts) => parts.join(" ")); }`
    Then `await cancelling("db.invalid:5?sslmode=disable", ["connect", "end"])` is `["connect 5 db.invalid", "cancel 7 8", "destroy"]`
    And `await cancelling("/d?host=/run/none&port=5", ["connect", "error"])` is `["connect /run/none/.s.PGSQL.5", "cancel 7 8", "destroy"]`
    And `await cancelling("db.invalid:5?sslmode=require", ["connect", "sslconnect", "end"])` is `["connect 5 db.invalid", "requestSsl", "cancel 7 8", "destroy"]`
    And `await cancelling("db.invalid:5?sslmode=require&sslnegotiation=direct", ["connect", "sslconnect", "end"])` is `["connect 5 db.invalid", "cancel 7 8", "destroy"]`
    And `(await caught(cancelling("db.invalid:5", ["error"]))).code` is `"error"`

  Scenario: A PostgreSQL connection knows when it is lost, and gives up its socket
    Given stop is `new AbortController()`
    Then `(await run(() => link.keepProcessAlive(false), () => link.keepProcessAlive(true), () => link.close()), [messages.flat(), link.alive])` is `[["unref", "ref", "end", "destroy"], false]`
    And `((link = await open()), await run(begin, "SELECT 1"), clients[0].emit("error"), [link.alive, link.inTransaction()])` is `[false, false]`
    And `((link = await open()), clients[0].emit("end"), [link.alive, await run(commit, begin)])` is `[false, ["COMMIT", "BEGIN"]]`
    And `((link = await open()), await run(failing("SELECT 1", "42601")), link.alive)` is `true`
    And `(await run(failing("SELECT 1", "57P01")), link.alive)` is `false`
    And `(await open("db.invalid", { deadline: stop.signal }), await run(() => stop.abort(new RangeError("late"))), messages)` is `[["destroy"]]`
    And `open("db.invalid", { deadline: stop.signal })` fails with RangeError
    When I run `link = await open(), server.answers.SELECT = { notice: { routine: "other" } }, await run("SELECT 1")`
    And I run `server.answers.COMMIT = { notice: { routine: "SyncRepWaitForLSN", message: "not replicated" } }`
    Then `[await caught(run(begin, "SELECT 1", commit)), link.alive]` matches `[{ code: "08007", message: "not replicated" }, false]`

  Scenario: A PostgreSQL statement travels in one flight, with its values as text and its BEGIN in front
    Given values is `async (...given) => (await run(() => link.execute("SELECT", given)), messages.find(([name]) => name === "bind")[1].values)`
    Then `(await run(begin, "SELECT 1"), messages)` is:
      """js
      [
        ["cork"], ["parse", { name: "", text: "BEGIN" }], ["bind", { statement: "", values: [] }], ["execute", { portal: "" }],
        ["parse", { name: "", text: "SELECT 1" }], ["bind", { statement: "", values: [] }], ["describe", { type: "P", name: "" }], ["execute", { portal: "" }], ["sync"], ["uncork"],
      ]
      """
    And `(await run("SELECT $1"), await run("SELECT $1"), messages.map(([name]) => name))` is `["cork", "bind", "execute", "sync", "uncork"]`
    And `await values(1, 2n, true, "a", null, new Uint8Array([9, 1, 2]).subarray(1))` is `["1", "2", "true", "a", null, Buffer.from([1, 2])]`
    And `await values([1, 2.5], [true, false], ["a", "b,"], ['q"', "\\", "c"], [1, null, 2n, "x"], [new Uint8Array([171])], [[1], ["a"]], [])` is:
      """js
      ["{1,2.5}", "{true,false}", '{"a","b,"}', '{"q\\"","\\\\","c"}', '{1,NULL,2,"x"}', '{"\\\\xab"}', '{{1},{"a"}}', "{}"]
      """
    And `link.execute("SELECT", Array(65536).fill(1))` fails with StatementError saying "65536 parameters, and the database takes at most 65535. Split it"
    When I run:
      """js
      server.answers.READ = { tag: "INSERT 0 12", types: [16, 17, 20, 20, 21, 23, 26, 700, 701, 1700, 23], rows: [["t", "\\x01ff", "5", "9007199254740993", "1", "2", "3", "0.5", "1e3", "1.50", null]] };
      return link.execute("READ", []);
      """
    Then the result matches `{ rowCount: 12, columns: { 0: "c0", length: 11 }, rows: [[true, Buffer.from([1, 255]), 5, 9007199254740993n, 1, 2, 3, 0.5, 1000, "1.50", null]] }`
    And `await link.execute("CREATE TABLE", [])` matches `{ rowCount: 0, columns: [], rows: [] }`
    And `((server.answers.COPY = { copy: true }), await run("COPY"), messages.slice(-2))` matches `[["sendCopyFail", /needs the driver's own connection/], ["sync"]]`
    And `((server.unsendable = true), (await caught(run("SELECT 1"))).code)` is `"BIND"`

  Scenario: A PostgreSQL transaction begins with its first statement, or at once for a client that was handed out
    Then `[await run(begin), link.inTransaction(), await run("SELECT 1", "SELECT 2", commit), link.inTransaction()]` is `[[], true, ["BEGIN", "SELECT 1", "SELECT 2", "COMMIT"], false]`
    And `await run(commit, rollback)` is `[]`
    And `await run(() => link.begin({ isolationLevel: "repeatable read", readOnly: true }), "SELECT 1", begin, rollback)` is `["BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY", "SELECT 1", "BEGIN", "ROLLBACK"]`
    And `await caught(run(begin, failing("SELECT 1", "42601"), commit))` matches `{ code: "25P02", message: /Nothing was committed/ }`
    And `((server.answers.COMMIT = { error: fault("23503") }), await caught(run(begin, "SELECT 1", commit)), link.inTransaction())` is `false`
    And `await run(() => sleep(2), begin, () => void link.raw, "SELECT 1", commit)` is `["BEGIN", "", "SELECT 1", "COMMIT"]`
    And `[await run(begin), await run(commit, () => void link.raw, "SELECT 1"), link.raw === clients[0]]` is `[["BEGIN"], ["COMMIT", "SELECT 1"], true]`
    When I run `link = await open(), server.answers.BEGIN = { error: fault("0A000") }, await run(begin, () => void link.raw, () => link.execute("SELECT 1", []))`
    Then `link.alive` is `false`

  Scenario: A prepared PostgreSQL statement is reused only while its tables cannot have changed, or where a failure can be repeated
    Given I run `link = await open("db.invalid?statement_cache_size=3")`
    And again is `async (between) => (await run(begin, "UPDATE $1", between, "UPDATE $1", commit)).at(-2)`
    Then `await run("SELECT $1", "SELECT $1", "UPDATE $1", "UPDATE $1")` is `["prepare SELECT $1", "reuse SELECT $1", "prepare UPDATE $1", "drop UPDATE $1", "prepare UPDATE $1"]`
    And `await run(begin, "SELECT $1", "SELECT $1", commit)` is `["BEGIN", "reuse SELECT $1", "reuse SELECT $1", "COMMIT"]`
    And `await run(begin, "SELECT 1", "SELECT $1", commit)` is `["BEGIN", "SELECT 1", "drop SELECT $1", "prepare SELECT $1", "COMMIT"]`
    And `messages.find(([name]) => name === "close")` matches `["close", { type: "S", name: /^alkahest_\w{1,8}_\d+$/ }]`
    And `[await again("SELECT 1"), await again("INSERT 0 1"), await again("SAVEPOINT"), await again("CLOSE CURSOR")]` is `Array(4).fill("reuse UPDATE $1")`
    And `[await again("ALTER TABLE"), await again("SELECT set_config()"), await again("ROLLBACK TO a")]` is `Array(3).fill("prepare UPDATE $1")`
    And `await run("SELECT $2", "SELECT $1", "SELECT $3", "SELECT $4")` is `["prepare SELECT $2", "reuse SELECT $1", "drop UPDATE $1", "prepare SELECT $3", "drop SELECT $2", "prepare SELECT $4"]`
    And `(await run("SELECT $1".padEnd(20001), "SELECT $1".padEnd(20000))).map((sql) => sql.trim())` is `["SELECT $1", "drop SELECT $1", "prepare SELECT $1"]`

  Scenario: A prepared PostgreSQL select that has gone stale is prepared anew, unseen
    Given stale is `async (code, ...before) => (await run("SELECT $1"), run(...before, () => (server.answers["SELECT $1"] = { error: fault(code) }), "SELECT $1"))`
    Then `[await stale("0A000"), await stale("26000"), await stale("42703"), await stale("22P02"), await stale("22003"), await stale("22007")]` is `Array(6).fill(["reuse SELECT $1", "drop SELECT $1", "prepare SELECT $1"])`
    And `await stale("0A000", () => link.begin({ readOnly: true }))` is `["BEGIN READ ONLY", "reuse SELECT $1", "drop SELECT $1", "ROLLBACK", "BEGIN READ ONLY", "prepare SELECT $1"]`
    And `(await caught(stale("0A000"))).code` is `"0A000"`
    And `(await run(rollback), (await caught(stale("22012"))).code)` is `"22012"`
    And `await run(failing("SELECT $2", "42703"), "SELECT $2")` is `["drop SELECT $1", "prepare SELECT $2", "drop SELECT $2", "prepare SELECT $2"]`
    And `(void link.raw, await stale("0A000", begin))` is `["BEGIN", "reuse SELECT $1", "drop SELECT $1", "ROLLBACK", "BEGIN", "prepare SELECT $1"]`

  Scenario: A PostgreSQL cursor outlives its statement, stops fetching at its end, and is closed only while it exists
    Given I run:
      """js
      let cursor = untyped(undefined);
      const declare = async () => (cursor = await link.openCursor("SELECT $1", [1]));
      const [read, close] = [(count) => () => cursor.read(count), () => cursor.close()];
      const told = async (...steps) => (await run(...steps)).map((sql) => sql.replace(/alkahest_cursor_/, "c").replace(/^SELECT 1 FROM pg_catalog.pg_cursors.*/, "look"));
      Object.assign(server.answers, { FETCH: { types: [23], rows: [["1"], ["2"]] }, "SELECT 1 FROM": { rows: [["1"]] } });
      """
    Then `[await told(declare), cursor.columns, cursor.exclusive]` is `[["DECLARE c1 NO SCROLL CURSOR WITH HOLD FOR SELECT $1"], [], false]`
    And `[await cursor.read(2), cursor.columns]` is `[[[1], [2]], ["c0"]]`
    And `[await told(read(2), read(2 ** 31 - 1)), await cursor.read(2)]` is `[["FETCH FORWARD 2 FROM c1", "FETCH FORWARD 2147483647 FROM c1"], []]`
    And `await told(close, close)` is `["look", "CLOSE c1"]`
    And `messages.filter(([name]) => name === "bind").map(([, { values }]) => values)` is `[["alkahest_cursor_1"], []]`
    And `await told(begin, declare, read(Infinity), failing("DROP", "42601"), close, rollback)` is `["BEGIN", "DECLARE c2 NO SCROLL CURSOR FOR SELECT $1", "FETCH FORWARD ALL FROM c2", "DROP", "ROLLBACK", "look", "CLOSE c2"]`
    And `((server.answers["SELECT 1 FROM"].rows = []), (await told(declare, close, read(1))).slice(1))` is `["look"]`
    And `(await told(declare, () => link.close(), close)).slice(1)` is `[]`
