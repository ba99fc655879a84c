import type { Column } from "../sql/schema/column.js";
import type { Table } from "../sql/schema/table.js";
import { innermostType } from "../sql/types/sql-type.js";
import {
  formKey,
  planByArrays,
  planByDocuments,
  planByRows,
  ROWS_IN_A_LIST,
  type Form,
  type Rows,
} from "./batch/plan.js";
import { deleteNode, updateNode } from "./batch/statements.js";
import { targetOf } from "./batch/target.js";
import type { Connection } from "./connection/connection.js";
import type { DriverResult } from "./contract.js";
import type { ExecuteOptions } from "./waiting.js";

export { insertRows } from "./batch/inserts.js";

/** A CASE or a chain of ORs is tried branch by branch for each row, so its cost grows with the square. */
const ROWS_IN_A_CHAIN = 100;

/** Each row holds its values for `set`, then those for `where`. Gives the number of rows matched. */
export async function updateRows(
  connection: Connection,
  table: Table,
  set: readonly Column[],
  where: readonly Column[],
  rows: Rows,
  options?: ExecuteOptions,
): Promise<number> {
  const { runner } = connection;
  const form: Form = {
    key: `update ${formKey(table, set, where)}`,
    columns: [...set, ...where],
    stored: set.length,
    node: (binds) => updateNode(table, set, where, binds),
  };
  if (rows.length <= 1) return matched(await runner.runAll(planByRows(connection, form, rows, 1), options));
  // Rows can share a statement if a key that it does not change tells them apart.
  const key = table.primaryKey.length > 0 ? table.primaryKey : where;
  const apart = key.every((column) => where.includes(column) && !set.includes(column));
  const ordered = apart
    ? inKeyOrder(
        rows,
        key.map((column) => set.length + where.indexOf(column)),
      )
    : rows;
  // A CASE has a type of its own, which may not suit a column whose type the library does not know in full.
  const typed = set.every(
    ({ type }) => type.name !== "unknown" && (type.native ?? innermostType(type).native) === undefined,
  );
  const together = apart && (await targetOf(connection, table, options))?.takesBatch(form.columns) !== false;
  const byCase = together && typed && runner.lease.driver.executeMany === undefined;
  const batch = { kind: "update", table, rowCount: rows.length, set, where } as const;
  const planned =
    (together
      ? (planByArrays(connection, form, ordered, batch) ?? planByDocuments(connection, form, ordered, batch))
      : undefined) ?? planByRows(connection, form, ordered, byCase ? ROWS_IN_A_CHAIN : 1);
  return matched(await runner.runAll(planned, options));
}

/** Each row holds its values for `where`. Gives the number of rows matched. */
export async function deleteRows(
  connection: Connection,
  table: Table,
  where: readonly Column[],
  rows: Rows,
  options?: ExecuteOptions,
): Promise<number> {
  const form: Form = {
    key: `delete ${formKey(table, where, [])}`,
    columns: where,
    stored: 0,
    node: (binds) => deleteNode(table, where, binds),
  };
  const planned = planByRows(connection, form, rows, where.length === 1 ? ROWS_IN_A_LIST : ROWS_IN_A_CHAIN);
  return matched(await connection.runner.runAll(planned, options));
}

/** Transactions that lock the same rows in the same order cannot deadlock over them. */
function inKeyOrder(rows: Rows, positions: readonly number[]): Rows {
  return rows.toSorted((a, b) => {
    for (const position of positions) {
      const x = a[position] as string | number;
      const y = b[position] as string | number;
      if (x < y) return -1;
      if (x > y) return 1;
    }
    return 0;
  });
}

function matched(results: readonly DriverResult[]): number {
  return results.reduce((sum, { rowCount }) => sum + rowCount, 0);
}
