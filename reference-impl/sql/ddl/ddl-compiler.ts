import type { SqlCompiler } from "../compiler/compiler.js";
import { CompileError, UnsupportedError } from "../errors.js";
import type { SqlFlavor } from "../flavor.js";
import { shortHash } from "../short-hash.js";
import type { Column } from "../schema/column.js";
import type { ForeignKey, Index } from "../schema/constraints.js";
import type { Sequence } from "../schema/sequence.js";
import type { Table } from "../schema/table.js";
import { bind } from "../tree/build.js";
import type { ExprNode, OrderingNode, QueryNode } from "../tree/nodes.js";
import { collationName, nativeName, signedName, TEXT, type SqlType } from "../types/sql-type.js";

/** A default that every database takes without parentheses. */
const CONSTANT = /^(-?\d+(\.\d+)?|'([^']|'')*'|null|true|false)$/i;

/** Writes CREATE, ALTER and DROP statements in standard SQL. A dialect overrides the parts that differ. */
export class DdlCompiler {
  readonly flavor: SqlFlavor;
  /** Known on a connection, when a table in another schema refers to one in this. */
  protected readonly defaultSchema: string | undefined;

  constructor(flavor: SqlFlavor, defaultSchema?: string) {
    this.flavor = flavor;
    this.defaultSchema = defaultSchema;
  }

  /** `omit` lists foreign keys that will be added once their targets exist. */
  createTable(table: Table, omit: readonly ForeignKey[] = []): string {
    if (table.columns.length === 0) throw new CompileError(`Table "${table.name}" has no columns. Give it one.`);
    const lines = [...table.columns.map((column) => this.column(column)), ...this.tableConstraints(table, omit)];
    return `CREATE TABLE ${this.tableName(table)} (\n  ${lines.join(",\n  ")}\n)`;
  }

  dropTable(table: Table): string {
    return `DROP TABLE ${this.tableName(table)}`;
  }

  createIndex(index: Index): string {
    const parts = index.parts.map((part) => this.indexPart(part)).join(", ");
    const where = index.where === undefined ? "" : ` WHERE ${this.expression(index.where)}`;
    return `CREATE ${index.unique ? "UNIQUE " : ""}INDEX ${this.indexTarget(index)} (${parts})${where}`;
  }

  dropIndex(index: Index): string {
    return `DROP INDEX ${this.qualified(index.table.schema, this.storedName(index.name))}`;
  }

  addForeignKey(key: ForeignKey): string {
    return `ALTER TABLE ${this.tableName(key.table)} ADD ${this.named(key.nameOrDefault, this.foreignKey(key))}`;
  }

  dropForeignKey(table: Table, name: string): string {
    return `ALTER TABLE ${this.tableName(table)} DROP CONSTRAINT ${this.quote(this.storedName(name))}`;
  }

  /** For a database that cannot drop a foreign key: the statement that puts off checking them until the commit. */
  deferForeignKeys(): string | undefined {
    return undefined;
  }

  createSequence(sequence: Sequence): string {
    const { start, increment } = sequence.options;
    return [
      `CREATE SEQUENCE ${this.sequenceName(sequence)}`,
      ...(increment === undefined ? [] : [`INCREMENT BY ${increment}`]),
      // The range begins at 1 or -1 unless it is told otherwise, and the start must lie within it.
      ...(start !== undefined && (increment ?? 1) > 0 && start < 1 ? [`MINVALUE ${start}`] : []),
      ...(start !== undefined && (increment ?? 1) < 0 && start > -1 ? [`MAXVALUE ${start}`] : []),
      ...(start === undefined ? [] : [`START WITH ${start}`]),
    ].join(" ");
  }

  dropSequence(sequence: Sequence): string {
    return `DROP SEQUENCE ${this.sequenceName(sequence)}`;
  }

  createView(schema: string | undefined, name: string, query: QueryNode): string {
    const select = new this.flavor.Compiler(this.flavor, { literalBinds: true }).statement(query);
    return `CREATE VIEW ${this.qualified(schema, name)} AS ${select}`;
  }

  dropView(schema: string | undefined, name: string): string {
    return `DROP VIEW ${this.qualified(schema, name)}`;
  }

  /** The name under which a constraint or index is stored: one that is too long is cut, and ends in a hash. */
  storedName(name: string): string {
    const limit = this.flavor.limits.identifierLength;
    if (this.nameLength(name) <= limit) return name;
    const suffix = `_${shortHash(name)}`;
    const characters = [...name].slice(0, limit);
    while (Buffer.byteLength(characters.join("") + suffix) > limit) characters.pop();
    return characters.join("") + suffix;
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
    const { computed, generated } = column.settings;
    const ownNumbering = generated === true && this.sequenceOf(column) === undefined;
    return [
      this.identifier(column.name),
      ownNumbering ? this.generatedType(column) : this.typeName(column.node.type),
      computed === undefined
        ? this.defaultClause(column)
        : `GENERATED ALWAYS AS (${this.expression(computed.node)}) STORED`,
      this.nullability(column),
    ]
      .filter((part) => part !== "")
      .join(" ");
  }

  /** The type of a column that the database numbers, with whatever makes it do so. */
  protected generatedType(column: Column): string {
    return `${this.typeName(column.node.type)} GENERATED BY DEFAULT AS IDENTITY`;
  }

  protected nullability(column: Column): string {
    return column.nullable && !column.primaryKey ? "" : "NOT NULL";
  }

  protected defaultClause(column: Column): string {
    const node = this.sequenceOf(column)?.nextValue().node ?? column.defaultNode("serverDefault");
    if (node === undefined) return "";
    if (node.kind === "bind" && node.compute !== undefined) {
      throw new CompileError(`The serverDefault() of ${column.subject} is a function. Use default() for that.`);
    }
    // SQL text is the column's own default already, as when it was reflected.
    const text = node.kind === "raw" ? this.expression(node) : this.sqlCompiler().assigned(node, column.type);
    return `DEFAULT ${this.isBareDefault(text, column) ? text : `(${text})`}`;
  }

  protected isBareDefault(text: string, _column: Column): boolean {
    return CONSTANT.test(text);
  }

  protected tableConstraints(table: Table, omit: readonly ForeignKey[]): string[] {
    const { primaryKey, primaryKeyName, uniqueConstraints, checkConstraints, foreignKeys } = table;
    return [
      ...(primaryKey.length === 0 ? [] : [this.named(primaryKeyName, `PRIMARY KEY ${this.columnList(primaryKey)}`)]),
      ...uniqueConstraints.map(({ name, columns }) => this.named(name, `UNIQUE ${this.columnList(columns)}`)),
      ...table.columns.flatMap((column) => [...this.enumCheck(column), ...this.unsignedCheck(column)]),
      ...checkConstraints.map(({ name, condition }) => this.named(name, `CHECK (${this.expression(condition)})`)),
      ...foreignKeys
        .filter((key) => !omit.includes(key))
        .map((key) => this.named(key.options.name, this.foreignKey(key))),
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

  protected foreignKey(key: ForeignKey): string {
    const { onDelete, onUpdate, deferrable } = key.options;
    return [
      `FOREIGN KEY ${this.columnList(key.columns)}`,
      `REFERENCES ${this.referencedName(key)} ${this.columnList(key.targetColumns)}`,
      ...(onDelete === undefined ? [] : [`ON DELETE ${onDelete.toUpperCase()}`]),
      ...(onUpdate === undefined ? [] : [`ON UPDATE ${onUpdate.toUpperCase()}`]),
      ...(deferrable === undefined ? [] : [`DEFERRABLE INITIALLY ${deferrable.toUpperCase()}`]),
    ].join(" ");
  }

  protected referencedName(key: ForeignKey): string {
    return this.tableName(key.targetTable);
  }

  /** The index's name, ON, and the table's name. */
  protected indexTarget(index: Index): string {
    return `${this.quote(this.storedName(index.name))} ON ${this.tableName(index.table)}`;
  }

  protected indexPart({ operand, descending }: OrderingNode): string {
    const text = operand.kind === "column" ? this.quote(operand.name) : `(${this.expression(operand)})`;
    return descending ? `${text} DESC` : text;
  }

  protected named(name: string | undefined, definition: string): string {
    return name === undefined ? definition : `CONSTRAINT ${this.quote(this.storedName(name))} ${definition}`;
  }

  protected columnList(columns: readonly Column[]): string {
    return `(${columns.map((column) => this.quote(column.name)).join(", ")})`;
  }

  protected tableName(table: Table): string {
    return this.qualified(table.schema, table.name);
  }

  protected qualified(schema: string | undefined, name: string): string {
    return (schema === undefined ? "" : `${this.quote(schema)}.`) + this.identifier(name);
  }

  protected quote(name: string): string {
    return this.sqlCompiler().quote(name);
  }

  /** With its values written out, since DDL takes no parameters. */
  protected expression(node: ExprNode): string {
    return this.sqlCompiler().expression(node);
  }

  private sqlCompiler(): SqlCompiler {
    return new this.flavor.Compiler(this.flavor, { literalBinds: true, bareColumns: true });
  }

  /** Some databases cut a long name short without a word. */
  private identifier(name: string): string {
    const limit = this.flavor.limits.identifierLength;
    if (this.nameLength(name) <= limit) return this.quote(name);
    throw new CompileError(
      `The name "${name}" is longer than the ${limit} that ${this.flavor.name} allows. Shorten it.`,
    );
  }

  /** In the unit of the flavor's `identifierLength`. */
  protected nameLength(name: string): number {
    return Buffer.byteLength(name);
  }

  private sequenceOf(column: Column): Sequence | undefined {
    return this.flavor.capabilities.sequences ? column.settings.sequence : undefined;
  }

  private sequenceName({ name, options }: Sequence): string {
    if (!this.flavor.capabilities.sequences) throw new UnsupportedError(`${this.flavor.name} has no sequences.`);
    return this.qualified(options.schema, name);
  }
}
