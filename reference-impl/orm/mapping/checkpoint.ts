// Assigning a relationship changes other objects too. Where a later value of the same call is refused, they are put back.
import type { Relationship } from "../attributes/relationship.js";
import type { ToOne } from "../attributes/to-one.js";
import { Collection, CollectionChange } from "../state/collection.js";
import { copyOfValues } from "../state/hidden.js";
import { findState, stateOf, type InstanceState, type Values } from "../state/state.js";
import { adoptionOf, type Adoption, type Ties } from "../state/ties.js";

function copyOfChange(earlier: unknown): unknown {
  if (!(earlier instanceof CollectionChange)) return earlier;
  const { length, before, added, removed, replaced, unsure } = earlier;
  const sets = { added: new Set(added), removed: new Set(removed), unsure: unsure && new Set(unsure) };
  return Object.assign(new CollectionChange(length, before), sets, { replaced });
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

/** The owners that may lose a member when a relationship takes it. */
function formerOwners(member: InstanceState, relationship: Relationship): InstanceState[] {
  const { mirror, join } = relationship;
  if (join.link !== undefined) return [];
  const key = join.remote.map((each) => member.committed(each));
  const stored = mirror?.holdsKey && !key.includes(undefined) ? (mirror as ToOne).lookUp(member, key) : undefined;
  const owners = [...(mirror?.members(member) ?? []).map(stateOf), stored, adoptionOf(member, relationship)?.owner];
  return owners.filter((owner) => owner !== undefined);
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
  for (const relationship of state.mapper.related) {
    const value = values[relationship.key];
    if (value === undefined || (relationship.holdsKey && relationship.mirror?.collection !== false)) continue;
    if (state.key !== undefined) (touched ??= new Set()).add(state);
    // A new object's links take nothing from anyone.
    else if (relationship.join.link !== undefined) continue;
    for (const member of membersIn(value)) {
      if (member.key === undefined) continue;
      (touched ??= new Set()).add(member);
      for (const owner of formerOwners(member, relationship)) touched.add(owner);
    }
  }
  const { unit } = state;
  if (touched === undefined && unit === undefined) return undefined;
  const steps = Array.from(touched ?? [], checkpointOf);
  for (const other of unit === undefined ? [] : arrivals(state, values)) {
    steps.push(checkpointOf(other), () => {
      other.unit?.release(other);
      unit!.strays.delete(other);
    });
  }
  return () => steps.forEach((restore) => restore());
}
