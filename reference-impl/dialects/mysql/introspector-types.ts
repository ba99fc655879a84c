import { isUtf8 } from "node:buffer";
import { compact, declaredAs, type TypeDeclaration, type TypeDescription, type TypeShape } from "../../adapter-kit.js";

const ESCAPES: Readonly<Record<string, string | undefined>> = { "0": "\0", n: "\n", r: "\r", Z: "\x1a" };

/** As the library spells them. MariaDB adds a width to each integer. */
const USUAL = new RegExp(
  "^(smallint(\\(6\\))?|int(\\(11\\))?|(smallint(\\(5\\))?|int(\\(10\\))?) unsigned|bigint(\\(20\\))?( unsigned)?|" +
    "tinyint\\(1\\)|decimal\\(\\d+,\\d+\\)|float|double|(char|varchar|varbinary)\\([1-9]\\d*\\)|longtext|longblob|json|" +
    "date|(date)?time(\\(\\d\\))?)$",
  "i",
);

/** Reads information_schema's COLUMN_TYPE, such as `int(10) unsigned` or `enum('a','b')`. */
export function describeMysqlType(native: string): TypeDescription {
  const [, name = "", inside = "", suffix = ""] = /^(\w+)(?:\((.*)\))?(.*)$/s.exec(native) ?? [];
  const shape = shapeOf(name.toLowerCase(), inside, /\bunsigned\b/i.test(suffix) || undefined);
  return declaredAs(compact({ ...shape, native }), declarationOf(native, shape));
}

function declarationOf(native: string, shape: TypeShape): TypeDeclaration {
  const usual = shape.kind === "enum" || USUAL.test(native);
  if (/^char\([1-9]/i.test(native)) return { usual, fixed: true };
  if (/^float\b/i.test(native)) return { usual, bytes: 4 };
  if (!("unsigned" in shape && shape.unsigned)) return { usual };
  return { usual, unsigned: true, name: /^smallint/i.test(native) ? "smallint" : undefined };
}

function shapeOf(name: string, inside: string, unsigned: true | undefined): TypeShape {
  const [size = 0, scale = 0] = /^\d+(,\d+)?$/.test(inside) ? inside.split(",").map(Number) : [];
  if (/^(tiny|medium|long)?text$|^set$/.test(name)) return { kind: "text" };
  if (/^(tiny|medium|long)?blob$/.test(name)) return { kind: "binary" };
  if (/^(var)?binary$/.test(name)) return { kind: "binary", length: size || undefined };
  switch (name) {
    case "tinyint":
      return size === 1 ? { kind: "boolean" } : { kind: "smallint", unsigned };
    case "smallint":
      return { kind: unsigned ? "integer" : "smallint", unsigned };
    case "year":
      return { kind: "smallint" };
    case "mediumint":
      return { kind: "integer", unsigned };
    case "int":
      return { kind: "integer", unsigned, wide: unsigned };
    case "bigint":
      return { kind: "bigint", unsigned };
    case "decimal":
      return size > 0 && scale <= size ? { kind: "decimal", precision: size, scale } : { kind: "decimal" };
    case "float":
    case "double":
      return { kind: "float" };
    case "char":
    case "varchar":
      return size > 0 ? { kind: "varchar", length: size } : { kind: "text" };
    case "time":
      return { kind: "time", precision: size };
    case "datetime":
    case "timestamp":
      return { kind: "timestamp", precision: size };
    case "enum":
      // The catalog prints a character beyond three bytes as a question mark, so the members are not known.
      if (inside.includes("?")) return { kind: "text" };
      return {
        kind: "enum",
        values: [...inside.matchAll(/'((?:[^'\\]|''|\\.)*)'/gs)].map(([, body]) => unescape(body)),
      };
    case "date":
    case "json":
    case "uuid":
      return { kind: name };
    default:
      return { kind: "unknown" };
  }
}

function unescape(body: string): string {
  return body.replace(/''|\\(.)/gs, (_, escaped?: string) =>
    escaped === undefined ? "'" : (ESCAPES[escaped] ?? escaped),
  );
}

/**
 * MySQL prints an expression with a backslash before each quote and backslash, and with a character for each byte of
 * its UTF-8. MariaDB prints it as it is.
 */
export function readExpression(printed: string, isMariadb: boolean): string {
  if (isMariadb) return printed;
  const bytes = Buffer.from(printed, "latin1");
  const text = bytes.toString("latin1") === printed && isUtf8(bytes) ? bytes.toString() : printed;
  return text.replace(/\\(['\\])/g, "$1");
}

/**
 * Turns COLUMN_DEFAULT into a SQL expression. MariaDB gives one already, with the word NULL for none.
 * MySQL 8 gives a constant bare, and marks an expression in EXTRA.
 */
export function readDefault(
  printed: string,
  extra: string,
  type: TypeDescription,
  isMariadb: boolean,
): string | undefined {
  if (isMariadb) return printed === "NULL" ? undefined : printed;
  if (/DEFAULT_GENERATED/i.test(extra)) return readExpression(printed, false);
  const isBare =
    ["smallint", "integer", "bigint", "decimal", "float", "boolean"].includes(type.kind) ||
    (type.kind === "timestamp" && /^CURRENT_TIMESTAMP/i.test(printed)) ||
    (type.kind === "binary" && /^0x[\da-f]+$/i.test(printed)) ||
    /^bit\b/i.test(type.native);
  return isBare ? printed : `'${printed.replaceAll("\\", "\\\\").replaceAll("'", "''")}'`;
}
