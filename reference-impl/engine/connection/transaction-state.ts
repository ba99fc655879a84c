import { InvalidRequestError, UnsupportedError } from "../../sql/errors.js";
import { messageOf } from "../classify.js";
import type { Awaitable, TransactionOptions } from "../contract.js";
import type { TransactionMessage } from "../diagnostics.js";
import { CancelledError, CommitOutcomeUnknownError, PendingRollbackError } from "../errors.js";
import { abortedError, andThen, attempt, type ExecuteOptions } from "../waiting.js";
import { refuseWhileStreaming, type CursorOwner, type ManagedCursor } from "./cursors.js";
import type { Lease } from "./lease.js";

/** A transaction or a savepoint, as its handle sees it. */
export interface Scope {
  status: "active" | "committed" | "rolled back";
  /** Whether the database has it: "dropped" once it ended the transaction by itself, as some do at DDL. */
  server: "unsent" | "sent" | "dropped";
}

const DDL = /^\s*(create|alter|drop|truncate|rename)\b/i;
const TEMPORARY = /^\s*(create(\s+or\s+replace)?|drop)\s+temp(orary)?\b/i;

/** The transaction of one connection. Each method is for a caller whose turn it is. */
export class TransactionState implements CursorOwner {
  /** The transaction as the application sees it, which may not have reached the database yet. */
  root: Scope | undefined;
  /** It was asked for, rather than begun by a statement. */
  explicit = false;
  options: TransactionOptions;
  /** Calls of `transaction(fn)` in progress. */
  frames = 0;
  /** Whether the last of them to finish ends the transaction, which it does not inside `begin` or a savepoint. */
  framesEndIt = false;
  writeCount = 0;
  readonly savepoints: Scope[] = [];
  readonly #lease: Lease;
  readonly #defaults: TransactionOptions;
  readonly #autocommit: boolean;
  #cursors: Set<ManagedCursor> | undefined;
  #begun = false;
  /** For a driver that cannot tell whether a transaction is open: DDL has committed this one. */
  #endedByDdl = false;
  #startTime = 0;
  /** Only a rollback to one of the first `depth` savepoints, or of everything, clears it. */
  #failure: { readonly cause: unknown; readonly depth: number; readonly lost: boolean } | undefined;

  constructor(lease: Lease, defaults: TransactionOptions, autocommit: boolean) {
    this.#lease = lease;
    this.options = this.#defaults = defaults;
    this.#autocommit = autocommit;
  }

  get cursors(): Set<ManagedCursor> {
    return (this.#cursors ??= new Set());
  }

  get lost(): boolean {
    return this.#failure?.lost === true || (this.#begun && !this.#lease.entry.alive);
  }

  /** Whether a statement would now run outside any transaction. */
  get commitsEach(): boolean {
    return this.root === undefined && this.#autocommit && this.frames === 0;
  }

  open(options: TransactionOptions | undefined): Scope {
    if (options !== undefined) {
      const { isolationLevel = this.#defaults.isolationLevel, readOnly = this.#defaults.readOnly } = options;
      this.options = { isolationLevel, readOnly };
      this.explicit = true;
    }
    return (this.root = { status: "active", server: "unsent" });
  }

  /** Makes ready for a statement, which `contends` if it writes or locks. */
  prepare(contends: boolean, limits: ExecuteOptions | undefined, noWait = false): Awaitable<void> {
    this.#checkUsable();
    if (this.commitsEach) return;
    if (this.root === undefined) this.open(undefined);
    this.#noticeEnd();
    if (this.#begun && this.savepoints.at(-1)?.server !== "unsent") return;
    if (this.#begun || contends || this.#beginsAtOnce()) return this.#catchUp(limits, noWait);
  }

  /** Called as a statement that may write is sent. */
  noteWrite(sql: string): void {
    this.writeCount++;
    const { driver, flavor } = this.#lease;
    if (driver.inTransaction !== undefined || flavor.capabilities.transactionalDdl || !this.#begun) return;
    this.#endedByDdl = DDL.test(sql) && !TEMPORARY.test(sql);
  }

  noteFailure(error: unknown, sql: string): void {
    if (!this.#begun) return;
    const { driver, entry, flavor, fatalError } = this.#lease;
    const committed = !flavor.capabilities.transactionalDdl && DDL.test(sql);
    if (committed) this.#lease.hasCommitted = true;
    // DDL that fails may or may not have committed, and a second BEGIN would commit what it left open.
    if (this.#endedByDdl) this.doom(error, 0);
    this.#endedByDdl = false;
    if (error === fatalError || !entry.alive || (driver.inTransaction?.() === false && !committed)) {
      if (!this.#failure?.lost) this.#failure = { cause: error, depth: 0, lost: true };
    }
  }

  /** Refuses further work until what was done since the first `depth` savepoints is rolled back. */
  doom(cause: unknown, depth: number): void {
    if (this.root === undefined || (this.#failure !== undefined && this.#failure.depth <= depth)) return;
    this.#failure = { cause, depth, lost: false };
  }

  /** However it ends, no transaction is left open. */
  commit(): Awaitable<void> {
    const lease = this.#lease;
    const signal = lease.limitsFor(undefined)?.signal;
    try {
      if (this.#failure !== undefined) throw this.#failedError("Nothing was committed.");
      if (this.#begun) lease.checkAlive("COMMIT");
      if (signal?.aborted && this.root !== undefined) throw abortedError(signal, "The transaction");
    } catch (error) {
      return andThen(this.rollback(), () => {
        throw error;
      });
    }
    return andThen(this.#closeCursors(0), () => {
      if (!this.#begun && lease.driver.inTransaction?.() !== true) return this.#finish("commit");
      let sent = false;
      return attempt(
        () => {
          lease.checkAlive("COMMIT");
          sent = true;
          return lease.control("COMMIT", lease.endingLimits(Infinity), () => lease.driver.commit());
        },
        () => this.#finish("commit"),
        (cause) => {
          const cutOff = !lease.entry.alive || (cause instanceof CancelledError && lease.flavor.capabilities.server);
          const unknown = sent && cutOff && !this.options.readOnly;
          const error = unknown ? outcomeUnknown(cause, "COMMIT") : cause;
          this.#finish(unknown ? "unknown" : "rollback", error);
          throw error;
        },
      );
    });
  }

  /** Never throws: a connection that cannot roll back is closed, which has the same effect. */
  rollback(ownOnly = false): Awaitable<void> {
    const lease = this.#lease;
    return andThen(this.#closeCursors(0), () => {
      const open = this.#begun || (!ownOnly && lease.driver.inTransaction?.() === true);
      if (!open || !lease.entry.alive) return this.#finish("rollback");
      return attempt(
        () => lease.control("ROLLBACK", lease.endingLimits(), () => lease.driver.rollback()),
        () => this.#finish("rollback"),
        (error) => {
          lease.invalidate(error);
          this.#finish("rollback");
        },
      );
    });
  }

  async addSavepoint(): Promise<Scope> {
    const { flavor } = this.#lease;
    if (!flavor.capabilities.savepoints) throw new UnsupportedError(`${flavor.name} has no savepoints.`);
    this.#checkUsable();
    if (this.root === undefined) this.open(undefined);
    const savepoint: Scope = { status: "active", server: "unsent" };
    this.savepoints.push(savepoint);
    try {
      await this.prepare(false, this.#lease.limitsFor(undefined));
    } catch (error) {
      this.savepoints.pop();
      throw error;
    }
    return savepoint;
  }

  async releaseSavepoint(savepoint: Scope): Promise<void> {
    const index = this.savepoints.indexOf(savepoint);
    this.#checkUsable();
    this.#noticeEnd();
    if (savepoint.server === "sent") await this.#send("RELEASE SAVEPOINT", index, this.#lease.limitsFor(undefined));
    for (const ended of this.savepoints.splice(index)) ended.status = "committed";
  }

  async rollbackToSavepoint(savepoint: Scope): Promise<void> {
    const index = this.savepoints.indexOf(savepoint);
    await this.#closeCursors(index + 1);
    if (!this.lost) this.#noticeEnd();
    for (const ended of this.savepoints.splice(index)) ended.status = "rolled back";
    // The savepoint went with the transaction, and an error about that would hide the cause.
    if (this.lost) return;
    try {
      if (savepoint.server === "dropped") {
        throw new InvalidRequestError(
          "The savepoint cannot be rolled back, because the database has committed its transaction, as some do at DDL.",
        );
      }
      if (savepoint.server === "sent") {
        await this.#send("ROLLBACK TO SAVEPOINT", index, this.#lease.endingLimits());
        // Otherwise every later savepoint would nest inside this one.
        await this.#send("RELEASE SAVEPOINT", index, this.#lease.endingLimits());
      }
    } catch (error) {
      this.doom(error, 0);
      throw error;
    }
    if (this.#failure !== undefined && index < this.#failure.depth) this.#failure = undefined;
  }

  #checkUsable(): void {
    this.#lease.checkAlive();
    if (this.#failure !== undefined) throw this.#failedError("Roll it back before anything else.");
    if (this.#cursors !== undefined) refuseWhileStreaming(this.#cursors);
  }

  #failedError(advice: string): PendingRollbackError {
    const { cause } = this.#failure!;
    return new PendingRollbackError(`The transaction has failed. ${advice} The failure was: ${messageOf(cause)}`, {
      cause,
    });
  }

  /** With one writer at a time, reads stay outside the transaction unless they were promised a stable view. */
  #beginsAtOnce(): boolean {
    const level = this.options.isolationLevel;
    return this.#lease.flavor.capabilities.concurrentWriters || level === "serializable" || level === "repeatable read";
  }

  /** After DDL or plain SQL has ended the transaction, later statements get a new one rather than none. */
  #noticeEnd(): void {
    if (!this.#begun || (this.#lease.driver.inTransaction?.() ?? !this.#endedByDdl)) return;
    this.#begun = this.#endedByDdl = false;
    this.#lease.hasCommitted = true;
    for (const savepoint of this.savepoints) if (savepoint.server === "sent") savepoint.server = "dropped";
  }

  /** Sends BEGIN and the savepoints that were put off. */
  #catchUp(limits: ExecuteOptions | undefined, noWait = false): Awaitable<void> {
    const lease = this.#lease;
    if (this.#begun) {
      const index = this.savepoints.findIndex(({ server }) => server === "unsent");
      if (index === -1) return;
      return andThen(this.#send("SAVEPOINT", index, limits), () => {
        this.savepoints[index].server = "sent";
        return this.#catchUp(limits);
      });
    }
    const { options } = this;
    const startTime = performance.now();
    // A transaction that was begun through the raw connection, or by another user of a shared one, is joined.
    const joins = lease.driver.inTransaction?.() === true && options.isolationLevel === undefined && !options.readOnly;
    if (!joins && lease.driver.inTransaction?.()) {
      throw new InvalidRequestError("The driver's connection is already in a transaction, whose options are fixed.");
    }
    return andThen(
      joins
        ? undefined
        : lease.control(beginText(options), limits, () =>
            lease.driver.begin(noWait ? Object.assign({ noWait }, options) : options),
          ),
      () => {
        this.#begun = true;
        lease.readOnly = options.readOnly === true;
        this.#startTime = startTime;
        lease.observer.tell("begin", lease.entry.identity);
        return this.#catchUp(limits);
      },
    );
  }

  #send(command: string, index: number, limits: ExecuteOptions | undefined): Awaitable<unknown> {
    const sql = `${command} alkahest_${index + 1}`;
    return attempt(
      () => this.#lease.control(sql, limits),
      (result) => result,
      (error) => {
        this.noteFailure(error, sql);
        throw error;
      },
    );
  }

  /** Closes the cursors that were opened inside `depth` savepoints or more, and any that holds the connection. */
  #closeCursors(depth: number): Awaitable<void> {
    if (this.#cursors === undefined) return;
    const cursor = [...this.#cursors].find((each) => each.depth >= depth || each.exclusive);
    if (cursor !== undefined) return andThen(cursor.end("cut short"), () => this.#closeCursors(depth));
  }

  #finish(outcome: TransactionMessage["outcome"], error: unknown = this.#failure?.cause): void {
    const { isolationLevel, readOnly = false } = this.options;
    const begun = this.#begun;
    const status = outcome === "commit" ? "committed" : "rolled back";
    if (this.root !== undefined) this.root.status = status;
    while (this.savepoints.length > 0) this.savepoints.pop()!.status = status;
    this.root = this.#failure = undefined;
    this.#begun = this.#endedByDdl = this.explicit = this.#lease.readOnly = false;
    if (this.frames === 0) this.options = this.#defaults;
    if (!begun) return;
    if (outcome !== "rollback") this.#lease.hasCommitted = true;
    const { observer, entry } = this.#lease;
    observer.transactionEnded(entry.identity, { outcome, isolationLevel, readOnly, error, startTime: this.#startTime });
  }
}

export function outcomeUnknown(cause: unknown, sql: string): CommitOutcomeUnknownError {
  return new CommitOutcomeUnknownError(
    "The server was asked to commit and its answer did not arrive, so the work may or may not be saved. " +
      `Look in the database before repeating it. The failure was: ${messageOf(cause)}`,
    { sql, cause },
  );
}

function beginText({ isolationLevel, readOnly }: TransactionOptions): string {
  const notes = [isolationLevel, readOnly ? "read only" : undefined].filter((note) => note !== undefined);
  return notes.length === 0 ? "BEGIN" : `BEGIN -- ${notes.join(", ")}`;
}
