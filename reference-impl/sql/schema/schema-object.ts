import { checkChoice, checkName, checkOptions, isPlainObject } from "../checks.js";
import { ArgumentError } from "../errors.js";
import type { QueryLike } from "../expressions/expression.js";
import { innermostType } from "../types/sql-type.js";
import { frozen, type ByDatabase, type PerDatabase } from "./per-database.js";
import { checkSequenceOptions, type Sequence, type SequenceOptions } from "./sequence.js";
import { checkComment, checkFlags, checkOptionsByDatabase, checkSql } from "./setting-checks.js";
import type { StorageSettings } from "./table-options.js";
import type { Table } from "./table.js";

/** SQL that is sent as it is written: for every database, or for each, where null says that one needs none. */
export type ObjectSql = PerDatabase<string | readonly string[] | QueryLike | null>;

/** What every object of a catalog may say. */
export interface SchemaObjectBase {
  readonly name: string;
  readonly schema?: string;
  readonly comment?: string;
  /** The tables and objects that must exist first, beyond those that its SQL names. */
  readonly dependsOn?: readonly string[];
  /** It is created where it is missing, and never dropped. */
  readonly keep?: boolean;
  /** @internal The family of the database from which it was reflected. Others pass it over, with a warning. */
  readonly reflectedFrom?: string;
}

/** Something in a catalog other than a table. More kinds may be added. */
export type SchemaObject = SchemaObjectBase &
  (
    | { readonly kind: "schema" | "extension" }
    | { readonly kind: "enum"; readonly values: readonly string[] }
    | { readonly kind: "sequence"; readonly options?: Omit<SequenceOptions, "schema"> }
    /** `sql` is what follows AS, or USING for a virtual table. */
    | { readonly kind: "domain" | "virtualTable"; readonly sql: ObjectSql }
    | {
        readonly kind: "view" | "materializedView";
        readonly sql: ObjectSql;
        readonly options?: ByDatabase<StorageSettings>;
      }
    /** From here on, `sql` is the whole CREATE statement. `arguments` tells routines of one name apart. */
    | { readonly kind: "function" | "procedure" | "aggregate"; readonly sql: ObjectSql; readonly arguments?: string }
    | {
        readonly kind:
          "type" | "collation" | "event" | "statistics" | "textSearchDictionary" | "textSearchConfiguration";
        readonly sql: ObjectSql;
      }
    | { readonly kind: "trigger" | "rule" | "policy"; readonly table: string; readonly sql: ObjectSql }
    /** Anything else about a table, which runs when that is created. `undo` takes it back. */
    | { readonly kind: "statement"; readonly table: string; readonly sql: ObjectSql; readonly undo?: ObjectSql }
  );

/** The kinds of object that a catalog can hold. */
export type SchemaObjectKind = SchemaObject["kind"];

const ROUTINE = ["sql", "arguments"];
const ON_TABLE = ["table", "sql"];

/** The properties of each kind, in the order in which kinds are created where nothing else decides. */
const KINDS: Readonly<Record<SchemaObjectKind, readonly string[]>> = {
  schema: [],
  extension: [],
  collation: ["sql"],
  textSearchDictionary: ["sql"],
  textSearchConfiguration: ["sql"],
  enum: ["values"],
  domain: ["sql"],
  type: ["sql"],
  sequence: ["options"],
  virtualTable: ["sql"],
  function: ROUTINE,
  aggregate: ROUTINE,
  procedure: ROUTINE,
  view: ["sql", "options"],
  materializedView: ["sql", "options"],
  statistics: ["sql"],
  trigger: ON_TABLE,
  rule: ON_TABLE,
  policy: ON_TABLE,
  event: ["sql"],
  statement: [...ON_TABLE, "undo"],
};

export const OBJECT_KINDS = Object.keys(KINDS) as readonly SchemaObjectKind[];

/** A frozen copy of an object that has been checked. */
export function checkedObject(given: SchemaObject): SchemaObject {
  if (!isPlainObject(given as unknown)) {
    throw new ArgumentError('catalog.add() takes an object such as { kind: "function", name: "…", sql: "…" }.');
  }
  checkChoice("An object's kind", given.kind ?? null, OBJECT_KINDS);
  const { reflectedFrom: _internal, ...object } = given;
  const own = KINDS[object.kind];
  const owner = `The ${kindName(object.kind)} "${checkName("An object's name", object.name)}"`;
  checkOptions(owner, object, ["kind", "name", "schema", ...own, "comment", "dependsOn", "keep"]);
  if (object.schema !== undefined) checkName("A schema's name", object.schema);
  checkComment(object.comment);
  checkFlags(object, "keep");
  if (!Array.isArray(object.dependsOn ?? [])) throw new ArgumentError("dependsOn takes an array of names.");
  const loose = object as Readonly<Record<string, unknown>>;
  if (own.includes("sql")) checkSql(`${owner}, as its sql,`, loose.sql);
  if (loose.undo !== undefined) checkSql(`${owner}, as its undo,`, loose.undo);
  if (own.includes("table")) checkName(`${owner} is on a table, whose name`, loose.table);
  if (typeof (loose.arguments ?? "") !== "string")
    throw new ArgumentError('arguments is SQL, such as "integer, text".');
  if (object.kind === "sequence") checkSequenceOptions(owner, object.options ?? {});
  else checkOptionsByDatabase(loose.options);
  if (
    object.kind === "enum" &&
    !(Array.isArray(object.values) && object.values.every((one) => typeof one === "string"))
  )
    throw new ArgumentError(`${owner} needs its values, as an array of strings.`);
  return frozen(given);
}

/** A kind in words: "materialized view". */
export function kindName(kind: SchemaObjectKind): string {
  return kind.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
}

export function fullNameOf({ schema, name }: { readonly schema?: string | undefined; readonly name: string }): string {
  return schema === undefined ? name : `${schema}.${name}`;
}

/** The full name of the table that an object is on, which is in the object's schema. */
export function tableNameOf(object: SchemaObject): string | undefined {
  return "table" in object ? fullNameOf({ schema: object.schema, name: object.table }) : undefined;
}

/** Tells an object from all others, and names it in a message: `trigger "audit" on "users"`. */
export function objectLabel(object: SchemaObject): string {
  const kind = kindName(object.kind);
  if ("table" in object) return `${kind} "${object.name}" on "${tableNameOf(object)}"`;
  const signature = "arguments" in object ? `(${object.arguments})` : "";
  return `${kind} "${object.kind === "extension" ? object.name : fullNameOf(object)}${signature}"`;
}

/** Whether it is a view or a virtual table, which a `Table` of its name may describe. */
export function isRelation({ kind }: SchemaObject): boolean {
  return kind === "view" || kind === "materializedView" || kind === "virtualTable";
}

/** The view or the virtual table that a `Table` stands for. */
export function objectOfTable({ name, schema, definition }: Table<unknown>): SchemaObject | undefined {
  const { view, virtual, materialized, comment, options, dependsOn, reflected } = definition;
  const common = { name, schema, comment, dependsOn, reflectedFrom: reflected?.family };
  if (virtual !== undefined) return frozen({ kind: "virtualTable", ...common, sql: virtual });
  if (view === undefined) return undefined;
  return frozen({ kind: materialized ? "materializedView" : "view", ...common, sql: view, options });
}

export function objectOfSequence({ name, options: { schema, ...options } }: Sequence): SchemaObject {
  return frozen({ kind: "sequence", name, schema, options });
}

/** The enum types, sequences and extensions that the columns of a table call for. */
export function impliedObjects(table: Table<unknown>): SchemaObject[] {
  return table.columns.flatMap(({ type, settings: { sequence } }): SchemaObject[] => {
    const { enumName: name, enumSchema: schema, values = [], vector } = innermostType(type);
    if (sequence !== undefined) return [objectOfSequence(sequence)];
    if (vector) return [frozen({ kind: "extension", name: "vector", keep: true })];
    return name === undefined ? [] : [frozen({ kind: "enum", name, schema, values })];
  });
}
