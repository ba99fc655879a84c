import { describeKind, isPlainObject, listNames } from "../checks.js";
import { InvalidValueError } from "../errors.js";
import { isBytes, isDate } from "../realms.js";
import { formatDecimal, isFormatted, parseDecimal } from "./decimal.js";
import { dateStoredIn, finerDigits } from "./fine-dates.js";
import { jsonNull } from "./json-null.js";
import { shortestReal } from "./real.js";
import {
  BIGINT,
  BINARY,
  BOOLEAN,
  FLOAT,
  INTEGER,
  isInteger,
  TEXT,
  TIMESTAMP,
  type SqlType,
  type TypeName,
} from "./sql-type.js";
import { parseTimestamp } from "./timestamp-text.js";

export { copyValue, sameValue } from "./sameness.js";
export { jsonNull };

/** Gives the value in canonical form, or throws a `Misfit`. `storing` adds the limits of the column. */
type Check = (value: unknown, type: SqlType, storing: boolean) => unknown;

class Misfit extends Error {}

function expected(what: string, value: unknown): never {
  throw new Misfit(`needs ${what}, but was given ${describeKind(value)}`);
}

function tooFine(precision: number): Misfit {
  const kept = precision === 0 ? "whole seconds" : `${precision} decimals of a second`;
  return new Misfit(`holds ${kept}, and the value is finer; round it first, as with date.setMilliseconds(0)`);
}

const DATE_TEXT = /^(\d{4})-(\d\d)-(\d\d)$/;
const TIME_TEXT = /^((?:[01]\d|2[0-3]):[0-5]\d)(?::([0-5]\d)(?:\.(\d{1,6}))?)?$/;
const UUID_TEXT = /^[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i;

const FIRST_INSTANT = Date.parse("0001-01-01T00:00:00.000Z");
const LAST_INSTANT = Date.parse("9999-12-31T23:59:59.999Z");

function describeInexact(value: number): string {
  if (Number.isNaN(value)) return "NaN";
  return Math.abs(value) > Number.MAX_SAFE_INTEGER ? "a number too large to be exact" : "a fraction";
}

function wholeNumber(bits: number): Check {
  const limit = 2 ** (bits - 1);
  return (value, type, storing) => {
    // A reflected column gives a bigint where a number would round, and must take it back to find the row.
    if (type.lenient && typeof value === "bigint" && !Number.isSafeInteger(Number(value))) return value;
    if (typeof value !== "number") return expected("a whole number", value);
    if (!Number.isSafeInteger(value)) throw new Misfit(`needs a whole number, but was given ${describeInexact(value)}`);
    if (storing && type.unsigned && value < 0) throw new Misfit("is unsigned, and the value is negative");
    // A native type has a range of its own, which the database enforces.
    if (storing && type.native === undefined && (value < -limit || value >= (type.unsigned ? 2 * limit : limit))) {
      throw new Misfit(`holds ${bits} bits, and the value is out of range; use t.bigint()`);
    }
    return value + 0;
  };
}

function isWellFormed(value: string): boolean {
  // Node 20 has this method, which the ES2023 typings lack.
  return (value as string & { isWellFormed(): boolean }).isWellFormed();
}

function checkWellFormed(value: string): void {
  if (!isWellFormed(value)) throw new Misfit("needs well-formed text, but the value has a lone surrogate");
}

/** A CHAR's value without the trailing spaces, which some databases add and others remove. */
export function withoutPadding(value: string): string {
  let end = value.length;
  while (value[end - 1] === " ") end--;
  return value.slice(0, end);
}

const text: Check = (given, { length, fixed }, storing) => {
  if (typeof given !== "string") return expected("a string", given);
  const value = fixed ? withoutPadding(given) : given;
  checkWellFormed(value);
  if (storing && length !== undefined && value.length > length && [...value].length > length) {
    throw new Misfit(`holds at most ${length} characters, and the value is longer`);
  }
  return value;
};

/** Node's longest string. */
const LONGEST_JSON = 2 ** 29 - 24;
/** From this size on, a part is remembered, so that one which is shared is walked once and not once for each path. */
const REMEMBERED_SIZE = 4096;

/** Gives the least length that the value's text can have. */
function checkJson(value: unknown, depth: number, walk: { sizes?: Map<unknown, number> } = {}): number {
  if (value === null || value === jsonNull || typeof value === "boolean") return 4;
  if (typeof value === "string") {
    checkWellFormed(value);
    return value.length + 2;
  }
  if (typeof value === "number" && Number.isFinite(value)) return 1;
  if (depth > 1000) throw new Misfit("needs JSON, but the value is circular or over 1,000 levels deep");
  const known = walk.sizes?.get(value);
  if (known !== undefined) return known;
  let size = 1;
  if (Array.isArray(value)) for (const item of value) size += checkJson(item, depth + 1, walk) + 1;
  else if (isPlainObject(value)) {
    for (const [key, item] of Object.entries(value)) {
      checkWellFormed(key);
      if (item !== undefined) size += checkJson(item, depth + 1, walk) + key.length + 4;
    }
  } else throw new Misfit(`needs JSON, which cannot hold ${describeKind(value)} exactly; convert it first`);
  if (size > LONGEST_JSON) {
    throw new Misfit(
      "needs JSON, but the value's text would be over 512 MB; a part that is shared is written out each time",
    );
  }
  if (size >= REMEMBERED_SIZE) (walk.sizes ??= new Map()).set(value, size);
  return size;
}

function nearestReal(value: unknown): number {
  const real = Number.isFinite(value) ? shortestReal(value as number) : expected("a finite number", value);
  if (Number.isFinite(real)) return real;
  throw new Misfit("holds four-byte floats, and the value is out of their range");
}

const real: Check = (value, { lenient }, storing) => {
  const nearest = nearestReal(value);
  if (!storing || lenient || nearest === value || Math.fround(nearest) === value) return nearest;
  throw new Misfit("holds about seven digits, and the value has more; round it first, as with Math.fround()");
};

/** An array whose elements all are canonical stays the same array, which its owner may go on changing. */
function eachChecked(values: readonly unknown[], check: (element: unknown) => unknown): readonly unknown[] {
  const checked = Array.from(values, (element, position) => {
    try {
      return check(element);
    } catch (error) {
      throw error instanceof Misfit ? new Misfit(`at [${position}] ${error.message}`) : error;
    }
  });
  return checked.every((element, position) => Object.is(element, values[position])) ? values : checked;
}

const vector: Check = (value, { length }) => {
  const numbers = ArrayBuffer.isView(value) && !isBytes(value) ? Array.from(value as Float32Array) : value;
  if (!Array.isArray(numbers)) return expected("an array of numbers", value);
  if (length === undefined ? numbers.length > 0 : numbers.length === length) return eachChecked(numbers, nearestReal);
  throw new Misfit(`needs ${length ?? "one or more"} numbers, but was given ${numbers.length}`);
};

const array: Check = (value, type, storing) => {
  if (!Array.isArray(value)) return expected("an array", value);
  const element = type.element!;
  const isDocument = element.name === "json" && element.element === undefined && !element.vector;
  return eachChecked(value, (each) => {
    if (each === null && (type.nullableElements || isDocument)) return null;
    if (each === null) throw new Misfit("was given null; declare its elements nullable(), inside t.array()");
    // A reflected column does not say how many levels its arrays have.
    if (type.lenient && element.name !== "json" && Array.isArray(each)) return array(each, type, storing);
    // Even an array that is only compared must be one of this type of integer.
    return CHECKS[element.name](each, element, storing || isInteger(element));
  });
};

const CHECKS: Record<TypeName, Check> = {
  smallint: wholeNumber(16),
  integer: wholeNumber(32),
  bigint(value, type, storing) {
    const big = Number.isSafeInteger(value) ? BigInt(value as number) : value;
    if (typeof big !== "bigint") return expected("a bigint", value);
    if (storing && type.unsigned && big < 0n) throw new Misfit("is unsigned, and the value is negative");
    const kept = type.unsigned && big > 0n ? BigInt.asUintN(64, big) : BigInt.asIntN(64, big);
    if (type.native === undefined && kept !== big) {
      throw new Misfit("holds 64 bits, and the value is out of range; use t.decimal()");
    }
    return big;
  },
  decimal(value, { precision, scale }, storing) {
    if (typeof value === "string" && isFormatted(value, scale, precision)) return value;
    const spelled = typeof value === "string" || typeof value === "number" || typeof value === "bigint";
    const digits = spelled ? parseDecimal(String(value)) : undefined;
    if (digits === undefined) return expected('a decimal string such as "12.50"', value);
    if (storing && scale !== undefined && digits.fraction.length > scale) {
      throw new Misfit(`holds ${scale} decimal places, and the value has more; round it first`);
    }
    if (storing && precision !== undefined && digits.whole.length > precision - (scale ?? 0)) {
      throw new Misfit(`holds ${precision} digits, and the value is too large`);
    }
    return formatDecimal(digits, scale);
  },
  float(value, type, storing) {
    if (type.bytes === 4) return real(value, type, storing);
    return Number.isFinite(value) ? (value as number) + 0 : expected("a finite number", value);
  },
  boolean: (value) => (typeof value === "boolean" ? value : expected("true or false", value)),
  varchar: text,
  text,
  enum(value, { values = [] }) {
    if (typeof value === "string" && values.includes(value)) return value;
    throw new Misfit(`needs one of: ${listNames(values)}`);
  },
  date(value) {
    const time = typeof value === "string" && DATE_TEXT.test(value) ? Date.parse(value) : NaN;
    const real = time >= FIRST_INSTANT && new Date(time).toISOString().startsWith(value as string);
    return real ? value : expected('a real date written "YYYY-MM-DD"', value);
  },
  time(value, { precision = 6 }, storing) {
    const match = typeof value === "string" ? TIME_TEXT.exec(value) : null;
    if (match === null) return expected('a time written "HH:MM:SS", with up to six decimals', value);
    const fraction = (match[3] ?? "").replace(/0+$/, "");
    if (storing && fraction.length > precision) throw tooFine(precision);
    return `${match[1]}:${match[2] ?? "00"}${fraction && `.${fraction}`}`;
  },
  timestamp(given, type, storing) {
    const { precision = 3, lenient } = type;
    // A reflected column of microseconds also takes their text.
    const value =
      lenient && precision > 3 && typeof given === "string" ? (parseTimestamp(given, true) ?? given) : given;
    const time = isDate(value) ? value.getTime() : NaN;
    if (storing && precision < 3 && Math.abs(time % 10 ** (3 - precision)) > 0) throw tooFine(precision);
    if (!(time >= FIRST_INSTANT && time <= LAST_INSTANT)) return expected("a valid Date in the years 1 to 9999", value);
    return storing ? dateStoredIn(type, value as Date) : value;
  },
  uuid: (value) =>
    typeof value === "string" && UUID_TEXT.test(value) ? value.toLowerCase() : expected("a hyphenated UUID", value),
  binary(value, { length }, storing) {
    if (!isBytes(value)) return expected("a Uint8Array", value);
    if (storing && length !== undefined && value.length > length) throw new Misfit(`holds at most ${length} bytes`);
    return value;
  },
  json(value, type, storing) {
    if (type.element !== undefined) return array(value, type, storing);
    if (type.vector) return vector(value, type, storing);
    checkJson(value, 0);
    return value;
  },
  unknown(value) {
    const type = typeOfValue(value);
    return type === undefined ? expected("a single value", value) : CHECKS[type.name](value, type, false);
  },
};

/** The type that a bare JavaScript value is bound as. Arrays and other objects have none. */
export function typeOfValue(value: unknown): SqlType | undefined {
  switch (typeof value) {
    case "string":
      return TEXT;
    case "number":
      return Number.isSafeInteger(value) ? (value === (value | 0) ? INTEGER : BIGINT) : FLOAT;
    case "bigint":
      return BIGINT;
    case "boolean":
      return BOOLEAN;
    default:
      return isDate(value) ? TIMESTAMP : isBytes(value) ? BINARY : undefined;
  }
}

/**
 * Checks an application's value against a type, and gives what the type's codec takes: the canonical form, with a
 * custom type converted. `subject` names the column or operand in the error.
 */
export function toStored(type: SqlType, value: unknown, storing: boolean, subject: string): unknown {
  if (value === null) return null;
  if (value === undefined) throw new InvalidValueError(`${subject} was given undefined. Use null for SQL NULL.`);
  const stored = type.conversion === undefined ? value : converted(type.conversion, value, subject);
  if (stored === null) return null;
  try {
    return CHECKS[type.name](stored, type, storing);
  } catch (error) {
    throw error instanceof Misfit ? new InvalidValueError(`${subject} ${error.message}.`) : error;
  }
}

function isUsualDate(date: Date): boolean {
  const time = date.getTime();
  return time >= FIRST_INSTANT && time <= LAST_INSTANT && finerDigits(date) === "";
}

/** `toStored` for one type, with the usual values let through at once. */
export function checkerFor(type: SqlType, storing: boolean, subject: string): (value: unknown) => unknown {
  const check = (value: unknown): unknown => toStored(type, value, storing, subject);
  if (type.conversion !== undefined || type.unsigned || type.fixed) return check;
  if (type.name === "integer")
    return (value) => (typeof value === "number" && Object.is(value | 0, value) ? value : check(value));
  if (type.name === "boolean") return (value) => (typeof value === "boolean" ? value : check(value));
  if (type.name === "timestamp" && (type.precision ?? 3) >= 3)
    return (value) => (value instanceof Date && isUsualDate(value) ? value : check(value));
  if (type.name === "decimal")
    return (value) =>
      typeof value === "string" && isFormatted(value, type.scale, type.precision) ? value : check(value);
  if (type.name !== "varchar" && type.name !== "text") return check;
  const { length = Infinity } = type;
  return (value) => (typeof value === "string" && value.length <= length && isWellFormed(value) ? value : check(value));
}

/** Checks a value, and gives it as it will read back from the database. */
export function canonical(type: SqlType, value: unknown, storing: boolean, subject: string): unknown {
  const stored = toStored(type, value, storing, subject);
  return type.conversion === undefined && type.name !== "unknown" ? stored : value;
}

/** A conversion that is given the wrong kind of value trips over it, and says nothing of the column. */
function converted(conversion: NonNullable<SqlType["conversion"]>, value: unknown, subject: string): unknown {
  try {
    return conversion.toDatabase(value);
  } catch (cause) {
    if (!(cause instanceof TypeError)) throw cause;
    const remedy = "Give it a value that the toDatabase of its custom type takes";
    throw new InvalidValueError(`${subject} cannot convert ${describeKind(value)}. ${remedy}.`, { cause });
  }
}
