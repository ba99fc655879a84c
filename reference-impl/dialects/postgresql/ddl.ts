import { collationName, DdlCompiler, signedName, type Column, type SqlType } from "../../adapter-kit.js";

/** PostgreSQL's DDL. */
export class PostgresqlDdlCompiler extends DdlCompiler {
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

  protected override generatedType({ node: { type } }: Column): string {
    const name = signedName(type);
    return name === "bigint" ? "BIGSERIAL" : name === "smallint" ? "SMALLSERIAL" : "SERIAL";
  }
}
