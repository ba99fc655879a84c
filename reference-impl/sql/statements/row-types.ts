import type { Expr } from "../expressions/expr.js";
import type { Expression, FromLike, QueryLike } from "../expressions/expression.js";

/** What every row has, beside its values. */
export interface RowMethods {
  /** A value by name, position or column. */
  $get<T = unknown>(field: string | number | Expression<T>): T;
  /** The names, in column order. */
  readonly $fields: readonly string[];
  /** The values by name, as a plain object. */
  readonly $mapping: Readonly<Record<string, unknown>>;
}

/** A read-only array whose values also have names. */
export type Row<Values = unknown[], Fields = Record<string, unknown>> = Readonly<Values> & {
  readonly [K in keyof Fields as Exclude<K, "length">]: Fields[K];
} & RowMethods;

/** One thing to select: an expression, a scalar subquery, a model, or all the columns of a table. */
export type Selectand = Expression | QueryLike | FromLike;
/** The arguments of `select()`: several things, or one object of them. */
export type Selection = readonly Selectand[] | readonly [Readonly<Record<string, Selectand>>];

/** Marks a select whose rows may lack the named table. For type inference only. */
export interface Outer<Name extends string> {
  readonly outerSources?: string extends Name ? unknown : Record<Name, true>;
}
// A pattern with only optional members would have the compiler look through all of the query's.
export type OuterOf<Q> = Q extends { outerSources?: infer O; toString: unknown } ? keyof NonNullable<O> : never;
export type SourceNameOf<T> = T extends { sourceName?: infer N extends string } ? N : string;

type Missing<Source, O> = [Source] extends [never] ? never : [Source] extends [O] ? null : never;
type Absent<I, O> = [O] extends [never] ? never : Missing<SourceNameOf<I>, O>;

/** The value that one selected thing gives, where `O` names the tables on the outer side of a join. */
export type Selected<I, O = never> = I extends { readonly loadedType: infer Loaded }
  ? Loaded | Absent<I, O>
  : I extends abstract new (...args: never) => infer Instance
    ? Instance | Absent<I, O>
    : I extends Expression
      ? NonNullable<I["valueType"]> extends { value: infer T; source: infer Source }
        ? T | Missing<Source, O>
        : NonNullable<I["valueType"]>["value"]
      : I extends { instanceType: infer Instance }
        ? Instance | Absent<I, O>
        : unknown;

export type IsModel<I> = I extends (abstract new (...args: never) => unknown) | { instanceType: unknown }
  ? true
  : false;
type Spread<I> = I extends Expression | QueryLike ? never : IsModel<I> extends true ? never : I;
type NameOf<I> = I extends { valueType?: { name: infer N extends string } } ? (string extends N ? never : N) : never;
type ColumnsOf<I> = I extends { c: infer C } ? C : Record<string, Expr>;
type ColumnValues<I, O> = I extends unknown
  ? (fields: { [K in keyof ColumnsOf<I>]: Selected<ColumnsOf<I>[K], O> }) => void
  : never;
type Merged<F> = [F] extends [never] ? unknown : [F] extends [(fields: infer M) => void] ? M : unknown;

/** A model's field is named after its class, which the compiler cannot see. */
type FieldsOf<I, O> = { [E in I as NameOf<E>]: Selected<E, O> } & Merged<ColumnValues<Spread<I>, O>> &
  (true extends IsModel<I> ? Record<string, unknown> : unknown);

type ValuesOf<S extends readonly unknown[], O> = { -readonly [K in keyof S]: Selected<S[K], O> };

/** The type of the rows that a selection gives. */
export type RowOf<S extends Selection, O = never> = S extends readonly Selectand[]
  ? Row<[Spread<S[number]>] extends [never] ? ValuesOf<S, O> : unknown[], FieldsOf<S[number], O>>
  : { -readonly [K in keyof S[0]]: Selected<S[0][K], O> };

/** The type of the first selected value. */
export type FirstOf<S extends Selection> = S[0] extends Selectand ? Selected<S[0]> : Selected<S[0][keyof S[0]]>;

type OutputColumns<I> = I extends Expression | QueryLike ? never : (columns: ColumnsOf<I>) => void;

/** The columns that a select offers as a subquery. */
export type OutputsOf<S extends Selection> = S extends readonly Selectand[]
  ? { [E in S[number] as NameOf<E>]: E } & Merged<OutputColumns<S[number]>>
  : S[0];
