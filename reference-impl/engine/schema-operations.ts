import { checkChoice, checkOptions } from "../sql/checks.js";
import { Dependencies } from "../sql/ddl/dependencies.js";
import { objectsAround, planCreate, planDrop, type DdlStep } from "../sql/ddl/plan.js";
import { orderSchema } from "../sql/ddl/schema-order.js";
import { Ddl, tableOf } from "../sql/ddl/statements.js";
import type { FromLike } from "../sql/expressions/expression.js";
import { Catalog } from "../sql/schema/catalog.js";
import type { ForeignKey } from "../sql/schema/constraints.js";
import type { DdlConnection } from "../sql/schema/events.js";
import { impliedObjects, objectLabel, tableNameOf, type SchemaObject } from "../sql/schema/schema-object.js";
import type { Table } from "../sql/schema/table.js";
import { Connection } from "./connection/connection.js";
import { MockEngine } from "./mock-engine.js";
import { checkConnectable, type Connectable } from "./reflection/connectable.js";
import { SchemaReader } from "./reflection/schema-reader.js";

/** A whole catalog, or some tables or models. */
export type SchemaObjects = Catalog | FromLike | readonly FromLike[];

/** The options of `createAll` and `dropAll`. */
export interface SchemaOptions {
  /** Looks in the database first, and passes over what is already as wanted. The default is true. */
  readonly checkFirst?: boolean;
}

/**
 * Creates what is missing of tables, with their indexes and foreign keys, and of the objects around them, in dependency
 * order. It never alters what exists. On an engine it commits, and on a connection that is left to the caller.
 */
export async function createAll(
  database: Connectable | MockEngine,
  objects: SchemaObjects,
  options: SchemaOptions = {},
): Promise<void> {
  const wanted = tablesIn(objects, "createAll()");
  if (objects instanceof Catalog) new Dependencies(wanted, objects.objects).checkNames(objects.objects);
  await operate("createAll()", database, options, async (connection, reader) => {
    const { flavor } = connection;
    const tables = await select(wanted, async ({ schema, name }) => !(await reader?.finds("table", schema, name)));
    const compiler = new flavor.DdlCompiler(flavor);
    const around = objectsAround(tables);
    // A column's own sequence or type comes with its table, or not at all.
    const free =
      objects instanceof Catalog ? objects.addedObjects : objectsAround(wanted).filter((one) => "table" in one);
    const candidates = distinct([...around, ...free]);
    const missing = await select(candidates, async (one) => {
      if (one.kind === "statement") return tables.some(({ fullName }) => fullName === tableNameOf(one));
      // A schema is made only if it is missing anyway, and may have a comment to take.
      if (one.kind === "schema" && one.comment !== undefined)
        return tables.length > 0 || !(await reader?.hasObject(one, []));
      return !compiler.hasObject(one) || !(await reader?.hasObject(one, candidates));
    });
    const needsDefault = connection instanceof Connection && tables.some(refersToDefaultSchema);
    const naming = needsDefault ? await (reader ?? new SchemaReader(connection)).naming() : undefined;
    return planCreate(tables, missing, flavor, naming?.defaultSchema);
  });
}

/**
 * Drops tables, each before those that it references, with the sequences and enum types that no other table of the
 * catalog uses. Given a catalog, it drops all its other objects too.
 */
export async function dropAll(
  database: Connectable | MockEngine,
  objects: SchemaObjects,
  options: SchemaOptions = {},
): Promise<void> {
  const wanted = tablesIn(objects, "dropAll()");
  const doomed = objects instanceof Catalog ? objects.objects : objectsOnlyOf(wanted);
  await operate("dropAll()", database, options, async ({ flavor }, reader) => {
    const tables = await select(wanted, async ({ schema, name }) => (await reader?.hasTable(schema, name)) ?? true);
    const compiler = new flavor.DdlCompiler(flavor);
    const present = await select(
      doomed.filter(({ keep, kind }) => !keep && kind !== "statement"),
      async (one) => compiler.hasObject(one) && ((await reader?.hasObject(one, doomed)) ?? true),
    );
    if (reader === undefined || !flavor.capabilities.alterConstraints) return planDrop(tables, present, flavor);
    const names = await namesOfCyclicKeys(reader, orderSchema(tables, present).cyclic);
    return planDrop(tables, present, flavor, (key) => names.get(key) ?? []);
  });
}

function distinct(objects: readonly SchemaObject[]): SchemaObject[] {
  return [...new Map(objects.map((object) => [objectLabel(object), object])).values()];
}

/** The views among some tables, and what their columns call for and nothing else of their catalogs does. */
function objectsOnlyOf(tables: readonly Table[]): SchemaObject[] {
  const catalogs = [...new Set(tables.map(({ catalog }) => catalog))];
  const spared = catalogs.flatMap((catalog) => catalog.tables).filter((table) => !tables.includes(table));
  const others = [...spared.flatMap(impliedObjects), ...catalogs.flatMap(({ addedObjects }) => addedObjects)];
  const inUse = new Set(others.map(objectLabel));
  return distinct(tables.flatMap((table) => table.object ?? impliedObjects(table))).filter(
    (object) => !inUse.has(objectLabel(object)),
  );
}

function tablesIn(objects: SchemaObjects, owner: string): readonly Table[] {
  if (objects instanceof Catalog) return objects.tables;
  return (Array.isArray(objects) ? objects : [objects]).map((object) => tableOf(object, owner));
}

function refersToDefaultSchema({ schema, foreignKeys }: Table): boolean {
  return schema !== undefined && foreignKeys.some((key) => key.targetTable.schema === undefined);
}

async function select<T>(items: readonly T[], keep: (item: T) => Promise<boolean>): Promise<T[]> {
  const kept = [];
  for (const item of items) if (await keep(item)) kept.push(item);
  return kept;
}

/** Someone else may have made the tables, and named their keys otherwise or left them out. */
async function namesOfCyclicKeys(
  reader: SchemaReader,
  keys: readonly ForeignKey[],
): Promise<Map<ForeignKey, string[]>> {
  const names = new Map<ForeignKey, string[]>();
  for (const key of keys) {
    const { foreignKeys = [] } = reader.pick(await reader.describeAll(key.table.schema), key.table.name) ?? {};
    const toTarget = foreignKeys.filter(({ referencedTable: name }) => reader.pick([{ name }], key.targetTable.name));
    names.set(
      key,
      toTarget.flatMap(({ name }) => name ?? []),
    );
  }
  return names;
}

async function operate(
  owner: string,
  database: Connectable | MockEngine,
  options: SchemaOptions,
  plan: (connection: DdlConnection, reader: SchemaReader | undefined) => Promise<DdlStep[]>,
): Promise<void> {
  checkOptions(owner, options, ["checkFirst"]);
  checkChoice("checkFirst", options.checkFirst, [true, false]);
  if (database instanceof MockEngine) return perform(database, await plan(database, undefined));
  const work = async (connection: Connection): Promise<void> =>
    perform(
      connection,
      await plan(connection, options.checkFirst === false ? undefined : new SchemaReader(connection)),
    );
  checkConnectable(owner, database);
  return database instanceof Connection ? work(database) : database.transaction(work);
}

async function perform(connection: DdlConnection, steps: readonly DdlStep[]): Promise<void> {
  for (const step of steps) {
    if (typeof step === "string") await connection.execute(new Ddl(() => step));
    else {
      await step.table.events.emitAsync(step.event, step.table, connection);
      await step.table.catalog.events.emitAsync(step.event, step.table, connection);
    }
  }
}
