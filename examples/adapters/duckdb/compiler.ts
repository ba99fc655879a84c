import {
  decimalPlaces,
  flattenItems,
  isInteger,
  isText,
  SqlCompiler,
  sqlType,
  UnsupportedError,
} from "alkahest/adapter";
import type { BindUsage, DriverValue, QueryUsage, SqlType, tree } from "alkahest/adapter";

export const MOST_DIGITS = 38;
/** Every decimal has a scale here. This is that of one that declares none. */
export const USUAL_SCALE = 18;

const scaleOf = (type: SqlType): number => (isInteger(type) ? 0 : (type.scale ?? USUAL_SCALE));

/** For an upsert of several rows, a condition that finds each by its target. DuckDB returns the updated ones first. */
function placesOf(node: tree.StatementNode): ((write: Write) => string)[] {
  if (node.kind !== "insert" || node.rows.length < 2 || !node.conflict?.set.length) return [];
  const { target } = node.conflict;
  const positions = target.map((column) => node.columns.findIndex(({ name }) => name === column.name));
  if (target.length === 0 || positions.includes(-1)) return [];
  return node.rows.map(
    (row) => (write) => positions.map((at) => `${write(node.columns[at])} = ${write(row[at])}`).join(" AND "),
  );
}

type Write = (node: tree.ExprNode) => string;

/** RETURNING takes no parameter and no order, so for those the written rows are selected from. */
function selectsWritten(node: tree.StatementNode): boolean {
  if ((node.kind !== "insert" && node.kind !== "delete") || node.returning === undefined) return false;
  return flattenItems(node.returning).some((item) => item.node.kind !== "column") || placesOf(node).length > 0;
}

export class DuckdbCompiler extends SqlCompiler {
  /** The table whose name stands for the rows that the statement wrote. */
  #written: tree.TableNode | undefined;

  override statement(node: tree.StatementNode): string {
    return (selectsWritten(node) ? "WITH written AS (" : "") + super.statement(node);
  }

  /** A TIMESTAMP keeps microseconds, whatever precision its column declares. */
  override assigned(value: tree.ExprNode, type: SqlType): string {
    const sql = super.assigned(value, type);
    const { name, precision = 6 } = type;
    if (name !== "timestamp" || precision >= 6 || value.kind === "bind") return sql;
    return `time_bucket(INTERVAL '${10 ** (6 - precision)} microseconds', ${sql})`;
  }

  protected override returning(node: tree.InsertNode | tree.UpdateNode | tree.DeleteNode): string {
    if (!selectsWritten(node)) return super.returning(node);
    this.#written = node.table;
    const list = this.list(flattenItems(node.returning!).map((item) => item.node));
    const places = placesOf(node).map((finds, at) => `WHEN ${finds((one) => this.operand(one))} THEN ${at}`);
    const order = places.length === 0 ? "" : ` ORDER BY CASE ${places.join(" ")} END`;
    return ` RETURNING *) SELECT ${list} FROM written AS ${this.sourceName(node.table)}${order}`;
  }

  protected override sourceName(source: tree.SourceNode): string {
    return source === this.#written ? this.quote(source.table.name) : super.sourceName(source);
  }

  override literalValue(value: DriverValue): string {
    if (value instanceof Uint8Array) return `from_hex('${Buffer.from(value).toString("hex")}')`;
    return Array.isArray(value) ? String(value[0]).replace(/^-.*/, "($&)") : super.literalValue(value);
  }

  /** A parameter has the type of its value, which is right for integers and decimals. The others travel as text. */
  protected override bind({ type }: tree.BindNode, placeholder: string, usage: BindUsage): string {
    const isBare = usage === "assigned" || type.name === "unknown" || type.name === "decimal" || isInteger(type);
    return isBare || isText(type) ? placeholder : `${placeholder}::${this.castType(type)}`;
  }

  protected override castType(type: SqlType): string {
    if (type.name === "decimal") return `DECIMAL(${type.precision ?? MOST_DIGITS}, ${scaleOf(type)})`;
    if (type.name === "float") return type.bytes === 4 ? "FLOAT" : "DOUBLE";
    return isInteger(type) ? "BIGINT" : super.castType(type);
  }

  protected override convert(value: string, from: SqlType, to: SqlType): string {
    if (from.name === "timestamp" && isText(to))
      return `strftime(${value}, '%Y-%m-%d %H:%M:%S.${(from.precision ?? 3) > 3 ? "%f" : "%g"}')`;
    const places = decimalPlaces(from);
    if (places === undefined || !isText(to)) return super.convert(value, from, to);
    return super.convert(`CAST(${value} AS DECIMAL(${MOST_DIGITS}, ${places}))`, from, to);
  }

  /** JSON is text, in which the order of the keys would count. */
  protected override comparable(value: string, type: SqlType): string {
    return type.name === "json" ? `json_normalize(${value})` : value;
  }

  /** A tuple is a struct, in which two nulls are equal, so its parts are compared one by one. */
  protected override comparison(node: tree.ComparisonNode): string {
    const { left, operator, right } = node;
    if (left.kind !== "tuple" || right.kind !== "tuple" || /distinct/i.test(operator)) return super.comparison(node);
    const part = (at: number, operator: string): string =>
      this.operand({ ...node, operator, left: left.operands[at], right: right.operands[at] } as tree.ComparisonNode);
    const from = (at: number): string => {
      if (at === left.operands.length - 1) return part(at, operator);
      if (operator === "=") return `${part(at, "=")} AND ${from(at + 1)}`;
      if (operator === "<>") return `${part(at, "<>")} OR ${from(at + 1)}`;
      return `${part(at, operator[0])} OR ${part(at, "=")} AND (${from(at + 1)})`;
    };
    return `(${from(0)})`;
  }

  /** The rows of a subquery are compared as the standard says, unlike the structs of a list. */
  protected override membership(node: tree.InNode): string {
    const { operand, among, negated } = node;
    if (operand.kind !== "tuple" || "query" in among) return super.membership(node);
    return `${this.operand(operand)} ${negated ? "NOT IN" : "IN"} (VALUES ${this.members(operand, among).join(", ")})`;
  }

  /** A product is only as wide as its factors, so one is widened. */
  protected override arithmetic(node: tree.ArithmeticNode): string {
    const { left, operator, right, type } = node;
    if (operator !== "*") return super.arithmetic(node);
    if (isInteger(type)) return `${this.operand(left, "operand")} * ${this.operand(right, "operand")}::BIGINT`;
    if (type.name !== "decimal" || left.type.scale === undefined) return super.arithmetic(node);
    const wide = sqlType("decimal", { scale: left.type.scale });
    return super.arithmetic({ ...node, left: { kind: "cast", type: wide, operand: left } });
  }

  protected override compound(node: tree.CompoundNode, usage: QueryUsage): string {
    const isList = node.listed && node.arms.every(({ kind }) => kind === "select");
    return isList ? this.listedRows(node, usage) : super.compound(node, usage);
  }

  protected override onConflict(node: tree.InsertNode, conflict: tree.Conflict): string {
    if (conflict.targetWhere === undefined) return super.onConflict(node, conflict);
    throw new UnsupportedError("duckdb has no partial indexes, so none can be an upsert's target.");
  }

  protected override quotient(dividend: string, divisor: string): string {
    return `${dividend} // NULLIF(${divisor}, 0)`;
  }

  protected override division(dividend: string, divisor: string, node: tree.ArithmeticNode): string {
    const places = decimalPlaces(node.type);
    if (places === undefined) return super.division(dividend, divisor, node);
    return this.#exactQuotient(dividend, divisor, Math.max(scaleOf(node.left.type), scaleOf(node.right.type)), places);
  }

  /** DuckDB divides decimals as floats. This divides them as 128-bit integers, to one place more, and rounds. */
  #exactQuotient(dividend: string, divisor: string, scale: number, places: number): string {
    const whole = (value: string): string =>
      `CAST(CAST(${value} AS DECIMAL(${MOST_DIGITS}, ${scale})) * ${10n ** BigInt(scale)} AS HUGEINT)`;
    const digits = this.quotient(`${whole(dividend)} * ${10n ** BigInt(places + 1)}`, whole(divisor));
    return this.rounded(`CAST(${digits} AS DECIMAL(${MOST_DIGITS}, 0)) * 0.${"0".repeat(places)}1`, places);
  }

  protected override call(node: tree.FunctionNode, window = ""): string {
    const places = node.name === "avg" ? decimalPlaces(node.type) : undefined;
    if (places === undefined) return super.call(node, window);
    const [sum, count] = ["sum", "count"].map((name) => super.call({ ...node, name }, window));
    return this.#exactQuotient(sum, count, scaleOf(node.args[0].type), places);
  }

  protected override filteredCall(node: tree.FunctionNode, window: string): string {
    return this.call(node, ` FILTER (WHERE ${this.expression(node.filter!)})${window}`);
  }

  protected override growingType(type: SqlType): SqlType | undefined {
    if (type.name === "decimal") return sqlType("decimal", { scale: type.scale });
    return isInteger(type) ? sqlType("bigint") : undefined;
  }

  protected override now(): string {
    return "date_trunc('millisecond', now()::TIMESTAMP)";
  }

  protected override jsonAt(json: string, path: tree.JsonPathNode["path"]): string {
    return `json_extract(${json}, ${this.jsonPathLiteral(path)})`;
  }

  protected override jsonTextAt(json: string, path: tree.JsonPathNode["path"]): string {
    return `json_extract_string(${json}, ${this.jsonPathLiteral(path)})`;
  }

  /** A JSON pointer, since a path has no way to say the keys "" and "*". */
  protected override jsonPathLiteral(path: tree.JsonPathNode["path"]): string {
    const steps = path.map((step) => `/${String(step).replaceAll("~", "~0").replaceAll("/", "~1")}`);
    return this.literalValue(steps.join("") || "$");
  }

  protected override nextValue(node: tree.NextValueNode): string {
    return `nextval(${this.literalValue(this.tableName(node))})`;
  }
}
