import {
  decimalPlaces,
  flattenItems,
  isInteger,
  isText,
  nativeName,
  SqlCompiler,
  UnsupportedError,
  sqlType,
  type BindUsage,
  type DriverValue,
  type QueryUsage,
  type SqlType,
  type tree,
} from "../../adapter-kit.js";
import { DECIMAL_DIGITS, DECIMAL_PLACES } from "./codecs.js";
import { comparedByPosition, extremeByPosition } from "./enum-order.js";
import { havingOverGroups } from "./groups.js";

/** As a limit it keeps every row, and makes the server copy a derived table rather than merge it. */
export const ALL_ROWS = "18446744073709551615";
/** The characters to which text can grow in a recursive CTE. */
const LONGEST_GROWN_TEXT = 1_000_000;

const CAST_TYPES: Readonly<Partial<Record<SqlType["name"], string>>> = {
  float: "DOUBLE",
  boolean: "SIGNED",
  date: "DATE",
  time: "TIME(6)",
  timestamp: "DATETIME(3)",
  binary: "BINARY",
  json: "JSON",
};

export function isTemporal({ name }: SqlType): boolean {
  return name === "timestamp" || name === "date" || name === "time";
}

/** Whether a CASE, such as a batch's, only picks one of several values that are sent as text though they are not. */
function choosesAmongTexts({ branches, otherwise }: tree.CaseNode, type: SqlType): boolean {
  const isSentAsText = type.name === "decimal" || type.name === "json" || isTemporal(type);
  if (!isSentAsText || otherwise !== undefined || type.storage === "epochMilliseconds") return false;
  return branches.every(({ result }) => result.kind === "bind" && result.type === type);
}

function signed(operand: tree.ExprNode): tree.ExprNode {
  const { name, unsigned } = operand.type;
  if (!unsigned) return operand;
  const type = name === "bigint" ? sqlType("decimal", { precision: 20, scale: 0 }) : sqlType("bigint");
  return { kind: "cast", type, operand };
}

/** Writes the expressions and selects of MySQL and MariaDB. */
export class MysqlQueryCompiler extends SqlCompiler {
  readonly #inheritedLocks = new Map<tree.SelectNode, tree.Lock>();

  override quote(name: string): string {
    return `\`${name.replaceAll("`", "``")}\``;
  }

  /** The session is set up so that a backslash escapes. Quotes are doubled, which is safe in either mode. */
  override literalValue(value: DriverValue): string {
    if (typeof value !== "string") return super.literalValue(value);
    return super.literalValue(value.replaceAll("\\", "\\\\").replaceAll("\0", "\\0"));
  }

  /** A number arrives as a DOUBLE, and a decimal or a date as text. Uncast, they would be computed with as such. */
  protected override bind(node: tree.BindNode, placeholder: string, usage: BindUsage): string {
    const { type } = node;
    if (usage === "assigned") return placeholder;
    if (type.name === "json") return this.json(placeholder);
    if (type.bytes === 4 && usage !== "embedded") return `CAST(${placeholder} AS FLOAT)`;
    if (type.name === "decimal") {
      if (this.options.literalBinds) return `(${placeholder.replaceAll("'", "")})`;
      return `CAST(${placeholder} AS DECIMAL(${DECIMAL_DIGITS}, ${placesFor(node, usage)}))`;
    }
    if (usage === "compared" || usage === "embedded") return placeholder;
    // Any Date may have been read with microseconds, which a coarser cast would round.
    if (type.name === "timestamp" && (!this.options.literalBinds || /\.\d{4}/.test(placeholder)))
      return `CAST(${placeholder} AS DATETIME(6))`;
    const exact = isInteger(type) && !this.options.literalBinds;
    return exact || isTemporal(type) ? `CAST(${placeholder} AS ${this.castType(type)})` : placeholder;
  }

  override assigned(value: tree.ExprNode, type: SqlType): string {
    if (value.kind === "case" && !this.options.literalBinds && choosesAmongTexts(value, type)) {
      // A cast would respell each value, which shows in a column that is really text.
      const whens = value.branches.map(
        ({ when, result }) => `WHEN ${this.expression(when)} THEN CONCAT(${super.assigned(result, type)})`,
      );
      return `CASE ${whens.join(" ")} END`;
    }
    // A column that is declared finer than a millisecond gets the clock to its own precision, as its default must.
    const isClock = value.kind === "function" && value.name === "now" && value.args.length === 0;
    const isFine = type.name === "timestamp" && (type.precision ?? 3) > 3 && !type.lenient;
    return isClock && isFine ? `CURRENT_TIMESTAMP(${type.precision})` : super.assigned(value, type);
  }

  /** Marks text as JSON. */
  protected json(text: string): string {
    return `CAST(${text} AS JSON)`;
  }

  protected override castType(type: SqlType): string {
    const { name, precision, scale = precision === undefined ? DECIMAL_PLACES : 0 } = type;
    if (name === "decimal") return `DECIMAL(${precision ?? DECIMAL_DIGITS}, ${Math.min(scale, DECIMAL_PLACES)})`;
    if (name === "timestamp" && precision !== undefined && precision > 3) return `DATETIME(${precision})`;
    const native = nativeName(type, this.flavor) ?? "";
    if (type.bytes === 4) return "FLOAT";
    if (isInteger(type))
      return name === "bigint" && (type.unsigned || /unsigned/i.test(native)) ? "UNSIGNED" : "SIGNED";
    return CAST_TYPES[name] ?? (/^CHAR\(\d+\)$/.test(native) && name === "text" ? native : "CHAR");
  }

  protected override convert(value: string, from: SqlType, to: SqlType): string {
    if (to.name === "json") return this.json(value);
    if (to.name === "uuid") return `lower(${value})`;
    const places = decimalPlaces(from);
    // Not ROUND, which on MySQL adds no places that the value lacks.
    if (places !== undefined && isText(to))
      return super.convert(super.convert(value, from, sqlType("decimal", { scale: places })), from, to);
    return super.convert(value, from, to);
  }

  protected override comparison(node: tree.ComparisonNode): string {
    return super.comparison(comparedByPosition(node, (text) => this.literalValue(text)));
  }

  protected override distinctness(left: string, right: string, distinct: boolean): string {
    return distinct ? `NOT (${left} <=> ${right})` : `${left} <=> ${right}`;
  }

  /** With an unsigned operand, a result below zero would be an error. */
  protected override arithmetic(node: tree.ArithmeticNode): string {
    const { left, right, operator } = node;
    if (!(left.type.unsigned || right.type.unsigned) || !["+", "-", "*"].includes(operator))
      return super.arithmetic(node);
    return super.arithmetic({ ...node, left: signed(left), right: signed(right) });
  }

  protected override quotient(dividend: string, divisor: string): string {
    return `${dividend} DIV NULLIF(${divisor}, 0)`;
  }

  protected override concat({ operands }: tree.ListNode): string {
    return `CONCAT(${operands.map((node) => this.expression(node, isText(node.type) ? "embedded" : "free")).join(", ")})`;
  }

  protected override call(node: tree.FunctionNode, window = ""): string {
    const extreme = extremeByPosition(node, (text) => this.literalValue(text));
    if (extreme !== undefined) return `ELT(${super.call(extreme.call, window)}, ${extreme.members.join(", ")})`;
    return super.call(node.name === "length" ? { ...node, name: "char_length" } : node, window);
  }

  /** Null sorts as the least value. Anything else takes a sort key of its own. */
  protected override ordering(node: tree.OrderingNode, position?: number): string {
    const { operand, descending, nulls } = node;
    const key = super.ordering({ ...node, nulls: undefined }, position);
    if (nulls === undefined || nulls === (descending ? "last" : "first")) return key;
    return `${this.operand(operand)} IS ${nulls === "first" ? "NOT " : ""}NULL, ${key}`;
  }

  protected override jsonAt(json: string, path: tree.JsonPathNode["path"]): string {
    return `JSON_EXTRACT(${json}, ${this.jsonPathLiteral(path)})`;
  }

  protected override jsonTextAt(json: string, path: tree.JsonPathNode["path"]): string {
    const value = this.jsonAt(json, path);
    return `CASE JSON_TYPE(${value}) WHEN 'NULL' THEN NULL ELSE JSON_UNQUOTE(${value}) END`;
  }

  protected override select(given: tree.SelectNode, usage: QueryUsage): string {
    const node = this.#locking(given);
    const having = havingOverGroups(node, (name) => this.labelled(name));
    return super.select(having === node.having ? node : { ...node, having }, usage);
  }

  /** A lock does not reach into a subquery by itself, so one whose rows are the select's own is given the lock too. */
  #locking(given: tree.SelectNode): tree.SelectNode {
    const lock = given.lock ?? this.#inheritedLocks.get(given);
    if (lock === undefined) return given;
    const leftmost = (from: tree.FromNode | undefined): tree.FromNode | undefined =>
      from?.kind === "join" ? leftmost(from.left) : from?.kind === "entity" ? leftmost(from.from) : from;
    const inherit = (of: tree.AliasNode["of"]): void => {
      if (of.kind === "alias") inherit(of.of);
      else if (of.kind === "compound")
        throw new UnsupportedError("The rows of a union cannot be locked from outside. Lock each of its selects.");
      else if (of.kind === "select") this.#inheritedLocks.set(of, { ...lock, of: [] });
    };
    // Where no FROM is stated, the rows are those of the first column's source.
    const implied = flattenItems(given.items).flatMap(({ node }) => (node.kind === "column" ? node.source : []));
    for (const from of (lock.of.length > 0 ? lock.of : [given.from?.[0] ?? implied[0]]).map(leftmost))
      if (from?.kind === "alias") inherit(from);
    return given.lock === undefined ? { ...given, lock } : given;
  }

  /** A LIMIT is not allowed directly inside IN. */
  protected override subquery(query: tree.QueryNode, usage: "scalar" | "exists" | "in"): string {
    if (usage !== "in" || query.kind !== "select" || (query.limit === undefined && !query.offset)) {
      return super.subquery(query, usage);
    }
    return `SELECT * FROM (${this.query(query, "derived")}) AS ${this.quote("limited")}`;
  }

  protected override whereClause(conditions: readonly string[], hasFrom = true): string {
    return (hasFrom || conditions.length === 0 ? "" : " FROM DUAL") + super.whereClause(conditions);
  }

  protected override limitClause(limit: number | undefined, offset: number | undefined): string {
    return (limit === undefined && offset ? ` LIMIT ${ALL_ROWS}` : "") + super.limitClause(limit, offset);
  }

  protected override growingType(type: SqlType): SqlType | undefined {
    // A cast to SIGNED gives only as many bits as its operand has.
    if (isInteger(type)) return sqlType("decimal", { precision: 20, scale: 0 });
    if (type.name === "varchar" || type.name === "text")
      return sqlType("text", { native: `CHAR(${LONGEST_GROWN_TEXT})` });
    return type.name === "decimal" ? sqlType("decimal") : undefined;
  }
}

/** As many places as the value may have. A number in arithmetic is typed by its own. */
function placesFor({ type, name }: tree.BindNode, usage: BindUsage): number {
  const { precision, scale } = type;
  if (precision !== undefined) return Math.min(DECIMAL_PLACES, DECIMAL_DIGITS - precision + (scale ?? 0));
  return Math.min(DECIMAL_PLACES, (usage === "operand" && name === undefined ? scale : undefined) ?? DECIMAL_PLACES);
}
