import type { SqlFlavor } from "../sql/flavor.js";
import { attributeKeyOf } from "../sql/schema/attribute-keys.js";
import type { Column } from "../sql/schema/column.js";
import type { Table } from "../sql/schema/table.js";
import type { ErrorDiagnosis, ErrorKind } from "./contract.js";
import type { DatabaseErrorDetails } from "./errors.js";

const OF_COLUMNS: readonly ErrorKind[] = ["unique", "foreignKey", "notNull", "check"];

/** A trigger, or a check at the commit, may fail on another table than the one that was last written. */
function tableAtFault(written: Table, name: string | undefined): Table | undefined {
  if (name === undefined || name === written.name || written.definition.partitionBy !== undefined) return written;
  return written.catalog.find(written.schema === undefined ? name : `${written.schema}.${name}`);
}

function columnsOfNamed(table: Table, name: string, flavor: SqlFlavor): readonly Column[] | undefined {
  const ddl = new flavor.DdlCompiler(flavor);
  const declared = [
    { name: table.primaryKeyName, columns: table.primaryKey },
    ...table.uniqueConstraints,
    ...table.indexes,
    ...table.foreignKeys.map(({ nameOrDefault, columns }) => ({ name: nameOrDefault, columns })),
    ...table.checkConstraints.map((check) => ({ name: check.name, columns: table.columnsRead(check.condition) })),
  ];
  return declared.find((each) => each.name !== undefined && ddl.storedName(each.name) === name)?.columns;
}

/** The table and the attributes of a violated constraint, as the application declared them. */
export function placeOfViolation(
  diagnosis: ErrorDiagnosis,
  written: Table | undefined,
  flavor: SqlFlavor,
): Pick<DatabaseErrorDetails, "table" | "attributes"> {
  const { kind, constraint, column } = diagnosis;
  const table = written && OF_COLUMNS.includes(kind) ? tableAtFault(written, diagnosis.table) : undefined;
  if (table === undefined) return {};
  const columns =
    diagnosis.columnsIn?.(table, flavor) ??
    (constraint === undefined ? undefined : columnsOfNamed(table, constraint, flavor)) ??
    table.columns.filter(({ name }) => name === column);
  return columns.length === 0 ? {} : { table: table.fullName, attributes: columns.map(attributeKeyOf) };
}
