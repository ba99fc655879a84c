import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { chmodSync, chownSync, cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { ConnectError, createEngine, parseUrl, text, CancelledError, type Engine } from "../../reference-impl/index.js";
import type { ServerName } from "../../dialect-matrix/databases.js";
import { serverAccount } from "../../dialect-matrix/provisioners/programs.js";
import { ask, describeOwnServers, until, type OwnServer } from "./servers.test-helpers.js";

const folder = mkdtempSync(join(tmpdir(), "alkahest-tls-"));
chmodSync(folder, 0o755);
after(() => rmSync(folder, { recursive: true, force: true }));
const at = (name: string): string => join(folder, name);

function issue(name: string, subject: string, ...more: string[]): void {
  const key = ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:prime256v1", "-nodes", "-keyout", `${name}.key`];
  const request = [
    "req",
    "-x509",
    "-config",
    "empty.cnf",
    "-days",
    "1",
    "-subj",
    `/CN=${subject}`,
    "-out",
    `${name}.crt`,
  ];
  execFileSync("openssl", [...request, ...key, ...more], { cwd: folder, stdio: "pipe" });
  chmodSync(at(`${name}.crt`), 0o644);
}

writeFileSync(at("empty.cnf"), "[req]\ndistinguished_name = none\n[none]\n");
for (const name of ["authority", "stranger"]) issue(name, name, "-addext", "basicConstraints=critical,CA:TRUE");

/** The certificate names localhost, and not 127.0.0.1. */
function tlsSettings(name: ServerName): Record<string, string> {
  issue(
    name,
    "localhost",
    "-CA",
    "authority.crt",
    "-CAkey",
    "authority.key",
    "-addext",
    "subjectAltName=DNS:localhost",
  );
  const [certificate, key] = [at(`${name}.crt`), at(`${name}.key`)];
  const { uid, gid } = serverAccount(name === "postgresql" ? "postgres" : "mysql");
  if (uid !== undefined) chownSync(key, uid, gid!);
  if (name === "postgresql") return { ssl: "on", ssl_cert_file: certificate, ssl_key_file: key };
  return { "ssl-cert": certificate, "ssl-key": key };
}

function engineFor({ server }: OwnServer, query: Record<string, string>, host = "127.0.0.1"): Engine {
  const url = parseUrl(server.url);
  return createEngine(url.with({ host, query: { ...url.query, ...query } }).toString({ revealPassword: true }), {
    pool: "null",
  });
}

/** By the server's own account. */
async function isEncrypted(engine: Engine): Promise<boolean> {
  if (engine.dialect.name === "postgresql") {
    return (await ask(engine, "SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()")) === true;
  }
  return (await engine.execute(text("SHOW SESSION STATUS LIKE 'Ssl_cipher'"))).one()[1] !== "";
}

const trusting = (name: string): Record<string, string> => ({ sslrootcert: at(`${name}.crt`) });
const overCertificate = (error: unknown): boolean => error instanceof ConnectError && /cert/i.test(error.message);

describeOwnServers(
  "a server with TLS",
  (own) => {
    const honoured: [string, Record<string, string>, string?][] = [
      ["prefer", { sslmode: "prefer" }],
      ["require", { sslmode: "require" }],
      ["MySQL's spelling of require", { "ssl-mode": "REQUIRED" }],
      ["verify-ca, under another name", { sslmode: "verify-ca", ...trusting("authority") }],
      ["verify-full", { sslmode: "verify-full", ...trusting("authority") }, "localhost"],
      ["Prisma's strict", { sslaccept: "strict", sslcert: at("authority.crt") }, "localhost"],
      ["ssl=true", { ssl: "true", ...trusting("authority") }, "localhost"],
    ];
    for (const [title, query, host] of honoured) {
      test(`${title} encrypts`, async () => assert.equal(await isEncrypted(engineFor(own, query, host)), true));
    }

    test("disable does not", async () =>
      assert.equal(await isEncrypted(engineFor(own, { sslmode: "disable" })), false));

    const refused: [string, Record<string, string>, string?][] = [
      ["verify-full, under another name", { sslmode: "verify-full", ...trusting("authority") }],
      ["verify-full, with another authority", { sslmode: "verify-full", ...trusting("stranger") }, "localhost"],
      ["verify-ca, with another authority", { sslmode: "verify-ca", ...trusting("stranger") }],
      ["Prisma's strict, under another name", { sslaccept: "strict", sslcert: at("authority.crt") }],
      ["PlanetScale's JSON, with Node's own authorities", { ssl: '{"rejectUnauthorized":true}' }, "localhost"],
      ["require, with another authority", { sslmode: "require", ...trusting("stranger") }],
      ["ssl=true, with Node's own authorities", { ssl: "true" }, "localhost"],
    ];
    for (const [title, query, host] of refused) {
      test(`${title} is refused`, () => assert.rejects(engineFor(own, query, host).connect(), overCertificate));
    }

    if (own.name === "postgresql") {
      const withVariables = async (variables: Record<string, string>, query = {}): Promise<boolean> => {
        const before = process.env;
        process.env = { ...before, ...variables };
        try {
          return await isEncrypted(engineFor(own, query));
        } finally {
          process.env = before;
        }
      };

      test("libpq's variables and usual files are honoured, and the URL wins over them", async () => {
        const strange = { PGSSLMODE: "require", PGSSLROOTCERT: at("stranger.crt") };
        await assert.rejects(withVariables(strange), overCertificate);
        assert.equal(await withVariables(strange, { sslmode: "verify-ca", ...trusting("authority") }), true);
        assert.equal(await withVariables({ PGSSLMODE: "verify-ca", PGSSLROOTCERT: at("authority.crt") }), true);
        assert.equal(await withVariables({ PGSSLMODE: "no-verify" }), true);
        assert.equal(await withVariables({ PGREQUIRESSL: "1" }), true);
        await assert.rejects(withVariables({ PGSSLMODE: "require", PGSSLCRL: at("none.crl") }), /PGSSLCRL/);
        await assert.rejects(withVariables({ PGGSSENCMODE: "require" }), /PGGSSENCMODE/);
        cpSync(at("stranger.crt"), at(".postgresql/root.crt"));
        await assert.rejects(withVariables({ HOME: folder }, { sslmode: "require" }), overCertificate);
      });

      test("the ways of logging in are limited as asked", async () => {
        const bound = { sslmode: "require", channel_binding: "require" };
        assert.equal(await isEncrypted(engineFor(own, bound)), true);
        await assert.rejects(engineFor(own, { require_auth: "md5" }).connect(), /"scram-sha-256", which require_auth/);
        const admin = engineFor(own, { sslmode: "require" });
        const rules = String(await ask(admin, "SHOW hba_file"));
        const usual = readFileSync(rules);
        const allow = async (text: string | Buffer, probe: Record<string, string>): Promise<void> => {
          writeFileSync(rules, text);
          await ask(admin, "SELECT pg_reload_conf()");
          await until("the rules hold", () =>
            isEncrypted(engineFor(own, probe)).then(
              () => true,
              () => false,
            ),
          );
        };
        for (const [method, name] of [
          ["password", "password"],
          ["trust", "none"],
        ]) {
          await allow(`hostssl all all all ${method}\n`, { sslmode: "require", require_auth: name });
          await assert.rejects(engineFor(own, bound).connect(), /channel_binding=require/);
        }
        // As on Heroku, whose URLs name no mode.
        assert.equal(await isEncrypted(engineFor(own, {})), true);
        await allow(usual, { sslmode: "disable" });
      });
    }

    test("a statement is cancelled over TLS too", async () => {
      const engine = engineFor(own, { sslmode: "verify-full", ...trusting("authority") }, "localhost");
      await using connection = await engine.connect({ autocommit: true });
      const sleep = text(own.name === "postgresql" ? "SELECT pg_sleep(100)" : "SELECT sleep(100)");
      await assert.rejects(connection.execute(sleep, {}, { timeout: 50 }), CancelledError);
      assert.equal(connection.invalidated, false);
    });
  },
  { options: (name) => ({ settings: tlsSettings(name) }) },
);

describeOwnServers(
  "a server that demands a client's certificate",
  (own) => {
    test("gets the one in the URL, and refuses a stranger's or none", async () => {
      const admin = engineFor(own, {});
      if (own.name === "postgresql") {
        writeFileSync(String(await ask(admin, "SHOW hba_file")), "hostssl all all all trust clientcert=verify-ca\n");
        await ask(admin, "SELECT pg_reload_conf()");
        await until("plain logins end", () => ask(admin, "SELECT false").catch(() => true));
      } else await ask(admin, "ALTER USER CURRENT_USER() REQUIRE X509");
      issue("client", "client", "-CA", "authority.crt", "-CAkey", "authority.key");
      const showing = (name: string): Engine =>
        engineFor(own, { sslmode: "require", sslcert: at(`${name}.crt`), sslkey: at(`${name}.key`) });
      assert.equal(await isEncrypted(showing("client")), true);
      await assert.rejects(showing("stranger").connect(), ConnectError);
      await assert.rejects(engineFor(own, { sslmode: "require" }).connect(), ConnectError);
    });
  },
  {
    options: (name) => ({
      settings: { ...tlsSettings(name), [name === "postgresql" ? "ssl_ca_file" : "ssl-ca"]: at("authority.crt") },
    }),
  },
);

describeOwnServers(
  "a server without TLS",
  (own) => {
    test("only prefer goes on unencrypted", async () => {
      assert.equal(await isEncrypted(engineFor(own, { sslmode: "prefer" })), false);
      const demands: Record<string, string>[] = [
        { sslmode: "require" },
        { sslmode: "verify-full" },
        { "ssl-mode": "REQUIRED" },
        { ssl: "true" },
      ];
      for (const query of demands) {
        await assert.rejects(engineFor(own, query).connect(), /Could not connect .* (SSL|secure connection)/);
      }
    });
  },
  { options: (name) => (name === "mariadb" ? { settings: { "skip-ssl": "" } } : {}), only: ["postgresql", "mariadb"] },
);
