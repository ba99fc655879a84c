import { sqlType, type SqlType, type TypeDetails } from "../../sql/types/sql-type.js";
import { compact } from "./catalog-rows.js";
import type { TypeDeclaration, TypeDescription } from "./introspector.js";

/** Adds a `declaration`, which printing and comparing descriptions pass over. */
export function declaredAs(description: TypeDescription, declaration: TypeDeclaration): TypeDescription {
  return Object.defineProperty(description, "declaration", { value: declaration });
}

function detailsOf(type: TypeDescription): TypeDetails {
  switch (type.kind) {
    case "decimal":
      return { precision: type.precision, scale: type.scale };
    case "varchar":
    case "binary":
      return { length: type.length };
    case "enum":
      return { values: type.values };
    case "time":
      return { precision: type.precision === 6 ? undefined : type.precision };
    case "timestamp": {
      const { precision, withTimeZone, storage, legacy } = type;
      return { timezone: withTimeZone, storage, legacy, precision: precision === 3 ? undefined : precision };
    }
    default:
      return {};
  }
}

function nested(element: SqlType, depth: number, details: TypeDetails = {}): SqlType {
  return depth === 0 ? element : sqlType("json", { ...details, element: nested(element, depth - 1, details) });
}

/**
 * The type that a model declares, so that it creates the described one again. `family` names the flavors that know
 * its native spelling, and `enumName` is for a native enum that has no name of its own.
 */
export function declaredType(type: TypeDescription, family: string, enumName = "enum"): SqlType {
  const { usual = false, name = type.kind, of, ...details } = type.declaration ?? {};
  if (of !== undefined) return nested(declaredType(of.element, family), of.depth);
  const native = { native: type.native, nativeTo: family };
  if (type.kind === "enum" && (type.values.length === 0 || (!usual && type.values.includes(""))))
    return sqlType("text", native);
  const named = type.kind === "enum" && usual ? { enumName } : {};
  return sqlType(name, compact({ ...detailsOf(type), ...named, ...details, ...(usual ? {} : native) }));
}

/** A reflected array or vector as a JavaScript array, which takes whatever its column can hold. Else undefined. */
export function reflectedArrayType(type: TypeDescription, family: string): SqlType | undefined {
  const { of, vector } = type.declaration ?? {};
  if (of === undefined) return vector ? declaredType(type, family) : undefined;
  const element = declaredType(of.element, family);
  const lenient = { lenient: true };
  return nested(sqlType(element.name, { ...element, ...lenient }), of.depth, { ...lenient, nullableElements: true });
}
