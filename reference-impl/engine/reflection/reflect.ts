import { checkOptions } from "../../sql/checks.js";
import type { Catalog } from "../../sql/schema/catalog.js";
import type { Table } from "../../sql/schema/table.js";
import { checkConnectable, type Connectable } from "./connectable.js";
import { Reflection, type ReflectOptions, type ReflectTableOptions } from "./reflection.js";
import { withSchemaReader } from "./schema-reader.js";

export type { ReflectOptions, ReflectTableOptions };

/** Reads a schema into a catalog, in a fixed number of queries. What the database itself cannot read is left out. */
export async function reflect(database: Connectable, options: ReflectOptions = {}): Promise<Catalog> {
  checkOptions("reflect()", options, ["schema", "catalog", "column", "only", "views", "arrays", "complete"]);
  return withSchemaReader(
    checkConnectable("reflect()", database),
    async (reader) => {
      const reflection = new Reflection(reader, options);
      await reflection.run();
      return reflection.catalog;
    },
    { exact: options.complete },
  );
}

/** Reads one table or view. The tables that it references join its catalog too. Throws `NoSuchTableError`. */
export async function reflectTable(
  database: Connectable,
  name: string,
  options: ReflectTableOptions = {},
): Promise<Table> {
  checkOptions("reflectTable()", options, ["schema", "catalog", "column", "arrays", "complete"]);
  return withSchemaReader(
    checkConnectable("reflectTable()", database),
    async (reader) => {
      const [table] = await new Reflection(reader, { ...options, only: [name] }).run();
      return table;
    },
    { exact: options.complete },
  );
}
