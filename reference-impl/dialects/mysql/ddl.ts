import {
  DdlCompiler,
  forDatabase,
  sqlType,
  sqlWords,
  UnsupportedError,
  type Column,
  type ForeignKey,
  type Index,
  type DdlFeature,
  type SchemaObjectKind,
  type SqlType,
  type Table,
  type ViewObject,
} from "../../adapter-kit.js";

const UNBOUNDED = /^(\w*TEXT|\w*BLOB|JSON)$/i;

/** The DDL of MySQL 8 and MariaDB. */
export class MysqlDdlCompiler extends DdlCompiler {
  /** Follows the list of columns. */
  protected readonly tableOptions: string = "DEFAULT CHARSET=utf8mb4";
  // prettier-ignore
  protected override readonly ddlFeatures: readonly DdlFeature[] = [
    "index methods", "index prefixes", "ON UPDATE clauses", "partitions", "virtual columns",
  ];
  // prettier-ignore
  protected override readonly objectKinds: readonly SchemaObjectKind[] = [
    "schema", "view", "function", "procedure", "trigger", "event", "statement",
  ];

  override createTable(table: Table, omit: readonly ForeignKey[] = []): string {
    for (const column of [...table.primaryKey, ...table.foreignKeys.flatMap((key) => key.columns)]) {
      const part = table.primaryKeyConstraint?.parts?.[table.primaryKey.indexOf(column)];
      if (!this.#isUnbounded(column) || forDatabase(part?.prefix, this.flavor) !== undefined) continue;
      throw new UnsupportedError(
        `${column.subject} is a key, which needs a length on ${this.flavor.name}. Use t.varchar(n) or t.binary(n).`,
      );
    }
    return super.createTable(table, omit);
  }

  override createIndex(index: Index): string {
    const [kind, body] = this.#indexWords(index);
    return sqlWords("CREATE", kind, "INDEX", this.indexTarget(index), body);
  }

  /** An index that an AUTO_INCREMENT column needs is made with its table. */
  override isPartOfTable({ table, parts: [{ operand }] }: Index): boolean {
    return this.#unindexed(table).some(({ node, settings }) => settings.autoincrement && node === operand);
  }

  override dropIndex(index: Index): string {
    return `DROP INDEX ${this.indexTarget(index)}`;
  }

  override dropForeignKey(table: Table, name: string): string {
    return `ALTER TABLE ${this.tableName(table)} DROP FOREIGN KEY ${this.quote(this.storedName(name))}`;
  }

  /** `{ rowFormat: "DYNAMIC" }` is `ROW_FORMAT=DYNAMIC`. */
  protected override tableTail(table: Table, partitioning: string): string {
    const { systemVersioning, ...options } = this.ownOptions(table.definition.options);
    const written = Object.entries(options).map(([name, value]) => {
      const isWord = /^\w+$/.test(String(value)) && !/^(compression|encryption|connection)$/i.test(name);
      const text = typeof value === "boolean" ? Number(value) : isWord ? value : this.stringLiteral(String(value));
      return `${name.replace(/([a-z])([A-Z])/g, "$1_$2").toUpperCase()}=${text}`;
    });
    return sqlWords(
      !("charset" in options || "collate" in options) && this.tableOptions,
      ...written,
      this.#comment(table.definition.comment),
      systemVersioning === true && "WITH SYSTEM VERSIONING",
      partitioning,
    );
  }

  protected override columnTail({ settings }: Column): string {
    return this.#comment(settings.comment);
  }

  protected override viewDefinition(view: ViewObject, query: string): string {
    const known = ["algorithm", "security", "checkOption", "columns"];
    const { algorithm, security, checkOption, columns } = this.ownOptions(view.options, known);
    return sqlWords(
      "CREATE",
      algorithm !== undefined && `ALGORITHM=${algorithm}`,
      security !== undefined && `SQL SECURITY ${security}`,
      this.objectTarget(view),
      columns !== undefined && `(${columns})`,
      "AS",
      query,
      checkOption !== undefined && `WITH ${checkOption} CHECK OPTION`,
    );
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

  /** @internal MySQL keeps a number in brackets as an expression, and MariaDB works it out. */
  override printedNumber(written: string): string {
    return written.replaceAll("'", "").replace(/^\(-(.*)\)$/, this.flavor.name === "mariadb" ? "-$1" : "-($1)");
  }

  protected override generatedType(column: Column): string {
    return `${this.typeName(column.node.type)} AUTO_INCREMENT`;
  }

  protected override nullability(column: Column): string {
    // MariaDB takes neither word after a generated column. A TIMESTAMP may be NOT NULL unless it says otherwise.
    const { computed, virtual } = column.settings;
    if (computed !== undefined)
      return virtual === undefined || this.flavor.name === "mariadb" ? "" : super.nullability(column);
    return super.nullability(column) || (/^timestamp/i.test(this.typeName(column.node.type)) ? "NULL" : "");
  }

  /** MySQL takes a default for TEXT, BLOB and JSON only as an expression. */
  protected override isBareDefault(text: string, column: Column): boolean {
    // In parentheses, the server would keep these as expressions. They are how it prints a reflected default.
    if (/^(b'[01]*'|0x[\da-f]+)$/.test(text.toLowerCase()) && !this.#isUnbounded(column)) return true;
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
    const declared = table.indexes.filter((index) => this.isPartOfTable(index));
    const keys = declared.map((index) => {
      const [kind, body] = this.#indexWords(index);
      return sqlWords(kind, "KEY", this.quote(this.storedName(index.name)), body);
    });
    const needed = keys.length > 0 ? keys : this.#unindexed(table).map((column) => `KEY ${this.columnList([column])}`);
    return [...this.#withShortNames(table, super.tableConstraints(table, omit)), ...needed];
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

  /** The server names a constraint after its table, as in `t_ibfk_1`, and then refuses that name if it is too long. */
  #withShortNames(table: Table, definitions: readonly string[]): string[] {
    const kinds = this.flavor.name === "mariadb" ? { ibfk: "FOREIGN KEY " } : { ibfk: "FOREIGN KEY ", chk: "CHECK " };
    const named = [...definitions];
    for (const [suffix, start] of Object.entries(kinds)) {
      const places = [...definitions.keys()].filter((at) => definitions[at].startsWith(start));
      const longest = this.nameLength(`${table.name}_${suffix}_${places.length}`);
      // MariaDB counts the end of the name as a character.
      if (longest + Number(this.flavor.name === "mariadb") <= this.flavor.limits.identifierLength) continue;
      places.forEach((at, i) => (named[at] = this.named(`${table.name}_${suffix}_number_${i + 1}`, named[at])));
    }
    return named;
  }

  #unindexed(table: Table): Column[] {
    const leading = [table.primaryKey[0], ...table.uniqueConstraints.map(({ columns }) => columns[0])];
    return table.columns.filter((column) => column.settings.generated && !leading.includes(column));
  }

  /** The word before INDEX or KEY, and all that follows the names. */
  #indexWords(index: Index): [kind: string, body: string] {
    const { table, name } = index;
    if (index.where !== undefined) {
      throw new UnsupportedError(`${this.flavor.name} has no partial indexes. Remove the where option of "${name}".`);
    }
    if (index.operators) this.allows(table, "exclusion constraints");
    if (index.include) this.allows(table, "INCLUDE columns");
    if (index.nullsNotDistinct) this.allows(table, "NULLS NOT DISTINCT");
    if (index.with) this.allows(table, "index parameters");
    const method = this.indexMethod(index)?.toUpperCase() ?? "";
    const isKind = ["FULLTEXT", "SPATIAL", "VECTOR"].includes(method);
    const isMethod = ["BTREE", "HASH", "RTREE"].includes(method);
    if (method !== "" && !isKind && !isMethod) {
      this.allows(table, `${method} indexes`, "Give the method by database, as in using: { postgresql: … }.");
    }
    const parts = `(${index.parts.map((part) => this.keyPart(table, part)).join(", ")})`;
    return [
      sqlWords(index.unique && "UNIQUE", isKind && method),
      sqlWords(
        parts,
        isMethod && `USING ${method}`,
        this.#comment(index.comment),
        forDatabase(index.clause, this.flavor),
      ),
    ];
  }

  #comment(comment: string | undefined): string {
    return comment === undefined ? "" : `COMMENT ${this.stringLiteral(comment)}`;
  }

  #isUnbounded(column: Column): boolean {
    return UNBOUNDED.test(this.bareTypeName(column.node.type));
  }
}

/** For a database that is utf8mb4 already: naming the character set would discard its collation. */
export class MysqlInheritingDdlCompiler extends MysqlDdlCompiler {
  protected override readonly tableOptions: string = "";
}
