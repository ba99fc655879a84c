// An object's class agrees with its discriminator. When that changes, the same object takes the other class.
import { InvalidRequestError } from "../../sql/errors.js";
import { MappingError } from "../errors.js";
import type { Attribute } from "../attributes/attribute.js";
import type { Mapper } from "../mapping/mapper.js";
import { valuesPrototype } from "./prototypes.js";
import type { InstanceState } from "./state.js";

/** The attribute that holds each row's identity, in a hierarchy that has one. */
export function discriminatorOf({ root }: Mapper): Attribute | undefined {
  if (root.findDiscriminator === undefined || root.descendants.length === 0) return undefined;
  const node = root.discriminator!;
  return node.kind === "column" ? root.attributeOfColumn(node) : undefined;
}

/** The class of a row with this discriminator. A padded column adds spaces, which do not count. */
export function classWithIdentity({ root }: Mapper, identity: unknown): Mapper | undefined {
  const family = [root, ...root.descendants.filter((each) => each.root === root)];
  const spelled = typeof identity === "bigint" ? Number(identity) : identity;
  return (
    family.find((each) => each.identity === spelled) ??
    (typeof identity === "string" ? family.find((each) => each.identity === identity.trimEnd()) : undefined)
  );
}

/** Refuses a discriminator that would leave a row which no object could be made of, and gives its class. */
export function classToBecome({ mapper }: InstanceState, attribute: Attribute, identity: unknown): Mapper {
  const target = identity === null ? mapper.root : classWithIdentity(mapper, identity);
  if (target === mapper) return target;
  if (target === undefined) {
    throw new InvalidRequestError(
      `${attribute.subject} says each row's class, and was given the identity of no class under ${mapper.root.name}. ` +
        "Declare a subclass with that identity.",
    );
  }
  if (!target.claimed && target !== mapper.root) {
    throw new MappingError(
      `${attribute.subject} was given the identity of a class that is not known yet. Announce it with registry.add(…).`,
    );
  }
  mapper.registry.configure();
  const [ours, theirs] = [mapper.tables, target.tables];
  if (ours.length === theirs.length && ours.every(({ table }, i) => table === theirs[i].table)) return target;
  throw new InvalidRequestError(
    `This ${mapper.name} cannot become a ${target.name} by ${attribute.subject}, since they are stored in different ` +
      `tables. Add a new ${target.name} in its place.`,
  );
}

/** Lists of just one of the two classes have gained or lost the object. */
function distrustHolders({ unit }: InstanceState, former: Mapper, next: Mapper): void {
  for (const relationship of new Set(next.registry.mappers.flatMap(({ related }) => related))) {
    if (former.inherits(relationship.target) === next.inherits(relationship.target)) continue;
    for (const owner of unit?.identities.all(relationship.mapper) ?? [])
      if (owner.values[relationship.key] !== undefined) owner.markStale(relationship);
  }
}

/** What only the former class had is put aside, for a rollback. What only the new one has is due to be loaded. */
export function changeClass(state: InstanceState, next: Mapper): void {
  const former = state.mapper;
  if (next === former) return;
  next.registry.configure();
  state.enterEpoch();
  const aside = ((state.extras ??= {}).aside ??= new Map());
  for (const attribute of former.attributes.values()) {
    if (next.inherits(attribute.mapper)) continue;
    if (attribute.kind === "column") aside.set(attribute, state.committed(attribute));
    state.unload(attribute);
    state.extras.stale?.delete(attribute);
  }
  state.remap(next);
  Object.setPrototypeOf(state.values, valuesPrototype(next));
  for (const attribute of next.stored) {
    if (former.inherits(attribute.mapper)) continue;
    state.unload(attribute);
    if (aside.get(attribute) !== undefined) state.values[attribute.key] = aside.get(attribute);
    aside.delete(attribute);
    if (state.key !== undefined) state.markStale(attribute);
  }
  distrustHolders(state, former, next);
}

/** Gives an object the class that its discriminator names, and says whether that is a change. */
export function followDiscriminator(state: InstanceState): boolean {
  const attribute = discriminatorOf(state.mapper);
  const identity = attribute && state.values[attribute.key];
  if (identity === undefined || identity === state.mapper.identity) return false;
  const next = identity === null ? state.mapper.root : classWithIdentity(state.mapper, identity);
  if (next === undefined || next === state.mapper || (!next.claimed && next !== next.root)) return false;
  changeClass(state, next);
  return true;
}
