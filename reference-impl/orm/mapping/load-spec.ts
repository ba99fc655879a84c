import { checkCount, describeKind, isPlainObject, listNames, refuseClass } from "../../sql/checks.js";
import { ArgumentError, UnknownAttributeError } from "../../sql/errors.js";
import { criterionNode, fromNode, orderingNodes } from "../../sql/expressions/operands.js";
import { covers, describeFrom } from "../../sql/tree/froms.js";
import type { ExprNode, FromNode, OrderingNode } from "../../sql/tree/nodes.js";
import { columnsIn } from "../../sql/tree/walk.js";
import { Relationship } from "../attributes/relationship.js";
import type { Mapper } from "./mapper.js";

/** Which members of a list each parent gets, and in what order. */
export interface Selecting {
  readonly criteria?: ExprNode;
  readonly orderBy?: readonly OrderingNode[];
  readonly limit?: number;
}

/** One relationship that a `load()` names, and what it names beneath. */
export interface Branch extends Selecting {
  readonly relationship: Relationship;
  readonly below: readonly Branch[];
}

/** A description may come from a request, or refer to itself. */
const DEEPEST = 32;

export function isSelective({ criteria, orderBy, limit }: Selecting): boolean {
  return criteria !== undefined || orderBy !== undefined || limit !== undefined;
}

export function checkIsList(owner: string, relationship: Relationship): void {
  if (!relationship.collection)
    throw new ArgumentError(`${owner} is for a list, and ${relationship.subject} holds one object. Leave it out.`);
}

/** A load has its targets and their link table in sight. */
function confined<T>(owner: string, { target, options, inverse, subject }: Relationship, node: T): T {
  const link = options.through ?? inverse?.options.through;
  const froms = [target, ...target.descendants].map(({ entity }): FromNode => entity);
  if (link !== undefined) froms.push(fromNode(link, "through"));
  const stray = columnsIn(node).find(({ source }) => !froms.some((from) => covers(from, source)));
  if (stray === undefined) return node;
  throw new ArgumentError(
    `${owner} reads ${describeFrom(stray.source)}, which a load of ${subject} does not. Use attributes of ${target.name}, or a correlated subquery.`,
  );
}

export function memberOrder(owner: string, relationship: Relationship, keys: readonly unknown[]): OrderingNode[] {
  if (keys.length === 0) throw new ArgumentError(`${owner} needs at least one sort key.`);
  return confined(owner, relationship, orderingNodes(keys, owner));
}

function called(owner: string, given: unknown, { target }: Relationship): unknown {
  refuseClass(owner, given, "an expression, or a function that gives one");
  return typeof given === "function" ? (given as (c: unknown) => unknown)(target.entity.c) : given;
}

function relationshipNamed(mapper: Mapper, key: string): Relationship {
  const attribute = mapper.has(key) ? mapper.attribute(key) : undefined;
  if (!(attribute instanceof Relationship)) {
    const setting = ["where", "orderBy", "limit"].includes(key) ? ` To choose a list's members, write $${key}.` : "";
    const names = listNames(mapper.related.map((each) => each.key));
    throw new UnknownAttributeError(`${mapper.name} has no relationship "${key}" to load. It has: ${names}.${setting}`);
  }
  if (attribute.lazy !== "dynamic") return attribute;
  throw new ArgumentError(
    `${attribute.subject} is dynamic, and is never loaded. Read it, and call all() on that query.`,
  );
}

function branchOf(relationship: Relationship, given: unknown, depth: number): Branch {
  if (given === true) return { relationship, below: [] };
  if (!isPlainObject(given)) {
    throw new ArgumentError(
      `A load of ${relationship.subject} takes true, or an object of further loads, not ${describeKind(given)}.`,
    );
  }
  const { $where, $orderBy, $limit, ...rest } = given;
  const has = (name: string): boolean => Object.hasOwn(given, name) && (checkIsList(name, relationship), true);
  const criterion = (): ExprNode => criterionNode(called("$where", $where, relationship), "$where");
  return {
    relationship,
    criteria: has("$where") ? confined("$where", relationship, criterion()) : undefined,
    orderBy: has("$orderBy")
      ? memberOrder("$orderBy", relationship, [called("$orderBy", $orderBy, relationship)].flat())
      : undefined,
    limit: has("$limit") ? checkCount("$limit", $limit) : undefined,
    below: parseLoads(relationship.target, rest, depth + 1),
  };
}

/** Checks a description such as `{ books: { reviews: true } }`. What is false or undefined is not loaded. */
export function parseLoads(mapper: Mapper, spec: unknown, depth = 0): Branch[] {
  if (!isPlainObject(spec))
    throw new ArgumentError(`A load takes an object such as { books: true }, not ${describeKind(spec)}.`);
  if (depth > DEEPEST) throw new ArgumentError(`A load is circular, or over ${DEEPEST} levels deep.`);
  mapper.registry.configure();
  const branches: Branch[] = [];
  for (const key of Object.keys(spec)) {
    const [relationship, given] = [relationshipNamed(mapper, key), spec[key]];
    if (given !== false && given !== undefined) branches.push(branchOf(relationship, given, depth));
  }
  return branches;
}
