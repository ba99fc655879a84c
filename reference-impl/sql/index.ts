// The public part of the SQL layer.
export * from "./errors.js";
export { Expr, type Criterion, type Operand, type SortKey, type WindowOptions } from "./expressions/expr.js";
export {
  Ordering,
  type Expression,
  type FromLike,
  type QueryLike,
  type QueryOption,
} from "./expressions/expression.js";
export {
  and,
  avg,
  caseWhen,
  cast,
  count,
  exists,
  func,
  literal,
  literalColumn,
  max,
  min,
  not,
  or,
  param,
  ref,
  sum,
  tuple,
  type ParamOptions,
} from "./expressions/functions.js";
export type { Capabilities, Capability, FlavorCapabilities } from "./flavor.js";
export { Catalog, type TableOptions } from "./schema/catalog.js";
export { ColumnSpec, type ReferenceOptions, type ReferentialAction } from "./schema/column-spec.js";
export { t } from "./schema/column-types.js";
export { Column } from "./schema/column.js";
export {
  check,
  exclude,
  foreignKey,
  ForeignKey,
  index,
  primaryKey,
  unique,
  type ConstraintSpec,
} from "./schema/constraints.js";
export { Sequence, type SequenceOptions } from "./schema/sequence.js";
export { Table } from "./schema/table.js";
export { CompiledStatement, Executable, type Params } from "./statements/executable.js";
export type { Row, RowOf, Selection } from "./statements/row-types.js";
export type { LockOptions } from "./statements/select-clauses.js";
export { select, Select } from "./statements/select.js";
export { Alias, Cte, Join, join, outerJoin } from "./statements/selectable.js";
export { sql, SqlText, text, TextSelect } from "./statements/text.js";
export {
  Delete,
  deleteFrom,
  Insert,
  insert,
  Update,
  update,
  type SetValues,
  type WriteValues,
} from "./statements/writes.js";
export type { Conversion, SqlType, TypeName } from "./types/sql-type.js";
export { jsonNull } from "./types/values.js";
export {
  createIndex,
  createSequence,
  createTable,
  createView,
  Ddl,
  ddl,
  dropIndex,
  dropSequence,
  dropTable,
  dropView,
  refreshView,
} from "./ddl/statements.js";
export type { CatalogOptions } from "./schema/catalog.js";
export type { Index } from "./schema/constraints.js";
export type { DdlConnection, TableEvents } from "./schema/events.js";
export type { NamingConvention, NamingSubject } from "./schema/naming-convention.js";
export type { IdentityOptions } from "./schema/column-spec.js";
export type { CheckOptions, IndexOptions, KeyOptions, KeyPart } from "./schema/constraints.js";
export type { ByDatabase, PerDatabase } from "./schema/per-database.js";
export type { ObjectSql, SchemaObject, SchemaObjectKind } from "./schema/schema-object.js";
export type { StorageSettings, TableDefinition } from "./schema/table-options.js";
export type { MatchOptions } from "./expressions/search.js";
export { values } from "./statements/values-list.js";
export { definedOnly } from "./statements/optional-filters.js";
