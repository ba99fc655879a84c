import { isDeepStrictEqual } from "node:util";
import type { BindNode, ExprNode, SelectNode } from "./nodes.js";
import { rewrite, sameColumn } from "./walk.js";

/** Whether two parts of a tree say the same. */
export function isSame(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return false;
  const [x, y] = [a, b] as Record<string, unknown>[];
  if (x.kind !== y.kind || x.kind === "alias" || x.kind === "entity") return false;
  if (x.kind === "column") return sameColumn(a as ExprNode & { kind: "column" }, b as ExprNode);
  if (x.cacheKey !== undefined || y.cacheKey !== undefined) return x.cacheKey === y.cacheKey;
  if (x.kind === "bind") return (a as BindNode).compute === undefined && isDeepStrictEqual(a, b);
  const fields = Object.keys(x);
  return fields.length === Object.keys(y).length && fields.every((field) => isSame(x[field], y[field]));
}

/**
 * Replaces each part of `root` that spells out a selected or grouped expression again by that expression itself.
 * They then share their binds, without which a database would not see that they are the same.
 */
export function sharingWith<T>({ items, groupBy = [], distinctOn = [] }: SelectNode, root: T): T {
  const known = [...items.map(({ node }) => node), ...groupBy, ...distinctOn].filter(
    ({ kind }) => kind !== "column" && kind !== "entity",
  );
  return known.length === 0 ? root : rewrite(root, (node) => known.find((each) => isSame(each, node)));
}
