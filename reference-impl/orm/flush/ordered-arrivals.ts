// Members that join an ordered list by their foreign key alone, which no list in memory hears of.
import { nodesOf } from "../attributes/relationship-join.js";
import type { Relationship } from "../attributes/relationship.js";
import { groupBy } from "../loading/by-keys.js";
import { identityKey, type IdentityKey } from "../state/identity-key.js";
import { hasText } from "../state/key-matching.js";
import { stateOf, type InstanceState } from "../state/state.js";
import type { SessionContext } from "../unit/context.js";
import { holdersOf, isConditional } from "./holders.js";
import { isReassigned } from "./lookups.js";
import { heldKey } from "./parentage.js";
import { perMapper } from "../state/per-mapper.js";
import { rowsByKeys } from "./stored-values.js";

/** A list whose members this flush has numbered. */
export interface NumberedList {
  readonly owner: InstanceState;
  readonly list: Relationship;
  readonly members: readonly object[];
}

type Arrivals = Map<IdentityKey | undefined, InstanceState[]>;

/** A key alone does not say whether a list with a condition holds the object. */
const orderedHoldersOf = perMapper((mapper): readonly Relationship[] =>
  holdersOf(mapper).filter((list) => list.positions !== undefined && !isConditional(list)),
);

/** For each owner's key, the first position after those of its stored members. */
async function storedEnds(
  context: SessionContext,
  { join: { remote }, positions, target }: Relationship,
  arrivals: Arrivals,
): Promise<Map<IdentityKey | undefined, number>> {
  const ends = new Map<IdentityKey | undefined, number>();
  // Only the database knows which spellings of a text key are equal, so it is asked about each.
  for (const owners of hasText(remote) ? [...arrivals].map((each) => [each]) : [[...arrivals]]) {
    const keys = owners.map(([, [member]]) => remote.map(({ key }) => member.values[key]));
    for (const row of await rowsByKeys(
      context,
      nodesOf(remote),
      keys,
      [positions!.attribute.node],
      target.entity.from,
    )) {
      const key = owners.length === 1 ? owners[0][0] : identityKey(remote, row.slice(0, -1));
      ends.set(key, Math.max(ends.get(key) ?? 0, Number(row.at(-1) ?? -1) + 1));
    }
  }
  return ends;
}

async function placeIn(
  context: SessionContext,
  list: Relationship,
  members: readonly InstanceState[],
  numbered: readonly NumberedList[],
): Promise<void> {
  const { attribute } = list.positions!;
  const listed = new Set(numbered.flatMap((each) => each.members.map(stateOf)));
  const isPlaced = (member: InstanceState): boolean =>
    member.key === undefined ? member.values[attribute.key] !== undefined : member.original!.has(attribute);
  const arrivals: Arrivals = groupBy(members, (member) =>
    listed.has(member) ? undefined : heldKey(member, list.join.remote),
  );
  for (const [key, group] of arrivals) if (key === undefined || group.every(isPlaced)) arrivals.delete(key);
  if (arrivals.size === 0) return;
  const ends = await storedEnds(context, list, arrivals);
  for (const { owner, members: all } of numbered) ends.set(heldKey(owner, list.join.local), all.length);
  for (const [key, group] of arrivals) {
    let end = ends.get(key) ?? 0;
    for (const member of group.filter(isPlaced)) {
      const position = member.values[attribute.key];
      if (typeof position === "number") end = Math.max(end, position + 1);
    }
    for (const member of group) if (!isPlaced(member)) attribute.change(member, end++);
  }
  context.unit.doubtLists();
}

/** Puts them at the end of their lists, unless they were given a position too. */
export async function placeArrivals(context: SessionContext, numbered: readonly NumberedList[]): Promise<void> {
  const { dirty, pending, doomed } = context.unit;
  const arriving = [...new Set([...dirty, ...pending])].flatMap((member) =>
    orderedHoldersOf(member.mapper)
      .filter(({ join }) => !doomed.has(member) && (member.key === undefined || isReassigned(member, join.remote)))
      .map((list) => ({ list, member })),
  );
  for (const [list, group] of groupBy(arriving, (each) => each.list)) {
    const members = group.map(({ member }) => member);
    await placeIn(
      context,
      list,
      members,
      numbered.filter((each) => each.list === list),
    );
  }
}
