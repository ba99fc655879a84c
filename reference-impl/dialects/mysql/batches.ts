import { isInteger, type ArrayBatch, type Column, type SqlFlavor } from "../../adapter-kit.js";
import { MysqlCompiler } from "./compiler.js";

const BATCH = "alkahest_batch";
const SENT_AS_TEXT = ["varchar", "text", "decimal", "date", "time", "timestamp", "uuid"];

function isWhole({ type }: Column): boolean {
  return isInteger(type) && !(type.unsigned && type.name === "bigint");
}

/** The type that carries a column's values unchanged. A server's JSON parser may round a float, so that has none. */
function carrierOf(column: Column): string | undefined {
  const { name, native, element } = column.type;
  if (native !== undefined || element !== undefined) return undefined;
  if (isWhole(column) || name === "boolean") return "BIGINT";
  return SENT_AS_TEXT.includes(name) ? "LONGTEXT CHARACTER SET utf8mb4" : undefined;
}

/** Joins the table to its new values, where a CASE would be tried branch by branch. Text keys would need its collation. */
export function jsonTableBatch(flavor: SqlFlavor, batch: ArrayBatch): string | undefined {
  if (batch.kind !== "update" || !batch.where.every(isWhole)) return undefined;
  const carriers = [...batch.set, ...batch.where].map(carrierOf);
  return carriers.includes(undefined) ? undefined : new BatchCompiler(flavor).batch(batch, carriers as string[]);
}

class BatchCompiler extends MysqlCompiler {
  batch({ table, set, where }: ArrayBatch & { kind: "update" }, carriers: readonly string[]): string {
    const name = this.tableName(table);
    const pairs = [...set, ...where].map((column, i) => `${name}.${this.quote(column.name)} = ${BATCH}.c${i}`);
    const fields = carriers.map((carrier, i) => `c${i} ${carrier} PATH '$[${i}]' ERROR ON ERROR`);
    const rows = `JSON_TABLE(?, '$[*]' COLUMNS (${fields.join(", ")})) AS ${BATCH}`;
    const matching = pairs.slice(set.length).join(" AND ");
    // The outer join has the rows read first, so that the table is reached by its key and only they are locked.
    return `UPDATE ${name} RIGHT JOIN ${rows} ON ${matching} SET ${pairs.slice(0, set.length).join(", ")}`;
  }
}
