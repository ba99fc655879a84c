import { insertRows } from "../../engine/batch.js";
import { defaultedKeys, drawDefaults, insertThenSelect } from "../../engine/batch/drawn-keys.js";
import type { Rows } from "../../engine/batch/plan.js";
import { targetOf } from "../../engine/batch/target.js";
import { isSql, sqlNode, storedNode } from "../../sql/expressions/operands.js";
import type { Column } from "../../sql/schema/column.js";
import type { Table } from "../../sql/schema/table.js";
import { decoderFor } from "../../sql/types/codecs.js";
import { canonical } from "../../sql/types/values.js";
import { FlushError } from "../errors.js";
import type { MappedTable, Mapper } from "../mapping/mapper.js";
import type { ColumnAttribute } from "../attributes/value-attributes.js";
import { currentKey } from "../state/expiry.js";
import { readerOf, type Reader } from "../state/reader.js";
import type { InstanceState } from "../state/state.js";
import { absorb, checkWritable, type Writer } from "./writer.js";
import type { Save } from "./plan.js";

/** Rows of one table that give the same columns. */
interface InsertBatch {
  readonly table: Table;
  readonly columns: readonly Column[];
  readonly states: InstanceState[];
  readonly rows: unknown[][];
  readonly hasSql: boolean;
}

/** A column of a table. That of some other class in the table has no attribute. */
interface Place {
  readonly column: Column;
  readonly attribute: ColumnAttribute | undefined;
}

/** A table's columns in order, and the way to an object's values for them. */
interface Layout {
  readonly places: readonly Place[];
  readonly read: Reader;
}

const layouts = new WeakMap<MappedTable, Layout>();

function layoutOf(mapped: MappedTable): Layout {
  let layout = layouts.get(mapped);
  if (layout === undefined) {
    const places = mapped.table.columns.map((column) => ({
      column,
      attribute: mapped.columns.find((each) => each.column === column)?.attribute,
    }));
    const keys = places.map(({ column, attribute }) => (column.settings.computed ? undefined : attribute?.key));
    layouts.set(mapped, (layout = { places, read: readerOf(keys) }));
  }
  return layout;
}

/** What a column gets when its object gives none. Undefined leaves it to the database. */
export function initialValue(column: Column): unknown {
  const { settings, type } = column;
  const value = settings.default === undefined ? undefined : column.defaultValue("default");
  if (value !== undefined) return sqlNode(value) === undefined ? canonical(type, value, true, column.subject) : value;
  if (settings.version) return type.name === "bigint" ? 1n : 1;
  return settings.generated || settings.computed || settings.serverDefault !== undefined ? undefined : null;
}

export function copyKeys({ mapper, values }: InstanceState): void {
  for (const { ownCopies } of mapper.lineage)
    for (const { from, to } of ownCopies) if (values[from.key] !== undefined) values[to.key] = values[from.key];
}

/** What an object gives a column, which is its default if it has nothing else. Undefined leaves the column out. */
function valueFor({ values }: InstanceState, { column, attribute }: Place): unknown {
  let value = attribute === undefined ? (column.nullable ? null : undefined) : values[attribute.key];
  if (attribute !== undefined && (value === undefined || (value === null && column.settings.generated))) {
    value = initialValue(column);
    if (value !== undefined) values[attribute.key] = value;
  }
  return column.settings.computed ? undefined : value;
}

/** New rows, gathered into batches of the same columns. */
class Inserts {
  readonly batches = new Map<string, InsertBatch>();
  /** The most tables that one of the rows' objects has. */
  deepest = 0;
  /** A row is mostly like the one before it. `given` are the places in `layout` of the batch's columns. */
  #latest: { mapped: MappedTable; layout: Layout; given: readonly number[]; batch: InsertBatch } | undefined;
  /** The values of the row in hand, by place in its layout. */
  readonly #values: unknown[] = [];

  add(state: InstanceState, mapped: MappedTable): void {
    let latest = this.#latest?.mapped === mapped ? this.#latest : undefined;
    const layout = latest?.layout ?? layoutOf(mapped);
    const values = layout.read(state.values, this.#values);
    let count = 0;
    let hasSql = false;
    for (let place = 0; place < layout.places.length; place++) {
      const value = values[place] ?? (values[place] = valueFor(state, layout.places[place]));
      if (value === undefined) continue;
      if (latest?.given[count] !== place) latest = undefined;
      count++;
      hasSql ||= isSql(value);
    }
    if (latest?.given.length !== count || hasSql || latest.batch.hasSql) {
      const given: number[] = [];
      for (let place = 0; place < layout.places.length; place++) if (values[place] !== undefined) given.push(place);
      latest = this.#latest = { mapped, layout, given, batch: this.#batchFor(mapped.table, given, hasSql) };
    }
    latest.batch.states.push(state);
    const row = new Array<unknown>(count);
    for (let i = 0; i < count; i++) row[i] = values[latest.given[i]];
    latest.batch.rows.push(row);
  }

  #batchFor(table: Table, given: readonly number[], hasSql: boolean): InsertBatch {
    const signature = hasSql ? `sql${this.batches.size}` : `${table.node.cacheKey}:${given.join()}`;
    let batch = this.batches.get(signature);
    if (batch === undefined) {
      batch = { table, columns: given.map((place) => table.columns[place]!), states: [], rows: [], hasSql };
      this.batches.set(signature, batch);
    }
    return batch;
  }
}

async function insertWithSql(
  writer: Writer,
  { table, columns, rows }: { table: Table; columns: readonly Column[]; rows: Rows },
  returning: readonly Column[],
): Promise<Rows> {
  const { connection } = writer;
  const { flavor } = connection;
  const returns = flavor.capabilities.insertReturning && returning.length > 0;
  const target = returns ? await targetOf(connection, table) : undefined;
  if (target?.refusesReturning("insert")) {
    const insert = (all: readonly Column[], row: readonly unknown[]): Promise<Rows> =>
      insertWithSql(writer, { table, columns: all, rows: [row] }, []);
    return insertThenSelect(connection, target, { table, columns, returning }, rows, insert, undefined);
  }
  const values = columns.map((column, i) => storedNode(column.node, rows[0]![i], column.subject));
  const items = returns ? returning.map(({ key, node }) => ({ name: key, node })) : undefined;
  const result = await writer.execute({
    kind: "insert",
    table: table.node,
    columns: columns.map(({ node }) => node),
    rows: [values],
    returning: items,
  });
  return returns
    ? result.rows
    : [returning.map(({ type }) => decoderFor(flavor, type)?.(result.insertId) ?? result.insertId)];
}

/** Without RETURNING, a key that is left to the server's default could not be learnt afterwards. */
async function withDrawnKeys(writer: Writer, batch: InsertBatch, keys: readonly Column[]): Promise<InsertBatch> {
  for (const [row, state] of batch.states.entries()) {
    const values = await drawDefaults(writer.connection, keys);
    batch.rows[row]!.push(...values);
    keys.forEach(({ node }, i) => {
      const attribute = state.mapper.attributeOfColumn(node);
      if (attribute !== undefined) state.values[attribute.key] = values[i];
    });
  }
  return { ...batch, columns: [...batch.columns, ...keys] };
}

/** Without RETURNING, a key that is given as SQL is computed first, so that its row can be found. The batch has one row. */
async function computeKeys(
  writer: Writer,
  { table, columns, states: [state], rows: [row] }: InsertBatch,
): Promise<void> {
  for (const [i, column] of columns.entries()) {
    const attribute = state.mapper.attributeOfColumn(column.node);
    if (!attribute?.identifies || column === table.generatedKey || !isSql(row[i])) continue;
    const operand = storedNode(column.node, row[i], column.subject);
    const node = { kind: "typed", type: column.type, operand } as const;
    const { rows } = await writer.execute({ kind: "select", items: [{ name: column.key, node }] });
    state.values[attribute.key] = row[i] = rows[0][0];
  }
}

async function insertBatch(writer: Writer, batch: InsertBatch): Promise<void> {
  if (!writer.connection.capabilities.insertReturning) {
    const keys = defaultedKeys(batch.table, batch.columns);
    if (keys.length > 0) batch = await withDrawnKeys(writer, batch, keys);
    if (batch.hasSql) await computeKeys(writer, batch);
  }
  const { table, columns, states, rows, hasSql } = batch;
  const unknown = table.columns.filter(
    (column) => !columns.includes(column) || (hasSql && sqlNode(rows[0]![columns.indexOf(column)]) !== undefined),
  );
  const returning = writer.connection.capabilities.insertReturning
    ? unknown
    : unknown.filter((column) => column === table.generatedKey);
  const returned = await (hasSql
    ? insertWithSql(writer, batch, returning)
    : insertRows(writer.connection, table, columns, rows, returning));
  const positions = unknown.map((column) => returning.indexOf(column));
  const attributesIn = (mapper: Mapper): (ColumnAttribute | undefined)[] =>
    unknown.map(({ node }) => mapper.attributeOfColumn(node));
  let attributes: (ColumnAttribute | undefined)[] = [];
  states.forEach((state, row) => {
    if (row === 0 || state.mapper !== states[row - 1]!.mapper) attributes = attributesIn(state.mapper);
    for (let i = 0; i < attributes.length; i++) {
      const attribute = attributes[i];
      if (attribute === undefined || state.original?.has(attribute)) continue;
      if (positions[i] !== -1) state.values[attribute.key] = returned[row]![positions[i]!];
      else writer.readBack(state, attribute);
    }
  });
}

/** Gives an object that has just been written its identity. */
export function becomePersistent(writer: Writer, state: InstanceState): void {
  const { mapper } = state;
  const key = currentKey(state);
  if (key === undefined) {
    throw new FlushError(
      `This ${mapper.name} has no primary key after its INSERT. Give it one, or mark the column generated() or give it a default().`,
    );
  }
  writer.context.unit.persist(state, key);
  const { related, valueAttributes } = mapper;
  for (let i = 0; i < related.length; i++) {
    // Merely to read a new object's list makes an empty one, which knows nothing of rows that refer to it by key.
    if (related[i]!.collection && (state.values[related[i]!.key] as object[] | undefined)?.length === 0)
      state.markStale(related[i]!);
  }
  for (let i = 0; i < valueAttributes.length; i++) {
    const attribute = valueAttributes[i]!;
    if (attribute.mutable) writer.written(state, attribute as ColumnAttribute);
    else if (attribute.kind === "columnProperty" && attribute.deferred === undefined) writer.readBack(state, attribute);
  }
}

/** The rows that new objects have in the table at one depth of their inheritance chains. */
function insertsAt(depth: number, saves: readonly Save[]): Inserts {
  const inserts = new Inserts();
  saves.forEach((save) => {
    const { state } = save;
    const { tables } = state.mapper;
    if (depth === 0) checkWritable(state.mapper);
    if (depth >= tables.length) return;
    inserts.deepest = Math.max(inserts.deepest, tables.length);
    // A change made after the first table was written must stay recorded.
    if (depth === 0) absorb(save);
    else copyKeys(state);
    inserts.add(state, tables[depth]!);
  });
  return inserts;
}

/** Inserts objects, each table of an inheritance chain after the one before it. */
export async function insertObjects(writer: Writer, saves: readonly Save[]): Promise<void> {
  for (let depth = 0, deepest = 1; depth < deepest; depth++) {
    const inserts = insertsAt(depth, saves);
    deepest = inserts.deepest;
    for (const batch of inserts.batches.values()) await insertBatch(writer, batch);
  }
  saves.forEach(({ state }) => becomePersistent(writer, state));
}
