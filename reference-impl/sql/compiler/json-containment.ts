import { UnsupportedError } from "../errors.js";
import { isJsonScalar, type Outline } from "../expressions/containment.js";
import type { BindNode, ExprNode, FunctionNode } from "../tree/nodes.js";
import type { SqlType } from "../types/sql-type.js";

/** One element of a JSON array, in a subquery that goes through them all. */
export interface JsonElement {
  /** What the subquery reads. */
  readonly from: string;
  readonly json: string;
  /** As `JsonSql.key` would give it. */
  readonly key: string;
}

/** The pieces of one database's SQL from which conditions on JSON are put together. Each `json` is SQL for a value. */
export interface JsonSql {
  readonly database: string;
  operand(node: ExprNode): string;
  /** A placeholder for the JSON text that `write` makes of a bind's value. */
  bound(bind: BindNode, write: (value: unknown) => string): string;
  is(json: string, kind: "array" | "object"): string;
  member(json: string, key: string): string;
  /** A value that is equal just for equal scalars, JSON's null among them. */
  key(json: string): string;
  /** The scalar as a value of a type. */
  scalar(json: string, type: SqlType): string;
  elements(json: string): JsonElement;
  /** Whether any row of `from` meets the condition. */
  some(from: string, condition: string): string;
  /** The condition of an `any`, with this SQL for its element. */
  condition(node: FunctionNode, element: string): string;
}

type Path = readonly (string | number)[];

function partAt(value: unknown, path: Path): unknown {
  return path.reduce((parent, step) => (parent as Record<string | number, unknown>)[step], value);
}

class Containment {
  readonly #sql: JsonSql;

  constructor(sql: JsonSql) {
    this.#sql = sql;
  }

  some(json: string, condition: (element: JsonElement) => string): string {
    const element = this.#sql.elements(json);
    return this.#sql.some(element.from, condition(element));
  }

  /** `also` is a further condition on the element that is found. */
  has(json: string, key: string, also: (element: JsonElement) => string = (): string => ""): string {
    return this.some(json, (element) => `${element.key} = ${key}${also(element)}`);
  }

  hasAll(json: string, wanted: string, also?: (element: JsonElement) => string): string {
    return `NOT ${this.some(wanted, ({ key }) => `NOT ${this.has(json, key, also)}`)}`;
  }

  /** The wanted value's outline is written out, since SQL cannot recur over two documents at once. */
  holds(json: string, outline: Outline, bind: BindNode, path: Path): string {
    const sql = this.#sql;
    const part = (pick = (value: unknown): unknown => value): string =>
      sql.bound(bind, (value) => JSON.stringify(pick(partAt(value, path))));
    if (outline === 0) {
      const equal = `${sql.key(json)} = ${sql.key(part())}`;
      // Only at the top does an array contain a bare scalar.
      return path.length > 0 ? equal : `(${equal} OR ${sql.is(json, "array")} AND ${this.has(json, sql.key(part()))})`;
    }
    if ("members" in outline) {
      const members = outline.members.map(([key, each]) =>
        this.holds(sql.member(json, key), each, bind, [...path, key]),
      );
      return [sql.is(json, "object"), ...members].join(" AND ");
    }
    const scalars = (values: unknown): unknown => (values as unknown[]).filter(isJsonScalar);
    return [
      sql.is(json, "array"),
      ...(outline.scalars ? [this.hasAll(json, part(scalars))] : []),
      ...outline.nested.map(([position, each]) =>
        this.some(json, (element) => this.holds(element.json, each, bind, [...path, position])),
      ),
    ].join(" AND ");
  }
}

/**
 * Writes `contains`, `containedBy`, `overlaps` and `any` for a database that keeps arrays as JSON, with the meanings
 * that PostgreSQL gives them. Undefined for any other operation.
 */
export function jsonContainment(node: FunctionNode, sql: JsonSql): string | undefined {
  const { name, outline } = node.operation!;
  if (name !== "contains" && name !== "containedBy" && name !== "overlaps" && name !== "any") return undefined;
  const refuse = (what: string, remedy: string): never => {
    throw new UnsupportedError(`${sql.database} has no ${name}() ${what}. ${remedy}`);
  };
  const writer = new Containment(sql);
  const [container, other] = node.args;
  const { element } = container.type;
  const json = sql.operand(container);
  if (name === "any") {
    const value = (each: JsonElement): string =>
      element === undefined || element.name === "json" ? each.json : sql.scalar(each.json, element);
    const found = writer.some(json, (each) => sql.condition(node, value(each)));
    return `coalesce(${sql.is(json, "array")} AND ${found}, FALSE)`;
  }
  if (element?.name === "json") refuse("for an array of arrays or of JSON", "Declare the column with t.json().");
  const given = sql.operand(other);
  // A null in an array is SQL's, which equals nothing. In a document it is JSON's.
  const notNull = ({ key }: JsonElement): string =>
    element === undefined ? "" : ` AND ${key} <> ${sql.key("'null'")}`;
  let test: string;
  if (name === "overlaps")
    test = `${sql.is(json, "array")} AND ${writer.some(given, ({ key }) => writer.has(json, key, notNull))}`;
  else if (element !== undefined)
    test = name === "contains" ? writer.hasAll(json, given, notNull) : writer.hasAll(given, json, notNull);
  else if (outline !== undefined) test = writer.holds(json, JSON.parse(outline) as Outline, other as BindNode, []);
  else test = refuse("for JSON that is not given as a value to contains()", "Use contains(value), or any().");
  return `CASE WHEN ${json} IS NOT NULL AND ${given} IS NOT NULL THEN coalesce(${test}, FALSE) END`;
}
