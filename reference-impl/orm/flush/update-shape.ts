import type { Table } from "../../sql/schema/table.js";
import type { Attribute } from "../attributes/attribute.js";
import type { MappedTable, Mapper, StoredColumn } from "../mapping/mapper.js";
import { ColumnProperty } from "../attributes/value-attributes.js";
import { mappingVersion } from "../state/mapping-version.js";
import { followsOwnKey, isFollowed } from "./key-changes.js";

/** The UPDATE of one of an object's tables. */
export interface TableUpdate {
  readonly table: Table;
  readonly set: readonly StoredColumn[];
  readonly where: readonly StoredColumn[];
  /** The database has changed the row's key already, along with that of an earlier table. */
  readonly moved: boolean;
  /** The columns whose values the database works out. */
  readonly byServer: readonly StoredColumn[];
}

/** All that follows from which of a model's columns have changed, whatever their values. */
export interface UpdateShape {
  readonly assigned: readonly Attribute[];
  /** `assigned`, the version and the `defaulted` ones. */
  readonly written: readonly Attribute[];
  /** The columns that take their `onUpdate` value. */
  readonly defaulted: readonly StoredColumn[];
  readonly tables: readonly TableUpdate[];
  /** The attributes that are computed, and whose values the UPDATE may make wrong. */
  readonly outdated: readonly Attribute[];
  readonly changesKey: boolean;
  /** Other rows may have to follow the change. */
  readonly followed: boolean;
}

/** The columns that find an object's row: its key, and in the version's table that too. */
export function finders({ versionAttribute }: Mapper, { columns, key }: MappedTable): readonly StoredColumn[] {
  const version = versionAttribute && columns.find(({ attribute }) => attribute === versionAttribute);
  return version ? [...key, version] : key;
}

function workOut(mapper: Mapper, assigned: readonly Attribute[]): UpdateShape {
  const written = [...new Set([...assigned, ...(mapper.versionAttribute ? [mapper.versionAttribute] : [])])];
  const isWritten = ({ attribute }: StoredColumn): boolean => written.includes(attribute);
  const defaulted: StoredColumn[] = [];
  for (const { columns } of mapper.tables) {
    for (const each of columns.some(isWritten) ? columns : []) {
      if (each.column.settings.onUpdate === undefined || isWritten(each)) continue;
      defaulted.push(each);
      written.push(each.attribute);
    }
  }
  const tables = mapper.tables.map((mapped, depth) => ({
    table: mapped.table,
    set: mapped.columns.filter(isWritten),
    where: finders(mapper, mapped),
    moved: depth > 0 && followsOwnKey(mapper, mapped.table),
    byServer: mapped.columns.filter(({ column: { settings } }) => settings.computed || settings.serverOnUpdate),
  }));
  const outdated = mapper.valueAttributes.filter((attribute) =>
    attribute instanceof ColumnProperty
      ? attribute.inputs.some((input) => written.includes(input))
      : attribute.kind === "queryExpression",
  );
  return {
    assigned,
    written,
    defaulted,
    tables: tables.filter(({ set }) => set.length > 0),
    outdated,
    changesKey: assigned.some(({ identifies }) => identifies),
    followed: isFollowed(mapper, assigned),
  };
}

const MOST_KEPT = 8;
const known = new WeakMap<Mapper, { version: number; shapes: UpdateShape[] }>();

function isFor({ assigned }: UpdateShape, attributes: readonly Attribute[]): boolean {
  return assigned.length === attributes.length && assigned.every((attribute, i) => attribute === attributes[i]);
}

/** Objects mostly change in the same few ways, so a model's latest shapes are kept. */
export function updateShape(mapper: Mapper, assigned: readonly Attribute[]): UpdateShape {
  let entry = known.get(mapper);
  if (entry?.version !== mappingVersion()) known.set(mapper, (entry = { version: mappingVersion(), shapes: [] }));
  for (const shape of entry.shapes) if (isFor(shape, assigned)) return shape;
  if (entry.shapes.unshift(workOut(mapper, assigned)) > MOST_KEPT) entry.shapes.pop();
  return entry.shapes[0]!;
}
