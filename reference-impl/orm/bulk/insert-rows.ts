import { decodeRows } from "../../engine/execution/decode.js";
import { namedValue } from "../../sql/compiler/compiled-sql.js";
import { storedNode } from "../../sql/expressions/operands.js";
import type { Column } from "../../sql/schema/column.js";
import { columnOf } from "../../sql/statements/assignments.js";
import type { Params } from "../../sql/statements/executable.js";
import type { ColumnNode, ExprNode, InsertNode, QueryNode } from "../../sql/tree/nodes.js";
import { decoderFor } from "../../sql/types/codecs.js";
import { canonical } from "../../sql/types/values.js";
import type { Entity } from "../expressions/entity.js";
import { prepareStatement } from "../loading/fetch.js";
import { LoadRun } from "../loading/load-run.js";
import { itemsOf, type BulkOperation, type Row } from "./operation.js";

export type ModelInsert = InsertNode & { readonly entity: Entity };

/** The value of a bind, or undefined where only running the statement would tell. */
function plainValue(value: ExprNode, node: InsertNode, params: Params | undefined): unknown {
  if (value.kind !== "bind") return undefined;
  if (value.name === undefined) return value.value;
  const given = namedValue({ ...value, compute: undefined }, [params, node.params?.value as Params | undefined]);
  return given === undefined
    ? undefined
    : canonical(value.type, given, true, value.subject ?? `Parameter "${value.name}"`);
}

/** Each row's values for some columns, or undefined if the database works any of them out. */
export function knownValues(
  node: InsertNode,
  params: Params | undefined,
  columns: readonly ColumnNode[],
): Row[] | undefined {
  if (node.select !== undefined) return undefined;
  const positions = columns.map((column) => node.columns.indexOf(columnOf(column).node));
  const omitted = columns.map(columnOf).map(({ settings }) => {
    const supplied = [settings.default, settings.serverDefault, settings.computed].some((each) => each !== undefined);
    return supplied || settings.generated || !settings.nullable ? undefined : null;
  });
  const rows = node.rows.map((row) =>
    positions.map((position, i) => (position === -1 ? omitted[i] : plainValue(row[position], node, params))),
  );
  return rows.some((row) => row.includes(undefined)) ? undefined : rows;
}

export function boundTo(column: Column, value: unknown): ExprNode {
  return storedNode(column.node, value, column.subject);
}

/** Runs a query, and gives its rows as values for the columns. */
async function selectValues(
  { run, connection, target }: BulkOperation,
  query: QueryNode,
  columns: readonly Column[],
): Promise<ExprNode[][]> {
  // The statement's own parameters and criteria hold in its select.
  const params = { ...(target.params?.value as Params | undefined), ...run.params };
  const options = [...(target.options ?? []), ...(query.kind === "select" ? (query.options ?? []) : [])];
  const reading = new LoadRun(run.context, run.settings, params);
  const { compiled, parameters } = prepareStatement(reading, connection, { ...query, options });
  const { rows } = await connection.run(compiled, parameters, run.limits);
  const fields = columns.map(({ subject }) => ({ name: subject }));
  const decoders = columns.map(({ type }) => decoderFor(connection.flavor, type));
  return decodeRows(rows, { fields, decoders }).map((row) => columns.map((column, i) => boundTo(column, row[i])));
}

/** Turns an INSERT from a select into one of rows, for what one statement cannot do. */
export async function withSelectedRows<N extends InsertNode>(operation: BulkOperation, node: N): Promise<N> {
  if (node.select === undefined) return node;
  return { ...node, select: undefined, rows: await selectValues(operation, node.select, node.columns.map(columnOf)) };
}

/** Has the database work out now what the rows will hold in some columns, so that they can be found by those. */
export async function withKnownValues(
  operation: BulkOperation,
  node: InsertNode,
  wanted: readonly Column[],
): Promise<InsertNode> {
  const defaulted = wanted.filter(
    (column) =>
      !node.columns.includes(column.node) && column.settings.serverDefault !== undefined && !column.settings.generated,
  );
  const columns = [...node.columns.map(columnOf), ...defaulted];
  const rows: ExprNode[][] = [];
  for (const given of node.rows) {
    const row = [...given, ...defaulted.map((column) => column.defaultNode("serverDefault")!)];
    const isUnknown = (i: number): boolean =>
      wanted.includes(columns[i]) && plainValue(row[i], node, operation.run.params) === undefined;
    const unknown = [...row.keys()].filter(isUnknown);
    if (unknown.length > 0) {
      const query: QueryNode = { kind: "select", items: itemsOf(unknown.map((i) => row[i])) };
      const [values] = await selectValues(
        operation,
        query,
        unknown.map((i) => columns[i]),
      );
      unknown.forEach((position, i) => (row[position] = values[i]));
    }
    rows.push(row);
  }
  return { ...node, columns: columns.map((column) => column.node), rows };
}
