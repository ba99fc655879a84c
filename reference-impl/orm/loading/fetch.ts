import type { Connection } from "../../engine/connection/connection.js";
import type { Awaitable } from "../../engine/contract.js";
import { emitWarnings } from "../../engine/execution/statement-cache.js";
import { andThen } from "../../engine/waiting.js";
import { compileStatement } from "../../sql/compiler/compile.js";
import type { CompiledSql } from "../../sql/compiler/compiled-sql.js";
import type { DriverValue } from "../../sql/flavor.js";
import type { Params } from "../../sql/statements/executable.js";
import { statementKey } from "../../sql/tree/cache-key.js";
import type { DdlNode, OptionNode, SelectNode, StatementNode } from "../../sql/tree/nodes.js";
import type { Entity } from "../expressions/entity.js";
import { mappingVersion } from "../state/mapping-version.js";
import { criteriaHooks, refuseUpsert } from "./criteria.js";
import { EntityLoad } from "./entity-load.js";
import { EntityPlan } from "./entity-plan.js";
import { readSlot } from "./hydrator.js";
import type { LoadRun } from "./load-run.js";
import { NO_OPTIONS, optionsFor, type Options, type ParamsOption } from "./option-nodes.js";
import { possiblyPadded, settlePadding } from "./padded-keys.js";
import { neverRepeats, PlainLoad } from "./plain-rows.js";
import { planSelect, type RowPlan, type SelectPlan } from "./planner.js";

/** The rows of one statement, read. Loads that need further statements have not been done yet. */
export interface Batch {
  readonly node: SelectNode;
  readonly plan: RowPlan;
  /** For each selected item, its value in each row. */
  readonly values: unknown[][];
  /** For each selected item that is a model. */
  readonly loads: readonly (EntityLoad | undefined)[];
  /** In place of `loads`, for a plain query. */
  readonly plain?: readonly (PlainLoad | undefined)[];
}

type WithOptions = Exclude<StatementNode, DdlNode> & Pick<SelectNode, "options" | "params">;

function withSessionCriteria<N extends WithOptions>({ context, settings }: LoadRun, node: N): N {
  const added = settings.withoutCriteria ? NO_OPTIONS : context.criteria;
  return added.length === 0 ? node : { ...node, options: [...added, ...(node.options ?? [])] };
}

/** Parameters that options carry yield to the statement's own, and those to the execution's. */
function paramsFor(run: LoadRun, { options, params }: WithOptions): Params | undefined {
  const carried = options?.filter((option: OptionNode): option is ParamsOption => option.option === "params");
  if (carried === undefined || carried.length === 0) return run.params;
  return Object.assign({}, ...carried.map((option) => option.params.value), params?.value, run.params) as Params;
}

export function prepareSelect(
  run: LoadRun,
  connection: Connection,
  given: SelectNode,
): { plan: SelectPlan; parameters: DriverValue[] } {
  const node = withSessionCriteria(run, given);
  const { key, binds } = statementKey(node, "load", mappingVersion());
  const { flavor } = connection;
  const plan = connection.engine.statements.get(flavor, key, () => {
    const made = planSelect(node, flavor, binds);
    emitWarnings(made.compiled);
    return made;
  });
  return { plan, parameters: plan.compiled.parameters(binds, paramsFor(run, node)) };
}

/** Compiles a statement as it is, with the session's criteria. A write's defaults must be resolved first. */
export function prepareStatement(
  run: LoadRun,
  connection: Connection,
  given: WithOptions,
): { compiled: CompiledSql; parameters: DriverValue[] } {
  const node = withSessionCriteria(run, given);
  refuseUpsert(node, node.options);
  const { key, binds } = statementKey(node, "plain", mappingVersion());
  const { flavor } = connection;
  const compiled = connection.engine.statements.get(flavor, key, () =>
    emitWarnings(compileStatement(node, flavor, binds, criteriaHooks(node.options))),
  );
  return { compiled, parameters: compiled.parameters(binds, paramsFor(run, node)) };
}

type Rows = readonly (readonly unknown[])[];

function valuesOf(plan: RowPlan, loads: readonly (EntityLoad | PlainLoad | undefined)[], rows: Rows): unknown[][] {
  const values = plan.items.map((item, i) => {
    const load = loads[i];
    if (load !== undefined) return rows.map((row) => load.read(row));
    if ("parts" in item) return rows.map((row) => item.builder.build(item.parts.map((part) => readSlot(part, row))));
    return rows.map((row) => readSlot(item as Exclude<typeof item, EntityPlan>, row));
  });
  for (const load of loads) load?.finishJoins();
  return values;
}

function readPlainRows(plan: RowPlan, node: SelectNode, rows: Rows): Batch {
  const plain = plan.items.map((item, i) => {
    if (!(item instanceof EntityPlan)) return undefined;
    const entity = node.items[i].node as Entity;
    const once = "compiled" in plan && !plan.repeats && neverRepeats(item, node, entity);
    return new PlainLoad(item, optionsFor((node.options ?? NO_OPTIONS) as Options, entity), !once);
  });
  return { node, plan, values: valuesOf(plan, plain, rows), loads: [], plain };
}

export function readRows(run: LoadRun, plan: RowPlan, node: SelectNode, rows: Rows): Batch {
  if (run.settings.plain) return readPlainRows(plan, node, rows);
  const logs = !run.settings.untracked && run.context.transaction.logsLoads();
  const loads = plan.items.map((item, i) => {
    if (!(item instanceof EntityPlan)) return undefined;
    const options = optionsFor((node.options ?? NO_OPTIONS) as Options, node.items[i]!.node as Entity);
    return new EntityLoad(run, item, options, logs, node.lock !== undefined);
  });
  return { node, plan, values: valuesOf(plan, loads, rows), loads };
}

/** `readRows`, where further statements can be sent first. */
export function readFetched(run: LoadRun, plan: RowPlan, node: SelectNode, rows: Rows): Awaitable<Batch> {
  const twins = run.settings.plain ? undefined : possiblyPadded(run, plan, rows);
  if (twins === undefined) return readRows(run, plan, node, rows);
  return settlePadding(run, twins, (keys) => fetchRows(run, keys)).then(() => readRows(run, plan, node, rows));
}

/** Sends one select, and makes its objects. */
export function fetchRows(run: LoadRun, node: SelectNode): Awaitable<Batch> {
  return andThen(run.context.transaction.connection(), (connection) => {
    const { plan, parameters } = prepareSelect(run, connection, node);
    return andThen(connection.run(plan.compiled, parameters, run.limits), (result) =>
      readFetched(run, plan, node, result.rowsFor?.(plan.compiled.decoders) ?? result.rows),
    );
  });
}
