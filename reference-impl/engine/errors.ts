import { AlkahestError, InvalidRequestError } from "../sql/errors.js";
import type { DriverValue } from "../sql/flavor.js";

const LIBRARY_FRAMES = 60;

/** What a `DatabaseError` keeps beside its message. */
export interface DatabaseErrorDetails {
  readonly sql?: string;
  readonly parameters?: readonly DriverValue[];
  readonly cause?: unknown;
  readonly constraint?: string;
  readonly column?: string;
  readonly table?: string;
  readonly attributes?: readonly string[];
}

/** The database or its driver refused something. `cause` is the driver's own error. */
export class DatabaseError extends AlkahestError {
  override readonly code: string = "DATABASE";
  readonly sql: string | undefined;
  /** The bound values. Not enumerable, so that logging the error does not log them. */
  declare readonly parameters: readonly DriverValue[] | undefined;
  /** The name of the violated constraint, where the database gives it. */
  readonly constraint: string | undefined;
  /** The name of the offending column, where the database gives it. */
  readonly column: string | undefined;

  constructor(message: string, details: DatabaseErrorDetails = {}) {
    // A driver that answers at once fails many frames below the caller. Reflect.set spares frozen intrinsics.
    const limit = Error.stackTraceLimit;
    if (limit > 0) Reflect.set(Error, "stackTraceLimit", limit + LIBRARY_FRAMES);
    super(message, details.cause === undefined ? undefined : { cause: details.cause });
    Reflect.set(Error, "stackTraceLimit", limit);
    this.sql = details.sql;
    this.constraint = details.constraint;
    this.column = details.column;
    Object.defineProperty(this, "parameters", { value: details.parameters });
  }
}

/** A constraint was violated. */
export class IntegrityError extends DatabaseError {
  override readonly code: string = "INTEGRITY";
  /** The keys of the attributes that the constraint holds for. Empty where unknown, and for a row that is still referred to. */
  readonly attributes: readonly string[];
  /** The table that has those attributes' columns. */
  readonly table: string | undefined;

  constructor(message: string, details: DatabaseErrorDetails = {}) {
    super(message, details);
    this.attributes = details.attributes ?? [];
    this.table = details.table;
  }
}

/** A primary key or a unique constraint already holds the value. */
export class UniqueViolationError extends IntegrityError {
  override readonly code: string = "UNIQUE_VIOLATION";
}

/** A row refers to one that does not exist, or is still referred to. */
export class ForeignKeyViolationError extends IntegrityError {
  override readonly code: string = "FOREIGN_KEY_VIOLATION";
}

/** A NOT NULL column was left without a value. */
export class NotNullViolationError extends IntegrityError {
  override readonly code: string = "NOT_NULL_VIOLATION";
}

/** A CHECK constraint is false for the row. */
export class CheckViolationError extends IntegrityError {
  override readonly code: string = "CHECK_VIOLATION";
}

/** The database found a value too long, out of range or malformed. */
export class DataError extends DatabaseError {
  override readonly code: string = "DATA";
}

/** The database broke a deadlock at this transaction's cost. Running the transaction again may succeed. */
export class DeadlockError extends DatabaseError {
  override readonly code: string = "DEADLOCK";
}

/** The transaction conflicts with a concurrent one. Running it again may succeed. */
export class SerializationError extends DatabaseError {
  override readonly code: string = "SERIALIZATION";
}

/** A lock was not granted in time. */
export class LockTimeoutError extends DatabaseError {
  override readonly code: string = "LOCK_TIMEOUT";
}

/** A statement was stopped by its signal, its timeout or the server. */
export class CancelledError extends DatabaseError {
  override readonly code: string = "CANCELLED";
}

/** An earlier statement failed, and the database refuses all work until a rollback. */
export class AbortedTransactionError extends DatabaseError {
  override readonly code: string = "ABORTED_TRANSACTION";
}

/** The connection was lost. It is never used again, and its transaction is gone. */
export class DisconnectError extends DatabaseError {
  override readonly code: string = "DISCONNECT";
}

/** A connection could not be opened. */
export class ConnectError extends DatabaseError {
  override readonly code: string = "CONNECT";
}

/** The connection was lost during COMMIT, so the work may or may not be saved. Find out before repeating it. */
export class CommitOutcomeUnknownError extends DatabaseError {
  override readonly code: string = "COMMIT_OUTCOME_UNKNOWN";
}

/** No connection of the pool came free in time. */
export class PoolTimeoutError extends AlkahestError {
  override readonly code: string = "POOL_TIMEOUT";
}

/** One row was required, and there was none. */
export class NoResultError extends InvalidRequestError {
  override readonly code: string = "NO_RESULT";
}

/** At most one row was allowed, and there were more. */
export class MultipleResultsError extends InvalidRequestError {
  override readonly code: string = "MULTIPLE_RESULTS";
}

/** Rows were asked of a result that is closed. */
export class ResultClosedError extends InvalidRequestError {
  override readonly code: string = "RESULT_CLOSED";
}

/** The transaction has failed, and must be rolled back before anything else. `cause` is the failure. */
export class PendingRollbackError extends InvalidRequestError {
  override readonly code: string = "PENDING_ROLLBACK";
}

/** The package that a dialect needs is not installed, or does not load. */
export class MissingDriverError extends AlkahestError {
  override readonly code: string = "MISSING_DRIVER";
}
