import type { Column } from "./column.js";

const keys = new WeakMap<Column, string>();

/** A class that is mapped onto a table may call a column otherwise than the table does. The first to map it counts. */
export function noteAttributeKey(column: Column, key: string): void {
  if (!keys.has(column)) keys.set(column, key);
}

/** What the application calls a column, in an error. */
export function attributeKeyOf(column: Column): string {
  return keys.get(column) ?? column.key;
}
