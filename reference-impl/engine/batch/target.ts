import type { Table } from "../../sql/schema/table.js";
import type { Connection } from "../connection/connection.js";
import type { Awaitable, WriteTarget } from "../contract.js";
import { andThen, attempt, type ExecuteOptions } from "../waiting.js";

/** Lets the driver look a table up, in its turn and within the transaction of the write that will follow. */
function ask<T>(
  { runner: { lease, state } }: Connection,
  table: Table,
  options: ExecuteOptions | undefined,
  question: () => Awaitable<T>,
): Awaitable<T> {
  const limits = lease.limitsFor(options);
  const call = { sql: `-- a look at the definition of ${table.fullName}`, parameters: [], limits, hasEffect: false };
  const fail = (error: unknown): never => {
    state.noteFailure(error, call.sql);
    throw error;
  };
  const send = (): Awaitable<T> =>
    attempt(
      () => lease.call(call, question),
      (answer) => answer,
      fail,
    );
  return lease.inTurn(() => andThen(state.prepare(true, limits), send), limits?.signal);
}

/** Undefined where the driver takes every table to be as it is declared. */
export function targetOf(
  connection: Connection,
  table: Table,
  options?: ExecuteOptions,
): Awaitable<WriteTarget | undefined> {
  const { driver } = connection.runner.lease;
  return driver.describeTarget && ask(connection, table, options, () => driver.describeTarget!(table));
}

/** Whether a rule of the real table keeps this kind of write from having a RETURNING clause. */
export async function ruleForbidsReturning(
  connection: Connection,
  write: Parameters<WriteTarget["refusesReturning"]>[0],
  table: Table,
  options?: ExecuteOptions,
): Promise<boolean> {
  return (await targetOf(connection, table, options))?.refusesReturning(write) === true;
}

/** The spacing of the keys that one INSERT into this table generates. Without `generatedKeyStep`, it needs a proof. */
export function keyStepFor(
  connection: Connection,
  table: Table,
  options?: ExecuteOptions,
): Awaitable<number | undefined> {
  const { driver } = connection.runner.lease;
  if (driver.keyStepOf === undefined) return driver.generatedKeyStep;
  return ask(connection, table, options, () => driver.keyStepOf!(table));
}
