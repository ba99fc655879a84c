import type { Criterion, SortKey } from "../../sql/expressions/expr.js";
import type { Described, Inputs, Instance } from "./model-types.js";

/** The fields of the model that `T` is an object of. */
type FieldsIn<T> = T extends { $set(values: Inputs<infer F>): unknown } ? F : never;
type FieldIn<T, K> = K extends keyof FieldsIn<T> ? Described<FieldsIn<T>[K]> : never;
type KeysOfKind<F, Kind> = { [K in keyof F]-?: Described<F[K]> extends { kind: Kind } ? K : never }[keyof F];
type Related<T> = KeysOfKind<FieldsIn<T>, "many" | "one">;
type Member<D> = D extends { model: infer M } ? Instance<M> : never;
type Holding<D, T> = D extends { kind: "one"; empty: infer Empty } ? T | Empty : T[];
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
export type KnownLoads<T, L, Settings = never> = {
  readonly [K in keyof L]: K extends Settings
    ? unknown
    : K extends Related<T>
      ? L[K] extends object
        ? KnownLoads<Member<FieldIn<T, K>>, L[K], FieldIn<T, K> extends { kind: "many" } ? keyof ListLoad : never>
        : unknown
      : never;
};

/** The relationships that `L` is sure to load. */
type Sure<L> = { [K in keyof L]-?: [L[K]] extends [true | object] ? K : never }[keyof L] & string;
type Named<L> = Exclude<Sure<L>, `$${string}`>;
type Below<L, K extends keyof L> = [L[K]] extends [true] ? unknown : L[K];
type Held<V> = V extends readonly (infer Each)[] ? Each : NonNullable<V>;

/** Whether the load has a type to add, which it has not outside a strict registry. */
export type Adds<T, L, K = Named<L>> = K extends keyof T & keyof L
  ? unknown extends T[K]
    ? true
    : Adds<Held<T[K]>, Below<L, K>>
  : never;

/** The relationships that a load gives their types. */
export type LoadedRelationships<T, L> = {
  [K in Named<L> & keyof T & keyof L]: Holding<
    FieldIn<T, K>,
    Loaded<unknown extends T[K] ? Member<FieldIn<T, K>> : Held<T[K]>, Below<L, K>>
  >;
};

/** An object of type `T` with what `L` describes loaded. It is still a `T`, with its methods. */
export type Loaded<T, L> = [Adds<T, L>] extends [never] ? T : LoadedRelationships<T, L> & T;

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
type Present<F, When> = { [K in keyof F]-?: When extends Presence<Described<F[K]>> ? K : never }[keyof F];
type ValueIn<T, K> = FieldIn<T, K> extends { value: infer V } ? V : never;
type Nested<T, L, K extends keyof L> = Holding<FieldIn<T, K>, Plain<Member<FieldIn<T, K>>, Below<L, K>>>;
type Unsure<T, L> = { [K in keyof L]-?: [L[K]] extends [false | undefined] ? never : K }[keyof L] & Related<T>;

/** What `plain()` gives for an object of type `T`: its columns and computed values, and what `L` loads. */
export type Plain<T, L = unknown> = {
  [K in Present<FieldsIn<T>, "always">]: ValueIn<T, K>;
} & { [K in Present<FieldsIn<T>, "deferred">]?: ValueIn<T, K> } & {
  [K in Named<L> & keyof L]: Nested<T, L, K>;
} & { [K in Exclude<Unsure<T, L>, Named<L>> & keyof L]?: Nested<T, L, K> } extends infer Parts
  ? { [K in keyof Parts]: Parts[K] }
  : never;
