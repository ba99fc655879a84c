import {
  finerDigits,
  formatDecimal,
  InvalidValueError,
  parseDecimal,
  standardCodec,
  type Codec,
  type DecimalDigits,
  type SqlType,
} from "../../adapter-kit.js";

/** A 64-bit float, which is what SQLite keeps a decimal in, holds every number of this many digits exactly. */
export const EXACT_DIGITS = 15;
/** Smaller numbers lose digits in a float. */
const MOST_PLACES = 300;
const MOST_UNITS = 10 ** EXACT_DIGITS;
/** The furthest that a Date can be from 1970. */
const MOST_MILLISECONDS = 8.64e15;

function digitCount({ whole, fraction }: DecimalDigits): number {
  return whole === "" ? fraction.replace(/^0+/, "").length : whole.length + fraction.length;
}

function encodeDecimal(value: unknown): number {
  // It is in plain notation, so it has no more digits than characters.
  if ((value as string).length <= EXACT_DIGITS) return Number(value);
  const digits = parseDecimal(value as string)!;
  if (digitCount(digits) <= EXACT_DIGITS && digits.fraction.length <= MOST_PLACES) return Number(value);
  throw new InvalidValueError(
    `SQLite holds a decimal of at most ${EXACT_DIGITS} digits exactly, and the value has more. ` +
      "Store whole units in t.bigint(), or the digits in t.text().",
  );
}

function decimalCodec(type: SqlType): Codec {
  const { precision, scale } = type;
  const decodeExact = standardCodec(type).decode!;
  const unitsInOne = precision !== undefined && scale && scale < EXACT_DIGITS ? 10 ** scale : NaN;
  const decode = (raw: unknown): unknown => {
    if (typeof raw !== "number" || !Number.isFinite(raw)) return decodeExact(raw);
    // A column's usual value is a whole number of its smallest unit, and those are quick to spell.
    const units = Math.round(raw * unitsInOne);
    if (units >= 0 && units < MOST_UNITS && units / unitsInOne === raw) {
      const fraction = units % unitsInOne;
      return `${(units - fraction) / unitsInOne}.${String(fraction).padStart(scale!, "0")}`;
    }
    const digits = parseDecimal(String(raw))!;
    const isShort = digitCount(digits) <= EXACT_DIGITS || (!scale && Number.isSafeInteger(raw));
    // A column's value was checked when it was written. A computed one may be short only because it lost its tail.
    if (isShort && (precision !== undefined || !scale)) return formatDecimal(digits, scale);
    const toScale = { ...digits, fraction: digits.fraction.padEnd(scale ?? 0, "0").slice(0, scale ?? 0) };
    if (digitCount(toScale) > EXACT_DIGITS) {
      throw new InvalidValueError(
        `SQLite computed a decimal of more than ${EXACT_DIGITS} digits, counting all its places, which cannot be exact. ` +
          "Give it fewer places with func.round(), or cast it to t.float().",
      );
    }
    // Beyond the type's scale, further digits are only the noise of floating point.
    return isShort ? formatDecimal(digits, scale) : decodeExact(raw.toPrecision(EXACT_DIGITS));
  };
  return { encode: encodeDecimal, decode };
}

function timestampCodec(type: SqlType): Codec {
  const text = standardCodec(type);
  const inMilliseconds = type.storage === "epochMilliseconds";
  const decode = (raw: unknown): unknown => {
    if (typeof raw !== "number") return text.decode!(raw);
    if (inMilliseconds && Number.isInteger(raw) && Math.abs(raw) <= MOST_MILLISECONDS) return new Date(raw);
    throw new InvalidValueError(
      "The database gave a number that cannot be read as a timestamp. " +
        'For milliseconds since 1970, declare t.timestamp({ storage: "epochMilliseconds" }).',
    );
  };
  // Only a value that is compared still has finer digits here, and it must fall between two milliseconds.
  const milliseconds = (value: unknown): number =>
    (value as Date).getTime() + (finerDigits(value as Date) === "" ? 0 : 0.5);
  return { encode: inMilliseconds ? milliseconds : text.encode, decode };
}

export function sqliteCodec(type: SqlType): Codec {
  if (type.name === "decimal") return decimalCodec(type);
  if (type.name === "timestamp") return timestampCodec(type);
  return type.name === "boolean" ? { ...standardCodec(type), encode: Number } : standardCodec(type);
}
