import { checkChoice, checkOptions, dictionary } from "../checks.js";
import { ArgumentError } from "../errors.js";
import { Expr, type Criterion } from "../expressions/expr.js";
import type { Expression, FromLike, QueryLike, QueryOption } from "../expressions/expression.js";
import { criterionNode, queryNode } from "../expressions/operands.js";
import { refuseExtra } from "../extra-arguments.js";
import type { Index } from "../schema/constraints.js";
import { junction } from "../tree/build.js";
import type { ColumnNode, Conflict, DeleteNode, InsertNode, TableNode, UpdateNode } from "../tree/nodes.js";
import { outputsOf } from "../tree/outputs.js";
import { assignmentsOf, columnOf, inTableOrder, writeTarget, writtenColumns } from "./assignments.js";
import { isIndex, targetOfColumns, targetOfIndex } from "./conflict-target.js";
import { insertedRows } from "./defaults.js";
import { Executable, optionNodes, supplied, type Params } from "./executable.js";
import type { About, Declared, DefiniteValues, FilterValues, NeededColumns, Open, Subjects } from "./given-types.js";
import { isShape, selectItems } from "./items.js";
import { optionalCriterion } from "./optional-filters.js";
import type { Row, RowOf, Selection } from "./row-types.js";
import { equalities } from "./select-clauses.js";

type ColumnsOf<T> = T extends { c: infer C } ? C : Record<string, Expr>;
type Writable<E> = E extends { valueType?: { value: infer V } } ? V | Expression<V | null> | QueryLike : never;

/** Values or expressions by key, for a table or a model. */
export type WriteValues<T> = { readonly [K in keyof ColumnsOf<T>]?: Writable<ColumnsOf<T>[K]> };
/** Values by key, or as pairs whose first member may also be a column or an attribute. */
export type SetValues<T> = WriteValues<T> | readonly (readonly [string | Expression, unknown])[];
type ColumnKey<T> = (keyof ColumnsOf<T> & string) | Expression;

abstract class Write<R, N extends InsertNode | UpdateNode | DeleteNode> extends Executable<R, N> {
  /** @internal */
  protected derive(changes: Partial<InsertNode | UpdateNode | DeleteNode>): this {
    return new (this.constructor as new (node: N) => this)({ ...this.node, ...changes });
  }

  /** @internal */
  protected returns(items: readonly unknown[]): never {
    return this.derive({ returning: selectItems(items, "returning()"), shaped: isShape(items) || undefined }) as never;
  }

  params(values: Params): this {
    return this.derive({ params: supplied(this.node.params, values) });
  }

  options(...options: QueryOption[]): this {
    return this.derive({ options: optionNodes(this.node.options, options) });
  }
}

abstract class FilteredWrite<R, N extends UpdateNode | DeleteNode> extends Write<R, N> {
  /** Keeps the rows for which all the criteria hold. They may mention other tables. */
  filter(...criteria: Criterion[]): this {
    if (criteria.length === 0)
      throw new ArgumentError("filter() needs at least one condition. Test for an empty list before calling it.");
    return this.derive({
      where: junction("and", [this.node.where, ...criteria.map((each) => criterionNode(each, "filter()"))]),
    });
  }

  /** Filters by what `build` makes of the value, unless that is undefined. */
  filterIfDefined<V>(value: V, build: (value: Exclude<V, undefined>) => Criterion): this {
    const criterion = optionalCriterion(value, build);
    return this.derive(criterion ? { where: junction("and", [this.node.where, criterion]) } : { emptyFilter: true });
  }

  /** Another name for `filter`. */
  where(...criteria: Criterion[]): this {
    return this.filter(...criteria);
  }

  filterBy<C, F, V extends DefiniteValues = never, IsOpen = never>(
    this: About<Declared<C, F> & Open<IsOpen>>,
    values: FilterValues<true extends IsOpen ? unknown : C, F, V>,
  ): this;
  filterBy(values: object): this {
    const criteria = equalities(this.node.entity ?? this.node.table, values);
    if (criteria.length === 0) return this.derive({ emptyFilter: true });
    return this.derive({ where: junction("and", [this.node.where, ...criteria]) });
  }
}

export interface ConflictOptions<T> {
  /** The columns of the unique constraint, or a unique index. The default is the primary key. MySQL acts on any unique key. */
  readonly target?: readonly ColumnKey<T>[] | Index;
  /** The condition of the partial index that is the target, where the table does not declare just one on its columns. */
  readonly targetWhere?: Criterion;
  /** The existing row is changed only where this holds. */
  readonly where?: Criterion | ((excluded: ColumnsOf<T>) => Criterion);
  /** What to change in the existing row. `excluded` holds the values that were to be inserted. */
  readonly set: SetValues<T> | ((excluded: ColumnsOf<T>) => SetValues<T>);
}

/** An INSERT into `T`. */
export class Insert<T = unknown, R = Row> extends Write<R, InsertNode> {
  /** For type inference only. */
  declare readonly subjectTypes?: Subjects<readonly [T]>;

  /** One row, or an array of rows. A model's must hold the columns that have no other way to get a value. */
  values<F, Parent, Supplied = never, Given extends keyof F = never, Each extends keyof F = never>(
    this: About<Declared<unknown, F, Supplied, Parent>>,
    rows:
      | (WriteValues<T> & NeededColumns<F, Supplied, Parent, Given>)
      | readonly (WriteValues<T> & NeededColumns<F, Supplied, Parent, Each>)[],
  ): this;
  values(rows: unknown): this {
    const all: readonly unknown[] = Array.isArray(rows) ? rows : [rows];
    if (all.length === 0)
      throw new ArgumentError("values() was given no rows. Test for an empty list before inserting.");
    if (this.node.rows.length > 0 || this.node.select)
      throw new ArgumentError("This INSERT has its rows already. Pass them all in one array.");
    return this.derive(
      insertedRows(
        this.node,
        all.map((row) => assignmentsOf(this.node, row, "values()")),
      ),
    );
  }

  /** Inserts the rows of a select. A model's rows also get its discriminator, its version and the defaults that they need. */
  fromSelect(columns: readonly ColumnKey<T>[], query: QueryLike): this {
    if (this.node.rows.length > 0 || this.node.select)
      throw new ArgumentError("This INSERT has its rows already. Give it values() or fromSelect(), once.");
    const select = queryNode(query, "fromSelect()");
    const width = outputsOf(select).length;
    if (width > 0 && width !== columns.length)
      throw new ArgumentError(`fromSelect() names ${columns.length} columns, and its select gives ${width}.`);
    return this.derive({ columns: this.#columns(columns), rows: [], select });
  }

  /** Leaves a row out where it would break a unique constraint. */
  onConflictDoNothing(options: Pick<ConflictOptions<T>, "target" | "targetWhere"> = {}): this {
    checkOptions("onConflictDoNothing()", options, ["target", "targetWhere"]);
    return this.derive({ conflict: { ...this.#target(options, []), set: [] } });
  }

  /** Updates the existing row where a new one would break a unique constraint. */
  onConflictDoUpdate(options: ConflictOptions<T>): this {
    checkOptions("onConflictDoUpdate()", options ?? null, ["target", "targetWhere", "set", "where"]);
    const values = typeof options.set === "function" ? options.set(this.#excluded() as ColumnsOf<T>) : options.set;
    const set = assignmentsOf(this.node, values, "onConflictDoUpdate()");
    if (set.length === 0)
      throw new ArgumentError("onConflictDoUpdate() needs a value to set. Otherwise use onConflictDoNothing().");
    const target = this.#target(
      options,
      this.node.table.table.primaryKey.map(({ node }) => node),
    );
    if (target.target.length === 0)
      throw new ArgumentError("onConflictDoUpdate() needs a target: the columns of a unique constraint.");
    const given = typeof options.where === "function" ? options.where(this.#excluded() as ColumnsOf<T>) : options.where;
    const where = options.where === undefined ? undefined : criterionNode(given, "The where of an upsert");
    return this.derive({ conflict: { ...target, set, where } });
  }

  returning<const S extends Selection>(...items: S): Insert<T, RowOf<S>> {
    return this.returns(items);
  }

  #target(
    { target, targetWhere }: Pick<ConflictOptions<T>, "target" | "targetWhere">,
    fallback: readonly ColumnNode[],
  ): Pick<Conflict, "target" | "targetWhere"> {
    if (!isIndex(target)) {
      const condition = targetWhere === undefined ? undefined : criterionNode(targetWhere, "targetWhere");
      return targetOfColumns(target === undefined ? fallback : this.#columns(target), condition);
    }
    if (targetWhere !== undefined) throw new ArgumentError("An index has its own condition. Leave targetWhere out.");
    // This refuses an index of another table.
    this.#columns(target.columns);
    return targetOfIndex(target);
  }

  #columns(keys: readonly unknown[]): ColumnNode[] {
    if (!Array.isArray(keys)) throw new ArgumentError("Columns are named in an array, by key or as columns.");
    return keys.flatMap((key) => writtenColumns(this.node, key, null).map(([column]) => columnOf(column).node));
  }

  #excluded(): Record<string, Expr> {
    const excluded = dictionary<Expr>();
    const { entity, table } = this.node;
    for (const { name, node } of entity?.columns ?? table.table.columns.map(({ key, node }) => ({ name: key, node }))) {
      if (node.kind === "column")
        excluded[name] = new Expr({ kind: "excluded", type: node.type, name: node.name }, name);
    }
    return excluded;
  }
}

/** An UPDATE of `T`. Every right-hand side sees the row's old values. */
export class Update<T = unknown, R = Row> extends FilteredWrite<R, UpdateNode> {
  /** For type inference only. */
  declare readonly subjectTypes?: Subjects<readonly [T]>;

  /** The SET clause follows the table's order, unless `preserveParameterOrder` keeps the one given. */
  set(values: SetValues<T>, options: { preserveParameterOrder?: boolean } = {}): this {
    checkOptions("set()", options, ["preserveParameterOrder"]);
    checkChoice("preserveParameterOrder", options.preserveParameterOrder, [true, false]);
    const added = assignmentsOf(this.node, values, "set()");
    const all = [...this.node.set.filter(({ column }) => !added.some((each) => each.column === column)), ...added];
    const table = (all[0]?.column.source ?? this.node.table) as TableNode;
    return this.derive({ table, set: options.preserveParameterOrder ? all : inTableOrder(all) });
  }

  returning<const S extends Selection>(...items: S): Update<T, RowOf<S>> {
    return this.returns(items);
  }
}

/** A DELETE. */
export class Delete<R = Row, T = unknown> extends FilteredWrite<R, DeleteNode> {
  /** For type inference only. */
  declare readonly subjectTypes?: Subjects<readonly [T]>;

  returning<const S extends Selection>(...items: S): Delete<RowOf<S>, T> {
    return this.returns(items);
  }
}

/** Starts an INSERT into a table or a model's table. */
export function insert<T extends FromLike>(target: T): Insert<T> {
  refuseExtra("insert()", arguments, 1, "Give the rows to values().");
  return new Insert({ kind: "insert", ...writeTarget(target, "insert()"), columns: [], rows: [] });
}

/** Starts an UPDATE of a table or a model's table. */
export function update<T extends FromLike>(target: T): Update<T> {
  refuseExtra("update()", arguments, 1, "Give the rest to set() and filter().");
  return new Update({ kind: "update", ...writeTarget(target, "update()"), set: [] });
}

/** Starts a DELETE from a table or a model's table. */
export function deleteFrom<T extends FromLike>(target: T): Delete<Row, T> {
  refuseExtra("deleteFrom()", arguments, 1, "Give the condition to filter().");
  return new Delete({ kind: "delete", ...writeTarget(target, "deleteFrom()") });
}
