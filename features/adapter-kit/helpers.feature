Feature: The toolkit that drivers share

  An adapter's author gets the built-in drivers' own helpers: for TLS options, for a database with one session, for
  loading a driver and for MySQL's values. Each means the same for every adapter that uses it.

  Background:
    Given I run:
      """js
      const { mkdirSync, writeFileSync } = process.getBuiltinModule("node:fs");
      const file = (/** @type {any} */ name, content = name) => (writeFileSync(tempPath(name), content), tempPath(name));
      const known = { ...TLS_OPTIONS, sslaccept: "", sslpassword: "", sslidentity: "", sslcrl: "", sslcrldir: "", ssl_min_protocol_version: "", ssl_max_protocol_version: "" };
      const tls = async (/** @type {any} */ connectArgs, /** @type {any} */ ...more) => {
        const plan = untyped(readTls)(new ConnectOptions(parseUrl("postgresql://h/d"), { connectArgs, connectTimeout: 1 }, known), ...more);
        return plan && [plan.optional, plan.verifiesHost, await plan.load()];
      };
      """

  Scenario: A TLS mode says whether TLS is optional, whether the host is verified, and what Node is given
    Then `await tls({})` is `undefined`
    And `await tls({}, "prefer")` is `[true, false, { rejectUnauthorized: false }]`
    And `await tls({ ssl: false }, "require")` is `undefined`
    And `await tls({ ssl: true })` is `[false, true, { rejectUnauthorized: true }]`
    And `await tls({ sslmode: "require" })` is `[false, false, { rejectUnauthorized: false }]`
    And `await tls({ sslmode: "require", sslrootcert: file("ca") })` is `[false, false, { rejectUnauthorized: true, ca: "ca" }]`
    And `await tls({ "ssl-mode": "VERIFY_CA", sslrootcert: file("ca") })` is `[false, false, { rejectUnauthorized: true, ca: "ca" }]`
    And `await tls({ "ssl-mode": "VERIFY_IDENTITY", sslmode: "verify-full" })` is `[false, true, { rejectUnauthorized: true }]`
    And `[await tls({ sslmode: "DISABLED" }), await tls({ sslmode: "PREFERRED" }), await tls({ sslmode: "REQUIRED" })]` is:
      """js
      [undefined, [true, false, { rejectUnauthorized: false }], [false, false, { rejectUnauthorized: false }]]
      """
    And `await tls({ sslmode: "No-Verify" })` is `[false, false, { rejectUnauthorized: false }]`
    And `await tls({ sslrootcert: file("ca") })` is `[false, true, { rejectUnauthorized: true, ca: "ca" }]`
    And `await tls({ sslrootcert: "system" })` is `[false, true, { rejectUnauthorized: true }]`
    And `await tls({ sslaccept: "strict", sslmode: "require" })` is `[false, true, { rejectUnauthorized: true }]`
    And `await tls({ sslaccept: "accept_invalid_certs", sslrootcert: file("ca") })` is `[false, false, { rejectUnauthorized: false, ca: "ca" }]`
    And `await tls({ ssl: { rejectUnauthorized: false, servername: "s" } })` is `[false, false, { rejectUnauthorized: false, servername: "s" }]`
    And `await tls({ ssl: '{"rejectUnauthorized":true}', sslmode: "require" })` is `[false, true, { rejectUnauthorized: true }]`
    And `await tls({ ssl: { ca: "own" }, sslmode: "require" })` is `[false, false, { ca: "own", rejectUnauthorized: true }]`
    And `await tls({ ssl: true, sslpassword: "p", ssl_min_protocol_version: "tlsv1.1", ssl_max_protocol_version: "TLSv1.3" })` is:
      """js
      [false, true, { passphrase: "p", minVersion: "TLSv1.1", maxVersion: "TLSv1.3", rejectUnauthorized: true }]
      """

  Scenario: TLS options that contradict each other, or lack a part, are refused
    Then `tls({ sslmode: "require", "ssl-mode": "prefer" })` fails with ArgumentError saying "The TLS options contradict each other"
    And `tls({ sslmode: "disable", ssl: true })` fails with ArgumentError saying "The TLS options contradict each other"
    And `tls({ sslmode: "disable", sslrootcert: "ca" })` fails with ArgumentError saying "The TLS options contradict each other"
    And `tls({ sslmode: "disable", sslaccept: "strict" })` fails with ArgumentError saying "The TLS options contradict each other"
    And `tls({ sslmode: "require", ssl: false })` fails with ArgumentError saying "The TLS options contradict each other"
    And `tls({ sslmode: "prefer", ssl: true })` fails with ArgumentError saying "The TLS options contradict each other"
    And `tls({ sslmode: "verify-full", ssl: { rejectUnauthorized: false } })` fails with ArgumentError saying "The TLS options contradict each other"
    And `tls({ sslmode: "no-verify", ssl: { rejectUnauthorized: true } })` fails with ArgumentError saying "The TLS options contradict each other"
    And `tls({ sslmode: "no-verify", sslrootcert: "ca" })` fails with ArgumentError saying "The TLS options contradict each other"
    And `tls({ sslmode: "require", sslrootcert: "system" })` fails with ArgumentError saying "sslrootcert=system needs sslmode=verify-full: anyone can get a public certificate"
    And `tls({ sslmode: "verify-ca" })` fails with ArgumentError saying "sslmode=verify-ca needs sslrootcert, the file of the authority to trust"
    And `tls({ sslmode: "allow" })` fails with ArgumentError saying "The option "sslmode" must be one of: "disable", "prefer", "require", "verify-ca", "verify-full""
    And `tls({ ssl: "{oops" })` fails with ArgumentError saying "The option "ssl" is not valid JSON"
    And `tls({ ssl: true, ssl_min_protocol_version: "SSLv3" })` fails with ArgumentError saying "The option "ssl_min_protocol_version" must be one of: "TLSv1", "TLSv1.1", "TLSv1.2", "TLSv1.3""
    And `tls({ sslcert: "c", sslrootcert: "ca" })` fails with ArgumentError saying "The client's certificate in sslcert needs its private key in sslkey"
    And `tls({ sslrootcert: tempPath("none") })` fails with ArgumentError saying "The file that "sslrootcert" names cannot be read: ENOENT: no such file or directory,"
    And `tls({}, "require", { variables: { sslrootcert: tempPath("none") } })` fails with ArgumentError saying "The file that "PGSSLROOTCERT" names cannot be read: ENOENT: no such file or directory,"
    And `tls({ sslcrl: file("crl") })` fails with ArgumentError saying "The file that "sslcrl" names cannot be read: it holds no revocation list in PEM form"

  Scenario: TLS files come from the options, then the environment, then their usual places
    Given usualFiles is `({ sslrootcert: file("usual ca"), sslcert: file("usual cert"), sslkey: file("usual key") })`
    And list is `(/** @type {any} */ body) => "-----BEGIN X509 CRL-----" + body + "-----END X509 CRL-----"`
    Then `await tls({ sslcert: file("cert"), sslkey: file("key") })` is `[false, true, { rejectUnauthorized: true, cert: "cert", key: "key" }]`
    And `await tls({ sslcert: file("cert") })` is `[false, true, { rejectUnauthorized: true, ca: "cert" }]`
    And `await tls({ sslcert: file("cert"), ssl: { key: "own" } })` is `[false, true, { key: "own", rejectUnauthorized: true, cert: "cert" }]`
    And `(await tls({ sslidentity: file("id") }))[2].pfx.toString("hex")` is `"6964"`
    And `await tls({}, undefined, { usualFiles })` is `undefined`
    And `await tls({}, "require", { usualFiles, variables: { sslrootcert: file("named ca") } })` is:
      """js
      [false, false, { rejectUnauthorized: true, ca: "named ca", cert: "usual cert", key: "usual key" }]
      """
    And `await tls({ ssl: { ca: "own" } }, "", { usualFiles: { ...usualFiles, sslkey: tempPath("none") } })` is `[false, true, { ca: "own", rejectUnauthorized: true }]`
    And `await tls({}, "require", { usualFiles: { sslkey: usualFiles.sslkey } })` is `[false, false, { rejectUnauthorized: false }]`
    And `await tls({}, "", { variables: { sslrootcert: "system" } })` is `[false, true, { rejectUnauthorized: true }]`
    When I run `mkdirSync(tempPath("lists")), file("lists/1", list("\nb\n") + list("c"))`
    Then `(await tls({ sslcrl: file("crl", list("a")), sslcrldir: tempPath("lists") }))[2].crl.map((/** @type {any} */ one) => one.slice(24, -22))` is `["a", "\nb\n", "c"]`

  Scenario: Connections that share one session take turns, each for its whole transaction
    When I run:
      """js
      const calls = untyped([]);
      let open = false;
      const noting = (/** @type {any} */ call, now = open) => void (calls.push(call), (open = now));
      const shared = new SharedSession(untyped({
        raw: 1, serverVersion: "9", alive: true, inTransaction: () => open,
        execute: (/** @type {any} */ sql) => noting(sql), close: () => noting("close"),
        begin: () => noting("begin", true), commit: () => noting("commit", false), rollback: () => noting("rollback", false),
        openCursor: () => ({ columns: ["n"], read: (/** @type {any} */ count) => [[count]], close: () => noting("close cursor") }),
      }));
      const [a, b, hasty, c] = [Infinity, Infinity, 5, Infinity].map((timeout) => untyped(shared.connect(timeout)));
      await a.begin({});
      const waiting = b.execute("b1", []);
      await c.commit(), await c.rollback(), await a.execute("a1", []);
      """
    Then `[calls.splice(0), a.inTransaction(), b.inTransaction(), a.raw, a.serverVersion]` is `[["begin", "a1"], true, false, { session: 1 }, "9"]`
    And `hasty.execute("late", [])` fails with LockTimeoutError saying "The database stayed busy for 5 ms"
    And `Promise.all([c.execute("c1", []), c.cancel()])` fails with CancelledError
    And `Promise.all([c.execute("c2", []), c.close()])` fails with DisconnectError
    And `c.execute("c3", [])` fails with DisconnectError
    When I run `await a.commit(), await waiting, await b.begin({}), await b.rollback()`
    Then `[calls.splice(0), b.alive, c.alive]` is `[["commit", "b1", "begin", "rollback"], true, false]`
    When cursor is `await a.openCursor("", [])`
    Then `[cursor.columns, cursor.exclusive, await cursor.read(2), await cursor.close(), await cursor.close(), calls.splice(0)]` is:
      """js
      [["n"], false, [[2]], undefined, undefined, ["close cursor"]]
      """
    When I run `await a.openCursor("", []), await a.begin({}), await a.close(), await a.close(), await b.execute("b2", []), await shared.close()`
    Then `calls` is `["begin", "rollback", "close cursor", "b2", "close"]`

  Scenario: A driver that does not load is named, with what to do
    Given failing is `(/** @type {any} */ code, /** @type {any} */ message) => () => Promise.reject(Object.assign(new Error(message), { code }))`
    Then `await loadDriver("x", async () => ({ default: 1 }))` is `1`
    And `await loadDriver("x", async () => ({ a: 1 }))` is `{ a: 1 }`
    And `(await caught(() => loadDriver("@a/b/c", failing("ERR_MODULE_NOT_FOUND", "Cannot find '@a/b'")))).message` is:
      """js
      'The driver "@a/b" is not installed. Install it with: npm install @a/b'
      """
    And `(await caught(() => loadDriver("a/b", failing("MODULE_NOT_FOUND", 'Cannot find "a/b"')))).message` is:
      """js
      'The driver "a" is not installed. Install it with: npm install a'
      """
    And `loadDriver("a", failing("MODULE_NOT_FOUND", "Cannot find 'other'\nmore"))` fails with MissingDriverError saying "The driver "a" does not load (Cannot find 'other')"
    And `loadDriver("a", failing(undefined, "'a' is broken"))` fails with MissingDriverError saying "The driver "a" does not load ('a' is broken)"

  Scenario: MySQL's values are written into a statement only where a placeholder stands
    Then `inlineMysqlValues("?,?,?,?,?,?,?,?,?", [null, true, false, 5n, -7, 0.25, new Uint8Array([1, 171]), "a-b c", "it's"])` is `"NULL,1,0,5,-7,2.5e-1,X'01ab','a-b c',_utf8mb4 X'69742773'"`
    And `inlineMysqlValues("'?\\'?' \"?\\\"?\" `?` /* ? */ # ?\n-- ?\n--? /*! ? */ /*M! ? */", [1, 2, 3])` is:
      """js
      `'?\\'?' "?\\"?" \`?\` /* ? */ # ?
      -- ?
      --1 /*! 2 */ /*M! 3 */`
      """
    And `inlineMysqlValues("? ?", [1])` fails with StatementError saying "The statement has 2 placeholders, and was given 1 values"
    And `inlineMysqlValues("?", [Infinity])` fails with StatementError saying "MySQL takes no lists and no infinite numbers as values"

  Scenario: What people type in a search box is read as alternatives of wanted and unwanted terms
    Then `readSearch('red "big, cat" -dog OR -"a b" é_1 or -only or !! "open')` is:
      """js
      [
        { wanted: [["red"], ["big", "cat"]], unwanted: [["dog"]] },
        { wanted: [["é_1"]], unwanted: [["a", "b"]] },
        { wanted: [["open"]], unwanted: [] },
      ]
      """

  Scenario: A URL with several hosts, odd characters or secrets is read and printed again
    Given read is `parseUrl("postgresql://u%40:p%2F@[::1]:1,b/d%20b?token=t&x=%26")`
    Then `[read.hosts, read.username, read.password, read.database, { ...read.query }]` is:
      """js
      [[{ host: "::1", port: 1 }, { host: "b", port: undefined }], "u@", "p/", "d b", { token: "t", x: "&" }]
      """
    And `[String(read), read.toString({ revealPassword: true }), process.getBuiltinModule("node:util").inspect(read)]` is:
      """js
      [
        "postgresql://u%40:***@[::1]:1,b/d%20b?token=***&x=%26",
        "postgresql://u%40:p%2F@[::1]:1,b/d%20b?token=t&x=%26",
        "DatabaseUrl postgresql://u%40:***@[::1]:1,b/d%20b?token=***&x=%26",
      ]
      """
    And `[String(read.with({ port: 2, query: {} })), String(read.with({ host: "c", password: undefined, query: {} }))]` is:
      """js
      ["postgresql://u%40:***@[::1]:2,b:2/d%20b", "postgresql://u%40@c:1/d%20b"]
      """
    And `String(parseUrl("mysql://:p@h:65535"))` is `"mysql://:***@h:65535"`
    And `parseUrl("mysql://h:65536/d")` fails with ArgumentError saying "The database URL cannot be read"
    And `parseUrl("mysql://h:0/d")` fails with ArgumentError saying "The database URL cannot be read"
    And `parseUrl("mysql://[h]/d")` fails with ArgumentError saying "The database URL cannot be read"
    And `parseUrl("mysql://a,,b/d")` fails with ArgumentError saying "The database URL cannot be read"
    And `parseUrl("mysql://u:p/q@h/d")` fails with ArgumentError saying "The database URL cannot be read"
    And `parseUrl("mysql://u:p#q@h/d")` fails with ArgumentError saying "The database URL cannot be read"
    And `parseUrl("mysql://u:%zz@h/d")` fails with ArgumentError saying "The database URL cannot be read"
    And `parseUrl("mysql://h/d?a")` fails with ArgumentError saying "The database URL cannot be read"
    And `parseUrl("mysql://h/d?=1")` fails with ArgumentError saying "The database URL cannot be read"
    And `parseUrl("mysql://h/d?a=1&a=2")` fails with ArgumentError saying "The database URL cannot be read"
    And `parseUrl("mysql://h/d\u0001e")` fails with ArgumentError saying "The database URL cannot be read"
    And `parseUrl("sqlite://app.db")` fails with ArgumentError saying "The database URL cannot be read"
