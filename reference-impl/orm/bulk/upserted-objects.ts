import { InvalidRequestError } from "../../sql/errors.js";
import { columnOf } from "../../sql/statements/assignments.js";
import type { Assignment, ColumnNode, InsertNode } from "../../sql/tree/nodes.js";
import { sameValue } from "../../sql/types/values.js";
import { chunksOf, keysMatch } from "../loading/by-keys.js";
import { expireState, keyValues } from "../state/expiry.js";
import type { InstanceState } from "../state/state.js";
import { NewValues } from "./new-values.js";
import type { BulkOperation, Row } from "./operation.js";
import { findMeeting, hasHiddenKey, uniqueKeys } from "./unique-keys.js";
import type { UpdatePlan } from "./update-plan.js";

function setsKey({ mapper }: BulkOperation, { column }: Assignment): boolean {
  return mapper.attributeOfColumn(column)?.identifies === true;
}

/** To set a key to the incoming one changes nothing, where that is the only way that rows can meet. */
export function mayChangeKey(operation: BulkOperation, node: InsertNode): boolean {
  const [target, ...others] = uniqueKeys(node);
  const isOnlyWay = others.length === 0 && !hasHiddenKey(node);
  const keeps = ({ column, value }: Assignment): boolean =>
    value.kind === "excluded" && value.name === column.name && isOnlyWay && target.includes(columnOf(column));
  return node.conflict!.set.some((each) => setsKey(operation, each) && !keeps(each));
}

/** An upsert of a subclass must not update a row of another class that has the same unique value. */
export async function checkClasses(operation: BulkOperation, node: InsertNode): Promise<void> {
  const { mapper } = operation;
  const identities = [null, ...[mapper, ...mapper.descendants].map(({ identity }) => identity)];
  const { all } = await findMeeting(operation, node, [mapper.root.discriminator!]);
  if (all.every(([identity]) => identities.includes(identity))) return;
  throw new InvalidRequestError(
    `This upsert of ${mapper.name} meets a row of another class. Upsert ${mapper.root.name} instead, or delete that row first.`,
  );
}

/** Brings the loaded objects whose rows an upsert updates into step, as a bulk update does. */
export class UpsertedObjects {
  /** The columns whose new values it needs. */
  readonly columns: readonly ColumnNode[];
  readonly #operation: BulkOperation;
  readonly #values: NewValues;
  readonly #version: readonly ColumnNode[];
  #met: readonly InstanceState[] = [];
  #before = new Map<InstanceState, Row>();

  constructor(operation: BulkOperation, plan: UpdatePlan) {
    const set = plan.set.filter((each) => !setsKey(operation, each));
    this.#operation = operation;
    this.#values = new NewValues(operation, { ...plan, set }, false);
    this.#version = plan.versionStep === undefined ? [] : [plan.versionStep.column];
    this.columns = set.filter((each) => each !== plan.versionStep).map(({ column }) => column);
  }

  /** Takes rows that the upsert returned: a key, and then `columns`. */
  takeReturned(rows: readonly Row[]): void {
    for (const row of rows) {
      const state = this.#operation.stateFor(row);
      if (state !== undefined) this.#take(state, row.slice(this.#operation.mapper.keyAttributes.length), 1);
    }
  }

  /** Where the upsert returns nothing, locks and reads the rows that it may update. */
  async readBefore(node: InsertNode, loaded: readonly InstanceState[]): Promise<void> {
    const operation = this.#operation;
    const key = operation.mapper.tables.find(({ table }) => table.node === node.table)!.key.map((each) => each.node);
    const met = hasHiddenKey(node) ? undefined : await findMeeting(operation, node, key);
    this.#met = met?.all.flatMap((row) => operation.stateFor(row) ?? []) ?? loaded;
    this.#before = await this.#read(this.#met);
  }

  async readAfter(): Promise<void> {
    const after = await this.#read(this.#met);
    // These were of another class until the upsert set their discriminator.
    for (const [state, row] of after) if (!this.#before.has(state)) this.#take(state, row, 1);
    const types = [...this.columns, ...this.#version].map(({ type }) => type);
    for (const [state, before] of this.#before) {
      const row = after.get(state);
      // Its primary key has changed, so it can no longer be found.
      if (row === undefined) expireState(state);
      else if (!state.original?.size || types.some((type, i) => !sameValue(type, before[i], row[i]))) {
        const steps =
          this.#version.length === 0 ? 0 : Number(BigInt(row.at(-1) as number) - BigInt(before.at(-1) as number));
        this.#take(state, row, steps);
      }
    }
  }

  /** Gives the objects that were affected. */
  apply(): Promise<InstanceState[]> {
    return this.#values.apply();
  }

  #take(state: InstanceState, values: Row, steps: number): void {
    state.detectChanges();
    this.#values.take(state, this.columns, values);
    this.#values.stepped(state, steps);
  }

  async #read(states: readonly InstanceState[]): Promise<Map<InstanceState, Row>> {
    const operation = this.#operation;
    const { keyColumns } = operation.target.entity;
    const found = new Map<InstanceState, Row>();
    for (const chunk of chunksOf(states, keyColumns.length, operation.connection.flavor)) {
      const match = keysMatch(keyColumns, chunk.map(keyValues));
      for (const row of await operation.lockRows([...this.columns, ...this.#version], match))
        found.set(operation.stateFor(row)!, row.slice(keyColumns.length));
    }
    return found;
  }
}
