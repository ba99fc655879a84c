// mysql2 spells a binary timestamp by joining a dozen small strings, which costs more than the rest of its row. So it
// is asked for the bytes instead, and they are spelled here, as it would have spelled them. Those that are about to
// become Dates need no spelling at all.
import type { Codec, DriverResult } from "../../adapter-kit.js";
import type { Field } from "./native.js";

const TIMESTAMP = 7;
const DATETIME = 12;
const VAR_STRING = 253;
const LATIN1 = 8;
const LONGEST_PACKED = 11;
const FEWEST_ROWS_DEFERRED = 16;
/** By the number of the month, where 0 is none. */
const DAYS_IN_MONTH = [0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const ZERO = "0".charCodeAt(0);

/** The character codes of a timestamp with so many places, which `spell` overwrites. */
const BLANKS = Array.from({ length: 7 }, (_, places) =>
  Array.from(`0000-00-00 00:00:00${places === 0 ? "" : "." + "0".repeat(places)}`, (each) => each.charCodeAt(0)),
);

interface PackedField extends Field {
  readonly packed: true;
}

/** For a statement's "fields" event, after which mysql2 makes its parser from this very list. */
export function askForPackedTimestamps(fields: Field[] | undefined): void {
  fields?.forEach(({ columnType }, index) => {
    if (columnType !== DATETIME && columnType !== TIMESTAMP) return;
    const { name, decimals } = fields[index];
    const bytes = { name, decimals, columnType: VAR_STRING, characterSet: LATIN1, encoding: "latin1", packed: true };
    fields[index] = bytes;
  });
}

/** A timestamp of whole milliseconds. It is no Date, since one value of a row may be decoded twice. */
class Instant {
  constructor(readonly time: number) {}
}

type Decoder = Codec["decode"];
const codecs = new WeakMap<Codec, Codec>();
const takeInstants = new WeakSet<NonNullable<Decoder>>();

/** The standard codec of a timestamp, which then reads an `Instant` too. */
export function takingInstants(standard: Codec): Codec {
  if (!codecs.has(standard)) {
    const decode = (raw: unknown): unknown => (raw instanceof Instant ? new Date(raw.time) : standard.decode!(raw));
    takeInstants.add(decode);
    codecs.set(standard, { ...standard, decode });
  }
  return codecs.get(standard)!;
}

/** A result whose timestamps wait until it is known who reads them. A copy of it has no `rowsFor`. */
export function timestampedResult(packed: unknown[][], fields: readonly Field[]): DriverResult {
  const [columns, rowCount] = [fields.map((field) => field.name), packed.length];
  if (rowCount < FEWEST_ROWS_DEFERRED || !fields.some((field) => "packed" in field))
    return { columns, rows: withTimestamps(packed, fields), rowCount, insertId: undefined };
  let rows: unknown[][] | undefined;
  const rowsFor = (decoders?: readonly Decoder[]): unknown[][] => (rows ??= withTimestamps(packed, fields, decoders));
  const result = {
    columns,
    get rows(): unknown[][] {
      return rowsFor();
    },
    set rows(given) {
      rows = given;
    },
    rowCount,
    insertId: undefined,
  };
  return Object.defineProperty(result, "rowsFor", { value: rowsFor });
}

/** Gives the timestamps their text, in place, or an `Instant` where their decoder takes that. */
export function withTimestamps(
  rows: unknown[][],
  fields: readonly Field[],
  decoders?: readonly Decoder[],
): unknown[][] {
  for (let index = 0; index < fields.length; index++) {
    const { packed, decimals } = fields[index] as PackedField;
    if (!packed) continue;
    // An expression of unknown precision claims more places than there are.
    const codes = decimals <= 6 ? BLANKS[decimals] : undefined;
    const isDecoded = takeInstants.has(decoders?.[index] as NonNullable<Decoder>);
    for (let position = 0; position < rows.length; position++) {
      const value = rows[position][index] as string | null;
      if (value === null || value.length > LONGEST_PACKED) continue;
      rows[position][index] =
        (isDecoded ? instantOf(value) : undefined) ??
        spell(value, codes ?? BLANKS[value.length === LONGEST_PACKED ? 6 : 0]);
    }
  }
  return rows;
}

/** Parts that are zero are left off the end. */
function byteAt(packed: string, index: number): number {
  return index < packed.length ? packed.charCodeAt(index) : 0;
}

function microsecondsOf(packed: string): number {
  return byteAt(packed, 7) | (byteAt(packed, 8) << 8) | (byteAt(packed, 9) << 16);
}

/** The latest year and month, and the milliseconds at which that month begins. */
let [latestMonth, monthStart] = [-1, 0];

/** Undefined where the text is needed: for finer digits, and for a day that may not exist. */
function instantOf(packed: string): Instant | undefined {
  const year = byteAt(packed, 0) | (byteAt(packed, 1) << 8);
  const month = byteAt(packed, 2);
  const day = byteAt(packed, 3);
  const microseconds = microsecondsOf(packed);
  if (year < 100 || day < 1 || day > DAYS_IN_MONTH[month] || microseconds % 1000 !== 0) return undefined;
  if (latestMonth !== year * 16 + month) {
    latestMonth = year * 16 + month;
    monthStart = Date.UTC(year, month - 1);
  }
  const seconds = (((day - 1) * 24 + byteAt(packed, 4)) * 60 + byteAt(packed, 5)) * 60 + byteAt(packed, 6);
  return new Instant(monthStart + seconds * 1000 + microseconds / 1000);
}

/** Writes a number into the places from `start` to `end`, less any that lie beyond the codes. */
function put(codes: number[], start: number, end: number, value: number): void {
  for (let at = end - 1, left = value; at >= start; at--, left = (left / 10) | 0)
    if (at < codes.length) codes[at] = ZERO + (left % 10);
}

function spell(packed: string, codes: number[]): string {
  put(codes, 0, 4, byteAt(packed, 0) | (byteAt(packed, 1) << 8));
  // The month, day, hour, minute and second each take a byte, and two digits after a separator.
  for (let part = 0; part < 5; part++) put(codes, 5 + 3 * part, 7 + 3 * part, byteAt(packed, 2 + part));
  put(codes, 20, 26, microsecondsOf(packed));
  return String.fromCharCode(...codes);
}
