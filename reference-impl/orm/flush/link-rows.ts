import { deleteRows, insertRows } from "../../engine/batch.js";
import { sqlNode, storedNode } from "../../sql/expressions/operands.js";
import type { Column } from "../../sql/schema/column.js";
import type { Table } from "../../sql/schema/table.js";
import { resolveDefaults } from "../../sql/statements/defaults.js";
import { allOf } from "../../sql/tree/build.js";
import type { ExprNode } from "../../sql/tree/nodes.js";
import { columnsIn, conjunctsOf, walk } from "../../sql/tree/walk.js";
import { FlushError } from "../errors.js";
import { chunksOf, groupBy, keysMatch } from "../loading/by-keys.js";
import { nodesOf } from "../attributes/relationship-join.js";
import type { LinkKey, Relationship } from "../attributes/relationship.js";
import { identityKey, type IdentityKey } from "../state/identity-key.js";
import { keyAs, looseKey } from "../state/key-matching.js";
import type { InstanceState } from "../state/state.js";
import { initialValue } from "./inserts.js";
import type { Pairing } from "./plan.js";
import { surelyDiffer } from "./shared-columns.js";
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
  /** What else a row must meet, where the table also holds rows for the same pairs that are not the relationship's. */
  where: ExprNode | undefined;
}

function valueFor(writer: Writer, state: InstanceState, key: LinkKey, column: Column): unknown {
  const attribute = key.attributes[key.columns.indexOf(column)]!;
  return keyAs(column.type, writer.stored(state, attribute) ?? attribute.read(state), column.subject);
}

const conditions = new WeakMap<Relationship, ExprNode | undefined>();

/** What a relationship, or else its inverse, asks of the link table's own columns. */
function linkCondition(relationship: Relationship): ExprNode | undefined {
  if (conditions.has(relationship)) return conditions.get(relationship);
  const { table } = relationship.join.link!;
  const isOwn = (condition: ExprNode): boolean => {
    let isFixed = true;
    walk(condition, (node) => void (isFixed &&= node.kind !== "bind" || node.name === undefined));
    const columns = columnsIn(condition, true);
    return isFixed && columns.length > 0 && columns.every(({ source }) => source === table.node);
  };
  const of = (side: Relationship | undefined): ExprNode | undefined => allOf(...conjunctsOf(side?.where).filter(isOwn));
  return conditions.set(relationship, of(relationship) ?? of(relationship.mirror)).get(relationship);
}

/** A column that both keys have, and that the two objects would fill differently. No row can link those. */
function disputedColumn(writer: Writer, { relationship, owner, member }: Pairing): Column | undefined {
  const { owner: ours, target: theirs } = relationship.join.link!;
  return ours.columns.find((column, i) => {
    const [a, b] = [ours.attributes[i]!, theirs.attributes[theirs.columns.indexOf(column)]];
    return b !== undefined && surelyDiffer(a, writer.stored(owner, a), b, writer.stored(member, b));
  });
}

function linkRows(writer: Writer, pairings: readonly Pairing[]): LinkRows[] {
  const all = new Map<string, LinkRows>();
  for (const [relationship, group] of groupBy(pairings, (pairing) => pairing.relationship)) {
    const { table, owner, target } = relationship.join.link!;
    const columns = table.columns.filter((column) => owner.columns.includes(column) || target.columns.includes(column));
    const signature = columns.map(({ node }) => node.cacheKey).join();
    const where = linkCondition(relationship);
    if (!all.has(signature)) all.set(signature, { table, columns, rows: new Map(), unsure: new Set(), where });
    else if (![where, linkCondition(relationship.mirror ?? relationship)].includes(all.get(signature)!.where))
      all.get(signature)!.where = undefined;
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

async function deletePairs(writer: Writer, { table, columns, rows, where }: LinkRows): Promise<void> {
  if (where === undefined) return void (await deleteRows(writer.connection, table, columns, [...rows.values()]));
  for (const chunk of chunksOf([...rows.values()], columns.length, writer.connection.flavor))
    await writer.execute({
      kind: "delete",
      table: table.node,
      where: allOf(keysMatch(nodesOf(columns), chunk), where),
    });
}

/** Deletes the rows of members that have left, and all those of deleted objects, without loading them. */
export async function deleteLinkRows(
  writer: Writer,
  unpaired: readonly Pairing[],
  isTakenOver: (state: InstanceState) => boolean,
): Promise<void> {
  const linked = unpaired.filter((pairing) => disputedColumn(writer, pairing) === undefined);
  for (const alike of groupBy(linked, ({ relationship }) => linkCondition(relationship)).values())
    for (const links of linkRows(writer, alike)) await deletePairs(writer, links);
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

async function dropExisting({ context }: Writer, { columns, rows, unsure, where }: LinkRows): Promise<void> {
  const doubted = Array.from(unsure, (key) => rows.get(key)!);
  const found = await rowsByKeys(context, nodesOf(columns), doubted, [], undefined, where);
  const respelled = new Set(
    found.filter((row) => !rows.delete(identityKey(columns, row))).map((row) => looseKey(columns, row)),
  );
  if (respelled.size === 0) return;
  // Only the database can say which of the pairs a row in another spelling stands for.
  for (const row of doubted) {
    const key = identityKey(columns, row);
    if (!rows.has(key) || !respelled.has(looseKey(columns, row))) continue;
    if ((await rowsByKeys(context, nodesOf(columns), [row], [], undefined, where)).length > 0) rows.delete(key);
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
  for (const pairing of paired) {
    const column = disputedColumn(writer, pairing);
    if (column === undefined) continue;
    throw new FlushError(
      `${pairing.relationship.subject} links two objects that would give ${column.subject} different values. Link objects that agree in it.`,
    );
  }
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
