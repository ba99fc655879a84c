import { checkName, checkOptions, describeKind } from "../checks.js";
import { ArgumentError } from "../errors.js";
import { isNull, junction, negate, TRUE } from "../tree/build.js";
import type { ComparisonNode, ExprNode, FromNode, WindowFrame } from "../tree/nodes.js";
import { JSON_TYPE, type SqlType } from "../types/sql-type.js";
import { anyElement, containment, scalarOf } from "./containment.js";
import { EXPRESSION, Ordering, type Expression, type QueryLike } from "./expression.js";
import { criterionNode, expressionNode, freeNode, orderingNodes } from "./operands.js";
import {
  arithmetic,
  comparison,
  concatenation,
  escapeLike,
  likeness,
  membership,
  patternNode,
  range,
} from "./operators.js";
import { distance, textSearch, type MatchOptions } from "./search.js";

/** What an expression of `T` can be compared with. */
export type Operand<T> = T | Expression<T | null> | QueryLike | (T extends bigint ? number : never);
/** Decimals are strings, and mix with numbers. */
export type NumberOperand = number | bigint | string | Expression<number | bigint | string | null> | QueryLike;

/** A condition, as `where` and `filter` take it. */
export type Criterion = Expression<unknown>;

/** What `orderBy` takes: an expression, or one with a direction. */
export type SortKey = Expression | Ordering;

/** A column type such as `t.integer()`, where only its type matters. */
export interface TypeOf<T> {
  readonly type: SqlType;
  readonly field: { value: T };
}

/** The window of `over`: its partitions, its order and its frame. */
export interface WindowOptions {
  readonly partitionBy?: Expression | readonly Expression[];
  readonly orderBy?: SortKey | readonly SortKey[];
  /** Offsets from the current row: `[-2, 0]`. Null is unbounded. */
  readonly rows?: readonly [number | null, number | null];
  readonly range?: readonly [number | null, number | null];
}

// The methods that use these types take `T` through a default. Used directly, it would stop `Expr<string>` being an `Expr`.

/** `NoInfer`, but leaving a union one that a conditional type distributes over. */
type Given<T> = [T][T extends unknown ? 0 : never];
/** Some of a value: any of an object's members, and any of an array's elements. */
type Part<T> = T extends Date | Uint8Array
  ? T
  : T extends readonly (infer E)[]
    ? readonly Part<E>[]
    : T extends object
      ? { readonly [K in keyof T]?: Part<T[K]> }
      : T | (T extends bigint ? number : never);
/** What a document or an array of `T` can be searched for. */
type Sought<T> = unknown extends T ? unknown : T extends object ? Part<T> | Expression | QueryLike : never;
type ElementOf<T> = unknown extends T ? unknown : T extends readonly (infer E)[] ? E : never;
/** An element that is not itself an array or an object. */
type ScalarIn<T> = Exclude<Part<ElementOf<T>>, null | readonly unknown[]>;
type VectorOperand = readonly number[] | Float32Array | Expression<readonly number[] | null> | QueryLike;

/** Functions of one row, which the library knows to be no aggregates. */
const ROW_FUNCTION =
  /^(lower|upper|trim|length|substr|replace|abs|round|coalesce|nullif|now|row_number|(dense_)?rank|lag|lead)$/;

type Widened<T> = T extends string ? string : T;
/** The result is null wherever an operand may be. */
type NullOf<O> = O extends Expression<infer U> ? (unknown extends U ? never : Extract<U, null>) : Extract<O, null>;

type ValueOf<O> = NonNullable<O extends Expression<infer U> ? U : O>;
/** A whole number takes the type of a wider operand. A float cannot be told from an integer here: cast() it. */
type Mixed<T, O> = T extends number | bigint
  ? [ValueOf<O>] extends [never]
    ? T
    : [O] extends [Expression<string | null>]
      ? string
      : [ValueOf<O>] extends [bigint]
        ? bigint
        : T
  : T;

export function typeFrom(spec: unknown, owner: string): SqlType {
  const type = (spec as Partial<TypeOf<unknown>> | undefined)?.type;
  if (typeof type?.cacheKey === "string") return type;
  throw new ArgumentError(`${owner} takes a type such as t.integer(), not ${describeKind(spec)}.`);
}

function frameOf({ rows, range }: WindowOptions): WindowFrame | undefined {
  const bounds = rows ?? range;
  if (bounds === undefined) return undefined;
  if (
    (rows && range) ||
    bounds.length !== 2 ||
    !bounds.every((bound) => bound === null || Number.isSafeInteger(bound))
  ) {
    throw new ArgumentError("A window takes rows or range: two whole numbers or nulls, such as [null, 0].");
  }
  return { unit: rows ? "rows" : "range", start: bounds[0], end: bounds[1] };
}

/**
 * A SQL expression whose value reads as `T`. `Name` is its field in a row, and `Source` the table that an outer
 * join would have to miss for it to be null.
 */
export class Expr<T = unknown, Name extends string = string, Source extends string = string> implements Expression<T> {
  /** For type inference only. */
  declare readonly valueType?: { value: T; name: Name; source: Source };
  /** @internal */
  readonly node: ExprNode;
  readonly fieldName: string | undefined;
  /** @internal */
  declare readFrom?: FromNode;

  /** @internal */
  constructor(node: ExprNode, fieldName?: string) {
    this.node = node;
    this.fieldName = fieldName;
  }

  get [EXPRESSION](): true {
    return true;
  }

  get type(): SqlType {
    return this.node.type;
  }

  /** @internal Every comparison passes through here, so that an attribute can compare in its own way. */
  compare(operator: ComparisonNode["operator"], other: unknown): Expr<boolean> {
    return new Expr(comparison(this.node, operator, other));
  }

  /** `=`, or IS NULL for null. */
  eq(other: Operand<T> | null): Expr<boolean> {
    return this.compare("=", other);
  }

  /** `<>`, or IS NOT NULL for null. */
  ne(other: Operand<T> | null): Expr<boolean> {
    return this.compare("<>", other);
  }

  lt(other: Operand<T>): Expr<boolean> {
    return this.compare("<", other);
  }

  le(other: Operand<T>): Expr<boolean> {
    return this.compare("<=", other);
  }

  gt(other: Operand<T>): Expr<boolean> {
    return this.compare(">", other);
  }

  ge(other: Operand<T>): Expr<boolean> {
    return this.compare(">=", other);
  }

  /** Like `ne`, but null is a value as any other. */
  isDistinctFrom(other: Operand<T> | null): Expr<boolean> {
    return this.compare("distinct", other);
  }

  isNotDistinctFrom(other: Operand<T> | null): Expr<boolean> {
    return this.compare("notDistinct", other);
  }

  isNull(): Expr<boolean> {
    return new Expr(isNull(this.node));
  }

  isNotNull(): Expr<boolean> {
    return new Expr(isNull(this.node, true));
  }

  in(values: readonly Operand<T>[] | ReadonlySet<T> | QueryLike): Expr<boolean> {
    return new Expr(membership(this.node, values, false));
  }

  notIn(values: readonly Operand<T>[] | ReadonlySet<T> | QueryLike): Expr<boolean> {
    return new Expr(membership(this.node, values, true));
  }

  between(low: Operand<T>, high: Operand<T>): Expr<boolean> {
    return new Expr(range(this.node, low, high, false));
  }

  /** `%` and `_` are wildcards. Nothing escapes them unless `escape` names a character. */
  like(pattern: string | Expression, options: { escape?: string } = {}): Expr<boolean> {
    checkOptions("like()", options, ["escape"]);
    return new Expr(likeness(this.node, patternNode(pattern, options.escape), false));
  }

  ilike(pattern: string | Expression, options: { escape?: string } = {}): Expr<boolean> {
    checkOptions("ilike()", options, ["escape"]);
    return new Expr(likeness(this.node, patternNode(pattern, options.escape), true));
  }

  /**
   * Text has this text in it, matched literally. An array has this element, or all of these. JSON has this value in
   * it: these members of an object, and these elements of an array.
   */
  contains<Own = T>(sought: string | Sought<Given<Own>> | ScalarIn<Given<Own>>): Expr<boolean> {
    if (this.type.name === "json") return new Expr(containment(this.node, "contains", sought));
    return this.like(`%${escapeLike(sought, "contains()")}%`, { escape: "/" });
  }

  /** The reverse of `contains`, for an array or JSON. */
  containedBy<Own = T>(whole: Sought<Given<Own>>): Expr<boolean> {
    return new Expr(containment(this.node, "containedBy", whole));
  }

  /** An array, or one in JSON, has at least one of these elements. */
  overlaps<Own = T>(elements: Sought<Given<Own>>): Expr<boolean> {
    return new Expr(containment(this.node, "overlaps", elements));
  }

  /** An array, or one in JSON, has an element that meets the condition. With no condition, it has any at all. */
  any<Element = ElementOf<T>>(
    condition?: (element: Expr<NoInfer<Element>, string, never>) => Criterion,
  ): Expr<boolean> {
    if (typeof condition !== "function" && arguments.length > 0)
      throw new ArgumentError("any() takes a function such as (tag) => tag.eq(1). For a value, use contains().");
    return new Expr(
      anyElement(this.node, (element) => (condition ? criterionNode(condition(new Expr(element)), "any()") : TRUE)),
    );
  }

  /** Full-text search: the text, or a `tuple` of texts, has the words of the query. */
  match(query: string | Expression<string>, options: MatchOptions = {}): Expr<boolean> {
    return new Expr(textSearch(this.node, "match", query, options));
  }

  /** How well `match` does: higher for a better match, and zero for none. Each database has its own scale. */
  matchRank(query: string | Expression<string>, options: MatchOptions = {}): Expr<number, string, never> {
    return new Expr(textSearch(this.node, "matchRank", query, options));
  }

  /** The Euclidean distance between two vectors. */
  l2Distance<O extends VectorOperand>(other: O): Expr<number | Extract<T, null> | NullOf<O>, string, Source> {
    return new Expr(distance(this.node, "l2Distance", other));
  }

  /** The sum of the differences between two vectors. */
  l1Distance<O extends VectorOperand>(other: O): Expr<number | Extract<T, null> | NullOf<O>, string, Source> {
    return new Expr(distance(this.node, "l1Distance", other));
  }

  /** One less the cosine of the angle between two vectors. */
  cosineDistance<O extends VectorOperand>(other: O): Expr<number | Extract<T, null> | NullOf<O>, string, Source> {
    return new Expr(distance(this.node, "cosineDistance", other));
  }

  /** Negated, so that the nearest vector sorts first, as an index needs. */
  negativeInnerProduct<O extends VectorOperand>(other: O): Expr<number | Extract<T, null> | NullOf<O>, string, Source> {
    return new Expr(distance(this.node, "negativeInnerProduct", other));
  }

  startsWith(text: string): Expr<boolean> {
    return this.like(`${escapeLike(text, "startsWith()")}%`, { escape: "/" });
  }

  endsWith(text: string): Expr<boolean> {
    return this.like(`%${escapeLike(text, "endsWith()")}`, { escape: "/" });
  }

  /** Adds numbers, and concatenates text. */
  plus<O extends NumberOperand | T>(other: O): Expr<Mixed<Widened<T>, O> | NullOf<O>, string, Source> {
    return new Expr(arithmetic(this.node, "+", other));
  }

  minus<O extends NumberOperand | T>(other: O): Expr<Mixed<T, O> | NullOf<O>, string, Source> {
    return new Expr(arithmetic(this.node, "-", other));
  }

  times<O extends NumberOperand>(other: O): Expr<Mixed<T, O> | NullOf<O>, string, Source> {
    return new Expr(arithmetic(this.node, "*", other));
  }

  /** True division: integers give a float, and a decimal gains four places. Dividing by zero gives null. */
  dividedBy(other: NumberOperand): Expr<(T extends bigint ? number : T) | null, string, Source> {
    return new Expr(arithmetic(this.node, "/", other));
  }

  /** Integer division, towards zero. */
  quotient(other: NumberOperand): Expr<T | null, string, Source> {
    return new Expr(arithmetic(this.node, "div", other));
  }

  /** The remainder of `quotient`. */
  modulo(other: NumberOperand): Expr<T | null, string, Source> {
    return new Expr(arithmetic(this.node, "%", other));
  }

  negated(): Expr<T, string, Source> {
    return new Expr({ kind: "negate", type: this.type, operand: this.node });
  }

  /** Null if any part is null. */
  concat<O extends readonly (string | number | Expression)[]>(
    ...parts: O
  ): Expr<string | Extract<T, null> | NullOf<O[number]>, string, Source> {
    return new Expr(concatenation([this.node, ...parts.map((part) => freeNode(part, "concat()"))]));
  }

  and(...others: Criterion[]): Expr<boolean> {
    return new Expr(
      junction(
        "and",
        [this, ...others].map((each) => criterionNode(each, "and()")),
      )!,
    );
  }

  or(...others: Criterion[]): Expr<boolean> {
    return new Expr(
      junction(
        "or",
        [this, ...others].map((each) => criterionNode(each, "or()")),
      )!,
    );
  }

  not(): Expr<boolean> {
    return new Expr(negate(criterionNode(this, "not()")));
  }

  /** The JSON at a path of keys and positions. Follow it with `as(type)` to get a scalar. */
  path(...steps: (string | number)[]): Expr<unknown, string, Source> {
    const { node } = this;
    if (node.type.name !== "json") throw new ArgumentError("path() needs a JSON expression.");
    if (
      steps.length === 0 ||
      !steps.every((step) => typeof step === "string" || (Number.isSafeInteger(step) && step >= 0))
    ) {
      throw new ArgumentError("path() takes one or more keys and array positions.");
    }
    const nested = node.kind === "jsonPath";
    const path = nested ? [...node.path, ...steps] : steps;
    return new Expr({ kind: "jsonPath", type: JSON_TYPE, operand: nested ? node.operand : node, path });
  }

  /** Reads the value as another type, with no CAST in the SQL. After `path()`, extracts a scalar of that type. */
  as<U>(spec: TypeOf<U>): Expr<U, Name, Source> {
    const type = typeFrom(spec, "as()");
    const { node } = this;
    const operation = node.kind === "function" ? node.operation : undefined;
    if (operation?.name === "element" && node.type.name === "json" && type.name !== "json")
      return new Expr(scalarOf(node, type));
    const retypes =
      node.kind === "jsonPath" ||
      (node.kind === "function" && !operation) ||
      (node.kind === "bind" && node.name !== undefined);
    return new Expr(retypes ? { ...node, type } : { kind: "typed", type, operand: node }, this.fieldName);
  }

  /** Has an aggregate read only the rows for which all the criteria hold. */
  filter(...criteria: [Criterion, ...Criterion[]]): Expr<T, Name, Source> {
    const { node } = this;
    const call = node.kind === "over" ? node.operand : node;
    if (call.kind !== "function" || call.operation !== undefined || ROW_FUNCTION.test(call.name))
      throw new ArgumentError("An expression's filter() follows an aggregate, such as count() or sum(x).");
    if (criteria.length === 0) throw new ArgumentError("filter() needs at least one condition.");
    const filter = junction("and", [call.filter, ...criteria.map((each) => criterionNode(each, "filter()"))]);
    return new Expr(
      node.kind === "over" ? { ...node, operand: { ...call, filter } } : { ...call, filter },
      this.fieldName,
    );
  }

  /** Makes a window function of an aggregate or a ranking function. */
  over(options: WindowOptions = {}): Expr<T, Name, Source> {
    checkOptions("over()", options, ["partitionBy", "orderBy", "rows", "range"]);
    const operand = this.node;
    if (operand.kind !== "function" || operand.operation !== undefined)
      throw new ArgumentError("over() follows a function, such as sum(x) or func.rowNumber().");
    const partitionBy = [options.partitionBy ?? []].flat().map((key) => expressionNode(key, "partitionBy"));
    const orderBy = orderingNodes([options.orderBy ?? []].flat(), "orderBy");
    return new Expr(
      { kind: "over", type: operand.type, operand, partitionBy, orderBy, frame: frameOf(options) },
      this.fieldName,
    );
  }

  asc(): Ordering {
    return new Ordering({ kind: "ordering", operand: this.node, descending: false });
  }

  desc(): Ordering {
    return new Ordering({ kind: "ordering", operand: this.node, descending: true });
  }

  /** Names the expression's field in a row. */
  label<N extends string>(name: N): Expr<T, N, Source> {
    const labelled = new Expr<T, N, Source>(this.node, checkName("A label", name));
    if (this.readFrom !== undefined) labelled.readFrom = this.readFrom;
    return labelled;
  }
}
