import { ArgumentError, InvalidRequestError } from "../../sql/errors.js";
import type { ExprNode } from "../../sql/tree/nodes.js";
import type { ToMany } from "../attributes/to-many.js";
import { stateOf, type InstanceState } from "./state.js";

const COLLECTION: unique symbol = Symbol("alkahest.collection");

/** How a collection has changed since the last flush. It need not be loaded. */
export class CollectionChange {
  readonly added = new Set<object>();
  readonly removed = new Set<object>();
  /** Its length before the first change. Unset if it was not loaded. */
  length: number | undefined;
  /** Its members before the first change. They are copied only when something other than an append happens. */
  before: object[] | undefined;
  /** It was assigned whole while its members were unknown, so the flush must find out which have left. */
  replaced = false;
  /** It was sorted or assigned, so its order is meant even if it is the one that was loaded. */
  arranged = false;
  /** Objects that were added or removed with no way to tell whether they were members. The flush finds out. */
  unsure: Set<object> | undefined;

  constructor(length: number | undefined, before?: object[]) {
    this.length = length;
    this.before = before;
  }

  add(member: object): void {
    if (!this.removed.delete(member) || this.unsure?.has(member)) this.added.add(member);
  }

  remove(member: object): void {
    if (!this.added.delete(member) || this.unsure?.has(member)) this.removed.add(member);
  }

  /** To be called before the object is added or removed. */
  doubt(member: object): void {
    if (!this.added.has(member) && !this.removed.has(member)) (this.unsure ??= new Set()).add(member);
  }
}

/**
 * What limited a load: criteria, or something that no condition says. That is "unseen" where it was only the session's
 * criteria, and else "partial", as for a limit or the query's join.
 */
export type Filter = ExprNode | "partial" | "unseen" | undefined;

/** The conditions that come from a session's criteria alone. */
export const sessionFilters = new WeakSet<ExprNode>();

/** Whether a load found every member that its session can see. */
export function showsAllVisible(filter: Filter): boolean {
  return typeof filter === "object" ? sessionFilters.has(filter) : filter !== "partial";
}

function position(given: unknown, length: number): number {
  const index = Math.trunc(Number(given)) || 0;
  return index < 0 ? Math.max(length + index, 0) : Math.min(index, length);
}

/** `Array.splice`, for more members than a call can take as arguments. */
function spliced(items: object[], start: number, count: number, members: readonly object[]): object[] {
  if (members.length <= 1) return items.splice(start, count, ...members);
  const tail = items.splice(start);
  const taken = tail.splice(0, count);
  for (const member of members) items.push(member);
  for (const member of tail) items.push(member);
  return taken;
}

/** The members of a loaded to-many relationship. `list` is the array that the application sees, and this its handler. */
export class Collection implements ProxyHandler<object[]> {
  readonly owner: InstanceState;
  readonly relationship: ToMany;
  readonly items: object[];
  readonly list: object[];
  filter: Filter = undefined;
  /** A member is there twice only in the middle of a swap by index. */
  #counts: Map<object, number> | undefined;

  constructor(owner: InstanceState, relationship: ToMany, items: object[]) {
    this.owner = owner;
    this.relationship = relationship;
    this.items = items;
    this.list = new Proxy(items, this);
  }

  static of(list: unknown): Collection | undefined {
    return (list as { [COLLECTION]?: Collection } | undefined)?.[COLLECTION];
  }

  get(items: object[], key: string | symbol): unknown {
    const value = items[key as never] as unknown;
    if (typeof value === "function") return MUTATORS.get(key) ?? value;
    return key === COLLECTION ? this : value;
  }

  set(items: object[], key: string | symbol, value: unknown): boolean {
    const index = key === "length" ? Number(value) : typeof key === "string" ? Number(key) : NaN;
    if (!Number.isInteger(index) || index < 0 || index > items.length) {
      throw new ArgumentError(
        `${this.relationship.subject} is a list of objects with no gaps. Use push() or splice().`,
      );
    }
    if (key === "length") this.splice(index, Infinity, []);
    else this.#edit(index, 1, [this.relationship.admit(this.owner, value)]);
    return true;
  }

  deleteProperty(): boolean {
    throw new ArgumentError(`${this.relationship.subject} cannot have gaps. Remove a member with splice().`);
  }

  includes(member: object): boolean {
    if (this.#counts === undefined && this.items.length < 16) return this.items.includes(member);
    return this.#tally().has(member);
  }

  /** Like an array's, but a member that stays is not added again. */
  splice(start: number, count: number, given: readonly unknown[]): object[] {
    if (count === 0 && given.length === 1) {
      const member = this.relationship.admit(this.owner, given[0]);
      if (!this.includes(member)) return this.#edit(start, 0, [member]);
      this.relationship.reaffirm(this.owner, member);
      return [];
    }
    const admitted = given.map((member) => this.relationship.admit(this.owner, member));
    const staying = admitted.filter((member) => this.includes(member));
    const taken = this.replace(start, count, admitted);
    for (const member of staying) this.relationship.reaffirm(this.owner, member);
    return taken;
  }

  /** `splice`, for members that the relationship has admitted. */
  replace(start: number, count: number, admitted: readonly object[]): object[] {
    const leaving = new Set(this.items.slice(start, start + count));
    const members = new Set(admitted);
    return this.#edit(
      start,
      count,
      [...members].filter((member) => leaving.has(member) || !this.includes(member)),
    );
  }

  /** Follows a change that was made on the other side of the relationship. */
  follow(member: object, present: boolean): void {
    if (this.includes(member) === present) return;
    if (present) this.#edit(this.items.length, 0, [member], false);
    else this.#edit(this.indexOf(member), 1, [], false);
  }

  /** The position of a member. Long lists are mostly emptied from one end or the other. */
  indexOf(member: object): number {
    const { items } = this;
    return items.at(-1) === member ? items.length - 1 : items.indexOf(member);
  }

  /** Replaces the members, with no record of it. */
  reset(members: readonly object[]): void {
    this.items.length = 0;
    for (const member of members) this.items.push(member);
    this.#counts = undefined;
  }

  /** Keeps the present order for a rollback, before it is disturbed. */
  preserve(): void {
    const change = this.relationship.changeOf(this.owner);
    if (change?.length !== undefined) change.before ??= this.items.slice(0, change.length);
  }

  /** Where some members are not shown, only the flush can tell the positions. */
  renumber(from: number): void {
    if (this.filter === undefined) this.relationship.positions?.number(this.items, from);
  }

  #tally(): Map<object, number> {
    if (this.#counts === undefined) {
      this.#counts = new Map();
      for (const item of this.items) this.#counts.set(item, (this.#counts.get(item) ?? 0) + 1);
    }
    return this.#counts;
  }

  #edit(start: number, count: number, members: readonly object[], announce = true): object[] {
    const { items, owner, relationship } = this;
    if (owner.values[relationship.key] !== this.list) {
      throw new InvalidRequestError(
        `This list of ${relationship.subject} has been expired. Use $load("${relationship.key}") to get the current one.`,
      );
    }
    const change = relationship.changeOf(owner);
    if (start < items.length) this.preserve();
    const arriving = members.filter((member) => !this.includes(member));
    if (announce) for (const member of arriving) relationship.refuseDeleted(owner, member);
    const taken = spliced(items, start, count, members);
    const counts = this.#counts;
    if (counts !== undefined) {
      for (const member of members) counts.set(member, (counts.get(member) ?? 0) + 1);
      for (const member of taken)
        if (counts.set(member, counts.get(member)! - 1).get(member) === 0) counts.delete(member);
    }
    for (const member of taken) {
      if (this.includes(member) || (announce && relationship.hasLeft(owner, member))) continue;
      // What a copy was loaded with is still its original's.
      if (owner.extras?.ties?.inherited?.get(relationship)?.has(member) && stateOf(member).key !== undefined) continue;
      if (announce && relationship.mayLag(owner)) change?.doubt(member);
      change?.remove(member);
      relationship.lost(owner, member, announce);
    }
    for (const member of arriving) {
      if (announce && (this.filter !== undefined || relationship.mayLag(owner))) change?.doubt(member);
      change?.add(member);
      if (announce) relationship.gained(owner, member);
    }
    this.renumber(start);
    for (const member of taken) if (!this.includes(member)) relationship.tell(owner, member, false);
    for (const member of arriving) relationship.tell(owner, member, true);
    return taken;
  }
}

function mutator(change: (collection: Collection, args: unknown[]) => unknown): (...args: unknown[]) => unknown {
  return function (this: unknown, ...args: unknown[]): unknown {
    return change(Collection.of(this)!, args);
  };
}

function inserting(at: (collection: Collection) => number): (...args: unknown[]) => unknown {
  return mutator((collection, members) => {
    collection.splice(at(collection), 0, members);
    return collection.items.length;
  });
}

function reordering(name: "sort" | "reverse"): (...args: unknown[]) => unknown {
  return mutator((collection, args) => {
    collection.preserve();
    collection.items[name](...(args as []));
    const change = collection.relationship.changeOf(collection.owner);
    if (change !== undefined) change.arranged = true;
    collection.renumber(0);
    return collection.list;
  });
}

const MUTATORS = new Map<string | symbol, (...args: unknown[]) => unknown>([
  ["push", inserting(({ items }) => items.length)],
  ["unshift", inserting(() => 0)],
  ["pop", mutator((collection) => collection.splice(Math.max(collection.items.length - 1, 0), 1, [])[0])],
  ["shift", mutator((collection) => collection.splice(0, 1, [])[0])],
  [
    "splice",
    mutator((collection, args) => {
      const count = args.length === 1 ? Infinity : Math.max(Math.trunc(Number(args[1])) || 0, 0);
      return collection.splice(position(args[0], collection.items.length), count, args.slice(2));
    }),
  ],
  ["sort", reordering("sort")],
  ["reverse", reordering("reverse")],
  // Iterating the array itself spares a trap for each member.
  [Symbol.iterator, mutator(({ items }) => items.values())],
]);
