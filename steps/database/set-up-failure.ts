import { objectsAround, planCreate } from "../../reference-impl/sql/ddl/plan.js";
import type { SqlFlavor } from "../../reference-impl/sql/flavor.js";
import type { Table } from "../../reference-impl/sql/schema/table.js";

/** The table whose DDL holds `sql`, or else the first with which the DDL cannot be written. */
export function tableAtFault(tables: readonly Table[], flavor: SqlFlavor, sql: string | undefined): Table | undefined {
  const plan = (some: readonly Table[]): ReturnType<typeof planCreate> | undefined => {
    try {
      return planCreate(some, objectsAround(some), flavor);
    } catch {
      return undefined;
    }
  };
  const steps = plan(tables);
  if (steps === undefined) return tables.find((_, at) => plan(tables.slice(0, at + 1)) === undefined);
  const at = sql === undefined ? -1 : steps.indexOf(sql);
  return at < 0 ? undefined : steps.slice(at).find((step) => typeof step !== "string")?.table;
}
