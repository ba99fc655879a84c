import type { Column } from "../../sql/schema/column.js";
import type { Table } from "../../sql/schema/table.js";
import { columnOf } from "../../sql/statements/assignments.js";
import { conditionsOfKey } from "../../sql/statements/conflict-target.js";
import { allOf } from "../../sql/tree/build.js";
import type { ExprNode, InsertNode } from "../../sql/tree/nodes.js";
import { chunksOf, keysMatch } from "../loading/by-keys.js";
import { identityKey, type IdentityKey } from "../state/identity-key.js";
import { knownValues } from "./insert-rows.js";
import type { BulkOperation, Row } from "./operation.js";

function uniqueIndexes({ indexes }: Table): (Column | undefined)[][] {
  return indexes
    .filter(({ unique }) => unique)
    .map(({ parts }) => parts.map(({ operand }) => (operand.kind === "column" ? columnOf(operand) : undefined)));
}

function isGiven(key: readonly (Column | undefined)[]): key is readonly Column[] {
  return key.every((column) => column !== undefined && column.settings.computed === undefined);
}

function declaredKeys({ table: { table }, conflict }: InsertNode): (readonly (Column | undefined)[])[] {
  const target = (conflict?.target ?? []).map(columnOf);
  const all = [
    target,
    table.primaryKey,
    ...table.uniqueConstraints.map(({ columns }) => columns),
    ...uniqueIndexes(table),
  ];
  const same = (a: (typeof all)[number], b: (typeof all)[number]): boolean =>
    a.length === b.length && a.every((column) => b.includes(column as Column));
  return all.filter((key, i) => key.length > 0 && all.findIndex((other) => same(key, other)) === i);
}

/** The sets of columns by which a new row may meet an old one, the target first. Some databases act on any of them. */
export function uniqueKeys(node: InsertNode): (readonly Column[])[] {
  return declaredKeys(node).filter(isGiven);
}

/** Whether rows may also meet by an expression, which their values do not show. */
export function hasHiddenKey(node: InsertNode): boolean {
  return !declaredKeys(node).every(isGiven);
}

/** What puts a row in a key, if only partial indexes make it one. Each gets a select: an OR of them can defeat a planner. */
function conditionsOf({ table, conflict }: InsertNode, key: readonly Column[]): (ExprNode | undefined)[] {
  const isTarget = key.length === conflict?.target.length && key.every(({ node }) => conflict.target.includes(node));
  const conditions = isTarget ? [conflict.targetWhere?.condition] : conditionsOfKey(table.table, key);
  return conditions.length > 0 ? conditions : [undefined];
}

/** The stored rows that an INSERT's rows share a unique key with. */
export interface Meeting {
  readonly all: readonly Row[];
  /** For each of the INSERT's rows. Unset where it has none, or spells its values otherwise than the database. */
  readonly byRow: readonly (Row | undefined)[];
}

/** Selects `items` from those rows. The values of the unique keys must be known. */
export async function findMeeting(
  operation: BulkOperation,
  node: InsertNode,
  items: readonly ExprNode[],
  locks = false,
  keys = uniqueKeys(node),
): Promise<Meeting> {
  const all: Row[] = [];
  const byRow: (Row | undefined)[] = node.rows.map(() => undefined);
  for (const key of keys) {
    const columns = key.map((column) => column.node);
    const values = knownValues(node, operation.run.params, columns) ?? [];
    const found = new Map<IdentityKey | undefined, Row>();
    const whole = values.filter((row) => !row.includes(null));
    const filters = chunksOf(whole, key.length, operation.connection.flavor).flatMap((chunk) =>
      conditionsOf(node, key).map((condition) => allOf(keysMatch(columns, chunk), condition)!),
    );
    for (const filter of filters) {
      for (const row of await operation.readTable(node.table, [...items, ...columns], filter, locks)) {
        all.push(row.slice(0, items.length));
        found.set(identityKey(key, row.slice(items.length)), all.at(-1)!);
      }
    }
    values.forEach((row, i) => (byRow[i] ??= found.get(identityKey(key, row))));
  }
  return { all, byRow };
}

/** Cuts an upsert where a row repeats an earlier one's target, since not every database lets one statement do that. */
export function withoutRepeats<N extends InsertNode>(operation: BulkOperation, node: N): N[] {
  const { conflict, rows } = node;
  const values =
    conflict?.set.length && rows.length > 1 ? knownValues(node, operation.run.params, conflict.target) : undefined;
  if (values === undefined) return [node];
  const starts = [0];
  const seen = new Set<IdentityKey>();
  values.forEach((row, i) => {
    const key = identityKey(conflict!.target, row);
    if (key === undefined) return;
    if (seen.has(key)) {
      starts.push(i);
      seen.clear();
    }
    seen.add(key);
  });
  return starts.map((start, i) => ({ ...node, rows: rows.slice(start, starts[i + 1]) }));
}
