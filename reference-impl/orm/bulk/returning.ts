import type { Field } from "../../sql/compiler/compiled-sql.js";
import type { Lock, SelectItem, SelectNode, TableNode } from "../../sql/tree/nodes.js";
import { mentionsIn } from "../../sql/tree/froms.js";
import { chunksOf, keysMatch } from "../loading/by-keys.js";
import { loadSelect } from "../loading/eager.js";
import { identityKey, type IdentityKey } from "../state/identity-key.js";
import { itemsOf, type BulkOperation, type Row } from "./operation.js";

/** Whether a RETURNING clause on the table can give these. Objects and composites need a load. */
export function isReturnable(items: readonly SelectItem[], table: TableNode): boolean {
  return items.every(
    ({ node }) =>
      node.kind !== "entity" && node.kind !== "bundle" && mentionsIn(node).every(({ source }) => source === table),
  );
}

export function returnedFields(items: readonly SelectItem[]): Field[] {
  const taken = new Set<string>();
  return items.map(({ name = "column", node }) => {
    let unique = name;
    for (let n = 1; taken.has(unique); n++) unique = `${name}_${n}`;
    taken.add(unique);
    return { name: unique, node: node.kind === "entity" ? undefined : node };
  });
}

/** Selects what `returning()` asks for from the rows with these keys, in their order. */
export async function selectReturned(
  { run, connection, mapper, target }: BulkOperation,
  items: readonly SelectItem[],
  keys: readonly Row[],
  locksSingly = false,
): Promise<Row[]> {
  const { entity, params, options } = target;
  const { keyColumns } = entity;
  const identify = (key: Row): IdentityKey | undefined => identityKey(mapper.keyAttributes, key, false);
  const found = new Map<IdentityKey | undefined, Row>();
  const select = async (wanted: readonly Row[], lock?: Lock): Promise<void> => {
    for (const chunk of chunksOf(wanted, keyColumns.length, connection.flavor)) {
      const node: SelectNode = {
        kind: "select",
        items: [...items, ...itemsOf(keyColumns)],
        from: [entity],
        where: keysMatch(keyColumns, chunk),
        lock,
        params,
        options,
        // The write may have taken a row out of the criteria.
        exempt: [entity],
      };
      const { values } = await loadSelect(run, node);
      for (let i = 0; i < values[0].length; i++) {
        const row = values.map((column) => column[i]);
        found.set(identify(row.slice(items.length)), row.slice(0, items.length));
      }
    }
  };
  await select(keys);
  // A row that is newer than the transaction's snapshot, and that the write left as it was, shows only under a lock.
  const unseen = keys.filter((key) => !found.has(identify(key)));
  // For many keys of a small table, a database may scan it all, and so wait for rows that others are inserting.
  for (const some of locksSingly ? unseen.map((key) => [key]) : [unseen])
    await select(some, { mode: "update", wait: "wait", beforeWrite: true, of: [entity] });
  // The database may spell a key otherwise than it was given.
  const asked = new Set(keys.map(identify));
  const respelled = [...found].filter(([key]) => !asked.has(key)).map(([, row]) => row);
  return keys.map((key) => found.get(identify(key)) ?? respelled.shift()).filter((row) => row !== undefined);
}
