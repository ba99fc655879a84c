import { withoutQuotedText, type ErrorDiagnosis, type ErrorKind } from "../../adapter-kit.js";
import { leftNoTransaction } from "./lost-transaction.js";
import { placeOf } from "./violations.js";

const KINDS = new Map<string, ErrorKind>([
  ["SQLITE_CONSTRAINT_UNIQUE", "unique"],
  ["SQLITE_CONSTRAINT_PRIMARYKEY", "unique"],
  ["SQLITE_CONSTRAINT_ROWID", "unique"],
  ["SQLITE_CONSTRAINT_FOREIGNKEY", "foreignKey"],
  ["SQLITE_CONSTRAINT_NOTNULL", "notNull"],
  ["SQLITE_CONSTRAINT_CHECK", "check"],
  ["SQLITE_CONSTRAINT_DATATYPE", "data"],
  ["SQLITE_MISMATCH", "data"],
  ["SQLITE_TOOBIG", "data"],
  ["SQLITE_BUSY_SNAPSHOT", "serialization"],
  ["SQLITE_INTERRUPT", "cancelled"],
]);

/** For what has no code of its own: a RESTRICT key fails as a trigger, and some drivers give no extended codes. */
const WORDINGS: readonly (readonly [RegExp, ErrorKind])[] = [
  [/^FOREIGN KEY constraint failed/, "foreignKey"],
  [/^UNIQUE constraint failed/, "unique"],
  [/^NOT NULL constraint failed/, "notNull"],
  [/^CHECK constraint failed/, "check"],
  [/^(integer overflow|malformed JSON|bad JSON path|JSON path error)/, "data"],
  [/^The database connection is not open/, "disconnect"],
];

/** Says what an error means, for any SQLite driver that puts the name of the result code in `code`. */
export function classifySqliteError(error: unknown): ErrorDiagnosis {
  const fields = Object(error) as { code?: unknown; message?: unknown };
  const code = String(fields.code);
  const message = String(fields.message ?? error).replace(/^(SQLITE_\w+: )+/, "");
  if (/^cannot (VACUUM|change .* wal mode) from within a transaction/.test(message))
    return { kind: "other", message: `${message}. Run it on engine.connect({ autocommit: true }).` };
  const kind =
    KINDS.get(code) ??
    (/^SQLITE_(BUSY|LOCKED)/.test(code) ? "lockTimeout" : WORDINGS.find(([words]) => words.test(message))?.[1]) ??
    "other";
  return {
    kind,
    message: kind === "data" || message.startsWith("fts5:") ? withoutQuotedText(message) : message,
    constraint: /^CHECK constraint failed: (\w+)$/.exec(message)?.[1] ?? /failed: index '(.+)'$/.exec(message)?.[1],
    column: /^(?:NOT NULL|UNIQUE) constraint failed: [^.,]+\.([^,]+)$/.exec(message)?.[1],
    ...placeOf(error, message),
    ...(leftNoTransaction(error) && { transactionLost: true }),
  };
}

/** An error that the driver raises itself, in the shape of SQLite's own. */
export function sqliteError(code: string, message: string, cause?: unknown): Error {
  return Object.assign(new Error(message, cause === undefined ? undefined : { cause }), { code });
}
