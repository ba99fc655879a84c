import { checkTransactionOptions } from "../../engine/connection/transaction.js";
import type { TransactionOptions } from "../../engine/contract.js";
import { withRetry, type Retry } from "../../engine/retry.js";
import { checkOptions } from "../../sql/checks.js";
import { InvalidRequestError } from "../../sql/errors.js";
import type { SessionCore } from "./core.js";
import type { Lane } from "../unit/scheduler.js";
import type { Scope } from "../unit/transaction.js";

/** The options of `session.transaction(fn)`. */
export interface SessionFrameOptions extends TransactionOptions {
  /** Runs the function again in a new transaction after a deadlock or a serialization failure. */
  readonly retry?: Retry;
}

/** A session's transaction or savepoint that was begun by hand. With `await using`, it rolls back unless it was committed. */
export class SessionTransaction implements AsyncDisposable {
  readonly #context: SessionCore;
  readonly #scope: Scope;

  /** @internal */
  constructor(context: SessionCore, scope: Scope) {
    this.#context = context;
    this.#scope = scope;
  }

  /** False once it has ended or failed. */
  get active(): boolean {
    return this.#scope.status === "active" && this.#scope.failure === undefined;
  }

  /** Flushes, then commits the transaction or releases the savepoint. */
  async commit(): Promise<void> {
    await this.#context.scheduler.run(() => this.#context.commit(this.#scope));
  }

  /** Does nothing once it has ended. */
  async rollback(): Promise<void> {
    await this.#context.scheduler.run(() => this.#context.rollback(this.#scope));
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.rollback();
  }
}

const SHARED_SAVEPOINT =
  "Another task changed the session's objects during a savepoint that was then rolled back, along with those changes. " +
  "Make that task's changes in a savepoint() of its own.";

/** The calls of `transaction(fn)` and `savepoint(fn)` that are in progress. */
export class Frames {
  readonly #context: SessionCore;
  /** The frames that have joined the outermost one, which waits for them. Unset when there is none. */
  #joined: Set<Promise<unknown>> | undefined;
  /** For each `savepoint(fn)`, whether another task has changed an object meanwhile. */
  readonly #savepoints: { readonly lane: Lane; shared: boolean }[] = [];

  constructor(context: SessionCore) {
    this.#context = context;
  }

  /** Whether someone is going to end the transaction. */
  get enclosed(): boolean {
    const { explicit, scopes } = this.#context.transaction;
    return this.#joined !== undefined || explicit || scopes.length > 1;
  }

  /** An object was added, changed or deleted. That waits for no turn, so it may fall in another task's savepoint. */
  noteChange(): void {
    const { transaction, scheduler } = this.#context;
    transaction.touch();
    if (this.#savepoints.length === 0) return;
    for (const savepoint of this.#savepoints) savepoint.shared ||= !scheduler.isWithin(savepoint.lane);
  }

  async begin(options: TransactionOptions): Promise<SessionTransaction> {
    checkOptions("begin()", options, ["isolationLevel", "readOnly"]);
    checkTransactionOptions(options);
    const { transaction, scheduler } = this.#context;
    return scheduler.run(() => {
      if (this.enclosed || (transaction.scopes.length > 0 && !this.#context.options.autocommit)) {
        throw new InvalidRequestError(
          "The session is in a transaction already, as it is after any use. Commit or roll it back, or use transaction(fn).",
        );
      }
      [transaction.explicit, transaction.options] = [true, options];
      return new SessionTransaction(this.#context, transaction.touch());
    });
  }

  async transaction<T>(work: () => T | Promise<T>, options: SessionFrameOptions): Promise<T> {
    checkOptions("transaction()", options, ["isolationLevel", "readOnly", "retry"]);
    checkTransactionOptions(options);
    const { scheduler } = this.#context;
    const { retry, ...own } = options;
    const joined = new Set<Promise<unknown>>();
    // Decided in turn, so that a savepoint of some other task is not mistaken for the caller's.
    const inner = await scheduler.run(() => {
      if (this.enclosed) return { run: this.#join(work, own) };
      this.#joined = joined;
      return undefined;
    });
    if (inner !== undefined) return inner.run;
    // What fails after a commit, such as a listener, must not have the work done twice.
    const attempt = async (): Promise<{ value: T } | { error: unknown }> => {
      const root = await this.#open(own, joined, Boolean(retry));
      try {
        return { value: await this.#outermost(work, joined) };
      } catch (error) {
        if (root.status === "committed") return { error };
        throw error;
      }
    };
    try {
      const outcome = await withRetry(retry, attempt, this.#context.options.signal);
      if ("error" in outcome) throw outcome.error;
      return outcome.value;
    } finally {
      if (this.#joined === joined) this.#joined = undefined;
    }
  }

  /** It keeps the session to itself, so that savepoints begun side by side do not nest in each other. */
  async savepoint<T>(work: () => T | Promise<T>): Promise<T> {
    const context = this.#context;
    const { scheduler } = context;
    return context.run(() => scheduler.callBack(() => scheduler.run(() => this.#inSavepoint(work))));
  }

  async #inSavepoint<T>(work: () => T | Promise<T>): Promise<T> {
    const context = this.#context;
    const { transaction, scheduler, unit } = context;
    await context.flush();
    const own = { lane: scheduler.lane, shared: unit.hasChanges };
    let scope: Scope | undefined;
    this.#savepoints.push(own);
    try {
      scope = await transaction.beginNested();
      const value = await scheduler.callBack(work);
      await context.commit(scope);
      return value;
    } catch (cause) {
      await context.rollback(scope);
      if (scope !== undefined && own.shared)
        await transaction.fail(new InvalidRequestError(SHARED_SAVEPOINT, { cause }));
      throw cause;
    } finally {
      this.#savepoints.pop();
    }
  }

  async #open(options: TransactionOptions, joined: Set<Promise<unknown>>, retries: boolean): Promise<Scope> {
    const { transaction, scheduler, unit } = this.#context;
    this.#joined = joined;
    return scheduler.run(async () => {
      transaction.checkUsable();
      if (retries) unit.detectChanges(true);
      if (retries && unit.hasChanges)
        throw new InvalidRequestError(
          "A retry would lose the session's earlier changes. Commit or roll them back first.",
        );
      if (retries || options.isolationLevel !== undefined || options.readOnly !== undefined)
        await transaction.restart();
      transaction.options = options;
      return transaction.touch();
    });
  }

  async #outermost<T>(work: () => T | Promise<T>, joined: Set<Promise<unknown>>): Promise<T> {
    const context = this.#context;
    const { transaction, scheduler } = context;
    const end = async (finish: (root: Scope) => Promise<void>): Promise<void> => {
      do {
        while (joined.size > 0) await Promise.allSettled(joined);
        // A frame may yet join while this waits for its turn.
        await scheduler.run(async () => {
          if (joined.size > 0) return;
          this.#joined = undefined;
          await finish(transaction.touch());
        });
      } while (this.#joined === joined);
    };
    let value: T;
    try {
      value = await work();
    } catch (error) {
      await end((root) => context.rollback(root));
      throw error;
    }
    await end((root) =>
      context.commit(root).catch(async (error: unknown) => {
        await context.rollback(root);
        throw error;
      }),
    );
    return value;
  }

  #join<T>(work: () => T | Promise<T>, { isolationLevel, readOnly }: TransactionOptions): Promise<T> {
    const { transaction, scheduler, options } = this.#context;
    const current = { ...options, ...transaction.options };
    if (
      (isolationLevel !== undefined && isolationLevel !== current.isolationLevel) ||
      (readOnly && !current.readOnly)
    ) {
      throw new InvalidRequestError("A transaction with other options is already open. Commit or roll it back first.");
    }
    transaction.checkUsable();
    const [joined, scope] = [this.#joined, transaction.scopes.at(-1) ?? transaction.touch()];
    const frame: Promise<T> = Promise.resolve()
      .then(work)
      .catch(async (error: unknown) => {
        await scheduler.run(() => transaction.fail(error, scope.status === "active" ? scope : transaction.scopes[0]));
        throw error;
      })
      .finally(() => joined?.delete(frame));
    joined?.add(frame);
    return frame;
  }
}
