import { deleteRows, insertRows } from "../../engine/batch.js";
import { sqlNode, storedNode } from "../../sql/expressions/operands.js";
import type { Column } from "../../sql/schema/column.js";
import type { Table } from "../../sql/schema/table.js";
import { resolveDefaults } from "../../sql/statements/defaults.js";
import { chunksOf, groupBy } from "../loading/by-keys.js";
import { nodesOf } from "../attributes/relationship-join.js";
import type { LinkKey } from "../attributes/relationship.js";
import { identityKey, type IdentityKey } from "../state/identity-key.js";
import { keyAs, looseKey } from "../state/key-matching.js";
import type { InstanceState } from "../state/state.js";
import { initialValue } from "./inserts.js";
import type { Pairing } from "./plan.js";
import { rowsByKeys } from "./stored-values.js";
import type { Writer } from "./writer.js";

interface LinkRows {
  readonly table: Table;
  readonly columns: readonly Column[];
  /** By their values, since both sides of a relationship report the same row. */
  readonly rows: Map<IdentityKey | undefined, unknown[]>;
  /** Those of `rows` that the table may have already. */
  readonly unsure: Set<IdentityKey | undefined>;
  /** A row that is there already is passed over by the INSERT itself. */
  ignoresDuplicates?: boolean;
}

function valueFor(writer: Writer, state: InstanceState, key: LinkKey, column: Column): unknown {
  const attribute = key.attributes[key.columns.indexOf(column)]!;
  return keyAs(column.type, writer.stored(state, attribute) ?? attribute.read(state), column.subject);
}

function linkRows(writer: Writer, pairings: readonly Pairing[]): LinkRows[] {
  const all = new Map<string, LinkRows>();
  for (const [relationship, group] of groupBy(pairings, (pairing) => pairing.relationship)) {
    const { table, owner, target } = relationship.join.link!;
    const columns = table.columns.filter((column) => owner.columns.includes(column) || target.columns.includes(column));
    const signature = columns.map(({ node }) => node.cacheKey).join();
    if (!all.has(signature)) all.set(signature, { table, columns, rows: new Map(), unsure: new Set() });
    const { rows, unsure } = all.get(signature)!;
    if (relationship.options.ignoreDuplicates || relationship.inverse?.options.ignoreDuplicates)
      all.get(signature)!.ignoresDuplicates = true;
    for (const pairing of group) {
      const row = columns.map((column) =>
        owner.columns.includes(column)
          ? valueFor(writer, pairing.owner, owner, column)
          : valueFor(writer, pairing.member, target, column),
      );
      const key = identityKey(columns, row);
      rows.set(key, row);
      if (pairing.unsure) unsure.add(key);
    }
  }
  return [...all.values()];
}

/** Deletes the rows of members that have left, and all those of deleted objects, without loading them. */
export async function deleteLinkRows(
  writer: Writer,
  unpaired: readonly Pairing[],
  isTakenOver: (state: InstanceState) => boolean,
): Promise<void> {
  for (const { table, columns, rows } of linkRows(writer, unpaired))
    await deleteRows(writer.connection, table, columns, [...rows.values()]);
  for (const [mapper, states] of groupBy(writer.deletes, (state) => state.mapper)) {
    const keys = mapper.lineage.filter((each) => mapper.inherits(each)).flatMap(({ links }) => [...links]);
    // A row that a new object takes over is not deleted, so the database would leave its links.
    if (states.some(isTakenOver))
      for (const { join, viewOnly } of mapper.related) if (join.link && !viewOnly) keys.push(join.link.owner);
    for (const key of keys.filter((each, i) => keys.findIndex(({ columns }) => columns === each.columns) === i)) {
      await deleteRows(
        writer.connection,
        key.table,
        key.columns,
        states.map((state) => key.columns.map((column) => valueFor(writer, state, key, column))),
      );
    }
  }
}

async function dropExisting({ context }: Writer, { columns, rows, unsure }: LinkRows): Promise<void> {
  const doubted = Array.from(unsure, (key) => rows.get(key)!);
  const found = await rowsByKeys(context, nodesOf(columns), doubted, []);
  const respelled = new Set(
    found.filter((row) => !rows.delete(identityKey(columns, row))).map((row) => looseKey(columns, row)),
  );
  if (respelled.size === 0) return;
  // Only the database can say which of the pairs a row in another spelling stands for.
  for (const row of doubted) {
    const key = identityKey(columns, row);
    if (!rows.has(key) || !respelled.has(looseKey(columns, row))) continue;
    if ((await rowsByKeys(context, nodesOf(columns), [row], [])).length > 0) rows.delete(key);
  }
}

/** In the order of their keys, so that two transactions which add the same links cannot deadlock. */
async function insertMissing(writer: Writer, { table, columns, rows }: LinkRows): Promise<void> {
  const sorted = [...rows].sort(([a], [b]) => (a! < b! ? -1 : 1));
  const nodes = nodesOf(columns);
  const conflict = { target: nodes, set: [] };
  for (const chunk of chunksOf(sorted, table.columns.length, writer.connection.flavor)) {
    const values = chunk.map(([, row]) => columns.map((column, i) => storedNode(column.node, row[i], column.subject)));
    await writer.execute(
      resolveDefaults({ kind: "insert", table: table.node, columns: nodes, rows: values, conflict }, undefined),
    );
  }
}

export async function insertLinkRows(writer: Writer, paired: readonly Pairing[]): Promise<void> {
  for (const links of linkRows(writer, paired)) {
    if (links.ignoresDuplicates) {
      await insertMissing(writer, links);
      continue;
    }
    await dropExisting(writer, links);
    const { table, columns: keys, rows: keyRows } = links;
    if (keyRows.size === 0) continue;
    const defaulted = table.columns.filter((column) => !keys.includes(column) && column.settings.default !== undefined);
    const columns = [...keys, ...defaulted];
    const rows = [...keyRows.values()].map((row) => [...row, ...defaulted.map(initialValue)]);
    if (!rows[0]!.some(sqlNode)) await insertRows(writer.connection, table, columns, rows, []);
    else {
      for (const row of rows) {
        const values = columns.map((column, i) => storedNode(column.node, row[i], column.subject));
        await writer.execute({
          kind: "insert",
          table: table.node,
          columns: columns.map(({ node }) => node),
          rows: [values],
        });
      }
    }
  }
}
