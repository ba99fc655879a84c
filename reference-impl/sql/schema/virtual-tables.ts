import type { SqlFlavor } from "../flavor.js";
import { forDatabase } from "./per-database.js";
import type { Table } from "./table.js";

/** Whether an UPDATE or a DELETE of a table can return its rows. That of a virtual table never can. */
export function canReturn(flavor: SqlFlavor, write: "update" | "delete", table: Table): boolean {
  return flavor.capabilities[`${write}Returning`] && forDatabase(table.definition.virtual, flavor) === undefined;
}
