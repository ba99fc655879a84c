import { createRequire } from "node:module";
import * as duckdb from "@duckdb/node-api";
import type * as Bindings from "@duckdb/node-bindings";
import { exactInteger, parseDecimal, StatementError } from "alkahest/adapter";
import type { DriverConnection, DriverResult, DriverValue } from "alkahest/adapter";

// A native module, whose names `import` cannot see.
const bindings = createRequire(import.meta.url)("@duckdb/node-bindings") as typeof Bindings;

const ABORTED = "TransactionContext Error: Current transaction is aborted";
const UTF8 = new TextDecoder("utf-8", { ignoreBOM: true });

function bind(statement: duckdb.DuckDBPreparedStatement, position: number, value: DriverValue): void {
  if (value instanceof Uint8Array) return statement.bindBlob(position, value);
  if (typeof value === "number" && !Number.isSafeInteger(value)) return statement.bindDouble(position, value);
  if (typeof value === "bigint" && BigInt.asIntN(64, value) === value) return statement.bindBigInt(position, value);
  if (typeof value !== "object" || value === null) return statement.bindValue(position, value);
  // The flavor's codec marks a decimal by putting its text in a list, so that it is bound with its own scale.
  const { negative, whole, fraction } = parseDecimal(String(value[0]))!;
  const unscaled = BigInt(`${negative ? "-" : ""}${whole}${fraction}`);
  statement.bindDecimal(
    position,
    duckdb.decimalValue(unscaled, Math.max(whole.length + fraction.length, 1), fraction.length),
  );
}

function plain(value: duckdb.DuckDBValue): unknown {
  if (typeof value === "bigint") return exactInteger(value);
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof duckdb.DuckDBBlobValue) return value.bytes;
  // Its own text would be in the time zone of the process.
  if (value instanceof duckdb.DuckDBTimestampTZValue) return `${duckdb.timestampValue(value.micros).toString()}+00`;
  return value.toString();
}

function columnOf(chunk: duckdb.DuckDBDataChunk, at: number): unknown[] {
  if (!(chunk.getColumnVector(at) instanceof duckdb.DuckDBVarCharVector)) return chunk.getColumnValues(at).map(plain);
  // The driver's decoder drops a leading byte order mark, so text is read as bytes.
  const bytes = duckdb.DuckDBBlobVector.fromRawVector(bindings.data_chunk_get_vector(chunk.chunk, at), chunk.rowCount);
  return bytes.toArray().map((value) => value && UTF8.decode(value.bytes));
}

function rowsOf(chunk: duckdb.DuckDBDataChunk): unknown[][] {
  const columns = Array.from({ length: chunk.columnCount }, (_, at) => columnOf(chunk, at));
  return Array.from({ length: chunk.rowCount }, (_, row) => columns.map((column) => column[row]));
}

async function resultOf(result: duckdb.DuckDBResult): Promise<DriverResult> {
  // A write that has no RETURNING gives its count as a row.
  if (result.returnType !== duckdb.ResultReturnType.QUERY_RESULT)
    return { columns: [], rows: [], rowCount: result.rowsChanged };
  const rows = (await result.fetchAllChunks()).flatMap(rowsOf);
  return { columns: result.columnNames(), rows, rowCount: rows.length };
}

export async function connect(instance: duckdb.DuckDBInstance): Promise<DriverConnection> {
  const client = await instance.connect();
  let state: "idle" | "open" | "failed" = "idle";
  let alive = true;
  let running: Promise<unknown> = Promise.resolve();

  async function run(sql: string, parameters: readonly DriverValue[]): Promise<DriverResult> {
    if (!alive) throw new Error("Connection Error: The connection is closed.");
    // DuckDB forgives a syntax error and no other. Here every failure aborts, as the flavor says.
    if (state === "failed" && !/^\s*(ROLLBACK|ABORT)\b/i.test(sql)) throw new Error(ABORTED);
    let statement: duckdb.DuckDBPreparedStatement | undefined;
    try {
      // Unlike `run`, this refuses a second statement.
      statement = await client.prepare(sql);
      if (statement.parameterCount !== parameters.length) {
        throw new StatementError(
          `The statement has ${statement.parameterCount} placeholders, and was given ${parameters.length} values.`,
        );
      }
      for (const [at, value] of parameters.entries()) bind(statement, at + 1, value);
      const controls = statement.statementType === duckdb.StatementType.TRANSACTION;
      const begins = controls && /^\s*(BEGIN|START)\b/i.test(sql);
      // Even a COMMIT that fails ends the transaction.
      if (controls && !begins) state = "idle";
      const result = await resultOf(await statement.run());
      if (begins) state = "open";
      return result;
    } catch (error) {
      if (state === "open") state = "failed";
      throw error;
    } finally {
      statement?.destroySync();
    }
  }

  const execute = (sql: string, parameters: readonly DriverValue[] = []): Promise<DriverResult> =>
    (running = run(sql, parameters));

  async function rollback(): Promise<void> {
    if (state !== "idle") await execute("ROLLBACK");
  }

  await client.run("SET TimeZone = 'UTC'; SET default_null_order = 'nulls_last_on_asc_first_on_desc'");
  return {
    raw: client,
    serverVersion: duckdb.version().replace(/^v/, ""),
    get alive() {
      return alive;
    },
    execute,
    inTransaction: () => state !== "idle",
    // Every transaction reads from one snapshot, whatever level is asked for.
    begin: async ({ readOnly }) => void (await execute(readOnly ? "BEGIN READ ONLY" : "BEGIN")),
    async commit() {
      // After a failed statement, DuckDB's own COMMIT would report success while it rolls back.
      if (state !== "idle") await execute("COMMIT").finally(rollback);
    },
    rollback,
    cancel: async () => client.interrupt(),
    async close() {
      if (!alive) return;
      alive = false;
      client.interrupt();
      await running.catch(() => undefined);
      client.closeSync();
    },
  };
}
