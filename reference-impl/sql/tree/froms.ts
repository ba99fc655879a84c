import type { ColumnNode, EntityNode, ExprNode, FromNode, QueryNode, SelectItem, SourceNode } from "./nodes.js";
import { columnsIn, entitiesOf, sourcesOf, walk } from "./walk.js";

/** A table or alias that a statement reads, and the widest thing that it is read as part of. */
export interface Mention {
  readonly source: SourceNode;
  readonly from: FromNode;
}

/** What expressions read, apart from their subqueries and from tables that SQL text names for itself. */
export function mentionsIn(root: unknown, into: Mention[] = []): Mention[] {
  walk(root, (node) => {
    if (node.kind === "column") into.push({ source: node.source, from: node.entity ?? node.source });
    if (node.kind !== "raw") return node.kind !== "select" && node.kind !== "subquery" && node.kind !== "exists";
    for (const mention of mentionsIn(node.parts)) if (!node.parts.includes(mention.source)) into.push(mention);
    return false;
  });
  return into;
}

export function mentionsOfItems(items: readonly SelectItem[]): Mention[] {
  const mentions: Mention[] = [];
  for (const { node, from = node.kind === "entity" ? node : undefined } of items) {
    if (from !== undefined) for (const source of sourcesOf(from)) mentions.push({ source, from });
    if (node.kind !== "entity") mentionsIn(node, mentions);
  }
  return mentions;
}

export function covers(from: FromNode, source: SourceNode): boolean {
  if (from.kind === "join") return covers(from.left, source) || covers(from.right, source);
  return from.kind === "entity" ? covers(from.from, source) : from === source;
}

/** The members that a FROM needs beside the stated ones, so that everything mentioned is read. */
export function implicitFroms(stated: readonly FromNode[], mentions: readonly Mention[]): FromNode[] {
  let added: FromNode[] = [];
  for (const { source, from } of mentions) {
    const has = (each: FromNode): boolean => covers(each, source);
    if (stated.some(has) || added.some(has)) continue;
    const overlaps = (each: FromNode): boolean => sourcesOf(each).some((part) => covers(from, part));
    const contained = (each: FromNode): boolean => sourcesOf(each).every((part) => covers(from, part));
    // A subclass's join takes the place of its parent's table.
    if (stated.some(overlaps) || !added.filter(overlaps).every(contained)) added.push(source);
    else added = [...added.filter((each) => !overlaps(each)), from];
  }
  return added;
}

/** Puts a model in the place of its bare table, so that the model's restrictions hold there too. */
export function withEntities(from: FromNode, mentions: readonly Mention[]): FromNode {
  if (from.kind === "entity") return from;
  if (from.kind === "join")
    return { ...from, left: withEntities(from.left, mentions), right: withEntities(from.right, mentions) };
  return mentions.find((mention) => mention.from.kind === "entity" && mention.from.from === from)?.from ?? from;
}

/** The selected models that the FROM reads only by way of something else, such as their parent class. */
export function unlistedEntities(froms: readonly FromNode[], items: readonly SelectItem[]): EntityNode[] {
  const listed = froms.flatMap(entitiesOf);
  return items.flatMap(({ node }) => (node.kind === "entity" && !listed.includes(node) ? [node] : []));
}

/** The conditions that hold a join together. */
export function joinConditions(from: FromNode): ExprNode[] {
  if (from.kind === "join") return [...joinConditions(from.left), ...joinConditions(from.right), from.on];
  return from.kind === "entity" ? joinConditions(from.from) : [];
}

export function hasOuterJoin(from: FromNode): boolean {
  if (from.kind === "entity") return hasOuterJoin(from.from);
  return from.kind === "join" && (from.style !== "inner" || hasOuterJoin(from.left));
}

/** The subquery of a lateral alias, or of an alias of one. */
export function lateralQuery(source: SourceNode | QueryNode): QueryNode | undefined {
  if (source.kind !== "alias") return undefined;
  return source.lateral ? (source.of as QueryNode) : source.cte === undefined ? lateralQuery(source.of) : undefined;
}

/** The columns that the lateral subqueries of a FROM mention, their own among them. */
export function lateralColumns(from: FromNode): ColumnNode[] {
  return sourcesOf(from).flatMap((source) => columnsIn(lateralQuery(source), true));
}

export function describeFrom(from: FromNode): string {
  if (from.kind === "join") return describeFrom(from.left);
  if (from.kind === "table") return from.table.name;
  if (from.name !== undefined) return from.name;
  const { of } = from as SourceNode & { kind: "alias" };
  return of.kind === "table" || of.kind === "alias" ? `an alias of ${describeFrom(of)}` : "a subquery";
}
