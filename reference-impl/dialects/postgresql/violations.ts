import type { Column, ErrorDiagnosis, ErrorKind, Table } from "../../adapter-kit.js";

type Fields = Readonly<Record<string, string | undefined>>;

/** The detail starts `Key (a, "B")=(`, in any language. An expression there is no column. */
function columnsInDetail(table: Table, detail = ""): Column[] | undefined {
  const list = /^[^(]*\((.*?)\)=\(/s.exec(detail)?.[1];
  const names = list
    ?.match(/"(?:[^"]|"")*"|[^", ][^,]*/g)
    ?.map((name) => name.replace(/^"|"$/g, "").replaceAll('""', '"'));
  const columns = names?.map((name) => table.columns.find((column) => column.name === name));
  return columns?.every((column) => column !== undefined) ? columns : undefined;
}

/** A check with no name is called `table_column_check`, or `table_check` if it has several, with a number if need be. */
function columnsOfUnnamedCheck(table: Table, name: string): readonly Column[] | undefined {
  const [, stem, number] = /^(.*)_check(\d*)$/.exec(name) ?? [];
  if (stem === undefined || table.checkConstraints.some((check) => check.name === name)) return undefined;
  const column = table.columns.find((each) => stem === `${table.name}_${each.name}`);
  if (column !== undefined) return [column];
  const unnamed = table.checkConstraints.filter((check) => check.name === undefined);
  const wide = [...unnamed.filter((check) => check.column), ...unnamed.filter((check) => !check.column)]
    .map(({ condition }) => table.columnsRead(condition))
    .filter(({ length }) => length !== 1);
  return stem === table.name ? wide[Number(number)] : undefined;
}

/** Where in a table a violated constraint lies. */
export function placeOf(kind: ErrorKind, fields: Fields): Pick<ErrorDiagnosis, "table" | "columnsIn"> {
  const table = fields.table ?? fields.table_name;
  const constraint = fields.constraint ?? fields.constraint_name;
  if (table === undefined) return {};
  if (constraint === undefined) return { table };
  if (fields.code === "23514") return { table, columnsIn: (own) => columnsOfUnnamedCheck(own, constraint) };
  const isReferredTo = kind === "foreignKey" && /^update or delete/.test(String(fields.message));
  return { table, columnsIn: (own) => (isReferredTo ? [] : columnsInDetail(own, fields.detail)) };
}
