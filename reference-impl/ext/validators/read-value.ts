// From a value in a JSON body to the one that a column takes. The limits of a column are those that an assignment checks.
import { isDeepStrictEqual } from "node:util";
import { isPlainObject } from "../../sql/checks.js";
import { InvalidValueError } from "../../sql/errors.js";
import { isBytes, isDate } from "../../sql/realms.js";
import { elementOf } from "../../sql/types/arrays.js";
import { sqlType, storedType, type SqlType } from "../../sql/types/sql-type.js";
import { parseTimestamp } from "../../sql/types/timestamp-text.js";
import { canonical, toStored } from "../../sql/types/values.js";
import type { SchemaIssue } from "./standard-schema.js";

type Path = SchemaIssue["path"];

export const WHOLE_TEXT = /^-?\d{1,65}$/;
const INSTANT_TEXT = /^\d{4}-\d\d-\d\dT(?:[01]\d|2[0-3]):\d\d:\d\d(?:\.(\d+))?(?:Z|[+-]\d\d:\d\d)$/;
const BASE64_TEXT = /^[A-Za-z\d+/]*={0,2}$/;
const FLOAT = sqlType("float");
/** A number of more digits may have been rounded when its JSON was parsed. */
const EXACT_DIGITS = 15;

function refuse(reason: string): never {
  throw new InvalidValueError(` ${reason}.`);
}

export function issueAt(path: Path, reason: string): SchemaIssue {
  const [key, ...positions] = path;
  return { message: `${key}${positions.map((at) => `[${at}]`).join("")} ${reason}.`, path };
}

function instant({ precision = 3 }: SqlType, given: unknown): Date {
  const match = typeof given === "string" ? INSTANT_TEXT.exec(given) : null;
  const date = match && parseTimestamp(match[0], true);
  if (!date) return refuse('needs a real date and time with a zone, such as "2024-01-31T10:00:00Z"');
  if (/[1-9]/.test(match[1]?.slice(precision) ?? ""))
    refuse(`holds ${precision === 0 ? "whole seconds" : `${precision} decimals of a second`}, and the value is finer`);
  return date;
}

/** Undoes the spelling of what JSON has no value for. A richer format, such as superjson, may give the value itself. */
function unspelled(type: SqlType, given: unknown): unknown {
  switch (type.name) {
    case "bigint":
      if (typeof given === "bigint" || Number.isSafeInteger(given)) return given;
      if (typeof given === "string" && WHOLE_TEXT.test(given)) return BigInt(given);
      return refuse('needs a whole number as text, such as "42"');
    case "decimal":
      if (typeof given !== "number" || Number(given.toPrecision(EXACT_DIGITS)) === given) return given;
      return refuse("has more digits than a JSON number keeps, so it must be sent as text");
    case "timestamp":
      return isDate(given) ? given : instant(type, given);
    case "binary":
      if (isBytes(given)) return given;
      if (typeof given !== "string" || given.length % 4 !== 0 || !BASE64_TEXT.test(given))
        return refuse("needs bytes as base64 text");
      return new Uint8Array(Buffer.from(given, "base64"));
    default:
      return given;
  }
}

/** Some databases cannot store one, and a body must not be valid on just the others. */
function hasNul(value: unknown): boolean {
  if (typeof value === "string") return value.includes("\0");
  if (Array.isArray(value)) return value.some(hasNul);
  return isPlainObject(value) && Object.entries(value).some(([key, item]) => hasNul(key) || hasNul(item));
}

function fitted(type: SqlType, value: unknown): unknown {
  const checked = canonical(type, value, true, "");
  return hasNul(checked) ? refuse("cannot hold a NUL character") : checked;
}

function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/**
 * A custom type's conversion was not written for a stranger's values, so whatever it throws is a refusal. The value is
 * taken as the application's if it comes back from storage as the same JSON, and otherwise as the stored one.
 */
function custom(type: SqlType, given: unknown): unknown {
  const { conversion } = type;
  const stored = (value: unknown): unknown => fitted(storedType(type), toStored(type, value, true, ""));
  const own = attempt(() => {
    const back = conversion!.fromDatabase(stored(given));
    const written = typeof back === "bigint" ? String(back) : (JSON.parse(JSON.stringify(back)) as unknown);
    return isDeepStrictEqual(written, given) || isDeepStrictEqual(back, given) ? back : undefined;
  });
  const value =
    own ??
    attempt(() => {
      const issues: SchemaIssue[] = [];
      const held = readValue(storedType(type), false, given, [], issues);
      const made = issues.length === 0 ? conversion!.fromDatabase(held) : undefined;
      return made !== undefined && stored(made) !== null ? made : undefined;
    });
  return value ?? refuse("is not a value of its type");
}

export function takesNullElements({ element, nullableElements }: SqlType): boolean {
  return nullableElements === true || (element?.name === "json" && element.element === undefined && !element.vector);
}

/** Gives the value for a column of `type`, or adds to `issues`. */
export function readValue(
  type: SqlType,
  nullable: boolean,
  given: unknown,
  path: Path,
  issues: SchemaIssue[],
): unknown {
  const each = (element: SqlType, items: readonly unknown[]): unknown[] =>
    Array.from(items, (item, at) => readValue(element, takesNullElements(type), item, [...path, at], issues));
  try {
    if (given === null || given === undefined) return nullable && given === null ? null : refuse("cannot be null");
    const isArray = type.element !== undefined && Array.isArray(given);
    // An array of a custom type is read by element, and a custom type that is stored as an array as a whole.
    if (type.conversion !== undefined && !(isArray && elementOf(type).conversion)) return custom(type, given);
    if (isArray) return each(elementOf(type), given);
    if (!type.vector || !Array.isArray(given)) return fitted(type, unspelled(type, given));
    const known = issues.length;
    const numbers = each(FLOAT, given);
    return fitted(type, issues.length === known ? numbers : numbers.map(() => 0));
  } catch (error) {
    if (!(error instanceof InvalidValueError)) throw error;
    // What follows a semicolon is advice for the programmer, and this message is for a client.
    const reason = error.message.slice(1, -1);
    issues.push(issueAt(path, type.name === "enum" ? reason : reason.split(";")[0]));
    return undefined;
  }
}
