// The actions that lead from one schema to another, in an order that every database takes, and takes back.
import { everyValue } from "../../sql/schema/per-database.js";
import type { SchemaObject } from "../../sql/schema/schema-object.js";
import type { Action, ActionOf, ColumnValues } from "../history/actions.js";
import { apply } from "../history/apply.js";
import { newConstraintName } from "../plan/tools.js";
import { namesRead } from "../schema/expressions.js";
import { mentions } from "../schema/sql-words.js";
import { canonical, findColumn, isDerived, isSame, keyColumns, parentsOf, structureOf } from "../schema/state.js";
import type { ColumnState, ConstraintState, Schema, TableState } from "../schema/state.js";
import { afterRenames } from "./answers.js";
import { itemsOf, type Item } from "./items.js";

export interface DiffOptions {
  readonly online: boolean;
  /** What the rows that are there get in a column that comes to be NOT NULL, if the models say. */
  fillFor(table: string, column: ColumnState): ColumnValues["fill"];
  /** What they get if a dropped column comes back. */
  blankFor(column: ColumnState): ColumnValues["fill"];
}

/** These change in place, since tables may stand on them. */
const ALTERED = ["schema", "extension", "enum", "domain", "sequence", "function", "procedure", "aggregate"];
/** These stand on tables and hold nothing, so they make way for a change and are made again. */
const ON_TABLES = ["view", "materializedView", "trigger", "rule", "policy", "statistics", "event"];

/** How one table that stays differs. */
interface TableDiff {
  readonly added: readonly ColumnState[];
  readonly altered: readonly ColumnState[];
  readonly dropped: readonly ColumnState[];
  readonly newConstraints: readonly ConstraintState[];
  readonly oldConstraints: readonly ConstraintState[];
  /** The columns that are dropped or change their type. */
  readonly disturbed: readonly string[];
}

function diffTable(old: TableState, wanted: TableState): TableDiff {
  const altered = wanted.columns.filter((one) => findColumn(old, one.name) && !isSame(findColumn(old, one.name), one));
  const dropped = old.columns.filter((one) => !findColumn(wanted, one.name));
  const retyped = altered.filter((one) => !isSame(findColumn(old, one.name)!.type, one.type));
  // The values in an expression have the type of the column beside them.
  const otherKind = retyped.filter(({ name, type }) => {
    const was = findColumn(old, name)!.type;
    return (
      was.name !== type.name ||
      was.bytes !== type.bytes ||
      was.scale !== type.scale ||
      was.values?.some((value) => !type.values!.includes(value))
    );
  });
  const isStale = ({ condition, where, parts = [] }: ConstraintState): boolean => {
    const read = namesRead([condition, where, parts.filter(({ on }) => on.node.kind !== "column")]);
    return otherKind.some(({ name }) => read.has(name.toLowerCase()));
  };
  const left = [...old.constraints];
  const isKept = (matches: (one: ConstraintState) => boolean): boolean => {
    const at = left.findIndex((one) => matches(one) && !isStale(one));
    return at >= 0 && left.splice(at, 1).length > 0;
  };
  // One that the models leave unnamed is content with the name that a migration gave it.
  const newConstraints = wanted.constraints
    .filter((one) => !isKept((other) => isSame(one, other)))
    .filter((one) => one.name !== undefined || !isKept((other) => structureOf(one) === structureOf(other)));
  const added = wanted.columns.filter((one) => !findColumn(old, one.name));
  return {
    added,
    altered,
    dropped,
    newConstraints,
    oldConstraints: left,
    disturbed: [...dropped, ...retyped].map(({ name }) => name),
  };
}

function isEmpty({ added, altered, dropped, newConstraints, oldConstraints }: TableDiff): boolean {
  return [added, altered, dropped, newConstraints, oldConstraints].every((list) => list.length === 0);
}

function sqlOf(object: SchemaObject): string {
  return "sql" in object ? everyValue(object.sql).flat().join("\n") : "";
}

const hasObjects = ({ objects, tables }: Schema): boolean => objects.size > 0 || [...tables.values()].some(isDerived);
const isForeign = ({ kind }: ConstraintState): boolean => kind === "foreignKey";
const computedLast = (columns: readonly ColumnState[]): ColumnState[] =>
  columns.toSorted((a, b) => Number(!!a.computed) - Number(!!b.computed));

export function diff(from: Schema, to: Schema, renames: readonly Action[], options: DiffOptions): Action[] {
  return new Differ(from, to, renames, options).run();
}

class Differ {
  readonly #from: Schema;
  readonly #to: Schema;
  readonly #renames: readonly Action[];
  readonly #options: DiffOptions;
  readonly #actions: Action[] = [];
  /** The tables that stay and differ, by their new names. */
  readonly #changed = new Map<string, TableDiff>();
  /** The tables that are dropped. */
  readonly #doomed = new Set<string>();
  #schema: Schema;

  constructor(from: Schema, to: Schema, renames: readonly Action[], options: DiffOptions) {
    this.#schema = this.#from = from;
    this.#to = to;
    this.#renames = renames;
    this.#options = options;
    for (const [name, old] of afterRenames(from, renames).tables) {
      const wanted = to.tables.get(name);
      if (isDerived(old)) continue;
      if (wanted === undefined || isDerived(wanted)) this.#doomed.add(name);
      else if (!isSame(old, wanted)) {
        const found = diffTable(old, wanted);
        if (!isEmpty(found) || !isSame(old.definition, wanted.definition)) this.#changed.set(name, found);
      }
    }
  }

  run(): Action[] {
    const [from, to] = [this.#from, this.#to];
    const sameItems = [...to.tables].every(([name, one]) =>
      isDerived(one) ? isSame(one, from.tables.get(name)) : from.tables.has(name) && !isDerived(from.tables.get(name)!),
    );
    const sameObjects =
      from.objects.size === to.objects.size &&
      [...to.objects].every(([label, one]) => isSame(one, from.objects.get(label)));
    if (
      sameItems &&
      sameObjects &&
      from.tables.size === to.tables.size &&
      this.#changed.size + this.#doomed.size + this.#renames.length === 0
    )
      return [];
    // To order a schema costs as much as to declare it, and only what is made or dropped needs an order.
    const mayDrop = this.#doomed.size > 0 || hasObjects(from);
    const mayCreate = mayDrop || hasObjects(to) || !sameItems || this.#renames.length > 0;
    const [old, wanted] = [mayDrop ? itemsOf(from) : [], mayCreate ? itemsOf(to) : []];

    for (const item of this.#inTheWay(old).toReversed()) this.#drop(item);
    for (const { key, table, object } of wanted) {
      const earlier = table ? undefined : this.#schema.objects.get(key);
      if (earlier !== undefined && !isSame(earlier, object)) this.#do({ op: "alter", object: object! });
    }
    for (const action of this.#renames) this.#do(action);

    // A table whose name another has taken is dropped under the one that it stepped aside to.
    const standing = [...this.#doomed].every((name) => from.tables.has(name)) ? old : itemsOf(this.#schema);
    const doomed = standing.filter(({ key }) => this.#doomed.has(key)).toReversed();
    // A table's constraints go and come in one run with its columns, unless a new table needs one's name before that.
    const drops = this.#constraintDrops(doomed.map(({ key }) => key));
    const fresh = [...to.tables].filter(([name]) => !this.#schema.tables.has(name));
    const isWanted = ({ constraint: { name } }: ActionOf<"dropConstraint">): boolean =>
      name !== undefined && fresh.some(([, { constraints }]) => constraints.some((one) => one.name === name));
    if (drops.some(isWanted)) for (const action of drops.splice(0)) this.#do(action);
    const late = new Set<string>();
    const laterKeys: [table: string, key: ConstraintState][] = [];
    const isMissing = ({ key, table }: Item): boolean =>
      table ? this.#doomed.has(key) || !this.#schema.tables.has(key) : !this.#schema.objects.has(key);
    const missing = wanted.filter(isMissing);
    for (const item of missing) {
      const { key, table, object, needs } = item;
      const standsOnTables = object
        ? [...ON_TABLES, "statement", "virtualTable"].includes(object.kind)
        : parentsOf(to, table!).some((one) => this.#changed.has(one));
      if (standsOnTables || needs.some((one) => late.has(one))) late.add(key);
      else this.#create(item, laterKeys);
    }
    for (const action of drops) this.#do(action);
    for (const [name, found] of this.#changed) this.#alterColumns(name, found);
    const added = [...this.#changed].flatMap(([name, found]) =>
      found.newConstraints.map((one): [string, ConstraintState] => [name, one]),
    );
    for (const [name, one] of added.filter(([, each]) => !isForeign(each))) this.#addConstraint(name, one);
    const isReady = ([, key]: [string, ConstraintState]): boolean => !late.has(key.table!);
    const keys = [...added.filter(([, each]) => isForeign(each)), ...laterKeys.splice(0)];
    for (const [name, one] of keys.filter(isReady)) this.#addConstraint(name, one);
    for (const name of this.#changed.keys()) {
      const { definition } = to.tables.get(name)!;
      if (!isSame(definition, this.#schema.tables.get(name)!.definition))
        this.#do({ op: "alterTable", table: name, definition });
    }

    for (const item of doomed) this.#drop(item);
    for (const item of old.toReversed())
      if (!item.table && this.#schema.objects.has(item.key) && !to.objects.has(item.key)) this.#drop(item);
    const isStatement = ({ object }: Item): boolean => object?.kind === "statement";
    const rest = missing.filter(({ key }) => late.has(key));
    for (const item of rest.filter((one) => !isStatement(one))) this.#create(item, laterKeys);
    for (const [name, one] of [...keys.filter((each) => !isReady(each)), ...laterKeys]) this.#addConstraint(name, one);
    for (const item of rest.filter(isStatement)) this.#create(item, laterKeys);
    return this.#actions;
  }

  #do(action: Action): void {
    this.#schema = apply(this.#schema, action);
    this.#actions.push(action);
  }

  #drop({ key, table, object }: Item): void {
    this.#do(table ? { op: "dropTable", table: key } : { op: "drop", object: object! });
  }

  /** The views, triggers and the like that change, go, or stand on something that does. */
  #inTheWay(items: readonly Item[]): Item[] {
    const disturbed = new Map([...this.#changed].map(([name, found]) => [name, [...found.disturbed]]));
    const going = new Set(this.#doomed);
    const altered = new Set<string>();
    for (const action of this.#renames) {
      if (action.op === "renameTable") going.add(action.table);
      if (action.op === "renameColumn")
        disturbed.set(action.table, [...(disturbed.get(action.table) ?? []), action.column]);
    }
    return items.filter(({ key, table, object, names }) => {
      if (object === undefined) return false;
      const wanted = table ? this.#to.tables.get(key) : this.#to.objects.get(key);
      if (
        ALTERED.includes(object.kind) ||
        (wanted === undefined && !table && !ON_TABLES.includes(object.kind) && !("table" in object))
      ) {
        if (wanted === undefined) going.add(key);
        else if (!isSame(object, wanted)) altered.add(key);
        return false;
      }
      const sql = sqlOf(object);
      const reads = (name: string): boolean =>
        (disturbed.get(name) ?? []).some((column) => mentions(sql, column) || /(select|[.,])\s*\*/i.test(sql));
      const isUnchanged =
        object.kind === "virtualTable" && table
          ? isSame(table.definition, (wanted as TableState)?.definition)
          : isSame(table ?? object, wanted);
      // A trigger's function that changes along with its table fits that table at only one end of the migration.
      const isStale = names.some((name) => altered.has(name)) && names.some((name) => disturbed.get(name)?.length);
      const isDisturbed = isStale || names.some((name) => going.has(name) || reads(name));
      const isInTheWay = !isUnchanged || (ON_TABLES.includes(object.kind) && isDisturbed);
      if (isInTheWay) going.add(key);
      return isInTheWay;
    });
  }

  #constraintDrops(doomed: readonly string[]): ActionOf<"dropConstraint">[] {
    const online = this.#options.online || undefined;
    const names = new Set(
      [...this.#to.tables.values()].flatMap(({ constraints }) => constraints.flatMap(({ name }) => name ?? [])),
    );
    const drops = [...this.#changed].flatMap(([name, found]) =>
      found.oldConstraints.map((one) => [name, one] as const),
    );
    // A table that is dropped lets go of what changes or goes before it, and of the names that others want.
    for (const [at, name] of doomed.entries()) {
      const isInTheWay = (one: ConstraintState): boolean =>
        names.has(one.name!) ||
        (isForeign(one) && (this.#changed.has(one.table!) || doomed.slice(0, at).includes(one.table!)));
      drops.push(
        ...this.#schema.tables
          .get(name)!
          .constraints.filter(isInTheWay)
          .map((one) => [name, one] as const),
      );
    }
    return drops
      .toSorted(([, a], [, b]) => Number(isForeign(b)) - Number(isForeign(a)))
      .map(([table, constraint]) => ({
        op: "dropConstraint",
        table,
        constraint,
        online: constraint.kind === "index" ? online : undefined,
      }));
  }

  /** A foreign key waits if its target is yet to be made or changed. */
  #create({ key, table, object }: Item, laterKeys: [string, ConstraintState][]): void {
    if (table === undefined) return this.#do({ op: "create", object: object! });
    const waits = (one: ConstraintState): boolean =>
      isForeign(one) && one.table !== key && (!this.#schema.tables.has(one.table!) || this.#changed.has(one.table!));
    laterKeys.push(...table.constraints.filter(waits).map((one): [string, ConstraintState] => [key, one]));
    this.#do({ op: "createTable", table: { ...table, constraints: table.constraints.filter((one) => !waits(one)) } });
  }

  #alterColumns(table: string, { added, altered, dropped }: TableDiff): void {
    const { fillFor, blankFor, online } = this.#options;
    const needsValue = (column: ColumnState): boolean => !column.nullable && !column.computed && !column.generated;
    const add = (column: ColumnState): void =>
      this.#do({
        op: "addColumn",
        table,
        column,
        fill: needsValue(column) && !column.serverDefault ? fillFor(table, column) : undefined,
      });
    for (const column of computedLast(added)) add(column);
    for (const column of computedLast(altered)) {
      const tightens = findColumn(this.#schema.tables.get(table)!, column.name)!.nullable && needsValue(column);
      this.#do({ op: "alterColumn", table, column, online: (online && tightens) || undefined });
    }
    for (const column of computedLast(dropped).toReversed()) {
      const fill = needsValue(column) && !column.serverDefault ? blankFor(column) : undefined;
      this.#do({ op: "dropColumn", table, column: column.name, down: { fill } });
    }
  }

  #addConstraint(table: string, given: ConstraintState): void {
    const state = this.#schema.tables.get(table)!;
    const read = state.columns
      .map(({ name }) => name)
      .filter((name) => namesRead(given.condition).has(name.toLowerCase()));
    const stem = newConstraintName(given.kind, state.name, [...keyColumns(given), ...read], canonical(given.condition));
    const taken = (name: string): boolean =>
      [this.#schema, this.#to].some(({ tables }) =>
        [...tables.values()].some(({ constraints }) => constraints.some((one) => one.name === name)),
      );
    let name = given.name ?? stem;
    for (let count = 2; given.name === undefined && taken(name); count++) name = `${stem}_${count}`;
    const canBeOnline =
      this.#options.online && this.#changed.has(table) && !given.operators && !state.definition.partitionBy;
    this.#do({ op: "addConstraint", table, constraint: { ...given, name }, online: canBeOnline || undefined });
  }
}
