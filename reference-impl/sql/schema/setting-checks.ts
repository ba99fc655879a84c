import { checkChoice, describeKind, isPlainObject } from "../checks.js";
import { ArgumentError } from "../errors.js";
import { isQueryLike } from "../expressions/expression.js";
import { everyValue } from "./per-database.js";

export function checkFlags<T extends object>(options: T, ...flags: (keyof T & string)[]): void {
  for (const flag of flags) checkChoice(flag, options[flag], [true, false]);
}

export function checkComment(comment: unknown): void {
  if (comment === undefined || (typeof comment === "string" && !comment.includes("\0"))) return;
  throw new ArgumentError("A comment must be a string without NUL characters.");
}

const isText = (value: unknown): boolean => typeof value === "string" && value.trim() !== "" && !value.includes("\0");

/** SQL for every database or for each, where null says that one needs none. */
export function checkSql(what: string, given: unknown): void {
  const isSql = (value: unknown): boolean =>
    isText(value) || isQueryLike(value) || (Array.isArray(value) && value.length > 0 && value.every(isText));
  const values = everyValue(given);
  if (values.some(isSql) && values.every((value) => value === null || isSql(value))) return;
  throw new ArgumentError(`${what} takes SQL, or SQL for each database as in { postgresql: "…", sqlite: "…" }.`);
}

export function checkClause(clause: unknown): void {
  if (clause === undefined || (isPlainObject(clause) && Object.values(clause).every(isText))) return;
  throw new ArgumentError('A clause is given by database, as in { sqlite: "ON CONFLICT REPLACE" }.');
}

/** Named settings, whose names are written into DDL as they are. */
export function checkParameters(what: string, parameters: unknown): void {
  if (!isPlainObject(parameters)) {
    throw new ArgumentError(`${what} takes an object of settings, not ${describeKind(parameters)}.`);
  }
  for (const [name, value] of Object.entries(parameters)) {
    if (/^[a-z]\w*(\.\w+)?$/i.test(name) && ["string", "number", "boolean"].includes(typeof value)) continue;
    throw new ArgumentError(`"${name}" in ${what} must be a plain name, with a string, a number or a boolean.`);
  }
}

export function checkOptionsByDatabase(options: unknown): void {
  if (options === undefined) return;
  if (!isPlainObject(options) || !Object.values(options).every(isPlainObject)) {
    throw new ArgumentError("The option options is given by database, as in { sqlite: { strict: true } }.");
  }
  for (const [database, settings] of Object.entries(options)) checkParameters(`options.${database}`, settings);
}
