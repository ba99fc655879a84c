// Timestamps as the servers write them. These run for every row, so they do without regular expressions and toISOString.
import { finerDigits, withFinerDigits } from "./fine-dates.js";

const [ZERO, DASH, SPACE, COLON, POINT, PLUS] = Array.from("0- :.+", (character) => character.charCodeAt(0));
const DAYS_IN_MONTH = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const SECONDS_END = "YYYY-MM-DD HH:MM:SS".length;
const MILLISECONDS_END = SECONDS_END + ".fff".length;
const DAY = 86_400_000;
/** From the 1st of March in the year 0. */
const DAYS_BEFORE_1970 = 719_468;
const DAYS_IN_400_YEARS = 146_097;

/** NaN unless all are digits. */
function digitsAt(text: string, start: number, end: number): number {
  let value = 0;
  for (let at = start; at < end; at++) {
    const digit = text.charCodeAt(at) - ZERO;
    value = digit >= 0 && digit <= 9 ? value * 10 + digit : NaN;
  }
  return value;
}

/** Where the text ends, less a zone of `+00`. */
function clockEnd(text: string): number {
  const zone = text.length - "+00".length;
  return text.charCodeAt(zone) === PLUS && pairAt(text, zone + 1) === 0 ? zone : text.length;
}

function millisecondsOf(text: string): number {
  const end = clockEnd(text);
  if (end === SECONDS_END) return 0;
  const places = end - SECONDS_END - 1;
  if (text.charCodeAt(SECONDS_END) !== POINT || places < 1) return NaN;
  if (places > 3)
    return digitsAt(text, MILLISECONDS_END, end) >= 0 ? digitsAt(text, SECONDS_END + 1, MILLISECONDS_END) : NaN;
  return digitsAt(text, SECONDS_END + 1, end) * (places === 1 ? 100 : places === 2 ? 10 : 1);
}

/** Counts in years that begin with March, so that a leap day is the last of its year. `month` is from 0. */
function daysSince1970(year: number, month: number, day: number): number {
  // One cycle of 400 years more keeps the divisions above zero, where `| 0` rounds down.
  const years = (month < 2 ? year - 1 : year) + 400;
  const leapDays = (years >> 2) - ((years / 100) | 0) + ((years / 400) | 0);
  const daysBeforeMonth = ((153 * (month < 2 ? month + 10 : month - 2) + 2) / 5) | 0;
  return years * 365 + leapDays + daysBeforeMonth + day - 1 - DAYS_BEFORE_1970 - DAYS_IN_400_YEARS;
}

/** Negative unless both are digits. With no NaN, V8 can keep to integers. */
function pairAt(text: string, at: number): number {
  const tens = text.charCodeAt(at) - ZERO;
  const units = text.charCodeAt(at + 1) - ZERO;
  return tens >>> 0 <= 9 && units >>> 0 <= 9 ? tens * 10 + units : -10_000;
}

/** Reads `YYYY-MM-DD HH:MM:SS[.fff…][+00]` as whole milliseconds since 1970. NaN for all that needs a closer look. */
export function readUsualTimestamp(text: string): number {
  if (text.length < SECONDS_END || text.charCodeAt(10) !== SPACE) return NaN;
  if (text.charCodeAt(4) !== DASH || text.charCodeAt(7) !== DASH) return NaN;
  if (text.charCodeAt(13) !== COLON || text.charCodeAt(16) !== COLON) return NaN;
  const year = pairAt(text, 0) * 100 + pairAt(text, 2);
  const month = pairAt(text, 5) - 1;
  const day = pairAt(text, 8);
  const hours = pairAt(text, 11);
  const minutes = pairAt(text, 14);
  const seconds = pairAt(text, 17);
  if ((year | month | hours | minutes | seconds) < 0 || month > 11 || day < 1 || day > DAYS_IN_MONTH[month]) return NaN;
  if (hours > 23 || minutes > 59 || seconds > 59) return NaN;
  return daysSince1970(year, month, day) * DAY + ((hours * 60 + minutes) * 60 + seconds) * 1000 + millisecondsOf(text);
}

const TIMESTAMP_TEXT =
  /^(\d{4}-\d\d-\d\d)(?:[ T](\d\d:\d\d)(?::(\d\d)(?:\.(\d+))?)?)? ?(?:Z|([+-]\d\d)(?::?(\d\d))?)?$/;

/**
 * The Date that the text spells, with all its digits, or undefined. It takes back what `formatTimestamp` gives.
 * `statesPrecision` says whether the type that it is read as does.
 */
export function parseTimestamp(text: string, statesPrecision = false): Date | undefined {
  const time = readUsualTimestamp(text);
  if (Number.isNaN(time)) return parseAnyTimestamp(text, statesPrecision);
  const end = text.length > MILLISECONDS_END ? clockEnd(text) : 0;
  if (end <= MILLISECONDS_END) return new Date(time);
  return withFinerDigits(new Date(time), text.slice(MILLISECONDS_END, end), statesPrecision);
}

function parseAnyTimestamp(text: string, statesPrecision: boolean): Date | undefined {
  const match = TIMESTAMP_TEXT.exec(text);
  if (match === null) return undefined;
  const [, day, minutes = "00:00", seconds = "00", fraction = "", hours, offset = "00"] = match;
  const zone = hours === undefined ? "Z" : `${hours}:${offset}`;
  const date = new Date(`${day}T${minutes}:${seconds}.${fraction.padEnd(3, "0").slice(0, 3)}${zone}`);
  // A Date would carry the 31st of February over into March.
  const overflows = day.slice(8) > "28" && new Date(day).getUTCDate() !== Number(day.slice(8));
  if (overflows || Number.isNaN(date.getTime())) return undefined;
  return withFinerDigits(date, fraction.slice(3), statesPrecision);
}

let latestDay = NaN;
/** The characters of the latest text. Text that is made from them in one piece leaves no parts for the collector. */
const codes = Array.from("0000-00-00 00:00:00.000", (character) => character.charCodeAt(0));

function putDigits(start: number, end: number, value: number): void {
  for (let at = end - 1, left = value; at >= start; at--, left = (left / 10) | 0) codes[at] = ZERO + (left % 10);
}

/** `YYYY-MM-DD HH:MM:SS.fff` in UTC, for the years 1 to 9999, and then any finer digits that the Date was read with. */
export function formatTimestamp(date: Date): string {
  const day = Math.floor(date.getTime() / DAY);
  if (day !== latestDay) {
    putDigits(0, 4, date.getUTCFullYear());
    putDigits(5, 7, date.getUTCMonth() + 1);
    putDigits(8, 10, date.getUTCDate());
    latestDay = day;
  }
  const milliseconds = (date.getTime() - day * DAY) | 0;
  const seconds = (milliseconds / 1000) | 0;
  putDigits(11, 13, (seconds / 3600) | 0);
  putDigits(14, 16, ((seconds / 60) | 0) % 60);
  putDigits(17, 19, seconds % 60);
  putDigits(20, 23, milliseconds % 1000);
  return String.fromCharCode(...codes) + finerDigits(date);
}
