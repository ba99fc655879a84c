import { describeKind } from "../../sql/checks.js";
import type { OptionNode } from "../../sql/tree/nodes.js";
import { UnmappedError } from "../errors.js";
import type { Attribute } from "../attributes/attribute.js";
import type { Mapper } from "../mapping/mapper.js";
import type { UnitOfWork } from "../unit/unit-of-work.js";
import { AttributeMap, type Earlier } from "./attribute-map.js";
import { initialise } from "./class-fields.js";
import type { IdentityKey } from "./identity-key.js";
import { readTrapFor, type ReadTrap } from "./read-trap.js";
import type { Ties } from "./ties.js";

export type { Earlier };

export const STATE: unique symbol = Symbol("alkahest.state");

export type Values = Record<string, unknown>;
/** "deleted" is a row whose DELETE was sent, and "gone" one whose DELETE was committed. */
export type Status = "transient" | "pending" | "persistent" | "deleted" | "detached" | "gone";

/** What few objects need, kept apart so that the rest stay small. */
export interface Extras {
  /** Attributes to fetch again at the next chance: those kept through a commit, and those expired. */
  stale?: Set<Attribute>;
  /** The snapshots of watched attributes, beyond the one that the state holds itself. */
  watched?: Map<Attribute, unknown>;
  /** Named loads of relationships. */
  views?: Map<Attribute, Map<string, unknown>>;
  /** The columns of a class that the object had before. */
  aside?: Map<Attribute, unknown>;
  /** The attributes that have their values from class fields. */
  initialised?: Set<Attribute>;
  /** Taken out of a session on purpose, so no cascade at flush puts it back. */
  expunged?: boolean;
  ties?: Ties;
}

/** The loaded object whose constructor is running. Its row wins over what that assigns. */
let reviving: InstanceState | undefined;

/** Runs a loaded object's constructor through `construct`. */
export function revive(state: InstanceState, construct: () => void): void {
  const outer = reviving;
  reviving = state;
  try {
    construct();
  } finally {
    reviving = outer;
  }
}

function read(this: InstanceState, values: Values, key: string | symbol, receiver: unknown): unknown {
  if (key === STATE) return this;
  const attribute = this.mapper.attributes.get(key as string);
  if (attribute === undefined) return Reflect.get(values, key, receiver);
  if (attribute.mutable) return attribute.read(this);
  const value = values[key as string];
  return value !== undefined ? value : attribute.read(this);
}

/**
 * All that the ORM knows of one object. The object is a proxy over `values`, and this is its handler, so no other
 * member may have the name of a trap. An attribute is loaded when `values` has it.
 */
export class InstanceState implements ProxyHandler<Values> {
  /** A field, so that each model can have its own while all states have one shape. */
  get: ReadTrap<InstanceState>;
  mapper: Mapper;
  readonly values: Values;
  readonly object: Values;
  unit: UnitOfWork | undefined = undefined;
  /** Set while the object has a row. */
  key: IdentityKey | undefined = undefined;
  status: Status = "transient";
  /** The session's epoch when the object was last read. In a later epoch, all of it is stale. */
  epoch = 0;
  /** It was inserted in this session, so a relationship that nobody has set is known to be empty. */
  born = false;
  /** The attributes changed since the last flush. Objects with no row keep no such record. */
  original: Earlier | undefined = undefined;
  /** The options that it was loaded with, which its later loads follow. */
  options: readonly OptionNode[] | undefined = undefined;
  extras: Extras | undefined = undefined;
  /** For its session's `WatchList`. */
  watchPlace = 0;
  /** An attribute that may be changed in place, and what it was when it was handed out. Most objects have one or none. */
  #watched: Attribute | undefined = undefined;
  #snapshot: unknown = undefined;

  constructor(mapper: Mapper, values: Values, object?: Values) {
    this.get = mapper.readTrap ??= readTrapFor(mapper, read, STATE);
    this.mapper = mapper;
    this.values = values;
    this.object = object ?? new Proxy(values, this);
  }

  /** For `changeClass`, which does the rest. */
  remap(mapper: Mapper): void {
    this.get = mapper.readTrap ??= readTrapFor(mapper, read, STATE);
    this.mapper = mapper;
  }

  set(values: Values, key: string | symbol, value: unknown, receiver: unknown): boolean {
    const attribute = this.mapper.attributes.get(key as string);
    if (attribute === undefined) return Reflect.set(values, key, value, receiver);
    if (this !== reviving) attribute.write(this, value);
    return true;
  }

  /** Class fields arrive here. One without an initialiser only declares a type, and must not erase the value. */
  defineProperty(values: Values, key: string | symbol, descriptor: PropertyDescriptor): boolean {
    const attribute = this.mapper.attributes.get(key as string);
    if (attribute === undefined || !("value" in descriptor)) return Reflect.defineProperty(values, key, descriptor);
    if (descriptor.value !== undefined && this !== reviving) initialise(this, attribute, descriptor.value);
    return true;
  }

  deleteProperty(values: Values, key: string | symbol): boolean {
    const attribute = this.mapper.attributes.get(key as string);
    if (attribute === undefined) return Reflect.deleteProperty(values, key);
    attribute.erase(this);
    return true;
  }

  /** Whether it has a row, or a flush is giving it one. */
  get tracked(): boolean {
    return this.key !== undefined || this.born;
  }

  /** Notes an attribute's value before its first change since the last flush. */
  remember(attribute: Attribute, earlier: unknown): void {
    if (!this.tracked) return;
    if (this.original === undefined) {
      this.original = new AttributeMap();
      this.unit?.noteDirty(this);
    } else if (this.original.has(attribute)) return;
    this.original.set(attribute, earlier);
  }

  /** The value that the row has, as far as the session knows. */
  committed(attribute: Attribute): unknown {
    return this.original?.has(attribute) ? this.original.get(attribute) : this.values[attribute.key];
  }

  isStale(attribute: Attribute): boolean {
    return this.#outdated() || this.extras?.stale?.has(attribute) === true;
  }

  /** Whether the attribute can be used without a SELECT. */
  isCurrent(attribute: Attribute): boolean {
    return this.values[attribute.key] !== undefined && !this.isStale(attribute);
  }

  /** Whether a column that loads by default is stale or expired. */
  needsRefresh(): boolean {
    const stale = this.extras?.stale;
    return this.#outdated() || (stale !== undefined && this.mapper.eagerValues.some((each) => stale.has(each)));
  }

  /** Turns staleness of the whole into staleness of each attribute, so that they can be renewed one by one. */
  enterEpoch(): void {
    if (!this.#outdated()) return;
    this.epoch = this.unit!.epoch;
    for (const attribute of this.mapper.stored) {
      if (this.values[attribute.key] !== undefined && !attribute.identifies) this.markStale(attribute);
    }
  }

  markStale(attribute: Attribute): void {
    ((this.extras ??= {}).stale ??= new Set()).add(attribute);
  }

  markFresh(attribute: Attribute): void {
    this.enterEpoch();
    this.extras?.stale?.delete(attribute);
  }

  /** Forgets an attribute's value, and any change to it. */
  unload(attribute: Attribute): void {
    if (this.values[attribute.key] !== undefined) delete this.values[attribute.key];
    this.original?.delete(attribute);
    this.unwatch(attribute);
    this.extras?.views?.delete(attribute);
  }

  /** Has a flush compare a value with `snapshot`, since its holder may change it in place. */
  watch(attribute: Attribute, snapshot: unknown): void {
    if (attribute === this.#watched || !this.isWatched) {
      this.#watched = attribute;
      this.#snapshot = snapshot;
    } else ((this.extras ??= {}).watched ??= new Map()).set(attribute, snapshot);
    this.unit?.noteWatched(this);
  }

  get isWatched(): boolean {
    return this.#watched !== undefined || Boolean(this.extras?.watched?.size);
  }

  /** What `watch` was given. Undefined if the attribute is not watched. */
  snapshotOf(attribute: Attribute): unknown {
    return attribute === this.#watched ? this.#snapshot : this.extras?.watched?.get(attribute);
  }

  unwatch(attribute: Attribute): void {
    if (attribute === this.#watched) this.#watched = this.#snapshot = undefined;
    else this.extras?.watched?.delete(attribute);
  }

  unwatchAll(): void {
    this.#watched = this.#snapshot = undefined;
    this.extras?.watched?.clear();
  }

  /** Records the changes that were made in place. */
  detectChanges(): void {
    this.#watched?.detect(this, this.#snapshot);
    const watched = this.extras?.watched;
    if (watched !== undefined) for (const [attribute, snapshot] of watched) attribute.detect(this, snapshot);
  }

  #outdated(): boolean {
    return this.unit !== undefined && this.key !== undefined && this.epoch !== this.unit.epoch;
  }
}

export function findState(value: unknown): InstanceState | undefined {
  return typeof value === "object" && value !== null ? (value as { [STATE]?: InstanceState })[STATE] : undefined;
}

export function stateOf(value: unknown): InstanceState {
  const state = findState(value);
  if (state !== undefined && !state.mapper.disposed) return state;
  throw new UnmappedError(
    `Expected an instance of a model, but was given ${describeKind(value)}. Construct one with new Model({ … }).`,
  );
}
