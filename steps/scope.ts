type Evaluator = (source: string) => unknown;

// A direct eval sees the declarations around it. Each snippet is evaluated inside the one before, which is how
// its names stay visible with no parser and no rewriting of its text.
const EVALUATOR = "(__source) => eval(__source)";

const expressions = new Map<string, string | undefined>();

/** The code as one expression, or undefined if it is a list of statements. */
export function asExpression(code: string): string | undefined {
  if (!expressions.has(code)) expressions.set(code, parseExpression(code));
  return expressions.get(code);
}

function parseExpression(code: string): string | undefined {
  const expression = code.trim().replace(/;$/, "");
  if (/^((\/\/.*\n|\/\*[^]*?\*\/)\s*)*(class|function|async function)\b/.test(expression)) return undefined;
  try {
    new Function(`"use strict"; async () => (${expression}\n)`);
    return expression;
  } catch {
    return undefined;
  }
}

/** The names that a scenario's snippets see. */
export class Scope {
  private readonly outermost: Record<string, unknown>;
  private evaluator: Evaluator;

  constructor(names: Readonly<Record<string, unknown>>) {
    this.outermost = Object.create(names) as Record<string, unknown>;
    const build = new Function("__names", `with (__names) return (() => { "use strict"; return ${EVALUATOR}; })();`);
    this.evaluator = build(this.outermost) as Evaluator;
  }

  /** Sets a name that gives way to any declaration of the scenario's own. */
  provide(name: string, value: unknown): void {
    Object.defineProperty(this.outermost, name, { value, writable: true, configurable: true });
  }

  /** The same, for a value that is made when a snippet first reads the name. */
  provideLazily(name: string, make: () => unknown): void {
    const set = (value: unknown): void => this.provide(name, value);
    const get = (): unknown => {
      set(make());
      return this.outermost[name];
    };
    Object.defineProperty(this.outermost, name, { get, set, configurable: true });
  }

  bind(names: Readonly<Record<string, unknown>>): void {
    const enter = this.evaluator(`(${Object.keys(names).join(", ")}) => ${EVALUATOR}`);
    this.evaluator = (enter as (...values: unknown[]) => Evaluator)(...Object.values(names));
  }

  async bindCode(name: string, code: string): Promise<void> {
    // The array keeps a promise from being awaited.
    const [value] = (await this.evaluator(`(async () => [(${code}\n)])()`)) as [unknown];
    this.bind({ [name]: value });
  }

  /** The value of a name or a dotted path, or undefined if the name is not bound. */
  lookUp(path: string): unknown {
    return this.evaluator(`typeof ${path.split(".")[0]} === "undefined" ? undefined : ${path}`);
  }

  /** Gives the code's value. What it declares is forgotten. */
  async evaluate(code: string): Promise<unknown> {
    const expression = asExpression(code);
    return this.evaluator(`(async () => ${expression === undefined ? `{${code}\n}` : `(${expression}\n)`})()`);
  }

  /** Gives the code's value, and keeps what it declares, even if it then throws. */
  async run(code: string): Promise<unknown> {
    if (asExpression(code) !== undefined) return this.evaluate(code);
    const body = this.evaluator(`async (__keep) => { __keep(${EVALUATOR}); ${code}\n}`);
    return (body as (keep: (inner: Evaluator) => void) => Promise<unknown>)((inner) => (this.evaluator = inner));
  }
}
