// Programs differ in how many zeros they write at the end of a timestamp, and SQLite compares the text.
import type { SqlType } from "../../adapter-kit.js";

export const MILLISECONDS_END = "YYYY-MM-DD HH:MM:SS.fff".length;
const MICROSECONDS_END = MILLISECONDS_END + 3;
const NANOSECONDS_END = MICROSECONDS_END + 3;

/** Whether a column is compared as the text that it holds. */
export function isTimestampText({ name, storage, legacy }: SqlType): boolean {
  return name === "timestamp" && storage !== "epochMilliseconds" && legacy === undefined;
}

/** The spelling of this instant that sorts first. CURRENT_TIMESTAMP writes a whole second so. */
export const shortest = (text: string): string => text.replace(/\.?0*$/, "");

/** The spelling of this instant that sorts last. */
export const longest = (text: string): string => text.padEnd(NANOSECONDS_END, "0");

/** The spellings in common use: our own, the shortest, and Python's six places. */
export const SPELLINGS: readonly ((text: string) => string)[] = [
  (text): string => text,
  shortest,
  (text): string => text.padEnd(MICROSECONDS_END, "0"),
];
