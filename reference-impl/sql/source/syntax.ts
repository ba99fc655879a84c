// Reads the small part of TypeScript in which declarations are written.

export type Syntax =
  /** A name, a number or a string. */
  | { readonly kind: "atom"; readonly text: string }
  | { readonly kind: "template"; readonly text: string; readonly tagged: boolean }
  | { readonly kind: "array"; readonly items: readonly Syntax[] }
  /** `open` when the source has a line break after the brace. */
  | { readonly kind: "object"; readonly properties: readonly Property[]; readonly open: boolean }
  | { readonly kind: "arrow"; readonly head: string; readonly body: Syntax }
  | { readonly kind: "chain"; readonly head: Syntax; readonly links: readonly Link[] };

/** `.name`, `[key]`, `<Type>`, or the arguments of a call. */
export type Link = string | readonly Syntax[];

export interface Property {
  readonly comments: readonly string[];
  readonly key: string;
  /** Undefined where the key stands alone. */
  readonly value: Syntax | undefined;
}

const STRING = /"(?:[^"\\]|\\[^])*"|'(?:[^'\\]|\\[^])*'/y;
const NAME = /(?:new |async )?[\p{ID_Continue}$]+/uy;
const NUMBER = /-?(?:\d[\d.]*(?:e[-+]?\d+)?n?|Infinity)/y;

export class SyntaxReader {
  readonly #source: string;
  #at = 0;

  constructor(source: string) {
    this.#source = source;
  }

  get done(): boolean {
    return this.take(/$/y) !== undefined;
  }

  /** Passes over white space, and then over what a sticky pattern matches, which it gives. */
  take(pattern: RegExp): string | undefined {
    this.blank();
    pattern.lastIndex = this.#at;
    const text = pattern.exec(this.#source)?.[0];
    this.#at += text?.length ?? 0;
    return text;
  }

  expect(pattern: RegExp): string {
    const text = this.take(pattern);
    if (text !== undefined) return text;
    throw new SyntaxError(`Expected ${pattern.source} before: ${this.#source.slice(this.#at, this.#at + 40)}`);
  }

  /** Passes over white space, and gives it. */
  blank(): string {
    const start = this.#at;
    while (/\s/.test(this.#source[this.#at] ?? "")) this.#at++;
    return this.#source.slice(start, this.#at);
  }

  comment(): string | undefined {
    return this.take(/\/\/.*|\/\*[^]*?\*\//y);
  }

  expression(): Syntax {
    const arrow = this.take(/(?:async )?\([^()]*\) =>/y);
    if (arrow !== undefined) return { kind: "arrow", head: arrow, body: this.expression() };
    const head = this.#primary();
    const links: Link[] = [];
    for (;;) {
      const link = this.take(/\(/y)
        ? this.#list(/\)/y, () => this.expression())
        : this.take(/\.[\p{ID_Continue}$]+|\["(?:[^"\\]|\\.)*"\]|\['(?:[^'\\]|\\.)*'\]|<\w+>/uy);
      if (link === undefined) return links.length === 0 ? head : { kind: "chain", head, links };
      links.push(link);
    }
  }

  #primary(): Syntax {
    if (this.take(/\[/y)) return { kind: "array", items: this.#list(/\]/y, () => this.expression()) };
    if (this.take(/\{/y)) {
      const open = this.blank().includes("\n");
      return { kind: "object", open, properties: this.#list(/\}/y, () => this.#property()) };
    }
    const tag = this.take(/[\w.]*(?=`)/y);
    if (tag !== undefined) return { kind: "template", text: tag + this.#template(), tagged: tag !== "" };
    return { kind: "atom", text: this.take(STRING) ?? this.take(NUMBER) ?? this.expect(NAME) };
  }

  /** As it is written, with whatever it holds in `${…}`. */
  #template(): string {
    const start = this.#at++;
    while (this.#at < this.#source.length && this.#source[this.#at] !== "`") {
      if (this.#source.startsWith("${", this.#at)) {
        this.#at += 2;
        this.expression();
        this.expect(/\}/y);
      } else this.#at += this.#source[this.#at] === "\\" ? 2 : 1;
    }
    return this.#source.slice(start, ++this.#at);
  }

  #property(): Property {
    const comments = [];
    for (let one = this.comment(); one !== undefined; one = this.comment()) comments.push(one);
    const key = this.take(STRING) ?? this.take(/\["\w+"\]/y) ?? this.expect(NAME);
    return { comments, key, value: this.take(/:/y) ? this.expression() : undefined };
  }

  #list<T>(end: RegExp, read: () => T): T[] {
    const items = [];
    while (this.take(end) === undefined) {
      items.push(read());
      this.take(/,/y);
    }
    return items;
  }
}
