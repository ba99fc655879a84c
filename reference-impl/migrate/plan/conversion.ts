// How values go from one type to another, and which of them would not arrive whole.
import type { DialectMigrations } from "../../engine/migration-contract.js";
import { bind, integerLiteral } from "../../sql/tree/build.js";
import type { ExprNode } from "../../sql/tree/nodes.js";
import { INTEGER, isInteger, isNumeric, isText, TEXT, type SqlType } from "../../sql/types/sql-type.js";
import type { Tools } from "./tools.js";

/** A condition that holds for the rows which a change would break, and what to say of them. */
export interface Misfit {
  readonly where: string;
  readonly problem: string;
}

const BITS: Readonly<Record<string, bigint>> = { smallint: 16n, integer: 32n, bigint: 64n };

export function describeType(type: SqlType): string {
  const { length, precision, scale, element, unsigned, native } = type;
  const variants = { real: type.bytes === 4, char: type.fixed, vector: type.vector, tsvector: type.tsvector };
  const name = Object.entries(variants).find(([, applies]) => applies)?.[0] ?? type.name;
  if (element !== undefined) return `array of ${describeType(element)}`;
  const sizes = [length, precision, scale].filter((size) => size !== undefined);
  return `${unsigned ? "unsigned " : ""}${name === "unknown" ? native : name}${sizes.length > 0 ? `(${sizes.join(", ")})` : ""}`;
}

/** Whether the values are the same ones in both, though the second may hold fewer of them. */
function isSameKind(from: SqlType, to: SqlType): boolean {
  if (from.element && to.element) return isSameKind(from.element, to.element) && !narrows(from.element, to.element);
  if (from.name === "json" && to.name === "json") return !to.element && (!to.vector || from.vector === true);
  if (isText(from) && isText(to)) return from.tsvector === to.tsvector;
  return from.name === to.name || (isNumeric(from) && isNumeric(to));
}

/** Whether the library knows a way between two types. Otherwise the migration must give an expression. */
export function isConvertible(from: SqlType, to: SqlType): boolean {
  if (isSameKind(from, to)) return true;
  const pair = [from, to];
  if (
    pair.some(
      ({ name, element, vector, tsvector }) => name === "binary" || name === "unknown" || element || vector || tsvector,
    )
  )
    return false;
  const has = (name: string): boolean => pair.some((type) => type.name === name);
  return pair.some(isText) || (has("boolean") && pair.some(isInteger)) || (has("date") && has("timestamp"));
}

function rangeOf({ name, unsigned }: SqlType): [least: bigint, most: bigint] {
  const size = 1n << BITS[name];
  return unsigned ? [0n, size - 1n] : [-size / 2n, size / 2n - 1n];
}

function finerThan(from: SqlType, to: SqlType): boolean {
  const usual = to.name === "time" ? 6 : 3;
  return (from.precision ?? usual) > (to.precision ?? usual);
}

/** Whether some values of the first type may be none of the second. */
export function narrows(from: SqlType, to: SqlType): boolean {
  if (to.element && from.element) return narrows(from.element, to.element);
  if (to.name === "enum") return from.name !== "enum" || from.values!.some((value) => !to.values!.includes(value));
  if (to.length !== undefined) {
    const longest = from.name === "enum" ? Math.max(...from.values!.map((value) => [...value].length)) : from.length;
    return from.name === "json"
      ? longest !== to.length
      : (longest ?? Infinity) > to.length || (to.fixed === true && !from.fixed);
  }
  if (isInteger(to) && isInteger(from)) return rangeOf(from)[0] < rangeOf(to)[0] || rangeOf(from)[1] > rangeOf(to)[1];
  if (to.name === "decimal" && to.precision !== undefined && from.name === "decimal") {
    const { precision = Infinity, scale = 0 } = from;
    return scale > to.scale! || precision - scale > to.precision - to.scale!;
  }
  if (from.name !== to.name) return to.name !== "text";
  return to.name === "float"
    ? to.bytes === 4 && from.bytes !== 4
    : ["time", "timestamp"].includes(to.name) && finerThan(from, to);
}

/** Writes conversions and their checks for one database. */
export class Converter {
  readonly #tools: Tools;
  readonly #dialect: DialectMigrations;

  constructor(tools: Tools, dialect: DialectMigrations) {
    this.#tools = tools;
    this.#dialect = dialect;
  }

  /** The old column's values in the new type's stored format. Undefined where they are stored alike. */
  value(column: ExprNode, to: SqlType): string | undefined {
    const tools = this.#tools;
    if (!isSameKind(column.type, to)) return tools.expression(cast(column, isText(to) ? TEXT : to));
    if (to.name !== "timestamp" || (to.storage === column.type.storage && to.legacy === column.type.legacy))
      return undefined;
    const converted = tools.assigned(column, to);
    return converted === tools.expression(column) ? undefined : converted;
  }

  /** The old values that the conversion would change or lose. */
  losses(column: ExprNode, to: SqlType): Misfit[] {
    const { expression } = this.#tools;
    const from = column.type;
    const old = expression(column);
    const value = this.value(column, to);
    const conditions = [this.#dialect.misfit?.(old, from, to), value && `(${value}) IS NULL`];
    const changesKind = !isSameKind(from, to);
    const isExact = from.name !== "json" && to.name !== "json";
    if ((changesKind && isExact) || (from.name === "decimal" && to.name === "float")) {
      const plain = isText(from) ? cast(column, TEXT) : column;
      const back = cast(cast(plain, isText(to) ? TEXT : to), isText(from) ? TEXT : from);
      const [returned, original] = [back, plain].map((one) => (isText(from) ? this.#exact(one) : expression(one)));
      conditions.push(`(${returned}) <> ${original}`);
    }
    if (changesKind && to.name === "uuid") conditions.push(`${old} NOT LIKE '________-____-____-____-____________'`);
    if (isInteger(from) && to.name === "float") {
      const most = 2 ** (to.bytes === 4 ? 24 : 53);
      conditions.push(`${old} NOT BETWEEN -${most} AND ${most}`);
    }
    const places = isInteger(to) ? 0 : to.name === "decimal" ? to.scale : undefined;
    if (
      places !== undefined &&
      (from.name === "float" || (from.name === "decimal" && (from.scale ?? Infinity) > places))
    ) {
      const rounded: ExprNode = {
        kind: "function",
        name: "round",
        type: { ...from, scale: places },
        args: [column, integerLiteral(places)],
      };
      conditions.push(`${expression(rounded)} <> ${old}`);
    }
    // CASE keeps a database from trying a conversion that an earlier condition has ruled out.
    const branches = conditions.flatMap((condition) => (condition ? [`WHEN ${condition} THEN 1`] : []));
    if (branches.length === 0) return [];
    const problem = `would not keep its value as ${describeType(to)}`;
    return [{ where: `CASE WHEN ${old} IS NULL THEN 0 ${branches.join(" ")} ELSE 0 END = 1`, problem }];
  }

  /** The new values that lie outside the type. `name` is their column. */
  excesses(name: string, to: SqlType): Misfit[] {
    const { quote, expression } = this.#tools;
    const value = quote(name);
    const text = cast({ kind: "identifier", type: TEXT, name }, TEXT);
    if (to.name === "enum") {
      const members = to.values!.map((member) => this.#exact(bind(TEXT, member)));
      return [
        { where: `${this.#exact(text)} NOT IN (${members.join(", ")})`, problem: "is none of the enum's members" },
      ];
    }
    if (to.name === "varchar") {
      const length = expression({ kind: "function", type: INTEGER, name: "length", args: [text] });
      const padded = { where: `${expression(text)} LIKE '% '`, problem: "ends in a space, which a char drops" };
      return [
        { where: `${length} > ${to.length}`, problem: `is longer than ${to.length} characters` },
        ...(to.fixed ? [padded] : []),
      ];
    }
    if (to.name === "binary" && to.length !== undefined) {
      return [{ where: `length(${value}) > ${to.length}`, problem: `is longer than ${to.length} bytes` }];
    }
    const problem = `is outside the range of ${describeType(to)}`;
    if (isInteger(to)) return [{ where: `${value} NOT BETWEEN ${rangeOf(to).join(" AND ")}`, problem }];
    if (to.name !== "decimal" || to.precision === undefined) return [];
    const limit = 10n ** BigInt(to.precision - to.scale!);
    return [{ where: `(${value} >= ${limit} OR ${value} <= -${limit})`, problem }];
  }

  #exact(text: ExprNode): string {
    const sql = this.#tools.expression(text);
    return this.#dialect.exactText?.(sql) ?? sql;
  }
}

export function cast(operand: ExprNode, type: SqlType): ExprNode {
  return { kind: "cast", type, operand };
}
