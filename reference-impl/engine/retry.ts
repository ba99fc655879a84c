import { checkCount, checkOptions } from "../sql/checks.js";
import { ArgumentError } from "../sql/errors.js";
import { CommitOutcomeUnknownError, DeadlockError, SerializationError } from "./errors.js";
import { abortedError, checkDuration, watch } from "./waiting.js";

/** How a transaction is run again after a deadlock, a serialization failure, or the loss of one of several hosts. */
export interface RetryPolicy {
  /** Further tries after the first. The default is 10. */
  readonly retries?: number;
  /** The longest first pause in milliseconds, which doubles with each try. The default is 10. */
  readonly baseDelay?: number;
  /** The longest pause of all in milliseconds. The default is 1000. */
  readonly maxDelay?: number;
  /** Names further errors that are worth another try. A commit whose outcome is unknown is never one. */
  readonly when?: (error: unknown) => boolean;
}

/** `true` for the default policy, a number of retries, or a policy. */
export type Retry = boolean | number | RetryPolicy;

const DEEPEST_CAUSE = 10;

const hostFailures = new WeakMap<object, () => boolean>();

/** Marks an error as one that another host may not give. `canMoveOn` is asked once the try has been cleaned up. */
export function allowRetry<E extends Error>(error: E, canMoveOn = (): boolean => true): E {
  hostFailures.set(error, canMoveOn);
  return error;
}

/** Runs `work`, which must be a whole transaction, until it succeeds or the policy gives up with the last error. */
export async function withRetry<T>(retry: Retry | undefined, work: () => Promise<T>, signal?: AbortSignal): Promise<T> {
  if (retry === undefined || retry === false) return work();
  const { retries = 10, baseDelay = 10, maxDelay = 1000, when } = readPolicy(retry);
  for (let tried = 0; ; tried++) {
    try {
      return await work();
    } catch (error) {
      const causes = causesOf(error);
      if (tried >= retries || causes.some((cause) => cause instanceof CommitOutcomeUnknownError)) throw error;
      if (!causes.some(isPassing) && when?.(error) !== true) throw error;
    }
    // A random pause keeps the rivals from meeting again.
    const timeout = Math.random() * Math.min(maxDelay, baseDelay * 2 ** tried);
    if (!signal?.aborted) await new Promise((resolve) => watch({ signal, timeout }, resolve));
    if (signal?.aborted) throw abortedError(signal, "The transaction");
  }
}

function isPassing(error: Error): boolean {
  return error instanceof DeadlockError || error instanceof SerializationError || hostFailures.get(error)?.() === true;
}

/** A conflict that was caught, or wrapped by the application, comes back as the cause of another error. */
function causesOf(error: unknown): Error[] {
  const causes = [];
  for (let next = error; next instanceof Error && causes.length < DEEPEST_CAUSE; next = next.cause) causes.push(next);
  return causes;
}

function readPolicy(retry: true | number | RetryPolicy): RetryPolicy {
  if (retry === true) return {};
  if (typeof retry === "number") return { retries: checkCount("retry", retry) };
  checkOptions("retry", retry, ["retries", "baseDelay", "maxDelay", "when"]);
  if (retry.retries !== undefined) checkCount("retries", retry.retries);
  checkDuration("baseDelay", retry.baseDelay);
  checkDuration("maxDelay", retry.maxDelay);
  if (retry.when !== undefined && typeof retry.when !== "function") throw new ArgumentError("when must be a function.");
  return retry;
}
