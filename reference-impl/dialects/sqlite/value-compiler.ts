import {
  decimalPlaces,
  isInteger,
  isText,
  SqlCompiler,
  type BindUsage,
  type SqlType,
  type tree,
} from "../../adapter-kit.js";
import { readLegacyTimestamp } from "./legacy-timestamps.js";
import { MILLISECONDS_END } from "./timestamp-spellings.js";

const TIMESTAMP_FORMAT = "'%Y-%m-%d %H:%M:%f'";
const UNIX_EPOCH_AS_JULIAN_DAY = 2440587.5;
const MILLISECONDS_BEFORE_1970 = 62_135_596_800_000;
/** Places beyond the wanted ones, past which a difference from one half is taken for floating-point noise. */
const GUARD_PLACES = 6;

function inMilliseconds({ name, storage }: SqlType): boolean {
  return name === "timestamp" && storage === "epochMilliseconds";
}

/** SQLite has no decimals, dates or JSON of its own. This computes with the floats and the text that stand for them. */
export class SqliteValueCompiler extends SqlCompiler {
  /** Rounding to the result's scale takes the error of floating point out again. */
  protected override arithmetic(node: tree.ArithmeticNode): string {
    const places = decimalPlaces(node.type);
    return places && node.operator !== "/" ? `ROUND(${super.arithmetic(node)}, ${places})` : super.arithmetic(node);
  }

  protected override division(dividend: string, divisor: string, { type, right }: tree.ArithmeticNode): string {
    const places = decimalPlaces(type);
    if (places === undefined) return `CAST(${dividend} AS REAL) / NULLIF(${divisor}, 0)`;
    // Both are scaled to whole numbers, which floats hold exactly, so that a half is seen to be one.
    const shift = right.type.scale ?? 0;
    const wholeDivisor = shift === 0 ? divisor : `ROUND(${divisor} * 1e${shift})`;
    return `ROUND(ROUND(${dividend} * 1e${places + shift}) / NULLIF(${wholeDivisor}, 0)) / 1e${places}`;
  }

  /** The float nearest to 1.005 lies below it, so a plain ROUND would give 1.00. */
  protected override rounded(value: string, places: number, had?: number): string {
    if (had !== undefined && had <= places) return value;
    const further = had === undefined ? GUARD_PLACES : had - places;
    return `(ROUND(ROUND(${value} * 1e${places}, ${further})) / 1e${places})`;
  }

  protected override call(node: tree.FunctionNode, window = ""): string {
    const places = decimalPlaces(node.type);
    const [operand] = node.args;
    if (node.name === "round" && places !== undefined)
      return this.rounded(this.operand(operand), places, decimalPlaces(operand.type));
    if (node.name === "avg" && places !== undefined) {
      const [total, count] = ["sum", "count"].map((name) => super.call({ ...node, name }, window));
      return `(ROUND(ROUND(${total} * 1e${places}) / ${count}) / 1e${places})`;
    }
    if (node.name === "sum" && places) return `ROUND(${super.call(node, window)}, ${places})`;
    return super.call(node, window);
  }

  protected override now(): string {
    return `strftime(${TIMESTAMP_FORMAT}, 'now')`;
  }

  /** A CAST to a date would keep only its year, so those are made by functions. */
  protected override convert(given: string, from: SqlType, to: SqlType): string {
    if (inMilliseconds(from) && inMilliseconds(to)) return given;
    const value = inMilliseconds(from) ? `strftime(${TIMESTAMP_FORMAT}, ${given} / 1000.0, 'unixepoch')` : given;
    if (inMilliseconds(to))
      return `CAST(ROUND((julianday(${value}) - ${UNIX_EPOCH_AS_JULIAN_DAY}) * 86400000) AS INTEGER)`;
    if (to.name === "timestamp" && (to.precision ?? 3) > 3 && !this.options.bareColumns)
      return `(SELECT ${readLegacyTimestamp("given", "text")} FROM (SELECT ${value} AS given))`;
    if (to.name === "timestamp") return `strftime(${TIMESTAMP_FORMAT}, ${value})`;
    if (to.name === "date") return `date(${value})`;
    if (to.name === "time") return `rtrim(rtrim(strftime('%H:%M:%f', ${value}), '0'), '.')`;
    if (to.name === "uuid") return `lower(${value})`;
    if (to.name === "json") return `json(${value})`;
    if (isInteger(to) && (from.name === "float" || from.name === "decimal")) return `CAST(ROUND(${value}) AS INTEGER)`;
    const [had, wanted] = [decimalPlaces(from), decimalPlaces(to)];
    if (wanted !== undefined && !isInteger(from)) return this.rounded(value, wanted, had);
    // printf would take NULL for zero.
    if (had && isText(to)) return `iif(${value} IS NULL, NULL, printf('%.${had}f', ${value}))`;
    return super.convert(value, from, to);
  }

  protected override castType(type: SqlType): string {
    return type.name === "float" ? "REAL" : isInteger(type) ? "INTEGER" : super.castType(type);
  }

  protected override coerced(node: tree.ExprNode, type: SqlType, usage: BindUsage): string {
    const value = super.coerced(node, type, usage);
    const differs =
      node.type.name === "timestamp" && type.name === "timestamp" && inMilliseconds(node.type) !== inMilliseconds(type);
    return differs ? this.convert(value, node.type, type) : value;
  }

  /** Other databases round a computed number to its column, where SQLite would keep it as it is. */
  override assigned(value: tree.ExprNode, type: SqlType): string {
    const { name, scale = Infinity } = value.type;
    const places = isInteger(type) ? 0 : (decimalPlaces(type) ?? Infinity);
    const finer = places < Infinity && (name === "float" || (name === "decimal" && scale > places));
    if (finer) return this.convert(this.operand(value), value.type, type);
    if (name !== "timestamp") return super.assigned(value, type);
    const text = this.coerced(value, type, "assigned");
    const kept = type.precision ?? (type.legacy === undefined ? 3 : 6);
    const isComputedFiner = value.kind !== "bind" && (value.type.precision ?? 3) > kept;
    // A DEFAULT clause stays as it is in the tables that exist.
    if (isComputedFiner && kept < 3 && type.legacy === undefined && !this.options.bareColumns)
      return cutToPlaces(text, kept, type);
    const tooFine = isComputedFiner && (value.type.precision ?? 3) > 3 && kept <= 3 && !inMilliseconds(type);
    return tooFine ? `substr(${text}, 1, ${MILLISECONDS_END})` : text;
  }

  /** JSON is equal whatever its spacing and the order of its keys, so it is compared as a sorted list of its parts. */
  protected override comparable(value: string, type: SqlType): string {
    if (type.name !== "json") return value;
    const parts = "json_group_array(json_array(fullkey, type, atom) ORDER BY fullkey)";
    return `(SELECT ${parts} FROM json_tree(${value}) AS json_parts HAVING count(*) > 0)`;
  }

  /** In an older SQLite, such as libSQL's, a key ends at the first quotation mark, even an escaped one. */
  protected override jsonPathLiteral(path: tree.JsonPathNode["path"]): string {
    return super.jsonPathLiteral(path).replace(/\\./g, (escape) => (escape === '\\"' ? "\\u0022" : escape));
  }

  protected override jsonAt(json: string, path: tree.JsonPathNode["path"]): string {
    return `(${json} -> ${this.jsonPathLiteral(path)})`;
  }

  /** `->>` gives a number as a number, and a boolean as one too. */
  protected override jsonTextAt(json: string, path: tree.JsonPathNode["path"]): string {
    const at = this.jsonPathLiteral(path);
    return `iif(json_type(${json}, ${at}) IN ('text', 'null'), ${json} ->> ${at}, ${json} -> ${at})`;
  }
}

/** A stored timestamp with fewer than three decimals of a second. Division cuts towards zero, so it counts from the year 1. */
function cutToPlaces(stored: string, places: number, type: SqlType): string {
  const unit = 10 ** (3 - places);
  if (inMilliseconds(type))
    return `((${stored} + ${MILLISECONDS_BEFORE_1970}) / ${unit} * ${unit} - ${MILLISECONDS_BEFORE_1970})`;
  return `strftime(${TIMESTAMP_FORMAT}, substr(${stored}, 1, ${MILLISECONDS_END - (places === 0 ? 4 : 3 - places)}))`;
}
