import type { Relationship } from "../attributes/relationship.js";
import type { InstanceState } from "./state.js";

/** How a reference came by its unflushed value, where that was by a change on the other side. */
export interface Echo {
  /** The object on that side which parted from it. Unset where one took it in. */
  readonly left?: InstanceState;
  /** The reference had been changed before, so the foreign key does not say whether the object was there to leave. */
  readonly again?: boolean;
}

/** The latest owner to take an object in, along a relationship that has no inverse to say so. */
export interface Adoption {
  readonly relationship: Relationship;
  owner: InstanceState;
  /** That owner has let it go again. */
  left: boolean;
  readonly next: Adoption | undefined;
}

/** What the values of an object's relationships do not say, and a flush must know. */
export interface Ties {
  echoes?: Map<Relationship, Echo>;
  /** The delete-orphan owners that it has left while it had no row. */
  abandoned?: Map<Relationship, InstanceState>;
  /** A chain, which costs less than a Map to each new member of such a list. */
  adoption?: Adoption;
  /** A flush deleted it before it had a row, so no cascade from a stored object brings it back. */
  dropped?: boolean;
  /** What an object with no row holds because it was loaded, and not because it was assigned. */
  inherited?: Map<Relationship, Set<object>>;
}

export function tiesOf(state: InstanceState): Ties {
  return ((state.extras ??= {}).ties ??= {});
}

export function adoptionOf(state: InstanceState, relationship: Relationship): Adoption | undefined {
  let adoption = state.extras?.ties?.adoption;
  while (adoption !== undefined && adoption.relationship !== relationship) adoption = adoption.next;
  return adoption;
}

export function inherit(state: InstanceState, relationship: Relationship, members: Iterable<object>): void {
  (tiesOf(state).inherited ??= new Map()).set(relationship, new Set(members));
}
