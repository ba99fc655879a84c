import { describeKind, isPlainObject } from "../../sql/checks.js";
import { ArgumentError } from "../../sql/errors.js";
import { Expr } from "../../sql/expressions/expr.js";
import { keyIn } from "../../sql/tree/build.js";
import { DetachedInstanceError, NotLoadedError } from "../errors.js";
import { Collection } from "../state/collection.js";
import { toJSON } from "../state/serialize.js";
import { stateOf, type InstanceState, type Values } from "../state/state.js";
import { allOrNone, checkAssignable, checkMembers, type Undo } from "./all-or-none.js";
import { checkpoint } from "./checkpoint.js";
import { limitArguments } from "../../sql/extra-arguments.js";
import { NO_QUICK_STORE, type QuickStore } from "./initial-values.js";
import { loadBranches } from "./load-branches.js";
import { parseLoads } from "./load-spec.js";
import { Relationship } from "../attributes/relationship.js";
import { ToMany } from "../attributes/to-many.js";

/**
 * Columns come first, so that a hybrid's setter sees them whatever the order. Undefined values count as not given.
 * Gives the keys that are left for `assignOthers`, if there are any.
 */
export function assignColumns(
  state: InstanceState,
  values: unknown,
  store: QuickStore = NO_QUICK_STORE,
): string[] | undefined {
  if (!isPlainObject(values))
    throw new ArgumentError(`${state.mapper.name} takes an object of values, not ${describeKind(values)}.`);
  const { mapper } = state;
  let later: string[] | undefined;
  for (const key in values) {
    if (!Object.prototype.hasOwnProperty.call(values, key)) continue;
    const value = values[key];
    if (store(state.values, key, value)) continue;
    const attribute = mapper.attributes.get(key) ?? mapper.attribute(key);
    if (value === undefined) continue;
    if (attribute.kind === "column") attribute.write(state, value);
    else (later ??= []).push(key);
  }
  return later;
}

export function assignOthers(state: InstanceState, values: Values, later: readonly string[], undo: Undo): void {
  if (later.length === 0) return;
  for (let i = 1; i < later.length; i++) checkAssignable(state, later[i]!, values[later[i]!]);
  // A constructor may yet fail after its last value.
  if (later.length > 1 || state.key === undefined) undo.restore = checkpoint(state, values);
  for (const key of later) state.mapper.attribute(key).write(state, values[key]);
}

function relationshipOf(state: InstanceState, key: string): Relationship {
  const attribute = state.mapper.attribute(key);
  if (attribute instanceof Relationship) return attribute;
  throw new ArgumentError(`${attribute.subject} is not a relationship.`);
}

function listOf(state: InstanceState, key: string): ToMany {
  const attribute = relationshipOf(state, key);
  if (attribute instanceof ToMany) return attribute;
  throw new ArgumentError(`${attribute.subject} holds one object, not a list.`);
}

/** Whether an object that is yet to be inserted was given the foreign key of a reference. */
function hasKeyToFollow({ status, values }: InstanceState, attribute: unknown): boolean {
  if (status !== "pending" || !(attribute instanceof Relationship) || !attribute.holdsKey) return false;
  return attribute.join.local.every(({ key }) => (values[key] ?? null) !== null);
}

function detached(state: InstanceState): DetachedInstanceError {
  return new DetachedInstanceError(
    `This ${state.mapper.name} is in no session, so nothing can be loaded for it. Add it to one.`,
  );
}

/** The methods of every mapped object. `ModelMethods` documents and types them. */
export const INSTANCE_METHODS = {
  async $load(this: object, key?: string | object): Promise<unknown> {
    const state = stateOf(this);
    if (typeof key === "object") return loadBranches(state, parseLoads(state.mapper, key)).then(() => this);
    const attribute = key === undefined ? undefined : state.mapper.attribute(key);
    if (attribute instanceof Relationship && attribute.lazy === "dynamic") {
      throw new ArgumentError(
        `${attribute.subject} is dynamic, and is never loaded. Read it, and call all() on that query.`,
      );
    }
    const wanted = (attribute?.sources ?? state.mapper.eagerValues).filter((source) => !state.isCurrent(source));
    if (wanted.length > 0 && (state.key !== undefined || hasKeyToFollow(state, attribute))) {
      if (state.unit === undefined) throw detached(state);
      await state.unit.context.load(state, wanted);
    }
    if (attribute?.loadBeyond !== undefined) await attribute.loadBeyond(state);
    return attribute === undefined ? this : attribute.read(state);
  },

  $query(this: object, key: string): unknown {
    const state = stateOf(this);
    const relationship = relationshipOf(state, key);
    if (state.unit === undefined) throw detached(state);
    return state.unit.context.relatedQuery(state, relationship);
  },

  $add(this: object, key: string, ...members: unknown[]): void {
    const state = stateOf(this);
    const list = listOf(state, key);
    if (members.length > 1) checkMembers(state, list, members);
    const collection = list.collectionOf(state);
    // A loaded list admits them all before it takes any.
    if (collection !== undefined && members.length > 1) collection.splice(collection.items.length, 0, members);
    else for (const member of members) list.edit(state, member, true);
  },

  $remove(this: object, key: string, ...members: unknown[]): void {
    const state = stateOf(this);
    const list = listOf(state, key);
    for (const member of members) list.admit(state, member, false);
    for (const member of members) list.edit(state, member, false);
  },

  $set(this: object, values: unknown): object {
    const state = stateOf(this);
    // A value that is refused must not leave the others assigned, for a later flush to write.
    const keys = isPlainObject(values) ? Object.keys(values) : [];
    for (const key of keys) state.mapper.attribute(key);
    allOrNone(state, keys, (undo) => assignOthers(state, values as Values, assignColumns(state, values) ?? [], undo));
    return this;
  },

  $view(this: object, key: string, name: string): unknown {
    const state = stateOf(this);
    const relationship = relationshipOf(state, key);
    const view = state.extras?.views?.get(relationship)?.get(name);
    if (view !== undefined) return view;
    throw new NotLoadedError(
      `${relationship.subject} has no load named "${name}". Query with selectInLoad(…).as("${name}").`,
    );
  },

  $criteria(this: object, key: string): Expr<boolean> | null {
    const state = stateOf(this);
    const relationship = listOf(state, key);
    const { filter, items } = Collection.of(relationship.read(state)) ?? {};
    if (typeof filter !== "string") return filter === undefined ? null : new Expr(filter);
    // No criterion on the target chose these, so their keys are all that describes them.
    const { keyAttributes, entity } = relationship.target;
    const stored = items!.map(stateOf).filter((member) => member.key !== undefined);
    const keys = stored.map((member) => keyAttributes.map((attribute) => member.committed(attribute)));
    return new Expr(keyIn(entity.keyColumns, keyAttributes.length === 1 ? keys.flat() : keys));
  },

  toJSON,
};

limitArguments(INSTANCE_METHODS, {
  $load: [1, "Call it once for each attribute. Loads that are asked for together share statements."],
  $set: [1, "Put all the values in one object."],
  $query: [1, "Filter the query that it gives."],
});
