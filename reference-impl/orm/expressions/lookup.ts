import { describeKind } from "../../sql/checks.js";
import { AS_FROM, isFromLike } from "../../sql/expressions/expression.js";
import { MappingError, UnmappedError, warn } from "../errors.js";
import { Entity } from "./entity.js";
import type { AnyClass } from "../mapping/events.js";
import type { Mapper } from "../mapping/mapper.js";
import { mappingChanged } from "../state/mapping-version.js";

/** The mapper of a model, and of the class that has claimed it. */
export const mappers = new WeakMap<object, Mapper>();

/** The mapper that a class would use, without claiming it. */
export function findMapper(model: unknown): Mapper | undefined {
  for (let each = model; typeof each === "function"; each = Object.getPrototypeOf(each)) {
    const mapper = mappers.get(each as object);
    if (mapper !== undefined) return mapper.disposed ? undefined : mapper;
  }
  return undefined;
}

/** The first class to be used, of those that extend a model, becomes its mapped class. */
function claim(mapper: Mapper, model: AnyClass): void {
  if (model !== mapper.class && !(model.prototype instanceof mapper.class)) return;
  if (mapper.claimed && mappers.get(Object.getPrototypeOf(mapper.class) as object) === mapper) {
    throw new MappingError(
      `${model.name} extends ${mapper.name}, which is already mapped. To store it too, extend ${mapper.name}.subclass({ identity: … }, { … }).`,
    );
  }
  mapper.class = model;
  mapper.claimed = true;
  mappers.set(model, mapper);
  mapper.registry.unconfigured.add(mapper);
  mappingChanged();
  const { named, options } = mapper.registry;
  if (options.hotReload && !mapper.registry.mappers.includes(mapper)) return;
  // A minifier gives the same short name to classes of different modules.
  if (named.has(model.name) && named.get(model.name) !== mapper && model.name.length > 2) {
    warn(`This registry already has a class called ${model.name}. The later one replaces it for lookups by name.`);
  }
  if (model.name !== "") named.set(model.name, mapper);
}

export function mapperOf(model: unknown): Mapper {
  const known = mappers.get(model as object);
  if (known?.claimed && !known.disposed) return known;
  const mapper = findMapper(model);
  if (mapper === undefined) {
    const given = typeof model === "function" ? `the class ${model.name}, which is not mapped` : describeKind(model);
    throw new UnmappedError(
      `Expected a model, but was given ${given}. Extend registry.model(…), or use registry.map().`,
    );
  }
  if (mapper.claimed && model !== mapper.class && !(mapper.class.prototype instanceof (model as AnyClass))) {
    if (!((model as AnyClass).prototype instanceof mapper.class)) {
      throw new MappingError(
        `${(model as AnyClass).name} and ${mapper.name} extend the same model. Give each a model of its own.`,
      );
    }
  }
  claim(mapper, model as AnyClass);
  return mapper;
}

/** The entity of a model or of an alias of one. */
export function entityOf(model: unknown): Entity {
  const from = typeof model !== "function" && isFromLike(model) ? model[AS_FROM]() : undefined;
  return from instanceof Entity ? from : mapperOf(model).entity;
}
