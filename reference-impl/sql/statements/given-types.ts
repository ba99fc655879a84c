// The types of what a caller gives: filters, keys, rows and options. They refuse only what cannot work, so whatever
// might fit at run time passes: an `unknown`, a union with one member that fits, a `Record<string, unknown>`.
//
// A method infers its model from `this` or an argument, where it could have used its class's type parameter. Inference
// sees through a generic model to its constraint, while a conditional type would stay undecided and refuse everything.
import type { Expression, JoinPath, QueryLike } from "../expressions/expression.js";

/** A type to infer from that any other can be assigned to, so that it changes no assignability. */
export type Subjects<S> = S | readonly unknown[];

export type AnyValues = Readonly<Record<string, unknown>>;

type Definite = string | number | bigint | boolean | object | null | undefined;

// Constraints that a caller's unconstrained type parameter fails. The compiler then infers the constraint itself, which
// lets anything pass, where the parameter would have left the check undecided.
export type DefiniteValues = Readonly<Record<string, Definite>>;
export type DefiniteKey = Exclude<Definite, object> | Date | readonly Definite[] | DefiniteValues;

/**
 * `T` if `Fits` is true, and also while a caller's type parameter leaves that undecided. A bare conditional type would
 * then take nothing, but an index into one takes what either outcome does.
 */
export type IfMayBe<Fits, T, Else = never> = (true extends Fits ? { is: T } : { is: Else })["is"];

/** Infers `Is` as true for a model whose fields are a type parameter, since inference then sees both outcomes. */
export interface Open<Is> {
  readonly openTypes?: Subjects<readonly [Is]>;
}

/** What is known of a table or a model: its columns, its fields, the keys that its mapping fills, and its parent. */
export type Declared<C, F, Supplied = never, Parent = unknown> = object & {
  readonly c?: C;
  readonly fieldTypes?: F;
  readonly suppliedKeys?: Subjects<readonly [Supplied]>;
  readonly parentType?: Parent;
};

/** A statement or a relationship that is about `Subject`. */
export type About<Subject> = object & {
  readonly subjectTypes?: Subjects<readonly [Subject, ...unknown[]]>;
};

/** Marks a select whose `filterBy` refers to what was joined. For type inference only. */
export interface Joined<Is = true> {
  readonly joinedType?: Is;
}

/** The mark that `Q` has from a join, if any. */
export type JoinOf<Q> = Q extends { readonly joinedType?: infer Is; toString: unknown }
  ? unknown extends Is
    ? unknown
    : Joined<Is>
  : unknown;

/** Marks a loader option with the table that its path starts from. For type inference only. */
export interface StartsFrom<Name> {
  readonly startTypes?: Subjects<readonly [Name]>;
}

/** Wide enough for all that a column of `T` is compared with. */
type KindOf<T> = T extends string
  ? string
  : T extends number | bigint
    ? number | bigint
    : T extends boolean
      ? boolean
      : T extends null
        ? null
        : T extends Date
          ? Date
          : unknown;

type MarksOf<F, K> = K extends keyof F
  ? F[K] extends { field: { marks: infer Marks } }
    ? keyof Marks
    : "numeric"
  : "numeric";

/** A decimal reads as a string, and takes numbers too. */
type Scalar<T, F, K> =
  KindOf<T> | null | (T extends string ? ("numeric" extends MarksOf<F, K> ? number | bigint : never) : never);

type Compared<A, F, K> =
  A extends Expression<infer T>
    ? Scalar<T, F, K> | Expression | QueryLike
    : A extends JoinPath
      ? object | null
      : unknown;

type MayFit<Given, Wanted> = unknown extends Given
  ? true
  : [Extract<NonNullable<Given>, Wanted> | Extract<Wanted, NonNullable<Given>>] extends [never]
    ? false
    : true;

type Compares<C, F, K, Given> = C extends unknown
  ? K extends keyof C
    ? [Given] extends [null]
      ? true
      : MayFit<Given, Compared<C[K], F, K>>
    : false
  : never;

type TargetOf<A> = A extends { readonly subjectTypes?: infer S } ? Extract<S, readonly [unknown]>[0] : never;
type Neighbours<C> = TargetOf<C[keyof C]>;
type NextNeighbours<M> = M extends { readonly c: infer C } ? Neighbours<C> : never;
type ComparesIn<M, K, Given> = M extends { readonly c: infer C; readonly fieldTypes?: infer F }
  ? Compares<C, F, K, Given>
  : never;

/** A variable keeps its type when it is assigned a query with a join, so a key may also be a nearby model's. */
type Misfit<V, C, F, MayBeJoined> = {
  [K in keyof V]-?: true extends Compares<C, F, K, V[K]>
    ? never
    : MayBeJoined extends true
      ? true extends ComparesIn<Neighbours<C> | NextNeighbours<Neighbours<C>>, K, V[K]>
        ? never
        : K
      : K;
}[keyof V];

/** `T`, with nothing inferred for it from here. */
type Settled<T> = [T][T extends unknown ? 0 : never];

/** Equalities on the attributes `C` of the fields `F`. `V` is what was given. */
export type FilterValues<C, F, V, MayBeJoined = false> = unknown extends C
  ? AnyValues
  : | { readonly [K in keyof Settled<C>]?: Compared<Settled<C>[K], Settled<F>, K> }
    | Plausible<V, C, F, MayBeJoined>
    | IfMayBe<[V] extends [never] ? false : [Misfit<V, C, F, MayBeJoined>] extends [never] ? true : false, AnyValues>;

type Plausible<V, C, F, MayBeJoined> = string extends keyof V
  ? AnyValues
  : [Misfit<V, C, F, MayBeJoined>] extends [never]
    ? V
    : never;

type KeysWith<F, Field> = { [K in keyof F]: F[K] extends { field: Field } ? K : never }[keyof F];
type PrimaryKeys<F> = { [K in keyof F]: "key" extends MarksOf<F, K> ? K : never }[keyof F];
type KeyPart<F, K> = K extends keyof F ? (F[K] extends { field: { value: infer T } } ? Scalar<T, F, K> : never) : never;
/** `K`, if it is not a union. */
type Sole<K, All = K> = K extends unknown ? ([All] extends [K] ? K : never) : never;

/** A subclass may mark a column of its own table, which only repeats its parent's key. */
type KeyForms<F, Parent, Keys = PrimaryKeys<F>> = [Keys] extends [never]
  ? unknown
  : | KeyPart<F, unknown extends Parent ? Sole<Keys> : Keys>
    | readonly KeyPart<F, Keys>[]
    | { readonly [K in Keys & keyof F]?: KeyPart<F, K> };

/** A primary key of the fields `F`: its value, or an array or an object of its parts. `Given` is what was given. */
export type KeyValue<F, Parent, Given> = [Given] extends [unknown]
  ? IfMayBe<DefiniteKey extends Given ? true : MayBeKey<F, Parent, Given>, unknown, KeyForms<F, Parent>>
  : // Never taken: it is where `Given` is inferred.
    Given;

type MayBeKey<F, Parent, Given> = unknown extends Given
  ? true
  : Given extends readonly (infer Part)[]
    ? [PrimaryKeys<F>] extends [never]
      ? true
      : MayFit<Part, KeyPart<F, PrimaryKeys<F>>>
    : Given extends Record<string, unknown>
      ? string extends keyof Given
        ? true
        : false extends { [K in keyof Given]: MayFit<Given[K], KeyPart<F, K & PrimaryKeys<F>>> }[keyof Given]
          ? false
          : true
      : MayFit<Given, KeyForms<F, Parent>>;

/**
 * Some databases number a sole integer key by themselves. A subclass needs nothing, since its columns may share a table,
 * as nullable, and its row may extend a parent's that exists.
 */
type Unavoidable<F, Supplied, Parent> = unknown extends Parent
  ? Exclude<
      KeysWith<F, { optional: false }>,
      Supplied | (Sole<PrimaryKeys<F>> & KeysWith<F, { value: number | bigint }>)
    >
  : never;

/** Has a row with the keys `Given` hold the columns that an INSERT needs, unless a composite or a hybrid may write them. */
export type NeededColumns<F, Supplied, Parent, Given extends PropertyKey> = object & {
  readonly [Symbol.iterator]?: never;
} & { readonly [K in Given]?: unknown } & ([Given & KeysWith<F, { kind: "composite" | "hybrid" }>] extends [never]
    ? { readonly [K in Exclude<Unavoidable<F, Supplied, Parent>, Given> & keyof F]: unknown }
    : unknown);

/** Refuses an option that starts from another model than the only one selected. */
export type OptionFor<Selected, F, Second, Start> = StartsFrom<Start> &
  IfMayBe<MayStart<Selected, F, Second, Start>, unknown, { readonly mustStartFrom: Selected }>;

type MayStart<Selected, F, Second, Start> = [Start] extends [Selected]
  ? true
  : string extends Start
    ? true
    : unknown extends F
      ? true
      : unknown extends Second
        ? false
        : true;

/** A select whose first thing has the fields `F` and the table `Name`. `Second` is unknown if that is all. */
export type Selecting<F, Name, Second> = object & {
  readonly subjectTypes?: Subjects<
    readonly [{ readonly fieldTypes?: F; readonly sourceName?: Name }, Second?, ...unknown[]]
  >;
};
