import { InvalidRequestError } from "../../sql/errors.js";
import type { SqlFlavor } from "../../sql/flavor.js";
import { allOf, ascending, bind, compare, integerLiteral, isNull, junction } from "../../sql/tree/build.js";
import type { ExprNode, FromNode, OrderingNode, SelectNode, SourceNode } from "../../sql/tree/nodes.js";
import { sameColumn } from "../../sql/tree/walk.js";
import { INTEGER, nativeNames, storedType } from "../../sql/types/sql-type.js";
import type { Entity } from "../expressions/entity.js";
import { hasPartialKeys } from "../loading/repeats.js";

/** One key of the total order that pages follow. */
export interface PageKey extends OrderingNode {
  /** Where its nulls come, whether or not `nulls` says so. Unset if it has none. */
  readonly nullsAt: "first" | "last" | undefined;
}

/** What tells one object from another. The tables of concrete subclasses may each have the same key. */
export function identityOf(entity: Entity): ExprNode[] {
  const { discriminator } = entity.shape;
  return discriminator === undefined ? entity.keyColumns : [...entity.keyColumns, discriminator];
}

/** The sources that are in every row. */
function preserved(from: FromNode): SourceNode[] {
  if (from.kind === "entity") return preserved(from.from);
  if (from.kind !== "join") return [from];
  return from.style === "full"
    ? []
    : [...preserved(from.left), ...(from.style === "inner" ? preserved(from.right) : [])];
}

function isRequired(node: ExprNode, sources: readonly SourceNode[]): boolean {
  if (node.kind !== "column" || node.source.kind !== "table" || !sources.includes(node.source)) return false;
  return node.source.table.columns.some((column) => column.node.name === node.name && !column.nullable);
}

/** The key in a form that compares as it sorts, and whose values are of a built-in type. */
function comparable(operand: ExprNode, flavor: SqlFlavor): ExprNode {
  const { type } = operand;
  if (type.name === "json") {
    throw new InvalidRequestError(
      "page() cannot follow an order by JSON, an array or a vector. Order by a typed part of it, or by a distance.",
    );
  }
  const isNative = type.enumName !== undefined || nativeNames(type).some((name) => /^enum\b/i.test(name));
  if (type.name === "enum" && isNative && flavor.valueRules?.nativeEnums === "sortOnlyByPosition") {
    const branches = type.values!.map((value, i) => ({
      when: compare(operand, "=", bind(storedType(type), value)),
      result: integerLiteral(i),
    }));
    return { kind: "case", type: INTEGER, branches };
  }
  return type.conversion === undefined ? operand : { kind: "typed", type: storedType(type), operand };
}

/** The query's own order, and then the primary key. */
export function pageKeys(node: SelectNode, entity: Entity, froms: readonly FromNode[], flavor: SqlFlavor): PageKey[] {
  const own = node.orderBy ?? [];
  const isAmong = (keys: readonly ExprNode[], key: ExprNode): boolean =>
    keys.some((each) => each === key || (each.kind === "column" && sameColumn(each, key)));
  const [identity, sorted] = [identityOf(entity), own.map(({ operand }) => operand)];
  const sources = froms.flatMap(preserved);
  const rule = flavor.valueRules?.nullOrder;
  return [...own, ...identity.filter((key) => !isAmong(sorted, key)).map(ascending)].map((key): PageKey => {
    const operand = comparable(key.operand, flavor);
    const identifies = !hasPartialKeys(entity) && isAmong(identity, key.operand);
    if (identifies || isRequired(key.operand, sources)) return { ...key, operand, nullsAt: undefined };
    const nullsAt = key.nulls ?? ((rule === "highest") === key.descending ? "first" : "last");
    // Where the database's own way is known, it is left unsaid, so that an ordinary index serves.
    return { ...key, operand, nulls: rule === undefined ? nullsAt : key.nulls, nullsAt };
  });
}

export function reversed(keys: readonly PageKey[]): PageKey[] {
  const other = { first: "last", last: "first" } as const;
  return keys.map((key) => ({
    ...key,
    descending: !key.descending,
    nulls: key.nulls && other[key.nulls],
    nullsAt: key.nullsAt && other[key.nullsAt],
  }));
}

/** The criterion that a row is at a position or beyond it. Its leading term is a range, which an index can serve. */
export function atOrBeyond(keys: readonly PageKey[], position: readonly unknown[]): ExprNode | undefined {
  let rest: ExprNode | undefined;
  for (let i = keys.length - 1; i >= 0; i--) {
    const { operand, descending, nullsAt } = keys[i];
    if (position[i] === null) {
      rest = nullsAt === "last" ? allOf(isNull(operand), rest) : rest && junction("or", [isNull(operand, true), rest]);
      continue;
    }
    const value = bind(operand.type, position[i], "A cursor's value");
    const beyond = rest && junction("or", [compare(operand, descending ? "<" : ">", value), rest]);
    rest = allOf(compare(operand, descending ? "<=" : ">=", value), beyond);
    if (nullsAt === "last") rest = junction("or", [rest, isNull(operand)]);
  }
  return rest;
}
