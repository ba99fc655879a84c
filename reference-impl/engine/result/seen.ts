import { isPlainObject } from "../../sql/checks.js";
import { isBytes, isDate } from "../../sql/realms.js";
import { dateKey } from "../../sql/types/fine-dates.js";

const END = Symbol("end");

type Level = Map<unknown, Level>;

/** A set of values or tuples. Dates, bytes and JSON count by content, and other objects by identity. */
export class Seen {
  readonly #root: Level = new Map();

  /** Adds the value, and says whether it was new. */
  add(value: unknown): boolean {
    let level = this.#root;
    for (const part of partsOf(value, [])) {
      let next = level.get(part);
      if (next === undefined) level.set(part, (next = new Map()));
      level = next;
    }
    return level.size < level.set(END, level).size;
  }
}

/** Each compound value is led by its constructor and its size, so that no two values give the same parts. */
function partsOf(value: unknown, parts: unknown[]): unknown[] {
  if (isDate(value)) parts.push(Date, dateKey(value));
  else if (isBytes(value)) parts.push(Uint8Array, Buffer.from(value).toString("latin1"));
  else if (Array.isArray(value)) {
    parts.push(Array, value.length);
    for (const item of value) partsOf(item, parts);
  } else if (isPlainObject(value)) {
    const keys = Object.keys(value).sort();
    parts.push(Object, keys.length);
    for (const key of keys) {
      parts.push(key);
      partsOf(value[key], parts);
    }
  } else parts.push(value);
  return parts;
}
