import type { Table } from "../../sql/schema/table.js";
import type { ColumnNode } from "../../sql/tree/nodes.js";
import type { MappedTable } from "../mapping/mapper.js";
import type { InstanceState } from "../state/state.js";
import { followDeleteRules, followUpdateRules } from "./foreign-keys.js";
import type { BulkOperation } from "./operation.js";
import {
  dropFromRelationships,
  outdatedByDelete,
  outdatedByInsert,
  outdatedByUpdate,
  reloadRelationships,
  type InsertedValues,
} from "./relationships.js";
import type { UpdatePlan } from "./update-plan.js";

/** What a write means for objects other than its own. It is gathered, so that a list of rows pays for it once. */
export class Aftermath {
  readonly #operation: BulkOperation;
  readonly #updatedTables = new Set<Table>();
  readonly #columns = new Set<ColumnNode>();
  readonly #changed = new Set<InstanceState>();
  readonly #emptiedTables = new Set<Table>();
  readonly #deleted = new Set<InstanceState>();
  readonly #inserted: InsertedValues[] = [];

  constructor(operation: BulkOperation) {
    this.#operation = operation;
  }

  inserted(values: InsertedValues): void {
    this.#inserted.push(values);
  }

  updated({ tables, set }: UpdatePlan, changed: readonly InstanceState[]): void {
    for (const { mapped } of tables) this.#updatedTables.add(mapped.table);
    for (const { column } of set) this.#columns.add(column);
    for (const state of changed) this.#changed.add(state);
  }

  deleted(tables: readonly MappedTable[], states: readonly InstanceState[]): void {
    for (const { table } of tables) this.#emptiedTables.add(table);
    for (const state of states) this.#deleted.add(state);
  }

  /** Follows the database's own rules for foreign keys, and brings loaded relationships into step. */
  async settle(): Promise<void> {
    if (this.#emptiedTables.size > 0) return this.#settleDeletes();
    const operation = this.#operation;
    const columns = [...this.#columns];
    await followUpdateRules(operation, [...this.#updatedTables], columns);
    const inserted: InsertedValues = (wanted) => {
      const parts = this.#inserted.map((values) => values(wanted));
      return parts.includes(undefined) ? undefined : parts.flatMap((rows) => rows!);
    };
    await reloadRelationships(operation, [
      ...(columns.length === 0 ? [] : outdatedByUpdate(operation, columns, [...this.#changed])),
      ...(this.#inserted.length === 0 ? [] : outdatedByInsert(operation, inserted)),
    ]);
  }

  async #settleDeletes(): Promise<void> {
    const operation = this.#operation;
    const cascaded = await followDeleteRules(operation, [...this.#emptiedTables]);
    for (const state of cascaded) operation.run.context.unit.noteDeleted(state);
    const deleted = [...this.#deleted, ...cascaded];
    const outdated = outdatedByDelete(operation, deleted);
    dropFromRelationships(operation, deleted);
    await reloadRelationships(operation, outdated);
  }
}
