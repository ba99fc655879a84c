// Types that are rarely written, but that are inferred for models, tables and results. A package that exports such a
// value with `declaration: true` compiles only if the compiler can import each by name.
export type {
  CheckDescription,
  ForeignKeyDescription,
  IndexDescription,
  KeyDescription,
  SequenceDescription,
} from "./engine/reflection/introspector.js";
export type { MappingOf } from "./engine/result/types.js";
export type { HybridSpec } from "./orm/attributes/hybrid.js";
export type { Computed as ComputedSpec } from "./orm/attributes/value-attributes.js";
export type {
  Attributes as ModelAttributes,
  Bare as BareModelValues,
  Init as ModelInit,
  StrictValues as StrictModelValues,
  Values as ModelValues,
} from "./orm/mapping/model-types.js";
export type { LoadedRelationships } from "./orm/mapping/loaded-types.js";
export type { LoadedModel, Loading, PlainModel, ReadAs } from "./orm/query/read-types.js";
export type { MappedClass } from "./orm/mapping/registry.js";
export type { ColumnsOf } from "./sql/schema/catalog.js";
export type { CheckConstraint, UniqueConstraint } from "./sql/schema/constraints.js";
export type { Joined, StartsFrom } from "./sql/statements/given-types.js";
export type { Outer as OuterJoined, OutputsOf, RowMethods } from "./sql/statements/row-types.js";
export type { AliasColumns } from "./sql/statements/selectable.js";
