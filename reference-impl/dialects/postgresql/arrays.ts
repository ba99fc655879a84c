import { innermostType, InvalidValueError, type Codec, type DriverValue, type SqlType } from "../../adapter-kit.js";

const BOUNDS = /^(\[-?\d+:-?\d+\])+=/;
const BARE_ELEMENT = /[^,}]*/y;

function unreadable(): never {
  throw new InvalidValueError(
    "The database gave a value that does not fit an array's type. Declare a type that fits it.",
  );
}

function depthOf({ element }: SqlType): number {
  return element === undefined ? 0 : 1 + depthOf(element);
}

/** Reads the server's text for an array. `read` is given each element that is not null, and how deep it lies. */
function parseArray(text: string, read: (element: string, depth: number) => unknown): unknown[] {
  let at = BOUNDS.exec(text)?.[0].length ?? 0;
  const quoted = (): string => {
    const start = ++at;
    while (text[at] !== '"') at += text[at] === "\\" ? 2 : at < text.length ? 1 : unreadable();
    return text.slice(start, at++).replace(/\\(.)/gs, "$1");
  };
  const element = (depth: number): unknown => {
    if (text[at] === "{") return list(depth + 1);
    if (text[at] === '"') return read(quoted(), depth);
    BARE_ELEMENT.lastIndex = at;
    const word = BARE_ELEMENT.exec(text)?.[0] || unreadable();
    at += word.length;
    return word === "NULL" ? null : read(word, depth);
  };
  const list = (depth: number): unknown[] => {
    const elements: unknown[] = [];
    if (text[at + 1] === "}") at++;
    else {
      do {
        at++;
        elements.push(element(depth));
      } while (text[at] === ",");
    }
    return text[at++] === "}" ? elements : unreadable();
  };
  const elements = text[at] === "{" ? list(1) : unreadable();
  return at === text.length ? elements : unreadable();
}

function elementText(value: DriverValue): string {
  if (typeof value === "string") return `"${value.replace(/["\\]/g, "\\$&")}"`;
  return value instanceof Uint8Array ? `"\\\\x${Buffer.from(value).toString("hex")}"` : String(value);
}

/** The server would refuse a ragged array too, but would abort the transaction in doing so. */
function refuseRagged(): never {
  throw new InvalidValueError(
    "On PostgreSQL, the arrays inside an array must be equally long, and neither empty nor null. Use t.json() for others.",
  );
}

/** Carries an array as the server's own text, which any driver passes on. */
export function arrayCodec(type: SqlType, codecOf: (type: SqlType) => Codec): Codec {
  const innermost = innermostType(type);
  const { encode, decode = (text: unknown): unknown => text } = codecOf(innermost);
  const levels = depthOf(type);
  // A reflected column does not say how many levels its arrays have.
  const anyDepth = type.lenient === true && innermost.name !== "json";
  const write = (values: readonly unknown[], depth: number, lengths: number[]): string => {
    if ((lengths[depth] ??= values.length) !== values.length || (depth > 1 && values.length === 0)) refuseRagged();
    const nests = anyDepth ? values.some(Array.isArray) : depth < levels;
    const parts = values.map((value) => {
      if (nests) return Array.isArray(value) ? write(value, depth + 1, lengths) : refuseRagged();
      return value === null ? "NULL" : elementText(encode(value));
    });
    return `{${parts.join(",")}}`;
  };
  const read = (text: string, depth: number): unknown => {
    if (depth !== levels && !type.lenient) unreadable();
    return decode(innermost.name === "binary" ? Buffer.from(text.slice(2), "hex") : text);
  };
  return {
    encode: (value) => write(value as unknown[], 1, []),
    decode: (raw) => (typeof raw === "string" ? parseArray(raw, read) : unreadable()),
  };
}
