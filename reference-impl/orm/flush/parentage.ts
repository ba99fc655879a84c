import { isSql } from "../../sql/expressions/operands.js";
import { warn } from "../errors.js";
import type { Relationship } from "../attributes/relationship.js";
import type { ColumnAttribute } from "../attributes/value-attributes.js";
import { groupBy } from "../loading/by-keys.js";
import type { UnitOfWork } from "../unit/unit-of-work.js";
import { identityKey, type IdentityKey } from "../state/identity-key.js";
import type { InstanceState } from "../state/state.js";
import { adoptionOf } from "../state/ties.js";
import type { RelationChange } from "./changes.js";
import { foreignKeyOf, isConditional, shareKey } from "./holders.js";
import { isReassigned, storedKey, type Lookups } from "./lookups.js";

/** A foreign key that is to be copied from `parent`, or cleared. */
export interface Link {
  readonly relationship: Relationship;
  readonly parent: InstanceState | null;
}

/** The key that an object holds in some columns. Undefined where one is null, or is left to the database. */
export function heldKey({ values }: InstanceState, attributes: readonly ColumnAttribute[]): IdentityKey | undefined {
  const held = attributes.map(({ key }) => values[key]);
  return held.some(isSql) ? undefined : identityKey(attributes, held);
}

export function isLive(state: InstanceState, unit: UnitOfWork): boolean {
  return state.unit === unit && state.status !== "deleted";
}

/**
 * Whose each child will be after the flush, whichever way that was said: by a list, by a reference, or by the foreign
 * key itself. An assigned relationship counts for more than an assigned key, and that for more than leaving a list.
 */
export class Parentage {
  readonly links = new Map<InstanceState, Link[]>();
  readonly #unit: UnitOfWork;
  readonly #lookups: Lookups;
  /** References that were nulled by leaving a list, of children that turn out to be another parent's. */
  readonly #retracted: [InstanceState, Relationship][] = [];
  #unsaved: Set<Relationship> | undefined;
  #arrivals: Map<Relationship, Map<unknown, InstanceState[]>> | undefined;
  #updated: Map<Relationship, Map<unknown, InstanceState[]>> | undefined;
  #heirs: Map<Relationship, Set<IdentityKey | undefined>> | undefined;

  constructor(unit: UnitOfWork, lookups: Lookups, changes: readonly RelationChange[]) {
    this.#unit = unit;
    this.#lookups = lookups;
    for (let i = 0; i < changes.length; i++) {
      const change = changes[i]!;
      if (change.relationship.join.link !== undefined) continue;
      if (change.relationship.holdsKey) this.#readReference(change);
      else this.#readList(change);
    }
    unit.dirty.forEach((child) => {
      for (let each = child.extras?.ties?.adoption; each !== undefined; each = each.next)
        if (each.left && !this.isByHand(child, each.relationship)) this.#clear(child, each.relationship);
    });
  }

  /** Tells of the members that no flush will save. */
  warn(): void {
    for (const relationship of this.#unsaved ?? [])
      warn(`${relationship.subject} holds an object that is not in the session, so it is not saved. Add it.`);
  }

  noteUnsaved(relationship: Relationship, member: InstanceState): void {
    if (!member.extras?.expunged && !member.extras?.ties?.dropped) (this.#unsaved ??= new Set()).add(relationship);
  }

  linkOf(child: InstanceState, relationship: Relationship): Link | undefined {
    return this.links.get(child)?.find((link) => shareKey(link.relationship, relationship));
  }

  /** Replaces any link for the same foreign key. */
  set(child: InstanceState, link: Link): void {
    const others = this.links.get(child)?.filter(({ relationship }) => !shareKey(relationship, link.relationship));
    this.links.set(child, others === undefined ? [link] : [...others, link]);
  }

  /** Whether the child's foreign key is to be written as it was assigned. */
  isByHand(child: InstanceState, relationship: Relationship): boolean {
    if (child.key === undefined) return true;
    const key = foreignKeyOf(relationship);
    if (!key.some((attribute) => child.original?.has(attribute))) return false;
    this.#lookups.needStored(child, key);
    return isReassigned(child, key);
  }

  /** Whether a child will be the owner's. With `stored`, the database has just said that it is so now. */
  endsIn(child: InstanceState, holder: Relationship, owner: InstanceState, stored: boolean): boolean {
    const link = this.linkOf(child, holder);
    if (link !== undefined) return link.parent === owner;
    return (stored && !this.isByHand(child, holder)) || this.#refersTo(child, holder, owner);
  }

  /** The children that this flush gives to an owner. */
  arrivals(holder: Relationship, owner: InstanceState): readonly InstanceState[] {
    let index = (this.#arrivals ??= new Map()).get(holder) as Map<unknown, InstanceState[]> | undefined;
    if (index === undefined) {
      const { dirty, pending } = this.#unit;
      const conditional = isConditional(holder);
      const child = holder.holdsKey ? holder.mapper : holder.target;
      const children = [...new Set([...this.links.keys(), ...dirty, ...pending])].filter(({ mapper }) =>
        mapper.inherits(child),
      );
      index = groupBy(children, (state) => {
        const link = this.linkOf(state, holder);
        if (link === undefined)
          return !conditional && this.isByHand(state, holder) ? heldKey(state, foreignKeyOf(holder)) : undefined;
        return !conditional || link.relationship === holder || link.relationship === holder.mirror
          ? link.parent
          : undefined;
      });
      index.delete(undefined);
      this.#arrivals.set(holder, index);
    }
    if (index.size === 0) return [];
    const byHand = this.#keysOf(owner, holder).flatMap((key) => index.get(key) ?? []);
    return [...(index.get(owner) ?? []), ...byHand];
  }

  /** The stored children that this flush updates, as far as their foreign keys in memory say. */
  updatedChildren(holder: Relationship, owner: InstanceState): readonly InstanceState[] {
    let index = (this.#updated ??= new Map()).get(holder) as Map<unknown, InstanceState[]> | undefined;
    if (index === undefined) {
      const { remote } = holder.join;
      const children = [...this.#unit.dirty].filter(({ mapper }) => mapper.inherits(holder.target));
      for (const child of children) this.#lookups.needStored(child, remote);
      this.#updated.set(holder, (index = groupBy(children, (child) => storedKey(child, remote))));
      index.delete(undefined);
    }
    return index.size === 0 ? [] : (index.get(storedKey(owner, holder.join.local)) ?? []);
  }

  #readReference({ owner: child, relationship, added }: RelationChange): void {
    const parent = added.at(0);
    if (parent !== undefined) return this.#give(child, relationship, parent);
    const { left, again } = child.extras?.ties?.echoes?.get(relationship) ?? {};
    const key = foreignKeyOf(relationship);
    const stands = (): boolean =>
      this.#refersTo(child, relationship.mirror!, left!) ||
      key.some((attribute) => child.values[attribute.key] === null) ||
      (child.key === undefined
        ? key.some((each) => child.values[each.key] === undefined)
        : again! && !this.isByHand(child, relationship));
    if (left === undefined || stands()) this.#clear(child, relationship);
    else this.#retracted.push([child, relationship]);
  }

  /** To be called once the plan is final, and its changes are in the undo log. */
  retract(): void {
    for (const [child, relationship] of this.#retracted)
      if (this.linkOf(child, relationship)?.parent !== null) child.unload(relationship);
  }

  #readList({ owner, relationship, added, removed, returning }: RelationChange): void {
    const { mirror } = relationship;
    for (const member of removed) {
      if (!isLive(member, this.#unit) || this.linkOf(member, relationship) !== undefined) continue;
      // Its own side says where it has gone.
      if (
        mirror &&
        member.values[mirror.key] &&
        member.original?.has(mirror) &&
        member.values[mirror.key] !== owner.object
      )
        continue;
      if (this.#refersTo(member, relationship, owner)) this.#clear(member, relationship);
    }
    for (let i = 0; i < added.length; i++) {
      const member = added[i]!;
      if (member.status === "deleted" || member.status === "gone") continue;
      if (member.unit !== this.#unit) {
        if (!this.#unit.doomed.has(owner)) this.noteUnsaved(relationship, member);
      } else if (
        mirror === undefined ||
        !this.#speaks(member, mirror) ||
        (returning?.has(member) && member.values[mirror.key] === owner.object)
      )
        this.#give(member, relationship, owner);
    }
  }

  /** Whether a child's own side has a change to report. */
  #speaks(child: InstanceState, reference: Relationship): boolean {
    if (child.key !== undefined) return child.original?.has(reference) === true;
    return child.values[reference.key] !== undefined && !child.extras?.ties?.inherited?.has(reference);
  }

  #give(child: InstanceState, relationship: Relationship, parent: InstanceState): void {
    // A list with no inverse does not hear that another has taken its member in, and let it go again.
    const adoption = adoptionOf(child, relationship);
    if (adoption?.left && adoption.owner !== parent) return;
    if (!this.links.has(child)) return void this.links.set(child, [{ relationship, parent }]);
    const rival = this.linkOf(child, relationship);
    if (rival?.parent && adoptionOf(child, rival.relationship)?.owner === rival.parent) return;
    this.set(child, { relationship, parent });
  }

  #clear(child: InstanceState, relationship: Relationship): void {
    if (this.linkOf(child, relationship) === undefined) this.set(child, { relationship, parent: null });
  }

  /** The values by which a foreign key that is assigned by hand means this owner, and no other that takes them over. */
  #keysOf(owner: InstanceState, relationship: Relationship): IdentityKey[] {
    const { holdsKey, join, mapper, target } = relationship;
    const referred = holdsKey ? join.remote : join.local;
    this.#lookups.needStored(owner, referred);
    let heirs = (this.#heirs ??= new Map()).get(relationship) as Set<IdentityKey | undefined> | undefined;
    const takes = (state: InstanceState): boolean => state.key === undefined || isReassigned(state, referred);
    if (heirs === undefined) {
      const { dirty, pending, doomed } = this.#unit;
      const owners = [...dirty, ...pending].filter((state) => state.mapper.inherits(holdsKey ? target : mapper));
      heirs = new Set(
        owners.filter((state) => takes(state) && !doomed.has(state)).map((state) => heldKey(state, referred)),
      );
      this.#heirs.set(relationship, heirs);
    }
    const [held, stored] = [heldKey(owner, referred), owner.key === undefined ? undefined : storedKey(owner, referred)];
    const isHeir = takes(owner) && !this.#unit.doomed.has(owner);
    return [...new Set([held, stored])].filter(
      (key): key is IdentityKey => key !== undefined && (!heirs.has(key) || (isHeir && key === held)),
    );
  }

  /** Whether the child's foreign key, with no link to change it, is the owner's. */
  #refersTo(child: InstanceState, holder: Relationship, owner: InstanceState): boolean {
    const { local, remote } = holder.join;
    if (this.isByHand(child, holder)) return this.#keysOf(owner, holder).includes(heldKey(child, remote)!);
    if (owner.key === undefined) return false;
    const known = this.#lookups.needStored(child, remote);
    if (!this.#lookups.needStored(owner, local) || !known) return false;
    const key = storedKey(child, remote);
    if (key === undefined || key === storedKey(owner, local)) return key !== undefined;
    // Only the database knows whether its collation takes two spellings for one key.
    if (holder.keysDiffer(owner, child) || owner.unit !== this.#unit) return false;
    return this.#lookups.members(owner, holder)?.includes(child) === true;
  }
}
