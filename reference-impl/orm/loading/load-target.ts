import { allOf } from "../../sql/tree/build.js";
import { covers } from "../../sql/tree/froms.js";
import type { ExprNode } from "../../sql/tree/nodes.js";
import { columnsIn, originOf, replaceColumns } from "../../sql/tree/walk.js";
import type { Relationship } from "../attributes/relationship.js";
import { withPolymorphic } from "../expressions/aliased.js";
import type { Entity } from "../expressions/entity.js";
import { entityOf } from "../expressions/lookup.js";
import type { Mapper } from "../mapping/mapper.js";
import type { AnyModel } from "../mapping/model-types.js";
import type { StrategyOption } from "./option-nodes.js";

type Said = Pick<Partial<StrategyOption>, "target" | "criteria">;

/** The subclasses that a load's criteria speak of: the one that `ofType` names, and those whose columns they read. */
export function subclassesIn({ target }: Relationship, { target: named, criteria }: Said): Mapper[] {
  if (criteria === undefined || target.descendants.length === 0) return [];
  const mentioned = columnsIn(criteria).map(({ entity }) => (entity as Entity | undefined)?.mapper);
  return target.descendants.filter(
    (each) => each.inherits(target) && (each === named?.mapper || mentioned.includes(each)),
  );
}

/** A load reads the target's own tables, and never the alias that `ofType` names. */
export function unaliased<T>(named: Entity | undefined, root: T): T {
  if (!named?.shape.aliased) return root;
  return replaceColumns(root, (column) => (covers(named, column.source) ? originOf(column) : undefined));
}

/** What a load selects its members from, and its criteria in terms of the tables themselves. Every loader uses it. */
export function loadTarget(relationship: Relationship, said: Said): { entity: Entity; criteria: ExprNode | undefined } {
  const { target } = relationship;
  const named = said.target;
  const criteria = unaliased(named, said.criteria);
  const subclasses = subclassesIn(relationship, said);
  const given = named?.mapper === target && !named.shape.aliased ? named : undefined;
  if (subclasses.length === 0) return { entity: given ?? target.entity, criteria };
  const classes = [...(given?.shape.subclasses ?? []), ...subclasses].filter(({ claimed }) => claimed);
  const entity = entityOf(
    withPolymorphic(
      target.class as AnyModel,
      classes.map((each) => each.class as AnyModel),
    ),
  );
  const narrowed = subclasses.find((each) => each === named?.mapper);
  return { entity, criteria: allOf(narrowed && entity.isA(narrowed), criteria) };
}
