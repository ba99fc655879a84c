import { isSql } from "../../sql/expressions/operands.js";
import { copyValue } from "../../sql/types/values.js";
import type { ToMany } from "../attributes/to-many.js";
import { ColumnAttribute } from "../attributes/value-attributes.js";
import { discriminatorOf } from "../state/class-change.js";
import type { InstanceState } from "../state/state.js";
import type { Holding } from "./merge-sources.js";

/** Takes back one assignment. */
export type Undo = () => void;

/** Assigns the loaded columns that differ, so that validators and listeners hear of those alone. */
export function copyColumns(source: InstanceState, target: InstanceState, undo: Undo[]): void {
  const discriminator = discriminatorOf(source.mapper);
  target.detectChanges();
  for (const attribute of source.mapper.valueAttributes) {
    const { key, type } = attribute;
    const value = source.values[key];
    if (!(attribute instanceof ColumnAttribute) || value === undefined || attribute.column?.settings.computed) continue;
    const isKept =
      attribute === source.mapper.versionAttribute ||
      // The row was found by this key, which the database may spell otherwise.
      ((attribute.identifies || attribute === discriminator) && !source.original?.has(attribute));
    if ((target.key !== undefined && isKept) || !target.mapper.attributes.has(key)) continue;
    const earlier = target.values[key];
    if (target.isCurrent(attribute) && attribute.same(earlier, value)) continue;
    const wasChanged = target.original?.has(attribute);
    undo.push(() => {
      if (!wasChanged) target.original?.delete(attribute);
      attribute.restore(target, earlier);
      if (attribute.mutable && target.key !== undefined) attribute.watch(target, earlier);
    });
    attribute.write(target, value === null || isSql(value) ? value : copyValue(type, value));
  }
}

/** `ownOf` gives the session's object for a source, where there is one. */
export function copyHolding(
  { relationship, members, removed, isOvertaken }: Holding,
  target: InstanceState,
  ownOf: (source: InstanceState) => InstanceState | undefined,
  undo: Undo[],
): void {
  if (isOvertaken || !target.mapper.attributes.has(relationship.key)) return;
  const wanted = [...new Set(members.map((member) => ownOf(member)!.object))];
  const before = [...relationship.members(target)];
  const isLoaded = target.values[relationship.key] !== undefined;
  const write = (objects: readonly object[]): void =>
    relationship.write(target, relationship.collection ? objects : (objects[0] ?? null));
  if (removed === undefined) {
    if (isLoaded && before.length === wanted.length && before.every((member, i) => member === wanted[i])) return;
    undo.push(() => {
      if (isLoaded || target.key === undefined) return write(before);
      relationship.retract(target);
      target.unload(relationship);
    });
    return write(wanted);
  }
  const list = relationship as ToMany;
  const held = new Set(before);
  const edit = (member: object, present: boolean): void => {
    if (isLoaded && held.has(member) === present) return;
    list.edit(target, member, present);
    undo.push(() => list.edit(target, member, !present));
  };
  for (const member of removed.flatMap((each) => ownOf(each) ?? [])) edit(member.object, false);
  for (const member of wanted) edit(member, true);
}

/** The edit was made to one version, so that counts as assigned, and is stepped though only a list has changed. */
export function carryVersion(source: InstanceState, target: InstanceState, holdings: readonly Holding[]): void {
  const version = source.mapper.versionAttribute;
  if (version === undefined || target.key === undefined || (source.values[version.key] ?? null) === null) return;
  if (holdings.some(({ relationship }) => target.original?.has(relationship)))
    target.remember(version, target.values[version.key]);
}
