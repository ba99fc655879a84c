import { checkOptions, isPlainObject, listNames } from "../checks.js";
import { orderTables } from "../ddl/table-order.js";
import { Emitter } from "../emitter.js";
import { ArgumentError, NoSuchTableError } from "../errors.js";
import { ColumnSpec } from "./column-spec.js";
import type { Column } from "./column.js";
import type { ConstraintSpec } from "./constraints.js";
import { TABLE_EVENTS, type TableEvents } from "./events.js";
import { checkNamingConvention, type NamingConvention } from "./naming-convention.js";
import {
  checkedObject,
  fullNameOf,
  impliedObjects,
  isRelation,
  objectLabel,
  type SchemaObject,
} from "./schema-object.js";
import { DEFINITION_OPTIONS, definitionOf, type TableDefinition } from "./table-options.js";
import { Table } from "./table.js";

export const HOT_RELOAD_HINT =
  "If a development server has run its module again, use new Registry({ hotReload: true }).";

/** A table's `c`, from the declarations of its columns. */
export type ColumnsOf<Specs, Name extends string> = {
  readonly [K in keyof Specs & string]: Specs[K] extends { field: { value: infer T } } ? Column<T, K, Name> : never;
};

/** The settings of a table beyond its columns. */
export interface TableOptions<C = Record<string, Column>> extends TableDefinition {
  readonly schema?: string;
  readonly constraints?: readonly ConstraintSpec[] | ((c: C) => readonly ConstraintSpec[]);
}

/** The settings that all tables of a catalog share. */
export interface CatalogOptions {
  readonly namingConvention?: NamingConvention;
}

/** A set of tables that may refer to each other, with the views, types, functions and triggers around them. */
export class Catalog {
  readonly #tables = new Map<string, Table>();
  readonly #objects = new Map<string, SchemaObject>();
  /** @internal */
  readonly events = new Emitter<TableEvents>(TABLE_EVENTS);
  /** @internal Set by a registry with `hotReload`. */
  redefinable = false;
  readonly namingConvention: NamingConvention;

  constructor(options: CatalogOptions = {}) {
    checkOptions("A catalog", options, ["namingConvention"]);
    this.namingConvention = checkNamingConvention(options.namingConvention ?? {});
  }

  /** Each table comes after those that it references, as far as cycles allow. */
  get sortedTables(): readonly Table[] {
    return orderTables(this.tables).tables;
  }

  /** In the order of their definition. */
  get tables(): readonly Table[] {
    return [...this.#tables.values()];
  }

  /** All but ordinary tables: what was added, views and virtual tables, and the types and sequences of columns. */
  get objects(): readonly SchemaObject[] {
    const all = new Map(this.#objects);
    for (const object of this.tables.flatMap((table) => table.object ?? impliedObjects(table))) {
      const label = objectLabel(object);
      const known = all.get(label);
      if (known === undefined) all.set(label, object);
      else if (known.kind === "enum" && object.kind === "enum" && known.values.join("\0") !== object.values.join("\0"))
        throw new ArgumentError(
          `The ${label} is declared with two lists of values. Make them the same, or rename one.`,
        );
    }
    return [...all.values()];
  }

  /** @internal Those of `objects` that no table stands for or calls for. */
  get addedObjects(): readonly SchemaObject[] {
    return [...this.#objects.values()];
  }

  /** Adds a function, a trigger, a type or the like, which `createAll` creates after what it depends on. */
  add(given: SchemaObject): SchemaObject {
    const object = checkedObject(given);
    const label = objectLabel(object);
    if (this.#objects.has(label) || (isRelation(object) && this.#tables.has(fullNameOf(object))))
      this.#checkRedefinable(`The ${label}`);
    this.#objects.set(label, object);
    return object;
  }

  /** Defines a table. Each key of `columns` is a column's key, and its SQL name unless it is `named()`. */
  table<Name extends string, Specs extends Record<string, ColumnSpec>>(
    name: Name,
    columns: Specs,
    options?: TableOptions<ColumnsOf<Specs, Name>>,
  ): Table<ColumnsOf<Specs, Name>, Name>;
  /** Defines a table from columns that are each `named()`. */
  table(name: string, columns: readonly ColumnSpec[], options?: TableOptions): Table;
  table(name: string, columns: object, options: TableOptions<never> = {}): Table<unknown> {
    const known = ["schema", "constraints", ...DEFINITION_OPTIONS];
    checkOptions("catalog.table()", options, options?.reflected ? [...known, "reflected"] : known);
    const table = new Table(this, name, options.schema, definitionOf(options));
    if (this.#tables.has(table.fullName)) this.#checkRedefinable(`Table "${table.fullName}"`);
    if (Array.isArray(columns)) for (const spec of columns) table.addColumn(spec as ColumnSpec);
    else if (isPlainObject(columns)) {
      for (const [key, spec] of Object.entries(columns)) {
        const named =
          spec instanceof ColumnSpec && spec.named(spec.settings.name ?? key).keyed(spec.settings.key ?? key);
        table.addColumn(named || (spec as ColumnSpec));
      }
    } else throw new ArgumentError(`Table "${name}" needs its columns, as an object or an array.`);
    // A model's table is given an empty array, and its columns afterwards.
    if (options.partitionOf && !Array.isArray(columns) && table.columns.length === 0) inheritColumns(table);
    const { constraints = [] } = options;
    for (const spec of typeof constraints === "function" ? constraints(table.c as never) : constraints)
      table.addConstraint(spec);
    this.#tables.set(table.fullName, table);
    return table;
  }

  /** Finds a table by `name` or `schema.name`. */
  find(fullName: string): Table | undefined {
    return this.#tables.get(fullName);
  }

  get(fullName: string): Table {
    const table = this.find(fullName);
    if (table !== undefined) return table;
    throw new NoSuchTableError(`The catalog has no table "${fullName}". It has: ${listNames(this.#tables.keys())}.`);
  }

  remove(table: Table<unknown>): void {
    if (this.#tables.get(table.fullName) === table) this.#tables.delete(table.fullName);
  }

  /** Listens to every table of the catalog. */
  on<K extends keyof TableEvents>(event: K, listener: TableEvents[K]): () => void {
    return this.events.on(event, listener);
  }

  #checkRedefinable(subject: string): void {
    if (!this.redefinable) throw new ArgumentError(`${subject} is already defined in this catalog. ${HOT_RELOAD_HINT}`);
  }
}

/** Gives a partition the columns and the primary key of its parent. The parent's constraints reach it by themselves. */
function inheritColumns(partition: Table): void {
  const [parent] = partition.parents;
  for (const { type, settings } of parent.columns) {
    const { unique: _unique, index: _index, references: _references, comment: _comment, ...kept } = settings;
    partition.addColumn(new ColumnSpec(type, { ...kept, inherited: true }));
  }
  const columns = parent.primaryKey.map(({ key }) => key);
  if (columns.length > 0) partition.addConstraint({ kind: "primaryKey", columns });
}
