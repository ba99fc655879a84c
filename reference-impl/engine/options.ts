import { checkChoice, checkCount, checkOptions, isPlainObject } from "../sql/checks.js";
import { ArgumentError } from "../sql/errors.js";
import { checkTransactionOptions } from "./connection/transaction.js";
import type { Dialect, IsolationLevel } from "./contract.js";
import type { Echo } from "./observer.js";
import { Pool, type ResetOnReturn } from "./pool/pool.js";
import { QueuePool } from "./pool/queue-pool.js";
import { NullPool, SharedPool } from "./pool/simple-pools.js";
import type { DatabaseUrl } from "./url.js";
import { checkDuration } from "./waiting.js";

/** The options of `createEngine`. Every time is in milliseconds. */
export interface EngineOptions {
  /** The kind of pool, or a ready-made one. The default is "queue". */
  readonly pool?: "queue" | "null" | "shared" | Pool;
  /** The most connections open at once. The default is 10 for a server, and no limit for an embedded database. */
  readonly poolSize?: number;
  /** How long to wait for a connection to come free. The default is 30,000. */
  readonly poolTimeout?: number;
  /** The age at which a connection is replaced, when it is next checked out. By default, never. */
  readonly poolRecycle?: number;
  /** Tests an idle connection with one round trip before lending it. */
  readonly poolPrePing?: boolean;
  /** What the pool does with a transaction left open through a raw connection. The default is "rollback". */
  readonly resetOnReturn?: ResetOnReturn;
  /** How long opening a connection may take. The default is 10,000. */
  readonly connectTimeout?: number;
  /** How long any one statement may take before it is cancelled. By default there is no limit. */
  readonly statementTimeout?: number;
  /** The level of every transaction that does not choose its own. The default is the database's. */
  readonly isolationLevel?: IsolationLevel;
  /** Servers that serve read-only sessions, connections and transactions in the primary's place. */
  readonly replicas?: readonly (string | URL | DatabaseUrl)[];
  /** `true` logs statements, their values and transaction boundaries. `"debug"` adds the rows. */
  readonly echo?: Echo;
  /** Where `echo` writes. The default is `console.log`. */
  readonly logger?: (line: string) => void;
  /** Options for the driver, which win over those of the URL. `listDialects()` describes them. */
  readonly connectArgs?: Readonly<Record<string, unknown>>;
  /** A module to use in place of the dialect's usual driver package. */
  readonly driver?: unknown;
  /** A dialect to use whatever the URL's scheme. It need not be registered. */
  readonly dialect?: Dialect;
  /** How many compiled statements to keep. The default is 1,000, and 0 keeps none. */
  readonly compiledCacheSize?: number;
}

const QUEUE_OPTIONS = ["poolSize", "poolTimeout", "poolPrePing"] as const;
const POOL_OPTIONS = [...QUEUE_OPTIONS, "poolRecycle", "resetOnReturn"] as const;
const OPTIONS: readonly (keyof EngineOptions)[] = [
  "pool",
  ...POOL_OPTIONS,
  "connectTimeout",
  "statementTimeout",
  "isolationLevel",
  "replicas",
  "echo",
  "logger",
  "connectArgs",
  "driver",
  "dialect",
  "compiledCacheSize",
];

export function checkEcho(echo: unknown): void {
  checkChoice("echo", echo, [true, false, "debug"]);
}

export function checkEngineOptions(options: EngineOptions): void {
  checkOptions("createEngine()", options, OPTIONS);
  const { pool, logger, connectArgs, replicas, compiledCacheSize } = options;
  if (!(pool instanceof Pool)) checkChoice("pool", pool, ["queue", "null", "shared"]);
  const misplaced = pool instanceof Pool ? POOL_OPTIONS : (pool ?? "queue") === "queue" ? [] : QUEUE_OPTIONS;
  const unused = misplaced.find((name) => options[name] !== undefined);
  if (unused !== undefined) {
    const kind = pool instanceof Pool ? "a ready-made pool, which has its own options" : `the ${pool} pool`;
    throw new ArgumentError(`${unused} does not apply to ${kind}.`);
  }
  checkDuration("connectTimeout", options.connectTimeout);
  checkDuration("statementTimeout", options.statementTimeout);
  checkTransactionOptions(options);
  checkEcho(options.echo);
  if (compiledCacheSize !== undefined) checkCount("compiledCacheSize", compiledCacheSize);
  if (logger !== undefined && typeof logger !== "function") throw new ArgumentError("logger must be a function.");
  if (connectArgs !== undefined && !isPlainObject(connectArgs))
    throw new ArgumentError("connectArgs must be an object.");
  if (replicas !== undefined && !Array.isArray(replicas)) throw new ArgumentError("replicas must be an array of URLs.");
}

export function makePool(options: EngineOptions): Pool {
  const { pool, resetOnReturn, poolRecycle: recycle } = options;
  if (pool instanceof Pool) return pool;
  if (pool === "null") return new NullPool({ resetOnReturn, recycle });
  if (pool === "shared") return new SharedPool({ resetOnReturn, recycle });
  const { poolSize: size, poolTimeout: timeout, poolPrePing: prePing } = options;
  return new QueuePool({ resetOnReturn, recycle, size, timeout, prePing });
}

/** URLs conventionally give `connect_timeout` in seconds, and the engine's own deadline must not cut that short. */
export function connectTimeoutFor(url: DatabaseUrl, options: EngineOptions): number {
  const seconds = Number(options.connectArgs?.connect_timeout ?? url.query.connect_timeout);
  return options.connectTimeout ?? (seconds > 0 ? seconds * 1000 : 10_000);
}
