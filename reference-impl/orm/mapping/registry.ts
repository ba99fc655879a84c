import { createAll, dropAll } from "../../engine/schema-operations.js";
import { checkChoice, checkOptions, isPlainObject, listNames } from "../../sql/checks.js";
import { Emitter } from "../../sql/emitter.js";
import { ArgumentError } from "../../sql/errors.js";
import type { Expression, FromLike } from "../../sql/expressions/expression.js";
import { Catalog, type ColumnsOf, type TableOptions } from "../../sql/schema/catalog.js";
import { ColumnSpec } from "../../sql/schema/column-spec.js";
import { DEFINITION_OPTIONS } from "../../sql/schema/table-options.js";
import type { Table } from "../../sql/schema/table.js";
import { MappingError, UnmappedError } from "../errors.js";
import type { Attribute } from "../attributes/attribute.js";
import { configureAttributes, configureRelationships } from "./configure.js";
import { declareTable, derivedName, type Fields } from "./declare.js";
import {
  announced,
  MAPPING_EVENTS,
  MODEL_EVENTS,
  type AnyClass,
  type MappingEvents,
  type ModelEvents,
  type ObjectEvents,
} from "./events.js";
import { declareRemovably, predecessorOf, retire } from "./hot-reload.js";
import { declareImperative, plainAccessors, type MapOptions } from "./imperative.js";
import { INSTANCE_METHODS } from "./instance-methods.js";
import { mapperOf, mappers } from "../expressions/lookup.js";
import { setConstructOnLoad } from "./load-constructor.js";
import { Mapper, type Stage } from "./mapper.js";
import type {
  AbstractModel,
  AnyModel,
  Model,
  ModelMethods,
  ModelOptions,
  StrictValues,
  Values,
} from "./model-types.js";
import { install, isDeclared, modelClass, STATIC_MEMBERS } from "./model.js";
import { mappingChanged } from "../state/mapping-version.js";

/** Whether a relationship that was not loaded compiles, as by default, or is a type error. */
export type RelationshipTyping = "loose" | "strict";

/** Infers a registry's typing even from a subclass's `this`. `Self` takes anything, so `bind()` keeps a method generic. */
type Typed<Self, Given> = Self | { readonly typing?: Given };
type IsStrict<Given> = [Given] extends ["strict"] ? true : false;

/** The settings that all models of a registry share. */
export interface RegistryOptions {
  /** Derives a column's SQL name from its attribute's key, unless it is `named()`. */
  readonly naming?: "snake_case" | ((key: string) => string);
  /** What a table lists a column under, unless it is `keyed()`: its SQL name, which is the default, or its attribute's key. */
  readonly columnKey?: "name" | "attribute";
  /** Sees each column before it joins a table. A returned description takes its place. */
  readonly column?: (key: string, column: ColumnSpec) => ColumnSpec | void;
  /** The catalog for the models' tables. */
  readonly catalog?: Catalog;
  /** For a development server: a model or table that is defined again takes the place of the earlier one. */
  readonly hotReload?: boolean;
  /** With "strict", a relationship has its type only where it was loaded. It changes types, and nothing that runs. */
  readonly relationships?: RelationshipTyping;
}

/** The events of a registry: those of mapping, and those of every model in it. */
export type RegistryEvents = MappingEvents & ModelEvents;

type AsField<E> =
  E extends Expression<infer T>
    ? ColumnSpec<T, true, { numeric?: true }>
    : E extends readonly Expression<infer T>[]
      ? ColumnSpec<T, true, { numeric?: true }>
      : E;
type AsFields<C> = { [K in keyof C]: AsField<C[K]> };
type MappedFields<S, P> = Omit<S extends { c: infer C } ? AsFields<C> : Record<string, ColumnSpec>, keyof P> &
  AsFields<P>;
type Statics<M> = { [K in keyof M]: M[K] };

/** A plain class once it is mapped. */
export type MappedClass<C extends AnyClass, F, Strict = false> = Statics<Model<F, string, unknown, never, Strict>> &
  (new (
    ...args: ConstructorParameters<C>
  ) => InstanceType<C> & (Strict extends true ? StrictValues<F> : Values<F>) & ModelMethods<F>);

type SchemaArguments<F> = F extends (target: infer Target, catalog: Catalog, ...rest: infer Rest) => unknown
  ? [target: Target, ...Rest]
  : never;

/** A set of models, and the catalog of their tables. */
export class Registry<Typing extends RelationshipTyping = RelationshipTyping> {
  /** For type inference only. */
  declare readonly typing?: Typing;
  readonly catalog: Catalog;
  /** @internal */
  readonly options: RegistryOptions;
  /** @internal */
  readonly events = new Emitter<MappingEvents & ObjectEvents>([...MAPPING_EVENTS, ...MODEL_EVENTS]);
  /** @internal */
  readonly unconfigured = new Set<Mapper>();
  /** @internal */
  readonly named = new Map<string, Mapper>();
  readonly #mappers = new Map<Mapper, (() => void)[]>();
  readonly #announced = new WeakMap<Mapper, Set<Attribute>>();
  #configuring = false;

  constructor(options: RegistryOptions & { readonly relationships?: Typing } = {}) {
    checkOptions("A registry", options, ["hotReload", "naming", "columnKey", "column", "catalog", "relationships"]);
    checkChoice("relationships", options.relationships, ["loose", "strict"]);
    if (typeof options.naming !== "function") checkChoice("naming", options.naming, ["snake_case"]);
    checkChoice("hotReload", options.hotReload, [true, false]);
    checkChoice("columnKey", options.columnKey, ["name", "attribute"]);
    if (options.column !== undefined && typeof options.column !== "function")
      throw new ArgumentError("The option column is a function.");
    this.options = options;
    this.catalog = options.catalog ?? new Catalog();
    if (options.hotReload) this.catalog.redefinable = true;
  }

  get mappers(): readonly Mapper[] {
    return [...this.#mappers.keys()];
  }

  /** Declares a table and its model. */
  model<Name extends string, F, D extends string = never, Self = unknown, Given = unknown>(
    this: Typed<Self, Given>,
    table: Name,
    fields: F,
    options?: ModelOptions<NoInfer<F>, D>,
  ): Model<F, Name, unknown, D, IsStrict<Given>>;
  model(table: string, fields: Fields, options?: ModelOptions): unknown {
    return this.#declare(table, [() => fields], options);
  }

  /** Declares a table with no model, as `catalog.table()` does, whose columns take their SQL names from `naming`. */
  table<Name extends string, Specs extends Record<string, ColumnSpec>>(
    name: Name,
    columns: Specs,
    options?: TableOptions<ColumnsOf<Specs, Name>>,
  ): Table<ColumnsOf<Specs, Name>, Name> {
    if (!isPlainObject(columns)) throw new ArgumentError(`Table "${name}" needs its columns, as an object.`);
    const named = Object.entries(columns).map(([key, spec]) => [
      key,
      spec instanceof ColumnSpec ? spec.named(spec.settings.name ?? derivedName(this.options, key)) : spec,
    ]);
    return this.catalog.table(name, Object.fromEntries(named) as Specs, options);
  }

  /** Fields for several models to share. */
  abstract<F, Self = unknown, Given = unknown>(this: Typed<Self, Given>, fields: F): AbstractModel<F, IsStrict<Given>>;
  abstract(fields: Fields): unknown {
    const base = (stages: readonly Stage[]): object => ({
      with: (stage: Stage) => base([...stages, stage]),
      model: (table: string, own: Fields = {}, options?: ModelOptions) =>
        this.#declare(table, [...stages, () => own], options),
    });
    return base([() => fields]);
  }

  /** Maps a plain class to a table, a join or a subquery. It returns the same class, typed as a model. */
  map<C extends AnyClass, S extends FromLike, P = Record<never, never>, Self = unknown, Given = unknown>(
    this: Typed<Self, Given>,
    plain: C,
    selectable: S,
    options?: MapOptions<P>,
  ): MappedClass<C, MappedFields<S, P>, IsStrict<Given>>;
  /** Makes a model for a table, a join or a subquery that exists already. */
  map<S extends FromLike, P = Record<never, never>, Self = unknown, Given = unknown>(
    this: Typed<Self, Given>,
    selectable: S,
    options?: MapOptions<P>,
  ): Model<MappedFields<S, P>, string, unknown, never, IsStrict<Given>>;
  map(...args: unknown[]): unknown {
    const plain = typeof args[0] === "function" ? (args.shift() as AnyClass) : undefined;
    const [selectable, options = {}] = args as [FromLike, MapOptions?];
    checkOptions("map()", options, [
      "properties",
      "primaryKey",
      "allowPartialPks",
      "constructOnLoad",
      "discriminator",
      "identity",
    ]);
    if (plain !== undefined && mappers.get(plain)?.disposed === false) {
      throw new MappingError(
        `${plain.name} is already mapped. Map a subclass of it, or dispose() of its registry first.`,
      );
    }
    const model = plain ?? modelClass((selectable as { name?: string } | undefined)?.name ?? "Join");
    const mapper = new Mapper(this, model);
    this.enrol(mapper, options.identity, () => declareImperative(mapper, selectable, options));
    if (plain !== undefined) mapperOf(plain);
    if (!isDeclared(model)) {
      const methods = Object.entries(Object.getOwnPropertyDescriptors(INSTANCE_METHODS)).filter(
        ([key]) => !(key in model.prototype),
      );
      const members = { ...Object.fromEntries(methods), ...plainAccessors(mapper) };
      this.#mappers.set(mapper, [
        install(model, Object.getOwnPropertyDescriptors(STATIC_MEMBERS)),
        install(model.prototype as object, members),
      ]);
    }
    return model;
  }

  /** Announces classes that no query may ever name, such as subclasses that are only loaded through their parent. */
  add(...models: AnyModel[]): void {
    for (const model of models) {
      if (mapperOf(model).registry !== this) throw new MappingError(`${model.name} belongs to another registry.`);
    }
  }

  /** Finds a class by its name, once it has been used or added, or else by its table's, which outlasts a minifier. */
  get(name: string): AnyModel {
    const mapper = this.named.get(name) ?? this.mappers.find(({ localTable }) => localTable?.fullName === name);
    if (mapper !== undefined) return mapper.class as AnyModel;
    throw new UnmappedError(`The registry has no class called "${name}". It has: ${listNames(this.named.keys())}.`);
  }

  /** Listens to the registry's mappings, or to the objects of all its models. Returns the function that stops that. */
  on<K extends keyof (MappingEvents & ObjectEvents)>(
    event: K,
    listener: (MappingEvents & ObjectEvents)[K],
  ): () => void {
    return announced(this.events.on(event, listener));
  }

  /** Resolves and checks every relationship. The first use of a model does this by itself. */
  configure(): void {
    if (this.unconfigured.size === 0 || this.#configuring) return;
    this.#configuring = true;
    try {
      this.events.emit("beforeConfigured");
      // Opening a thunk can claim a class, or add to another model.
      while (this.unconfigured.size > 0)
        this.#configure([...new Set([...this.unconfigured].flatMap((each) => [each, ...each.descendants]))]);
    } finally {
      this.#configuring = false;
    }
    this.events.emit("afterConfigured");
  }

  /** Creates the tables that do not exist yet. */
  createAll(...[target, ...rest]: SchemaArguments<typeof createAll>): Promise<void> {
    return createAll(target, this.catalog, ...rest);
  }

  dropAll(...[target, ...rest]: SchemaArguments<typeof dropAll>): Promise<void> {
    return dropAll(target, this.catalog, ...rest);
  }

  /** Clears every mapping, which leaves the classes plain. The catalog keeps its tables. */
  dispose(): void {
    for (const [mapper, uninstall] of this.#mappers) {
      mapper.disposed = true;
      for (const undo of uninstall) undo();
    }
    for (const collection of [this.#mappers, this.unconfigured, this.named]) collection.clear();
    mappingChanged();
  }

  /** @internal Adds a mapper. If declaring it fails, it leaves no table behind. */
  enrol(mapper: Mapper, identity: unknown, declare: () => void, table?: { name?: string; schema?: string }): void {
    const earlier = this.options.hotReload && predecessorOf(mapper, identity, table);
    if (earlier) retire(earlier);
    const tables = this.catalog.tables.length;
    try {
      if (this.options.hotReload) declareRemovably(mapper, declare);
      else declare();
    } catch (error) {
      this.unconfigured.delete(mapper);
      for (const table of this.catalog.tables.slice(tables)) this.catalog.remove(table);
      throw error;
    }
    mapper.identity = identity;
    mappers.set(mapper.class, mapper);
    this.#mappers.set(mapper, []);
    this.unconfigured.add(mapper);
    for (const ancestor of mapper.lineage.slice(0, -1)) ancestor.descendants.push(mapper);
    mappingChanged();
  }

  /** @internal */
  forget(mapper: Mapper): void {
    this.#mappers.delete(mapper);
    this.unconfigured.delete(mapper);
    if (this.named.get(mapper.name) === mapper) this.named.delete(mapper.name);
    mappingChanged();
  }

  #declare(table: string, stages: readonly Stage[], options: ModelOptions = {}): AnyClass {
    checkOptions("model()", options, [
      "schema",
      "constraints",
      "discriminator",
      "identity",
      "primaryKey",
      "constructOnLoad",
      ...DEFINITION_OPTIONS,
    ]);
    const mapper = new Mapper(this, modelClass(table));
    setConstructOnLoad(mapper, options.constructOnLoad);
    this.enrol(mapper, options.identity, () => declareTable(mapper, table, stages, options), {
      name: table,
      schema: options.schema,
    });
    return mapper.class;
  }

  #configure(waiting: readonly Mapper[]): void {
    waiting.forEach(configureAttributes);
    waiting.forEach(configureRelationships);
    for (const mapper of waiting) this.unconfigured.delete(mapper);
    mappingChanged();
    for (const mapper of waiting) {
      for (const { target } of mapper.related) target.registry.configure();
      // Its class is not known until it is used, and that has it configured again.
      if (!mapper.claimed) continue;
      const known = this.#announced.get(mapper);
      if (known === undefined) this.events.emit("instrumentClass", mapper, mapper.class);
      for (const [key, attribute] of mapper.attributes) {
        if (!known?.has(attribute)) this.events.emit("attributeInstrument", mapper.class, key, attribute);
      }
      this.#announced.set(mapper, new Set(mapper.attributes.values()));
      if (known === undefined) this.events.emit("mapperConfigured", mapper, mapper.class);
    }
  }
}
