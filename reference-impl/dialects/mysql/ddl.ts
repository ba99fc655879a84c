import {
  DdlCompiler,
  sqlType,
  UnsupportedError,
  type Column,
  type ForeignKey,
  type Index,
  type SqlType,
  type Table,
} from "../../adapter-kit.js";

const UNBOUNDED = /^(\w*TEXT|\w*BLOB|JSON)$/i;

/** The DDL of MySQL 8 and MariaDB. */
export class MysqlDdlCompiler extends DdlCompiler {
  /** Follows the list of columns. */
  protected readonly tableOptions: string = "DEFAULT CHARSET=utf8mb4";

  override createTable(table: Table, omit: readonly ForeignKey[] = []): string {
    for (const column of [...table.primaryKey, ...table.foreignKeys.flatMap((key) => key.columns)]) {
      if (!this.#isUnbounded(column)) continue;
      throw new UnsupportedError(
        `${column.subject} is a key, which needs a length on ${this.flavor.name}. Use t.varchar(n) or t.binary(n).`,
      );
    }
    return `${super.createTable(table, omit)} ${this.tableOptions}`.trimEnd();
  }

  override createIndex(index: Index): string {
    if (index.where === undefined) return super.createIndex(index);
    throw new UnsupportedError(
      `${this.flavor.name} has no partial indexes. Remove the where option of "${index.name}".`,
    );
  }

  override dropIndex(index: Index): string {
    return `DROP INDEX ${this.indexTarget(index)}`;
  }

  override dropForeignKey(table: Table, name: string): string {
    return `ALTER TABLE ${this.tableName(table)} DROP FOREIGN KEY ${this.quote(this.storedName(name))}`;
  }

  protected override builtInTypeName(type: SqlType): string {
    if (type.unsigned) return `${type.name.toUpperCase()} UNSIGNED`;
    if (type.enumName !== undefined) {
      const members = type.values!.map((value) => this.expression({ kind: "bind", type: sqlType("text"), value }));
      return `ENUM(${members.join(", ")})`;
    }
    switch (type.name) {
      case "decimal":
        // A bare DECIMAL has no places, and would round.
        return `DECIMAL(${type.precision ?? 65}, ${type.scale ?? (type.precision === undefined ? 30 : 0)})`;
      case "float":
        return type.bytes === 4 ? "FLOAT" : "DOUBLE";
      case "text":
        return "LONGTEXT";
      case "time":
        return `TIME(${type.precision ?? 6})`;
      case "timestamp":
        return `DATETIME(${type.precision ?? 3})`;
      case "binary":
        return type.length === undefined ? "LONGBLOB" : `VARBINARY(${type.length})`;
      default:
        return super.builtInTypeName(type);
    }
  }

  protected override collationClause(type: SqlType): string {
    const hasCharset = type.charset !== undefined && type.element === undefined;
    return (hasCharset ? ` CHARACTER SET ${this.quote(type.charset)}` : "") + super.collationClause(type);
  }

  protected override enforcesType(type: SqlType): boolean {
    return type.unsigned === true || type.enumName !== undefined || super.enforcesType(type);
  }

  protected override generatedType(column: Column): string {
    return `${this.typeName(column.node.type)} AUTO_INCREMENT`;
  }

  protected override nullability(column: Column): string {
    // MariaDB takes neither word after a generated column. A TIMESTAMP may be NOT NULL unless it says otherwise.
    if (column.settings.computed !== undefined) return "";
    return super.nullability(column) || (/^timestamp/i.test(this.typeName(column.node.type)) ? "NULL" : "");
  }

  /** MySQL takes a default for TEXT, BLOB and JSON only as an expression. */
  protected override isBareDefault(text: string, column: Column): boolean {
    return (
      /^current_timestamp(\(\d?\))?$/i.test(text) || (!this.#isUnbounded(column) && super.isBareDefault(text, column))
    );
  }

  /** A column that a foreign key changes can have no check. Its target's values hold it in. */
  protected override enumCheck(column: Column): string[] {
    const changes = ({ columns, options: { onUpdate, onDelete } }: ForeignKey): boolean =>
      columns.includes(column) && (onUpdate === "cascade" || onUpdate === "set null" || onDelete === "set null");
    return column.table.foreignKeys.some(changes) ? [] : super.enumCheck(column);
  }

  /** An AUTO_INCREMENT column must lead some index. */
  protected override tableConstraints(table: Table, omit: readonly ForeignKey[]): string[] {
    const leading = [table.primaryKey[0], ...table.uniqueConstraints.map(({ columns }) => columns[0])];
    const unindexed = table.columns.filter((column) => column.settings.generated && !leading.includes(column));
    return [...super.tableConstraints(table, omit), ...unindexed.map((column) => `KEY ${this.columnList([column])}`)];
  }

  protected override foreignKey(key: ForeignKey): string {
    const { deferrable, onDelete, onUpdate } = key.options;
    const lacking = deferrable ? "be deferrable" : [onDelete, onUpdate].includes("set default") && "set a default";
    if (!lacking) return super.foreignKey(key);
    throw new UnsupportedError(
      `A foreign key cannot ${lacking} on ${this.flavor.name}. Change the one of "${key.table.name}".`,
    );
  }

  /** A bare name would be looked for in the referring table's database, and not in the connection's. */
  protected override referencedName(key: ForeignKey): string {
    const { schema, name } = key.targetTable;
    if (schema !== undefined || key.table.schema === undefined) return super.referencedName(key);
    if (this.defaultSchema !== undefined) return this.qualified(this.defaultSchema, name);
    throw new UnsupportedError(
      `"${key.table.fullName}" refers to "${name}" in the default database, which is not known here. Give "${name}" a schema.`,
    );
  }

  protected override nameLength(name: string): number {
    return [...name].length;
  }

  #isUnbounded(column: Column): boolean {
    return UNBOUNDED.test(this.bareTypeName(column.node.type));
  }
}

/** For a database that is utf8mb4 already: naming the character set would discard its collation. */
export class MysqlInheritingDdlCompiler extends MysqlDdlCompiler {
  protected override readonly tableOptions: string = "";
}
