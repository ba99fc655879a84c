import type { DriverConnection, HostStatus } from "../../adapter-kit.js";

export async function postgresqlHostStatus(connection: DriverConnection): Promise<HostStatus> {
  const sql = "SELECT current_setting('transaction_read_only'), pg_catalog.pg_is_in_recovery()::text";
  const [readOnly, standby] = (await connection.execute(sql, [])).rows[0];
  return { readOnly: readOnly === "on", standby: standby === "true" };
}
