import { AlkahestError, InvalidRequestError } from "../../sql/errors.js";
import type { DriverValue, SqlFlavor } from "../../sql/flavor.js";
import type { Table } from "../../sql/schema/table.js";
import { toDatabaseError } from "../classify.js";
import type { Awaitable, DriverConnection, DriverResult, ErrorKind } from "../contract.js";
import { CancelledError, DatabaseError, DisconnectError } from "../errors.js";
import type { Observer } from "../observer.js";
import type { PoolEntry } from "../pool/entry.js";
import type { Pool } from "../pool/pool.js";
import { allowRetry } from "../retry.js";
import { placeOfViolation } from "../violations.js";
import { abortedError, andThen, attempt, ignore, waitFor, type ExecuteOptions } from "../waiting.js";
import { stopStatement } from "./cancel.js";

export const NO_PARAMETERS: readonly DriverValue[] = Object.freeze([]);

/** Giving a connection back must end, even on a dead line. The server rolls back when the connection is closed. */
const CLEAN_UP_TIMEOUT = 30_000;

/** How a statement may end when it is told to stop. Galera calls an interrupted wait for a lock a deadlock. */
const STOPPED: readonly ErrorKind[] = ["cancelled", "deadlock", "serialization"];

/** One call to the driver, as errors, the log and the means of stopping it see it. */
export interface Call {
  readonly sql: string;
  readonly parameters: readonly DriverValue[];
  readonly limits: ExecuteOptions | undefined;
  /** The call changes something, so if it ends well despite being cancelled, its caller must hear so. */
  readonly hasEffect: boolean;
}

/** One checkout of a driver connection. Every call goes through it, to be limited, observed and classified. */
export class Lease {
  readonly entry: PoolEntry;
  readonly driver: DriverConnection;
  readonly flavor: SqlFlavor;
  readonly observer: Observer;
  /** The latest error with which the database said that it had rolled back the whole transaction. */
  fatalError: DatabaseError | undefined;
  /** The open transaction asked to be read-only, so a refused write says nothing of the server. */
  readOnly = false;
  /** Some of the work may be committed, if only unasked at DDL, so it must not be repeated on another host. */
  hasCommitted = false;
  /** The table of the latest write, unless that was SQL text. */
  written: Table | undefined;
  /** No more calls may be queued. */
  closed = false;
  readonly #pool: Pool;
  readonly #limits: ExecuteOptions | undefined;
  #detached = false;
  #lostTo: unknown;

  /** `limits` hold for each call that has none of its own. */
  constructor(pool: Pool, entry: PoolEntry, limits: ExecuteOptions | undefined) {
    const { dialect, observer } = pool.connector;
    this.entry = entry;
    this.driver = entry.driver;
    this.flavor = entry.driver.flavor ?? dialect.flavor;
    this.observer = observer;
    this.#pool = pool;
    this.#limits = limits;
    observer.tell("checkout", entry.identity);
  }

  /** Limits for COMMIT and ROLLBACK, which a signal must not cut short. */
  endingLimits(otherwise = CLEAN_UP_TIMEOUT): ExecuteOptions {
    const timeout = this.#limits?.timeout ?? Infinity;
    return { timeout: timeout === Infinity ? otherwise : timeout };
  }

  limitsFor(own: ExecuteOptions | undefined): ExecuteOptions | undefined {
    const usual = this.#limits;
    if (own === undefined || usual === undefined) return own ?? usual;
    return { signal: own.signal ?? usual.signal, timeout: own.timeout ?? usual.timeout };
  }

  /** Runs `work` once all earlier work on this connection has ended. */
  inTurn<T>(work: () => Awaitable<T>, signal?: AbortSignal): Awaitable<T> {
    if (this.closed) throw connectionClosed();
    return this.entry.calls.run(work, signal);
  }

  checkAlive(sql?: string): void {
    if (this.entry.alive) return;
    if (this.#lostTo === undefined) this.#pool.suspect(this.entry);
    const message =
      "The connection was lost, and any open transaction with it. Close it and take another from the engine.";
    throw this.#blameHost(new DisconnectError(message, { sql, cause: this.#lostTo }));
  }

  /** Runs a statement that the listeners and the feed hear of. */
  statement<T>(
    call: Call,
    action: () => Awaitable<T>,
    results: (value: T) => DriverResult[] | undefined,
  ): Awaitable<T> {
    if (!this.observer.watchesStatements) return this.call(call, action);
    const finish = this.observer.statement({ ...this.entry.identity, sql: call.sql, parameters: call.parameters });
    return attempt(
      () => this.call(call, action),
      (value) => {
        finish(results(value));
        return value;
      },
      (error) => {
        finish(undefined, error);
        throw error;
      },
    );
  }

  execute(call: Call): Awaitable<DriverResult> {
    return this.statement(call, () => this.driver.execute(call.sql, call.parameters), listOfOne);
  }

  /** Begins or ends a transaction or a savepoint. Only the log hears of it as a statement. */
  control(sql: string, limits: ExecuteOptions | undefined, action?: () => Awaitable<unknown>): Awaitable<unknown> {
    this.observer.log(sql);
    const call = { sql, parameters: NO_PARAMETERS, limits, hasEffect: true };
    return this.call(call, action ?? (() => this.driver.execute(sql, NO_PARAMETERS)));
  }

  call<T>(call: Call, action: () => Awaitable<T>): Awaitable<T> {
    const { entry } = this;
    const { limits } = call;
    if (limits?.signal?.aborted) throw abortedError(limits.signal, "The statement", call);
    entry.lastSql = call.sql;
    let outcome: Awaitable<T>;
    try {
      outcome = action();
    } catch (error) {
      return this.#fail(error, call);
    }
    if (!(outcome instanceof Promise)) return outcome;
    entry.running = true;
    return (limits === undefined ? outcome : this.#supervise(outcome, call, limits)).then(
      (value) => {
        entry.running = false;
        return value;
      },
      (error: unknown) => {
        entry.running = false;
        return this.#fail(error, call);
      },
    );
  }

  /** Closes the driver connection now. The pool replaces it once it is returned. */
  invalidate(cause: unknown): void {
    this.#lostTo ??= cause;
    void this.entry.close();
  }

  detach(): void {
    if (this.closed) throw connectionClosed();
    if (!this.#detached) this.#pool.detach(this.entry);
    this.#detached = true;
  }

  /** Waits for the queued work, runs `cleanUp`, resets the connection and gives it back. */
  release(cleanUp: () => Awaitable<unknown>): Awaitable<void> {
    if (this.closed) return;
    this.closed = true;
    return attempt(
      () => this.entry.calls.run(() => andThen(cleanUp(), () => this.#reset())),
      () => this.#giveBack(),
      (error) =>
        andThen(this.#giveBack(), () => {
          throw error;
        }),
    );
  }

  #reset(): Awaitable<unknown> {
    const { entry, driver } = this;
    const reset = this.#pool.resetOnReturn;
    if (reset === "none" || this.#detached || entry.users > 1 || !entry.alive) return;
    const open = driver.inTransaction?.();
    if (open === false) return;
    const call = { sql: reset.toUpperCase(), parameters: NO_PARAMETERS, limits: this.endingLimits(), hasEffect: true };
    // A driver that cannot tell is reset as a precaution, which ends no transaction that the log has heard of.
    if (open) this.observer.log(call.sql);
    return attempt(
      () => this.call(call, () => driver[reset]()),
      ignore,
      (error) => {
        this.invalidate(error);
        if (reset === "commit") throw error;
      },
    );
  }

  #giveBack(): Awaitable<void> {
    this.observer.tell("checkin", this.entry.identity);
    return this.#detached ? this.entry.close() : this.#pool.checkIn(this.entry);
  }

  async #supervise<T>(pending: Promise<T>, call: Call, limits: ExecuteOptions): Promise<T> {
    const reason = await waitFor(pending, limits);
    if (reason === undefined) return pending;
    const why = reason === "signal" ? "was cancelled by its signal" : `timed out after ${limits.timeout} ms`;
    const details = { ...call, cause: reason === "signal" ? (limits.signal!.reason as unknown) : undefined };
    if (!(await stopStatement(this.driver, pending))) {
      const error = new CancelledError(`The statement ${why}. It did not stop, so its connection was closed.`, details);
      // The host may have fallen silent, and each of its other connections would cost as long a wait.
      if (this.#pool.connector.choosesHosts) this.#pool.suspect(this.entry);
      this.invalidate(error);
      throw error;
    }
    try {
      const value = await pending;
      if (call.hasEffect) return value;
    } catch (error) {
      const { dialect } = this.#pool.connector;
      if (!(error instanceof CancelledError) && !STOPPED.includes(dialect.classifyError(error).kind)) throw error;
      details.cause ??= error;
    }
    throw new CancelledError(`The statement ${why}.`, details);
  }

  /** Throws the classified error, once the dialect has found out what it needs to. */
  #fail(cause: unknown, call: Call): Promise<never> {
    const { dialect } = this.#pool.connector;
    const mayAsk = this.flavor.capabilities.savepoints || this.driver.inTransaction === undefined;
    const examining = mayAsk ? dialect.examineError?.(this.driver, call.sql, call.parameters, cause) : undefined;
    if (examining === undefined) throw this.#classify(cause, call);
    // What was tried and could not be undone must never be committed.
    return examining
      .catch((error: unknown) => this.invalidate(error))
      .then(() => {
        throw this.#classify(cause, call);
      });
  }

  #classify(cause: unknown, { sql, parameters }: Call): unknown {
    if (cause instanceof AlkahestError) {
      if (cause instanceof DatabaseError) this.observer.tell("error", cause);
      return cause;
    }
    const diagnosis = this.#pool.connector.dialect.classifyError(cause);
    const lost = diagnosis.kind === "disconnect" || (diagnosis.kind === "other" && !this.driver.alive);
    const place = placeOfViolation(diagnosis, this.written, this.flavor);
    const error = toDatabaseError(
      cause,
      lost ? { ...diagnosis, kind: "disconnect" } : diagnosis,
      sql,
      parameters,
      place,
    );
    if (diagnosis.transactionLost) this.fatalError = error;
    if (lost || (diagnosis.readOnly && !this.readOnly && this.#pool.connector.seeksWriter)) {
      this.#pool.suspect(this.entry);
      this.#blameHost(error);
    }
    if (lost) this.invalidate(error);
    this.observer.tell("error", error);
    return error;
  }

  /** Another try can reach another host only if this connection has been given back by then. */
  #blameHost(error: DatabaseError): DatabaseError {
    return this.#pool.connector.choosesHosts ? allowRetry(error, () => this.closed && !this.hasCommitted) : error;
  }
}

export function connectionClosed(): InvalidRequestError {
  return new InvalidRequestError("The connection is closed. Take another from the engine.");
}

function listOfOne<T>(value: T): T[] {
  return [value];
}
