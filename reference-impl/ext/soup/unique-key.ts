import type { Column } from "../../sql/schema/column.js";
import type { UniqueConstraint } from "../../sql/schema/constraints.js";
import type { Table } from "../../sql/schema/table.js";

/** Gives the columns that identify a row of a table, or none. */
export type KeyFinder = (table: Table) => readonly Column[];

export const primaryKeyOf: KeyFinder = ({ primaryKey }) => primaryKey;

/** The primary key, or else the narrowest unique key that holds for every row, at every moment. */
export const uniqueKeyOf: KeyFinder = ({ primaryKey, uniqueConstraints, indexes }) => {
  if (primaryKey.length > 0) return primaryKey;
  const identifies = ({ columns, parts = [], deferrable }: UniqueConstraint): boolean =>
    deferrable === undefined &&
    columns.every(({ nullable, settings }) => !nullable && settings.computed === undefined) &&
    parts.every(({ operand, collate }) => operand.kind === "column" && collate === undefined);
  const keys = [...uniqueConstraints, ...indexes.filter(({ unique, where, invalid }) => unique && !where && !invalid)];
  return keys.filter(identifies).sort((a, b) => a.columns.length - b.columns.length)[0]?.columns ?? [];
};
