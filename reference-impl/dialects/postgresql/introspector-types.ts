import { compact, declaredAs, type TypeDeclaration, type TypeDescription, type TypeShape } from "../../adapter-kit.js";

const PLAIN = new Map<string, TypeShape>([
  ["int2", { kind: "smallint" }],
  ["int4", { kind: "integer" }],
  ["int8", { kind: "bigint" }],
  ["oid", { kind: "integer", unsigned: true, wide: true }],
  ["float4", { kind: "float" }],
  ["float8", { kind: "float" }],
  ["bool", { kind: "boolean" }],
  ["text", { kind: "text" }],
  ["name", { kind: "text" }],
  ["date", { kind: "date" }],
  ["uuid", { kind: "uuid" }],
  ["bytea", { kind: "binary" }],
  ["json", { kind: "json" }],
  ["jsonb", { kind: "json" }],
]);

/** As the library spells them. */
const USUAL =
  /^(smallint|integer|bigint|numeric(\(\d+,\d+\))?|real|double precision|boolean|character( varying)?\(\d+\)|text|date|time without time zone|timestamp\(\d\) with(out)? time zone|uuid|bytea|jsonb|tsvector)$/;
const VECTOR = /^(.+\.)?vector(?:\((\d+)\))?$/;

/** What the catalog says of a type that is an array, an enum or a domain itself. */
export type Composition = Pick<TypeDeclaration, "of" | "enumName" | "enumSchema"> & { readonly isDomain?: boolean };

/**
 * `builtIn` and `modifier` are pg_type.typname and the typmod of the type under any domains. `builtIn` is empty
 * for a type from outside pg_catalog, and `labels` is set for an enum.
 */
export function describePostgresqlType(
  native: string,
  builtIn: string,
  modifier: number,
  labels?: readonly string[],
  composition: Composition = {},
): TypeDescription {
  const shape: TypeShape = labels ? { kind: "enum", values: labels } : shapeOf(builtIn, modifier);
  return declaredAs(compact({ ...shape, native }), declarationOf(native, builtIn, shape, composition));
}

function declarationOf(native: string, builtIn: string, shape: TypeShape, composition: Composition): TypeDeclaration {
  const { of, enumName, enumSchema, isDomain } = composition;
  // The elements of an array of boxes are parted by semicolons.
  if (of !== undefined && of.element.native !== "box") return { usual: true, of };
  if (shape.kind === "enum" && !isDomain) return { usual: true, enumName, enumSchema };
  const lostSize = shape.kind === "decimal" && shape.precision === undefined && native !== "numeric";
  const usual = !isDomain && !lostSize && USUAL.test(native);
  if (builtIn === "float4") return { usual, bytes: 4 };
  if (builtIn === "bpchar" && shape.kind === "varchar") return { usual, fixed: true };
  if (builtIn === "tsvector") return { usual, name: "text", tsvector: true };
  const vector = builtIn === "" && !isDomain ? VECTOR.exec(native) : null;
  if (vector === null) return { usual };
  return { usual: vector[1] === undefined, name: "json", vector: true, length: Number(vector[2]) || undefined };
}

function shapeOf(name: string, modifier: number): TypeShape {
  const precision = modifier < 0 ? 6 : modifier;
  switch (name) {
    case "varchar":
    case "bpchar":
      return modifier > 4 ? { kind: "varchar", length: modifier - 4 } : { kind: "text" };
    case "numeric": {
      const digits = (modifier - 4) >> 16;
      const scale = (modifier - 4) & 0xffff;
      // A scale may also be negative, or exceed the precision.
      return digits < 1 || scale > digits ? { kind: "decimal" } : { kind: "decimal", precision: digits, scale };
    }
    case "time":
      return { kind: "time", precision };
    case "timestamp":
      return { kind: "timestamp", precision };
    case "timestamptz":
      return { kind: "timestamp", precision, withTimeZone: true };
    default:
      return PLAIN.get(name) ?? { kind: "unknown", asText: true };
  }
}
