import type { Connection } from "../../engine/connection/connection.js";
import type { DriverResult } from "../../engine/contract.js";
import { decodeRows } from "../../engine/execution/decode.js";
import type { DeleteNode, InsertNode, SelectNode, UpdateNode } from "../../sql/tree/nodes.js";
import { FlushError } from "../errors.js";
import { groupBy, loadColumns } from "../loading/by-keys.js";
import { prepareStatement } from "../loading/fetch.js";
import { LoadRun } from "../loading/load-run.js";
import type { Attribute } from "../attributes/attribute.js";
import type { Mapper } from "../mapping/mapper.js";
import type { ColumnAttribute } from "../attributes/value-attributes.js";
import type { SessionContext } from "../unit/context.js";
import { discriminatorOf, followDiscriminator } from "../state/class-change.js";
import type { Earlier, InstanceState } from "../state/state.js";
import type { FlushInProgress } from "../unit/unit-of-work.js";
import type { Save } from "./plan.js";

type FlushEvent = `${"before" | "after"}${"Insert" | "Update" | "Delete"}`;

export function internalRun(context: SessionContext, withoutCriteria: boolean): LoadRun {
  const run = new LoadRun(context, { withoutCriteria });
  run.internal = true;
  return run;
}

/** Sets a value on the flush's own account, so that a rollback undoes it and no later flush repeats it. */
export function assign({ state, earlier }: Save, attribute: Attribute, value: unknown): void {
  if (earlier !== undefined && !earlier.has(attribute)) earlier.set(attribute, state.committed(attribute));
  state.original?.delete(attribute);
  state.values[attribute.key] = value;
}

/** Takes into this flush the columns that listeners, or other tasks, have assigned since it began. */
export function absorb({ state, earlier }: Save): void {
  if (state.original === undefined) return;
  for (const [attribute, value] of state.original) {
    if (attribute.kind !== "column") continue;
    if (earlier !== undefined && !earlier.has(attribute)) earlier.set(attribute, value);
    state.original.delete(attribute);
  }
  if (state.original.size > 0) return;
  state.original = undefined;
  state.unit?.dirty.delete(state);
}

export function checkWritable(mapper: Mapper): void {
  if (mapper.tables.length === 0)
    throw new FlushError(`${mapper.name} is mapped to a subquery, so its objects cannot be written.`);
}

const NONE: readonly InstanceState[] = [];

/** What the steps of one flush share. */
export class Writer implements FlushInProgress {
  readonly context: SessionContext;
  readonly connection: Connection;
  /** The objects that are still to be deleted. */
  readonly deletes: Set<InstanceState>;
  readonly allDeletes: readonly InstanceState[];
  readonly #saves: readonly Save[];
  #updates: Map<InstanceState, Save> | undefined;
  readonly #unread = new Map<InstanceState, Attribute[]>();

  constructor(context: SessionContext, connection: Connection, deletes: Set<InstanceState>, saves: readonly Save[]) {
    this.#saves = saves;
    this.context = context;
    this.connection = connection;
    this.deletes = deletes;
    this.allDeletes = deletes.size === 0 ? NONE : [...deletes];
  }

  /** The UPDATE that this flush has yet to make for an object. */
  unsent(state: InstanceState): Save | undefined {
    const save = this.#updateOf(state);
    return save?.sent ? undefined : save;
  }

  earlier(state: InstanceState): Earlier | undefined {
    return this.#updateOf(state)?.earlier;
  }

  unwritten(state: InstanceState): Earlier | undefined {
    return this.deletes.has(state) ? new Map() : this.unsent(state)?.earlier;
  }

  /** What the object's row holds at this point of the flush. */
  stored(state: InstanceState, attribute: Attribute): unknown {
    const earlier = this.unsent(state)?.earlier;
    return earlier?.has(attribute) ? earlier.get(attribute) : state.committed(attribute);
  }

  /** For a statement that holds SQL expressions, and so cannot be part of a batch. */
  async execute(node: InsertNode | UpdateNode | DeleteNode | SelectNode): Promise<DriverResult> {
    const { compiled, parameters } = prepareStatement(internalRun(this.context, false), this.connection, node);
    const result = await this.connection.run(compiled, parameters);
    return { ...result, rows: decodeRows(result.rows, compiled) as unknown[][] };
  }

  notify(event: FlushEvent, states: readonly InstanceState[]): Promise<void> | undefined {
    const listens = ({ mapper }: InstanceState, i: number): boolean =>
      (i === 0 || mapper !== states[i - 1]!.mapper) && mapper.hooks[event].length > 0;
    if (!states.some(listens)) return undefined;
    return this.context.scheduler.callBack(async () => {
      if (event === "afterInsert" || event === "afterUpdate") await this.#readEarly(states);
      const { unit } = this.context;
      unit.flushing = this;
      try {
        for (const { mapper, object } of states)
          for (const listener of mapper.hooks[event]) await listener(object, this.connection);
      } finally {
        unit.flushing = undefined;
      }
      // What they have changed in place goes into the same statement, as what they have assigned does.
      if (event === "beforeInsert" || event === "beforeUpdate") for (const state of states) state.detectChanges();
    });
  }

  /** The database has worked out this value, so it is fetched at the end of the flush. */
  readBack(state: InstanceState, attribute: Attribute): void {
    if (attribute.kind === "column" && !state.original?.has(attribute)) delete state.values[attribute.key];
    state.markStale(attribute);
    const unread = this.#unread.get(state);
    if (unread === undefined) this.#unread.set(state, [attribute]);
    else unread.push(attribute);
  }

  /** Whoever assigned a Date or a JSON value still holds it, and may change it. */
  written(state: InstanceState, attribute: ColumnAttribute): void {
    if (attribute.mutable) attribute.watch(state, state.values[attribute.key]);
  }

  finish(): Promise<void> | undefined {
    for (let i = 0; i < this.#saves.length; i++) {
      const { state } = this.#saves[i]!;
      if (state.mapper.root.descendants.length > 0) this.#settleClass(this.#saves[i]!);
    }
    return this.#unread.size === 0 ? undefined : this.#read([...this.#unread.keys()]);
  }

  #updateOf(state: InstanceState): Save | undefined {
    this.#updates ??= new Map(this.#saves.filter(({ earlier }) => earlier).map((save) => [save.state, save]));
    return this.#updates.get(state);
  }

  /** An object whose discriminator was written takes the class that it names, and that one's columns. */
  #settleClass({ state, earlier }: Save): void {
    const discriminator = discriminatorOf(state.mapper);
    if (discriminator === undefined || state.status !== "persistent" || state.original?.has(discriminator)) return;
    if (!followDiscriminator(state) && !earlier?.has(discriminator)) return;
    for (const attribute of state.mapper.eagerValues)
      if (state.values[attribute.key] === undefined && state.isStale(attribute)) this.readBack(state, attribute);
  }

  /** A listener must find its object whole. A property may count rows that are still to come, so it is read again. */
  async #readEarly(states: readonly InstanceState[]): Promise<void> {
    const waiting = states.filter((state) => this.#unread.has(state));
    await this.#read(waiting);
    for (const state of waiting) {
      const properties = this.#unread.get(state)!.filter(({ kind }) => kind === "columnProperty");
      this.#unread.delete(state);
      for (const property of properties) this.readBack(state, property);
    }
  }

  async #read(unread: readonly InstanceState[]): Promise<void> {
    const live = unread.filter(({ status }) => status === "persistent");
    for (const [mapper, states] of groupBy(live, (state) => state.mapper)) {
      const wanted = new Set(states.flatMap((state) => this.#unread.get(state)!));
      await loadColumns(
        internalRun(this.context, false),
        mapper,
        states,
        mapper.valueAttributes.filter((attribute) => wanted.has(attribute)),
      );
    }
  }
}
