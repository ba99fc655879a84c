import { groupBy } from "../loading/by-keys.js";
import type { Attribute } from "../attributes/attribute.js";
import type { Mapper } from "../mapping/mapper.js";
import type { Relationship } from "../attributes/relationship.js";
import { ToMany } from "../attributes/to-many.js";
import { currentKey } from "../state/expiry.js";
import type { UnitOfWork } from "../unit/unit-of-work.js";
import { Collection, type CollectionChange } from "../state/collection.js";
import { identityKey, type IdentityKey } from "../state/identity-key.js";
import { stateOf, type InstanceState } from "../state/state.js";

/** Who has joined and left one relationship of one object. */
export interface RelationChange {
  readonly owner: InstanceState;
  readonly relationship: Relationship;
  readonly added: readonly InstanceState[];
  readonly removed: readonly InstanceState[];
  /** Those of `added` that may have been members already. */
  readonly unsure?: ReadonlySet<object>;
  /** Those of `added` that the database lacks, though their own side may show no change. */
  readonly returning?: ReadonlySet<InstanceState>;
}

/** What a flush has had to ask the database, and what it has yet to ask. */
export class Lookups {
  readonly found = new Map<Relationship, Map<InstanceState, readonly InstanceState[]>>();
  readonly wantedMembers = new Map<Relationship, Set<InstanceState>>();
  readonly wantedColumns = new Map<InstanceState, Set<Attribute>>();
  readonly askedColumns = new Set<InstanceState>();

  #newKeys: Map<Mapper, Set<IdentityKey | undefined>> | undefined;

  /** Whether a new object has the key of a deleted one. It gets that row, so the database's ON DELETE rules never run. */
  isTakenOver({ unit, mapper, key }: InstanceState): boolean {
    this.#newKeys ??= new Map(
      [...groupBy(unit!.pending, (state) => state.mapper)].map(([of, states]) => [of, new Set(states.map(currentKey))]),
    );
    return this.#newKeys.get(mapper)?.has(key) === true;
  }

  get complete(): boolean {
    return this.wantedMembers.size + this.wantedColumns.size === 0;
  }

  /** What the database has in a relationship, whatever criteria might hide. None until that has been fetched. */
  members(state: InstanceState, relationship: Relationship): readonly InstanceState[] {
    const found = this.found.get(relationship)?.get(state);
    if (found === undefined)
      this.wantedMembers.set(relationship, (this.wantedMembers.get(relationship) ?? new Set()).add(state));
    return found ?? [];
  }

  /** With `current`, a stale value will not do. */
  needColumns(state: InstanceState, attributes: readonly Attribute[], current = false): void {
    for (const attribute of attributes) {
      const known = current ? state.isCurrent(attribute) : state.values[attribute.key] !== undefined;
      if (state.key === undefined || known || this.askedColumns.has(state)) continue;
      this.wantedColumns.set(state, (this.wantedColumns.get(state) ?? new Set()).add(attribute));
    }
  }
}

const NONE: readonly InstanceState[] = [];

/** A many-to-many list that was assigned whole is compared with the database, so it alone knows which pairs are new. */
function decidesLinks(member: InstanceState, { join, mirror }: Relationship, owner: InstanceState): boolean {
  if (join.link === undefined || mirror === undefined || member.unit !== owner.unit) return false;
  return (member.original?.get(mirror) as CollectionChange | undefined)?.replaced === true;
}

/** Whether an object that was removed from an unloaded or stale list was in there, as far as that matters. */
function wasMember(owner: InstanceState, relationship: Relationship, member: InstanceState, lookups: Lookups): boolean {
  const { link, local, remote } = relationship.join;
  // To delete a link that is not there does no harm.
  if (link !== undefined)
    return !relationship.cascade.deleteOrphan || lookups.members(owner, relationship).includes(member);
  lookups.needColumns(owner, local);
  lookups.needColumns(member, remote, member.unit === owner.unit);
  const keyOf = (state: InstanceState, attributes: typeof local): unknown =>
    identityKey(
      attributes,
      attributes.map((attribute) => state.committed(attribute) ?? state.values[attribute.key]),
    );
  return keyOf(member, remote) !== undefined && keyOf(member, remote) === keyOf(owner, local);
}

function changeOfStored(
  owner: InstanceState,
  relationship: Relationship,
  earlier: unknown,
  lookups: Lookups,
): RelationChange {
  const isList = relationship instanceof ToMany;
  const change = earlier as CollectionChange;
  const unknown = isList
    ? change.replaced
    : (earlier === undefined || owner.isStale(relationship)) &&
      (!relationship.holdsKey || relationship.cascade.deleteOrphan);
  if (isList && !unknown)
    return {
      owner,
      relationship,
      added: Array.from(change.added, stateOf).filter((member) => !decidesLinks(member, relationship, owner)),
      removed: Array.from(change.removed, stateOf).filter(
        (member) => !change.unsure?.has(member.object) || wasMember(owner, relationship, member, lookups),
      ),
      unsure: change.unsure,
    };
  const now = relationship.members(owner).map(stateOf);
  if (!unknown)
    return {
      owner,
      relationship,
      added: now,
      removed: earlier && earlier !== now[0]?.object ? [stateOf(earlier)] : NONE,
    };
  const [before, kept] = [new Set(lookups.members(owner, relationship)), new Set(now)];
  const removed = [...before].filter((member) => !kept.has(member));
  for (const member of removed) relationship.lost(owner, member.object);
  return {
    owner,
    relationship,
    added: relationship.join.link ? now.filter((member) => !before.has(member)) : now,
    removed,
    unsure: owner.unit!.context.criteria.length > 0 ? new Set(relationship.members(owner)) : undefined,
    returning: new Set(now.filter((member) => member.key !== undefined && !before.has(member))),
  };
}

/** Leaving a list nulls the other side. That is taken back for a member whose row has gone to another parent. */
function settleRemovals(owner: InstanceState, lookups: Lookups): void {
  for (const relationship of owner.mapper.related) {
    const { mirror } = relationship;
    if (!(relationship instanceof ToMany) || !mirror?.holdsKey) continue;
    const change = owner.original?.get(relationship) as CollectionChange | undefined;
    for (const member of Array.from(change?.takenStale ?? [], stateOf)) {
      if (member.values[mirror.key] !== null || wasMember(owner, relationship, member, lookups)) continue;
      if (!lookups.wantedColumns.has(member) && !lookups.wantedColumns.has(owner)) member.unload(mirror);
    }
  }
}

function hasRelationChanges({ mapper, key, original, values }: InstanceState): boolean {
  for (let i = 0; i < mapper.related.length; i++) {
    const relationship = mapper.related[i]!;
    if (key === undefined ? values[relationship.key] !== undefined : original?.has(relationship)) return true;
  }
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
  return { owner, relationship, added: relationship.members(owner).map(stateOf), removed: NONE };
}

/** The changes to all relationships. On the way, new members that are not in the session yet are cascaded into it. */
export function relationChanges(unit: UnitOfWork, lookups: Lookups): RelationChange[] {
  const changes: RelationChange[] = [];
  let mayHaveMore = false;
  const note = (change: RelationChange): void => {
    changes.push(change);
    if (!change.relationship.cascade.saveUpdate || unit.doomed.has(change.owner)) return;
    for (let i = 0; i < change.added.length; i++) {
      const member = change.added[i]!;
      if (member.unit !== undefined || member.status === "gone" || member.extras?.expunged) continue;
      unit.add(member);
      mayHaveMore = true;
    }
  };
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
  // First, since settling a doubtful removal may take back a change on the member's side.
  unit.dirty.forEach((owner) => hasRelationChanges(owner) && settleRemovals(owner, lookups));
  // A cascade, or a change to a stored object, can make another change, so this goes on until there is no more.
  for (;;) {
    // An object that is changed while a flush inserts it may be in both sets.
    [...unit.dirty].concat([...unit.pending].filter((state) => !unit.dirty.has(state))).forEach(visit);
    if (!mayHaveMore) return changes;
    mayHaveMore = false;
    seen = new Set(visited);
  }
}

/** Whether deleting an object does anything to what it holds in a relationship, other than to link rows. */
export function concernsDeletion({ viewOnly, cascade, holdsKey, join }: Relationship): boolean {
  return !viewOnly && (cascade.delete || (!holdsKey && join.link === undefined));
}

function leftToDatabase({ options, lazy }: Relationship): boolean {
  return options.passiveDeletes === true || lazy === "noload";
}

/** All that an object about to be deleted holds. A list that is stale or filtered cannot be trusted to be all. */
export function heldByDeleted(state: InstanceState, relationship: Relationship, lookups: Lookups): InstanceState[] {
  const known = relationship.members(state).map(stateOf);
  const change = state.original?.get(relationship);
  const isList = relationship instanceof ToMany;
  const assigned = isList ? (change as CollectionChange | undefined)?.replaced : state.original?.has(relationship);
  const filtered = isList ? Collection.of(state.values[relationship.key])?.filter !== undefined : known.length === 0;
  const leftAlone = leftToDatabase(relationship) && !lookups.isTakenOver(state);
  if (state.key === undefined || assigned || leftAlone || (state.isCurrent(relationship) && !filtered)) return known;
  const { added, removed } = (change ?? {}) as Partial<CollectionChange>;
  const stored = lookups.members(state, relationship).filter((member) => !removed?.has(member.object));
  return [...new Set([...stored, ...Array.from(added ?? [], stateOf)])];
}
