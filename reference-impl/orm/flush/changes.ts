import type { Relationship } from "../attributes/relationship.js";
import { ToMany } from "../attributes/to-many.js";
import type { UnitOfWork } from "../unit/unit-of-work.js";
import { Collection, type CollectionChange } from "../state/collection.js";
import { stateOf, type InstanceState } from "../state/state.js";
import { isReassigned, type Lookups } from "./lookups.js";

/** Who has joined and left one relationship of one object. */
export interface RelationChange {
  readonly owner: InstanceState;
  readonly relationship: Relationship;
  readonly added: readonly InstanceState[];
  /** Some of these may not have been members. */
  readonly removed: readonly InstanceState[];
  /** Those of `added` that may have been members already. */
  readonly unsure?: ReadonlySet<object>;
  /** Those of `added` that the database lacks, though their own side may show no change. */
  readonly returning?: ReadonlySet<InstanceState>;
}

const NONE: readonly InstanceState[] = [];

/** A many-to-many list that was assigned whole is compared with the database, so it alone knows which pairs are new. */
function decidesLinks(member: InstanceState, { join, mirror }: Relationship, owner: InstanceState): boolean {
  if (join.link === undefined || mirror === undefined || member.unit !== owner.unit) return false;
  return (member.original?.get(mirror) as CollectionChange | undefined)?.replaced === true;
}

/** A member that is in no session is still a row, which the session knows by an object of its own. */
function ownObjects(
  owner: InstanceState,
  relationship: Relationship,
  members: InstanceState[],
  lookups: Lookups,
): InstanceState[] {
  const isAway = ({ status, extras }: InstanceState): boolean => status === "detached" && !extras?.expunged;
  if (!members.some(isAway)) return members;
  lookups.visibleMembers(owner, relationship);
  return members.map((member) => (isAway(member) && owner.unit!.identities.get(member.mapper, member.key!)) || member);
}

function changeOfList(
  owner: InstanceState,
  relationship: Relationship,
  change: CollectionChange,
  lookups: Lookups,
): RelationChange {
  return {
    owner,
    relationship,
    added: Array.from(change.added, stateOf).filter((member) => !decidesLinks(member, relationship, owner)),
    removed: ownObjects(owner, relationship, Array.from(change.removed, stateOf), lookups),
    unsure: owner.unit!.doubtsLists ? change.added : change.unsure,
  };
}

/** For a relationship that was assigned whole while its members were unknown. */
function changeFromDatabase(owner: InstanceState, relationship: Relationship, lookups: Lookups): RelationChange {
  const now = relationship.members(owner).map(stateOf);
  const before = new Set(lookups.visibleMembers(owner, relationship));
  const kept = new Set(ownObjects(owner, relationship, now, lookups));
  const removed = [...before].filter((member) => !kept.has(member));
  // What was taken out is named too, since the criteria may hide it, or it may not have been flushed into the list.
  const taken = relationship.collection ? (owner.original!.get(relationship) as CollectionChange).removed : [];
  for (const member of removed) relationship.lost(owner, member.object);
  for (const member of Array.from(taken, stateOf)) if (!before.has(member) && !kept.has(member)) removed.push(member);
  return {
    owner,
    relationship,
    added: relationship.join.link ? now.filter((member) => !before.has(member)) : now,
    removed,
    unsure: owner.unit!.context.criteria.length > 0 ? new Set(relationship.members(owner)) : undefined,
    returning: new Set(now.filter((member) => member.key !== undefined && !before.has(member))),
  };
}

function changeOfStored(
  owner: InstanceState,
  relationship: Relationship,
  earlier: unknown,
  lookups: Lookups,
): RelationChange {
  if (relationship instanceof ToMany) {
    const change = earlier as CollectionChange;
    return change.replaced
      ? changeFromDatabase(owner, relationship, lookups)
      : changeOfList(owner, relationship, change, lookups);
  }
  const added = relationship.members(owner).map(stateOf);
  // The row that a foreign key referred to is found by that key, if it matters.
  if (relationship.holdsKey) return { owner, relationship, added, removed: NONE };
  // A partner that left of its own accord says nothing of one that the database may have in its place.
  const { left, again } = owner.extras?.ties?.echoes?.get(relationship) ?? {};
  if (left !== undefined && !again) return { owner, relationship, added, removed: [left] };
  const former = earlier ? stateOf(earlier) : undefined;
  if (
    earlier === undefined ||
    owner.isStale(relationship) ||
    owner.unit!.doubtsLists ||
    (former && former.unit !== owner.unit)
  )
    return changeFromDatabase(owner, relationship, lookups);
  return { owner, relationship, added, removed: former && former !== added[0] ? [former] : NONE };
}

function hasRelationChanges({ mapper, key, original, values }: InstanceState): boolean {
  for (let i = 0; i < mapper.related.length; i++) {
    const relationship = mapper.related[i]!;
    if (key === undefined ? values[relationship.key] !== undefined : original?.has(relationship)) return true;
  }
  return false;
}

/**
 * What a copy took over from its original. Children that still have their rows stay with the original, and a foreign
 * key counts for more than the parent that was loaded by it. Gives whether there is nothing to write.
 */
function settleInherited(owner: InstanceState, relationship: Relationship, inherited: ReadonlySet<object>): boolean {
  const members = relationship.members(owner).map(stateOf);
  if (relationship.holdsKey) {
    const { local, remote } = relationship.join;
    const parent = members.at(0);
    if (local.some(({ key }) => owner.values[key] === undefined) || (parent && parent.key === undefined)) return false;
    const agrees = local.every((each, i) =>
      each.same(owner.values[each.key], parent ? parent.committed(remote[i]!) : null),
    );
    if (!agrees) owner.unload(relationship);
    return !agrees || parent === undefined || !isReassigned(parent, remote);
  }
  const staying = new Set(members.filter(({ key, object }) => key !== undefined && inherited.has(object)));
  if (staying.size === 0) return false;
  if (!relationship.collection) owner.values[relationship.key] = null;
  else
    Collection.of(owner.values[relationship.key])!.reset(
      members.flatMap((each) => (staying.has(each) ? [] : [each.object])),
    );
  const { mirror } = relationship;
  for (const member of staying)
    if (mirror && member.values[mirror.key] === owner.object && !member.original?.has(mirror)) member.unload(mirror);
  return false;
}

function changeOf(owner: InstanceState, relationship: Relationship, lookups: Lookups): RelationChange | undefined {
  const { key, original, values } = owner;
  if (relationship.viewOnly) return undefined;
  if (key !== undefined)
    return original?.has(relationship)
      ? changeOfStored(owner, relationship, original.get(relationship), lookups)
      : undefined;
  if (values[relationship.key] === undefined) return undefined;
  const inherited = owner.extras?.ties?.inherited?.get(relationship);
  if (inherited !== undefined && settleInherited(owner, relationship, inherited)) return undefined;
  return { owner, relationship, added: relationship.members(owner).map(stateOf), removed: NONE };
}

function gather(unit: UnitOfWork, lookups: Lookups): RelationChange[] {
  const changes: RelationChange[] = [];
  let mayHaveMore = false;
  const note = (change: RelationChange): void => {
    changes.push(change);
    if (!change.relationship.cascade.saveUpdate) return;
    for (let i = 0; i < change.added.length; i++) {
      const member = change.added[i]!;
      if (member.unit !== undefined || member.status === "gone" || member.extras?.expunged) continue;
      if (member.extras?.ties?.dropped && change.owner.key !== undefined) continue;
      if (member.key !== undefined && unit.doomed.has(change.owner)) continue;
      unit.cascadeTo(member);
      mayHaveMore = true;
    }
  };
  // Whether they are orphans still, and what goes with them, is for the plan to say.
  for (const stray of unit.strays) if (stray.status === "transient") unit.cascadeTo(stray);
  const visited: InstanceState[] = [];
  let seen: ReadonlySet<InstanceState> | undefined;
  const visit = (owner: InstanceState): void => {
    if (!hasRelationChanges(owner) || seen?.has(owner)) return;
    visited.push(owner);
    mayHaveMore ||= owner.key !== undefined;
    for (let i = 0; i < owner.mapper.related.length; i++) {
      const change = changeOf(owner, owner.mapper.related[i]!, lookups);
      if (change !== undefined) note(change);
    }
  };
  // A cascade, or a change to a stored object, can make another change, so this goes on until there is no more.
  for (;;) {
    // An object that is changed while a flush inserts it may be in both sets.
    const [dirty, pending] = [[...unit.dirty], [...unit.pending]];
    const unchanged = dirty.length === 0 ? pending : pending.filter((state) => !unit.dirty.has(state));
    dirty.forEach(visit);
    unchanged.forEach(visit);
    if (!mayHaveMore) return changes;
    mayHaveMore = false;
    seen = new Set(visited);
  }
}

/** The changes to all relationships. On the way, new members that are not in the session yet are cascaded into it. */
export function relationChanges(unit: UnitOfWork, lookups: Lookups): RelationChange[] {
  const changes = gather(unit, lookups);
  // Members that the database shows to have left have only now been told, and their own sides may have been read before.
  const hasTold = changes.some(({ returning, removed }) => returning !== undefined && removed.length > 0);
  return hasTold ? gather(unit, lookups) : changes;
}
