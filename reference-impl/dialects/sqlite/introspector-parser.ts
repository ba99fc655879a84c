// SQLite keeps constraint names, checks and expressions only in the text of the CREATE statement.

interface Token {
  /** A group is a whole parenthesis. */
  readonly kind: "word" | "quoted" | "symbol" | "group";
  /** Without its quotes. */
  readonly value: string;
  readonly start: number;
  end: number;
  readonly children: Token[];
}

const LEXEME =
  /(\s+|--[^\n]*|\/\*[^]*?(?:\*\/|$))|('(?:[^']|'')*'|"(?:[^"]|"")*"|`(?:[^`]|``)*`|\[[^\]]*\])|([\w$\u0080-\uffff]+)|[^]/g;

function tokenize(sql: string): Token[] {
  const root: Token = { kind: "group", value: "", start: 0, end: sql.length, children: [] };
  const open = [root];
  for (const { 0: text, 1: blank, 2: quoted, 3: word, index: start } of sql.matchAll(LEXEME)) {
    if (blank !== undefined) continue;
    const end = start + text.length;
    if (text === ")" && open.length > 1) {
      open.pop()!.end = end;
      continue;
    }
    const kind = quoted ? "quoted" : word ? "word" : text === "(" ? "group" : "symbol";
    const token: Token = { kind, value: quoted ? unquote(text) : text, start, end, children: [] };
    open.at(-1)!.children.push(token);
    if (kind === "group") open.push(token);
  }
  return root.children;
}

function unquote(text: string): string {
  const body = text.slice(1, -1);
  return text[0] === "[" ? body : body.replaceAll(text[0] + text[0], text[0]);
}

function keyword(token: Token | undefined): string {
  return token?.kind === "word" ? token.value.toUpperCase() : "";
}

function splitAtCommas(group: Token | undefined): Token[][] {
  const items: Token[][] = [[]];
  for (const token of group?.children ?? []) {
    if (token.kind === "symbol" && token.value === ",") items.push([]);
    else items.at(-1)!.push(token);
  }
  return items.filter((item) => item.length > 0);
}

function source(sql: string, tokens: readonly Token[] = []): string {
  return tokens.length === 0 ? "" : sql.slice(tokens[0].start, tokens.at(-1)!.end);
}

export interface DeclaredKey {
  readonly kind: "primary" | "unique" | "foreign";
  readonly name: string | undefined;
  readonly columns: readonly string[];
  deferrable?: "immediate" | "deferred";
  /** Its ON CONFLICT clause. */
  clause?: string;
}

export interface DeclaredTable {
  readonly keys: DeclaredKey[];
  readonly checks: { name: string | undefined; expression: string }[];
  /** The expression of each generated column, by the column's name. */
  readonly computed: Map<string, string>;
  /** What else each column says, by its name. */
  readonly columns: Map<string, { collation?: string; comment?: string; clause?: string }>;
  readonly options: { strict?: true; withoutRowid?: true };
  autoincrement?: true;
  comment?: string;
  /** The module of a virtual table, with its arguments. */
  virtual?: string;
}

const TABLE_CONSTRAINTS = ["CONSTRAINT", "PRIMARY", "UNIQUE", "CHECK", "FOREIGN"];

/** The comment that the library's DDL puts after a name. */
function commentAfter(sql: string, name: Token | undefined): string | undefined {
  const text =
    name &&
    /^ \/\* COMMENT ("(?:[^"\\\p{Cc}]|[\x7f-\x9f]|\\["\\/bfnrt]|\\u[\da-f]{4})*") \*\//u.exec(sql.slice(name.end))?.[1];
  return text === undefined ? undefined : (JSON.parse(text) as string);
}

export function parseCreateTable(sql: string): DeclaredTable {
  const table: DeclaredTable = { keys: [], checks: [], computed: new Map(), columns: new Map(), options: {} };
  const tokens = tokenize(sql);
  // The arguments of a virtual table are in its module's own language.
  if (keyword(tokens[1]) === "VIRTUAL") {
    return {
      ...table,
      virtual: source(sql, tokens.slice(tokens.findIndex((token) => keyword(token) === "USING") + 1)),
    };
  }
  const list = tokens.findIndex((token) => token.kind === "group");
  const last = tokens.slice(list + 1).map(keyword);
  if (last.includes("STRICT")) table.options.strict = true;
  if (last.includes("ROWID")) table.options.withoutRowid = true;
  table.comment = commentAfter(sql, tokens[list - 1]);
  for (const item of splitAtCommas(tokens[list])) {
    if (TABLE_CONSTRAINTS.includes(keyword(item[0]))) readConstraints(sql, item, undefined, table);
    else {
      table.columns.set(item[0].value, { comment: commentAfter(sql, item[0]) });
      readConstraints(sql, item.slice(1), item[0].value, table);
    }
  }
  return table;
}

function readConstraints(sql: string, tokens: Token[], column: string | undefined, table: DeclaredTable): void {
  for (let at = 0; at < tokens.length; at++) {
    const name = keyword(tokens[at - 2]) === "CONSTRAINT" ? tokens[at - 1].value : undefined;
    const addKey = (kind: DeclaredKey["kind"], list: Token | undefined): void => {
      const columns = column === undefined ? splitAtCommas(list).map((part) => part[0].value) : [column];
      table.keys.push({ kind, name, columns });
    };
    switch (keyword(tokens[at])) {
      case "PRIMARY":
        addKey("primary", tokens[at + 2]);
        if (keyword(tokens[at + 2]?.children.at(-1)) === "AUTOINCREMENT") table.autoincrement = true;
        break;
      case "AUTOINCREMENT":
        table.autoincrement = true;
        break;
      case "COLLATE":
        if (column !== undefined) table.columns.get(column)!.collation = tokens[at + 1]?.value;
        break;
      case "CONFLICT": {
        const subject = keyword(tokens[at - 2]) === "NULL" ? table.columns.get(column!) : table.keys.at(-1);
        const isOfCheck = keyword(tokens[at - 3]) === "CHECK";
        if (subject && !isOfCheck && keyword(tokens[at - 1]) === "ON")
          subject.clause = `ON CONFLICT ${keyword(tokens[at + 1])}`;
        break;
      }
      case "UNIQUE":
        addKey("unique", tokens[at + 1]);
        break;
      case "FOREIGN":
        addKey("foreign", tokens[at + 2]);
        break;
      case "REFERENCES":
        if (column !== undefined) addKey("foreign", undefined);
        break;
      case "DEFERRABLE": {
        const key = table.keys.findLast(({ kind }) => kind === "foreign");
        if (!key || keyword(tokens[at - 1]) === "NOT") break;
        key.deferrable = keyword(tokens[at + 2]) === "DEFERRED" ? "deferred" : "immediate";
        break;
      }
      case "CHECK":
        table.checks.push({ name, expression: source(sql, tokens[at + 1]?.children) });
        break;
      case "AS":
        if (column !== undefined) table.computed.set(column, source(sql, tokens[at + 1]?.children));
        break;
    }
  }
}

/** The text of each indexed expression, without its direction, and the condition of a partial index. */
export function parseCreateIndex(sql: string): { parts: string[]; where: string | undefined; comment?: string } {
  const tokens = tokenize(sql);
  const list = tokens.findIndex((token) => token.kind === "group");
  const parts = splitAtCommas(tokens[list]).map((part) =>
    source(sql, ["ASC", "DESC"].includes(keyword(part.at(-1))) ? part.slice(0, -1) : part),
  );
  return {
    parts,
    where: source(sql, tokens.slice(list + 2)) || undefined,
    comment: commentAfter(sql, tokens[list - 3]),
  };
}

/** The SELECT of a CREATE VIEW. */
export function parseCreateView(sql: string): string {
  const tokens = tokenize(sql);
  return source(sql, tokens.slice(tokens.findIndex((token) => keyword(token) === "AS") + 1));
}

/** What a CREATE VIEW says before its SELECT. */
export function parseViewHead(sql: string): { columns?: string; comment?: string } {
  const tokens = tokenize(sql);
  const head = tokens.slice(
    0,
    tokens.findIndex((token) => keyword(token) === "AS"),
  );
  const list = head.at(-1)?.kind === "group" ? head.pop() : undefined;
  return { columns: list && source(sql, list.children), comment: commentAfter(sql, head.at(-1)) };
}

/** The names and words in an expression, in their order, without its strings and the names of its functions. */
export function namesIn(sql: string): string[] {
  const within = (tokens: readonly Token[]): string[] =>
    tokens.flatMap(({ kind, value, start, children }, at) => {
      if (kind === "group") return within(children);
      const isCall = kind === "word" && tokens[at + 1]?.kind === "group";
      return kind === "symbol" || sql[start] === "'" || isCall ? [] : [value];
    });
  return within(tokenize(sql));
}
