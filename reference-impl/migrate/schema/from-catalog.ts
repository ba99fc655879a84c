// Declarations to plain data.
import { dialectsWithMigrations } from "../../engine/dialect-registry.js";
import { isPlainObject } from "../../sql/checks.js";
import { withLabels } from "../../sql/ddl/view-labels.js";
import { ArgumentError, UnsupportedError } from "../../sql/errors.js";
import type { Expr } from "../../sql/expressions/expr.js";
import { AS_QUERY, isExpression, isQueryLike } from "../../sql/expressions/expression.js";
import { storedNode } from "../../sql/expressions/operands.js";
import type { SqlFlavor } from "../../sql/flavor.js";
import type { Catalog } from "../../sql/schema/catalog.js";
import type { Column } from "../../sql/schema/column.js";
import type { CheckConstraint, ForeignKey, Index, UniqueConstraint } from "../../sql/schema/constraints.js";
import { forDatabase, frozen } from "../../sql/schema/per-database.js";
import { objectLabel, type SchemaObject } from "../../sql/schema/schema-object.js";
import type { TableDefinition } from "../../sql/schema/table-options.js";
import type { Table } from "../../sql/schema/table.js";
import type { ExprNode } from "../../sql/tree/nodes.js";
import { rewrite } from "../../sql/tree/walk.js";
import type { SqlType } from "../../sql/types/sql-type.js";
import { detached, looseColumn, plainType } from "./expressions.js";
import { NOT_THE_COLUMNS, type ColumnState, type ConstraintState, type Schema, type TableState } from "./state.js";

/** Without what is unset or false, which mostly say the same. */
function said<T extends object>(fields: T): T {
  const kept = Object.entries(fields).filter(
    ([key, value]) => value !== undefined && (value !== false || key === "virtual" || key === "defaultClause"),
  );
  return Object.fromEntries(kept) as T;
}

/** A value or an expression that is written into a column of this type. */
export function storedExpression(name: string, type: SqlType, given: unknown): Expr {
  if (typeof given === "function")
    throw new ArgumentError(`The database cannot call a function for "${name}". Give a value or SQL.`);
  return detached(storedNode(looseColumn(name, type), given));
}

/** A column's own declaration cannot reach `c`, so it knows other columns by name. */
function byName(root: ExprNode): ExprNode {
  return rewrite(root, (node) =>
    node.kind === "column" ? { kind: "identifier", type: node.type, name: node.name } : undefined,
  );
}

export function columnState({ name, type, settings }: Pick<Column, "name" | "type" | "settings">): ColumnState {
  const own: Record<string, unknown> = { ...settings, name };
  for (const key of NOT_THE_COLUMNS) delete own[key];
  if (!settings.onUpdateClause) delete own.serverOnUpdate;
  for (const [key, value] of Object.entries(own)) if (isExpression(value)) own[key] = detached(byName(value.node));
  const given = settings.serverDefault;
  if (given !== undefined && !isExpression(given)) own.serverDefault = storedExpression(name, type, given);
  else if (given?.node.kind === "bind" && given.node.type.name === type.name) {
    own.serverDefault = storedExpression(name, type, given.node.value);
  }
  return said({ ...own, name, type: plainType(type) });
}

function keyState(kind: ConstraintState["kind"], key: UniqueConstraint | Index): ConstraintState {
  const { columns, parts, include, table: _table, where, ...options } = key as Index;
  const orderings = parts ?? columns.map(({ node }) => ({ operand: node }));
  return said({
    ...options,
    kind,
    parts: orderings.map(({ kind: _kind, operand, ...part }) => said({ ...part, on: detached(operand) })),
    include: include?.map(({ node }) => detached(node)),
    where: where && detached(where),
  });
}

function checkState({ condition, column, ...options }: CheckConstraint): ConstraintState {
  return said({ ...options, kind: "check", condition: detached(condition), column: column && detached(column.node) });
}

function foreignKeyState(key: ForeignKey): ConstraintState {
  const { inDefaultSchema: _found, ...options } = key.options;
  return said({
    ...options,
    kind: "foreignKey",
    parts: key.columns.map(({ node }) => ({ on: detached(node) })),
    table: key.targetTable.fullName,
    targets: key.targetColumns.map(({ name }) => name),
  });
}

export function constraintStates(table: Table): ConstraintState[] {
  const primary = table.primaryKeyConstraint;
  return [
    ...(primary ? [keyState("primaryKey", primary)] : []),
    ...table.uniqueConstraints.map((key) => keyState("unique", key)),
    ...table.checkConstraints.map(checkState),
    ...table.foreignKeys.map(foreignKeyState),
    ...table.indexes.map((index) => keyState("index", index)),
  ];
}

function selectText(given: unknown, flavor: SqlFlavor): unknown {
  if (!isQueryLike(given)) return given;
  try {
    return new flavor.Compiler(flavor, { literalBinds: true }).statement(withLabels(given[AS_QUERY]()));
  } catch (error) {
    // That database says so if the migration ever runs on it.
    if (error instanceof UnsupportedError) return undefined;
    throw error;
  }
}

/** A select holds models, which a migration must not, so it becomes its SQL for each database. */
export function asText<T>(given: T): T {
  if (![given, ...(isPlainObject(given) ? Object.values(given) : [])].some(isQueryLike)) return given;
  const flavors = dialectsWithMigrations().map(({ flavor }) => flavor);
  const texts = flavors.map((one) => [one.family ?? one.name, selectText(forDatabase(given, one), one)] as const);
  const others = isPlainObject(given) ? Object.entries(given).filter(([, each]) => !isQueryLike(each)) : [];
  const all = [...others, ...texts];
  return (
    all.every(([, text]) => text === all[0][1]) && !isPlainObject(given) ? all[0][1] : frozen(Object.fromEntries(all))
  ) as T;
}

export function definitionState({ reflected: _reflected, ...definition }: TableDefinition): TableDefinition {
  return said({ ...definition, view: asText(definition.view) });
}

export function tableState(table: Table): TableState {
  return said({
    name: table.name,
    schema: table.schema,
    columns: table.columns.map(columnState),
    constraints: constraintStates(table),
    definition: definitionState(table.definition),
  });
}

export function objectState({ reflectedFrom: _reflected, ...object }: SchemaObject): SchemaObject {
  return said({ ...object, ...("sql" in object && { sql: asText(object.sql) }) }) as SchemaObject;
}

/** All that a catalog declares, other than the tables that migrations and virtual tables keep for themselves. */
export function schemaOf(catalog: Catalog, ledger: string): Schema {
  // Asking for them all refuses an enum that is declared in two ways.
  void catalog.objects;
  const own = catalog.tables.filter(
    ({ name, definition }) => !name.startsWith(ledger) && !definition.reflected?.shadow,
  );
  return {
    tables: new Map(own.map((table) => [table.fullName, tableState(table)])),
    objects: new Map(catalog.addedObjects.map((object) => [objectLabel(object), objectState(object)])),
  };
}
