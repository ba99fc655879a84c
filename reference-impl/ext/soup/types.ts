import type { MapOptions } from "../../orm/mapping/imperative.js";
import type { Model, ModelMethods } from "../../orm/mapping/model-types.js";
import type { RelationshipOptions } from "../../orm/attributes/relationship.js";
import type { RelationshipExpr } from "../../orm/expressions/relationship-expr.js";
import type { Query } from "../../orm/query/query.js";
import type { Criterion, Expr } from "../../sql/expressions/expr.js";
import type { FromLike, QueryLike } from "../../sql/expressions/expression.js";
import type { ColumnSpec } from "../../sql/schema/column-spec.js";
import type { Table } from "../../sql/schema/table.js";

/** The attributes of an object whose table was not described to the compiler. */
export type SoupRow = Record<string, unknown>;

/** A class for mapped objects to extend. Its constructor is given nothing. */
export type SoupBase = new () => object;

/** What a soup can map: one of its classes, a table, an alias, a join or a select. */
export type Mappable = FromLike | QueryLike;

/** The methods of a soup's objects. They start with `$`, which no attribute does. */
export interface SoupMethods<R> extends Omit<
  ModelMethods<Record<string, ColumnSpec>>,
  "$load" | "$query" | "$add" | "$remove"
> {
  /** Loads an attribute if it is unloaded or stale, and gives it. */
  $load<K extends keyof R & string>(key: K): Promise<R[K]>;
  $load(): Promise<this>;
  $query(key: keyof R & string): Query<[SoupClass]>;
  $add(key: keyof R & string, ...members: object[]): void;
  $remove(key: keyof R & string, ...members: object[]): void;
  /** Whether `other` has the same value for each column. Throws a TypeError if it lacks one. */
  $equals(other: object): boolean;
  /** For `sort`: compares column by column, in the alphabetical order of their names. */
  $compare(other: object): number;
}

/** An object of a soup: a row's attributes, and the methods of a mapped object. */
export type SoupObject<R = SoupRow> = R & SoupMethods<R>;

/** Where nothing is known of an attribute, it may be used as a column of any type or as a relationship. */
type UnknownAttribute = Expr & Pick<Expr<string>, "like" | "ilike"> & RelationshipExpr<Model, string>;

export const QUERY_METHODS = [
  "filter",
  "filterBy",
  "orderBy",
  "limit",
  "offset",
  "join",
  "outerJoin",
  "options",
  "distinct",
  "all",
  "first",
  "one",
  "oneOrNone",
  "count",
] as const;

/** The options of `relate`. */
export interface RelateOptions extends RelationshipOptions<Record<string, Expr>, Record<string, Expr>> {
  /** Left out, the foreign keys decide, and a table that refers to itself gets a list. */
  readonly kind?: "hasMany" | "hasOne" | "belongsTo";
}

/** The members of a soup's class, other than the methods of a query. */
export interface SoupClassMembers<R> extends FromLike {
  /** Makes an object, and adds it to the soup's session. */
  new (values?: Partial<R>): SoupObject<R>;
  /** The attributes, as SQL expressions. */
  readonly c: {
    readonly [K in keyof R]: unknown extends R[K]
      ? UnknownAttribute
      : R[K] extends object[] | SoupRow
        ? UnknownAttribute
        : Expr<R[K]>;
  };
  readonly table: Table;
  /** A query for all its objects, in the soup's session. */
  query(): Query<[SoupClass<R>]>;
  /** The object with a primary key, or null. */
  get(key: unknown): Promise<SoupObject<R> | null>;
  /** The same as the constructor. The row is written by the next flush. */
  insert(values?: Partial<R>): SoupObject<R>;
  /** Changes the matching rows at once, without loading them, and gives their number. */
  update(where: Criterion, values: { readonly [K in keyof R]?: R[K] | Expr }): Promise<number>;
  /** Deletes the matching rows at once, without loading them, and gives their number. */
  delete(where: Criterion): Promise<number>;
  /** Adds a relationship. An `inverse` that the target lacks is added to it. */
  relate(name: string, target: FromLike, options?: RelateOptions): void;
}

/** A class that a soup made. It is a model, and offers the methods of a query too. */
export interface SoupClass<R = SoupRow>
  extends SoupClassMembers<R>, Pick<Query<[SoupClassMembers<R>]>, (typeof QUERY_METHODS)[number]> {}

/** How a soup maps a table or a select. */
export interface SoupMapOptions extends Omit<MapOptions, "discriminator" | "identity"> {
  /** In place of the soup's own. */
  readonly base?: SoupBase;
}

/** The options of a soup's `join`. */
export interface SoupJoinOptions extends SoupMapOptions {
  /** The condition. Left out, the foreign key between the two supplies it. */
  readonly on?: Criterion;
  /** Keeps the left rows that match nothing. */
  readonly outer?: boolean;
}

/** The options of `mapTo`. */
export interface MapToOptions extends SoupMapOptions {
  readonly tableName?: string;
  /** The schema of `tableName`. */
  readonly schema?: string;
  readonly selectable?: Mappable;
}
