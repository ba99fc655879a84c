import { ArgumentError } from "../errors.js";
import { storedNode } from "../expressions/operands.js";
import type { Column } from "../schema/column.js";
import { bind } from "../tree/build.js";
import type {
  AliasNode,
  Assignment,
  ExprNode,
  InsertNode,
  QueryNode,
  StatementNode,
  TableNode,
  UpdateNode,
} from "../tree/nodes.js";
import { sourcesOf } from "../tree/walk.js";
import { UNKNOWN } from "../types/sql-type.js";
import { assignmentsOf, columnOf, inTableOrder } from "./assignments.js";
import { columnValues, refuseUnusedValues } from "./parameter-use.js";

/** What a row gets for a column that it leaves out, when other rows of the same INSERT give it. */
function omittedValue(node: InsertNode, column: Column): ExprNode {
  const fallback = insertDefault(node, column) ?? column.defaultNode("serverDefault");
  if (fallback !== undefined) return fallback;
  if (column.nullable) return bind(column.type, null, column.subject, true);
  throw new ArgumentError(
    `Some rows give ${column.subject} and others do not. Give it in all of them, or insert them separately.`,
  );
}

/** The columns and rows of an INSERT, from one set of assignments for each row. A model's may be of several tables. */
export function insertedRows(
  node: InsertNode,
  given: readonly (readonly Assignment[])[],
): Pick<InsertNode, "columns" | "rows"> {
  const named = new Set<ExprNode>();
  for (const row of given) for (const { column } of row) named.add(column);
  const columns = sourcesOf(node.entity ?? node.table).flatMap((source) =>
    source.kind === "table" ? source.table.columns.filter((column) => named.has(column.node)) : [],
  );
  const rows = given.map((row) =>
    columns.map((column) => row.find((each) => each.column === column.node)?.value ?? omittedValue(node, column)),
  );
  return { columns: columns.map((column) => column.node), rows };
}

function settled(column: Column, node: ExprNode, concrete: boolean): ExprNode {
  if (!concrete || node.kind !== "bind" || node.compute === undefined || node.name !== undefined) return node;
  return storedNode(column.node, node.compute(), column.subject);
}

function implied({ entity }: InsertNode, column: Column): ExprNode | undefined {
  return entity?.implied?.find((each) => each.column === column.node)?.value;
}

/** What the library gives a column that an INSERT leaves out. */
export function insertDefault(node: InsertNode, column: Column): ExprNode | undefined {
  return (
    implied(node, column) ??
    column.defaultNode("default") ??
    (column.settings.version ? bind(column.type, column.type.name === "bigint" ? 1n : 1) : undefined)
  );
}

function checkOneTable(verb: string, table: TableNode, columns: readonly Assignment["column"][]): void {
  if (columns.every(({ source }) => source === table)) return;
  throw new ArgumentError(
    `One ${verb} writes one table, and these values reach beyond "${table.table.name}". Execute it in a session.`,
  );
}

/** Gives an INSERT the values in `params`: as its rows where it has none, and otherwise as further columns. */
export function withGivenRows(node: InsertNode, params: unknown): InsertNode {
  if (node.select !== undefined) return node;
  if (node.rows.length === 0) {
    const sets: unknown[] = Array.isArray(params) ? params : [params ?? {}];
    const rows = sets.map((set) => assignmentsOf(node, set, "An INSERT"));
    return { ...node, ...insertedRows(node, rows) };
  }
  const more = assignmentsOf(node, columnValues(node, params), "An INSERT");
  if (more.length === 0) return node;
  const twice = more.find(({ column }) => node.columns.includes(column));
  if (twice !== undefined)
    throw new ArgumentError(
      `An INSERT was given ${columnOf(twice.column).subject} in values() and as a parameter. Keep one.`,
    );
  return {
    ...node,
    columns: [...node.columns, ...more.map(({ column }) => column)],
    rows: node.rows.map((row) => [...row, ...more.map(({ value }) => value)]),
  };
}

/** What the rows of a select lack to be rows of a model: its discriminator, its version, and defaults that must be. */
export function lackedBySelect(node: InsertNode): Assignment[] {
  if (node.entity === undefined) return [];
  return node.table.table.columns.flatMap((column) => {
    const { version, serverDefault } = column.settings;
    const needed = implied(node, column) ?? (serverDefault === undefined && (version || !column.nullable));
    const value = needed && !node.columns.includes(column.node) ? insertDefault(node, column) : undefined;
    return value === undefined ? [] : [{ column: column.node, value }];
  });
}

/** Whether the value comes from a function, which must be called for each row. */
export function isPerRow(value: ExprNode): boolean {
  return value.kind === "bind" && value.compute !== undefined;
}

function selectingAlso(query: QueryNode, values: readonly ExprNode[]): QueryNode {
  if (query.kind === "select")
    return { ...query, items: [...query.items, ...values.map((node) => ({ name: undefined, node }))] };
  // SQL text need not have declared its columns, so they cannot be listed.
  const given: AliasNode = { kind: "alias", name: undefined, of: query };
  const parts = ["SELECT *", ...values.flatMap((value) => [", ", value]), " FROM ", given];
  return { kind: "text", text: { kind: "raw", type: UNKNOWN, parts } };
}

function completeSelect(node: InsertNode, select: QueryNode): InsertNode {
  const added = lackedBySelect(node).filter(({ value }) => !isPerRow(value));
  if (added.length === 0) return node;
  return {
    ...node,
    columns: [...node.columns, ...added.map(({ column }) => column)],
    select: selectingAlso(
      select,
      added.map(({ value }) => value),
    ),
  };
}

function completeRows(node: InsertNode, concrete: boolean): InsertNode {
  const missing = node.table.table.columns.flatMap((column) => {
    const value = node.columns.includes(column.node) ? undefined : insertDefault(node, column);
    return value === undefined ? [] : [column];
  });
  const columns = [...node.columns.map(columnOf), ...missing];
  const rows = node.rows.map((row) =>
    columns.map((column, i) => settled(column, row[i] ?? insertDefault(node, column)!, concrete)),
  );
  return { ...node, columns: columns.map((column) => column.node), rows };
}

function completeInsert(given: InsertNode, params: unknown, concrete: boolean): InsertNode {
  const node = withGivenRows(given, params);
  const { table, conflict, entity, select } = node;
  checkOneTable("INSERT", table, [...node.columns, ...(conflict?.set ?? []).map(({ column }) => column)]);
  const whole = select === undefined ? completeRows(node, concrete) : completeSelect(node, select);
  if (entity === undefined || !conflict?.set.length) return whole;
  return { ...whole, conflict: { ...conflict, set: withOnUpdate(table, conflict.set, concrete) } };
}

function withOnUpdate({ table }: TableNode, given: readonly Assignment[], concrete: boolean): Assignment[] {
  const set = [...given];
  for (const column of table.columns) {
    const value = set.some((each) => each.column === column.node) ? undefined : column.defaultNode("onUpdate");
    if (value !== undefined) set.push({ column: column.node, value: settled(column, value, concrete) });
  }
  return set;
}

function completeUpdate(node: UpdateNode, params: unknown, concrete: boolean): UpdateNode {
  if (node.set.length > 0) refuseUnusedValues(node, params);
  const set = node.set.length > 0 ? node.set : inTableOrder(assignmentsOf(node, params ?? {}, "An UPDATE"));
  if (set.length === 0) throw new ArgumentError("An UPDATE needs at least one value to set. Call set({ … }).");
  checkOneTable(
    "UPDATE",
    node.table,
    set.map(({ column }) => column),
  );
  return { ...node, set: withOnUpdate(node.table, set, concrete) };
}

/**
 * Adds the defaults that the library supplies. A write with no values of its own takes them from `params`: one
 * object, or for an INSERT an array of them. With `concrete`, default functions are called now, once for each row.
 */
export function resolveDefaults<N extends StatementNode>(node: N, params: unknown, concrete = true): N {
  if (node.kind === "insert") return completeInsert(node, params, concrete) as N;
  if (node.kind === "delete") refuseUnusedValues(node, params);
  return node.kind === "update" ? (completeUpdate(node, params, concrete) as N) : node;
}
