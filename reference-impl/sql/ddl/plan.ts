import { UnsupportedError } from "../errors.js";
import type { SqlFlavor } from "../flavor.js";
import type { ForeignKey } from "../schema/constraints.js";
import type { TableEvents } from "../schema/events.js";
import { isRelation, objectLabel, tableNameOf, type SchemaObject } from "../schema/schema-object.js";
import { Table } from "../schema/table.js";
import { Dependencies, MENTIONED, type SchemaItem } from "./dependencies.js";
import { inCascadeSafeOrder } from "./drop-order.js";
import { orderSchema } from "./schema-order.js";
import { warnOfLoss } from "./warn.js";

/** A statement to send, or the moment to call a table's listeners. */
export type DdlStep = string | { readonly event: Exclude<keyof TableEvents, "columnAttached">; readonly table: Table };

/** The objects that these tables are, need or carry: their views, types, sequences, functions and triggers. */
export function objectsAround(tables: readonly Table[]): SchemaObject[] {
  const catalogs = [...new Set(tables.map(({ catalog }) => catalog))];
  const all = [...new Map(catalogs.flatMap(({ objects }) => objects).map((one) => [objectLabel(one), one])).values()];
  const names = new Set(tables.map(({ fullName }) => fullName));
  const dependencies = new Dependencies(tables, all);
  // Nothing tells which extension a type or a function comes from.
  const extensions = catalogs.flatMap(({ addedObjects }) => addedObjects.filter(({ kind }) => kind === "extension"));
  const carried = [...(tables.length > 0 ? extensions : []), ...all.filter((one) => names.has(tableNameOf(one)!))];
  const met = new Set<SchemaItem>([...tables.map((table) => table.object ?? table), ...carried]);
  for (const item of met) {
    for (const [other, sureness] of dependencies.of(item)) {
      if (!(other instanceof Table) && (sureness > MENTIONED || !isRelation(other))) met.add(other);
    }
  }
  return [...new Set([...all.filter((one) => met.has(one)), ...tables.flatMap(({ object }) => object ?? [])])];
}

/** A unique index is made after its table, so a key that refers to one of its own table must wait for it. */
function waitsForIndex(key: ForeignKey): boolean {
  if (key.findTarget() !== key.table) return false;
  const { primaryKey, uniqueConstraints, indexes } = key.table;
  const isTarget = (columns: readonly unknown[]): boolean =>
    columns.length === key.columns.length && key.targetColumns.every((column) => columns.includes(column));
  const byIndex = indexes.some(({ unique, columns }) => unique && isTarget(columns));
  return byIndex && ![primaryKey, ...uniqueConstraints.map(({ columns }) => columns)].some(isTarget);
}

const isOwnWork = ({ definition }: Table): boolean => !definition.reflected?.shadow;

/** All the SQL is written before any is sent, so that a mistake in the last table leaves nothing half made. */
export function planCreate(
  tables: readonly Table[],
  objects: readonly SchemaObject[],
  flavor: SqlFlavor,
  defaultSchema?: string,
): DdlStep[] {
  const compiler = new flavor.DdlCompiler(flavor, defaultSchema);
  const order = orderSchema(tables.filter(isOwnWork), objects);
  if (order.cyclic.length > 0 && flavor.capabilities.foreignKeysAnywhere === false) {
    const [{ table, targetTable }] = order.cyclic;
    throw new UnsupportedError(
      `Tables cannot refer to each other on ${flavor.name}. Remove the foreign key from "${table.fullName}" ` +
        `to "${targetTable.fullName}", or another of that cycle.`,
    );
  }
  const waiting = tables.flatMap(({ foreignKeys }) =>
    foreignKeys.filter((key) => key.options.notValid || waitsForIndex(key)),
  );
  // A database that cannot add a key later takes one that points at a table yet to come.
  const late = flavor.capabilities.alterConstraints ? [...new Set([...order.cyclic, ...waiting])] : [];
  const views = new Map(tables.map((table) => [table.object, table]));
  const create = (item: SchemaItem): DdlStep[] => {
    const table = item instanceof Table ? item : views.get(item);
    const own = item instanceof Table ? compiler.createTableStatements(item, late) : compiler.createObject(item);
    if (table === undefined || own.length === 0) return own;
    for (const lack of table.definition.reflected?.lacks ?? []) warnOfLoss(lack);
    const indexes = table.indexes.filter((index) => !index.inherited && !compiler.isPartOfTable(index));
    return [
      { event: "beforeCreate", table },
      ...own,
      ...indexes.flatMap((index) => [compiler.createIndex(index), ...compiler.completeIndex(index)]),
      ...compiler.completeTable(table),
      { event: "afterCreate", table },
    ];
  };
  const isFinal = (item: SchemaItem): boolean => !(item instanceof Table) && item.kind === "statement";
  const hasEarlyFunction = [...order.early].some((item) => !(item instanceof Table) && item.kind === "function");
  return [
    ...(hasEarlyFunction ? compiler.deferFunctionChecks() : []),
    ...order.items.filter((item) => !isFinal(item)).flatMap(create),
    ...late.filter(({ options }) => !options.inherited).map((key) => compiler.addForeignKey(key)),
    ...order.items.filter(isFinal).flatMap(create),
  ];
}

/** `namesOf` gives the names under which the database holds a key that closes a cycle. */
export function planDrop(
  tables: readonly Table[],
  objects: readonly SchemaObject[],
  flavor: SqlFlavor,
  namesOf: (key: ForeignKey) => readonly string[] = (key) => [key.nameOrDefault],
): DdlStep[] {
  const compiler = new flavor.DdlCompiler(flavor);
  const order = orderSchema(tables.filter(isOwnWork), objects);
  const refersToItself = (table: Table): boolean => table.foreignKeys.some((key) => key.findTarget() === table);
  const deferral = order.cyclic.length > 0 || tables.some(refersToItself) ? compiler.deferForeignKeys() : undefined;
  const early = flavor.capabilities.alterConstraints ? order.cyclic.filter(({ options }) => !options.inherited) : [];
  const keepsCycles = order.cyclic.length > 0 && deferral !== undefined && !flavor.capabilities.alterConstraints;
  const views = new Map(tables.map((table) => [table.object, table]));
  const isLeft = (object: SchemaObject): boolean => object.keep === true || object.kind === "statement";
  const drop = (item: SchemaItem): DdlStep[] => {
    const table = item instanceof Table ? item : views.get(item);
    const own =
      item instanceof Table ? compiler.dropTableStatements(item) : isLeft(item) ? [] : compiler.dropObject(item);
    if (table === undefined || own.length === 0) return own;
    return [{ event: "beforeDrop", table }, ...own, { event: "afterDrop", table }];
  };
  return [
    ...(deferral === undefined ? [] : [deferral]),
    ...new Set(early.flatMap((key) => namesOf(key).map((name) => compiler.dropForeignKey(key.table, name)))),
    ...(keepsCycles ? inCascadeSafeOrder(order.items.toReversed()) : order.items.toReversed()).flatMap(drop),
  ];
}

const isSql = (step: DdlStep): step is string => typeof step === "string";

/** The SQL that creates these tables, in order, with their indexes and the objects around them. No listener is called. */
export function createStatements(tables: readonly Table[], flavor: SqlFlavor): string[] {
  return planCreate(tables, objectsAround(tables), flavor).filter(isSql);
}

/** The SQL that drops what `createStatements` creates. */
export function dropStatements(tables: readonly Table[], flavor: SqlFlavor): string[] {
  return planDrop(tables, objectsAround(tables), flavor).filter(isSql);
}
