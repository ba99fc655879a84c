import { checkParameterCount, type DriverConnection, type DriverResult, type DriverValue } from "../../adapter-kit.js";
import { MAX_PARAMETERS } from "./connection.js";
import { PostgresqlCursor } from "./cursor.js";
import { postgresqlBeginSql } from "./session.js";
import { WriteTargets } from "./targets.js";

/** ROLLBACK TO and COMMIT AND CHAIN have the same command tags as the statements that end a transaction. */
const KEEPS_TRANSACTION = /\b(TO|AND\s+CHAIN)\b/i;

/** A statement's result, with the first word of the server's command tag. */
export interface PostgresqlResult extends DriverResult {
  /** Such as "SELECT" or "ROLLBACK". */
  readonly command: string | undefined;
}

/** Builds a connection's statements, transactions and cursors on any PostgreSQL driver that can run one statement. */
export function postgresqlMethods(
  run: (sql: string, parameters: readonly DriverValue[]) => Promise<PostgresqlResult>,
): Required<Pick<DriverConnection, "execute" | "openCursor" | "begin" | "commit" | "rollback" | "inTransaction">> {
  let open = false;
  let cursorCount = 0;
  const targets = new WriteTargets(run);

  async function execute(sql: string, parameters: readonly DriverValue[]): Promise<PostgresqlResult> {
    checkParameterCount(parameters.length, MAX_PARAMETERS);
    const result = await run(sql, parameters).catch((error: unknown) => {
      targets.forget();
      throw error;
    });
    const { command = "" } = result;
    targets.ran(sql, command);
    if (/^(BEGIN|START)/.test(command)) open = true;
    else if (/^(COMMIT|ROLLBACK)/.test(command)) open = KEEPS_TRANSACTION.test(sql);
    return result;
  }

  async function closeCursor(name: string): Promise<void> {
    // Closing a cursor that a rollback has taken away would abort the present transaction. If even this query fails,
    // the transaction or the connection is lost, and the cursor with it.
    const found = await run("SELECT 1 FROM pg_catalog.pg_cursors WHERE name = $1", [name]).catch(() => undefined);
    if (found?.rows.length) await run(`CLOSE ${name}`, []);
  }

  const prefix = `alkahest_${Math.random().toString(36).slice(2, 10)}_`;
  const extras: Pick<DriverConnection, "describeTarget"> = { describeTarget: (table) => targets.describe(table) };
  return {
    ...extras,
    execute,
    async openCursor(sql, parameters) {
      const name = prefix + ++cursorCount;
      await execute(`DECLARE ${name} NO SCROLL CURSOR${open ? "" : " WITH HOLD"} FOR ${sql}`, parameters);
      return new PostgresqlCursor({ execute, closeCursor }, name);
    },
    inTransaction: () => open,
    async begin(options) {
      await execute(postgresqlBeginSql(options), []);
    },
    async commit() {
      open = false;
      targets.ran("COMMIT", "COMMIT");
      // After a failed statement, COMMIT reports success while it rolls back.
      if ((await run("COMMIT", [])).command !== "ROLLBACK") return;
      const message = "Nothing was committed, because a statement in the transaction had failed.";
      throw Object.assign(new Error(message), { code: "25P02" });
    },
    async rollback() {
      open = false;
      targets.ran("ROLLBACK", "ROLLBACK");
      await run("ROLLBACK", []);
    },
  };
}
