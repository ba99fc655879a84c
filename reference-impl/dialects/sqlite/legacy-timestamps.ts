// SQL that carries a timestamp between the spellings of other programs and the flavor's own text, which has
// three decimals, or six or more where those are not zero.
import type { LegacyTimestamp } from "../../adapter-kit.js";

/** The years 1 to 9999. */
export const JULIAN_DAYS = Object.freeze({ first: 1721425.5, last: 5373484.5 });
const LAST_SECOND = 253402300799;
/** Where a column has no unit of its own: as seconds this is the year 5138, and as milliseconds 1973. */
const FIRST_MILLISECOND = 1e11;
/** Further from 1970 than this, a float of seconds no longer tells microseconds apart. */
const FINE_SECONDS = 2 ** 32;
const FORMAT = "'%Y-%m-%d %H:%M:%f'";

export function quoteName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

function numberAsText(value: string, spelling: LegacyTimestamp): string {
  const seconds = `strftime(${FORMAT}, ${value}, 'unixepoch')`;
  const milliseconds = `strftime(${FORMAT}, ${value} / 1000.0, 'unixepoch')`;
  if (spelling === "epochMilliseconds") return milliseconds;
  if (spelling === "epochSeconds") {
    const microseconds = `CAST(round(${value} * 1000000) AS INTEGER)`;
    const finer = `((${microseconds} % 1000 + 1000) % 1000)`;
    const whole = `strftime(${FORMAT}, (${microseconds} - ${finer}) / 1000000.0, 'unixepoch')`;
    const fine = `${whole} || replace(printf('%03d', ${finer}), '000', '')`;
    return `iif(${value} > ${LAST_SECOND}, ${milliseconds}, iif(abs(${value}) < ${FINE_SECONDS}, ${fine}, ${seconds}))`;
  }
  return (
    `CASE WHEN ${value} BETWEEN ${JULIAN_DAYS.first} AND ${JULIAN_DAYS.last} THEN strftime(${FORMAT}, ${value}) ` +
    `WHEN abs(${value}) < ${FIRST_MILLISECOND} THEN ${seconds} ELSE ${milliseconds} END`
  );
}

/** The column's value as the flavor's UTC text. What is not a timestamp stays as it is, and never becomes NULL. */
export function readLegacyTimestamp(column: string, spelling: LegacyTimestamp): string {
  const zone = `ltrim(substr(${column}, 17), '0123456789:. ')`;
  // SQLite would round a long fraction, so the digits after the third are taken off, and put back afterwards.
  const digits = `rtrim(substr(${column}, 24, max(0, length(${column}) - length(${zone}) - 23)), '0 ')`;
  const finer = `coalesce(nullif(replace(printf('%-3s', ${digits}), ' ', '0'), '000'), '')`;
  const clock = `substr(${column}, 1, min(23, length(${column}) - length(${zone})))`;
  // It takes an offset only as +HH:MM.
  const offset = `substr(${zone}, 1, 3) || ':' || substr(substr(${zone}, 4) || '00', 1, 2)`;
  const text = `${clock} || iif(length(${zone}) IN (3, 5), ${offset}, ${zone})`;
  // Its date functions would also take "now", "12:30" and the 31st of February.
  const day = `substr(${column}, 1, 10)`;
  return (
    `coalesce(CASE WHEN typeof(${column}) IN ('integer', 'real') THEN ${numberAsText(column, spelling)} ` +
    `WHEN date(${day}, '+0 days') = ${day} THEN strftime(${FORMAT}, ${text}) || ${finer} END, ${column})`
  );
}

/** The flavor's UTC text, to the millisecond, in the spelling that the column's other readers expect. */
export function writeLegacyTimestamp(value: string, spelling: LegacyTimestamp): string {
  const milliseconds = `CAST(round((julianday(${value}) - 2440587.5) * 86400000) AS INTEGER)`;
  switch (spelling) {
    case "text":
      return `replace(${value}, '.000', '')`;
    case "iso":
      return `strftime('%Y-%m-%dT%H:%M:%fZ', ${value})`;
    case "epochSeconds":
      return `(${milliseconds} / 1000.0)`;
    case "epochMilliseconds":
      return milliseconds;
    case "julianDay":
      return `julianday(${value})`;
  }
}

/** `writeLegacyTimestamp` with the finer digits too. It takes a subquery, which a column's default cannot hold. */
export function writeFineLegacyTimestamp(value: string, spelling: LegacyTimestamp): string {
  const whole = writeLegacyTimestamp("substr(given, 1, 23)", spelling);
  const fine = {
    text: "given",
    iso: "replace(given, ' ', 'T') || 'Z'",
    epochSeconds: `(round(${whole} * 1000) * 1000 + substr(given, 24, 3)) / 1000000`,
    epochMilliseconds: whole,
    julianDay: whole,
  }[spelling];
  const isFine = "given GLOB '????-??-?? ??:??:??.???[0-9]*' AND substr(given, 24) NOT GLOB '*[^0-9]*'";
  return `(SELECT iif(${isFine}, ${fine}, ${writeLegacyTimestamp("given", spelling)}) FROM (SELECT ${value} AS given))`;
}
