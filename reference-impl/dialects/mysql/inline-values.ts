import { StatementError, type DriverValue } from "../../adapter-kit.js";

/** A placeholder, or a string, name or comment in which a question mark is none. */
const TOKEN = /\?|'(?:[^'\\]|\\[^])*'|"(?:[^"\\]|\\[^])*"|`[^`]*`|\/\*(?!M?!)[^]*?\*\/|(?:--(?=[\0- ])|#)[^\n]*/g;

/** Text that means the same between quotes whatever the session's sql_mode and character set. */
const PLAIN_TEXT = /^[\w .:+@/-]*$/;

/**
 * Writes the values into the text. A long IN list may have more than `limits.parameters`, which a prepared statement
 * cannot take, so a driver must then send this text unprepared.
 */
export function inlineValues(sql: string, values: readonly DriverValue[]): string {
  let used = 0;
  const text = sql.replace(TOKEN, (token) => (token !== "?" ? token : literal(values[used++] ?? null)));
  if (used !== values.length) {
    throw new StatementError(`The statement has ${used} placeholders, and was given ${values.length} values.`);
  }
  return text;
}

/** A placeholder that can be only that, and no expression. */
const COUNTS_ROWS = /\b(?:limit\s*(?:\S+\s*,\s*)?|offset\s*)$/i;

/** Casts each placeholder to the type at its position, if there is one. */
export function withCasts(sql: string, types: readonly (string | undefined)[]): string {
  let used = 0;
  return sql.replace(TOKEN, (token, at: number) => {
    const type = token === "?" ? types[used++] : undefined;
    return type === undefined || COUNTS_ROWS.test(sql.slice(Math.max(0, at - 40), at)) ? token : `CAST(? AS ${type})`;
  });
}

/** Nothing is ever escaped: text that would need it goes as hexadecimal. */
function literal(value: DriverValue): string {
  if (value === null) return "NULL";
  if (typeof value === "boolean") return value ? "1" : "0";
  if (typeof value === "bigint" || Number.isSafeInteger(value)) return String(value);
  if (typeof value === "number" && Number.isFinite(value)) return value.toExponential();
  if (value instanceof Uint8Array) return `X'${Buffer.from(value).toString("hex")}'`;
  if (typeof value !== "string") throw new StatementError("MySQL takes no lists and no infinite numbers as values.");
  return PLAIN_TEXT.test(value) ? `'${value}'` : `_utf8mb4 X'${Buffer.from(value).toString("hex")}'`;
}
