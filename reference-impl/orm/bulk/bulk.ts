import { checkChoice, checkOptions } from "../../sql/checks.js";
import { emptyFilterWarnings } from "../../sql/compiler/compile.js";
import { assignmentsOf, inTableOrder, writeTarget } from "../../sql/statements/assignments.js";
import type { SelectNode } from "../../sql/tree/nodes.js";
import { warn } from "../errors.js";
import { LoadRun, type LoadSettings } from "../loading/load-run.js";
import type { SessionContext } from "../unit/context.js";
import { Aftermath } from "./aftermath.js";
import { bulkDelete } from "./delete.js";
import { STRATEGIES, type Synchronize } from "./matching.js";
import { BulkOperation, type Outcome } from "./operation.js";
import { targetOfQuery, type BulkTarget } from "./target.js";
import { planUpdate, type UpdatePlan } from "./update-plan.js";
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
export type PreparedWrite = (context: SessionContext, settings: LoadSettings) => Promise<Outcome>;

/** With no plan, a delete. */
function prepare(
  target: BulkTarget,
  plan: UpdatePlan | undefined,
  { synchronize = "auto" }: BulkOptions,
): PreparedWrite {
  checkChoice("synchronize", synchronize, STRATEGIES);
  return async (context, settings) => {
    const operation = new BulkOperation(new LoadRun(context, settings), await context.transaction.connection(), target);
    const aftermath = new Aftermath(operation);
    const outcome = await (plan === undefined
      ? bulkDelete(operation, synchronize, aftermath)
      : bulkUpdate(operation, plan, synchronize, aftermath));
    await aftermath.settle();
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
  emptyFilterWarnings(query, "update").forEach(warn);
  return prepare(target, planUpdate(target, options.preserveParameterOrder ? set : inTableOrder(set)), options);
}

export function prepareDelete(query: SelectNode, options: BulkOptions): PreparedWrite {
  checkOptions("delete()", options, ["synchronize"]);
  const target = configured(targetOfQuery(query, "delete()"));
  emptyFilterWarnings(query, "delete").forEach(warn);
  return prepare(target, undefined, options);
}
