/**
 * The server sorts by the first `max_sort_length` bytes of each key and warns of nothing. It also pads keys to that
 * length, so a high setting is slow: up to minutes, for a small table. But a row whose keys were all read whole is in
 * its true place. So a select is run with a low setting, and again with a higher one while its rows have longer keys.
 */
import { UnsupportedError, type DriverResult } from "../../adapter-kit.js";

/** The position of a selected value, or else a column's SQL. */
export type SortKey = number | string;

/** For the sorts that cannot be checked. */
export const SESSION_SORT_LENGTH = 16_384;
const LEAST_LENGTH = 1024;
const MOST_LENGTH = 1024 * 1024;
const BYTES_PER_CHARACTER = 4;
/** The server wants room for 15 rows in its buffer. */
const ROWS_IN_BUFFER = 16;
const ROOM_FOR_OTHER_COLUMNS = 32 * 1024 * 1024;

const NOTE_START = " /* ";
const NOTE_END = " may be long */";
const SORTS = /\b(?:ORDER|GROUP|PARTITION) BY\b/g;
const TOKENS = /`[^`]*`|'(?:[^'\\]|\\[^])*'|[()]|\bSELECT | FROM /g;

export function isAlwaysShort(characters: number): boolean {
  return characters * BYTES_PER_CHARACTER < LEAST_LENGTH;
}

export function sortNote(keys: readonly SortKey[]): string {
  return NOTE_START + keys.join(" ") + NOTE_END;
}

export function hasSortNote(sql: string): boolean {
  return sql.endsWith(NOTE_END) && /^(?:SELECT|WITH) /.test(sql);
}

export function withoutSortNote(sql: string): string {
  return hasSortNote(sql) ? sql.slice(0, sql.lastIndexOf(NOTE_START)) : sql;
}

/** Runs a select that has a note, as often as it takes. */
export async function sortWhole(
  noted: string,
  isMariadb: boolean,
  run: (sql: string) => Promise<DriverResult>,
): Promise<DriverResult> {
  const plain = withoutSortNote(noted);
  const keys = noted.slice(plain.length + NOTE_START.length, -NOTE_END.length).split(" ");
  const unselected = keys.filter((key) => key.startsWith("`"));
  const from = unselected.length === 0 ? plain.length : outermost(plain, " FROM ");
  const sql = plain.slice(0, from) + unselected.map((key) => `, char_length(${key})`).join("") + plain.slice(from);
  // The rows tell nothing of a subquery's or a window's sort.
  let length = plain.match(SORTS)!.length > 1 ? SESSION_SORT_LENGTH : LEAST_LENGTH;
  for (;;) {
    const result = await run(withSortLength(sql, length, keys.length, isMariadb));
    const width = result.columns.length - unselected.length;
    const positions = keys.map((key) => (key.startsWith("`") ? width + unselected.indexOf(key) : Number(key)));
    const needed = longest(result.rows, positions, width) * BYTES_PER_CHARACTER;
    if (needed < length || length === MOST_LENGTH) {
      if (needed >= length) refuseTies(result.rows, positions);
      if (unselected.length === 0) return result;
      for (const row of result.rows) row.length = width;
      return { ...result, columns: result.columns.slice(0, width) };
    }
    while (length <= needed && length < MOST_LENGTH) length *= 2;
  }
}

/** The place of the keyword that belongs to the statement itself, and not to a subquery or a CTE. */
function outermost(sql: string, keyword: "SELECT " | " FROM "): number {
  let depth = 0;
  for (const { 0: token, index } of sql.matchAll(TOKENS)) {
    if (token === keyword && depth === 0) return index;
    depth += token === "(" ? 1 : token === ")" ? -1 : 0;
  }
  return sql.length;
}

function withSortLength(sql: string, length: number, keyCount: number, isMariadb: boolean): string {
  if (length === SESSION_SORT_LENGTH) return sql;
  const settings = [`max_sort_length = ${length}`];
  if (length > SESSION_SORT_LENGTH)
    settings.push(`sort_buffer_size = ${ROOM_FOR_OTHER_COLUMNS + ROWS_IN_BUFFER * keyCount * length}`);
  if (isMariadb) return `SET STATEMENT ${settings.join(", ")} FOR ${sql}`;
  const at = outermost(sql, "SELECT ") + "SELECT ".length;
  return `${sql.slice(0, at)}/*+ ${settings.map((each) => `SET_VAR(${each})`).join(" ")} */ ${sql.slice(at)}`;
}

/** From `width` on, a row holds lengths in place of keys. */
function longest(rows: readonly unknown[][], positions: readonly number[], width: number): number {
  let most = 0;
  for (const at of positions) {
    for (const row of rows) {
      const length = at < width ? ((row[at] as ArrayLike<unknown> | null)?.length ?? 0) : Number(row[at]);
      if (length > most) most = length;
    }
  }
  return most;
}

/** Rows whose keys differ only past the highest setting come side by side, in any order. */
function refuseTies(rows: readonly unknown[][], positions: readonly number[]): void {
  const characters = MOST_LENGTH / BYTES_PER_CHARACTER;
  for (const at of positions) {
    const keys = rows.map((row) => (Buffer.isBuffer(row[at]) ? row[at].toString("latin1") : String(row[at])));
    if (
      keys.some(
        (key, i) => i > 0 && key !== keys[i - 1] && key.slice(0, characters) === keys[i - 1].slice(0, characters),
      )
    ) {
      throw new UnsupportedError(
        `Two sort keys share their first ${characters} characters, and max_sort_length is raised no further than that. ` +
          "Sort by a shorter value, or sort the rows after reading them.",
      );
    }
  }
}
