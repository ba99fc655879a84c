import { checkCount, checkOptions } from "../../sql/checks.js";
import { ArgumentError } from "../../sql/errors.js";
import { SOURCE_OPTIONS, type MigrationSource } from "../history/load.js";

/** Something that a run has to tell. More kinds may be added. */
export interface MigrationEvent {
  readonly kind: "waiting" | "started" | "step" | "retrying" | "finished" | "warning";
  readonly migration?: string;
  readonly message: string;
}

/** The options of the functions that change a database. */
export interface MigrateOptions extends MigrationSource {
  /** The last migration that the database is to have. */
  readonly to?: string;
  /** Milliseconds that a statement waits for a table before it lets others by and tries again. The default is 2000. */
  readonly lockTimeout?: number;
  /** How often it tries again. The default is 10. */
  readonly retries?: number;
  /** Milliseconds to wait for another process that is migrating. The default is an hour. */
  readonly wait?: number;
  readonly onProgress?: (event: MigrationEvent) => void;
}

export interface Settings {
  readonly lockTimeout: number;
  readonly retries: number;
  readonly wait: number;
  report(event: MigrationEvent): void;
}

export function settingsFrom(owner: string, options: MigrateOptions): Settings {
  checkOptions(owner, options ?? null, [...SOURCE_OPTIONS, "to", "lockTimeout", "retries", "wait", "onProgress"]);
  const { lockTimeout = 2000, retries = 10, wait = 3_600_000, onProgress = (): void => undefined } = options;
  if (typeof onProgress !== "function") throw new ArgumentError("onProgress takes a function.");
  return {
    lockTimeout: checkCount("lockTimeout", lockTimeout, 1),
    retries: checkCount("retries", retries),
    wait: checkCount("wait", wait),
    report: onProgress,
  };
}
