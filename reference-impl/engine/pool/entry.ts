import { CallQueue } from "../call-queue.js";
import type { Opened } from "../connector.js";
import type { DriverConnection } from "../contract.js";
import type { Host } from "../hosts/rota.js";
import type { ConnectionEvent } from "../observer.js";

let entryCount = 0;

/** One driver connection, and what its pool knows of it. */
export class PoolEntry {
  readonly driver: DriverConnection;
  readonly host: Host;
  readonly identity: ConnectionEvent;
  /** Kept here, since a shared pool lends one driver connection to several users. */
  readonly calls = new CallQueue();
  readonly openedAt = performance.now();
  /** The pool's generation when it was opened. One from an earlier generation is not lent again. */
  readonly generation: number;
  /** How many have it checked out. */
  users = 0;
  /** Set once it must never be used again. */
  broken = false;
  checkedOutAt = 0;
  /** Where it was checked out, if that was recorded. */
  origin: { readonly stack?: string } | undefined;
  lastSql: string | undefined;
  running = false;
  #closing: Promise<void> | undefined;

  constructor({ connection, host }: Opened, generation: number) {
    this.driver = connection;
    this.host = host;
    this.identity = Object.freeze({ url: host.url, connectionId: ++entryCount });
    this.generation = generation;
  }

  get alive(): boolean {
    return !this.broken && this.driver.alive;
  }

  close(): Promise<void> {
    this.broken = true;
    return (this.#closing ??= this.#close());
  }

  async #close(): Promise<void> {
    try {
      this.driver.keepProcessAlive?.(true);
      await this.driver.close();
    } catch {
      // There is nothing more to do for a connection that cannot even be closed.
    }
  }
}
