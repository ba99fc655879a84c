import { createEngine, Engine } from "../../engine/engine.js";
import type { ColumnHook } from "../../engine/reflection/define-table.js";
import { DatabaseUrl } from "../../engine/url.js";
import { checkChoice, checkOptions, describeKind } from "../../sql/checks.js";
import { ArgumentError } from "../../sql/errors.js";
import { Catalog } from "../../sql/schema/catalog.js";
import { KnownTables } from "./known-tables.js";
import { checkBase } from "./mapped-class.js";
import { placeToReflect, soupSession, type SoupSession } from "./sessions.js";
import { Soup } from "./soup.js";
import type { SoupBase, SoupClass, SoupRow } from "./types.js";
import { primaryKeyOf, uniqueKeyOf } from "./unique-key.js";

/** The options of `soup`. */
export interface SoupOptions {
  /** Where its tables are looked up. Left out, the connection's default schema. */
  readonly schema?: string;
  /** A session or a scoped session on the same engine. Left out, `soupSession(engine)`. */
  readonly session?: SoupSession;
  /** The catalog to fill. A table that it has already is used as it was declared. */
  readonly catalog?: Catalog;
  /** A class for every mapped class to extend. */
  readonly base?: SoupBase;
  /** Derives relationships from the foreign keys. */
  readonly relationships?: boolean;
  /** Changes a reflected column: `keyed()` renames its attribute. */
  readonly column?: ColumnHook;
  /** Reads and writes arrays and vectors as JavaScript arrays, and not as the database's text. */
  readonly arrays?: boolean;
  /** Maps a table with no primary key by its narrowest unique key whose columns are NOT NULL. */
  readonly uniqueKeys?: boolean;
}

/** A soup with a class for each table. `Tables` maps their names to the attributes of their objects. */
export type SoupOf<Tables = Record<string, SoupRow>> = Soup & { [K in keyof Tables]: SoupClass<Tables[K]> };

/** Reflects a schema, in a fixed number of queries, and gives a soup whose properties are the classes of its tables. */
export async function soup<Tables = Record<string, SoupRow>>(
  database: string | URL | DatabaseUrl | Engine,
  options: SoupOptions = {},
): Promise<SoupOf<Tables>> {
  const ownsEngine = typeof database === "string" || database instanceof URL || database instanceof DatabaseUrl;
  if (!ownsEngine && !(database instanceof Engine)) {
    const hint = (database as unknown) instanceof Catalog ? " Write soup(engine, { catalog })." : "";
    throw new ArgumentError(`soup() takes a URL or an engine, not ${describeKind(database)}.${hint}`);
  }
  checkOptions("soup()", options, [
    "schema",
    "session",
    "catalog",
    "base",
    "relationships",
    "column",
    "arrays",
    "uniqueKeys",
  ]);
  const { schema, catalog = new Catalog(), base, relationships = false, column } = options;
  for (const flag of ["relationships", "arrays", "uniqueKeys"] as const)
    checkChoice(flag, options[flag], [true, false]);
  const keyOf = options.uniqueKeys ? uniqueKeyOf : primaryKeyOf;
  checkBase(base);
  const engine = ownsEngine ? createEngine(database) : database;
  const { session = soupSession(engine) } = options;
  const tables = new KnownTables(catalog, column, options.arrays === true);
  try {
    await tables.read(await placeToReflect(session, engine), schema);
  } catch (error) {
    if (ownsEngine) await engine.dispose();
    throw error;
  }
  return Soup.withTables(
    new Soup({ engine, ownsEngine, session, tables, schema, base, relationships, keyOf }),
  ) as SoupOf<Tables>;
}
