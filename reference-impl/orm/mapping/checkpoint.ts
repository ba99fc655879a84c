// Assigning a relationship changes other objects too. Where a later value of the same call is refused, they are put back.
import type { Attribute } from "../attributes/attribute.js";
import type { Relationship } from "../attributes/relationship.js";
import type { ToOne } from "../attributes/to-one.js";
import { Collection, CollectionChange } from "../state/collection.js";
import { copyOfValues } from "../state/hidden.js";
import { findState, stateOf, type InstanceState, type Values } from "../state/state.js";
import { adoptionOf, type Adoption, type Ties } from "../state/ties.js";

function copyOfChange(earlier: unknown): unknown {
  if (!(earlier instanceof CollectionChange)) return earlier;
  const { length, before, added, removed, replaced, arranged, unsure } = earlier;
  const sets = { added: new Set(added), removed: new Set(removed), unsure: unsure && new Set(unsure) };
  return Object.assign(new CollectionChange(length, before), sets, { replaced, arranged });
}

function copyOfAdoption(adoption: Adoption | undefined): Adoption | undefined {
  return adoption && { ...adoption, next: copyOfAdoption(adoption.next) };
}

function copyOfTies({ echoes, abandoned, adoption, dropped, inherited }: Ties): Ties {
  return {
    echoes: echoes && new Map(echoes),
    abandoned: abandoned && new Map(abandoned),
    adoption: copyOfAdoption(adoption),
    dropped,
    inherited: inherited && new Map(Array.from(inherited, ([key, members]) => [key, new Set(members)])),
  };
}

/** Gives the function that puts one object's relationships back as they are now. */
function checkpointOf(state: InstanceState): () => void {
  const values = copyOfValues(state);
  const ties = state.extras?.ties && copyOfTies(state.extras.ties);
  const noted = state.mapper.related.map((relationship) => ({
    relationship,
    items: Collection.of(values[relationship.key])?.items.slice(),
    isChanged: state.original?.has(relationship) === true,
    earlier: copyOfChange(state.original?.get(relationship)),
  }));
  return () => {
    for (const { relationship, items, isChanged, earlier } of noted) {
      const value = values[relationship.key];
      if (value === undefined) delete state.values[relationship.key];
      else state.values[relationship.key] = value;
      if (isChanged) state.original?.set(relationship, earlier);
      else state.original?.delete(relationship);
      const collection = Collection.of(value);
      const isDisturbed = items?.some((item, i) => item !== collection!.items[i]);
      collection?.reset(items!);
      if (isDisturbed) collection!.renumber(0);
    }
    if (state.extras !== undefined) state.extras.ties = ties;
  };
}

/** A list that takes a member numbers it, and the one that it came from may not be loaded to number it back. */
function checkpointOfPosition(member: InstanceState, position: Attribute): () => void {
  const [value, isChanged] = [member.values[position.key], member.original?.has(position)];
  return () => {
    if (value === undefined) delete member.values[position.key];
    else member.values[position.key] = value;
    if (!isChanged) member.original?.delete(position);
  };
}

/** What a stored object's relationship may let go of: its members, or the parent that its foreign key names. */
function formerMembers(state: InstanceState, relationship: Relationship): InstanceState[] {
  const members = relationship.members(state).map(stateOf);
  if (!relationship.holdsKey) return members;
  const reference = relationship as ToOne;
  const key = reference.join.local.map((each) => state.committed(each));
  if (reference.byPrimaryKey && !key.includes(undefined)) {
    const parent = reference.lookUp(state, key);
    return parent === undefined ? members : [...members, parent];
  }
  const parents = state.unit?.identities.all(reference.target) ?? [];
  return [...members, ...parents.filter((each) => reference.mirror?.members(each).includes(state.object))];
}

/** The owners that may lose a member when a relationship takes it. */
function formerOwners(member: InstanceState, relationship: Relationship): InstanceState[] {
  if (relationship.mirror !== undefined) return formerMembers(member, relationship.mirror);
  const owner = adoptionOf(member, relationship)?.owner;
  return owner === undefined ? [] : [owner];
}

function membersIn(value: unknown): InstanceState[] {
  const given = Array.isArray(value) || value instanceof Set ? [...(value as Iterable<unknown>)] : [value];
  return given.map(findState).filter((state) => state !== undefined);
}

/** The objects in no session that the values would bring into one. */
function arrivals({ mapper }: InstanceState, values: Values): Set<InstanceState> {
  const given = mapper.related.flatMap(({ key }) => membersIn(values[key]));
  const reached = new Set(given.filter(({ unit }) => unit === undefined));
  for (const state of reached)
    for (const relationship of state.mapper.related)
      for (const other of relationship.members(state).map(stateOf)) if (other.unit === undefined) reached.add(other);
  return reached;
}

/**
 * To be called before `values` are assigned to an object. It gives the function that restores the object's
 * relationships, gives the stored members among the values back to their owners, and takes the others out of the session.
 */
export function checkpoint(state: InstanceState, values: Values): (() => void) | undefined {
  let touched: Set<InstanceState> | undefined;
  let places: (() => void)[] | undefined;
  for (const relationship of state.mapper.related) {
    const value = values[relationship.key];
    if (value === undefined) continue;
    const { holdsKey, mirror, join, positions } = relationship;
    const takesFromOthers = join.link === undefined && (!holdsKey || mirror?.collection === false);
    if (state.key === undefined && !takesFromOthers) continue;
    if (state.key !== undefined)
      for (const each of [state, ...formerMembers(state, relationship)]) (touched ??= new Set()).add(each);
    for (const member of membersIn(value)) {
      if (member.key === undefined) continue;
      (touched ??= new Set()).add(member);
      if (positions !== undefined) (places ??= []).push(checkpointOfPosition(member, positions.attribute));
      if (takesFromOthers) for (const owner of formerOwners(member, relationship)) touched.add(owner);
    }
  }
  const { unit } = state;
  if (touched === undefined && unit === undefined) return undefined;
  const steps = Array.from(touched ?? [], checkpointOf).concat(places ?? []);
  // A new member that was let go of has left the session as an orphan.
  for (const other of touched ?? []) if (other.status === "pending") steps.push(() => unit?.cascadeTo(other));
  for (const other of unit === undefined ? [] : arrivals(state, values)) {
    steps.push(checkpointOf(other), () => {
      other.unit?.release(other);
      unit!.strays.delete(other);
    });
  }
  return () => steps.forEach((restore) => restore());
}
