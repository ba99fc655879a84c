// A column declared DATETIME holds whatever its writers chose. Its first rows tell which spelling that is.
import {
  declaredAs,
  textRows,
  type TypeDescription,
  type CatalogQuery,
  type LegacyTimestamp,
  type TableDescription,
} from "../../adapter-kit.js";
import { JULIAN_DAYS, quoteName } from "./legacy-timestamps.js";

const SAMPLE_ROWS = 100;
/** As seconds, this is the year 2286. As milliseconds, it is April 1970. */
const MOST_PLAUSIBLE_SECONDS = 1e10;
const CLEAR_MAJORITY = 0.9;

function spellingOf(value: string | number): LegacyTimestamp {
  if (typeof value === "string") return value[10] === "T" ? "iso" : "text";
  if (value >= JULIAN_DAYS.first && value <= JULIAN_DAYS.last) return "julianDay";
  return Math.abs(value) < MOST_PLAUSIBLE_SECONDS ? "epochSeconds" : "epochMilliseconds";
}

/** A numeric spelling fixes the unit of every number in the column, so it needs a clear majority. */
export function prevailingSpelling(samples: readonly (string | number)[]): LegacyTimestamp {
  // Zero is the same instant in seconds and in milliseconds.
  const spellings = samples.filter((value) => value !== 0 && value !== "").map(spellingOf);
  const count = (wanted: LegacyTimestamp): number => spellings.filter((spelling) => spelling === wanted).length;
  const numeric = (["epochSeconds", "epochMilliseconds", "julianDay"] as const).find(
    (spelling) => count(spelling) > 0 && count(spelling) >= spellings.length * CLEAR_MAJORITY,
  );
  return numeric ?? (count("iso") > count("text") ? "iso" : "text");
}

function sampleOf(table: TableDescription, column: string): string {
  const name = quoteName(column);
  const value = `CASE typeof(${name}) WHEN 'text' THEN substr(${name}, 1, 11) WHEN 'blob' THEN NULL ELSE ${name} END`;
  const rows = `SELECT ${value} AS v FROM ${quoteName(table.schema)}.${quoteName(table.name)} LIMIT ${SAMPLE_ROWS}`;
  return `((SELECT json_group_array(v) FROM (${rows}) WHERE v IS NOT NULL))`;
}

/** Settles the spelling of each timestamp column, in one query. Views and computed columns are not run for it. */
export async function withTimestampSpellings(
  query: CatalogQuery,
  tables: TableDescription[],
  sampled: ReadonlySet<string>,
): Promise<TableDescription[]> {
  const subjects = tables
    .filter(({ name }) => sampled.has(name))
    .flatMap((table) => table.columns.map((column) => ({ table, column })))
    .filter(({ column: { type, computed } }) => type.kind === "timestamp" && type.legacy && !computed);
  if (subjects.length === 0) return tables;
  const rows = await textRows(
    query,
    `SELECT * FROM (VALUES ${subjects.map(({ table, column }) => sampleOf(table, column.name)).join(", ")})`,
  );
  const spellings = new Map(
    subjects.map(({ column }, at) => [column, prevailingSpelling(JSON.parse(rows[at][0]) as (string | number)[])]),
  );
  return tables.map((table) => ({
    ...table,
    columns: table.columns.map((column) =>
      spellings.has(column)
        ? {
            ...column,
            type: declaredAs(
              { ...column.type, legacy: spellings.get(column) } as TypeDescription,
              column.type.declaration!,
            ),
          }
        : column,
    ),
  }));
}
