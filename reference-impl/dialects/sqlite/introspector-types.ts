import { compact, declaredAs, type TypeDescription, type TypeShape } from "../../adapter-kit.js";

/** As the library spells them. Its INTEGER and its REAL take 32 bits, where another program's may hold 64. */
const USUAL =
  /^(SMALLINT|BIGINT|NUMERIC(\(\d+, \d+\))?|DOUBLE PRECISION|BOOLEAN|(VAR)?CHAR\([1-9]\d*\)|TEXT|BLOB|DATE|TIME|DATETIME|EPOCH_MS_INTEGER|UUID_TEXT|JSON_TEXT)$/i;

/** SQLite takes any words as a type, so only names with a settled meaning are given one. */
export function describeSqliteType(native: string): TypeDescription {
  const [, words = "", first, second] = /^([^(]*)(?:\(\s*(\d+)\s*(?:,\s*(\d+)\s*)?\))?\s*$/.exec(native) ?? [];
  const name = words.trim().replace(/\s+/g, " ").toUpperCase();
  const size = (digits: string | undefined): number | undefined => (digits === undefined ? undefined : Number(digits));
  const shape = shapeOf(name, size(first), size(second));
  const isShaped = shape.kind !== "unknown" && (shape.kind !== "decimal" || shape.precision === size(first));
  return declaredAs(compact({ ...shape, native }), {
    usual: isShaped && USUAL.test(native),
    fixed: (shape.kind === "varchar" && name === "CHAR") || undefined,
  });
}

function shapeOf(name: string, size: number | undefined, scale: number | undefined): TypeShape {
  // Every integer column holds 64 bits, whatever it is called.
  if (/^(UNSIGNED )?(BIG ?INT|INT8)( UNSIGNED)?$/.test(name)) return { kind: "bigint" };
  if (/^(SMALLINT|INT2)$/.test(name)) return { kind: "smallint" };
  if (/^(UNSIGNED )?(INTEGER|INT4?|(TINY|SMALL|MEDIUM)INT)( UNSIGNED)?$/.test(name)) {
    return { kind: "integer", wide: true };
  }
  if (/^(DECIMAL|NUMERIC)$/.test(name)) {
    return size && (scale ?? 0) <= size ? { kind: "decimal", precision: size, scale: scale ?? 0 } : { kind: "decimal" };
  }
  if (/^(REAL|FLOAT|DOUBLE( PRECISION)?)$/.test(name)) return { kind: "float" };
  if (/^BOOL(EAN)?$/.test(name)) return { kind: "boolean" };
  if (/^(VARYING |NATIVE |NATIONAL )?N?(VAR)?CHAR(ACTER|2)?( VARYING)?$/.test(name)) {
    return size ? { kind: "varchar", length: size } : { kind: "text" };
  }
  if (/^((TINY|MEDIUM|LONG|N)?TEXT|CLOB)$/.test(name)) return { kind: "text" };
  if (/^((TINY|MEDIUM|LONG)?BLOB|(VAR)?BINARY|BYTEA)$/.test(name)) return { kind: "binary" };
  if (/^(DATETIME|TIMESTAMP(TZ| WITH(OUT)? TIME ZONE)?)$/.test(name)) return { kind: "timestamp", legacy: "text" };
  if (name === "EPOCH_MS_INTEGER") return { kind: "timestamp", storage: "epochMilliseconds" };
  if (name === "DATE") return { kind: "date" };
  if (name === "TIME") return { kind: "time" };
  if (/^JSON(_TEXT)?$/.test(name)) return { kind: "json" };
  // A column declared UUID may hold any spelling, which must come back as it is to find its row again.
  return { kind: name === "UUID_TEXT" ? "uuid" : "unknown" };
}
