import { checkChoice, checkOptions } from "../checks.js";
import { ArgumentError } from "../errors.js";
import type { Expression, Ordering } from "../expressions/expression.js";
import { criterionNode } from "../expressions/operands.js";
import type { ExprNode, OrderingNode } from "../tree/nodes.js";
import { checkReferenceOptions, type ReferenceOptions } from "./column-spec.js";
import type { Column } from "./column.js";
import type { Table } from "./table.js";

/** A column of the table being defined, or its key or SQL name. */
export type ColumnReference = string | Expression;

/** A column, an expression, or either with `desc()`. */
export type IndexPart = ColumnReference | Ordering;

/** With "deferred", a constraint is checked at the commit. With "immediate", a transaction may ask for that. */
export type Deferrable = "immediate" | "deferred";

/** A constraint or index as declared, before it joins a table. */
export type ConstraintSpec = { readonly name?: string } & (
  | {
      readonly kind: "primaryKey" | "unique";
      readonly columns: readonly ColumnReference[];
      readonly deferrable?: Deferrable;
    }
  | {
      readonly kind: "index";
      readonly columns: readonly IndexPart[];
      readonly unique?: boolean;
      readonly where?: ExprNode;
    }
  | { readonly kind: "check"; readonly condition: ExprNode }
  | ({
      readonly kind: "foreignKey";
      readonly columns: readonly ColumnReference[];
      readonly table: string;
      readonly targets: readonly string[];
    } & ReferenceOptions)
);

export interface UniqueConstraint {
  readonly name: string | undefined;
  readonly columns: readonly Column[];
  readonly deferrable?: Deferrable;
}

export interface CheckConstraint {
  readonly name: string | undefined;
  readonly condition: ExprNode;
}

/** An index of a table. */
export interface Index extends UniqueConstraint {
  readonly name: string;
  readonly table: Table;
  readonly unique: boolean;
  readonly parts: readonly OrderingNode[];
  /** The condition of a partial index. */
  readonly where: ExprNode | undefined;
}

/** A foreign key. Its target is looked up on first use, so it may be defined later. */
export class ForeignKey {
  readonly table: Table;
  readonly columns: readonly Column[];
  /** The full name of the referenced table. */
  readonly targetName: string;
  readonly options: ReferenceOptions;
  readonly #targetColumnNames: readonly string[];

  /** @internal */
  constructor(
    table: Table,
    columns: readonly Column[],
    target: string,
    targets: readonly string[],
    options: ReferenceOptions,
  ) {
    if (columns.length !== targets.length) {
      throw new ArgumentError(`A foreign key of "${table.name}" must name as many target columns as it has columns.`);
    }
    this.table = table;
    this.columns = columns;
    this.targetName = target;
    this.#targetColumnNames = targets;
    this.options = options;
  }

  /** @internal A key that is added after its table needs a name, by which it is dropped again. */
  get nameOrDefault(): string {
    return this.options.name ?? ["fk", this.table.name, ...this.columns.map((column) => column.name)].join("_");
  }

  /** The referenced table, if the catalog has it yet. A bare name is looked for in this table's schema first. */
  findTarget(): Table | undefined {
    const { catalog, schema } = this.table;
    return (
      (schema === undefined || this.options.inDefaultSchema
        ? undefined
        : catalog.find(`${schema}.${this.targetName}`)) ?? catalog.find(this.targetName)
    );
  }

  get targetTable(): Table {
    return this.findTarget() ?? this.table.catalog.get(this.targetName);
  }

  get targetColumns(): readonly Column[] {
    return this.#targetColumnNames.map((name) => this.targetTable.column(name));
  }
}

function columnList<C>(owner: string, columns: readonly C[]): readonly C[] {
  if (!Array.isArray(columns) || columns.length === 0) throw new ArgumentError(`${owner} takes an array of columns.`);
  return columns;
}

/** A primary key in an order of its own. */
export function primaryKey(columns: readonly ColumnReference[], options: { name?: string } = {}): ConstraintSpec {
  checkOptions("primaryKey()", options, ["name"]);
  return { kind: "primaryKey", columns: columnList("primaryKey()", columns), ...options };
}

/** A UNIQUE constraint over one or more columns. */
export function unique(
  columns: readonly ColumnReference[],
  options: { name?: string; deferrable?: Deferrable } = {},
): ConstraintSpec {
  checkOptions("unique()", options, ["name", "deferrable"]);
  checkChoice("deferrable", options.deferrable, ["immediate", "deferred"]);
  return { kind: "unique", columns: columnList("unique()", columns), ...options };
}

/** An index over columns or expressions. With `where`, it holds only the rows that match. */
export function index(
  columns: readonly IndexPart[],
  options: { name?: string; unique?: boolean; where?: Expression } = {},
): ConstraintSpec {
  checkOptions("index()", options, ["name", "unique", "where"]);
  const where = options.where === undefined ? undefined : criterionNode(options.where, "The where option of index()");
  return { kind: "index", columns: columnList("index()", columns), ...options, where };
}

/** A CHECK constraint: no row may make the condition false. */
export function check(condition: Expression, options: { name?: string } = {}): ConstraintSpec {
  checkOptions("check()", options, ["name"]);
  return { kind: "check", condition: criterionNode(condition, "check()"), ...options };
}

/** A foreign key of any number of columns: `foreignKey(["a", "b"], "other", ["x", "y"])`. */
export function foreignKey(
  columns: readonly ColumnReference[],
  table: string,
  targets: readonly string[],
  options: ReferenceOptions = {},
): ConstraintSpec {
  checkReferenceOptions("foreignKey()", options);
  if (typeof table !== "string" || !Array.isArray(targets)) {
    throw new ArgumentError(
      "foreignKey() takes columns, the name of the referenced table, and the names of its columns.",
    );
  }
  return { kind: "foreignKey", columns: columnList("foreignKey()", columns), table, targets, ...options };
}
