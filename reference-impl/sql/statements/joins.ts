import { AmbiguousForeignKeysError, ArgumentError, NoForeignKeysError } from "../errors.js";
import { AS_JOIN, isFromLike, isJoinPath, type JoinStep } from "../expressions/expression.js";
import { criterionNode, fromNode } from "../expressions/operands.js";
import { compare, junction, TRUE } from "../tree/build.js";
import { covers, describeFrom, implicitFroms, lateralColumns, lateralQuery, mentionsOfItems } from "../tree/froms.js";
import type { ColumnNode, ExprNode, FromNode, JoinNode, SelectNode } from "../tree/nodes.js";
import { fromColumns } from "../tree/outputs.js";
import { columnsIn, originOf, sourcesOf } from "../tree/walk.js";

export type JoinStyle = JoinNode["style"];

/** One condition for each foreign key by which a column of `child` refers to one of `parent`. */
export function foreignKeyConditions(child: FromNode, parent: FromNode): ExprNode[] {
  const parents = fromColumns(parent).map(({ node }) => node);
  const shown = (among: readonly ColumnNode[], wanted: ColumnNode): ColumnNode | undefined =>
    among.find((column) => originOf(column) === wanted);
  return sourcesOf(child).flatMap((source) => {
    const own = fromColumns(source).map(({ node }) => node);
    const tables = new Set(
      own.map((column) => originOf(column).source).flatMap((each) => (each.kind === "table" ? [each.table] : [])),
    );
    return [...tables]
      .flatMap((table) => table.foreignKeys)
      .flatMap((key) => {
        if (key.findTarget() === undefined) return [];
        const pairs = key.columns.map(
          (column, i) => [shown(parents, key.targetColumns[i]!.node), shown(own, column.node)] as const,
        );
        if (!pairs.every(([target, column]) => target !== undefined && column !== undefined)) return [];
        return [
          junction(
            "and",
            pairs.map(([target, column]) => compare(target!, "=", column!)),
          )!,
        ];
      });
  });
}

function linksBetween(left: FromNode, right: FromNode): ExprNode[] {
  // The latest member of a chain of joins is the likeliest partner.
  const latest = left.kind === "join" ? linksBetween(left.right, right) : [];
  return latest.length > 0 ? latest : [...foreignKeyConditions(right, left), ...foreignKeyConditions(left, right)];
}

export function inferCondition(left: FromNode, right: FromNode): ExprNode {
  const links = linksBetween(left, right);
  if (links.length === 1) return links[0]!;
  const pair = `${describeFrom(left)} and ${describeFrom(right)}`;
  if (links.length === 0) throw new NoForeignKeysError(`No foreign key links ${pair}. Give the join a condition.`);
  throw new AmbiguousForeignKeysError(`Several foreign keys link ${pair}. Give the join a condition.`);
}

export function joinNode(left: FromNode, right: FromNode, on: ExprNode | undefined, style: JoinStyle): JoinNode {
  const repeated = sourcesOf(right).find((source) => covers(left, source));
  if (repeated !== undefined) {
    throw new ArgumentError(
      `This join reads ${describeFrom(repeated)} twice. Join an alias of it: aliased(Model) or table.alias().`,
    );
  }
  // A lateral subquery holds its own condition.
  const isLateral = sourcesOf(right).every((source) => lateralQuery(source) !== undefined);
  if (isLateral && style === "full")
    throw new ArgumentError("A lateral subquery takes join() or outerJoin(), not fullJoin().");
  return { kind: "join", left, right, on: on ?? (isLateral ? TRUE : inferCondition(left, right)), style };
}

/** An inner join through a link table needs no brackets. */
function joinAlong(left: FromNode, { right, on }: JoinStep, style: JoinStyle): JoinNode {
  if (style !== "inner" || right.kind !== "join") return joinNode(left, right, on, style);
  return joinNode(joinNode(left, right.left, on, style), right.right, right.on, style);
}

function stepOf(target: unknown, second: unknown): JoinStep | undefined {
  if (isJoinPath(second)) return second[AS_JOIN](fromNode(target, "join()"));
  if (!isJoinPath(target)) return undefined;
  if (second === undefined || isFromLike(second)) return target[AS_JOIN](second && fromNode(second, "join()"));
  throw new ArgumentError("A relationship brings its own join condition. Add to it with relationship.and(…).");
}

/** What `join(target, on)` does to a select: it extends whichever member of the FROM the target belongs with. */
export function joined(
  node: SelectNode,
  target: unknown,
  second: unknown,
  style: JoinStyle,
  adapt: <T>(node: T) => T,
): Partial<SelectNode> {
  const stated = node.from ?? [];
  const step = stepOf(target, second);
  const right = step?.right ?? fromNode(target, "join()");
  const others = mentionsOfItems(node.items).filter(({ source }) => !covers(right, source));
  const candidates = [...stated, ...implicitFroms(stated, others)];
  const on = adapt(step?.on ?? (second === undefined ? undefined : criterionNode(second, "join()")));
  const read = columnsIn(on, true).filter(({ source }) => !covers(right, source));
  const left =
    candidates.find((from) => read.some(({ source }) => covers(from, source))) ??
    step?.parent ??
    candidates.find((from) => lateralColumns(right).some(({ source }) => covers(from, source))) ??
    candidates.find((from) => on === undefined && linksBetween(from, right).length > 0) ??
    candidates[0] ??
    read[0]?.entity ??
    read[0]?.source;
  if (left === undefined) {
    throw new ArgumentError(
      `There is nothing to join ${describeFrom(right)} to. Name the left side with selectFrom(), or join an alias.`,
    );
  }
  const join = step === undefined ? joinNode(left, right, on, style) : joinAlong(left, { ...step, on: on! }, style);
  const from = stated.includes(left) ? stated.map((each) => (each === left ? join : each)) : [...stated, join];
  return { from, joinPoint: step?.target ?? right };
}
