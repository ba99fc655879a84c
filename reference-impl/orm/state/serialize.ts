import { isPlainObject, setOwn } from "../../sql/checks.js";
import { isSql } from "../../sql/expressions/operands.js";
import { copyStored, copyValue } from "../../sql/types/sameness.js";
import { innermostType } from "../../sql/types/sql-type.js";
import { jsonNull } from "../../sql/types/values.js";
import type { Attribute } from "../attributes/attribute.js";
import type { ValueAttribute } from "../attributes/value-attributes.js";
import type { Relationship } from "../attributes/relationship.js";
import { findState, type InstanceState } from "./state.js";

/** A graph of up to this many objects, repeats included, is written with every path. */
const SMALL = 1000;
/** Beyond these, the paths through a graph are too many to write. */
const [MOST_REPEATS, MOST_CYCLES, DEEPEST] = [250_000, 1000, 200];

/** One JSON document in the making. */
interface Writing {
  readonly ancestors: Set<object>;
  /** Whether the inverse of the relationship that led to an object is followed. */
  readonly turnsBack: boolean;
  /** Where set, an object has its relationships only once: at this depth, which is its least. */
  readonly depths?: Map<object, number>;
}

/** The loaded relationships of an object that was reached by `via`. */
function onward({ mapper, values }: InstanceState, via: Relationship | undefined): Relationship[] {
  return mapper.related.filter((each) => values[each.key] !== undefined && each !== via?.inverse);
}

/** Whether writing every path stays within bounds. Their number can grow as the factorial of that of the objects. */
function isAffordable(root: InstanceState, turnsBack: boolean): boolean {
  const [ancestors, seen] = [new Set<InstanceState>(), new Set<InstanceState>()];
  let [written, cycles] = [0, 0];
  const visit = (state: InstanceState, via: Relationship | undefined): boolean => {
    if (ancestors.has(state)) return turnsBack || ++cycles <= MOST_CYCLES;
    const most = turnsBack ? SMALL : seen.add(state).size + MOST_REPEATS;
    if (++written > most || ancestors.add(state).size > DEEPEST) return false;
    const fits = onward(state, turnsBack ? undefined : via).every((each) =>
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
  const ancestors = new Set<object>();
  if (onward(root, undefined).length === 0 || isAffordable(root, true)) return { ancestors, turnsBack: true };
  return { ancestors, turnsBack: false, depths: isAffordable(root, false) ? undefined : leastDepths(root) };
}

/** JSON has no bigint. */
export function bigintsAsText(value: unknown): unknown {
  return Array.isArray(value) ? value.map(bigintsAsText) : typeof value === "bigint" ? String(value) : value;
}

/** A column's value, in a copy that shares nothing with the object: a change to it must not be saved. */
function detachedValue(attribute: Attribute | undefined, value: unknown): unknown {
  if (typeof value !== "object" || value === null) return typeof value === "bigint" ? String(value) : value;
  if (value === jsonNull) return null;
  const type = (attribute as ValueAttribute | undefined)?.type;
  if (type === undefined) return value;
  if (type.element !== undefined && Array.isArray(value) && innermostType(type).name === "bigint" && !type.conversion)
    return bigintsAsText(value);
  const copy = copyStored(value);
  return copy === value && !isSql(value) ? copyValue(type, value) : copy;
}

function plain(state: InstanceState, writing: Writing, via?: Relationship): Record<string, unknown> {
  const { ancestors, depths, turnsBack } = writing;
  const { values, mapper, object } = state;
  const copy = {};
  const expands = depths === undefined || (depths.get(object) === ancestors.size && depths.delete(object));
  ancestors.add(object);
  for (const key of Object.keys(values)) {
    const value = values[key];
    const attribute = mapper.attributes.get(key) as Relationship | undefined;
    if (attribute?.kind !== "relationship" || value === null) setOwn(copy, key, detachedValue(attribute, value));
    else if (expands && (turnsBack || attribute !== via?.inverse)) {
      const members = attribute.members(state).filter((member) => !ancestors.has(member));
      const shown = members.map((member, i) => related(member, writing, attribute, attribute.collection ? i : key));
      if (attribute.collection || shown.length > 0) setOwn(copy, key, attribute.collection ? shown : shown[0]);
    }
  }
  ancestors.delete(object);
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
  ancestors.add(object);
  for (const [key, value] of Object.entries(given)) {
    const via = findState(object)?.mapper.related.find((each) => each.key === key);
    if (Array.isArray(value) && value.some(isModel)) {
      const items = (value as unknown[]).filter((item) => !ancestors.has(item as object));
      setOwn(
        copy,
        key,
        items.map((item, i) => (isModel(item) ? related(item, writing, via, i) : item)),
      );
    } else if (!isModel(value)) setOwn(copy, key, value);
    else if (!ancestors.has(value)) setOwn(copy, key, related(value, writing, via, key));
  }
  ancestors.delete(object);
  return copy;
}

/**
 * A copy of the loaded attributes. A reference back to an enclosing object is left out, and a bigint becomes a string.
 * A clone, which has the class and no state, gives its own properties.
 */
export function toJSON(this: object): Record<string, unknown> {
  const state = findState(this);
  if (state !== undefined) return plain(state, enclosing?.writing ?? begin(state), enclosing?.via);
  return written(this, enclosing?.writing ?? { ancestors: new Set(), turnsBack: true }, undefined);
}
