import type { Relationship } from "../attributes/relationship.js";
import type { ColumnAttribute } from "../attributes/value-attributes.js";
import { groupBy, loadColumns } from "../loading/by-keys.js";
import { loadRest } from "../loading/eager.js";
import type { LoadRun } from "../loading/load-run.js";
import { NO_OPTIONS, type Options } from "../loading/option-nodes.js";
import { fetchRelated, type Deliver } from "../loading/related.js";
import type { Mapper } from "../mapping/mapper.js";
import type { SessionContext } from "../unit/context.js";
import { currentKey } from "../state/expiry.js";
import { identityKey, type IdentityKey } from "../state/identity-key.js";
import { InstanceState, stateOf } from "../state/state.js";
import { linksByKeys, readStored, want } from "./stored-values.js";
import { internalRun } from "./writer.js";

/** The key that an object's row has in some columns, as far as the session knows. */
export function storedKey(state: InstanceState, attributes: readonly ColumnAttribute[]): IdentityKey | undefined {
  return identityKey(
    attributes,
    attributes.map((attribute) => state.committed(attribute)),
  );
}

/** Whether any of the columns has been given a value that its row does not have. */
export function isReassigned(state: InstanceState, attributes: readonly ColumnAttribute[]): boolean {
  const { original, values } = state;
  if (original === undefined) return false;
  return attributes.some((each) => original.has(each) && !each.same(original.get(each), values[each.key]));
}

/** The members of relationships, by their owners. */
class Memberships {
  readonly found = new Map<Relationship, Map<InstanceState, readonly InstanceState[]>>();
  readonly wanted = new Map<Relationship, Set<InstanceState>>();
}

/** Kept apart, since most flushes ask nothing. */
class Questions {
  /** A row that criteria hide still has its foreign key, so most questions leave the criteria out. */
  readonly all = new Memberships();
  /** Only to assign a list is to replace no more than what the session can see. */
  readonly visible = new Memberships();
  readonly owners = new Map<Relationship, Map<InstanceState, Set<IdentityKey | undefined>>>();
  readonly wantedOwners = new Map<Relationship, Set<InstanceState>>();
  readonly wantedColumns = new Map<InstanceState, Set<ColumnAttribute>>();
  readonly wantedStored = new Map<InstanceState, Set<ColumnAttribute>>();
  readonly asked = new Map<InstanceState, Set<ColumnAttribute>>();
  /** Copies with the values of their rows, to load by where an object's own have been changed. */
  readonly standIns = new Map<InstanceState, InstanceState>();
}

/** What a flush has had to ask the database, and what it has yet to ask. Each question gives undefined until then. */
export class Lookups {
  #made: Questions | undefined;
  #newKeys: Map<Mapper, Set<IdentityKey | undefined>> | undefined;

  get #questions(): Questions {
    return (this.#made ??= new Questions());
  }

  get complete(): boolean {
    if (this.#made === undefined) return true;
    return (
      this.#questions.all.wanted.size +
        this.#questions.visible.wanted.size +
        this.#questions.wantedOwners.size +
        this.#questions.wantedColumns.size +
        this.#questions.wantedStored.size ===
      0
    );
  }

  /** Whether a new object has the key of a deleted one. It gets that row, so the database's ON DELETE rules never run. */
  isTakenOver({ unit, mapper, key }: InstanceState): boolean {
    this.#newKeys ??= new Map(
      [...groupBy(unit!.pending, (state) => state.mapper)].map(([of, states]) => [of, new Set(states.map(currentKey))]),
    );
    return this.#newKeys.get(mapper)?.has(key) === true;
  }

  /** `members`, for a list that is to be replaced. It leaves out those that criteria hide. */
  visibleMembers(state: InstanceState, relationship: Relationship): readonly InstanceState[] | undefined {
    const mayHide = relationship.collection && state.unit!.context.criteria.length > 0;
    return this.members(state, relationship, mayHide ? this.#questions.visible : undefined);
  }

  /** What the database has in a relationship. */
  members(state: InstanceState, relationship: Relationship, among?: Memberships): readonly InstanceState[] | undefined {
    const { local } = relationship.join;
    const assigned = local.filter((attribute) => state.original?.has(attribute));
    if (!this.needStored(state, assigned)) return undefined;
    if (!isReassigned(state, [...assigned, ...state.mapper.keyAttributes]))
      return this.membersByValues(state, relationship, among);
    if (!this.needStored(state, local)) return undefined;
    const standIn = this.#questions.standIns.get(state) ?? new InstanceState(state.mapper, {}, state.object);
    this.#questions.standIns.set(state, standIn);
    standIn.key = state.key;
    for (const each of [...state.mapper.keyAttributes, ...local]) standIn.values[each.key] = state.committed(each);
    return this.membersByValues(standIn, relationship, among);
  }

  /** What the database would have there, once the object's columns were written. */
  membersByValues(
    state: InstanceState,
    relationship: Relationship,
    among = this.#questions.all,
  ): readonly InstanceState[] | undefined {
    const found = among.found.get(relationship)?.get(state);
    if (found === undefined) want(among.wanted, relationship, state);
    return found;
  }

  /** The keys of the owners that a link table pairs a member with. */
  linkedOwners(member: InstanceState, relationship: Relationship): ReadonlySet<IdentityKey | undefined> | undefined {
    if (member.key === undefined) return new Set();
    const found = this.#questions.owners.get(relationship)?.get(member);
    if (found === undefined && this.needStored(member, relationship.join.remote))
      want(this.#questions.wantedOwners, relationship, member);
    return found;
  }

  /** Has the columns loaded, though they may be stale. */
  needColumns(state: InstanceState, attributes: readonly ColumnAttribute[]): void {
    if (state.key === undefined) return;
    for (const attribute of attributes) {
      if (state.values[attribute.key] === undefined && !this.#questions.asked.get(state)?.has(attribute))
        want(this.#questions.wantedColumns, state, attribute);
    }
  }

  /** Whether `committed` gives what the row holds now. If not, it will once the lookups are made. */
  needStored(state: InstanceState, attributes: readonly ColumnAttribute[]): boolean {
    if (state.key === undefined || state.unit === undefined) return true;
    let known = true;
    for (const attribute of attributes) {
      if (attribute.identifies || (state.committed(attribute) !== undefined && !state.isStale(attribute))) continue;
      if (this.#questions.asked.get(state)?.has(attribute)) continue;
      want(
        state.original?.has(attribute) ? this.#questions.wantedStored : this.#questions.wantedColumns,
        state,
        attribute,
      );
      known = false;
    }
    return known;
  }

  /**
   * Asks all that is wanted. `doomed` are those to be deleted, and `lookAhead` is told of the members that a cascade
   * adds to them, so that a deep tree needs no new plan for each level.
   */
  async fetch(
    context: SessionContext,
    doomed: ReadonlySet<InstanceState>,
    lookAhead: (frontier: InstanceState[]) => void,
  ): Promise<void> {
    const { all, visible } = this.#questions;
    await this.#fetchMembers(internalRun(context, false), visible, new Set(), () => undefined);
    await this.#fetchMembers(internalRun(context, true), all, doomed, lookAhead);
    await this.#fetchColumns(context);
    await this.#fetchOwners(context);
  }

  async #fetchMembers(
    run: LoadRun,
    memberships: Memberships,
    doomed: ReadonlySet<InstanceState>,
    lookAhead: (frontier: InstanceState[]) => void,
  ): Promise<void> {
    while (memberships.wanted.size > 0) {
      const wanted = [...memberships.wanted];
      const frontier: InstanceState[] = [];
      memberships.wanted.clear();
      for (const [relationship, owners] of wanted) {
        const found = memberships.found.get(relationship) ?? new Map<InstanceState, readonly InstanceState[]>();
        memberships.found.set(relationship, found);
        const deliver: Deliver = (owner, members) => {
          found.set(owner, members.map(stateOf));
          if (relationship.cascade.delete && doomed.has(stateOf(owner.object)))
            for (const member of members) frontier.push(stateOf(member));
        };
        // An eager load with no criteria would show hidden rows in the lists of the session's objects.
        const options: Options =
          run.context.criteria.length === 0
            ? NO_OPTIONS
            : [{ kind: "option", option: "wildcard", path: [{ relationship }], strategy: "lazy" }];
        for (const batch of await fetchRelated(run, { relationship }, [...owners], options, deliver))
          await loadRest(run, batch);
      }
      lookAhead(frontier);
    }
    await run.finish();
  }

  async #fetchColumns(context: SessionContext): Promise<void> {
    const run = internalRun(context, true);
    for (const [mapper, states] of groupBy(this.#questions.wantedColumns.keys(), (state) => state.mapper))
      await loadColumns(run, mapper, states, [
        ...new Set(states.flatMap((state) => [...this.#questions.wantedColumns.get(state)!])),
      ]);
    await run.finish();
    const rows = await readStored(context, this.#questions.wantedStored, (state, attribute) =>
      state.committed(attribute),
    );
    for (const [state, row] of rows) {
      const attributes = [...this.#questions.wantedStored.get(state)!].filter((attribute) =>
        state.original?.has(attribute),
      );
      if (context.transaction.logsLoads())
        context.unit.undo.reloaded(state, new Map(attributes.map((each) => [each, state.committed(each)])));
      for (const attribute of attributes) state.original!.set(attribute, row.get(attribute));
    }
    for (const wanted of [this.#questions.wantedColumns, this.#questions.wantedStored]) {
      for (const [state, attributes] of wanted)
        for (const attribute of attributes) want(this.#questions.asked, state, attribute);
      wanted.clear();
    }
  }

  async #fetchOwners(context: SessionContext): Promise<void> {
    for (const [relationship, members] of this.#questions.wantedOwners) {
      const { owner, target } = relationship.join.link!;
      const keys = Array.from(members, (member) => target.attributes.map((each) => member.committed(each)));
      const width = target.columns.length;
      const rows = await linksByKeys(context, target, keys, owner);
      const byMember = groupBy(rows, (row) => identityKey(target.columns, row.slice(0, width)));
      const found = this.#questions.owners.get(relationship) ?? new Map<InstanceState, Set<IdentityKey | undefined>>();
      this.#questions.owners.set(relationship, found);
      for (const member of members) {
        const own = byMember.get(storedKey(member, target.attributes)) ?? [];
        found.set(member, new Set(own.map((row) => identityKey(owner.columns, row.slice(width)))));
      }
    }
    this.#questions.wantedOwners.clear();
  }
}
