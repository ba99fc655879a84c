import { ascending, allOf, bind, compare } from "../../sql/tree/build.js";
import type { AliasNode, ExprNode, SelectNode } from "../../sql/tree/nodes.js";
import { aliasColumns } from "../../sql/tree/outputs.js";
import { sameColumn } from "../../sql/tree/walk.js";
import { BIGINT } from "../../sql/types/sql-type.js";
import type { Entity } from "../expressions/entity.js";
import { hasPartialKeys } from "./repeats.js";

/**
 * Keeps each parent's first members. `select` gives a target, then the columns that say whose it is. The members are
 * ranked in a subquery of keys alone, so that everything else about the load stays as it is.
 */
export function firstOfEachParent(select: SelectNode, limit: number): SelectNode {
  const [target, ...partitionBy] = select.items.map(({ node }) => node) as [Entity, ...ExprNode[]];
  const given = select.orderBy ?? [];
  const unsorted = target.keyColumns.filter((key) => !given.some(({ operand }) => sameColumn(key, operand)));
  const rank: ExprNode = {
    kind: "over",
    type: BIGINT,
    // A member that is linked twice takes one place.
    operand: { kind: "function", type: BIGINT, name: "dense_rank", args: [] },
    partitionBy,
    orderBy: [...given, ...unsorted.map(ascending)],
  };
  const keys = [...target.keyColumns, ...partitionBy];
  const items = [{ name: "place", node: rank }, ...keys.map((node, i) => ({ name: `key_${i}`, node }))];
  const { from, where, exempt } = select;
  const ranked: AliasNode = { kind: "alias", name: undefined, of: { kind: "select", items, from, where, exempt } };
  const [place, ...theirs] = aliasColumns(ranked).map(({ node }) => node);
  const equal = hasPartialKeys(target) ? "notDistinct" : "=";
  const on = allOf(...keys.map((key, i) => compare(key, equal, theirs[i])))!;
  return {
    ...select,
    from: [{ kind: "join", left: from![0], right: ranked, on, style: "inner" }],
    where: compare(place, "<=", bind(BIGINT, BigInt(limit))),
    orderBy: [ascending(place)],
  };
}
