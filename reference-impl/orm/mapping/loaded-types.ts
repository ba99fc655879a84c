import type { Criterion, SortKey } from "../../sql/expressions/expr.js";
import type { Described, Inputs, Instance } from "./model-types.js";

// These are worked out for every load of a program, so they keep to what the compiler does cheaply. A test takes one
// field and no key, so that models share its result. `unknown extends X ? never : …` has the result remembered.
// `NoInfer<X> extends …` keeps a union whole, for less than `[X] extends […]`.

/** The fields of the model that `T` is an object of. */
type FieldsIn<T> = T extends { $set(values: Inputs<infer F>): unknown } ? F : never;
type At<T, K extends PropertyKey> = (T & Record<PropertyKey, unknown>)[K];
type FieldIn<T, K extends PropertyKey> = Described<At<FieldsIn<T>, K>>;
type IfRelated<Field> = Described<Field> extends { kind: "many" | "one" } ? unknown : never;
type RelatedKeys<F> = unknown extends F ? never : { [K in keyof F]-?: K & IfRelated<F[K]> }[keyof F];
type Related<T> = RelatedKeys<FieldsIn<T>>;
type Member<D> = D extends { model: infer M } ? Instance<M> : never;
type Holding<D, T> = D extends { empty: infer Empty } ? T | Empty : T[];
type Given<C, T> = T | ((c: C) => T);
type ColumnsOf<D> = D extends { model: infer M extends { readonly c: unknown } } ? M["c"] : never;

/** Which members of a list each parent gets. `C` is the members' attributes. */
export interface ListLoad<C = never> {
  /** Keeps the members for which it holds. */
  readonly $where?: Given<C, Criterion>;
  /** Takes the place of the relationship's own order. */
  readonly $orderBy?: Given<C, SortKey | readonly SortKey[]>;
  /** The most members that each parent gets. */
  readonly $limit?: number;
}

type Beneath<D> = D extends { kind: "many" } ? LoadSpec<Member<D>> & ListLoad<ColumnsOf<D>> : LoadSpec<Member<D>>;

/** What can be loaded for an object of type `T`, such as `{ books: { reviews: true } }`. */
export type LoadSpec<T> = { readonly [K in Related<T>]?: boolean | Beneath<FieldIn<T, K>> };

/** A constraint lets unknown keys through, and this refuses them. */
export type KnownLoads<T, L, Settings = never> =
  Doubtful<T, L, Settings> extends never
    ? unknown
    : { readonly [K in keyof L]: K extends Settings ? unknown : KnownBelow<FieldIn<T, K>, L[K]> };
/** A quick test that spares the usual load the full one. It stops at optional keys, which may go on without end. */
type Doubtful<T, L, Settings> = {
  [K in keyof L]-?: K extends Settings ? never : DoubtfulBelow<FieldIn<T, K>, L[K]>;
}[keyof L];
type DoubtfulBelow<D, V> =
  KindOf<D> extends never
    ? true
    : undefined extends V
      ? true
      : V extends object
        ? Doubtful<Member<D>, V, SettingsOf<D>>
        : never;
type KindOf<D> = D extends { kind: infer Kind extends "many" | "one" } ? Kind : never;
type KnownBelow<D, V> =
  KindOf<D> extends never ? never : NoInfer<V> extends object ? KnownLoads<Member<D>, V, SettingsOf<D>> : unknown;
type SettingsOf<D> = KindOf<D> extends "many" ? keyof ListLoad : never;

type IfSure<V> = NoInfer<V> extends true | object ? unknown : never;
/** The relationships that `L` is sure to load. */
type Named<L, K extends keyof L = keyof L> = K extends `$${string}` ? never : K & string & IfSure<L[K]>;
type Deeper<V> = NoInfer<V> extends object ? V : unknown;
type Held<V> = V extends readonly (infer Each)[] ? Each : NonNullable<V>;
type ValueAt<T, K extends PropertyKey> = T extends Record<K, infer V> ? V : never;

/** Whether the load has a type to add, which it has not outside a strict registry. */
export type Adds<T, L> = unknown extends L ? never : { [K in Named<L>]: AddsTo<ValueAt<T, K>, L[K]> }[Named<L>];
type AddsTo<V, L> = unknown extends V ? true : Adds<Held<V>, Deeper<L>>;
type MemberSoFar<V, D> = unknown extends V ? Member<D> : Held<V>;

/** The relationships that a load gives their types. */
export type LoadedRelationships<T, L> = {
  [K in Named<L>]: Holding<FieldIn<T, K>, Loaded<MemberSoFar<ValueAt<T, K>, FieldIn<T, K>>, Deeper<L[K]>>>;
};

/** An object of type `T` with what `L` describes loaded. It is still a `T`, with its methods. */
export type Loaded<T, L> = Adds<T, L> extends never ? T : LoadedRelationships<T, L> & T;

/** A column is hidden, there only after `undefer()`, or always there. */
type Presence<D> = D extends { marks: infer Marks }
  ? Marks extends { hidden: true }
    ? never
    : "deferred" extends keyof Marks
      ? "deferred"
      : "always"
  : D extends { kind: "column" | "computed" }
    ? "always"
    : never;
type IfPresent<Field, When> = When extends Presence<Described<Field>> ? unknown : never;
type Present<F, When> = unknown extends F ? never : { [K in keyof F]-?: K & IfPresent<F[K], When> }[keyof F];
type IfPossible<V> = NoInfer<V> extends false | undefined ? never : unknown;
type Unsure<T, L> = unknown extends L
  ? never
  : Exclude<{ [K in keyof L]-?: K & IfPossible<L[K]> }[keyof L] & Related<T>, Named<L>>;
type PlainValue<D, L> = D extends { value: infer V } ? V : Holding<D, Plain<Member<D>, Deeper<L>>>;
type Keys<Sure extends PropertyKey, Optional extends PropertyKey> =
  NoInfer<Optional> extends never ? Record<Sure, unknown> : Record<Sure, unknown> & Partial<Record<Optional, unknown>>;
// With `& unknown`, the compiler prints the members in place of this name.
type PlainObject<T, L, Shape> = { [K in keyof Shape]: PlainValue<FieldIn<T, K>, At<L, K>> } & unknown;

/** What `plain()` gives for an object of type `T`: its columns and computed values, and what `L` loads. */
export type Plain<T, L = unknown> = PlainObject<
  T,
  L,
  Keys<Present<FieldsIn<T>, "always"> | Named<L>, Present<FieldsIn<T>, "deferred"> | Unsure<T, L>>
>;
