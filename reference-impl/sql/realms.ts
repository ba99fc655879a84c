// A value from another realm, such as a vm context or a test runner's sandbox, fails `instanceof`.
import { types } from "node:util";

/** Whether the value is a Date, of any realm. */
export function isDate(value: unknown): value is Date {
  return value instanceof Date || (typeof value === "object" && types.isDate(value));
}

/** Whether the value is a Uint8Array or a Buffer, of any realm. */
export function isBytes(value: unknown): value is Uint8Array {
  return value instanceof Uint8Array || (ArrayBuffer.isView(value) && types.isUint8Array(value));
}

export const { isMap, isNativeError, isPromise, isSet } = types;

/** The same memory, as bytes that pass `instanceof` here. */
export function ownBytes(bytes: Uint8Array): Uint8Array {
  const { buffer, byteOffset, length } = bytes;
  return bytes instanceof Uint8Array ? bytes : new Uint8Array(buffer, byteOffset, length);
}
