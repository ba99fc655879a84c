import type { SqlFlavor } from "../flavor.js";
import type { Table } from "../schema/table.js";
import type { SqlType } from "../types/sql-type.js";

/**
 * The tree is plain data, never changed once built, so that one walker serves every kind of node.
 * An object with a `cacheKey` is an atom: it is identified by that key, and not looked into.
 */
export interface Atom {
  readonly cacheKey: string;
}

interface Typed<Kind extends string> {
  readonly kind: Kind;
  readonly type: SqlType;
}

export interface ColumnNode extends Typed<"column">, Partial<Atom> {
  readonly source: SourceNode;
  readonly name: string;
  /** The table's own column, which this one shows through any number of aliases. Unset on that column itself. */
  readonly origin?: ColumnNode;
  /** The model through which the column was reached. */
  readonly entity?: EntityNode;
}

/** A value kept out of the SQL text, and so out of the cache key. One that a mapping holds is pinned as an atom. */
export interface BindNode extends Typed<"bind">, Partial<Atom> {
  readonly value: unknown;
  /** Names the column or operand in an error. */
  readonly subject?: string;
  /** The value goes into a column, whose limits apply. */
  readonly storing?: boolean;
  /** A named parameter, whose `value` or `compute` is only its default. */
  readonly name?: string;
  readonly compute?: () => unknown;
  /** Derives a named parameter's value from what was supplied. */
  readonly derive?: (supplied: unknown) => unknown;
  /** Set when `value` is an array for IN: the number of placeholders, which may exceed its length. */
  readonly listSize?: number;
  /** `value` is a record of named parameters for the whole statement. */
  readonly supplies?: boolean;
}

export type ComparisonOperator = "=" | "<>" | "<" | "<=" | ">" | ">=";
export type ArithmeticOperator = "+" | "-" | "*" | "/" | "div" | "%";

export interface LiteralNode extends Typed<"literal"> {
  readonly value: null | boolean | number;
}
export interface ComparisonNode extends Typed<"comparison"> {
  readonly operator: ComparisonOperator | "distinct" | "notDistinct";
  readonly left: ExprNode;
  readonly right: ExprNode;
}
export interface ArithmeticNode extends Typed<"arithmetic"> {
  readonly operator: ArithmeticOperator;
  readonly left: ExprNode;
  readonly right: ExprNode;
}
export interface ListNode extends Typed<"and" | "or" | "concat" | "tuple"> {
  readonly operands: readonly ExprNode[];
}
/** `typed` only relabels its operand's type. */
export interface UnaryNode extends Typed<"not" | "negate" | "isNull" | "isNotNull" | "cast" | "typed"> {
  readonly operand: ExprNode;
}
export interface InNode extends Typed<"in"> {
  readonly operand: ExprNode;
  /** A list bind, a tuple of expressions, or a subquery. */
  readonly among: BindNode | ListNode | SubqueryNode;
  readonly negated: boolean;
}
/** The pattern's escape character is always "/". */
export interface LikeNode extends Typed<"like"> {
  readonly operand: ExprNode;
  readonly pattern: ExprNode;
  readonly ignoreCase: boolean;
}
export interface FunctionNode extends Typed<"function"> {
  readonly name: string;
  readonly args: readonly ExprNode[];
  readonly distinct?: boolean;
  /** An aggregate reads only the rows for which this holds. */
  readonly filter?: ExprNode;
  /** For a function that the library does not know: the positions of the arguments that were given as plain strings. */
  readonly strings?: readonly number[];
  /** Set where this is no function of the database's, but something that each database says in its own way. */
  readonly operation?: Operation;
}
export type VectorDistance = "l2Distance" | "l1Distance" | "cosineDistance" | "negativeInnerProduct";
/** Later releases may add names, so a compiler hands those that it does not know to its parent, which refuses them. */
export interface Operation {
  /**
   * "contains", "containedBy" and "overlaps" take two arrays or JSON values. "any" takes one and a condition, in which
   * "element" stands for each of its elements. "match" and "matchRank" take a bind, then the texts to search. A
   * `VectorDistance` takes two vectors.
   */
  readonly name: string;
  /** Pairs an "element" with its "any". */
  readonly level?: number;
  /** The structure of the JSON value that "contains" looks for. */
  readonly outline?: string;
  readonly language?: string;
  readonly nativeSyntax?: boolean;
}
export interface WindowFrame {
  readonly unit: "rows" | "range";
  /** Offsets from the current row: negative is preceding, null is unbounded. */
  readonly start: number | null;
  readonly end: number | null;
}
export interface OverNode extends Typed<"over"> {
  readonly operand: FunctionNode;
  readonly partitionBy: readonly ExprNode[];
  readonly orderBy: readonly OrderingNode[];
  readonly frame?: WindowFrame;
}
export interface CaseNode extends Typed<"case"> {
  readonly branches: readonly { readonly when: ExprNode; readonly result: ExprNode }[];
  readonly otherwise?: ExprNode;
}
export interface SubqueryNode extends Typed<"subquery" | "exists"> {
  readonly query: QueryNode;
}
/** SQL text, with nodes between its pieces. */
export interface RawNode extends Typed<"raw"> {
  readonly parts: readonly (string | ExprNode | SourceNode)[];
  /** The text with its `:name` parameters, where it must be split anew by the database's own quoting. */
  readonly unsplit?: string;
  readonly params?: BindNode;
}
export interface NameNode extends Typed<"identifier" | "labelReference" | "excluded"> {
  readonly name: string;
}
/** Gives JSON, or the scalar at the path when its type is another. */
export interface JsonPathNode extends Typed<"jsonPath"> {
  readonly operand: ExprNode;
  readonly path: readonly (string | number)[];
}
export interface NextValueNode extends Typed<"nextValue"> {
  readonly name: string;
  readonly schema?: string;
}
/** Several columns that read as one value. */
export interface BundleNode extends Typed<"bundle"> {
  readonly operands: readonly ExprNode[];
  readonly builder: Atom & { build(values: readonly unknown[]): unknown };
}

export type ExprNode =
  | ColumnNode
  | BindNode
  | LiteralNode
  | ComparisonNode
  | ArithmeticNode
  | ListNode
  | UnaryNode
  | InNode
  | LikeNode
  | FunctionNode
  | OverNode
  | CaseNode
  | SubqueryNode
  | RawNode
  | NameNode
  | JsonPathNode
  | NextValueNode
  | BundleNode;

export interface OrderingNode {
  readonly kind: "ordering";
  readonly operand: ExprNode;
  readonly descending: boolean;
  readonly nulls?: "first" | "last";
}

export interface NamedNode<N = ExprNode> {
  readonly name: string;
  readonly node: N;
}

export interface TableNode extends Atom {
  readonly kind: "table";
  readonly table: Table;
}

/** Two aliases are the same only if they are one object. */
export interface AliasNode {
  readonly kind: "alias";
  readonly name: string | undefined;
  /** The `of` of a recursive CTE leads back to its alias. */
  readonly of: TableNode | QueryNode | AliasNode;
  readonly cte?: "plain" | "recursive";
  /** The subquery sees what stands before it in the FROM. */
  readonly lateral?: boolean;
}

export interface JoinNode {
  readonly kind: "join";
  readonly left: FromNode;
  readonly right: FromNode;
  readonly on: ExprNode;
  readonly style: "inner" | "left" | "full";
}

/** A model, or an alias of one, as the SQL layer sees it. The ORM implements it. */
export interface EntityNode extends Partial<Atom> {
  readonly kind: "entity";
  readonly name: string;
  readonly from: FromNode;
  /** The same for a model and all its aliases. */
  readonly mapper: object;
  /** Stands in for the entity in a cache key, where it has no `cacheKey`. */
  readonly keyParts: unknown;
  /** What selecting the entity selects, by attribute. */
  readonly columns: readonly NamedNode[];
  /** Holds wherever the entity is read, such as a test of the discriminator. */
  readonly restriction: ExprNode | undefined;
  /** What a new row of the entity holds unless it is given another value, such as its discriminator. */
  readonly implied?: readonly Assignment[];
  /** Null only where an outer join found no row. */
  readonly presence: ExprNode;
  /** The entity as read from a subquery that selects it. */
  onto(alias: AliasNode): EntityNode;
  /** The criterion that the named attribute equals a value. */
  equals(attribute: string, value: unknown): ExprNode;
  /** What writing an attribute writes: pairs of a table's column and a value or expression. */
  assignments(attribute: unknown, value: unknown): [ColumnNode, unknown][];
}

export type SourceNode = TableNode | AliasNode;
export type FromNode = SourceNode | JoinNode | EntityNode;

export interface SelectItem {
  readonly name: string | undefined;
  readonly node: ExprNode | EntityNode;
  /** What the item is read from, where its expression alone does not say. */
  readonly from?: FromNode;
}

export interface Lock {
  readonly mode: "update" | "share";
  readonly wait: "wait" | "noWait" | "skipLocked";
  readonly of: readonly FromNode[];
  /** @internal The library's own, on rows that it is about to write. A database with no locks goes without. */
  readonly beforeWrite?: true;
}

/** Settings for the ORM, which the compiler passes over. They hold only plain data, nodes and atoms. */
export interface OptionNode {
  readonly kind: "option";
  readonly option: string;
  /** @internal An expression that the option selects, which `ref` can name. */
  readonly label?: NamedNode;
  /** For an option that restricts rows: how such options do so where no session compiles the statement. */
  readonly rules?: Atom & { restriction(options: readonly OptionNode[], entity: EntityNode): ExprNode | undefined };
}

export interface SelectNode {
  readonly kind: "select";
  readonly items: readonly SelectItem[];
  /** Rows are plain objects, not tuples. */
  readonly shaped?: boolean;
  readonly from?: readonly FromNode[];
  readonly where?: ExprNode;
  readonly groupBy?: readonly ExprNode[];
  readonly having?: ExprNode;
  readonly orderBy?: readonly OrderingNode[];
  readonly limit?: number;
  readonly offset?: number;
  readonly distinct?: boolean;
  /** With `distinct`: only these tell rows apart, and the first of each kind is kept. */
  readonly distinctOn?: readonly ExprNode[];
  readonly lock?: Lock;
  /** Which sources an enclosing statement supplies. Unset, it supplies all that it has. */
  readonly correlation?: { readonly except: boolean; readonly sources: readonly FromNode[] };
  readonly params?: BindNode;
  readonly options?: readonly OptionNode[];
  /** What `filterBy` refers to, where a join has moved it. */
  readonly joinPoint?: FromNode;
  /** The subquery onto which later clauses are moved, after `fromSelf` or a set operation. */
  readonly wrapped?: AliasNode;
  /** The members of this select's own FROM to which `CompileOptions.criteria` do not apply. */
  readonly exempt?: readonly EntityNode[];
  /** It was given `filterBy({})`, which keeps every row. */
  readonly emptyFilter?: boolean;
}

export type SetOperator = "UNION" | "UNION ALL" | "INTERSECT" | "EXCEPT";

export interface CompoundNode {
  readonly kind: "compound";
  readonly operator: SetOperator;
  readonly arms: readonly QueryNode[];
  /** Each arm is one row with no FROM, so the whole may be written as VALUES. */
  readonly listed?: boolean;
}

/** SQL text as a whole statement. */
export interface TextNode {
  readonly kind: "text";
  readonly text: RawNode;
  /** The types of its result columns, by name, where they were declared. */
  readonly columns?: readonly { readonly name: string; readonly type: SqlType }[];
}

export type QueryNode = SelectNode | CompoundNode | TextNode;

export interface Assignment {
  readonly column: ColumnNode;
  readonly value: ExprNode;
}

export interface Conflict {
  readonly target: readonly ColumnNode[];
  /** Empty for "do nothing". */
  readonly set: readonly Assignment[];
  /** The condition of the partial index that is the target. */
  readonly targetWhere?: { readonly cacheKey: string; readonly condition: ExprNode };
  /** A stored row is updated only where this holds. */
  readonly where?: ExprNode;
  /** @internal A stored row that is met by another key than the target must be left alone. */
  readonly exact?: boolean;
}

interface Write<Kind extends string> {
  readonly kind: Kind;
  readonly table: TableNode;
  readonly entity?: EntityNode;
  readonly returning?: readonly SelectItem[];
  /** Returned rows are plain objects, not tuples. */
  readonly shaped?: boolean;
  readonly options?: readonly OptionNode[];
  readonly params?: BindNode;
  /** It was given `filterBy({})`, which keeps every row. */
  readonly emptyFilter?: boolean;
}

export interface InsertNode extends Write<"insert"> {
  readonly columns: readonly ColumnNode[];
  readonly rows: readonly (readonly ExprNode[])[];
  readonly select?: QueryNode;
  readonly conflict?: Conflict;
}
export interface UpdateNode extends Write<"update"> {
  readonly set: readonly Assignment[];
  readonly where?: ExprNode;
}
export interface DeleteNode extends Write<"delete"> {
  readonly where?: ExprNode;
}

/** Never cached, since the schema that it describes may grow. */
export interface DdlNode {
  readonly kind: "ddl";
  render(flavor: SqlFlavor): string;
  /** @internal Set where a flavor may need several statements. `render` then gives them as one script. */
  statements?(flavor: SqlFlavor): readonly string[];
}

export type StatementNode = QueryNode | InsertNode | UpdateNode | DeleteNode | DdlNode;

let atomCount = 0;

export function newCacheKey(): string {
  return `#${(++atomCount).toString(36)}`;
}
