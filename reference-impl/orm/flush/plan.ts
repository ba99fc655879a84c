import { FlushError } from "../errors.js";
import type { Relationship } from "../attributes/relationship.js";
import type { ColumnAttribute } from "../attributes/value-attributes.js";
import type { Mapper } from "../mapping/mapper.js";
import type { UnitOfWork } from "../unit/unit-of-work.js";
import type { Earlier, InstanceState } from "../state/state.js";
import { tiesOf } from "../state/ties.js";
import { Cascades, orphaningKeysOf } from "./cascades.js";
import { relationChanges, type RelationChange } from "./changes.js";
import { followedOf } from "./key-changes.js";
import type { Lookups } from "./lookups.js";
import { referencesOf, referredOf } from "./order.js";
import { isLive, Parentage, type Link } from "./parentage.js";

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

/** What a flush is going to write. Making one changes nothing that matters, so it is made anew until no lookup is missing. */
export class FlushPlan {
  readonly deletes: Set<InstanceState>;
  readonly paired: Pairing[] = [];
  readonly unpaired: Pairing[] = [];
  readonly #unit: UnitOfWork;
  readonly #lookups: Lookups;
  readonly #parentage: Parentage | undefined;
  readonly #cascades: Cascades | undefined;

  constructor(unit: UnitOfWork, lookups: Lookups) {
    this.#unit = unit;
    this.#lookups = lookups;
    const changes = relationChanges(unit, lookups);
    this.deletes = new Set(unit.doomed);
    let mayOrphan = unit.strays.size > 0;
    let latest: Mapper | undefined;
    let isPlain = false;
    let keys: readonly ColumnAttribute[] = [];
    unit.dirty.forEach((state) => {
      if (state.mapper !== latest) {
        latest = state.mapper;
        keys = orphaningKeysOf(latest);
        isPlain = latest.versionAttribute === undefined && followedOf(latest).length === 0;
      }
      for (let i = 0; i < keys.length; i++) mayOrphan ||= state.original?.has(keys[i]!) === true;
      if (!isPlain) this.#needForUpdate(state);
    });
    if (changes.length === 0 && this.deletes.size === 0 && !mayOrphan) return;
    this.#parentage = new Parentage(unit, lookups, changes);
    this.#cascades = new Cascades(unit, lookups, this.#parentage, changes, this.deletes);
    this.#cascades.follow();
    this.#parentage.links.forEach(this.#settleLinks, this);
    changes.forEach(this.#pair, this);
    for (const { relationship, owner, member } of [...this.paired, ...this.unpaired]) {
      lookups.needStored(owner, relationship.join.local);
      lookups.needStored(member, relationship.join.remote);
    }
    this.deletes.forEach(this.#needForDelete, this);
  }

  /** Asks the database what this plan lacked. */
  lookUp(): Promise<void> {
    const seen = new Set(this.deletes);
    return this.#lookups.fetch(this.#unit.context, seen, (frontier) => this.#cascades?.lookAhead(frontier, seen));
  }

  /** Takes the changes out of the session and into the undo log, in one step. Later ones belong to the next flush. */
  seal(): Save[] {
    const unit = this.#unit;
    const saves: Save[] = [];
    const links = this.#parentage?.links;
    this.#parentage?.warn();
    for (const state of this.deletes) if (state.key === undefined && this.deletes.delete(state)) this.#drop(state);
    links?.forEach((_, state) => state.key !== undefined && unit.dirty.add(state));
    unit.dirty.forEach((state) => {
      if (state.key === undefined) return;
      const earlier = state.original ?? new Map();
      unit.undo.changed(state, earlier);
      state.original = undefined;
      if (state.extras !== undefined) state.extras.ties = undefined;
      if (!this.deletes.has(state)) return void saves.push({ state, earlier, sent: false, links: links?.get(state) });
      // Its row is found, and ordered, by the values that it has in the database.
      for (const [attribute, value] of earlier)
        if (attribute.kind === "column" && value !== undefined && attribute !== state.mapper.versionAttribute)
          state.values[attribute.key] = value;
    });
    unit.pending.forEach((state) => {
      unit.undo.inserted(state);
      state.born = true;
      state.epoch = unit.epoch;
      if (state.extras !== undefined) state.extras.ties = undefined;
      saves.push({ state, earlier: undefined, sent: false, links: links?.get(state) });
    });
    this.#parentage?.retract();
    for (const states of [unit.dirty, unit.pending, unit.doomed, unit.strays]) if (states.size > 0) states.clear();
    return saves;
  }

  #drop(state: InstanceState): void {
    const ties = tiesOf(state);
    ties.dropped = true;
    this.#unit.release(state);
    this.#unit.undo.catchUp(Infinity);
    this.#unit.undo.action(state, () => (ties.dropped = false));
  }

  /** Rows follow a column from the value that it had, which an object that was stale or expired does not know. */
  #needForUpdate(state: InstanceState): void {
    const { versionAttribute } = state.mapper;
    if (versionAttribute !== undefined) this.#lookups.needColumns(state, [versionAttribute]);
    for (const attributes of followedOf(state.mapper))
      if (attributes.some((attribute) => state.original?.has(attribute))) this.#lookups.needStored(state, attributes);
  }

  #needForDelete(state: InstanceState): void {
    const { mapper } = state;
    if (mapper.versionAttribute !== undefined) this.#lookups.needColumns(state, [mapper.versionAttribute]);
    for (const { attributes } of referencesOf(mapper)) {
      if (state.original === undefined) this.#lookups.needColumns(state, attributes);
      else this.#lookups.needStored(state, attributes);
    }
    for (const attributes of referredOf(mapper)) this.#lookups.needStored(state, attributes);
  }

  #settleLinks(links: Link[], child: InstanceState): void {
    if (!isLive(child, this.#unit) || this.deletes.has(child)) return void this.#parentage!.links.delete(child);
    if (child.key !== undefined) this.#needForUpdate(child);
    for (let i = 0; i < links.length; i++) {
      const { relationship, parent } = links[i]!;
      if (parent === null) continue;
      if (
        this.deletes.has(parent) ||
        parent.status === "deleted" ||
        parent.status === "gone" ||
        (parent.unit === undefined && parent.extras?.ties?.dropped)
      )
        links[i] = { relationship, parent: null };
      else if (parent.key !== undefined) {
        const { local, remote } = relationship.join;
        const referred = relationship.holdsKey ? remote : local;
        if (parent.unit === this.#unit) this.#lookups.needStored(parent, referred);
        else this.#lookups.needColumns(parent, referred);
      } else if (parent.unit !== this.#unit) {
        throw new FlushError(
          `${relationship.subject} refers to a ${parent.mapper.name} that has no row and is not in the session. Add that one too.`,
        );
      }
    }
  }

  #pair({ owner, relationship, added, removed, unsure }: RelationChange): void {
    if (relationship.join.link === undefined) return;
    // To delete a link that is not there does no harm, but a deleted member's key may be another's by now.
    for (const member of removed)
      if (member.key !== undefined && member.status !== "deleted" && member.status !== "gone")
        this.unpaired.push({ relationship, owner, member });
    if (this.deletes.has(owner)) return;
    for (const member of added) {
      if (this.deletes.has(member) || member.status === "deleted" || member.status === "gone") continue;
      if (member.key === undefined && member.unit !== this.#unit) this.#parentage!.noteUnsaved(relationship, member);
      else
        this.paired.push({
          relationship,
          owner,
          member,
          unsure: member.key !== undefined && unsure?.has(member.object),
        });
    }
  }
}
