import type { DriverConnection } from "../reference-impl/adapter.js";
import type { DatabaseUrl } from "../reference-impl/engine/url.js";
import type { DatabaseName } from "./databases.js";

/** How a kind of server makes room for a run. Names are generated, and need no quoting. */
export interface SandboxSql {
  /** Gives the URL of the new, empty place. */
  create(connection: DriverConnection, server: DatabaseUrl, name: string, asConfigured?: boolean): Promise<DatabaseUrl>;
  /** A query for a row that holds the sandbox's name, if the connection is inside it. */
  readonly whereAmI?: string;
  /** Harmless if nothing was created. */
  remove(connection: DriverConnection, name: string, secondSchema: string): Promise<void>;
  /** What to do about too few privileges. */
  grant(user: string): string;
}

async function run(connection: DriverConnection, ...statements: string[]): Promise<void> {
  for (const sql of statements) await connection.execute(sql, []);
}

const INSUFFICIENT_PRIVILEGE = "42501";

const postgresql: SandboxSql = {
  async create(connection, server, name) {
    try {
      // template1 may hold the owner's tables.
      await run(connection, `CREATE DATABASE ${name} TEMPLATE template0 ENCODING 'UTF8'`);
    } catch (error) {
      if ((error as { code?: unknown }).code !== INSUFFICIENT_PRIVILEGE) throw error;
      await run(connection, `CREATE SCHEMA ${name}`);
      return server.with({ query: { ...server.query, search_path: name } });
    }
    await run(connection, `ALTER DATABASE ${name} SET synchronous_commit = off`);
    // The URL's own search path names schemas that the new database lacks.
    const query = Object.fromEntries(Object.entries(server.query).filter(([key]) => key !== "search_path"));
    return server.with({ database: name, query });
  },
  whereAmI: "SELECT current_database()::text, current_setting('search_path')",
  remove: (connection, name, secondSchema) =>
    run(
      connection,
      `DROP DATABASE IF EXISTS ${name} WITH (FORCE)`,
      `DROP SCHEMA IF EXISTS ${name}, ${secondSchema} CASCADE`,
    ),
  grant: (user) => `Grant ${user} CREATEDB, or CREATE on the database.`,
};

const mysql: SandboxSql = {
  async create(connection, server, name, asConfigured) {
    await run(connection, `CREATE DATABASE ${name}${asConfigured ? "" : " CHARACTER SET utf8mb4"}`);
    return server.with({ database: name });
  },
  whereAmI: "SELECT database()",
  async remove(connection, name, secondSchema) {
    // A statement that outlived its scenario would hold DROP DATABASE up.
    const users = await connection.execute(`SELECT id FROM information_schema.processlist WHERE db = '${name}'`, []);
    for (const [id] of users.rows) await run(connection, `KILL CONNECTION ${Number(id)}`).catch(() => undefined);
    const ours = `SELECT schema_name FROM information_schema.schemata WHERE schema_name IN ('${name}', '${secondSchema}')`;
    const { rows } = await connection.execute(ours, []);
    if (rows.length === 0) return;
    await run(
      connection,
      "SET foreign_key_checks = 0",
      `DROP DATABASE IF EXISTS ${name}`,
      `DROP DATABASE IF EXISTS ${secondSchema}`,
    );
  },
  grant: (user) => `Run: GRANT ALL ON \`alkahest\\_%\`.* TO ${user}`,
};

const standard: SandboxSql = {
  async create(connection, server, name) {
    await run(connection, `CREATE DATABASE ${name}`);
    return server.with({ database: name });
  },
  remove: (connection, name) => run(connection, `DROP DATABASE IF EXISTS ${name}`),
  grant: (user) => `Let ${user} create databases.`,
};

export function sandboxSql(family: DatabaseName | undefined): SandboxSql {
  return family === "postgresql" ? postgresql : family === "mysql" || family === "mariadb" ? mysql : standard;
}
