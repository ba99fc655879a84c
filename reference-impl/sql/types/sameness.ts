// Whether a value has changed. A wrong yes makes a read write, and a wrong no loses a write.
import { isPlainObject, setOwn } from "../checks.js";
import { InvalidValueError } from "../errors.js";
import { isBytes, isDate, isMap, isSet } from "../realms.js";
import { compareDates, copyDate } from "./fine-dates.js";
import { jsonNull } from "./json-null.js";
import type { Conversion, SqlType } from "./sql-type.js";

const DEEPEST = 1000;

/** Whether two application values would be stored alike. */
export function sameValue(type: SqlType, a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (a === null || b === null || a === undefined || b === undefined) return false;
  return type.conversion === undefined ? sameStored(a, b) : sameConverted(type.conversion, a, b);
}

function sameConverted(conversion: Conversion, a: unknown, b: unknown): boolean {
  if (conversion.equals !== undefined) return conversion.equals(a, b);
  const [ours, theirs] = [conversion.toDatabase(a), conversion.toDatabase(b)];
  if (sameStored(ours, theirs)) return true;
  if (ours === null || theirs === null || sameStored(ours, conversion.toDatabase(a))) return false;
  // The encoding varies, as with a nonce, so it says nothing. What the two would read back as does.
  return looksAlike(conversion.fromDatabase(copyStored(ours)), conversion.fromDatabase(copyStored(theirs)), new Map());
}

/** Compares by content alone: a document is the same whichever realm or prototype its objects have. */
function sameStored(a: unknown, b: unknown, depth = 0): boolean {
  if (a === b) return true;
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return Object.is(a, b);
  if (depth > DEEPEST) return false;
  if (Array.isArray(a)) {
    if (!Array.isArray(b) || a.length !== b.length) return false;
    for (let i = 0; i < a.length; i++) if (!sameStored(a[i], b[i], depth + 1)) return false;
    return true;
  }
  if (isPlainObject(a)) {
    if (!isPlainObject(b)) return false;
    const keys = Object.keys(a);
    if (keys.length !== Object.keys(b).length) return false;
    return keys.every((key) => Object.hasOwn(b, key) && sameStored(a[key], b[key], depth + 1));
  }
  if (isDate(a)) return isDate(b) && compareDates(a, b) === 0;
  return isBytes(a) && isBytes(b) && Buffer.compare(a, b) === 0;
}

/** What an object shows of itself. An instance may keep its state private, and show it through getters or as text. */
function partsOf(value: object): unknown[] {
  const parts: unknown[] = Object.entries(value);
  if (isMap(value) || isSet(value)) return [...parts, ...value];
  if (isPlainObject(value) || Array.isArray(value)) return parts;
  const members = value as Record<string, unknown>;
  for (let owner = value; !isPlainObject(owner);) {
    owner = Object.getPrototypeOf(owner) as object;
    for (const [key, member] of Object.entries(Object.getOwnPropertyDescriptors(owner))) {
      if (member.get !== undefined) parts.push(members[key]);
      else if (["toJSON", "toString", "valueOf"].includes(key)) parts.push((members[key] as () => unknown).call(value));
    }
  }
  return parts;
}

const warnedOf = new WeakSet<object>();

/** An object that shows nothing cannot be known to be unchanged, so it is written. */
function warnOfOpaque({ constructor }: object): false {
  if (!warnedOf.has(constructor)) {
    process.emitWarning(
      `A custom type encodes a ${constructor.name} differently each time, and the object shows nothing to compare, ` +
        "so it is written whenever it was read. Give t.custom() an equals(a, b).",
      { type: "AlkahestWarning" },
    );
  }
  warnedOf.add(constructor);
  return false;
}

/** `path` holds the pairs that enclose this one, which ends a cycle. */
function looksAlike(a: unknown, b: unknown, path: Map<unknown, unknown>): boolean {
  if (Object.is(a, b) || (typeof a === "function" && typeof b === "function")) return true;
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return false;
  if (isDate(a) || isBytes(a)) return sameStored(a, b);
  if (path.has(a)) return path.get(a) === b;
  if (Object.getPrototypeOf(a) !== Object.getPrototypeOf(b) || path.size > DEEPEST) return false;
  const [ours, theirs] = Array.isArray(a) ? [a as unknown[], b as unknown[]] : [partsOf(a), partsOf(b)];
  const isContainer = Array.isArray(a) || isPlainObject(a) || isMap(a) || isSet(a);
  if (!isContainer && ours.length === 0) return warnOfOpaque(a);
  path.set(a, b);
  const alike = ours.length === theirs.length && ours.every((part, i) => looksAlike(part, theirs[i], path));
  path.delete(a);
  return alike;
}

/** A copy that later changes in place do not reach. */
export function copyValue(type: SqlType, value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  const { conversion } = type;
  return conversion === undefined
    ? copyStored(value)
    : conversion.fromDatabase(copyStored(conversion.toDatabase(value)));
}

/** Copies Dates, bytes, arrays and plain objects at every depth. An instance of a class stays itself. */
export function copyStored(value: unknown, depth = 0): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (depth > DEEPEST) throw new InvalidValueError("A JSON value has become circular, or over 1,000 levels deep.");
  if (value instanceof Date) return copyDate(value);
  if (Array.isArray(value)) return value.map((item) => copyStored(item, depth + 1));
  if (value === jsonNull) return value;
  if (isPlainObject(value)) {
    const copy = {};
    for (const key of Object.keys(value)) setOwn(copy, key, copyStored(value[key], depth + 1));
    return copy;
  }
  return isBytes(value) ? new Uint8Array(value) : isDate(value) ? copyDate(value) : value;
}

/** A custom value as it was encoded. Decoding and encoding that again need not give the same. */
class Encoded {
  readonly stored: unknown;

  constructor(stored: unknown) {
    this.stored = stored;
  }
}

/** What a value is now, for `isUnchanged` and `snapshotValue`. */
export function takeSnapshot({ conversion }: SqlType, value: unknown): unknown {
  if (conversion === undefined || typeof value !== "object" || value === null) return copyStored(value);
  return new Encoded(copyStored(conversion.toDatabase(value)));
}

/** The value that a snapshot was taken of. */
export function snapshotValue({ conversion }: SqlType, snapshot: unknown): unknown {
  if (!(snapshot instanceof Encoded)) return snapshot;
  return snapshot.stored === null ? null : conversion!.fromDatabase(copyStored(snapshot.stored));
}

/** Whether a value would be stored as the one that the snapshot was taken of. */
export function isUnchanged(type: SqlType, snapshot: unknown, value: unknown): boolean {
  const encodes = snapshot instanceof Encoded && value !== null && value !== undefined;
  if (encodes && sameStored(snapshot.stored, type.conversion!.toDatabase(value))) return true;
  return sameValue(type, snapshotValue(type, snapshot), value);
}
