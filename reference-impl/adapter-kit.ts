// All that a dialect may build on. The built-in dialects import this and nothing else; adapter.ts makes it public.
export { ConnectOptions } from "./adapter-kit/connect-options.js";
export { checkParameterCount, exactInteger, withoutQuotedText } from "./adapter-kit/driver-values.js";
export { HOST_OPTIONS } from "./adapter-kit/host-options.js";
export { readTls, TLS_OPTIONS, type TlsPlan } from "./adapter-kit/tls.js";
export type {
  Awaitable,
  Dialect,
  Driver,
  DriverConnection,
  DriverCursor,
  DriverOptions,
  DriverResult,
  ErrorDiagnosis,
  ErrorKind,
  HostStatus,
  IsolationLevel,
  TransactionOptions,
} from "./engine/contract.js";
export { loadDriver } from "./engine/load-driver.js";
export type { DatabaseUrl } from "./engine/url.js";
export { BoundedCache } from "./sql/bounded-cache.js";
export {
  ArgumentError,
  CompileError,
  InvalidRequestError,
  InvalidValueError,
  StatementError,
  UnsupportedError,
} from "./sql/errors.js";
export type {
  Capabilities,
  Capability,
  Codec,
  DriverValue,
  Limits,
  FlavorCapabilities,
  OptionalCapability,
  SqlFlavor,
} from "./sql/flavor.js";
export { compact, groupRows, referentialRule, textRows, type TextRow } from "./engine/reflection/catalog-rows.js";
export { declaredAs } from "./engine/reflection/declared-type.js";
export type * from "./engine/reflection/introspector.js";
export type { DialectTesting, TestTable } from "./engine/testing-contract.js";
export { standardCodec } from "./sql/types/codecs.js";
export { finerDigits } from "./sql/types/fine-dates.js";
export { formatDecimal, parseDecimal, type DecimalDigits } from "./sql/types/decimal.js";
export { isInteger, isNumeric, isText, type SqlType, type TypeName } from "./sql/types/sql-type.js";
export { DdlCompiler } from "./sql/ddl/ddl-compiler.js";
export type { Column } from "./sql/schema/column.js";
export type { ForeignKey, Index } from "./sql/schema/constraints.js";
export type { Sequence } from "./sql/schema/sequence.js";
export type { Table } from "./sql/schema/table.js";
export { SharedSession } from "./adapter-kit/shared-session.js";
export type { LegacyTimestamp } from "./sql/types/sql-type.js";
export { SqlCompiler, type CompileOptions } from "./sql/compiler/compiler.js";
export type { BindUsage } from "./sql/compiler/expression-compiler.js";
export { listedValues, valueListOf, type ValueList } from "./sql/compiler/long-list.js";
export type { QueryUsage } from "./sql/compiler/query-compiler.js";
export { decimalPlaces } from "./sql/compiler/value-compiler.js";
export type * as tree from "./sql/tree/nodes.js";
export { rewrite, walk } from "./sql/tree/walk.js";
export { collationName, innermostType, nativeName, signedName, sqlType } from "./sql/types/sql-type.js";
export { flattenItems } from "./sql/tree/outputs.js";
export type { ArrayBatch } from "./sql/flavor.js";
export type { Quoting, ValueRules } from "./sql/flavor.js";
export { sqlWords, type DdlFeature } from "./sql/ddl/ddl-writer.js";
export type { ViewObject } from "./sql/ddl/object-compiler.js";
export type { CheckConstraint, IndexedPart, UniqueConstraint } from "./sql/schema/constraints.js";
export { forDatabase } from "./sql/schema/per-database.js";
export type { SchemaObject, SchemaObjectKind } from "./sql/schema/schema-object.js";
export type { CounterOptions, SequenceOptions } from "./sql/schema/sequence.js";
export type { StorageSettings } from "./sql/schema/table-options.js";
export { jsonContainment, type JsonElement, type JsonSql } from "./sql/compiler/json-containment.js";
export { readSearch, type SearchTerms } from "./sql/expressions/search.js";
export { withMigrations } from "./adapter-kit/with-migrations.js";
export type * from "./engine/migration-contract.js";
