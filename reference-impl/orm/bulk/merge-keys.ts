import { isSql } from "../../sql/expressions/operands.js";
import type { Attribute } from "../attributes/attribute.js";
import type { Relationship } from "../attributes/relationship.js";
import { currentKey, keyValues } from "../state/expiry.js";
import { identityKey, type IdentityKey } from "../state/identity-key.js";
import { keyAs } from "../state/key-matching.js";
import { stateOf, type InstanceState } from "../state/state.js";
import type { Sources } from "./merge-sources.js";

interface Parent {
  readonly relationship: Relationship;
  readonly parent: InstanceState;
}

/** The primary keys of a merge's objects. A new one's may hold foreign keys, which only its relationships say yet. */
export class MergeKeys {
  readonly #owners = new Map<InstanceState, Parent[]>();

  constructor(sources: Sources) {
    for (const [parent, holdings] of sources) {
      for (const { relationship, members } of holdings) {
        if (relationship.holdsKey || relationship.join.link !== undefined) continue;
        if (!relationship.pairs.some(({ to }) => to.identifies)) continue;
        for (const member of members)
          this.#owners.set(member, [...(this.#owners.get(member) ?? []), { relationship, parent }]);
      }
    }
  }

  values(state: InstanceState): unknown[] {
    if (state.key !== undefined) return keyValues(state);
    return state.mapper.keyAttributes.map((attribute) => this.#valueOf(state, attribute, []));
  }

  /** Undefined where the key is yet to be made. */
  of(state: InstanceState): IdentityKey | undefined {
    if (state.key !== undefined) return state.key;
    const values = this.values(state);
    if (values.some((value) => value === undefined || isSql(value))) return undefined;
    return currentKey(state) ?? identityKey(state.mapper.keyAttributes, values);
  }

  /** `path` ends a circle of references. */
  #valueOf(state: InstanceState, attribute: Attribute, path: readonly InstanceState[]): unknown {
    const own = state.values[attribute.key];
    if ((own ?? null) !== null || path.includes(state)) return own;
    const referred = state.mapper.related
      .filter(({ holdsKey, viewOnly }) => holdsKey && !viewOnly)
      .flatMap((relationship) => relationship.members(state).map((each) => ({ relationship, parent: stateOf(each) })));
    for (const { relationship, parent } of [...referred, ...(this.#owners.get(state) ?? [])]) {
      const pair = relationship.pairs.find(({ to }) => to === attribute);
      const value = pair && this.#valueOf(parent, pair.from, [...path, state]);
      if ((value ?? null) !== null && !isSql(value)) return keyAs(pair!.to.type, value, attribute.subject);
    }
    return own;
  }
}
