// The validators that `alkahest` exports.
export { insertSchema, updateSchema, type ModelSchemaOptions } from "./model-schema.js";
export type { ModelSchema, SchemaIssue, SchemaResult } from "./standard-schema.js";
