import type { ColumnAttribute } from "../../orm/attributes/value-attributes.js";
import type { Mapper } from "../../orm/mapping/mapper.js";
import { checkOptions } from "../../sql/checks.js";
import { ArgumentError } from "../../sql/errors.js";

/** A column that a body may hold. */
export interface BodyField {
  readonly attribute: ColumnAttribute;
  readonly required: boolean;
}

/** The options of a schema, once they are checked. */
export interface Choice {
  readonly pick: ReadonlySet<string> | undefined;
  readonly omit: ReadonlySet<string> | undefined;
}

function columnsOf({ mappedColumns }: Mapper): ColumnAttribute[] {
  return [...new Set(mappedColumns.map(({ attribute }) => attribute))];
}

function isWritable({ column }: ColumnAttribute): boolean {
  return column !== undefined && !column.settings.computed && !column.settings.identity?.always;
}

/** A client that could set one of these would take another row's place, pass a version check, or choose its class. */
function isGuarded(mapper: Mapper, attribute: ColumnAttribute): boolean {
  const { identifies, column } = attribute;
  return identifies || column!.primaryKey || column!.settings.version === true || isDiscriminator(mapper, attribute);
}

function isDiscriminator(mapper: Mapper, attribute: ColumnAttribute): boolean {
  const node = mapper.discriminator;
  return node?.kind === "column" && mapper.attributeOfColumn(node) === attribute;
}

function needsValue(mapper: Mapper, attribute: ColumnAttribute): boolean {
  const { generated, version, optional, default: given, serverDefault } = attribute.column!.settings;
  if (attribute.nullable || generated || version || optional) return false;
  if (mapper.identity !== undefined && isDiscriminator(mapper, attribute)) return false;
  return given === undefined && serverDefault === undefined;
}

/** It opens no relationship, so a schema can be made beside its model, before the other models exist. */
export function checkedChoice(owner: string, mapper: Mapper, options: { pick?: unknown; omit?: unknown }): Choice {
  checkOptions(owner, options, ["pick", "omit"]);
  const columns = columnsOf(mapper);
  const listed = (option: "pick" | "omit"): Set<string> | undefined => {
    const keys = options[option];
    if (keys === undefined) return undefined;
    if (!Array.isArray(keys) || !keys.every((key) => typeof key === "string"))
      throw new ArgumentError(`The option ${option} of ${owner} is an array of the keys of columns, such as ["name"].`);
    for (const key of keys) {
      if (!mapper.has(key)) mapper.attribute(key);
      const column = columns.find((each) => each.key === key);
      if (column === undefined)
        throw new ArgumentError(
          `${mapper.name}.${key} is not a column, and ${owner} takes only columns. Leave it out.`,
        );
      if (option === "pick" && !isWritable(column))
        throw new ArgumentError(`${column.subject} is computed by the database, so ${owner} cannot pick it.`);
    }
    return new Set(keys);
  };
  return { pick: listed("pick"), omit: listed("omit") };
}

export function bodyFields(mapper: Mapper, { pick, omit }: Choice, inserting: boolean): Map<string, BodyField> {
  const chosen = columnsOf(mapper)
    .filter((each) => isWritable(each) && !omit?.has(each.key))
    .filter((each) => pick?.has(each.key) ?? !isGuarded(mapper, each));
  return new Map(
    chosen.map((each) => [each.key, { attribute: each, required: inserting && needsValue(mapper, each) }]),
  );
}
