// The public part of the ORM.
export type { BulkOptions, BulkUpdateOptions, Synchronize } from "./bulk/bulk.js";
export {
  CircularDependencyError,
  DetachedInstanceError,
  FlushError,
  IndexError,
  InvalidCursorError,
  MappingError,
  NoPrimaryKeyError,
  NotLoadedError,
  ObjectDeletedError,
  StaleDataError,
  UnmappedError,
} from "./errors.js";
export { inspect, makeTransient, objectSession, ObjectState, type ObjectStatus } from "./inspect.js";
export {
  containsEager,
  defaultLoad,
  defer,
  deferSubclassColumns,
  joinedLoad,
  lazyLoad,
  Load,
  loadOnly,
  noLoad,
  selectInLoad,
  subqueryLoad,
  undefer,
  undeferGroup,
  withExpression,
  withLoaderCriteria,
  withParams,
} from "./loading/options.js";
export type { RefreshOptions } from "./loading/refresh.js";
export {
  aliased,
  AliasedModel,
  withPolymorphic,
  type AliasOptions,
  type PolymorphicOptions,
} from "./expressions/aliased.js";
export type { Attribute, FieldSpec, History } from "./attributes/attribute.js";
export { composite, type CompositeOptions } from "./attributes/composite.js";
export type { ConstructOptions, ListEvents, MappingEvents, ModelEvents, ObjectEvents } from "./mapping/events.js";
export {
  hybrid,
  hybridMethod,
  synonym,
  type Comparator,
  type HybridExpr,
  type HybridOptions,
} from "./attributes/hybrid.js";
export type { ListLoad, Loaded, LoadSpec, Plain } from "./mapping/loaded-types.js";
export type { MapOptions } from "./mapping/imperative.js";
export { Mapper } from "./mapping/mapper.js";
export { polymorphicUnion } from "./mapping/polymorphic-union.js";
export type {
  AbstractModel,
  AnyModel,
  DynamicQuery,
  Instance,
  Model,
  ModelMethods,
  ModelOptions,
  SubclassOptions,
} from "./mapping/model-types.js";
export { Registry, type RegistryEvents, type RegistryOptions, type RelationshipTyping } from "./mapping/registry.js";
export type { RelationshipExpr } from "./expressions/relationship-expr.js";
export { belongsTo, hasMany, hasOne, type Dynamic, type Many, type One } from "./attributes/relationship-specs.js";
export type { Relationship, RelationshipOptions } from "./attributes/relationship.js";
export {
  columnProperty,
  queryExpression,
  type AttributeExpr,
  type ColumnPropertyOptions,
} from "./attributes/value-attributes.js";
export type { LoadOptions } from "./query/execute.js";
export type { GetOptions, LoadingGetOptions } from "./query/get.js";
export type { Page, PageOptions } from "./query/page.js";
export { query, Query, type SelectedDescription, type ResultOf } from "./query/query.js";
export { withParent } from "./query/with-parent.js";
export { SessionTransaction, type SessionFrameOptions } from "./session/frames.js";
export type { SessionEvents, SessionOptions } from "./session/options.js";
export { Session, sessionFactory, type SessionFactory } from "./session/session.js";
export type { UpsertOptions, UpsertValues } from "./bulk/upsert-objects.js";
