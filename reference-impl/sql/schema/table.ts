import { checkName, describeKind, dictionary, listNames } from "../checks.js";
import { Emitter } from "../emitter.js";
import { ArgumentError, NoSuchColumnError } from "../errors.js";
import { isExpression, Ordering } from "../expressions/expression.js";
import { Alias, Selectable } from "../statements/selectable.js";
import { ascending } from "../tree/build.js";
import { newCacheKey, type OrderingNode, type TableNode } from "../tree/nodes.js";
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
import { conventionalName } from "./naming-convention.js";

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
  /** @internal */
  readonly events = new Emitter<TableEvents>(TABLE_EVENTS);
  #primaryKeyName: string | undefined;

  /** @internal Tables come from `catalog.table()`. */
  constructor(catalog: Catalog, name: string, schema: string | undefined) {
    const node = { kind: "table", cacheKey: newCacheKey() } as { kind: "table"; cacheKey: string; table: Table };
    super(node);
    node.table = this as Table;
    this.catalog = catalog;
    this.name = checkName("A table's name", name);
    this.schema = schema === undefined ? undefined : checkName("A schema's name", schema);
  }

  get fullName(): string {
    return this.schema === undefined ? this.name : `${this.schema}.${this.name}`;
  }

  get primaryKeyName(): string | undefined {
    return this.#primaryKeyName ?? this.#conventionalName("primaryKey", this.primaryKey);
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
    Object.defineProperty(this.c, key, { value: column, enumerable: true });
    (this.columns as Column[]).push(column);
    if (primaryKey) (this.primaryKey as Column[]).push(column);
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
      const name = spec.name ?? this.#conventionalName("check", this.#columnsIn(spec.condition));
      (this.checkConstraints as CheckConstraint[]).push({ name, condition: spec.condition });
      return;
    }
    const columns = spec.columns.map((reference) => this.column(reference));
    if (spec.kind === "foreignKey") {
      const { onDelete, onUpdate, deferrable, inDefaultSchema } = spec;
      const name = spec.name ?? this.#conventionalName("foreignKey", columns, spec.table.split(".").at(-1));
      const options = { name, onDelete, onUpdate, deferrable, inDefaultSchema };
      (this.foreignKeys as ForeignKey[]).push(
        new ForeignKey(this as Table, columns, spec.table, spec.targets, options),
      );
    } else if (spec.kind === "unique") {
      const name = spec.name ?? this.#conventionalName("unique", columns);
      (this.uniqueConstraints as UniqueConstraint[]).push({
        name,
        columns,
        ...(spec.deferrable && { deferrable: spec.deferrable }),
      });
    } else {
      (this.primaryKey as Column[]).splice(0, Infinity, ...columns);
      this.#primaryKeyName = spec.name;
    }
  }

  /** Adds what `index()` describes, and gives it in the form that `createIndex` and `dropIndex` take. */
  addIndex(spec: ConstraintSpec): Index {
    if (spec?.kind !== "index") throw new ArgumentError("addIndex() takes what index([…]) gives.");
    const parts = spec.columns.map((part) => this.#indexPart(part));
    const columns = this.#columnsIn(parts);
    const name =
      spec.name ??
      this.#conventionalName("index", columns) ??
      ["ix", this.name, ...columns.map((column) => column.name)].join("_");
    if (this.indexes.some((other) => other.name === name)) {
      throw new ArgumentError(`Table "${this.name}" already has an index "${name}". Give this one a name of its own.`);
    }
    const index = { name, table: this as Table, columns, parts, unique: spec.unique === true, where: spec.where };
    (this.indexes as Index[]).push(index);
    return index;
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
