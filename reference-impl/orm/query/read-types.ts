// `load()` and `plain()` change the type of what a query selects, so that every way of running it follows.
import type { IsModel, Outer, OuterOf, Selectand, Selected, Selection } from "../../sql/statements/row-types.js";
import type { Select } from "../../sql/statements/select.js";
import type { Loaded, Plain } from "../mapping/loaded-types.js";
import type { Query, QueryExtensions } from "./query.js";

/** How a query reads the model `M`. For type inference only. */
export interface ReadAs<M, L, IsPlain> {
  readonly readAs: { model: M; loads: L; plain: IsPlain };
}

/** The model `M` in a query that loads `L`. */
export type LoadedModel<M, L> = M & ReadAs<M, L, false> & (abstract new (...args: never) => Loaded<Selected<M>, L>);

/** The model `M` in a plain query that loads `L`. */
export type PlainModel<M, L> = { [K in keyof M]: M[K] } & ReadAs<M, L, true> &
  (abstract new (...args: never) => Plain<Selected<M>, L>);

type WithLoads<I, More> =
  I extends ReadAs<infer M, infer L, infer IsPlain>
    ? IsPlain extends true
      ? PlainModel<M, Both<L, More>>
      : LoadedModel<M, Both<L, More>>
    : LoadedModel<I, More>;

type Both<A, B> = [A] extends [object]
  ? [B] extends [object]
    ? { [K in keyof A | keyof B]: K extends keyof A ? (K extends keyof B ? Both<A[K], B[K]> : A[K]) : B[K & keyof B] }
    : A
  : [B] extends [true | object]
    ? B
    : unknown extends A
      ? B
      : A;

type AsPlain<I> =
  I extends ReadAs<infer M, infer L, boolean> ? PlainModel<M, L> : IsModel<I> extends true ? PlainModel<I, unknown> : I;

/** Marks a query that selects `S`, and that was a `Base` before it loaded anything. For type inference only. */
export interface Loading<S, Base> {
  readonly loadingTypes: { selection: S; base: Base };
}

type SelectionOf<Q> =
  Q extends Loading<infer S extends Selection, unknown>
    ? S
    : Q extends { readonly statement: Select<infer S> }
      ? S
      : never;
type BaseOf<Q> = Q extends Loading<unknown, infer Base> ? Base : Q;
type Joined<Q> = [OuterOf<Q>] extends [never] ? unknown : Outer<OuterOf<Q> & string>;
type Reselecting<N, Q> = N extends Selection ? Query<N> & QueryExtensions<BaseOf<Q>> & Joined<Q> : never;
/** Where a load has no type to add, the query keeps its own, and only remembers the load for `plain()`. */
type Remembering<N extends readonly unknown[], Q> =
  SubjectOf<Q> extends Selected<N[0]> ? BaseOf<Q> & Joined<Q> & Loading<N, BaseOf<Q>> : Reselecting<N, Q>;

/** The objects that a query selects first, whatever it loads. */
export type SubjectOf<Q> =
  SelectionOf<Q>[0] extends ReadAs<infer M, unknown, boolean> ? Selected<M> : Selected<SelectionOf<Q>[0]>;

/** The query `Q` after `load(L)`. */
export type LoadedQuery<Q, L> =
  SelectionOf<Q> extends readonly [infer First, ...infer Rest]
    ? First extends ReadAs<unknown, unknown, true>
      ? Reselecting<readonly [WithLoads<First, L>, ...Rest], Q>
      : Remembering<readonly [WithLoads<First, L>, ...Rest], Q>
    : Q;

type EachPlain<S> = { readonly [K in keyof S]: AsPlain<S[K]> };

/** The query `Q` after `plain()`. */
export type PlainQuery<Q> =
  SelectionOf<Q> extends readonly [infer Only]
    ? Reselecting<readonly [Only extends Selectand ? AsPlain<Only> : EachPlain<Only>], Q>
    : Reselecting<EachPlain<SelectionOf<Q>>, Q>;
