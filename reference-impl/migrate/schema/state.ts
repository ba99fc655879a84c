// A schema as the history gives it: plain data that is never changed, with every name as SQL has it.
import { isPlainObject, listNames } from "../../sql/checks.js";
import { NoSuchColumnError, NoSuchTableError } from "../../sql/errors.js";
import type { Expr } from "../../sql/expressions/expr.js";
import { isExpression } from "../../sql/expressions/expression.js";
import type { ColumnSettings } from "../../sql/schema/column-spec.js";
import type { ConstraintSpec, PartOptions } from "../../sql/schema/constraints.js";
import { fullNameOf, type SchemaObject } from "../../sql/schema/schema-object.js";
import { Sequence } from "../../sql/schema/sequence.js";
import type { TableDefinition } from "../../sql/schema/table-options.js";
import type { ColumnNode } from "../../sql/tree/nodes.js";
import type { SqlType } from "../../sql/types/sql-type.js";
import { ExpressionPrinter } from "./expression-source.js";

/** The settings of a column that are a constraint's, or that the database never sees. */
// prettier-ignore
export const NOT_THE_COLUMNS = [
  "key", "primaryKey", "unique", "index", "references", "default", "onUpdate", "deferred", "version", "hidden",
  "optional",
] as const;

export interface ColumnState extends Omit<ColumnSettings, (typeof NOT_THE_COLUMNS)[number]> {
  readonly name: string;
  readonly type: SqlType;
  readonly serverDefault?: Expr;
}

export interface PartState extends PartOptions {
  readonly on: Expr;
  readonly descending?: boolean;
  readonly nulls?: "first" | "last";
}

/** A key, a check or an index. It carries any other options of its declaration as they are. */
export interface ConstraintState {
  readonly kind: ConstraintSpec["kind"];
  readonly name?: string;
  readonly parts?: readonly PartState[];
  readonly include?: readonly Expr[];
  readonly where?: Expr;
  readonly condition?: Expr;
  readonly column?: Expr;
  /** The full name of the table that a foreign key refers to. */
  readonly table?: string;
  readonly targets?: readonly string[];
  readonly unique?: boolean;
  readonly operators?: readonly string[];
  readonly inherited?: boolean;
}

export interface TableState {
  readonly name: string;
  readonly schema?: string;
  readonly columns: readonly ColumnState[];
  readonly constraints: readonly ConstraintState[];
  readonly definition: TableDefinition;
}

export interface Schema {
  /** By full name. */
  readonly tables: ReadonlyMap<string, TableState>;
  /** By label. The types and sequences that columns call for are not among them. */
  readonly objects: ReadonlyMap<string, SchemaObject>;
}

export const EMPTY_SCHEMA: Schema = { tables: new Map(), objects: new Map() };

export function tableIn({ tables }: Schema, name: string): TableState {
  const table = tables.get(name);
  if (table !== undefined) return table;
  throw new NoSuchTableError(`There is no table "${name}" at that point. There are: ${listNames(tables.keys())}.`);
}

export function findColumn({ columns }: TableState, name: string): ColumnState | undefined {
  return columns.find((column) => column.name === name);
}

export function columnIn(table: TableState, name: string): ColumnState {
  const column = findColumn(table, name);
  if (column !== undefined) return column;
  const names = listNames(table.columns.map((each) => each.name));
  throw new NoSuchColumnError(`Table "${fullNameOf(table)}" has no column "${name}" at that point. It has: ${names}.`);
}

/** The columns that a key or an index lists as such. */
export function keyColumns({ parts = [] }: ConstraintState): string[] {
  return parts.flatMap(({ on }) => (on.node.kind === "column" ? [(on.node as ColumnNode).name] : []));
}

/** Whether it is a view or a virtual table, which is made anew rather than altered. */
export function isDerived({ definition }: TableState): boolean {
  return definition.view !== undefined || definition.virtual !== undefined;
}

/** The full names of the tables of which this one is a partition or an heir. */
export function parentsOf({ tables }: Schema, { schema, definition }: TableState): string[] {
  const names = definition.partitionOf ? [definition.partitionOf.table] : (definition.inherits ?? []);
  return names.map((name) => (schema !== undefined && tables.has(`${schema}.${name}`) ? `${schema}.${name}` : name));
}

const texts = new WeakMap<object, string>();

/** One text for all equal declarations, whatever the order of their fields. Checksums are made of it. */
export function canonical(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.replaceAll("\r\n", "\n"));
  if (typeof value !== "object" || value === null) return typeof value === "function" ? "function" : String(value);
  let text = texts.get(value);
  if (text === undefined) texts.set(value, (text = canonicalObject(value)));
  return text;
}

function canonicalObject(value: object): string {
  if (isExpression(value)) return new ExpressionPrinter().stored(value.node);
  if (Array.isArray(value)) return `[${value.map(canonical).join()}]`;
  const fields = value instanceof Sequence || isPlainObject(value) ? Object.entries(value) : [];
  const written = fields.filter(([key, each]) => each !== undefined && key !== "cacheKey");
  return `{${written.map(([key, each]) => `${key}:${canonical(each)}`).sort()}}`;
}

export function isSame(a: unknown, b: unknown): boolean {
  return a === b || canonical(a) === canonical(b);
}

/** A constraint without its name. */
export function structureOf(constraint: ConstraintState): string {
  return canonical({ ...constraint, name: undefined });
}

/** The first table or object in which two schemas differ. The order of columns and constraints does not count. */
export function firstDifference(a: Schema, b: Schema): string | undefined {
  const unordered = (table: TableState | undefined): unknown =>
    table && [table.columns.map(canonical).sort(), table.constraints.map(canonical).sort(), table.definition];
  for (const name of new Set([...a.tables.keys(), ...b.tables.keys()])) {
    const [one, other] = [a.tables.get(name), b.tables.get(name)];
    if (one !== other && !isSame(unordered(one), unordered(other))) return `table "${name}"`;
  }
  return [...a.objects.keys(), ...b.objects.keys()].find(
    (label) => !isSame(a.objects.get(label), b.objects.get(label)),
  );
}
