import { isPlainObject } from "../checks.js";
import { ArgumentError } from "../errors.js";
import { statementKey } from "../tree/cache-key.js";
import type { DeleteNode, InsertNode, UpdateNode } from "../tree/nodes.js";
import { walk } from "../tree/walk.js";

type WriteNode = InsertNode | UpdateNode | DeleteNode;

const namesByStatement = new WeakMap<WriteNode, ReadonlySet<string>>();

/** The named parameters that a write reads. */
export function parameterNames(node: WriteNode): ReadonlySet<string> {
  let names = namesByStatement.get(node);
  if (names === undefined) {
    const found = new Set(statementKey(node).binds.flatMap(({ name }) => name ?? []));
    // A key leaves out the binds that a mapping has pinned.
    walk(node, (each) => void (each.kind === "bind" && each.name !== undefined && found.add(each.name)));
    namesByStatement.set(node, (names = found));
  }
  return names;
}

/** The entries of a parameter set that name a column of the write's target, and none of its parameters. */
export function columnValues(node: WriteNode, params: unknown): [string, unknown][] {
  if (!isPlainObject(params)) return [];
  const names = parameterNames(node);
  const isColumn = (key: string): boolean =>
    node.entity === undefined ? key in node.table.table.c : node.entity.columns.some(({ name }) => name === key);
  return Object.entries(params).filter(([key]) => !names.has(key) && isColumn(key));
}

/** Such values look as if they chose the rows, and the write would reach every row instead. */
export function refuseUnusedValues(node: UpdateNode | DeleteNode, params: unknown): void {
  if (params === undefined || parameterNames(node).size > 0) return;
  const [key] = columnValues(node, params).at(0) ?? [];
  if (key === undefined) return;
  throw new ArgumentError(
    `This ${node.kind.toUpperCase()} was given "${key}", and has no parameter of that name. Use param("${key}") in its filter or its values.`,
  );
}
