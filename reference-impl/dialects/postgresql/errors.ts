import { withoutQuotedText, type ErrorDiagnosis, type ErrorKind } from "../../adapter-kit.js";
import { placeOf } from "./violations.js";

const KINDS = new Map<string, ErrorKind>([
  ["23505", "unique"],
  ["23503", "foreignKey"],
  ["23001", "foreignKey"],
  ["23502", "notNull"],
  ["23514", "check"],
  ["23P01", "check"],
  ["40P01", "deadlock"],
  ["40001", "serialization"],
  ["55P03", "lockTimeout"],
  ["57014", "cancelled"],
  ["25P02", "abortedTransaction"],
]);

/** SQLSTATEs, then the codes of Node's sockets and of postgres.js. 08P01 is left out: a wrong count of values gives it. */
const LOST_CODE = /^(080..|57P0[1-5]|25P0[34]|ECONN(RESET|ABORTED)|EPIPE|ETIMEDOUT|E\w+UNREACH|CONNECTION_\w+)$/;
const LOST_WORDING = /^Connection terminated|is not queryable$/;

/** Says what an error means, for any PostgreSQL driver that puts the SQLSTATE in `code`. */
export function classifyPostgresqlError(error: unknown): ErrorDiagnosis {
  const fields = Object(error) as Record<string, string | undefined>;
  const code = String(fields.code);
  const message = String(fields.message ?? error);
  const lost = fields.severity === "FATAL" || fields.severity === "PANIC" || LOST_CODE.test(code);
  if (lost || (fields.code === undefined && LOST_WORDING.test(message))) {
    return { kind: "disconnect", message: message || code, transactionLost: true };
  }
  if (code === "25001" && fields.routine === "PreventInTransactionBlock")
    return { kind: "other", message: `${message}. Run it on engine.connect({ autocommit: true }).` };
  const kind = KINDS.get(code) ?? (code.startsWith("22") ? "data" : "other");
  return {
    kind,
    // Values are quoted in data errors, and wherever the server failed to read a parameter.
    message: kind === "data" || fields.where?.includes("$") ? withoutValue(message) : message,
    constraint: fields.constraint ?? fields.constraint_name,
    column: fields.column ?? fields.column_name,
    ...placeOf(kind, fields),
    readOnly: code === "25006" || undefined,
  };
}

function withoutValue(message: string): string {
  return withoutQuotedText(message).replace(/: .*/s, ": (value hidden)");
}
