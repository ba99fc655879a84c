import { describeKind } from "../../sql/checks.js";
import { ArgumentError } from "../../sql/errors.js";
import { bindStrictly } from "../../sql/extra-arguments.js";
import { isSet } from "../../sql/realms.js";
import { DetachedInstanceError } from "../errors.js";
import { Collection, CollectionChange, showsAllVisible, type Filter } from "../state/collection.js";
import { stateOf, type Earlier, type InstanceState } from "../state/state.js";
import { adoptionOf } from "../state/ties.js";
import type { History } from "./attribute.js";
import { Relationship } from "./relationship.js";

const NO_MEMBERS: readonly object[] = [];

/** Whether a new object is an orphan, which this relationship would save by taking it. */
function isAbandoned({ extras }: InstanceState, holder: Relationship | undefined): boolean {
  return Boolean(extras?.ties?.abandoned?.size) && holder?.cascade.deleteOrphan === true;
}

/** A relationship that holds a list. Members can be added and removed without loading it. */
export class ToMany extends Relationship {
  readonly collection = true;

  /** @internal A dynamic one reads as a query, even while it holds the members of an object with no row. */
  override mutable = this.lazy === "dynamic";

  /** @internal The loaded list, or a new one where it is known to be empty. */
  collectionOf(state: InstanceState): Collection | undefined {
    const loaded = Collection.of(state.values[this.key]);
    if (loaded !== undefined) return loaded;
    const assumed = this.lazy === "noload" || (state.born && this.lazy !== "dynamic");
    if (state.key !== undefined && !assumed) return undefined;
    if (state.key !== undefined && this.lazy !== "noload") state.markStale(this);
    const collection = this.#create(state, []);
    if (state.key !== undefined && this.lazy === "noload") collection.filter = "partial";
    return collection;
  }

  /** @internal The record of its changes, begun if need be. An object with no row needs none. */
  changeOf(state: InstanceState): CollectionChange | undefined {
    if (!state.tracked || this.viewOnly) return undefined;
    if (!state.original?.has(this))
      state.remember(this, new CollectionChange(Collection.of(state.values[this.key])?.items.length));
    return state.original!.get(this) as CollectionChange;
  }

  /** @internal */
  read(state: InstanceState): unknown {
    if (this.lazy === "dynamic") return this.#query(state);
    const collection = this.collectionOf(state);
    if (collection !== undefined) return collection.list;
    throw this.notLoaded(state, "selectInLoad");
  }

  /** @internal */
  override write(state: InstanceState, value: unknown): void {
    if (!Array.isArray(value) && !isSet(value)) {
      throw new ArgumentError(`${this.subject} takes an array of ${this.target.name}, not ${describeKind(value)}.`);
    }
    const members = [...(value as Iterable<unknown>)].map((member) => this.admit(state, member));
    const known = this.collectionOf(state);
    const change = this.changeOf(state);
    const collection = known ?? this.#create(state, [...(change?.added ?? [])]);
    const allArrive = change === undefined && collection.items.length === 0;
    collection.replace(0, Infinity, members);
    if (!allArrive) for (const member of members) if (!this.#isSure(state, member)) this.reaffirm(state, member);
    if (change !== undefined) change.arranged = true;
    if (change !== undefined && (known === undefined || this.#isDoubted(state, known))) change.replaced = true;
    state.extras?.ties?.inherited?.delete(this);
  }

  /** @internal */
  override erase(state: InstanceState): void {
    this.write(state, []);
  }

  /** @internal Adds or removes a member, whether or not the list is loaded. */
  edit(state: InstanceState, given: unknown, present: boolean): void {
    const collection = this.collectionOf(state);
    if (collection !== undefined && present) return void collection.splice(collection.items.length, 0, [given]);
    if (collection?.includes(given as object))
      return void collection.splice(collection.indexOf(given as object), 1, []);
    const member = this.admit(state, given, present);
    if (present) this.refuseDeleted(state, member);
    const change = this.changeOf(state);
    const stored = stateOf(member).tracked;
    if (!present && !stored && !change?.added.has(member) && !this.#refersByHand(state, stateOf(member))) return;
    const isNews = !change?.[present ? "added" : "removed"].has(member);
    if (stored) change?.doubt(member);
    change?.[present ? "add" : "remove"](member);
    if (present) this.gained(state, member);
    else this.lost(state, member);
    if (isNews) this.tell(state, member, present);
  }

  /** @internal Calls the listeners for a member that has joined or left. */
  tell(state: InstanceState, member: object, present: boolean): void {
    const { hooks } = state.mapper;
    const listeners = present ? hooks.append : hooks.remove;
    for (let i = 0; i < listeners.length; i++) listeners[i](state.object, this.key, member);
  }

  /** @internal Whether the database may have other members than the loaded list shows. */
  mayLag(state: InstanceState): boolean {
    return state.isStale(this) || (state.key !== undefined && state.unit?.doubtsLists === true);
  }

  /** @internal A stale list may show a member that the database does not have in it, so to add that again is a change. */
  reaffirm(state: InstanceState, member: object): void {
    const canJoin = ["persistent", "pending", "transient"].includes(stateOf(member).status);
    if (this.#isSure(state, member) && !(canJoin && this.mayLag(state))) return;
    const change = this.changeOf(state);
    change?.doubt(member);
    change?.add(member);
    this.gained(state, member);
  }

  /** @internal Whether a stale list shows a member whose row is known to have gone elsewhere. */
  hasLeft(state: InstanceState, member: object): boolean {
    if (!state.isStale(this)) return false;
    const other = stateOf(member);
    const { mirror } = this;
    const change = state.original?.get(this) as CollectionChange | undefined;
    return !change?.added.has(member) && !(mirror && other.original?.has(mirror)) && this.keysDiffer(state, other);
  }

  /** @internal */
  members(state: InstanceState): readonly object[] {
    const change = state.original?.get(this) as CollectionChange | undefined;
    return Collection.of(state.values[this.key])?.items ?? (change === undefined ? NO_MEMBERS : [...change.added]);
  }

  /** @internal */
  follow(state: InstanceState, other: InstanceState, present: boolean): void {
    const collection = this.collectionOf(state);
    if (collection !== undefined && (present || collection.includes(other.object)))
      return collection.follow(other.object, present);
    const change = this.changeOf(state);
    const mayHold = present || collection === undefined || collection.filter !== undefined;
    const isNews = mayHold && !change?.[present ? "added" : "removed"].has(other.object);
    // One with no row was a member only if it was added, though a rollback may have left it pointing here.
    if (present || other.tracked || change?.added.has(other.object)) change?.[present ? "add" : "remove"](other.object);
    if (!present) this.lost(state, other.object, false);
    if (isNews) this.tell(state, other.object, present);
  }

  /** @internal Changes that are not flushed yet are laid over what was found. */
  fill(state: InstanceState, found: object[], filter: Filter, earlier: Earlier | undefined): void {
    if (state.unit?.dirty.size) this.#noteDepartures(state, found);
    const change = state.original?.get(this) as CollectionChange | undefined;
    if (change?.replaced) return;
    const collection = Collection.of(state.values[this.key]);
    const before = collection && (change === undefined ? [...collection.items] : this.#before(collection, change));
    earlier?.set(this, before && new CollectionChange(before.length, before));
    this.mirror?.noteHolder?.(state, found);
    let members = found;
    if (change !== undefined) {
      members = [...new Set([...found.filter((member) => !change.removed.has(member)), ...change.added])];
      [change.length, change.before] = [found.length, found];
    }
    if (collection === undefined) this.#create(state, members).filter = filter;
    else {
      collection.reset(members);
      collection.filter = filter;
    }
  }

  /** @internal */
  override restore(state: InstanceState, earlier: unknown): void {
    const collection = Collection.of(state.values[this.key]);
    const before =
      collection && earlier !== undefined ? this.#before(collection, earlier as CollectionChange) : undefined;
    if (before === undefined) state.unload(this);
    else collection!.reset(before);
  }

  /** @internal */
  override history(state: InstanceState): History {
    const members = this.members(state);
    if (state.key === undefined) return { added: [...members], unchanged: [], deleted: [] };
    const change = state.original?.get(this) as CollectionChange | undefined;
    const unchanged = members.filter((member) => !change?.added.has(member));
    return { added: [...(change?.added ?? [])], unchanged, deleted: [...(change?.removed ?? [])] };
  }

  #isDoubted(state: InstanceState, { filter }: Collection): boolean {
    return state.isStale(this) || (showsAllVisible(filter) && state.unit?.doubtsLists === true);
  }

  /** False where the list shows a member that something else may take out of it at the flush. */
  #isSure(state: InstanceState, member: object): boolean {
    const other = stateOf(member);
    const { mirror, join } = this;
    if (state.extras?.ties?.inherited?.get(this)?.has(member) || other.extras?.ties?.dropped) return false;
    if (isAbandoned(other, this) || isAbandoned(state, mirror)) return false;
    if (join.link !== undefined) {
      const replaced = mirror && (other.original?.get(mirror) as CollectionChange | undefined)?.replaced;
      return !replaced || mirror.members(other).includes(state.object);
    }
    if ((adoptionOf(other, this)?.owner ?? state) !== state) return false;
    if (mirror && other.original?.has(mirror) && other.values[mirror.key] !== state.object) return false;
    return !join.remote.some((attribute) => other.original?.has(attribute)) && !this.hasLeft(state, member);
  }

  #refersByHand(state: InstanceState, other: InstanceState): boolean {
    const { link, local, remote } = this.join;
    if (link !== undefined || other.status !== "pending") return false;
    return remote.every(
      (each, i) =>
        (other.values[each.key] ?? null) !== null && each.same(other.values[each.key], state.values[local[i]!.key]),
    );
  }

  /** A member that moved while its foreign key was not loaded could not tell this list then. */
  #noteDepartures(state: InstanceState, found: readonly object[]): void {
    const { mirror } = this;
    if (mirror === undefined || mirror.collection) return;
    for (const member of found) {
      const { original, values } = stateOf(member);
      if (original?.has(mirror) && values[mirror.key] !== state.object) this.changeOf(state)?.removed.add(member);
    }
  }

  #before(collection: Collection, { length, before }: CollectionChange): object[] | undefined {
    return length === undefined ? undefined : (before ?? collection.items.slice(0, length));
  }

  #create(state: InstanceState, members: object[]): Collection {
    const collection = new Collection(state, this, members);
    state.values[this.key] = collection.list;
    return collection;
  }

  #query(state: InstanceState): unknown {
    const editor =
      (present: boolean) =>
      (...members: object[]): void =>
        members.forEach((member) => this.edit(state, member, present));
    const editors = { append: editor(true), remove: editor(false) };
    if (state.unit !== undefined) return Object.assign(state.unit.context.relatedQuery(state, this), editors);
    // Members can be added and removed before there is a session to query.
    return new Proxy(editors, {
      get: (own, key): unknown => {
        if (
          key in own ||
          key === "then" ||
          key === "toJSON" ||
          (typeof key === "symbol" && key !== Symbol.asyncIterator)
        )
          return Reflect.get(own, key);
        if (state.unit === undefined)
          throw new DetachedInstanceError(`${this.subject} is a query, which needs a session. Add the object to one.`);
        const query = this.#query(state) as object;
        const value: unknown = Reflect.get(query, key);
        return typeof value === "function" ? bindStrictly(value, query) : value;
      },
    });
  }
}
