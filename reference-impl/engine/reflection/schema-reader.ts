import { checkName, listNames } from "../../sql/checks.js";
import { InvalidRequestError, NoSuchTableError } from "../../sql/errors.js";
import { isRelation, type SchemaObject } from "../../sql/schema/schema-object.js";
import type { Connection } from "../connection/connection.js";
import { withConnection, type Connectable } from "./connectable.js";
import type {
  CatalogQuery,
  DescribeOptions,
  Introspector,
  NamingRules,
  ObjectSummary,
  SchemaContents,
  SequenceDescription,
  TableDescription,
  TableSummary,
} from "./introspector.js";

/**
 * An introspector at work on one connection, for one task: it remembers its answers, so that asking about many
 * tables costs no more queries than asking about one. An undefined schema is the default one.
 */
export class SchemaReader {
  readonly family: string;
  readonly #introspector: Introspector;
  readonly #query: CatalogQuery;
  readonly #options: DescribeOptions;
  readonly #answers = new Map<string, Promise<unknown>>();
  #naming: NamingRules | undefined;

  constructor(connection: Connection, options: DescribeOptions = {}) {
    this.#options = options;
    this.family = connection.flavor.family ?? connection.flavor.name;
    this.#introspector = connection.dialect.introspector;
    this.#query = async (sql, parameters = []) =>
      (await connection.run({ sql, writes: false, locks: false }, parameters)).rows;
  }

  async naming(): Promise<NamingRules> {
    return (this.#naming ??= await this.#introspector.naming(this.#query));
  }

  schemaNames(): Promise<string[]> {
    return this.#introspector.schemaNames(this.#query);
  }

  listTables(schema: string | undefined): Promise<TableSummary[]> {
    return this.#once("tables", schema, (name) => this.#introspector.listTables(this.#query, name));
  }

  sequences(schema: string | undefined): Promise<SequenceDescription[]> {
    return this.#once("sequences", schema, (name) => this.#introspector.sequences(this.#query, name));
  }

  describeAll(schema: string | undefined): Promise<TableDescription[]> {
    return this.#once("descriptions", schema, (name) =>
      this.#introspector.describeTables(this.#query, name, undefined, this.#options),
    );
  }

  async hasTable(schema: string | undefined, name: string): Promise<boolean> {
    return this.pick(await this.listTables(schema), name) !== undefined;
  }

  /** Whether a statement that names a table or a sequence would find one, be it further along the search path. */
  async finds(kind: "table" | "sequence", schema: string | undefined, name: string): Promise<boolean> {
    const later = schema === undefined ? ((await this.naming()).laterSchemas ?? []) : [];
    for (const place of [schema, ...later]) {
      if (await (kind === "table" ? this.hasTable(place, name) : this.hasSequence(place, name))) return true;
    }
    return false;
  }

  async hasSequence(schema: string | undefined, name: string): Promise<boolean> {
    return this.pick(await this.sequences(schema), name) !== undefined;
  }

  listObjects(schema: string | undefined): Promise<ObjectSummary[]> {
    return this.#once(
      "names",
      schema,
      async (name) => (await this.#introspector.listObjects?.(this.#query, name)) ?? [],
    );
  }

  describeObjects(schema: string | undefined): Promise<SchemaContents> {
    const unknown = { objects: [], uncarried: ["any trigger, function or type, since the adapter does not list them"] };
    return this.#once(
      "objects",
      schema,
      async (name) => (await this.#introspector.describeObjects?.(this.#query, name)) ?? unknown,
    );
  }

  /** The schemas of the connection's database other than its default one. */
  async otherSchemas(): Promise<string[]> {
    const { defaultSchema } = await this.naming();
    return ((await this.#introspector.ownSchemas?.(this.#query)) ?? []).filter((name) => name !== defaultSchema);
  }

  /** `declared` are the objects among which it stands, of which some may be routines of the same name. */
  async hasObject(object: SchemaObject, declared: readonly SchemaObject[]): Promise<boolean> {
    const { kind, schema, name } = object;
    if (kind === "sequence") return this.hasSequence(schema, name);
    if (isRelation(object)) return this.hasTable(schema, name);
    if (kind === "schema") return (await this.schemaNames()).includes(name);
    const found = (await this.listObjects(schema)).filter(
      (one) =>
        one.kind === kind &&
        this.pick([one], name) &&
        (!("table" in object) || this.pick([{ name: one.table! }], object.table)),
    );
    if (!("arguments" in object)) return found.length > 0;
    // Arguments can be spelled in many ways, so it is enough that there are as many routines as were declared.
    const namesakes = declared.filter((one) => one.kind === kind && one.schema === schema && one.name === name);
    return found.some((one) => one.arguments === object.arguments) || found.length >= Math.max(namesakes.length, 1);
  }

  /** One description for each name, in order. */
  async describeNamed(schema: string | undefined, names: readonly string[]): Promise<TableDescription[]> {
    if (names.length === 0) return [];
    const place = await this.resolve(schema);
    const found = await this.#introspector.describeTables(this.#query, place, names, this.#options);
    for (const later of schema === undefined ? (this.#naming?.laterSchemas ?? []) : []) {
      const lacking = names.filter((name) => this.pick(found, name) === undefined);
      if (lacking.length > 0)
        found.push(...(await this.#introspector.describeTables(this.#query, later, lacking, this.#options)));
    }
    const missing = names.find((name) => this.pick(found, name) === undefined);
    if (missing === undefined) return names.map((name) => this.pick(found, name)!);
    throw noSuchTable(missing, place, await this.listTables(place));
  }

  /** Finds a name in one of this reader's answers, as the database would. */
  pick<T extends { readonly name: string }>(items: readonly T[], name: string): T | undefined {
    return pickByName(items, name, this.#naming?.ignoresCase === true);
  }

  /** The name of a schema, or of the default one. */
  async resolve(schema: string | undefined): Promise<string> {
    const { defaultSchema } = await this.naming();
    if (schema !== undefined) return checkName("A schema's name", schema);
    if (defaultSchema !== undefined) return defaultSchema;
    throw new InvalidRequestError(
      "The connection has no default schema. Name a database in the URL, or give a schema.",
    );
  }

  async #once<T>(question: string, schema: string | undefined, ask: (schema: string) => Promise<T>): Promise<T> {
    const place = await this.resolve(schema);
    const key = `${question} ${place}`;
    if (!this.#answers.has(key)) this.#answers.set(key, ask(place));
    return this.#answers.get(key) as Promise<T>;
  }
}

/** Only ASCII letters fold, as in SQLite. */
function fold(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
}

export function pickByName<T extends { readonly name: string }>(
  items: readonly T[],
  name: string,
  ignoresCase: boolean,
): T | undefined {
  const exact = items.find((item) => item.name === name);
  return exact !== undefined || !ignoresCase ? exact : items.find((item) => fold(item.name) === fold(name));
}

export function noSuchTable(
  name: string,
  schema: string,
  present: readonly { readonly name: string }[],
): NoSuchTableError {
  const near = pickByName(present, name, true);
  const hint = near ? `Did you mean "${near.name}"?` : `It has: ${listNames(present.map((table) => table.name))}.`;
  return new NoSuchTableError(`There is no table "${name}" in "${schema}". ${hint}`);
}

export function withSchemaReader<T>(
  database: Connectable,
  work: (reader: SchemaReader) => Promise<T>,
  options?: DescribeOptions,
): Promise<T> {
  return withConnection(database, (connection) => work(new SchemaReader(connection, options)));
}
