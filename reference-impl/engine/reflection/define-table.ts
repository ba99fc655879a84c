import type { Catalog } from "../../sql/schema/catalog.js";
import { ColumnSpec } from "../../sql/schema/column-spec.js";
import { Sequence } from "../../sql/schema/sequence.js";
import type { TableDefinition } from "../../sql/schema/table-options.js";
import type { Table } from "../../sql/schema/table.js";
import { isInteger, sqlType, type SqlType } from "../../sql/types/sql-type.js";
import { compact } from "./catalog-rows.js";
import { declaredType, reflectedArrayType } from "./declared-type.js";
import { defineConstraints, verbatim } from "./define-constraints.js";
import type { ColumnDescription, TableDescription } from "./introspector.js";
import { reflectedType } from "./reflected-type.js";

/** Changes a reflected column before it joins its table: for another type, or another key. */
export type ColumnHook = (
  spec: ColumnSpec,
  column: ColumnDescription,
  table: TableDescription,
) => ColumnSpec | undefined | void;

export interface Placement {
  readonly catalog: Catalog;
  /** The schema that the table is given: undefined for the default one. */
  readonly schema: string | undefined;
  readonly family: string;
  readonly column: ColumnHook | undefined;
  /** Columns get the types that a model would declare. */
  readonly complete: boolean;
  readonly arrays: boolean;
  /** The full names of its parents, if they are reflected too. Otherwise it is a table by itself. */
  readonly parents: readonly string[] | undefined;
  /** Sentences for what is left out of it. */
  readonly lacks: readonly string[];
}

function columnType(column: ColumnDescription, table: TableDescription, placement: Placement): SqlType {
  const { family, complete, arrays } = placement;
  const type = complete
    ? declaredType(column.type, family, `${table.name}_${column.name}`)
    : ((arrays ? reflectedArrayType(column.type, family) : undefined) ?? reflectedType(column.type, family));
  // A collation implies its character set.
  return column.collation === undefined
    ? type
    : sqlType(type.name, { ...type, collation: { [family]: column.collation } });
}

function columnSpec(column: ColumnDescription, table: TableDescription, placement: Placement): ColumnSpec {
  const { identityOptions, sequence, computed, onUpdate, clause, comment } = column;
  const isKey = table.primaryKey?.columns.includes(column.name) === true;
  const type = columnType(column, table, placement);
  const generated = column.identity !== undefined && isInteger(type);
  const spec = new ColumnSpec(type, {
    name: column.name,
    nullable: column.nullable && !isKey,
    generated,
    serverDefault: generated || column.default === undefined ? undefined : verbatim(column.default),
    serverOnUpdate: onUpdate === undefined ? undefined : verbatim(onUpdate),
    computed: computed && verbatim(computed.expression),
    ...compact({
      identity: identityOptions && { ...(column.identity === "always" && { always: true }), ...identityOptions },
      sequence: sequence && new Sequence(sequence.name, compact({ ...sequence.options, schema: placement.schema })),
      autoincrement: column.autoincrement,
      defaultClause: column.defaultOfType ? false : undefined,
      onUpdateClause: onUpdate === undefined ? undefined : true,
      virtual: computed && !(computed.stored && column.nullable) ? !computed.stored : undefined,
      inherited: placement.parents && column.inherited,
      clause: clause === undefined ? undefined : { [placement.family]: clause },
      comment,
    }),
  });
  return placement.column?.(spec, column, table) ?? spec;
}

function definitionOf(table: TableDescription, { family, parents, lacks }: Placement): TableDefinition {
  const own = <T>(value: T | undefined): Record<string, T> | undefined => (value ? { [family]: value } : undefined);
  const reflected = { family, lacks, shadow: table.shadow };
  if (table.shadow) return { reflected };
  const view = own(table.query ?? table.definition);
  return {
    comment: table.comment,
    options: own(table.options),
    partitionBy: own(table.partitionBy),
    partitionOf: parents && table.partitionBound ? { table: parents[0], bound: table.partitionBound } : undefined,
    inherits: table.inherits && parents,
    view,
    materialized: view && table.materialized,
    virtual: own(table.virtual),
    reflected,
  };
}

/** Adds a described table to a catalog, without its foreign keys, whose targets may be yet to come. */
export function defineTable(description: TableDescription, placement: Placement): Table {
  const table = placement.catalog.table(
    description.name,
    description.columns.map((column) => columnSpec(column, description, placement)),
    { schema: placement.schema, ...definitionOf(description, placement) },
  );
  defineConstraints(table, description, { ...placement, withParents: placement.parents !== undefined });
  return table;
}
