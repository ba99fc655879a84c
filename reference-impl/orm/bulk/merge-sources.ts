import type { Relationship } from "../attributes/relationship.js";
import { Collection, type CollectionChange } from "../state/collection.js";
import { stateOf, type InstanceState } from "../state/state.js";
import type { UnitOfWork } from "../unit/unit-of-work.js";

/** What one relationship of a source says. */
export interface Holding {
  readonly relationship: Relationship;
  readonly members: readonly InstanceState[];
  /** Set where the members are not known to be all. Only these have left. */
  readonly removed: readonly InstanceState[] | undefined;
  /** Its foreign key was assigned since, and counts for more. */
  readonly isOvertaken: boolean;
}

/** The objects of one merge, each with the relationships that are copied. */
export type Sources = ReadonlyMap<InstanceState, readonly Holding[]>;

/** Outside a session, a member that is given another parent cannot always find the list that shows it. */
function hasMoved(member: InstanceState, source: InstanceState, { mirror }: Relationship): boolean {
  if (!mirror?.holdsKey || !member.original?.has(mirror)) return false;
  return member.values[mirror.key] !== source.object;
}

function holdingOf(source: InstanceState, relationship: Relationship): Holding | undefined {
  const value = source.values[relationship.key];
  const earlier = source.original?.get(relationship);
  const change = relationship.collection ? (earlier as CollectionChange | undefined) : undefined;
  if (value === undefined && change === undefined) return undefined;
  const members = relationship
    .members(source)
    .map(stateOf)
    .filter((member) => member.status !== "deleted" && member.status !== "gone")
    .filter((member) => !hasMoved(member, source, relationship));
  if (!relationship.collection) {
    const byHand = relationship.holdsKey && relationship.join.local.some((each) => source.original?.has(each));
    return { relationship, members, removed: undefined, isOvertaken: byHand && !source.original!.has(relationship) };
  }
  const isPartial =
    value === undefined || Collection.of(value)!.filter !== undefined || source.extras?.stale?.has(relationship);
  const removed = isPartial && !change?.replaced ? Array.from(change?.removed ?? [], stateOf) : undefined;
  return { relationship, members, removed, isOvertaken: false };
}

/** Follows the merge cascade through what is loaded. It stops at the session's own objects. */
export function sourcesFrom(start: InstanceState, unit: UnitOfWork): Sources {
  const sources = new Map<InstanceState, Holding[]>();
  // The side that leads back may show no more than the object from which it was reached.
  const reached = new Map<InstanceState, Relationship | undefined>([[start, undefined]]);
  for (const [source, back] of reached) {
    if (source.unit === unit) continue;
    source.detectChanges();
    const holdings = source.mapper.related
      .filter((relationship) => relationship.cascade.merge && !relationship.viewOnly && relationship !== back)
      .flatMap((relationship) => holdingOf(source, relationship) ?? []);
    sources.set(source, holdings);
    for (const { relationship, members } of holdings)
      for (const member of members) if (!reached.has(member)) reached.set(member, relationship.inverse);
  }
  return sources;
}

/** Each place where one of the session's objects has taken in a new source, by the other side of a relationship. */
export function tiesToSession(sources: Sources, unit: UnitOfWork): [InstanceState, Relationship, InstanceState][] {
  const fresh = [...sources.keys()].filter(({ status }) => status === "transient");
  return fresh.flatMap((source) =>
    source.mapper.related.flatMap((relationship) =>
      (relationship.mirror === undefined ? [] : relationship.members(source).map(stateOf))
        .filter((holder) => holder.unit === unit && relationship.mirror!.members(holder).includes(source.object))
        .map((holder): [InstanceState, Relationship, InstanceState] => [holder, relationship.mirror!, source]),
    ),
  );
}
