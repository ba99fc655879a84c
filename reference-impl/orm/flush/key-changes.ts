import { updateRows } from "../../engine/batch.js";
import { isSql } from "../../sql/expressions/operands.js";
import { nodesOf } from "../attributes/relationship-join.js";
import type { Column } from "../../sql/schema/column.js";
import type { Table } from "../../sql/schema/table.js";
import { copyValue } from "../../sql/types/values.js";
import { groupBy } from "../loading/by-keys.js";
import type { Attribute } from "../attributes/attribute.js";
import type { Mapper } from "../mapping/mapper.js";
import { mappersAround } from "../mapping/neighbours.js";
import type { Registry } from "../mapping/registry.js";
import type { ColumnAttribute } from "../attributes/value-attributes.js";
import { mappingVersion } from "../state/mapping-version.js";
import { currentKey } from "../state/expiry.js";
import { identityKey } from "../state/identity-key.js";
import { hasText, keyAs, looseKey } from "../state/key-matching.js";
import type { Earlier, InstanceState } from "../state/state.js";
import { isConditional } from "./holders.js";
import { perMapper } from "../state/per-mapper.js";
import { readStored, rowsByKeys } from "./stored-values.js";
import type { Save } from "./plan.js";
import type { Writer } from "./writer.js";

/** Columns that hold another table's key, and who changes them when that key changes. */
interface Follower {
  readonly table: Table;
  readonly columns: readonly Column[];
  readonly targets: readonly Column[];
  /** With "reset", the database gives them some other value. */
  readonly by: "database" | "session" | "reset";
}

/** Every row that held `from` in some columns now holds `to`. */
interface Move {
  readonly from: readonly unknown[];
  readonly to: readonly unknown[];
}

function findFollowers(registry: Registry, parent: Table): Follower[] {
  const keys = parent.catalog.tables
    .flatMap(({ foreignKeys }) => foreignKeys)
    .filter((key) => key.findTarget() === parent);
  const followers = keys.flatMap(({ table, columns, targetColumns, options: { onUpdate, deferrable } }): Follower[] => {
    const reset = onUpdate === "set null" || onUpdate === "set default";
    const by =
      onUpdate === "cascade" ? "database" : reset ? "reset" : deferrable === "deferred" ? "session" : undefined;
    return by === undefined ? [] : [{ table, columns, targets: targetColumns, by }];
  });
  for (const relationship of mappersAround(registry).flatMap(({ related }) => related)) {
    if (relationship.viewOnly || relationship.join.link !== undefined || isConditional(relationship)) continue;
    const { pairs } = relationship;
    if (!pairs.every(({ from, to }) => from.column?.table === parent && to.column)) continue;
    const [columns, targets] = [pairs.map(({ to }) => to.column!), pairs.map(({ from }) => from.column!)];
    if (![...keys, ...followers].some((other) => columns.every((column) => other.columns.includes(column))))
      followers.push({ table: columns[0]!.table, columns, targets, by: "session" });
  }
  return followers;
}

const known = new WeakMap<Table, { version: number; followers: readonly Follower[] }>();

function followersOf(registry: Registry, table: Table): readonly Follower[] {
  let entry = known.get(table);
  if (entry?.version !== mappingVersion())
    known.set(table, (entry = { version: mappingVersion(), followers: findFollowers(registry, table) }));
  return entry.followers;
}

function attributesOf(mapper: Mapper, columns: readonly Column[]): ColumnAttribute[] {
  return columns.flatMap(({ node }) => mapper.attributeOfColumn(node) ?? []);
}

/** Whether the database changes an object's key in one of its tables, when that changes in an earlier one. */
export function followsOwnKey({ tables }: Mapper, table: Table): boolean {
  return table.foreignKeys.some(
    (key) =>
      key.options.onUpdate === "cascade" &&
      key.columns.every(({ primaryKey }) => primaryKey) &&
      tables.some((mapped) => mapped.table !== table && mapped.table === key.findTarget()),
  );
}

/** Gives an object the values that its row has been given, and keeps any that the application has assigned. */
function adopt(writer: Writer, state: InstanceState, attributes: readonly ColumnAttribute[], { from, to }: Move): void {
  const { unit } = writer.context;
  unit.undo.changed(state, new Map<Attribute, unknown>(attributes.map((attribute, i) => [attribute, from[i]])));
  const save = writer.unsent(state);
  if (save !== undefined) {
    // The undo log holds the old map, whose values must stay as they were before the flush.
    save.earlier = new Map([...save.earlier!].filter(([{ kind }]) => kind === "column"));
    unit.undo.changed(state, save.earlier);
  }
  // A key of several columns is assigned as a whole, though only one of them may differ.
  const isAssigned = attributes.some(
    (each, i) => state.values[each.key] !== undefined && !each.same(state.values[each.key], from[i]),
  );
  const records = [save?.earlier, state.original].filter((record): record is Earlier =>
    attributes.some((each) => record?.has(each)),
  );
  attributes.forEach((attribute, i) => {
    for (const record of records) record.set(attribute, to[i]);
    if (!isAssigned && state.values[attribute.key] !== undefined)
      state.values[attribute.key] = copyValue(attribute.type, to[i]);
  });
  if (attributes.some(({ identifies }) => identifies)) unit.rekey(state, currentKey(state)!);
}

/** The objects that spell a moved key in another way, and whose rows turn out to have moved with it. */
async function movedByCollation(
  writer: Writer,
  states: readonly InstanceState[],
  attributes: readonly ColumnAttribute[],
  moves: readonly Move[],
): Promise<Map<InstanceState, Move>> {
  const storedIn = (state: InstanceState): unknown[] => attributes.map((each) => writer.stored(state, each));
  const exact = new Set(moves.map(({ from }) => identityKey(attributes, from)));
  const alike = new Map(moves.map((move) => [looseKey(attributes, move.from), move]));
  alike.delete(undefined);
  const doubted = states.filter(
    (state) => alike.has(looseKey(attributes, storedIn(state))) && !exact.has(identityKey(attributes, storedIn(state))),
  );
  const wanted = new Map(doubted.map((state) => [state, new Set(attributes)]));
  const rows = await readStored(writer.context, wanted, (state, attribute) => writer.stored(state, attribute));
  const moved = new Map<InstanceState, Move>();
  for (const state of doubted) {
    const [from, row] = [storedIn(state), rows.get(state)];
    // A row whose own key has moved is no longer found by it.
    const to = row ? attributes.map((each) => row.get(each)) : alike.get(looseKey(attributes, from))!.to;
    if (identityKey(attributes, from) !== identityKey(attributes, to)) moved.set(state, { from, to });
  }
  return moved;
}

async function follow(
  writer: Writer,
  registry: Registry,
  { table, columns, by }: Follower,
  given: readonly Move[],
  above: readonly Table[],
): Promise<void> {
  const fitted = (values: readonly unknown[]): unknown[] =>
    values.map((value, i) => keyAs(columns[i]!.type, value, columns[i]!.subject));
  const moves = given.map(({ from, to }) => ({ from: fitted(from), to: fitted(to) }));
  if (by === "session") {
    const rows = moves.map(({ from, to }) => [...to, ...from]);
    await updateRows(writer.connection, table, columns, columns, rows);
  }
  const byOldKey = new Map(moves.map((move) => [identityKey(columns, move.from), move]));
  byOldKey.delete(undefined);
  for (const [mapper, states] of groupBy(writer.context.unit.identities.all(), (state) => state.mapper)) {
    const attributes = attributesOf(mapper, columns);
    if (attributes.length !== columns.length) continue;
    const respelled = hasText(columns) ? await movedByCollation(writer, states, attributes, moves) : undefined;
    for (const state of states) {
      const stored = attributes.map((attribute) => writer.stored(state, attribute));
      const move = byOldKey.get(identityKey(columns, stored)) ?? respelled?.get(state);
      if (move === undefined) continue;
      if (by !== "reset") adopt(writer, state, attributes, move);
      else {
        adopt(writer, state, attributes, { from: move.from, to: move.from.map(() => null) });
        for (const attribute of attributes) if (state.values[attribute.key] === null) writer.readBack(state, attribute);
      }
    }
  }
  if (by === "reset" || above.includes(table)) return;
  for (const next of followersOf(registry, table)) {
    if (!columns.every((column) => next.targets.includes(column))) continue;
    const part = columns.map((column) => next.columns[next.targets.indexOf(column)]!);
    await follow(writer, registry, { ...next, columns: part }, moves, [...above, table]);
  }
}

/** Whether any row may have to follow a change to these attributes. */
export function isFollowed({ registry, tables }: Mapper, changed: readonly Attribute[]): boolean {
  return tables.some(({ table, columns }) =>
    followersOf(registry, table).some(({ targets }) =>
      columns.some(({ attribute, column }) => targets.includes(column) && changed.includes(attribute)),
    ),
  );
}

/** The sets of columns, not all in its primary key, that other rows follow. */
export const followedOf = perMapper((mapper): readonly (readonly ColumnAttribute[])[] =>
  mapper.tables
    .flatMap(({ table }) => followersOf(mapper.registry, table))
    .map(({ targets }) => attributesOf(mapper, targets))
    .filter((attributes) => attributes.some(({ identifies }) => !identifies)),
);

/** Where columns are not unique, rows stay with the other parents that still have the old value. */
async function withoutShared(writer: Writer, { targets, by }: Follower, moves: Move[]): Promise<Move[]> {
  const { primaryKey, uniqueConstraints } = targets[0]!.table;
  const keys = [primaryKey, ...uniqueConstraints.map(({ columns }) => columns)];
  if (by !== "session" || keys.some((key) => key.length > 0 && key.every((column) => targets.includes(column))))
    return moves;
  const rows = await rowsByKeys(
    writer.context,
    nodesOf(targets),
    moves.map(({ from }) => from),
    [],
  );
  const held = new Set(rows.map((row) => identityKey(targets, row)));
  return moves.filter(({ from }) => !held.has(identityKey(targets, from)));
}

/** After keys have been updated, brings along the rows and the objects that refer to them, at any depth. */
export async function followKeyChanges(writer: Writer, saves: readonly Save[]): Promise<void> {
  for (const [mapper, group] of groupBy(saves, ({ state }) => state.mapper)) {
    for (const follower of mapper.tables.flatMap(({ table }) => followersOf(mapper.registry, table))) {
      const attributes = attributesOf(mapper, follower.targets);
      const own = attributesOf(mapper, follower.columns);
      // A subclass's row refers to its own parent row, and has been written with it.
      if (attributes.length !== follower.targets.length || attributes.every((each, i) => each === own[i])) continue;
      const computed = group.filter(({ state }) => attributes.some(({ key }) => isSql(state.values[key])));
      const wanted = new Map(computed.map(({ state }) => [state, new Set(attributes)]));
      const read = await readStored(writer.context, wanted, ({ values }, { key }) => values[key]);
      const changes = group
        .map(({ state, state: { values }, earlier }) => ({
          from: attributes.map((attribute) =>
            earlier!.has(attribute) ? earlier!.get(attribute) : values[attribute.key],
          ),
          to: attributes.map((each) => (read.has(state) ? read.get(state)!.get(each) : values[each.key])),
        }))
        .filter(
          ({ from, to }) =>
            ![...from, ...to].includes(undefined) &&
            !from.includes(null) &&
            !attributes.every((each, i) => each.same(from[i], to[i])),
        );
      const moves = await withoutShared(writer, follower, changes);
      if (moves.length > 0) await follow(writer, mapper.registry, follower, moves, []);
    }
  }
}
