import { announced } from "../../orm/mapping/events.js";
import { mapperOf } from "../../orm/expressions/lookup.js";
import type { AnyModel } from "../../orm/mapping/model-types.js";
import { Registry } from "../../orm/mapping/registry.js";
import { RelationshipExpr } from "../../orm/expressions/relationship-expr.js";
import type { Relationship } from "../../orm/attributes/relationship.js";
import { ToOne } from "../../orm/attributes/to-one.js";
import { expireState } from "../../orm/state/expiry.js";
import { stateOf, type InstanceState } from "../../orm/state/state.js";
import { ArgumentError } from "../../sql/errors.js";

/** Takes back an assignment of the relationship that is not flushed, since it would overwrite the key. */
function withdraw(state: InstanceState, relationship: ToOne): void {
  const { unit } = state;
  const { mirror, join } = relationship;
  const [assigned] = relationship.members(state);
  const stored = state.committed(relationship) as object | null | undefined;
  const storedKey = join.local.map((column) => state.committed(column));
  const former = state.key === undefined ? undefined : stored ? stateOf(stored) : relationship.lookUp(state, storedKey);
  if (state.key === undefined || state.original?.has(relationship)) {
    if (assigned !== undefined) mirror?.follow(stateOf(assigned), state, false);
    if (former !== undefined) mirror?.follow(former, state, true);
  }
  // Leaving a parent that deletes its orphans has taken a new object out of the session.
  if (state.unit === undefined) unit?.add(state);
  if (former !== undefined && mirror !== undefined) former.markStale(mirror);
}

function followKey(state: InstanceState, relationship: ToOne): void {
  const key = relationship.join.local.map((column) => state.values[column.key]);
  const known = key.includes(undefined) ? undefined : relationship.lookUp(state, key);
  if (known !== undefined && !relationship.viewOnly) return relationship.write(state, known.object);
  withdraw(state, relationship);
  if (state.key === undefined) state.unload(relationship);
  else expireState(state, [relationship]);
}

/**
 * Has a `belongsTo` follow its foreign key whenever that is assigned: to the object that the session has for the new
 * key, or else to being unloaded. It takes one relationship, a model or a registry, and returns the way to stop.
 */
export function expireOnKeyChange(target: Pick<RelationshipExpr, "property"> | AnyModel | Registry): () => void {
  const only: Relationship | undefined = target instanceof RelationshipExpr ? target.property : undefined;
  if (only?.holdsKey === false)
    throw new ArgumentError(`${only.subject} has no foreign key of its own. Give expireOnKeyChange() a belongsTo.`);
  const listener = (object: object, key: string, value: unknown, earlier: unknown): void => {
    const state = stateOf(object);
    for (const relationship of only === undefined ? state.mapper.related : [only]) {
      if (!(relationship instanceof ToOne) || !relationship.holdsKey) continue;
      const column = relationship.join.local.find((each) => each.key === key);
      if (column === undefined) continue;
      const reassigned = state.key === undefined || state.original?.has(relationship);
      if (reassigned || !column.same(earlier, value)) followKey(state, relationship);
    }
  };
  if (target instanceof Registry) return target.on("set", listener);
  return announced((only?.mapper ?? mapperOf(target)).events.propagated.on("set", listener));
}
