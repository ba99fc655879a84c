import { Expr } from "../../sql/expressions/expr.js";
import { Ordering } from "../../sql/expressions/expression.js";
import type { Catalog } from "../../sql/schema/catalog.js";
import { ColumnSpec } from "../../sql/schema/column-spec.js";
import {
  check,
  foreignKey,
  index,
  primaryKey,
  unique,
  type ConstraintSpec,
  type ForeignKey,
} from "../../sql/schema/constraints.js";
import type { Table } from "../../sql/schema/table.js";
import { isInteger, UNKNOWN } from "../../sql/types/sql-type.js";
import type { ColumnDescription, ForeignKeyDescription, IndexDescription, TableDescription } from "./introspector.js";
import { reflectedType } from "./reflected-type.js";

/** Changes a reflected column before it joins its table: for another type, or another key. */
export type ColumnHook = (
  spec: ColumnSpec,
  column: ColumnDescription,
  table: TableDescription,
) => ColumnSpec | undefined | void;

export interface Placement {
  readonly catalog: Catalog;
  /** The schema that the table is given: undefined for the default one. */
  readonly schema: string | undefined;
  readonly family: string;
  readonly column: ColumnHook | undefined;
}

/** SQL as the database printed it, in which nothing is a placeholder. */
function verbatim(text: string): Expr<never> {
  return new Expr({ kind: "raw", type: UNKNOWN, parts: [text] });
}

function columnSpec(column: ColumnDescription, table: TableDescription, placement: Placement): ColumnSpec {
  const isKey = table.primaryKey?.columns.includes(column.name) === true;
  const type = reflectedType(column.type, placement.family);
  const generated = column.identity !== undefined && isInteger(type);
  const spec = new ColumnSpec(type, {
    name: column.name,
    nullable: column.nullable && !isKey,
    generated,
    serverDefault: generated || column.default === undefined ? undefined : verbatim(column.default),
    serverOnUpdate: column.onUpdate === undefined ? undefined : verbatim(column.onUpdate),
    computed: column.computed && verbatim(column.computed.expression),
  });
  return placement.column?.(spec, column, table) ?? spec;
}

/** Adds a described table to a catalog, without its foreign keys, whose targets may be yet to come. */
export function defineTable(description: TableDescription, placement: Placement): Table {
  const { columns, primaryKey: key, uniqueConstraints, checkConstraints, indexes } = description;
  const table = placement.catalog.table(
    description.name,
    columns.map((column) => columnSpec(column, description, placement)),
    { schema: placement.schema },
  );
  const own = (names: readonly string[]): Expr[] => names.map((name) => columnNamed(table, name));
  const constraints: ConstraintSpec[] = [
    ...(key === undefined ? [] : [primaryKey(own(key.columns), { name: key.name })]),
    ...uniqueConstraints.map(({ name, columns }) => unique(own(columns), { name })),
    ...checkConstraints.map(({ name, expression }) => check(verbatim(expression), { name })),
    // Some databases make no difference between a unique constraint and its index, and list it as both.
    ...indexes
      .filter(({ name }) => !uniqueConstraints.some((other) => other.name === name))
      .map((one) => indexSpec(table, one)),
  ];
  for (const constraint of constraints) table.addConstraint(constraint);
  return table;
}

function indexSpec(table: Table, { name, unique, parts, where }: IndexDescription): ConstraintSpec {
  const orderings = parts.map(({ column, expression = "", descending = false }) => {
    const { node } = column === undefined ? verbatim(expression) : columnNamed(table, column);
    return new Ordering({ kind: "ordering", operand: node, descending });
  });
  return index(orderings, { name, unique, where: where === undefined ? undefined : verbatim(where) });
}

/** By SQL name first, since a hook may have given one column another's name as its key. */
function columnNamed(table: Table, name: string): Expr {
  return table.columns.find((column) => column.name === name) ?? table.column(name);
}

/** Passes over a key whose target lacks the columns that it names, which SQLite allows, and a repeat of another. */
export function defineForeignKey(table: Table, key: ForeignKeyDescription, target: Table): void {
  const targets = key.referencedColumns.flatMap(
    (name) => target.columns.find((column) => column.name === name)?.key ?? [],
  );
  if (targets.length !== key.columns.length) return;
  const { name, onDelete, onUpdate, deferrable } = key;
  const inDefaultSchema = (table.schema !== undefined && target.schema === undefined) || undefined;
  const columns = key.columns.map((column) => columnNamed(table, column));
  const repeats = (other: ForeignKey): boolean =>
    other.findTarget() === target &&
    other.columns.length === columns.length &&
    other.columns.every((column, at) => column === columns[at] && other.targetColumns[at].key === targets[at]);
  if (table.foreignKeys.some(repeats)) return;
  table.addConstraint(
    foreignKey(columns, target.fullName, targets, { name, onDelete, onUpdate, deferrable, inDefaultSchema }),
  );
}
