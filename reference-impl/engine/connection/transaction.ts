import { checkChoice, checkOptions, checkWork } from "../../sql/checks.js";
import { ArgumentError, InvalidRequestError } from "../../sql/errors.js";
import { addWaitingCallers } from "../callers.js";
import type { IsolationLevel, TransactionOptions } from "../contract.js";
import { withRetry, type Retry } from "../retry.js";
import { ignore } from "../waiting.js";
import type { Lease } from "./lease.js";
import type { Scope, TransactionState } from "./transaction-state.js";

export const ISOLATION_LEVELS: readonly IsolationLevel[] = [
  "read uncommitted",
  "read committed",
  "repeatable read",
  "serializable",
];

/** The options of `transaction(fn)`. */
export interface FrameOptions<Args extends unknown[] = []> extends TransactionOptions {
  /** Runs the function again in a new transaction after a deadlock or a serialization failure. */
  readonly retry?: Retry;
  /** Passed to the function after the connection. */
  readonly args?: Args;
}

/** A transaction or a savepoint that was begun by hand. With `await using`, it rolls back unless it was committed. */
export class Transaction implements AsyncDisposable {
  readonly #lease: Lease;
  readonly #state: TransactionState;
  readonly #scope: Scope;

  /** @internal */
  constructor(lease: Lease, state: TransactionState, scope: Scope) {
    this.#lease = lease;
    this.#state = state;
    this.#scope = scope;
  }

  /** False once it, or what encloses it, has ended. */
  get active(): boolean {
    return this.#scope.status === "active";
  }

  /** Commits the transaction, or releases the savepoint. It throws if the work was already rolled back. */
  async commit(): Promise<void> {
    const [scope, state] = [this.#scope, this.#state];
    if (this.active) {
      await this.#lease.inTurn(() => {
        if (this.active) return scope === state.root ? state.commit() : state.releaseSavepoint(scope);
      });
    }
    if (scope.status === "rolled back")
      throw new InvalidRequestError("It is too late to commit: it was rolled back, or its commit failed.");
  }

  /** Does nothing once it has ended. */
  async rollback(): Promise<void> {
    const [scope, state] = [this.#scope, this.#state];
    if (!this.active || this.#lease.closed) return;
    await this.#lease.inTurn(() => {
      if (this.active) return scope === state.root ? state.rollback() : state.rollbackToSavepoint(scope);
    });
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.rollback();
  }
}

export function checkTransactionOptions({ isolationLevel, readOnly }: TransactionOptions): void {
  if (isolationLevel !== undefined) checkChoice("isolationLevel", isolationLevel, ISOLATION_LEVELS);
  if (readOnly !== undefined) checkChoice("readOnly", readOnly, [true, false]);
}

export function checkFrame(work: unknown, options: FrameOptions<unknown[]>, moreOptions: readonly string[] = []): void {
  checkWork("transaction()", work);
  checkOptions("transaction()", options, ["isolationLevel", "readOnly", "retry", "args", ...moreOptions]);
  checkTransactionOptions(options);
  if (options.args !== undefined && !Array.isArray(options.args)) throw new ArgumentError("args must be an array.");
}

/** Runs `work` in the open transaction or a new one. The outermost frame ends it, and only that one can retry. */
export async function runInTransaction<T>(
  lease: Lease,
  state: TransactionState,
  options: FrameOptions<unknown[]>,
  work: () => T | Promise<T>,
): Promise<T> {
  const once = async (): Promise<T> => {
    const depth = await lease.inTurn(() => enterFrame(state, options));
    let value: T;
    try {
      value = await work();
    } catch (error) {
      if (!lease.closed) await lease.inTurn(() => leaveFrame(state, () => state.doom(error, depth), "rollback"));
      addWaitingCallers(error);
      throw error;
    }
    await lease.inTurn(() => leaveFrame(state, ignore, "commit"));
    return value;
  };
  if (!options.retry) return once();
  const inner = await lease.inTurn(() => isFramed(state));
  return inner ? once() : withRetry(options.retry, once, lease.limitsFor(undefined)?.signal);
}

export async function runInSavepoint<T>(lease: Lease, state: TransactionState, work: () => T | Promise<T>): Promise<T> {
  const scope = await lease.inTurn(() => state.addSavepoint());
  const savepoint = new Transaction(lease, state, scope);
  try {
    const value = await work();
    await savepoint.commit();
    return value;
  } catch (error) {
    // An overlapping savepoint has released this one, so its work can only be undone along with everything.
    if (scope.status === "committed") state.doom(error, 0);
    // A rollback that fails dooms the transaction, and the first error is the one to report.
    await savepoint.rollback().catch(ignore);
    throw error;
  }
}

/** Gives the number of savepoints that the frame starts in. */
function enterFrame(state: TransactionState, options: FrameOptions<unknown[]>): number {
  const joined = isFramed(state);
  const { isolationLevel = state.options.isolationLevel, readOnly = false, retry } = options;
  if (state.root === undefined && !joined) {
    state.open(options);
    state.explicit = false;
  } else if (isolationLevel !== state.options.isolationLevel || (readOnly && !state.options.readOnly)) {
    throw new InvalidRequestError("A transaction with other options is already open. Commit or roll it back first.");
  } else if (retry && !joined) {
    throw new InvalidRequestError("A retry would lose this connection's earlier work. Commit or roll that back first.");
  }
  if (state.frames++ === 0) state.framesEndIt = !joined;
  return state.savepoints.length;
}

function leaveFrame(state: TransactionState, ifInner: () => void, end: "commit" | "rollback"): void | Promise<void> {
  return --state.frames === 0 && state.framesEndIt ? state[end]() : ifInner();
}

/** Whether someone further out is going to end the transaction. */
function isFramed(state: TransactionState): boolean {
  return state.frames > 0 || state.explicit || state.savepoints.length > 0;
}
