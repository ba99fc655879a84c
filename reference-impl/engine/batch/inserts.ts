import { InvalidRequestError, UnsupportedError } from "../../sql/errors.js";
import type { Column } from "../../sql/schema/column.js";
import type { Table } from "../../sql/schema/table.js";
import { decoderFor } from "../../sql/types/codecs.js";
import type { Connection } from "../connection/connection.js";
import type { Repeated } from "../connection/runner.js";
import type { DriverResult } from "../contract.js";
import { decodeRows } from "../execution/decode.js";
import type { ExecuteOptions } from "../waiting.js";
import { insertThenSelect } from "./drawn-keys.js";
import { formKey, planByArrays, planByRows, ROWS_IN_A_LIST, type Form, type Rows } from "./plan.js";
import { FEWEST_ROWS_PROVED, insertProvingKeys } from "./proved-keys.js";
import { insertNode } from "./statements.js";
import { keyStepFor, targetOf } from "./target.js";

/** From here on, a driver that runs one statement many times does better with short lists of rows. */
const MANY_ROWS = 200;
const ROWS_IN_A_SHORT_LIST = 100;
const NOTHING: readonly unknown[] = Object.freeze([]);

interface Insertion {
  readonly table: Table;
  readonly columns: readonly Column[];
  readonly returning: readonly Column[];
  /** The key comes from the insert id, not from RETURNING. */
  readonly byInsertId: boolean;
  /** The spacing of one statement's keys, where it is sure. */
  readonly step: number | undefined;
  /** That spacing is only likely. */
  readonly proves: boolean;
  /** The table takes a statement with an array for each column. */
  readonly byArrays: boolean;
}

/**
 * Inserts rows of application values, and gives the decoded values of `returning` for each, in order. Without
 * RETURNING, that can only be the generated key.
 */
export async function insertRows(
  connection: Connection,
  table: Table,
  columns: readonly Column[],
  rows: Rows,
  returning: readonly Column[],
  options?: ExecuteOptions,
): Promise<Rows> {
  const { flavor, runner } = connection;
  const { lease } = runner;
  const onlyKey = returning.length === 1 && returning[0] === table.generatedKey && !columns.includes(returning[0]);
  const asks = lease.driver.describeTarget !== undefined && (returning.length > 0 || rows.length > 1);
  const target = asks ? await targetOf(connection, table, options) : undefined;
  const byArrays = rows.length > 1 && target?.takesBatch(columns) !== false;
  const insertion = { table, columns, returning, byInsertId: false, step: undefined, proves: false, byArrays };
  if (returning.length > 0 && target?.refusesReturning("insert")) {
    const insertOne = (all: readonly Column[], row: readonly unknown[]): Promise<Rows> =>
      sendInserts(connection, { ...insertion, columns: all, returning: [] }, [row], options);
    return insertThenSelect(connection, target, insertion, rows, insertOne, options);
  }
  const insert = (some: Rows, byInsertId: boolean, step?: number): Promise<Rows> =>
    sendInserts(connection, { ...insertion, byInsertId, step }, some, options);
  if (returning.length > 0 && !flavor.capabilities.insertReturning) {
    if (onlyKey) {
      const proves = lease.driver.generatedKeyStep === undefined;
      const lists = proves ? rows.length >= FEWEST_ROWS_PROVED && !runner.state.commitsEach : rows.length > 1;
      const step = lists ? await keyStepFor(connection, table, options) : undefined;
      return sendInserts(connection, { ...insertion, byInsertId: true, step, proves }, rows, options);
    }
    throw new UnsupportedError(
      `${flavor.name} has no RETURNING, so an INSERT can give only the key that it generated.`,
    );
  }
  if (!onlyKey || lease.driver.lastInsertId === undefined || rows.length < MANY_ROWS) return insert(rows, false);
  // The insert id is faster than RETURNING, and the first row shows whether it is this table's key.
  const first = await insert(rows.slice(0, 1), false);
  const { insertId, consecutive } = await lease.inTurn(() => ({
    insertId: lease.driver.lastInsertId!(),
    consecutive: lease.driver.nextKeysAreConsecutive?.(table.name),
  }));
  const isKey = String(insertId) === String(first[0][0]);
  return first.concat(await insert(rows.slice(1), isKey, consecutive ? 1 : lease.driver.generatedKeyStep));
}

function planByLists(connection: Connection, form: Form, insertion: Insertion, rows: Rows): Repeated[] {
  const { columns, returning, byInsertId, step } = insertion;
  const plan = (some: Rows, most: number): Repeated[] => planByRows(connection, form, some, most);
  if (columns.length === 0 || (byInsertId && step === undefined)) return plan(rows, 1);
  if (connection.runner.lease.driver.executeMany === undefined) return plan(rows, ROWS_IN_A_LIST);
  if (rows.length < MANY_ROWS || (returning.length > 0 && !byInsertId)) return plan(rows, 1);
  // The last few are not worth a statement of their own length.
  const listed = rows.length - (rows.length % ROWS_IN_A_SHORT_LIST);
  return [...plan(rows.slice(0, listed), ROWS_IN_A_SHORT_LIST), ...plan(rows.slice(listed), 1)];
}

function planInserts(connection: Connection, form: Form, insertion: Insertion, rows: Rows): Repeated[] {
  const { table, columns, returning, byInsertId, byArrays } = insertion;
  return (
    (byInsertId || !byArrays
      ? undefined
      : planByArrays(connection, form, rows, { kind: "insert", table, rowCount: rows.length, columns, returning })) ??
    planByLists(connection, form, insertion, rows)
  );
}

async function sendInserts(
  connection: Connection,
  insertion: Insertion,
  rows: Rows,
  options: ExecuteOptions | undefined,
): Promise<Rows> {
  const { table, columns, returning, byInsertId, step = 1 } = insertion;
  const { flavor, runner } = connection;
  const returned = byInsertId ? [] : returning;
  const form: Form = {
    key: `insert ${formKey(table, columns, returned)}`,
    columns,
    stored: columns.length,
    node: (binds) => insertNode(table, columns, returned, binds),
  };
  const results = await (insertion.proves && insertion.step !== undefined && columns.length > 0
    ? insertProvingKeys(runner, (some, most) => planByRows(connection, form, some, most), rows, step, options)
    : runner.runAll(planInserts(connection, form, insertion, rows), options));
  if (returning.length === 0) return rows.map(() => NOTHING);
  const values: unknown[][] = [];
  for (const result of results) {
    if (byInsertId) addGeneratedKeys(values, result, step);
    else result.rows.forEach((row) => values.push(row));
  }
  if (values.length !== rows.length) {
    throw new InvalidRequestError(
      `${rows.length} rows were inserted into "${table.name}", and the database reported ${values.length}. ` +
        "A trigger may have skipped some, or the key is not one that the database generates.",
    );
  }
  if (byInsertId && !returning[0].type.unsigned) for (const key of values) key[0] = signed(key[0]);
  const fields = returning.map(({ subject }) => ({ name: subject }));
  return decodeRows(values, { fields, decoders: returning.map(({ type }) => decoderFor(flavor, type)) });
}

/** A negative key, which only a trigger can set, is reported as the unsigned number with the same bits. */
function signed(key: unknown): unknown {
  return typeof key === "bigint" && key > 2n ** 64n - 2n ** 53n ? Number(BigInt.asIntN(64, key)) : key;
}

function addGeneratedKeys(keys: unknown[][], { insertId, lastInsertId, rowCount }: DriverResult, step: number): void {
  const known = insertId ?? lastInsertId;
  if (known === undefined) return;
  if (rowCount === 1) return void keys.push([known]);
  const knownRow = insertId === undefined ? rowCount - 1 : 0;
  const small = typeof known === "number" && Number.isSafeInteger(known + rowCount * step);
  for (let row = 0; row < rowCount; row++) {
    const distance = (row - knownRow) * step;
    keys.push([small ? known + distance : BigInt(known) + BigInt(distance)]);
  }
}
