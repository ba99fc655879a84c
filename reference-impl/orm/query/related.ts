import { allOf } from "../../sql/tree/build.js";
import type { SelectNode } from "../../sql/tree/nodes.js";
import { columnsIn } from "../../sql/tree/walk.js";
import { belongsToParent } from "../expressions/relationship-expr.js";
import type { Relationship } from "../attributes/relationship.js";
import type { SessionContext } from "../unit/context.js";
import type { InstanceState } from "../state/state.js";
import { newQuery, type Query } from "./query.js";

/** A query for what an object holds in a relationship, in the relationship's order until it is given another. */
export function relatedQuery(context: SessionContext, state: InstanceState, relationship: Relationship): Query {
  const { entity } = relationship.target;
  const link = relationship.join.link?.table.node;
  const match = belongsToParent(state, relationship, entity);
  // An order that the link table decides needs that table in the FROM.
  const joinsLink = match.kind === "exists" && columnsIn(relationship.orderBy).some(({ source }) => source === link);
  const node: SelectNode = {
    kind: "select",
    items: [{ name: entity.name, node: entity }],
    where: allOf(joinsLink ? (match.query as SelectNode).where : match),
    orderBy: relationship.orderBy.length === 0 ? undefined : relationship.orderBy,
    options: state.options?.filter(({ option }) => option === "criteria" || option === "params"),
  };
  return newQuery(node, context, relationship.options.queryClass, { defaultOrder: true });
}
