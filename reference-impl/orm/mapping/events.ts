import type { Connection } from "../../engine/connection/connection.js";
import { Emitter } from "../../sql/emitter.js";
import type { ColumnSpec } from "../../sql/schema/column-spec.js";
import type { Attribute } from "../attributes/attribute.js";
import type { Mapper } from "./mapper.js";
import { mappingChanged } from "../state/mapping-version.js";

type Done = unknown;

/** What a model's constructor takes after the values. */
export interface ConstructOptions {
  /** The session for the new object to join. With null it joins none, even where new objects are added by themselves. */
  readonly session?: { add(object: object): unknown } | null;
}

/** What happens to the objects of a model. A flush or a load waits for a listener that returns a promise. */
export interface ModelEvents<T = object> {
  /** Before the constructor assigns anything. */
  init(object: T, values: Readonly<Record<string, unknown>>): void;
  /** After the constructor has assigned everything. */
  constructed(object: T, options: ConstructOptions): void;
  initFailure(object: T, error: unknown): void;
  /** After a column or a to-one relationship is assigned. `earlier` is undefined if it was not loaded. */
  set(object: T, key: string, value: unknown, earlier: unknown): void;
  /** A row has become an object. */
  load(object: T): Done;
  /** Attributes were loaded again. `keys` is null when that was all of them. */
  refresh(object: T, keys: readonly string[] | null): Done;
  expire(object: T, keys: readonly string[] | null): void;
  beforeInsert(object: T, connection: Connection): Done;
  afterInsert(object: T, connection: Connection): Done;
  beforeUpdate(object: T, connection: Connection): Done;
  afterUpdate(object: T, connection: Connection): Done;
  beforeDelete(object: T, connection: Connection): Done;
  afterDelete(object: T, connection: Connection): Done;
}

/** What happens to the lists of a model's objects, from either side of the relationship. Loading is not heard of. */
export interface ListEvents<T = object> {
  /** After an object has joined the list `key`. */
  append(object: T, key: string, member: object): void;
  /** After an object has left the list `key`. */
  remove(object: T, key: string, member: object): void;
}

/** All that a model's `on` can listen for. */
export interface ObjectEvents<T = object> extends ModelEvents<T>, ListEvents<T> {}

export type AnyClass = abstract new (...args: never) => object;

/** What happens to the mappings of a registry. */
export interface MappingEvents {
  /** Before an attribute joins its model. For a column, a returned description takes its place. */
  beforeAttribute(model: AnyClass, key: string, declared: unknown): ColumnSpec | void;
  instrumentClass(mapper: Mapper, model: AnyClass): void;
  attributeInstrument(model: AnyClass, key: string, attribute: Attribute): void;
  mapperConfigured(mapper: Mapper, model: AnyClass): void;
  beforeConfigured(): void;
  afterConfigured(): void;
}

export const MODEL_EVENTS = [
  "init",
  "constructed",
  "initFailure",
  "set",
  "load",
  "refresh",
  "expire",
  "beforeInsert",
  "afterInsert",
  "beforeUpdate",
  "afterUpdate",
  "beforeDelete",
  "afterDelete",
  "append",
  "remove",
] as const satisfies readonly (keyof ObjectEvents)[];

export const MAPPING_EVENTS = [
  "beforeAttribute",
  "instrumentClass",
  "attributeInstrument",
  "mapperConfigured",
  "beforeConfigured",
  "afterConfigured",
] as const satisfies readonly (keyof MappingEvents)[];

export type Validator = (value: unknown, object: object) => unknown;

/** Every listener that applies to one mapper, from the registry, its ancestors and itself. */
export type Hooks = { readonly [K in keyof ObjectEvents]: readonly ObjectEvents[K][] } & {
  readonly validators: ReadonlyMap<string, readonly Validator[]> | undefined;
};

/** The listeners of one mapper. */
export class MapperEvents {
  readonly own = new Emitter<ObjectEvents>(MODEL_EVENTS);
  readonly propagated = new Emitter<ObjectEvents>(MODEL_EVENTS);
  validators: readonly (readonly [string, Validator])[] = [];

  validate(key: string, validator: Validator): () => void {
    const entry = [key, validator] as const;
    this.validators = [...this.validators, entry];
    return announced(() => void (this.validators = this.validators.filter((each) => each !== entry)));
  }
}

/** For a listener that was just added: has the hooks gathered anew, now and when it is removed. */
export function announced(remove: () => void): () => void {
  mappingChanged();
  return () => {
    remove();
    mappingChanged();
  };
}

export function gatherHooks(mapper: Mapper): Hooks {
  const lineage = mapper.lineage.map(({ events }) => events);
  const emitters = [
    mapper.registry.events,
    ...lineage.map(({ propagated }) => propagated),
    mapper.events.own,
  ] as Emitter<ObjectEvents>[];
  const validators = new Map<string, Validator[]>();
  for (const [key, validator] of lineage.flatMap((events) => events.validators))
    validators.set(key, [...(validators.get(key) ?? []), validator]);
  const listeners = MODEL_EVENTS.map((event) => [event, emitters.flatMap((emitter) => emitter.listeners(event))]);
  return { ...Object.fromEntries(listeners), validators: validators.size === 0 ? undefined : validators } as Hooks;
}
