import { checkChoice, checkOptions, describeKind, isPlainObject, listNames } from "../checks.js";
import { ArgumentError, NoSuchColumnError } from "../errors.js";
import type { FromLike } from "../expressions/expression.js";
import { fromNode } from "../expressions/operands.js";
import { comparison } from "../expressions/operators.js";
import { withSortKeysSelected } from "../tree/distinct-order.js";
import { describeFrom, mentionsOfItems } from "../tree/froms.js";
import type {
  AliasNode,
  BindNode,
  ExprNode,
  FromNode,
  Lock,
  QueryNode,
  SelectItem,
  SelectNode,
  SetOperator,
} from "../tree/nodes.js";
import { adaptOnto, aliasColumns, flattenItems, fromColumns, outputsOf } from "../tree/outputs.js";
import { walk } from "../tree/walk.js";

/** How a SELECT locks the rows that it reads. */
export interface LockOptions {
  /** Lets others read and share the lock, and keeps writers out. */
  readonly read?: boolean;
  /** Fails at once if a row is locked. */
  readonly noWait?: boolean;
  /** Leaves locked rows out. */
  readonly skipLocked?: boolean;
  /** Locks only these tables, where the database can tell them apart. */
  readonly of?: FromLike | readonly FromLike[];
}

export function lockOf(options: LockOptions): Lock {
  checkOptions("withForUpdate()", options, ["read", "noWait", "skipLocked", "of"]);
  for (const flag of ["read", "noWait", "skipLocked"] as const) checkChoice(flag, options[flag], [true, false]);
  if (options.noWait && options.skipLocked) throw new ArgumentError("A lock takes noWait or skipLocked, not both.");
  const wait = options.noWait ? "noWait" : options.skipLocked ? "skipLocked" : "wait";
  const of = [options.of ?? []].flat().map((from) => fromNode(from, "of"));
  return { mode: options.read ? "share" : "update", wait, of };
}

/** What `filterBy` and a join by name start from: the latest join's target, or else the first thing selected. */
export function subjectOfSelect(node: SelectNode): FromNode | undefined {
  const first = node.items[0]!.node;
  let from =
    node.joinPoint ?? (first.kind === "entity" ? first : (mentionsOfItems(node.items)[0]?.from ?? node.from?.[0]));
  while (from?.kind === "join") from = from.left;
  return from;
}

export function equalities(subject: FromNode | undefined, values: unknown): ExprNode[] {
  if (!isPlainObject(values))
    throw new ArgumentError(`filterBy() takes an object of values, not ${describeKind(values)}.`);
  if (subject === undefined) throw new ArgumentError("filterBy() needs a model or a table to refer to. Use filter().");
  return Object.keys(values).map((key) => {
    if (subject.kind === "entity") return subject.equals(key, values[key]);
    const columns = fromColumns(subject);
    const column = columns.find(({ name }) => name === key);
    if (column !== undefined) return comparison(column.node, "=", values[key]);
    throw new NoSuchColumnError(
      `${describeFrom(subject)} has no column "${key}". It has: ${listNames(columns.map(({ name }) => name))}.`,
    );
  });
}

/** Selects, from a subquery, just what the subquery selects. */
function itemsOver(alias: AliasNode, items: readonly SelectItem[]): SelectItem[] {
  const columns = aliasColumns(alias).map(({ node }) => node);
  let position = 0;
  return items.map((item) => {
    const { name, node } = item;
    const own = columns.slice(position, (position += flattenItems([item]).length));
    if (node.kind === "entity") return { name, node: node.onto(alias) };
    return { name, node: node.kind === "bundle" ? { ...node, operands: own } : own[0]! };
  });
}

/** The first arm's parameters serve the whole set operation, but for those to which another arm gives another value. */
function undisputed(params: BindNode | undefined, whole: QueryNode): BindNode | undefined {
  if (params === undefined) return undefined;
  const kept: Record<string, unknown> = { ...(params.value as object) };
  walk(whole, (node) => {
    if (node.kind !== "select" || node.params === undefined) return;
    for (const [name, value] of Object.entries(node.params.value as object))
      if (kept[name] !== value) delete kept[name];
  });
  return { ...params, value: kept };
}

/** A select over `inner`, on which later clauses act. Without `items`, it gives what `model` gives. */
export function wrapping(inner: QueryNode, model: SelectNode, items?: readonly SelectItem[]): SelectNode {
  const alias: AliasNode = {
    kind: "alias",
    name: undefined,
    of: inner.kind === "select" ? withSortKeysSelected(inner) : inner,
  };
  return {
    kind: "select",
    items: items === undefined ? itemsOver(alias, model.items) : adaptItems(alias, items),
    shaped: items === undefined ? model.shaped : undefined,
    from: [alias],
    params: inner.kind === "compound" ? undisputed(model.params, inner) : model.params,
    options: model.options,
    wrapped: alias,
  };
}

export function adaptItems(alias: AliasNode | undefined, items: readonly SelectItem[]): readonly SelectItem[] {
  if (alias === undefined) return items;
  return items.map((item) => {
    const { name, node } = item;
    if (node.kind !== "entity") {
      const adapted = adaptOnto(alias, node);
      return adapted === node ? item : { name, node: adapted };
    }
    return adaptOnto(alias, node.presence) === node.presence ? item : { name, node: node.onto(alias) };
  });
}

export function compound(operator: SetOperator, arms: readonly QueryNode[]): QueryNode {
  const widths = new Set(arms.map((arm) => outputsOf(arm).length).filter((width) => width > 0));
  if (arms.length < 2) throw new ArgumentError(`${operator} needs another select.`);
  if (widths.size > 1)
    throw new ArgumentError(
      `The selects of a ${operator} must have equally many columns, not ${[...widths].join(" and ")}.`,
    );
  const [first, ...rest] = arms as [QueryNode, ...QueryNode[]];
  return {
    kind: "compound",
    operator,
    arms: first.kind === "compound" && first.operator === operator ? [...first.arms, ...rest] : arms,
  };
}
