import { flattenItems, type QueryUsage, type SqlType, type tree } from "../../adapter-kit.js";
import { readLegacyTimestamp, writeFineLegacyTimestamp, writeLegacyTimestamp } from "./legacy-timestamps.js";
import { SqliteValueCompiler } from "./value-compiler.js";

function isStored(source: tree.SourceNode | tree.QueryNode): boolean {
  return source.kind === "table" || (source.kind === "alias" && isStored(source.of));
}

/** A legacy column is read through an expression, so it must not be taken for a bare name. */
function asExpression<N extends tree.ExprNode | tree.EntityNode>(node: N): N | tree.ExprNode {
  return node.kind === "column" && node.type.legacy ? { kind: "typed", type: node.type, operand: node } : node;
}

/** Timestamps in other programs' spellings are converted where they leave or enter their column, and nowhere else. */
export class SqliteLegacyCompiler extends SqliteValueCompiler {
  protected override column(node: tree.ColumnNode): string {
    const { legacy } = node.type;
    const converts = legacy !== undefined && !this.options.bareColumns && isStored(node.source);
    return converts ? readLegacyTimestamp(super.column(node), legacy) : super.column(node);
  }

  override assigned(given: tree.ExprNode, type: SqlType): string {
    // A migration writes columns bare, and must still read one whose values it copies.
    const legacy = given.kind === "column" && this.options.bareColumns ? given.type.legacy : undefined;
    const value: tree.ExprNode = legacy
      ? { kind: "raw", type: given.type, parts: [readLegacyTimestamp(this.expression(given), legacy)] }
      : given;
    if (type.legacy === undefined) return super.assigned(value, type);
    if (value.kind === "excluded") return this.expression(value);
    const write = this.options.bareColumns ? writeLegacyTimestamp : writeFineLegacyTimestamp;
    return write(super.assigned(value, type), type.legacy);
  }

  protected override selectList(outputs: readonly tree.NamedNode[], usage: QueryUsage): string {
    return super.selectList(
      outputs.map(({ name, node }) => ({ name, node: asExpression(node) })),
      usage,
    );
  }

  protected override returning(node: tree.InsertNode | tree.UpdateNode | tree.DeleteNode): string {
    const returning =
      node.returning && flattenItems(node.returning).map((item) => ({ ...item, node: asExpression(item.node) }));
    return super.returning({ ...node, returning });
  }
}
