import type { Criterion, Expr } from "../../sql/expressions/expr.js";
import type { Expression, FromLike, QueryLike } from "../../sql/expressions/expression.js";
import type { ColumnSpec } from "../../sql/schema/column-spec.js";
import type { Column } from "../../sql/schema/column.js";
import type { ConstraintSpec } from "../../sql/schema/constraints.js";
import type { TableDefinition } from "../../sql/schema/table-options.js";
import type { Table } from "../../sql/schema/table.js";
import type { Subjects } from "../../sql/statements/given-types.js";
import type { Query, QueryExtensions } from "../query/query.js";
import type { FieldSpec } from "../attributes/attribute.js";
import type { ConstructOptions, ObjectEvents } from "./events.js";
import type { KnownLoads, Loaded, LoadedRelationships, LoadSpec } from "./loaded-types.js";
import type { HybridExpr } from "../attributes/hybrid.js";
import type { RelationshipExpr } from "../expressions/relationship-expr.js";
import type { AttributeExpr } from "../attributes/value-attributes.js";

// A thunk is opened only when its own key is read. Anything that opens them all at once meets the cycle between two
// models that refer to each other, which is why no parameter here is typed as `() => X`.

/** The type of a model's objects. */
export type Instance<M> = M extends abstract new (...args: never) => infer I ? I : never;
/** Any model. */
export type AnyModel = FromLike & (abstract new (...args: never) => object);
export type FieldsOf<M> = M extends { readonly fieldTypes?: infer F } ? NonNullable<F> : Record<string, ColumnSpec>;
export type NameOf<M> = M extends { readonly sourceName?: infer N extends string } ? N : string;

export type Described<F> = (F extends () => infer S ? S : F) extends { field: infer D } ? D : never;
type ModelQuery<M> = Query<[Extract<M, AnyModel>]>;

/** A dynamic relationship as it is read: a query, whose membership can be changed. */
export type DynamicQuery<M, Q = unknown> = QueryExtensions<Q> &
  ModelQuery<M> & { append(...members: Instance<M>[]): void; remove(...members: Instance<M>[]): void };

type ValueOf<F> =
  Described<F> extends infer D
    ? D extends { kind: "method"; args: infer A extends unknown[]; value: infer T }
      ? (...args: A) => T
      : D extends { value: infer T }
        ? T
        : D extends { kind: "many"; model: infer M }
          ? Instance<M>[]
          : D extends { kind: "one"; model: infer M; empty: infer Empty }
            ? Instance<M> | Empty
            : D extends { kind: "dynamic"; model: infer M; query: infer Q }
              ? DynamicQuery<M, Q>
              : never
    : never;

type InputOf<F> =
  Described<F> extends infer D
    ? D extends { kind: "column"; value: infer T }
      ? T | Expression<T | null> | QueryLike
      : D extends { kind: "many" | "dynamic"; model: infer M }
        ? readonly Instance<M>[]
        : D extends { kind: "computed" | "method" }
          ? never
          : ValueOf<F>
    : never;

type AttributeOf<F, Key extends string, Name extends string> =
  Described<F> extends infer D
    ? D extends { kind: "method"; args: infer A extends unknown[]; value: infer T }
      ? (...args: { [I in keyof A]: A[I] | Expression<A[I]> }) => Expr<T, Key, Name>
      : D extends { kind: "hybrid"; value: infer T }
        ? HybridExpr<T, Key, Name>
        : D extends { attribute: infer A }
          ? A
          : D extends { value: infer T }
            ? AttributeExpr<T, Key, Name>
            : D extends { model: infer M }
              ? RelationshipExpr<M, NameOf<M>, Name>
              : never
    : never;

/** The attributes of an object. */
export type Values<F> = { -readonly [K in keyof F]: ValueOf<F[K]> };
/** The attributes of an object in a strict registry: a relationship can be assigned, and has no type until it is loaded. */
export type StrictValues<F> = { -readonly [K in keyof F]: StrictValueOf<F[K]> };
type StrictValueOf<F> = Described<F> extends { kind: "many" | "one" } ? unknown : ValueOf<F>;
/** `Model.c`. */
export type Attributes<F, Name extends string = string> = {
  readonly [K in keyof F]: AttributeOf<F[K], K & string, Name>;
};

type Covers<F> = F extends { field: { covers: infer Keys } } ? Keys : never;
type IfRequired<F> = NoInfer<F> extends { field: { optional: false } } ? unknown : never;
type RequiredKey<F, Supplied> = unknown extends F
  ? never
  : Exclude<{ [K in keyof F]: K & IfRequired<F[K]> }[keyof F], { [K in keyof F]: Covers<F[K]> }[keyof F] | Supplied>;
export type Inputs<F> = { readonly [K in keyof F]?: InputOf<F[K]> };
/** What a model's constructor takes. `Supplied` names columns that the mapping fills. */
export type Init<F, Supplied = never> = InOnePiece<InitParts<F, RequiredKey<F, Supplied>>>;
// `Needed` is a parameter so that it is worked out once, and not again for each key.
type InitParts<F, Needed extends keyof F> = { readonly [K in Needed]: NamedInput<F[K], K> } & {
  readonly [K in keyof F as K extends Needed ? never : K]?: NamedInput<F[K], K>;
};

// A type error prints these. It then begins with the required fields or the wrong one, and not with the whole model.
type InOnePiece<T> = { [K in keyof T]: T[K] } & unknown;
type ValueFor<_Key, T> = T | Expression<T | null> | QueryLike;
type NamedInput<F, Key> = F extends { field: { kind: "column"; value: infer T } } ? ValueFor<Key, T> : InputOf<F>;

type TargetOf<F> = Described<F> extends { model: infer M } ? M : never;

/** An object of the fields `F` with nothing loaded. */
export type Bare<F> = StrictValues<F> & { $set(values: Inputs<F>): unknown };

/** The methods of every object of a model. */
export interface ModelMethods<F> {
  /** Loads the relationships that `loads` describes, as far as they are not loaded, and gives this same object. */
  $load<Self, const L extends object & LoadSpec<Self>>(
    this: Self,
    loads: L & KnownLoads<Self, L>,
  ): Promise<Loaded<Self, L>>;
  /** The same inside a method, where the compiler does not know the type of `this`. */
  $load<const L extends object & LoadSpec<Bare<F>>>(
    loads: L & KnownLoads<Bare<F>, L>,
  ): Promise<LoadedRelationships<Bare<F>, L> & this>;
  /** Loads an attribute if it is unloaded or stale, and gives it. Loads asked for in one tick share a SELECT. */
  $load<K extends keyof F & string>(key: K): Promise<ValueOf<F[K]>>;
  /** Loads whichever of the ordinary columns are unloaded or stale. */
  $load(): Promise<this>;
  /** A query for what a relationship holds, which leaves the relationship itself alone. */
  $query<K extends keyof F & string>(key: K): ModelQuery<TargetOf<F[K]>>;
  /** Adds to a list, whether or not it is loaded. */
  $add<K extends keyof F & string>(key: K, ...members: Instance<TargetOf<F[K]>>[]): void;
  /** Removes from a list, whether or not it is loaded. */
  $remove<K extends keyof F & string>(key: K, ...members: Instance<TargetOf<F[K]>>[]): void;
  /** Assigns as the constructor does, so a column may be given a SQL expression. */
  $set(values: Inputs<F>): this;
  /** What a load named with `as(name)` found. */
  $view<K extends keyof F & string>(key: K, name: string): Readonly<ValueOf<F[K]>>;
  /** The criteria that a list was loaded with, or null if it was loaded whole. */
  $criteria(key: keyof F & string): Expr<boolean> | null;
  toJSON(): Record<string, unknown>;
}

/** What `.with()` may add. `Self` types the object that a hybrid's `get` and `set` receive. */
export type LaterFields<Self> = Readonly<
  Record<string, FieldSpec<{ kind: string; self?: (self: Self) => void }> | ColumnSpec | (() => void)>
>;

export interface TableSettings<C = Record<string, Column>> extends TableDefinition {
  readonly schema?: string;
  readonly constraints?: readonly ConstraintSpec[] | ((c: C) => readonly ConstraintSpec[]);
}

type PlainColumns<F> = { readonly [K in keyof F]: F[K] extends { field: { value: infer T } } ? Expr<T> : never };

/** The settings of a model and of its table. */
export interface ModelOptions<F = Record<string, ColumnSpec>, Discriminator = string> extends TableSettings<
  PlainColumns<F>
> {
  /** The key of the column that says each row's class, or a function that gives an expression which does. */
  readonly discriminator?: Discriminator | ((c: PlainColumns<F>) => Expression | QueryLike);
  /** The discriminator's value for this class. */
  readonly identity?: string | number;
  /** The keys of the columns that identify a row, where the table has no primary key. */
  readonly primaryKey?: readonly string[];
  /** Runs the constructor, with no arguments, for loaded objects too, which gives them fields and `#private` members. */
  readonly constructOnLoad?: boolean;
}

/** The settings of a subclass, and of its table if it has one. */
export interface SubclassOptions<F = Record<string, ColumnSpec>, G = Record<string, ColumnSpec>> extends TableSettings<
  PlainColumns<G>
> {
  /** A table of its own, joined to the parent's. Without one, its columns are added to the parent's table. */
  readonly table?: string;
  readonly identity?: string | number;
  /** Its table holds whole objects, and has no link to the parent's. */
  readonly concrete?: boolean;
  /** As for `model()`. The default is the parent's. */
  readonly constructOnLoad?: boolean;
  /** How its table joins the parent's, where the foreign keys do not say. */
  readonly inheritCondition?: (own: PlainColumns<G>, parent: PlainColumns<F>) => Criterion;
}

/** A model with the fields `F`. Extend it with a class to give it a name and methods. */
export interface Model<
  F = Record<string, ColumnSpec>,
  Name extends string = string,
  Base = unknown,
  Supplied = never,
  Strict = false,
> extends FromLike {
  new (
    ...init: RequiredKey<F, Supplied> extends never
      ? [values?: Init<F, Supplied>, options?: ConstructOptions]
      : [values: Init<F, Supplied>, options?: ConstructOptions]
  ): Base & (Strict extends true ? StrictValues<F> : Values<F>) & ModelMethods<F>;
  /** For type inference only. */
  readonly fieldTypes?: F;
  /** For type inference only. */
  readonly suppliedKeys?: Subjects<readonly [Supplied]>;
  /** For type inference only. */
  readonly parentType?: Base;
  /** For type inference only. */
  readonly openTypes?: Subjects<[F] extends [never] ? readonly [true] : readonly [never]>;
  /** For type inference only. */
  readonly sourceName?: Name;
  /** The attributes, as SQL expressions. */
  readonly c: Attributes<F, Name>;
  readonly table: Table;
  /** Adds attributes that are built from the earlier ones. */
  with<G extends LaterFields<Values<F> & Pick<ModelMethods<F>, "$set">>>(
    more: (c: NoInfer<Attributes<F, Name>>) => G,
  ): Model<F & G, Name, Base, Supplied, Strict>;
  /** A model that inherits from this one. */
  subclass<Self, G = Record<never, never>>(
    this: Self,
    options: SubclassOptions<NoInfer<F>, NoInfer<G>>,
    fields?: G,
  ): Model<Omit<F, keyof G> & G, Name, Instance<Self>, Supplied, Strict>;
  /** Adds a listener, and returns the function that removes it. With `propagate`, it hears of subclasses too. */
  on<Self, K extends keyof ObjectEvents>(
    this: Self,
    event: K,
    listener: ObjectEvents<Instance<Self>>[K],
    options?: { propagate?: boolean },
  ): () => void;
  /** Checks each value given to an attribute, or each member added to a list. A returned value replaces it. */
  validates<Self, K extends keyof F & string>(
    this: Self,
    key: K,
    validator: (value: Validated<F[K]>, object: Instance<Self>) => Validated<F[K]> | void,
  ): () => void;
}

type Validated<F> = Described<F> extends { model: infer M } ? Instance<M> : ValueOf<F>;

/** Fields that several models share. It has no table of its own. */
export interface AbstractModel<F, Strict = false> {
  /** Adds attributes, which each model builds from its own columns. */
  with<G extends LaterFields<Values<F>>>(more: (c: NoInfer<Attributes<F>>) => G): AbstractModel<F & G, Strict>;
  model<Name extends string, G = Record<never, never>, D extends string = never>(
    table: Name,
    fields?: G,
    options?: ModelOptions<NoInfer<F & G>, D>,
  ): Model<F & G, Name, unknown, D, Strict>;
}
