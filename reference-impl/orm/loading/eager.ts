import type { Awaitable } from "../../engine/contract.js";
import { andThen } from "../../engine/waiting.js";
import { ownFroms } from "../../sql/compiler/from-clause.js";
import type { Params } from "../../sql/statements/executable.js";
import type { SelectNode } from "../../sql/tree/nodes.js";
import type { Entity } from "../expressions/entity.js";
import { arrangedLists, isNarrowed } from "../mapping/load-branches.js";
import { Collection } from "../state/collection.js";
import { stateOf, type InstanceState } from "../state/state.js";
import { catchUp, groupBy, loadColumns } from "./by-keys.js";
import { fillRelationship, filterOf, type EntityLoad } from "./entity-load.js";
import { fetchRows, type Batch } from "./fetch.js";
import type { LoadRun } from "./load-run.js";
import { optionsBelow, strategyFor, type Options, type Step } from "./option-nodes.js";
import { loadPlainRest } from "./plain-loads.js";
import { fetchRelated, type ParentQuery } from "./related.js";

function keepView(run: LoadRun, state: InstanceState, { relationship, view }: Step, members: object[]): void {
  const views = ((state.extras ??= {}).views ??= new Map());
  const named = views.get(relationship) ?? views.set(relationship, new Map()).get(relationship)!;
  named.set(view, relationship.collection ? Object.freeze(members) : (members[0] ?? null));
  if (run.context.transaction.logsLoads()) state.unit?.undo.action(state, () => named.delete(view));
}

/** Loads a relationship for those of the parents that lack it, and goes on along the options' paths. */
export async function loadRelationship(
  run: LoadRun,
  step: Step,
  states: readonly InstanceState[],
  options: Options,
  parentQuery?: ParentQuery,
): Promise<void> {
  const { relationship, view } = step;
  // What is loaded already must still be fetched where the options ask for more beneath it.
  const always = view !== undefined || optionsBelow(options, step).some((option) => "path" in option);
  const said = strategyFor(options, step);
  const arranges = said.limit !== undefined || said.orderBy !== undefined;
  const listOf = (state: InstanceState): Collection | undefined =>
    relationship.collection ? Collection.of(state.values[relationship.key]) : undefined;
  // What load(), a limit or an order gives does not depend on how the list was loaded before.
  const lacks = (state: InstanceState): boolean =>
    !state.isCurrent(relationship) ||
    arranges ||
    (said.required
      ? said.criteria !== undefined || isNarrowed(state, relationship)
      : arrangedLists.has(listOf(state)!));
  // A write may have outdated the members' column properties, which a join would renew too.
  const isBehind = (state: InstanceState): boolean =>
    relationship
      .members(state)
      .map(stateOf)
      .some((member) => member.status === "persistent" && member.original === undefined && member.needsRefresh());
  // Unwritten changes keep a load from renewing all, and in a cycle of rows it would then be tried for ever.
  const wants = (state: InstanceState): boolean =>
    lacks(state)
      ? said.strategy !== undefined || said.required || !state.unit?.flushing || run.isFirst(state, relationship)
      : isBehind(state) && run.isFirst(state, relationship);
  const parents = states.filter((state) => state.mapper.inherits(relationship.mapper) && (always || wants(state)));
  if (parents.length === 0) return;
  const filter = filterOf(run, options, step);
  // The parents' query knows only the keys that their rows have.
  const unflushed = (state: InstanceState): boolean =>
    relationship.join.local.some((each) => state.original?.has(each));
  const among = parentQuery && !parents.some(unflushed) ? parentQuery : undefined;
  const logs = run.context.transaction.logsLoads();
  const deliver = (state: InstanceState, members: object[]): void => {
    if (view !== undefined) return keepView(run, state, step, members);
    if (!lacks(state)) return;
    const earlier = listOf(state);
    // The log would keep streamed objects in memory, and a rollback expires those in any case.
    fillRelationship(
      state,
      relationship,
      members,
      filter,
      logs && !(run.streaming && run.identities.isStreamed(state)),
    );
    if (arranges) arrangedLists.add(listOf(state)!);
    else if (earlier !== undefined) arrangedLists.delete(earlier);
  };
  for (const batch of await fetchRelated(run, step, parents, options, deliver, among)) await loadRest(run, batch);
}

/** A query that might choose other rows when it is run again cannot serve as a subquery. */
function asParentQuery(node: SelectNode, entity: Entity): ParentQuery | undefined {
  if (node.limit !== undefined || node.offset !== undefined || node.lock || node.groupBy || node.having)
    return undefined;
  return (attributes) => ({
    kind: "select",
    items: attributes.map((attribute) => ({ name: undefined, node: entity.adapt(attribute.node) })),
    from: ownFroms(node, []),
    where: node.where,
    params: node.params,
    exempt: node.exempt,
  });
}

async function loadLater(run: LoadRun, load: EntityLoad, parentQuery: ParentQuery | undefined): Promise<void> {
  const { plan, options } = load;
  const states = load.metAgain ? [...new Set(load.states)] : (load.states ?? []);
  for (const [mapper, group] of plan.mappers.length > 1 ? groupBy(states, (state) => state.mapper) : []) {
    const missing = plan.mappers.includes(mapper) ? plan.shapeOf(mapper).missing : [];
    const lacking = group.filter((state) => missing.some((attribute) => !state.isCurrent(attribute)));
    if (lacking.length > 0) await loadColumns(run, mapper, lacking, missing);
  }
  for (const step of plan.later) {
    if (step.strategy !== "noload")
      await loadRelationship(run, step, states, options, step.strategy === "subquery" ? parentQuery : undefined);
    else {
      for (const state of states) {
        if (!state.mapper.inherits(step.relationship.mapper)) continue;
        const overwritten = run.populated !== undefined && state.isStale(step.relationship);
        if (state.values[step.relationship.key] !== undefined && !overwritten) continue;
        fillRelationship(state, step.relationship, [], "partial", false);
        state.markStale(step.relationship);
      }
    }
  }
  for (const joined of load.joined) await loadLater(run, joined.load, undefined);
}

function hasLater({ states, joined }: EntityLoad): boolean {
  return Boolean(states?.length) || joined.some(({ load }) => hasLater(load));
}

/** Does the loads of a batch that need further statements. */
export function loadRest(run: LoadRun, batch: Batch): Awaitable<void> {
  if (batch.plain !== undefined) return loadPlainRest(run, batch);
  const { node, loads } = batch;
  if (!loads.some((load) => load !== undefined && hasLater(load))) return;
  if (node.params !== undefined) run.params = { ...(node.params.value as Params), ...run.params };
  return (async () => {
    for (const [i, load] of loads.entries()) {
      const bySubquery = load?.plan.later.some(({ strategy }) => strategy === "subquery") && !run.streaming;
      if (load !== undefined)
        await loadLater(run, load, bySubquery ? asParentQuery(node, node.items[i]!.node as Entity) : undefined);
    }
  })();
}

/** Does a batch's further loads, and then tells the listeners. */
export function completed(run: LoadRun, batch: Batch): Awaitable<Batch> {
  return andThen(
    andThen(loadRest(run, batch), () => (run.behind.length > 0 ? catchUp(run).then(() => run.finish()) : run.finish())),
    () => batch,
  );
}

/** Runs a select with all its eager loads. It is the caller's turn, and any autoflush is done. */
export function loadSelect(run: LoadRun, node: SelectNode): Awaitable<Batch> {
  return andThen(fetchRows(run, node), (batch) => completed(run, batch));
}
