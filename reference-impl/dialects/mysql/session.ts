import type { DriverConnection, SqlFlavor } from "../../adapter-kit.js";
import { MysqlInheritingDdlCompiler } from "./ddl.js";
import { mariadbFlavor, mysqlFlavor } from "./flavor.js";

/** Without strict mode overlong text is cut, and without the other a key of 0 is replaced by a generated one. */
const NEEDED_MODES = ["STRICT_ALL_TABLES", "NO_AUTO_VALUE_ON_ZERO"];
/** These change values, or what the flavor's SQL means. */
const HARMFUL_MODES = ["NO_BACKSLASH_ESCAPES", "EMPTY_STRING_IS_NULL", "PAD_CHAR_TO_FULL_LENGTH", "ORACLE"];
const UINT32_MAX = 4_294_967_295;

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
  const facts = await connection.execute(
    "SELECT version(), @@sql_mode, @@collation_database, @@max_allowed_packet, " +
      "@@innodb_autoinc_lock_mode, @@auto_increment_increment",
    [],
  );
  const [version, sqlMode, collation, packetBytes, lockMode, keyStep] = facts.rows[0].map(String);
  const isMariadb = /mariadb/i.test(version);
  const modes = [...sqlMode.split(",").filter((mode) => mode && !HARMFUL_MODES.includes(mode)), ...NEEDED_MODES];
  // Every value of an UPDATE then sees the old row. MySQL has no such mode, and its compiler orders the assignments.
  if (isMariadb) modes.push("SIMULTANEOUS_ASSIGNMENT");
  const settings = [
    "time_zone = '+00:00'",
    "autocommit = 1",
    `sql_mode = '${modes.filter((mode) => /^\w+$/.test(mode)).join(",")}'`,
    "div_precision_increment = 30",
    // At their defaults, these two cut a result short with only a warning.
    `group_concat_max_len = ${UINT32_MAX}`,
    `${isMariadb ? "max_recursive_iterations" : "cte_max_recursion_depth"} = ${UINT32_MAX}`,
    // Otherwise a column, a literal, a bound value and text that was cast cannot all be compared.
    ...(/^utf8mb4_\w+$/.test(collation) ? [`NAMES utf8mb4 COLLATE ${collation}`] : []),
  ];
  await connection.execute(`SET ${settings.join(", ")}`, []);
  return {
    serverVersion: /^[\d.]+/.exec(version)?.[0] ?? version,
    flavor: refine(isMariadb ? mariadbFlavor : mysqlFlavor, Number(packetBytes), collation.startsWith("utf8mb4_")),
    generatedKeyStep: consecutiveKeys || lockMode !== "2" ? Number(keyStep) : undefined,
  };
}

/** For the built-in driver's connection. */
export async function setUpOwnSession(
  connection: Pick<DriverConnection, "execute">,
  { consecutiveKeys, lockTimeout }: { readonly consecutiveKeys: boolean; readonly lockTimeout: number | undefined },
): Promise<void> {
  Object.assign(connection, await setUpMysqlSession(connection, consecutiveKeys));
  if (!lockTimeout) return;
  const seconds = Math.ceil(lockTimeout / 1000);
  await connection.execute(`SET innodb_lock_wait_timeout = ${seconds}, lock_wait_timeout = ${seconds}`, []);
}

function refine(flavor: SqlFlavor, statementBytes: number, isUtf8mb4: boolean): SqlFlavor {
  const key = `${flavor.name} ${statementBytes} ${isUtf8mb4}`;
  if (!refinedFlavors.has(key)) {
    const DdlCompiler = isUtf8mb4 ? MysqlInheritingDdlCompiler : flavor.DdlCompiler;
    refinedFlavors.set(key, { ...flavor, DdlCompiler, limits: { ...flavor.limits, statementBytes } });
  }
  return refinedFlavors.get(key)!;
}
