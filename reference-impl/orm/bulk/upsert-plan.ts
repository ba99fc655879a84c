import { ArgumentError } from "../../sql/errors.js";
import { mentionsIn } from "../../sql/tree/froms.js";
import type { Assignment, Conflict, ExprNode, SourceNode } from "../../sql/tree/nodes.js";
import { walk } from "../../sql/tree/walk.js";
import type { MappedTable } from "../mapping/mapper.js";
import type { ModelInsert } from "./insert-rows.js";
import { setIn } from "./insert-tables.js";
import { planUpdate, type UpdatePlan } from "./update-plan.js";

function readsOnly(source: SourceNode, value: ExprNode): boolean {
  let own = mentionsIn(value).every((mention) => mention.source === source);
  walk(value, (node) => {
    if (node.kind === "excluded" && source.kind === "table")
      own &&= source.table.columns.some(({ name }) => name === node.name);
  });
  return own;
}

function checkOwnTable({ column, value }: Assignment): void {
  if (readsOnly(column.source, value)) return;
  throw new ArgumentError(
    `In an upsert, the value for "${column.name}" can read only the columns of its own table. Use a subquery, or a plain value.`,
  );
}

/** What an upsert sets in the rows that it meets, with the version and the on-update defaults. */
export function planUpsert({ entity, conflict, columns }: ModelInsert): UpdatePlan | undefined {
  if (!conflict?.set.length) return undefined;
  conflict.set.forEach(checkOwnTable);
  const { table } = entity.mapper.tables[0];
  if (conflict.where !== undefined && !readsOnly(table.node, conflict.where))
    throw new ArgumentError(`The where of this upsert can read only the columns of "${table.name}". Use a subquery.`);
  const version = entity.mapper.versionAttribute?.node;
  // To copy every incoming column must not put the version back to the 1 of a new row.
  const resets = ({ column, value }: Assignment): boolean =>
    column === version && value.kind === "excluded" && !columns.includes(column);
  return planUpdate(
    { entity },
    conflict.set.filter((each) => !resets(each)),
  );
}

/** The conflict clause for the first of the tables that are written, which decides for the others. */
export function conflictAtTop(
  { conflict, entity }: ModelInsert,
  tables: readonly MappedTable[],
  plan: UpdatePlan | undefined,
): Conflict | undefined {
  if (conflict === undefined) return undefined;
  const [top] = tables;
  const target = conflict.target.map((column) => {
    if (column.source === top.table.node) return column;
    const position = tables
      .find(({ table }) => table.node === column.source)
      ?.key.findIndex(({ node }) => node === column);
    if (position !== undefined && position !== -1) return top.key[position].node;
    throw new ArgumentError(
      `An upsert of ${entity.name} finds its rows in "${top.table.name}", so its target must be columns of that table.`,
    );
  });
  const set = setIn(plan, top);
  // An assignment that changes nothing still locks the row.
  const locking = [{ column: target[0], value: target[0] }];
  return { ...conflict, target, set: plan !== undefined && set.length === 0 ? locking : set };
}
