import { sameValue } from "../../sql/types/values.js";
import type { Filter } from "../state/collection.js";
import { identityKey, keyPart } from "../state/identity-key.js";
import { stateOf, type Earlier, type InstanceState } from "../state/state.js";
import { inherit, tiesOf, type Echo } from "../state/ties.js";
import { Relationship } from "./relationship.js";

/** A relationship that holds one object or null. */
export class ToOne extends Relationship {
  readonly collection = false;
  /** Where the identity map cannot give an object's parent, the one that it was last loaded under. */
  #holders: WeakMap<object, InstanceState> | undefined;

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
    state.extras?.ties?.echoes?.delete(this);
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
      if (value === other.object && this.#isSettled(state, other)) return;
      if (state.tracked || state.extras?.ties !== undefined) this.#echo(state, {});
      this.#assign(state, other.object);
    } else if (value === other.object || (this.#mayLag(state, value) && this.#mayHold(state, other))) {
      this.#echo(state, { left: other, again: state.original?.has(this) === true });
      state.remember(this, value);
      state.values[this.key] = null;
      state.extras?.ties?.inherited?.delete(this);
      this.lost(state, other.object, false);
    }
  }

  /** @internal A change that was made to the list on the other side stands. */
  override retract(state: InstanceState): void {
    const { mirror } = this;
    if (!this.holdsKey || mirror === undefined || state.extras?.ties?.echoes?.has(this)) return;
    const [now, earlier] = [state.values[this.key], state.committed(this)];
    const former = earlier ? stateOf(earlier) : this.#storedParent(state, mirror);
    if (now === former?.object) return;
    if (now) mirror.follow(stateOf(now), state, false);
    if (former !== undefined) mirror.follow(former, state, true);
  }

  /** @internal */
  override noteHolder(holder: InstanceState, members: readonly object[]): void {
    if (!this.holdsKey || this.byPrimaryKey) return;
    this.#holders ??= new WeakMap();
    for (const member of members) this.#holders.set(member, holder);
  }

  #echo(state: InstanceState, echo: Echo): void {
    if (this.holdsKey || echo.left !== undefined) (tiesOf(state).echoes ??= new Map()).set(this, echo);
    else state.extras?.ties?.echoes?.delete(this);
  }

  /** Whether holding an object already means that the rows will agree. */
  #isSettled(state: InstanceState, other: InstanceState): boolean {
    if (state.key === undefined) return !state.extras?.ties?.inherited?.has(this);
    if (state.original?.has(this)) return true;
    const [child, key] = this.holdsKey ? [state, this.join.local] : [other, this.join.remote];
    if (other.key === undefined || key.some((each) => child.original?.has(each) || !child.isCurrent(each)))
      return false;
    return !state.isStale(this) && !this.keysDiffer(state, other);
  }

  /** A loaded reference does not follow a foreign key that is assigned by hand. */
  #mayLag(state: InstanceState, value: unknown): boolean {
    return value === undefined || (this.holdsKey && state.key !== undefined && !state.original?.has(this));
  }

  /** @internal */
  fill(state: InstanceState, members: object[], _filter: Filter, earlier: Earlier | undefined): void {
    if (state.original?.has(this)) {
      // It is about to pass for current, and the flush must still ask what it replaced.
      if (!this.holdsKey && state.isStale(this)) state.original.set(this, undefined);
      return;
    }
    earlier?.set(this, state.values[this.key]);
    if (!this.holdsKey) this.mirror?.noteHolder?.(state, members);
    if (!state.tracked) inherit(state, this, members);
    state.values[this.key] = members[0] ?? null;
  }

  #assign(state: InstanceState, value: object | null): void {
    const loaded = state.values[this.key] as object | null | undefined;
    const unknown = loaded === undefined && state.key !== undefined && this.holdsKey;
    const earlier = unknown ? this.#formerParent(state, value)?.object : loaded;
    if (!this.viewOnly) state.remember(this, loaded ?? (state.born && !this.holdsKey ? null : loaded));
    state.values[this.key] = value;
    const inherited = state.extras?.ties?.inherited;
    // What a copy was loaded with is still its original's.
    if (inherited?.get(this) !== undefined && inherited.delete(this) && earlier && stateOf(earlier).key !== undefined)
      return;
    if (earlier && earlier !== value) this.lost(state, earlier);
  }

  /** Found by the foreign key. Where that is not loaded either, a parent's loaded list may still hold the object. */
  #formerParent(state: InstanceState, next: object | null): InstanceState | undefined {
    const key = this.join.local.map((each) => state.committed(each));
    const { mirror } = this;
    const holder = this.#holders?.get(state.object);
    if (holder?.unit === state.unit && holder !== undefined && mirror!.members(holder).includes(state.object))
      return holder;
    // A parent that took it in here, and was never loaded with it, is not among the holders.
    const searches =
      key.includes(undefined) || (!this.byPrimaryKey && !key.includes(null) && state.extras?.stale?.has(this));
    if (mirror === undefined || !searches) return this.lookUp(state, key);
    const parents = state.unit?.identities.all(this.target);
    return parents?.find((parent) => parent.object !== next && mirror.members(parent).includes(state.object));
  }

  /** The parent that its row has. Where the foreign key cannot tell, that parent's own history does. */
  #storedParent(state: InstanceState, mirror: Relationship): InstanceState | undefined {
    const key = this.join.local.map((each) => state.committed(each));
    if (key.includes(null) || (this.byPrimaryKey && !key.includes(undefined))) return this.lookUp(state, key);
    return state.unit?.identities.all(this.target).find((parent) => {
      const { unchanged, deleted } = mirror.history(parent);
      return unchanged.includes(state.object) || deleted.includes(state.object);
    });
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
