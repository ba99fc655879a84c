// A Date holds milliseconds, and a column may hold more. The further digits are kept beside the Date that was read,
// and count for as long as it shows the time that it was read with.
import type { SqlType } from "./sql-type.js";

interface Finer {
  readonly time: number;
  /** The decimals after the third: at least three, with no further zeros at the end. They sort as text. */
  readonly digits: string;
  /** It was read as a type that states its precision. */
  readonly stated: boolean;
}

/** Made for the first such Date, so that a program without any pays nothing. */
let finer: WeakMap<Date, Finer> | undefined;

function finerOf(date: Date): Finer | undefined {
  const entry = finer?.get(date);
  return entry !== undefined && entry.time === date.getTime() ? entry : undefined;
}

/** Has a new Date remember the decimals after its third, unless all are zero. */
export function withFinerDigits(date: Date, given: string, stated: boolean): Date {
  const digits = given.length === 3 ? given : given.replace(/0+$/, "").padEnd(3, "0");
  if (digits !== "000") (finer ??= new WeakMap()).set(date, { time: date.getTime(), digits, stated });
  return date;
}

/** The decimals of a second after the third, which a Date was read with. Empty for one that has none. */
export function finerDigits(date: Date): string {
  return finerOf(date)?.digits ?? "";
}

/** A new Date of exactly the same instant. */
export function copyDate(date: Date): Date {
  const [copy, entry] = [new Date(date.getTime()), finerOf(date)];
  if (entry !== undefined) finer!.set(copy, entry);
  return copy;
}

/** Orders two Dates, to their last digits. */
export function compareDates(a: Date, b: Date): number {
  const gap = a.getTime() - b.getTime();
  if (gap !== 0) return gap;
  const [ours, theirs] = [finerDigits(a), finerDigits(b)];
  return ours === theirs ? 0 : ours < theirs ? -1 : 1;
}

/** Equal for Dates of exactly the same instant. */
export function dateKey(date: Date): number | string {
  const entry = finerOf(date);
  return entry === undefined ? date.getTime() : `${entry.time}.${entry.digits}`;
}

/**
 * How many decimals of a second a column is sent. One that states no precision is created with three, but may be
 * mapped over a finer one. A value that came from another such column shows that the models are of that kind.
 */
function decimalsKept({ precision, native, storage, legacy }: SqlType, { stated }: Finer): number {
  if (storage === "epochMilliseconds" || legacy === "epochMilliseconds" || legacy === "julianDay") return 3;
  if (precision !== undefined) return precision;
  if (legacy !== undefined) return Infinity;
  if (native !== undefined) return Number(/\((\d)\)/.exec(native)?.[1] ?? Infinity);
  return stated ? 3 : Infinity;
}

/** The Date as a column of this type will hold it. Digits that do not fit are cut, where a database would round. */
export function dateStoredIn(type: SqlType, date: Date): Date {
  const entry = finerOf(date);
  if (entry === undefined) return date;
  const kept = Math.max(0, decimalsKept(type, entry) - 3);
  return kept >= entry.digits.length ? date : withFinerDigits(new Date(entry.time), entry.digits.slice(0, kept), true);
}
