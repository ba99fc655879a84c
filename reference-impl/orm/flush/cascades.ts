import { isSql } from "../../sql/expressions/operands.js";
import type { Relationship } from "../attributes/relationship.js";
import type { UnitOfWork } from "../unit/unit-of-work.js";
import { Collection } from "../state/collection.js";
import { stateOf, type InstanceState } from "../state/state.js";
import type { RelationChange } from "./changes.js";
import { foreignKeyOf, holdersOf, holdsAll, isConditional, shareKey } from "./holders.js";
import { storedKey, type Lookups } from "./lookups.js";
import { PairChanges } from "./pairings.js";
import { heldKey, isLive, type Parentage } from "./parentage.js";
import { perMapper } from "../state/per-mapper.js";
import { want } from "./stored-values.js";

/** The delete-orphan relationships that a change to a foreign key of this model can leave an orphan in. */
const orphaningOf = perMapper((mapper): readonly Relationship[] =>
  [...holdersOf(mapper), ...mapper.related.filter(({ holdsKey, viewOnly }) => holdsKey && !viewOnly)].filter(
    ({ cascade }) => cascade.deleteOrphan,
  ),
);

export const orphaningKeysOf = perMapper((mapper) => orphaningOf(mapper).flatMap(foreignKeyOf));

/** Whether deleting an object does anything to what it holds in a relationship, other than to link rows. */
function concernsDeletion({ viewOnly, cascade, holdsKey, join }: Relationship): boolean {
  return !viewOnly && (cascade.delete || (!holdsKey && join.link === undefined));
}

function leftToDatabase({ options, lazy }: Relationship): boolean {
  return options.passiveDeletes === true || lazy === "noload";
}

/** Finds what a flush deletes beyond what it was told to, from how the objects will be related after it. */
export class Cascades {
  readonly deletes: Set<InstanceState>;
  readonly #unit: UnitOfWork;
  readonly #lookups: Lookups;
  readonly #parentage: Parentage;
  readonly #changes: readonly RelationChange[];
  readonly #pairs = new Map<Relationship, PairChanges>();
  /** By relationship, the stored keys of the owners that have been found to go. */
  readonly #goneOwners = new Map<Relationship, Set<unknown>>();

  constructor(
    unit: UnitOfWork,
    lookups: Lookups,
    parentage: Parentage,
    changes: readonly RelationChange[],
    deletes: Set<InstanceState>,
  ) {
    this.#unit = unit;
    this.#lookups = lookups;
    this.#parentage = parentage;
    this.#changes = changes;
    this.deletes = deletes;
  }

  /** Adds to `deletes`, and has the foreign keys cleared of the children that outlive their parents. */
  follow(): void {
    this.#findOrphans();
    const bereft: [InstanceState, Relationship][] = [];
    const bound = this.deletes.size > 0 ? this.#boundByDatabase() : undefined;
    for (const owner of this.deletes) {
      for (const child of bound?.get(owner) ?? []) this.deletes.add(child);
      for (const relationship of owner.mapper.related) {
        if (!concernsDeletion(relationship)) continue;
        for (const member of this.#held(owner, relationship)) {
          if (!isLive(member, this.#unit)) continue;
          if (!relationship.cascade.delete) bereft.push([member, relationship]);
          else if (!this.#isShared(member, relationship, owner)) this.deletes.add(member);
        }
      }
    }
    for (const [member, relationship] of bereft) this.#parentage.set(member, { relationship, parent: null });
  }

  /** Asks for all that a delete cascade may reach from these. */
  lookAhead(frontier: InstanceState[], seen: Set<InstanceState>): void {
    for (const state of frontier) {
      if (seen.has(state)) continue;
      seen.add(state);
      for (const relationship of state.mapper.related.filter(concernsDeletion)) {
        const members = this.#held(state, relationship);
        if (relationship.cascade.delete) for (const member of members) frontier.push(member);
      }
    }
  }

  /** By parent, the children that are given it where only ON DELETE CASCADE says what becomes of them. */
  #boundByDatabase(): Map<InstanceState, Set<InstanceState>> {
    const bound = new Map<InstanceState, Set<InstanceState>>();
    this.#parentage.links.forEach((links, child) => {
      for (const { relationship, parent } of links) {
        if (parent === null || !isLive(child, this.#unit)) continue;
        const key = foreignKeyOf(relationship);
        const cascades = key[0]!.column?.table.foreignKeys.some(
          ({ columns, options }) =>
            options.onDelete === "cascade" &&
            columns.length === key.length &&
            key.every(({ column }) => columns.includes(column!)),
        );
        if (cascades && !holdersOf(child.mapper).some((holder) => shareKey(holder, relationship)))
          want(bound, parent, child);
      }
    });
    return bound;
  }

  #findOrphans(): void {
    const { dirty, pending } = this.#unit;
    dirty.forEach(this.#checkKeys, this);
    this.#parentage.links.forEach((_, child) => child.key !== undefined && !dirty.has(child) && this.#checkKeys(child));
    pending.forEach((state) => {
      const abandoned = state.extras?.ties?.abandoned;
      if (abandoned === undefined) return;
      for (const [relationship, owner] of abandoned)
        if (!this.#hasOwner(state, relationship, owner)) this.deletes.add(state);
    });
    const linked = new Set<Relationship>();
    for (const { relationship, removed } of this.#changes) {
      if (removed.length === 0 || relationship.join.link === undefined) continue;
      for (const side of [relationship, relationship.mirror]) if (side?.cascade.deleteOrphan) linked.add(side);
    }
    for (const relationship of linked) {
      for (const [member, owners] of this.#pairChanges(relationship).left) {
        if (!isLive(member, this.#unit) || member.key === undefined) continue;
        const stored = this.#lookups.linkedOwners(member, relationship);
        const wasHeld = [...owners].some((owner) => stored?.has(this.#ownerKey(owner, relationship)));
        if (wasHeld && !this.#hasOwner(member, relationship)) this.deletes.add(member);
      }
    }
  }

  /** Looks for orphans on both sides of a stored object's foreign keys. */
  #checkKeys(child: InstanceState): void {
    if (child.key === undefined) return;
    for (const relationship of orphaningOf(child.mapper)) {
      const key = foreignKeyOf(relationship);
      const link = this.#parentage.linkOf(child, relationship);
      if (link === undefined && !this.#parentage.isByHand(child, relationship)) continue;
      if (relationship.holdsKey) {
        for (const former of this.#lookups.members(child, relationship) ?? [])
          if (isLive(former, this.#unit) && !this.#hasOwner(former, relationship)) this.deletes.add(former);
        continue;
      }
      const cleared = link ? link.parent === null : key.some((attribute) => child.values[attribute.key] === null);
      const direct =
        link !== undefined && (link.relationship === relationship || link.relationship === relationship.mirror);
      if (!cleared || !(direct || holdsAll(relationship)) || !this.#lookups.needStored(child, key)) continue;
      if (storedKey(child, key) !== undefined) this.deletes.add(child);
    }
  }

  /** Whether one that has left an owner has another. */
  #hasOwner(member: InstanceState, relationship: Relationship, left?: InstanceState): boolean {
    const { link, local, remote } = relationship.join;
    if (relationship.holdsKey) return this.#parentage.arrivals(relationship, member).length > 0;
    if (link === undefined) {
      const given = this.#parentage.linkOf(member, relationship);
      if (given !== undefined) return given.parent !== null;
      const key = heldKey(member, remote);
      return key === undefined ? remote.some((each) => isSql(member.values[each.key])) : key !== heldKey(left!, local);
    }
    const { joined, left: leaving } = this.#pairChanges(relationship);
    const stays = (owner: InstanceState): boolean => !this.deletes.has(owner) && isLive(owner, this.#unit);
    if ([...(joined.get(member) ?? [])].some(stays)) return true;
    const stored = this.#lookups.linkedOwners(member, relationship);
    if (stored === undefined) return true;
    const quitted = new Set(Array.from(leaving.get(member) ?? [], (owner) => this.#ownerKey(owner, relationship)));
    return [...stored].some((key) => !quitted.has(key) && !this.#goneOwners.get(relationship)?.has(key));
  }

  /** With delete-orphan, what can have several owners goes with the last of them. */
  #isShared(member: InstanceState, relationship: Relationship, owner: InstanceState): boolean {
    if (!relationship.cascade.deleteOrphan) return false;
    if (relationship.holdsKey)
      return this.#parentage.arrivals(relationship, member).some((other) => !this.deletes.has(other));
    if (relationship.join.link === undefined) return false;
    const gone = this.#goneOwners.get(relationship) ?? new Set();
    this.#goneOwners.set(relationship, gone.add(this.#ownerKey(owner, relationship)));
    return this.#hasOwner(member, relationship);
  }

  #ownerKey(owner: InstanceState, { join }: Relationship): ReturnType<typeof storedKey> {
    if (owner.key === undefined) return undefined;
    this.#lookups.needStored(owner, join.local);
    return storedKey(owner, join.local);
  }

  #pairChanges(relationship: Relationship): PairChanges {
    let pairs = this.#pairs.get(relationship);
    if (pairs === undefined) this.#pairs.set(relationship, (pairs = new PairChanges(relationship, this.#changes)));
    return pairs;
  }

  /** All that an object would hold after the flush, were it not deleted. */
  #held(owner: InstanceState, relationship: Relationship): readonly InstanceState[] {
    if (relationship.holdsKey) return this.#referred(owner, relationship);
    const known = relationship.members(owner).map(stateOf);
    const asks = owner.key !== undefined && !this.#showsAll(owner, relationship, known);
    const stored = asks ? this.#lookups.members(owner, relationship) : undefined;
    const members = stored ?? known;
    if (relationship.join.link !== undefined) {
      const pairs = this.#pairChanges(relationship);
      const unchecked = !asks && owner.key !== undefined && (owner.isStale(relationship) || this.#unit.doubtsLists);
      const isLinked = (member: InstanceState): boolean =>
        !unchecked ||
        this.#lookups.linkedOwners(member, relationship)?.has(this.#ownerKey(owner, relationship)) === true;
      return [
        ...members.filter((member) => !pairs.hasLeft(member, owner) && isLinked(member)),
        ...(pairs.gained.get(owner) ?? []),
      ];
    }
    // Until the database has answered, what is shown will do to look ahead by.
    const staying =
      asks && stored === undefined
        ? members
        : members.filter((member) => this.#parentage.endsIn(member, relationship, owner, stored !== undefined));
    // The database's rule may come too early for a child that is yet to be updated.
    const updated =
      owner.key !== undefined && relationship.options.passiveDeletes && !isConditional(relationship)
        ? this.#parentage
            .updatedChildren(relationship, owner)
            .filter((child) => this.#parentage.endsIn(child, relationship, owner, false))
        : [];
    return [...staying, ...updated, ...this.#parentage.arrivals(relationship, owner)];
  }

  /** A list that is stale or filtered cannot be trusted to be all. */
  #showsAll(owner: InstanceState, relationship: Relationship, known: readonly InstanceState[]): boolean {
    if (leftToDatabase(relationship) && !this.#lookups.isTakenOver(owner)) return true;
    if (!owner.isCurrent(relationship) || this.#unit.doubtsLists || this.#unit.context.criteria.length > 0)
      return false;
    if (known.some(({ unit }) => unit !== this.#unit)) return false;
    const change = owner.original?.get(relationship);
    if (!relationship.collection) return known.length > 0 && !owner.original?.has(relationship);
    return (
      Collection.of(owner.values[relationship.key])!.filter === undefined &&
      !(change as { replaced?: boolean } | undefined)?.replaced
    );
  }

  #referred(child: InstanceState, relationship: Relationship): readonly InstanceState[] {
    const link = this.#parentage.linkOf(child, relationship);
    if (link !== undefined) return link.parent?.mapper.inherits(relationship.target) ? [link.parent] : [];
    const known = relationship.members(child).map(stateOf);
    const byHand = this.#parentage.isByHand(child, relationship);
    // One that was loaded may since have been made a copy, which no row refers to.
    const isReferable = (parent: InstanceState): boolean =>
      isLive(parent, this.#unit) && parent.key !== undefined && !relationship.keysDiffer(child, parent);
    const trusted = !byHand && known.some(isReferable);
    if (trusted && child.isCurrent(relationship) && !this.#unit.doubtsLists) return known;
    if (leftToDatabase(relationship)) return trusted ? known : [];
    if (!byHand) return this.#lookups.members(child, relationship) ?? [];
    const { local, remote } = relationship.join;
    const key = heldKey(child, local);
    if (key === undefined) return [];
    const { dirty, pending } = this.#unit;
    const unwritten = [...dirty, ...pending].filter(
      (state) => state.mapper.inherits(relationship.target) && heldKey(state, remote) === key,
    );
    return unwritten.length > 0 ? unwritten : (this.#lookups.membersByValues(child, relationship) ?? []);
  }
}
