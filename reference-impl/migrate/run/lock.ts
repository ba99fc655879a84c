import { LockTimeoutError } from "../../engine/errors.js";
import { MigrationError } from "../errors.js";
import type { Database } from "./database.js";
import type { Settings } from "./settings.js";

/** Another process moved the ledger on, which it can where only transactions exclude each other. */
export class Overtaken extends Error {}

export function pause(milliseconds: number): Promise<void> {
  // Processes that started together must not keep asking together.
  return new Promise((resolve) => setTimeout(resolve, milliseconds * (0.5 + Math.random())));
}

/**
 * Runs `work` while no other process migrates this database. The lock is asked for again and again: a session that
 * waited for it in the server would hold up the building of an online index, which in turn holds the lock.
 */
export async function exclusively<T>(database: Database, settings: Settings, work: () => Promise<T>): Promise<T> {
  const { dialect, connection, query } = database;
  if (!connection.capabilities.ownSession) {
    throw new MigrationError(
      "Migrations cannot hold their lock through a transaction pooler. Connect to the database itself.",
    );
  }
  const deadline = performance.now() + settings.wait;
  let waits = 0;
  const wait = async (cause?: unknown): Promise<void> => {
    if (performance.now() > deadline) {
      throw new MigrationError(
        `Another process has kept the database to itself for ${settings.wait} ms. Try again when it is done.`,
        { cause },
      );
    }
    if (waits === 0) settings.report({ kind: "waiting", message: "Waiting for another process that holds the lock." });
    await pause(Math.min(20 * 2 ** waits++, 1000));
  };
  if (dialect.tryLock === undefined) {
    for (;;) {
      try {
        return await work();
      } catch (error) {
        if (error instanceof LockTimeoutError) await wait(error);
        else if (!(error instanceof Overtaken)) throw error;
      }
    }
  }
  while (!(await dialect.tryLock(query))) await wait();
  let restore: (() => Promise<void>) | undefined;
  try {
    restore = await dialect.limitLockWaits?.(query, settings.lockTimeout);
    return await work();
  } finally {
    try {
      await restore?.();
      await dialect.unlock?.(query);
    } catch {
      // Closing the connection does both.
      if (!connection.closed) connection.detach();
    }
  }
}
