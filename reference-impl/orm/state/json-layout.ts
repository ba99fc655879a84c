// Code that copies an object's values for JSON. It is made for each list of keys that a model's objects are met with.
import { setOwn } from "../../sql/checks.js";
import { isSql } from "../../sql/expressions/operands.js";
import { copyStored, copyValue } from "../../sql/types/sameness.js";
import { innermostType } from "../../sql/types/sql-type.js";
import { jsonNull } from "../../sql/types/values.js";
import type { Attribute } from "../attributes/attribute.js";
import type { Relationship } from "../attributes/relationship.js";
import type { ValueAttribute } from "../attributes/value-attributes.js";
import type { Mapper } from "../mapping/mapper.js";
import { generate } from "./generate.js";
import type { InstanceState, Values } from "./state.js";

/** JSON has no bigint. */
export function bigintsAsText(value: unknown): unknown {
  return Array.isArray(value) ? value.map(bigintsAsText) : typeof value === "bigint" ? String(value) : value;
}

/** A column's value, in a copy that shares nothing with the object: a change to it must not be saved. */
export function detachedValue(attribute: Attribute | undefined, value: unknown): unknown {
  if (typeof value !== "object" || value === null) return typeof value === "bigint" ? String(value) : value;
  if (value === jsonNull) return null;
  const type = (attribute as ValueAttribute | undefined)?.type;
  if (type === undefined) return value;
  if (type.element !== undefined && Array.isArray(value) && innermostType(type).name === "bigint" && !type.conversion)
    return bigintsAsText(value);
  const copy = copyStored(value);
  return copy === value && !isSql(value) ? copyValue(type, value) : copy;
}

/** What a relationship that is not null is written as, or `LEFT_OUT`. */
export type Follow<Context> = (relationship: Relationship, state: InstanceState, context: Context) => unknown;
export const LEFT_OUT = Symbol("left out");

type Copier = <Context>(state: InstanceState, follow: Follow<Context>, context: Context) => Values;

interface Layout {
  readonly keys: readonly string[];
  readonly copy: Copier;
}

/** Objects can have any properties in any order, and code is made only for so many lists of them. */
const MOST_LAYOUTS = 16;
/** By the mapper's attributes, which are another Map once they change. */
const layouts = new WeakMap<Mapper["attributes"], Layout[]>();

const copyAny: Copier = (state, follow, context) => {
  const copy = {};
  for (const [key, value] of Object.entries(state.values)) {
    const attribute = state.mapper.attributes.get(key);
    const isRelated = attribute?.kind === "relationship" && value !== null;
    const shown = isRelated ? follow(attribute as Relationship, state, context) : detachedValue(attribute, value);
    if (shown !== LEFT_OUT) setOwn(copy, key, shown);
  }
  return copy;
};

/** The keys before the first relationship make one literal. The rest are assigned, since a relationship may be left out. */
function copierFor({ attributes }: Mapper, keys: readonly string[]): Copier {
  if (keys.some((key) => key in Object.prototype)) return copyAny;
  const all = keys.map((key) => attributes.get(key));
  const literal: string[] = [];
  const lines: string[] = [];
  keys.forEach((key, i) => {
    const name = JSON.stringify(key);
    const value = `typeof (v = values[${name}]) === "object" || typeof v === "bigint" ? detachedValue(all[${i}], v) : v`;
    if (all[i]?.kind === "relationship")
      lines.push(`if ((v = values[${name}] && follow(all[${i}], state, context)) !== LEFT_OUT) copy[${name}] = v;`);
    else if (lines.length > 0) lines.push(`copy[${name}] = ${value};`);
    else literal.push(`${name}: ${value}`);
  });
  const code = `function copyValues(state, follow, context) {
    const { values } = state;
    let v;
    const copy = { ${literal.join(", ")} };
    ${lines.join(" ")}
    return copy;
  }`;
  return generate<Copier>(code, { all, detachedValue, LEFT_OUT }) ?? copyAny;
}

function fits({ keys }: Layout, met: readonly string[]): boolean {
  if (keys.length !== met.length) return false;
  for (let i = 0; i < keys.length; i++) if (keys[i] !== met[i]) return false;
  return true;
}

/** The function that copies this object's own enumerable values, in their order. */
export function copierOf({ mapper, values }: InstanceState): Copier {
  const keys = Object.keys(values);
  let known = layouts.get(mapper.attributes);
  if (known === undefined) layouts.set(mapper.attributes, (known = []));
  for (let i = 0; i < known.length; i++) if (fits(known[i], keys)) return known[i].copy;
  if (known.length === MOST_LAYOUTS) return copyAny;
  const copy = copierFor(mapper, keys);
  known.push({ keys, copy });
  return copy;
}
