// The arithmetic and the comparisons of order in an expression, in a form that does not depend on how a server has
// bracketed them or cast their operands. An operand of any other kind stands for the columns that it reads.

interface Term {
  readonly text: string;
  readonly columns: readonly string[];
}

const TOKEN =
  /(?:\b\w+|\b(?:date|time|timestamp)\s+)?'(?:[^'\\]|''|\\.)*'|"(?:[^"]|"")*"|`(?:[^`]|``)*`|\d*\.?\d+(?:e[-+]?\d+)?(?![\w$])|[\p{L}\p{N}_$]+|\|\||<>|[<>!]=|\S/giu;
const KEYWORD =
  /^(and|or|xor|not|in|is|when|then|else|between|i?like|regexp|escape|any|all|distinct|from|for|div|mod)$/;
/** A server may turn these into arithmetic, or give their operators a precedence that is not known here. */
const UNSURE =
  /\b(interval|mod\s*\(|\w*date(diff|_add|_sub)|timestampadd|zone|collate)|[\^&#@~]|<<|>>|<=>|->|<-|(?<!\|)\|(?!\|)|\/\*|--/i;
const NUMBER = /^'?(-?\d*\.?\d+(?:e[-+]?\d+)?)'?$/;
const LEVELS = [["<", "<=", ">", ">="], ["||"], ["+", "-"], ["*", "/", "%", "div", "mod"]];
const SPELLINGS: Readonly<Record<string, string>> = { mod: "%", ">": "<", ">=": "<=" };
const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]", case: "end" };
const OTHER: Term = { text: "?", columns: [] };

/** What a call, a list or a concatenation stands for. */
function gathered(terms: readonly Term[]): Term {
  const readers = terms.filter(({ columns }) => columns.length > 0);
  if (readers.length < 2) return readers[0] ?? terms.find((term) => term !== OTHER) ?? OTHER;
  const columns = [...new Set(readers.flatMap((term) => term.columns))].sort();
  return { text: columns.join(), columns };
}

class TermReader {
  readonly found = new Set<string>();
  readonly #tokens: string[];
  readonly #columns: readonly string[];
  readonly #withOrder: boolean;
  #at = 0;

  constructor(sql: string, columns: readonly string[], withOrder: boolean) {
    this.#tokens = sql.toLowerCase().match(TOKEN) ?? [];
    this.#columns = columns.map((name) => name.toLowerCase());
    this.#withOrder = withOrder;
  }

  /** The terms as far as `closer`, passing over whatever stands between them. */
  list(closer?: string): Term[] {
    const terms: Term[] = [];
    let isType = false;
    while (this.#at < this.#tokens.length && this.#tokens[this.#at] !== closer) {
      isType ||= ["as", "using"].includes(this.#tokens[this.#at]);
      const [start, term] = [this.#at, this.#operation(0)];
      if (this.#at === start) this.#at++;
      if (term !== undefined && !isType) terms.push(term);
    }
    this.#at++;
    return terms;
  }

  #operation(level: number): Term | undefined {
    if (level === LEVELS.length) return this.#operand();
    let left = this.#operation(level + 1);
    while (left !== undefined && LEVELS[level].includes(this.#tokens[this.#at])) {
      const operator = this.#tokens[this.#at++];
      const right = this.#operation(level + 1) ?? OTHER;
      const both = gathered([left, right]);
      const sides = [left.text, right.text];
      if (operator === "+" || operator === "*") sides.sort();
      if (operator.startsWith(">")) sides.reverse();
      const text = `(${sides.join(` ${SPELLINGS[operator] ?? operator} `)})`;
      if (level > 1 || (level === 0 && this.#withOrder)) this.found.add(text);
      left = level > 1 ? { text, columns: both.columns } : both;
    }
    return left;
  }

  #operand(): Term | undefined {
    const token = this.#tokens.at(this.#at);
    if (token === undefined || KEYWORD.test(token) || token === "end") return undefined;
    if (!/^(?:[-+(["`'\p{L}\p{N}_$]|\.\d)/u.test(token)) return undefined;
    this.#at++;
    if (token === "+") return this.#operand();
    if (token === "-") return this.#negated(this.#operand() ?? OTHER);
    if (Object.hasOwn(CLOSERS, token)) return gathered(this.list(CLOSERS[token]));
    const number = NUMBER.exec(token === "true" ? "1" : token === "false" ? "0" : token.replace(/^_\w+/, ""))?.[1];
    if (number !== undefined) {
      const size = { text: String(Math.abs(Number(number))), columns: [] };
      return number.startsWith("-") ? this.#negated(size) : size;
    }
    const next = this.#tokens[this.#at];
    if (next === ".") this.#at++;
    if (next === "." || next === "(") return this.#operand();
    const name = /^["`]/.test(token) ? token.slice(1, -1).replaceAll(token[0] + token[0], token[0]) : token;
    if (next === "[") this.#operand();
    return this.#columns.includes(name) ? { text: name, columns: [name] } : OTHER;
  }

  #negated(term: Term): Term {
    if (term.text === "0") return term;
    this.found.add(`-${term.text}`);
    return { ...term, text: `-${term.text}` };
  }
}

/** One text for all spellings of some SQL that has no `::` casts. Undefined where that cannot be promised. */
export function termsOf(sql: string, columns: readonly string[], withOrder: boolean): string | undefined {
  if (UNSURE.test(sql.replace(/'(?:[^'\\]|''|\\.)*'|"[^"]*"|`[^`]*`/gs, " "))) return undefined;
  const reader = new TermReader(sql, columns, withOrder);
  reader.list();
  return [...reader.found].sort().join("\n");
}
