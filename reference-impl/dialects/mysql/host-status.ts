import type { DriverConnection, HostStatus } from "../../adapter-kit.js";
import { clusterIn, readVariables, whyOutOfCluster } from "./cluster.js";

export async function mysqlHostStatus(connection: DriverConnection): Promise<HostStatus> {
  const variables = await readVariables(connection);
  const readOnly = [variables.read_only, variables.innodb_read_only].some((value = "OFF") => value !== "OFF");
  const cluster = clusterIn(variables);
  const rejects = (variables.wsrep_reject_queries ?? "NONE") !== "NONE";
  const unavailable = rejects ? "it is set to reject queries" : cluster && (await whyOutOfCluster(connection, cluster));
  return { readOnly, standby: readOnly, unavailable };
}
