// What each action does to a schema in memory, and the actions that take it back.
import { ArgumentError } from "../../sql/errors.js";
import { fullNameOf, objectLabel, tableNameOf, type SchemaObject } from "../../sql/schema/schema-object.js";
import { mapExpressions, namesRead, withRenamedColumn } from "../schema/expressions.js";
import {
  columnIn,
  findColumn,
  isDerived,
  isSame,
  keyColumns,
  parentsOf,
  tableIn,
  type ConstraintState,
  type Schema,
  type TableState,
} from "../schema/state.js";
import type { Action, ActionOf } from "./actions.js";

function withTable(schema: Schema, table: TableState): Schema {
  return { ...schema, tables: new Map(schema.tables).set(fullNameOf(table), table) };
}

function mapTables(schema: Schema, change: (table: TableState) => TableState): Schema {
  const tables = [...schema.tables.values()].map(change);
  return { ...schema, tables: new Map(tables.map((table) => [fullNameOf(table), table])) };
}

function withObjects(schema: Schema, objects: readonly SchemaObject[]): Schema {
  return { ...schema, objects: new Map(objects.map((object) => [objectLabel(object), object])) };
}

function mapKeysTo(table: TableState, target: string, change: (key: ConstraintState) => ConstraintState): TableState {
  if (!table.constraints.some((key) => key.table === target)) return table;
  return { ...table, constraints: table.constraints.map((key) => (key.table === target ? change(key) : key)) };
}

function alterable(schema: Schema, name: string): TableState {
  const table = tableIn(schema, name);
  if (!isDerived(table)) return table;
  throw new ArgumentError(`"${name}" is a view or a virtual table, which cannot be altered. Drop it and create it.`);
}

function refuseTaken(isTaken: unknown, what: string): void {
  if (isTaken) throw new ArgumentError(`There is already ${what} at that point.`);
}

/** The new full name stays in the table's schema unless it names another. */
export function renamedTable(table: TableState, to: string): TableState {
  const { schema, ...rest } = table;
  if (schema !== undefined && to.startsWith(`${schema}.`)) return { ...table, name: to.slice(schema.length + 1) };
  const dot = to.indexOf(".");
  return dot < 0 ? { ...rest, name: to } : { ...rest, schema: to.slice(0, dot), name: to.slice(dot + 1) };
}

function renameTable(schema: Schema, { table: from, to }: ActionOf<"renameTable">): Schema {
  const old = tableIn(schema, from);
  refuseTaken(schema.tables.has(to), `a table "${to}"`);
  const renamed = renamedTable(old, to);
  const follow = (table: TableState): TableState => {
    const parents = parentsOf(schema, table);
    if (!parents.includes(from)) return table;
    const { partitionOf, inherits } = table.definition;
    const name = table.schema === renamed.schema ? renamed.name : to;
    const changed = partitionOf
      ? { partitionOf: { ...partitionOf, table: name } }
      : { inherits: inherits!.map((each, at) => (parents[at] === from ? name : each)) };
    return { ...table, definition: { ...table.definition, ...changed } };
  };
  const moved = [...schema.objects.values()].map((object) =>
    tableNameOf(object) === from ? { ...object, schema: renamed.schema, table: renamed.name } : object,
  );
  return mapTables(withObjects(schema, moved), (table) =>
    mapKeysTo(follow(table === old ? renamed : table), from, (key) => ({ ...key, table: to })),
  );
}

/** The database renames the column in the table's partitions and heirs too. */
function renameColumn(schema: Schema, action: ActionOf<"renameColumn">): Schema {
  const { table: name, column, to } = action;
  const old = alterable(schema, name);
  columnIn(old, column);
  refuseTaken(findColumn(old, to), `a column "${name}.${to}"`);
  const follow = <T>(value: T): T => mapExpressions(value, (node) => withRenamedColumn(node, column, to));
  const renamed: TableState = {
    ...old,
    columns: old.columns.map((each) => ({
      ...each,
      ...(each.name === column && { name: to }),
      ...(each.computed && { computed: follow(each.computed) }),
    })),
    constraints: old.constraints.map(follow),
  };
  const retarget = (key: ConstraintState): ConstraintState => ({
    ...key,
    targets: key.targets!.map((target) => (target === column ? to : target)),
  });
  const heirs = [...schema.tables].filter(([, table]) => parentsOf(schema, table).includes(name));
  return heirs.reduce(
    (next, [heir]) => renameColumn(next, { ...action, table: heir }),
    mapTables(schema, (table) => mapKeysTo(table === old ? renamed : table, name, retarget)),
  );
}

function refuseReferenced(schema: Schema, name: string, column?: string): void {
  for (const [other, { constraints }] of schema.tables) {
    const refers = (key: ConstraintState): boolean => key.table === name && (!column || key.targets!.includes(column));
    if ((other === name && column === undefined) || !constraints.some(refers)) continue;
    const what = column === undefined ? name : `${name}.${column}`;
    throw new ArgumentError(`A foreign key of "${other}" refers to "${what}". Drop that key first.`);
  }
}

/** The keys, checks and indexes that cannot outlive a column. */
export function constraintsOn({ constraints }: TableState, column: string): ConstraintState[] {
  return constraints.filter((each) => namesRead(each).has(column.toLowerCase()));
}

function dropColumn(schema: Schema, { table: name, column }: ActionOf<"dropColumn">): Schema {
  const table = alterable(schema, name);
  const dropped = columnIn(table, column);
  refuseReferenced(schema, name, column);
  const reader = table.columns.find((each) => each !== dropped && namesRead(each.computed).has(column.toLowerCase()));
  if (reader)
    throw new ArgumentError(`"${name}.${reader.name}" is computed from "${column}". Change or drop that first.`);
  const [user] = constraintsOn(table, column);
  if (user) throw new ArgumentError(`The ${describeConstraint(user)} of "${name}" needs "${column}". Drop that first.`);
  return withTable(schema, { ...table, columns: table.columns.filter((each) => each !== dropped) });
}

const KIND_WORDS = {
  primaryKey: "primary key",
  unique: "unique key",
  foreignKey: "foreign key",
  check: "check",
  index: "index",
};

export function describeConstraint(constraint: ConstraintState): string {
  const { kind, name } = constraint;
  const columns = keyColumns(constraint).join(", ");
  return KIND_WORDS[kind] + (name === undefined ? columns && ` on (${columns})` : ` "${name}"`);
}

function addConstraint(schema: Schema, { table: name, constraint }: ActionOf<"addConstraint">): Schema {
  const table = tableIn(schema, name);
  const clashes = (other: ConstraintState): boolean =>
    other.kind === constraint.kind &&
    (other.kind === "primaryKey" || (other.name !== undefined && other.name === constraint.name));
  refuseTaken(table.constraints.some(clashes), `the ${describeConstraint(constraint)} in "${name}"`);
  return withTable(schema, { ...table, constraints: [...table.constraints, constraint] });
}

function objectIn({ objects }: Schema, object: SchemaObject): SchemaObject {
  const known = objects.get(objectLabel(object));
  if (known === undefined) throw new ArgumentError(`There is no ${objectLabel(object)} at that point.`);
  return known;
}

/** The schema after an action. It throws if the action does not fit. */
export function apply(schema: Schema, action: Action): Schema {
  switch (action.op) {
    case "createTable":
      refuseTaken(schema.tables.has(fullNameOf(action.table)), `a table "${fullNameOf(action.table)}"`);
      return withTable(schema, action.table);
    case "dropTable": {
      tableIn(schema, action.table);
      refuseReferenced(schema, action.table);
      const tables = new Map(schema.tables);
      tables.delete(action.table);
      const kept = [...schema.objects.values()].filter((object) => tableNameOf(object) !== action.table);
      return withObjects({ ...schema, tables }, kept);
    }
    case "renameTable":
      return renameTable(schema, action);
    case "alterTable":
      return withTable(schema, { ...alterable(schema, action.table), definition: action.definition });
    case "addColumn": {
      const table = alterable(schema, action.table);
      refuseTaken(findColumn(table, action.column.name), `a column "${action.table}.${action.column.name}"`);
      return withTable(schema, { ...table, columns: [...table.columns, action.column] });
    }
    case "alterColumn": {
      const table = alterable(schema, action.table);
      const at = table.columns.indexOf(columnIn(table, action.column.name));
      return withTable(schema, { ...table, columns: table.columns.with(at, action.column) });
    }
    case "dropColumn":
      return dropColumn(schema, action);
    case "renameColumn":
      return renameColumn(schema, action);
    case "addConstraint":
      return addConstraint(schema, action as ActionOf<"addConstraint">);
    case "dropConstraint": {
      const table = tableIn(schema, action.table);
      const at = table.constraints.findIndex((each) => isSame(each, action.constraint));
      if (at < 0)
        throw new ArgumentError(`Table "${action.table}" has no such ${describeConstraint(action.constraint)}.`);
      return withTable(schema, { ...table, constraints: table.constraints.toSpliced(at, 1) });
    }
    case "create":
    case "alter": {
      const label = objectLabel(action.object);
      if (action.op === "alter") objectIn(schema, action.object);
      else refuseTaken(schema.objects.has(label), `the ${label}`);
      return { ...schema, objects: new Map(schema.objects).set(label, action.object) };
    }
    case "drop": {
      const dropped = objectIn(schema, action.object);
      return withObjects(
        schema,
        [...schema.objects.values()].filter((object) => object !== dropped),
      );
    }
    case "sql":
      return action.effect.reduce(apply, schema);
    case "data":
      return schema;
  }
}

/** The actions that take one back, given the schema before it. Undefined where there are none. */
function inverseOf(schema: Schema, action: Action): Action[] | undefined {
  switch (action.op) {
    case "createTable":
      return [{ op: "dropTable", table: fullNameOf(action.table) }];
    case "dropTable": {
      const carried = [...schema.objects.values()].filter((object) => tableNameOf(object) === action.table);
      const table = tableIn(schema, action.table);
      return [{ op: "createTable", table }, ...carried.map((object): Action => ({ op: "create", object }))];
    }
    case "renameTable":
      return [{ ...action, table: action.to, to: action.table }];
    case "alterTable":
      return [{ ...action, definition: tableIn(schema, action.table).definition }];
    case "addColumn":
      return [{ op: "dropColumn", table: action.table, column: action.column.name }];
    case "alterColumn": {
      if (action.using !== undefined && action.down?.using === undefined) return undefined;
      const column = columnIn(tableIn(schema, action.table), action.column.name);
      return [{ op: "alterColumn", table: action.table, column, online: action.online, ...action.down }];
    }
    case "dropColumn": {
      const column = columnIn(tableIn(schema, action.table), action.column);
      return [{ op: "addColumn", table: action.table, column, ...action.down }];
    }
    case "renameColumn":
      return [{ ...action, column: action.to, to: action.column }];
    case "addConstraint":
      return [{ ...action, op: "dropConstraint" }];
    case "dropConstraint":
      return [{ ...action, op: "addConstraint" }];
    case "create":
      return [{ ...action, op: "drop" }];
    case "alter":
    case "drop":
      return [{ op: action.op === "drop" ? "create" : "alter", object: objectIn(schema, action.object) }];
    case "sql": {
      if (action.down === undefined) return undefined;
      return [{ ...action, sql: action.down, down: action.sql, effect: invert(schema, action.effect) }];
    }
    case "data":
      return action.down === undefined ? undefined : action.down === null ? [] : [{ ...action, work: action.down }];
  }
}

/** The inverse list, given the schema before the actions. */
export function invert(before: Schema, actions: readonly Action[]): Action[] {
  let schema = before;
  const inverses = actions.map((action, at) => {
    const inverse = inverseOf(schema, action);
    schema = apply(schema, action);
    if (inverse !== undefined) return inverse;
    const fix = action.op === "alterColumn" ? "down: { using }" : "a down, or down: null if there is nothing to undo";
    throw new ArgumentError(`Step ${at + 1}, op.${action.op}(), has no inverse. Give it ${fix}.`);
  });
  return inverses.reverse().flat();
}
