import { UnsupportedError } from "../errors.js";
import type { Column } from "../schema/column.js";
import type { CheckConstraint, ForeignKey, Index, IndexedPart, UniqueConstraint } from "../schema/constraints.js";
import { forDatabase } from "../schema/per-database.js";
import type { Table } from "../schema/table.js";
import type { OrderingNode } from "../tree/nodes.js";
import { sqlWords } from "./ddl-writer.js";
import { ObjectCompiler } from "./object-compiler.js";
import { warnOfLoss } from "./warn.js";

const BY_DATABASE = "Give that by database, as in { postgresql: … }, or remove it.";

/** Writes indexes, keys and checks. */
export class ConstraintCompiler extends ObjectCompiler {
  /** An exclusion constraint is created as an index is. */
  createIndex(index: Index): string {
    const { table, operators } = index;
    const excludes = operators !== undefined && this.allows(table, "exclusion constraints");
    const parts = index.parts.map((part, at) =>
      sqlWords(this.keyPart(table, part), excludes && `WITH ${operators[at].replace(/^.+\..+$/, "OPERATOR($&)")}`),
    );
    const method = this.indexMethod(index);
    const body = sqlWords(
      method && `USING ${method}`,
      `(${parts.join(", ")})`,
      this.#included(table, index),
      this.#nullsNotDistinct(table, index),
      index.with && this.allows(table, "index parameters") && this.withSettings(index.with),
      forDatabase(index.clause, this.flavor),
    );
    const where = index.where && this.expression(index.where);
    if (!excludes) {
      return sqlWords(
        `CREATE ${index.unique ? "UNIQUE " : ""}INDEX`,
        this.indexTarget(index),
        body,
        where && `WHERE ${where}`,
      );
    }
    const constraint = sqlWords("EXCLUDE", body, where && `WHERE (${where})`, this.#deferrable(table, index));
    return `ALTER TABLE ${this.tableName(table)} ADD ${this.named(index.name, constraint)}`;
  }

  /** Whether `createTable` makes this index, so that `createIndex` must not. */
  isPartOfTable(_index: Index): boolean {
    return false;
  }

  /** The statements that follow `createIndex`. */
  completeIndex({ table, name, comment }: Index): string[] {
    return this.commentOn(`INDEX ${this.qualified(table.schema, this.storedName(name))}`, comment);
  }

  dropIndex(index: Index): string {
    const name = this.storedName(index.name);
    if (index.operators === undefined) return `DROP INDEX ${this.qualified(index.table.schema, name)}`;
    return `ALTER TABLE ${this.tableName(index.table)} DROP CONSTRAINT ${this.quote(name)}`;
  }

  addForeignKey(key: ForeignKey): string {
    const unchecked = key.options.notValid && this.ddlFeatures.includes("NOT VALID") ? " NOT VALID" : "";
    return `ALTER TABLE ${this.tableName(key.table)} ADD ${this.named(key.nameOrDefault, this.foreignKey(key))}${unchecked}`;
  }

  dropForeignKey(table: Table, name: string): string {
    return `ALTER TABLE ${this.tableName(table)} DROP CONSTRAINT ${this.quote(this.storedName(name))}`;
  }

  /** For a database that cannot drop a foreign key: the statement that puts off checking them until the commit. */
  deferForeignKeys(): string | undefined {
    return undefined;
  }

  /** A primary key or a unique constraint, without its name. */
  protected keyDefinition(table: Table, words: "PRIMARY KEY" | "UNIQUE", key: UniqueConstraint): string {
    return sqlWords(
      words,
      this.#nullsNotDistinct(table, key),
      key.parts ? `(${key.parts.map((part) => this.keyPart(table, part)).join(", ")})` : this.columnList(key.columns),
      this.#included(table, key),
      forDatabase(key.clause, this.flavor),
      this.#deferrable(table, key),
    );
  }

  /** A check, without its name. */
  protected checkDefinition({ condition, clause }: CheckConstraint): string {
    return sqlWords(`CHECK (${this.expression(condition)})`, forDatabase(clause, this.flavor));
  }

  protected foreignKey(key: ForeignKey): string {
    const { onDelete, onUpdate, deferrable, match } = key.options;
    const action = [onDelete, onUpdate].find((rule) => rule === "cascade" || rule?.startsWith("set "));
    if (action !== undefined && this.flavor.capabilities.foreignKeyActions === false) {
      throw new UnsupportedError(
        `A foreign key cannot ${action} on ${this.flavor.name}. Change the one of "${key.table.fullName}", ` +
          "and give the relationship a cascade instead.",
      );
    }
    if (this.flavor.capabilities.foreignKeysAnywhere === false && key.targetTable.schema !== key.table.schema) {
      throw new UnsupportedError(
        `A foreign key cannot point into another schema on ${this.flavor.name}. Remove the one of "${key.table.fullName}".`,
      );
    }
    return sqlWords(
      `FOREIGN KEY ${this.columnList(key.columns)}`,
      `REFERENCES ${this.referencedName(key)} ${this.columnList(key.targetColumns)}`,
      match && this.allows(key.table, "MATCH FULL") && "MATCH FULL",
      onDelete && `ON DELETE ${onDelete.toUpperCase()}`,
      onUpdate && `ON UPDATE ${onUpdate.toUpperCase()}`,
      deferrable && `DEFERRABLE INITIALLY ${deferrable.toUpperCase()}`,
    );
  }

  protected referencedName(key: ForeignKey): string {
    return this.tableName(key.targetTable);
  }

  /** The index's name, ON, and the table's name. */
  protected indexTarget(index: Index): string {
    return `${this.quote(this.storedName(index.name))} ON ${this.tableName(index.table)}`;
  }

  protected indexMethod({ table, using }: Index): string | undefined {
    const method = forDatabase(using, this.flavor);
    return method !== undefined && this.allows(table, "index methods", BY_DATABASE) ? method : undefined;
  }

  protected indexPart({ operand, descending }: OrderingNode): string {
    const text = operand.kind === "column" ? this.quote(operand.name) : `(${this.expression(operand)})`;
    return descending ? `${text} DESC` : text;
  }

  /** A part of an index or a key, with its options. */
  protected keyPart(table: Table, part: IndexedPart): string {
    const prefix = forDatabase(part.prefix, this.flavor);
    const collation = forDatabase(part.collate, this.flavor);
    const operatorClass = forDatabase(part.operatorClass, this.flavor);
    const options = sqlWords(
      collation && this.allows(table, "index collations", BY_DATABASE) && `COLLATE ${this.quote(collation)}`,
      operatorClass && this.allows(table, "operator classes", BY_DATABASE) && operatorClass,
    );
    const length = prefix !== undefined && this.allows(table, "index prefixes", BY_DATABASE) ? `(${prefix})` : "";
    if (options === "" && length === "") return sqlWords(this.indexPart(part), this.#nullOrder(table, part));
    const operand = this.indexPart({ ...part, descending: false }) + length;
    return sqlWords(operand, options, part.descending && "DESC", this.#nullOrder(table, part));
  }

  protected named(name: string | undefined, definition: string): string {
    return name === undefined ? definition : `CONSTRAINT ${this.quote(this.storedName(name))} ${definition}`;
  }

  protected columnList(columns: readonly Column[]): string {
    return `(${columns.map((column) => this.quote(column.name)).join(", ")})`;
  }

  /** It changes no result, so a database that cannot say it gets the index without. There, NULL is the least value. */
  #nullOrder(table: Table, { nulls, descending }: IndexedPart): string | undefined {
    if (nulls === undefined) return undefined;
    if (this.ddlFeatures.includes("null order in indexes")) return `NULLS ${nulls.toUpperCase()}`;
    if ((nulls === "last") !== descending) {
      warnOfLoss(
        `${this.flavor.name} cannot put NULLs ${nulls} in an index of "${table.fullName}". It is made without.`,
      );
    }
    return undefined;
  }

  #included(table: Table, { include }: UniqueConstraint): string | false | undefined {
    return include && this.allows(table, "INCLUDE columns") && `INCLUDE ${this.columnList(include)}`;
  }

  #nullsNotDistinct(table: Table, { nullsNotDistinct }: UniqueConstraint): string | false | undefined {
    return nullsNotDistinct && this.allows(table, "NULLS NOT DISTINCT") && "NULLS NOT DISTINCT";
  }

  #deferrable(table: Table, { deferrable }: UniqueConstraint): string | false | undefined {
    const isAllowed = deferrable && this.allows(table, "deferrable unique constraints");
    return isAllowed && `DEFERRABLE INITIALLY ${deferrable.toUpperCase()}`;
  }
}
