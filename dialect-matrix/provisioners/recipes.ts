import { createHash, createHmac, pbkdf2Sync, randomBytes } from "node:crypto";
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { settingFor, type ServerName } from "../databases.js";
import { findPrograms, pathFolders, runProgram, versionedFolders } from "./programs.js";

/** What differs from one throwaway server to the next. */
export interface Site {
  readonly folder: string;
  readonly password: string;
}

/** How to run one kind of server from its installed programs. */
export interface Recipe {
  readonly systemUser: string;
  /** The signal that stops the server without waiting for its clients. */
  readonly stopSignal: "INT" | "TERM";
  /** The signal that stops it as a power cut would. */
  readonly crashSignal: "QUIT" | "KILL";
  /** Settings that trade safety from power cuts, and statistics, for speed. */
  readonly fastSettings: Readonly<Record<string, string>>;
  /** The content of the file `secret` in the site's folder, which keeps the password off the command line. */
  secret(site: Site): string;
  initialize(site: Site): string[];
  serve(site: Site, port: number): string[];
  url(site: Site, port: number): string;
}

const HOMEBREW = ["/opt/homebrew/opt", "/usr/local/opt"];

export const PACKAGES: Readonly<Record<ServerName, string>> = {
  postgresql: "postgresql",
  mariadb: "mariadb-server",
  mysql: "mysql-server",
};

/**
 * A password as PostgreSQL stores it, hashed once where the server would choose 4,096 times. Each scenario logs in
 * anew, and a random password gains nothing from being slow to guess.
 */
function scramSecret(password: string): string {
  const salt = randomBytes(16);
  const salted = pbkdf2Sync(password, salt, 1, 32, "sha256");
  const key = (label: string): Buffer => createHmac("sha256", salted).update(label).digest();
  const stored = createHash("sha256").update(key("Client Key")).digest("base64");
  return `SCRAM-SHA-256$1:${salt.toString("base64")}$${stored}:${key("Server Key").toString("base64")}`;
}

function postgresqlRecipe(): Recipe | undefined {
  const given = settingFor("postgresql", "BIN");
  const usual = [
    ...pathFolders(),
    ...versionedFolders("/usr/lib/postgresql", /^\d/),
    ...versionedFolders("/usr", /^pgsql-/),
    ...HOMEBREW.flatMap((parent) => versionedFolders(parent, /^postgresql/)),
  ];
  // A package of client programs may have initdb and no server.
  const bin = findPrograms(["initdb"], given ? [given] : usual)
    .map(dirname)
    .find((folder) => existsSync(join(folder, "postgres")));
  if (bin === undefined) return undefined;
  return {
    systemUser: "postgres",
    stopSignal: "INT",
    crashSignal: "QUIT",
    fastSettings: { fsync: "off", synchronous_commit: "off", full_page_writes: "off" },
    secret: ({ password }) => scramSecret(password),
    initialize: ({ folder }) => [
      join(bin, "initdb"),
      ...[`--pgdata=${folder}/data`, "--username=postgres", `--pwfile=${folder}/secret`, "--auth=scram-sha-256"],
      ...["--encoding=UTF8", `--locale=${process.platform === "linux" ? "C.UTF-8" : "en_US.UTF-8"}`, "--no-sync"],
    ],
    serve: ({ folder }, port) => [
      join(bin, "postgres"),
      ...["-D", `${folder}/data`, "--listen_addresses=127.0.0.1", `--port=${port}`, "--unix_socket_directories="],
      "--max_connections=300",
    ],
    url: ({ password }, port) => `postgresql://postgres:${password}@127.0.0.1:${port}/postgres`,
  };
}

/** MariaDB installs itself under MySQL's names too, so each program is asked which it is. */
async function findMysqlServer(name: "mysql" | "mariadb"): Promise<string | undefined> {
  const given = settingFor(name, "BIN");
  const usual = [
    ...pathFolders(),
    ...["/usr/sbin", "/usr/libexec", "/usr/local/mysql/bin"],
    ...HOMEBREW.flatMap((parent) => versionedFolders(parent, new RegExp(`^${name}(@|$)`))),
  ];
  for (const program of findPrograms(["mariadbd", "mysqld"], given ? [given] : usual)) {
    const version = await runProgram([program, "--version"]).catch(() => undefined);
    if (version !== undefined && /mariadb/i.test(version) === (name === "mariadb")) return program;
  }
  return undefined;
}

async function mysqlRecipe(name: "mysql" | "mariadb"): Promise<Recipe | undefined> {
  const server = await findMysqlServer(name);
  if (server === undefined) return undefined;
  const nearby = [dirname(server), join(dirname(server), "../bin"), join(dirname(server), "../scripts")];
  const [installer] = findPrograms(["mariadb-install-db", "mysql_install_db"], [...nearby, ...pathFolders()]);
  if (name === "mariadb" && installer === undefined) return undefined;
  const storage = ({ folder }: Site): string[] => ["--no-defaults", `--datadir=${folder}/data`, `--tmpdir=${folder}`];
  return {
    systemUser: "mysql",
    stopSignal: "TERM",
    crashSignal: "KILL",
    fastSettings: {
      "innodb-flush-log-at-trx-commit": "0",
      "innodb-doublewrite": "0",
      // Each of these spares every CREATE TABLE and DROP TABLE some waits for the disk.
      "innodb-file-per-table": "0",
      ...(name === "mariadb" ? { "debug-no-sync": "1" } : { "skip-log-bin": "", "performance-schema": "OFF" }),
    },
    secret: ({ password }) =>
      [
        `CREATE USER IF NOT EXISTS alkahest@'127.0.0.1' IDENTIFIED BY '${password}';`,
        "GRANT ALL ON *.* TO alkahest@'127.0.0.1' WITH GRANT OPTION;",
        "CREATE DATABASE IF NOT EXISTS alkahest;",
        // MySQL's root starts without a password.
        "DROP USER IF EXISTS root@localhost, root@'127.0.0.1', root@'::1';",
      ].join("\n"),
    initialize: (site) =>
      name === "mariadb"
        ? [installer, ...storage(site), "--skip-test-db", "--skip-name-resolve", "--innodb-flush-log-at-trx-commit=0"]
        : [server, ...storage(site), "--initialize-insecure"],
    serve: (site, port) => [
      server,
      ...storage(site),
      ...["--bind-address=127.0.0.1", `--port=${port}`, "--skip-name-resolve", `--socket=${site.folder}/s`],
      ...[`--pid-file=${site.folder}/pid`, `--init-file=${site.folder}/secret`],
      ...["--character-set-server=utf8mb4", "--max-connections=300"],
      ...(name === "mysql" ? ["--mysqlx=OFF"] : []),
    ],
    url: ({ password }, port) =>
      `${name}://alkahest:${password}@127.0.0.1:${port}/alkahest${name === "mysql" ? "?allowPublicKeyRetrieval=true" : ""}`,
  };
}

/** Undefined when the server is not installed. */
export async function findRecipe(name: ServerName): Promise<Recipe | undefined> {
  if (process.platform === "win32") return undefined;
  return name === "postgresql" ? postgresqlRecipe() : mysqlRecipe(name);
}
