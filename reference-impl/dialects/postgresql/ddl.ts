import {
  collationName,
  DdlCompiler,
  signedName,
  sqlWords,
  type Column,
  type DdlFeature,
  type SchemaObject,
  type SchemaObjectKind,
  type SqlType,
  type Table,
} from "../../adapter-kit.js";

/** PostgreSQL's DDL. */
export class PostgresqlDdlCompiler extends DdlCompiler {
  // prettier-ignore
  protected override readonly ddlFeatures: readonly DdlFeature[] = [
    "COMMENT ON", "deferrable unique constraints", "exclusion constraints", "identity options", "INCLUDE columns",
    "index collations", "index methods", "index parameters", "inherited tables", "MATCH FULL", "NOT VALID",
    "null order in indexes", "NULLS NOT DISTINCT", "operator classes", "partitions", "partitions as tables",
    "sequence types",
  ];

  // prettier-ignore
  protected override readonly objectKinds: readonly SchemaObjectKind[] = [
    "schema", "extension", "collation", "textSearchDictionary", "textSearchConfiguration", "enum", "domain", "type",
    "function", "aggregate", "procedure", "view", "materializedView", "statistics", "trigger", "rule", "policy",
    "statement",
  ];

  override deferFunctionChecks(): string[] {
    return ["SET LOCAL check_function_bodies = off"];
  }

  /** @internal A number is printed bare only if that would be read as the same type, and is not negative. */
  override printedNumber(written: string): string {
    const number = written.replace(/[()']/g, "");
    const isWhole = /^-?\d+$/.test(number) && !written.startsWith("'");
    const type = !isWhole ? "numeric" : Math.abs(Number(number)) < 2 ** 31 ? "integer" : "bigint";
    const isBare = !number.startsWith("-") && (type === "integer" || number.includes("."));
    return isBare ? number : `'${number}'::${type}`;
  }

  override completeTable(table: Table): string[] {
    const name = this.tableName(table);
    const { rowSecurity, forceRowSecurity } = this.ownOptions(table.definition.options);
    const owned = table.columns.flatMap(({ name: column, settings: { sequence, inherited } }) => {
      if (!sequence?.options.owned || inherited) return [];
      return `ALTER SEQUENCE ${this.qualified(sequence.options.schema, sequence.name)} OWNED BY ${name}.${this.quote(column)}`;
    });
    return [
      ...super.completeTable(table),
      ...owned,
      ...(rowSecurity ? [`ALTER TABLE ${name} ENABLE ROW LEVEL SECURITY`] : []),
      ...(forceRowSecurity ? [`ALTER TABLE ${name} FORCE ROW LEVEL SECURITY`] : []),
    ];
  }

  protected override tableHead(table: Table): string {
    const { unlogged } = this.ownOptions(table.definition.options);
    return `CREATE ${unlogged ? "UNLOGGED " : ""}TABLE ${this.tableName(table)}`;
  }

  /** Any option that is not one of the table's own is a storage parameter. */
  protected override tableTail(table: Table, partitioning: string): string {
    const options = Object.entries(this.ownOptions(table.definition.options));
    const parameters = options.filter(([name]) => !["unlogged", "rowSecurity", "forceRowSecurity"].includes(name));
    return sqlWords(partitioning, this.withSettings(Object.fromEntries(parameters)));
  }

  protected override objectTarget(object: SchemaObject): string {
    if ("table" in object) {
      return `${object.kind.toUpperCase()} ${this.quote(object.name)} ON ${this.qualified(object.schema, object.table)}`;
    }
    return super.objectTarget(object) + ("arguments" in object ? `(${object.arguments})` : "");
  }

  protected override builtInTypeName(type: SqlType): string {
    if (type.element !== undefined) return `${this.bareTypeName(type.element)}[]`;
    if (type.vector) return type.length === undefined ? "VECTOR" : `VECTOR(${type.length})`;
    if (type.tsvector) return "TSVECTOR";
    if (type.enumName !== undefined) return this.qualified(type.enumSchema, type.enumName);
    switch (type.name) {
      case "timestamp":
        // A Date holds milliseconds, so a finer value from the server's clock would never equal what was read.
        return `TIMESTAMP(${type.precision ?? 3}) ${type.timezone ? "WITH" : "WITHOUT"} TIME ZONE`;
      case "uuid":
        return "UUID";
      case "binary":
        return "BYTEA";
      case "json":
        return "JSONB";
      default:
        return super.builtInTypeName(type);
    }
  }

  /** An array has the collation of its elements. An enum sorts by its members' order, and takes none. */
  protected override collationClause(type: SqlType): string {
    if (type.enumName !== undefined) return "";
    const name = collationName(type, this.flavor);
    if (name !== undefined) return ` COLLATE ${this.quote(name)}`;
    return type.element === undefined ? "" : this.collationClause(type.element);
  }

  protected override enforcesType(type: SqlType): boolean {
    return type.enumName !== undefined || super.enforcesType(type);
  }

  protected override generatedType(column: Column): string {
    if (column.settings.identity !== undefined) return super.generatedType(column);
    const name = signedName(column.node.type);
    return name === "bigint" ? "BIGSERIAL" : name === "smallint" ? "SMALLSERIAL" : "SERIAL";
  }
}
