import { checkOptions, describeKind, isPlainObject } from "../../sql/checks.js";
import type { CompiledSql } from "../../sql/compiler/compiled-sql.js";
import { ArgumentError } from "../../sql/errors.js";
import { isPlainRead } from "../../sql/expressions/named-parameters.js";
import type { DriverValue } from "../../sql/flavor.js";
import type { Column } from "../../sql/schema/column.js";
import { resolveDefaults } from "../../sql/statements/defaults.js";
import { CompiledStatement, type Executable, type Params } from "../../sql/statements/executable.js";
import { statementNodeOf, type SqlText } from "../../sql/statements/text.js";
import type { InsertNode, StatementNode } from "../../sql/tree/nodes.js";
import { targetOf } from "../batch/target.js";
import type { Connection } from "../connection/connection.js";
import type { Runner } from "../connection/runner.js";
import type { Awaitable, DriverResult } from "../contract.js";
import { Result } from "../result/result.js";
import { DEFAULT_CHUNK, StreamResult } from "../result/stream-result.js";
import { fitsIn } from "../statement-size.js";
import { andThen, checkLimits, type ExecuteOptions } from "../waiting.js";
import { decodeRows } from "./decode.js";
import { insertedKey, unknownKeyColumns, writeDetails, type Execution } from "./write-details.js";

/** What a connection can run: a built statement, SQL text from `sql` or `text`, or a compiled statement. */
export type Statement<R> = (Executable<unknown> | CompiledStatement<unknown> | SqlText) & { readonly rowType?: R };

/** Named parameters or a write's values, or a list of them to run the statement for each. */
export type ParameterSets = Params | readonly Params[];

/** The options of `stream`. A timeout holds for each chunk by itself. */
export interface StreamOptions extends ExecuteOptions {
  /** How many rows to fetch at a time. The default is 1,000. */
  readonly yieldPer?: number;
}

interface Prepared {
  readonly compiled: CompiledSql;
  readonly parameters: DriverValue[];
}

export function execute<R>(
  connection: Connection,
  statement: Statement<R>,
  params: ParameterSets | undefined,
  options: ExecuteOptions | undefined,
): Awaitable<Result<R>> {
  checkExecuteOptions("execute()", options);
  const given = nodeOf(statement);
  if (Array.isArray(params)) return executeEach(connection, plan(given, params), options);
  checkParams(params);
  const execution = { node: resolveDefaults(given, params), params };
  const { node } = execution;
  if (node.kind === "insert" && node.rows.length > 1) return executeEach(connection, [execution], options);
  if (node.kind === "insert" && node.rows.length === 1) return insertOne(connection, { node, params }, options);
  const script = node.kind === "ddl" ? node.statements?.(connection.flavor) : undefined;
  if (script !== undefined && script.length > 1) return executeScript(connection, script, options);
  const { compiled, parameters } = prepare(connection, execution);
  return andThen(connection.run(compiled, parameters, options), ({ columns, rows, rowCount }) => {
    const shape = compiled.shape(columns, node);
    return new Result<R>({
      fields: shape.fields,
      shaped: compiled.shaped,
      rows: decodeRows(rows, shape),
      rowCount: rows.length || rowCount,
      write: compiled.writes ? writeDetails([execution]) : undefined,
    });
  });
}

async function executeScript<R>(
  connection: Connection,
  script: readonly string[],
  options: ExecuteOptions | undefined,
): Promise<Result<R>> {
  const statements = script.map((sql) => ({ compiled: { sql, writes: true, locks: false }, sets: [[]] }));
  await connection.runner.runAll(statements, options);
  return new Result<R>({ fields: [], rows: [], rowCount: 0 });
}

/** `afterClose` gives back a connection that was taken for this stream alone. */
export async function stream<R>(
  connection: Connection,
  statement: Statement<R>,
  params: Params | undefined,
  options: StreamOptions,
  afterClose?: () => Awaitable<void>,
): Promise<StreamResult<R>> {
  checkExecuteOptions("stream()", options, "yieldPer");
  const { yieldPer = DEFAULT_CHUNK } = options;
  if (!Number.isInteger(yieldPer)) throw new ArgumentError("yieldPer must be a whole number.");
  checkParams(params);
  const { compiled, parameters } = prepare(connection, { node: resolveDefaults(nodeOf(statement), params), params });
  if (compiled.writes && afterClose !== undefined) {
    throw new ArgumentError("engine.stream() only reads, since it never commits. Use execute() for a write.");
  }
  const cursor = await connection.openCursor(compiled, parameters, options);
  // Some cursors name their columns only with their first rows, and SQL text has no other source for them.
  const readsAhead = compiled.fields.length === 0 && cursor.columns.length === 0;
  let ahead = readsAhead ? await cursor.read(yieldPer < 1 ? DEFAULT_CHUNK : yieldPer) : undefined;
  const shape = compiled.shape(cursor.columns, nodeOf(statement));
  return new StreamResult<R>({
    fields: shape.fields,
    shaped: compiled.shaped,
    yieldPer,
    async read(count) {
      const rows = ahead ?? (await cursor.read(count));
      ahead = undefined;
      return decodeRows(rows, shape);
    },
    close: () => andThen(cursor.close(), () => afterClose?.()),
  });
}

export function executeDriverSql(
  runner: Runner,
  sql: string,
  parameters: readonly DriverValue[],
  options: ExecuteOptions | undefined,
): Awaitable<Result> {
  checkExecuteOptions("executeDriverSql()", options);
  if (typeof sql !== "string") throw new ArgumentError(`executeDriverSql() takes a string, not ${describeKind(sql)}.`);
  if (!Array.isArray(parameters) || !isDriverValue(parameters)) {
    throw new ArgumentError(
      "executeDriverSql() takes an array of null, strings, numbers, bigints, booleans and bytes. " +
        "For other values, use execute() with sql`…`.",
    );
  }
  const sent = runner.run(
    { sql, writes: !isPlainRead(sql, runner.lease.flavor.quoting), locks: false },
    parameters,
    options,
  );
  return andThen(sent, ({ columns, rows, rowCount }) => {
    return new Result({ fields: columns.map((name) => ({ name })), rows, rowCount: rows.length || rowCount });
  });
}

/** Asks for the row's key along with whatever the statement returns, and keeps it out of the rows. */
function insertOne<R>(
  connection: Connection,
  execution: Execution & { node: InsertNode },
  options: ExecuteOptions | undefined,
): Awaitable<Result<R>> {
  const wanted = connection.capabilities.insertReturning ? unknownKeyColumns(execution.node) : [];
  const target = wanted.length > 0 ? targetOf(connection, execution.node.table.table, options) : undefined;
  // A rule may forbid RETURNING, and the key then stays unknown.
  return andThen(target, (real) =>
    insertAsking(connection, execution, real?.refusesReturning("insert") ? [] : wanted, options),
  );
}

function insertAsking<R>(
  connection: Connection,
  execution: Execution & { node: InsertNode },
  wanted: readonly Column[],
  options: ExecuteOptions | undefined,
): Awaitable<Result<R>> {
  const { node, params } = execution;
  const returning = [...(node.returning ?? []), ...wanted.map((column) => ({ name: column.key, node: column.node }))];
  const { compiled, parameters } = prepare(connection, {
    node: wanted.length > 0 ? { ...node, returning } : node,
    params,
  });
  return andThen(connection.run(compiled, parameters, options), ({ rows, rowCount, insertId }) => {
    const width = compiled.fields.length - wanted.length;
    const returned = decodeRows(rows, compiled).at(0)?.splice(width);
    return new Result<R>({
      fields: wanted.length > 0 ? compiled.fields.slice(0, width) : compiled.fields,
      shaped: compiled.shaped,
      rows,
      rowCount: rows.length || rowCount,
      write: writeDetails([execution], insertedKey(execution, connection.flavor, returned, insertId)),
    });
  });
}

/** Every value is checked before the first statement is sent. */
async function executeEach<R>(
  connection: Connection,
  executions: readonly Execution[],
  options: ExecuteOptions | undefined,
): Promise<Result<R>> {
  const prepared = executions.flatMap((execution) => prepareInParts(connection, execution));
  const groups: { compiled: CompiledSql; sets: DriverValue[][] }[] = [];
  for (const { compiled, parameters } of prepared) {
    if (groups.at(-1)?.compiled.sql === compiled.sql) groups.at(-1)!.sets.push(parameters);
    else groups.push({ compiled, sets: [parameters] });
  }
  const results: DriverResult[] = await connection.runner.runAll(groups, options);
  const shape = prepared.at(0)?.compiled.shape(results[0].columns) ?? { fields: [], decoders: [] };
  return new Result<R>({
    fields: shape.fields,
    shaped: prepared.at(0)?.compiled.shaped,
    rows: decodeRows(
      results.flatMap(({ rows }) => rows),
      shape,
    ),
    rowCount: results.reduce((sum, { rows, rowCount }) => sum + (rows.length || rowCount), 0),
    write: writeDetails(executions),
  });
}

function plan(node: StatementNode, sets: readonly Params[]): Execution[] {
  for (const set of sets) checkParams(set ?? null);
  if (node.kind === "select" || node.kind === "compound" || node.kind === "ddl") {
    throw new ArgumentError("Only an insert, an update, a delete or SQL text takes a list of parameter sets.");
  }
  if (sets.length > 0 && node.kind === "insert" && node.rows.length === 0 && node.select === undefined) {
    return [{ node: resolveDefaults(node, sets), params: undefined }];
  }
  return sets.map((params) => ({ node: resolveDefaults(node, params), params }));
}

function prepare(connection: Connection, { node, params }: Execution): Prepared {
  const { compiled, binds } = connection.engine.statements.compile(node, connection.flavor);
  return { compiled, parameters: compiled.parameters(binds, params) };
}

/** Cuts an INSERT of many rows into statements that the database accepts. */
function prepareInParts(connection: Connection, execution: Execution): Prepared[] {
  const { node, params } = execution;
  if (node.kind !== "insert" || node.rows.length <= 1) return [prepare(connection, execution)];
  const { limits } = connection.flavor;
  let size = node.columns.length === 0 ? 1 : Math.max(1, Math.floor(limits.parameters / node.columns.length));
  if (node.rows.length <= size) {
    const whole = prepare(connection, execution);
    if (fitsIn(limits, whole.compiled.sql, whole.parameters)) return [whole];
    size = Math.ceil(node.rows.length / 2);
  }
  return Array.from({ length: Math.ceil(node.rows.length / size) }, (_, i) =>
    prepareInParts(connection, { node: { ...node, rows: node.rows.slice(i * size, (i + 1) * size) }, params }),
  ).flat();
}

function nodeOf(statement: unknown): StatementNode {
  const node = statement instanceof CompiledStatement ? statement.node : statementNodeOf(statement);
  if (node !== undefined) return node;
  const hint =
    typeof statement === "string" ? " Mark SQL as such with sql`…` or text(), or use executeDriverSql()." : "";
  throw new ArgumentError(`Expected a statement such as select(…), but was given ${describeKind(statement)}.${hint}`);
}

function checkParams(params: unknown): asserts params is Params | undefined {
  if (params === undefined || isPlainObject(params)) return;
  throw new ArgumentError(`Parameters are given by name in an object, not as ${describeKind(params)}.`);
}

function checkExecuteOptions(owner: string, options: ExecuteOptions | undefined, ...moreOptions: string[]): void {
  if (options === undefined) return;
  checkOptions(owner, options, ["signal", "timeout", ...moreOptions]);
  checkLimits(options);
}

function isDriverValue(value: unknown): boolean {
  if (Array.isArray(value)) return Array.from(value).every(isDriverValue);
  return value === null || value instanceof Uint8Array || /^(string|number|bigint|boolean)$/.test(typeof value);
}
