import type { Connection } from "../../engine/connection/connection.js";
import { InvalidRequestError } from "../../sql/errors.js";
import type { Relationship } from "../attributes/relationship.js";
import type { CollectionChange } from "../state/collection.js";
import type { IdentityKey } from "../state/identity-key.js";
import { stateOf, type Earlier, type InstanceState } from "../state/state.js";
import type { SessionContext } from "./context.js";
import { cascaded } from "../state/expiry.js";
import { IdentityMap } from "./identity-map.js";
import { UndoLog } from "./undo-log.js";
import { WatchList } from "./watch-list.js";

/** What left a list while its owner was detached must come along too, or its row would stay where it was. */
function heldOrDropped(state: InstanceState, relationship: Relationship): readonly object[] {
  const members = relationship.members(state);
  if (state.status !== "detached" || !relationship.collection || relationship.join.link !== undefined) return members;
  const change = state.original?.get(relationship) as CollectionChange | undefined;
  return [...members, ...[...(change?.removed ?? [])].filter((member) => stateOf(member).key !== undefined)];
}

function isLeftOver(member: object): boolean {
  const { key, extras } = stateOf(member);
  return key === undefined && !extras?.expunged;
}

/** Without those that a stored object only shows because they were loaded, and that have been made transient since. */
function cascadesTo(state: InstanceState, relationship: Relationship): readonly object[] {
  const members = heldOrDropped(state, relationship);
  if (state.key === undefined || !members.some(isLeftOver)) return members;
  const loaded = new Set(state.original?.has(relationship) ? relationship.history(state).unchanged : members);
  return members.filter((member) => !loaded.has(member) || !isLeftOver(member));
}

function holdsAny(state: InstanceState): boolean {
  const { related } = state.mapper;
  for (let i = 0; i < related.length; i++) if (heldOrDropped(state, related[i]!).length > 0) return true;
  return false;
}

function refuseDeleted({ status, mapper }: InstanceState): void {
  if (status !== "deleted" && status !== "gone") return;
  throw new InvalidRequestError(
    `This ${mapper.name} has been deleted. To insert it again, pass it to makeTransient() first.`,
  );
}

function refuseTwins(states: readonly InstanceState[]): void {
  let met: IdentityMap | undefined;
  for (const state of states) {
    if (state.key === undefined) continue;
    if ((met ??= new IdentityMap()).get(state.mapper, state.key) !== undefined) {
      throw new InvalidRequestError(
        `What is being added holds two ${state.mapper.name} objects with one primary key. Use the same object in both places.`,
      );
    }
    met.add(state);
  }
}

/** A flush has taken the objects' changes away, and its listeners may look at them or load the objects. */
export interface FlushInProgress {
  /** What the attributes of a stored object were before the changes that this flush writes. */
  earlier(state: InstanceState): Earlier | undefined;
  /** The same, as long as the object's UPDATE or DELETE is still to be sent. */
  unwritten(state: InstanceState): Earlier | undefined;
}

/** A session's objects, and what has happened to them since the last flush. It does no I/O. */
export class UnitOfWork {
  readonly context: SessionContext;
  readonly identities = new IdentityMap();
  readonly undo = new UndoLog(this);
  readonly pending = new Set<InstanceState>();
  readonly dirty = new Set<InstanceState>();
  /** Marked for deletion, and not flushed yet. */
  readonly doomed = new Set<InstanceState>();
  /** New objects that left the session as orphans since the last flush. A foreign key may yet give them a parent. */
  readonly strays = new Set<InstanceState>();
  /** Rises at the end of each transaction, which makes every object stale at once. */
  epoch = 1;
  /** Set while the listeners of a flush run. */
  flushing: FlushInProgress | undefined = undefined;
  readonly #watched = new WatchList();
  /** The epoch in which loaded relationships last came into doubt. */
  #doubtedIn = 0;
  /** The connection of the last flush, and how many writes it had sent by then. */
  #flushedOn: Connection | undefined;
  #flushedWrites = 0;

  constructor(context: SessionContext) {
    this.context = context;
  }

  get hasChanges(): boolean {
    return this.pending.size + this.dirty.size + this.doomed.size + this.strays.size > 0;
  }

  /** Whether rows may have come or gone behind the back of a loaded relationship that is not stale. */
  get doubtsLists(): boolean {
    return this.#doubtedIn === this.epoch || this.#wroteAside(this.context.transaction.held);
  }

  doubtLists(): void {
    this.#doubtedIn = this.epoch;
  }

  /** Called before a flush, and after it with `flushed`, to tell its writes from those of statements. */
  noteWrites(connection: Connection, flushed: boolean): void {
    if (!flushed && this.#wroteAside(connection)) this.doubtLists();
    this.#flushedOn = connection;
    this.#flushedWrites = connection.writeCount;
  }

  noteDirty(state: InstanceState): void {
    if (state.status === "deleted") return;
    this.dirty.add(state);
    this.context.frames.noteChange();
  }

  noteWatched(state: InstanceState): void {
    this.#watched.add(state);
  }

  /** Lets a stream's objects be collected. Those that live on are still compared by a full flush. */
  unwatch(state: InstanceState): void {
    state.detectChanges();
    this.#watched.delete(state);
  }

  /** Finds changes made in place. Short of `all`, a large session looks only at what was read since the last time. */
  detectChanges(all: boolean): void {
    this.#watched.detectChanges(all);
    if (all) this.identities.streamed().forEach((state) => state.detectChanges());
  }

  /** Adds an object, and those that its save-update cascades reach. If one cannot be added, none is. */
  add(start: InstanceState): void {
    this.cascadeTo(start);
    start.extras?.ties?.abandoned?.clear();
  }

  /** If one cannot be added, none is. */
  addAll(states: readonly InstanceState[]): void {
    const reached = new Set<InstanceState>();
    for (const state of states) {
      refuseDeleted(state);
      if (this.#admitted(state).key === undefined && !holdsAny(state)) continue;
      if (!reached.has(state)) for (const each of this.#reachedFrom(state, reached)) reached.add(each);
    }
    refuseTwins([...reached]);
    for (const state of states) this.add(state);
  }

  /** `add`, for an object that nobody asked for by name, so that an orphan stays one. */
  cascadeTo(start: InstanceState): void {
    refuseDeleted(start);
    this.doomed.delete(start);
    if (!holdsAny(start)) return this.#attach(this.#admitted(start));
    const reached = this.#reachedFrom(start);
    refuseTwins(reached);
    const arriving = reached.filter(({ status }) => status === "transient");
    reached.forEach(this.#attach, this);
    arriving.forEach(this.#relink, this);
  }

  /** Refuses a detached object that could not be added. */
  checkAddable(state: InstanceState): void {
    refuseTwins(this.#reachedFrom(state));
  }

  delete(state: InstanceState): void {
    if (state.status === "deleted" && state.unit === this) return;
    if (state.key === undefined || state.status === "gone") {
      throw new InvalidRequestError(
        `This ${state.mapper.name} has no row to delete. To take a new object out of the session, use expunge().`,
      );
    }
    this.#attach(this.#admitted(state));
    this.doomed.add(state);
    this.context.frames.noteChange();
  }

  expunge(start: InstanceState): void {
    this.checkOwn(start);
    this.doubtLists();
    for (const state of cascaded(start, "expunge")) {
      // A deleted member is only shown by its list, and a rollback must be able to bring it back.
      if (state.status === "deleted" && state !== start) continue;
      this.release(state);
      (state.extras ??= {}).expunged = true;
    }
  }

  expungeAll(): void {
    this.identities.forEach((state) => {
      state.unit = undefined;
      state.status = "detached";
    });
    for (const state of this.pending) [state.unit, state.status] = [undefined, "transient"];
    for (const state of this.undo.deletedObjects()) if (state.unit === this) this.release(state);
    this.identities.clear();
    this.#watched.clear();
    // To clear a set makes it a new table, even if it is empty.
    if (this.hasChanges) for (const states of [this.pending, this.dirty, this.doomed, this.strays]) states.clear();
  }

  /** A pending object has left its parent. It comes back if it is given another. */
  dropOrphan(orphan: InstanceState): void {
    this.strays.add(orphan);
    for (const state of cascaded(orphan, "delete")) {
      if (state.status !== "pending" || state.born) continue;
      this.release(state);
      this.strays.add(state);
    }
  }

  /** An object's row was not found. If this transaction deleted it, a rollback brings the object back. */
  dropMissing(state: InstanceState): void {
    this.release(state);
    this.doubtLists();
    if (this.context.transaction.logsLoads()) this.undo.dropped(state);
  }

  checkOwn(state: InstanceState): void {
    if (state.unit !== this) throw new InvalidRequestError(`This ${state.mapper.name} is not in this session.`);
  }

  /** Takes an object out of the session. */
  release(state: InstanceState): void {
    this.identities.delete(state);
    for (const states of [this.pending, this.dirty, this.doomed, this.#watched]) states.delete(state);
    state.unit = undefined;
    state.status = state.key === undefined ? "transient" : state.status === "deleted" ? "gone" : "detached";
  }

  /** Gives an object the identity of a row that was just written. An object that still claims it has no row any more. */
  persist(state: InstanceState, key: IdentityKey): void {
    const former = this.identities.get(state.mapper, key);
    if (former !== undefined && former !== state) this.noteDeleted(former);
    state.key = key;
    state.status = state.unit === this ? "persistent" : "detached";
    if (state.unit === this) this.identities.add(state);
  }

  rekey(state: InstanceState, key: IdentityKey): void {
    if (key === state.key) return;
    this.identities.delete(state);
    state.key = key;
    if (state.status === "persistent") this.identities.add(state);
  }

  /** The object's row is gone, at least until a rollback. */
  noteDeleted(state: InstanceState): void {
    if (state.status === "deleted") return;
    this.discardChanges(state);
    this.release(state);
    [state.unit, state.status] = [this, "deleted"];
    this.undo.deleted(state);
  }

  /** Its row is back. The undo log gives it its place in the identity map. */
  revive(state: InstanceState): void {
    this.discardChanges(state);
    state.status = state.unit === this ? "persistent" : "detached";
    if (state.unit === this && state.isWatched) this.noteWatched(state);
  }

  /** Puts back the values that an object had at the last flush. */
  discardChanges(state: InstanceState): void {
    const { original } = state;
    state.original = undefined;
    if (state.extras !== undefined) state.extras.ties = undefined;
    if (original !== undefined) for (const [attribute, earlier] of original) attribute.restore(state, earlier);
  }

  /** Forgets all that was not flushed. */
  discardAllChanges(): void {
    try {
      this.detectChanges(true);
    } catch {
      // A value that was changed in place into something invalid is being thrown away in any case.
    }
    for (const state of this.pending) this.release(state);
    for (const state of this.dirty) this.discardChanges(state);
    this.dirty.clear();
    this.strays.clear();
    this.doomed.clear();
  }

  #wroteAside(connection: Connection | undefined): boolean {
    return (
      connection !== undefined && connection.writeCount > (connection === this.#flushedOn ? this.#flushedWrites : 0)
    );
  }

  #reachedFrom(start: InstanceState, known?: ReadonlySet<InstanceState>): InstanceState[] {
    const reached = new Set([this.#admitted(start)]);
    let holder = start;
    const reach = (member: object): void => {
      const other = stateOf(member);
      if (other.extras?.ties?.dropped && holder.key !== undefined) return;
      if (other.unit !== this && other.status !== "deleted" && other.status !== "gone" && !known?.has(other))
        reached.add(this.#admitted(other));
    };
    reached.forEach((state) => {
      const { related } = (holder = state).mapper;
      for (let i = 0; i < related.length; i++)
        if (related[i]!.cascade.saveUpdate) cascadesTo(state, related[i]!).forEach(reach);
    });
    return [...reached];
  }

  #admitted(state: InstanceState): InstanceState {
    if (state.unit !== undefined && state.unit !== this) {
      throw new InvalidRequestError(
        `This ${state.mapper.name} is already attached to another session. Expunge it there first.`,
      );
    }
    if (
      state.unit === undefined &&
      state.key !== undefined &&
      this.identities.get(state.mapper, state.key) !== undefined
    ) {
      throw new InvalidRequestError(
        `The session already has another ${state.mapper.name} with this primary key. Use that one, or expunge it first.`,
      );
    }
    return state;
  }

  #attach(state: InstanceState): void {
    if (state.unit === this) return;
    this.context.frames.noteChange();
    state.unit = this;
    if (state.extras !== undefined) state.extras.expunged = false;
    if (state.extras?.ties !== undefined) state.extras.ties.dropped = false;
    if (state.isWatched) this.noteWatched(state);
    if (state.key === undefined) {
      state.status = "pending";
      this.pending.add(state);
      return;
    }
    // It may have been away for any length of time, so it is stale.
    [state.status, state.epoch, state.born] = ["persistent", 0, false];
    this.identities.add(state);
    if (state.original !== undefined) this.dirty.add(state);
  }

  /** A rollback puts stored objects back as they were, and leaves new ones pointing at them. */
  #relink(state: InstanceState): void {
    for (const relationship of state.mapper.related) {
      const { mirror } = relationship;
      if (mirror === undefined) continue;
      const inherited = state.extras?.ties?.inherited?.get(relationship);
      const members = relationship.members(state);
      for (let i = 0; i < members.length; i++) {
        const other = stateOf(members[i]);
        if (other.key !== undefined && !inherited?.has(members[i])) mirror.follow(other, state, true);
      }
    }
  }
}
