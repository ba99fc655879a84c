// The pieces of a flavor's DDL, which its compiler keeps for its subclasses.
import type { MigrationTools, TableConstraint } from "../../engine/migration-contract.js";
import { UnsupportedError } from "../../sql/errors.js";
import type { SqlFlavor } from "../../sql/flavor.js";
import type { Column } from "../../sql/schema/column.js";
import type { UniqueConstraint } from "../../sql/schema/constraints.js";
import type { Table } from "../../sql/schema/table.js";
import { shortHash } from "../../sql/short-hash.js";
import type { ExprNode } from "../../sql/tree/nodes.js";
import type { SqlType } from "../../sql/types/sql-type.js";
import { mentions, namesIn, usesTable } from "../schema/sql-words.js";

export interface Tools extends MigrationTools {
  /** With bare columns, and its values written out. */
  expression(node: ExprNode): string;
  /** The same, as it is written into a column of this type. */
  assigned(node: ExprNode, type: SqlType): string;
}

const PREFIXES = { primaryKey: "pk", unique: "uq", check: "ck", foreignKey: "fk", index: "ix" };

/** The name for a constraint that is added without one. Two checks may read the same columns, so theirs has a hash. */
export function newConstraintName(
  kind: TableConstraint["kind"],
  table: string,
  columns: readonly string[],
  text: string,
): string {
  return [
    PREFIXES[kind],
    table,
    ...(kind === "primaryKey" ? [] : columns),
    ...(kind === "check" ? [shortHash(text)] : []),
  ].join("_");
}

const namesOf = (columns: readonly Column[]): string[] => columns.map(({ name }) => name);

function columnsReadBy(table: Table, sql: string): string[] {
  const names = namesIn(sql);
  return namesOf(table.columns).filter((name) => names.has(name.toLowerCase()));
}

export function toolsFor(flavor: SqlFlavor, defaultSchema: string): Tools {
  const known = new WeakMap<Table, readonly TableConstraint[]>();

  class Pieces extends flavor.DdlCompiler {
    tools(): Tools {
      return {
        flavor,
        defaultSchema,
        ddl: this,
        quote: (name) => this.quote(name),
        qualified: (schema, name) => this.qualified(schema, name),
        literal: (text) => this.stringLiteral(text),
        expression: (node) => this.expression(node),
        assigned: (node, type) => this.literalCompiler().assigned(node, type),
        column: (column, withChecks) => (withChecks ? this.column(column) : this.#withoutChecks(column)),
        defaultClause: (column) => this.defaultClause(column),
        computed: ({ settings: { computed } }) => (computed ? this.expression(computed.node) : ""),
        tableOptions: (table) => this.tableTail(table, ""),
        constraints: (table) => known.get(table) ?? known.set(table, this.#constraints(table)).get(table)!,
        mentions,
        usesTable,
        refuse(message) {
          throw new UnsupportedError(message);
        },
      };
    }

    #withoutChecks(column: Column): string {
      const text = this.column(column);
      const check = column.table.checkConstraints.find((each) => each.column === column && !each.inherited);
      if (check === undefined) return text;
      const written = this.named(check.name === column.name ? undefined : check.name, this.checkDefinition(check));
      return text.slice(0, text.lastIndexOf(written)).trimEnd();
    }

    #constraints(table: Table): TableConstraint[] {
      const made = (
        kind: TableConstraint["kind"],
        name: string | undefined,
        definition: string,
        columns: string[],
      ): TableConstraint => ({
        kind,
        name: name && this.storedName(name),
        newName: this.storedName(name ?? newConstraintName(kind, table.name, columns, definition)),
        definition,
        columns,
      });
      const key = (kind: "primaryKey" | "unique", one: UniqueConstraint): TableConstraint =>
        made(
          kind,
          one.name,
          this.keyDefinition(table, kind === "unique" ? "UNIQUE" : "PRIMARY KEY", one),
          namesOf(one.columns),
        );
      const isOwn = ({ inherited }: { readonly inherited?: boolean }): boolean => !inherited;
      const primary = table.primaryKeyConstraint;
      const hasParentsKey = table.definition.partitionOf !== undefined && table.parents[0].primaryKey.length > 0;
      return [
        ...(primary && !hasParentsKey ? [key("primaryKey", primary)] : []),
        ...table.uniqueConstraints.filter(isOwn).map((one) => key("unique", one)),
        ...table.columns
          .filter(({ settings }) => isOwn(settings))
          .flatMap((column) => this.#checksOfType(column).map((text) => made("check", undefined, text, [column.name]))),
        ...table.checkConstraints.filter(isOwn).map((check) => ({
          ...made(
            "check",
            check.name,
            this.checkDefinition(check),
            columnsReadBy(table, this.expression(check.condition)),
          ),
          inColumn: check.column?.name,
          notValid: check.notValid,
        })),
        ...table.indexes.filter(isOwn).map((index) => {
          const read = [...index.parts.map(({ operand }) => operand), ...(index.where ? [index.where] : [])];
          const others = columnsReadBy(table, read.map((node) => this.expression(node)).join());
          const columns = [...new Set([...namesOf(index.columns), ...others, ...namesOf(index.include ?? [])])];
          return { ...made("index", index.name, this.createIndex(index), columns), index };
        }),
        ...table.foreignKeys
          .filter(({ options }) => isOwn(options))
          .map((one) => ({
            ...made("foreignKey", one.options.name, this.foreignKey(one), namesOf(one.columns)),
            references: { table: one.targetTable, columns: namesOf(one.targetColumns) },
            notValid: one.options.notValid,
          })),
      ];
    }

    #checksOfType(column: Column): string[] {
      const isUnchecked = column.type.unsigned && !this.enforcesType(column.type);
      return [...this.enumCheck(column), ...(isUnchecked ? [`CHECK (${this.quote(column.name)} >= 0)`] : [])];
    }
  }

  return new Pieces(flavor, defaultSchema).tools();
}
