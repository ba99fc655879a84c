import { ruleForbidsReturning } from "../../engine/batch/target.js";
import type { Connection } from "../../engine/connection/connection.js";
import { decodeRows } from "../../engine/execution/decode.js";
import type { Field } from "../../sql/compiler/compiled-sql.js";
import { InvalidRequestError } from "../../sql/errors.js";
import type { Table } from "../../sql/schema/table.js";
import { canReturn } from "../../sql/schema/virtual-tables.js";
import { allOf } from "../../sql/tree/build.js";
import type { Assignment, ExprNode, Lock, SelectItem, SelectNode, TableNode } from "../../sql/tree/nodes.js";
import { chunksOf, keysMatch } from "../loading/by-keys.js";
import { prepareStatement } from "../loading/fetch.js";
import { LoadRun } from "../loading/load-run.js";
import type { MappedTable, Mapper } from "../mapping/mapper.js";
import { identityKey } from "../state/identity-key.js";
import type { InstanceState } from "../state/state.js";
import type { BulkTarget } from "./target.js";

export type Row = readonly unknown[];

export interface Outcome {
  readonly fields: readonly Field[];
  readonly rows: readonly Row[];
  readonly rowCount: number;
  /** Set where the target wants them. */
  readonly keys?: readonly Row[];
}

/** A write, but for its table and its rows. */
export type Change = { readonly kind: "update"; readonly set: readonly Assignment[] } | { readonly kind: "delete" };

export function counted(rowCount: number, keys?: readonly Row[]): Outcome {
  return { fields: [], rows: [], rowCount, keys };
}

/** Whether the table has the model's primary key in columns of its own. */
export function holdsKey({ key }: MappedTable, { keyAttributes }: Mapper): boolean {
  return key.length === keyAttributes.length && key.every(({ attribute }, i) => attribute === keyAttributes[i]);
}

export function itemsOf(nodes: readonly ExprNode[]): SelectItem[] {
  return nodes.map((node) => ({ name: undefined, node }));
}

/** The statements of one bulk write. */
export class BulkOperation {
  readonly run: LoadRun;
  readonly connection: Connection;
  readonly target: BulkTarget;
  readonly mapper: Mapper;

  constructor(run: LoadRun, connection: Connection, target: BulkTarget) {
    this.run = run;
    this.connection = connection;
    this.target = target;
    this.mapper = target.entity.mapper;
  }

  /** The session's object for a row that starts with its primary key. */
  stateFor(row: Row): InstanceState | undefined {
    const { keyAttributes, root } = this.mapper;
    const key = identityKey(keyAttributes, row.slice(0, keyAttributes.length), !root.allowPartialKeys);
    return key === undefined ? undefined : this.run.context.unit.identities.get(this.mapper, key);
  }

  /** Locks the target's rows, so that they still match when they are written, and gives each one's key and `more`. */
  async lockRows(more: readonly ExprNode[] = [], narrowing?: ExprNode): Promise<readonly Row[]> {
    const { entity, where, selection, params, options } = this.target;
    const lock: Lock = selection?.lock ?? { mode: "update", wait: "wait", beforeWrite: true, of: [entity] };
    const items = itemsOf([...entity.keyColumns, ...more]).map((item) => ({ ...item, from: entity }));
    const node: SelectNode = {
      ...selection,
      kind: "select",
      items,
      where: allOf(where, narrowing),
      lock,
      params,
      options,
    };
    const { rows } = await this.#send(this.run, node);
    // An outer join may give a row that has none of this model.
    return rows.filter((row) => entity.keyColumns.some((_, i) => row[i] !== null));
  }

  /** Whether such a write of the table, as it really is, can have a RETURNING clause. */
  async canReturn(write: Change["kind"], table: Table): Promise<boolean> {
    const { connection, run } = this;
    return (
      canReturn(connection.flavor, write, table) && !(await ruleForbidsReturning(connection, write, table, run.limits))
    );
  }

  /** Writes all the target's rows of one table in one statement. */
  writeMatching(change: Change, table: TableNode, returned?: readonly ExprNode[]): Promise<Outcome> {
    const { entity, where, params, options } = this.target;
    const returning = this.target.returning ?? (returned && itemsOf(returned));
    return this.#send(this.run, { ...change, table, entity, where, params, options, returning });
  }

  /** Writes the rows with these primary keys, in one of the tables of `mapper`. Tells whether it met them all. */
  async writeKeyed(change: Change, mapper: Mapper, mapped: MappedTable, keys: readonly Row[]): Promise<boolean> {
    const direct = holdsKey(mapped, mapper);
    const columns = direct ? mapped.key.map(({ node }) => node) : mapper.entity.keyColumns;
    const entity = direct ? undefined : mapper.entity;
    // The criteria have chosen the rows already, and an earlier statement may have changed what they test.
    const run = direct
      ? this.run
      : new LoadRun(this.run.context, { ...this.run.settings, withoutCriteria: true }, this.run.params);
    const { params } = this.target;
    const options = this.target.options?.filter(({ option }) => direct || option !== "criteria");
    let written = 0;
    for (const chunk of chunksOf(keys, columns.length, this.connection.flavor)) {
      const { rowCount } = await this.#send(run, {
        ...change,
        table: mapped.table.node,
        entity,
        where: keysMatch(columns, chunk),
        params,
        options,
      });
      written += rowCount;
    }
    if (written < keys.length && mapped.table === this.target.ruled) {
      throw new InvalidRequestError(
        `A rule of "${mapped.table.name}" kept some rows from this ${change.kind}, and does not tell which. Leave out returning().`,
      );
    }
    return written >= keys.length;
  }

  /** Reads rows of one table as they are, whatever the criteria. */
  async readTable(
    table: TableNode,
    nodes: readonly ExprNode[],
    where: ExprNode,
    locks = false,
  ): Promise<readonly Row[]> {
    const lock: Lock | undefined = locks ? { mode: "update", wait: "wait", beforeWrite: true, of: [] } : undefined;
    const run = new LoadRun(this.run.context, { ...this.run.settings, withoutCriteria: true }, this.run.params);
    const { params } = this.target;
    return (await this.#send(run, { kind: "select", items: itemsOf(nodes), from: [table], where, lock, params })).rows;
  }

  /** Work that fails halfway is rolled back, as a flush is. */
  async allOrNothing<T>(work: () => Promise<T>): Promise<T> {
    const before = this.connection.writeCount;
    try {
      return await work();
    } catch (error) {
      const attempted = (error as { sql?: string }).sql === undefined ? 0 : 1;
      if (this.connection.writeCount - before > attempted) await this.run.context.transaction.fail(error);
      throw error;
    }
  }

  async #send(run: LoadRun, node: Parameters<typeof prepareStatement>[2]): Promise<Outcome> {
    const { compiled, parameters } = prepareStatement(run, this.connection, node);
    const { rows, rowCount } = await this.connection.run(compiled, parameters, run.limits);
    return { fields: compiled.fields, rows: decodeRows(rows, compiled), rowCount: rows.length || rowCount };
  }
}

/** A join gives a row once for each of its partners. */
export function distinctKeys(rows: readonly Row[], { keyAttributes }: Mapper): Row[] {
  const keys = rows.map((row) => row.slice(0, keyAttributes.length));
  return [...new Map(keys.map((key) => [identityKey(keyAttributes, key, false), key])).values()];
}
