import { describeKind } from "../checks.js";
import { InvalidValueError } from "../errors.js";
import type { Codec } from "../flavor.js";
import { sqlType, storedType, type Conversion, type SqlType } from "./sql-type.js";

/** An array of a custom type is itself a custom type, stored as an array of the built-in one. */
class EachConverted implements Conversion<unknown[], unknown[]> {
  readonly element: Conversion;
  readonly equals: Conversion<unknown[]>["equals"];

  constructor(element: Conversion) {
    this.element = element;
    const same = (a: unknown, b: unknown): boolean => (a === null || b === null ? a === b : element.equals!(a, b));
    this.equals = element.equals && ((a, b): boolean => a.length === b.length && a.every((x, i) => same(x, b[i])));
  }

  toDatabase(values: unknown[]): unknown[] {
    return values.map((value) => (value === null || value === undefined ? value : this.element.toDatabase(value)));
  }

  fromDatabase(stored: unknown[]): unknown[] {
    return stored.map((value) => (value === null ? null : this.element.fromDatabase(value)));
  }
}

const conversions = new WeakMap<Conversion, Conversion>();

export function arrayOf(element: SqlType, nullableElements: boolean): SqlType {
  const details = { element: storedType(element), ...(nullableElements && { nullableElements }) };
  const { conversion } = element;
  if (conversion === undefined) return sqlType("json", details);
  if (!conversions.has(conversion)) conversions.set(conversion, new EachConverted(conversion));
  return sqlType("json", { ...details, conversion: conversions.get(conversion) });
}

/** The type of an array's elements as the application gives them. */
export function elementOf({ element, conversion }: SqlType): SqlType {
  return conversion instanceof EachConverted
    ? sqlType(element!.name, { ...element, conversion: conversion.element })
    : element!;
}

type Transform = (value: unknown) => unknown;

function unreadable(raw: unknown): never {
  throw new InvalidValueError(
    `The database gave ${describeKind(raw)} that does not fit an array's type. Declare a type that fits it.`,
  );
}

/** To and from what JSON can hold exactly: big integers, decimals and timestamps are strings, and bytes hexadecimal. */
function jsonForm(type: SqlType, codecOf: (type: SqlType) => Codec): [write: Transform, read: Transform] {
  if (type.element !== undefined) {
    const each = (transform: Transform): Transform => {
      return (values) =>
        Array.isArray(values) ? values.map((value) => (value === null ? null : transform(value))) : unreadable(values);
    };
    const [write, read] = jsonForm(type.element, codecOf);
    return [each(write), each(read)];
  }
  const same: Transform = (value) => value;
  if (type.name === "json" || type.name === "unknown") return [same, same];
  if (type.name === "binary") {
    const read: Transform = (hex) =>
      typeof hex === "string" && /^([\da-f]{2})*$/i.test(hex)
        ? new Uint8Array(Buffer.from(hex, "hex"))
        : unreadable(hex);
    return [(bytes): string => Buffer.from(bytes as Uint8Array).toString("hex"), read];
  }
  const { encode, decode = same } = codecOf(type);
  return [
    type.name === "bigint" ? String : encode,
    (raw): unknown => (typeof raw === "object" ? unreadable(raw) : decode(raw)),
  ];
}

/** Stores an array as JSON, through the codec `json`. */
export function jsonArrayCodec(type: SqlType, json: Codec, codecOf: (type: SqlType) => Codec): Codec {
  const [write, read] = jsonForm(type, codecOf);
  return { encode: (value) => json.encode(write(value)), decode: (raw) => read(json.decode!(raw)) };
}
