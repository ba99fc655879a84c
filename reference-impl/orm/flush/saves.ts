import { Expr } from "../../sql/expressions/expr.js";
import { isSql } from "../../sql/expressions/operands.js";
import { copyValue } from "../../sql/types/values.js";
import { FlushError } from "../errors.js";
import { groupBy } from "../loading/by-keys.js";
import type { KeyPair } from "../mapping/mapper.js";
import type { ColumnAttribute } from "../attributes/value-attributes.js";
import { currentKey } from "../state/expiry.js";
import { identityKey } from "../state/identity-key.js";
import { keyAs } from "../state/key-matching.js";
import type { InstanceState } from "../state/state.js";
import { deleteLevel } from "./deletes.js";
import { arrivesUnseen } from "./holders.js";
import { becomePersistent, copyKeys, initialValue, insertObjects } from "./inserts.js";
import type { Link } from "./parentage.js";
import type { Save } from "./plan.js";
import { saveLevels } from "./row-order.js";
import { checkParentsAgree, clearedBy } from "./shared-columns.js";
import { changedColumns, updateObjects, Updates } from "./updates.js";
import { absorb, assign, type Writer } from "./writer.js";

function clearKey(save: Save, { relationship }: Link): void {
  const { state, earlier } = save;
  const cleared = clearedBy(relationship, state.mapper);
  if (earlier !== undefined && cleared.some(({ identifies }) => identifies)) {
    throw new FlushError(
      `${cleared[0]!.subject} is part of a primary key, and cannot be cleared. Give ${relationship.subject} the cascade "all, delete-orphan".`,
    );
  }
  for (const attribute of cleared) assign(save, attribute, null);
  const toParent = relationship.holdsKey ? relationship : relationship.mirror;
  if (toParent !== undefined && state.values[toParent.key] && !state.original?.has(toParent))
    assign(save, toParent, null);
}

export function copyLinkedKeys(save: Save): void {
  const links = save.links!;
  if (links.length > 1) checkParentsAgree(links);
  for (let i = 0; i < links.length; i++) {
    const { relationship, parent } = links[i]!;
    if (parent === null) clearKey(save, links[i]!);
    else for (let pair = 0; pair < relationship.pairs.length; pair++) copyKey(save, relationship.pairs[pair]!, parent);
  }
}

function copyKey(save: Save, { from, to }: KeyPair, parent: InstanceState): void {
  const held = parent.values[from.key] ?? null;
  // To change the child's value in place must not change its parent's key.
  const value = from.mutable && held !== null && !isSql(held) ? copyValue(from.type, held) : held;
  assign(save, to, from.type.name === to.type.name ? value : keyAs(to.type, value, to.subject));
}

/** A new object takes over the row of a deleted one with the same key, so that nothing that refers to it is disturbed. */
async function takeOverRow(writer: Writer, save: Save, former: InstanceState): Promise<void> {
  const { state } = save;
  absorb(save);
  copyKeys(state);
  await writer.notify("beforeDelete", [former]);
  const earlier = new Map<ColumnAttribute, unknown>();
  for (const { attribute, column } of state.mapper.tables.flatMap(({ columns }) => columns)) {
    if (attribute.identifies || column.settings.computed) continue;
    if (column.settings.version) state.values[attribute.key] = former.committed(attribute);
    else {
      const fallback = column.defaultNode("serverDefault");
      if (state.values[attribute.key] === undefined)
        state.values[attribute.key] = initialValue(column) ?? (fallback ? new Expr(fallback) : null);
      earlier.set(attribute, undefined);
    }
  }
  await updateObjects(writer, [{ state, earlier, links: undefined }]);
  writer.deletes.delete(former);
  becomePersistent(writer, state);
  for (const { attribute, column } of state.mapper.mappedColumns)
    if (column?.settings.computed) writer.readBack(state, attribute);
  await writer.notify("afterDelete", [former]);
}

/** Deals with the new objects whose keys belong to objects being deleted, and gives those still to be inserted. */
async function settleClashes(writer: Writer, inserts: readonly Save[]): Promise<Save[]> {
  const rest: Save[] = [];
  for (const save of inserts) {
    const key = currentKey(save.state);
    const former = key === undefined ? undefined : writer.context.unit.identities.get(save.state.mapper, key);
    if (former !== undefined && writer.deletes.has(former)) {
      if (former.mapper === save.state.mapper) {
        await takeOverRow(writer, save, former);
        continue;
      }
      await deleteLevel(writer, [former]);
    }
    rest.push(save);
  }
  return rest;
}

/** Objects that take each other's place in a one-to-one relationship must first give up their unique keys. */
async function vacate(writer: Writer, updates: readonly Save[]): Promise<void> {
  const cleared = new Updates();
  const moves = updates.flatMap((save) =>
    (save.links ?? [])
      .filter(({ relationship }) => (relationship.holdsKey ? relationship.mirror : relationship)?.collection === false)
      .map(({ relationship }) => ({ state: save.state, attributes: relationship.pairs.map(({ to }) => to) })),
  );
  for (const group of groupBy(moves, ({ attributes }) => attributes[0]).values()) {
    const { attributes } = group[0]!;
    const nullable = attributes.filter(({ column }) => column?.nullable);
    const keyBy = (valueOf: (attribute: ColumnAttribute) => unknown): unknown =>
      identityKey(attributes, attributes.map(valueOf));
    const takers = new Map(group.map(({ state }) => [keyBy(({ key }) => state.values[key]), state]));
    takers.delete(undefined);
    for (const { state } of group) {
      const taker = takers.get(keyBy((attribute) => writer.stored(state, attribute)));
      if (taker !== undefined && taker !== state) cleared.vacate(writer, state, nullable);
    }
  }
  await cleared.send(writer);
}

function holdBackPostponed(save: Save): void {
  for (const postponed of save.postponed!)
    postponed.values = postponed.attributes.map(({ key }) => save.state.values[key]);
  for (const { attributes } of save.postponed!) for (const attribute of attributes) assign(save, attribute, null);
}

function isAnnounced(save: Save): boolean {
  const { beforeUpdate, afterUpdate } = save.state.mapper.hooks;
  return beforeUpdate.length + afterUpdate.length > 0 && changedColumns(save).length > 0;
}

/** Updates come first, since one may give up a unique value that an insert takes. */
async function saveLevel(writer: Writer, saves: readonly Save[]): Promise<void> {
  const inserts: Save[] = [];
  const updates: Save[] = [];
  saves.forEach((save) => {
    if (save.links !== undefined) copyLinkedKeys(save);
    if (save.postponed !== undefined) holdBackPostponed(save);
    if (save.earlier === undefined) inserts.push(save);
    else if (save.state.status === "persistent") updates.push(save);
  });
  if (updates.length > 0) {
    const changed = updates.filter(isAnnounced).map(({ state }) => state);
    if (changed.length > 0) await writer.notify("beforeUpdate", changed);
    if (updates.some(({ links }) => links !== undefined)) await vacate(writer, updates);
    await updateObjects(writer, updates);
    if (changed.length > 0) await writer.notify("afterUpdate", changed);
  }
  if (inserts.length > 0) {
    const states = inserts.map(({ state }) => state);
    await writer.notify("beforeInsert", states);
    await insertObjects(writer, writer.deletes.size === 0 ? inserts : await settleClashes(writer, inserts));
    if (inserts.some(arrivesUnseen)) writer.context.unit.doubtLists();
    await writer.notify("afterInsert", states);
  }
}

export function saveObjects(writer: Writer, saves: readonly Save[], cyclic: boolean): Promise<void> {
  return cyclic ? saveInLevels(writer, saves) : saveLevel(writer, saves);
}

async function saveInLevels(writer: Writer, saves: readonly Save[]): Promise<void> {
  for (const level of saveLevels(saves)) await saveLevel(writer, level);
  const updates = new Updates();
  for (const save of saves) {
    if (save.postponed === undefined) continue;
    for (const { attributes, values } of save.postponed)
      attributes.forEach((attribute, i) => assign(save, attribute, values![i]));
    if (save.links !== undefined) copyLinkedKeys(save);
    updates.addPlain(
      save.state,
      save.postponed.flatMap(({ attributes }) => attributes),
      ({ key }) => save.state.values[key],
    );
  }
  await updates.send(writer);
}
