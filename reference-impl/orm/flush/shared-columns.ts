// Two foreign keys may have a column in common, such as a tenant's. To write one of them must not spoil the other.
import { isSql } from "../../sql/expressions/operands.js";
import type { Relationship } from "../attributes/relationship.js";
import type { ColumnAttribute } from "../attributes/value-attributes.js";
import { FlushError } from "../errors.js";
import type { Mapper } from "../mapping/mapper.js";
import { looseKey } from "../state/key-matching.js";
import { referencesOf } from "./order.js";
import type { Link } from "./parentage.js";

/** The columns that are set to null to part a child from its parent: the nullable ones that no other key needs. */
export function clearedBy(relationship: Relationship, child: Mapper): readonly ColumnAttribute[] {
  const columns = relationship.pairs.map(({ to }) => to);
  if (columns.length === 1) return columns;
  const nullable = columns.filter(({ column }) => column?.nullable);
  const others = referencesOf(child).filter(({ attributes }) => !columns.every((each) => attributes.includes(each)));
  const own = nullable.filter((each) => !others.some(({ attributes }) => attributes.includes(each)));
  return own.length > 0 ? own : nullable.length > 0 ? nullable : columns;
}

/** Whether two values are known to be different keys, under any collation. */
export function surelyDiffer(a: ColumnAttribute, ours: unknown, b: ColumnAttribute, theirs: unknown): boolean {
  if (isSql(ours) || isSql(theirs)) return false;
  const [one, other] = [looseKey([a], [ours]), looseKey([b], [theirs])];
  return one !== undefined && other !== undefined && one !== other;
}

/** With either parent's value in a column that they share, the row would refer to a stranger in place of the other. */
export function checkParentsAgree(links: readonly Link[]): void {
  const given = links.flatMap(({ relationship, parent }) =>
    parent === null ? [] : relationship.pairs.map((pair) => ({ ...pair, relationship, parent })),
  );
  for (const { from, to, relationship, parent } of given) {
    const rival = given.find(
      (other) =>
        other.to === to && surelyDiffer(from, parent.values[from.key], other.from, other.parent.values[other.from.key]),
    );
    if (rival === undefined) continue;
    throw new FlushError(
      `${relationship.subject} and ${rival.relationship.subject} would give ${to.subject} different values. Relate objects that agree in it.`,
    );
  }
}
