import { ArgumentError, type DriverConnection, type Sequence, type SqlFlavor } from "../../adapter-kit.js";

/** The kinds of cluster in which every node can take writes. */
export type Cluster = "galera" | "groupReplication";

type Asker = Pick<DriverConnection, "execute">;

const ACCESS_DENIED = 1142;
/** Every kind of statement waits: reads and BEGIN, updates and deletes, inserts, and SHOW. */
const ALL_STATEMENTS = 15;

const VARIABLES = ["wsrep_on", "wsrep_reject_queries", "group_replication_group_name", "read_only", "innodb_read_only"];

/** By SHOW, since selecting a variable that this server lacks is an error. */
async function show(connection: Asker, what: string, names: readonly string[]): Promise<Record<string, string>> {
  const { rows } = await connection.execute(`SHOW ${what} WHERE Variable_name IN ('${names.join("', '")}')`, []);
  return Object.fromEntries(rows.map(([name, value]) => [String(name), String(value ?? "")]));
}

/** Those that say what part the server plays. */
export function readVariables(connection: Asker): Promise<Record<string, string>> {
  return show(connection, "VARIABLES", VARIABLES);
}

export function clusterIn(variables: Record<string, string>): Cluster | undefined {
  if (variables.wsrep_on === "ON") return "galera";
  return variables.group_replication_group_name ? "groupReplication" : undefined;
}

/** The kind of cluster that the server is set up for, if any. */
export async function readCluster(connection: Asker & { readonly alive: boolean }): Promise<Cluster | undefined> {
  try {
    return clusterIn(await readVariables(connection));
  } catch (error) {
    // Some servers that only speak MySQL's protocol have no such statement.
    if (!connection.alive) throw error;
    return undefined;
  }
}

/** Why a node is not a working member of its cluster, if it is not. */
export async function whyOutOfCluster(connection: Asker, cluster: Cluster): Promise<string | undefined> {
  if (cluster === "galera") {
    const status = await show(connection, "STATUS", ["wsrep_ready", "wsrep_cluster_status"]);
    const member = status.wsrep_ready === "ON" && status.wsrep_cluster_status === "Primary";
    return member ? undefined : "it is not in step with a majority of its cluster";
  }
  const members = "SELECT member_state, IF(member_id = @@server_uuid, 'own', 'other')";
  try {
    const { rows } = await connection.execute(`${members} FROM performance_schema.replication_group_members`, []);
    const own = String(rows.find(([, whose]) => whose === "own")?.[0] ?? "OFFLINE");
    if (own !== "ONLINE") return `it is ${own} in its replication group`;
    const reachable = rows.filter(([state]) => state !== "UNREACHABLE").length;
    return reachable * 2 > rows.length ? undefined : "it cannot reach a majority of its replication group";
  } catch (error) {
    if ((error as { errno?: unknown }).errno !== ACCESS_DENIED) throw error;
    // Without the privilege there is only this sign: a member that leaves its group turns read-only.
    const { read_only: readOnly } = await readVariables(connection);
    return readOnly === "OFF"
      ? undefined
      : "it is read-only, and its state is hidden. Grant SELECT on performance_schema.replication_group_members";
  }
}

/** The assignment after which a session waits, before it reads, for all that the cluster has committed. */
export function causalReadsAssignment(cluster: Cluster | undefined): string {
  if (cluster === "galera") return `wsrep_sync_wait = ${ALL_STATEMENTS}`;
  if (cluster === "groupReplication") {
    // A server that waits after its commits as well goes on doing so.
    const level = "IF(@@group_replication_consistency LIKE '%AFTER', 'BEFORE_AND_AFTER', 'BEFORE')";
    return `group_replication_consistency = ${level}`;
  }
  throw new ArgumentError("causal_reads needs Galera or group replication, and this server runs neither. Remove it.");
}

/** Compiled statements are cached by flavor, so nodes that are alike must share one. */
const flavors = { galera: new WeakMap<SqlFlavor, SqlFlavor>(), groupReplication: new WeakMap<SqlFlavor, SqlFlavor>() };

/** A server's flavor, as it is when the server is a node of this kind of cluster. */
export function clusterFlavor(flavor: SqlFlavor, cluster: Cluster): SqlFlavor {
  if (!flavors[cluster].has(flavor)) flavors[cluster].set(flavor, (cluster === "galera" ? onGalera : inGroup)(flavor));
  return flavors[cluster].get(flavor)!;
}

function inGroup(flavor: SqlFlavor): SqlFlavor {
  return { ...flavor, capabilities: { ...flavor.capabilities, primaryKeysRequired: true } };
}

function onGalera(flavor: SqlFlavor): SqlFlavor {
  class GaleraDdlCompiler extends flavor.DdlCompiler {
    /** A step of 0 gives each node values of its own, as AUTO_INCREMENT does. Galera takes any other only uncached. */
    override createSequence(sequence: Sequence): string {
      const step = sequence.options.increment === undefined ? " INCREMENT BY 0" : "";
      return `${super.createSequence(sequence)}${step} NOCACHE`;
    }
  }
  return { ...flavor, capabilities: { ...flavor.capabilities, ddlPreempts: true }, DdlCompiler: GaleraDdlCompiler };
}
