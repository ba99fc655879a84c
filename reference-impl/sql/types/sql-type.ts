/** The built-in types. */
export type TypeName =
  | "smallint"
  | "integer"
  | "bigint"
  | "decimal"
  | "float"
  | "boolean"
  | "varchar"
  | "text"
  | "date"
  | "time"
  | "timestamp"
  | "uuid"
  | "binary"
  | "json"
  | "enum"
  /** Not known to the library: values pass as the driver takes and gives them. */
  | "unknown";

/** Converts between an application's own value and the built-in type that stores it. Neither side sees null. */
export interface Conversion<T = unknown, Stored = unknown> {
  toDatabase(value: T): Stored;
  fromDatabase(stored: Stored): T;
  /** Whether two values are the same, for a type whose encoding varies and whose values keep their state private. */
  equals?(a: T, b: T): boolean;
}

export const LEGACY_TIMESTAMPS = ["text", "iso", "epochSeconds", "epochMilliseconds", "julianDay"] as const;

/** A way in which another program has stored timestamps. */
export type LegacyTimestamp = (typeof LEGACY_TIMESTAMPS)[number];

export interface TypeDetails {
  /** Characters of a varchar, bytes of a binary, or dimensions of a vector. */
  readonly length?: number;
  readonly precision?: number;
  readonly scale?: number;
  /** The members of an enum. */
  readonly values?: readonly string[];
  readonly timezone?: boolean;
  /** How a database with no timestamp type of its own stores one. */
  readonly storage?: "text" | "epochMilliseconds";
  /**
   * For a timestamp that other programs write to such a database: any common spelling is read and compared, at the
   * cost of its index, and this is the one that is written.
   */
  readonly legacy?: LegacyTimestamp;
  /** A stored value that does not fit the type is read as the driver gives it, instead of being an error. */
  readonly lenient?: boolean;
  /** The database's own name for the type, as reflected or as wanted in DDL. */
  readonly native?: string;
  /** The flavor that knows `native`. Others use their own spelling of the type. Unset, it holds for all. */
  readonly nativeTo?: string;
  /** The native names that were given before `native`, by database. */
  readonly otherNatives?: Readonly<Record<string, string>>;
  /** Makes a "json" an array of this type: the database's own array where it has one. */
  readonly element?: SqlType;
  readonly nullableElements?: boolean;
  /** Makes a "json" a vector of four-byte floats. */
  readonly vector?: boolean;
  /** Makes a "text" a document that is prepared for full-text search. */
  readonly tsvector?: boolean;
  /** Makes a "varchar" a CHAR, in which trailing spaces do not count. */
  readonly fixed?: boolean;
  /** Makes a "float" one of single precision. */
  readonly bytes?: 4;
  /** An integer of as many bits, from zero up. */
  readonly unsigned?: boolean;
  /** Makes an "enum" the database's own, which has this name where enums are named types. */
  readonly enumName?: string;
  readonly enumSchema?: string;
  /** The name of a collation by database, with "*" for all others. */
  readonly collation?: Readonly<Record<string, string>>;
  /** The character set, where a column can have one of its own. */
  readonly charset?: string;
  readonly conversion?: Conversion;
}

/** The type of a column or an expression. A custom type is a built-in one with a `conversion`. */
export interface SqlType extends TypeDetails {
  readonly name: TypeName;
  /** @internal Equal for types that compile and convert alike. */
  readonly cacheKey: string;
}

// prettier-ignore
const KEYED_DETAILS = [
  "length", "precision", "scale", "values", "timezone", "storage", "legacy", "lenient", "native", "nativeTo",
  "otherNatives", "nullableElements", "vector", "tsvector", "fixed", "bytes", "unsigned", "enumName", "enumSchema",
  "collation", "charset",
] as const satisfies readonly (keyof TypeDetails)[];

const conversionIds = new WeakMap<Conversion, number>();
let conversionCount = 0;

function conversionId(conversion: Conversion): number {
  if (!conversionIds.has(conversion)) conversionIds.set(conversion, ++conversionCount);
  return conversionIds.get(conversion)!;
}

/** Makes a type from its name and details. */
export function sqlType(name: TypeName, details: TypeDetails = {}): SqlType {
  const { element, conversion } = details;
  const parts = [
    ...KEYED_DETAILS.map((key) => details[key]),
    element?.cacheKey,
    conversion && conversionId(conversion),
  ];
  while (parts.length > 0 && parts.at(-1) === undefined) parts.pop();
  const cacheKey = parts.length === 0 ? name : name + JSON.stringify(parts);
  return Object.freeze({ ...details, name, cacheKey });
}

export const INTEGER = sqlType("integer");
export const BIGINT = sqlType("bigint");
export const DECIMAL = sqlType("decimal");
export const FLOAT = sqlType("float");
export const BOOLEAN = sqlType("boolean");
export const TEXT = sqlType("text");
export const TIMESTAMP = sqlType("timestamp");
export const BINARY = sqlType("binary");
export const JSON_TYPE = sqlType("json");
export const UNKNOWN = sqlType("unknown");

const decimalsByScale: SqlType[] = [];

/** The type of a computed decimal, which has a scale but no bound on its digits. */
export function decimalOfScale(scale: number | undefined): SqlType {
  return scale === undefined ? DECIMAL : (decimalsByScale[scale] ??= sqlType("decimal", { scale }));
}

/** The built-in type that stores a custom one. */
export function storedType(type: SqlType): SqlType {
  return type.conversion === undefined ? type : sqlType(type.name, { ...type, conversion: undefined });
}

/** The type's `native` name, if this flavor knows it. One given for the flavor itself wins over one for its family. */
export function nativeName(
  { native, nativeTo, otherNatives }: SqlType,
  flavor: { name: string; family?: string },
): string | undefined {
  if (nativeTo === undefined || nativeTo === flavor.name) return native;
  const family = flavor.family ?? flavor.name;
  return otherNatives?.[flavor.name] ?? (nativeTo === family ? native : otherNatives?.[family]);
}

/** Every native name of the type, on whichever database. */
export function nativeNames({ native, otherNatives = {} }: SqlType): string[] {
  return native === undefined ? [] : [native, ...Object.values(otherNatives)];
}

/**
 * The collation that the type has on this flavor, if it was given one.
 * @internal
 */
export function collationName({ collation }: SqlType, flavor: { name: string; family?: string }): string | undefined {
  return collation?.[flavor.name] ?? collation?.[flavor.family ?? flavor.name] ?? collation?.["*"];
}

/**
 * The type of an array's innermost elements. Any other type is its own.
 * @internal
 */
export function innermostType(type: SqlType): SqlType {
  return type.element === undefined ? type : innermostType(type.element);
}

/**
 * The signed type that holds an unsigned one's values, as far as any does.
 * @internal
 */
export function signedName({ name, unsigned }: SqlType): TypeName {
  return !unsigned ? name : name === "smallint" ? "integer" : "bigint";
}

/** Whether the type is smallint, integer or bigint. */
export function isInteger({ name }: SqlType): boolean {
  return name === "integer" || name === "bigint" || name === "smallint";
}

/** Whether the type is an integer, a decimal or a float. */
export function isNumeric(type: SqlType): boolean {
  return isInteger(type) || type.name === "decimal" || type.name === "float";
}

/** Whether the type is varchar, text or an enum. */
export function isText({ name }: SqlType): boolean {
  return name === "varchar" || name === "text" || name === "enum";
}

/** Whether a value of this type is an object that can be changed in place. */
export function isMutable({ name, conversion }: SqlType): boolean {
  return conversion !== undefined || name === "json" || name === "timestamp" || name === "binary";
}
