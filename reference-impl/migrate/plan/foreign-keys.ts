// Foreign keys are dropped before any table changes and added after all have, which untangles any cycle among them.
import type { TableChange, TableConstraint } from "../../engine/migration-contract.js";
import type { Table } from "../../sql/schema/table.js";
import type { Schema } from "../schema/state.js";
import { catalogOf } from "../schema/to-catalog.js";
import { identityOf } from "./table-changes.js";
import type { Tools } from "./tools.js";

export interface KeyOfTable {
  readonly table: Table;
  readonly key: TableConstraint;
}

const isForeign = ({ kind }: TableConstraint): boolean => kind === "foreignKey";

export function withoutForeignKeys(change: TableChange): TableChange {
  const others = (list: readonly TableConstraint[]): TableConstraint[] => list.filter((one) => !isForeign(one));
  return { ...change, dropped: others(change.dropped), added: others(change.added) };
}

export function foreignKeysIn(changes: readonly TableChange[], side: "dropped" | "added"): KeyOfTable[] {
  return changes.flatMap((change) =>
    change[side].filter(isForeign).map((key) => ({ table: side === "added" ? change.after : change.before, key })),
  );
}

/** The keys that stay, but stand on a column or an index that changes. They make way, and come back. */
export function keysInTheWay(
  changes: readonly TableChange[],
  schema: Schema,
  tools: Tools,
  needIndexes: boolean,
): KeyOfTable[] {
  const { ddl } = tools;
  const disturbs = (table: Table, columns: readonly string[], isTarget: boolean): boolean => {
    const change = changes.find(({ before }) => before.fullName === table.fullName);
    if (change === undefined) return false;
    const changesColumn = change.columns.some(({ before, after, value }) => {
      if (!before || !after || !columns.includes(before.name)) return false;
      const isRestated = needIndexes && tools.column(before) !== tools.column(after);
      return value !== undefined || isRestated || ddl.typeName(before.type) !== ddl.typeName(after.type);
    });
    const carries = ({ kind, index, columns: own }: TableConstraint): boolean => {
      if (kind === "check" || kind === "foreignKey") return false;
      if (needIndexes) return columns.every((name, at) => own[at] === name);
      return (
        isTarget &&
        index?.unique !== false &&
        own.length === columns.length &&
        columns.every((name) => own.includes(name))
      );
    };
    return changesColumn || change.dropped.some(carries);
  };
  const names = new Set(changes.map(({ before }) => before.fullName));
  const going = new Set(foreignKeysIn(changes, "dropped").map(({ table, key }) => table.fullName + identityOf(key)));
  return [...schema.tables]
    .filter(([name, { constraints }]) =>
      constraints.some((one) => one.table !== undefined && (names.has(name) || names.has(one.table))),
    )
    .flatMap(([name]) => {
      const table = catalogOf(schema).get(name);
      return tools
        .constraints(table)
        .filter((key) => isForeign(key) && !going.has(name + identityOf(key)))
        .filter(
          ({ columns, references }) =>
            disturbs(table, columns, false) || disturbs(references!.table, references!.columns, true),
        )
        .map((key) => ({ table, key }));
    });
}
