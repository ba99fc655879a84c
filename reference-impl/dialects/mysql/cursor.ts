import type { DriverCursor } from "../../adapter-kit.js";
import { classifyMysqlError } from "./errors.js";
import { withBigints, type Command, type Field, type MysqlClient } from "./native.js";
import { withTimestamps } from "./timestamps.js";

/** How long to go on discarding unwanted rows before asking the server to stop sending them. */
const DRAIN_GRACE = 100;

/** Rows that the server pushes, held back by pausing the socket. Nothing else can run until they end. */
export class MysqlCursor implements DriverCursor {
  readonly exclusive = true;
  columns: readonly string[] = [];
  readonly #client: MysqlClient;
  readonly #cancel: () => Promise<void>;
  #fields: readonly Field[] = [];
  #rows: unknown[][] = [];
  #wanted = 1;
  #discarding = false;
  #ended = false;
  #failure: Error | undefined;
  #wake: (() => void) | undefined;

  constructor(client: MysqlClient, command: Command, cancel: () => Promise<void>) {
    this.#client = client;
    this.#cancel = cancel;
    command.on("fields", (fields) => {
      this.#fields = fields ?? this.#fields;
      this.columns = this.#fields.map((field) => field.name);
    });
    command.on("result", (row) => {
      if (this.#discarding || !Array.isArray(row) || this.#rows.push(row) < this.#wanted) return;
      client.pause();
      this.#wake?.();
    });
    command.on("error", (error) => this.end(error));
    command.on("end", () => {
      // OpenTelemetry ends a stream's span at its first result, and there may have been none.
      command.emit("result");
      this.end();
    });
  }

  /** Also called when the connection dies, of which the command hears nothing. */
  end(failure?: Error): void {
    if (this.#ended) return;
    this.#ended = true;
    this.#failure = failure;
    this.#wake?.();
  }

  /** Waits until `count` rows are at hand, or all that there are. */
  async fill(count: number): Promise<void> {
    if (!this.#ended && this.#rows.length < count) await this.#receive(count);
    if (this.#failure !== undefined) throw this.#failure;
  }

  async read(count: number): Promise<unknown[][]> {
    await this.fill(count);
    return withTimestamps(withBigints(this.#rows.splice(0, count), this.#fields), this.#fields);
  }

  async close(): Promise<void> {
    this.#rows = [];
    this.#discarding = true;
    if (this.#ended) return;
    let cancelling: Promise<void> | undefined;
    // If the request fails, draining still ends the statement.
    const timer = setTimeout(() => (cancelling = this.#cancel().catch(() => {})), DRAIN_GRACE);
    await this.#receive(Infinity);
    clearTimeout(timer);
    // A KILL that is still on its way must not meet the next statement.
    await cancelling;
    const failure = this.#failure;
    this.#failure = undefined;
    // A deadlock took the transaction with it, as does stopping a wait for a lock on Galera.
    if (failure !== undefined && classifyMysqlError(failure).transactionLost) throw failure;
  }

  #receive(count: number): Promise<void> {
    return new Promise((resolve) => {
      const earlier = this.#wake;
      this.#wanted = count;
      this.#wake = (): void => {
        this.#wake = undefined;
        earlier?.();
        resolve();
      };
      this.#client.resume();
    });
  }
}
