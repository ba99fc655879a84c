import { isBytes, isDate } from "../../sql/realms.js";
import { dateKey } from "../../sql/types/fine-dates.js";
import { nativeNames, type SqlType } from "../../sql/types/sql-type.js";

/** Equal for equal values of a key, and usable in a Map. A key of one number or string is that value itself. */
export type IdentityKey = string | number | bigint | boolean;

const SAFE = BigInt(Number.MAX_SAFE_INTEGER);

const PADDED_TYPE = /^(bp|n)?char(acter)?\s*(\(|$)/i;

/** Reflection says which columns are padded, since not every database pads a CHAR. */
function isPadded(type: SqlType): boolean {
  return type.fixed ?? (!type.lenient && nativeNames(type).some((name) => PADDED_TYPE.test(name)));
}

function wholeKey(value: bigint): IdentityKey {
  return value <= SAFE && value >= -SAFE ? Number(value) : value;
}

function decimalKey(digits: string): IdentityKey {
  const shortest = digits.includes(".") ? digits.replace(/\.?0*$/, "") : digits;
  return /^-?\d+$/.test(shortest) ? wholeKey(BigInt(shortest)) : shortest;
}

/** For a value that is not null. Equal numbers give one key, since a foreign key may not have its target's type. */
export function keyPart(type: SqlType, given: unknown): IdentityKey {
  const value = type.conversion === undefined ? given : type.conversion.toDatabase(given);
  if (typeof value === "number") return value;
  if (typeof value === "bigint") return wholeKey(value);
  if (typeof value === "string") {
    if (type.name === "decimal") return decimalKey(value);
    // A custom type may spell a UUID in capitals, which the database does not keep.
    if (type.name === "uuid" && type.conversion !== undefined) return value.toLowerCase();
    return value.endsWith(" ") && isPadded(type) ? value.replace(/ +$/, "") : value;
  }
  if (typeof value !== "object") return value as IdentityKey;
  if (isDate(value)) return dateKey(value);
  return isBytes(value) ? Buffer.from(value).toString("latin1") : JSON.stringify(value);
}

function absent(value: unknown): boolean {
  return value === null || value === undefined;
}

/** `identityKey`, for a key of one column. */
export function singleKey(type: SqlType, value: unknown): IdentityKey | undefined {
  return absent(value) ? undefined : keyPart(type, value);
}

/** Undefined when every part is null or missing. With `whole`, when any is. */
export function identityKey(
  parts: readonly { readonly type: SqlType }[],
  values: readonly unknown[],
  whole = true,
): IdentityKey | undefined {
  if (parts.length === 1) return singleKey(parts[0]!.type, values[0]);
  if (whole ? values.some(absent) : values.every(absent)) return undefined;
  return JSON.stringify(values.map((value, i) => (absent(value) ? null : String(keyPart(parts[i]!.type, value)))));
}
