import { isPlainRead } from "../expressions/named-parameters.js";
import type { SqlFlavor } from "../flavor.js";
import type { Table } from "../schema/table.js";
import type { BindNode, NamedNode, StatementNode, TextNode } from "../tree/nodes.js";
import { outputsOf } from "../tree/outputs.js";
import { decoderFor } from "../types/codecs.js";
import { UNKNOWN } from "../types/sql-type.js";
import { areShared, fillSlots, type CompiledSql, type ResultShape } from "./compiled-sql.js";
import type { CompileOptions } from "./compiler.js";

function resultColumns(node: StatementNode): readonly NamedNode[] {
  if (node.kind === "select" || node.kind === "compound") return outputsOf(node);
  if (node.kind === "ddl" || node.kind === "text" || node.returning === undefined) return [];
  return outputsOf({ kind: "select", items: node.returning });
}

function textShape(node: TextNode, flavor: SqlFlavor, columns: readonly string[]): ResultShape {
  const typeOf = (name: string) => node.columns?.find((column) => column.name === name)?.type ?? UNKNOWN;
  return {
    fields: columns.map((name) => ({ name })),
    decoders: columns.map((name) => decoderFor(flavor, typeOf(name))),
  };
}

/** An object of optional filters that turns out empty would have a write reach every row unnoticed. */
export function emptyFilterWarnings(node: StatementNode, verb: string = node.kind): string[] {
  if (verb === "select" || node.kind === "insert" || !("emptyFilter" in node)) return [];
  if (!node.emptyFilter || node.where !== undefined) return [];
  return [
    `The only filter of this ${verb} is filterBy({}) or a filterIfDefined() of undefined, so it writes every row. If that is meant, leave it out.`,
  ];
}

export function writtenTable(node: StatementNode): Table | undefined {
  return node.kind === "insert" || node.kind === "update" || node.kind === "delete" ? node.table.table : undefined;
}

/** `binds` are those of the statement's cache key. A write's defaults must be resolved first. */
export function compileStatement(
  node: StatementNode,
  flavor: SqlFlavor,
  binds: readonly BindNode[],
  options?: CompileOptions,
): CompiledSql {
  const compiler = new flavor.Compiler(flavor, { ...options, binds });
  const { sql, slots } = compiler.finish(compiler.statement(node));
  const fields = resultColumns(node);
  const shape: ResultShape = { fields, decoders: fields.map((field) => decoderFor(flavor, field.node.type)) };
  const shared = areShared(fields);
  const text = node.kind === "text" ? node : undefined;
  return {
    ...shape,
    sql,
    writes: text ? !isPlainRead(sql, flavor.quoting) : node.kind !== "select" && node.kind !== "compound",
    locks: compiler.locks,
    noWait: compiler.noWait,
    table: writtenTable(node),
    shaped: "shaped" in node && node.shaped === true,
    warnings: [...compiler.warnings, ...emptyFilterWarnings(node)],
    parameters: (current, params) => fillSlots(slots, current, params),
    shape(columns, current) {
      if (text) return textShape(text, flavor, columns);
      return shared || current === undefined ? shape : { fields: resultColumns(current), decoders: shape.decoders };
    },
  };
}
