import { sqlType, type SqlType, type TypeDetails } from "../../sql/types/sql-type.js";
import type { TypeDescription } from "./introspector.js";

/** The library's type for a described one. `family` names the flavors that understand its native spelling. */
export function reflectedType(type: TypeDescription, family: string): SqlType {
  const origin: TypeDetails = { native: type.native, nativeTo: family, lenient: true };
  switch (type.kind) {
    case "decimal":
      return sqlType("decimal", { ...origin, precision: type.precision, scale: type.scale });
    case "varchar":
      return sqlType("varchar", { ...origin, length: type.length });
    case "binary":
      return sqlType("binary", { ...origin, length: type.length });
    case "enum":
      return sqlType("enum", { ...origin, values: type.values });
    case "time":
      return sqlType("time", { ...origin, precision: type.precision });
    case "timestamp": {
      const { precision, withTimeZone, storage, legacy } = type;
      return sqlType("timestamp", { ...origin, precision, timezone: withTimeZone, storage, legacy });
    }
    default:
      return sqlType(type.kind, origin);
  }
}
