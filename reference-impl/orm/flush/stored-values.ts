import type { ColumnAttribute } from "../attributes/value-attributes.js";
import { chunksOf, groupBy, keysMatch } from "../loading/by-keys.js";
import { fetchRows } from "../loading/fetch.js";
import type { Mapper } from "../mapping/mapper.js";
import type { ColumnNode } from "../../sql/tree/nodes.js";
import type { SessionContext } from "../unit/context.js";
import { identityKey } from "../state/identity-key.js";
import type { InstanceState } from "../state/state.js";
import { internalRun } from "./writer.js";

/** The rows whose `by` columns hold one of the keys, whatever the criteria. Each has `by`, and then `others`. */
export async function rowsByKeys(
  context: SessionContext,
  by: readonly ColumnNode[],
  keys: readonly (readonly unknown[])[],
  others: readonly ColumnNode[],
  of?: Mapper,
): Promise<unknown[][]> {
  const items = [...by, ...others].map((node) => ({ name: undefined, node }));
  const rows: unknown[][] = [];
  for (const chunk of chunksOf(keys, by.length, context.flavor)) {
    const { values } = await fetchRows(internalRun(context, true), {
      kind: "select",
      items,
      from: of && [of.entity.from],
      where: keysMatch(by, chunk),
    });
    values[0]!.forEach((_, row) => rows.push(values.map((column) => column[row])));
  }
  return rows;
}

/** What the rows of some objects hold now. The objects are left as they are, and one whose row is gone is left out. */
export async function readStored(
  context: SessionContext,
  wanted: ReadonlyMap<InstanceState, ReadonlySet<ColumnAttribute>>,
  keyValue: (state: InstanceState, attribute: ColumnAttribute) => unknown,
): Promise<Map<InstanceState, Map<ColumnAttribute, unknown>>> {
  const found = new Map<InstanceState, Map<ColumnAttribute, unknown>>();
  for (const [mapper, states] of groupBy(wanted.keys(), (state) => state.mapper)) {
    const { keyAttributes } = mapper;
    const attributes = [...new Set(states.flatMap((state) => [...wanted.get(state)!]))];
    const keys = states.map((state) => keyAttributes.map((attribute) => keyValue(state, attribute)));
    const byKey = new Map(keys.map((key, i) => [identityKey(keyAttributes, key, false), states[i]!]));
    const nodes = (list: readonly ColumnAttribute[]): ColumnNode[] => list.map(({ node }) => node);
    for (const row of await rowsByKeys(context, nodes(keyAttributes), keys, nodes(attributes), mapper)) {
      const state = byKey.get(identityKey(keyAttributes, row.slice(0, keyAttributes.length), false));
      if (state !== undefined)
        found.set(state, new Map(attributes.map((attribute, i) => [attribute, row[keyAttributes.length + i]])));
    }
  }
  return found;
}

export function want<K, V>(wanted: Map<K, Set<V>>, key: K, value: V): void {
  wanted.set(key, (wanted.get(key) ?? new Set<V>()).add(value));
}
