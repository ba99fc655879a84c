import { AlkahestError, ArgumentError, InvalidRequestError } from "../sql/errors.js";

/** A model, or one of its attributes, is declared in a way that cannot work. */
export class MappingError extends ArgumentError {
  override readonly code: string = "MAPPING";
}

/** A model has no primary key, and none was named for it. */
export class NoPrimaryKeyError extends MappingError {
  override readonly code: string = "NO_PRIMARY_KEY";
}

/** A class is no model, or an object is no instance of one. */
export class UnmappedError extends ArgumentError {
  override readonly code: string = "UNMAPPED";
}

/** A page's cursor is malformed, or is from another order. */
export class InvalidCursorError extends ArgumentError {
  override readonly code: string = "INVALID_CURSOR";
}

/** An attribute was read before it was loaded. Reading never does I/O. */
export class NotLoadedError extends InvalidRequestError {
  override readonly code: string = "NOT_LOADED";
}

/** An object needs a session to load from, and is in none. */
export class DetachedInstanceError extends InvalidRequestError {
  override readonly code: string = "DETACHED_INSTANCE";
}

/** An object's row is gone. */
export class ObjectDeletedError extends InvalidRequestError {
  override readonly code: string = "OBJECT_DELETED";
}

/** A query has no row at the position asked for. */
export class IndexError extends InvalidRequestError {
  override readonly code: string = "INDEX";
}

/** A row was changed or deleted by someone else since it was read. */
export class StaleDataError extends AlkahestError {
  override readonly code: string = "STALE_DATA";
}

/** A session's changes cannot be written. */
export class FlushError extends AlkahestError {
  override readonly code: string = "FLUSH";
}

/** Rows need each other's keys, and none of those foreign keys may be null. */
export class CircularDependencyError extends FlushError {
  override readonly code: string = "CIRCULAR_DEPENDENCY";
}

export function warn(message: string): void {
  process.emitWarning(message, "AlkahestWarning");
}
