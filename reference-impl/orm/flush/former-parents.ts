import type { Attribute } from "../attributes/attribute.js";
import type { Mapper } from "../mapping/mapper.js";
import type { Relationship } from "../attributes/relationship.js";
import { mappingVersion } from "../state/mapping-version.js";
import type { UnitOfWork } from "../unit/unit-of-work.js";
import { identityKey } from "../state/identity-key.js";
import type { Save } from "./plan.js";

const known = new WeakMap<Mapper, { version: number; holders: readonly Relationship[] }>();

/** The relationships that hold a model's objects by a foreign key of theirs. */
function holdersOf(mapper: Mapper): readonly Relationship[] {
  let entry = known.get(mapper);
  if (entry?.version !== mappingVersion()) {
    const holders = [...new Set(mapper.registry.mappers.flatMap(({ related }) => related))].filter(
      ({ holdsKey, viewOnly, join, target }) => !holdsKey && !viewOnly && !join.link && mapper.inherits(target),
    );
    known.set(mapper, (entry = { version: mappingVersion(), holders }));
  }
  return entry.holders;
}

/** A foreign key that was assigned by hand leaves its object in the former parent's list, which no cascade may trust. */
export function distrustFormerParents(
  unit: UnitOfWork,
  { state, earlier, links }: Save,
  changed: readonly Attribute[],
): void {
  for (const relationship of holdersOf(state.mapper)) {
    const { local, remote } = relationship.join;
    if (!remote.some((attribute) => changed.includes(attribute))) continue;
    if (links?.some((link) => link.relationship === relationship || link.relationship === relationship.mirror))
      continue;
    const { identities } = unit;
    const { keyAttributes } = relationship.mapper;
    const before = remote.map((each) => (earlier!.has(each) ? earlier!.get(each) : state.values[each.key]));
    if (before.includes(null)) continue;
    const byKey = local.length === keyAttributes.length && local.every((each, i) => each === keyAttributes[i]);
    const key = byKey ? identityKey(remote, before) : undefined;
    const parents =
      key === undefined ? identities.all(relationship.mapper) : [identities.get(relationship.mapper, key)];
    for (const parent of parents) if (parent?.values[relationship.key] !== undefined) parent.markStale(relationship);
  }
}
