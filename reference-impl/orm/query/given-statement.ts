import { Result } from "../../engine/result/result.js";
import { describeKind } from "../../sql/checks.js";
import type { Field } from "../../sql/compiler/compiled-sql.js";
import { ArgumentError } from "../../sql/errors.js";
import type { SqlFlavor } from "../../sql/flavor.js";
import { resolveDefaults } from "../../sql/statements/defaults.js";
import type { Params } from "../../sql/statements/executable.js";
import type { ExprNode, SelectNode, StatementNode } from "../../sql/tree/nodes.js";
import { flattenItems } from "../../sql/tree/outputs.js";
import { originOf, sameColumn } from "../../sql/tree/walk.js";
import { decoderFor } from "../../sql/types/codecs.js";
import { isModelWrite, type ModelWrite } from "../bulk/statement.js";
import { completed } from "../loading/eager.js";
import type { SlotSource } from "../loading/entity-plan.js";
import { prepareStatement, readRows, type Batch } from "../loading/fetch.js";
import { LoadRun, type LoadSettings } from "../loading/load-run.js";
import { planGiven } from "../loading/planner.js";
import type { SessionContext } from "../unit/context.js";
import { afterAutoflush, writeModel } from "./execute.js";

/** Finds an expression among a result's fields: by what was selected where that is known, and otherwise by name. */
function slotsAmong(fields: readonly Field[], flavor: SqlFlavor, decoded: boolean): SlotSource {
  return (wanted: ExprNode, names) => {
    const tests: ((field: Field) => boolean)[] = [
      ({ node }) => node === wanted || (wanted.kind === "column" && node !== undefined && sameColumn(wanted, node)),
      ({ node }) => wanted.kind === "column" && node?.kind === "column" && sameColumn(originOf(wanted), originOf(node)),
      ...names.map((name) => (field: Field) => field.name === name && field.node?.kind !== "column"),
    ];
    const position = tests.map((test) => fields.findIndex(test)).find((found) => found !== -1);
    if (position === undefined) return undefined;
    return {
      position,
      decode: decoded && fields[position]!.node !== undefined ? undefined : decoderFor(flavor, wanted.type),
    };
  };
}

/** A write of a model keeps its guarantees here too. It returns columns, as any given statement does. */
async function loadFromWrite(
  context: SessionContext,
  node: SelectNode,
  write: ModelWrite,
  settings: LoadSettings,
): Promise<Batch> {
  if (write.returning === undefined)
    throw new ArgumentError("fromStatement() needs rows. Add returning() to the write.");
  const flat = { ...write, returning: flattenItems(write.returning), shaped: undefined };
  const params = node.params?.value as Params | undefined;
  const result = await writeModel(context, flat, params, {
    ...settings,
    populateExisting: false,
    untracked: false,
    plain: false,
  });
  return loadFromResult(context, node, result, settings);
}

/** Runs a statement as it is, and reads from its rows what `node` selects. */
export async function loadFromStatement(
  context: SessionContext,
  node: SelectNode,
  statement: StatementNode,
  settings: LoadSettings,
): Promise<Batch> {
  if (isModelWrite(statement)) return loadFromWrite(context, node, statement, settings);
  return afterAutoflush(context, settings, async () => {
    const run = new LoadRun(context, settings, node.params?.value as Params | undefined);
    const connection = await context.transaction.connection();
    const prepare = (): ReturnType<typeof prepareStatement> => {
      if (statement.kind !== "ddl") return prepareStatement(run, connection, resolveDefaults(statement, undefined));
      const { compiled, binds } = connection.engine.statements.compile(statement, connection.flavor);
      return { compiled, parameters: compiled.parameters(binds, run.params) };
    };
    const { compiled, parameters } = prepare();
    const { columns, rows } = await connection.run(compiled, parameters, run.limits);
    const plan = planGiven(node, slotsAmong(compiled.shape(columns, statement).fields, connection.flavor, false));
    return completed(run, readRows(run, plan, node, rows));
  });
}

/** Reads what `node` selects from the rows that are left in a result. */
export async function loadFromResult<R>(
  context: SessionContext,
  node: SelectNode,
  result: Result<R>,
  settings: LoadSettings,
): Promise<Batch> {
  if (!(result instanceof Result))
    throw new ArgumentError(`instances() takes the awaited result of execute(), not ${describeKind(result)}.`);
  return context.run(() => {
    const run = new LoadRun(context, settings);
    const plan = planGiven(node, slotsAmong(result.fields as readonly Field[], context.flavor, true));
    const rows = result.all().map((row) => Object.values(row as object) as unknown[]);
    return completed(run, readRows(run, plan, node, rows));
  });
}
