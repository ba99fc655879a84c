import type { Attribute } from "../attributes/attribute.js";
import type { Relationship } from "../attributes/relationship.js";
import type { InstanceState } from "./state.js";

const sources = new WeakMap<object, string>();

/** The text of a class and of those that it extends. JavaScript shows a class's fields in no other way. */
export function sourceOf(model: object): string {
  let source = sources.get(model);
  if (source === undefined) {
    const parent = Object.getPrototypeOf(model) as object;
    source = Function.prototype.toString.call(model) + (parent === Function.prototype ? "" : sourceOf(parent));
    sources.set(model, source);
  }
  return source;
}

/** A foreign key stands for its relationship, as a composite's columns do for it. */
function isGiven({ values, extras }: InstanceState, attribute: Attribute): boolean {
  const { holdsKey, join } = (attribute.kind === "relationship" ? attribute : {}) as Partial<Relationship>;
  const holders = holdsKey ? [attribute, ...join!.local] : attribute.sources;
  return holders.some((each) => values[each.key] !== undefined && !extras?.initialised?.has(each));
}

/** A class field is defined after the model's constructor has run, and is only a default for what that was not given. */
export function initialise(state: InstanceState, attribute: Attribute, value: unknown): void {
  const isField = state.key === undefined && sourceOf(state.mapper.class).includes(attribute.key);
  if (isField && isGiven(state, attribute)) return;
  attribute.write(state, value);
  if (isField) for (const each of attribute.sources) ((state.extras ??= {}).initialised ??= new Set()).add(each);
}
