import type { Column, ErrorDiagnosis, ErrorKind, SqlFlavor, Table } from "../../adapter-kit.js";
import { MysqlDdlCompiler } from "./ddl.js";

type Columns = readonly Column[];

/** A key with no name is called after its first column, with a number where that name is taken. */
function columnsOfKey(table: Table, name: string | undefined): Columns | undefined {
  if (name === "PRIMARY") return table.primaryKey;
  const keys = new Map<string | undefined, Columns>();
  for (const key of table.uniqueConstraints) {
    let given = key.name ?? key.columns[0].name;
    for (let n = 2; keys.has(given); n++) given = `${key.columns[0].name}_${n}`;
    keys.set(given, key.columns);
  }
  return keys.get(name);
}

class EnumChecks extends MysqlDdlCompiler {
  of(table: Table): Columns[] {
    return table.columns.flatMap((column) => this.enumCheck(column).map(() => [column]));
  }
}

/** Checks with no name are numbered in the order of CREATE TABLE. MariaDB names a column's own after that column. */
function columnsOfUnnamedCheck(table: Table, flavor: SqlFlavor, name = ""): Columns | undefined {
  const checks = table.checkConstraints;
  if (checks.some((check) => check.name === name)) return undefined;
  const own = table.columns.find((column) => name === `${table.name}.${column.name}`);
  const ownCheck = own && checks.find(({ column }) => column === own);
  if (own !== undefined) return ownCheck ? table.columnsRead(ownCheck.condition) : [own];
  const unnamed = (column?: Column): Columns[] =>
    checks
      .filter((check) => check.name === undefined && check.column === column)
      .map(({ condition }) => table.columnsRead(condition));
  const [, stem, number] = /^(?:CONSTRAINT|(.+)_chk(?:_number)?)_(\d+)$/.exec(name) ?? [];
  if (number === undefined || (stem ?? table.name) !== table.name) return undefined;
  const inColumns = stem === undefined ? [] : table.columns.flatMap((column) => unnamed(column));
  return [...inColumns, ...new EnumChecks(flavor).of(table), ...unnamed()][Number(number) - 1];
}

function columnsOfForeignKey(table: Table, text: string): Columns | undefined {
  const names = /FOREIGN KEY \((.*?)\) REFERENCES/s.exec(text)?.[1].split(", ");
  const columns = names?.map((name) => table.columns.find((column) => column.name === name.slice(1, -1)));
  return columns?.every((column) => column !== undefined) ? columns : undefined;
}

/** Where in a table a violated constraint lies. */
export function placeOf(
  kind: ErrorKind,
  text: string,
  constraint: string | undefined,
  isReferredTo = false,
): Pick<ErrorDiagnosis, "table" | "columnsIn"> {
  if (kind === "unique") {
    const table = /.* for key '(?:([^'.]*)\.)?[^']*'$/s.exec(text)?.[1];
    return { table, columnsIn: (own) => columnsOfKey(own, constraint) };
  }
  if (kind === "check") return { columnsIn: (own, flavor) => columnsOfUnnamedCheck(own, flavor, constraint) };
  if (kind !== "foreignKey") return {};
  const table = /\(`[^`]*`\.`([^`]*)`, CONSTRAINT/.exec(text)?.[1];
  return { table, columnsIn: (own) => (isReferredTo ? [] : columnsOfForeignKey(own, text)) };
}
