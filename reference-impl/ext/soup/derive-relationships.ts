import type { Column } from "../../sql/schema/column.js";
import type { ForeignKey } from "../../sql/schema/constraints.js";
import type { Table } from "../../sql/schema/table.js";
import { attributeNames, NamePool, plural, singular } from "./names.js";
import type { KeyFinder } from "./unique-key.js";

/** One side of what a foreign key, or a link table, says about two tables. */
export interface DerivedRelationship {
  readonly owner: Table;
  readonly target: Table;
  readonly kind: "belongsTo" | "hasMany" | "hasOne" | "manyToMany";
  readonly name: string;
  /** The name of the other side. */
  readonly inverse: string;
  /** For many-to-many, the link table's key to the owner. */
  readonly key: ForeignKey;
  /** For many-to-many, the link table's key to the target. */
  readonly onward?: ForeignKey;
}

export interface DerivationOptions {
  /** The attributes that a table's columns have taken. */
  attributesOf(table: Table): Iterable<string>;
  /** Puts a name into the wanted style. */
  style(name: string): string;
  /** Only a table that has a key is mapped. */
  readonly keyOf: KeyFinder;
}

/** A table that holds two foreign keys and nothing else. */
function linkKeys(table: Table): readonly [ForeignKey, ForeignKey] | undefined {
  const [first, second, third] = table.foreignKeys;
  if (second === undefined || third !== undefined) return undefined;
  const keyed = [...first.columns, ...second.columns];
  const isLink = keyed.length === table.columns.length && table.columns.every((column) => keyed.includes(column));
  // With either key unique, it is not many to many.
  return isLink && !isUnique(first) && !isUnique(second) ? [first, second] : undefined;
}

function isUnique({ table, columns }: ForeignKey): boolean {
  const indexes = table.indexes.filter(
    ({ unique, where, parts }) => unique && !where && parts.every(({ operand }) => operand.kind === "column"),
  );
  const keys: (readonly Column[])[] = [
    table.primaryKey,
    ...[...table.uniqueConstraints, ...indexes].map((key) => key.columns),
  ];
  return keys.some((key) => key.length > 0 && key.every((column) => columns.includes(column)));
}

/** What a key's column says that it points at: `author` for `author_id`. */
function roleOf({ columns }: ForeignKey): string | undefined {
  const role = columns.length === 1 ? /^(.+?)(?:[ _]id|[ _]ID|_?Id|(?<=[a-z])ID)$/s.exec(columns[0].name) : null;
  return role?.[1];
}

function distinction(key: ForeignKey): string {
  return roleOf(key) ?? key.columns.map((column) => column.name).join("_");
}

/**
 * The relationships among the tables that have a key, in pairs. A name never displaces a column's, and depends
 * only on the schema.
 */
export function deriveRelationships(tables: readonly Table[], options: DerivationOptions): DerivedRelationship[] {
  const mapped = tables.filter((table) => options.keyOf(table).length > 0);
  const pools = new Map(mapped.map((table) => [table, new NamePool(options.attributesOf(table))]));
  /** The first choice that is free, or else the last with underscores. */
  const claim = (owner: Table, ...choices: string[]): string => {
    const pool = pools.get(owner)!;
    const names = choices.map((choice) => attributeNames([options.style(choice)])[0]);
    return pool.claim(names.find((name) => !pool.has(name)) ?? names.at(-1)!);
  };
  const derived: DerivedRelationship[] = [];
  const links = tables.flatMap((table) => {
    const keys = linkKeys(table);
    return keys?.every((key) => pools.has(key.targetTable)) ? [keys] : [];
  });

  for (const table of mapped) {
    if (links.some(([key]) => key.table === table)) continue;
    const keys = table.foreignKeys.filter((key) => pools.has(key.targetTable) && !isWithinAnother(key));
    for (const key of keys) {
      const target = key.targetTable;
      const alone = target !== table && keys.filter((other) => other.targetTable === target).length === 1;
      const role = roleOf(key);
      const qualified = `${distinction(key)}_${singular(target.name)}`;
      const name = claim(table, role ?? (alone ? singular(target.name) : qualified), qualified);
      const one = isUnique(key);
      const noun = one ? singular(table.name) : plural(table.name);
      const inverse = claim(target, ...(alone ? [noun] : []), `${noun}_by_${distinction(key)}`);
      derived.push(
        { owner: table, target, kind: "belongsTo", name, inverse, key },
        { owner: target, target: table, kind: one ? "hasOne" : "hasMany", name: inverse, inverse: name, key },
      );
    }
  }

  for (const [first, second] of links) {
    const nameFor = (key: ForeignKey, onward: ForeignKey): string => {
      const noun = plural(key.targetTable === onward.targetTable ? distinction(onward) : onward.targetTable.name);
      return claim(key.targetTable, noun, `${noun}_by_${key.table.name}`);
    };
    const [there, back] = [nameFor(first, second), nameFor(second, first)];
    const [left, right] = [first.targetTable, second.targetTable];
    derived.push(
      { owner: left, target: right, kind: "manyToMany", name: there, inverse: back, key: first, onward: second },
      { owner: right, target: left, kind: "manyToMany", name: back, inverse: there, key: second, onward: first },
    );
  }
  return derived;
}

/** A relationship names its key by columns, which cannot tell a key from a wider one to the same table. */
function isWithinAnother(key: ForeignKey): boolean {
  return key.table.foreignKeys.some(
    (other) =>
      other !== key &&
      other.targetName === key.targetName &&
      key.columns.every((column) => other.columns.includes(column)),
  );
}

/** The session leaves to the database what the key's own rule does, and deletes no more than that would. */
export function deletionOptions({ kind, key }: DerivedRelationship): { cascade?: "all"; passiveDeletes?: true } {
  if (kind !== "hasMany" && kind !== "hasOne") return {};
  const { onDelete } = key.options;
  return onDelete === "cascade"
    ? { cascade: "all", passiveDeletes: true }
    : onDelete === "set null"
      ? { passiveDeletes: true }
      : {};
}
