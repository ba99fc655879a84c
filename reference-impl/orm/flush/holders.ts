import type { Attribute } from "../attributes/attribute.js";
import type { Relationship } from "../attributes/relationship.js";
import type { ColumnAttribute } from "../attributes/value-attributes.js";
import { isSql } from "../../sql/expressions/operands.js";
import { groupBy } from "../loading/by-keys.js";
import { fillRelationship } from "../loading/entity-load.js";
import type { Mapper } from "../mapping/mapper.js";
import { mappersAround } from "../mapping/neighbours.js";
import type { UnitOfWork } from "../unit/unit-of-work.js";
import { Collection } from "../state/collection.js";
import { identityKey } from "../state/identity-key.js";
import { hasText, looseKey } from "../state/key-matching.js";
import type { Earlier, InstanceState } from "../state/state.js";
import { referredOf } from "./order.js";
import type { Link } from "./parentage.js";
import { perMapper } from "../state/per-mapper.js";
import type { Save } from "./plan.js";
import { want } from "./stored-values.js";

/** The relationships that hold a model's objects by a foreign key of theirs. */
export const holdersOf = perMapper((mapper): readonly Relationship[] =>
  [...new Set(mappersAround(mapper.registry).flatMap(({ related }) => related))].filter(
    ({ holdsKey, viewOnly, join, target }) => !holdsKey && !viewOnly && !join.link && mapper.inherits(target),
  ),
);

/** The child's columns, in a relationship that has no link table. */
export function foreignKeyOf({ holdsKey, join }: Relationship): readonly ColumnAttribute[] {
  return holdsKey ? join.local : join.remote;
}

export function shareKey(a: Relationship, b: Relationship): boolean {
  if (a === b) return true;
  const [ours, theirs] = [foreignKeyOf(a), foreignKeyOf(b)];
  return ours.length === theirs.length && ours.every((attribute) => theirs.includes(attribute));
}

/** Where a further condition says whose a row is, an equal key proves nothing. */
export function isConditional(relationship: Relationship): boolean {
  return [relationship, relationship.inverse].some((side) => side?.join.extra ?? side?.where);
}

/** Whether every row with a foreign key is in the relationship of some owner. A subclass's may hold only some. */
export function holdsAll(holder: Relationship): boolean {
  const { mapper, join } = holder;
  if (isConditional(holder)) return false;
  if (mapper.base === undefined || join.local.every((attribute) => attribute.mapper === mapper)) return true;
  const { column } = join.remote[0]!;
  const keys = column?.table.foreignKeys.filter(({ columns }) => columns.includes(column)) ?? [];
  return keys.every((key) => mapper.inheritance === "joined" && key.findTarget() === mapper.localTable);
}

export function isMove(save: Save): save is Save & { earlier: Earlier; links: Link[] } {
  return save.earlier !== undefined && save.links !== undefined;
}

function shows({ values }: InstanceState, { key }: Relationship, member: InstanceState): boolean {
  return Collection.of(values[key])?.includes(member.object) ?? values[key] === member.object;
}

function distrust(parent: InstanceState, holder: Relationship, member: InstanceState, belongs: boolean): void {
  // An object that was inserted in this session takes a relationship that nobody has set to be empty.
  if (parent.values[holder.key] === undefined && !parent.born) return;
  if (shows(parent, holder, member) !== belongs) parent.markStale(holder);
}

/** Whether a new row was given a parent by its foreign key, so that the parent's loaded list lacks it. */
export function arrivesUnseen({ state, links }: Save): boolean {
  const holders = holdersOf(state.mapper);
  for (let i = 0; i < holders.length; i++) {
    const holder = holders[i]!;
    if (state.values[holder.join.remote[0]!.key] === null) continue;
    let at = links?.length ?? 0;
    while (at > 0 && links![at - 1]!.relationship !== holder && links![at - 1]!.relationship !== holder.mirror) at--;
    if (at === 0) return true;
  }
  return false;
}

/** Marks as stale the loaded relationships that a written foreign key has left behind, as one assigned by hand does. */
export class ParentLists {
  readonly #unit: UnitOfWork;
  #mapper: Mapper | undefined;
  #holders: readonly Relationship[] = [];
  #indexes: Map<Relationship, Map<unknown, InstanceState>> | undefined;
  #looseIndexes: Map<Relationship, Map<unknown, InstanceState[]>> | undefined;

  constructor(unit: UnitOfWork) {
    this.#unit = unit;
  }

  note({ state, earlier }: Save, changed: readonly Attribute[]): void {
    if (state.mapper !== this.#mapper) this.#holders = holdersOf((this.#mapper = state.mapper));
    const holders = this.#holders;
    for (let i = 0; i < holders.length; i++) {
      const holder = holders[i]!;
      const { remote } = holder.join;
      if (!remote.some((attribute) => changed.includes(attribute))) continue;
      const before = remote.map((each) => (earlier!.has(each) ? earlier!.get(each) : state.values[each.key]));
      for (const parent of this.#parents(holder, before)) distrust(parent, holder, state, false);
      const now = remote.map(({ key }) => state.values[key]);
      for (const parent of this.#parents(holder, now)) distrust(parent, holder, state, true);
    }
  }

  /** With no inverse to tell it, a former parent still shows a child that a relationship moves. Call it before any write. */
  dropMoved(saves: readonly Save[]): void {
    const moved = new Map<Relationship, Map<InstanceState, Set<object>>>();
    const moving = saves.filter(isMove);
    const rekeyed = saves.flatMap(({ state, earlier }) =>
      earlier &&
      referredOf(state.mapper)
        .flat()
        .some((each) => earlier.has(each))
        ? [state]
        : [],
    );
    for (const { state, earlier, links } of moving) {
      for (const holder of holdersOf(state.mapper)) {
        const link = links.find(({ relationship }) => shareKey(relationship, holder));
        if (link === undefined) continue;
        const before = holder.join.remote.map((each) =>
          earlier.has(each) ? earlier.get(each) : state.values[each.key],
        );
        // A parent whose own key is changing is not found by its child's.
        const parents = this.#parents(holder, before);
        for (const parent of rekeyed.length === 0
          ? parents
          : [...parents, ...rekeyed.filter(({ mapper }) => mapper.inherits(holder.mapper))]) {
          if (parent === link.parent || !shows(parent, holder, state) || parent.original?.has(holder)) continue;
          want(moved.get(holder) ?? moved.set(holder, new Map()).get(holder)!, parent, state.object);
        }
      }
    }
    for (const [holder, parents] of moved) {
      for (const [parent, gone] of parents) {
        const kept = holder.members(parent).filter((member) => !gone.has(member));
        fillRelationship(parent, holder, kept, Collection.of(parent.values[holder.key])?.filter, true);
        parent.markStale(holder);
      }
    }
  }

  #parents(holder: Relationship, values: readonly unknown[]): readonly InstanceState[] {
    if (values.includes(null)) return [];
    const { identities } = this.#unit;
    const { mapper, join } = holder;
    if (values.includes(undefined) || values.some(isSql)) return identities.all(mapper);
    const key = identityKey(join.remote, values)!;
    const byKey =
      join.local.length === mapper.keyAttributes.length &&
      join.local.every((each, i) => each === mapper.keyAttributes[i]);
    const parent = byKey ? identities.get(mapper, key) : this.#index(holder).get(key);
    if (parent !== undefined) return parent.mapper.inherits(mapper) ? [parent] : [];
    return (hasText(join.local) && this.#looseIndex(holder).get(looseKey(join.local, values))) || [];
  }

  /** A collation may take another spelling for a parent's key. */
  #looseIndex(holder: Relationship): Map<unknown, InstanceState[]> {
    const { local } = holder.join;
    let index = (this.#looseIndexes ??= new Map()).get(holder) as Map<unknown, InstanceState[]> | undefined;
    if (index !== undefined) return index;
    index = groupBy(this.#index(holder).values(), ({ values }) =>
      looseKey(
        local,
        local.map(({ key }) => values[key]),
      ),
    );
    this.#looseIndexes.set(holder, index);
    return index;
  }

  #index(holder: Relationship): Map<unknown, InstanceState> {
    let index = (this.#indexes ??= new Map()).get(holder) as Map<unknown, InstanceState> | undefined;
    if (index !== undefined) return index;
    this.#indexes.set(holder, (index = new Map()));
    const { local } = holder.join;
    for (const parent of this.#unit.identities.all(holder.mapper)) {
      if (parent.values[holder.key] === undefined && !parent.born) continue;
      const values = local.map(({ key }) => parent.values[key]);
      if (values.includes(undefined) || values.some(isSql)) parent.markStale(holder);
      else index.set(identityKey(local, values), parent);
    }
    return index;
  }
}
