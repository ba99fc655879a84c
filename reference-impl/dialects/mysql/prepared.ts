import type { MysqlClient } from "./native.js";

/** A statement with more values takes megabytes on the server, so only the latest few stay prepared. */
const MANY_PARAMETERS = 2000;
const LARGE_STATEMENTS_KEPT = 8;
const PLAIN_STATEMENT =
  /^\s*(?:\(|(?:select|with|insert|update|delete|replace|start|commit|rollback|savepoint|release)\b)/i;
const CHANGES_MEANING = /\b(?:use|database|schema|sql_mode|names|character|charset|character_set_\w+|collation_\w+)\b/i;

/** The statements that mysql2 keeps prepared on one connection, which it can close only by their text. */
export class PreparedStatements {
  /** At most what mysql2 keeps, so that it never drops one of ours unasked. */
  capacity = 100;
  readonly #client: MysqlClient;
  /** The latest last. */
  readonly #texts = new Set<string>();
  readonly #large: string[] = [];

  constructor(client: MysqlClient) {
    this.#client = client;
  }

  /** To be called before a statement is executed. */
  use(sql: string, parameterCount: number): void {
    if (!this.#texts.delete(sql)) {
      if (this.#texts.size >= this.capacity) this.close(this.#texts.values().next().value!);
      if (
        parameterCount > MANY_PARAMETERS &&
        !this.#large.includes(sql) &&
        this.#large.push(sql) > LARGE_STATEMENTS_KEPT
      ) {
        this.close(this.#large.shift()!);
      }
    }
    this.#texts.add(sql);
  }

  /** A prepared statement stays with the database, the modes and the collation under which it was prepared. */
  notice(sql: string): void {
    if (!PLAIN_STATEMENT.test(sql) && CHANGES_MEANING.test(sql)) this.closeAll();
  }

  close(sql: string): void {
    this.#texts.delete(sql);
    this.#client.unprepare(sql);
  }

  closeAll(): void {
    for (const sql of this.#texts) this.close(sql);
  }
}
