// The entry point `alkahest`.
import { limitPublicArguments } from "./argument-counts.js";
import { mysqlDialect } from "./dialects/mysql/index.js";
import { postgresqlDialect } from "./dialects/postgresql/index.js";
import { sqliteDialect } from "./dialects/sqlite/index.js";
import { registerDialect } from "./engine/index.js";

export * from "./engine/index.js";
export * from "./ext/recipes/index.js";
export * from "./ext/validators/index.js";
export * from "./inferred-types.js";
export * from "./orm/index.js";
export type { AsJson, InferInsert, InferJson, InferRow, InferUpdate } from "./orm/mapping/shapes.js";
export * from "./sql/index.js";

for (const dialect of [sqliteDialect, postgresqlDialect, mysqlDialect]) registerDialect(dialect);
limitPublicArguments();
