import { checkChoice, checkName } from "../../sql/checks.js";
import { warnOfLoss } from "../../sql/ddl/warn.js";
import { ArgumentError, InvalidRequestError } from "../../sql/errors.js";
import { Catalog } from "../../sql/schema/catalog.js";
import { fullNameOf, objectLabel } from "../../sql/schema/schema-object.js";
import type { Table } from "../../sql/schema/table.js";
import { defineForeignKey } from "./define-constraints.js";
import { objectsFor } from "./define-objects.js";
import { defineTable, type ColumnHook } from "./define-table.js";
import type { ForeignKeyDescription, TableDescription } from "./introspector.js";
import { withMatchingKeyTypes } from "./key-types.js";
import type { SchemaReader } from "./schema-reader.js";

/** Where `reflectTable` looks, and what it does with what it finds. */
export interface ReflectTableOptions {
  /** Where to look. Left out, the connection's default schema. */
  readonly schema?: string;
  /** The catalog to fill, whose own tables are kept as they are. Left out, a new one. */
  readonly catalog?: Catalog;
  readonly column?: ColumnHook;
  /** Arrays and vectors are read and written as JavaScript arrays, and not as the database's text. */
  readonly arrays?: boolean;
  /**
   * Takes all that the database has: views, triggers, functions and the like, and the types that a model would
   * declare. It warns of what cannot be declared, and may take a query for each table.
   */
  readonly complete?: boolean;
}

/** What `reflect` reads from the database. */
export interface ReflectOptions extends ReflectTableOptions {
  /** The tables to reflect, with those that they reference. Left out, all. */
  readonly only?: readonly string[];
  /** Reflect views too, as tables with no key. */
  readonly views?: boolean;
  /** @internal With the other schemas of the database. */
  readonly allSchemas?: boolean;
}

function obstacle({ name, columns, unreadable, primaryKey }: TableDescription): string | undefined {
  if (unreadable !== undefined) return unreadable;
  if (name === "" || columns.some((column) => column.name === ""))
    return "it, or one of its columns, has an empty name";
  const hidden = primaryKey?.columns.find((key) => !columns.some((column) => column.name === key));
  return hidden && `this user may not read its key "${hidden}"`;
}

/** The error for a table that cannot be reflected, or undefined for one that can. */
export function unreadableTable(description: TableDescription): InvalidRequestError | undefined {
  const reason = obstacle(description);
  if (reason === undefined) return undefined;
  return new InvalidRequestError(
    `The ${description.kind} "${description.name}" cannot be read: ${reason}. Repair it in the database.`,
  );
}

/** Turns descriptions into the tables of a catalog, and follows their foreign keys into any schema. */
export class Reflection {
  readonly catalog: Catalog;
  /** The tables that were added, in order. */
  readonly descriptions = new Map<Table, TableDescription>();
  readonly #reader: SchemaReader;
  readonly #options: ReflectOptions;
  readonly #atHand = new Map<string, TableDescription>();

  constructor(reader: SchemaReader, options: ReflectOptions) {
    const { catalog = new Catalog(), column, only } = options;
    if (!(catalog instanceof Catalog)) throw new ArgumentError("The option catalog takes a Catalog.");
    if (column !== undefined && typeof column !== "function")
      throw new ArgumentError("The option column is a function.");
    if (only !== undefined && !Array.isArray(only))
      throw new ArgumentError("The option only takes an array of table names.");
    for (const name of only ?? []) checkName("A table's name", name);
    for (const flag of ["arrays", "complete"] as const) checkChoice(flag, options[flag], [true, false]);
    this.catalog = catalog;
    this.#reader = reader;
    this.#options = options;
  }

  /** Gives the tables that were asked for. One that cannot be read is an error only if it was named. */
  async run(): Promise<Table[]> {
    const { schema, only, complete = false, allSchemas } = this.#options;
    const others = allSchemas ? await this.#reader.otherSchemas() : [];
    const wanted = new Map<TableDescription, string | undefined>();
    for (const place of [schema, ...others]) for (const one of await this.#wantedIn(place)) wanted.set(one, place);
    for (const one of wanted.keys()) this.#atHand.set(JSON.stringify([one.schema, one.name]), one);
    const tables = [];
    for (const [description, place] of wanted) tables.push(await this.#place(description, place));
    // The map grows as it is walked.
    for (const [table, description] of this.descriptions) await this.#follow(table, description);

    const whole = complete && !only ? [schema ?? (await this.#reader.naming()).defaultSchema!, ...others] : [];
    if (complete || [...this.descriptions.values()].some(({ requires }) => requires)) {
      const known = new Set(this.catalog.addedObjects.map(objectLabel));
      for (const object of await objectsFor(this.#reader, this.descriptions, { whole, complete })) {
        if (!known.has(objectLabel(object))) this.catalog.add(object);
      }
    }
    return tables;
  }

  async #wantedIn(schema: string | undefined): Promise<TableDescription[]> {
    const { only, complete, views = complete } = this.#options;
    const all = only ? await this.#reader.describeNamed(schema, only) : await this.#reader.describeAll(schema);
    const refusal = only && all.map(unreadableTable).find(Boolean);
    if (refusal !== undefined) throw refusal;
    return all.filter((one) => {
      const reason = obstacle(one);
      if (reason !== undefined && complete) warnOfLoss(`The ${one.kind} "${one.name}" is left out: ${reason}.`);
      // What a virtual table or an extension makes by itself is no part of a schema's declarations.
      if (reason !== undefined || (complete && one.shadow && only?.length !== 1)) return false;
      return only !== undefined || views || one.kind === "table";
    });
  }

  async #place(described: TableDescription, schema: string | undefined): Promise<Table> {
    const { catalog } = this;
    const { column, complete = false, arrays = false } = this.#options;
    const description = await withMatchingKeyTypes(described, (key) => this.#targetOf(key));
    const known = catalog.find(fullNameOf({ schema, name: description.name }));
    if (known !== undefined) return known;
    const parents = await this.#parentsOf(description, schema);
    const lacks = (await this.#lacksOf(description, parents !== undefined)).map(
      (what) => `The ${description.kind} "${description.name}" was reflected without ${what}.`,
    );
    // Otherwise it matters only to one who makes the table again, who is told then.
    if (complete) lacks.splice(0).forEach(warnOfLoss);
    const { family } = this.#reader;
    const table = defineTable(description, { catalog, schema, family, column, complete, arrays, parents, lacks });
    this.descriptions.set(table, description);
    return table;
  }

  /** The full names of a table's parents, if it has any and all are among those that were asked for. */
  async #parentsOf(table: TableDescription, label: string | undefined): Promise<string[] | undefined> {
    const { defaultSchema } = await this.#reader.naming();
    const names = table.partitionOf === undefined ? table.inherits : [table.partitionOf];
    const parents = names?.map((name, at) =>
      this.#atHand.get(JSON.stringify([table.parentSchemas?.[at] ?? table.schema, name])),
    );
    if (!parents?.every((parent) => parent !== undefined)) return undefined;
    return parents.map(({ schema, name }) =>
      fullNameOf({ schema: schema === table.schema ? label : schema === defaultSchema ? undefined : schema, name }),
    );
  }

  async #lacksOf(table: TableDescription, hasParents: boolean): Promise<string[]> {
    const { complete } = this.#options;
    const lacks = [...(table.uncarried ?? [])];
    const parent = table.partitionOf ?? table.inherits?.join('", "');
    if (parent !== undefined && !hasParents) lacks.push(`its parent "${parent}"`);
    if (table.kind === "view" && table.definition === undefined) lacks.push("its query, which this user may not read");
    for (const name of complete ? [] : (table.triggers ?? []))
      lacks.push(`the trigger "${name}", which { complete: true } takes`);
    for (const { name, valid } of complete && !table.partitionBy ? table.indexes : []) {
      if (valid === false) lacks.push(`the index "${name}", which is not valid`);
    }
    for (const key of table.foreignKeys) {
      const columns = (await this.#targetOf(key))?.columns ?? [];
      const found = key.referencedColumns.filter((name) => columns.some((column) => column.name === name));
      if (found.length !== key.columns.length)
        lacks.push(`its foreign key to "${key.referencedTable}", whose target is missing`);
    }
    return lacks;
  }

  async #targetOf({ referencedSchema, referencedTable }: ForeignKeyDescription): Promise<TableDescription | undefined> {
    const target =
      this.#atHand.get(JSON.stringify([referencedSchema, referencedTable])) ??
      this.#reader.pick(await this.#reader.describeAll(referencedSchema), referencedTable);
    return target === undefined || obstacle(target) ? undefined : target;
  }

  async #follow(table: Table, description: TableDescription): Promise<void> {
    const { defaultSchema } = await this.#reader.naming();
    for (const key of description.foreignKeys) {
      const target = await this.#targetOf(key);
      if (target === undefined) continue;
      const elsewhere = target.schema === defaultSchema ? undefined : target.schema;
      defineForeignKey(
        table,
        key,
        await this.#place(target, target.schema === description.schema ? table.schema : elsewhere),
        this.#options.complete === true,
      );
    }
  }
}
