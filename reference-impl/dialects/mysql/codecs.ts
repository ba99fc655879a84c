import { InvalidValueError, parseDecimal, standardCodec, type Codec, type SqlType } from "../../adapter-kit.js";
import { takingInstants } from "./timestamps.js";

export const DECIMAL_DIGITS = 65;
export const DECIMAL_PLACES = 30;

/** A cast would round or clamp a longer decimal, with only a warning. */
function encodeDecimal(value: unknown): string {
  const text = value as string;
  if (text.length <= DECIMAL_PLACES) return text;
  const { whole, fraction } = parseDecimal(text)!;
  if (fraction.length <= DECIMAL_PLACES && whole.length + fraction.length <= DECIMAL_DIGITS) return text;
  throw new InvalidValueError(
    `MySQL holds a decimal of at most ${DECIMAL_DIGITS} digits and ${DECIMAL_PLACES} places, and the value has more.`,
  );
}

/** The shortest spelling of the largest four-byte float lies just beyond it, and would be refused. */
function encodeReal(value: unknown): number {
  return Math.abs(value as number) > 3.4e38 ? Math.fround(value as number) : (value as number);
}

export function mysqlCodec(type: SqlType): Codec {
  const standard = standardCodec(type);
  if (type.name === "timestamp" && type.element === undefined) return takingInstants(standard);
  if (type.name === "decimal") return { ...standard, encode: encodeDecimal };
  if (type.unsigned) return { ...standard, encode: (value) => value as number | bigint };
  if (type.bytes === 4) return { ...standard, encode: encodeReal };
  if (type.name !== "boolean") return standard;
  // A BIT(1) column arrives as one byte.
  return {
    encode: Number,
    decode: (raw) => standard.decode!(ArrayBuffer.isView(raw) && raw.byteLength === 1 ? (raw as Uint8Array)[0] : raw),
  };
}
