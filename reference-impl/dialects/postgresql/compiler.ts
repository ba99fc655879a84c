import {
  decimalPlaces,
  flattenItems,
  isInteger,
  isNumeric,
  isText,
  listedValues,
  nativeName,
  signedName,
  SqlCompiler,
  sqlType,
  UnsupportedError,
  valueListOf,
  type BindUsage,
  type DriverValue,
  type QueryUsage,
  type SqlType,
  type tree,
  type ValueList,
} from "../../adapter-kit.js";

/** A longer list goes as one array, which has no limit and makes one statement of every length. */
const LONGEST_SPELLED_LIST = 64;
/** PostgreSQL divides to 16 digits or the dividend's places, whichever is more. */
const GUARD_PLACES = 16;

const TYPE_NAMES: Readonly<Record<SqlType["name"], string>> = {
  smallint: "smallint",
  integer: "integer",
  bigint: "bigint",
  decimal: "numeric",
  float: "float8",
  boolean: "boolean",
  varchar: "text",
  text: "text",
  enum: "text",
  date: "date",
  time: "time",
  timestamp: "timestamp",
  uuid: "uuid",
  binary: "bytea",
  json: "jsonb",
  unknown: "text",
};

const TEXT_FUNCTIONS = new Set(["lower", "upper", "trim", "length", "substr", "replace"]);

/** JSON, and not one of the types that only other databases store as JSON. */
export function isDocument({ name, element, vector }: SqlType): boolean {
  return name === "json" && element === undefined && !vector;
}

function asText(operand: tree.ExprNode): tree.ExprNode {
  return operand.type.enumName === undefined ? operand : { kind: "cast", type: sqlType("text"), operand };
}

/** Writes PostgreSQL's SQL. */
export class PostgresqlCompiler extends SqlCompiler {
  override expression(node: tree.ExprNode, usage?: BindUsage): string {
    // Any type will do for a parameter that is only tested for null, but it must have one.
    const isUntyped =
      (node.kind === "isNull" || node.kind === "isNotNull") &&
      node.operand.kind === "bind" &&
      node.operand.type.name === "unknown";
    return super.expression(
      isUntyped ? { ...node, operand: { kind: "cast", type: sqlType("text"), operand: node.operand } } : node,
      usage,
    );
  }

  override literalValue(value: DriverValue): string {
    if (value instanceof Uint8Array) return `decode('${Buffer.from(value).toString("hex")}', 'hex')`;
    // An E string reads the same whatever standard_conforming_strings says.
    if (typeof value === "string" && value.includes("\\"))
      return `E${super.literalValue(value.replaceAll("\\", "\\\\"))}`;
    return super.literalValue(value);
  }

  /** A parameter takes the type of its neighbour, or else is text, so it is cast wherever that could be wrong. */
  protected override bind(node: tree.BindNode, placeholder: string, usage: BindUsage): string {
    const name = this.#bindType(node.type, usage);
    return name === undefined || (this.options.literalBinds && isNumeric(node.type))
      ? placeholder
      : `${placeholder}::${name}`;
  }

  #bindType(type: SqlType, usage: BindUsage): string | undefined {
    if (usage === "assigned" || type.name === "unknown") return undefined;
    // An integer column may be compared with a number that it could not hold.
    if (usage === "compared" && isInteger(type)) return "bigint";
    if (usage === "compared" || usage === "alternative") {
      return isNumeric(type) && nativeName(type, this.flavor) === undefined ? this.typeName(type) : undefined;
    }
    // In SQL text, a string may stand for a value of any type, as a quoted literal does.
    if (usage === "embedded" && (isText(type) || type.name === "timestamp")) return undefined;
    // An enum may be one of the database's own.
    return type.name === "enum" && type.enumName === undefined ? nativeName(type, this.flavor) : this.typeName(type);
  }

  /** A type's name with no length or scale, to which a cast would silently cut. */
  protected typeName(type: SqlType): string {
    const { name, element, enumName } = type;
    if (element !== undefined) {
      const isOwn = element.name === "unknown" || element.name === "enum";
      return `${(isOwn ? nativeName(element, this.flavor) : undefined) ?? this.typeName(element)}[]`;
    }
    if (enumName !== undefined) return this.tableName({ schema: type.enumSchema, name: enumName });
    if (type.vector) return nativeName(type, this.flavor) ?? "vector";
    if (type.tsvector) return "tsvector";
    if (type.bytes === 4) return "real";
    return name === "timestamp" && type.timezone ? "timestamptz" : TYPE_NAMES[signedName(type)];
  }

  protected override castType(type: SqlType): string {
    return type.name === "decimal" ? super.castType(type) : this.typeName(type);
  }

  protected override convert(value: string, from: SqlType, to: SqlType): string {
    if (from.name === "timestamp" && isText(to)) {
      const isFine = (from.precision ?? 3) > 3 && from.native === undefined;
      return `to_char(${value}, 'YYYY-MM-DD HH24:MI:SS.${isFine ? "US" : "MS"}')`;
    }
    if (isDocument(to) && from.element !== undefined) return `to_jsonb(${value})`;
    if (isDocument(to) && from.vector) return `${value}::text::jsonb`;
    const places = decimalPlaces(from);
    if (places !== undefined && isText(to)) return super.convert(this.rounded(value, places), from, to);
    return super.convert(from.name === "boolean" && isNumeric(to) ? `${value}::integer` : value, from, to);
  }

  /** The type `json` has no equality. On `jsonb` this cast does nothing. */
  protected override comparable(value: string, type: SqlType): string {
    return isDocument(type) ? `${value}::jsonb` : value;
  }

  /** A native enum is compared only with its own kind, where other databases take it for text. */
  protected override comparison(node: tree.ComparisonNode): string {
    const { left, right } = node;
    const isMixed = left.type.enumName !== right.type.enumName && isText(left.type) && isText(right.type);
    return super.comparison(isMixed ? { ...node, left: asText(left), right: asText(right) } : node);
  }

  override assigned(value: tree.ExprNode, type: SqlType): string {
    const converts = type.enumName !== undefined && value.type.enumName !== type.enumName && value.kind !== "bind";
    return super.assigned(converts ? { kind: "cast", type, operand: value } : value, type);
  }

  /** Other databases compute in 64 bits, and a product of 32-bit integers soon needs them. */
  protected override arithmetic(node: tree.ArithmeticNode): string {
    const { left, operator, right, type } = node;
    if (operator !== "*" || type.name !== "integer") return super.arithmetic(node);
    const factor = right.kind === "bind" ? this.placeholder(right) : this.operand(right, "operand");
    return `${this.operand(left, "operand")} * ${factor}::bigint`;
  }

  protected override division(dividend: string, divisor: string, node: tree.ArithmeticNode): string {
    const places = decimalPlaces(node.type);
    return super.division(
      places === undefined ? dividend : this.rounded(dividend, places + GUARD_PLACES),
      divisor,
      node,
    );
  }

  protected override call(node: tree.FunctionNode, window = ""): string {
    const { name, args } = node;
    const type = args[0]?.type.name;
    if (TEXT_FUNCTIONS.has(name) && args.some((arg) => arg.type.enumName !== undefined))
      return this.call({ ...node, args: args.map(asText) }, window);
    if (name === "round" && type === "float")
      return `round(${this.operand(args[0])}::numeric, ${this.list(args.slice(1))})::float8`;
    if (name === "substr") {
      const range = args.slice(1).map((arg) => `${this.operand(arg)}${arg.kind === "bind" ? "" : "::integer"}`);
      return `substr(${this.expression(args[0])}, ${range.join(", ")})`;
    }
    if ((name === "min" || name === "max") && (type === "boolean" || type === "uuid")) {
      return `(${name}(${this.operand(args[0])}::text COLLATE "C")${window})::${type}`;
    }
    return super.call(node, window);
  }

  protected override like({ operand: given, pattern, ignoreCase }: tree.LikeNode): string {
    // A type that the library does not know is cast to text, which would make a citext mind its case.
    const uncast = given.kind === "cast" && given.operand.type.name === "unknown" ? given.operand : given;
    const operand = /\bcitext"?$/i.test(nativeName(uncast.type, this.flavor) ?? "") ? uncast : given;
    const text = `${this.operand(operand)}${operand.type.name === "enum" || operand.type.fixed ? "::text" : ""}`;
    return `${text} ${ignoreCase ? "ILIKE" : "LIKE"} ${this.operand(pattern)} ESCAPE '/'`;
  }

  protected override membership(node: tree.InNode): string {
    const list = this.options.literalBinds ? undefined : valueListOf(node);
    // An array of arrays would be one array of their elements.
    const nests = list?.operands.some(({ type }) => type.element !== undefined);
    if (list === undefined || nests || list.size <= LONGEST_SPELLED_LIST) return super.membership(node);
    const tested = this.comparable(this.operand(node.operand), node.operand.type);
    if (list.operands.length === 1) return `${tested} ${node.negated ? "<> ALL" : "= ANY"} (${this.#array(list, 0)})`;
    const arrays = list.operands.map((_, i) => this.#array(list, i));
    return `${tested} ${node.negated ? "NOT IN" : "IN"} (SELECT * FROM unnest(${arrays.join(", ")}))`;
  }

  #array({ operands, binds }: ValueList, position: number): string {
    const [first] = binds[position];
    const encode = this.encoder(first);
    const array = this.gathered(binds[position], (values) => listedValues(first, values).map((value) => encode(value)));
    const operand = operands[position];
    const origin = operand.kind === "column" ? (operand.origin ?? operand) : undefined;
    if (!isText(first.type) || origin?.source.kind !== "table") {
      return `${array}::${first.type.name === "smallint" ? "integer" : this.typeName(first.type)}[]`;
    }
    // What is declared as text may be an enum or a citext in the database, so the array takes the column's own type.
    if (operands.length === 1) return array;
    return `coalesce(${array}, ARRAY(SELECT ${this.quote(origin.name)} FROM ${this.tableName(origin.source.table)} LIMIT 0))`;
  }

  /** A CASE of parameters would be text. A branch that is never taken gives it the column's own type. */
  protected override assignments(set: readonly tree.Assignment[]): string {
    const never: tree.ExprNode = { kind: "literal", type: sqlType("boolean"), value: false };
    const withColumnType = (assignment: tree.Assignment): tree.Assignment => {
      const { column, value: given } = assignment;
      const value = given.kind === "typed" ? given.operand : given;
      if (value.kind !== "case" || !isText(column.type) || !isText(value.type)) return assignment;
      return { column, value: { ...value, branches: [...value.branches, { when: never, result: column }] } };
    };
    return super.assignments(set.map(withColumnType));
  }

  /** Selects are matched two at a time, and two bare NULLs make text, so each takes its type from the other selects. */
  protected override compound(node: tree.CompoundNode, usage: QueryUsage): string {
    if (node.arms.length < 3) return super.compound(node, usage);
    const types: SqlType[] = [];
    for (const arm of node.arms) {
      if (arm.kind !== "select") continue;
      for (const [i, { node }] of flattenItems(arm.items).entries())
        if (node.type.name !== "unknown") types[i] ??= node.type;
    }
    const [first, ...rest] = node.arms;
    if (first.kind !== "select" || flattenItems(first.items).length !== first.items.length)
      return super.compound(node, usage);
    const items = first.items.map((item, i): tree.SelectItem => {
      const isNull = item.node.kind === "literal" && item.node.value === null && types[i] !== undefined;
      return isNull ? { ...item, node: { kind: "cast", type: types[i], operand: item.node as tree.ExprNode } } : item;
    });
    return super.compound({ ...node, arms: [{ ...first, items }, ...rest] }, usage);
  }

  protected override growingType(type: SqlType): SqlType | undefined {
    if (isInteger(type)) return sqlType("bigint");
    if (type.name === "varchar" || type.name === "text") return sqlType("text");
    if (type.name === "timestamp") return type;
    return type.name === "decimal" ? sqlType("decimal") : undefined;
  }

  protected override jsonPath(node: tree.JsonPathNode): string {
    const { operand } = node;
    const isOwnType = operand.type.name === "json" && !isDocument(operand.type);
    const json: tree.ExprNode = isOwnType ? { kind: "cast", type: sqlType("json"), operand } : operand;
    if (node.type.element === undefined) return super.jsonPath({ ...node, operand: json });
    throw new UnsupportedError("PostgreSQL cannot read a part of a JSON document as an array. Use as(t.json()).");
  }

  protected override jsonAt(json: string, path: tree.JsonPathNode["path"]): string {
    return `(${[json, ...path.map((step) => this.literalValue(step))].join(" -> ")})`;
  }

  protected override jsonTextAt(json: string, path: tree.JsonPathNode["path"]): string {
    if (path.length === 0) return `(${json} #>> '{}')`;
    const parent = path.length === 1 ? json : this.jsonAt(json, path.slice(0, -1));
    return `(${parent} ->> ${this.literalValue(path.at(-1)!)})`;
  }

  protected override defaultRows(count: number): string {
    return count === 1 ? "DEFAULT VALUES" : `SELECT FROM generate_series(1, ${count})`;
  }

  protected override nextValue(node: tree.NextValueNode): string {
    return `nextval(${this.literalValue(this.tableName(node))})`;
  }
}
