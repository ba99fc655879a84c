// Plain data to the tables that DDL and statements are written for.
import { Ordering } from "../../sql/expressions/expression.js";
import { Catalog } from "../../sql/schema/catalog.js";
import { ColumnSpec } from "../../sql/schema/column-spec.js";
import type { ConstraintSpec } from "../../sql/schema/constraints.js";
import { Table } from "../../sql/schema/table.js";
import type { ExprNode } from "../../sql/tree/nodes.js";
import { rewrite } from "../../sql/tree/walk.js";
import { mapExpressions } from "./expressions.js";
import type { ConstraintState, Schema, TableState } from "./state.js";

function constraintSpec(table: Table, state: ConstraintState): ConstraintSpec {
  const attach = (root: ExprNode): ExprNode =>
    rewrite(root, (node) => (node.kind === "column" ? table.column(node.name).node : undefined));
  const { parts = [], where, condition, ...options } = mapExpressions(state, attach);
  const columns = parts.map(({ on }) => on);
  if (state.kind === "check") return { ...options, condition: condition!.node } as ConstraintSpec;
  if (state.kind === "foreignKey") {
    // Its target is known by its full name.
    return { ...options, columns, ...(table.schema !== undefined && { inDefaultSchema: true }) } as ConstraintSpec;
  }
  const details = parts.map(({ on: _on, ...part }) => part);
  if (state.kind !== "index") {
    const isPlain = details.every((part) => Object.keys(part).length === 0);
    return { ...options, columns, ...(!isPlain && { parts: details }) } as ConstraintSpec;
  }
  const orderings = columns.map(({ node }) => new Ordering({ kind: "ordering", operand: node, descending: false }));
  return { ...options, columns: orderings, parts: details, where: where?.node } as ConstraintSpec;
}

/** A catalog that makes each table of a schema when it is first asked for, since a step needs few of them. */
export class SchemaCatalog extends Catalog {
  readonly #schema: Schema;
  readonly #made = new Map<string, Table>();

  constructor(schema: Schema) {
    super();
    this.#schema = schema;
  }

  override find(fullName: string): Table | undefined {
    const known = super.find(fullName) ?? this.#made.get(fullName);
    const state = this.#schema.tables.get(fullName);
    if (known !== undefined || state === undefined) return known;
    const table = this.make(state);
    this.#made.set(fullName, table);
    return table;
  }

  /** A table that sees the others, which do not see it. */
  make({ name, schema, definition, columns, constraints }: TableState): Table {
    const table = new Table(this, name, schema, definition);
    for (const { type, ...settings } of columns) table.addColumn(new ColumnSpec(type, settings));
    for (const constraint of constraints) table.addConstraint(constraintSpec(table, constraint));
    return table;
  }
}

const catalogs = new WeakMap<Schema, SchemaCatalog>();

export function catalogOf(schema: Schema): SchemaCatalog {
  if (!catalogs.has(schema)) catalogs.set(schema, new SchemaCatalog(schema));
  return catalogs.get(schema)!;
}
