import { deleteRows } from "../../engine/batch.js";
import type { ForeignKey } from "../../sql/schema/constraints.js";
import { groupBy } from "../loading/by-keys.js";
import type { Mapper } from "../mapping/mapper.js";
import type { InstanceState } from "../state/state.js";
import { wentByRule } from "./delete-rules.js";
import { deleteLevels } from "./row-order.js";
import { finders } from "./update-shape.js";
import { staleRows, Updates } from "./updates.js";
import { checkWritable, type Writer } from "./writer.js";

/** Deletes objects that do not refer to each other, a subclass's table before its parent's. */
export async function deleteLevel(writer: Writer, states: readonly InstanceState[]): Promise<void> {
  await writer.notify("beforeDelete", states);
  const byMapper = groupBy(states, (state) => state.mapper);
  for (const mapper of byMapper.keys()) checkWritable(mapper);
  const deepest = Math.max(...[...byMapper.keys()].map(({ tables }) => tables.length));
  for (let depth = deepest - 1; depth >= 0; depth--) {
    for (const [table, group] of groupBy(states, ({ mapper }) => mapper.tables[depth]?.table)) {
      if (table === undefined) continue;
      const mapped = group[0]!.mapper.tables[depth]!;
      const where = finders(group[0]!.mapper, mapped);
      const rows = group.map((state) => where.map(({ attribute }) => state.committed(attribute)));
      const matched = await deleteRows(
        writer.connection,
        table,
        where.map(({ column }) => column),
        rows,
      );
      // A row that is gone already is as wanted, unless its version was to be checked.
      if (where !== mapped.key && matched !== rows.length && !(await wentByRule(writer, table, group)))
        throw staleRows("DELETE", table, rows.length, matched);
    }
  }
  for (const state of states) {
    writer.deletes.delete(state);
    writer.context.unit.noteDeleted(state);
  }
  await writer.notify("afterDelete", states);
}

export async function deleteObjects(writer: Writer, states: readonly InstanceState[], cyclic: boolean): Promise<void> {
  const cleared = new Updates();
  const levels = cyclic
    ? deleteLevels(states, (state, attributes) => cleared.addPlain(state, attributes, () => null))
    : [states];
  await cleared.send(writer);
  for (const level of levels) await deleteLevel(writer, level);
}

/** Where nothing can refer to its rows, deleting them first frees their unique values for the new ones. */
export function deletesFirst(root: Mapper): boolean {
  const tables = [root, ...root.descendants].flatMap((mapper) => mapper.tables.map(({ table }) => table));
  if (
    !tables.some(
      ({ uniqueConstraints, indexes }) => uniqueConstraints.length > 0 || indexes.some(({ unique }) => unique),
    )
  )
    return false;
  const joinsParentRow = ({ table, columns }: ForeignKey): boolean =>
    table !== tables[0] && tables.includes(table) && columns.every(({ primaryKey }) => primaryKey);
  return !tables[0]!.catalog.tables.some(({ foreignKeys }) =>
    foreignKeys.some((key) => tables.includes(key.findTarget()!) && !joinsParentRow(key)),
  );
}
