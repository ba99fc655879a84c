import { checkChoice, checkCount, checkName, checkOptions } from "../checks.js";
import { ArgumentError } from "../errors.js";
import { limitArguments } from "../extra-arguments.js";
import { arrayOf } from "../types/arrays.js";
import { LEGACY_TIMESTAMPS, sqlType, type Conversion, type TypeDetails, type TypeName } from "../types/sql-type.js";
import { ColumnSpec } from "./column-spec.js";
import { warnUnlessFlag } from "./idle-settings.js";

function spec<T>(name: TypeName, details?: TypeDetails): ColumnSpec<T, false> {
  return new ColumnSpec(sqlType(name, details));
}

const TYPES = {
  smallint: (): ColumnSpec<number, false> => spec("smallint"),
  integer: (): ColumnSpec<number, false> => spec("integer"),
  bigint: (): ColumnSpec<bigint, false> => spec("bigint"),
  /** An exact number, carried as a string. With no precision, it holds as many digits as the database allows. */
  decimal(precision?: number, scale = 0): ColumnSpec<string, false, { numeric?: true }> {
    if (precision === undefined && scale === 0) return spec("decimal");
    if (checkCount("A decimal's scale", scale) > checkCount("A decimal's precision", precision, 1)) {
      throw new ArgumentError("A decimal's scale cannot exceed its precision: write t.decimal(precision, scale).");
    }
    return spec("decimal", { precision, scale });
  },
  /** A 64-bit floating-point number. */
  float: (): ColumnSpec<number, false> => spec("float"),
  /** A 32-bit floating-point number, which holds about seven digits. `Math.fround()` makes any number fit. */
  real: (): ColumnSpec<number, false> => spec("float", { bytes: 4 }),
  boolean: (): ColumnSpec<boolean, false> => spec("boolean"),
  varchar: (length: number): ColumnSpec<string, false> =>
    spec("varchar", { length: checkCount("A varchar's length", length, 1) }),
  /** Text of a fixed length. Trailing spaces do not count, and are read without. */
  char: (length: number): ColumnSpec<string, false> =>
    spec("varchar", { length: checkCount("A char's length", length, 1), fixed: true }),
  text: (): ColumnSpec<string, false> => spec("text"),
  /** A calendar day, as `YYYY-MM-DD`. */
  date: (): ColumnSpec<string, false> => spec("date"),
  /** A time of day, as `HH:MM:SS` with up to six decimals. A lower `precision` refuses a finer value. */
  time(options: Pick<TypeDetails, "precision"> = {}): ColumnSpec<string, false> {
    checkOptions("t.time()", options, ["precision"]);
    checkChoice("precision", options.precision, [0, 1, 2, 3, 4, 5, 6]);
    return spec("time", options);
  },
  /** An instant, stored in UTC to the millisecond, or with up to six decimals by `precision`. */
  timestamp(options: Pick<TypeDetails, "timezone" | "storage" | "legacy" | "precision"> = {}): ColumnSpec<Date, false> {
    checkOptions("t.timestamp()", options, ["timezone", "storage", "legacy", "precision"]);
    warnUnlessFlag("timezone", options.timezone);
    checkChoice("legacy", options.legacy, LEGACY_TIMESTAMPS);
    checkChoice("precision", options.precision, [0, 1, 2, 3, 4, 5, 6]);
    const stored = options.storage ?? options.legacy;
    if ((options.precision ?? 3) > 3 && (stored === "epochMilliseconds" || stored === "julianDay"))
      throw new ArgumentError(`A timestamp that is stored as ${stored} has a precision of 3 at most.`);
    if (options.legacy && options.storage) throw new ArgumentError("t.timestamp() takes storage or legacy, not both.");
    checkChoice("storage", options.storage, ["text", "epochMilliseconds"]);
    return spec("timestamp", options);
  },
  uuid: (): ColumnSpec<string, false> => spec("uuid"),
  /** Bytes. A column that is a key needs a `length`. */
  binary: (length?: number): ColumnSpec<Uint8Array, false> =>
    spec("binary", length === undefined ? {} : { length: checkCount("A binary's length", length, 1) }),
  json: <T = unknown>(): ColumnSpec<T, false> => spec("json"),
  /** A JavaScript array: the database's own where it has arrays, and JSON elsewhere. */
  array<T>(element: ColumnSpec<T>): ColumnSpec<T[], false> {
    if (!(element instanceof ColumnSpec)) throw new ArgumentError("t.array() takes a type, as in t.array(t.text()).");
    const { nullable, ...others } = element.settings;
    const setting = Object.keys(others).find((key) => key !== "optional");
    if (setting !== undefined) {
      throw new ArgumentError(`An array's element has no "${setting}". Write that after t.array(…), for the column.`);
    }
    return new ColumnSpec(arrayOf(element.type, nullable === true));
  },
  /** So many four-byte floats, to which its numbers are rounded: pgvector's type, and JSON on other databases. */
  vector: (dimensions?: number): ColumnSpec<number[], false> =>
    spec("json", {
      vector: true,
      ...(dimensions !== undefined && { length: checkCount("A vector's dimensions", dimensions, 1) }),
    }),
  /** PostgreSQL's document for full-text search, carried as its text. Other databases store that text. */
  tsvector: (): ColumnSpec<string, false> => spec("text", { tsvector: true }),
  /** Text with a check. With `native` it is the database's own enum, of that name where it has named types. */
  enum<const V extends string>(
    values: readonly V[],
    options: { readonly native?: string; readonly schema?: string } = {},
  ): ColumnSpec<V, false> {
    if (!Array.isArray(values) || values.length === 0) throw new ArgumentError("t.enum() takes an array of strings.");
    checkOptions("t.enum()", options, ["native", "schema"]);
    const { native, schema } = options;
    if (native === undefined && schema !== undefined) {
      throw new ArgumentError('Only a native enum has a schema. Add native: "its_name".');
    }
    const member = (value: string): string =>
      value === "" && native !== undefined ? value : checkName("A member of an enum", value);
    return spec("enum", {
      values: Object.freeze(values.map(member)),
      ...(native !== undefined && { enumName: checkName("The name of a native enum", native) }),
      ...(schema !== undefined && { enumSchema: checkName("The schema of a native enum", schema) }),
    });
  },
  /** A type that the library does not know, as one kind of database spells it. Values pass as the driver has them. */
  native: <T = string>(name: string, database: string): ColumnSpec<T, false, { numeric?: true }> =>
    spec<T>("unknown").native(name, database),
  /** An application's own type, stored as a built-in one. */
  custom<T, Stored, Marks = object>(
    stored: ColumnSpec<Stored, false, Marks>,
    conversion: Conversion<T, Stored>,
  ): ColumnSpec<T, false, Marks & { custom?: true }> {
    if (typeof conversion?.toDatabase !== "function" || typeof conversion.fromDatabase !== "function") {
      throw new ArgumentError("t.custom() takes a built-in type, then { toDatabase, fromDatabase }.");
    }
    if (conversion.equals !== undefined && typeof conversion.equals !== "function")
      throw new ArgumentError("The equals of t.custom() is a function of two values.");
    if (!(stored instanceof ColumnSpec) || stored.type.conversion !== undefined) {
      throw new ArgumentError("t.custom() is stored as a built-in type, such as t.text().");
    }
    return new ColumnSpec(sqlType(stored.type.name, { ...stored.type, conversion }), stored.settings);
  },
};

const NO_SIZE = [0, "It has no size or options. Use another type, or native()."] as const;

limitArguments(
  TYPES,
  {
    smallint: NO_SIZE,
    integer: NO_SIZE,
    bigint: NO_SIZE,
    float: NO_SIZE,
    text: NO_SIZE,
    boolean: 0,
    date: 0,
    uuid: 0,
    json: 0,
    varchar: 1,
    binary: 1,
    decimal: 2,
  },
  "t.",
);

/** The column types. A column is NOT NULL unless it says `.nullable()`. */
export const t = Object.freeze(TYPES);
