import { BoundedCache } from "../../sql/bounded-cache.js";
import { describeKind } from "../../sql/checks.js";
import { InvalidValueError } from "../../sql/errors.js";
import type { SqlFlavor } from "../../sql/flavor.js";
import { isBytes, isDate } from "../../sql/realms.js";
import { shortHash } from "../../sql/short-hash.js";
import type { AliasNode, BindNode, ColumnNode, EntityNode, TableNode } from "../../sql/tree/nodes.js";
import { encoderFor } from "../../sql/types/codecs.js";
import { formatTimestamp, parseTimestamp } from "../../sql/types/timestamp-text.js";
import { InvalidCursorError } from "../errors.js";
import type { PageKey } from "./page-order.js";

/** A value of a built-in type, as JSON. */
function spelled(value: unknown): unknown {
  if (typeof value === "bigint") return { n: String(value) };
  if (isDate(value)) return { t: formatTimestamp(value) };
  return isBytes(value) ? { b: Buffer.from(value).toString("base64url") } : value;
}

/** Undefined for what `spelled` never gives. */
function unspelled(given: unknown): unknown {
  if (typeof given !== "object" || given === null) return given;
  const [[tag, text] = [], more] = Object.entries(given as Record<string, unknown>);
  if (typeof text !== "string" || more !== undefined) return undefined;
  if (tag === "n") return /^-?\d{1,40}$/.test(text) ? BigInt(text) : undefined;
  if (tag === "t") return parseTimestamp(text);
  return tag === "b" ? new Uint8Array(Buffer.from(text, "base64url")) : undefined;
}

/** A tree by its names and values alone, which are the same in every process, as cache keys are not. */
function outline(value: unknown, met: Set<object>): unknown {
  if (typeof value !== "object" || value === null) return typeof value === "function" ? null : spelled(value);
  if (Array.isArray(value)) return value.map((each) => outline(each, met));
  const node = value as ColumnNode | TableNode | AliasNode | EntityNode | BindNode;
  switch (node.kind) {
    case "column":
      return [outline(node.source, met), node.name];
    case "table":
      return node.table.fullName;
    case "entity":
      return outline(node.from, met);
    case "alias":
      // A subquery is known by what it selects, so that its filters may differ from page to page as a query's may.
      if (met.has(node)) return "alias";
      return ["alias", node.name, outline(node.of.kind === "select" ? node.of.items : node.of, met.add(node))];
    case "bind":
      return [node.name, JSON.stringify(node.value, (_, each: unknown) => spelled(each))];
    default:
      if ("cacheKey" in value) return null;
      return Object.entries(value)
        .filter(([field, child]) => child !== undefined && field !== "type" && field !== "nullsAt")
        .map(([field, child]) => [field, outline(child, met)]);
  }
}

/** By the outline of an order, since a service builds the same query anew for each request. */
const marks = new BoundedCache<string, string>(256);

/** Writes and reads the cursors of one order. A cursor holds a mark of that order, and a value for each key. */
export class Cursors {
  readonly #keys: readonly PageKey[];
  readonly #mark: string;

  constructor(keys: readonly PageKey[]) {
    this.#keys = keys;
    const met = new Set<object>();
    const order = keys.map(({ operand, descending, nullsAt }) => [outline(operand, met), descending, nullsAt]);
    const text = JSON.stringify(order);
    this.#mark = marks.get(text) ?? marks.set(text, shortHash(text));
  }

  write(position: readonly unknown[]): string {
    return Buffer.from(JSON.stringify([this.#mark, ...position.map(spelled)])).toString("base64url");
  }

  /** A cursor comes from a client, so nothing in it is trusted: each value must fit its key's type. */
  read(name: string, cursor: unknown, flavor: SqlFlavor): unknown[] {
    if (typeof cursor !== "string")
      throw new InvalidCursorError(`${name} takes the text of a cursor, not ${describeKind(cursor)}.`);
    const malformed = (): InvalidCursorError =>
      new InvalidCursorError(`The cursor in ${name} is malformed. Pass a page's startCursor or endCursor unchanged.`);
    let parsed: unknown;
    const text = Buffer.from(cursor, "base64url").toString();
    try {
      parsed = JSON.parse(text);
    } catch {
      throw malformed();
    }
    if (!Array.isArray(parsed) || Buffer.from(text).toString("base64url") !== cursor) throw malformed();
    const [mark, ...values] = parsed as unknown[];
    if (typeof mark !== "string" || mark.length !== this.#mark.length) throw malformed();
    if (mark !== this.#mark) {
      throw new InvalidCursorError(
        `The cursor in ${name} is from another order or model. Use it with the order that gave it, or start without one.`,
      );
    }
    if (values.length !== this.#keys.length) throw malformed();
    return this.#keys.map(({ operand, nullsAt }, i) => {
      const value = unspelled(values[i]);
      if (value === null && nullsAt === undefined) throw malformed();
      try {
        encoderFor(flavor, operand.type, false, name)(value);
      } catch (error) {
        throw error instanceof InvalidValueError ? malformed() : error;
      }
      return value;
    });
  }
}
