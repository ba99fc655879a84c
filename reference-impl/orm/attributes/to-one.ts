import { sameValue } from "../../sql/types/values.js";
import type { Filter } from "../state/collection.js";
import { identityKey, keyPart } from "../state/identity-key.js";
import { type Earlier, type InstanceState } from "../state/state.js";
import { Relationship } from "./relationship.js";

/** A relationship that holds one object or null. */
export class ToOne extends Relationship {
  readonly collection = false;

  /** @internal Whether the foreign key is the target's whole primary key, and nothing else decides. */
  get byPrimaryKey(): boolean {
    const { remote, extra } = this.join;
    const { keyAttributes } = this.target;
    const whole =
      remote.length === keyAttributes.length && remote.every((attribute, i) => attribute === keyAttributes[i]);
    return this.holdsKey && whole && extra === undefined && this.where === undefined;
  }

  /** @internal The session's object for the foreign key in `values`. */
  lookUp(state: InstanceState, values: readonly unknown[]): InstanceState | undefined {
    const key = this.byPrimaryKey ? identityKey(this.join.remote, values) : undefined;
    const found = key === undefined ? undefined : state.unit?.identities.get(this.target, key);
    return found?.mapper.inherits(this.target) ? found : undefined;
  }

  /** @internal */
  read(state: InstanceState): unknown {
    const value = state.values[this.key];
    if (value !== undefined) return value;
    if (state.key === undefined || this.lazy === "noload" || (state.born && !this.holdsKey)) return null;
    if (this.holdsKey && this.join.local.length > 0) {
      const key = this.join.local.map((attribute) => state.values[attribute.key]);
      if (key.includes(null)) return null;
      // Having loaded a parent's children, one expects to walk back up.
      const parent = this.inverse && this.lookUp(state, key);
      if (parent?.values[this.inverse!.key] !== undefined) return parent!.object;
    }
    throw this.notLoaded(state, "joinedLoad");
  }

  /** @internal */
  override write(state: InstanceState, given: unknown): void {
    const value = given === null ? null : this.admit(state, given);
    const earlier = state.values[this.key];
    if (value !== null && value !== earlier) this.refuseDeleted(state, value);
    this.#assign(state, value);
    if (value !== null) this.gained(state, value);
    for (const listener of state.mapper.hooks.set) listener(state.object, this.key, value, earlier);
  }

  /** @internal */
  members(state: InstanceState): readonly object[] {
    const value = state.values[this.key] as object | null | undefined;
    return value ? [value] : [];
  }

  /** @internal */
  follow(state: InstanceState, other: InstanceState, present: boolean): void {
    const value = state.values[this.key];
    if (present) {
      if (value !== other.object || state.isStale(this) || this.keysDiffer(state, other))
        this.#assign(state, other.object);
    } else if (value === undefined ? this.#mayHold(state, other) : value === other.object) {
      state.remember(this, value);
      state.values[this.key] = null;
      this.lost(state, other.object, false);
    }
  }

  /** @internal */
  fill(state: InstanceState, members: object[], _filter: Filter, earlier: Earlier | undefined): void {
    if (state.original?.has(this)) return;
    earlier?.set(this, state.values[this.key]);
    state.values[this.key] = members[0] ?? null;
  }

  #assign(state: InstanceState, value: object | null): void {
    const loaded = state.values[this.key] as object | null | undefined;
    const unknown = loaded === undefined && state.key !== undefined && this.holdsKey;
    const earlier = unknown ? this.#formerParent(state, value)?.object : loaded;
    if (!this.viewOnly) state.remember(this, loaded ?? (state.born && !this.holdsKey ? null : loaded));
    state.values[this.key] = value;
    if (earlier && earlier !== value) this.lost(state, earlier);
  }

  /** Found by the foreign key. Where that is not loaded either, a parent's loaded list may still hold the object. */
  #formerParent(state: InstanceState, next: object | null): InstanceState | undefined {
    const key = this.join.local.map((each) => state.committed(each));
    const { mirror } = this;
    if (mirror === undefined || !key.includes(undefined)) return this.lookUp(state, key);
    const parents = state.unit?.identities.all(this.target);
    return parents?.find((parent) => parent.object !== next && mirror.members(parent).includes(state.object));
  }

  /** False only where the keys show that the two are not related. */
  #mayHold(state: InstanceState, other: InstanceState): boolean {
    const { local, remote } = this.join;
    return local.every(({ key, type }, i) => {
      const [ours, theirs] = [state.values[key], other.values[remote[i]!.key]];
      // An object with no row may be left from a rollback, and no row refers to it.
      if (ours === undefined || theirs === undefined) return other.key !== undefined;
      if (sameValue(type, ours, theirs)) return true;
      return ours !== null && theirs !== null && keyPart(type, ours) === keyPart(remote[i]!.type, theirs);
    });
  }
}
