// Declarations as TypeScript, each on one line. `layOut` breaks the lines of the module that they are put into.
import { Expr } from "../expressions/expr.js";
import { isExpression, isQueryLike, Ordering, type QueryLike } from "../expressions/expression.js";
import type { ColumnSettings } from "../schema/column-spec.js";
import { Column } from "../schema/column.js";
import type { ConstraintSpec, IndexedPart, IndexPart, PartOptions, UniqueConstraint } from "../schema/constraints.js";
import type { SchemaObject } from "../schema/schema-object.js";
import type { TableDefinition } from "../schema/table-options.js";
import type { Table } from "../schema/table.js";
import type { ExprNode } from "../tree/nodes.js";
import type { SqlType } from "../types/sql-type.js";
import { jsonNull } from "../types/values.js";
import { call, objectOf, optionsOf, quoted, valueSource } from "./text.js";
import { typeSource } from "./type-source.js";

/** What writing a declaration needs of the module that it goes into. */
export interface SourcePrinter {
  /** Notes that the source uses this export of the library, and gives the name. */
  use(name: string): string;
  expression(node: ExprNode): string;
  /** The query of a view, where it is not a string. */
  query(query: QueryLike): string;
  /** A column as a constraint names it. Left out, its SQL name in quotes. */
  column?(column: Column): string;
}

function instanceSource(printer: SourcePrinter): (instance: object) => string {
  return (instance) => (isQueryLike(instance) ? printer.query(instance) : printer.expression((instance as Expr).node));
}

function numberingSource(
  { generated, sequence, identity, autoincrement }: ColumnSettings,
  printer: SourcePrinter,
): string[] {
  const drawn = sequence && call(`new ${printer.use("Sequence")}`, quoted(sequence.name), optionsOf(sequence.options));
  const special = [
    ...(identity ? [call("identity", optionsOf(identity))] : []),
    ...(autoincrement ? ["autoincrement()"] : []),
  ];
  return [...special, ...(drawn || (generated && special.length === 0) ? [call("generated", drawn)] : [])];
}

/**
 * A column's type, and those of its settings that the database knows of. Leave out of `settings` what the source says
 * elsewhere, such as the name. `valuesAreText` is as for `typeSource`.
 */
export function columnSource(
  { type, settings }: { readonly type: SqlType; readonly settings: ColumnSettings },
  printer: SourcePrinter,
  valuesAreText?: boolean,
): string {
  const { name, key, serverDefault, serverOnUpdate, onUpdateClause, computed, virtual, references, clause, comment } =
    settings;
  const stored = (value: unknown): string => {
    if (isExpression(value)) return printer.expression(value.node);
    if (value === jsonNull) return printer.use("jsonNull");
    // The source has the type that stores a custom one.
    return valueSource(value === null || type.conversion === undefined ? value : type.conversion.toDatabase(value));
  };
  printer.use("t");
  return [
    typeSource(type, valuesAreText),
    name !== undefined && call("named", quoted(name)),
    key !== undefined && call("keyed", quoted(key)),
    settings.primaryKey && "primaryKey()",
    ...numberingSource(settings, printer),
    settings.nullable && "nullable()",
    settings.unique && "unique()",
    settings.index && "index()",
    serverDefault !== undefined &&
      call("serverDefault", stored(serverDefault), optionsOf({ clause: settings.defaultClause })),
    serverOnUpdate && call("serverOnUpdate", stored(serverOnUpdate), optionsOf({ clause: onUpdateClause })),
    computed && call("computed", stored(computed), optionsOf({ virtual })),
    references &&
      call(
        "references",
        quoted(references.target),
        optionsOf({ ...references, target: undefined, inherited: undefined }),
      ),
    settings.inherited && "inherited()",
    clause && call("clause", valueSource(clause)),
    comment !== undefined && call("comment", quoted(comment)),
  ]
    .filter(Boolean)
    .join(".");
}

function partOptions({ operatorClass, prefix, collate }: IndexedPart): PartOptions {
  return { operatorClass, prefix, collate };
}

function keySpec(kind: "primaryKey" | "unique", { parts, ...key }: UniqueConstraint): ConstraintSpec {
  return { ...key, kind, parts: parts?.map((part) => ({ descending: part.descending, ...partOptions(part) })) };
}

/** A table's keys, checks and indexes as they could be declared again, with those that its columns' settings gave. */
export function constraintsOf(table: Table): ConstraintSpec[] {
  const { primaryKeyConstraint, foreignKeys, uniqueConstraints, checkConstraints, indexes } = table;
  const indexPart = ({ operand, descending, nulls }: IndexedPart): IndexPart => {
    if (descending || nulls) return new Ordering({ kind: "ordering", operand, descending, nulls });
    return table.columns.find(({ node }) => node === operand) ?? new Expr(operand);
  };
  return [
    ...(primaryKeyConstraint ? [keySpec("primaryKey", primaryKeyConstraint)] : []),
    ...foreignKeys.map(({ columns, targetName, targetColumns, options }): ConstraintSpec => {
      return {
        kind: "foreignKey",
        columns,
        table: targetName,
        targets: targetColumns.map(({ name }) => name),
        ...options,
      };
    }),
    ...uniqueConstraints.map((key) => keySpec("unique", key)),
    ...checkConstraints.map((check): ConstraintSpec => ({ ...check, kind: "check" })),
    ...indexes.map(({ table: _table, parts, ...index }): ConstraintSpec => {
      return { ...index, kind: "index", columns: parts.map(indexPart), parts: parts.map(partOptions) };
    }),
  ];
}

function referenceSource(reference: IndexPart, printer: SourcePrinter): string {
  if (typeof reference === "string") return quoted(reference);
  if (reference instanceof Column) return printer.column?.(reference as Column) ?? quoted(reference.name);
  if (!(reference instanceof Ordering)) return printer.expression(reference.node);
  const { operand, descending, nulls } = reference.ordering;
  return `${printer.expression(operand)}.${descending ? "desc" : "asc"}()${nulls ? (nulls === "first" ? ".nullsFirst()" : ".nullsLast()") : ""}`;
}

/** The call of `index`, `unique`, `check` or the like. A part with an order is written by `printer.expression`. */
export function constraintSource(spec: ConstraintSpec, printer: SourcePrinter): string {
  const reference = (one: IndexPart): string => referenceSource(one, printer);
  const list = (sources: readonly string[]): string => `[${sources.join(", ")}]`;
  const value = (given: unknown): string | undefined => (given === undefined ? undefined : valueSource(given));
  const name = value(spec.name);
  if (spec.kind === "foreignKey") {
    const { kind, columns, table, targets, name: _name, inherited: _inherited, ...rules } = spec;
    const options = optionsOf({ name: spec.name, ...rules });
    return call(printer.use(kind), list(columns.map(reference)), quoted(table), valueSource(targets), options);
  }
  const clause = value(spec.clause);
  if (spec.kind === "check") {
    const options = objectOf({
      name,
      column: spec.column && reference(spec.column),
      notValid: value(spec.notValid),
      clause,
    });
    return call(printer.use("check"), printer.expression(spec.condition), options);
  }
  const parts = spec.columns.map((column, at) => {
    const { descending, ...options }: PartOptions & { descending?: boolean } = spec.parts?.[at] ?? {};
    const on = descending && isExpression(column) ? `${printer.expression(column.node)}.desc()` : reference(column);
    const more = optionsOf(options);
    return more === undefined ? on : `{ on: ${on}, ${more.slice(2)}`;
  });
  const index = spec.kind === "index" ? spec : undefined;
  const options = objectOf({
    name,
    unique: value(index?.unique || undefined),
    using: value(index?.using),
    include: spec.include && list(spec.include.map(reference)),
    nullsNotDistinct: value(spec.nullsNotDistinct),
    with: value(index?.with),
    where: index?.where && printer.expression(index.where),
    deferrable: value(spec.deferrable),
    clause,
    comment: value(index?.comment),
  });
  if (index?.operators === undefined) return call(printer.use(spec.kind), list(parts), options);
  return call(
    printer.use("exclude"),
    list(parts.map((part, at) => `[${part}, ${quoted(index.operators![at])}]`)),
    options,
  );
}

/** The options of a table that its definition gives, for `objectOf`. */
export function definitionSources(definition: TableDefinition, printer: SourcePrinter): Record<string, string> {
  const entries = Object.entries(definition).filter(([key, value]) => key !== "reflected" && value !== undefined);
  return Object.fromEntries(entries.map(([key, value]) => [key, valueSource(value, instanceSource(printer))]));
}

/** The literal that `catalog.add` takes. */
export function objectSource({ kind, name, ...rest }: SchemaObject, printer: SourcePrinter): string {
  return optionsOf({ kind, name, ...rest, reflectedFrom: undefined }, instanceSource(printer))!;
}
