// `load()` and `plain()` change the type of what a query selects, so that every way of running it follows.
// The usual cases satisfy `Selection` by their constraints alone: testing for it costs more than all the rest.
import type { FromLike } from "../../sql/expressions/expression.js";
import type { JoinOf, Subjects } from "../../sql/statements/given-types.js";
import type {
  IsModel,
  Outer,
  OuterOf,
  Selectand,
  Selected,
  Selection,
  SourceNameOf,
} from "../../sql/statements/row-types.js";
import type { Adds, Loaded, Plain } from "../mapping/loaded-types.js";
import type { Query, QueryExtensions } from "./query.js";

/** How a query reads the model `M`. For type inference only. */
export interface ReadAs<M, L, IsPlain> {
  readonly readAs: { model: M; loads: L; plain: IsPlain };
}

/** The model `M` in a query that loads `L`. */
export type LoadedModel<M, L> = M & ReadAs<M, L, false> & { readonly loadedType: Loaded<Selected<M>, L> };

type Copied<M, K> = K extends keyof M ? M[K] : unknown;

/** The model `M` in a plain query that loads `L`. It has what a query's methods read of a model, and is no `M`. */
export interface PlainModel<M, L> extends FromLike, ReadAs<M, L, true> {
  readonly instanceType: Plain<Selected<M>, L>;
  readonly c: Copied<M, "c">;
  readonly fieldTypes?: Copied<M, "fieldTypes">;
  readonly openTypes?: Copied<M, "openTypes">;
  readonly parentType?: Copied<M, "parentType">;
  readonly sourceName?: SourceNameOf<M>;
}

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

// To infer from `Select<S>` would have the compiler work out the variance of that whole class.
type SelectionOf<Q> = Q extends { readonly loadingTypes: { selection: infer S extends Selection } }
  ? S
  : Q extends { readonly subjectTypes?: Subjects<infer S extends Selection>; toString: unknown }
    ? S
    : never;
type BaseOf<Q> = Q extends { readonly loadingTypes: { base: infer Base } } ? Base : Q;
type Outers<Q> = OuterOf<Q> extends never ? unknown : Outer<OuterOf<Q> & string>;
type Extensions<Q> = Query<SelectionOf<Q>> extends Q ? JoinOf<Q> : QueryExtensions<Q>;
type Reselecting<N extends Selection, Q> = Extensions<BaseOf<Q>> & Query<N> & Outers<Q>;

/** Where a load has no type to add, the query keeps its own, and only remembers the load for `plain()`. */
type WithLoads<Q, M extends Selectand, L> =
  Adds<Selected<M>, L> extends never
    ? BaseOf<Q> & Outers<Q> & Loading<Leading<LoadedModel<M, L>, SelectionOf<Q>>, BaseOf<Q>>
    : Reselecting<Leading<LoadedModel<M, L>, SelectionOf<Q>>, Q>;

/** `S` with another first item. */
type Leading<First extends Selectand, S extends Selection> = S["length"] extends 1
  ? readonly [First]
  : S extends readonly [unknown, ...infer Rest extends Selectand[]]
    ? readonly [First, ...Rest]
    : never;

/** The objects that a query selects first, whatever it loads. */
export type SubjectOf<Q> = Q extends unknown ? Unloaded<SelectionOf<Q>[0]> : never;
type Unloaded<I> = I extends { readonly readAs: { model: infer M } } ? Selected<M> : Selected<I>;

/** The query `Q` after `load(L)`. */
export type LoadedQuery<Q, L> = number extends SelectionOf<Q>["length"] ? Q : LoadingFirst<Q, SelectionOf<Q>[0], L>;
type LoadingFirst<Q, First, L> = First extends {
  readonly readAs: { model: infer M extends Selectand; loads: infer Earlier; plain: infer IsPlain };
}
  ? IsPlain extends true
    ? Reselecting<Leading<PlainModel<M, Both<Earlier, L>>, SelectionOf<Q>>, Q>
    : WithLoads<Q, M, Both<Earlier, L>>
  : First extends infer M extends Selectand
    ? WithLoads<Q, M, L>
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
export type PlainQuery<Q> = SelectionOf<Q>["length"] extends 1
  ? SelectionOf<Q>[0] extends { readonly readAs: { model: infer M; loads: infer L } }
    ? Reselecting<readonly [PlainModel<M, L>], Q>
    : WhollyPlain<Q>
  : WhollyPlain<Q>;
type WhollyPlain<Q> = AllPlain<SelectionOf<Q>> extends infer N extends Selection ? Reselecting<N, Q> : never;
