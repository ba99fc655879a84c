import {
  exactInteger,
  InvalidRequestError,
  withoutQuotedText,
  type DriverConnection,
  type DriverCursor,
  type DriverResult,
  type DriverValue,
  type SqlFlavor,
  type TransactionOptions,
} from "../../adapter-kit.js";
import { whyOutOfCluster, type Cluster } from "./cluster.js";
import { MysqlCursor } from "./cursor.js";
import { classifyMysqlError } from "./errors.js";
import { inlineValues } from "./inline-values.js";
import {
  withBigints,
  type Callback,
  type Command,
  type Field,
  type MysqlClient,
  type MysqlModule,
  type OkPacket,
} from "./native.js";
import { SINGLE_USE } from "./single-use.js";
import { askForPackedTimestamps, withTimestamps } from "./timestamps.js";

export const MAX_PARAMETERS = 65_535;
const CLOSE_GRACE = 1000;
const IN_TRANSACTION = 1;
const NO_COLUMNS: readonly string[] = Object.freeze([]);
/** Even without values these are prepared, because only the binary protocol carries a DOUBLE exactly. */
const GIVES_ROWS = /^\s*(?:\(|select|with|insert|delete)/i;
/** A statement with more values takes megabytes on the server, so only the latest few stay prepared. */
const MANY_PARAMETERS = 2000;
const LARGE_STATEMENTS_KEPT = 8;
/** What a node answers when a commit loses to another's, and also when the node is cut off before it hears the verdict. */
const REFUSED_BY_CLUSTER = [1180, 1213, 3100, 3101];
/** A wait for the rest of the group failed. */
const GROUP_WAIT_FAILED = [3797, 3798, 3799];

export class MysqlConnection implements DriverConnection {
  serverVersion = "";
  flavor: SqlFlavor | undefined;
  generatedKeyStep: number | undefined;
  cluster: Cluster | undefined;
  alive = true;
  readonly #client: MysqlClient;
  readonly #typed: MysqlModule["TypedParameter"];
  readonly #kill: (threadId: number) => Promise<void>;
  /** Fails the statement or cursor in progress: mysql2 does not always tell it that the connection is gone. */
  #abort: ((error: Error) => void) | undefined;
  /** The error with which the server rolled back the transaction unasked. */
  #lostTo: Error | undefined;
  #askingCluster = false;
  readonly #large: string[] = [];

  constructor(client: MysqlClient, module: MysqlModule, kill: (threadId: number) => Promise<void>) {
    this.#client = client;
    this.#typed = module.TypedParameter;
    this.#kill = kill;
    client.on("error", (error) => this.#lose(error));
    client.on("end", () => this.#lose());
  }

  get raw(): unknown {
    return this.#client;
  }

  execute(sql: string, parameters: readonly DriverValue[]): Promise<DriverResult> {
    return new Promise((resolve, reject) => {
      this.#abort = reject;
      this.#send(sql, parameters, (error, outcome, fields) => {
        if (error === null) return resolve(toResult(outcome, fields));
        // A syntax error quotes the text, which here holds the values.
        if (parameters.length > MAX_PARAMETERS && classifyMysqlError(error).kind === "other") {
          error.message = withoutQuotedText(error.message);
        }
        this.#abort = undefined;
        // Not resolve(): after #abort it would ignore this promise, and leave its rejection unhandled.
        this.#fail(error, sql === "COMMIT" || !this.inTransaction()).catch(reject);
      });
    });
  }

  async openCursor(sql: string, parameters: readonly DriverValue[]): Promise<DriverCursor> {
    if (!this.alive) throw connectionLost();
    const cursor = new MysqlCursor(this.#client, this.#send(sql, parameters), () => this.cancel());
    const fail = (error: Error): Promise<never> => this.#fail(error);
    this.#abort = (error): void => cursor.end(error);
    await cursor.fill(1).catch(fail);
    return {
      columns: cursor.columns,
      exclusive: true,
      read: (count: number): Promise<unknown[][]> => cursor.read(count).catch(fail),
      close: (): Promise<void> => cursor.close(),
    };
  }

  async begin({ isolationLevel, readOnly }: TransactionOptions): Promise<void> {
    if (this.inTransaction()) throw new InvalidRequestError("A transaction is open, and a second would commit it.");
    this.#lostTo = undefined;
    // Without SESSION, this lasts for the next transaction alone.
    if (isolationLevel) await this.execute(`SET TRANSACTION ISOLATION LEVEL ${isolationLevel.toUpperCase()}`, []);
    await this.execute(readOnly ? "START TRANSACTION READ ONLY" : "START TRANSACTION", []);
  }

  async commit(): Promise<void> {
    try {
      if (this.#lostTo !== undefined) throw this.#lostTo;
      if (!this.alive || this.inTransaction()) await this.execute("COMMIT", []);
    } catch (error) {
      await this.rollback().catch(() => this.close());
      throw error;
    }
  }

  async rollback(): Promise<void> {
    this.#lostTo = undefined;
    if (!this.inTransaction()) return;
    try {
      await this.execute("ROLLBACK", []);
    } catch (error) {
      // Galera tells of a transaction that it has aborted at the next statement, even if that is this one.
      if (this.#lostTo !== error) throw error;
      this.#lostTo = undefined;
    }
  }

  inTransaction(): boolean {
    return this.alive && (this.#client.serverStatus & IN_TRANSACTION) !== 0;
  }

  keepProcessAlive(keep: boolean): void {
    if (keep) this.#client.stream.ref();
    else this.#client.stream.unref();
  }

  cancel(): Promise<void> {
    return this.#kill(this.#client.threadId);
  }

  close(): Promise<void> {
    const wasAlive = this.alive;
    this.#lose();
    return new Promise((resolve) => {
      const finish = (): void => {
        clearTimeout(timer);
        this.#client.stream.destroy();
        resolve();
      };
      const timer = setTimeout(finish, CLOSE_GRACE);
      if (wasAlive) this.#client.end(finish);
      else finish();
    });
  }

  #send(sql: string, parameters: readonly DriverValue[], callback?: Callback): Command {
    if (!this.alive) throw connectionLost();
    if (parameters.length > MAX_PARAMETERS) return this.#client.query(inlineValues(sql, parameters), callback);
    if (parameters.length === 0 && !GIVES_ROWS.test(sql)) return this.#client.query(sql, callback);
    if (
      parameters.length > MANY_PARAMETERS &&
      !this.#large.includes(sql) &&
      this.#large.push(sql) > LARGE_STATEMENTS_KEPT
    ) {
      this.#client.unprepare(this.#large.shift()!);
    }
    if (sql.endsWith(SINGLE_USE)) this.#client.unprepare(sql);
    const values = parameters.some(needsType) ? this.#withTypes(parameters) : parameters;
    const command = this.#client.execute(sql, values, callback);
    command.on("fields", askForPackedTimestamps);
    return command;
  }

  #withTypes(parameters: readonly DriverValue[]): unknown[] {
    return parameters.map((value) => (needsType(value) && this.#typed ? this.#typed.LONGLONG(value) : value));
  }

  /** An error does not say whether the transaction survived it, so this asks before it throws. */
  async #fail(error: Error, committing = false): Promise<never> {
    const { kind } = classifyMysqlError(error);
    if (kind === "disconnect") this.alive = false;
    if (this.inTransaction()) {
      const next = await new Promise<Error | null>((resolve) => this.#client.query("DO 0", (this.#abort = resolve)));
      // Galera may have aborted the transaction meanwhile, and says so only once.
      if (next && classifyMysqlError(next).kind === "deadlock") return this.#fail(next);
      // Failed DDL ends a transaction too, but by committing it.
      const rolledBack = kind === "deadlock" || kind === "serialization" || kind === "lockTimeout";
      if (rolledBack && !this.inTransaction()) this.#lostTo = error;
    }
    const { errno = 0 } = error as { errno?: number };
    const suspicious = (committing && REFUSED_BY_CLUSTER.includes(errno)) || GROUP_WAIT_FAILED.includes(errno);
    // The other nodes may have committed it. As a lost connection, it is reported as unknown and is never retried.
    if (suspicious && (await this.#hasLeftCluster())) {
      this.alive = false;
      Object.assign(error, { fatal: true });
    }
    throw error;
  }

  async #hasLeftCluster(): Promise<boolean> {
    if (this.cluster === undefined || this.#askingCluster) return false;
    this.#askingCluster = true;
    const reason = await whyOutOfCluster(this, this.cluster).catch(String);
    this.#askingCluster = false;
    return reason !== undefined;
  }

  #lose(error?: Error): void {
    this.alive = false;
    this.#abort?.(Object.assign(error ?? connectionLost(), { fatal: true }));
    this.#abort = undefined;
  }
}

/** mysql2 sends a bigint as text and a number as a DOUBLE, and the server compares and adds both as floats. */
function needsType(value: DriverValue): value is number | bigint {
  if (typeof value === "bigint") return BigInt.asIntN(64, value) === value;
  return typeof value === "number" && Math.abs(value) >= 1e15 && Number.isSafeInteger(value);
}

function connectionLost(): Error {
  return Object.assign(new Error("The connection to the server is closed."), { fatal: true });
}

function toResult(outcome: unknown, fields: unknown[] | undefined): DriverResult {
  if (fields === undefined) {
    const { affectedRows, insertId } = outcome as OkPacket;
    const key = typeof insertId === "string" ? exactInteger(insertId) : insertId;
    return { columns: NO_COLUMNS, rows: [], rowCount: Number(affectedRows), insertId: key || undefined };
  }
  // A procedure gives several results, of which the first is kept.
  if (fields[0] === undefined || Array.isArray(fields[0])) return toResult((outcome as unknown[])[0], fields[0]);
  const rows = withTimestamps(withBigints(outcome as unknown[][], fields as Field[]), fields as Field[]);
  return { columns: (fields as Field[]).map((field) => field.name), rows, rowCount: rows.length, insertId: undefined };
}
