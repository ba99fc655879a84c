import { Result } from "../../engine/result/result.js";
import { checkChoice, checkOptions } from "../../sql/checks.js";
import { assignmentsOf, inTableOrder, writeTarget } from "../../sql/statements/assignments.js";
import type { Params } from "../../sql/statements/executable.js";
import type { Assignment, DeleteNode, SelectNode, StatementNode, UpdateNode } from "../../sql/tree/nodes.js";
import { LoadRun, type LoadSettings } from "../loading/load-run.js";
import type { Entity } from "../expressions/entity.js";
import type { SessionContext } from "../unit/context.js";
import { bulkDelete } from "./delete.js";
import { STRATEGIES, type Synchronize } from "./matching.js";
import { BulkOperation, type Outcome, type Row } from "./operation.js";
import { isWritable, targetOfQuery, type BulkTarget } from "./target.js";
import { planUpdate } from "./update-plan.js";
import { bulkUpdate } from "./update.js";

export type { Synchronize };

/** The options of `query.delete()`. */
export interface BulkOptions {
  /** How loaded objects are kept equal to their rows. The default is "auto". */
  readonly synchronize?: Synchronize;
}

/** The options of `query.update()`. */
export interface BulkUpdateOptions extends BulkOptions {
  /** The SET clause keeps the order given, instead of the table's. Every value sees the old row in either case. */
  readonly preserveParameterOrder?: boolean;
}

/** A bulk write whose arguments have been checked. It is for a caller whose turn it is, after the autoflush. */
export type PreparedWrite = (context: SessionContext, settings: LoadSettings, params?: Params) => Promise<Outcome>;

type ModelWrite = (UpdateNode | DeleteNode) & { readonly entity: Entity };

/** With no `set`, a delete. */
function prepare(
  target: BulkTarget,
  set: readonly Assignment[] | undefined,
  { synchronize = "auto" }: BulkOptions,
): PreparedWrite {
  checkChoice("synchronize", synchronize, STRATEGIES);
  const plan = set && planUpdate(target, set);
  return async (context, settings, params) => {
    const connection = await context.transaction.connection();
    const operation = new BulkOperation(new LoadRun(context, settings, params), connection, target);
    if (plan === undefined) return bulkDelete(operation, synchronize);
    const outcome = await bulkUpdate(operation, plan, synchronize);
    await operation.run.finish();
    return outcome;
  };
}

function configured(target: BulkTarget): BulkTarget {
  target.entity.mapper.registry.configure();
  return target;
}

export function prepareUpdate(query: SelectNode, values: unknown, options: BulkUpdateOptions): PreparedWrite {
  checkOptions("update()", options, ["synchronize", "preserveParameterOrder"]);
  checkChoice("preserveParameterOrder", options.preserveParameterOrder, [true, false]);
  const target = configured(targetOfQuery(query, "update()"));
  const set = assignmentsOf(writeTarget(target.entity.mapper.class, "update()"), values, "update()");
  return prepare(target, options.preserveParameterOrder ? set : inTableOrder(set), options);
}

export function prepareDelete(query: SelectNode, options: BulkOptions): PreparedWrite {
  checkOptions("delete()", options, ["synchronize"]);
  return prepare(configured(targetOfQuery(query, "delete()")), undefined, options);
}

/** Whether the statement is an `update()` or a `deleteFrom()` of a model. */
export function isModelWrite(node: StatementNode | undefined): node is ModelWrite {
  return (node?.kind === "update" || node?.kind === "delete") && isWritable(node.entity);
}

/** Runs such a statement once for each set of parameters. An update with no values takes them from there. */
export async function executeModelWrite(
  context: SessionContext,
  node: ModelWrite,
  parameterSets: readonly (Params | undefined)[],
  options: LoadSettings & BulkOptions,
): Promise<Result<unknown>> {
  const { entity, where, params, returning, shaped } = node;
  const target = configured({ entity, where, params, returning, options: node.options });
  const setFor = (given: Params = {}): readonly Assignment[] | undefined => {
    if (node.kind === "delete") return undefined;
    return node.set.length > 0 ? node.set : inTableOrder(assignmentsOf(node, given, "An UPDATE"));
  };
  const writes = parameterSets.map((given) => prepare(target, setFor(given), options));
  const outcomes: Outcome[] = [];
  for (const [i, write] of writes.entries()) outcomes.push(await write(context, options, parameterSets[i]));
  const rows: Row[] = outcomes.flatMap((outcome) => outcome.rows);
  const rowCount = outcomes.reduce((total, outcome) => total + outcome.rowCount, 0);
  return new Result({ fields: outcomes[0]?.fields ?? [], shaped, rows, rowCount });
}
