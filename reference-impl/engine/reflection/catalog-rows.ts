import { isBytes } from "../../sql/realms.js";
import type { CatalogQuery, ReferentialRule } from "./introspector.js";

/** A row of a catalog query, with NULL as the empty string. */
export type TextRow = readonly string[];

/** Runs a catalog query and gives every value as text, whatever the driver made of it. */
export async function textRows(
  query: CatalogQuery,
  sql: string,
  parameters: readonly string[] = [],
): Promise<TextRow[]> {
  return (await query(sql, parameters)).map((row) => row.map(asText));
}

function asText(value: unknown): string {
  return isBytes(value) ? new TextDecoder().decode(value) : String(value ?? "");
}

/** Groups rows by their first value, which it removes. Order is kept. */
export function groupRows(rows: readonly TextRow[] = []): Map<string, TextRow[]> {
  const groups = new Map<string, TextRow[]>();
  for (const [key, ...rest] of rows) {
    const group = groups.get(key);
    if (group) group.push(rest);
    else groups.set(key, [rest]);
  }
  return groups;
}

/** Leaves out the properties that are undefined, so that a description holds only what applies. */
export function compact<T extends object>(description: T): T {
  return Object.fromEntries(Object.entries(description).filter(([, value]) => value !== undefined)) as T;
}

const RULES: readonly ReferentialRule[] = ["cascade", "set null", "set default", "restrict"];

/** Reads an ON DELETE or ON UPDATE rule as SQL spells it. NO ACTION is undefined. */
export function referentialRule(spelling: string): ReferentialRule | undefined {
  return RULES.find((rule) => rule === spelling.toLowerCase());
}
