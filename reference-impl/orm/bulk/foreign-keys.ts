import type { ForeignKey } from "../../sql/schema/constraints.js";
import type { Table } from "../../sql/schema/table.js";
import type { ColumnNode } from "../../sql/tree/nodes.js";
import { sameColumn } from "../../sql/tree/walk.js";
import { internalRun } from "../flush/writer.js";
import { groupBy, loadColumns } from "../loading/by-keys.js";
import { mappersAround } from "../mapping/neighbours.js";
import { expireState } from "../state/expiry.js";
import type { InstanceState } from "../state/state.js";
import type { BulkOperation } from "./operation.js";

/** The foreign keys by which the database itself changes other rows when those of `table` change. */
function actingOn(table: Table, event: "onDelete" | "onUpdate"): ForeignKey[] {
  const acts = ({ options }: ForeignKey): boolean => /cascade|set/i.test(options[event] ?? "");
  return table.catalog.tables.flatMap(({ foreignKeys }) =>
    foreignKeys.filter((key) => acts(key) && key.findTarget() === table),
  );
}

/** Reads the foreign keys of loaded objects again, and gives the objects whose rows were not found. */
async function reread({ run, mapper }: BulkOperation, keys: readonly ForeignKey[]): Promise<InstanceState[]> {
  const { context } = run;
  const tables = new Set(keys.map(({ table }) => table));
  const owners = mappersAround(mapper.registry).filter(
    ({ localTable }) => localTable !== undefined && tables.has(localTable),
  );
  const states = new Set(owners.flatMap((owner) => context.unit.identities.all(owner)));
  const missing: InstanceState[][] = [];
  for (const [owner, group] of groupBy(states, (state) => state.mapper)) {
    const attributes = keys
      .flatMap(({ columns }) => columns.flatMap(({ node }) => owner.attributeOfColumn(node) ?? []))
      .filter(({ identifies, key }) => !identifies && group.some(({ values }) => values[key] !== undefined));
    for (const state of group) for (const attribute of attributes) state.markStale(attribute);
    const found = await loadColumns(internalRun(context, false), owner, group, [...owner.keyAttributes, ...attributes]);
    missing.push(group.filter((state) => !found.has(state)));
  }
  return missing.flat();
}

/** Follows ON DELETE rules, and gives the loaded objects whose rows they deleted. */
export async function followDeleteRules(operation: BulkOperation, written: readonly Table[]): Promise<InstanceState[]> {
  const emptied = new Set(written);
  const keys: ForeignKey[] = [];
  for (const table of emptied) {
    for (const key of actingOn(table, "onDelete")) {
      keys.push(key);
      if (/cascade/i.test(key.options.onDelete!)) emptied.add(key.table);
    }
  }
  return keys.length === 0 ? [] : reread(operation, keys);
}

/** Follows ON UPDATE rules. An object whose own primary key they change can no longer be found, and is expired. */
export async function followUpdateRules(
  operation: BulkOperation,
  written: readonly Table[],
  set: readonly ColumnNode[],
): Promise<void> {
  const isSet = ({ node }: { node: ColumnNode }): boolean => set.some((column) => sameColumn(column, node));
  const keys = written.flatMap((table) => actingOn(table, "onUpdate")).filter((key) => key.targetColumns.some(isSet));
  if (keys.length > 0) for (const state of await reread(operation, keys)) expireState(state);
}
