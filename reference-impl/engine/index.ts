export { Connection } from "./connection/connection.js";
export { RawConnection } from "./connection/raw-connection.js";
export { Transaction, type FrameOptions } from "./connection/transaction.js";
export type { Dialect, IsolationLevel, TransactionOptions } from "./contract.js";
export type { DiagnosticsMessage, PoolWaitMessage, StatementMessage, TransactionMessage } from "./diagnostics.js";
export {
  describeDialect,
  listDialects,
  parseUrl,
  registerDialect,
  type DialectDescriptor,
} from "./dialect-registry.js";
export { createEngine, Engine, type ConnectionOptions } from "./engine.js";
export * from "./errors.js";
export type { ParameterSets, Statement, StreamOptions } from "./execution/execute.js";
export type { ConnectionEvent, Echo, EngineEvents, ExecutedEvent, StatementEvent } from "./observer.js";
export type { EngineOptions } from "./options.js";
export { Pool, type PoolOptions, type ResetOnReturn } from "./pool/pool.js";
export { QueuePool, type QueuePoolOptions } from "./pool/queue-pool.js";
export { NullPool, SharedPool } from "./pool/simple-pools.js";
export { Result } from "./result/result.js";
export type { FieldKey } from "./result/row.js";
export { StreamResult } from "./result/stream-result.js";
export type { Retry, RetryPolicy } from "./retry.js";
export { DatabaseUrl, type UrlHost, type UrlParts } from "./url.js";
export type { ExecuteOptions } from "./waiting.js";
export { createMockEngine, MockEngine } from "./mock-engine.js";
export type { Connectable } from "./reflection/connectable.js";
export type { ColumnHook } from "./reflection/define-table.js";
export { Inspector } from "./reflection/inspector.js";
export type { ColumnDescription, TableDescription } from "./reflection/introspector.js";
export { reflect, reflectTable, type ReflectOptions, type ReflectTableOptions } from "./reflection/reflect.js";
export { createAll, dropAll, type SchemaOptions } from "./schema-operations.js";
