import {
  checkParameterCount,
  type Awaitable,
  type DriverConnection,
  type DriverCursor,
  type DriverResult,
  type DriverValue,
  type SqlFlavor,
  type Table,
  type TransactionOptions,
} from "../../adapter-kit.js";
import { PostgresqlCursor } from "./cursor.js";
import { classifyPostgresqlError } from "./errors.js";
import { Exchange } from "./exchange.js";
import type { PgClient } from "./native.js";
import { postgresqlBeginSql } from "./session.js";
import { NamedStatements } from "./statements.js";
import { setsSearchPath, WriteTargets } from "./targets.js";

export const MAX_PARAMETERS = 65_535;
const CLOSE_GRACE = 1000;

/** Commands that neither change a schema nor release a lock. */
const HARMLESS = new Set("SELECT INSERT UPDATE DELETE FETCH SAVEPOINT RELEASE DECLARE CLOSE".split(" "));
/** What a statement spoiled by a change of schema fails with: a changed result, a lost name, or outdated types. */
const MAY_BE_STALE = /^(0A000|26000|42...|22P02|22003|22007)$/;

interface Answer extends DriverResult {
  readonly command: string;
}

export class PostgresqlConnection implements DriverConnection {
  serverVersion = "";
  flavor: SqlFlavor | undefined;
  alive = true;
  readonly #client: PgClient;
  readonly #statements: NamedStatements;
  readonly #targets = new WriteTargets((sql, parameters) => this.#send(sql, parameters, true));
  readonly #sendCancel: () => Promise<void>;
  /** Idle, in a transaction, or in a failed one. */
  #status = "I";
  /** The BEGIN of a transaction in which nothing has run yet, so that it can still be started over unseen. */
  #untouchedBegin: string | undefined;
  /** That BEGIN has not been sent. It travels with the first statement, which spares a round trip. */
  #owesBegin = false;
  /** Others may send statements on the client, and those would not take a BEGIN along. */
  #handedOut = false;
  /** Cursors that were let go while the transaction had failed, and that may outlive the failure. */
  #abandonedCursors: string[] = [];
  #cursorCount = 0;
  /** Set once the server has stopped waiting for a standby to confirm a commit. */
  #unconfirmed: Error | undefined;

  /** `client` has not connected yet: an error event that found no listener would end the process. */
  constructor(client: PgClient, statementCacheSize: number, sendCancel: () => Promise<void>) {
    this.#client = client;
    this.#statements = new NamedStatements(statementCacheSize);
    this.#sendCancel = sendCancel;
    client.on("error", () => (this.alive = false));
    client.on("end", () => (this.alive = false));
    client.on("notice", ({ routine, message }) => {
      // The server goes on to report success, though a failover would lose the commit. As a lost connection, it is unknown.
      if (routine === "SyncRepWaitForLSN") this.#unconfirmed = Object.assign(new Error(message), { code: "08007" });
    });
    client.connection.prependListener("readyForQuery", ({ status }) => {
      this.#status = status;
      if (status !== "T") this.#statements.endEpoch();
    });
  }

  get raw(): unknown {
    this.#handedOut = true;
    if (this.#owesBegin) this.#send("", [], false).catch(() => this.close());
    return this.#client;
  }

  execute(sql: string, parameters: readonly DriverValue[]): Promise<DriverResult> {
    return this.#send(sql, parameters, parameters.length > 0);
  }

  describeTarget(table: Table): ReturnType<WriteTargets["describe"]> {
    return this.#targets.describe(table);
  }

  async openCursor(sql: string, parameters: readonly DriverValue[]): Promise<DriverCursor> {
    const name = `alkahest_cursor_${++this.#cursorCount}`;
    const hold = this.#status === "I" ? " WITH HOLD" : "";
    await this.#send(`DECLARE ${name} NO SCROLL CURSOR${hold} FOR ${sql}`, parameters, false);
    return new PostgresqlCursor(this, name);
  }

  async closeCursor(name: string): Promise<void> {
    if (!this.alive) return;
    if (this.#status === "E") return void this.#abandonedCursors.push(name);
    // Closing a cursor that a rollback has taken away would abort the present transaction.
    const open = await this.#send("SELECT 1 FROM pg_catalog.pg_cursors WHERE name = $1", [name], false);
    if (open.rows.length > 0) await this.#send(`CLOSE ${name}`, [], false);
  }

  begin(options: TransactionOptions): Awaitable<void> {
    const sql = postgresqlBeginSql(options);
    if (this.#handedOut || this.#status !== "I" || !this.alive)
      return this.#send(sql, [], false).then(() => void (this.#untouchedBegin = sql));
    this.#untouchedBegin = sql;
    this.#owesBegin = true;
    this.#status = "T";
  }

  async commit(): Promise<void> {
    if (this.alive && this.#status === "I") return;
    let command: string;
    try {
      ({ command } = await this.#send("COMMIT", [], false));
    } finally {
      this.#status = "I";
    }
    // After a failed statement, COMMIT reports success while it rolls back.
    if (command === "ROLLBACK") {
      const message = "Nothing was committed, because a statement in the transaction had failed.";
      throw Object.assign(new Error(message), { code: "25P02" });
    }
  }

  async rollback(): Promise<void> {
    if (!this.inTransaction()) return;
    await this.#send("ROLLBACK", [], false);
    for (const name of this.#abandonedCursors.splice(0)) await this.closeCursor(name);
  }

  inTransaction(): boolean {
    return this.alive && this.#status !== "I";
  }

  keepProcessAlive(keep: boolean): void {
    if (keep) this.#client.ref();
    else this.#client.unref();
  }

  cancel(): Promise<void> {
    return this.#sendCancel();
  }

  close(): Promise<void> {
    this.alive = false;
    return new Promise((resolve) => {
      const finish = (): void => {
        clearTimeout(timer);
        this.#client.connection.stream.destroy();
        resolve();
      };
      const timer = setTimeout(finish, CLOSE_GRACE);
      this.#client.end().then(finish, finish);
    });
  }

  #send(sql: string, parameters: readonly DriverValue[], byName: boolean): Promise<Answer> {
    return new Promise((resolve, reject) => {
      checkParameterCount(parameters.length, MAX_PARAMETERS);
      const statements = this.#statements;
      const begin = this.#untouchedBegin;
      const owed = this.#owesBegin ? begin : undefined;
      this.#untouchedBegin = undefined;
      this.#owesBegin = false;
      const canRetry = begin !== undefined || this.#status === "I";
      const statement = byName ? statements.find(sql, canRetry) : undefined;
      const mayBeStale = statement?.shape !== undefined && !statements.isSound(statement);

      const exchange: Exchange = new Exchange(sql, parameters, statement, statements.closing, (failure) => {
        const error = this.#unconfirmed ?? failure;
        if (error === undefined) {
          const { shape, command, rows, rowCount } = exchange;
          if (statement !== undefined) statements.ran(statement, shape, command);
          if (this.#status !== "T" || !HARMLESS.has(command) || setsSearchPath(sql)) statements.endEpoch();
          this.#targets.ran(sql, command);
          return resolve({ columns: shape.columns, rows, rowCount, command });
        }
        this.#noteFailure(error);
        statements.forget(sql);
        this.#targets.forget();
        const stale = mayBeStale && this.alive && MAY_BE_STALE.test(String((error as { code?: unknown }).code));
        if (stale) resolve(this.#startOver(begin, sql, parameters));
        else reject(error);
      });
      exchange.preceding = owed;
      this.#client.query(exchange);
    });
  }

  /** pg reports an error before the server has said what state it left. */
  #noteFailure(error: Error): void {
    if (classifyPostgresqlError(error).kind === "disconnect") this.alive = false;
    if (this.#status === "T") this.#status = "E";
  }

  async #startOver(begin: string | undefined, sql: string, parameters: readonly DriverValue[]): Promise<Answer> {
    if (begin !== undefined) {
      await this.#send("ROLLBACK", [], false);
      await this.#send(begin, [], false);
    }
    return this.#send(sql, parameters, true);
  }
}
