import { checkChoice, checkOptions } from "../../sql/checks.js";
import { ArgumentError } from "../../sql/errors.js";
import type { Connector } from "../connector.js";
import type { Awaitable } from "../contract.js";
import { poolChannel, type PoolWaitMessage } from "../diagnostics.js";
import { abortedError, checkDuration, ignore, waitFor } from "../waiting.js";
import { PoolEntry } from "./entry.js";
import { captureOrigin } from "./holders.js";

/** What is done with a transaction that a returned connection still has open. `true` is "rollback", `false` "none". */
export type ResetOnReturn = "rollback" | "commit" | "none" | boolean | null;

/** The options of every kind of pool. */
export interface PoolOptions {
  /** The default is "rollback". */
  readonly resetOnReturn?: ResetOnReturn;
  /** Milliseconds after which a connection is replaced, when it is next checked out. By default, never. */
  readonly recycle?: number;
}

/** Lends driver connections to one engine. See `QueuePool`, `NullPool` and `SharedPool`. */
export abstract class Pool {
  readonly resetOnReturn: "rollback" | "commit" | "none";
  /** @internal */
  protected readonly entries = new Set<PoolEntry>();
  readonly #recycle: number;
  #connector: Connector | undefined;
  #generation = 0;
  #opening = 0;
  #disposing = false;

  /** @internal */
  constructor(options: PoolOptions, moreOptions: readonly string[] = []) {
    checkOptions(new.target.name, options, ["resetOnReturn", "recycle", ...moreOptions]);
    const { resetOnReturn = true, recycle } = options;
    checkChoice("resetOnReturn", resetOnReturn, ["rollback", "commit", "none", true, false, null]);
    checkDuration("The time after which to recycle", recycle);
    this.resetOnReturn = resetOnReturn === true ? "rollback" : resetOnReturn || "none";
    this.#recycle = recycle ?? Infinity;
  }

  /** The connections that are lent out. */
  get checkedOut(): number {
    let count = 0;
    for (const entry of this.entries) if (entry.users > 0) count++;
    return count;
  }

  /** The connections that are open and ready to be lent. */
  get idle(): number {
    return 0;
  }

  /** The requests in line for a connection. */
  get waiting(): number {
    return 0;
  }

  /** @internal */
  get connector(): Connector {
    return this.#connector!;
  }

  /** @internal */
  attach(connector: Connector): void {
    if (this.#connector !== undefined) {
      throw new ArgumentError("This pool already serves an engine. Share that engine, or make another pool.");
    }
    this.#connector = connector;
  }

  /** @internal */
  checkOut(signal: AbortSignal | undefined): Awaitable<PoolEntry> {
    if (signal?.aborted) throw abortedError(signal, "The wait for a connection");
    const origin = this.nearlyFull ? captureOrigin() : undefined;
    const entry = this.take(signal);
    return entry instanceof Promise ? this.#lendLater(entry, origin, signal) : this.#lend(entry, origin);
  }

  /** @internal */
  checkIn(entry: PoolEntry): Awaitable<void> {
    entry.users--;
    entry.origin = undefined;
    return this.giveBack(entry);
  }

  /** @internal Gives up a connection that is checked out, and frees its place. */
  detach(entry: PoolEntry): void {
    this.entries.delete(entry);
  }

  /** @internal When one connection is lost, the server has most likely dropped the others of its age too. */
  suspect(entry: PoolEntry): void {
    if (entry.generation === this.#generation) this.#generation++;
  }

  /** @internal Closes the idle connections now, and the others as they come back. */
  async dispose(): Promise<void> {
    this.#generation++;
    this.#disposing = true;
    await this.closeIdle();
    await this.#finishDisposing();
  }

  /** @internal */
  protected abstract take(signal: AbortSignal | undefined): Awaitable<PoolEntry>;
  /** @internal */
  protected abstract giveBack(entry: PoolEntry): Awaitable<void>;
  /** @internal */
  protected async closeIdle(): Promise<void> {}

  /** @internal Whether a timeout is near enough to pay for recording who takes a connection. */
  protected get nearlyFull(): boolean {
    return false;
  }

  /** @internal */
  protected isFit(entry: PoolEntry): boolean {
    if (entry.generation !== this.#generation || !entry.alive || !this.connector.isInUse(entry.host)) return false;
    return this.#recycle === Infinity || performance.now() - entry.openedAt < this.#recycle;
  }

  /** @internal */
  protected async open(): Promise<PoolEntry> {
    const generation = this.#generation;
    this.#disposing = false;
    this.#opening++;
    try {
      const entry = new PoolEntry(await this.connector.open(), generation);
      this.entries.add(entry);
      return entry;
    } finally {
      this.#opening--;
    }
  }

  /** @internal */
  protected async discard(entry: PoolEntry): Promise<void> {
    await entry.close();
    this.entries.delete(entry);
    await this.#finishDisposing().catch(ignore);
  }

  async #finishDisposing(): Promise<void> {
    if (!this.#disposing || this.entries.size + this.#opening > 0) return;
    this.#disposing = false;
    await this.#connector?.dispose();
  }

  #lend(entry: PoolEntry, origin: PoolEntry["origin"]): PoolEntry {
    entry.users++;
    entry.origin = origin;
    entry.lastSql = undefined;
    entry.checkedOutAt = performance.now();
    return entry;
  }

  async #lendLater(
    coming: Promise<PoolEntry>,
    origin: PoolEntry["origin"],
    signal: AbortSignal | undefined,
  ): Promise<PoolEntry> {
    const startTime = performance.now();
    let error: unknown;
    try {
      if (signal !== undefined && (await waitFor(coming, { signal })) !== undefined) {
        coming.then((entry) => this.giveBack(entry)).catch(ignore);
        throw abortedError(signal, "The wait for a connection");
      }
      return this.#lend(await coming, origin);
    } catch (failure) {
      error = failure;
      throw failure;
    } finally {
      if (poolChannel.hasSubscribers) {
        const [{ url }, duration] = [this.connector, performance.now() - startTime];
        const { checkedOut, idle, waiting } = this;
        poolChannel.publish({ url, startTime, duration, error, checkedOut, idle, waiting } satisfies PoolWaitMessage);
      }
    }
  }
}
