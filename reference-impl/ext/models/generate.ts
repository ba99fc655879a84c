import { checkConnectable, withConnection, type Connectable } from "../../engine/reflection/connectable.js";
import { Reflection } from "../../engine/reflection/reflection.js";
import { SchemaReader } from "../../engine/reflection/schema-reader.js";
import { checkChoice, checkOptions, listNames } from "../../sql/checks.js";
import { ArgumentError, NoSuchTableError } from "../../sql/errors.js";
import type { Table } from "../../sql/schema/table.js";
import { deriveRelationships } from "../soup/derive-relationships.js";
import { camelCase, keyedByAttribute } from "../soup/names.js";
import { primaryKeyOf, uniqueKeyOf } from "../soup/unique-key.js";
import { ModuleSource } from "./module-source.js";

/** Which tables to write models for, and how. */
export interface GenerateOptions {
  /** Where to look. Left out, the connection's default schema. */
  readonly schema?: string;
  /** The tables and views to write, with those that they reference. Left out, all. */
  readonly only?: readonly string[];
  /** Whether to derive relationships from the foreign keys. The default is true. */
  readonly relationships?: boolean;
  /** Spell attributes as the columns are spelled, and not in camel case. */
  readonly keepNames?: boolean;
  /** A table with no primary key gets a model too, if it has a unique key whose columns are NOT NULL. */
  readonly uniqueKeys?: boolean;
  /** Takes every schema of the database, where one has several. It cannot go with `schema` or `only`. */
  readonly allSchemas?: boolean;
}

/**
 * The source of a TypeScript module with a model for each table that has a primary key, a `Table` for the rest, and
 * the objects around them. What it cannot declare is named in a process warning.
 */
export async function generateModels(database: Connectable, options: GenerateOptions = {}): Promise<string> {
  const flags = ["relationships", "keepNames", "uniqueKeys", "allSchemas"] as const;
  checkOptions("generateModels()", options, ["schema", "only", ...flags]);
  for (const flag of flags) checkChoice(flag, options[flag], [true, false]);
  const { schema, only, relationships = true, keepNames, uniqueKeys, allSchemas } = options;
  if (allSchemas && (schema ?? only) !== undefined) throw new ArgumentError("Give allSchemas without schema or only.");
  const style = (name: string): string => (keepNames ? name : camelCase(name) || name);
  const keyOf = uniqueKeys ? uniqueKeyOf : primaryKeyOf;

  return withConnection(checkConnectable("generateModels()", database), async (connection) => {
    const reader = new SchemaReader(connection, { exact: true });
    const reflection = new Reflection(reader, {
      schema,
      only,
      complete: true,
      allSchemas,
      column: keyedByAttribute(style),
    });
    const { catalog, descriptions: tables } = reflection;
    if ((await reflection.run()).length === 0) {
      const place = schema ?? (await reader.naming()).defaultSchema;
      throw new NoSuchTableError(
        `There are no tables in "${place}". The schemas are: ${listNames(await reader.schemaNames())}.`,
      );
    }
    const referenced = new Set(catalog.tables.flatMap((table) => table.foreignKeys.map((key) => key.targetTable)));
    const isUnwanted = (table: Table): boolean =>
      table.definition.partitionOf !== undefined && !only && !referenced.has(table);
    const unnamed = new Set(catalog.tables.filter(isUnwanted));
    const named = catalog.tables.filter((table) => !unnamed.has(table));
    const attributesOf = (table: Table): string[] => Object.keys(table.c);
    const derived = relationships ? deriveRelationships(named, { attributesOf, style, keyOf }) : [];
    const contents = {
      flavor: connection.flavor,
      tables,
      unnamed,
      objects: catalog.addedObjects,
      relationships: derived,
      keyOf,
    };
    return new ModuleSource(contents).toString();
  });
}
