import { AlkahestError } from "../../sql/errors.js";
import { storedNode } from "../../sql/expressions/operands.js";
import type { SqlFlavor } from "../../sql/flavor.js";
import type { Column } from "../../sql/schema/column.js";
import { isNumeric, isText, type SqlType } from "../../sql/types/sql-type.js";

const CONSTANT = /^('(?:[^']|'')*'|-?\d+(?:\.\d+)?|true|false|null)(?:::([^']+))?$/i;
/** A negative number, with brackets around it or after its sign. */
const NUMBER = /^\(?(-)\(?(\d+(?:\.\d+)?)\)$/;

/** The value that a constant would be in a column of this type. */
function valueOf(constant: string, type: SqlType): unknown {
  if (/^null$/i.test(constant)) return null;
  const text = constant.startsWith("'") ? constant.slice(1, -1).replaceAll("''", "'") : constant;
  if (type.name === "boolean") return /^(true|1)$/i.test(text);
  if (type.name === "json") return type.element !== undefined && text === "{}" ? [] : (JSON.parse(text) ?? undefined);
  if (type.name === "bigint") return BigInt(text);
  if (["smallint", "integer", "float"].includes(type.name)) return Number(text);
  return isText(type) || ["decimal", "date", "time", "uuid"].includes(type.name) ? text : undefined;
}

/**
 * A column's default as a plain value, where the library writes that value as the database had it. `native` is the
 * column's type, a cast to which the database adds by itself.
 */
export function plainDefault(column: Column, sql: string, native: string, flavor: SqlFlavor): unknown {
  const number = isNumeric(column.type) ? NUMBER.exec(sql)?.slice(1).join("") : undefined;
  const [, constant = number, cast] = CONSTANT.exec(sql) ?? [];
  if (constant === undefined) return undefined;
  const ownType = native.replace(/^character\(\d+\)/, "bpchar").replace(/\([\d,]+\)/, "");
  const bare = cast === undefined || cast === ownType ? constant : sql;
  try {
    const value = valueOf(constant, column.type);
    if (value === undefined) return undefined;
    const compiler = new flavor.Compiler(flavor, { literalBinds: true, bareColumns: true });
    const written = compiler.assigned(storedNode(column.node, value, column.subject), column.type);
    if (isNumeric(column.type) && new flavor.DdlCompiler(flavor).printedNumber(written) === sql) return value;
    const isSame = written === bare || written === sql;
    return isSame || (!bare.startsWith("'") && written.toLowerCase() === bare.toLowerCase()) ? value : undefined;
  } catch (error) {
    // The column's type does not take that value.
    if (error instanceof AlkahestError || error instanceof SyntaxError) return undefined;
    throw error;
  }
}
