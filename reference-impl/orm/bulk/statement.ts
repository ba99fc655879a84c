import { ruleForbidsReturning } from "../../engine/batch/target.js";
import type { ParameterSets } from "../../engine/execution/execute.js";
import { Result } from "../../engine/result/result.js";
import { ignore } from "../../engine/waiting.js";
import { checkChoice } from "../../sql/checks.js";
import { emptyFilterWarnings } from "../../sql/compiler/compile.js";
import { ArgumentError } from "../../sql/errors.js";
import { canReturn } from "../../sql/schema/virtual-tables.js";
import type { Params } from "../../sql/statements/executable.js";
import type { StatementNode } from "../../sql/tree/nodes.js";
import { StaleDataError, warn } from "../errors.js";
import { LoadRun, type LoadSettings } from "../loading/load-run.js";
import type { SessionContext } from "../unit/context.js";
import { Aftermath } from "./aftermath.js";
import type { BulkOptions } from "./bulk.js";
import { bulkDelete, isOneDelete } from "./delete.js";
import { rowWrites, type FilteredWrite } from "./given-rows.js";
import { prepareInsert } from "./insert.js";
import type { ModelInsert } from "./insert-rows.js";
import { Matcher, STRATEGIES, type Synchronize } from "./matching.js";
import { BulkOperation, distinctKeys, type Outcome } from "./operation.js";
import { isReturnable, returnedFields, selectReturned } from "./returning.js";
import { isWritable, type BulkTarget } from "./target.js";
import { planUpdate, type UpdatePlan } from "./update-plan.js";
import { bulkUpdate, isOneUpdate } from "./update.js";

export type ModelWrite = FilteredWrite | ModelInsert;

/** Whether the statement is an `insert()`, an `update()` or a `deleteFrom()` of a model. */
export function isModelWrite(node: StatementNode | undefined): node is ModelWrite {
  return (node?.kind === "insert" || node?.kind === "update" || node?.kind === "delete") && isWritable(node.entity);
}

/** One execution of an update, or with no plan, of a delete. */
interface Step {
  readonly target: BulkTarget;
  readonly plan: UpdatePlan | undefined;
  readonly params: Params | undefined;
  readonly checksVersion: boolean;
}

async function runStep(
  { run, connection }: BulkOperation,
  { returning }: FilteredWrite,
  { target, plan, params }: Step,
  strategy: Synchronize,
  aftermath: Aftermath,
): Promise<Outcome> {
  const { table } = plan?.tables[0].mapped ?? target.entity.mapper.tables[0];
  const write = plan ? "update" : "delete";
  const isRuled = returning !== undefined && (await ruleForbidsReturning(connection, write, table, run.limits));
  const oneStatement =
    canReturn(connection.flavor, write, table) && !isRuled && (plan ? isOneUpdate(target, plan) : isOneDelete(target));
  const direct = returning === undefined || (oneStatement && isReturnable(returning, table.node));
  const own = new LoadRun(run.context, run.settings, params);
  const operation = new BulkOperation(
    own,
    connection,
    direct ? { ...target, returning } : { ...target, wantsKeys: true, ruled: isRuled ? table : undefined },
  );
  let outcome: Outcome;
  if (direct) {
    outcome = await (plan
      ? bulkUpdate(operation, plan, strategy, aftermath)
      : bulkDelete(operation, strategy, aftermath));
  } else if (plan !== undefined) {
    outcome = await bulkUpdate(operation, plan, strategy, aftermath);
    outcome = { ...outcome, rows: await selectReturned(operation, returning, outcome.keys!) };
  } else {
    Matcher.check(operation, strategy);
    const keys = distinctKeys(await operation.lockRows(), operation.mapper);
    const rows = await selectReturned(operation, returning, keys);
    outcome = { ...(await bulkDelete(operation, strategy, aftermath, keys)), rows };
  }
  await own.finish();
  return outcome;
}

function prepareFiltered(
  node: FilteredWrite,
  params: ParameterSets | undefined,
  strategy: Synchronize,
): (whole: BulkOperation) => Promise<Result<unknown>> {
  const { entity, returning, shaped } = node;
  const sets = (Array.isArray(params) ? params : [params]) as (Params | undefined)[];
  const writes = rowWrites(node, sets, Array.isArray(params));
  if (writes.some(({ keyed }) => !keyed)) emptyFilterWarnings(node).forEach(warn);
  const steps = writes.map(({ where, set, checksVersion }, i): Step => {
    const target = { entity, where, params: node.params, options: node.options };
    return { target, plan: set && planUpdate(target, set), params: sets[i], checksVersion };
  });
  return async (whole) => {
    const aftermath = new Aftermath(whole);
    const outcomes: Outcome[] = [];
    const runAll = async (): Promise<void> => {
      for (const step of steps) {
        const outcome = await runStep(whole, node, step, strategy, aftermath);
        if (step.checksVersion && outcome.rowCount === 0) {
          throw new StaleDataError(
            `No ${entity.name} has the given key and version, so another transaction has changed or deleted it. Roll back, and do the work again.`,
          );
        }
        outcomes.push(outcome);
      }
    };
    try {
      await (writes.some(({ keyed }) => keyed) ? whole.allOrNothing(runAll) : runAll());
    } catch (error) {
      // What was written before the failure may stand, where the database lets the transaction go on.
      if (whole.run.context.transaction.failure === undefined) await aftermath.settle().catch(ignore);
      throw error;
    }
    await aftermath.settle();
    return new Result({
      fields: outcomes[0]?.fields.length ? outcomes[0].fields : returnedFields(returning ?? []),
      shaped,
      rows: outcomes.flatMap(({ rows }) => rows),
      rowCount: outcomes.reduce((total, { rowCount }) => total + rowCount, 0),
    });
  };
}

/** Checks a write of a model, and gives the function that runs it in the caller's turn, after the autoflush. */
export function prepareModelWrite(
  context: SessionContext,
  node: ModelWrite,
  params: ParameterSets | undefined,
  options: LoadSettings & BulkOptions,
): () => Promise<Result<unknown>> {
  const { entity, returning } = node;
  const { synchronize = "auto" } = options;
  checkChoice("synchronize", synchronize, STRATEGIES);
  if (synchronize === false && !options.untracked && returning?.some((item) => item.node.kind === "entity")) {
    throw new ArgumentError(
      "With synchronize: false, the objects that returning() gives could differ from their rows. Return columns, or add untracked: true.",
    );
  }
  entity.mapper.registry.configure();
  const write =
    node.kind === "insert" ? prepareInsert(node, params, synchronize) : prepareFiltered(node, params, synchronize);
  return async () => {
    const target = { entity, params: node.params, options: node.options };
    const run = new LoadRun(context, options, Array.isArray(params) ? undefined : (params as Params | undefined));
    return write(new BulkOperation(run, await context.transaction.connection(), target));
  };
}
