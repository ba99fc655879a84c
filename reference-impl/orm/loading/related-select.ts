import { allOf } from "../../sql/tree/build.js";
import type { ColumnNode, ExprNode, FromNode, SelectNode } from "../../sql/tree/nodes.js";
import { nodesOf } from "../attributes/relationship-join.js";
import type { Relationship } from "../attributes/relationship.js";
import type { ColumnAttribute } from "../attributes/value-attributes.js";
import { perMapper } from "../state/per-mapper.js";
import { loadTarget } from "./load-target.js";
import { optionsBelow, strategyFor, type Options, type Step, type StrategyOption } from "./option-nodes.js";
import { firstOfEachParent } from "./per-parent.js";

/** A select of a relationship's targets, each beside the columns that say whose it is. */
interface Route {
  readonly from: FromNode;
  readonly where: ExprNode | undefined;
  readonly columns: readonly ColumnNode[];
  /** The parent's attributes that equal `columns`. */
  readonly attributes: readonly ColumnAttribute[];
}

interface Bare {
  readonly route: Route;
  readonly select: SelectNode;
}

/** The select without its options. */
function bareSelect(relationship: Relationship, said: Partial<StrategyOption>, viaParent: boolean): Bare {
  const { mapper, join } = relationship;
  const { orderBy = relationship.orderBy } = said;
  const { entity: target, criteria } = loadTarget(relationship, said);
  const parent = mapper.entity.flatAlias();
  const { right, on, adapt } = relationship.step(parent, target);
  let route: Route;
  if (viaParent) {
    route = {
      from: { kind: "join", left: parent, right, on, style: "inner" },
      where: undefined,
      columns: parent.keyColumns,
      attributes: mapper.keyAttributes,
    };
  } else if (join.link !== undefined)
    route = { from: right, where: undefined, columns: nodesOf(join.link.owner.columns), attributes: join.local };
  else {
    const where = allOf(join.extra?.(parent, target), adapt(relationship.where));
    route = { from: target, where, columns: target.adapt(nodesOf(join.remote)), attributes: join.local };
  }
  const select: SelectNode = {
    kind: "select",
    items: [target, ...route.columns].map((node) => ({ name: undefined, node })),
    from: [route.from],
    where: allOf(route.where, adapt(criteria)),
    orderBy: orderBy.length === 0 ? undefined : adapt(orderBy),
    exempt: viaParent ? [parent] : undefined,
  };
  return { route, select };
}

/** Those of a model's relationships where a load asks for nothing special: by their keys, and by way of the parent. */
const usualSelects = perMapper(() => [new Map<Relationship, Bare>(), new Map<Relationship, Bare>()]);

const GROUPED = { kind: "option", option: "grouped" } as const;

/** `limited` finishes the select, given the condition that says which parents it is for. */
export function selectFor(
  step: Step,
  options: Options,
  viaParent: boolean,
): { route: Route; limited: (match: ExprNode) => SelectNode } {
  const { relationship } = step;
  const said = strategyFor(options, step);
  const isUsual = (said.criteria ?? said.target ?? said.orderBy) === undefined;
  const known = isUsual ? usualSelects(relationship.mapper)[Number(viaParent)] : undefined;
  let bare = known?.get(relationship);
  if (bare === undefined) {
    bare = bareSelect(relationship, said, viaParent);
    known?.set(relationship, bare);
  }
  const { items, from, where, orderBy, exempt } = bare.select;
  const below = [...optionsBelow(options, step), GROUPED];
  const limited = (match: ExprNode): SelectNode => {
    const whole: SelectNode = {
      kind: "select",
      items,
      from,
      where: allOf(match, where),
      orderBy,
      options: below,
      exempt,
    };
    return said.limit === undefined ? whole : firstOfEachParent(whole, said.limit);
  };
  return { route: bare.route, limited };
}
