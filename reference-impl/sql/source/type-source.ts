import { ArgumentError } from "../errors.js";
import type { SqlType } from "../types/sql-type.js";

const quoted = (text: string): string => JSON.stringify(text);

function options(given: Readonly<Record<string, unknown>>): string {
  const set = Object.entries(given).filter(([, value]) => value !== undefined);
  return set.length === 0 ? "" : `{ ${set.map(([key, value]) => `${key}: ${JSON.stringify(value)}`).join(", ")} }`;
}

function constructorSource(type: SqlType, valuesAreText: boolean): string {
  const { name, length = "", precision, scale, timezone, storage, legacy, element } = type;
  switch (name) {
    case "varchar":
      return `${type.fixed ? "char" : name}(${length})`;
    case "binary":
      return `binary(${length})`;
    case "text":
      return type.tsvector ? "tsvector()" : "text()";
    case "float":
      return type.bytes === 4 ? "real()" : "float()";
    case "decimal":
      return precision === undefined ? "decimal()" : `decimal(${precision}, ${scale ?? 0})`;
    case "time":
      return `time(${options({ precision })})`;
    case "timestamp":
      return `timestamp(${options({ timezone, storage, legacy, precision })})`;
    case "enum": {
      const native = options({ native: type.enumName, schema: type.enumSchema });
      return `enum([${type.values!.map(quoted).join(", ")}]${native && `, ${native}`})`;
    }
    case "json":
      if (element !== undefined) return `array(${typeSource(element)}${type.nullableElements ? ".nullable()" : ""})`;
      return type.vector ? `vector(${length})` : "json()";
    case "unknown":
      return valuesAreText ? "native" : "native<unknown>";
    default:
      return `${name}()`;
  }
}

/**
 * The call of `t` that declares a type, on one line. A custom type is written as the type that stores it.
 * `valuesAreText` says of a type that the library does not know whether its driver gives strings.
 */
export function typeSource(type: SqlType, valuesAreText = true): string {
  const { native, nativeTo, otherNatives = {}, collation = {}, charset } = type;
  const natives = [...Object.entries(otherNatives), ...(nativeTo === undefined ? [] : [[nativeTo, native!]])].map(
    ([database, name]) => `(${quoted(name)}, ${quoted(database)})`,
  );
  if (type.name === "unknown" && natives.length === 0)
    throw new ArgumentError("A column has no type that can be declared. Give it one of t's types.");
  return [
    "t",
    constructorSource(type, valuesAreText) + (type.name === "unknown" ? natives.shift() : ""),
    ...(type.unsigned ? ["unsigned()"] : []),
    ...natives.map((each) => `native${each}`),
    ...(charset === undefined ? [] : [`charset(${quoted(charset)})`]),
    ...Object.entries(collation).map(
      ([database, name]) => `collate(${quoted(name)}${database === "*" ? "" : `, ${quoted(database)}`})`,
    ),
  ].join(".");
}
