// Names and SQL come from a database, so they enter the source only through these functions.
import { isPlainObject } from "../checks.js";

const IDENTIFIER = /^[\p{ID_Start}_][\p{ID_Continue}]*$/u;

/** The names that the source imports from the library, noted as it uses them. */
export class Imports {
  readonly #names = new Set<string>();

  use(name: string): string {
    this.#names.add(name);
    return name;
  }

  get names(): string[] {
    return [...this.#names].sort((a, b) => a.localeCompare(b, "en"));
  }
}

export function isIdentifier(name: string): boolean {
  return IDENTIFIER.test(name);
}

export function quoted(text: string): string {
  return JSON.stringify(text);
}

/** A template literal, in which lines stay lines. */
export function templated(text: string): string {
  return `\`${text.replace(/[\\`]|\$\{/g, "\\$&").replaceAll("\r", "\\r")}\``;
}

export function propertyKey(name: string): string {
  // In a literal, this one key would set the prototype.
  if (name === "__proto__") return `[${quoted(name)}]`;
  return isIdentifier(name) ? name : quoted(name);
}

export function member(object: string, name: string): string {
  return isIdentifier(name) ? `${object}.${name}` : `${object}[${quoted(name)}]`;
}

/** An object of the entries that are set, whose values are source already. Undefined when there is none. */
export function objectOf(entries: Readonly<Record<string, string | undefined>>): string | undefined {
  const set = Object.entries(entries).filter(([, value]) => value !== undefined);
  return set.length === 0 ? undefined : `{ ${set.map(([key, value]) => `${propertyKey(key)}: ${value}`).join(", ")} }`;
}

/** The source of a value that a column or an option can hold. `other` writes any instance that is not known here. */
export function valueSource(value: unknown, other: (instance: object) => string = String): string {
  if (typeof value === "string") return value.includes("\n") ? templated(value) : quoted(value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value !== "object" || value === null) return String(value);
  if (Array.isArray(value)) return `[${value.map((each) => valueSource(each, other)).join(", ")}]`;
  if (value instanceof Date) return `new Date(${quoted(value.toISOString())})`;
  if (value instanceof Uint8Array) return `new Uint8Array([${value.join(", ")}])`;
  return isPlainObject(value) ? (optionsOf(value, other) ?? "{}") : other(value);
}

/** An object of the values that are set. Undefined when there is none. */
export function optionsOf(options: object, other?: (instance: object) => string): string | undefined {
  const entries = Object.entries(options).filter(([, value]) => value !== undefined);
  return objectOf(Object.fromEntries(entries.map(([key, value]) => [key, valueSource(value, other)])));
}

export function call(name: string, ...args: (string | undefined)[]): string {
  return `${name}(${args.filter((arg) => arg !== undefined).join(", ")})`;
}

export function docComment(text: string | undefined): string[] {
  const line = text?.replace(/\s+/g, " ").replaceAll("*/", "* /").trim();
  return line ? [`/** ${line} */`] : [];
}
