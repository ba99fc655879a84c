import type { Mapper } from "../mapping/mapper.js";
import type { IdentityKey } from "../state/identity-key.js";
import type { InstanceState } from "../state/state.js";

const FIRST_SWEEP = 16_384;

/** The objects of one class hierarchy, by key. Those from a stream are held weakly, so that it needs little memory. */
export class Identities {
  weak: Map<IdentityKey, WeakRef<InstanceState>> | undefined;
  readonly #indexed = new Map<IdentityKey, InstanceState>();
  /**
   * Rows mostly arrive in order of key, and a key above all before it is known to be new. Such objects are hashed only
   * when an earlier key is asked for.
   */
  #ascending: InstanceState[] = [];
  #highest = -Infinity;
  #sweepAt = FIRST_SWEEP;

  get(key: IdentityKey): InstanceState | undefined {
    return (this.#isBeyond(key) ? undefined : this.#all().get(key)) ?? this.weak?.get(key)?.deref();
  }

  add(state: InstanceState): void {
    const key = state.key!;
    if (!this.#isBeyond(key)) return void this.#all().set(key, state);
    this.#highest = key as number;
    this.#ascending.push(state);
  }

  delete(key: IdentityKey): void {
    this.#all().delete(key);
    this.weak?.delete(key);
  }

  /** Visits those that are held strongly, in the order that they came. */
  forEach(visit: (state: InstanceState) => void): void {
    this.#indexed.forEach(visit);
    this.#ascending.forEach(visit);
  }

  holdWeakly(state: InstanceState): void {
    const weak = (this.weak ??= new Map());
    if (weak.set(state.key!, new WeakRef(state)).size < this.#sweepAt) return;
    for (const [key, reference] of weak) if (reference.deref() === undefined) weak.delete(key);
    this.#sweepAt = Math.max(FIRST_SWEEP, weak.size * 2);
  }

  #isBeyond(key: IdentityKey): boolean {
    return typeof key === "number" && key > this.#highest;
  }

  #all(): Map<IdentityKey, InstanceState> {
    if (this.#ascending.length > 0) {
      for (const state of this.#ascending) this.#indexed.set(state.key!, state);
      this.#ascending = [];
    }
    return this.#indexed;
  }
}

/** One object for each row. */
export class IdentityMap {
  readonly #byRoot = new Map<Mapper, Identities>();

  of(mapper: Mapper): Identities {
    let identities = this.#byRoot.get(mapper.root);
    if (identities === undefined) this.#byRoot.set(mapper.root, (identities = new Identities()));
    return identities;
  }

  get(mapper: Mapper, key: IdentityKey): InstanceState | undefined {
    return this.#byRoot.get(mapper.root)?.get(key);
  }

  add(state: InstanceState): void {
    this.of(state.mapper).add(state);
  }

  delete(state: InstanceState): void {
    const identities = this.of(state.mapper);
    if (state.key !== undefined && identities.get(state.key) === state) identities.delete(state.key);
  }

  /** The class hierarchies that it may have objects of. */
  roots(): Mapper[] {
    return [...this.#byRoot.keys()];
  }

  /** The weakly held objects that are still alive. */
  streamed(): InstanceState[] {
    const states: InstanceState[] = [];
    this.#byRoot.forEach(({ weak }) =>
      weak?.forEach((reference) => {
        const state = reference.deref();
        if (state !== undefined) states.push(state);
      }),
    );
    return states;
  }

  isStreamed({ mapper, key }: InstanceState): boolean {
    return this.#byRoot.get(mapper.root)?.weak?.has(key!) === true;
  }

  /** `visit` must leave the map alone. */
  forEach(visit: (state: InstanceState) => void): void {
    this.streamed().forEach(visit);
    for (const identities of this.#byRoot.values()) identities.forEach(visit);
  }

  /** All the objects, or those of one class and its subclasses. */
  all(mapper?: Mapper): InstanceState[] {
    const states = this.streamed();
    for (const [root, identities] of this.#byRoot)
      if (mapper === undefined || mapper.root === root) identities.forEach((state) => states.push(state));
    return mapper === undefined ? states : states.filter((state) => state.mapper.inherits(mapper));
  }

  clear(): void {
    this.#byRoot.clear();
  }
}
