import { FlushError, warn } from "../errors.js";
import type { Relationship } from "../attributes/relationship.js";
import type { ColumnAttribute } from "../attributes/value-attributes.js";
import type { UnitOfWork } from "../unit/unit-of-work.js";
import type { Earlier, InstanceState } from "../state/state.js";
import { concernsDeletion, heldByDeleted, relationChanges, type Lookups, type RelationChange } from "./changes.js";
import { referencesOf } from "./order.js";

/** A foreign key that is to be copied from `parent`, or cleared. */
export interface Link {
  readonly relationship: Relationship;
  readonly parent: InstanceState | null;
}

/** An object to insert or update. */
export interface Save {
  readonly state: InstanceState;
  /** What its attributes were before this flush. Unset for a new object. */
  earlier: Earlier | undefined;
  /** Its UPDATE has been made. */
  sent?: boolean;
  links: Link[] | undefined;
  /** Foreign keys that are part of a cycle: they are inserted as null, and set once the other rows exist. */
  postponed?: { readonly attributes: readonly ColumnAttribute[]; values?: unknown[] }[];
}

/** A row of a link table. */
export interface Pairing {
  readonly relationship: Relationship;
  readonly owner: InstanceState;
  readonly member: InstanceState;
  /** The row may be there already. */
  readonly unsure?: boolean;
}

function hadParent(child: InstanceState, { pairs }: Relationship): boolean {
  return pairs.every(({ to }) => child.committed(to) !== null);
}

function withLink(links: readonly Link[], link: Link): Link[] {
  const { pairs: own } = link.relationship;
  const sameKey = ({ pairs }: Relationship): boolean =>
    pairs.length === own.length && pairs.every(({ to }, i) => to === own[i]!.to);
  return [...links.filter(({ relationship }) => !sameKey(relationship)), link];
}

/** What a flush is going to write. Making one changes nothing that matters, so it is made anew until no lookup is missing. */
export class FlushPlan {
  readonly deletes: Set<InstanceState>;
  readonly paired: Pairing[] = [];
  readonly unpaired: Pairing[] = [];
  readonly #unit: UnitOfWork;
  readonly #lookups: Lookups;
  readonly #links = new Map<InstanceState, Link[]>();
  readonly #changes: readonly RelationChange[];
  readonly #warnings = new Set<string>();
  #adopters: Map<Relationship, Map<InstanceState, InstanceState>> | undefined;

  constructor(unit: UnitOfWork, lookups: Lookups) {
    this.#unit = unit;
    this.#lookups = lookups;
    this.#changes = relationChanges(unit, lookups);
    this.deletes = new Set(unit.doomed);
    const needVersion = (state: InstanceState): void => {
      if (state.mapper.versionAttribute !== undefined) lookups.needColumns(state, [state.mapper.versionAttribute]);
    };
    unit.dirty.forEach(needVersion);
    if (this.#changes.length === 0 && this.deletes.size === 0) return;
    this.#changes.forEach(this.#findOrphans, this);
    const bereft = this.#cascadeDeletes();
    this.#changes.forEach(this.#unlink, this);
    for (const { member, relationship } of bereft) this.#link(member, relationship, null);
    this.#changes.forEach(this.#relink, this);
    this.#links.forEach((_, state) => needVersion(state));
    this.deletes.forEach(needVersion);
    for (const { relationship, owner, member } of [...this.paired, ...this.unpaired]) {
      lookups.needColumns(owner, relationship.join.local);
      lookups.needColumns(member, relationship.join.remote);
    }
    for (const state of this.deletes)
      for (const { attributes } of referencesOf(state.mapper)) lookups.needColumns(state, attributes);
  }

  /** Takes the changes out of the session and into the undo log, in one step. Later ones belong to the next flush. */
  seal(): Save[] {
    const unit = this.#unit;
    const saves: Save[] = [];
    this.#warnings.forEach((message) => warn(message));
    for (const state of this.deletes) if (state.key === undefined && this.deletes.delete(state)) unit.release(state);
    this.#links.forEach((_, state) => state.key !== undefined && unit.dirty.add(state));
    unit.dirty.forEach((state) => {
      if (state.key === undefined) return;
      const earlier = state.original ?? new Map();
      unit.undo.changed(state, earlier);
      state.original = undefined;
      if (!this.deletes.has(state))
        return void saves.push({ state, earlier, sent: false, links: this.#links.get(state) });
      // Its row is found, and ordered, by the values that it has in the database.
      for (const [attribute, value] of earlier)
        if (attribute.kind === "column" && value !== undefined && attribute !== state.mapper.versionAttribute)
          state.values[attribute.key] = value;
    });
    unit.pending.forEach((state) => {
      unit.undo.inserted(state);
      state.born = true;
      state.epoch = unit.epoch;
      saves.push({ state, earlier: undefined, sent: false, links: this.#links.get(state) });
    });
    for (const states of [unit.dirty, unit.pending, unit.doomed]) if (states.size > 0) states.clear();
    return saves;
  }

  #isLive(state: InstanceState): boolean {
    return state.unit === this.#unit && state.status !== "deleted";
  }

  /** Whether a member has been given to another owner, or has had its foreign key set by hand. */
  #hasMoved(member: InstanceState, relationship: Relationship, from: InstanceState): boolean {
    if (this.#adopters === undefined) {
      this.#adopters = new Map();
      for (const { owner, relationship: along, added } of this.#changes) {
        const owners = this.#adopters.get(along) ?? this.#adopters.set(along, new Map()).get(along)!;
        if (!this.#unit.doomed.has(owner)) for (const each of added) owners.set(each, owner);
      }
    }
    if ((this.#adopters.get(relationship)?.get(member) ?? from) !== from) return true;
    if (relationship.holdsKey || relationship.join.link !== undefined) return false;
    const { mirror } = relationship;
    if (mirror !== undefined && member.original?.has(mirror))
      return (member.values[mirror.key] ?? from.object) !== from.object;
    return relationship.pairs.some(
      ({ to }) => member.values[to.key] !== null && !to.same(member.committed(to), member.values[to.key]),
    );
  }

  #findOrphans({ owner, relationship, added, removed }: RelationChange): void {
    if (removed.length > 0 && relationship.cascade.deleteOrphan) {
      for (const member of removed)
        if (this.#isLive(member) && !this.#hasMoved(member, relationship, owner)) this.deletes.add(member);
    }
    // The parent that it has left need not be in the session.
    const leftParent =
      relationship.holdsKey &&
      added.length === 0 &&
      owner.key !== undefined &&
      relationship.mirror?.cascade.deleteOrphan;
    if (leftParent && hadParent(owner, relationship)) this.deletes.add(owner);
  }

  /** Gives the members that outlive their owners. */
  #cascadeDeletes(): Pairing[] {
    const bereft: Pairing[] = [];
    for (const owner of this.deletes) {
      for (const relationship of owner.mapper.related) {
        if (!concernsDeletion(relationship)) continue;
        for (const member of heldByDeleted(owner, relationship, this.#lookups)) {
          if (!this.#isLive(member) || this.#hasMoved(member, relationship, owner)) continue;
          if (relationship.cascade.delete) this.deletes.add(member);
          else bereft.push({ relationship, owner, member });
        }
      }
    }
    return bereft;
  }

  #unlink({ owner, relationship, removed }: RelationChange): void {
    if (removed.length === 0) return;
    for (const member of removed) {
      if (relationship.join.link !== undefined) {
        if (member.key !== undefined) this.unpaired.push({ relationship, owner, member });
      } else if (!relationship.holdsKey && !this.#hasMoved(member, relationship, owner))
        this.#link(member, relationship, null);
    }
  }

  #relink({ owner, relationship, added, unsure, returning }: RelationChange): void {
    if (this.deletes.has(owner)) return;
    if (relationship.holdsKey) {
      const parent = added.at(0);
      if (parent !== undefined && parent.key === undefined && parent.unit !== this.#unit) {
        throw new FlushError(
          `${relationship.subject} refers to a ${parent.mapper.name} that has no row and is not in the session. Add that one too.`,
        );
      }
      const gone =
        parent === undefined || this.deletes.has(parent) || parent.status === "deleted" || parent.status === "gone";
      return this.#link(owner, relationship, gone ? null : parent);
    }
    for (const member of added) {
      if (this.deletes.has(member) || member.status === "deleted" || member.status === "gone") continue;
      if (relationship.join.link !== undefined && (member.key !== undefined || member.unit === this.#unit))
        this.paired.push({
          relationship,
          owner,
          member,
          unsure: member.key !== undefined && unsure?.has(member.object),
        });
      else if (member.unit !== this.#unit) {
        if (!member.extras?.expunged)
          this.#warnings.add(
            `${relationship.subject} holds an object that is not in the session, so it is not saved. Add it.`,
          );
      } else if (relationship.mirror === undefined || returning?.has(member)) this.#link(member, relationship, owner);
    }
  }

  /** A later link for the same foreign key replaces an earlier one. */
  #link(child: InstanceState, relationship: Relationship, parent: InstanceState | null): void {
    if (!this.#isLive(child) || this.deletes.has(child)) return;
    if (parent?.key !== undefined)
      this.#lookups.needColumns(
        parent,
        relationship.pairs.map(({ from }) => from),
      );
    const links = this.#links.get(child);
    const link = { relationship, parent };
    this.#links.set(child, links === undefined ? [link] : withLink(links, link));
  }
}
