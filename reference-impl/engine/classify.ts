import { isNativeError } from "../sql/realms.js";
import type { DriverValue } from "../sql/flavor.js";
import type { ErrorDiagnosis, ErrorKind } from "./contract.js";
import * as errors from "./errors.js";

const CLASSES: Readonly<Record<ErrorKind, typeof errors.DatabaseError>> = {
  unique: errors.UniqueViolationError,
  foreignKey: errors.ForeignKeyViolationError,
  notNull: errors.NotNullViolationError,
  check: errors.CheckViolationError,
  data: errors.DataError,
  deadlock: errors.DeadlockError,
  serialization: errors.SerializationError,
  lockTimeout: errors.LockTimeoutError,
  cancelled: errors.CancelledError,
  abortedTransaction: errors.AbortedTransactionError,
  disconnect: errors.DisconnectError,
  other: errors.DatabaseError,
};

const LONGEST_QUOTED_SQL = 500;

export function abridge(sql: string, length: number): string {
  return sql.length <= length ? sql : `${sql.slice(0, length)}…`;
}

export function messageOf(error: unknown): string {
  // Node gives an AggregateError with no message when every address of a host refuses.
  if (error instanceof AggregateError && error.message === "") return error.errors.map(messageOf).join("; ");
  return error instanceof Error || isNativeError(error) ? error.message : String(error);
}

/** The library's error for a driver's. Its message holds the SQL, and none of the bound values. */
export function toDatabaseError(
  cause: unknown,
  { kind, message = messageOf(cause), constraint, column }: ErrorDiagnosis,
  sql: string,
  parameters: readonly DriverValue[],
  place?: errors.DatabaseErrorDetails,
): errors.DatabaseError {
  const text = `${message}\nSQL: ${abridge(sql, LONGEST_QUOTED_SQL)}`;
  return new (CLASSES[kind] ?? errors.DatabaseError)(text, { sql, parameters, cause, constraint, column, ...place });
}
