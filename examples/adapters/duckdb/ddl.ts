import { DdlCompiler, sqlWords, UnsupportedError } from "alkahest/adapter";
import type { Column, DdlFeature, ForeignKey, SchemaObjectKind, SqlType, Table } from "alkahest/adapter";
import { MOST_DIGITS, USUAL_SCALE } from "./compiler.js";

/** The sequence that numbers a table's rows, since DuckDB has no identity columns. */
export const keySequence = (table: string): string => `${table} key`;

export class DuckdbDdlCompiler extends DdlCompiler {
  protected override readonly ddlFeatures: readonly DdlFeature[] = ["COMMENT ON", "virtual columns"];
  protected override readonly objectKinds: readonly SchemaObjectKind[] = ["schema", "view", "statement"];

  override createTableStatements(table: Table, omit?: readonly ForeignKey[]): string[] {
    const own = super.createTableStatements(table, omit);
    if (!table.columns.some(({ settings }) => settings.generated && !settings.sequence)) return own;
    const sequence = this.qualified(table.schema, keySequence(table.name));
    // Once the table owns it, DROP TABLE takes it along.
    return [`CREATE SEQUENCE ${sequence}`, ...own, `ALTER SEQUENCE ${sequence} OWNED BY ${this.tableName(table)}`];
  }

  override printedNumber(written: string): string {
    return written.replace(/[()]/g, "");
  }

  protected override generatedType({ table, node }: Column): string {
    const sequence = this.qualified(table.schema, keySequence(table.name));
    return `${this.typeName(node.type)} DEFAULT nextval(${this.stringLiteral(sequence)})`;
  }

  /** A computed column is always virtual, and can have no constraint, not even NOT NULL. */
  protected override column(column: Column): string {
    const { computed } = column.settings;
    if (computed === undefined) return super.column(column);
    const { name, node } = column;
    return sqlWords(
      this.quote(name),
      this.typeName(node.type),
      `GENERATED ALWAYS AS (${this.expression(computed.node)})`,
    );
  }

  /** DuckDB forgets the length of a VARCHAR, so a check keeps it. */
  protected override columnTail({ name, node: { type } }: Column): string {
    return type.name === "varchar" ? `CHECK (char_length(${this.quote(name)}) <= ${type.length})` : "";
  }

  protected override foreignKey(key: ForeignKey): string {
    if (!key.options.deferrable) return super.foreignKey(key);
    throw new UnsupportedError(`A foreign key cannot be deferrable on duckdb. Change the one of "${key.table.name}".`);
  }

  protected override builtInTypeName(type: SqlType): string {
    switch (type.name) {
      case "decimal":
        if (type.precision === undefined) return `DECIMAL(${MOST_DIGITS}, ${USUAL_SCALE})`;
        if (type.precision <= MOST_DIGITS) return super.builtInTypeName(type);
        throw new UnsupportedError(`A decimal has at most ${MOST_DIGITS} digits on duckdb. Declare fewer.`);
      case "timestamp":
        return type.timezone ? "TIMESTAMPTZ" : "TIMESTAMP";
      case "uuid":
        return "UUID";
      default:
        return super.builtInTypeName(type);
    }
  }
}
