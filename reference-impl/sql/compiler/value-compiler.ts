import { UnsupportedError } from "../errors.js";
import { integerLiteral } from "../tree/build.js";
import type * as tree from "../tree/nodes.js";
import type { ExprNode } from "../tree/nodes.js";
import { isInteger, isNumeric, isText, TEXT, type SqlType } from "../types/sql-type.js";
import { ExpressionCompiler } from "./expression-compiler.js";

/** The aggregates that pass over a row whose first argument is null. */
const SKIPS_NULLS = /^(count|sum|avg|min|max|group_concat|bit_(and|or|xor)|std|(stddev|var)(_pop|_samp)?|variance)$/i;

function frameBound(offset: number | null, unbounded: string): string {
  if (offset === null) return `UNBOUNDED ${unbounded}`;
  return offset === 0 ? "CURRENT ROW" : `${Math.abs(offset)} ${offset < 0 ? "PRECEDING" : "FOLLOWING"}`;
}

function isSum(node: tree.ExprNode): boolean {
  return node.kind === "arithmetic" && (node.operator === "+" || node.operator === "-");
}

/** The places to which a computed value of this type is rounded, if it is a decimal that has a scale. */
export function decimalPlaces({ name, scale }: SqlType): number | undefined {
  return name === "decimal" ? scale : undefined;
}

/** Writes the expressions that compute a value: arithmetic, casts, functions, windows, CASE and JSON paths. */
export abstract class ValueCompiler extends ExpressionCompiler {
  /** "/" is true division and "div" truncates. Dividing by zero gives null. */
  protected arithmetic(node: tree.ArithmeticNode): string {
    // A sum reads from left to right without brackets, of which some parsers take only about a hundred.
    const a = isSum(node) && isSum(node.left) ? this.expression(node.left) : this.operand(node.left, "operand");
    const b = this.operand(node.right, "operand");
    if (node.operator === "/") return this.division(a, b, node);
    if (node.operator === "div") return this.quotient(a, b);
    return node.operator === "%" ? `${a} % NULLIF(${b}, 0)` : `${a} ${node.operator} ${b}`;
  }

  protected division(dividend: string, divisor: string, { type }: tree.ArithmeticNode): string {
    if (type.name === "float") return `CAST(${dividend} AS ${this.castType(type)}) / NULLIF(${divisor}, 0)`;
    const places = decimalPlaces(type);
    const quotient = `${dividend} / NULLIF(${divisor}, 0)`;
    return places === undefined ? quotient : this.rounded(quotient, places);
  }

  protected quotient(dividend: string, divisor: string): string {
    return `${dividend} / NULLIF(${divisor}, 0)`;
  }

  /** A decimal rounded to so many places, with halves away from zero. */
  protected rounded(value: string, places: number): string {
    return `ROUND(${value}, ${places})`;
  }

  protected cast({ operand, type }: tree.UnaryNode): string {
    const from = operand.type;
    const value = this.operand(operand);
    // A database's own enum would give its member's position, or have no such cast.
    const isNativeEnum = from.name === "enum" && (from.enumName ?? from.native) !== undefined;
    if (isNativeEnum && !isText(type)) return this.convert(this.convert(value, from, TEXT), TEXT, type);
    return this.convert(value, from, type);
  }

  /** Converts a value, alike on every database where the databases' own casts disagree. */
  protected convert(value: string, from: SqlType, to: SqlType): string {
    if (from.name === "boolean" && isText(to)) return `CASE ${value} WHEN TRUE THEN 'true' WHEN FALSE THEN 'false' END`;
    if (from.name === "boolean" && to.name === "boolean") return value;
    if (to.name === "boolean" && isNumeric(from)) return `(${value} <> 0)`;
    if (to.name === "boolean" && isText(from)) {
      return `CASE lower(${value}) WHEN 'true' THEN TRUE WHEN '1' THEN TRUE WHEN 'false' THEN FALSE WHEN '0' THEN FALSE END`;
    }
    return `CAST(${value} AS ${this.castType(to)})`;
  }

  /** The name of a type in a CAST. It has no length, at which text would silently be cut. */
  protected castType({ name, precision, scale }: SqlType): string {
    if (name === "decimal") return precision === undefined ? "NUMERIC" : `NUMERIC(${precision}, ${scale ?? 0})`;
    if (name === "float") return "DOUBLE PRECISION";
    if (name === "varchar" || name === "enum" || name === "unknown") return "TEXT";
    return name === "binary" ? "BLOB" : name.toUpperCase();
  }

  /** `window` is the call's OVER clause, if it has one. */
  protected call({ name, args, distinct, type }: tree.FunctionNode, window = ""): string {
    if (name === "now" && args.length === 0) return this.now();
    if (name === "round" && isInteger(type) && isInteger(args[0].type)) return this.operand(args[0]);
    const alternatives = name === "coalesce" || name === "nullif";
    const list = alternatives ? this.alternatives(args, type).join(", ") : this.list(args);
    const call = `${name}(${distinct ? "DISTINCT " : ""}${name === "count" && list === "" ? "*" : list})${window}`;
    const places = name === "avg" ? decimalPlaces(type) : undefined;
    return places === undefined ? call : this.rounded(call, places);
  }

  /** An aggregate with a `filter`. For a database with no FILTER clause, the other rows give it null. */
  protected filteredCall(node: tree.FunctionNode, window: string): string {
    if (!SKIPS_NULLS.test(node.name)) {
      throw new UnsupportedError(
        `${this.flavor.name} has no FILTER, and ${node.name}() may count nulls. Filter the rows in a subquery.`,
      );
    }
    const [result = integerLiteral(1), ...rest] = node.args;
    const first: ExprNode = { kind: "case", type: result.type, branches: [{ when: node.filter!, result }] };
    return this.call({ ...node, args: [first, ...rest], filter: undefined }, window);
  }

  /** The database's clock, to the millisecond. */
  protected now(): string {
    return "CURRENT_TIMESTAMP(3)";
  }

  /** Expressions of which one gives a value of `type`. */
  protected alternatives(nodes: readonly ExprNode[], type: SqlType): string[] {
    const usage = nodes.some(({ kind }) => kind === "column") ? "alternative" : "free";
    return nodes.map((node) => this.coerced(node, type, usage));
  }

  protected caseWhen({ branches, otherwise, type }: tree.CaseNode): string {
    const results = this.alternatives(
      [...branches.map(({ result }) => result), ...(otherwise ? [otherwise] : [])],
      type,
    );
    const whens = branches.map(({ when }, i) => `WHEN ${this.expression(when)} THEN ${results[i]}`);
    return `CASE ${whens.join(" ")}${otherwise === undefined ? "" : ` ELSE ${results.at(-1)}`} END`;
  }

  protected over({ operand, partitionBy, orderBy, frame }: tree.OverNode): string {
    const bounds = frame && `${frameBound(frame.start, "PRECEDING")} AND ${frameBound(frame.end, "FOLLOWING")}`;
    const clauses = [
      partitionBy.length > 0 && `PARTITION BY ${this.list(partitionBy)}`,
      orderBy.length > 0 && `ORDER BY ${orderBy.map((key) => this.ordering(key)).join(", ")}`,
      frame && `${frame.unit.toUpperCase()} BETWEEN ${bounds}`,
    ];
    const window = ` OVER (${clauses.filter(Boolean).join(" ")})`;
    return operand.filter === undefined ? this.call(operand, window) : this.filteredCall(operand, window);
  }

  /** `position` is that of the same expression among the selected ones, from 1. */
  protected ordering({ operand, descending, nulls }: tree.OrderingNode, position?: number): string {
    const key = `${position ?? this.expression(operand)}${descending ? " DESC" : ""}`;
    return nulls === undefined ? key : `${key} NULLS ${nulls.toUpperCase()}`;
  }

  protected jsonPath({ operand, path, type }: tree.JsonPathNode): string {
    const json = this.operand(operand);
    return type.name === "json" ? this.jsonAt(json, path) : this.convert(this.jsonTextAt(json, path), TEXT, type);
  }

  /** The JSON at a path, or NULL where there is none. */
  protected jsonAt(json: string, path: tree.JsonPathNode["path"]): string {
    return `JSON_QUERY(${json}, ${this.jsonPathLiteral(path)})`;
  }

  /** The scalar at a path as unquoted text, or NULL where it is missing or JSON's null. */
  protected jsonTextAt(json: string, path: tree.JsonPathNode["path"]): string {
    return `JSON_VALUE(${json}, ${this.jsonPathLiteral(path)})`;
  }

  /** A JSON path in the `$.key[0]` notation. */
  protected jsonPathLiteral(path: tree.JsonPathNode["path"]): string {
    const steps = path.map((step) => (typeof step === "number" ? `[${step}]` : `.${JSON.stringify(step)}`));
    return this.literalValue(`$${steps.join("")}`);
  }
}
