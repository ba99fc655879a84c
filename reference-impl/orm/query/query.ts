import type { Awaitable } from "../../engine/contract.js";
import type { Statement } from "../../engine/execution/execute.js";
import type { Result } from "../../engine/result/result.js";
import { Seen } from "../../engine/result/seen.js";
import { StreamResult } from "../../engine/result/stream-result.js";
import { andThen, checkLimits, type ExecuteOptions } from "../../engine/waiting.js";
import { checkChoice, checkCount, checkOptions } from "../../sql/checks.js";
import { ArgumentError, InvalidRequestError } from "../../sql/errors.js";
import { Expr, type Criterion, type SortKey } from "../../sql/expressions/expr.js";
import type { Expression } from "../../sql/expressions/expression.js";
import { defineMethods, type IsInherited } from "../../sql/replaceable.js";
import type { About, Declared, DefiniteKey, Joined, JoinOf, KeyValue } from "../../sql/statements/given-types.js";
import type { JoinStyle } from "../../sql/statements/joins.js";
import type {
  FirstOf,
  IsModel,
  Outer,
  OuterOf,
  RowOf,
  Selectand,
  Selected,
  Selection,
} from "../../sql/statements/row-types.js";
import { subjectOfSelect } from "../../sql/statements/select-clauses.js";
import { Select, selectNode, type Added, type JoinTarget } from "../../sql/statements/select.js";
import { statementNodeOf } from "../../sql/statements/text.js";
import type { SetValues } from "../../sql/statements/writes.js";
import { mentionsOfItems } from "../../sql/tree/froms.js";
import type { ExprNode, SelectNode, StatementNode } from "../../sql/tree/nodes.js";
import {
  prepareDelete,
  prepareUpdate,
  type BulkOptions,
  type BulkUpdateOptions,
  type PreparedWrite,
} from "../bulk/bulk.js";
import { IndexError } from "../errors.js";
import type { Batch } from "../loading/fetch.js";
import type { LoadSettings } from "../loading/load-run.js";
import { Entity } from "../expressions/entity.js";
import type { AnyModel } from "../mapping/model-types.js";
import type { RelationshipExpr } from "../expressions/relationship-expr.js";
import type { SessionContext } from "../unit/context.js";
import type { Session } from "../session/session.js";
import { contextualSession } from "./contextual.js";
import { afterAutoflush, runSelect } from "./execute.js";
import { getFrom } from "./get.js";
import { loadFromResult, loadFromStatement } from "./given-statement.js";
import { withLoads } from "./load.js";
import { fetchPage, type PageOptions } from "./page.js";
import { findPath } from "./paths.js";
import type { ReplaceableQueryMethods } from "./replaceable-methods.js";
import { atMostOne, counting, queryResults, selectsOneModel } from "./results.js";
import { openStream } from "./stream.js";
import { parentCriterion } from "./with-parent.js";

/** What one result of a query is: an object, a tuple or a plain object. */
export type ResultOf<S extends Selection, O = never> = S extends unknown
  ? S["length"] extends 1
    ? IsModel<S[0]> extends true
      ? Selected<S[0]>
      : RowOf<S, O>
    : RowOf<S, O>
  : never;

/** A query of other things, with the joins of `Q`. */
type Reselected<N extends Selection, Q> = Query<N> & Select<N> & Outer<OuterOf<Q> & string> & JoinOf<Q>;

type Replaceable = "filterIfDefined" | keyof ReplaceableQueryMethods<never>;
type Replaced<Q, K extends keyof Q = keyof Q & Replaceable> = K extends unknown
  ? IsInherited<Q[K]> extends true
    ? never
    : K
  : never;

/** What a query class adds. A method that returns `this` keeps the type of the query that it is called on. */
export type QueryExtensions<Q> = unknown extends Q
  ? unknown
  : {
      [K in Exclude<keyof Q, keyof Query> | Replaced<Q>]: Q[K] extends (...args: infer Args) => Q
        ? <Self>(this: Self, ...args: Args) => Self
        : Q[K];
    };

/** One selected thing of a query. */
export interface SelectedDescription {
  readonly name: string | undefined;
  /** The model that it is, or is an attribute of. */
  readonly entity: AnyModel | null;
  /** That model's attributes as this query reads them, which for an alias are the alias's. */
  readonly c: Readonly<Record<string, Expr>> | null;
  readonly aliased: boolean;
  /** Null for a whole model. */
  readonly expression: Expression | null;
}

/** @internal */
export interface QuerySettings extends LoadSettings {
  readonly yieldPer?: number;
  readonly unique?: boolean;
  readonly statement?: StatementNode;
  /** Its order is a relationship's, which the first `orderBy` replaces. */
  readonly defaultOrder?: boolean;
}

const NO_SETTINGS: QuerySettings = Object.freeze({});

/* eslint-disable @typescript-eslint/no-unsafe-declaration-merging, @typescript-eslint/no-empty-object-type */
export interface Query<S extends Selection = Selection> extends ReplaceableQueryMethods<S> {}

/** A select that is bound to a session. Building it sends nothing, and each of its async methods runs it anew. */
export class Query<S extends Selection = Selection> extends Select<S> {
  /** @internal */
  readonly context: SessionContext | undefined;
  /** @internal */
  readonly settings: QuerySettings;

  /** @internal A subclass needs no constructor of its own. */
  constructor(node: SelectNode, context: SessionContext | undefined, settings: QuerySettings) {
    super(node);
    this.context = context;
    this.settings = settings;
  }

  get session(): Session | null {
    return this.context?.session ?? contextualSession(this.node) ?? null;
  }

  /** The select alone, with no session. */
  get statement(): Select<S> {
    return new Select(this.node);
  }

  get columnDescriptions(): SelectedDescription[] {
    return this.node.items.map((item) => {
      const entity = mentionsOfItems([item])
        .map(({ from }) => from)
        .find((from) => from instanceof Entity);
      const expression = item.node.kind === "entity" ? null : new Expr(item.node, item.name);
      return {
        name: item.name,
        entity: (entity?.mapper.class ?? null) as AnyModel | null,
        c: (entity?.c ?? null) as never,
        aliased: entity?.shape.aliased === true,
        expression,
      };
    });
  }

  /** @internal */
  protected override withNode(node: SelectNode, settings = this.settings, context = this.context): this {
    return new (this.constructor as typeof Query)(node, context, settings) as this;
  }

  /** @internal */
  protected override restrict(criteria: readonly ExprNode[]): this {
    this.#checkOpen("filter()");
    return super.restrict(criteria);
  }

  /** @internal Strings name relationships, each searched for from the one before. */
  protected override joinAs(style: JoinStyle, target: unknown, on: unknown): this {
    this.#checkOpen("join()");
    if (typeof target !== "string") return super.joinAs(style, target, on);
    const start = subjectOfSelect(this.node);
    if (!(start instanceof Entity) || on !== undefined)
      throw new ArgumentError("A join by name starts from a model, and takes no condition.");
    const path = findPath(start.mapper, ({ key }) => key === target, `"${target}"`);
    return path.reduce(
      (query, { key }, i) => query.joinAs(style, (path[i - 1]?.target.entity ?? start).c[key], undefined),
      this,
    );
  }

  /** Joins a relationship, a table or a model. Names are relationships, and a path to each is searched for. */
  override join(target: JoinTarget, on?: Criterion | JoinTarget): this & Joined;
  override join(...names: [string, ...string[]]): this & Joined;
  override join(...args: unknown[]): this {
    if (typeof args[0] !== "string") return this.joinAs("inner", args[0], args[1]);
    return args.reduce((query: this, name) => query.joinAs("inner", name, undefined), this);
  }

  override orderBy(...keys: SortKey[] | [null]): this {
    this.#checkOpen("orderBy()");
    if (!this.settings.defaultOrder) return super.orderBy(...keys);
    return this.withNode({ ...this.node, orderBy: undefined }, { ...this.settings, defaultOrder: false }).orderBy(
      ...keys,
    );
  }

  override groupBy(...keys: Parameters<Select["groupBy"]>): this {
    this.#checkOpen("groupBy()");
    return super.groupBy(...keys);
  }

  override distinctOn(...keys: Parameters<Select["distinctOn"]>): this {
    this.#checkOpen("distinctOn()");
    return super.distinctOn(...keys);
  }

  override having(...criteria: Criterion[]): this {
    this.#checkOpen("having()");
    return super.having(...criteria);
  }

  override withEntities<const N extends Selection, Erased extends never = never>(
    ...items: N
  ): Reselected<N, this> | Erased {
    return super.withEntities(...items) as never;
  }

  override addColumns<const More extends readonly Selectand[], Erased extends never = never>(
    ...items: More
  ): Reselected<Added<S, More>, this> | Erased {
    return super.addColumns(...items) as never;
  }

  /** Another name for `addColumns`. */
  addEntity<const M extends Selectand, Erased extends never = never>(
    model: M,
  ): Reselected<Added<S, [M]>, this> | Erased {
    return this.addColumns(model) as never;
  }

  override fromSelf(): this;
  override fromSelf<const N extends Selection>(...items: N): Query<N>;
  override fromSelf(...items: Selectand[]): unknown {
    return super.fromSelf(...items);
  }

  /** Keeps what an object holds in a relationship, by default the only one that leads to the queried model. */
  withParent(parent: object, relationship?: Pick<RelationshipExpr, "property"> | string): this {
    const subject = subjectOfSelect({ ...this.node, joinPoint: undefined });
    return this.filter(parentCriterion(parent, relationship, subject instanceof Entity ? subject : undefined));
  }

  withSession(session: Session): this {
    if (session?.context === undefined) throw new ArgumentError("withSession() takes a session.");
    return this.withNode(this.node, this.settings, session.context);
  }

  /** Overwrites the objects that the session has already, along with their unflushed changes. */
  populateExisting(): this {
    return this.#set({ populateExisting: true });
  }

  /** Gives fresh objects that belong to no session. */
  untracked(): this {
    return this.#set({ untracked: true });
  }

  /** Leaves the session's criteria out of this query and its eager loads. */
  withoutCriteria(): this {
    return this.#set({ withoutCriteria: true });
  }

  /** With false, runs without flushing first. True cannot override a session that has autoflush off. */
  autoflush(on: boolean): this {
    checkChoice("autoflush", on ?? null, [true, false]);
    return this.#set({ autoflush: on });
  }

  /** Drops tuples that repeat an earlier one. */
  unique(): this {
    return this.#set({ unique: true });
  }

  /** Makes iteration fetch rows and make objects `count` at a time. */
  yieldPer(count: number): this {
    return this.#set({ yieldPer: checkCount("yieldPer", count, 1) });
  }

  /** Stops the query's statements on the server when the signal aborts, or the milliseconds are up. */
  executionOptions(options: ExecuteOptions): this {
    checkOptions("executionOptions()", options ?? null, ["signal", "timeout"]);
    checkLimits(options);
    return this.#set(options);
  }

  /** Runs this statement in place of the query's own, and reads the selected things from its rows. */
  fromStatement(statement: Statement<unknown>): this {
    const given = statementNodeOf(statement);
    if (given === undefined)
      throw new ArgumentError("fromStatement() takes a built statement, or SQL from sql`…` or text().");
    this.#checkStandsAside();
    return this.#set({ statement: given });
  }

  async all(): Promise<ResultOf<S, OuterOf<this>>[]> {
    return this.#results() as never;
  }

  /** The first result, or null. */
  async first(): Promise<ResultOf<S, OuterOf<this>> | null> {
    return ((await (this.settings.statement ? this : this.slice(0, 1)).#results())[0] ?? null) as never;
  }

  /** The only result. It throws if there is none, or more. */
  async one(): Promise<ResultOf<S, OuterOf<this>>> {
    return atMostOne(await this.#results(), true) as never;
  }

  /** The only result, or null. It throws if there are more. */
  async oneOrNone(): Promise<ResultOf<S, OuterOf<this>> | null> {
    return atMostOne(await this.#results(), false) as never;
  }

  /** The first value of the only result, or null. It throws if there are more. */
  async scalar(): Promise<FirstOf<S> | null> {
    const only = atMostOne(await this.#results(), false);
    return (only === null || selectsOneModel(this.node) ? only : Object.values(only as object)[0]) as never;
  }

  /** The result at a position, counted from 0. */
  async at(index: number): Promise<ResultOf<S, OuterOf<this>>> {
    if (!Number.isSafeInteger(index) || index < 0)
      throw new IndexError("A query's index is a whole number from 0. To count from the end, reverse its order.");
    const results = await this.slice(index, index + 1).#results();
    if (results.length === 0) throw new IndexError(`The query has no result at index ${index}.`);
    return results[0] as never;
  }

  static {
    defineMethods<Query>(this.prototype, {
      load(loads: unknown): unknown {
        return this.withNode(withLoads(this.node, loads));
      },
      plain(): unknown {
        return this.#set({ plain: true });
      },
      async page(options: PageOptions): Promise<unknown> {
        this.#checkOwnStatement("page()");
        return fetchPage(this.#bound, this.node, this.settings, options);
      },
    });
  }

  /** The number of rows, which a join may make more than the number of objects. */
  async count(): Promise<number> {
    this.#checkOwnStatement("count()");
    return (await runSelect(this.#bound, counting(this.node), this.settings)).values[0]![0] as number;
  }

  /**
   * Sets columns, hybrids and composites in the rows that the query selects, without loading them, and gives how many
   * matched. Loaded objects follow their rows.
   */
  async update(values: SetValues<S[0]>, options: BulkUpdateOptions = {}): Promise<number> {
    this.#checkOwnStatement("update()");
    return this.#write(prepareUpdate(this.node, values, options));
  }

  /** Deletes the rows that the query selects, without cascades, and gives how many. Their objects leave the session. */
  async delete(options: BulkOptions = {}): Promise<number> {
    this.#checkOwnStatement("delete()");
    return this.#write(prepareDelete(this.node, options));
  }

  /** Like `session.get`, with this query's options. */
  get<F, Parent, Key extends DefiniteKey>(
    this: About<Declared<unknown, F, unknown, Parent>>,
    key: KeyValue<F, Parent, Key>,
  ): Promise<ResultOf<S> | null>;
  async get(key: unknown): Promise<unknown> {
    this.#checkBare("get()");
    this.#checkOwnStatement("get()");
    if (!selectsOneModel(this.node)) throw new InvalidRequestError("get() needs a query of just one model.");
    return getFrom(this.#bound, this.node, key, this.settings);
  }

  /** Makes this query's results from the rows of a result that is at hand. */
  async instances<R>(result: Result<R>): Promise<ResultOf<S, OuterOf<this>>[]> {
    return queryResults(await loadFromResult(this.#bound, this.node, result, this.settings)) as never;
  }

  /** Fetches the results in chunks as they are read. The session does not keep their objects alive. */
  async stream(): Promise<StreamResult<ResultOf<S, OuterOf<this>>>> {
    this.#checkOwnStatement("A stream");
    const rows = new StreamResult<unknown[]>(
      await openStream(this.#bound, this.node, this.settings, undefined, this.settings.yieldPer),
    );
    const results = selectsOneModel(this.node) ? rows.scalars() : rows;
    return (this.settings.unique ? results.unique() : results) as never;
  }

  /** Runs the query. After `yieldPer`, it streams. */
  async *[Symbol.asyncIterator](): AsyncIterableIterator<ResultOf<S, OuterOf<this>>> {
    yield* await (this.settings.yieldPer === undefined ? this.all() : this.stream());
  }

  /** @internal */
  get length(): never {
    throw new InvalidRequestError("A query has no length. Use await query.count().");
  }

  get #bound(): SessionContext {
    const context = this.context ?? contextualSession(this.node)?.context;
    if (context !== undefined) return context;
    throw new InvalidRequestError("The query has no session. Give it one with withSession().");
  }

  #set(settings: QuerySettings): this {
    return this.withNode(this.node, { ...this.settings, ...settings });
  }

  async #write(write: PreparedWrite): Promise<number> {
    const context = this.#bound;
    const settings = this.settings.plain ? { ...this.settings, plain: false } : this.settings;
    return (await afterAutoflush(context, settings, () => write(context, settings))).rowCount;
  }

  #batch(): Awaitable<Batch> {
    const { node, settings } = this;
    if (settings.statement === undefined) return runSelect(this.#bound, node, settings);
    this.#checkStandsAside();
    return loadFromStatement(this.#bound, node, settings.statement, settings);
  }

  #results(): Awaitable<unknown[]> {
    if (this.settings.yieldPer !== undefined) return this.stream().then((stream) => stream.all());
    return andThen(this.#batch(), (batch) => {
      const seen = this.settings.unique ? new Seen() : undefined;
      return seen === undefined ? queryResults(batch) : queryResults(batch).filter((result) => seen.add(result));
    });
  }

  #checkOpen(method: string): void {
    if (this.node.limit === undefined && this.node.offset === undefined) return;
    throw new InvalidRequestError(
      `${method} would apply before the limit or offset that is already set. Call it first, or use fromSelf().`,
    );
  }

  #checkBare(method: string): void {
    const { where, from, groupBy, having, limit, offset, distinct } = this.node;
    if ([where, from, groupBy, having, limit, offset, distinct].every((clause) => clause === undefined)) return;
    throw new InvalidRequestError(
      `${method} would ignore this query's filter, join or limit. Use it on a query that has none.`,
    );
  }

  #checkStandsAside(): void {
    this.#checkBare("fromStatement()");
    const { lock, orderBy } = this.node;
    if (lock === undefined && (!orderBy?.length || this.settings.defaultOrder)) return;
    throw new InvalidRequestError(
      "fromStatement() would ignore this query's lock or order. Put those in the statement.",
    );
  }

  #checkOwnStatement(what: string): void {
    if (this.settings.statement !== undefined)
      throw new InvalidRequestError(`${what} cannot follow fromStatement(). Use all().`);
  }
}

export function newQuery(
  node: SelectNode,
  context: SessionContext | undefined,
  QueryClass: unknown = Query,
  settings = NO_SETTINGS,
): Query {
  if (QueryClass !== Query && !((QueryClass as typeof Query | null)?.prototype instanceof Query))
    throw new ArgumentError("queryClass must be a class that extends Query.");
  return new (QueryClass as typeof Query)(node, context, settings);
}

/** A query with no session yet. `withSession` gives it one. */
export function query<const S extends Selection>(...items: S): Query<S> {
  return newQuery(selectNode(items, "query()"), undefined) as never;
}
