import type { ColumnDescription, TableDescription } from "../../engine/reflection/introspector.js";
import type { SqlFlavor } from "../../sql/flavor.js";
import type { ColumnSettings } from "../../sql/schema/column-spec.js";
import type { Column } from "../../sql/schema/column.js";
import type { ConstraintSpec } from "../../sql/schema/constraints.js";
import type { Table } from "../../sql/schema/table.js";
import {
  columnSource,
  constraintSource,
  constraintsOf,
  definitionSources,
  type SourcePrinter,
} from "../../sql/source/declarations.js";
import { docComment, member, propertyKey, quoted, templated, type Imports } from "../../sql/source/text.js";
import type { ExprNode } from "../../sql/tree/nodes.js";
import type { ColumnNaming, ConstraintNaming } from "./naming-rules.js";
import { plainDefault } from "./plain-default.js";

/** What all the tables of a module share. */
export interface ModuleContext {
  readonly flavor: SqlFlavor;
  readonly imports: Imports;
  readonly columnNaming: ColumnNaming;
  readonly constraintNaming: ConstraintNaming;
}

/** Whether a constraint says nothing but its kind and its columns. */
function isBare(spec: ConstraintSpec): boolean {
  const says = ([key, value]: [string, unknown]): boolean =>
    key === "parts" && Array.isArray(value)
      ? (value as object[]).some((part) => Object.values(part).some(Boolean))
      : Boolean(value);
  return Object.entries(spec).every((entry) => ["kind", "columns"].includes(entry[0]) || !says(entry));
}

/** Writes the columns and the options of one reflected table. */
export class TableSource implements SourcePrinter {
  readonly #table: Table;
  readonly #description: TableDescription;
  readonly #context: ModuleContext;
  /** The constraints that each column can say by itself. */
  readonly #onColumns = new Map<unknown, ColumnSettings>();
  readonly #constraints: ConstraintSpec[];
  readonly #isBrief: boolean;
  #usesColumns = false;

  /** With `brief`, it is written without its columns, as a partition that takes them from its parent. */
  constructor(table: Table, description: TableDescription, context: ModuleContext, brief: boolean) {
    this.#table = table;
    this.#description = description;
    this.#context = context;
    this.#isBrief = brief;
    const sharesKey =
      table.definition.partitionOf && table.columns[0].settings.inherited && table.parents[0].primaryKey.length > 0;
    const own = constraintsOf(table)
      .filter((spec) => !spec.inherited && !(brief && sharesKey && spec.kind === "primaryKey"))
      .map((spec) => context.constraintNaming.unnamed(table, spec));
    this.#constraints = brief ? own : own.filter((spec) => !this.#moveToColumns(spec));
  }

  use(name: string): string {
    return this.#context.imports.use(name);
  }

  /** A reflected expression is a column, or one piece of SQL text. */
  expression(node: ExprNode): string {
    const column = this.#table.columns.find((one) => one.node === node);
    return column ? this.column(column) : this.use("sql") + templated(node.kind === "raw" ? node.parts.join("") : "");
  }

  query(): never {
    throw new TypeError("The query of a reflected view is text.");
  }

  column({ key, name }: Column): string {
    if (this.#isBrief) return quoted(name);
    this.#usesColumns = true;
    return member("c", key);
  }

  /** A property for each column, after its comment. */
  fields(): string[] {
    if (this.#isBrief) return [];
    return this.#table.columns.map((column, at) => {
      const described = this.#description.columns[at];
      const source = columnSource(
        { type: column.type, settings: this.#settings(column, described) },
        this,
        isReadAsText(described),
      );
      return [...docComment(described.comment), `${propertyKey(column.key)}: ${source}`].join("\n");
    });
  }

  options(): Record<string, string | undefined> {
    const { schema, definition } = this.#table;
    const list = `[${this.#constraints.map((spec) => constraintSource(spec, this)).join(", ")}]`;
    return {
      schema: schema && quoted(schema),
      ...definitionSources(definition, this),
      constraints: this.#constraints.length === 0 ? undefined : this.#usesColumns ? `(c) => ${list}` : list,
    };
  }

  #settings(column: Column, described: ColumnDescription): ColumnSettings {
    const { flavor, columnNaming } = this.#context;
    const { key, name, settings } = column;
    const plain = settings.serverDefault && plainDefault(column, described.default!, described.type.native, flavor);
    return {
      ...settings,
      ...this.#onColumns.get(column),
      name: columnNaming.nameOf(key) === name ? undefined : name,
      key: undefined,
      serverDefault: plain === undefined ? settings.serverDefault : plain,
    };
  }

  /** Gives whether the columns now say all that the constraint does. */
  #moveToColumns(spec: ConstraintSpec): boolean {
    const { columns, primaryKey } = this.#table;
    const add = (column: unknown, settings: ColumnSettings): true => {
      this.#onColumns.set(column, { ...this.#onColumns.get(column), ...settings });
      return true;
    };
    if (spec.kind === "primaryKey") {
      const inOrder = columns.filter((column) => column.primaryKey).every((column, at) => column === primaryKey[at]);
      return inOrder && primaryKey.every((column) => add(column, { primaryKey: true })) && isBare(spec);
    }
    const column = spec.kind !== "check" && spec.columns.length === 1 && columns.find((one) => one === spec.columns[0]);
    if (!column) return false;
    const taken = this.#onColumns.get(column);
    if (spec.kind === "foreignKey") {
      const { kind: _kind, columns: _columns, table, targets, ...options } = spec;
      if (taken?.references || targets[0].includes(".")) return false;
      return add(column, { references: { ...options, target: `${table}.${targets[0]}` } });
    }
    const setting = spec.kind === "unique" ? "unique" : "index";
    return isBare(spec) && !taken?.[setting] && add(column, { [setting]: true });
  }
}

function isReadAsText({ type }: ColumnDescription): boolean {
  return type.kind !== "unknown" || type.asText === true;
}

/** Whether a partition is just what its parent makes of it, so that its columns need not be written. */
export function takesAllFromParent(table: Table, own: TableDescription, parent: TableDescription): boolean {
  const isSame = (column: ColumnDescription, at: number): boolean =>
    column.inherited === true &&
    column.comment === undefined &&
    column.default === parent.columns[at].default &&
    column.nullable === parent.columns[at].nullable;
  const hasOrder = ({ inherited, parts }: Table["indexes"][number]): boolean =>
    !inherited && parts.some(({ descending, nulls }) => descending || nulls);
  return own.columns.every(isSame) && !table.indexes.some(hasOrder);
}
