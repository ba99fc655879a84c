import { checkName, describeKind, dictionary, listNames } from "../checks.js";
import { Emitter } from "../emitter.js";
import { ArgumentError, NoSuchColumnError } from "../errors.js";
import { isExpression, Ordering } from "../expressions/expression.js";
import { Alias, Selectable } from "../statements/selectable.js";
import { ascending } from "../tree/build.js";
import { newCacheKey, type ExprNode, type OrderingNode, type TableNode } from "../tree/nodes.js";
import { columnsIn, originOf } from "../tree/walk.js";
import type { Catalog } from "./catalog.js";
import { ColumnSpec } from "./column-spec.js";
import { Column } from "./column.js";
import {
  ForeignKey,
  type CheckConstraint,
  type ColumnReference,
  type ConstraintSpec,
  type Index,
  type IndexPart,
  type UniqueConstraint,
} from "./constraints.js";
import { TABLE_EVENTS, type TableEvents } from "./events.js";
import { warnOfDeferredKey, warnOfRivalSettings } from "./idle-settings.js";
import { conventionalName } from "./naming-convention.js";
import { objectOfTable, type SchemaObject } from "./schema-object.js";
import type { TableDefinition } from "./table-options.js";

export type { TableEvents };

/** A table of a catalog, with its columns on `c`. */
export class Table<C = Record<string, Column>, Name extends string = string> extends Selectable<TableNode> {
  /** For type inference only. */
  declare readonly sourceName?: Name;
  readonly catalog: Catalog;
  readonly name: string;
  readonly schema: string | undefined;
  /** The columns, by key. */
  readonly c: C = dictionary() as C;
  readonly columns: readonly Column[] = [];
  readonly primaryKey: readonly Column[] = [];
  readonly foreignKeys: readonly ForeignKey[] = [];
  readonly uniqueConstraints: readonly UniqueConstraint[] = [];
  readonly checkConstraints: readonly CheckConstraint[] = [];
  readonly indexes: readonly Index[] = [];
  /** What it is beyond its columns and constraints: a view or a partition, its comment, its options. */
  readonly definition: TableDefinition;
  /** Set for a view or a virtual table, which is created and dropped as this one of `catalog.objects`. */
  readonly object: SchemaObject | undefined;
  /** @internal */
  readonly events = new Emitter<TableEvents>(TABLE_EVENTS);
  #primaryKey: UniqueConstraint | undefined;

  /** @internal Tables come from `catalog.table()`. */
  constructor(catalog: Catalog, name: string, schema: string | undefined, definition: TableDefinition = {}) {
    const node = { kind: "table", cacheKey: newCacheKey() } as { kind: "table"; cacheKey: string; table: Table };
    super(node);
    node.table = this as Table;
    this.catalog = catalog;
    this.name = checkName("A table's name", name);
    this.schema = schema === undefined ? undefined : checkName("A schema's name", schema);
    this.definition = definition;
    this.object = objectOfTable(this);
  }

  get fullName(): string {
    return this.schema === undefined ? this.name : `${this.schema}.${this.name}`;
  }

  get primaryKeyName(): string | undefined {
    return this.#primaryKey?.name ?? this.#conventionalName("primaryKey", this.primaryKey);
  }

  /** The primary key with its name and options, if there is one. */
  get primaryKeyConstraint(): UniqueConstraint | undefined {
    if (this.primaryKey.length === 0) return undefined;
    return { ...this.#primaryKey, name: this.primaryKeyName, columns: this.primaryKey };
  }

  /** @internal The tables of which it is a partition or an heir. A bare name is looked for in its own schema first. */
  get parents(): readonly Table[] {
    const { partitionOf, inherits = [] } = this.definition;
    return (partitionOf ? [partitionOf.table] : inherits).map(
      (name) => (this.schema && this.catalog.find(`${this.schema}.${name}`)) || this.catalog.get(name),
    );
  }

  /** The primary key column that the database numbers, if there is one. */
  get generatedKey(): Column | undefined {
    return this.primaryKey.find((column) => column.settings.generated);
  }

  on<K extends keyof TableEvents>(event: K, listener: TableEvents[K]): () => void {
    return this.events.on(event, listener);
  }

  alias(name?: string): Alias<C, Name> {
    return new Alias({ kind: "alias", name, of: this.node });
  }

  /** Finds a column by its key, or else its SQL name. */
  column(reference: ColumnReference): Column {
    const node = isExpression(reference) && reference.node.kind === "column" ? originOf(reference.node) : undefined;
    const found =
      this.columns.find((column) => column.key === reference || column.node === node) ??
      this.columns.find((column) => column.name === reference);
    if (found !== undefined) return found;
    const wanted = typeof reference === "string" ? `column "${reference}"` : "such column";
    throw new NoSuchColumnError(
      `Table "${this.name}" has no ${wanted}. It has: ${listNames(Object.keys(this.c as object))}.`,
    );
  }

  /** The columns that a condition of this table reads, such as a check's. */
  columnsRead(condition: ExprNode): readonly Column[] {
    return this.#columnsIn(condition);
  }

  addColumn(spec: ColumnSpec): Column {
    if (!(spec instanceof ColumnSpec)) {
      throw new ArgumentError(
        `A column of "${this.name}" must be a type such as t.integer(), not ${describeKind(spec)}.`,
      );
    }
    const { name, key = name, primaryKey, nullable, references } = spec.settings;
    if (name === undefined || key === undefined) {
      throw new ArgumentError(`A column of "${this.name}" has no SQL name. Give it one with .named("…").`);
    }
    if (this.columns.some((column) => column.key === key || column.name === name)) {
      throw new ArgumentError(`Table "${this.name}" already has a column with the name "${name}" or the key "${key}".`);
    }
    if (primaryKey && nullable)
      throw new ArgumentError(`${this.name}.${name} is a primary key, so it cannot be nullable().`);
    const column = new Column(this as Table, key, name, spec);
    Object.defineProperty(this.c, key, { value: column, enumerable: true, configurable: true });
    (this.columns as Column[]).push(column);
    warnOfRivalSettings(column);
    if (primaryKey) {
      warnOfDeferredKey(column);
      (this.primaryKey as Column[]).push(column);
    }
    if (spec.settings.unique) this.addConstraint({ kind: "unique", columns: [key] });
    if (spec.settings.index) this.addConstraint({ kind: "index", columns: [key] });
    if (references !== undefined) {
      const { target, ...options } = references;
      const dot = target.lastIndexOf(".");
      this.addConstraint({
        kind: "foreignKey",
        columns: [key],
        table: target.slice(0, dot),
        targets: [target.slice(dot + 1)],
        ...options,
      });
    }
    this.events.emit("columnAttached", column, this as Table);
    this.catalog.events.emit("columnAttached", column, this as Table);
    return column;
  }

  addConstraint(spec: ConstraintSpec): void {
    if (spec?.kind === undefined) {
      throw new ArgumentError(`A constraint of "${this.name}" must come from unique(), index(), check() or the like.`);
    }
    if (spec.kind === "index") return void this.addIndex(spec);
    if (spec.kind === "check") {
      const { kind: _kind, column, ...details } = spec;
      const name = spec.name ?? this.#conventionalName("check", this.#columnsIn(spec.condition));
      const check = { ...details, name, ...(column !== undefined && { column: this.column(column) }) };
      (this.checkConstraints as CheckConstraint[]).push(check);
      return;
    }
    const columns = spec.columns.map((reference) => this.column(reference));
    if (spec.kind === "foreignKey") {
      const { kind: _kind, columns: _columns, table, targets, ...given } = spec;
      const { onDelete, onUpdate, deferrable, inDefaultSchema } = spec;
      const name = spec.name ?? this.#conventionalName("foreignKey", columns, table.split(".").at(-1));
      const options = { ...given, name, onDelete, onUpdate, deferrable, inDefaultSchema };
      (this.foreignKeys as ForeignKey[]).push(new ForeignKey(this as Table, columns, table, targets, options));
      return;
    }
    const { kind, name, parts, include, ...details } = spec;
    const key: UniqueConstraint = {
      ...details,
      name: name ?? (kind === "unique" ? this.#conventionalName(kind, columns) : undefined),
      columns,
      ...(parts && { parts: parts.map((part, at) => ({ ...ascending(columns[at].node), ...part })) }),
      ...this.#included(include),
    };
    if (kind === "unique") (this.uniqueConstraints as UniqueConstraint[]).push(key);
    else {
      columns.filter((column) => !column.primaryKey).forEach(warnOfDeferredKey);
      (this.primaryKey as Column[]).splice(0, Infinity, ...columns);
      this.#primaryKey = key;
    }
  }

  /** Adds what `index()` describes, and gives it in the form that `createIndex` and `dropIndex` take. */
  addIndex(spec: ConstraintSpec): Index {
    if (spec?.kind !== "index") throw new ArgumentError("addIndex() takes what index([…]) gives.");
    const { kind: _kind, include, ...details } = spec;
    const parts = spec.columns.map((part, at) => ({ ...this.#indexPart(part), ...spec.parts?.[at] }));
    const columns = this.#columnsIn(parts);
    const name =
      spec.name ??
      this.#conventionalName("index", columns) ??
      [spec.operators ? "ex" : "ix", this.name, ...columns.map((column) => column.name)].join("_");
    if (this.indexes.some((other) => other.name === name)) {
      throw new ArgumentError(`Table "${this.name}" already has an index "${name}". Give this one a name of its own.`);
    }
    const index = {
      ...details,
      name,
      table: this as Table,
      columns,
      parts,
      unique: spec.unique === true,
      where: spec.where,
      ...this.#included(include),
    };
    (this.indexes as Index[]).push(index);
    return index;
  }

  #included(references: readonly ColumnReference[] | undefined): { include?: Column[] } {
    return references === undefined ? {} : { include: references.map((reference) => this.column(reference)) };
  }

  /** @internal Its columns, constraints and indexes. */
  get parts(): readonly unknown[] {
    return this.#partLists().flat();
  }

  /** @internal */
  removeParts(parts: readonly unknown[]): void {
    for (const list of this.#partLists()) list.splice(0, Infinity, ...list.filter((part) => !parts.includes(part)));
    for (const part of parts) if (part instanceof Column) Reflect.deleteProperty(this.c as object, part.key);
  }

  #partLists(): unknown[][] {
    const { columns, foreignKeys, uniqueConstraints, checkConstraints, indexes } = this;
    return [columns, foreignKeys, uniqueConstraints, checkConstraints, indexes] as unknown[][];
  }

  #indexPart(part: IndexPart): OrderingNode {
    if (part instanceof Ordering) return part.ordering;
    return ascending(isExpression(part) && part.node.kind !== "column" ? part.node : this.column(part).node);
  }

  #columnsIn(tree: unknown): Column[] {
    return [
      ...new Set(
        columnsIn(tree).map((node) => this.columns.find(({ name }) => name === node.name) ?? this.column(node.name)),
      ),
    ];
  }

  #conventionalName(
    kind: ConstraintSpec["kind"],
    columns: readonly Column[],
    referencedTable?: string,
  ): string | undefined {
    const subject = { table: this.name, columns: columns.map((column) => column.name), referencedTable };
    return conventionalName(this.catalog.namingConvention, kind, subject);
  }
}
