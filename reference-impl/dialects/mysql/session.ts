import type { DriverConnection, SqlFlavor } from "../../adapter-kit.js";
import { MysqlInheritingDdlCompiler } from "./ddl.js";
import { mariadbFlavor, mysqlFlavor } from "./flavor.js";
import type { MysqlSettings } from "./options.js";
import { assignmentsFor, VARIABLES_SQL } from "./variables.js";

/** What a connection learns of its server. */
export interface MysqlServer {
  readonly serverVersion: string;
  /** MySQL's or MariaDB's, with this server's limit on the size of a statement. */
  readonly flavor: SqlFlavor;
  readonly generatedKeyStep: number | undefined;
}

/** Compiled statements are cached by flavor, so servers that are alike must share one. */
const refinedFlavors = new Map<string, SqlFlavor>();

/**
 * Gives a new connection the settings on which the flavor relies, and tells MySQL from MariaDB. Set `consecutiveKeys`
 * to trust the keys of one INSERT to be evenly spaced even where the server's lock mode does not promise it.
 */
export async function setUpMysqlSession(
  connection: Pick<DriverConnection, "execute">,
  consecutiveKeys = false,
): Promise<MysqlServer> {
  return setUp(connection, consecutiveKeys, []);
}

async function setUp(
  connection: Pick<DriverConnection, "execute">,
  consecutiveKeys: boolean,
  more: readonly string[],
): Promise<MysqlServer> {
  // The comment keeps it from being prepared, which a busy server may refuse. The LIMIT outranks sql_select_limit.
  const facts = await connection.execute(
    "/* session */ SELECT version(), @@collation_database, @@max_allowed_packet, " +
      `@@innodb_autoinc_lock_mode, @@auto_increment_increment${VARIABLES_SQL} LIMIT 1`,
    [],
  );
  const [version, collation, packetBytes, lockMode, keyStep, ...values] = facts.rows[0].map(String);
  const isMariadb = /mariadb/i.test(version);
  // A column, a literal, a bound value and text that was cast must all have one collation: that of a new table.
  const names = `NAMES utf8mb4${/^utf8mb4_\w+$/.test(collation) ? ` COLLATE ${collation}` : ""}`;
  await connection.execute(`SET ${[names, ...assignmentsFor(values, isMariadb), ...more].join(", ")}`, []);
  return {
    serverVersion: /^[\d.]+/.exec(version)?.[0] ?? version,
    flavor: refine(isMariadb ? mariadbFlavor : mysqlFlavor, Number(packetBytes), collation.startsWith("utf8mb4_")),
    generatedKeyStep: consecutiveKeys || lockMode !== "2" ? Number(keyStep) : undefined,
  };
}

/** For the built-in driver's connection. */
export async function setUpOwnSession(
  connection: Pick<DriverConnection, "execute"> & { readonly prepared: { capacity: number } },
  { consecutiveKeys, lockTimeout, client }: MysqlSettings,
): Promise<void> {
  connection.prepared.capacity = client.maxPreparedStatements as number;
  const seconds = Math.ceil((lockTimeout ?? 0) / 1000);
  const waits = seconds === 0 ? [] : [`innodb_lock_wait_timeout = ${seconds}`, `lock_wait_timeout = ${seconds}`];
  Object.assign(connection, await setUp(connection, consecutiveKeys, waits));
}

function refine(flavor: SqlFlavor, statementBytes: number, isUtf8mb4: boolean): SqlFlavor {
  const key = `${flavor.name} ${statementBytes} ${isUtf8mb4}`;
  if (!refinedFlavors.has(key)) {
    const DdlCompiler = isUtf8mb4 ? MysqlInheritingDdlCompiler : flavor.DdlCompiler;
    refinedFlavors.set(key, { ...flavor, DdlCompiler, limits: { ...flavor.limits, statementBytes } });
  }
  return refinedFlavors.get(key)!;
}
