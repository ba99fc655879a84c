import { ArgumentError } from "../errors.js";
import { AS_QUERY, isExpression, isQueryLike } from "../expressions/expression.js";
import { everyValue } from "../schema/per-database.js";
import {
  fullNameOf,
  impliedObjects,
  isRelation,
  objectLabel,
  tableNameOf,
  type SchemaObject,
} from "../schema/schema-object.js";
import { Table } from "../schema/table.js";
import { innermostType, nativeNames } from "../types/sql-type.js";

/** An ordinary table, or any other object of a catalog. */
export type SchemaItem = Table | SchemaObject;

/** How sure a dependency is. Where they form a cycle, the least sure gives way. */
export const GIVEN = 3;
export const NAMED = 2;
export const MENTIONED = 1;

/** A name in SQL, with what stands around it. */
interface Mention {
  readonly name: string;
  readonly called: boolean;
  readonly readFrom: boolean;
  readonly inBody: boolean;
}

// Strings are not passed over, since a function's body and the argument of nextval() are strings.
const TOKEN = /--.*|"((?:[^"\n]|"")+)"|`([^`\n]+)`|([\p{L}_][\p{L}\p{N}_]*)|[(.,$]/gu;

function mentionsIn(text: string, isRoutine: boolean): Mention[] {
  const tokens = [...text.matchAll(TOKEN)].filter(([token]) => !token.startsWith("--"));
  const mentions: Mention[] = [];
  let [readFrom, inFromList, inBody] = [false, false, false];
  for (const [at, [token, quoted, ticked, word]] of tokens.entries()) {
    const name = (quoted?.replaceAll('""', '"') ?? ticked ?? word)?.toLowerCase();
    inBody ||= isRoutine && (token === "$" || /^(as|begin)$/i.test(token));
    if (token === ",") readFrom = inFromList;
    if (name === undefined) continue;
    if (/^(from|select|where|group|order|having|window)$/i.test(token)) inFromList = /^from$/i.test(token);
    const next = tokens[at + 1]?.[0];
    mentions.push({ name, called: next === "(", readFrom, inBody });
    if (next !== ".") readFrom = /^(from|join|into|update)$/i.test(token);
  }
  return mentions;
}

/** The pieces of SQL text and the names that a value holds, at any depth, as one text. */
function textOf(value: unknown, seen = new Set<object>()): string {
  if (typeof value === "string") return value;
  if (typeof value !== "object" || value === null || seen.has(value)) return "";
  seen.add(value);
  if (value instanceof Table) return `from "${value.name}"`;
  if (isExpression(value)) return textOf(value.node, seen);
  if (isQueryLike(value)) return textOf(value[AS_QUERY](), seen);
  const node = value as Readonly<Record<string, unknown>>;
  if (node.kind === "bind") return "";
  if (node.kind === "column") return textOf(node.source, seen);
  if (node.kind === "entity") return textOf(node.from, seen);
  if (node.kind === "function") return `${String(node.name)}(${textOf(node.args, seen)}`;
  return Object.entries(node)
    .map(([key, child]) => (["kind", "type", "cacheKey"].includes(key) ? "" : textOf(child, seen)))
    .join(" ");
}

/** A table depends on the types, functions and sequences in its definition. Its foreign keys are ordered apart. */
function tableText(table: Table): string {
  const own = new Set<object>([table]);
  return textOf(
    [
      table.columns.map(({ type, settings: { serverDefault, computed } }) => [
        [...nativeNames(type), ...nativeNames(innermostType(type))],
        everyValue(type.collation).map((name) => `"${name}"`),
        [serverDefault, computed].filter(isExpression),
      ]),
      table.checkConstraints.map(({ condition }) => condition),
      table.indexes.map(({ parts, where }) => [parts, where]),
      table.definition.partitionBy,
    ],
    own,
  );
}

const isRoutine = ({ kind }: SchemaObject): boolean => ["function", "procedure", "aggregate"].includes(kind);

function sureness(mention: Mention, from: SchemaItem, to: SchemaItem): number | undefined {
  const isTableLike = to instanceof Table || isRelation(to);
  if (!isTableLike && ["schema", "extension", "trigger", "rule", "policy", "statement"].includes(to.kind))
    return undefined;
  if (from instanceof Table && isTableLike) return undefined;
  // An aggregate names its functions without calling them, and a routine may take or give a table's row.
  const isHeader = !(from instanceof Table) && (isRoutine(from) || from.kind === "type");
  if (mention.inBody) return isTableLike || !isRoutine(to) || mention.called ? MENTIONED : undefined;
  if (isTableLike) return mention.readFrom || isHeader ? NAMED : MENTIONED;
  return !isRoutine(to) || mention.called || isHeader ? NAMED : undefined;
}

export function labelOf(item: SchemaItem): string {
  return item instanceof Table ? `table "${item.fullName}"` : objectLabel(item);
}

/** Finds what each of a set of tables and objects needs of the others. */
export class Dependencies {
  readonly #byName = new Map<string, SchemaItem[]>();
  readonly #byLabel = new Map<string, SchemaItem>();
  readonly #views = new Map<SchemaObject, Table>();

  /** `tables` may hold views, whose indexes count for their objects. */
  constructor(tables: readonly Table[], objects: readonly SchemaObject[]) {
    for (const table of tables) if (table.object) this.#views.set(table.object, table);
    for (const item of [...tables.filter(({ object }) => !object), ...objects]) {
      const name = item.name.toLowerCase();
      this.#byName.set(name, [...(this.#byName.get(name) ?? []), item]);
      this.#byLabel.set(labelOf(item), item);
    }
  }

  /** The tables and objects with this full name. */
  named(fullName: string): SchemaItem[] {
    const candidates = [fullName, fullName.slice(fullName.indexOf(".") + 1)];
    return [...new Set(candidates)]
      .flatMap((name) => this.#byName.get(name.toLowerCase()) ?? [])
      .filter((item) => fullNameOf(item) === fullName);
  }

  /** What an item depends on, with how sure that is. */
  of(item: SchemaItem): Map<SchemaItem, number> {
    const found = new Map<SchemaItem, number>();
    const view = item instanceof Table ? undefined : this.#views.get(item);
    const text =
      item instanceof Table
        ? tableText(item)
        : textOf(["sql" in item && item.sql, view?.indexes.map(({ parts }) => parts)]);
    for (const mention of mentionsIn(text, !(item instanceof Table) && isRoutine(item))) {
      for (const other of this.#byName.get(mention.name) ?? []) {
        const level = sureness(mention, item, other) ?? 0;
        if (level > (found.get(other) ?? 0)) found.set(other, level);
      }
    }
    for (const other of this.#given(item)) found.set(other, GIVEN);
    found.delete(item);
    return found;
  }

  #given(item: SchemaItem): SchemaItem[] {
    const labelled = (label: string): SchemaItem | [] => this.#byLabel.get(label) ?? [];
    const schema = item.schema === undefined ? [] : [`schema "${item.schema}"`];
    if (item instanceof Table) {
      return [...schema, ...[...item.parents, ...impliedObjects(item)].map(labelOf)].flatMap(labelled);
    }
    const table = tableNameOf(item);
    const isFree = (other: SchemaItem): boolean => !("table" in other);
    const owners =
      table === undefined ? [] : this.named(table).filter((one) => one instanceof Table || isRelation(one));
    const given = (item.dependsOn ?? []).flatMap((name) => {
      const all = this.named(name);
      return all.some(isFree) ? all.filter(isFree) : all;
    });
    return [...schema.flatMap(labelled), ...owners, ...given];
  }

  /** A name in `dependsOn` that means nothing is a slip, where all of a catalog is at hand. */
  checkNames(objects: readonly SchemaObject[]): void {
    for (const object of objects) {
      const missing = object.dependsOn?.find((name) => this.named(name).length === 0);
      if (missing === undefined) continue;
      throw new ArgumentError(`The ${objectLabel(object)} depends on "${missing}", which is not in its catalog.`);
    }
  }
}
