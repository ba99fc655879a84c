import type { ExprNode } from "../../sql/tree/nodes.js";
import { columnsIn } from "../../sql/tree/walk.js";
import { isText, nativeNames } from "../../sql/types/sql-type.js";
import { foldText } from "../state/key-matching.js";
import { DECLINED, type Declined, type Rules } from "./step.js";

const PRINTABLE_ASCII = /^[ -~]*$/;
const ASCII = /^\p{ASCII}*$/u;
const PLAIN_TEXT_TYPE = /^(text|n?varchar|character varying)(\(\d+\))?$/i;
/** These take two texts of ASCII for one only where they differ in case or in trailing spaces. */
const PLAIN_COLLATION = /^(C|POSIX|binary|nocase|rtrim|\w+_(bin|ci|cs))$/i;

/** Text with a collation, or of a type of the database's own such as citext, may compare in a way of its own. */
export function rulesForText(operands: readonly ExprNode[], rules: Rules): Rules {
  const types = columnsIn(operands).flatMap(({ type }) => (isText(type) ? [type] : []));
  const collations = types.flatMap(({ collation = {} }) => Object.values(collation));
  if (collations.length === 0 && types.flatMap(nativeNames).every((name) => PLAIN_TEXT_TYPE.test(name))) return rules;
  const anyCollation = !collations.every((name) => PLAIN_COLLATION.test(name));
  return { ...rules, exactTextEquality: false, textOrder: undefined, like: undefined, anyCollation };
}

function asciiLower(text: string): string {
  return text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}

/** Merges all the ASCII letters that some collation takes for one: both cases, and i, j, y and u, v, w. */
function loosest(text: string): string {
  return text.toLowerCase().replace(/[jy]/g, "i").replace(/[vw]/g, "u");
}

export function textEquals(a: string, b: string, rules: Rules): boolean | Declined {
  if (a === b) return true;
  if (rules.wary && foldText(a) === foldText(b)) return DECLINED;
  if (rules.exactTextEquality) return false;
  if (rules.anyCollation || !PRINTABLE_ASCII.test(a + b)) return DECLINED;
  return loosest(a).trimEnd() === loosest(b).trimEnd() ? DECLINED : false;
}

/** UTF-8 sorts by code point, which JavaScript's own order does not. */
export function compareText(a: string, b: string, rules: Rules): number | Declined {
  if (a === b) return 0;
  if (rules.textOrder !== "codePoint") return DECLINED;
  const order = (spell: (text: string) => string): number =>
    Buffer.compare(Buffer.from(spell(a)), Buffer.from(spell(b)));
  const exact = order(String);
  return rules.wary && (order(asciiLower) !== exact || order((text) => text.trimEnd()) !== exact) ? DECLINED : exact;
}

export function changeCase(text: string, to: "lower" | "upper", { casing }: Rules): string | Declined {
  const change = (part: string): string => (to === "lower" ? part.toLowerCase() : part.toUpperCase());
  if (casing === "ascii") return text.replace(/[a-z]+/gi, change);
  return casing === "unicode" || ASCII.test(text) || change(text) === text ? change(text) : DECLINED;
}

const ANY_RUN = 0;
const ANY_CHARACTER = 1;

/** Backs up only to the last `%`, where a regular expression could take exponential time. */
function matches(text: string, pattern: string): boolean {
  const characters = [...text];
  const tokens = (pattern.match(/\/?./gsu) ?? []).map((token) =>
    token === "%" ? ANY_RUN : token === "_" ? ANY_CHARACTER : token.replace(/^\//, ""),
  );
  let [at, next, lastRun, resumeAt] = [0, 0, -1, 0];
  while (at < characters.length) {
    if (tokens[next] === ANY_RUN) [lastRun, resumeAt] = [next++, at];
    else if (tokens[next] === ANY_CHARACTER || tokens[next] === characters[at]) [at, next] = [at + 1, next + 1];
    else if (lastRun < 0) return false;
    else [at, next] = [++resumeAt, lastRun + 1];
  }
  return tokens.slice(next).every((token) => token === ANY_RUN);
}

/** The pattern's escape character is "/". */
export function textLike(text: string, pattern: string, ignoreCase: boolean, rules: Rules): boolean | Declined {
  const both = text + pattern;
  if (both.includes("\0") || rules.anyCollation) return DECLINED;
  if (ignoreCase) {
    if (rules.casing === "unicode") return matches(text.toLowerCase(), pattern.toLowerCase());
    // Lowering other letters may change how many there are.
    if (rules.casing !== "ascii" && !ASCII.test(both) && pattern.includes("_")) return DECLINED;
  }
  const folds = ignoreCase || rules.like === "asciiCaseless";
  const found = folds ? matches(asciiLower(text), asciiLower(pattern)) : matches(text, pattern);
  if (found) return true;
  if (rules.wary && !folds && matches(text.toLowerCase(), pattern.toLowerCase())) return DECLINED;
  if (rules.like !== undefined) return !ignoreCase || rules.casing === "ascii" || ASCII.test(both) ? false : DECLINED;
  return PRINTABLE_ASCII.test(both) && !matches(loosest(text), loosest(pattern)) ? false : DECLINED;
}
