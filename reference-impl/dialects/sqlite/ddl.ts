import {
  DdlCompiler,
  sqlWords,
  UnsupportedError,
  type Column,
  type ForeignKey,
  type Index,
  type DdlFeature,
  type SchemaObjectKind,
  type SqlType,
  type Table,
  type UniqueConstraint,
  type ViewObject,
  type tree,
} from "../../adapter-kit.js";

/** SQLite keeps the text of a CREATE statement, so a comment is stored as one in SQL, which the inspector knows. */
function remark(comment: string | undefined): string {
  return comment === undefined ? "" : `/* COMMENT ${JSON.stringify(comment).replaceAll("*/", "*\\/")} */`;
}

/** The nearest of the five types that a STRICT table takes. */
function strictName(name: string, { name: kind, storage }: SqlType): string {
  if (/^(INT|INTEGER|REAL|TEXT|BLOB|ANY)$/i.test(name)) return name;
  if (kind === "boolean" || storage === "epochMilliseconds" || /INT/i.test(name)) return "INT";
  return kind === "float" ? "REAL" : kind === "binary" ? "BLOB" : kind === "decimal" ? "ANY" : "TEXT";
}

/** SQLite's DDL. A type's name decides its affinity, so what must stay text has TEXT in its name. */
export class SqliteDdlCompiler extends DdlCompiler {
  protected override readonly ddlFeatures: readonly DdlFeature[] = ["index collations", "virtual columns"];
  protected override readonly objectKinds: readonly SchemaObjectKind[] = [
    "view",
    "virtualTable",
    "trigger",
    "statement",
  ];
  /** While a column of a STRICT table is being written. */
  #isStrict = false;

  override bareTypeName(type: SqlType): string {
    return this.#isStrict ? strictName(super.bareTypeName(type), type) : super.bareTypeName(type);
  }

  override deferForeignKeys(): string {
    return "PRAGMA defer_foreign_keys = ON";
  }

  protected override tableHead(table: Table): string {
    return sqlWords(super.tableHead(table), remark(table.definition.comment));
  }

  protected override tableTail(table: Table): string {
    const { strict, withoutRowid } = this.ownOptions(table.definition.options, ["strict", "withoutRowid"]);
    const numbered = withoutRowid && table.generatedKey;
    if (!numbered) return [strict && "STRICT", withoutRowid && "WITHOUT ROWID"].filter(Boolean).join(", ");
    throw new UnsupportedError(`A table without a rowid cannot number ${numbered.subject}. Remove generated().`);
  }

  protected override column(column: Column): string {
    this.#isStrict = this.ownOptions(column.table.definition.options).strict === true;
    try {
      // After the name, since ADD COLUMN loses a comment at the end.
      const name = this.quote(column.name);
      return sqlWords(name, remark(column.settings.comment)) + super.column(column).slice(name.length);
    } finally {
      this.#isStrict = false;
    }
  }

  protected override keyDefinition(table: Table, words: "PRIMARY KEY" | "UNIQUE", key: UniqueConstraint): string {
    const definition = super.keyDefinition(table, words, key);
    if (words === "UNIQUE" || !table.generatedKey?.settings.autoincrement) return definition;
    return definition.replace(/\)([^)]*)$/, " AUTOINCREMENT)$1");
  }

  protected override viewDefinition(view: ViewObject, query: string): string {
    const { columns } = this.ownOptions(view.options, ["columns"]);
    const list = columns !== undefined && `(${columns})`;
    return sqlWords(`CREATE ${this.objectTarget(view)}`, remark(view.comment), list, "AS", query);
  }

  protected override builtInTypeName(type: SqlType): string {
    switch (type.name) {
      case "timestamp":
        return type.storage === "epochMilliseconds" ? "EPOCH_MS_INTEGER" : "DATETIME";
      case "uuid":
        return "UUID_TEXT";
      case "json":
        return "JSON_TEXT";
      default:
        return super.builtInTypeName(type);
    }
  }

  /** Only a lone primary key spelled exactly INTEGER is numbered. It holds 64 bits. */
  protected override generatedType(column: Column): string {
    if (column.primaryKey && column.table.primaryKey.length === 1) return "INTEGER";
    throw new UnsupportedError(
      `SQLite can number only a column that is the whole primary key, and ${column.subject} is not. Remove generated().`,
    );
  }

  /** A lone word, bare or in double quotes, is a string here, and would be a column in parentheses. */
  protected override isBareDefault(text: string, column: Column): boolean {
    return /^(\w+|"([^"]|"")*")$/.test(text) || super.isBareDefault(text, column);
  }

  protected override referencedName(key: ForeignKey): string {
    const target = key.targetTable;
    if ((target.schema ?? "main") === (key.table.schema ?? "main")) return this.quote(target.name);
    throw new UnsupportedError(
      `A foreign key cannot leave its SQLite database, as the one from "${key.table.fullName}" to "${target.fullName}" does.`,
    );
  }

  /** It keeps the text as it is written, so needless parentheses would pile up with each reflection. */
  protected override indexPart({ operand, descending }: tree.OrderingNode): string {
    return this.expression(operand) + (descending ? " DESC" : "");
  }

  protected override indexTarget({ name, table, comment }: Index): string {
    return sqlWords(this.qualified(table.schema, this.storedName(name)), remark(comment), "ON", this.quote(table.name));
  }
}
