import { checkChoice, checkName, checkOptions, describeKind } from "../checks.js";
import { ArgumentError } from "../errors.js";
import { AS_FROM, isFromLike, type FromLike, type QueryLike } from "../expressions/expression.js";
import { queryNode } from "../expressions/operands.js";
import type { SqlFlavor } from "../flavor.js";
import type { Index } from "../schema/constraints.js";
import { Sequence } from "../schema/sequence.js";
import { Table } from "../schema/table.js";
import { Executable } from "../statements/executable.js";
import { sql } from "../statements/text.js";
import type { DdlNode } from "../tree/nodes.js";
import type { DdlCompiler } from "./ddl-compiler.js";

/** A statement that changes the schema. It takes no parameters, and gives no rows. */
export class Ddl extends Executable<never, DdlNode> {
  /** @internal */
  constructor(render: (flavor: SqlFlavor) => string, statements?: DdlNode["statements"]) {
    super({ kind: "ddl", render, statements });
  }
}

function compiled(write: (compiler: DdlCompiler) => string): Ddl {
  return new Ddl((flavor) => write(new flavor.DdlCompiler(flavor)));
}

function script(write: (compiler: DdlCompiler) => string[]): Ddl {
  const statements = (flavor: SqlFlavor): string[] => write(new flavor.DdlCompiler(flavor));
  return new Ddl((flavor) => statements(flavor).join(";\n"), statements);
}

/** @internal The table itself, or that of a model. */
export function tableOf(value: unknown, owner: string): Table {
  const from = isFromLike(value) ? value[AS_FROM]() : undefined;
  if (from?.kind === "table") return from.table;
  const table = from?.kind === "entity" ? (value as { table?: unknown }).table : undefined;
  if (table instanceof Table) return table as Table;
  throw new ArgumentError(`${owner} takes a table or a model, not ${describeKind(value)}.`);
}

function checkIndex(index: Index, owner: string): void {
  if (!(index?.table instanceof Table) || !Array.isArray(index.parts)) {
    throw new ArgumentError(`${owner} takes one of table.indexes, or what table.addIndex(index([…])) gives.`);
  }
}

function checkSequence(sequence: Sequence, owner: string): void {
  if (!(sequence instanceof Sequence))
    throw new ArgumentError(`${owner} takes a Sequence, not ${describeKind(sequence)}.`);
}

/** CREATE TABLE alone. `createAll` adds the indexes, sequences and comments, and calls the listeners. */
export function createTable(source: FromLike): Ddl {
  const table = tableOf(source, "createTable()");
  return script((compiler) => compiler.createTableStatements(table));
}

/** DROP TABLE alone. */
export function dropTable(source: FromLike): Ddl {
  const table = tableOf(source, "dropTable()");
  return script((compiler) => compiler.dropTableStatements(table));
}

/** CREATE INDEX, for one of `table.indexes`. */
export function createIndex(index: Index): Ddl {
  checkIndex(index, "createIndex()");
  return compiled((compiler) => compiler.createIndex(index));
}

/** DROP INDEX, for one of `table.indexes`. */
export function dropIndex(index: Index): Ddl {
  checkIndex(index, "dropIndex()");
  return compiled((compiler) => compiler.dropIndex(index));
}

/** CREATE SEQUENCE. */
export function createSequence(sequence: Sequence): Ddl {
  checkSequence(sequence, "createSequence()");
  return compiled((compiler) => compiler.createSequence(sequence));
}

/** DROP SEQUENCE. */
export function dropSequence(sequence: Sequence): Ddl {
  checkSequence(sequence, "dropSequence()");
  return compiled((compiler) => compiler.dropSequence(sequence));
}

/** CREATE VIEW, with the select's values written into the text. */
export function createView(name: string, query: QueryLike, options: { schema?: string } = {}): Ddl {
  checkOptions("createView()", options, ["schema"]);
  checkName("A view's name", name);
  const node = queryNode(query, "createView()");
  return compiled((compiler) => compiler.createView(options.schema, name, node));
}

/** DROP VIEW. */
export function dropView(name: string, options: { schema?: string } = {}): Ddl {
  checkOptions("dropView()", options, ["schema"]);
  checkName("A view's name", name);
  return compiled((compiler) => compiler.dropView(options.schema, name));
}

/** REFRESH MATERIALIZED VIEW. With `concurrently` it blocks no reader, and the view needs a unique index. */
export function refreshView(source: FromLike, options: { concurrently?: boolean } = {}): Ddl {
  checkOptions("refreshView()", options, ["concurrently"]);
  checkChoice("concurrently", options.concurrently, [true, false]);
  const { object, fullName } = tableOf(source, "refreshView()");
  if (object?.kind !== "materializedView") throw new ArgumentError(`"${fullName}" is not a materialized view.`);
  return compiled((compiler) => compiler.refreshView(object, options.concurrently === true));
}

/** Like sql`…`, but values are escaped into the text, since DDL takes no parameters, and columns stand bare. */
export function ddl(strings: TemplateStringsArray, ...values: unknown[]): Ddl {
  if (!Array.isArray(strings?.raw)) throw new ArgumentError("ddl is a template tag: write ddl`…`.");
  const { node } = sql(strings, ...values);
  return new Ddl((flavor) => new flavor.Compiler(flavor, { literalBinds: true, bareColumns: true }).expression(node));
}
