import { ArgumentError } from "../errors.js";
import type { Column } from "../schema/column.js";
import type { Index } from "../schema/constraints.js";
import type { Table } from "../schema/table.js";
import { newCacheKey, type ColumnNode, type Conflict, type ExprNode } from "../tree/nodes.js";
import { walk } from "../tree/walk.js";
import { columnOf } from "./assignments.js";

type Target = Pick<Conflict, "target" | "targetWhere">;

const predicates = new WeakMap<ExprNode, Conflict["targetWhere"]>();

/** Its values are written into the SQL, so it has a cache key of its own. */
function predicate(condition: ExprNode): Conflict["targetWhere"] {
  walk(condition, (node) => {
    if (node.kind === "select" || (node.kind === "bind" && (node.name !== undefined || node.compute !== undefined)))
      throw new ArgumentError("targetWhere is the condition of an index, so it can hold no parameter and no subquery.");
  });
  if (!predicates.has(condition)) predicates.set(condition, { cacheKey: newCacheKey(), condition });
  return predicates.get(condition);
}

export function sameColumns(a: readonly Column[], b: readonly Column[]): boolean {
  return a.length === b.length && a.every((column) => b.includes(column));
}

function isOfColumns({ unique, parts }: Index): boolean {
  return unique && parts.every(({ operand }) => operand.kind === "column");
}

/** What makes these columns unique: undefined for a key of the whole table, and the condition of each partial index. */
export function conditionsOfKey(table: Table, columns: readonly Column[]): (ExprNode | undefined)[] {
  const keys = [table.primaryKey, ...table.uniqueConstraints.map((key) => key.columns)];
  if (keys.some((key) => sameColumns(key, columns))) return [undefined];
  const conditions = table.indexes
    .filter((index) => isOfColumns(index) && sameColumns(index.columns, columns))
    .map(({ where }) => where);
  return conditions.includes(undefined) ? [undefined] : conditions;
}

/** Columns that only one partial index makes unique stand for that index. */
export function targetOfColumns(target: readonly ColumnNode[], condition: ExprNode | undefined): Target {
  if (target.length === 0) {
    if (condition === undefined) return { target };
    throw new ArgumentError("targetWhere needs a target: the columns of the partial index.");
  }
  const columns = target.map(columnOf);
  const conditions = condition === undefined ? conditionsOfKey(columns[0].table, columns) : [condition];
  if (conditions.length > 1)
    throw new ArgumentError("Several partial indexes have these columns. Give the condition of one as targetWhere.");
  return conditions[0] === undefined ? { target } : { target, targetWhere: predicate(conditions[0]) };
}

export function isIndex(value: unknown): value is Index {
  return (value as Partial<Index> | null)?.table?.indexes?.includes(value as Index) === true;
}

export function targetOfIndex(index: Index): Target {
  if (!isOfColumns(index))
    throw new ArgumentError(`A target is a unique index of plain columns, and "${index.name}" is not.`);
  return { target: index.columns.map(({ node }) => node), targetWhere: index.where && predicate(index.where) };
}
