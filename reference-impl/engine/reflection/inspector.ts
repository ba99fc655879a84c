import { checkName, checkOptions } from "../../sql/checks.js";
import type { SchemaObject } from "../../sql/schema/schema-object.js";
import { objectsOf, warnOfUncarried } from "./define-objects.js";
import { withSchemaReader, type SchemaReader } from "./schema-reader.js";
import type { Connectable } from "./connectable.js";
import type { SequenceDescription, TableDescription, TableSummary } from "./introspector.js";

export interface SchemaOption {
  /** Left out, the connection's default schema. */
  readonly schema?: string;
}

/** Asks a database what it holds. Nothing is cached, so every answer is current. On a connection, it sees uncommitted DDL. */
export class Inspector {
  readonly #database: Connectable;

  /** @internal Inspectors come from `inspect()`. */
  constructor(database: Connectable) {
    this.#database = database;
  }

  /** Where a table goes when no schema is named. Undefined when the connection has no such place. */
  defaultSchemaName(): Promise<string | undefined> {
    return withSchemaReader(this.#database, async (reader) => (await reader.naming()).defaultSchema);
  }

  /** The schemas that users made, without the database's own. */
  schemaNames(): Promise<string[]> {
    return withSchemaReader(this.#database, (reader) => reader.schemaNames());
  }

  tableNames(options: SchemaOption = {}): Promise<string[]> {
    return this.#names("tableNames()", "table", options);
  }

  viewNames(options: SchemaOption = {}): Promise<string[]> {
    return this.#names("viewNames()", "view", options);
  }

  /** Whether a table or a view has this name. */
  hasTable(name: string, options: SchemaOption = {}): Promise<boolean> {
    return this.#read("hasTable()", options, (reader, schema) =>
      reader.finds("table", schema, checkName("A table's name", name)),
    );
  }

  sequences(options: SchemaOption = {}): Promise<SequenceDescription[]> {
    return this.#read("sequences()", options, (reader, schema) => reader.sequences(schema));
  }

  hasSequence(name: string, options: SchemaOption = {}): Promise<boolean> {
    return this.#read("hasSequence()", options, (reader, schema) =>
      reader.hasSequence(schema, checkName("A sequence's name", name)),
    );
  }

  /** The columns, keys, constraints and indexes of a table or a view. Throws `NoSuchTableError`. */
  describeTable(name: string, options: SchemaOption = {}): Promise<TableDescription> {
    return this.#read("describeTable()", options, async (reader, schema) => {
      const [description] = await reader.describeNamed(schema, [checkName("A table's name", name)]);
      return description!;
    });
  }

  /** Every table and view of a schema, in a fixed number of queries. */
  describeTables(options: SchemaOption = {}): Promise<TableDescription[]> {
    return this.#read("describeTables()", options, (reader, schema) => reader.describeAll(schema));
  }

  /**
   * A schema's triggers, functions, types and the like, as `catalog.add` takes them. Views are among its tables. What
   * cannot be declared is named in a process warning.
   */
  objects(options: SchemaOption = {}): Promise<SchemaObject[]> {
    return this.#read("objects()", options, async (reader, schema) => {
      const place = await reader.resolve(schema);
      await warnOfUncarried(reader, place);
      return objectsOf(reader, place, schema);
    });
  }

  #names(owner: string, kind: TableSummary["kind"], options: SchemaOption): Promise<string[]> {
    return this.#read(owner, options, async (reader, schema) =>
      (await reader.listTables(schema)).filter((table) => table.kind === kind).map((table) => table.name),
    );
  }

  async #read<T>(
    owner: string,
    options: SchemaOption,
    work: (reader: SchemaReader, schema?: string) => Promise<T>,
  ): Promise<T> {
    checkOptions(owner, options, ["schema"]);
    return withSchemaReader(this.#database, (reader) => work(reader, options.schema));
  }
}
