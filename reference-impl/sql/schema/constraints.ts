import { checkChoice, checkCount, checkName, checkOptions, isPlainObject } from "../checks.js";
import { ArgumentError } from "../errors.js";
import { Expr } from "../expressions/expr.js";
import { Ordering, type Expression } from "../expressions/expression.js";
import { criterionNode } from "../expressions/operands.js";
import type { ExprNode, OrderingNode } from "../tree/nodes.js";
import { checkNotValid, checkReferenceOptions, type ReferenceOptions } from "./column-spec.js";
import type { Column } from "./column.js";
import { warnUnlessFlag } from "./idle-settings.js";
import { everyValue, type ByDatabase, type PerDatabase } from "./per-database.js";
import { checkClause, checkComment, checkFlags, checkParameters } from "./setting-checks.js";
import type { StorageSettings } from "./table-options.js";
import type { Table } from "./table.js";

/** A column of the table being defined, or its key or SQL name. */
export type ColumnReference = string | Expression;

/** A column, an expression, or either with `desc()`. */
export type IndexPart = ColumnReference | Ordering;

/** How an index holds one of its parts. */
export interface PartOptions {
  readonly operatorClass?: PerDatabase<string>;
  /** Only so many leading characters or bytes are indexed. */
  readonly prefix?: PerDatabase<number>;
  readonly collate?: PerDatabase<string>;
}

/** A part of an index or a key, bare or with options: `{ on: c.title, prefix: 20 }`. */
export type KeyPart = IndexPart | (PartOptions & { readonly on: IndexPart });

/** With "deferred", a constraint is checked at the commit. With "immediate", a transaction may ask for that. */
export type Deferrable = "immediate" | "deferred";

/** What any constraint or index may say. */
export interface ConstraintOptions {
  readonly name?: string;
  /** Words for the end of its definition, by database: `{ sqlite: "ON CONFLICT REPLACE" }`. */
  readonly clause?: ByDatabase<string>;
  /** @internal Its table has it from a parent, so it is not created. */
  readonly inherited?: boolean;
}

/** The options of `primaryKey` and `unique`. */
export interface KeyOptions extends ConstraintOptions {
  readonly deferrable?: Deferrable;
  /** Columns that its index carries without comparing them. */
  readonly include?: readonly ColumnReference[];
  /** Two NULLs count as equal. */
  readonly nullsNotDistinct?: boolean;
}

/** The options of `index`. */
export interface IndexOptions extends Omit<KeyOptions, "deferrable"> {
  readonly unique?: boolean;
  readonly where?: Expression;
  /** The method, such as "gin", "hnsw" or "fulltext". A database that is not named makes its usual index. */
  readonly using?: PerDatabase<string>;
  /** The method's parameters, such as `{ m: 16 }`. */
  readonly with?: StorageSettings;
  readonly comment?: string;
}

/** The options of `check`. */
export interface CheckOptions extends ConstraintOptions {
  /** The rows that are there when it is added are not checked. It needs a name. */
  readonly notValid?: boolean;
  /** It is written in the definition of this column. */
  readonly column?: ColumnReference;
}

/** What an index says beyond its columns, once it is declared. */
export interface IndexDetails extends Omit<IndexOptions, "name" | "unique" | "where" | "include"> {
  /** Makes it an exclusion constraint: the operator for each part. */
  readonly operators?: readonly string[];
  readonly deferrable?: Deferrable;
  /** @internal The database made it by itself, for a foreign key. */
  readonly implicit?: boolean;
  /** @internal It was reflected from what a failed build left, so it guarantees nothing. */
  readonly invalid?: boolean;
}

/** A constraint or index as declared, before it joins a table. */
export type ConstraintSpec = { readonly name?: string } & (
  | ({
      readonly kind: "primaryKey" | "unique";
      readonly columns: readonly ColumnReference[];
      /** For each column, where any has an order or options. */
      readonly parts?: readonly (PartOptions & Omit<OrderingNode, "kind" | "operand">)[];
    } & KeyOptions)
  | ({
      readonly kind: "index";
      readonly columns: readonly IndexPart[];
      /** For each of `columns`, where any has options. */
      readonly parts?: readonly PartOptions[];
      readonly unique?: boolean;
      readonly where?: ExprNode;
      readonly include?: readonly ColumnReference[];
    } & IndexDetails)
  | ({ readonly kind: "check"; readonly condition: ExprNode } & CheckOptions)
  | ({
      readonly kind: "foreignKey";
      readonly columns: readonly ColumnReference[];
      readonly table: string;
      readonly targets: readonly string[];
    } & ReferenceOptions)
);

/** A part of an index or a key, as its table holds it. */
export type IndexedPart = OrderingNode & PartOptions;

/** A unique constraint or a primary key of a table. */
export interface UniqueConstraint extends Omit<KeyOptions, "name" | "include"> {
  readonly name: string | undefined;
  readonly columns: readonly Column[];
  /** Set where any column has an order or options. */
  readonly parts?: readonly IndexedPart[];
  readonly include?: readonly Column[];
}

/** A CHECK constraint of a table. */
export interface CheckConstraint extends Omit<CheckOptions, "name" | "column"> {
  readonly name: string | undefined;
  readonly condition: ExprNode;
  readonly column?: Column;
}

/** An index of a table. */
export interface Index extends UniqueConstraint, IndexDetails {
  readonly name: string;
  readonly table: Table;
  readonly unique: boolean;
  readonly parts: readonly IndexedPart[];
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
  /** @internal The library added it as a safeguard, so a database that cannot follow it goes without. */
  declare implied?: true;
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

/** Parts the options from the columns or expressions that they are given for. */
function splitParts(owner: string, given: readonly KeyPart[]): { columns: IndexPart[]; parts?: PartOptions[] } {
  const split = columnList(owner, given).map((part) => {
    if (!isPlainObject(part)) return { on: part as IndexPart };
    checkOptions(`A part of ${owner}`, part, ["on", "operatorClass", "prefix", "collate"]);
    if (part.on === undefined) throw new ArgumentError(`A part of ${owner} needs its column, as in { on: c.title }.`);
    for (const length of everyValue(part.prefix)) checkCount("A prefix", length, 1);
    for (const name of everyValue(part.operatorClass)) checkName("An operator class", name);
    for (const name of everyValue(part.collate)) checkName("A collation", name);
    return part as PartOptions & { on: IndexPart };
  });
  const parts = split.map(({ on: _on, ...options }) => options);
  return { columns: split.map(({ on }) => on), ...(given.some(isPlainObject) && { parts }) };
}

function checkKeyOptions(options: KeyOptions): void {
  checkChoice("deferrable", options.deferrable, ["immediate", "deferred"]);
  checkFlags(options, "nullsNotDistinct");
  checkClause(options.clause);
  if (options.include !== undefined) columnList("The option include", options.include);
}

function keySpec(kind: "primaryKey" | "unique", given: readonly KeyPart[], options: KeyOptions): ConstraintSpec {
  checkKeyOptions(options);
  const { columns, parts } = splitParts(`${kind}()`, given);
  if (parts === undefined && !columns.some((part) => part instanceof Ordering)) {
    return { kind, columns: columns as ColumnReference[], ...options };
  }
  const orderings = columns.map((part) => (part instanceof Ordering ? part.ordering : undefined));
  if (orderings.some((ordering) => ordering && (ordering.operand.kind !== "column" || ordering.nulls))) {
    throw new ArgumentError(`${kind}() takes only columns. For more, use index([…], { unique: true }).`);
  }
  return {
    kind,
    columns: columns.map((part, at) => (part instanceof Ordering ? new Expr(orderings[at]!.operand) : part)),
    parts: orderings.map((ordering, at) => ({ descending: ordering?.descending ?? false, ...parts?.[at] })),
    ...options,
  };
}

/** A primary key in an order of its own, or with a name or options. */
export function primaryKey(
  columns: readonly KeyPart[],
  options: Omit<KeyOptions, "nullsNotDistinct"> = {},
): ConstraintSpec {
  checkOptions("primaryKey()", options, ["name", "deferrable", "include", "clause"]);
  return keySpec("primaryKey", columns, options);
}

/** A UNIQUE constraint over one or more columns. */
export function unique(columns: readonly KeyPart[], options: KeyOptions = {}): ConstraintSpec {
  checkOptions("unique()", options, ["name", "deferrable", "include", "nullsNotDistinct", "clause"]);
  return keySpec("unique", columns, options);
}

const INDEX_OPTIONS = ["name", "where", "using", "with", "include", "comment", "clause"];

function indexSpec(owner: string, columns: readonly KeyPart[], options: IndexOptions & IndexDetails): ConstraintSpec {
  checkKeyOptions(options);
  warnUnlessFlag("unique", options.unique);
  checkComment(options.comment);
  if (options.with !== undefined) checkParameters("The option with", options.with);
  if (!everyValue(options.using).every((method) => typeof method === "string" && /^\w+$/.test(method))) {
    throw new ArgumentError('The option using takes the name of a method, such as "gin".');
  }
  if (options.nullsNotDistinct && !options.unique) {
    throw new ArgumentError("Only a unique index takes nullsNotDistinct. Add unique: true.");
  }
  const where = options.where === undefined ? undefined : criterionNode(options.where, `The where option of ${owner}`);
  return { kind: "index", ...splitParts(owner, columns), ...options, where };
}

/** An index over columns or expressions. With `where`, it holds only the rows that match. */
export function index(columns: readonly KeyPart[], options: IndexOptions = {}): ConstraintSpec {
  checkOptions("index()", options, [...INDEX_OPTIONS, "unique", "nullsNotDistinct"]);
  return indexSpec("index()", columns, options);
}

/** No two rows may match on all of these operators: `exclude([[c.room, "="], [c.during, "&&"]], { using: "gist" })`. */
export function exclude(
  pairs: readonly (readonly [part: KeyPart, operator: string])[],
  options: Omit<IndexOptions, "unique" | "nullsNotDistinct"> & { readonly deferrable?: Deferrable } = {},
): ConstraintSpec {
  checkOptions("exclude()", options, [...INDEX_OPTIONS, "deferrable"]);
  const isPair = (pair: unknown): boolean => Array.isArray(pair) && /^([\w"]+\.)?[-+*/<>=~!@#%^&|`?]+$/.test(pair[1]);
  if (!Array.isArray(pairs) || !pairs.every(isPair)) {
    throw new ArgumentError('exclude() takes pairs of a column and an operator, as in [[c.during, "&&"]].');
  }
  const operators = pairs.map(([, operator]) => operator as string);
  return indexSpec(
    "exclude()",
    pairs.map(([part]) => part as KeyPart),
    { ...options, operators },
  );
}

/** A CHECK constraint: no row may make the condition false. */
export function check(condition: Expression, options: CheckOptions = {}): ConstraintSpec {
  checkOptions("check()", options, ["name", "notValid", "column", "clause"]);
  checkNotValid(options);
  checkClause(options.clause);
  return { kind: "check", condition: criterionNode(condition, "check()"), ...options };
}

/** The same constraint, with each reference to a column put through `resolve`. */
export function withColumns(spec: ConstraintSpec, resolve: <T>(reference: T) => T): ConstraintSpec {
  return {
    ...spec,
    ...("columns" in spec && { columns: spec.columns.map(resolve) }),
    ...("include" in spec && { include: spec.include?.map(resolve) }),
    ...("column" in spec && { column: resolve(spec.column) }),
  } as ConstraintSpec;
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
