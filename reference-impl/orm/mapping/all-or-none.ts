import { Relationship } from "../attributes/relationship.js";
import { ColumnAttribute } from "../attributes/value-attributes.js";
import { changeClass } from "../state/class-change.js";
import { copyOfValues } from "../state/hidden.js";
import { findState, type InstanceState } from "../state/state.js";

/** Where a series of assignments leaves the function that puts back the other objects that it changed. */
export interface Undo {
  restore?: (() => void) | undefined;
}

/** Refuses what a relationship could not take, before any other object has been touched. */
export function checkMembers(state: InstanceState, relationship: Relationship, members: Iterable<unknown>): void {
  // A validator may turn what is given into a member.
  const converts = state.mapper.hooks.validators?.has(relationship.key) === true;
  const held = new Set<unknown>(relationship.members(state));
  for (const member of members) {
    if (converts && findState(member) === undefined) continue;
    relationship.admit(state, member, false);
    if (!held.has(member)) relationship.refuseDeleted(state, member as object);
  }
}

/** `checkMembers`, for a value that is about to be assigned to any attribute. */
export function checkAssignable(state: InstanceState, key: string, value: unknown): void {
  const attribute = state.mapper.attribute(key);
  if (!(attribute instanceof Relationship)) return;
  if (!attribute.collection) return checkMembers(state, attribute, value === null ? [] : [value]);
  if (value instanceof Object && Symbol.iterator in value) checkMembers(state, attribute, value as Iterable<unknown>);
}

/**
 * Runs several assignments, and takes them back if one is refused. `keys` are what they are made to. What `assign` adds
 * to its argument is run last.
 */
export function allOrNone(state: InstanceState, keys: readonly string[], assign: (undo: Undo) => void): void {
  const { mapper, values } = state;
  state.detectChanges();
  const before = copyOfValues(state);
  const changed = new Set(Array.from(state.original ?? [], ([attribute]) => attribute));
  const held = mapper.related
    .filter(({ key }) => keys.includes(key) && (values[key] !== undefined || state.key === undefined))
    .map((relationship) => ({ relationship, members: [...relationship.members(state)] }));
  const undo: Undo = {};
  try {
    assign(undo);
  } catch (error) {
    for (const { relationship, members } of held) {
      const now = relationship.members(state);
      if (now.length !== members.length || now.some((member, i) => member !== members[i]))
        relationship.write(state, relationship.collection ? members : (members[0] ?? null));
    }
    undo.restore?.();
    changeClass(state, mapper);
    for (const attribute of mapper.valueAttributes) {
      const earlier = before[attribute.key];
      if (!changed.has(attribute)) state.original?.delete(attribute);
      if (earlier === undefined) delete values[attribute.key];
      else values[attribute.key] = earlier;
      // Whoever has read a Date or a JSON value may still change it.
      if (attribute.mutable && attribute instanceof ColumnAttribute && state.key !== undefined)
        attribute.watch(state, earlier);
    }
    throw error;
  }
}
