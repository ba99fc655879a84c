import { isBytes, isDate } from "../../sql/realms.js";
import { dateKey } from "../../sql/types/fine-dates.js";
import type { SqlType } from "../../sql/types/sql-type.js";

/** Equal for equal values of a key, and usable in a Map. A key of one number or string is that value itself. */
export type IdentityKey = string | number | bigint | boolean;

const SAFE = BigInt(Number.MAX_SAFE_INTEGER);

/** For a value that is not null. A small bigint equals its number, since a foreign key may be narrower than its target. */
export function keyPart(type: SqlType, given: unknown): IdentityKey {
  const value = type.conversion === undefined ? given : type.conversion.toDatabase(given);
  if (typeof value === "bigint") return value <= SAFE && value >= -SAFE ? Number(value) : value;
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
