// Full-text search, and the distances between vectors.
import { checkChoice, checkName, checkOptions, describeKind } from "../checks.js";
import { ArgumentError } from "../errors.js";
import { bind, operation } from "../tree/build.js";
import type { ExprNode, VectorDistance } from "../tree/nodes.js";
import { BOOLEAN, FLOAT, isText, TEXT, UNKNOWN } from "../types/sql-type.js";
import { canonical } from "../types/values.js";
import { operandNode, sqlNode } from "./operands.js";

/** How `match` and `matchRank` read their query. */
export interface MatchOptions {
  /** PostgreSQL's configuration, such as "english". The default is "simple". Elsewhere the index has its own. */
  readonly language?: string;
  /** "web" is what people type in a search box, and the default. "native" is the database's own notation. */
  readonly syntax?: "web" | "native";
}

/** What one alternative of a search asks for. Each term is a word, or several that follow each other. */
export interface SearchTerms {
  readonly wanted: readonly (readonly string[])[];
  readonly unwanted: readonly (readonly string[])[];
}

/**
 * Reads a search as people type it: words, "quoted phrases", `-` before what must be absent, and `or` between
 * alternatives. The words hold no punctuation. An alternative that wants nothing is left out.
 * @internal
 */
export function readSearch(search: string): SearchTerms[] {
  const alternatives: { wanted: string[][]; unwanted: string[][] }[] = [{ wanted: [], unwanted: [] }];
  for (const [token, minus, term] of search.matchAll(/(-?)("[^"]*"?|[^\s"]+)/g)) {
    const words = term.match(/[\p{L}\p{N}\p{M}_]+/gu);
    if (token.toLowerCase() === "or") alternatives.push({ wanted: [], unwanted: [] });
    else if (words !== null) alternatives.at(-1)![minus === "" ? "wanted" : "unwanted"].push(words);
  }
  return alternatives.filter(({ wanted }) => wanted.length > 0);
}

function queryOperand(query: unknown, owner: string): ExprNode {
  if (typeof query === "string") return bind(TEXT, canonical(TEXT, query, false, owner));
  const node = sqlNode(query);
  if (node?.kind === "bind" && (node.type === UNKNOWN || isText(node.type))) return { ...node, type: TEXT };
  throw new ArgumentError(`${owner} takes a string or a param(), not ${describeKind(query)}.`);
}

export function textSearch(
  subject: ExprNode,
  name: "match" | "matchRank",
  query: unknown,
  options: MatchOptions,
): ExprNode {
  const owner = `${name}()`;
  checkOptions(owner, options, ["language", "syntax"]);
  checkChoice("syntax", options.syntax, ["web", "native"]);
  const language = options.language === undefined ? undefined : checkName("A language", options.language);
  const texts = subject.kind === "tuple" ? subject.operands : [subject];
  if (!texts.every(({ type }) => isText(type) || type.name === "unknown"))
    throw new ArgumentError(`${owner} searches text, a tsvector, or a tuple() of them.`);
  if (language === undefined && texts.some(({ type }) => type.tsvector))
    throw new ArgumentError(`${owner} needs the language that a tsvector was made in, as in { language: "english" }.`);
  const details = { name, language, nativeSyntax: options.syntax === "native" || undefined };
  return operation(details, name === "match" ? BOOLEAN : FLOAT, [queryOperand(query, owner), ...texts]);
}

export function distance(vector: ExprNode, name: VectorDistance, value: unknown): ExprNode {
  if (!vector.type.vector) throw new ArgumentError(`${name}() needs a vector. Declare it with t.vector().`);
  const other = value === null ? undefined : operandNode(vector, value);
  if (other === undefined || !(other.type.vector || other.type === UNKNOWN))
    throw new ArgumentError(`${name}() takes an array of numbers, or another vector.`);
  const [ours, theirs = ours] = [vector.type.length, other.type.length];
  if (ours !== undefined && ours !== theirs)
    throw new ArgumentError(`${name}() needs two vectors of the same dimensions, not ${ours} and ${theirs}.`);
  return operation({ name }, FLOAT, [vector, other]);
}
