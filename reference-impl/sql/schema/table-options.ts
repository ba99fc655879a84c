import { checkName, isPlainObject } from "../checks.js";
import { ArgumentError } from "../errors.js";
import type { QueryLike } from "../expressions/expression.js";
import { frozen, type ByDatabase, type PerDatabase } from "./per-database.js";
import { checkComment, checkFlags, checkOptionsByDatabase, checkSql } from "./setting-checks.js";

/** Settings by name, such as `{ fillfactor: 70 }`. */
export type StorageSettings = Readonly<Record<string, string | number | boolean>>;

/** What a table is, beyond its columns and constraints. */
export interface TableDefinition {
  readonly comment?: string;
  /** What only one database knows, as in `{ sqlite: { strict: true }, mysql: { engine: "MyISAM" } }`. */
  readonly options?: ByDatabase<StorageSettings>;
  /** What follows PARTITION BY, such as `"RANGE (paid_at)"`. A database that is not named has a plain table. */
  readonly partitionBy?: PerDatabase<string>;
  /** Makes it a partition. `bound` is `"FOR VALUES …"` or `"DEFAULT"`. With no columns, it takes those of `table`. */
  readonly partitionOf?: { readonly table: string; readonly bound: string };
  /** The tables whose columns it inherits, and whose queries also give its rows. */
  readonly inherits?: readonly string[];
  /** Makes it a view of this query. */
  readonly view?: PerDatabase<string | QueryLike>;
  /** The view stores its rows, and may have indexes. */
  readonly materialized?: boolean;
  /** Makes it a virtual table: the module and its arguments, such as `"fts5(title, body)"`. */
  readonly virtual?: PerDatabase<string>;
  /** What a view must be created after, where its SQL does not show that. */
  readonly dependsOn?: readonly string[];
  /** @internal */
  readonly reflected?: ReflectedOrigin;
}

/** @internal Where a reflected table came from. Another database makes what it can of it, and warns of the rest. */
export interface ReflectedOrigin {
  readonly family: string;
  /** What the database's table has and this one lacks, which is told when it is created. */
  readonly lacks?: readonly string[];
  /** A virtual table makes and drops it. */
  readonly shadow?: boolean;
}

/** The options that `TableDefinition` adds to those of a table or a model. */
export const DEFINITION_OPTIONS = [
  "comment",
  "options",
  "partitionBy",
  "partitionOf",
  "inherits",
  "view",
  "materialized",
  "virtual",
  "dependsOn",
] as const satisfies readonly (keyof TableDefinition)[];

/** Picks a table's definition from among other options, and checks it. */
export function definitionOf(given: TableDefinition): TableDefinition {
  const picked = [...DEFINITION_OPTIONS, "reflected" as const].map((key) => [key, given[key]]);
  const definition: TableDefinition = frozen(Object.fromEntries(picked));
  const { comment, options, partitionOf, view, virtual, materialized, dependsOn } = definition;
  checkComment(comment);
  checkFlags(definition, "materialized");
  checkOptionsByDatabase(options);
  for (const key of ["partitionBy", "view", "virtual"] as const) {
    if (definition[key] !== undefined) checkSql(`The option ${key}`, definition[key]);
  }
  for (const key of ["inherits", "dependsOn"] as const) {
    const names = definition[key] ?? [];
    if (!Array.isArray(names)) throw new ArgumentError(`The option ${key} takes an array of names.`);
    for (const name of names) checkName(`A name in ${key}`, name);
  }
  if (partitionOf !== undefined) {
    const { table, bound, ...others } = isPlainObject(partitionOf) ? partitionOf : { table: 0, bound: 0 };
    if (typeof table !== "string" || typeof bound !== "string" || Object.keys(others).length > 0) {
      throw new ArgumentError('The option partitionOf takes { table: "its parent", bound: "FOR VALUES …" }.');
    }
  }
  const forms = (["view", "virtual", "partitionOf", "inherits"] as const).filter((key) => definition[key]);
  if (definition.partitionBy && (view ?? virtual)) forms.push("partitionBy" as never);
  if (forms.length > 1) throw new ArgumentError(`A table cannot have both ${forms[0]} and ${forms[1]}.`);
  if (view === undefined && (materialized ?? dependsOn) !== undefined) {
    throw new ArgumentError("Only a view takes the options materialized and dependsOn. Give its query as view.");
  }
  return definition;
}
