// Writes an expression as the calls that build it. The text also stands for the expression wherever two are compared
// or hashed, so it must not change from one release to the next.
import { isPlainObject } from "../../sql/checks.js";
import { UnsupportedError } from "../../sql/errors.js";
import { typeSource } from "../../sql/source/type-source.js";
import type { BindNode, ExprNode, FunctionNode, RawNode } from "../../sql/tree/nodes.js";
import { isInteger, isText, type SqlType } from "../../sql/types/sql-type.js";
import { jsonNull, typeOfValue } from "../../sql/types/values.js";
import { plainType } from "./expressions.js";

// prettier-ignore
const METHODS: Readonly<Record<string, string>> = {
  "=": "eq", "<>": "ne", "<": "lt", "<=": "le", ">": "gt", ">=": "ge", distinct: "isDistinctFrom",
  notDistinct: "isNotDistinctFrom", "+": "plus", "-": "minus", "*": "times", "/": "dividedBy", div: "quotient",
  "%": "modulo", isNull: "isNull", isNotNull: "isNotNull", negate: "negated",
};
const TYPED_FUNCTIONS = ["lower", "upper", "trim", "length", "substr", "replace", "abs", "round", "now"];
const IDENTIFIER = /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u;

const quoted = (text: string): string => JSON.stringify(text);

export function propertyKey(name: string): string {
  return name === "__proto__" ? '["__proto__"]' : IDENTIFIER.test(name) ? name : quoted(name);
}

export function templateSource(text: string): string {
  return text.replace(/[\\`]|\$\{/g, "\\$&").replaceAll("\r", "\\r");
}

/** Prints expressions and values, and notes the names that they need. */
export class ExpressionPrinter {
  /** The exports of the library that were used, and `c` if a column was. */
  readonly used = new Set<string>();

  use(name: string): string {
    this.used.add(name);
    return name;
  }

  type(type: SqlType): string {
    this.use("t");
    return typeSource(plainType(type));
  }

  value(value: unknown): string {
    if (value === jsonNull) return this.use("jsonNull");
    if (typeof value === "bigint") return `${value}n`;
    if (value instanceof Date) return `new Date(${quoted(value.toISOString())})`;
    if (value instanceof Uint8Array) return `new Uint8Array([${value.join(", ")}])`;
    if (Array.isArray(value)) return `[${value.map((each) => this.value(each)).join(", ")}]`;
    if (!isPlainObject(value)) return typeof value === "string" ? quoted(value) : String(value);
    const entries = Object.entries(value).filter(([, each]) => each !== undefined);
    if (entries.length === 0) return "{}";
    return `{ ${entries.map(([key, each]) => `${propertyKey(key)}: ${this.value(each)}`).join(", ")} }`;
  }

  /** What is stored in a column: a bare value, or an expression. */
  stored(node: ExprNode): string {
    return node.kind === "bind" ? this.value(this.#constant(node)) : this.expression(node);
  }

  expression(node: ExprNode): string {
    switch (node.kind) {
      case "column":
        return this.use("c") + (IDENTIFIER.test(node.name) ? `.${node.name}` : `[${quoted(node.name)}]`);
      case "identifier":
        return this.#call("literalColumn", quoted(node.name), ...this.#ifKnown(node.type));
      case "bind":
        return this.#call("literal", this.value(this.#constant(node)), ...this.#ifKnown(node.type));
      case "literal":
        return node.value === null
          ? this.#call("literal", "null")
          : `${this.use("sql")}\`${String(node.value).toUpperCase()}\``;
      case "comparison":
      case "arithmetic":
        return `${this.expression(node.left)}.${METHODS[node.operator]}(${this.#beside(node.right, node.left.type)})`;
      case "isNull":
      case "isNotNull":
      case "negate":
        return `${this.expression(node.operand)}.${METHODS[node.kind]}()`;
      case "and":
      case "or":
      case "tuple":
        return this.#call(node.kind, ...node.operands.map((each) => this.expression(each)));
      case "not":
        return this.#call("not", this.expression(node.operand));
      case "concat":
        return `${this.use("func")}.concat(${node.operands.map((each) => this.#free(each)).join(", ")})`;
      case "cast":
        return this.#call("cast", this.#free(node.operand), this.type(node.type));
      case "typed":
        return `${this.expression(node.operand)}.as(${this.type(node.type)})`;
      case "in": {
        const { operand, among, negated } = node;
        if ("query" in among) break;
        const members =
          among.kind === "bind"
            ? (among.value as unknown[]).map((value) => this.value(value))
            : among.operands.map((each) => this.#beside(each, operand.type));
        return `${this.expression(operand)}.${negated ? "notIn" : "in"}([${members.join(", ")}])`;
      }
      case "like": {
        const { operand, pattern, ignoreCase } = node;
        const given =
          pattern.kind === "bind"
            ? quoted(pattern.value as string) + ((pattern.value as string).includes("/") ? ', { escape: "/" }' : "")
            : this.expression((pattern as FunctionNode).args[0]);
        return `${this.expression(operand)}.${ignoreCase ? "ilike" : "like"}(${given})`;
      }
      case "function":
        return this.#function(node);
      case "case": {
        const results = [...node.branches.map(({ result }) => result), ...(node.otherwise ? [node.otherwise] : [])];
        const written = this.#alternatives(results);
        const branches = node.branches.map(({ when }, at) => `[${this.expression(when)}, ${written[at]}]`);
        return this.#call("caseWhen", `[${branches.join(", ")}]`, ...written.slice(branches.length));
      }
      case "jsonPath": {
        const path = `${this.expression(node.operand)}.path(${node.path.map((step) => this.value(step)).join(", ")})`;
        return node.type.name === "json" ? path : `${path}.as(${this.type(node.type)})`;
      }
      case "nextValue": {
        const options = node.schema === undefined ? "" : `, { schema: ${quoted(node.schema)} }`;
        return `new ${this.use("Sequence")}(${quoted(node.name)}${options}).nextValue()`;
      }
      case "raw":
        return `${this.use("sql")}\`${this.#template(node)}\``;
    }
    throw unprintable(node.kind === "in" ? "subquery" : node.kind);
  }

  #function(node: FunctionNode): string {
    const { name, args, type } = node;
    const operation = (node as { operation?: { name: string } }).operation?.name;
    if (operation !== undefined) {
      if (!/^(contains|containedBy|overlaps|\w+Distance)$/.test(operation)) throw unprintable(`call of ${operation}()`);
      return `${this.expression(args[0])}.${operation}(${this.#beside(args[1], args[0].type)})`;
    }
    const callee = this.use("func") + (IDENTIFIER.test(name) ? `.${name}` : `[${quoted(name)}]`);
    if (name === "coalesce" || name === "nullif") {
      const rest = args.slice(1).map((each) => this.#beside(each, args[0].type));
      return `${callee}(${[this.expression(args[0]), ...rest].join(", ")})`;
    }
    const needsExpression = name === "abs" || name === "round";
    const list = args.map((each, at) => (needsExpression && at === 0 ? this.expression(each) : this.#free(each)));
    const typed = TYPED_FUNCTIONS.includes(name) || type.name === "unknown" ? "" : `.as(${this.type(type)})`;
    return `${callee}(${list.join(", ")})${typed}`;
  }

  #alternatives(nodes: readonly ExprNode[]): string[] {
    const model = nodes.find(({ kind, type }) => kind !== "bind" && kind !== "literal" && type.name !== "unknown");
    return nodes.map((node) => (model ? this.#beside(node, model.type) : this.#free(node)));
  }

  #template({ parts }: RawNode): string {
    const written = parts.map((part) => {
      if (typeof part === "string") return templateSource(part);
      if (part.kind === "table" || part.kind === "alias") throw unprintable("table");
      if (part.kind === "literal" && typeof part.value === "boolean") return String(part.value).toUpperCase();
      return part.kind === "raw" ? this.#template(part) : `\${${this.#free(part)}}`;
    });
    return written.join("");
  }

  /** An operand, which is a bare value where that takes the same type from its neighbour. */
  #beside(node: ExprNode, neighbour: SqlType): string {
    if (node.kind !== "bind" || neighbour.name === "unknown") return this.#free(node);
    const isBare = isAlike(node.type, neighbour) || ["number", "bigint"].includes(typeof node.value);
    return isBare ? this.value(this.#constant(node)) : this.expression(node);
  }

  /** An operand, which is a bare value where that says its own type. */
  #free(node: ExprNode): string {
    if (node.kind === "literal" && typeof node.value !== "boolean") return String(node.value);
    const own = node.kind === "bind" ? typeOfValue(node.value) : undefined;
    return own && isAlike(own, node.type) ? this.value(this.#constant(node as BindNode)) : this.expression(node);
  }

  #constant({ name, compute, value }: BindNode): unknown {
    if (name !== undefined || compute !== undefined) throw unprintable("parameter or function");
    return value;
  }

  #ifKnown(type: SqlType): string[] {
    return type.name === "unknown" ? [] : [this.type(type)];
  }

  #call(name: string, ...args: string[]): string {
    return `${this.use(name)}(${args.join(", ")})`;
  }
}

function isAlike(a: SqlType, b: SqlType): boolean {
  return a.name === b.name || (isText(a) && isText(b)) || (isInteger(a) && isInteger(b));
}

function unprintable(what: string): UnsupportedError {
  return new UnsupportedError(`A migration cannot hold an expression with a ${what} in it. Write that as sql\`…\`.`);
}
