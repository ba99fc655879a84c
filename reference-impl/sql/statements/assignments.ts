import { describeKind, isPlainObject, listNames } from "../checks.js";
import { isMap } from "../realms.js";
import { ArgumentError, NoSuchColumnError } from "../errors.js";
import { fromNode, storedNode } from "../expressions/operands.js";
import { hasOuterJoin } from "../tree/froms.js";
import type { Column } from "../schema/column.js";
import type { Assignment, ColumnNode, EntityNode, TableNode } from "../tree/nodes.js";
import { originOf, sourcesOf } from "../tree/walk.js";

export interface WriteTarget {
  readonly table: TableNode;
  readonly entity?: EntityNode;
}

export function writeTarget(value: unknown, owner: string): WriteTarget {
  const from = fromNode(value, owner);
  if (from.kind === "table") return { table: from };
  // Only a model's own entity has a cache key.
  if (from.kind === "entity" && from.cacheKey === undefined && hasOuterJoin(from))
    throw new ArgumentError(`${owner} cannot write to withPolymorphic(). Give it the model, or one subclass.`);
  const table = sourcesOf(from).at(-1)!;
  if (from.kind === "entity" && table.kind === "table") return { table, entity: from };
  throw new ArgumentError(`${owner} writes to a table or a model, not to an alias, a join or a subquery.`);
}

export function columnOf(node: ColumnNode): Column {
  const { source, name } = originOf(node);
  return (source as TableNode).table.columns.find((column) => column.name === name)!;
}

function pairsOf(values: unknown, owner: string): (readonly [unknown, unknown])[] {
  if (isPlainObject(values)) return Object.entries(values);
  if (isMap(values)) return [...(values as Map<unknown, unknown>)];
  if (Array.isArray(values) && values.every((pair) => Array.isArray(pair) && pair.length === 2))
    return values as [unknown, unknown][];
  throw new ArgumentError(
    `${owner} takes an object of values, or an array of [column, value] pairs, not ${describeKind(values)}.`,
  );
}

/** The table's columns that a key stands for, each with its share of the value. */
export function writtenColumns({ table, entity }: WriteTarget, key: unknown, value: unknown): [ColumnNode, unknown][] {
  if (entity !== undefined) return entity.assignments(key, value);
  const columns = table.table.c;
  if (typeof key !== "string") return [[table.table.column(key as Column).node, value]];
  if (key in columns) return [[columns[key]!.node, value]];
  throw new NoSuchColumnError(
    `Table "${table.table.name}" has no column keyed "${key}". Its keys are: ${listNames(Object.keys(columns))}.`,
  );
}

/** Checked assignments, in the order given. */
export function assignmentsOf(target: WriteTarget, values: unknown, owner: string): Assignment[] {
  const assignments: Assignment[] = [];
  for (const [key, given] of pairsOf(values, owner)) {
    for (const [node, value] of writtenColumns(target, key, given)) {
      const column = columnOf(node);
      if (column.settings.computed)
        throw new ArgumentError(`${column.subject} is computed by the database, and cannot be written.`);
      if (assignments.some((each) => each.column === column.node)) {
        throw new ArgumentError(`${owner} sets ${column.subject} twice. Keep one of the keys that write it.`);
      }
      assignments.push({ column: column.node, value: storedNode(column.node, value, column.subject) });
    }
  }
  return assignments;
}

export function inTableOrder(assignments: readonly Assignment[]): Assignment[] {
  const position = ({ column }: Assignment): number => columnOf(column).table.columns.indexOf(columnOf(column));
  return assignments.toSorted((a, b) => position(a) - position(b));
}
