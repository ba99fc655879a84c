import type { Connection } from "../../engine/connection/connection.js";
import type { Awaitable } from "../../engine/contract.js";
import { decodeRows } from "../../engine/execution/decode.js";
import type { ParameterSets, Statement, StreamOptions } from "../../engine/execution/execute.js";
import { Result } from "../../engine/result/result.js";
import { StreamResult } from "../../engine/result/stream-result.js";
import { andThen, checkLimits } from "../../engine/waiting.js";
import { checkChoice, checkOptions, describeKind, isPlainObject } from "../../sql/checks.js";
import type { ResultShape } from "../../sql/compiler/compiled-sql.js";
import { ArgumentError } from "../../sql/errors.js";
import { sqlNode } from "../../sql/expressions/operands.js";
import { resolveDefaults } from "../../sql/statements/defaults.js";
import type { Params } from "../../sql/statements/executable.js";
import { statementNodeOf } from "../../sql/statements/text.js";
import type { DdlNode, SelectNode, StatementNode } from "../../sql/tree/nodes.js";
import { executeModelWrite, isModelWrite, type BulkOptions } from "../bulk/bulk.js";
import { mayBeRestricted } from "../loading/criteria.js";
import { loadSelect } from "../loading/eager.js";
import { prepareStatement, type Batch } from "../loading/fetch.js";
import { LoadRun, type LoadSettings } from "../loading/load-run.js";
import type { SessionContext } from "../unit/context.js";
import { fieldsOf, openStream, rowsOf } from "./stream.js";

/** How a statement that a session runs treats its objects, and when it is stopped. */
export type LoadOptions = LoadSettings;

const FLAGS = ["populateExisting", "untracked", "withoutCriteria", "autoflush"] as const;

export function checkLoadOptions(owner: string, options: LoadOptions, ...more: string[]): void {
  checkOptions(owner, options, [...FLAGS, "signal", "timeout", ...more]);
  for (const flag of FLAGS) checkChoice(flag, options[flag], [true, false]);
  checkLimits(options);
}

function namedParams(params: unknown): Params | undefined {
  if (params === undefined || isPlainObject(params)) return params;
  throw new ArgumentError(`A statement's parameters are given by name in an object, not as ${describeKind(params)}.`);
}

/** Runs `work` in the session's turn, after an autoflush. */
export function afterAutoflush<T>(
  context: SessionContext,
  settings: LoadSettings,
  work: () => Awaitable<T>,
): Awaitable<T> {
  return context.run(() => andThen(settings.autoflush === false ? undefined : context.autoflush(), work));
}

export function runSelect(
  context: SessionContext,
  node: SelectNode,
  settings: LoadSettings,
  params?: Params,
): Awaitable<Batch> {
  return afterAutoflush(context, settings, () => loadSelect(new LoadRun(context, settings, params), node));
}

function isRestricted(
  { criteria }: SessionContext,
  node: StatementNode | undefined,
  params: ParameterSets | undefined,
  { withoutCriteria }: LoadOptions,
): node is Exclude<StatementNode, DdlNode> {
  if (node === undefined || node.kind === "ddl") return false;
  if (!("options" in node && node.options?.length) && (withoutCriteria || criteria.length === 0)) return false;
  const holdsSql = (set: unknown): boolean => isPlainObject(set) && Object.values(set).some(sqlNode);
  return mayBeRestricted(node) || [params].flat().some(holdsSql);
}

/** A connection knows nothing of criteria, so a statement that they may bear on is compiled here. */
async function runWithCriteria(
  run: LoadRun,
  connection: Connection,
  node: Exclude<StatementNode, DdlNode>,
  params: ParameterSets | undefined,
): Promise<Result<unknown>> {
  const sets = (Array.isArray(params) ? params : [params]) as (Params | undefined)[];
  const prepared = sets.map((set) =>
    prepareStatement(Object.assign(run, { params: set }), connection, resolveDefaults(node, set)),
  );
  const rows: (readonly unknown[])[] = [];
  let rowCount = 0;
  let shape: ResultShape = { fields: [], decoders: [] };
  for (const { compiled, parameters } of prepared) {
    const result = await connection.run(compiled, parameters, run.limits);
    shape = compiled.shape(result.columns, node);
    for (const row of decodeRows(result.rows, shape)) rows.push(row);
    rowCount += result.rows.length || result.rowCount;
  }
  return new Result({ fields: shape.fields, shaped: prepared[0]?.compiled.shaped, rows, rowCount });
}

export async function executeStatement(
  context: SessionContext,
  statement: Statement<unknown>,
  params: ParameterSets | undefined,
  options: LoadOptions & BulkOptions = {},
): Promise<Result<unknown>> {
  const node = statementNodeOf(statement);
  if (isModelWrite(node)) {
    checkLoadOptions("execute()", options, "synchronize");
    const sets = (Array.isArray(params) ? params : [params]).map(namedParams);
    return afterAutoflush(context, options, () => executeModelWrite(context, node, sets, options));
  }
  checkLoadOptions("execute()", options);
  if (node?.kind === "select") {
    const batch = await runSelect(context, node, options, namedParams(params));
    return new Result({
      fields: fieldsOf(batch.plan, node),
      shaped: node.shaped,
      rows: rowsOf(batch),
      requiresUnique: batch.plan.repeats,
    });
  }
  return afterAutoflush(context, options, async () => {
    const [run, connection] = [new LoadRun(context, options), await context.transaction.connection()];
    return isRestricted(context, node, params, options)
      ? runWithCriteria(run, connection, node, params)
      : connection.execute(statement, params, run.limits);
  });
}

export async function streamStatement(
  context: SessionContext,
  statement: Statement<unknown>,
  params: Params | undefined,
  options: LoadOptions & StreamOptions = {},
): Promise<StreamResult<unknown>> {
  checkLoadOptions("stream()", options, "yieldPer");
  const node = statementNodeOf(statement);
  const { signal, timeout, yieldPer } = options;
  if (node?.kind === "select")
    return new StreamResult(await openStream(context, node, options, namedParams(params), yieldPer));
  return afterAutoflush(context, options, async () => {
    const connection = await context.transaction.connection();
    if (isRestricted(context, node, params, options)) {
      const result = await runWithCriteria(new LoadRun(context, options), connection, node, params);
      const rows = result.all().map((row) => Object.values(row as object));
      return new StreamResult({ ...bufferedSource(result.keys(), rows), shaped: "shaped" in node && node.shaped });
    }
    const stream = await connection.stream(statement, params, { signal, timeout, yieldPer });
    // An autocommit session must not end the transaction under it.
    if (context.options.autocommit) return new StreamResult(bufferedSource(stream.keys(), await stream.all()));
    return stream;
  });
}

function bufferedSource(
  names: readonly string[],
  rows: readonly unknown[],
): ConstructorParameters<typeof StreamResult>[0] {
  let position = 0;
  return {
    fields: names.map((name) => ({ name })),
    read: (count) => rows.slice(position, (position += count)) as unknown[][],
    close: () => undefined,
  };
}
