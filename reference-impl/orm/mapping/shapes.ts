// The plain shapes of a model's data, for the edge of an application.
import type { FieldsOf, Instance } from "./model-types.js";

type Flat<T> = { [K in keyof T]: T[K] } & unknown;
type Described<F> = (F extends () => infer S ? S : F) extends { field: infer D } ? D : never;
type ValueIn<F> = Described<F> extends { value: infer T } ? T : never;
type KeysWith<F, Field> = { [K in keyof F]: F[K] extends { field: Field } ? K : never }[keyof F];

/** The keys of the columns that carry one of `Mark`, such as "key" or "version". */
export type MarkedKey<M, Mark extends string, F = FieldsOf<M>> = {
  [K in keyof F]: F[K] extends { field: { marks: infer Marks } } ? (Mark extends keyof Marks ? K : never) : never;
}[keyof F];
/** The key of the discriminator, which the mapping fills. */
export type SuppliedKey<M> = M extends { readonly suppliedKeys?: infer S } ? Extract<S, readonly [string]>[0] : never;
export type ColumnKey<M> = KeysWith<FieldsOf<M>, { kind: "column" }>;
export type WritableKey<M> = Exclude<ColumnKey<M>, MarkedKey<M, "computed">>;
/** The columns that have no other way to get a value. */
export type NeededKey<M> = Exclude<KeysWith<FieldsOf<M>, { optional: false }>, SuppliedKey<M>>;

type ValuesAt<M, Keys> = { [K in Keys & keyof FieldsOf<M>]: ValueIn<FieldsOf<M>[K]> };

/** Every column of a model, hidden ones too, as its objects hold them: `InferRow<typeof User>`. */
export type InferRow<M> = Flat<ValuesAt<M, ColumnKey<M>>>;

/** The columns of a new row. One that can get its value in another way is optional, and a computed one is absent. */
export type InferInsert<M> = Flat<
  ValuesAt<M, NeededKey<M>> & Partial<ValuesAt<M, Exclude<WritableKey<M>, NeededKey<M>>>>
>;

/** Any of the columns that can be assigned. */
export type InferUpdate<M> = Flat<Partial<ValuesAt<M, WritableKey<M>>>>;

/** A value once it has been written as JSON and read back. */
export type AsJson<T> = unknown extends T
  ? T
  : T extends bigint
    ? string
    : T extends { toJSON(): infer Written }
      ? Written
      : T extends Uint8Array
        ? Record<string, number>
        : T extends readonly (infer Element)[]
          ? number extends T["length"]
            ? AsJson<Element>[]
            : { [K in keyof T]: AsJson<T[K]> }
          : T extends object
            ? { [K in keyof T as T[K] extends (...args: never) => unknown ? never : K]: AsJson<T[K]> }
            : T;

type ShownKey<M> = Exclude<ColumnKey<M>, MarkedKey<M, "hidden">>;
type LoadableKey<F> = {
  [K in keyof F]: Described<F[K]> extends { kind: "computed" | "many" | "one" } ? K : never;
}[keyof F];
type JsonOfField<F> =
  Described<F> extends infer D
    ? D extends { kind: "many"; model: infer Target }
      ? InferJson<Target>[]
      : D extends { kind: "one"; model: infer Target; empty: infer Empty }
        ? InferJson<Target> | Empty
        : AsJson<ValueIn<F>>
    : never;
type JsonOfFields<M, F = FieldsOf<M>> = Flat<
  { [K in Exclude<ShownKey<M>, MarkedKey<M, "deferred">> & keyof F]: JsonOfField<F[K]> } & {
    [K in ((ShownKey<M> & MarkedKey<M, "deferred">) | LoadableKey<F>) & keyof F]?: JsonOfField<F[K]>;
  }
>;

/**
 * What a client reads from an object's JSON: no hidden column, and text for bigints and Dates. What may not be loaded
 * is optional. A class's own `toJSON` is followed, where its result has a type.
 */
export type InferJson<M> =
  Instance<M> extends { toJSON(): infer Written }
    ? string extends keyof Written
      ? JsonOfFields<M>
      : AsJson<Written>
    : JsonOfFields<M>;
