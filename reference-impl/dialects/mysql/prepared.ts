import type { DriverValue } from "../../adapter-kit.js";
import { needsType, type MysqlClient } from "./native.js";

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
  /** The latest last, each with the kinds of value that its parameters have had. */
  readonly #texts = new Map<string, Uint8Array>();
  readonly #large: string[] = [];

  constructor(client: MysqlClient) {
    this.#client = client;
  }

  /** To be called before a statement is executed. */
  use(sql: string, parameters: readonly DriverValue[]): void {
    const kinds = this.#texts.get(sql) ?? new Uint8Array(parameters.length);
    if (!this.#texts.delete(sql)) {
      if (this.#texts.size >= this.capacity) this.close(this.#texts.keys().next().value!);
      if (
        parameters.length > MANY_PARAMETERS &&
        !this.#large.includes(sql) &&
        this.#large.push(sql) > LARGE_STATEMENTS_KEPT
      ) {
        this.close(this.#large.shift()!);
      }
    }
    if (noteKinds(kinds, parameters)) this.#client.unprepare(sql);
    this.#texts.set(sql, kinds);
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
    for (const sql of this.#texts.keys()) this.close(sql);
  }
}

const [TEXT, BYTES, INTEGER, DOUBLE] = [1, 2, 3, 4];

/** As it is sent. */
function kindOf(value: NonNullable<DriverValue>): number {
  if (typeof value === "object") return BYTES;
  if (needsType(value)) return INTEGER;
  return typeof value === "string" || typeof value === "bigint" ? TEXT : DOUBLE;
}

/**
 * Tells whether a parameter has changed its kind. MySQL keeps the type that it gave the earlier value and converts the
 * new one to it, so that "007" after a number is 7, and a large integer after a fraction is rounded.
 */
function noteKinds(kinds: Uint8Array, parameters: readonly DriverValue[]): boolean {
  let changed = false;
  for (let i = 0; i < parameters.length; i++) {
    const value = parameters[i];
    if (value === null) continue;
    const kind = kindOf(value);
    changed ||= kinds[i] !== kind && kinds[i] !== 0;
    kinds[i] = kind;
  }
  return changed;
}
