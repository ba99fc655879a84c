import { InvalidRequestError, StatementError } from "../../sql/errors.js";
import type { DriverValue } from "../../sql/flavor.js";
import type { Table } from "../../sql/schema/table.js";
import type { Awaitable, DriverCursor, DriverResult } from "../contract.js";
import { isSmallEnough, sizeOf } from "../statement-size.js";
import { andThen, attempt, ignore, type ExecuteOptions } from "../waiting.js";
import { bufferedCursor, ManagedCursor } from "./cursors.js";
import type { Call, Lease } from "./lease.js";
import { outcomeUnknown, type TransactionState } from "./transaction-state.js";

/** What a connection needs to know of a statement in order to send it. */
export interface Runnable {
  readonly sql: string;
  readonly writes: boolean;
  readonly locks: boolean;
  readonly noWait?: boolean;
  /** @internal The table that it writes, where that is known. */
  readonly table?: Table;
}

type Values = readonly DriverValue[];

/** One statement, to be run for each set of values. */
export interface Repeated {
  readonly compiled: Runnable;
  readonly sets: readonly Values[];
}

/** What one user of a connection asks of its own statements, beyond what the connection does. */
export interface Terms extends ExecuteOptions {
  readonly readOnly?: boolean;
}

/** Sends SQL in its turn and within the transaction. Each method may throw at once, or answer at once. */
export class Runner {
  readonly lease: Lease;
  readonly state: TransactionState;
  /** Each is told the SQL of every writing statement on the connection, as it is sent. */
  readonly writeListeners: ((sql: string) => void)[];
  readonly #terms: Terms | undefined;

  constructor(lease: Lease, state: TransactionState, terms?: Terms, writeListeners: ((sql: string) => void)[] = []) {
    this.lease = lease;
    this.state = state;
    this.#terms = terms;
    this.writeListeners = writeListeners;
  }

  /** A runner on the same connection and transaction, whose statements meet these terms. */
  on({ signal, timeout, readOnly }: Terms): Runner {
    const outer = this.#terms;
    const terms = {
      signal: signal ?? outer?.signal,
      timeout: timeout ?? outer?.timeout,
      readOnly: readOnly || outer?.readOnly,
    };
    const asksNothing = terms.signal === undefined && terms.timeout === undefined && !terms.readOnly;
    return asksNothing ? this : new Runner(this.lease, this.state, terms, this.writeListeners);
  }

  run(statement: Runnable, parameters: Values, options?: ExecuteOptions): Awaitable<DriverResult> {
    const { lease } = this;
    const limits = this.#limitsFor(options);
    this.#checkSize(statement.sql, parameters);
    return lease.inTurn(() => this.#send(statement, parameters, limits, executeOn), limits?.signal);
  }

  /** Runs them all in one turn, so that no commit comes between. There is a result for each set of values. */
  async runAll(statements: readonly Repeated[], options?: ExecuteOptions): Promise<DriverResult[]> {
    if (statements.length === 1 && statements[0].sets.length === 1)
      return [await this.run(statements[0].compiled, statements[0].sets[0], options)];
    const { lease } = this;
    const limits = this.#limitsFor(options);
    this.#checkSizes(statements);
    return lease.inTurn(() => this.#sendAll(statements, limits), limits?.signal);
  }

  /** `runAll` in a savepoint, which is rolled back unless `accept` likes the results. There are then none. */
  async runIf(
    statements: readonly Repeated[],
    accept: (results: readonly DriverResult[]) => boolean,
    options?: ExecuteOptions,
  ): Promise<DriverResult[] | undefined> {
    const { lease, state } = this;
    const limits = this.#limitsFor(options);
    this.#checkSizes(statements);
    return lease.inTurn(async () => {
      const savepoint = await state.addSavepoint();
      const results = await this.#sendAll(statements, limits).catch(async (error: unknown) => {
        await state.rollbackToSavepoint(savepoint).catch(ignore);
        throw error;
      });
      const accepted = accept(results);
      await (accepted ? state.releaseSavepoint(savepoint) : state.rollbackToSavepoint(savepoint));
      return accepted ? results : undefined;
    }, limits?.signal);
  }

  openCursor(statement: Runnable, parameters: Values, options?: ExecuteOptions): Awaitable<DriverCursor> {
    const { lease, state } = this;
    if (statement.writes) return andThen(this.run(statement, parameters, options), bufferedCursor);
    const limits = this.#limitsFor(options);
    this.#checkSize(statement.sql, parameters);
    const open = (_: Lease, call: Call): Awaitable<DriverCursor> =>
      andThen(openCursorOn(lease, call), (opened) => {
        const cursor = new ManagedCursor(lease, opened, call, state.savepoints.length, state);
        state.cursors.add(cursor);
        return cursor;
      });
    return lease.inTurn(() => this.#send(statement, parameters, limits, open), limits?.signal);
  }

  async #sendAll(statements: readonly Repeated[], limits: ExecuteOptions | undefined): Promise<DriverResult[]> {
    const results: DriverResult[][] = [];
    for (const { compiled, sets } of statements) {
      if (sets.length > 1 && this.lease.driver.executeMany !== undefined) {
        results.push(await this.#send(compiled, sets, limits, executeManyOn));
      } else for (const values of sets) results.push([await this.#send(compiled, values, limits, executeOn)]);
    }
    return results.length === 1 ? results[0] : results.flat();
  }

  #limitsFor(own: ExecuteOptions | undefined): ExecuteOptions | undefined {
    const terms = this.#terms;
    return this.lease.limitsFor(
      terms ? { signal: own?.signal ?? terms.signal, timeout: own?.timeout ?? terms.timeout } : own,
    );
  }

  #send<T>(
    statement: Runnable,
    parameters: Values,
    limits: ExecuteOptions | undefined,
    action: (lease: Lease, call: Call) => Awaitable<T>,
  ): Awaitable<T> {
    const { lease, state } = this;
    const { sql, writes, locks } = statement;
    if (writes && this.#terms?.readOnly)
      throw new InvalidRequestError(
        "The session is read-only, and this statement writes. Use a session without readOnly.",
      );
    const fail = (error: unknown): never => {
      state.noteFailure(error, sql);
      const commitsItself = writes && state.root === undefined;
      throw commitsItself && !lease.entry.alive ? outcomeUnknown(error, sql) : error;
    };
    return andThen(state.prepare(writes || locks, limits, statement.noWait), () => {
      if (writes) {
        state.noteWrite(sql);
        lease.written = statement.table;
        for (const listener of this.writeListeners) listener(sql);
      }
      return attempt(() => action(lease, { sql, parameters, limits, hasEffect: writes }), same, fail);
    });
  }

  #checkSizes(statements: readonly Repeated[]): void {
    for (const { compiled, sets } of statements) for (const values of sets) this.#checkSize(compiled.sql, values);
  }

  /** Some servers answer a statement that is too large by hanging up. */
  #checkSize(sql: string, parameters: Values): void {
    const { name, limits } = this.lease.flavor;
    if (isSmallEnough(limits, sql, parameters)) return;
    throw new StatementError(
      `The statement takes ${sizeOf(sql, parameters)} bytes with its values, and this ${name} database allows ` +
        `${limits.statementBytes}. Send less at a time.`,
    );
  }
}

function executeOn(lease: Lease, call: Call): Awaitable<DriverResult> {
  return lease.execute(call);
}

function executeManyOn(lease: Lease, call: Call): Awaitable<DriverResult[]> {
  return lease.statement(call, () => lease.driver.executeMany!(call.sql, call.parameters as readonly Values[]), same);
}

/** A cursor that opens despite being cancelled is kept, so that it gets closed. */
function openCursorOn(lease: Lease, call: Call): Awaitable<DriverCursor> {
  if (lease.driver.openCursor === undefined) return andThen(lease.execute(call), bufferedCursor);
  const open = (): Awaitable<DriverCursor> => lease.driver.openCursor!(call.sql, call.parameters);
  return lease.statement({ ...call, hasEffect: true }, open, () => undefined);
}

function same<T>(value: T): T {
  return value;
}
