import { InvalidValueError, isText, standardCodec, type Codec, type SqlType } from "../../adapter-kit.js";
import { arrayCodec } from "./arrays.js";

/** In JSON text: `\u0000`, unless its backslash is itself escaped. */
const ESCAPED_NUL = /(?<!\\)(?:\\\\)*\\u0000/;

/** The server would refuse it too, but would abort the transaction in doing so. */
function refuseNul(): never {
  throw new InvalidValueError(
    "PostgreSQL cannot hold the character NUL in text or JSON. Remove it, or use t.binary().",
  );
}

function encodeText(value: unknown): string {
  return (value as string).includes("\0") ? refuseNul() : (value as string);
}

function encodeJson(value: unknown): string {
  const text = JSON.stringify(value);
  return text.includes("\\u0000") && ESCAPED_NUL.test(text) ? refuseNul() : text;
}

export function postgresqlCodec(type: SqlType): Codec {
  if (type.element !== undefined) return arrayCodec(type, postgresqlCodec);
  const standard = standardCodec(type);
  if (isText(type)) return { ...standard, encode: encodeText };
  if (type.name === "json") return { ...standard, encode: encodeJson };
  if (type.name !== "timestamp") return standard;
  // A column without a time zone ignores the offset, and one with a time zone then needs no session setting.
  return { ...standard, encode: (value) => `${standard.encode(value) as string}+00` };
}
