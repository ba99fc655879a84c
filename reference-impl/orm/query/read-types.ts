// `load()` and `plain()` change the type of what a query selects, so that every way of running it follows.
// The usual cases satisfy `Selection` by their constraints alone: testing for it costs more than all the rest.
import type { FromLike } from "../../sql/expressions/expression.js";
import type { IsModel, Outer, OuterOf, Selectand, Selected, Selection } from "../../sql/statements/row-types.js";
import type { Select } from "../../sql/statements/select.js";
import type { Adds, Loaded, Plain } from "../mapping/loaded-types.js";
import type { Query, QueryExtensions } from "./query.js";

/** How a query reads the model `M`. For type inference only. */
export interface ReadAs<M, L, IsPlain> {
  readonly readAs: { model: M; loads: L; plain: IsPlain };
}

/** The model `M` in a query that loads `L`. */
export type LoadedModel<M, L> = M & ReadAs<M, L, false> & (abstract new (...args: never) => Loaded<Selected<M>, L>);

/** The model `M` in a plain query that loads `L`. */
export type PlainModel<M, L> = { [K in keyof M]: M[K] } & FromLike &
  ReadAs<M, L, true> &
  (abstract new (...args: never) => Plain<Selected<M>, L>);

/** Marks a query that selects `S`, and that was a `Base` before it loaded anything. For type inference only. */
export interface Loading<S, Base> {
  readonly loadingTypes: { selection: S; base: Base };
}

type Both<A, B> = [A] extends [object]
  ? [B] extends [object]
    ? { [K in keyof A | keyof B]: K extends keyof A ? (K extends keyof B ? Both<A[K], B[K]> : A[K]) : B[K & keyof B] }
    : A
  : [B] extends [true | object]
    ? B
    : unknown extends A
      ? B
      : A;

type SelectionOf<Q> = Q extends { readonly loadingTypes: { selection: infer S extends Selection } }
  ? S
  : Q extends { readonly statement: Select<infer S> }
    ? S
    : never;
type BaseOf<Q> = Q extends { readonly loadingTypes: { base: infer Base } } ? Base : Q;
type Joined<Q> = [OuterOf<Q>] extends [never] ? unknown : Outer<OuterOf<Q> & string>;
type Extensions<Q> = keyof Q extends keyof Query ? unknown : QueryExtensions<Q>;
type Reselecting<N extends Selection, Q> = Query<N> & Extensions<BaseOf<Q>> & Joined<Q>;

/** Where a load has no type to add, the query keeps its own, and only remembers the load for `plain()`. */
type WithLoads<Q, M extends Selectand, L, Rest extends Selectand[]> = [Adds<Selected<M>, L>] extends [never]
  ? BaseOf<Q> & Joined<Q> & Loading<readonly [LoadedModel<M, L>, ...Rest], BaseOf<Q>>
  : Reselecting<readonly [LoadedModel<M, L>, ...Rest], Q>;

/** The objects that a query selects first, whatever it loads. */
export type SubjectOf<Q> = SelectionOf<Q>[0] extends { readonly readAs: { model: infer M } }
  ? Selected<M>
  : Selected<SelectionOf<Q>[0]>;

/** The query `Q` after `load(L)`. */
export type LoadedQuery<Q, L> =
  SelectionOf<Q> extends readonly [infer First extends Selectand, ...infer Rest extends Selectand[]]
    ? First extends {
        readonly readAs: { model: infer M extends Selectand; loads: infer Earlier; plain: infer IsPlain };
      }
      ? IsPlain extends true
        ? Reselecting<readonly [PlainModel<M, Both<Earlier, L>>, ...Rest], Q>
        : WithLoads<Q, M, Both<Earlier, L>, Rest>
      : WithLoads<Q, First, L, Rest>
    : Q;

type AsPlain<I> = I extends { readonly readAs: { model: infer M; loads: infer L } }
  ? PlainModel<M, L>
  : IsModel<I> extends true
    ? PlainModel<I, unknown>
    : I;
type EachPlain<S> = { readonly [K in keyof S]: AsPlain<S[K]> };
type AllPlain<S> = S extends readonly Selectand[]
  ? EachPlain<S>
  : S extends readonly [infer Shape]
    ? readonly [EachPlain<Shape>]
    : never;

/** The query `Q` after `plain()`. */
export type PlainQuery<Q> =
  SelectionOf<Q> extends readonly [{ readonly readAs: { model: infer M; loads: infer L } }]
    ? Reselecting<readonly [PlainModel<M, L>], Q>
    : AllPlain<SelectionOf<Q>> extends infer N extends Selection
      ? Reselecting<N, Q>
      : never;
