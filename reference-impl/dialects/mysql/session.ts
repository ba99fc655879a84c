import type { DriverConnection, SqlFlavor } from "../../adapter-kit.js";
import { jsonTableBatch } from "./batches.js";
import { causalReadsAssignment, clusterFlavor, readCluster, type Cluster } from "./cluster.js";
import { MysqlInheritingDdlCompiler } from "./ddl.js";
import { mariadbFlavor, mysqlFlavor } from "./flavor.js";
import type { MysqlSettings } from "./options.js";
import { notingSortKeys } from "./sort-keys.js";
import { assignmentsFor, VARIABLES_SQL } from "./variables.js";

/** What a connection learns of its server. */
export interface MysqlServer {
  readonly serverVersion: string;
  /** MySQL's or MariaDB's, with this server's limit on the size of a statement. */
  readonly flavor: SqlFlavor;
  readonly generatedKeyStep: number | undefined;
}

interface OwnServer extends MysqlServer {
  readonly cluster: Cluster | undefined;
}

interface Survey {
  readonly server: MysqlServer;
  readonly assignments: string[];
  /** An assignment that fails its whole SET in a session that starts otherwise than this one did. */
  readonly guard: string;
}

const FACTS =
  "version(), @@collation_database, @@max_allowed_packet, @@innodb_autoinc_lock_mode, @@auto_increment_increment" +
  VARIABLES_SQL;
const FINGERPRINT = `HEX(CONCAT_WS('|', ${FACTS}))`;

/** Servers that speak the protocol, and may lack JSON_TABLE. */
const LOOK_ALIKE = /^5\.|^10\.[0-5]\.|tidb|vitess|oceanbase/i;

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
  const { server, assignments } = await survey(connection, consecutiveKeys, false);
  await connection.execute(`SET ${assignments.join(", ")}`, []);
  return server;
}

/**
 * Sets up the sessions of the built-in driver. Its first connection reads the server's defaults. Each later one takes
 * one round trip: the same SET again, which fails and changes nothing unless the defaults are still the same.
 */
export class SessionSetUp {
  readonly #settings: MysqlSettings;
  #latest: { readonly server: OwnServer; readonly sql: string } | undefined;

  constructor(settings: MysqlSettings) {
    this.#settings = settings;
  }

  async run(connection: Pick<DriverConnection, "execute" | "alive">): Promise<OwnServer> {
    const latest = this.#latest;
    if (latest !== undefined) {
      try {
        await connection.execute(latest.sql, []);
        return latest.server;
      } catch (error) {
        if (!connection.alive) throw error;
      }
    }
    const { consecutiveKeys, lockTimeout = 0, causalReads } = this.#settings;
    const { server, assignments, guard } = await survey(connection, consecutiveKeys, true);
    const cluster = await readCluster(connection);
    const seconds = Math.ceil(lockTimeout / 1000);
    if (seconds > 0) assignments.push(`innodb_lock_wait_timeout = ${seconds}`, `lock_wait_timeout = ${seconds}`);
    if (causalReads) assignments.push(causalReadsAssignment(cluster));
    await connection.execute(`SET ${assignments.join(", ")}`, []);
    const own = { ...server, cluster, flavor: cluster ? clusterFlavor(server.flavor, cluster) : server.flavor };
    this.#latest = { server: own, sql: `SET ${[guard, ...assignments].join(", ")}` };
    return own;
  }
}

async function survey(
  connection: Pick<DriverConnection, "execute">,
  consecutiveKeys: boolean,
  builtIn: boolean,
): Promise<Survey> {
  // The comment keeps it from being prepared, which a busy server may refuse. The LIMIT outranks sql_select_limit.
  const facts = await connection.execute(`/* session */ SELECT ${FINGERPRINT} AS fingerprint, ${FACTS} LIMIT 1`, []);
  const [fingerprint, version, collation, packetBytes, lockMode, keyStep, ...values] = facts.rows[0].map(String);
  const isMariadb = /mariadb/i.test(version);
  const flavor = isMariadb ? mariadbFlavor : mysqlFlavor;
  // A column, a literal, a bound value and text that was cast must all have one collation: that of a new table.
  const names = `NAMES utf8mb4${/^utf8mb4_\w+$/.test(collation) ? ` COLLATE ${collation}` : ""}`;
  return {
    server: {
      serverVersion: /^[\d.]+/.exec(version)?.[0] ?? version,
      flavor: refine(flavor, {
        statementBytes: Number(packetBytes),
        isUtf8mb4: collation.startsWith("utf8mb4_"),
        checksSorts: builtIn,
        joinsJson: builtIn && !LOOK_ALIKE.test(version),
      }),
      generatedKeyStep: consecutiveKeys || lockMode !== "2" ? Number(keyStep) : undefined,
    },
    assignments: [names, ...assignmentsFor(values, isMariadb)],
    guard: `sql_mode = IF(${FINGERPRINT} = '${fingerprint.replace(/\W/g, "")}', 'STRICT_ALL_TABLES', 'DEFAULTS_HAVE_CHANGED')`,
  };
}

interface Traits {
  readonly statementBytes: number;
  readonly isUtf8mb4: boolean;
  readonly checksSorts: boolean;
  readonly joinsJson: boolean;
}

function refine(flavor: SqlFlavor, traits: Traits): SqlFlavor {
  const { statementBytes, isUtf8mb4, checksSorts, joinsJson } = traits;
  const key = flavor.name + JSON.stringify(traits);
  if (!refinedFlavors.has(key)) {
    const Compiler = checksSorts ? notingSortKeys(flavor.Compiler) : flavor.Compiler;
    const DdlCompiler = isUtf8mb4 ? MysqlInheritingDdlCompiler : flavor.DdlCompiler;
    const refined: SqlFlavor = { ...flavor, Compiler, DdlCompiler, limits: { ...flavor.limits, statementBytes } };
    if (joinsJson) refined.documentBatch = (batch): string | undefined => jsonTableBatch(refined, batch);
    refinedFlavors.set(key, refined);
  }
  return refinedFlavors.get(key)!;
}
