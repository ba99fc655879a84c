import { CompileError, UnsupportedError } from "../errors.js";
import type { Column } from "../schema/column.js";
import type { ForeignKey } from "../schema/constraints.js";
import { forDatabase } from "../schema/per-database.js";
import { objectLabel } from "../schema/schema-object.js";
import type { Sequence } from "../schema/sequence.js";
import type { Table } from "../schema/table.js";
import { bind } from "../tree/build.js";
import { collationName, nativeName, signedName, TEXT, type SqlType } from "../types/sql-type.js";
import { ConstraintCompiler } from "./constraint-compiler.js";
import { sqlWords } from "./ddl-writer.js";

/** A default that every database takes without parentheses. */
const CONSTANT = /^(-?\d+(\.\d+)?|'([^']|'')*'|null|true|false)$/i;

/** Writes CREATE, ALTER and DROP statements in standard SQL. A dialect overrides the parts that differ. */
export class DdlCompiler extends ConstraintCompiler {
  /** All that makes a table, for a database that needs more than CREATE TABLE, such as a sequence for its key. */
  createTableStatements(table: Table, omit: readonly ForeignKey[] = []): string[] {
    return [this.createTable(table, omit)];
  }

  /** @internal How the inspector gives the default of a numeric column, which was written as this literal. */
  printedNumber(written: string): string {
    return written;
  }

  /** All that drops what `createTableStatements` makes. */
  dropTableStatements(table: Table): string[] {
    return [this.dropTable(table)];
  }

  /** `omit` lists foreign keys that will be added once their targets exist. */
  createTable(table: Table, omit: readonly ForeignKey[] = []): string {
    if (table.object !== undefined) {
      throw new CompileError(`The ${objectLabel(table.object)} is no ordinary table. Make it with createAll().`);
    }
    if (table.columns.length === 0) throw new CompileError(`Table "${table.name}" has no columns. Give it one.`);
    const { partitionOf, partitionBy, inherits = [] } = table.definition;
    const parents = this.#parentsOf(table).map((parent) => this.tableName(parent));
    const columns = table.columns.filter(({ settings }) => !settings.inherited || parents.length === 0);
    const lines = [...columns.map((column) => this.column(column)), ...this.tableConstraints(table, omit)];
    const body = `(\n  ${lines.join(",\n  ")}\n)`;
    const key = forDatabase(partitionBy, this.flavor);
    return sqlWords(
      this.tableHead(table),
      this.#isBornPartition(table)
        ? sqlWords(`PARTITION OF ${parents[0]}`, lines.length > 0 && body, partitionOf!.bound)
        : body,
      inherits.length > 0 && parents.length > 0 && `INHERITS (${parents.join(", ")})`,
      this.tableTail(table, key !== undefined && this.allows(table, "partitions") ? `PARTITION BY ${key}` : ""),
    );
  }

  /** The statements that follow those for a table and its indexes. A view takes them too. */
  completeTable(table: Table): string[] {
    const name = this.tableName(table);
    const { partitionOf, comment } = table.definition;
    const parents = this.#parentsOf(table);
    const unchecked = this.ddlFeatures.includes("NOT VALID") ? table.checkConstraints : [];
    return [
      ...table.columns.flatMap((column) => this.#departures(column, parents)),
      // In CREATE TABLE, a check counts as valid whatever it says.
      ...unchecked
        .filter(({ notValid, inherited }) => notValid && !inherited)
        .map((check) => {
          const again = this.named(check.name, this.checkDefinition(check));
          return `ALTER TABLE ${name} DROP CONSTRAINT ${this.quote(this.storedName(check.name!))}, ADD ${again} NOT VALID`;
        }),
      ...(partitionOf && parents.length > 0 && !this.#isBornPartition(table)
        ? [`ALTER TABLE ${this.tableName(parents[0])} ATTACH PARTITION ${name} ${partitionOf.bound}`]
        : []),
      ...(table.object ? [] : this.commentOn(`TABLE ${name}`, comment)),
      ...table.columns.flatMap((one) => this.commentOn(`COLUMN ${name}.${this.quote(one.name)}`, one.settings.comment)),
    ];
  }

  dropTable(table: Table): string {
    return `DROP ${table.object === undefined ? `TABLE ${this.tableName(table)}` : this.objectTarget(table.object)}`;
  }

  /** What comes before the list of columns. */
  protected tableHead(table: Table): string {
    return `CREATE TABLE ${this.tableName(table)}`;
  }

  /** What comes after it, of which `partitioning` is a part. */
  protected tableTail(table: Table, partitioning: string): string {
    this.ownOptions(table.definition.options, []);
    return partitioning;
  }

  /** A type as a column's definition spells it, with its character set and collation. */
  typeName(type: SqlType): string {
    return this.bareTypeName(type) + this.collationClause(type);
  }

  /** A type without its character set and collation, as a CAST takes it. */
  bareTypeName(type: SqlType): string {
    return nativeName(type, this.flavor) ?? this.builtInTypeName(type);
  }

  /** With a leading space, or empty. An array that is stored as JSON has no collation. */
  protected collationClause(type: SqlType): string {
    const name = type.element === undefined ? collationName(type, this.flavor) : undefined;
    return name === undefined ? "" : ` COLLATE ${this.quote(name)}`;
  }

  /** Whether the database's type keeps out what an enum or an unsigned integer must not hold, without a check. */
  protected enforcesType(type: SqlType): boolean {
    return nativeName(type, this.flavor) !== undefined;
  }

  protected builtInTypeName(type: SqlType): string {
    switch (type.name) {
      case "decimal":
        return type.precision === undefined ? "NUMERIC" : `NUMERIC(${type.precision}, ${type.scale ?? 0})`;
      case "float":
        return type.bytes === 4 ? "REAL" : "DOUBLE PRECISION";
      case "varchar":
        return `${type.fixed ? "CHAR" : "VARCHAR"}(${type.length})`;
      case "enum":
        return `VARCHAR(${Math.max(1, ...(type.values ?? []).map((value) => [...value].length))})`;
      case "timestamp":
        return `TIMESTAMP(${type.precision ?? 3})${type.timezone ? " WITH TIME ZONE" : ""}`;
      case "uuid":
        return "CHAR(36)";
      case "binary":
        return "BLOB";
      case "unknown":
        throw new UnsupportedError(
          `The type ${type.native ?? "of a column"} is not known on ${this.flavor.name}. Declare the column with one of t's types.`,
        );
      default:
        return signedName(type).toUpperCase();
    }
  }

  protected column(column: Column): string {
    const { computed, virtual, generated, serverOnUpdate, onUpdateClause, clause } = column.settings;
    const ownNumbering = generated === true && this.#sequenceOf(column) === undefined;
    const { always: _always, sequenceName: _name, ...counter } = column.settings.identity ?? {};
    if (this.counter(counter) !== "") this.allows(column.table, "identity options");
    // A stored column gives the same values as a virtual one.
    const storage = virtual && this.ddlFeatures.includes("virtual columns") ? "VIRTUAL" : "STORED";
    const updates = onUpdateClause && this.allows(column.table, "ON UPDATE clauses", "Use onUpdate() or a trigger.");
    const checks = column.table.checkConstraints.filter((check) => check.column === column && !check.inherited);
    return sqlWords(
      this.uncutName(column.name),
      ownNumbering ? this.generatedType(column) : this.typeName(column.node.type),
      computed ? `GENERATED ALWAYS AS (${this.expression(computed.node)}) ${storage}` : this.defaultClause(column),
      this.nullability(column),
      updates && `ON UPDATE ${this.expression(serverOnUpdate!.node)}`,
      forDatabase(clause, this.flavor),
      this.columnTail(column),
      // A check in a column's definition may be named after it without saying so.
      ...checks.map((check) =>
        this.named(check.name === column.name ? undefined : check.name, this.checkDefinition(check)),
      ),
    );
  }

  /** What ends a column's definition, but for its checks. */
  protected columnTail(_column: Column): string {
    return "";
  }

  /** The type of a column that the database numbers, with whatever makes it do so. */
  protected generatedType(column: Column): string {
    const { always, sequenceName, ...counter } = column.settings.identity ?? {};
    const name = sequenceName && `SEQUENCE NAME ${this.qualified(column.table.schema, sequenceName)}`;
    const options = this.ddlFeatures.includes("identity options") && sqlWords(name, this.counter(counter));
    const when = always ? "ALWAYS" : "BY DEFAULT";
    return sqlWords(this.typeName(column.node.type), `GENERATED ${when} AS IDENTITY`, options && `(${options})`);
  }

  protected nullability(column: Column): string {
    return column.nullable && !column.primaryKey ? "" : "NOT NULL";
  }

  protected defaultClause(column: Column): string {
    const node = this.#sequenceOf(column)?.nextValue().node ?? column.defaultNode("serverDefault");
    if (node === undefined || column.settings.defaultClause === false) return "";
    if (node.kind === "bind" && node.compute !== undefined) {
      throw new CompileError(`The serverDefault() of ${column.subject} is a function. Use default() for that.`);
    }
    // SQL text is the column's own default already, as when it was reflected.
    const text = node.kind === "raw" ? this.expression(node) : this.literalCompiler().assigned(node, column.type);
    return `DEFAULT ${this.isBareDefault(text, column) ? text : `(${text})`}`;
  }

  protected isBareDefault(text: string, _column: Column): boolean {
    return CONSTANT.test(text);
  }

  protected tableConstraints(table: Table, omit: readonly ForeignKey[]): string[] {
    const parents = this.#parentsOf(table);
    const own = <T extends { readonly inherited?: boolean }>(all: readonly T[]): T[] =>
      all.filter(({ inherited }) => !inherited || parents.length === 0);
    const key =
      this.#isBornPartition(table) && parents[0].primaryKey.length > 0 ? undefined : table.primaryKeyConstraint;
    const columns = table.columns.filter(({ settings }) => !settings.inherited || parents.length === 0);
    const { foreignKeyActions, timelyKeyChecks } = this.flavor.capabilities;
    const followsAll = foreignKeyActions !== false && timelyKeyChecks !== false;
    const primary = key && this.keyDefinition(table, "PRIMARY KEY", key);
    return [
      ...(primary ? [this.named(key.name, primary)] : []),
      ...own(table.uniqueConstraints).map((one) => this.named(one.name, this.keyDefinition(table, "UNIQUE", one))),
      ...columns.flatMap((column) => [...this.enumCheck(column), ...this.unsignedCheck(column)]),
      ...own(table.checkConstraints)
        .filter(({ column }) => column === undefined || !columns.includes(column))
        .map((check) => this.named(check.name, this.checkDefinition(check))),
      ...table.foreignKeys
        .filter((one) => !omit.includes(one) && own([one.options]).length > 0 && (followsAll || !one.implied))
        .map((one) => this.named(one.options.name, this.foreignKey(one))),
    ];
  }

  /** An enum is text with a check, so that it sorts and compares alike on every database. */
  protected enumCheck(column: Column): string[] {
    const { type } = column.node;
    if (type.name !== "enum" || this.enforcesType(type)) return [];
    const members = (type.values ?? []).map((value) => this.expression(bind(TEXT, value)));
    return [`CHECK (${this.quote(column.name)} IN (${members.join(", ")}))`];
  }

  private unsignedCheck({ name, type }: Column): string[] {
    return type.unsigned && !this.enforcesType(type) ? [`CHECK (${this.quote(name)} >= 0)`] : [];
  }

  #parentsOf(table: Table): readonly Table[] {
    const { partitionOf, inherits } = table.definition;
    if (partitionOf === undefined && !inherits?.length) return [];
    return this.allows(table, partitionOf ? "partitions as tables" : "inherited tables") ? table.parents : [];
  }

  /** A partition that declares columns of its own is made as a table, and then attached. */
  #isBornPartition(table: Table): boolean {
    const takesAll = table.definition.partitionOf !== undefined && table.columns.every((one) => one.settings.inherited);
    return takesAll && this.ddlFeatures.includes("partitions as tables");
  }

  /** What an inherited column says otherwise than its parent's. */
  #departures(column: Column, parents: readonly Table[]): string[] {
    if (!column.settings.inherited || parents.length === 0) return [];
    const origin = parents.flatMap(({ columns }) => columns).find(({ name }) => name === column.name);
    if (origin === undefined) throw new CompileError(`${column.subject} is inherited(), but no parent has it.`);
    const own = this.defaultClause(column);
    const differs = own !== this.defaultClause(origin) && !origin.settings.generated && !column.settings.generated;
    return [
      ...(differs ? [own ? `SET ${own}` : "DROP DEFAULT"] : []),
      ...(origin.nullable === column.nullable ? [] : [`${column.nullable ? "DROP" : "SET"} NOT NULL`]),
    ].map((change) => `ALTER TABLE ${this.tableName(column.table)} ALTER COLUMN ${this.quote(column.name)} ${change}`);
  }

  #sequenceOf(column: Column): Sequence | undefined {
    return this.flavor.capabilities.sequences ? column.settings.sequence : undefined;
  }
}
