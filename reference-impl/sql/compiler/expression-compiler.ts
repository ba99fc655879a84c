import { CompileError, UnsupportedError } from "../errors.js";
import { splitAtParameters } from "../expressions/named-parameters.js";
import type * as tree from "../tree/nodes.js";
import type { ExprNode } from "../tree/nodes.js";
import type { SqlType } from "../types/sql-type.js";
import { BaseCompiler } from "./base-compiler.js";

/**
 * Where a bind stands: compared with a column, assigned to one, as an alternative to one in CASE or COALESCE, in
 * arithmetic, in SQL text, or with nothing to take a type from.
 */
export type BindUsage = "compared" | "assigned" | "alternative" | "operand" | "embedded" | "free";

const NEEDS_BRACKETS = new Set([
  "comparison",
  "arithmetic",
  "and",
  "or",
  "concat",
  "not",
  "negate",
  "isNull",
  "isNotNull",
  "in",
  "like",
  "raw",
]);
const LONGEST_CHAIN = 50;

/** A long chain is written as a balanced tree, since databases limit the depth of an expression. */
function chain(operator: string, operands: readonly string[]): string {
  if (operands.length <= LONGEST_CHAIN) return operands.join(` ${operator} `);
  const half = operands.length >> 1;
  return `(${chain(operator, operands.slice(0, half))}) ${operator} (${chain(operator, operands.slice(half))})`;
}

/** Writes columns, binds and conditions in standard SQL. A flavor overrides the method of each node that it writes otherwise. */
export abstract class ExpressionCompiler extends BaseCompiler {
  /** The SQL for the element of each `any` whose condition is being written, by its level. */
  #elements: ReadonlyMap<number | undefined, string> | undefined;
  #elementAliases = 0;

  /** A select inside an expression, without brackets. */
  protected abstract subquery(query: tree.QueryNode, usage: "scalar" | "exists" | "in"): string;
  /** A table or an alias as a FROM names it. */
  protected abstract source(source: tree.SourceNode): string;
  /** The selected expression that has a label. */
  protected abstract labelled(name: string): ExprNode;
  protected abstract arithmetic(node: tree.ArithmeticNode): string;
  protected abstract cast(node: tree.UnaryNode): string;
  protected abstract jsonPath(node: tree.JsonPathNode): string;
  protected abstract call(node: tree.FunctionNode): string;
  protected abstract filteredCall(node: tree.FunctionNode, window: string): string;
  protected abstract over(node: tree.OverNode): string;
  protected abstract caseWhen(node: tree.CaseNode): string;

  expression(node: ExprNode, usage: BindUsage = "free"): string {
    switch (node.kind) {
      case "column":
        return this.column(node);
      case "bind":
        return this.bind(node, this.placeholder(node), usage);
      case "literal":
        return this.literalValue(node.value);
      case "comparison":
        return this.comparison(node);
      case "arithmetic":
        return this.arithmetic(node);
      case "and":
      case "or":
        return this.junction(node.kind.toUpperCase(), node.operands);
      case "concat":
        return this.concat(node);
      case "tuple":
        return `(${this.list(node.operands, usage)})`;
      case "not":
        return `NOT ${this.operand(node.operand)}`;
      case "negate":
        return `-${this.operand(node.operand, "operand")}`;
      case "isNull":
        return `${this.operand(node.operand)} IS NULL`;
      case "isNotNull":
        return `${this.operand(node.operand)} IS NOT NULL`;
      case "cast":
        return this.cast(node);
      case "typed":
        return this.operand(node.operand, usage);
      case "in":
        return this.membership(node);
      case "like":
        return this.like(node);
      case "function":
        if (node.operation?.name === "element") return this.#element(node.operation);
        if (node.operation !== undefined) return `(${this.operationCall(node)})`;
        return node.filter === undefined ? this.call(node) : this.filteredCall(node, "");
      case "over":
        return this.over(node);
      case "case":
        return this.caseWhen(node);
      case "subquery":
        return `(${this.subquery(node.query, "scalar")})`;
      case "exists":
        return `EXISTS (${this.subquery(node.query, "exists")})`;
      case "raw":
        return this.raw(node);
      case "identifier":
        return this.quote(node.name);
      case "labelReference":
        return this.operand(this.labelled(node.name));
      case "excluded":
        return this.excluded(node.name);
      case "jsonPath":
        return this.jsonPath(node);
      case "nextValue":
        return this.nextValue(node);
      case "bundle":
        throw new CompileError(
          "A composite stands for several columns. Compare it with eq(), or use one of its columns.",
        );
    }
  }

  /** An expression that is safe beside any operator. */
  protected operand(node: ExprNode, usage: BindUsage = "free"): string {
    const text = this.expression(node, usage);
    return NEEDS_BRACKETS.has(node.kind) ? `(${text})` : text;
  }

  protected list(nodes: readonly ExprNode[], usage: BindUsage = "free"): string {
    return nodes.map((node) => this.expression(node, usage)).join(", ");
  }

  protected column({ source, name }: tree.ColumnNode): string {
    const quoted = source.kind === "alias" && source.of.kind !== "table" ? this.label(name) : this.quote(name);
    if (this.options.bareColumns) return quoted;
    this.checkInSight(source, name);
    return `${this.sourceName(source)}.${quoted}`;
  }

  /** Dresses a placeholder, such as with a cast. */
  protected bind(_node: tree.BindNode, placeholder: string, _usage: BindUsage): string {
    return placeholder;
  }

  /** How a bind stands beside `other` in a comparison. */
  protected usageBeside(other: ExprNode): BindUsage {
    return other.kind === "column" || (other.kind === "tuple" && other.operands.every(({ kind }) => kind === "column"))
      ? "compared"
      : "free";
  }

  protected comparison({ left, operator, right }: tree.ComparisonNode): string {
    const a = this.comparable(this.operand(left, this.usageBeside(right)), left.type);
    const b = this.comparable(this.coerced(right, left.type, this.usageBeside(left)), right.type);
    if (operator === "distinct" || operator === "notDistinct") return this.distinctness(a, b, operator === "distinct");
    return `${a} ${operator} ${b}`;
  }

  /** A value in the form in which equal values compare as equal. */
  protected comparable(value: string, _type: SqlType): string {
    return value;
  }

  /** An operand that stands beside values of `type`, which the database may store in another way. */
  protected coerced(node: ExprNode, _type: SqlType, usage: BindUsage): string {
    return this.operand(node, usage);
  }

  protected distinctness(left: string, right: string, distinct: boolean): string {
    return `${left} IS ${distinct ? "" : "NOT "}DISTINCT FROM ${right}`;
  }

  protected junction(word: string, operands: readonly ExprNode[]): string {
    const loose = ({ kind }: ExprNode): boolean => kind === "and" || kind === "or" || kind === "raw";
    return chain(
      word,
      operands.map((node) => (loose(node) ? this.operand(node) : this.expression(node))),
    );
  }

  /** Null if any part is null. */
  protected concat({ operands }: tree.ListNode): string {
    return chain(
      "||",
      operands.map((node) => this.operand(node)),
    );
  }

  protected membership({ operand, among, negated }: tree.InNode): string {
    const members = "query" in among ? this.subquery(among.query, "in") : this.members(operand, among).join(", ");
    const tested = "query" in among ? this.operand(operand) : this.comparable(this.operand(operand), operand.type);
    return `${tested} ${negated ? "NOT IN" : "IN"} (${members})`;
  }

  /** The members of an IN. The last of a list of plain values is repeated to fill `listSize` placeholders. */
  protected members(operand: ExprNode, list: tree.BindNode | tree.ListNode): string[] {
    const usage = this.usageBeside(operand);
    if (list.kind !== "bind") {
      return list.operands.map((node) => this.comparable(this.coerced(node, operand.type, usage), node.type));
    }
    const encode = this.encoder(list);
    return Array.from({ length: list.listSize! }, (_, i) => {
      const member = this.placeholder(list, (given) => {
        const values = given as unknown[];
        return encode(values[Math.min(i, values.length - 1)]);
      });
      return this.comparable(this.bind(list, member, usage), list.type);
    });
  }

  protected like({ operand, pattern, ignoreCase }: tree.LikeNode): string {
    const side = (node: ExprNode): string => (ignoreCase ? `lower(${this.expression(node)})` : this.operand(node));
    return `${side(operand)} LIKE ${side(pattern)} ESCAPE '/'`;
  }

  protected raw({ parts: given, unsplit, params }: tree.RawNode): string {
    const parts = unsplit === undefined ? given : splitAtParameters(unsplit, this.flavor.quoting);
    // A closing comment must not swallow the rest of the statement.
    const last = parts.at(-1);
    const ending = typeof last === "string" && /--|#/.test(last.slice(last.lastIndexOf("\n") + 1)) ? "\n" : "";
    const write = (part: tree.RawNode["parts"][number]): string => {
      if (typeof part === "string") return part;
      if (part.kind === "table" || part.kind === "alias") return this.source(part);
      return part.kind === "raw" ? this.raw(part) : this.operand(part, "embedded");
    };
    const named = parts.filter((part) => typeof part !== "string" && (part.kind === "table" || part.kind === "alias"));
    return this.supplying(params, () =>
      this.within(this.scopes && [...this.scopes, named], () => parts.map(write).join("") + ending),
    );
  }

  /** Writes a node that has an `operation`. Standard SQL has no words for any of them. */
  protected operationCall({ name }: tree.FunctionNode): string {
    throw new UnsupportedError(
      `${this.flavor.name} has no ${name}(). Write it as SQL text, or filter in your program.`,
    );
  }

  /** A new name for the rows that an array's elements make. */
  protected elementAlias(): string {
    return this.quote(`element_${++this.#elementAliases}`);
  }

  /** The condition of an "any", in which `element` is the SQL for each element. */
  protected elementCondition({ operation, args }: tree.FunctionNode, element: string): string {
    const outer = this.#elements;
    this.#elements = new Map(outer).set(operation!.level, element);
    const condition = this.operand(args[1]);
    this.#elements = outer;
    return condition;
  }

  #element({ level }: tree.Operation): string {
    const element = this.#elements?.get(level);
    if (element === undefined) throw new CompileError("The element of any() can be used only inside its condition.");
    return element;
  }

  /** In an upsert, the value that was to be inserted into a column. */
  protected excluded(column: string): string {
    return `excluded.${this.quote(column)}`;
  }

  protected nextValue(node: tree.NextValueNode): string {
    this.require("sequences", "sequences");
    return `NEXT VALUE FOR ${this.tableName(node)}`;
  }
}
