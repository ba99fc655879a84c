import { ArgumentError } from "../../sql/errors.js";
import { allOf, ascending } from "../../sql/tree/build.js";
import { covers, mentionsIn } from "../../sql/tree/froms.js";
import type {
  AliasNode,
  ExprNode,
  FromNode,
  JoinNode,
  OrderingNode,
  SelectItem,
  SelectNode,
} from "../../sql/tree/nodes.js";
import { adaptOnto, outputsOf } from "../../sql/tree/outputs.js";
import { columnsIn, sourcesOf } from "../../sql/tree/walk.js";
import type { Entity } from "../expressions/entity.js";

/** A join that a `joinedLoad` adds to a statement. */
export interface EagerJoin extends Pick<JoinNode, "right" | "on" | "style"> {
  readonly parent: Entity;
  readonly collection: boolean;
  readonly orderBy: readonly OrderingNode[];
}

function joinedOnto(from: readonly FromNode[], joins: readonly EagerJoin[], anchor?: AliasNode): FromNode[] {
  const froms = [...from];
  for (const { parent, right, on, style } of joins) {
    const i = anchor ? 0 : froms.findIndex((each) => covers(each, sourcesOf(parent)[0]!));
    froms[i] = { kind: "join", left: froms[i]!, right, on, style };
  }
  return froms;
}

/** A filter that names the joined table unaliased would multiply the rows, and filter nothing that was loaded. */
export function refuseReferences(
  node: SelectNode,
  froms: readonly FromNode[],
  targets: readonly Entity[],
  warning: string | undefined,
): void {
  if (targets.length === 0) return;
  const unread = mentionsIn([node.orderBy, node.groupBy, node.having]).filter(
    ({ source }) => !froms.some((from) => covers(from, source)),
  );
  const unjoined = targets.find(
    (target) =>
      unread.some(({ source }) => covers(target, source)) ||
      (warning && froms.includes(target) && !node.items.some((item) => item.node === target)),
  );
  if (!unjoined) return;
  throw new ArgumentError(
    `The query refers to ${unjoined.name}, which only a joinedLoad() joins, and that join cannot be referred to. Join it yourself, and use containsEager().`,
  );
}

/**
 * Adds the joins of eager loads to `select`, whose FROM is stated. Where they would disturb its limit, grouping or
 * DISTINCT, it becomes a subquery and they are joined to that.
 */
export function withEagerJoins(
  select: SelectNode,
  joins: readonly EagerJoin[],
  rootKey: readonly ExprNode[],
): SelectNode {
  const added = joins.flatMap(({ orderBy }) => orderBy);
  const ordered = (own: readonly OrderingNode[] | undefined): OrderingNode[] | undefined =>
    added.length === 0 ? own && [...own] : [...(own ?? rootKey.map(ascending)), ...added];
  const limited = select.limit !== undefined || select.offset !== undefined;
  const wraps =
    select.distinct || select.groupBy || select.having || (limited && joins.some(({ collection }) => collection));
  if (!wraps) return { ...select, from: joinedOnto(select.from!, joins), orderBy: ordered(select.orderBy) };

  const isEager = (node: ExprNode): boolean =>
    columnsIn(node, true).some(({ source }) => joins.some(({ right }) => covers(right, source)));
  const labelled = (node: ExprNode): ExprNode =>
    (node.kind === "labelReference" && outputsOf(select).find(({ name }) => name === node.name)?.node) || node;
  const orderBy = select.orderBy?.map((key) => ({ ...key, operand: labelled(key.operand) }));
  const outerNodes = [...joins, ...select.items.filter(({ node }) => isEager(node as ExprNode))];
  const read = columnsIn(
    outerNodes.map((each) => ("on" in each ? each.on : each.node)),
    true,
  ).filter(({ source }) => select.from!.some((from) => covers(from, source)));
  const items: SelectItem[] = select.items.filter(({ node }) => !isEager(node as ExprNode));
  for (const node of [...read, ...(orderBy ?? []).map(({ operand }) => operand)]) {
    if (!items.some((item) => item.node === node))
      items.push({ name: node.kind === "column" ? node.name : undefined, node });
  }
  const inner: AliasNode = {
    kind: "alias",
    name: undefined,
    of: { ...select, items, orderBy: limited || select.distinctOn ? orderBy : undefined },
  };
  const moved = joins.map((join) => ({ ...join, on: allOf(adaptOnto(inner, join.on))! }));
  return {
    kind: "select",
    items: select.items.map(({ name, node }) => ({ name, node: adaptOnto(inner, node) })),
    from: joinedOnto([inner], moved, inner),
    orderBy: adaptOnto(inner, ordered(orderBy)),
    params: select.params,
  };
}
