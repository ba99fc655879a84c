import { existsSync } from "node:fs";
import { after, before, describe } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { createEngine } from "../../reference-impl/index.js";
import { freePort } from "../../dialect-matrix/provisioners/ports.js";
import { findPrograms, pathFolders } from "../../dialect-matrix/provisioners/programs.js";
import { findRecipe } from "../../dialect-matrix/provisioners/recipes.js";
import { newPassword } from "../../dialect-matrix/provisioners/server.js";
import { startThrowawayServer, type ThrowawayServer } from "../../dialect-matrix/testing.js";
import { portOf, run } from "./hosts.test-helpers.js";

/** Three private nodes on loopback, each of which takes writes. */
export interface Cluster {
  readonly name: "galera" | "group-replication";
  readonly nodes: ThrowawayServer[];
  /** Starts a node that was stopped, and waits until it has caught up. */
  rejoin(node: ThrowawayServer): Promise<void>;
  /** Takes a running node out of the cluster, and gives the way to bring it back. */
  detach(node: ThrowawayServer): Promise<() => Promise<void>>;
}

const GALERA_LIBRARY = ["/usr/lib/galera", "/usr/lib64/galera-4", "/usr/lib64/galera"]
  .map((folder) => `${folder}/libgalera_smm.so`)
  .find(existsSync);
const JOIN_TIMEOUT = 120_000;
const ATTEMPTS_TO_FORM = 3;

async function untilAnswer(node: ThrowawayServer, sql: string, wanted: string): Promise<void> {
  for (const deadline = Date.now() + JOIN_TIMEOUT; ; await sleep(200)) {
    const answer = String(await run(node, sql).catch(String));
    if (answer === wanted) return;
    if (Date.now() > deadline) throw new Error(`A node did not join. It answers ${answer}, and not ${wanted}.`);
  }
}

function galera(): Cluster & { start(): Promise<void> } {
  const nodes: ThrowawayServer[] = [];
  const state =
    "SELECT variable_value FROM information_schema.global_status WHERE variable_name = 'wsrep_local_state_comment'";
  const synced = (node: ThrowawayServer): Promise<void> => untilAnswer(node, state, "Synced");
  const address = async (): Promise<string> => `127.0.0.1:${await freePort()}`;
  return {
    name: "galera",
    nodes,
    async start() {
      const password = newPassword();
      const group = [await address(), await address(), await address()];
      for (const own of group) {
        const transfers = `ist.recv_addr=${await address()};ist.recv_bind=127.0.0.1`;
        const settings: Record<string, string> = {
          "binlog-format": "ROW",
          "innodb-autoinc-lock-mode": "2",
          "innodb-log-file-size": "16M",
          "wsrep-on": "ON",
          "wsrep-provider": GALERA_LIBRARY!,
          "wsrep-cluster-address": `gcomm://${group.join()}`,
          "wsrep-node-address": own,
          "wsrep-node-name": `node${nodes.length}`,
          "wsrep-sst-method": "rsync",
          "wsrep-sst-receive-address": await address(),
          "wsrep-provider-options": `gmcast.listen_addr=tcp://${own};${transfers};gcache.size=32M`,
          ...(nodes.length === 0 && { "wsrep-new-cluster": "" }),
        };
        nodes.push(await startThrowawayServer("mariadb", { settings, password }));
        delete settings["wsrep-new-cluster"];
        settings["init-file"] = "/dev/null";
        await synced(nodes.at(-1)!);
      }
    },
    rejoin: (node) => node.start().then(() => synced(node)),
    async detach(node) {
      await run(node, "SET GLOBAL wsrep_provider_options = 'gmcast.isolate=1'");
      return () => run(node, "SET GLOBAL wsrep_provider_options = 'gmcast.isolate=0'").then(() => synced(node));
    },
  };
}

function groupReplication(): Cluster & { start(): Promise<void> } {
  const nodes: ThrowawayServer[] = [];
  const password = newPassword();
  const members = "FROM performance_schema.replication_group_members";
  const join = async (node: ThrowawayServer, first = false): Promise<void> => {
    await run(
      node,
      // With the MYSQL stack, the group talks through the SQL port, and so only on loopback.
      `SET GLOBAL group_replication_local_address = '127.0.0.1:${portOf(node)}'`,
      `SET GLOBAL group_replication_group_seeds = '${nodes.map((each) => `127.0.0.1:${portOf(each)}`).join()}'`,
      `SET GLOBAL group_replication_bootstrap_group = ${first ? "ON" : "OFF"}`,
      `START GROUP_REPLICATION USER = 'alkahest', PASSWORD = '${password}'`,
      "SET GLOBAL group_replication_bootstrap_group = OFF",
    );
    await untilAnswer(
      node,
      `SELECT CONCAT(member_state, @@read_only) ${members} WHERE member_id = @@server_uuid`,
      "ONLINE0",
    );
  };
  return {
    name: "group-replication",
    nodes,
    async start() {
      for (const id of ["1", "2", "3"]) {
        const settings: Record<string, string> = {
          "server-id": id,
          "report-host": "127.0.0.1",
          "gtid-mode": "ON",
          "enforce-gtid-consistency": "ON",
          // A killed node must find in its tables all that its binary log says it has.
          "innodb-flush-log-at-trx-commit": "2",
          "sync-binlog": "0",
          "plugin-load-add": "group_replication.so",
          "group-replication-group-name": "aaaaaaaa-aaaa-aaaa-aaaa-aaaaaaaaaaaa",
          "group-replication-start-on-boot": "OFF",
          "group-replication-communication-stack": "MYSQL",
          "group-replication-single-primary-mode": "OFF",
          "group-replication-ssl-mode": "REQUIRED",
          "group-replication-recovery-use-ssl": "ON",
        };
        // Not being durable would turn the binary log off.
        nodes.push(await startThrowawayServer("mysql", { settings, password, durable: true }));
        // Making its user must not count as a transaction that the group lacks, now or at a later start.
        await run(nodes.at(-1)!, "RESET BINARY LOGS AND GTIDS");
        settings["init-file"] = "/dev/null";
      }
      for (const node of nodes) await join(node, node === nodes[0]);
    },
    async rejoin(node) {
      await untilAnswer(
        nodes.find((other) => other !== node)!,
        `SELECT count(*) ${members}`,
        "2",
      );
      await node.start();
      await join(node);
    },
    async detach(node) {
      await run(node, "STOP GROUP_REPLICATION");
      return () => join(node);
    },
  };
}

async function lacks(name: Cluster["name"]): Promise<string | false> {
  // A cluster is too costly to start unasked.
  if (!process.env.ALKAHEST_CLUSTERS?.split(",").includes(name)) return `ALKAHEST_CLUSTERS does not name ${name}`;
  if (name === "group-replication")
    return !(await findRecipe("mysql")) && "MySQL is not installed: set ALKAHEST_MYSQL_BIN";
  const installed =
    (await findRecipe("mariadb")) && GALERA_LIBRARY && findPrograms(["rsync"], pathFolders()).length > 0;
  return !installed && "Galera is not installed: it needs mariadb-server, galera-4 and rsync";
}

const KINDS = await Promise.all(
  [galera(), groupReplication()].map(async (cluster) => ({ cluster, skip: await lacks(cluster.name) })),
);

const closeNodes = ({ nodes }: Cluster) => Promise.all(nodes.splice(0).map((node) => node.close()));

/** Forming is the servers' work and no part of any test, so a cluster that does not form is made anew, and says so. */
async function form(cluster: Cluster & { start(): Promise<void> }): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await cluster.start();
    } catch (error) {
      if (attempt === ATTEMPTS_TO_FORM) throw error;
      console.error(`The ${cluster.name} cluster did not form, and is made anew: ${String(error)}`);
      await closeNodes(cluster);
    }
  }
}

/** Declares a suite for each kind of cluster. One is stopped before the next is started. */
export function describeEachCluster(title: string, body: (cluster: Cluster) => void): void {
  for (const { cluster, skip } of KINDS) {
    void describe(`${title} [${cluster.name}]`, { skip }, () => {
      before(() => form(cluster));
      body(cluster);
      after(() => closeNodes(cluster));
    });
  }
}

/** An engine on one node that sees all that the others have committed. */
export function causalEngine({ url }: ThrowawayServer): ReturnType<typeof createEngine> {
  return createEngine(url, { connectArgs: { causal_reads: true } });
}
