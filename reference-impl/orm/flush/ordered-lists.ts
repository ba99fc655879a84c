import { ToMany } from "../attributes/to-many.js";
import type { ToOne } from "../attributes/to-one.js";
import { groupBy, loadColumns } from "../loading/by-keys.js";
import type { Options } from "../loading/option-nodes.js";
import { fetchRelated } from "../loading/related.js";
import { loadRest } from "../loading/eager.js";
import { Collection, type CollectionChange } from "../state/collection.js";
import { stateOf, type InstanceState } from "../state/state.js";
import { adoptionOf } from "../state/ties.js";
import type { SessionContext } from "../unit/context.js";
import { placeArrivals, type NumberedList } from "./ordered-arrivals.js";
import { isReassigned } from "./lookups.js";
import { internalRun } from "./writer.js";

function changeOf(owner: InstanceState, list: ToMany): CollectionChange | undefined {
  return owner.original?.get(list) as CollectionChange | undefined;
}

/** Whether memory shows all that the list will hold. */
function isWhole(owner: InstanceState, list: ToMany): boolean {
  if (owner.key === undefined) return true;
  const { context, doubtsLists } = owner.unit!;
  if (context.criteria.length > 0) return false;
  if (changeOf(owner, list)!.replaced) return true;
  const collection = Collection.of(owner.values[list.key]);
  return collection !== undefined && collection.filter === undefined && !owner.isStale(list) && !doubtsLists;
}

function hasMoved(member: InstanceState, owner: InstanceState, list: ToMany): boolean {
  const { mirror, join } = list;
  if (mirror !== undefined && member.original?.has(mirror)) return member.values[mirror.key] !== owner.object;
  return (adoptionOf(member, list)?.owner ?? owner) !== owner || isReassigned(member, join.remote);
}

/** Whether the members that were loaded have been given an order. Otherwise theirs is only that of the load. */
function isRearranged({ arranged, before }: CollectionChange, shown: readonly object[]): boolean {
  if (arranged || before === undefined) return arranged;
  const places = new Map(before.map((member, i) => [member, i]));
  const order = shown.flatMap((member) => places.get(member) ?? []);
  return order.some((place, i) => i > 0 && place < order[i - 1]);
}

/** Members that memory does not show keep their places, and those that it shows take the others, in its order. */
function wholeList(owner: InstanceState, list: ToMany, found: readonly object[]): object[] {
  const change = changeOf(owner, list)!;
  const { added, removed } = change;
  const stored = new Set(found.filter((member) => !removed.has(member) && !hasMoved(stateOf(member), owner, list)));
  const isLoaded = owner.values[list.key] !== undefined;
  const shown = list.members(owner).filter((member) => (stored.has(member) ? isLoaded : added.has(member)));
  const isShown = new Set(shown);
  const rearranged = isRearranged(change, shown);
  const members: object[] = [];
  let next = 0;
  for (const member of stored) {
    if (!isShown.has(member)) members.push(member);
    else {
      while (!stored.has(shown[next])) members.push(shown[next++]);
      members.push(rearranged ? shown[next] : member);
      next++;
    }
  }
  return members.concat(shown.slice(next));
}

/** A member that moved while its foreign key was not loaded could not tell the list that it left. */
async function noteDepartures(context: SessionContext): Promise<void> {
  const moves = [...context.unit.dirty].flatMap((member) =>
    member.mapper.related
      .filter((each) => each.mirror?.positions !== undefined && member.original?.has(each) === true)
      .filter((each) => each.join.local.some(({ key }) => member.values[key] === undefined))
      .map((reference) => ({ member, reference: reference as ToOne })),
  );
  for (const [reference, group] of groupBy(moves, (move) => move.reference)) {
    const { mapper, join, mirror, key } = reference;
    const members = group.map(({ member }) => member);
    const run = internalRun(context, true);
    await loadColumns(run, mapper, members, join.local);
    await run.finish();
    for (const member of members) {
      const stored = join.local.map((each) => member.committed(each));
      const former = reference.lookUp(member, stored);
      if (former !== undefined && former.object !== member.values[key]) mirror!.follow(former, member, false);
    }
  }
}

/** Numbers the members of each ordered list that has changed, and fetches those that memory may lack. */
export async function numberLists(context: SessionContext): Promise<void> {
  await noteDepartures(context);
  const { dirty, pending, doomed } = context.unit;
  const lists = [...dirty, ...pending].flatMap((owner) =>
    owner.mapper.related
      .filter((list): list is ToMany => list instanceof ToMany && list.positions !== undefined)
      .filter((list) => !doomed.has(owner) && (owner.key === undefined || changeOf(owner, list) !== undefined))
      .map((list) => ({ owner, list, whole: isWhole(owner, list) })),
  );
  const numbered: NumberedList[] = [];
  const number = (owner: InstanceState, list: ToMany, members: readonly object[]): void => {
    list.positions!.number(members);
    numbered.push({ owner, list, members });
  };
  for (const { owner, list, whole } of lists) if (whole) number(owner, list, list.members(owner));
  const partial = lists.filter(({ whole }) => !whole);
  // A member that criteria hide still has its place.
  const run = internalRun(context, true);
  for (const [relationship, group] of groupBy(partial, ({ list }) => list)) {
    const found = new Map<InstanceState, object[]>();
    const owners = group.map(({ owner }) => owner);
    const options: Options = [{ kind: "option", option: "wildcard", path: [{ relationship }], strategy: "lazy" }];
    for (const batch of await fetchRelated(run, { relationship }, owners, options, (owner, members) =>
      found.set(owner, members),
    ))
      await loadRest(run, batch);
    for (const owner of owners) number(owner, relationship, wholeList(owner, relationship, found.get(owner) ?? []));
  }
  await run.finish();
  await placeArrivals(context, numbered);
}
