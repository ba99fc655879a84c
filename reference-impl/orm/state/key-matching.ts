// Only the database knows a column's collation. Memory can tell that two keys are the same, or that they might be.
import { isInteger, isNumeric, isText, type SqlType } from "../../sql/types/sql-type.js";
import { canonical } from "../../sql/types/values.js";
import { identityKey, keyPart, type IdentityKey } from "./identity-key.js";

interface Typed {
  readonly type: SqlType;
}

/** A type that the library does not know may be text, as citext is. */
function isCollated(type: SqlType): boolean {
  return type.name === "unknown" || (isText(type) && type.name !== "enum");
}

/** Whether a key has a part that a collation may compare. */
export function hasText(parts: readonly Typed[]): boolean {
  return parts.some(({ type }) => isCollated(type));
}

const LIGATURES: Readonly<Record<string, string>> = {
  ß: "s",
  æ: "ae",
  œ: "oe",
  ø: "o",
  đ: "d",
  ð: "d",
  ł: "l",
  ı: "i",
};

/** Text less all that some collation overlooks: case, accents, width, spaces, punctuation and leading zeros. */
export function foldText(text: string): string {
  const plain = /^[ -~]*$/.test(text)
    ? text.toLowerCase()
    : text
        .normalize("NFKD")
        .toUpperCase()
        .toLowerCase()
        .replace(/[ßæœøđðłı]/g, (letter) => LIGATURES[letter])
        .replace(/[ァ-ヶ]/g, (kana) => String.fromCharCode(kana.charCodeAt(0) - 0x60));
  // One collation takes ß for ss, and another for s.
  return plain.replace(/[^\p{L}\p{N}]|(?<!\d)0+(?=\d)|s(?=s)/gu, "");
}

/** Equal for keys that a database might take for one. Undefined when a part is null or missing. */
export function looseKey(parts: readonly Typed[], values: readonly unknown[]): IdentityKey | undefined {
  if (!hasText(parts)) return identityKey(parts, values);
  if (values.some((value) => value === null || value === undefined)) return undefined;
  const folded = parts.map(({ type }, i) => {
    const part = String(keyPart(type, values[i]));
    return isCollated(type) ? foldText(part) : part;
  });
  return folded.length === 1 ? folded[0] : JSON.stringify(folded);
}

/** A key's value as a column of another type holds it, such as a bigint in an integer column. */
export function keyAs(type: SqlType, value: unknown, subject: string): unknown {
  const isWhole = typeof value === "bigint" || (typeof value === "string" && /^-?\d+(\.0*)?$/.test(value));
  if (!isWhole || !isNumeric(type) || type.conversion !== undefined) return canonical(type, value, true, subject);
  const whole = BigInt(String(value).replace(/\..*/, ""));
  const asNumber = (isInteger(type) || type.name === "float") && Number.isSafeInteger(Number(whole));
  return canonical(type, asNumber ? Number(whole) : whole, true, subject);
}
