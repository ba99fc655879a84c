import { AsyncLocalStorage } from "node:async_hooks";
import { CallQueue } from "../../engine/call-queue.js";
import type { Awaitable } from "../../engine/contract.js";
import { ignore } from "../../engine/waiting.js";

/** A line of operations. Code that an operation calls back gets a line of its own, or it would wait for itself. */
export interface Lane {
  readonly scheduler: Scheduler;
  readonly queue: CallQueue;
  readonly outer: Lane | undefined;
  open: boolean;
}

// Entered only for savepoint(fn) and listeners, since it slows down every promise of the process.
const lanes = new AsyncLocalStorage<Lane>();

/** Runs a session's operations one at a time. */
export class Scheduler {
  readonly #main: Lane = { scheduler: this, queue: new CallQueue(), outer: undefined, open: true };
  #nested = 0;

  /** The caller's lane. */
  get lane(): Lane {
    for (let lane = this.#nested > 0 ? lanes.getStore() : undefined; lane !== undefined; lane = lane.outer) {
      if (lane.scheduler === this && lane.open) return lane;
    }
    return this.#main;
  }

  get isNested(): boolean {
    return this.lane !== this.#main;
  }

  /** Whether the caller was called, however indirectly, from this lane. */
  isWithin(wanted: Lane): boolean {
    for (let lane = lanes.getStore(); lane !== undefined; lane = lane.outer) if (lane === wanted) return true;
    return false;
  }

  run<T>(work: () => Awaitable<T>): Awaitable<T> {
    return this.lane.queue.run(work);
  }

  /** From inside an operation, runs the application's code, which may use the session in its turn. */
  async callBack<T>(work: () => Awaitable<T>): Promise<T> {
    const lane: Lane = { scheduler: this, queue: new CallQueue(), outer: lanes.getStore(), open: true };
    this.#nested++;
    try {
      return await lanes.run(lane, work);
    } finally {
      await lane.queue.run(ignore);
      lane.open = false;
      this.#nested--;
    }
  }
}
