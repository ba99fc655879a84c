// A server prints an expression in its own way, with casts, brackets and other operators. What survives that is the
// columns that it reads, its constants, its arithmetic and some functions, so two expressions are compared by those.
import { namesIn } from "../schema/sql-words.js";
import { termsOf } from "./terms.js";

const STRING = /'((?:[^'\\]|''|\\.)*)'|"(?:[^"]|"")*"|`[^`]*`/gs;
const CAST =
  /::\s*(?:"[^"]*"|[a-z_][\w.]*(?: (?:varying|precision|with(?:out)? time zone))*)(?:\([\d, ]*\))?(?: with(?:out)? time zone)?(?:\[\])*/gi;
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

/** One spelling for a constant, whether it was printed as a string or a number. */
function constantOf(text: string): string {
  if (NUMBER.test(text))
    return /^[-+]?\d+(\.0*)?$/.test(text) ? String(BigInt(text.replace(/\..*/, ""))) : String(Number(text));
  if (/^[\d :.+-]+$/.test(text))
    return text
      .replace(/\+00$/, "")
      .replace(/(:\d\d\.\d*?)0+$/, "$1")
      .replace(/\.$/, "");
  // An escape, a character beyond the server's catalog and the spacing of JSON are each printed in several ways.
  const plain = text
    .replace(/''|\\'/g, "'")
    .replace(/\\[nrt]/g, "")
    .replace(/[^!->@-[\]-~]/g, "");
  return /^[[{]/.test(plain) ? [...plain.replaceAll('"', "")].sort().join("") : plain;
}

/** Strings and numbers, without the escape character of a LIKE. */
function constantsIn(sql: string): string[] {
  const text = sql.replace(/\bescape\s+(?:_\w+\s*)?'.'|,\s*'\/'::text\)/gi, " ");
  const strings = Array.from(text.matchAll(STRING)).flatMap(([, body]) => (body === undefined ? [] : [body]));
  const rest = text
    .replace(STRING, " ")
    .replace(CAST, " ")
    .replace(/\bas \w+\([\d, ]*\)/gi, " ");
  const numbers = rest.match(/(?<![\w$.])\d+\.?\d*(e[-+]?\d+)?(?![\w$])/gi) ?? [];
  return [...new Set([...strings, ...numbers].map((each) => constantOf(each).replace(/^-(?=\d)/, "")))].sort();
}

/** The comparisons of order. A server may fold a negation into them, so an expression that has one gives none. */
function orderingsIn(sql: string): string | undefined {
  const bare = sql.replace(STRING, " ").replace(/<>|!=|<=>|->>?|[@<>]{2,}/g, " ");
  if (/\b(?<!is )not\b|\bbetween\b|!/i.test(bare)) return undefined;
  return (bare.match(/[<>]=?/g) ?? []).sort().join();
}

/** Whether it has a negative comparison, and an OR. Each is undefined where a server may bring one in or fold one away. */
function logicOf(sql: string): [negates: boolean | undefined, offersChoice: boolean | undefined] {
  const bare = sql.replace(STRING, " x ").replace(CAST, " ");
  if (/\b(?<!\bis )not\b(?!\s+(in|i?like)\b)|!(?![=~])|\bdistinct\b/i.test(bare)) return [undefined, undefined];
  return [
    /\b0\)*\s*<>|<>\s*\(*0(?![\d.])/.test(bare) ? undefined : /\bnot(null)?\b|<>|![=~]/i.test(bare),
    /\b(in|any|between)\b|\|\||\)\s*(<>|!=)\s*\(/i.test(bare) ? undefined : /\bor\b/i.test(bare),
  ];
}

/** The functions that no server brings in or folds away, each with its other spellings. */
// prettier-ignore
const FUNCTIONS = [
  "lower|lcase", "upper|ucase", "(?:char_|character_|octet_)?length", "coalesce|ifnull|nvl", "nullif", "least", "greatest",
  "abs", "round", "floor", "ceil|ceiling", "sqrt", "replace", "reverse", "left", "right", "md5",
].map((names) => new RegExp(`\\b(?:${names})"?\\s*\\(`, "i"));

function functionsIn(sql: string): string {
  const bare = sql.replace(/'(?:[^'\\]|''|\\.)*'/gs, " ");
  return FUNCTIONS.map((pattern) => pattern.test(bare)).join();
}

const mayAgree = <T>(a: T | undefined, b: T | undefined): boolean => a === undefined || b === undefined || a === b;

/** 0 where two expressions surely differ, 1 where they read the same columns, and 2 where nothing tells them apart. */
export function likeness(ours: string, theirs: string, columns: readonly string[]): 0 | 1 | 2 {
  const read = (sql: string): string => {
    const names = namesIn(sql.replace(CAST, " "));
    return columns.filter((name) => names.has(name.toLowerCase())).join("\0");
  };
  if (read(ours) !== read(theirs)) return 0;
  // A server writes a test of truth as a comparison with 0, and a boolean as a number.
  const isTruth = /\b(true|false|not)\b/i.test(ours) || !/[<>=]|\bin\b|\blike\b/i.test(ours.replace(STRING, " "));
  const [a, b] = [ours, theirs].map((sql) =>
    constantsIn(sql)
      .filter((one) => !isTruth || (one !== "0" && one !== "1"))
      .join("\0"),
  );
  const [x, y] = [ours, theirs].map(orderingsIn);
  const [ourLogic, theirLogic] = [ours, theirs].map(logicOf);
  const [ourTerms, theirTerms] = [ours, theirs].map((sql) =>
    termsOf(sql.replace(CAST, " "), columns, x !== undefined && y !== undefined),
  );
  const computesAlike = mayAgree(ourTerms, theirTerms) && functionsIn(ours) === functionsIn(theirs);
  if (a === b && computesAlike && mayAgree(x, y) && ourLogic.every((one, at) => mayAgree(one, theirLogic[at])))
    return 2;
  // A column that stands as a condition among others is compared with 0 too.
  const bare = theirs.replace(/(?<![\w.])0 <> (`[^`]+`|"[^"]+")|(`[^`]+`|"[^"]+") <> 0(?![\d.])/g, "$1$2");
  return bare === theirs ? 1 : likeness(ours, bare, columns);
}

/** A default's value, if it is a constant. */
function constantDefault(sql: string): string | undefined {
  let text = sql
    .replace(/'(?:[^']|'')*'|::[^'()]*(\(\d[\d, ]*\))?[^')]*/g, (found) => (found[0] === "'" ? found : ""))
    .trim();
  while (/^\(.*\)$/s.test(text)) text = text.slice(1, -1).trim();
  // MySQL prints a negative number as the negation of a bracketed one.
  text = text.replace(/^-\(([\d.e+-]+)\)$/i, "-$1");
  const body = /^(?:_\w+\s*)?'((?:[^'\\]|''|\\.)*)'$/s.exec(text)?.[1];
  if (body !== undefined) return constantOf(body);
  if (/^(true|false)$/i.test(text)) return /^t/i.test(text) ? "1" : "0";
  return NUMBER.test(text) ? constantOf(text) : undefined;
}

/** What makes a default differ from row to row: a clock, a UUID, chance, a sequence or the session. */
const SOURCES = [
  /\b(now|current_(date|time\w*)|cur(date|time)|localtime\w*|utc_\w+)\b/i,
  /\b\w*uuid\w*\b/i,
  /\brand\w*\b/i,
  /\b(nextval|next value)\b/i,
  /\bcurrent_\w+\b/i,
];

/** Whether two defaults may be the same one. Each is SQL, or undefined for none. */
export function isSameDefault(ours: string | undefined, theirs: string | undefined, isBinary: boolean): boolean {
  const [a, b] = [ours, theirs].map((sql) => (sql === undefined || /^\(?null\b/i.test(sql) ? undefined : sql));
  if (a === undefined || b === undefined) return a === b;
  if (isBinary) return true;
  const [x, y] = [a, b].map(constantDefault);
  if (x !== undefined && y !== undefined) return x === y;
  const [ourSource, theirSource] = [a, b].map((sql) => SOURCES.find((pattern) => pattern.test(sql)));
  if (x === undefined && y === undefined) return mayAgree(ourSource, theirSource);
  // A server may work out an expression of constants, but never one that reads a clock or draws a number.
  return (x === undefined ? ourSource : theirSource) === undefined;
}
