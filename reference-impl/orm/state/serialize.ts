import { isPlainObject, setOwn } from "../../sql/checks.js";
import type { Relationship } from "../attributes/relationship.js";
import { copierOf, detachedValue, LEFT_OUT } from "./json-layout.js";
import { findState, type InstanceState } from "./state.js";

/** A graph of up to this many objects, repeats included, is written with every path. */
const SMALL = 1000;
/** Beyond these, the paths through a graph are too many to write. */
const [MOST_REPEATS, MOST_CYCLES, DEEPEST] = [250_000, 1000, 200];

/** One JSON document in the making. */
interface Writing {
  /** A list, since it is seldom more than a few long. */
  readonly ancestors: object[];
  /** Whether the inverse of the relationship that led to an object is followed. */
  readonly turnsBack: boolean;
  /** Where set, an object has its relationships only once: at this depth, which is its least. */
  readonly depths?: Map<object, number>;
}

/** The loaded relationships of an object that was reached by `via`. */
function onward({ mapper, values }: InstanceState, via: Relationship | undefined): Relationship[] {
  return mapper.related.filter((each) => values[each.key] !== undefined && each !== via?.inverse);
}

/** What is left of `room` once every path from an object is counted. It is negative where they do not fit. */
function roomAfter(state: InstanceState, ancestors: InstanceState[], room: number): number {
  if (ancestors.includes(state)) return room;
  if (ancestors.push(state) > DEEPEST) return -1;
  let left = room - 1;
  for (const relationship of state.mapper.related) {
    if (state.values[relationship.key] === undefined) continue;
    const members = relationship.members(state);
    for (let i = 0; i < members.length && left >= 0; i++) left = roomAfter(findState(members[i])!, ancestors, left);
  }
  ancestors.pop();
  return left;
}

/** Whether the paths that never turn back stay within bounds. Their number can grow as the factorial of the objects'. */
function isAffordable(root: InstanceState): boolean {
  const [ancestors, seen] = [new Set<InstanceState>(), new Set<InstanceState>()];
  let [written, cycles] = [0, 0];
  const visit = (state: InstanceState, via: Relationship | undefined): boolean => {
    if (ancestors.has(state)) return ++cycles <= MOST_CYCLES;
    if (++written > seen.add(state).size + MOST_REPEATS || ancestors.add(state).size > DEEPEST) return false;
    const fits = onward(state, via).every((each) =>
      each.members(state).every((member) => visit(findState(member)!, each)),
    );
    ancestors.delete(state);
    return fits;
  };
  return visit(root, undefined);
}

function leastDepths(root: InstanceState): Map<object, number> {
  const depths = new Map<object, number>([[root.object, 0]]);
  const queue: [InstanceState, Relationship | undefined][] = [[root, undefined]];
  for (const [state, via] of queue) {
    for (const relationship of onward(state, via)) {
      for (const member of relationship.members(state)) {
        if (depths.has(member)) continue;
        depths.set(member, depths.get(state.object)! + 1);
        queue.push([findState(member)!, relationship]);
      }
    }
  }
  return depths;
}

function begin(root: InstanceState): Writing {
  if (roomAfter(root, [], SMALL) >= 0) return { ancestors: [], turnsBack: true, depths: undefined };
  return { ancestors: [], turnsBack: false, depths: isAffordable(root) ? undefined : leastDepths(root) };
}

/** An object that is being written. */
interface Visit {
  readonly writing: Writing;
  readonly via: Relationship | undefined;
  readonly expands: boolean;
}

function follow(relationship: Relationship, state: InstanceState, { writing, via, expands }: Visit): unknown {
  if (!expands || (!writing.turnsBack && relationship === via?.inverse)) return LEFT_OUT;
  const { ancestors } = writing;
  if (!relationship.collection) {
    const member = state.values[relationship.key] as object;
    return ancestors.includes(member) ? LEFT_OUT : related(member, writing, relationship, relationship.key);
  }
  const shown: unknown[] = [];
  for (const member of relationship.members(state))
    if (!ancestors.includes(member)) shown.push(related(member, writing, relationship, shown.length));
  return shown;
}

function plain(state: InstanceState, writing: Writing, via?: Relationship): Record<string, unknown> {
  const { ancestors, depths } = writing;
  const { object } = state;
  const expands = depths === undefined || (depths.get(object) === ancestors.length && depths.delete(object));
  const depth = ancestors.push(object) - 1;
  const copy = copierOf(state)(state, follow, { writing, via, expands });
  // A toJSON that caught an error may have left others there.
  while (ancestors.length > depth) ancestors.pop();
  return copy;
}

/** Where a class's own toJSON is being called from. */
let enclosing: { writing: Writing; via: Relationship | undefined } | undefined;

type Serializable = { toJSON?: (key: string) => unknown };

/** A class's own toJSON may hide something, and must be obeyed at every depth. */
function related(object: Serializable, writing: Writing, via: Relationship | undefined, key: string | number): unknown {
  if (object.toJSON === toJSON || typeof object.toJSON !== "function") return written(object, writing, via);
  const outer = enclosing;
  enclosing = { writing, via };
  let given: unknown;
  try {
    given = object.toJSON(String(key));
  } finally {
    enclosing = outer;
  }
  return given === object ? written(object, writing, via) : withinObject(object, given, writing);
}

function written(object: object, writing: Writing, via: Relationship | undefined): Record<string, unknown> {
  const state = findState(object);
  if (state !== undefined) return plain(state, writing, via);
  const entries = Object.entries(object).map(([key, value]) => [key, detachedValue(undefined, value)]);
  return withinObject(object, Object.fromEntries(entries), writing) as Record<string, unknown>;
}

/** Writes the objects that a clone holds, or that a toJSON gave as they are, as with `{ ...this }`. */
function withinObject(object: object, given: unknown, writing: Writing): unknown {
  if (!isPlainObject(given)) return given;
  const { ancestors } = writing;
  const isModel = (value: unknown): value is object =>
    typeof value === "object" && value !== null && "$load" in value && !isPlainObject(value);
  const copy = {};
  const depth = ancestors.push(object) - 1;
  for (const [key, value] of Object.entries(given)) {
    const via = findState(object)?.mapper.related.find((each) => each.key === key);
    if (Array.isArray(value) && value.some(isModel)) {
      const items = (value as unknown[]).filter((item) => !ancestors.includes(item as object));
      setOwn(
        copy,
        key,
        items.map((item, i) => (isModel(item) ? related(item, writing, via, i) : item)),
      );
    } else if (!isModel(value)) setOwn(copy, key, value);
    else if (!ancestors.includes(value)) setOwn(copy, key, related(value, writing, via, key));
  }
  ancestors.length = depth;
  return copy;
}

/**
 * A copy of the loaded attributes. A reference back to an enclosing object is left out, and a bigint becomes a string.
 * A clone, which has the class and no state, gives its own properties.
 */
export function toJSON(this: object): Record<string, unknown> {
  const state = findState(this);
  if (state !== undefined) return plain(state, enclosing?.writing ?? begin(state), enclosing?.via);
  return written(this, enclosing?.writing ?? { ancestors: [], turnsBack: true }, undefined);
}
