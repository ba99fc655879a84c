import { allOf } from "../../sql/tree/build.js";
import type { ColumnAttribute } from "../attributes/value-attributes.js";
import { chunksOf, groupBy, keysMatch } from "../loading/by-keys.js";
import { fetchRows } from "../loading/fetch.js";
import { equalColumns, nodesOf } from "../attributes/relationship-join.js";
import type { LinkKey } from "../attributes/relationship.js";
import type { ColumnNode, ExprNode, FromNode } from "../../sql/tree/nodes.js";
import type { SessionContext } from "../unit/context.js";
import { identityKey } from "../state/identity-key.js";
import { hasText } from "../state/key-matching.js";
import type { InstanceState } from "../state/state.js";
import { internalRun } from "./writer.js";

/** The rows whose `by` columns hold one of the keys, whatever the criteria. Each has `by`, and then `others`. */
export async function rowsByKeys(
  context: SessionContext,
  by: readonly ColumnNode[],
  keys: readonly (readonly unknown[])[],
  others: readonly ColumnNode[],
  from?: FromNode,
  where?: ExprNode,
): Promise<unknown[][]> {
  const items = [...by, ...others].map((node) => ({ name: undefined, node }));
  const rows: unknown[][] = [];
  for (const chunk of chunksOf(keys, by.length, context.flavor)) {
    const { values } = await fetchRows(internalRun(context, true), {
      kind: "select",
      items,
      from: from && [from],
      where: allOf(keysMatch(by, chunk), where),
    });
    values[0]!.forEach((_, row) => rows.push(values.map((column) => column[row])));
  }
  return rows;
}

/** A link table's pairs for some keys of one side. Text is given as the rows that it refers to spell it. */
export function linksByKeys(
  context: SessionContext,
  by: LinkKey,
  keys: readonly (readonly unknown[])[],
  other: LinkKey,
): Promise<unknown[][]> {
  let from: FromNode = by.table.node;
  const [ours, theirs] = [by, other].map(({ columns, attributes }) => {
    if (!hasText(attributes)) return nodesOf(columns);
    const right = attributes[0]!.mapper.entity.flatAlias();
    const referred = right.adapt(nodesOf(attributes));
    from = { kind: "join", left: from, right, on: equalColumns(referred, nodesOf(columns))!, style: "inner" };
    return referred;
  });
  return rowsByKeys(context, ours!, keys, theirs!, from);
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
    for (const row of await rowsByKeys(context, nodes(keyAttributes), keys, nodes(attributes), mapper.entity.from)) {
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
