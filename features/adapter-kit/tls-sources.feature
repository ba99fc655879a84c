Feature: TLS settings from several sources

  `readTls` joins the options, an object of Node's own settings, the environment and the usual files. What was given
  outright wins, and what only lies around neither turns TLS on nor contradicts anything.

  Background:
    Given I run:
      """js
      const file = (name, content = name) => (process.getBuiltinModule("node:fs").writeFileSync(tempPath(name), content), tempPath(name));
      const known = { ...TLS_OPTIONS, ...ConnectOptions.MORE_TLS, sslidentity: "", sslcrl: "" };
      const tls = async (connectArgs, ...more) => {
        const plan = untyped(readTls)(new ConnectOptions(parseUrl("postgresql://h/d"), { connectArgs, connectTimeout: 1 }, known), ...more);
        return plan && [plan.verifiesHost, await plan.load()];
      };
      const list = "-----BEGIN X509 CRL-----a-----END X509 CRL-----";
      """

  Scenario: An authority that was given outright wins over one that lies around
    Then `await tls({ ssl: { ca: "own" }, sslmode: "require" }, "", { variables: { sslrootcert: "system" } })` is `[false, { ca: "own", rejectUnauthorized: true }]`
    And `await tls({ sslcert: file("authority"), sslcrl: file("crl", list) }, "", { usualFiles: { sslrootcert: tempPath("none") }, variables: { sslrootcert: tempPath("none") } })` is `[true, { rejectUnauthorized: true, crl: [list], ca: "authority" }]`
    And `await tls({ sslrootcert: file("ca"), sslmode: "require" }, "", { usualFiles: { sslcert: file("usual") } })` is `[false, { rejectUnauthorized: true, ca: "ca" }]`
    And `await tls({ sslkey: file("key"), sslmode: "require" })` is `[false, { rejectUnauthorized: false, key: "key" }]`
    And `await tls({ ssl: { cert: "own" }, sslmode: "require" }, "", { variables: { sslkey: file("key") } })` is `[false, { cert: "own", rejectUnauthorized: false, key: "key" }]`
    And `await tls({ ssl: { crl: "own" }, sslcrl: file("crl", list) })` is `[true, { crl: ["own", list], rejectUnauthorized: true }]`
    And `await tls({ sslmode: "disable" }, "require", { variables: { sslrootcert: "system", sslcert: "c", sslkey: "k" } })` is `undefined`
    And `tls({}, "require", { variables: { sslcert: file("cert") } })` fails with ArgumentError saying "needs its private key"
    And `(await caught(tls({ sslrootcert: tempPath("none") }))).cause.code` is `"ENOENT"`

  Scenario: Any one option of TLS turns it on, and cannot stand beside one that turns it off
    Then `[await tls({ sslaccept: "strict" }), await tls({ sslaccept: "accept_invalid_certs" }), await tls({ sslmode: "disable", ssl: false })]` is `[[true, { rejectUnauthorized: true }], [false, { rejectUnauthorized: false }], undefined]`
    And `await tls({ sslmode: "prefer", sslrootcert: file("ca") })` is `[false, { rejectUnauthorized: true, ca: "ca" }]`
    And `await tls({ ssl: true, ssl_min_protocol_version: "TLSv1" })` is `[true, { minVersion: "TLSv1", rejectUnauthorized: true }]`
    And `await Promise.all([{ ssl: false, sslaccept: "strict" }, { ssl: false, sslrootcert: "system" }, { ssl: false, sslkey: "k" }, { sslmode: "no-verify", sslaccept: "strict" }, { sslmode: "require", "ssl-mode": "no-verify", sslrootcert: "ca" }, { sslmode: "verify-ca", sslaccept: "accept_invalid_certs" }].map((options) => caught(tls(options))))` matches:
      """js
      Array(6).fill({ message: /contradict each other/ })
      """
    And `tls({ sslmode: "verify-ca" })` fails with ArgumentError saying "For a certificate from a public authority, write sslmode=verify-full"
    And `tls({ ssl: true, ssl_max_protocol_version: "xtlsv1" })` fails with ArgumentError saying "ssl_max_protocol_version"
