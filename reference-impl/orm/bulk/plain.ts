import type { Connection } from "../../engine/connection/connection.js";
import { decodeRows } from "../../engine/execution/decode.js";
import type { ParameterSets } from "../../engine/execution/execute.js";
import { insertedKey, writeDetails } from "../../engine/execution/write-details.js";
import { Result } from "../../engine/result/result.js";
import { isPlainObject } from "../../sql/checks.js";
import type { ResultShape } from "../../sql/compiler/compiled-sql.js";
import { sqlNode } from "../../sql/expressions/operands.js";
import { resolveDefaults } from "../../sql/statements/defaults.js";
import type { Params } from "../../sql/statements/executable.js";
import { Insert } from "../../sql/statements/writes.js";
import type { DdlNode, InsertNode, StatementNode } from "../../sql/tree/nodes.js";
import { mayBeRestricted } from "../loading/criteria.js";
import { prepareStatement } from "../loading/fetch.js";
import { LoadRun } from "../loading/load-run.js";
import type { BulkOperation } from "./operation.js";

export function isRestricted(
  { context, settings }: LoadRun,
  node: StatementNode | undefined,
  params: ParameterSets | undefined,
): node is Exclude<StatementNode, DdlNode> {
  if (node === undefined || node.kind === "ddl") return false;
  if (!("options" in node && node.options?.length) && (settings.withoutCriteria || context.criteria.length === 0))
    return false;
  const holdsSql = (set: unknown): boolean => isPlainObject(set) && Object.values(set).some(sqlNode);
  return mayBeRestricted(node) || [params].flat().some(holdsSql);
}

/** A connection knows nothing of criteria, so a statement that they may bear on is compiled here. */
export async function runWithCriteria(
  run: LoadRun,
  connection: Connection,
  node: Exclude<StatementNode, DdlNode>,
  params: ParameterSets | undefined,
): Promise<Result<unknown>> {
  const sets = (Array.isArray(params) ? params : [params]) as (Params | undefined)[];
  const executions = sets.map((set) => ({ node: resolveDefaults(node, set), params: set }));
  const prepared = executions.map((each) =>
    prepareStatement(new LoadRun(run.context, run.settings, each.params), connection, each.node),
  );
  const rows: (readonly unknown[])[] = [];
  let rowCount = 0;
  let shape: ResultShape = { fields: [], decoders: [] };
  let key: unknown[] | undefined;
  for (const { compiled, parameters } of prepared) {
    const result = await connection.run(compiled, parameters, run.limits);
    shape = compiled.shape(result.columns, node);
    for (const row of decodeRows(result.rows, shape)) rows.push(row);
    rowCount += result.rows.length || result.rowCount;
    const [only] = executions;
    if (executions.length === 1 && only.node.kind === "insert" && only.node.rows.length === 1)
      key = insertedKey({ ...only, node: only.node }, connection.flavor, undefined, result.insertId);
  }
  const write = writeDetails(executions, key);
  return new Result({ fields: shape.fields, shaped: prepared[0]?.compiled.shaped, rows, rowCount, write });
}

/** Sends an INSERT into one table, and does nothing about objects. */
export function sendInsert(
  { run, connection }: BulkOperation,
  node: InsertNode,
  params: ParameterSets | undefined,
): Promise<Result<unknown>> {
  const statement = new Insert<unknown, unknown>(node);
  return isRestricted(run, node, params)
    ? runWithCriteria(run, connection, node, params)
    : connection.execute(statement, params, run.limits);
}
