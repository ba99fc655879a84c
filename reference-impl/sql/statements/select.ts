import { checkCount } from "../checks.js";
import { ArgumentError } from "../errors.js";
import { Expr, type Criterion, type SortKey } from "../expressions/expr.js";
import {
  AS_QUERY,
  type Expression,
  type FromLike,
  type JoinPath,
  type QueryLike,
  type QueryOption,
} from "../expressions/expression.js";
import {
  criterionNode,
  expressionNode,
  fromNode,
  orderingNodes,
  queryNode,
  subqueryNode,
} from "../expressions/operands.js";
import { defineMethods, type Unfit } from "../replaceable.js";
import { changed, existsNode, junction } from "../tree/build.js";
import type { ExprNode, QueryNode, SelectNode, SetOperator } from "../tree/nodes.js";
import { adaptOnto, flattenItems } from "../tree/outputs.js";
import { sharingWith } from "../tree/repeats.js";
import { Executable, optionNodes, supplied, type Params } from "./executable.js";
import { isShape, selectItems } from "./items.js";
import type {
  About,
  Declared,
  DefiniteValues,
  FilterValues,
  Joined,
  JoinOf,
  Open,
  OptionFor,
  Selecting,
  Subjects,
} from "./given-types.js";
import { joined, type JoinStyle } from "./joins.js";
import { optionalCriterion } from "./optional-filters.js";
import type { FirstOf, Outer, OuterOf, OutputsOf, RowOf, Selectand, Selection, SourceNameOf } from "./row-types.js";
import {
  adaptItems,
  compound,
  equalities,
  lockOf,
  subjectOfSelect,
  wrapping,
  type LockOptions,
} from "./select-clauses.js";
import { Alias, Cte } from "./selectable.js";

/** A set operation that nothing has been added to is its own subquery, and needs no select around it. */
const bareCompounds = new WeakMap<SelectNode, QueryNode>();

export type JoinTarget = FromLike | JoinPath;
export type Added<S extends Selection, More extends readonly Selectand[]> = S extends readonly Selectand[]
  ? readonly [...S, ...More]
  : never;

declare abstract class ReplaceableFilters {
  abstract filterIfDefined(...args: Unfit): unknown;
}
interface OptionalFilters {
  filterIfDefined(...args: Unfit): unknown;
  /** Filters by what `build` makes of the value, unless that is undefined. */
  filterIfDefined<V, Own extends never = never>(
    value: V,
    build: ((value: Exclude<V, undefined>) => Criterion) | Own,
    ...none: Own[]
  ): this | Own;
}
type ReplaceableSelectMethods = ReplaceableFilters & OptionalFilters;

/* eslint-disable @typescript-eslint/no-unsafe-declaration-merging, @typescript-eslint/no-empty-object-type */
// eslint-disable-next-line @typescript-eslint/no-unused-vars -- it must repeat the class's parameters
export interface Select<S extends Selection = Selection> extends ReplaceableSelectMethods {}

/** A SELECT of `S`. */
export class Select<S extends Selection = Selection> extends Executable<unknown, SelectNode> implements QueryLike {
  declare readonly rowType?: RowOf<S, OuterOf<this>>;
  /** For type inference only. */
  declare readonly subjectTypes?: Subjects<S>;

  /** @internal A statement like this one, with another tree. */
  protected withNode(node: SelectNode): this {
    return new Select(node) as this;
  }

  /** @internal */
  protected derive(changes: Partial<SelectNode>): this {
    return this.withNode(changed(this.node, changes));
  }

  /** @internal */
  protected adapt<T>(root: T): T {
    return this.node.wrapped === undefined ? root : adaptOnto(this.node.wrapped, root);
  }

  /** @internal */
  protected restrict(criteria: readonly ExprNode[]): this {
    return this.derive({ where: junction("and", [this.node.where, ...this.adapt(criteria)]) });
  }

  /** @internal */
  protected joinAs(style: JoinStyle, target: unknown, on: unknown): this {
    return this.derive(joined(this.node, target, on, style, (node) => this.adapt(node)));
  }

  [AS_QUERY](): QueryNode {
    return bareCompounds.get(this.node) ?? this.node;
  }

  /** All the filters, joined by AND. */
  get whereClause(): Expr<boolean> | null {
    return this.node.where === undefined ? null : new Expr(this.node.where);
  }

  /** Keeps the rows for which all the criteria hold. */
  filter(...criteria: Criterion[]): this {
    if (criteria.length === 0)
      throw new ArgumentError("filter() needs at least one condition. Test for an empty list before calling it.");
    return this.restrict(criteria.map((criterion) => criterionNode(criterion, "filter()")));
  }

  static {
    defineMethods<Select>(this.prototype, {
      filterIfDefined(value: unknown, build: (value: unknown) => Criterion): unknown {
        const criterion = optionalCriterion(value, build);
        return criterion ? this.restrict([criterion]) : this.restrict([]).derive({ emptyFilter: true });
      },
    });
  }

  /** Another name for `filter`. */
  where(...criteria: Criterion[]): this {
    return this.filter(...criteria);
  }

  /** Equalities by attribute, on the latest join's target or else the first thing selected. */
  filterBy<C, F, IsJoined, V extends DefiniteValues = never, IsOpen = never>(
    this: About<Declared<C, F> & Open<IsOpen>> & Joined<IsJoined>,
    values: FilterValues<true extends IsOpen ? unknown : unknown extends IsJoined ? C : unknown, F, V, true>,
  ): this;
  filterBy(values: object): this {
    const criteria = equalities(subjectOfSelect(this.node), values);
    const restricted = this.restrict(criteria);
    return criteria.length === 0 ? restricted.derive({ emptyFilter: true }) : restricted;
  }

  /** Joins a relationship, optionally to an alias of its target; or a table or model, by `on` or its foreign key. */
  join(target: JoinTarget, on?: Criterion | JoinTarget): this & Joined {
    return this.joinAs("inner", target, on);
  }

  // Two selects' methods are compared with their type parameters erased. `Erased` then makes the result `any`, which ends
  // a comparison that would otherwise follow every chain of joins and selections, for seconds.
  outerJoin<T extends JoinTarget, On extends Criterion | JoinTarget = never, Erased extends never = never>(
    target: T,
    on?: On,
  ): (this & Joined & Outer<SourceNameOf<[On] extends [never] ? T : On extends FromLike ? On : T>>) | Erased {
    return this.joinAs("left", target, on) as never;
  }

  fullJoin<T extends JoinTarget, Erased extends never = never>(
    target: T,
    on?: Criterion | JoinTarget,
  ): (this & Joined & Outer<SourceNameOf<T>>) | Erased {
    return this.joinAs("full", target, on) as never;
  }

  /** Makes `filterBy` refer to the first thing selected again. */
  resetJoinpoint(): this {
    return this.derive({ joinPoint: undefined });
  }

  /** States the FROM, or where later joins start. */
  selectFrom(...froms: FromLike[]): this {
    return this.derive({ from: [...(this.node.from ?? []), ...froms.map((from) => fromNode(from, "selectFrom()"))] });
  }

  /** A model stands for all its columns. */
  groupBy(...keys: (Expression | FromLike)[]): this {
    const nodes = flattenItems(keys.flatMap((key) => selectItems([key], "groupBy()"))).map(({ node }) => node);
    return this.derive({ groupBy: [...(this.node.groupBy ?? []), ...sharingWith(this.node, this.adapt(nodes))] });
  }

  having(...criteria: Criterion[]): this {
    const nodes = criteria.map((criterion) => criterionNode(criterion, "having()"));
    return this.derive({ having: junction("and", [this.node.having, ...sharingWith(this.node, this.adapt(nodes))]) });
  }

  /** Adds sort keys. `orderBy(null)` clears them. */
  orderBy(...keys: SortKey[] | [null]): this {
    if (keys.length === 1 && keys[0] === null) return this.derive({ orderBy: undefined });
    const added = sharingWith(this.node, this.adapt(orderingNodes(keys, "orderBy()")));
    return this.derive({ orderBy: this.node.orderBy === undefined ? added : [...this.node.orderBy, ...added] });
  }

  limit(count: number | null): this {
    return this.derive({ limit: count === null ? undefined : checkCount("A limit", count) });
  }

  offset(count: number | null): this {
    return this.derive({ offset: count === null ? undefined : checkCount("An offset", count) });
  }

  /** The rows from `start` up to `end`, within any limit and offset already set. */
  slice(start: number, end?: number): this {
    const { limit = Infinity, offset = 0 } = this.node;
    const stop = Math.min(limit, end === undefined ? Infinity : checkCount("A slice's end", end));
    const size = Math.max(stop - checkCount("A slice's start", start), 0);
    return this.derive({ limit: size === Infinity ? undefined : size, offset: offset + start || undefined });
  }

  distinct(): this {
    return this.derive({ distinct: true });
  }

  /** Keeps the first row for each value of the keys, in the order of `orderBy`, which must begin with them. */
  distinctOn(...keys: [Expression, ...Expression[]]): this {
    if (keys.length === 0) throw new ArgumentError("distinctOn() needs at least one expression. Or use distinct().");
    const nodes = flattenItems(keys.map((key) => ({ name: undefined, node: expressionNode(key, "distinctOn()") })));
    const added = sharingWith(this.node, this.adapt(nodes.map(({ node }) => node)));
    const keyed = changed(this.node, { distinct: true, distinctOn: [...(this.node.distinctOn ?? []), ...added] });
    return this.withNode(changed(keyed, { orderBy: sharingWith(keyed, keyed.orderBy) }));
  }

  /** Locks the rows until the transaction ends. */
  withForUpdate(options: LockOptions = {}): this {
    return this.derive({ lock: lockOf(options) });
  }

  /** As a subquery, takes only these from the statement around it. */
  correlate(...froms: FromLike[]): this {
    return this.derive({ correlation: { except: false, sources: froms.map((from) => fromNode(from, "correlate()")) } });
  }

  /** As a subquery, takes all but these from the statement around it. */
  correlateExcept(...froms: FromLike[]): this {
    return this.derive({
      correlation: { except: true, sources: froms.map((from) => fromNode(from, "correlateExcept()")) },
    });
  }

  /** Supplies named parameters. A later call overrides only the names that it gives. */
  params(values: Params): this {
    return this.derive({ params: supplied(this.node.params, values) });
  }

  /** Says how a session loads the selected objects. */
  options<F, Second, Name extends string = string, Start extends string = never>(
    this: Selecting<F, Name, Second>,
    ...options: (QueryOption & OptionFor<Name, F, Second, Start>)[]
  ): this;
  options(...options: QueryOption[]): this {
    return this.derive({ options: optionNodes(this.node.options, options) });
  }

  // Only overloads are erased when they are compared with a subclass's.
  withEntities(...args: Unfit): unknown;
  /** Selects other things, and keeps every other clause. */
  withEntities<const N extends Selection, Erased extends never = never>(
    ...items: N
  ): (Select<N> & Outer<OuterOf<this> & string> & JoinOf<this>) | Erased;
  withEntities(...items: Selection): unknown {
    const chosen = adaptItems(this.node.wrapped, selectItems(items, "withEntities()"));
    return this.derive({ items: chosen, shaped: isShape(items) || undefined });
  }

  addColumns(...args: Unfit): unknown;
  addColumns<const More extends readonly Selectand[], Erased extends never = never>(
    ...items: More
  ): (Select<Added<S, More>> & Outer<OuterOf<this> & string> & JoinOf<this>) | Erased;
  addColumns(...items: Selectand[]): unknown {
    return this.derive({
      items: [...this.node.items, ...adaptItems(this.node.wrapped, selectItems(items, "addColumns()"))],
    });
  }

  /** Selects from this select, so that later clauses apply outside its limit, grouping or DISTINCT. */
  fromSelf(): this;
  fromSelf<const N extends Selection>(...items: N): Select<N>;
  fromSelf(...items: unknown[]): unknown {
    if (items.length === 0) return this.withNode(wrapping(this.node, this.node));
    return this.withNode({
      ...wrapping(this.node, this.node, selectItems(items, "fromSelf()")),
      shaped: isShape(items) || undefined,
    });
  }

  union(...others: QueryLike[]): this {
    return this.#combine("UNION", others);
  }

  unionAll(...others: QueryLike[]): this {
    return this.#combine("UNION ALL", others);
  }

  intersect(...others: QueryLike[]): this {
    return this.#combine("INTERSECT", others);
  }

  except(...others: QueryLike[]): this {
    return this.#combine("EXCEPT", others);
  }

  #combine(operator: SetOperator, others: readonly QueryLike[]): this {
    const combined = compound(
      operator,
      [this, ...others].map((arm) => queryNode(arm, operator)),
    );
    const node = wrapping(combined, this.node);
    bareCompounds.set(node, combined);
    return this.withNode(node);
  }

  /** For use in a FROM. */
  subquery<Name extends string = "subquery">(name?: Name): Alias<OutputsOf<S>, Name> {
    return new Alias({ kind: "alias", name, of: this[AS_QUERY]() });
  }

  /** A subquery for a FROM that is run for each row of what stands before it, and may mention that row's columns. */
  lateral<Name extends string = "lateral">(name?: Name): Alias<OutputsOf<S>, Name> {
    return new Alias({ kind: "alias", name, of: this[AS_QUERY](), lateral: true });
  }

  cte<Name extends string = "cte">(name?: Name): Cte<OutputsOf<S>, Name> {
    return new Cte({ kind: "alias", name, of: this[AS_QUERY](), cte: "plain" });
  }

  /** For use as a value: it must give one column, and at most one row. */
  scalarSubquery(): Expr<FirstOf<S> | null, string, never> {
    return new Expr(subqueryNode(this[AS_QUERY]()));
  }

  /** A scalar subquery with a name. */
  label<Name extends string>(name: Name): Expr<FirstOf<S> | null, Name, never> {
    return new Expr<FirstOf<S> | null, string, never>(expressionNode(this, "label()")).label(name);
  }

  exists(): Expr<boolean, string, never> {
    return new Expr(existsNode(this[AS_QUERY]()));
  }
}

export function selectNode(items: readonly unknown[], owner: string): SelectNode {
  const selected = selectItems(items, owner);
  return isShape(items) ? { kind: "select", items: selected, shaped: true } : { kind: "select", items: selected };
}

/** Selects models, tables and expressions as tuples, or one object of them as plain objects. */
export function select<const S extends Selection>(...items: S): Select<S> {
  return new Select(selectNode(items, "select()"));
}
