import type { Dialect, Driver, DriverConnection, DriverResult } from "../../reference-impl/engine/contract.js";
import type { DatabaseUrl } from "../../reference-impl/engine/url.js";
import type { DriverValue } from "../../reference-impl/sql/flavor.js";
import { overlay } from "../statements/recorder.js";

const CONNECT_TIMEOUT_MS = 30_000;

/** The suite's own line to the database. It goes straight to the driver, and outlives scenarios. */
export class PlainConnection {
  /** The latest statement that the database refused. */
  refused: { readonly sql: string; readonly parameters: readonly DriverValue[]; readonly error: unknown } | undefined;
  private readonly driver: Driver;
  private current: DriverConnection | undefined;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(dialect: Dialect, url: DatabaseUrl) {
    this.driver = dialect.createDriver(url, { connectArgs: {}, connectTimeout: CONNECT_TIMEOUT_MS });
  }

  /** Lends the connection, once earlier work is done with it. */
  use<T>(work: (connection: DriverConnection) => T | Promise<T>): Promise<T> {
    const done = this.queue.then(async () => {
      if (!this.current?.alive) {
        await this.current?.close();
        this.current = this.watched(await this.driver.connect());
      }
      return work(this.current);
    });
    this.queue = done.catch(() => undefined);
    return done;
  }

  run(sql: string, parameters: readonly DriverValue[] = []): Promise<DriverResult> {
    return this.use((connection) => connection.execute(sql, parameters));
  }

  /** Gives up the connection, with whatever it is doing or has set. The next use opens another. */
  async discard(): Promise<void> {
    const { current } = this;
    this.current = undefined;
    this.queue = Promise.resolve();
    await current?.close();
  }

  async close(): Promise<void> {
    await this.discard();
    await this.driver.dispose?.();
  }

  private watched(connection: DriverConnection): DriverConnection {
    return overlay(connection, {
      execute: async (sql, parameters) => {
        try {
          return await connection.execute(sql, parameters);
        } catch (error) {
          this.refused = { sql, parameters, error };
          throw error;
        }
      },
    });
  }
}
