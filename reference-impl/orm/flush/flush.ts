import { groupBy, loadColumns } from "../loading/by-keys.js";
import { loadRest } from "../loading/eager.js";
import { NO_OPTIONS } from "../loading/option-nodes.js";
import { fetchRelated, type Deliver } from "../loading/related.js";
import type { SessionContext } from "../unit/context.js";
import { stateOf, type InstanceState } from "../state/state.js";
import { concernsDeletion, heldByDeleted, Lookups } from "./changes.js";
import { deleteObjects, deletesFirst } from "./deletes.js";
import { deleteLinkRows, insertLinkRows } from "./link-rows.js";
import { groupsInOrder, refersToItself, type Group } from "./order.js";
import { FlushPlan } from "./plan.js";
import { saveObjects } from "./saves.js";
import { internalRun, Writer } from "./writer.js";

/** Asks now for all that a delete cascade may reach from these, or each level of a deep tree would need a new plan. */
function lookAhead(lookups: Lookups, frontier: InstanceState[], seen: Set<InstanceState>): void {
  for (const state of frontier) {
    if (seen.has(state)) continue;
    seen.add(state);
    for (const relationship of state.mapper.related.filter(concernsDeletion)) {
      const members = heldByDeleted(state, relationship, lookups);
      if (relationship.cascade.delete) for (const member of members) frontier.push(member);
    }
  }
}

/**
 * A row that criteria hide still has its foreign key, so these loads leave the criteria out. Only to assign a list
 * is to replace no more than what the session can see.
 */
async function lookUp(context: SessionContext, lookups: Lookups, deletes: ReadonlySet<InstanceState>): Promise<void> {
  const [run, visible] = [internalRun(context, true), internalRun(context, false)];
  const seen = new Set(deletes);
  while (lookups.wantedMembers.size > 0) {
    const wanted = [...lookups.wantedMembers];
    const frontier: InstanceState[] = [];
    lookups.wantedMembers.clear();
    for (const [relationship, owners] of wanted) {
      const found = lookups.found.get(relationship) ?? lookups.found.set(relationship, new Map()).get(relationship)!;
      const deliver: Deliver = (owner, members) => {
        found.set(owner, members.map(stateOf));
        if (relationship.cascade.delete && seen.has(owner))
          for (const member of members) frontier.push(stateOf(member));
      };
      for (const [by, states] of groupBy(owners, (owner) =>
        relationship.collection && !seen.has(owner) ? visible : run,
      ))
        for (const batch of await fetchRelated(by, { relationship }, states, NO_OPTIONS, deliver))
          await loadRest(by, batch);
    }
    lookAhead(lookups, frontier, seen);
  }
  for (const [mapper, states] of groupBy(lookups.wantedColumns.keys(), (state) => state.mapper)) {
    await loadColumns(run, mapper, states, [
      ...new Set(states.flatMap((state) => [...lookups.wantedColumns.get(state)!])),
    ]);
    for (const state of states) lookups.askedColumns.add(state);
  }
  lookups.wantedColumns.clear();
  await run.finish();
  await visible.finish();
}

function inGroups<T>(items: readonly T[], stateOf: (item: T) => InstanceState): (Group & { items: readonly T[] })[] {
  if (items.length === 0) return [];
  const { mapper } = stateOf(items[0]!);
  if (items.every((item) => stateOf(item).mapper === mapper))
    return [{ roots: [mapper.root], cyclic: refersToItself(mapper), items }];
  const groups = groupsInOrder([...new Set(items.map((item) => stateOf(item).mapper))]);
  const groupOf = new Map(groups.flatMap((group) => group.roots.map((root) => [root, group] as const)));
  const members = groupBy(items, (item) => groupOf.get(stateOf(item).mapper.root)!);
  return groups.map((group) => ({ ...group, items: members.get(group)! }));
}

/** Writes a session's changes: link rows out, parents before children, link rows in, then children before parents. */
export async function flush(context: SessionContext): Promise<void> {
  const { unit, transaction } = context;
  const connection = await transaction.connection();
  const lookups = new Lookups();
  let plan = new FlushPlan(unit, lookups);
  while (!lookups.complete) {
    await lookUp(context, lookups, plan.deletes);
    plan = new FlushPlan(unit, lookups);
  }
  const takenOver = new Set([...plan.deletes].filter((state) => state.key !== undefined && lookups.isTakenOver(state)));
  const saves = plan.seal();
  const writer = new Writer(context, connection, plan.deletes, saves);
  if (plan.unpaired.length + plan.deletes.size > 0)
    await deleteLinkRows(writer, plan.unpaired, (state) => takenOver.has(state));
  for (const { roots, cyclic, items } of inGroups(saves, ({ state }) => state)) {
    const early =
      writer.deletes.size > 0 && roots.length === 1 && deletesFirst(roots[0]!)
        ? [...writer.deletes].filter(({ mapper }) => mapper.root === roots[0])
        : [];
    if (early.length > 0) await deleteObjects(writer, early, false);
    await saveObjects(writer, items, cyclic);
  }
  if (plan.paired.length > 0) await insertLinkRows(writer, plan.paired);
  if (writer.deletes.size > 0)
    for (const { cyclic, items } of inGroups([...writer.deletes], (state) => state).reverse())
      await deleteObjects(writer, items, cyclic);
  const reading = writer.finish();
  if (reading !== undefined) await reading;
}
