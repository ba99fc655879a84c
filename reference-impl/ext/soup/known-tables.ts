import type { Connectable } from "../../engine/reflection/connectable.js";
import type { ColumnHook } from "../../engine/reflection/define-table.js";
import type { NamingRules, TableDescription } from "../../engine/reflection/introspector.js";
import { Reflection, unreadableTable } from "../../engine/reflection/reflection.js";
import { noSuchTable, pickByName, withSchemaReader } from "../../engine/reflection/schema-reader.js";
import { checkName } from "../../sql/checks.js";
import type { Catalog } from "../../sql/schema/catalog.js";
import type { Table } from "../../sql/schema/table.js";
import { keyedByAttribute } from "./names.js";

/** The schemas that a soup has read, so that their tables can be found with no further I/O. */
export class KnownTables {
  readonly catalog: Catalog;
  readonly #column: ColumnHook;
  readonly #arrays: boolean;
  /** Under undefined, the default schema. */
  readonly #schemas = new Map<string | undefined, readonly TableDescription[]>();
  #naming: NamingRules = { defaultSchema: undefined, ignoresCase: false };

  constructor(catalog: Catalog, hook: ColumnHook | undefined, arrays: boolean) {
    this.#arrays = arrays;
    this.catalog = catalog;
    const keyed = keyedByAttribute((name) => name);
    this.#column = (spec, column, table) => {
      const usable = keyed(spec, column, table)!;
      const changed = hook?.(usable, column, table) ?? usable;
      return changed.keyed(changed.settings.key ?? usable.settings.key!);
    };
  }

  /** Tables that are known already stay as they are. */
  read(database: Connectable, named: string | undefined): Promise<void> {
    return withSchemaReader(database, async (reader) => {
      this.#naming = await reader.naming();
      const schema = this.#label(named);
      await new Reflection(reader, {
        schema,
        catalog: this.catalog,
        column: this.#column,
        views: true,
        arrays: this.#arrays,
      }).run();
      this.#schemas.set(schema, await reader.describeAll(schema));
    });
  }

  hasRead(schema: string | undefined): boolean {
    return this.#schemas.has(this.#label(schema));
  }

  find(name: string, named: string | undefined): Table | undefined {
    const schema = this.#label(named);
    const exact = this.catalog.find(schema === undefined ? name : `${schema}.${name}`);
    if (exact?.schema === schema && exact !== undefined) return exact;
    return pickByName(
      this.catalog.tables.filter((table) => table.schema === schema),
      name,
      this.#naming.ignoresCase,
    );
  }

  get(name: string, schema: string | undefined): Table {
    const table = this.find(checkName("A table's name", name), schema);
    if (table !== undefined) return table;
    const present = this.#schemas.get(this.#label(schema)) ?? [];
    const broken = pickByName(present, name, this.#naming.ignoresCase);
    throw (broken && unreadableTable(broken)) ?? noSuchTable(name, schema ?? this.#naming.defaultSchema ?? "", present);
  }

  /** A table has one identity, whether or not its default schema is named. */
  #label(schema: string | undefined): string | undefined {
    return schema === this.#naming.defaultSchema ? undefined : schema;
  }
}
