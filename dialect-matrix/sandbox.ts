import { randomBytes } from "node:crypto";
import { mkdtempSync } from "node:fs";
import { rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { FlavorCapabilities, Dialect, DriverConnection } from "../reference-impl/adapter.js";
import type { DatabaseUrl } from "../reference-impl/engine/url.js";
import { ArgumentError } from "../reference-impl/sql/errors.js";
import { USUAL_CAPABILITIES } from "../reference-impl/sql/flavor.js";
import { alsoOnSignal } from "./clean-up.js";
import { parseUrl, revealed, withConnection } from "./connect.js";
import { checkConnection } from "./contract-check.js";
import { DATABASES, DIALECTS, familyOf, findDatabase } from "./databases.js";
import { messageOf, NotRunError } from "./errors.js";
import { provision } from "./provisioners/index.js";
import { sandboxSql } from "./sandbox-sql.js";

/** Where a sandbox will be. It is settled first, so that one that was only half made can still be removed. */
export interface SandboxPlan {
  /** The database takes the server's own character set. */
  readonly asConfigured?: boolean;
  readonly serverUrl: string;
  readonly name: string;
  /** A temporary folder, for a database that lives in files. */
  readonly folder: string;
}

/** An empty database that belongs to one run. */
export interface Sandbox {
  readonly url: string;
  /** Another empty schema, where the database has schemas. */
  readonly secondSchema?: string;
  readonly version: string;
  readonly flavor: string;
  readonly capabilities: FlavorCapabilities;
}

/** A few scenarios are about the built-in SQLite driver, whose absence is no fault of the adapter under test. */
function sqliteLoads(): Promise<boolean> {
  return withConnection(DIALECTS.sqlite, parseUrl(DIALECTS.sqlite, "sqlite://"), () => true).catch(() => false);
}

/** The flavor of the server that answered, with the capabilities that it leaves to be worked out. */
export async function flavorUnderTest(
  dialect: Dialect,
  connection: { readonly flavor?: Dialect["flavor"] },
): Promise<Dialect["flavor"]> {
  const flavor = connection.flavor ?? dialect.flavor;
  const migrations = dialect.migrations !== undefined && flavor.capabilities.ownSession;
  const lockingReads = flavor.capabilities.rowLocks || !flavor.capabilities.concurrentWriters;
  const builtInFamily = DATABASES.some((name) => DIALECTS[name].flavor.name === (flavor.family ?? flavor.name));
  const builtInDriver = DATABASES.some((name) => DIALECTS[name].createDriver === dialect.createDriver);
  const builtInSqlite = await sqliteLoads();
  const usual = Object.keys(USUAL_CAPABILITIES) as (keyof typeof USUAL_CAPABILITIES)[];
  const kept = Object.fromEntries(usual.map((name) => [name, flavor.capabilities[name] !== false]));
  // SQLite's error names no key. It is found before the rollback, which the contract puts inside a driver's `commit`.
  const onSqlite = (flavor.family ?? flavor.name) === DIALECTS.sqlite.flavor.name;
  const explainedCommits = kept.fullCatalog && (!onSqlite || builtInDriver);
  const derived = { migrations, lockingReads, builtInFamily, builtInDriver, builtInSqlite, explainedCommits };
  const capabilities = { ...flavor.capabilities, ...kept, ...derived };
  return { ...flavor, codec: (type) => flavor.codec(type), capabilities };
}

export function newSandboxName(): string {
  return `alkahest_${randomBytes(6).toString("hex")}`;
}

const secondSchemaOf = (name: string): string => `${name}_2`;

/** As `withConnection`, but a failure to connect is explained. */
async function visit<T>(
  dialect: Dialect,
  url: DatabaseUrl,
  work: (connection: DriverConnection, reached: DatabaseUrl) => Promise<T>,
) {
  let connected = false;
  try {
    return await withConnection(dialect, url, (connection, reached) => {
      connected = true;
      checkConnection(connection);
      return work(connection, reached);
    });
  } catch (error) {
    if (connected || error instanceof NotRunError) throw error;
    const remedy =
      dialect.urlStyle === "file"
        ? "Check the driver and the URL's options."
        : "Check that the server is running, and the URL's host, port, user, password and database.";
    throw new NotRunError(`Cannot connect to ${url.toString()}: ${messageOf(error)}`, remedy);
  }
}

async function makeRoom(
  dialect: Dialect,
  { serverUrl, name, folder, asConfigured }: SandboxPlan,
): Promise<DatabaseUrl> {
  const server = parseUrl(dialect, serverUrl);
  if (dialect.urlStyle === "file") return server.with({ database: join(folder, `${name}.db`) });
  const sql = sandboxSql(familyOf(dialect));
  return visit(dialect, server, (connection, reached) =>
    sql.create(connection, reached, name, asConfigured).catch((error: unknown) => {
      const reason = `Cannot create a database to work in: ${messageOf(error)}`;
      throw new NotRunError(reason, sql.grant(server.username ?? "the user"));
    }),
  );
}

/** The suite drops whatever it finds, so a driver that ended up anywhere else must not be let near it. */
async function checkInside(dialect: Dialect, connection: DriverConnection, name: string): Promise<void> {
  const query = async (sql: string, values: readonly string[] = []) => (await connection.execute(sql, values)).rows;
  const whereAmI = dialect.urlStyle === "file" ? undefined : sandboxSql(familyOf(dialect)).whereAmI;
  const inside = whereAmI === undefined || (await query(whereAmI))[0].includes(name);
  const { defaultSchema } = await dialect.introspector.naming(query);
  if (inside && defaultSchema && (await dialect.introspector.listTables(query, defaultSchema)).length === 0) return;
  throw new NotRunError(
    `The connection did not reach ${name}, the empty database made for this run`,
    "The driver must open the database that its URL names. On PostgreSQL, a user without CREATEDB also needs search_path.",
  );
}

export async function createSandbox(dialect: Dialect, plan: SandboxPlan): Promise<Sandbox> {
  const url = await makeRoom(dialect, plan);
  return visit(dialect, url, async (connection) => {
    await checkInside(dialect, connection, plan.name);
    const { name: flavor, capabilities } = await flavorUnderTest(dialect, connection);
    const secondSchema = capabilities.schemas ? secondSchemaOf(plan.name) : undefined;
    if (secondSchema !== undefined) await connection.execute(`CREATE SCHEMA ${secondSchema}`, []);
    return { url: revealed(url), secondSchema, version: connection.serverVersion, flavor, capabilities };
  });
}

/** Removes what is on the server. The plan's folder is its maker's to remove. */
export async function removeSandbox(dialect: Dialect, { serverUrl, name }: SandboxPlan): Promise<void> {
  if (dialect.urlStyle === "file") return;
  const sql = sandboxSql(familyOf(dialect));
  await withConnection(dialect, parseUrl(dialect, serverUrl), (connection) =>
    sql.remove(connection, name, secondSchemaOf(name)),
  );
}

/** A sandbox on a built-in dialect, on whichever server can be had. Ctrl-C closes it too. */
export async function openSandbox(database: string, url?: string): Promise<Sandbox & { close(): Promise<void> }> {
  const name = findDatabase(database);
  if (name === undefined) throw new ArgumentError(`"${database}" is not one of ${DATABASES.join(", ")}.`);
  const server = await provision(name, url);
  const plan = { serverUrl: server.url, name: newSandboxName(), folder: mkdtempSync(join(tmpdir(), "alkahest-")) };
  const creating = createSandbox(DIALECTS[name], plan);
  const close = alsoOnSignal(async () => {
    await creating.catch(() => undefined);
    try {
      if (server.provisioner === "url") await removeSandbox(DIALECTS[name], plan);
    } finally {
      await rm(plan.folder, { recursive: true, force: true });
      await server.close();
    }
  });
  try {
    return { ...(await creating), close };
  } catch (error) {
    await close().catch(() => undefined);
    throw error;
  }
}
