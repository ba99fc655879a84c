import type { Attribute } from "../attributes/attribute.js";
import { CollectionChange } from "../state/collection.js";
import type { InstanceState } from "../state/state.js";
import type { Scope } from "../unit/transaction.js";
import type { Save } from "./plan.js";

/** Objects whose version was assigned in a transaction, by a flush that had nothing to write for them yet. */
const unchecked = new WeakMap<InstanceState, Scope | undefined>();

function changesRelationship({ state, earlier }: Save): boolean {
  return state.mapper.related.some((relationship) => {
    if (relationship.viewOnly || !earlier!.has(relationship)) return false;
    const before = earlier!.get(relationship);
    if (!(before instanceof CollectionChange)) return before !== state.values[relationship.key];
    return before.replaced || before.added.size + before.removed.size > 0;
  });
}

/**
 * To assign a version is to say that the edit is of that version. So it is checked and stepped even where the edit
 * touches only the object's relationships, and leaves its own columns alone.
 */
export function addAssignedVersion(save: Save, version: Attribute, changed: Attribute[]): void {
  const { state, earlier } = save;
  const transaction = state.unit?.context.transaction.scopes[0];
  const assigned = earlier!.has(version) || (unchecked.has(state) && unchecked.get(state) === transaction);
  if (!assigned || changed.length > 0) return;
  if (changesRelationship(save)) changed.push(version);
  else unchecked.set(state, transaction);
}

/** The version has been checked, and the row is locked until the transaction ends. */
export function noteVersionChecked(state: InstanceState): void {
  unchecked.delete(state);
}
