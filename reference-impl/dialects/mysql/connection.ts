import {
  exactInteger,
  InvalidRequestError,
  UnsupportedError,
  withoutQuotedText,
  type DriverConnection,
  type DriverCursor,
  type DriverResult,
  type DriverValue,
  type SqlFlavor,
  type Table,
  type TransactionOptions,
} from "../../adapter-kit.js";
import { whyOutOfCluster, type Cluster } from "./cluster.js";
import { MysqlCursor } from "./cursor.js";
import { classifyMysqlError } from "./errors.js";
import { inlineValues, withCasts } from "./inline-values.js";
import { keyStepOf } from "./key-step.js";
import { hasSortNote, sortWhole, withoutSortNote } from "./long-sorts.js";
import {
  needsType,
  withBigints,
  type Callback,
  type Command,
  type Field,
  type MysqlClient,
  type MysqlModule,
  type OkPacket,
} from "./native.js";
import { PreparedStatements } from "./prepared.js";
import { watchRawUse } from "./raw-use.js";
import { SINGLE_USE } from "./single-use.js";
import { askForPackedTimestamps, timestampedResult } from "./timestamps.js";

export const MAX_PARAMETERS = 65_535;
const CLOSE_GRACE = 1000;
const IN_TRANSACTION = 1;
const AUTOCOMMIT = 2;
const NO_COLUMNS: readonly string[] = Object.freeze([]);
/** Even without values these are prepared, because only the binary protocol carries a DOUBLE exactly. */
const GIVES_ROWS = /^\s*(?:\(|select|with|insert|delete|set statement max_sort_length = \d+\b)/i;
/** They give rows and so no flags, yet may end a transaction. */
const MAINTENANCE = /^\s*(?:analyze|check|optimize|repair)\b/i;
const TOO_MANY_PREPARED = 1461;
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
  readonly prepared: PreparedStatements;
  readonly #client: MysqlClient;
  readonly #typed: MysqlModule["TypedParameter"];
  readonly #kill: (threadId: number) => Promise<void>;
  /** Fails the statement or cursor in progress: mysql2 does not always tell it that the connection is gone. */
  #abort: ((error: Error) => void) | undefined;
  /** The error with which the server rolled back the transaction unasked. */
  #lostTo: Error | undefined;
  #askingCluster = false;
  /** The flags of the server's latest answer. mysql2 keeps them too, but only its later versions, and undocumented. */
  #status = AUTOCOMMIT;
  #handedOut = false;

  constructor(client: MysqlClient, module: MysqlModule, kill: (threadId: number) => Promise<void>) {
    this.#client = client;
    this.prepared = new PreparedStatements(client);
    this.#typed = module.TypedParameter;
    this.#kill = kill;
    client.on("error", (error) => this.#lose(error));
    client.on("end", () => this.#lose());
  }

  get raw(): unknown {
    if (!this.#handedOut) {
      watchRawUse(this.#client, {
        sending: (sql) => this.prepared.notice(sql),
        answered: (outcome) => this.#note(outcome),
      });
    }
    this.#handedOut = true;
    return this.#client;
  }

  execute(sql: string, parameters: readonly DriverValue[]): Promise<DriverResult> {
    if (!hasSortNote(sql)) return this.#execute(sql, parameters, true);
    return sortWhole(sql, this.flavor?.name === "mariadb", (text) => this.#execute(text, parameters, true));
  }

  keyStepOf(table: Table): Promise<number | undefined> {
    return keyStepOf(this, table);
  }

  #execute(sql: string, parameters: readonly DriverValue[], mayMakeRoom: boolean): Promise<DriverResult> {
    return new Promise((resolve, reject) => {
      this.#abort = reject;
      this.#send(sql, parameters, (error, outcome, fields) => {
        if (error === null) {
          this.#note(outcome);
          const result = toResult(outcome, fields);
          if (parameters.length > 0 || fields === undefined || !MAINTENANCE.test(sql)) return resolve(result);
          return void this.#execute("DO 0", [], false).then(() => resolve(result), reject);
        }
        if (mayMakeRoom && this.#makesRoom(error))
          return void this.#execute(sql, parameters, false).then(resolve, reject);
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

  openCursor(sql: string, parameters: readonly DriverValue[]): Promise<DriverCursor> {
    return this.#openCursor(sql, parameters).catch((error: Error) => {
      if (this.#makesRoom(error)) return this.#openCursor(sql, parameters);
      throw error;
    });
  }

  async #openCursor(sql: string, parameters: readonly DriverValue[]): Promise<DriverCursor> {
    if (!this.alive) throw connectionLost();
    const cursor = new MysqlCursor(this.#client, this.#send(withoutSortNote(sql), parameters), () => this.cancel());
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
    if (this.inTransaction() || !this.alive) return;
    // Without the flag, a commit would be taken for needless.
    await this.close();
    throw new UnsupportedError(
      "This mysql2 or server does not tell that a transaction is open. Run: npm install mysql2@latest",
    );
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
    return this.alive && (this.#status & IN_TRANSACTION) !== 0;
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
    if (parameters.length > MAX_PARAMETERS) return this.#query(inlineValues(sql, parameters), callback);
    if (parameters.length === 0 && !GIVES_ROWS.test(sql)) {
      this.prepared.notice(sql);
      return this.#query(sql, callback);
    }
    // A mysql2 with no TypedParameter sends large integers and bytes as text.
    if (this.#typed === undefined && parameters.some(castFor)) sql = withCasts(sql, parameters.map(castFor));
    if (sql.endsWith(SINGLE_USE)) this.prepared.close(sql);
    this.prepared.use(sql, parameters);
    const values = parameters.some(needsType) ? this.#withTypes(parameters) : parameters;
    const command = callback ? this.#client.execute(sql, values, callback) : this.#client.execute({ sql, values });
    command.on("fields", askForPackedTimestamps);
    return command;
  }

  /** OpenTelemetry follows a command that has no callback only if it was given one argument, here and in `execute`. */
  #query(sql: string, callback: Callback | undefined): Command {
    return callback ? this.#client.query(sql, callback) : this.#client.query(sql);
  }

  /** Rows come with no flags. A procedure's last result has them. */
  #note(outcome: unknown): void {
    const status = ((Array.isArray(outcome) ? outcome.at(-1) : outcome) as OkPacket | undefined)?.serverStatus;
    if (typeof status === "number") this.#status = status;
    else if (outcome !== undefined && (this.#status & AUTOCOMMIT) === 0) this.#status |= IN_TRANSACTION;
  }

  /** The server's limit on prepared statements is shared by all connections, and this one can give its own back. */
  #makesRoom(error: Error): boolean {
    if (!this.alive || (error as { errno?: unknown }).errno !== TOO_MANY_PREPARED) return false;
    this.prepared.closeAll();
    return true;
  }

  #withTypes(parameters: readonly DriverValue[]): unknown[] {
    return parameters.map((value) => (needsType(value) ? (this.#typed?.LONGLONG(value) ?? String(value)) : value));
  }

  /** An error does not say whether the transaction survived it, so this asks before it throws. */
  async #fail(error: Error, committing = false): Promise<never> {
    const { kind } = classifyMysqlError(error);
    if (kind === "disconnect") this.alive = false;
    if (this.inTransaction()) {
      const next = await new Promise<Error | null>((resolve) => {
        this.#abort = resolve;
        this.#client.query("DO 0", (failure, outcome) => {
          this.#note(outcome);
          resolve(failure);
        });
      });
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

function castFor(value: DriverValue): string | undefined {
  return needsType(value) ? "SIGNED" : value instanceof Uint8Array ? "BINARY" : undefined;
}

function connectionLost(): Error {
  return Object.assign(new Error("The connection to the server is closed."), { fatal: true });
}

function toResult(outcome: unknown, fields: unknown[] | undefined): DriverResult {
  if (fields === undefined) {
    const { affectedRows, insertId } = outcome as OkPacket;
    // mysql2 reads this unsigned number as a signed one.
    const key =
      typeof insertId === "number" && insertId >= 0 ? insertId : exactInteger(BigInt.asUintN(64, BigInt(insertId)));
    return { columns: NO_COLUMNS, rows: [], rowCount: Number(affectedRows), insertId: key || undefined };
  }
  // A procedure gives several results, of which the first is kept.
  if (fields[0] === undefined || Array.isArray(fields[0])) return toResult((outcome as unknown[])[0], fields[0]);
  return timestampedResult(withBigints(outcome as unknown[][], fields as Field[]), fields as Field[]);
}
