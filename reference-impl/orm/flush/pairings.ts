import type { Relationship } from "../attributes/relationship.js";
import type { InstanceState } from "../state/state.js";
import type { RelationChange } from "./changes.js";
import { want } from "./stored-values.js";

type Index = Map<InstanceState, Set<InstanceState>>;

/** The link rows that a flush adds to one relationship and takes from it, whichever side was changed. */
export class PairChanges {
  /** By member, the owners that it joins. */
  readonly joined: Index = new Map();
  /** By member, the owners that it leaves. */
  readonly left: Index = new Map();
  /** By owner, the members that join it. */
  readonly gained: Index = new Map();

  constructor(along: Relationship, changes: readonly RelationChange[]) {
    for (const { relationship, owner, added, removed } of changes) {
      if (relationship !== along && relationship !== along.mirror) continue;
      const pair = (other: InstanceState): [InstanceState, InstanceState] =>
        relationship === along ? [other, owner] : [owner, other];
      for (const other of removed) want(this.left, ...pair(other));
      for (const other of added) {
        const [member, holder] = pair(other);
        want(this.joined, member, holder);
        want(this.gained, holder, member);
      }
    }
  }

  hasLeft(member: InstanceState, owner: InstanceState): boolean {
    return this.left.get(member)?.has(owner) === true && !this.joined.get(member)?.has(owner);
  }
}
