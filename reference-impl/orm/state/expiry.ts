import type { Attribute } from "../attributes/attribute.js";
import type { Cascade } from "../attributes/relationship.js";
import { identityKey, singleKey, type IdentityKey } from "./identity-key.js";
import { stateOf, type InstanceState } from "./state.js";

export function keyValues(state: InstanceState): unknown[] {
  const unwritten = state.unit?.flushing?.unwritten(state);
  return state.mapper.keyAttributes.map((attribute) => unwritten?.get(attribute) ?? state.committed(attribute));
}

export function currentKey({ mapper, values }: InstanceState): IdentityKey | undefined {
  const { keyAttributes } = mapper;
  if (keyAttributes.length === 1) return singleKey(keyAttributes[0]!.type, values[keyAttributes[0]!.key]);
  return identityKey(
    keyAttributes,
    keyAttributes.map(({ key }) => values[key]),
    !mapper.allowPartialKeys,
  );
}

/** To be called before unflushed changes are dropped, so that the other side of a relationship forgets them too. */
export function retractChanges(state: InstanceState, attributes?: readonly Attribute[]): void {
  if (state.original === undefined) return;
  for (const relationship of state.mapper.related)
    if (state.original.has(relationship) && (attributes?.includes(relationship) ?? true)) relationship.retract(state);
}

/** Drops values and their unflushed changes. The primary key stays, since the row is found by it. */
export function expireState(state: InstanceState, attributes?: readonly Attribute[]): void {
  retractChanges(state, attributes);
  for (const attribute of attributes ?? state.mapper.stored) {
    if (attribute.identifies) {
      if (state.original?.has(attribute)) attribute.restore(state, state.committed(attribute));
      state.original?.delete(attribute);
      continue;
    }
    if (attribute.kind === "relationship") state.born = false;
    state.unload(attribute);
    state.markStale(attribute);
  }
  if (attributes === undefined) state.unwatchAll();
  for (const listener of state.mapper.hooks.expire) listener(state.object, attributes?.map(({ key }) => key) ?? null);
}

/** An object, and those in its session that a cascade reaches from it without loading any. */
export function cascaded(start: InstanceState, cascade: keyof Cascade): Set<InstanceState> {
  const reached = new Set([start]);
  for (const state of reached) {
    for (const relationship of state.mapper.related) {
      if (!relationship.cascade[cascade]) continue;
      for (const other of relationship.members(state).map(stateOf)) if (other.unit === start.unit) reached.add(other);
    }
  }
  return reached;
}
