import { addWaitingCallers } from "./callers.js";
import type { Awaitable } from "./contract.js";
import { abortedError, watch } from "./waiting.js";

/** Runs calls one at a time, in the order that they were made. A call that finds it free runs at once. */
export class CallQueue {
  #busy = false;
  #waiting: Set<() => void> | undefined;

  /** `signal` takes the call out of the line, and does nothing once it runs. */
  run<T>(work: () => Awaitable<T>, signal?: AbortSignal): Awaitable<T> {
    if (this.#busy) return this.#turn(signal).then(() => this.#perform(work));
    this.#busy = true;
    return this.#perform(work);
  }

  #perform<T>(work: () => Awaitable<T>): Awaitable<T> {
    let outcome: Awaitable<T> | undefined;
    try {
      outcome = work();
    } finally {
      if (!(outcome instanceof Promise)) this.#passOn();
    }
    return outcome instanceof Promise ? outcome.then(this.#succeed, this.#fail) : outcome;
  }

  #turn(signal: AbortSignal | undefined): Promise<void> {
    const waiting = (this.#waiting ??= new Set());
    return new Promise((resolve, reject) => {
      const leave = (): void => {
        waiting.delete(start);
        reject(abortedError(signal!, "The statement"));
      };
      const unwatch = watch({ signal }, leave);
      const start = (): void => {
        unwatch();
        resolve();
      };
      waiting.add(start);
      if (signal?.aborted) leave();
    });
  }

  #passOn(): void {
    const next = this.#waiting?.values().next().value;
    if (next === undefined) {
      this.#busy = false;
      this.#waiting = undefined;
      return;
    }
    this.#waiting!.delete(next);
    next();
  }

  readonly #succeed = <T>(value: T): T => {
    this.#passOn();
    return value;
  };

  readonly #fail = (error: unknown): never => {
    this.#passOn();
    addWaitingCallers(error);
    throw error;
  };
}
