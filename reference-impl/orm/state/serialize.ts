import { setOwn } from "../../sql/checks.js";
import { jsonNull } from "../../sql/types/values.js";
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

function plain(state: InstanceState, writing: Writing, via?: Relationship): Record<string, unknown> {
  const { ancestors, depths, turnsBack } = writing;
  const copy = {};
  const expands = depths === undefined || (depths.get(state.object) === ancestors.size && depths.delete(state.object));
  ancestors.add(state.object);
  for (const [key, value] of Object.entries(state.values)) {
    const attribute = state.mapper.attributes.get(key) as Relationship | undefined;
    if (attribute?.kind !== "relationship" || value === null) {
      setOwn(copy, key, typeof value === "bigint" ? String(value) : value === jsonNull ? null : value);
    } else if (expands && (turnsBack || attribute !== via?.inverse)) {
      const members = attribute.members(state).filter((member) => !ancestors.has(member));
      const written = members.map((member) => related(member, writing, attribute));
      if (attribute.collection || written.length > 0) setOwn(copy, key, attribute.collection ? written : written[0]);
    }
  }
  ancestors.delete(state.object);
  return copy;
}

/** Where a class's own toJSON is being called from. */
let enclosing: { writing: Writing; via: Relationship } | undefined;

/** A class's own toJSON may hide something, and must be obeyed at every depth. */
function related(object: { toJSON?: () => unknown }, writing: Writing, via: Relationship): unknown {
  if (object.toJSON === toJSON || typeof object.toJSON !== "function") return plain(findState(object)!, writing, via);
  const outer = enclosing;
  enclosing = { writing, via };
  try {
    return object.toJSON();
  } finally {
    enclosing = outer;
  }
}

/** The loaded attributes. A reference back to an enclosing object is left out, and a bigint becomes a string. */
export function toJSON(this: object): Record<string, unknown> {
  const state = findState(this)!;
  return plain(state, enclosing?.writing ?? begin(state), enclosing?.via);
}
