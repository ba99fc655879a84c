import { updateRows } from "../../engine/batch.js";
import { isSql, sqlNode, storedNode } from "../../sql/expressions/operands.js";
import type { Column } from "../../sql/schema/column.js";
import type { Table } from "../../sql/schema/table.js";
import { canonical } from "../../sql/types/values.js";
import { StaleDataError } from "../errors.js";
import { keysMatch } from "../loading/by-keys.js";
import type { Attribute } from "../attributes/attribute.js";
import type { StoredColumn } from "../mapping/mapper.js";
import type { ColumnAttribute } from "../attributes/value-attributes.js";
import { currentKey } from "../state/expiry.js";
import type { InstanceState } from "../state/state.js";
import { ParentLists } from "./holders.js";
import { addAssignedVersion, noteVersionChecked } from "./assigned-version.js";
import { computeKey, hasComputedKey } from "./computed-keys.js";
import { followKeyChanges, isFollowed } from "./key-changes.js";
import { referencesOf } from "./order.js";
import { perMapper } from "../state/per-mapper.js";
import type { Save } from "./plan.js";
import { updateShape, type UpdateShape } from "./update-shape.js";
import { absorb, assign, checkWritable, type Writer } from "./writer.js";

interface UpdateBatch {
  readonly table: Table;
  readonly set: readonly Column[];
  readonly where: readonly Column[];
  readonly rows: unknown[][];
  readonly hasSql: boolean;
}

/** UPDATEs by key, gathered into batches of the same columns. */
export class Updates {
  readonly #batches = new Map<string, UpdateBatch>();
  /** A row is mostly like the one before it. */
  #latest: { set: readonly StoredColumn[]; where: readonly StoredColumn[]; rows: unknown[][] } | undefined;

  /** `row` holds the values for `set`, then those for `where`. */
  add(table: Table, set: readonly StoredColumn[], where: readonly StoredColumn[], row: unknown[]): void {
    const hasSql = row.some(isSql);
    // A row whose key changes goes alone and in order, since another may be waiting for the key that it gives up.
    const alone = hasSql || set.some(({ attribute }) => attribute.identifies);
    const latest = this.#latest;
    if (!alone && latest?.set === set && latest.where === where) return void latest.rows.push(row);
    const signature = alone ? `alone${this.#batches.size}` : where.length + set.map(({ node }) => node.cacheKey).join();
    let batch = this.#batches.get(signature);
    if (batch === undefined) {
      batch = {
        table,
        set: set.map(({ column }) => column),
        where: where.map(({ column }) => column),
        rows: [],
        hasSql,
      };
      this.#batches.set(signature, batch);
    }
    batch.rows.push(row);
    if (!alone) this.#latest = { set, where, rows: batch.rows };
  }

  async send(writer: Writer): Promise<void> {
    for (const { table, set, where, rows, hasSql } of this.#batches.values()) {
      let matched: number;
      if (!hasSql) matched = await updateRows(writer.connection, table, set, where, rows);
      else {
        const assignments = set.map((column, i) => ({
          column: column.node,
          value: storedNode(column.node, rows[0]![i], column.subject),
        }));
        const match = keysMatch(
          where.map(({ node }) => node),
          [rows[0]!.slice(set.length)],
        );
        matched = (await writer.execute({ kind: "update", table: table.node, set: assignments, where: match }))
          .rowCount;
      }
      if (matched !== rows.length) throw staleRows("UPDATE", table, rows.length, matched);
    }
  }

  /** Nulls columns ahead of the object's own UPDATE, which then writes each again, though it has the value that it had. */
  vacate(writer: Writer, state: InstanceState, attributes: readonly ColumnAttribute[]): void {
    this.addPlain(
      state,
      attributes,
      () => null,
      (attribute) => writer.stored(state, attribute),
    );
    for (const attribute of attributes) state.markStale(attribute);
  }

  /** Sets some columns of an object's rows, with no defaults and no version. */
  addPlain(
    state: InstanceState,
    attributes: readonly ColumnAttribute[],
    valueOf: (attribute: ColumnAttribute) => unknown,
    keyOf = (attribute: ColumnAttribute): unknown => state.committed(attribute),
  ): void {
    for (const { table, columns, key } of state.mapper.tables) {
      const set = columns.filter(({ attribute }) => attributes.includes(attribute));
      if (set.length > 0)
        this.add(table, set, key, [
          ...set.map(({ attribute }) => valueOf(attribute)),
          ...key.map(({ attribute }) => keyOf(attribute)),
        ]);
    }
  }
}

export function staleRows(verb: string, table: Table, expected: number, matched: number): StaleDataError {
  return new StaleDataError(
    `The ${verb} of "${table.name}" matched ${matched} rows where ${expected} were expected, so another transaction has changed or deleted one. Roll back, and do the work again.`,
  );
}

/** An assignment to a stale attribute is written even if it looks the same, since the row may differ. */
export function changedColumns(save: Save): Attribute[] {
  const { state, earlier } = save;
  const changed: Attribute[] = [];
  earlier!.forEach((value, attribute) => {
    const now = state.values[attribute.key];
    if (attribute.kind !== "column" || now === undefined) return;
    if (!attribute.same(value, now) || (!attribute.identifies && state.isStale(attribute))) changed.push(attribute);
  });
  const version = state.mapper.versionAttribute;
  if (version !== undefined) addAssignedVersion(save, version, changed);
  return changed;
}

function addObject(
  writer: Writer,
  updates: Updates,
  save: Save,
  shape: UpdateShape,
  unread: [InstanceState, Attribute][],
): void {
  const { state, earlier } = save;
  const { mapper, values } = state;
  checkWritable(mapper);
  const version = mapper.versionAttribute;
  // A version that the application has assigned is the one that it expects the row to have.
  let expected: number | bigint | null | undefined;
  if (version !== undefined && sqlNode(values[version.key]) === undefined) {
    noteVersionChecked(state);
    expected = values[version.key] as number | bigint | null;
    assign(save, version, typeof expected === "bigint" ? expected + 1n : (expected ?? 0) + 1);
  }
  for (const { attribute, column } of shape.defaulted) {
    const value = column.defaultValue("onUpdate");
    assign(save, attribute, sqlNode(value) === undefined ? canonical(column.type, value, true, column.subject) : value);
  }
  for (const { table, set, where, moved, byServer } of shape.tables) {
    const row = new Array<unknown>(set.length + where.length);
    let at = 0;
    for (const { attribute } of set) {
      const value = (row[at++] = values[attribute.key]);
      if (sqlNode(value) !== undefined) unread.push([state, attribute]);
      else if (!byServer.some((each) => each.attribute === attribute)) writer.written(state, attribute);
    }
    for (const { attribute } of where) {
      const before = moved && attribute.identifies ? undefined : earlier!.get(attribute);
      row[at++] = (attribute === version ? expected : undefined) ?? before ?? values[attribute.key];
    }
    updates.add(table, set, where, row);
    for (const { attribute } of byServer) if (values[attribute.key] !== undefined) unread.push([state, attribute]);
  }
  for (const attribute of shape.written) if (state.isStale(attribute)) state.markFresh(attribute);
  for (const attribute of shape.outdated) {
    if (values[attribute.key] === undefined) continue;
    // Only a query knows the expression, so the next one that has it renews the value.
    if (attribute.kind === "queryExpression") state.markStale(attribute);
    else unread.push([state, attribute]);
  }
}

/** A value that equals the row's is not written, and its holder may still change it. */
function watchUnwritten(writer: Writer, { state, earlier }: Save, changed: readonly Attribute[]): void {
  for (const [attribute] of earlier!) {
    if (attribute.mutable && attribute.kind === "column" && !changed.includes(attribute))
      writer.written(state, attribute as ColumnAttribute);
  }
}

const compositeKeysOf = perMapper((mapper) =>
  referencesOf(mapper).flatMap(({ attributes }) => (attributes.length > 1 ? [attributes] : [])),
);

function isRekeyed({ state, earlier }: Save): boolean {
  return isFollowed(
    state.mapper,
    Array.from(earlier!, ([attribute]) => attribute),
  );
}

/** Beside a change of key, ON UPDATE CASCADE may alter the part of a foreign key that seems to stay, so it is written too. */
function completeForeignKeys({ state }: Save, changed: Attribute[]): void {
  for (const key of compositeKeysOf(state.mapper)) {
    if (!key.some((each) => !each.identifies && changed.includes(each))) continue;
    for (const each of key)
      if (!each.identifies && !changed.includes(each) && state.values[each.key] !== undefined) changed.push(each);
  }
}

export async function updateObjects(writer: Writer, saves: readonly Save[]): Promise<void> {
  const updates = new Updates();
  const unread: [InstanceState, Attribute][] = [];
  const rekeyed: InstanceState[] = [];
  const followed: Save[] = [];
  const parentLists = new ParentLists(writer.context.unit);
  let mayCascade: boolean | undefined;
  for (const save of saves) {
    absorb(save);
    save.sent = true;
    const changed = changedColumns(save);
    if (changed.length < save.earlier!.size) watchUnwritten(writer, save, changed);
    if (changed.length === 0) continue;
    parentLists.note(save, changed);
    if (compositeKeysOf(save.state.mapper).length > 0 && (mayCascade ??= saves.some(isRekeyed)))
      completeForeignKeys(save, changed);
    const shape = updateShape(save.state.mapper, changed);
    if (shape.changesKey && hasComputedKey(save)) await computeKey(writer, save);
    if (shape.changesKey) rekeyed.push(save.state);
    if (shape.followed) followed.push(save);
    addObject(writer, updates, save, shape, unread);
  }
  await updates.send(writer);
  for (const state of rekeyed) writer.context.unit.rekey(state, currentKey(state)!);
  if (followed.length > 0) await followKeyChanges(writer, followed);
  for (const [state, attribute] of unread) writer.readBack(state, attribute);
}
