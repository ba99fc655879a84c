const CONTROL_KINDS = ["BEGIN", "COMMIT", "ROLLBACK", "SAVEPOINT", "RELEASE", "ROLLBACK TO"] as const;
const WRITE_KINDS = ["INSERT", "UPDATE", "DELETE"] as const;
const DDL_KINDS = ["CREATE", "ALTER", "DROP"] as const;
export const KINDS = ["SELECT", ...WRITE_KINDS, ...DDL_KINDS, ...CONTROL_KINDS, "OTHER"] as const;

export type Kind = (typeof KINDS)[number];

export interface Write {
  readonly verb: Kind;
  readonly table: string;
  readonly columns: readonly string[];
}

export interface Classification {
  readonly kind: Kind;
  /** Several when a WITH clause writes too. */
  readonly writes: readonly Write[];
}

export const isControl = (kind: string): boolean => (CONTROL_KINDS as readonly string[]).includes(kind);
export const isWrite = (kind: string): boolean => (WRITE_KINDS as readonly string[]).includes(kind);
export const isDdl = (kind: string): boolean => (DDL_KINDS as readonly string[]).includes(kind);

interface Token {
  /** A name without its quotes, or the token as written. */
  readonly text: string;
  /** The text in capitals, unless it was quoted. */
  readonly word: string;
  /** How many brackets are open around it. */
  readonly depth: number;
}

const TOKEN = /--.*|\/\*[^]*?\*\/|'(?:[^']|'')*'|"(?:[^"]|"")*"|`(?:[^`]|``)*`|[\p{L}\p{N}_$]+|\S/gu;
const VERBS: Readonly<Record<string, Kind>> = {
  REPLACE: "INSERT",
  MERGE: "UPDATE",
  TRUNCATE: "DELETE",
  VALUES: "SELECT",
};
const BEFORE_TABLE = /^(INTO|FROM|TABLE|ONLY|IGNORE|OR|REPLACE|ROLLBACK|ABORT|FAIL)$/;
const AFTER_SET = /^(FROM|WHERE|RETURNING|ORDER|LIMIT)$/;

function tokenize(sql: string): Token[] {
  const tokens: Token[] = [];
  let depth = 0;
  for (const [text] of sql.matchAll(TOKEN)) {
    if (text.startsWith("--") || text.startsWith("/*")) continue;
    if (text === ")" || text === "]") depth--;
    const quote = text.length > 1 && /^["`]/.test(text) ? text[0] : undefined;
    if (quote) tokens.push({ text: text.slice(1, -1).replaceAll(quote + quote, quote), word: "", depth });
    else tokens.push({ text, word: text.toUpperCase(), depth });
    if (text === "(" || text === "[") depth++;
  }
  return tokens;
}

function kindOf(word: string | undefined): Kind {
  return KINDS.find((kind) => kind === word) ?? VERBS[word ?? ""] ?? "OTHER";
}

/** The tokens from `start` to the end of the brackets that hold it. */
function clauseAt(tokens: readonly Token[], start: number): Token[] {
  const end = tokens.findIndex((token, at) => at > start && token.depth < tokens[start].depth);
  return tokens.slice(start, end < 0 ? undefined : end);
}

function assignedColumns(tokens: readonly Token[]): string[] {
  const level = tokens.filter((token) => token.depth === tokens[0].depth);
  const columns: string[] = [];
  let inTarget = true;
  for (let at = level.findIndex((token) => token.word === "SET") + 1; at > 0 && at < level.length; at++) {
    const { word } = level[at];
    if (AFTER_SET.test(word) && level[at - 1].word !== "DISTINCT") break;
    if (word === "=" && inTarget) columns.push(level[at - 1].text);
    if (word === "=" || word === ",") inTarget = word === ",";
  }
  return columns;
}

function readWrite(tokens: readonly Token[]): Write {
  const verb = kindOf(tokens[0].word);
  let at = 1;
  while (at < tokens.length - 1 && BEFORE_TABLE.test(tokens[at].word)) at++;
  while (tokens[at + 1]?.word === ".") at += 2;
  const table = tokens[at]?.text ?? "";
  if (verb === "UPDATE") return { verb, table, columns: assignedColumns(tokens) };
  if (tokens[at + 1]?.word === "AS") at += 2;
  const listed = verb === "INSERT" && tokens[at + 1]?.word === "(" && tokens[at + 2]?.word !== ")";
  const names = listed && at + 2 < tokens.length ? clauseAt(tokens, at + 2) : [];
  return { verb, table, columns: names.filter((token) => token.word !== ",").map((token) => token.text) };
}

/** Reads what a statement does from its text alone, so that the code under test has no say in it. */
export function classify(sql: string): Classification {
  const tokens = tokenize(sql);
  const first = tokens.findIndex((token) => token.word !== "(");
  const word = tokens[first]?.word;
  if (word === "ROLLBACK" && tokens.some((token) => token.word === "TO")) return { kind: "ROLLBACK TO", writes: [] };
  if (word === "START") return { kind: "BEGIN", writes: [] };
  if (word !== "WITH") {
    const kind = kindOf(word);
    return { kind, writes: isWrite(kind) ? [readWrite(clauseAt(tokens, first))] : [] };
  }
  const main = tokens.findIndex(
    (token) => token.depth === tokens[first].depth && /^(SELECT|INSERT|UPDATE|DELETE)$/.test(token.word),
  );
  const writes = tokens.flatMap((token, at) =>
    isWrite(token.word) && (at === main || tokens[at - 1].word === "(") ? [readWrite(clauseAt(tokens, at))] : [],
  );
  const kind = main < 0 ? "SELECT" : kindOf(tokens[main].word);
  // A select of what its WITH clause wrote is how some databases spell RETURNING.
  return { kind: kind === "SELECT" ? (writes[0]?.verb ?? kind) : kind, writes };
}
