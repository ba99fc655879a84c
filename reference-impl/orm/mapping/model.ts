import { checkChoice, checkOptions } from "../../sql/checks.js";
import { ArgumentError } from "../../sql/errors.js";
import { AS_FROM } from "../../sql/expressions/expression.js";
import type { Table } from "../../sql/schema/table.js";
import type { FromNode } from "../../sql/tree/nodes.js";
import { DEFINITION_OPTIONS } from "../../sql/schema/table-options.js";
import { MappingError } from "../errors.js";
import { InstanceState, stateOf, type Values } from "../state/state.js";
import type { Undo } from "./all-or-none.js";
import { addStage, declareSubclass, type Fields } from "./declare.js";
import { announced, type AnyClass, type ConstructOptions, type ObjectEvents, type Validator } from "./events.js";
import { quickStoreFor } from "./initial-values.js";
import { assignColumns, assignOthers, INSTANCE_METHODS } from "./instance-methods.js";
import { findMapper, mapperOf } from "../expressions/lookup.js";
import { setConstructOnLoad, takeLoaded } from "./load-constructor.js";
import { Mapper, type Stage } from "./mapper.js";
import type { SubclassOptions } from "./model-types.js";
import { valuesPrototype } from "../state/prototypes.js";

/** The members of every model. `Model` documents and types them. */
export const STATIC_MEMBERS = {
  get c(): unknown {
    return mapperOf(this).entity.c;
  },

  get table(): Table {
    const mapper = mapperOf(this);
    if (mapper.localTable !== undefined) return mapper.localTable;
    throw new MappingError(`${mapper.name} is mapped to a join or a subquery. Use inspect(${mapper.name}).selectable.`);
  },

  [AS_FROM](): FromNode {
    return mapperOf(this).entity;
  },

  with(stage: Stage): unknown {
    addStage(findMapper(this) ?? mapperOf(this), stage);
    return this;
  },

  subclass(options: SubclassOptions, fields: Fields = {}): AnyClass {
    checkOptions("subclass()", options ?? null, [
      "table",
      "schema",
      "identity",
      "concrete",
      "inheritCondition",
      "constructOnLoad",
      "constraints",
      // Without a table of its own, there is nothing for these to describe.
      ...(options?.table === undefined ? [] : DEFINITION_OPTIONS),
    ]);
    if (options.concrete && options.table === undefined)
      throw new MappingError("A concrete subclass needs a table of its own.");
    const parent = mapperOf(this);
    checkChoice("concrete", options.concrete, [true, false]);
    if (options.inheritCondition !== undefined && (options.table === undefined || options.concrete))
      throw new MappingError(
        "inheritCondition joins a subclass's table to its parent's. Give it a table, and no concrete.",
      );
    if (options.table === undefined && options.schema !== undefined && options.schema !== parent.localTable?.schema)
      throw new MappingError("A subclass with no table of its own is in its parent's schema. Give it a table.");
    const model = modelClass(options.table ?? String(options.identity ?? parent.name), parent.class);
    const inheritance = options.concrete ? "concrete" : options.table === undefined ? "single" : "joined";
    const mapper = new Mapper(parent.registry, model, parent, inheritance);
    setConstructOnLoad(mapper, options.constructOnLoad);
    parent.registry.enrol(mapper, options.identity, () => declareSubclass(mapper, parent, fields, options), {
      name: options.table,
      schema: options.schema,
    });
    return model;
  },

  on<K extends keyof ObjectEvents>(
    event: K,
    listener: ObjectEvents[K],
    options: { propagate?: boolean } = {},
  ): () => void {
    checkOptions("on()", options, ["propagate"]);
    checkChoice("propagate", options.propagate, [true, false]);
    const { events } = mapperOf(this);
    return announced((options.propagate ? events.propagated : events.own).on(event, listener));
  },

  validates(key: string, validator: Validator): () => void {
    const mapper = mapperOf(this);
    if (!mapper.has(key)) mapper.attribute(key);
    if (typeof validator !== "function")
      throw new ArgumentError("validates() takes an attribute's key and a function.");
    return mapper.events.validate(key, validator);
  },
};

/** Gives a class those of the members that it does not have of its own, and returns the way to take them off. */
export function install(target: object, members: PropertyDescriptorMap): () => void {
  const added = Reflect.ownKeys(members).filter((key) => !Object.hasOwn(target, key));
  for (const key of added)
    Object.defineProperty(target, key, { ...members[key as string], enumerable: false, configurable: true });
  return () => added.forEach((key) => Reflect.deleteProperty(target, key));
}

const NO_OPTIONS: ConstructOptions = Object.freeze({});

function checkConstructOptions({ name }: Mapper, options: ConstructOptions): void {
  checkOptions(`The constructor of ${name}`, options, ["session"]);
  if (options.session !== undefined && options.session !== null && typeof options.session.add !== "function")
    throw new ArgumentError("The option session takes a session, or null.");
}

/** Takes an object that could not be built out of its relationships, from which a cascade would save it. */
function abandon(state: InstanceState): void {
  for (const relationship of state.mapper.related) {
    if (relationship.mirror === undefined) continue;
    for (const member of relationship.members(state)) relationship.mirror.follow(stateOf(member), state, false);
  }
  state.unit?.release(state);
}

function construct(mapper: Mapper, self: object, given: unknown, options: ConstructOptions): object {
  if (options !== NO_OPTIONS) checkConstructOptions(mapper, options);
  mapper.registry.configure();
  const prototype = valuesPrototype(mapper);
  const state = new InstanceState(
    mapper,
    (prototype === mapper.class.prototype ? self : Object.create(prototype)) as Values,
  );
  const { hooks, identity } = mapper;
  for (let i = 0; i < hooks.init.length; i++) hooks.init[i]!(state.object, (given ?? {}) as Values);
  let undo: Undo | undefined;
  try {
    const discriminator = identity === undefined ? undefined : mapper.discriminator;
    if (discriminator?.kind === "column") mapper.attributeOfColumn(discriminator)?.change(state, identity);
    const listened = hooks.validators !== undefined || hooks.set.length > 0;
    const store = listened ? undefined : (mapper.quickStore ??= quickStoreFor(mapper));
    const later = given === undefined ? undefined : assignColumns(state, given, store);
    if (later !== undefined) assignOthers(state, given as Values, later, (undo = {}));
    options.session?.add(state.object);
    for (let i = 0; i < hooks.constructed.length; i++) hooks.constructed[i]!(state.object, options);
  } catch (error) {
    abandon(state);
    undo?.restore?.();
    for (const listener of hooks.initFailure) listener(state.object, error);
    throw error;
  }
  return state.object;
}

/** The class that every declared model extends. */
class ModelBase {
  constructor(values?: unknown, options: ConstructOptions = NO_OPTIONS) {
    const loaded = takeLoaded(new.target);
    if (loaded !== undefined) return loaded.object;
    const mapper = findMapper(new.target) && mapperOf(new.target);
    // Once its registry is disposed of, a model is a plain class.
    return mapper === undefined ? Object.assign(this, values) : construct(mapper, this, values, options);
  }
}

install(ModelBase, Object.getOwnPropertyDescriptors(STATIC_MEMBERS));
install(ModelBase.prototype, Object.getOwnPropertyDescriptors(INSTANCE_METHODS));

export function modelClass(name: string, parent: AnyClass = ModelBase): AnyClass {
  return Object.defineProperty(class extends (parent as typeof ModelBase) {}, "name", { value: name });
}

export function isDeclared(model: AnyClass): boolean {
  return model.prototype instanceof ModelBase;
}
