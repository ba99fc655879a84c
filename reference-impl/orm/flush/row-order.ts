import { isSql } from "../../sql/expressions/operands.js";
import { CircularDependencyError } from "../errors.js";
import { groupBy } from "../loading/by-keys.js";
import type { ColumnAttribute } from "../attributes/value-attributes.js";
import { identityKey, type IdentityKey } from "../state/identity-key.js";
import { hasText, looseKey } from "../state/key-matching.js";
import { copyOfValues } from "../state/hidden.js";
import { InstanceState } from "../state/state.js";
import { levelsOf, referencesOf, referredOf, type Edge, type Reference } from "./order.js";
import type { Save } from "./plan.js";
import { targetsIn, touches } from "./row-values.js";

function keyOf(
  { values }: InstanceState,
  attributes: readonly ColumnAttribute[],
  by = identityKey,
): IdentityKey | undefined {
  const held = attributes.map(({ key }) => values[key]);
  return held.some(isSql) ? undefined : by(attributes, held);
}

/** The edges that the values of foreign keys make, from `rows` to `targets`. */
function edgesByValue<T>(
  rows: readonly T[],
  targets: readonly T[],
  stateOf: (row: T) => InstanceState,
  skips?: (row: T, reference: Reference) => boolean,
): Edge<T>[] {
  const finder = (by: typeof identityKey): ((from: T, reference: Reference) => T | undefined) => {
    const indexes = new Map<Reference, Map<IdentityKey | undefined, T>>();
    const indexFor = (reference: Reference): Map<IdentityKey | undefined, T> => {
      const entries = targets.flatMap((row): [IdentityKey | undefined, T][] => {
        const attributes = targetsIn(stateOf(row), reference);
        return attributes ? [[keyOf(stateOf(row), attributes, by), row]] : [];
      });
      return indexes.set(reference, new Map(entries)).get(reference)!;
    };
    return (from, reference) => {
      const key = keyOf(stateOf(from), reference.attributes, by);
      return key === undefined ? undefined : (indexes.get(reference) ?? indexFor(reference)).get(key);
    };
  };
  const [exactly, loosely] = [finder(identityKey), finder(looseKey)];
  return rows.flatMap((from) => {
    const edges: Edge<T>[] = [];
    for (const reference of referencesOf(stateOf(from).mapper)) {
      if (skips?.(from, reference)) continue;
      const { attributes } = reference;
      const exact = exactly(from, reference);
      const on = exact ?? (hasText(attributes) ? loosely(from, reference) : undefined);
      // A constraint and a relationship may name two tables of one joined subclass.
      const isKnown = (edge: Edge<T>): boolean =>
        edge.on === on && attributes.every((each) => edge.attributes.includes(each));
      if (on !== undefined && !edges.some(isKnown)) edges.push({ from, on, attributes, doubtful: exact === undefined });
    }
    return edges;
  });
}

/** A foreign key holds nothing once one of its columns is null. */
function nullable({ attributes }: Edge<unknown>): ColumnAttribute[] {
  return attributes.filter(({ column }) => column?.nullable);
}

/** Beyond this, a statement for each level costs more than to write the foreign keys apart from the rows. */
const MOST_LEVELS = 100;

/** Whether a key can be null for a moment, with nothing that the mapping knows of to notice. */
function canWait({ attributes }: Edge<unknown>): boolean {
  return attributes.every(
    ({ column }) =>
      column?.nullable &&
      column.table.checkConstraints.length === 0 &&
      !column.table.columns.some(({ settings }) => settings.computed),
  );
}

/** Whether a key that refers to its own object would be written before the subclass's row that it names. */
function refersDownward({ state: { mapper } }: Save, [{ column }]: readonly ColumnAttribute[]): boolean {
  const depthOf = (table: unknown): number => mapper.tables.findIndex((mapped) => mapped.table === table);
  return column!.table.foreignKeys.some(
    (key) => key.columns.includes(column!) && depthOf(key.findTarget()) > depthOf(key.table),
  );
}

function getsItsKey(save: Save): boolean {
  const { mapper } = save.state;
  return (
    touches({ save }, mapper.keyAttributes) || referredOf(mapper).some((attributes) => touches({ save }, attributes))
  );
}

/** A parent's new key may cascade to a row, which must not share a level with it. Either may go first. */
function edgesToFormerParents(saves: readonly Save[]): Edge<Save>[] {
  const updates = saves.filter(({ earlier }) => earlier !== undefined);
  if (!updates.some(getsItsKey)) return [];
  const asStored = new Map(
    updates.map((save) => [save, new InstanceState(save.state.mapper, copyOfValues(save.state), save.state.object)]),
  );
  for (const [{ earlier }, { values }] of asStored) for (const [{ key }, value] of earlier!) values[key] = value;
  return edgesByValue(updates, updates.filter(getsItsKey), (save) => asStored.get(save)!)
    .filter(({ from, on }) => from !== on)
    .map(({ from, on }) => ({ from, on, attributes: [] }));
}

/** Parents come before their children. A cycle is broken at a nullable key, which is then set afterwards. */
export function saveLevels(saves: readonly Save[]): Save[][] {
  const parents = new Map(saves.filter(getsItsKey).map((save) => [save.state, save]));
  const isLinked = ({ links }: Save, { attributes }: Reference): boolean =>
    links?.some(({ relationship }) => attributes.every((each) => relationship.pairs.some(({ to }) => to === each))) ===
    true;
  const edges = edgesByValue(saves, [...parents.values()], ({ state }) => state, isLinked).filter(
    ({ from, on, attributes }) => from !== on || refersDownward(from, attributes),
  );
  for (const from of saves) {
    for (const { relationship, parent } of from.links ?? []) {
      const on = parent === null ? undefined : parents.get(parent);
      if (
        on === undefined ||
        (on === from &&
          !refersDownward(
            from,
            relationship.pairs.map(({ to }) => to),
          ) &&
          keyOf(
            parent!,
            relationship.pairs.map((pair) => pair.from),
          ) !== undefined)
      )
        continue;
      edges.push({ from, on, attributes: relationship.pairs.map(({ to }) => to) });
    }
  }
  for (const edge of edgesToFormerParents(saves)) edges.push(edge);
  const breakCycle = (cycle: Edge<Save>[]): Edge<Save> => {
    const spare = cycle.find(({ attributes }) => attributes.length === 0);
    if (spare !== undefined) return spare;
    const edge = cycle.find((each) => nullable(each).length > 0);
    const doubtful = cycle.find((each) => each.doubtful);
    if (edge === undefined && doubtful !== undefined) return doubtful;
    if (edge === undefined) {
      const names = [
        ...new Set(cycle.map(({ attributes }) => attributes.map(({ subject }) => subject).join(" and "))),
      ].join(" -> ");
      throw new CircularDependencyError(
        `New rows need each other's keys, in the cycle ${names}. Make one of those columns nullable().`,
      );
    }
    (edge.from.postponed ??= []).push({ attributes: nullable(edge) });
    return edge;
  };
  const levels = levelsOf(saves, edges, breakCycle);
  if (levels.length <= MOST_LEVELS) return levels;
  for (const save of saves) save.postponed = undefined;
  const kept = edges.filter((edge) => {
    const { hooks } = edge.from.state.mapper;
    if (edge.from.earlier !== undefined || hooks.beforeInsert.length + hooks.afterInsert.length > 0 || !canWait(edge))
      return true;
    (edge.from.postponed ??= []).push({ attributes: edge.attributes });
    return false;
  });
  return levelsOf(saves, kept, breakCycle);
}

/** Children go before their parents. `clear` is told of each key that must be nulled first, to break a cycle. */
export function deleteLevels(
  states: readonly InstanceState[],
  clear: (state: InstanceState, attributes: readonly ColumnAttribute[]) => void,
): InstanceState[][] {
  const edges = edgesByValue(states, states, (state) => state);
  let cleared: Edge<InstanceState>[] = [];
  const breakCycle = (cycle: Edge<InstanceState>[]): Edge<InstanceState> => {
    const edge = cycle.find((each) => nullable(each).length > 0);
    if (edge !== undefined) cleared.push(edge);
    // With no nullable key, the database's own ON DELETE rules may still allow it.
    return edge ?? cycle[0]!;
  };
  let levels = levelsOf(states, edges, breakCycle);
  if (levels.length > MOST_LEVELS) {
    cleared = edges.filter(canWait);
    levels = levelsOf(
      states,
      edges.filter((edge) => !canWait(edge)),
      breakCycle,
    );
  }
  for (const [state, own] of groupBy(cleared, ({ from }) => from)) clear(state, [...new Set(own.flatMap(nullable))]);
  return levels.reverse();
}
