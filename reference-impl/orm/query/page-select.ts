import { allOf, compare, isNull, integerLiteral, junction } from "../../sql/tree/build.js";
import { covers } from "../../sql/tree/froms.js";
import type { AliasNode, ExprNode, FromNode, OrderingNode, SelectItem, SelectNode } from "../../sql/tree/nodes.js";
import { aliasColumns } from "../../sql/tree/outputs.js";
import { columnsIn, sameColumn, sourcesOf, walk } from "../../sql/tree/walk.js";
import { INTEGER } from "../../sql/types/sql-type.js";
import type { Entity } from "../expressions/entity.js";
import { NO_OPTIONS, type LoadOptionNode, type Options } from "../loading/option-nodes.js";
import { hasOneRowEach, hasPartialKeys } from "../loading/repeats.js";
import { atOrBeyond, identityOf, type PageKey } from "./page-order.js";

/** One row for each object. `identity` and the operands of `keys` can be selected from it, and filtered on. */
interface Places {
  readonly select: Omit<SelectNode, "items">;
  readonly identity: readonly ExprNode[];
  readonly keys: readonly PageKey[];
}

const GROUPED: LoadOptionNode = { kind: "option", option: "grouped" };

const unnamed = (node: SelectItem["node"]): SelectItem => ({ name: undefined, node });

function orderings(keys: readonly PageKey[]): OrderingNode[] {
  return keys.map(({ operand, descending, nulls }) => ({ kind: "ordering", operand, descending, nulls }));
}

function selecting({ select, identity, keys }: Places, ...more: SelectItem[]): SelectNode {
  const nodes = [...identity, ...keys.map(({ operand }) => operand)];
  return { ...select, items: [...nodes.map((node, i) => ({ name: `key_${i}`, node })), ...more] };
}

/** The same places, read from a subquery. */
function nested(places: Places, ...more: SelectItem[]): Places & { alias: AliasNode; more: ExprNode[] } {
  const alias: AliasNode = { kind: "alias", name: undefined, of: selecting(places, ...more) };
  const columns = aliasColumns(alias).map(({ node }) => node);
  const identity = columns.splice(0, places.identity.length);
  const keys = places.keys.map((key) => ({ ...key, operand: columns.shift()! }));
  return { select: { kind: "select", from: [alias] }, identity, keys, alias, more: columns };
}

function contains(root: unknown, kind: ExprNode["kind"]): boolean {
  let found = false;
  walk(root, (node) => !(found ||= node.kind === kind) && node.kind !== "select");
  return found;
}

/** The statements that page one query of a model. */
export class PageSelects {
  readonly #node: SelectNode;
  readonly #entity: Entity;
  readonly #froms: readonly FromNode[];
  readonly #keys: readonly PageKey[];
  /** No WHERE can test the keys, since they are worked out from the rows that it leaves. */
  readonly #late: boolean;
  /** The query's own rows are the objects, so that a WHERE and a LIMIT are all that a page needs. */
  readonly #direct: boolean;

  constructor(node: SelectNode, froms: readonly FromNode[], keys: readonly PageKey[]) {
    this.#node = node;
    this.#entity = node.items[0].node as Entity;
    this.#froms = froms;
    this.#keys = keys;
    this.#late = Boolean(node.groupBy?.length || node.having || node.distinctOn) || contains(node.orderBy, "over");
    this.#direct = !this.#late && hasOneRowEach(node, this.#entity);
  }

  /** Selects up to `limit` objects from a position on, each beside its keys. An object's rows are next to each other. */
  objects(keys: readonly PageKey[], position: readonly unknown[] | undefined, limit: number): SelectNode {
    const [node, entity] = [this.#node, this.#entity];
    const given = (node.options ?? NO_OPTIONS) as Options;
    const options = [...given, GROUPED];
    const places = this.#from(keys, position, limit);
    const itemsOf = (read: Places): SelectItem[] => [entity, ...read.keys.map(({ operand }) => operand)].map(unnamed);
    if (this.#direct) return { ...node, ...places.select, distinct: undefined, items: itemsOf(places), options };

    const chosen = nested(places);
    const equal = hasPartialKeys(entity) ? "notDistinct" : "=";
    const on = allOf(...identityOf(entity).map((key, i) => compare(key, equal, chosen.identity[i])))!;
    const joined = (left: FromNode): FromNode => ({ kind: "join", left, right: chosen.alias, on, style: "inner" });
    const lock = node.lock && { ...node.lock, of: node.lock.of.length > 0 ? node.lock.of : [entity] };
    const { params, exempt } = node;
    const common = { items: itemsOf(chosen), orderBy: orderings(chosen.keys), params, exempt, options, lock };
    const readsOwnRows = given.some(
      (each) =>
        (each.option === "strategy" && each.strategy === "containsEager") ||
        (each.option === "expression" && each.path.length === 0),
    );
    if (!readsOwnRows && !node.lock?.of.length) return { kind: "select", from: [joined(entity)], ...common };
    const [source] = sourcesOf(entity);
    return {
      kind: "select",
      ...common,
      from: this.#froms.map((from) => (covers(from, source) ? joined(from) : from)),
      where: node.where,
      groupBy: node.groupBy && [...node.groupBy, ...chosen.keys.map(({ operand }) => operand)],
      having: node.having,
      orderBy: [...common.orderBy, ...(node.orderBy ?? [])],
    };
  }

  /** Gives a row if any object is at a position or beyond it. */
  probe(keys: readonly PageKey[], position: readonly unknown[]): SelectNode {
    return this.#standalone(selecting(this.#from(keys, position, 1)));
  }

  /** Counts the objects, which `count()` would not where a join repeats them. */
  total(): SelectNode {
    const rows = this.#late ? nested(this.#rows([])) : this.#rows([]);
    const { select } = nested({ ...rows, select: { ...rows.select, distinct: !this.#direct } });
    const count: ExprNode = { kind: "function", type: INTEGER, name: "count", args: [] };
    return this.#standalone({ ...select, items: [unnamed(count)] });
  }

  #standalone(select: SelectNode): SelectNode {
    const { params, options } = this.#node;
    return {
      ...select,
      params,
      options: options?.filter(({ option }) => option === "criteria" || option === "params"),
    };
  }

  #from(keys: readonly PageKey[], position: readonly unknown[] | undefined, limit: number): Places {
    const places = this.#places(keys);
    const where = allOf(places.select.where, position && atOrBeyond(places.keys, position));
    return { ...places, select: { ...places.select, where, orderBy: orderings(places.keys), limit } };
  }

  /** The query's own rows, of which an object may have several. */
  #rows(keys: readonly PageKey[]): Places {
    const { where, groupBy, having, distinctOn, orderBy, exempt } = this.#node;
    const entity = this.#entity;
    // An outer join may give a row with no object.
    const present = this.#direct
      ? undefined
      : junction(
          "or",
          entity.keyColumns.map((key) => isNull(key, true)),
        );
    const select = {
      kind: "select",
      from: this.#froms,
      where: allOf(where, present),
      groupBy,
      having,
      exempt,
    } as const;
    return {
      select: distinctOn === undefined ? select : { ...select, distinct: true, distinctOn, orderBy },
      identity: identityOf(entity),
      keys,
    };
  }

  #places(keys: readonly PageKey[]): Places {
    const own = this.#rows(keys);
    if (this.#direct) return own;
    if (!this.#late && this.#followsFromObject()) return { ...own, select: { ...own.select, distinct: true } };
    // An object stands where its first row does, in the query's own direction, as it does in all().
    const rows = nested(own);
    const place: ExprNode = {
      kind: "over",
      type: INTEGER,
      operand: { kind: "function", type: INTEGER, name: "row_number", args: [] },
      partitionBy: rows.identity,
      orderBy: orderings(this.#keys.map((key, i) => ({ ...key, operand: rows.keys[i].operand }))),
    };
    const ranked = nested(rows, { name: "place", node: place });
    return { ...ranked, select: { ...ranked.select, where: compare(ranked.more[0], "=", integerLiteral(1)) } };
  }

  /** Whether all the rows of one object have the same keys. */
  #followsFromObject(): boolean {
    const operands = this.#keys.map(({ operand }) => operand);
    const isOwn = (column: ReturnType<typeof columnsIn>[number]): boolean =>
      !this.#froms.some((from) => covers(from, column.source)) ||
      this.#entity.columns.some(({ node }) => sameColumn(column, node));
    return !contains(operands, "raw") && !contains(operands, "identifier") && columnsIn(operands, true).every(isOwn);
  }
}
