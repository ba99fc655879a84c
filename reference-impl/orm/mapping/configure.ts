import { sourcesOf } from "../../sql/tree/walk.js";
import { MappingError } from "../errors.js";
import type { MappedTable, Mapper, StoredColumn } from "./mapper.js";
import { isDeclared } from "./model.js";
import { noteNeighbours } from "./neighbours.js";
import { Relationship } from "../attributes/relationship.js";
import { ValueAttribute } from "../attributes/value-attributes.js";
import { hiddenKeysOf } from "../state/hidden.js";

function mappedTables(mapper: Mapper): MappedTable[] {
  const stored = mapper.mappedColumns.filter((each): each is StoredColumn => each.column !== undefined);
  const copied = new Set(mapper.lineage.flatMap(({ ownCopies }) => ownCopies.map(({ to }) => to)));
  return sourcesOf(mapper.entity).flatMap((source) => {
    if (source.kind !== "table") return [];
    const { table } = source;
    const columns = table.columns.flatMap((column) => stored.filter((each) => each.column === column));
    const identifying = mapper.keyAttributes.flatMap((key) => columns.filter(({ attribute }) => attribute === key));
    const primary = columns.filter(({ column }) => column.primaryKey);
    const whole = identifying.length === mapper.keyAttributes.length;
    const key = whole
      ? identifying
      : primary.length > 0
        ? primary
        : columns.filter(({ attribute }) => attribute.identifies || copied.has(attribute));
    return [{ table, columns, key }];
  });
}

/** A method or accessor of the class would be hidden by an attribute of the same name. */
function checkNoClash(mapper: Mapper): void {
  if (!isDeclared(mapper.class)) return;
  const clash = mapper
    .keys()
    .find((key) => key !== "constructor" && Object.hasOwn(mapper.class.prototype as object, key));
  if (clash !== undefined)
    throw new MappingError(
      `${mapper.name}.${clash} is both an attribute and a member of the class. Rename one, or use hybrid() or validates().`,
    );
}

/** Opens a mapper's thunks, and derives the lists that loads and flushes work from. */
export function configureAttributes(mapper: Mapper): void {
  checkNoClash(mapper);
  const attributes = mapper.keys().flatMap((key) => mapper.find(key) ?? []);
  mapper.attributes = new Map(attributes.map((attribute) => [attribute.key, attribute]));
  mapper.valueAttributes = attributes.filter((attribute) => attribute instanceof ValueAttribute);
  mapper.eagerValues = mapper.valueAttributes.filter(
    ({ deferred, identifies }) => deferred === undefined || identifies,
  );
  mapper.hiddenKeys = hiddenKeysOf(mapper);
  mapper.related = attributes.filter((attribute) => attribute instanceof Relationship);
  mapper.stored = [...mapper.valueAttributes, ...mapper.related];
  mapper.readTrap = mapper.quickStore = undefined;
  mapper.tables = mappedTables(mapper);
  const versions = mapper.mappedColumns.filter(({ column }) => column?.settings.version);
  if (versions.some(({ column }, i) => versions.slice(0, i).some((other) => other.column!.table === column!.table)))
    throw new MappingError(`${mapper.name} has two version() columns, and only one could be checked. Keep one.`);
  mapper.versionAttribute = versions.at(0)?.attribute;
}

export function configureRelationships(mapper: Mapper): void {
  for (const relationship of mapper.related) {
    noteNeighbours(mapper.registry, relationship.target.registry);
    const { link } = relationship.join;
    if (link === undefined || relationship.viewOnly) continue;
    if (!relationship.options.passiveDeletes) relationship.mapper.links.add(link.owner);
    if (relationship.mirror === undefined) relationship.target.links.add(link.target);
  }
}
