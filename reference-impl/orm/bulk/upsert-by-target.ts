import { UniqueViolationError } from "../../engine/errors.js";
import type { Column } from "../../sql/schema/column.js";
import { columnOf } from "../../sql/statements/assignments.js";
import { conditionsOfKey } from "../../sql/statements/conflict-target.js";
import { insertDefault } from "../../sql/statements/defaults.js";
import { allOf, compare, isNull, junction, NULL, TRUE } from "../../sql/tree/build.js";
import type { ExprNode, InsertNode } from "../../sql/tree/nodes.js";
import { rewrite } from "../../sql/tree/walk.js";
import { BOOLEAN } from "../../sql/types/sql-type.js";
import { chunksOf, loadColumns } from "../loading/by-keys.js";
import type { MappedTable } from "../mapping/mapper.js";
import { identityKey, type IdentityKey } from "../state/identity-key.js";
import { knownValues } from "./insert-rows.js";
import { insertFindingKeys, type InsertedKeys } from "./inserted-keys.js";
import { itemsOf, type BulkOperation, type Row } from "./operation.js";
import { sendInsert } from "./plain.js";
import { findMeeting, hasHiddenKey, uniqueKeys } from "./unique-keys.js";

/** For each row of an INSERT, the key of the row that it stands for, and that key again if the row was written. */
export interface Landing {
  readonly keys: InsertedKeys;
  readonly written: InsertedKeys;
}

/** Each is a branch of one OR, and some databases take few of those. */
const WIDTH_OF_TEST = 64;

/** Locks and gives the keys of the stored rows that an upsert will meet, and for which its `where` does not hold. */
async function passedOver(operation: BulkOperation, node: InsertNode, { key, table }: MappedTable): Promise<Row[]> {
  const { target, targetWhere, where } = node.conflict!;
  const valueIn = (row: readonly ExprNode[], column: Column): ExprNode =>
    row[node.columns.indexOf(column.node)] ??
    insertDefault(node, column) ??
    column.defaultNode("serverDefault") ??
    NULL;
  const fails = (row: readonly ExprNode[]): ExprNode | undefined => {
    const when = rewrite(where!, (each) =>
      each.kind === "excluded"
        ? valueIn(
            row,
            table.columns.find(({ name }) => name === each.name)!,
          )
        : undefined,
    );
    return allOf(
      ...target.map((column) => compare(column, "=", valueIn(row, columnOf(column)))),
      isNull({ kind: "case", type: BOOLEAN, branches: [{ when, result: TRUE }] }),
    );
  };
  const columns = key.map((each) => each.node);
  const found: Row[] = [];
  for (const rows of chunksOf(node.rows, WIDTH_OF_TEST, operation.connection.flavor)) {
    const match = allOf(junction("or", rows.map(fails)), targetWhere?.condition)!;
    found.push(...(await operation.readTable(node.table, columns, match, true)));
  }
  return found;
}

/** A database that acts on any unique key may have met another row than the target's, and then it wrote nothing. */
async function refuseSecondRows(
  operation: BulkOperation,
  node: InsertNode,
  { key, table }: MappedTable,
  keys: InsertedKeys,
): Promise<void> {
  const columns = key.map((each) => each.node);
  const identify = (row: Row | undefined): unknown => row && identityKey(columns, row, false);
  for (const other of uniqueKeys(node).slice(1)) {
    if (!conditionsOfKey(table, other).includes(undefined)) continue;
    const isTaken = async (locks: boolean): Promise<boolean> => {
      const { byRow } = await findMeeting(operation, node, columns, locks, [other]);
      return byRow.some((row, i) => row !== undefined && keys[i] !== undefined && identify(row) !== identify(keys[i]));
    };
    // What a snapshot shows may since have been given up.
    if (!(await isTaken(false)) || !(await isTaken(true))) continue;
    const attributes = other.map((column) => operation.mapper.attributeOfColumn(column.node)?.key ?? column.key);
    throw new UniqueViolationError(
      `An upsert of ${operation.mapper.name} gives a row the ${attributes.join(" and ")} of another.`,
      { attributes, table: table.fullName },
    );
  }
}

/** With ON CONFLICT, two transactions that insert one row at the same instant may collide on another of its keys. */
function mayCollide({ connection: { flavor, capabilities } }: BulkOperation, node: InsertNode): boolean {
  const isGiven = (key: readonly Column[]): boolean => key.every((column) => node.columns.includes(column.node));
  const hasOthers = hasHiddenKey(node) || uniqueKeys(node).slice(1).some(isGiven);
  return hasOthers && capabilities.concurrentWriters && new flavor.Compiler(flavor).writesOnConflict;
}

/** Gives the rows that the database returns, if it can: `key`, and then the target. */
async function send(operation: BulkOperation, node: InsertNode, key: readonly ExprNode[]): Promise<Row[]> {
  const { connection, run } = operation;
  const { target } = node.conflict!;
  if (!connection.capabilities.insertReturning) return sendInsert(operation, node, run.params).then(() => []);
  const returning = itemsOf([...key, ...target]);
  const returned = async (changes: Partial<InsertNode>): Promise<Row[]> =>
    (await sendInsert(operation, { ...node, returning, ...changes }, run.params)).all() as Row[];
  if (!mayCollide(operation, node)) return returned({});
  // With no target, every key is waited for. The rows that are left then meet committed ones.
  const inserted = await returned({ conflict: { target: [], set: [] } });
  const done = new Set(inserted.map((row) => identityKey(target, row.slice(key.length))));
  const values = knownValues(node, run.params, target)!;
  const rows = node.rows.filter((_, i) => !done.has(identityKey(target, values[i])));
  return rows.length === 0 ? inserted : inserted.concat(await returned({ rows }));
}

/** Runs an upsert whose rows meet stored ones by their target alone. Its values for that must be known, and distinct. */
export async function upsertByTarget(
  operation: BulkOperation,
  node: InsertNode,
  mapped: MappedTable,
): Promise<Landing> {
  const { connection, run } = operation;
  const { target } = node.conflict!;
  const columns = mapped.key.map((each) => each.node);
  const returns = connection.capabilities.insertReturning;
  const returned = await send(operation, node, columns);
  const byTarget = new Map(
    returned.map((row) => [identityKey(target, row.slice(columns.length)), row.slice(0, columns.length)]),
  );
  const keys = knownValues(node, run.params, target)!.map((row): Row | undefined =>
    byTarget.get(identityKey(target, row)),
  );
  const sure = new Set<IdentityKey | undefined>([...byTarget.values()].map((key) => identityKey(columns, key, false)));
  const only = (positions: readonly number[]): InsertNode => ({ ...node, rows: positions.map((i) => node.rows[i]) });
  const find = (positions: readonly number[]): ReturnType<typeof findMeeting> =>
    findMeeting(operation, only(positions), columns, true, [target.map(columnOf)]);
  const missing = [...keys.keys()].filter((i) => keys[i] === undefined);
  const { byRow } = await find(missing);
  for (const [at, i] of missing.entries()) {
    // The database may spell the target otherwise than it was given.
    keys[i] = byRow[at] ?? (await find([i])).all.at(0);
    if (keys[i] !== undefined) continue;
    // Another unique key kept the row out, and a plain INSERT has the database say which.
    [keys[i]] = await insertFindingKeys(operation, { ...only([i]), conflict: undefined }, mapped);
    sure.add(identityKey(columns, keys[i]!, false));
  }
  return {
    keys,
    written: keys.map((key) => (!returns || sure.has(identityKey(columns, key!, false)) ? key : undefined)),
  };
}

/** Runs an INSERT into one table. With `tellsWritten`, it finds out which rows an upsert's `where` passed over. */
export async function insertLanding(
  operation: BulkOperation,
  node: InsertNode,
  mapped: MappedTable,
  tellsWritten: boolean,
): Promise<Landing> {
  const { conflict } = node;
  const identify = (key: Row): unknown => identityKey(operation.mapper.keyAttributes, key, false);
  const passed = new Set(
    (conflict?.where && tellsWritten ? await passedOver(operation, node, mapped) : []).map(identify),
  );
  const without = (keys: InsertedKeys): InsertedKeys =>
    passed.size === 0 ? keys : keys.map((key) => (key && passed.has(identify(key)) ? undefined : key));
  if (!conflict?.exact) {
    const keys = without(await insertFindingKeys(operation, node, mapped));
    return { keys, written: keys };
  }
  const { keys, written } = await upsertByTarget(operation, node, mapped);
  await refuseSecondRows(operation, node, mapped, keys);
  return { keys, written: conflict.where === undefined ? keys : without(written) };
}

/** Where another transaction has just stored the same values, the upsert changed nothing, and the snapshot still lags. */
export async function renewOutdated(operation: BulkOperation, node: InsertNode, keys: readonly Row[]): Promise<void> {
  const { set, where } = node.conflict!;
  if (where !== undefined) return;
  const written = set.map(({ column }) => ({
    attribute: operation.mapper.attributeOfColumn(column)!,
    values: knownValues(node, operation.run.params, [column]),
  }));
  for (const [i, key] of keys.entries()) {
    const state = operation.stateFor(key);
    const lags = ({ attribute, values }: (typeof written)[number]): boolean =>
      values !== undefined && state!.isCurrent(attribute) && !attribute.same(state!.committed(attribute), values[i][0]);
    if (state === undefined || !written.some(lags)) continue;
    const { mapper } = state;
    const loaded = mapper.eagerValues
      .concat(written.map(({ attribute }) => attribute))
      .filter((each) => !each.identifies);
    for (const attribute of loaded) state.markStale(attribute);
    await loadColumns(operation.run, mapper, [state], [...new Set(loaded)], {
      mode: "update",
      beforeWrite: true,
      wait: "wait",
      of: [mapper.entity],
    });
  }
}
