import { checkName, describeKind, isPlainObject } from "../checks.js";
import { refuseExtra } from "../extra-arguments.js";
import { ArgumentError } from "../errors.js";
import { Expr, typeFrom, type TypeOf } from "../expressions/expr.js";
import { AS_FROM, AS_QUERY, isFromLike, type QueryLike } from "../expressions/expression.js";
import { dependsOnQuoting, splitAtParameters } from "../expressions/named-parameters.js";
import { freeNode } from "../expressions/operands.js";
import { tupleOf } from "../tree/build.js";
import type { QueryNode, RawNode, TextNode } from "../tree/nodes.js";
import { UNKNOWN } from "../types/sql-type.js";
import { CompiledStatement, Executable, flavorOf, supplied, type FlavorSource, type Params } from "./executable.js";
import { GENERIC_FLAVOR } from "../compiler/generic-flavor.js";
import type { Row } from "./row-types.js";
import { Alias, Cte } from "./selectable.js";

type Types = Readonly<Record<string, TypeOf<unknown>>>;
type ValuesOf<C extends Types> = { [K in keyof C]: C[K]["field"]["value"] };
type ExprsOf<C extends Types> = { [K in keyof C]: Expr<C[K]["field"]["value"]> };

/** SQL text that gives rows of known types. */
export class TextSelect<C extends Types = Types>
  extends Executable<Row<unknown[], ValuesOf<C>>, TextNode>
  implements QueryLike
{
  [AS_QUERY](): QueryNode {
    return this.node;
  }

  params(values: Params): TextSelect<C> {
    const { text } = this.node;
    return new TextSelect({ ...this.node, text: { ...text, params: supplied(text.params, values) } });
  }

  subquery<Name extends string = "subquery">(name?: Name): Alias<ExprsOf<C>, Name> {
    return new Alias({ kind: "alias", name, of: this.node });
  }

  cte<Name extends string = "cte">(name?: Name): Cte<ExprsOf<C>, Name> {
    return new Cte({ kind: "alias", name, of: this.node, cte: "plain" });
  }
}

/** SQL text. It serves as an expression, and as a whole statement. */
export class SqlText<T = unknown> extends Expr<T> implements QueryLike {
  /** @internal */
  declare readonly node: RawNode;

  [AS_QUERY](): TextNode {
    return { kind: "text", text: this.node };
  }

  /** Supplies its `:name` parameters. */
  params(values: Params): SqlText<T> {
    return new SqlText({ ...this.node, params: supplied(this.node.params, values) });
  }

  /** Declares the types of result columns, by name, so that their values are converted. */
  columns<C extends Types>(types: C): TextSelect<C> {
    if (!isPlainObject(types)) throw new ArgumentError("columns() takes an object such as { id: t.integer() }.");
    const columns = Object.entries(types).map(([name, spec]) => ({ name, type: typeFrom(spec, "columns()") }));
    return new TextSelect({ kind: "text", text: this.node, columns });
  }

  compile(target: FlavorSource = GENERIC_FLAVOR): CompiledStatement {
    return new CompiledStatement(this[AS_QUERY](), flavorOf(target));
  }

  override toString(): string {
    return this.compile().sql;
  }
}

function fragment<T>(parts: RawNode["parts"], unsplit?: string): SqlText<T> {
  if (parts.some((part) => typeof part === "string" && part.includes("\0"))) {
    throw new ArgumentError("SQL text cannot hold a NUL character. Bind the value as a parameter.");
  }
  return new SqlText({ kind: "raw", type: UNKNOWN, parts, unsplit });
}

function embedded(value: unknown): RawNode["parts"][number] {
  if (Array.isArray(value)) {
    if (value.length === 0) throw new ArgumentError("SQL has no empty list. Use column.in([]), which allows one.");
    return tupleOf(value.map((member) => freeNode(member, "sql`…`")));
  }
  if (!isFromLike(value)) return freeNode(value, "sql`…`");
  const from = value[AS_FROM]();
  const source = from.kind === "entity" ? from.from : from;
  if (source.kind === "table" || source.kind === "alias") return source;
  throw new ArgumentError("sql`…` can name a table or an alias, but not a join.");
}

function sqlTag<T = unknown>(strings: TemplateStringsArray, ...values: unknown[]): SqlText<T> {
  if (!Array.isArray(strings) || !Array.isArray(strings.raw)) {
    throw new ArgumentError("sql is a template tag: write sql`…`. For SQL in a string, use text(…).");
  }
  const pieces = strings as readonly (string | undefined)[];
  return fragment(
    pieces.flatMap((piece = "", i) =>
      i === 0 ? [piece || strings.raw[0]!] : [embedded(values[i - 1]), piece || strings.raw[i]!],
    ),
  );
}

/** SQL with values bound, and with expressions and tables written in. An array becomes a bracketed list. */
export const sql = Object.assign(sqlTag, {
  /** A quoted name, or a dotted one. */
  identifier(...names: [string, ...string[]]): SqlText {
    const quoted = names.map((name) => ({
      kind: "identifier" as const,
      type: UNKNOWN,
      name: checkName("An identifier", name),
    }));
    return fragment(quoted.flatMap((name, i) => (i === 0 ? [name] : [".", name])));
  },
  /** Values and fragments, with `separator` written between them. */
  join(members: readonly unknown[], separator: SqlText = fragment([", "])): SqlText {
    if (!(separator instanceof SqlText)) throw new ArgumentError("sql.join() takes its separator as SQL: sql` and `.");
    return fragment(
      members.flatMap((member, i) => (i === 0 ? [embedded(member)] : [separator.node, embedded(member)])),
    );
  },
});

/** SQL in a string, with `:name` parameters. Never build the string from input. */
export function text<T = unknown>(source: string, params?: Params): SqlText<T> {
  refuseExtra("text()", arguments, 2, "Put its parameters in one object.");
  if (typeof source !== "string") throw new ArgumentError(`text() takes a string of SQL, not ${describeKind(source)}.`);
  const whole = fragment<T>(splitAtParameters(source), dependsOnQuoting(source) ? source : undefined);
  return params === undefined ? whole : whole.params(params);
}

/** The tree of a statement or of SQL text, or undefined for anything else. */
export function statementNodeOf(value: unknown): Executable["node"] | undefined {
  if (value instanceof Executable) return (value as Executable).node;
  return value instanceof SqlText ? value[AS_QUERY]() : undefined;
}
