import { CircularDependencyError } from "../errors.js";
import type { ColumnAttribute } from "../attributes/value-attributes.js";
import { identityKey, type IdentityKey } from "../state/identity-key.js";
import type { InstanceState } from "../state/state.js";
import { levelsOf, referencesOf, type Edge, type Reference } from "./order.js";
import type { Save } from "./plan.js";

function keyOf({ values }: InstanceState, attributes: readonly ColumnAttribute[]): IdentityKey | undefined {
  return identityKey(
    attributes,
    attributes.map(({ key }) => values[key]),
  );
}

/** The edges that the values of foreign keys make, from `rows` to `targets`. */
function edgesByValue<T>(
  rows: readonly T[],
  targets: readonly T[],
  stateOf: (row: T) => InstanceState,
  skips?: (row: T, reference: Reference) => boolean,
): Edge<T>[] {
  const indexes = new Map<Reference, Map<IdentityKey | undefined, T>>();
  const indexFor = (reference: Reference): Map<IdentityKey | undefined, T> => {
    const entries = targets.flatMap((row): [IdentityKey | undefined, T][] => {
      const attributes = reference.targets.flatMap((node) => stateOf(row).mapper.attributeOfColumn(node) ?? []);
      return attributes.length === reference.targets.length ? [[keyOf(stateOf(row), attributes), row]] : [];
    });
    return indexes.set(reference, new Map(entries)).get(reference)!;
  };
  return rows.flatMap((from) =>
    referencesOf(stateOf(from).mapper).flatMap((reference) => {
      const key = skips?.(from, reference) ? undefined : keyOf(stateOf(from), reference.attributes);
      const on = key === undefined ? undefined : (indexes.get(reference) ?? indexFor(reference)).get(key);
      return on === undefined ? [] : [{ from, on, attributes: reference.attributes }];
    }),
  );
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

function getsItsKey({ state, earlier }: Save): boolean {
  return earlier === undefined || state.mapper.keyAttributes.some((attribute) => earlier.has(attribute));
}

/** Parents come before their children. A cycle is broken at a nullable key, which is then set afterwards. */
export function saveLevels(saves: readonly Save[]): Save[][] {
  const parents = new Map(saves.filter(getsItsKey).map((save) => [save.state, save]));
  const isLinked = ({ links }: Save, { attributes }: Reference): boolean =>
    links?.some(({ relationship }) => relationship.pairs[0]!.to === attributes[0]) === true;
  const edges = edgesByValue(saves, [...parents.values()], ({ state }) => state, isLinked).filter(
    ({ from, on }) => from !== on,
  );
  for (const from of saves) {
    for (const { relationship, parent } of from.links ?? []) {
      const on = parent === null ? undefined : parents.get(parent);
      if (
        on === undefined ||
        (on === from &&
          keyOf(
            parent!,
            relationship.pairs.map((pair) => pair.from),
          ) !== undefined)
      )
        continue;
      edges.push({ from, on, attributes: relationship.pairs.map(({ to }) => to) });
    }
  }
  const breakCycle = (cycle: Edge<Save>[]): Edge<Save> => {
    const edge = cycle.find((each) => nullable(each).length > 0);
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
  for (const edge of cleared) clear(edge.from, nullable(edge));
  return levels.reverse();
}
