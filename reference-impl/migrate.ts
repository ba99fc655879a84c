// The entry point `alkahest/migrate`. It loads the main one, which registers the built-in dialects.
import "./index.js";

export {
  MigrationError,
  MigrationHistoryError,
  MigrationQuestionError,
  MigrationRowsError,
  type MigrationQuestion,
} from "./migrate/errors.js";
export type { Answers } from "./migrate/generate/answers.js";
export { generate, ungenerated, type GeneratedMigration, type GenerateOptions } from "./migrate/generate/generate.js";
export type { MigrationNote } from "./migrate/generate/notes.js";
export type { MigrationModule, MigrationSource } from "./migrate/history/load.js";
export { Migration, migration, type MigrationDefinition } from "./migrate/history/migration.js";
export {
  op,
  Operation,
  type ColumnValueOptions,
  type CurrentColumns,
  type DataContext,
  type OnlineOption,
  type RowValue,
} from "./migrate/history/operations.js";
export { baseline, down, pendingSql, status, up, verify, type MigrateResult } from "./migrate/run/commands.js";
export type { Difference } from "./migrate/run/compare.js";
export type { MigrateOptions, MigrationEvent } from "./migrate/run/settings.js";
export type { MigrationStatus } from "./migrate/run/standing.js";
