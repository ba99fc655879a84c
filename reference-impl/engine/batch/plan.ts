import { writtenTable } from "../../sql/compiler/compile.js";
import type { BindSource } from "../../sql/compiler/compiled-sql.js";
import type { ArrayBatch, DriverValue, SqlFlavor } from "../../sql/flavor.js";
import type { Column } from "../../sql/schema/column.js";
import type { Table } from "../../sql/schema/table.js";
import { bind } from "../../sql/tree/build.js";
import type { BindNode, StatementNode } from "../../sql/tree/nodes.js";
import { encoderFor } from "../../sql/types/codecs.js";
import type { Connection } from "../connection/connection.js";
import type { Repeated, Runnable } from "../connection/runner.js";
import { fitsIn } from "../statement-size.js";

export type Rows = readonly (readonly unknown[])[];

type Reader<T = unknown> = (rows: Rows, start: number) => T;

/** A statement for some rows, and the way from their values to its parameters. */
interface Template extends Runnable {
  parameters(rows: Rows, start: number, count: number): DriverValue[];
}

/** A kind of batch. */
export interface Form {
  readonly key: string;
  /** The column of each of a row's values. */
  readonly columns: readonly Column[];
  /** How many of those values are stored, rather than compared. */
  readonly stored: number;
  node(rows: readonly (readonly BindNode[])[]): StatementNode;
}

export const ROWS_IN_A_LIST = 1000;
const MOST_ROWS_IN_ARRAYS = 10_000;
const FEWEST_ROWS_IN_A_DOCUMENT = 50;
/** A batch's last statement can be of any length, and only the short ones recur enough to be kept. */
const LONGEST_KEPT_REMAINDER = 20;

export function formKey(table: Table, first: readonly Column[], second: readonly Column[]): string {
  let key = table.node.cacheKey;
  for (const { node } of first) key += node.cacheKey;
  key += " ";
  for (const { node } of second) key += node.cacheKey;
  return key;
}

/** The statements for all the rows, with at most `most` rows in each, and fewer where the database's limits say so. */
function planBatch(
  connection: Connection,
  rows: Rows,
  most: number,
  templateFor: (count: number) => Template,
): Repeated[] {
  const { limits } = connection.flavor;
  const planned: { compiled: Template; sets: DriverValue[][] }[] = [];
  let size = 0;
  let template!: Template;
  for (let start = 0; start < rows.length;) {
    const count = Math.min(most, rows.length - start);
    if (count !== size) template = templateFor((size = count));
    const parameters = template.parameters(rows, start, count);
    if (count > 1 && !fitsIn(limits, template.sql, parameters)) {
      most = Math.ceil(count / 2);
      continue;
    }
    if (planned.at(-1)?.compiled === template) planned.at(-1)!.sets.push(parameters);
    else planned.push({ compiled: template, sets: [parameters] });
    start += count;
  }
  return planned;
}

/** Plans a batch whose statements have a placeholder for each value. */
export function planByRows(connection: Connection, form: Form, rows: Rows, most: number): Repeated[] {
  const { flavor, engine } = connection;
  const full = Math.max(1, Math.min(most, Math.floor(flavor.limits.parameters / form.columns.length)));
  return planBatch(connection, rows, full, (count) => {
    const key = count === full || count <= LONGEST_KEPT_REMAINDER ? `batch ${count} ${form.key}` : undefined;
    return engine.statements.get(flavor, key, () => compileTemplate(flavor, form, count));
  });
}

function encodersOf(flavor: SqlFlavor, { columns, stored }: Form): ((value: unknown) => DriverValue)[] {
  return columns.map(({ type, subject }, i) => encoderFor(flavor, type, i < stored, subject));
}

/** Plans a batch whose statement takes an array for each column, if the flavor has one. */
export function planByArrays(
  connection: Connection,
  form: Form,
  rows: Rows,
  batch: ArrayBatch,
): Repeated[] | undefined {
  const { flavor } = connection;
  const sql = rows.length < 2 ? undefined : flavor.arrayBatch?.(batch);
  if (sql === undefined) return undefined;
  const encoders = encodersOf(flavor, form);
  const parameters: Template["parameters"] = (all, start, count) => {
    const some = all.slice(start, start + count);
    return encoders.map((encode, i) => some.map((row) => encode(row[i])));
  };
  const template = { sql, writes: true, locks: false, parameters, table: batch.table };
  return planBatch(connection, rows, MOST_ROWS_IN_ARRAYS, () => template);
}

/** Plans a batch whose statement takes its rows as JSON, if the flavor has one. Some servers misread an escape there. */
export function planByDocuments(
  connection: Connection,
  form: Form,
  rows: Rows,
  batch: ArrayBatch,
): Repeated[] | undefined {
  const { flavor } = connection;
  const sql = rows.length < FEWEST_ROWS_IN_A_DOCUMENT ? undefined : flavor.documentBatch?.(batch);
  if (sql === undefined) return undefined;
  const encoders = encodersOf(flavor, form);
  const spell = (value: unknown, i: number): string => {
    const encoded = encoders[i](value);
    return typeof encoded === "string" ? JSON.stringify(encoded) : String(encoded);
  };
  const parameters: Template["parameters"] = (all, start, count) => [
    `[${all
      .slice(start, start + count)
      .map((row) => `[${row.map(spell).join()}]`)
      .join()}]`,
  ];
  const template = { sql, writes: true, locks: false, parameters, table: batch.table };
  const planned = planBatch(connection, rows, MOST_ROWS_IN_ARRAYS, () => template);
  const isSafe = (values: readonly DriverValue[]): boolean =>
    !(values[0] as string).includes("\\") && fitsIn(flavor.limits, sql, values);
  return planned.every(({ sets }) => sets.every(isSafe)) ? planned : undefined;
}

function compileTemplate(flavor: SqlFlavor, { columns, stored, node }: Form, count: number): Template {
  const bindRows = Array.from({ length: count }, () =>
    columns.map((column, i) => bind(column.type, undefined, column.subject, i < stored)),
  );
  const compiler = new flavor.Compiler(flavor, { binds: bindRows.flat() });
  const statement = node(bindRows);
  const { sql, slots } = compiler.finish(compiler.statement(statement));
  const reader = (source: BindSource): Reader => {
    if (typeof source !== "number") return () => source.value;
    const [row, column] = [Math.floor(source / columns.length), source % columns.length];
    return (rows, start) => rows[start + row][column];
  };
  const fillers = slots.map(({ source, sources, encode }): Reader<DriverValue> => {
    if (typeof source === "number" && sources === undefined) {
      const [row, column] = [Math.floor(source / columns.length), source % columns.length];
      return (rows, start) => encode(rows[start + row][column]);
    }
    const [one, several] = [reader(source), sources?.map(reader)];
    if (several === undefined) return (rows, start) => encode(one(rows, start));
    return (rows, start) => encode(several.map((read) => read(rows, start)));
  });
  const parameters = (rows: Rows, start: number): DriverValue[] => {
    const values = new Array<DriverValue>(fillers.length);
    for (let i = 0; i < fillers.length; i++) values[i] = fillers[i](rows, start);
    return values;
  };
  return { sql, writes: true, locks: false, parameters, table: writtenTable(statement) };
}
