import type { Relationship } from "../attributes/relationship.js";
import { DetachedInstanceError } from "../errors.js";
import { Collection } from "../state/collection.js";
import { stateOf, type InstanceState } from "../state/state.js";
import { isSelective, type Branch } from "./load-spec.js";

/** Lists that were last loaded with a limit or an order of the load's own. */
export const arrangedLists = new WeakSet<Collection>();

/** Whether a loaded list may be other than the relationship's own members in its own order. */
export function isNarrowed({ values }: InstanceState, { key, collection }: Relationship): boolean {
  const list = collection ? Collection.of(values[key]) : undefined;
  return list !== undefined && (list.filter !== undefined || arrangedLists.has(list));
}

async function loadBranch(state: InstanceState, branch: Branch): Promise<void> {
  const { relationship, below } = branch;
  if (state.key !== undefined && state.unit !== undefined) {
    if (isSelective(branch) || !state.isCurrent(relationship) || isNarrowed(state, relationship))
      await state.unit.context.load(state, [relationship], branch);
  } else if (state.key !== undefined && isSelective(branch)) {
    throw new DetachedInstanceError(
      `This ${state.mapper.name} is in no session, so nothing can be loaded for it. Add it to one.`,
    );
  } else await (state.object as { $load(key: string): Promise<unknown> }).$load(relationship.key);
  if (below.length > 0)
    await Promise.all(relationship.members(state).map((member) => loadBranches(stateOf(member), below)));
}

/** Loads what an object in hand lacks. The objects of one level ask in one tick, and so share their statements. */
export async function loadBranches(state: InstanceState, branches: readonly Branch[]): Promise<void> {
  await Promise.all(branches.map((branch) => loadBranch(state, branch)));
}
