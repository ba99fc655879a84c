import type { DriverConnection } from "../../adapter-kit.js";

/** The failures with which SQLite may roll back, as a trigger's RAISE(ROLLBACK) and OR ROLLBACK do. */
const MAY_ROLL_BACK = /^SQLITE_(CONSTRAINT|FULL|IOERR|NOMEM|INTERRUPT|BUSY)/;

const leftNone = new WeakSet<object>();

/** Whether no transaction was found to be open after this error. */
export function leftNoTransaction(error: unknown): boolean {
  return leftNone.has(error as object);
}

/** For a driver that cannot tell whether a transaction is open: BEGIN fails if one is. */
export function probeTransaction(connection: DriverConnection, error: unknown): Promise<void> | undefined {
  const { code } = Object(error) as { code?: unknown };
  if (connection.inTransaction !== undefined || !MAY_ROLL_BACK.test(String(code))) return undefined;
  return (async () => {
    try {
      await connection.execute("BEGIN", []);
    } catch {
      return;
    }
    leftNone.add(error as object);
    await connection.execute("ROLLBACK", []);
  })();
}
