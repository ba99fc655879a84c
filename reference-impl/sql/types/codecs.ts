import { describeKind } from "../checks.js";
import { InvalidValueError } from "../errors.js";
import type { Codec, DriverValue, SqlFlavor } from "../flavor.js";
import { isBytes, ownBytes } from "../realms.js";
import { jsonArrayCodec } from "./arrays.js";
import { formatDecimal, isFormatted, parseDecimal } from "./decimal.js";
import { shortestReal } from "./real.js";
import { storedType, type SqlType, type TypeName } from "./sql-type.js";
import { formatTimestamp, parseTimestamp } from "./timestamp-text.js";
import { checkerFor, typeOfValue, withoutPadding } from "./values.js";

export type Decoder = (raw: unknown) => unknown;

const pass = (value: unknown): DriverValue => value as DriverValue;

function unreadable(raw: unknown, wanted: string): never {
  throw new InvalidValueError(
    `The database gave ${describeKind(raw)} that cannot be read exactly as ${wanted}. Declare a type that fits it.`,
  );
}

function decodeBigint(raw: unknown): bigint {
  if (typeof raw === "bigint") return raw;
  if (Number.isSafeInteger(raw)) return BigInt(raw as number);
  const digits = typeof raw === "string" ? parseDecimal(raw) : undefined;
  return digits?.fraction === "" ? BigInt(formatDecimal(digits)) : unreadable(raw, "a bigint");
}

function decodeInteger(raw: unknown): number {
  const value = typeof raw === "number" ? raw : Number(decodeBigint(raw));
  return Number.isSafeInteger(value) ? value : unreadable(raw, "a whole number (t.bigint() holds more)");
}

function timestampCodec(statesPrecision: boolean): Codec {
  return {
    encode: (value) => formatTimestamp(value as Date),
    decode: (raw) =>
      (typeof raw === "string" ? parseTimestamp(raw, statesPrecision) : undefined) ?? unreadable(raw, "a timestamp"),
  };
}

const SIZED_TIMESTAMP_CODEC = timestampCodec(true);

/** `Number` alone would read an empty string as zero. */
function decodeFloat(raw: unknown): number {
  // Adding zero turns a computed -0, which only some databases keep, into the 0 that is written for it.
  if (typeof raw === "number" || typeof raw === "bigint") return Number(raw) + 0;
  const value = typeof raw === "string" && raw.trim() !== "" ? Number(raw) + 0 : NaN;
  return Number.isNaN(value) && raw !== "NaN" ? unreadable(raw, "a number") : value;
}

const TEXT_CODEC: Codec = {
  encode: pass,
  decode: (raw) => (typeof raw === "string" ? raw : isBytes(raw) ? Buffer.from(raw).toString() : String(raw)),
};
const INTEGER_CODEC: Codec = { encode: pass, decode: decodeInteger };

const CHAR_CODEC: Codec = { encode: pass, decode: (raw) => withoutPadding(TEXT_CODEC.decode!(raw) as string) };
const REAL_CODEC: Codec = { encode: pass, decode: (raw) => shortestReal(decodeFloat(raw)) };

/** For a database whose widest integer has a sign. */
const UNSIGNED_BIGINT_CODEC: Codec = {
  encode(value) {
    if ((value as bigint) < 2n ** 63n) return value as bigint;
    throw new InvalidValueError(
      "This database holds an unsigned bigint only below 2 ** 63. Use t.decimal(20) for more.",
    );
  },
  decode: decodeBigint,
};

const CODECS: Record<Exclude<TypeName, "decimal">, Codec> = {
  smallint: INTEGER_CODEC,
  integer: INTEGER_CODEC,
  bigint: { encode: pass, decode: decodeBigint },
  float: { encode: pass, decode: decodeFloat },
  boolean: {
    encode: pass,
    decode(raw) {
      if (raw === true || raw === 1 || raw === 1n || raw === "1" || raw === "t") return true;
      if (raw === false || raw === 0 || raw === 0n || raw === "0" || raw === "f") return false;
      return unreadable(raw, "a boolean");
    },
  },
  varchar: TEXT_CODEC,
  text: TEXT_CODEC,
  enum: TEXT_CODEC,
  date: TEXT_CODEC,
  time: {
    encode: pass,
    decode: (raw) =>
      String(raw)
        .replace(/(\.\d*?)0*$/, "$1")
        .replace(/\.$/, ""),
  },
  timestamp: timestampCodec(false),
  uuid: { encode: pass, decode: (raw) => String(raw).toLowerCase() },
  binary: {
    encode: (value) => ownBytes(value as Uint8Array),
    decode: (raw) => (isBytes(raw) ? new Uint8Array(raw) : unreadable(raw, "bytes")),
  },
  json: {
    encode: (value) => JSON.stringify(value),
    decode: (raw) => JSON.parse(TEXT_CODEC.decode!(raw) as string) as unknown,
  },
  unknown: { encode: pass },
};

/** The codec for a driver that takes and gives text for decimals, dates, times, timestamps (UTC) and JSON. */
export function standardCodec(type: SqlType): Codec {
  if (type.name === "timestamp" && type.precision !== undefined) return SIZED_TIMESTAMP_CODEC;
  if (type.element !== undefined) return jsonArrayCodec(type, CODECS.json, standardCodec);
  if (type.fixed) return CHAR_CODEC;
  if (type.bytes === 4) return REAL_CODEC;
  if (type.unsigned && type.name === "bigint") return UNSIGNED_BIGINT_CODEC;
  if (type.name !== "decimal") return CODECS[type.name];
  return {
    encode: pass,
    decode: (raw) =>
      typeof raw === "string" && isFormatted(raw, type.scale)
        ? raw
        : formatDecimal(parseDecimal(String(raw)) ?? unreadable(raw, "a decimal"), type.scale),
  };
}

/** Checks and encodes application values, null included. */
export function encoderFor(
  flavor: SqlFlavor,
  type: SqlType,
  storing: boolean,
  subject: string,
): (value: unknown) => DriverValue {
  const codec = flavor.codec(storedType(type));
  const byValue = type.name === "unknown" && type.conversion === undefined;
  const check = checkerFor(type, storing, subject);
  if (codec.encode === pass && !byValue) return check as (value: unknown) => DriverValue;
  return (value) => {
    const stored = check(value);
    if (stored === null) return null;
    return (byValue ? flavor.codec(typeOfValue(value)!) : codec).encode(stored);
  };
}

/** Bytes in a column of text are not text, and decoding them would lose some. */
function leniently(decode: Decoder): Decoder {
  return (raw) => {
    try {
      const value = decode(raw);
      return typeof value === "string" && isBytes(raw) ? raw : value;
    } catch (error) {
      if (error instanceof InvalidValueError || error instanceof SyntaxError) return raw;
      throw error;
    }
  };
}

/** Decodes a driver's value that is not null. There is none where the driver's value is already right. */
export function decoderFor(flavor: SqlFlavor, type: SqlType): Decoder | undefined {
  const strict = flavor.codec(storedType(type)).decode;
  const decode = type.lenient && strict !== undefined ? leniently(strict) : strict;
  const { conversion } = type;
  if (conversion === undefined) return decode;
  return (raw) => conversion.fromDatabase(decode === undefined ? raw : decode(raw));
}
