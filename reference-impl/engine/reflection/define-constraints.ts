import { Expr } from "../../sql/expressions/expr.js";
import { Ordering } from "../../sql/expressions/expression.js";
import { foreignKey, type ConstraintSpec, type ForeignKey, type PartOptions } from "../../sql/schema/constraints.js";
import type { Table } from "../../sql/schema/table.js";
import { UNKNOWN } from "../../sql/types/sql-type.js";
import { compact } from "./catalog-rows.js";
import type {
  ForeignKeyDescription,
  IndexDescription,
  IndexPartDescription,
  KeyDescription,
  TableDescription,
} from "./introspector.js";

/** How a table's constraints are taken from their descriptions. */
export interface ConstraintPlacement {
  readonly family: string;
  /** The table is declared with its parents, so what it has from them is marked as theirs. */
  readonly withParents: boolean;
  /** Everything is kept as the database has it. */
  readonly complete: boolean;
}

/** SQL as the database printed it, in which nothing is a placeholder. */
export function verbatim(text: string): Expr<never> {
  return new Expr({ kind: "raw", type: UNKNOWN, parts: [text] });
}

/** By SQL name first, since a hook may have given one column another's name as its key. */
function columnNamed(table: Table, name: string): Expr {
  return table.columns.find((column) => column.name === name) ?? table.column(name);
}

function partOptions({ operatorClass, prefix, collation }: IndexPartDescription, family: string): PartOptions {
  return compact({ operatorClass, prefix, collate: collation === undefined ? undefined : { [family]: collation } });
}

function sharedOptions(
  table: Table,
  { name, include, nullsNotDistinct, deferrable, clause, inherited }: Omit<KeyDescription, "columns">,
  { family, withParents }: ConstraintPlacement,
): Partial<ConstraintSpec & { kind: "unique" }> {
  return compact({
    name,
    include: include?.map((column) => columnNamed(table, column)),
    nullsNotDistinct,
    deferrable,
    clause: clause === undefined ? undefined : { [family]: clause },
    inherited: withParents ? inherited : undefined,
  });
}

function keySpec(
  table: Table,
  kind: "primaryKey" | "unique",
  key: KeyDescription,
  placement: ConstraintPlacement,
): ConstraintSpec {
  const parts = key.parts?.map((part) => ({
    descending: part.descending ?? false,
    ...partOptions(part, placement.family),
  }));
  return {
    ...sharedOptions(table, key, placement),
    kind,
    columns: key.columns.map((name) => columnNamed(table, name)),
    parts,
  };
}

function indexSpec(table: Table, index: IndexDescription, placement: ConstraintPlacement): ConstraintSpec {
  const { unique, parts, where, using, operators, comment, implicit, valid } = index;
  const columns = parts.map(({ column, expression = "", descending = false, nulls }) => {
    const { node } = column === undefined ? verbatim(expression) : columnNamed(table, column);
    return new Ordering({ kind: "ordering", operand: node, descending, ...(nulls && { nulls }) });
  });
  return {
    ...sharedOptions(table, index, placement),
    ...compact({ using, with: index.with, operators, comment, implicit, invalid: valid === false || undefined }),
    kind: "index",
    columns,
    parts: parts.map((part) => partOptions(part, placement.family)),
    unique,
    where: where === undefined ? undefined : verbatim(where).node,
  };
}

/** Whether a unique index says more than the constraint that it is also listed as. */
function saysMore({ parts, using, comment, clause }: IndexDescription): boolean {
  return Boolean(using ?? comment ?? clause) || parts.some(({ prefix, descending }) => prefix ?? descending);
}

/** Adds all but the foreign keys, whose targets may be yet to come. */
export function defineConstraints(table: Table, description: TableDescription, placement: ConstraintPlacement): void {
  const { primaryKey, uniqueConstraints, checkConstraints, exclusions = [] } = description;
  // Some databases make no difference between a unique constraint and its index, and list it as both.
  const indexes = description.indexes.filter(
    (index) => saysMore(index) || !uniqueConstraints.some(({ name }) => name === index.name),
  );
  const uniques = uniqueConstraints.filter(({ name }) => !indexes.some((index) => index.name === name));
  const constraints: ConstraintSpec[] = [
    ...(primaryKey === undefined ? [] : [keySpec(table, "primaryKey", primaryKey, placement)]),
    ...uniques.map((key) => keySpec(table, "unique", key, placement)),
    ...checkConstraints.map(({ expression, notValid, column, ...check }): ConstraintSpec => {
      const own = compact({ notValid, column: column === undefined ? undefined : columnNamed(table, column) });
      return { ...sharedOptions(table, check, placement), ...own, kind: "check", condition: verbatim(expression).node };
    }),
    ...[...indexes, ...exclusions]
      .filter(({ valid }) => valid !== false || !placement.complete || description.partitionBy !== undefined)
      .map((index) => indexSpec(table, index, placement)),
  ];
  for (const constraint of constraints) table.addConstraint(constraint);
}

/** Passes over a key whose target lacks the columns that it names, which SQLite allows. */
export function defineForeignKey(table: Table, key: ForeignKeyDescription, target: Table, complete: boolean): void {
  const targets = key.referencedColumns.flatMap(
    (name) => target.columns.find((column) => column.name === name)?.key ?? [],
  );
  if (targets.length !== key.columns.length) return;
  const { name, onDelete, onUpdate, deferrable, stated, match, notValid } = key;
  const inDefaultSchema = (table.schema !== undefined && target.schema === undefined) || undefined;
  const columns = key.columns.map((column) => columnNamed(table, column));
  const repeats = (other: ForeignKey): boolean =>
    other.findTarget() === target &&
    other.columns.length === columns.length &&
    other.columns.every((column, at) => column === columns[at] && other.targetColumns[at].key === targets[at]);
  // A relationship cannot tell a key from its repeat.
  if (!complete && table.foreignKeys.some(repeats)) return;
  const options = { name, onDelete, onUpdate, deferrable, inDefaultSchema, ...stated, ...compact({ match, notValid }) };
  const inherited = key.inherited && table.definition.partitionOf !== undefined;
  table.addConstraint({ ...foreignKey(columns, target.fullName, targets, options), ...(inherited && { inherited }) });
}
