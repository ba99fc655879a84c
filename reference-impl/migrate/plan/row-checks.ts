// Queries that count the rows which a change would break. They read the tables as they are before the migration, and
// work out what the earlier changes will have made of them, so that they can all run before its first DDL.
import type { ColumnChange, TableChange, TableConstraint } from "../../engine/migration-contract.js";
import type { Column } from "../../sql/schema/column.js";
import type { Table } from "../../sql/schema/table.js";
import { NULL } from "../../sql/tree/build.js";
import { isText, TEXT } from "../../sql/types/sql-type.js";
import { namesIn } from "../schema/sql-words.js";
import { isSame } from "../schema/state.js";
import { cast, narrows, type Converter, type Misfit } from "./conversion.js";
import type { Tools } from "./tools.js";

export interface RowCheck {
  /** Gives the number of rows that are in the way. Unset where that cannot be told in advance. */
  readonly sql: string | undefined;
  /** The columns, as `table.column`. */
  readonly subject: string;
  readonly problem: string;
  readonly fix: string;
  /** The database would make the change without a word, so it must not be tried unchecked. */
  readonly vital?: boolean;
  /** For a value that the database would round: the same count, for just before the table's own change. */
  readonly late?: { readonly table: Table; readonly sql: string };
}

interface Rows {
  /** What follows FROM, without an alias. Undefined for a table that is yet to be made, and so has no rows. */
  readonly from: string | undefined;
  /** The columns whose values cannot be told in advance. */
  readonly unknown: ReadonlySet<string>;
}

const MEND = "Correct those rows first, by hand or in a data step before this one.";
const CONVERT = "Correct those rows first, or give op.alterColumn() an expression as using.";

const subjectOf = (table: Table, columns: readonly string[]): string =>
  columns.map((name) => `${table.fullName}.${name}`).join(", ") || table.fullName;

export class RowChecker {
  readonly #tools: Tools;
  readonly #converter: Converter;
  readonly #rows = new Map<string, Rows>();

  constructor(tools: Tools, converter: Converter) {
    this.#tools = tools;
    this.#converter = converter;
  }

  /** After a step that may have changed any row, the tables are read as they are then. */
  forget(): void {
    this.#rows.clear();
  }

  created(table: Table): void {
    this.#rows.set(table.fullName, { from: undefined, unknown: new Set() });
  }

  renamedTable(before: Table, after: Table): void {
    this.#rows.set(after.fullName, this.#of(before));
  }

  renamedColumn(before: Table, from: string, to: string): void {
    const { unknown } = this.#of(before);
    const values = before.columns.map(({ name }): [string, string] => [
      name === from ? to : name,
      this.#tools.quote(name),
    ]);
    this.#project(before, values, new Set([...unknown].map((name) => (name === from ? to : name))));
  }

  /** The checks for changes that are made together. */
  changed(changes: readonly TableChange[]): RowCheck[] {
    const ofColumns = changes.flatMap((change) => this.#columns(change));
    const rewritten = (table: Table, names: readonly string[]): boolean =>
      changes.some(
        ({ after, columns }) => after === table && columns.some((one) => one.value && names.includes(one.after!.name)),
      );
    const ofConstraints = changes.flatMap(({ after, added }) =>
      this.#tools
        .constraints(after)
        .filter(
          (one) =>
            added.some(({ kind, definition }) => kind === one.kind && definition === one.definition) ||
            rewritten(after, one.columns) ||
            (one.references && rewritten(one.references.table, one.references.columns)),
        )
        .flatMap((one) => this.#constraint(after, one)),
    );
    return [...ofColumns, ...ofConstraints];
  }

  #of(table: Table): Rows {
    return (
      this.#rows.get(table.fullName) ?? { from: this.#tools.qualified(table.schema, table.name), unknown: new Set() }
    );
  }

  #project(table: Table, values: readonly [name: string, sql: string][], unknown: ReadonlySet<string>): void {
    const { from } = this.#of(table);
    const list = values.map(([name, sql]) => `${sql} AS ${this.#tools.quote(name)}`).join(", ");
    this.#rows.set(table.fullName, { from: from && `(SELECT ${list} FROM ${from} AS earlier)`, unknown });
  }

  #count(table: Table, column: Column, misfits: readonly Misfit[], fix: string, vital = true): RowCheck[] {
    const { from, unknown } = this.#of(table);
    if (from === undefined || unknown.has(column.name)) return [];
    const subject = subjectOf(table, [column.name]);
    return misfits.map(({ where, problem }) => ({
      sql: `SELECT count(*) FROM ${from} AS checked WHERE ${where}`,
      subject,
      problem,
      fix,
      vital,
    }));
  }

  #columns({ before, after, columns }: TableChange): RowCheck[] {
    if (columns.length === 0) return [];
    const { quote, computed } = this.#tools;
    const losses = columns.flatMap((one) => {
      const keeps = one.before && one.after && !one.after.settings.computed && (one.converts || !one.value || one.fill);
      if (!keeps || isSame(one.before.type, one.after.type)) return [];
      const subject = subjectOf(before, [one.before.name]);
      const from = this.#tools.qualified(before.schema, before.name);
      return this.#converter.losses(one.before.node, one.after.type).flatMap((misfit): RowCheck[] => {
        const late = { table: before, sql: `SELECT count(*) FROM ${from} WHERE ${misfit.where}` };
        const [early] = this.#count(before, one.before!, [misfit], CONVERT);
        return [{ sql: early?.sql, subject, problem: misfit.problem, fix: CONVERT, vital: true, late }];
      });
    });

    const unknown = new Set(this.#of(before).unknown);
    const values = after.columns.map((column): [string, string] => {
      const change = columns.find((one) => one.after === column);
      const value = change === undefined ? quote(column.name) : this.#valueOf(change);
      if (value === undefined || [...namesIn(value)].some((name) => unknown.has(name))) unknown.add(column.name);
      return [column.name, value ?? "NULL"];
    });
    this.#project(before, values, unknown);
    if (after.columns.some(({ settings }) => settings.computed)) {
      const isUnsure = (sql: string): boolean =>
        [...namesIn(sql)].some(
          (name) => unknown.has(name) || after.columns.some((one) => one.name === name && computed(one)),
        );
      for (const column of after.columns) if (isUnsure(computed(column))) unknown.add(column.name);
      const derived = (one: Column): string => (unknown.has(one.name) ? "" : computed(one)) || quote(one.name);
      this.#project(
        after,
        after.columns.map((one) => [one.name, derived(one)]),
        unknown,
      );
    }
    return [...losses, ...columns.flatMap((one) => (one.after ? this.#newValues(after, one, one.after) : []))];
  }

  #valueOf({ before, after, value, constant }: ColumnChange): string | undefined {
    const { quote, expression, assigned } = this.#tools;
    const { type, name, settings } = after!;
    // A bare constant in a select list may be taken for text.
    const typed = (sql: string): string =>
      isText(type) || type.name === "unknown" ? sql : expression(cast({ kind: "raw", type, parts: [sql] }, type));
    if (value !== undefined) return constant ? typed(value) : value;
    if (before !== undefined)
      return isSame(before.type.collation, type.collation) || narrows(before.type, type) ? quote(name) : undefined;
    const fallback = after!.defaultNode("serverDefault");
    if (settings.generated || fallback?.kind === "nextValue") return undefined;
    return fallback
      ? typed(assigned(fallback, type))
      : expression(cast(NULL, isText(type) || type.name === "unknown" ? TEXT : type));
  }

  #newValues(table: Table, { before, value, constant }: ColumnChange, column: Column): RowCheck[] {
    const isComputed = column.settings.computed !== undefined;
    const mayExceed =
      !isComputed && ((value !== undefined && !constant) || (before && narrows(before.type, column.type)));
    const mayBeNull = !column.nullable && (before === undefined || before.nullable || value !== undefined);
    const fix = `Give ${before ? "op.alterColumn()" : "the column a serverDefault(), or give its operation"} a fill for them.`;
    const nulls = [
      { where: `${this.#tools.quote(column.name)} IS NULL`, problem: "would be NULL, which the column does not allow" },
    ];
    return [
      ...(mayExceed
        ? this.#count(table, column, this.#converter.excesses(column.name, column.type), CONVERT, !value || !!before)
        : []),
      ...(mayBeNull ? this.#count(table, column, nulls, fix, !isComputed && !column.settings.serverDefault) : []),
    ];
  }

  #constraint(table: Table, constraint: TableConstraint): RowCheck[] {
    const { from, unknown } = this.#of(table);
    if (from === undefined || constraint.notValid || constraint.columns.some((name) => unknown.has(name))) return [];
    const { quote } = this.#tools;
    const { kind, name, columns, definition, references } = constraint;
    const subject = subjectOf(table, columns);
    const called = name === undefined ? "" : ` "${name}"`;
    const count = (where: string, problem: string): RowCheck[] => [
      { sql: `SELECT count(*) FROM ${from} AS checked WHERE ${where}`, subject, problem, fix: MEND },
    ];
    if (kind === "check") {
      const condition = definition.slice("CHECK ".length, definition.lastIndexOf(")") + 1);
      return count(`NOT ${condition}`, `fails the check${called || ` ${condition}`}`);
    }
    if (references !== undefined) {
      const target = this.#of(references.table);
      if (references.columns.some((one) => target.unknown.has(one))) return [];
      const matches = columns.map((one, at) => `target.${quote(references.columns[at])} = checked.${quote(one)}`);
      const missing = target.from
        ? [`NOT EXISTS (SELECT 1 FROM ${target.from} AS target WHERE ${matches.join(" AND ")})`]
        : [];
      const where = [...columns.map((one) => `checked.${quote(one)} IS NOT NULL`), ...missing].join(" AND ");
      return count(where, `refers to no row of ${references.table.fullName}`);
    }
    const repeats = this.#repeats(table, constraint, from);
    return [
      ...(kind === "primaryKey"
        ? count(
            columns.map((one) => `${quote(one)} IS NULL`).join(" OR "),
            "is NULL, which a primary key does not allow",
          )
        : []),
      ...(repeats
        ? [{ sql: repeats, subject, problem: `is not unique${called && `, as${called} needs`}`, fix: MEND }]
        : []),
    ];
  }

  #repeats(table: Table, { kind, index, columns, definition }: TableConstraint, from: string): string | undefined {
    const { quote, expression } = this.#tools;
    if (index && (!index.unique || index.parts.some(({ collate }) => collate))) return undefined;
    const parts = index?.parts.map(({ operand }) => expression(operand)) ?? columns.map(quote);
    const countsNulls = kind === "primaryKey" || definition.includes("NULLS NOT DISTINCT");
    const conditions = [
      ...(index?.where ? [`(${expression(index.where)})`] : []),
      ...(countsNulls ? [] : parts.map((part) => `(${part}) IS NOT NULL`)),
    ];
    const where = conditions.length > 0 ? ` WHERE ${conditions.join(" AND ")}` : "";
    const groups = `SELECT count(*) AS n FROM ${from} AS checked${where} GROUP BY ${parts.join(", ")} HAVING count(*) > 1`;
    return table.object ? undefined : `SELECT coalesce(sum(n), 0) FROM (${groups}) AS repeats`;
  }
}
