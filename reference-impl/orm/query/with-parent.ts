import { ArgumentError } from "../../sql/errors.js";
import { Expr } from "../../sql/expressions/expr.js";
import { allOf } from "../../sql/tree/build.js";
import type { Entity } from "../expressions/entity.js";
import { belongsToParent, RelationshipExpr } from "../expressions/relationship-expr.js";
import { stateOf } from "../state/state.js";

/** With no relationship given, it is the only one from the parent's class to the target's. */
export function parentCriterion(parent: unknown, given: unknown, target: Entity | undefined): Expr<boolean> {
  const state = stateOf(parent);
  let related = typeof given === "string" ? state.mapper.entity.c[given] : given;
  if (given === undefined && target !== undefined) {
    const leading = state.mapper.related.filter((each) => target.mapper.inherits(each.target));
    const own = leading.length > 1 ? leading.filter(({ viewOnly }) => !viewOnly) : leading;
    if (own.length !== 1)
      throw new ArgumentError(
        `${state.mapper.name} has ${own.length} relationships to ${target.mapper.name}. Give withParent() the one to follow.`,
      );
    related = state.mapper.entity.c[own[0]!.key];
  }
  if (!(related instanceof RelationshipExpr) || !state.mapper.inherits(related.property.mapper)) {
    throw new ArgumentError(`withParent() takes a relationship of ${state.mapper.name}.`);
  }
  const { property, narrowed, criteria } = related;
  const entity = narrowed ?? (target?.mapper.inherits(property.target) ? target : property.target.entity);
  return new Expr(allOf(belongsToParent(state, property, entity), entity.adapt(criteria))!);
}

/** The criterion that a row is among what an object holds in a relationship. The relationship is not loaded. */
export function withParent(parent: object, relationship: Pick<RelationshipExpr, "property">): Expr<boolean> {
  return parentCriterion(parent, relationship, undefined);
}
