import type { Mapper } from "../mapping/mapper.js";
import { InstanceState, type Earlier } from "../state/state.js";
import { currentKey, expireState } from "../state/expiry.js";
import { readerOf, type Reader } from "../state/reader.js";
import type { UnitOfWork } from "./unit-of-work.js";

/** How the values that a new object had are kept. */
interface Layout {
  readonly keys: readonly string[];
  readonly read: Reader;
}

/** By a mapper's stored attributes, which are another array once they change. */
const layouts = new WeakMap<Mapper["stored"], Layout>();

function layoutOf({ stored }: Mapper): Layout {
  let layout = layouts.get(stored);
  if (layout === undefined) {
    const keys = stored.map(({ key }) => key);
    layouts.set(stored, (layout = { keys, read: readerOf(keys) }));
  }
  return layout;
}

/** A bare state is an object that was first loaded. */
type Entry =
  | InstanceState
  | { readonly kind: "changed" | "reloaded"; readonly state: InstanceState; readonly earlier: Earlier }
  | { readonly kind: "inserted"; readonly state: InstanceState; readonly layout: Layout; readonly values: unknown[] }
  | { readonly kind: "deleted" | "dropped"; readonly state: InstanceState }
  | { readonly kind: "action"; readonly state: InstanceState; readonly undo: () => void };

/** Where a transaction or a savepoint starts in the log. Until it writes, what it loads can be trusted. */
export interface UndoScope {
  readonly writesBefore: number;
  start: number | undefined;
}

/** What a transaction has done to objects, in order, so that a rollback can repair them. */
export class UndoLog {
  readonly #unit: UnitOfWork;
  readonly #entries: Entry[] = [];
  readonly #scopes: UndoScope[] = [];

  constructor(unit: UnitOfWork) {
    this.#unit = unit;
  }

  get hasWrites(): boolean {
    return this.#scopes[0]?.start !== undefined;
  }

  open(writesBefore: number): UndoScope {
    const scope = { writesBefore, start: undefined };
    this.#scopes.push(scope);
    return scope;
  }

  /** Takes note of the statements that a connection has sent, and says whether loads must now be logged. */
  catchUp(writeCount: number): boolean {
    for (const scope of this.#scopes) if (writeCount > scope.writesBefore) scope.start ??= this.#entries.length;
    return this.hasWrites;
  }

  loaded(state: InstanceState): void {
    this.#entries.push(state);
  }

  reloaded(state: InstanceState, earlier: Earlier): void {
    if (earlier.size > 0) this.#entries.push({ kind: "reloaded", state, earlier });
  }

  /** For something loaded that is no attribute's value. */
  action(state: InstanceState, undo: () => void): void {
    this.#entries.push({ kind: "action", state, undo });
  }

  /** `earlier` may be added to afterwards. */
  changed(state: InstanceState, earlier: Earlier): void {
    this.#write({ kind: "changed", state, earlier });
  }

  /** To be called before the flush assigns anything. */
  inserted(state: InstanceState): void {
    const layout = layoutOf(state.mapper);
    this.#write({ kind: "inserted", state, layout, values: layout.read(state.values, new Array(layout.keys.length)) });
  }

  deleted(state: InstanceState): void {
    this.#write({ kind: "deleted", state });
  }

  /** The object has left the session because its row was not found. */
  dropped(state: InstanceState): void {
    this.#entries.push({ kind: "dropped", state });
  }

  deletedObjects(): InstanceState[] {
    return this.#entries.flatMap((entry) =>
      entry instanceof InstanceState || entry.kind !== "deleted" || entry.state.status !== "deleted"
        ? []
        : [entry.state],
    );
  }

  /** Ends a scope and those inside it. What they did now belongs to the one around them, or is final. */
  close(scope: UndoScope): void {
    this.#scopes.length = this.#scopes.indexOf(scope);
    if (this.#scopes.length > 0) return;
    this.#entries.forEach((entry) => {
      if (entry instanceof InstanceState || entry.kind !== "deleted" || entry.state.status !== "deleted") return;
      [entry.state.status, entry.state.unit] = ["gone", undefined];
    });
    this.#entries.length = 0;
  }

  /** Undoes a scope, which stays open. Unflushed changes must have been discarded first. */
  rollBack(scope: UndoScope): void {
    if (scope.start === undefined) return;
    const unit = this.#unit;
    /** The objects whose places in the identity map may have changed, the earliest claim last. */
    const moved: InstanceState[] = [];
    while (this.#entries.length > scope.start) {
      const entry = this.#entries.pop()!;
      const state = entry instanceof InstanceState ? entry : entry.state;
      if (state.unit === unit || state.unit === undefined) this.#undo(entry, moved);
    }
    moved.forEach(this.#place, this);
    // Streamed objects are not logged, since that would keep them all in memory.
    for (const state of unit.identities.streamed()) expireState(state);
  }

  #write(entry: Entry): void {
    if (this.#scopes[this.#scopes.length - 1]?.start === undefined) this.catchUp(Infinity);
    this.#entries.push(entry);
  }

  #undo(entry: Entry, moved: InstanceState[]): void {
    const unit = this.#unit;
    // What has been made transient no longer stands for the row.
    if (entry instanceof InstanceState) return entry.key === undefined ? undefined : expireState(entry);
    const { state } = entry;
    if (entry.kind === "inserted") return this.#uninsert(state, entry.layout, entry.values);
    if (entry.kind === "action") return entry.undo();
    if (state.key === undefined) return;
    if (entry.kind === "changed" || entry.kind === "reloaded") {
      for (const [attribute, earlier] of entry.earlier) {
        attribute.restore(state, earlier);
        if (entry.kind === "reloaded") state.markStale(attribute);
      }
      const key = currentKey(state)!;
      if (key === state.key) return;
      unit.identities.delete(state);
      state.key = key;
      moved.push(state);
    } else {
      if (entry.kind === "dropped" && !state.extras?.expunged) state.unit = unit;
      unit.revive(state);
      moved.push(state);
    }
  }

  /** Keys are given back only once all is undone, since objects may have handed them on in any order. */
  #place(state: InstanceState): void {
    const unit = this.#unit;
    if (state.unit !== unit || state.status !== "persistent") return;
    const usurper = unit.identities.get(state.mapper, state.key!);
    if (usurper !== undefined && usurper !== state) unit.release(usurper);
    unit.identities.add(state);
  }

  #uninsert(state: InstanceState, { keys }: Layout, values: readonly unknown[]): void {
    this.#unit.release(state);
    state.unwatchAll();
    [state.key, state.status, state.born, state.original, state.extras] = [
      undefined,
      "transient",
      false,
      undefined,
      undefined,
    ];
    for (const attribute of state.mapper.stored) {
      const value = values[keys.indexOf(attribute.key)];
      if (value === undefined) state.unload(attribute);
      else state.values[attribute.key] = value;
    }
  }
}
