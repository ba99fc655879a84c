import { MappingError } from "../../orm/errors.js";
import { addFields } from "../../orm/mapping/declare.js";
import { mapperOf } from "../../orm/expressions/lookup.js";
import type { Mapper } from "../../orm/mapping/mapper.js";
import { belongsTo, hasMany, hasOne } from "../../orm/attributes/relationship-specs.js";
import { checkChoice, checkName } from "../../sql/checks.js";
import { foreignKeyConditions } from "../../sql/statements/joins.js";
import { deletionOptions, type DerivedRelationship } from "./derive-relationships.js";
import type { RelateOptions } from "./types.js";

type Kind = NonNullable<RelateOptions["kind"]>;

const BUILDERS = { hasMany, hasOne, belongsTo } as Record<Kind, (target: unknown, options: object) => unknown>;

function inferKind(owner: Mapper, target: Mapper, { through, foreignKeys }: RelateOptions): Kind {
  if (through !== undefined || owner === target) return "hasMany";
  const [named] = [foreignKeys ?? []].flat();
  if (named?.node.kind === "column") return owner.attributeOfColumn(named.node) ? "belongsTo" : "hasMany";
  const refers = (from: Mapper, to: Mapper): boolean =>
    foreignKeyConditions(from.entity.from, to.entity.from).length > 0;
  return refers(owner, target) && !refers(target, owner) ? "belongsTo" : "hasMany";
}

/** It is checked at once and taken back if it is wrong, since a class with a bad relationship could not be used again. */
export function relate(model: unknown, name: string, targetModel: unknown, given: RelateOptions = {}): void {
  const [owner, target] = [mapperOf(model), mapperOf(targetModel)];
  const { kind = inferKind(owner, target, given), ...options } = given;
  checkChoice("kind", kind, Object.keys(BUILDERS));
  if (owner.has(checkName("A relationship's name", name))) {
    throw new MappingError(`${owner.name} already has an attribute "${name}". Give the relationship another name.`);
  }
  const { inverse, through } = options;
  const additions: [Mapper, string, unknown][] = [[owner, name, BUILDERS[kind](targetModel, options)]];
  if (inverse !== undefined && !target.has(inverse)) {
    const back = kind === "belongsTo" || through !== undefined ? BUILDERS.hasMany : BUILDERS.belongsTo;
    additions.push([target, inverse, back(model, { inverse: name })]);
  }
  try {
    for (const [mapper, key, spec] of additions) addFields(mapper, { [key]: spec });
    for (const [mapper] of additions) mapper.registry.configure();
  } catch (error) {
    for (const [mapper, key] of additions) mapper.declared.delete(key);
    throw error;
  }
}

/** The declaration of a derived relationship. Its target is mapped only when the thunk is opened. */
export function derivedField(relationship: DerivedRelationship, targetModel: () => unknown): () => unknown {
  const { kind, inverse, key, onward } = relationship;
  const options = {
    inverse,
    foreignKeys: key.columns,
    ...(onward && { through: key.table }),
    ...deletionOptions(relationship),
  };
  return () => BUILDERS[kind === "manyToMany" ? "hasMany" : kind](targetModel(), options);
}
