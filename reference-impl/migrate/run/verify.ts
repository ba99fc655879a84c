import { SchemaReader } from "../../engine/reflection/schema-reader.js";
import { objectLabel, type SchemaObject } from "../../sql/schema/schema-object.js";
import { objectsOf } from "../plan/planner.js";
import type { Schema } from "../schema/state.js";
import { catalogOf } from "../schema/to-catalog.js";
import { TableComparison, type Difference } from "./compare.js";
import type { Database } from "./database.js";
import { LEDGER } from "./ledger.js";

/** The kinds of object that an inspector lists, and that no extension or server adds by itself. */
const LISTED = ["trigger", "policy", "rule"];

/** Every way in which a database differs from a schema. It only reads. */
export async function differencesFrom(schema: Schema, { connection, tools, dialect }: Database): Promise<Difference[]> {
  const reader = new SchemaReader(connection);
  const differences: Difference[] = [];
  const say = (kind: Difference["kind"], subject: string, message: string): void =>
    void differences.push({ kind, subject, message });
  const tables = [...schema.tables.keys()].map((name) => catalogOf(schema).get(name));
  for (const table of tables.filter(({ object }) => !object || tools.ddl.hasObject(object))) {
    const { fullName, object } = table;
    const live = reader.pick(await reader.describeAll(table.schema), table.name);
    const isView = object !== undefined && object.kind !== "virtualTable";
    if (live === undefined) say("missing", fullName, `The ${isView ? "view" : "table"} ${fullName} is missing.`);
    else if ((live.kind === "view") !== isView)
      say("changed", fullName, `${fullName} is a ${live.kind}, and should not be.`);
    else if (object === undefined) differences.push(...new TableComparison(table, live, tools, dialect).differences());
    else if (live.unreadable)
      say("changed", fullName, `The ${objectLabel(object)} cannot be read: ${live.unreadable}.`);
    else {
      const lacking = table.columns.filter((column) => !reader.pick(live.columns, column.name));
      for (const { name } of lacking) say("missing", fullName, `The column ${fullName}.${name} is missing.`);
    }
  }

  const objects = [...objectsOf(schema).values()].filter((one) => one.kind !== "statement" && tools.ddl.hasObject(one));
  const canList = connection.dialect.introspector.listObjects !== undefined;
  for (const object of objects) {
    const isSeen = canList || ["sequence", "schema", "view", "materializedView", "virtualTable"].includes(object.kind);
    if (isSeen && !(await reader.hasObject(object, objects)))
      say("missing", object.name, `The ${objectLabel(object)} is missing.`);
  }
  differences.push(...(await enumDifferences(schema, objects, reader)));

  const declared = [...tables, ...objects];
  const virtual = [...tables.flatMap(({ object }) => object ?? []), ...objects].filter(
    ({ kind }) => kind === "virtualTable",
  );
  for (const place of new Set([undefined, ...tables.map((table) => table.schema)])) {
    const here = declared.filter((one) => (one.schema ?? tools.defaultSchema) === (place ?? tools.defaultSchema));
    const prefix = place === undefined ? "" : `${place}.`;
    for (const { name, kind } of await reader.listTables(place)) {
      const isOwnWork = name.startsWith(LEDGER) || virtual.some((one) => name.startsWith(`${one.name}_`));
      if (!isOwnWork && !reader.pick(here, name))
        say("unknown", prefix + name, `The ${kind} ${prefix}${name} is not in the history.`);
    }
    for (const { kind, name, table } of await reader.listObjects(place)) {
      // A partition has a copy of each of its parent's triggers.
      if (!LISTED.includes(kind) || reader.pick(here, name)) continue;
      say("unknown", prefix + (table ?? name), `The ${kind} "${name}" on ${prefix}${table} is not in the history.`);
    }
  }
  return differences;
}

/** The members of a named enum are seen on the columns that have it. */
async function enumDifferences(
  schema: Schema,
  objects: readonly SchemaObject[],
  reader: SchemaReader,
): Promise<Difference[]> {
  const differences = new Map<string, Difference>();
  for (const table of schema.tables.values()) {
    for (const { name, type } of table.columns.filter((column) => column.type.enumName !== undefined)) {
      if (!objects.some((one) => one.kind === "enum" && one.name === type.enumName)) continue;
      const live = reader
        .pick(await reader.describeAll(table.schema), table.name)
        ?.columns.find((one) => one.name === name)?.type;
      if (live?.kind !== "enum" || live.values.join("\0") === type.values!.join("\0")) continue;
      const message = `The enum "${type.enumName}" has (${live.values.join(", ")}), and should have (${type.values!.join(", ")}).`;
      differences.set(message, { kind: "changed", subject: type.enumName!, message });
    }
  }
  return [...differences.values()];
}
