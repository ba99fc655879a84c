import type { Awaitable } from "../../engine/contract.js";
import type { ParameterSets, Statement, StreamOptions } from "../../engine/execution/execute.js";
import { Result } from "../../engine/result/result.js";
import { StreamResult } from "../../engine/result/stream-result.js";
import { andThen, checkLimits } from "../../engine/waiting.js";
import { checkChoice, checkOptions, describeKind, isPlainObject } from "../../sql/checks.js";
import { ArgumentError } from "../../sql/errors.js";
import { CompiledStatement, type Params } from "../../sql/statements/executable.js";
import { statementNodeOf } from "../../sql/statements/text.js";
import type { SelectNode, StatementNode } from "../../sql/tree/nodes.js";
import type { BulkOptions } from "../bulk/bulk.js";
import { isRestricted, runWithCriteria } from "../bulk/plain.js";
import { isModelWrite, prepareModelWrite, type ModelWrite } from "../bulk/statement.js";
import { loadSelect } from "../loading/eager.js";
import type { Batch } from "../loading/fetch.js";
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

export async function executeStatement(
  context: SessionContext,
  statement: Statement<unknown>,
  params: ParameterSets | undefined,
  options: LoadOptions & BulkOptions = {},
): Promise<Result<unknown>> {
  const node = nodeOf(statement);
  if (isModelWrite(node)) {
    checkLoadOptions("execute()", options, "synchronize");
    return writeModel(context, node, params, options);
  }
  checkLoadOptions("execute()", options);
  if (node?.kind === "select" && !(statement instanceof CompiledStatement)) {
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
    return isRestricted(run, node, params)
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
  const node = nodeOf(statement);
  const { signal, timeout, yieldPer } = options;
  if (node?.kind === "select" && !(statement instanceof CompiledStatement))
    return new StreamResult(await openStream(context, node, options, namedParams(params), yieldPer));
  const buffered = (result: Result<unknown>): StreamResult<unknown> => {
    const rows = result.returnsRows ? result.all().map((row) => Object.values(row as object)) : [];
    return new StreamResult({
      ...bufferedSource(result.keys(), rows),
      shaped: "shaped" in node! && node.shaped,
      yieldPer,
    });
  };
  if (isModelWrite(node)) return buffered(await writeModel(context, node, namedParams(params), options));
  return afterAutoflush(context, options, async () => {
    const [run, connection] = [new LoadRun(context, options), await context.transaction.connection()];
    if (isRestricted(run, node, params)) return buffered(await runWithCriteria(run, connection, node, params));
    const stream = await connection.stream(statement, params, { signal, timeout, yieldPer });
    // An autocommit session must not end the transaction under it.
    if (context.options.autocommit) return new StreamResult(bufferedSource(stream.keys(), await stream.all()));
    return stream;
  });
}

function nodeOf(statement: Statement<unknown>): StatementNode | undefined {
  return statement instanceof CompiledStatement ? statement.node : statementNodeOf(statement);
}

export function writeModel(
  context: SessionContext,
  node: ModelWrite,
  params: ParameterSets | undefined,
  options: LoadOptions & BulkOptions,
): Awaitable<Result<unknown>> {
  for (const set of Array.isArray(params) ? params : [params]) namedParams(set);
  const write = prepareModelWrite(context, node, params, options);
  return afterAutoflush(context, options, write);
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
