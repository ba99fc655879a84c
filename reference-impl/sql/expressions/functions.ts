import { checkChoice, checkCount, checkName, checkOptions } from "../checks.js";
import { refuseExtra } from "../extra-arguments.js";
import { ArgumentError } from "../errors.js";
import { bind, existsNode, integerLiteral, junction, negate, NULL, tupleOf } from "../tree/build.js";
import type { ExprNode } from "../tree/nodes.js";
import {
  decimalOfScale,
  FLOAT,
  INTEGER,
  isInteger,
  TEXT,
  TIMESTAMP,
  UNKNOWN,
  type SqlType,
} from "../types/sql-type.js";
import { canonical } from "../types/values.js";
import { Expr, typeFrom, type Criterion, type Operand, type TypeOf } from "./expr.js";
import type { Expression, QueryLike } from "./expression.js";
import { criterionNode, expressionNode, freeNode, operandNode, queryNode, sqlNode } from "./operands.js";
import { concatenation, DIVISION_SCALE, refuseArrays } from "./operators.js";

/** An expression that no outer join makes null. */
type Scalar<T, Name extends string = string> = Expr<T, Name, never>;
type Value<V> =
  V extends Expression<infer T>
    ? T
    : V extends string
      ? string
      : V extends number
        ? number
        : V extends boolean
          ? boolean
          : V;

function joined(kind: "and" | "or", criteria: readonly Criterion[]): Expr<boolean> {
  const node = junction(
    kind,
    criteria.map((criterion) => criterionNode(criterion, `${kind}()`)),
  );
  if (node === undefined)
    throw new ArgumentError(`${kind}() needs at least one condition. Test for an empty list before calling it.`);
  return new Expr(node);
}

/** True when every criterion is. It needs at least one. */
export function and(...criteria: Criterion[]): Expr<boolean> {
  return joined("and", criteria);
}

/** True when any criterion is. It needs at least one. */
export function or(...criteria: Criterion[]): Expr<boolean> {
  return joined("or", criteria);
}

/** The opposite of a criterion. As in SQL, the opposite of null is null. */
export function not(criterion: Criterion): Expr<boolean> {
  refuseExtra("not()", arguments, 1, "Join several conditions with and() or or().");
  return new Expr(negate(criterionNode(criterion, "not()")));
}

/** True when the query finds a row. */
export function exists(query: QueryLike): Scalar<boolean> {
  refuseExtra("exists()", arguments, 1, "Put conditions in its select.");
  return new Expr(existsNode(queryNode(query, "exists()")));
}

/** A bound value, as an expression. */
export function literal<V>(value: V): Scalar<Value<V>>;
export function literal<T>(value: NoInfer<T>, type: TypeOf<T>): Scalar<T>;
export function literal(value: unknown, spec?: TypeOf<unknown>): Scalar<unknown> {
  if (spec === undefined) return new Expr(freeNode(value, "literal()"));
  const type = typeFrom(spec, "literal()");
  return new Expr(bind(type, canonical(type, value, false, "literal()")));
}

/** The options of `param`. */
export interface ParamOptions<T> {
  readonly type?: TypeOf<T>;
  /** Used when no value is supplied. A function is called at each execution. */
  readonly default?: T | (() => T);
  /** Derives the value from what was supplied, such as a request. */
  readonly from?: (supplied: never) => T;
}

/** A named parameter, supplied through `params()` or `execute()`. */
export function param<T = never>(name: string, options: ParamOptions<T> = {}): Scalar<T> {
  checkOptions("param()", options, ["type", "default", "from"]);
  if (options.from !== undefined && typeof options.from !== "function")
    throw new ArgumentError("The option from of param() is a function of what is supplied.");
  const computed = typeof options.default === "function";
  return new Expr({
    kind: "bind",
    type: options.type === undefined ? UNKNOWN : typeFrom(options.type, "param()"),
    name: checkName("A parameter's name", name),
    value: computed ? undefined : options.default,
    compute: computed ? (options.default as () => unknown) : undefined,
    derive: options.from as ((supplied: unknown) => unknown) | undefined,
  });
}

/** Refers to a selected expression by its label, in `orderBy`, `groupBy` or `having`. */
export function ref(label: string): Expr {
  refuseExtra("ref()", arguments, 1);
  return new Expr({ kind: "labelReference", type: UNKNOWN, name: checkName("A label", label) });
}

/** A column known only by its name, which is quoted. */
export function literalColumn<N extends string, T = unknown>(name: N, type?: TypeOf<T>): Expr<T, N> {
  const known = type === undefined ? UNKNOWN : typeFrom(type, "literalColumn()");
  return new Expr({ kind: "identifier", type: known, name: checkName("A column's name", name) }, name);
}

/** Several expressions as one row value, for `in` and for comparisons. */
export function tuple<const E extends readonly Expression[]>(
  ...parts: E
): Expr<{ -readonly [K in keyof E]: Value<E[K]> }> {
  if (parts.length < 2) throw new ArgumentError("tuple() takes two or more expressions.");
  return new Expr(tupleOf(parts.map((part) => expressionNode(part, "tuple()"))));
}

/** Converts a value to another type, in the database. */
export function cast<V, T>(value: V, type: TypeOf<T>): Expr<T | Extract<Value<V>, null>> {
  refuseExtra("cast()", arguments, 2);
  return new Expr({ kind: "cast", type: typeFrom(type, "cast()"), operand: freeNode(value, "cast()") });
}

function placesOf(node: ExprNode): number {
  if (node.type.name !== "decimal") return 0;
  const given = node.kind === "bind" && typeof node.value === "string" ? node.value.split(".")[1]?.length : undefined;
  return given ?? node.type.scale ?? Infinity;
}

/** Alternatives for one value: plain values take the type of the first expression among them. */
function alternatives(values: readonly unknown[], owner: string): { nodes: ExprNode[]; type: SqlType } {
  const model = values.map(sqlNode).find((node) => node !== undefined && node.type !== UNKNOWN);
  const nodes = values.map((value) =>
    value === null ? NULL : model ? operandNode(model, value) : freeNode(value, owner),
  );
  const types = nodes.map((node) => node.type).filter((type) => type !== UNKNOWN);
  const widest = ["float", "decimal", "bigint"].map((name) => types.find((type) => type.name === name)).find(Boolean);
  const type = widest ?? types[0] ?? UNKNOWN;
  // A narrow type would round or trim what the other alternatives give.
  if (type.bytes === 4 && types.some(({ bytes }) => bytes === undefined)) return { nodes, type: FLOAT };
  if (type.fixed && types.some(({ fixed }) => !fixed)) return { nodes, type: TEXT };
  if (type.name !== "decimal" || type.scale === undefined || type.conversion !== undefined) return { nodes, type };
  const scale = Math.max(...nodes.map(placesOf));
  return { nodes, type: scale > type.scale ? decimalOfScale(scale === Infinity ? undefined : scale) : type };
}

/** `caseWhen([[condition, result], …], otherwise)`. With no `otherwise`, other rows get null. */
export function caseWhen<const V, const O = null>(
  branches: readonly (readonly [Criterion, V])[],
  otherwise?: O,
): Expr<Value<V> | Value<O>> {
  if (
    !Array.isArray(branches) ||
    branches.length === 0 ||
    !branches.every((branch) => Array.isArray(branch) && branch.length === 2)
  ) {
    throw new ArgumentError("caseWhen() takes an array of [condition, result] pairs.");
  }
  const { nodes, type } = alternatives(
    [...branches.map(([, result]) => result as unknown), otherwise ?? null],
    "caseWhen()",
  );
  const built = branches.map(([when], i) => ({ when: criterionNode(when, "caseWhen()"), result: nodes[i]! }));
  return new Expr({ kind: "case", type, branches: built, otherwise: nodes.at(-1) });
}

function call<T, N extends string = string>(
  name: string,
  type: SqlType,
  args: readonly ExprNode[],
  distinct?: boolean,
): Scalar<T, N> {
  return new Expr({ kind: "function", type, name, args, distinct }, name);
}

interface AggregateOptions {
  readonly distinct?: boolean;
}

function isDistinct(owner: string, options: AggregateOptions | undefined): boolean | undefined {
  checkOptions(owner, options, ["distinct"]);
  checkChoice("distinct", options?.distinct, [true, false]);
  return options?.distinct === true || undefined;
}

/** With no argument, `count(*)`. */
export function count(...args: [] | [value: Expression, options?: AggregateOptions]): Scalar<number, "count"> {
  const operands = args.length === 0 ? [] : [expressionNode(args[0], "count()")];
  return call("count", INTEGER, operands, isDistinct("count()", args[1]));
}

/** The total of the values, or null when there is none. */
export function sum<T>(value: Expression<T>, options?: AggregateOptions): Scalar<T | null, "sum"> {
  const node = expressionNode(value, "sum()");
  const { type } = node;
  // One database would add four-byte floats up in four bytes.
  if (type.bytes === 4 && type.conversion === undefined)
    return call("sum", FLOAT, [{ kind: "cast", type: FLOAT, operand: node }], isDistinct("sum()", options));
  const plain = type.conversion === undefined && type.name === "decimal";
  return call("sum", plain ? decimalOfScale(type.scale) : type, [node], isDistinct("sum()", options));
}

/** Of integers a float; of a decimal, a decimal with four more places. */
export function avg<T>(
  value: Expression<T>,
  options?: AggregateOptions,
): Scalar<(T extends bigint ? number : T) | null, "avg"> {
  const node = expressionNode(value, "avg()");
  const { name, scale } = node.type;
  const type = name === "decimal" ? decimalOfScale(scale === undefined ? undefined : scale + DIVISION_SCALE) : FLOAT;
  const operand: ExprNode = isInteger(node.type) ? { kind: "cast", type: FLOAT, operand: node } : node;
  return call("avg", type, [operand], isDistinct("avg()", options));
}

/** The lowest value, or null when there is none. */
export function min<T>(value: Expression<T>): Scalar<T | null, "min"> {
  refuseExtra("min()", arguments, 1, "For the least of several values, use caseWhen().");
  const node = expressionNode(value, "min()");
  return call("min", node.type, [node]);
}

/** The highest value, or null when there is none. */
export function max<T>(value: Expression<T>): Scalar<T | null, "max"> {
  refuseExtra("max()", arguments, 1, "For the greatest of several values, use caseWhen().");
  const node = expressionNode(value, "max()");
  return call("max", node.type, [node]);
}

type Text = string | Expression<string | null>;
type Keeps<T, V> = Expr<T | Extract<Value<V>, null>>;

function fixed<T>(name: string, type: SqlType, args: readonly unknown[]): Scalar<T> {
  const nodes = args.map((arg) => freeNode(arg, `func.${name}()`));
  refuseArrays(`func.${name}()`, nodes);
  return call(name, type, nodes);
}

function shifted<T>(name: string, value: Expression<T>, offset: number): Expr<T | null> {
  const node = expressionNode(value, `func.${name}()`);
  return call(name, node.type, [node, integerLiteral(checkCount("An offset", offset))]);
}

/** The functions that have a known type and mean the same on every database. */
const PORTABLE = {
  count,
  sum,
  avg,
  min,
  max,
  lower: <V extends Text>(text: V): Keeps<string, V> => fixed("lower", TEXT, [text]),
  upper: <V extends Text>(text: V): Keeps<string, V> => fixed("upper", TEXT, [text]),
  trim: <V extends Text>(text: V): Keeps<string, V> => fixed("trim", TEXT, [text]),
  /** In characters. */
  length: <V extends Text>(text: V): Keeps<number, V> => fixed("length", INTEGER, [text]),
  /** `start` counts from 1. */
  substr: <V extends Text>(text: V, ...range: [start: Operand<number>, length?: Operand<number>]): Keeps<string, V> =>
    fixed("substr", TEXT, [text, ...range]),
  replace: <V extends Text>(text: V, from: Text, to: Text): Keeps<string, V> =>
    fixed("replace", TEXT, [text, from, to]),
  concat: <V extends (Text | number | Expression)[]>(...parts: V): Keeps<string, V[number]> =>
    new Expr(concatenation(parts.map((part) => freeNode(part, "func.concat()")))),
  abs: <T>(value: Expression<T>): Expr<T> => fixed("abs", expressionNode(value, "func.abs()").type, [value]),
  round<T>(value: Expression<T>, places = 0): Expr<T> {
    const node = expressionNode(value, "func.round()");
    const type = node.type.name === "decimal" ? decimalOfScale(checkCount("places", places)) : node.type;
    return call("round", type, [node, integerLiteral(checkCount("places", places))]);
  },
  coalesce<T, L extends Operand<NonNullable<T>> | null>(
    first: Expression<T>,
    ...rest: [...Operand<T>[], L]
  ): Scalar<NonNullable<T> | Extract<Value<L>, null>> {
    const { nodes, type } = alternatives([first, ...rest], "func.coalesce()");
    return call("coalesce", type, nodes);
  },
  nullif<T>(value: Expression<T>, unwanted: Operand<T>): Expr<T | null> {
    const node = expressionNode(value, "func.nullif()");
    return call("nullif", node.type, [node, operandNode(node, unwanted)]);
  },
  /** The database's clock, in UTC. */
  now: (): Scalar<Date> => call("now", TIMESTAMP, []),
  rowNumber: (): Scalar<number> => call("row_number", INTEGER, []),
  rank: (): Scalar<number> => call("rank", INTEGER, []),
  denseRank: (): Scalar<number> => call("dense_rank", INTEGER, []),
  lag: <T>(value: Expression<T>, offset = 1): Expr<T | null> => shifted("lag", value, offset),
  lead: <T>(value: Expression<T>, offset = 1): Expr<T | null> => shifted("lead", value, offset),
};

const FUNCTION_NAME = /^[A-Za-z_]\w*(\.[A-Za-z_]\w*)?$/;

/** SQL functions. Any other name calls the database's function of that name; `as(type)` types its result. */
export const func = new Proxy(PORTABLE, {
  get(portable, name): unknown {
    if (typeof name !== "string" || name === "then") return undefined;
    if (Object.hasOwn(portable, name)) return portable[name as keyof typeof PORTABLE];
    if (!FUNCTION_NAME.test(name))
      throw new ArgumentError("A function's name holds only letters, digits and underscores.");
    return (...given: unknown[]): Expr => {
      const args = given.map((arg) => freeNode(arg, `func.${name}()`));
      const positions = given.flatMap((arg, i) => (typeof arg === "string" ? [i] : []));
      const strings = positions.length > 0 ? positions : undefined;
      return new Expr({ kind: "function", type: UNKNOWN, name, args, strings }, name);
    };
  },
}) as typeof PORTABLE & Readonly<Record<string, (...args: unknown[]) => Expr>>;
