import { insertRows } from "../../engine/batch.js";
import { UnsupportedError } from "../../sql/errors.js";
import { columnOf } from "../../sql/statements/assignments.js";
import type { InsertNode } from "../../sql/tree/nodes.js";
import type { MappedTable } from "../mapping/mapper.js";
import { identityKey, type IdentityKey } from "../state/identity-key.js";
import { knownValues } from "./insert-rows.js";
import { itemsOf, type BulkOperation, type Row } from "./operation.js";
import { sendInsert } from "./plain.js";
import { findMeeting, uniqueKeys } from "./unique-keys.js";

/** For each row of an INSERT, the key of the row that it became or updated. Unset for one that was passed over. */
export type InsertedKeys = readonly (Row | undefined)[];

function keyNodes({ key }: MappedTable): InsertNode["columns"] {
  return key.map(({ node }) => node);
}

function only(node: InsertNode, positions: readonly number[]): InsertNode {
  return { ...node, rows: positions.map((i) => node.rows[i]) };
}

function unknowable({ connection, mapper }: BulkOperation): UnsupportedError {
  return new UnsupportedError(
    `${connection.flavor.name} cannot tell the primary key of this ${mapper.name}. Give the key, or the values of a unique constraint.`,
  );
}

/** Gives the keys that the statement returns, or undefined where there is no RETURNING. */
async function sendReturning(
  operation: BulkOperation,
  node: InsertNode,
  mapped: MappedTable,
): Promise<Row[] | undefined> {
  const returns = operation.connection.capabilities.insertReturning;
  const returning = returns ? itemsOf(keyNodes(mapped)) : undefined;
  const result = await sendInsert(operation, { ...node, returning }, operation.run.params);
  return returns ? (result.all() as Row[]) : undefined;
}

async function oneByOne(operation: BulkOperation, node: InsertNode, mapped: MappedTable): Promise<InsertedKeys> {
  const { connection, run } = operation;
  const keys: (Row | undefined)[] = [];
  for (const i of node.rows.keys()) {
    if (connection.capabilities.insertReturning) {
      keys.push((await sendReturning(operation, only(node, [i]), mapped))![0]);
      continue;
    }
    const { insertedPrimaryKey } = await sendInsert(operation, only(node, [i]), run.params);
    const key = mapped.key.map(({ column }) => insertedPrimaryKey[mapped.table.primaryKey.indexOf(column)] ?? null);
    if (key.includes(null) && node.conflict?.set.length !== 0) throw unknowable(operation);
    keys.push(key.includes(null) ? undefined : key);
  }
  return keys;
}

async function insertNew(operation: BulkOperation, node: InsertNode, mapped: MappedTable): Promise<InsertedKeys> {
  const { connection, run } = operation;
  const given = knownValues(node, run.params, keyNodes(mapped));
  if (given !== undefined && !given.some((key) => key.includes(null))) {
    await sendInsert(operation, node, run.params);
    return given;
  }
  const values = knownValues(node, run.params, node.columns);
  const key = mapped.key.map(({ column }) => column);
  const generated = key.length === 1 && key[0] === mapped.table.generatedKey && !node.columns.includes(key[0].node);
  if (values === undefined || !generated) return oneByOne(operation, node, mapped);
  return insertRows(connection, mapped.table, node.columns.map(columnOf), values, key, run.limits);
}

/** No database says which of its rows an upsert made of which, so they are found again by their unique values. */
async function insertAndFind(operation: BulkOperation, node: InsertNode, mapped: MappedTable): Promise<InsertedKeys> {
  const columns = keyNodes(mapped);
  const identify = (key: Row): IdentityKey | undefined => identityKey(columns, key, false);
  const updates = node.conflict!.set.length > 0;
  const before = await findMeeting(operation, node, columns);
  const returned = await sendReturning(operation, node, mapped);
  const after = await findMeeting(operation, node, columns, updates);
  const keys: (Row | undefined)[] = [];
  for (const [i, key] of after.byRow.entries())
    keys.push(key ?? (await findMeeting(operation, only(node, [i]), columns, updates)).all.at(0) ?? before.byRow[i]);
  const written = returned && new Set(returned.map(identify));
  if (updates) {
    if (keys.includes(undefined)) throw unknowable(operation);
    if (node.conflict!.where === undefined) return keys;
    return keys.map((key) => (written?.has(identify(key!)) === false ? undefined : key));
  }
  const taken = new Set(before.all.map(identify));
  return keys.map((key) => {
    if (key === undefined || taken.has(identify(key)) || written?.has(identify(key)) === false) return undefined;
    taken.add(identify(key));
    return key;
  });
}

/** Inserts rows into one table, on any database, and says which row each became. Their unique values must be known. */
export async function insertFindingKeys(
  operation: BulkOperation,
  node: InsertNode,
  mapped: MappedTable,
): Promise<InsertedKeys> {
  if (node.conflict === undefined) return insertNew(operation, node, mapped);
  // A new row may lie outside a partial index, beside a stored one that has its values.
  if (node.conflict.targetWhere !== undefined) return oneByOne(operation, node, mapped);
  const values = uniqueKeys(node).map((key) =>
    knownValues(
      node,
      operation.run.params,
      key.map((column) => column.node),
    ),
  );
  const isFindable = (i: number): boolean => values.some((rows) => rows !== undefined && !rows[i].includes(null));
  const keys: (Row | undefined)[] = [];
  while (keys.length < node.rows.length) {
    const run = [keys.length];
    const findable = isFindable(run[0]);
    for (let i = run[0] + 1; i < node.rows.length && isFindable(i) === findable; i++) run.push(i);
    for (const key of await (findable ? insertAndFind : oneByOne)(operation, only(node, run), mapped)) keys.push(key);
  }
  return keys;
}
