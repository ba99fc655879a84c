// What a migration's file is written in.
import type { Connection } from "../../engine/connection/connection.js";
import { checkChoice, checkName, checkOptions, dictionary, isPlainObject } from "../../sql/checks.js";
import { ArgumentError } from "../../sql/errors.js";
import { Expr } from "../../sql/expressions/expr.js";
import type { Expression } from "../../sql/expressions/expression.js";
import type { ColumnsOf, TableOptions } from "../../sql/schema/catalog.js";
import { ColumnSpec } from "../../sql/schema/column-spec.js";
import type { ConstraintSpec } from "../../sql/schema/constraints.js";
import { checkedObject, type ObjectSql, type SchemaObject } from "../../sql/schema/schema-object.js";
import { checkSql } from "../../sql/schema/setting-checks.js";
import { DEFINITION_OPTIONS, definitionOf, type TableDefinition } from "../../sql/schema/table-options.js";
import type { Table } from "../../sql/schema/table.js";
import { looseColumn } from "../schema/expressions.js";
import {
  asText,
  columnState,
  constraintStates,
  definitionState,
  objectState,
  storedExpression,
  tableState,
} from "../schema/from-catalog.js";
import {
  columnIn,
  isSame,
  structureOf,
  tableIn,
  type ColumnState,
  type ConstraintState,
  type Schema,
  type TableState,
} from "../schema/state.js";
import { SchemaCatalog } from "../schema/to-catalog.js";
import type { Action, ColumnValues, DataWork } from "./actions.js";
import { apply, describeConstraint } from "./apply.js";

/** One step of a migration, from `op`. */
export class Operation {
  /** @internal Its actions, given the schema before it. */
  readonly resolve: (schema: Schema) => Action[];

  /** @internal */
  constructor(resolve: (schema: Schema) => Action[]) {
    this.resolve = resolve;
  }
}

// Only a replay knows a column's type, so it takes any operand and serves as any. With no `valueType`, a function of it
// is not inferred to be `never`.
/** The columns that a table has at that point, by their SQL names. Their types are checked when it is replayed. */
export type CurrentColumns = Readonly<Record<string, Expr & Expr<never> & { readonly valueType?: undefined }>>;

/** A value, an expression, or an expression of the row's other columns. */
export type RowValue<T> = T | Expression | ((c: CurrentColumns) => Expression);

/** How a column gets its values. */
export interface ColumnValueOptions<T = unknown> {
  /** Computes each row's new value. Without it, a change of type must keep every value exactly. */
  readonly using?: (c: CurrentColumns) => Expression;
  /** What the rows that are there get in place of NULL. */
  readonly fill?: RowValue<T>;
}

/** Asks for the forms that do not block writers, where a database has them. They run outside the transaction. */
export interface OnlineOption {
  readonly online?: boolean;
}

/** What a data step is given. */
export interface DataContext<Tables> {
  /** The migration's own connection, in a transaction that it commits. */
  readonly connection: Connection;
  readonly tables: { readonly [Name in keyof Tables & string]: Table<ColumnsOf<Tables[Name], Name>, Name> };
}

type Declared = ConstraintSpec | ((c: CurrentColumns) => ConstraintSpec);

/** Asking for a column that is not there is an error which says so. */
function columnsOf(table: TableState): CurrentColumns {
  return new Proxy(dictionary<CurrentColumns[string]>(), {
    get: (_, name) =>
      typeof name === "string" ? new Expr(looseColumn(name, columnIn(table, name).type), name) : undefined,
  });
}

function columnValues(table: TableState, { name, type }: ColumnState, options: ColumnValueOptions = {}): ColumnValues {
  const stored = (given: unknown): Expr | undefined => {
    if (given === undefined) return undefined;
    return storedExpression(name, type, typeof given === "function" ? given(columnsOf(table)) : given);
  };
  return { using: stored(options.using), fill: stored(options.fill) };
}

function declaredColumn(owner: string, name: string, spec: ColumnSpec): ColumnState {
  if (!(spec instanceof ColumnSpec))
    throw new ArgumentError(`${owner} takes a table, a column's name, and a type such as t.text().`);
  return columnState({ name: checkName("A column's name", name), type: spec.type, settings: spec.settings });
}

/** The constraints that `declare` adds to a table which has none. */
function constraintsFrom(schema: Schema, state: TableState, declare: (table: Table) => void): ConstraintState[] {
  const table = new SchemaCatalog(schema).make({ ...state, constraints: [] });
  declare(table);
  return constraintStates(table);
}

function declaredConstraint(schema: Schema, name: string, given: Declared): ConstraintState {
  const state = tableIn(schema, name);
  const declare = (table: Table): void => {
    const c = new Proxy(dictionary<CurrentColumns[string]>(), { get: (_, column) => table.column(String(column)) });
    table.addConstraint(typeof given === "function" ? given(c) : given);
  };
  return constraintsFrom(schema, state, declare)[0];
}

function onlineOf(owner: string, options: OnlineOption, others: readonly string[] = []): boolean | undefined {
  checkOptions(owner, options, ["online", ...others]);
  checkChoice("online", options.online, [true, false]);
  return options.online || undefined;
}

/** The actions of some operations, and the schema after them. */
export function resolveAll(before: Schema, operations: readonly Operation[]): { actions: Action[]; schema: Schema } {
  let schema = before;
  const actions = operations.flatMap((operation) => {
    const own = operation.resolve(schema);
    schema = own.reduce(apply, schema);
    return own;
  });
  return { actions, schema };
}

export function checkOperations(owner: string, operations: unknown): void {
  if (Array.isArray(operations) && Array.from(operations).every((each) => each instanceof Operation)) return;
  throw new ArgumentError(`${owner} takes an array of operations, such as [op.addColumn(…)].`);
}

/** The operations of a migration. Tables and columns go by their SQL names, and a table in a schema by `schema.table`. */
export const op = Object.freeze({
  /** Takes what `catalog.table()` takes, so it makes views too. */
  createTable<Specs extends Record<string, ColumnSpec>>(
    name: string,
    columns: Specs | readonly ColumnSpec[],
    options?: TableOptions<CurrentColumns>,
  ): Operation {
    return new Operation((schema) => {
      const table = new SchemaCatalog(schema).table(name, columns as Specs, options as TableOptions<unknown>);
      return [{ op: "createTable", table: tableState(table as Table) }];
    });
  },

  dropTable: (table: string): Operation => new Operation(() => [{ op: "dropTable", table }]),

  renameTable: (table: string, to: string): Operation =>
    new Operation(() => [{ op: "renameTable", table, to: checkName("A table's new name", to) }]),

  /** Gives a table these options, such as `comment`, and no others. */
  alterTable(table: string, options: TableDefinition): Operation {
    checkOptions(
      "op.alterTable()",
      options,
      DEFINITION_OPTIONS.filter((key) => key !== "view" && key !== "virtual"),
    );
    return new Operation(() => [{ op: "alterTable", table, definition: definitionState(definitionOf(options)) }]);
  },

  /** A column that is NOT NULL and has no `serverDefault` needs `fill`, unless the table is empty. */
  addColumn<T>(
    table: string,
    name: string,
    spec: ColumnSpec<T>,
    options: { readonly fill?: RowValue<NoInfer<T>> } = {},
  ): Operation {
    checkOptions("op.addColumn()", options, ["fill"]);
    const column = declaredColumn("op.addColumn()", name, spec);
    return new Operation((schema) => {
      const state = tableIn(schema, table);
      const added: Action = {
        op: "addColumn",
        table,
        column,
        ...columnValues(state, { name, type: spec.type }, options),
      };
      const { primaryKey, unique, index, references } = spec.settings;
      if (!primaryKey && !unique && !index && !references) return [added];
      const own = constraintsFrom(apply(schema, added), state, (made) => made.addColumn(spec.named(name).keyed(name)));
      return [added, ...own.map((constraint): Action => ({ op: "addConstraint", table, constraint }))];
    });
  },

  /** Gives a column this whole declaration, in place. `down` says how the values go back. */
  alterColumn<T>(
    table: string,
    name: string,
    spec: ColumnSpec<T>,
    options: ColumnValueOptions<NoInfer<T>> & OnlineOption & { readonly down?: ColumnValueOptions } = {},
  ): Operation {
    const online = onlineOf("op.alterColumn()", options, ["using", "fill", "down"]);
    checkOptions("The down of op.alterColumn()", options.down, ["using", "fill"]);
    const column = declaredColumn("op.alterColumn()", name, spec);
    const { primaryKey, unique, index, references } = spec.settings;
    if (primaryKey || unique || index || references) {
      throw new ArgumentError(
        "op.alterColumn() leaves keys and indexes as they are. Use op.addConstraint() for those.",
      );
    }
    return new Operation((schema) => {
      const before = tableIn(schema, table);
      const values = columnValues(before, { name, type: spec.type }, options);
      const action: Action = { op: "alterColumn", table, column, online, ...values };
      if (options.down === undefined) return [action];
      const down = columnValues(tableIn(apply(schema, action), table), columnIn(before, name), options.down);
      return [{ ...action, down }];
    });
  },

  renameColumn: (table: string, name: string, to: string): Operation =>
    new Operation(() => [{ op: "renameColumn", table, column: name, to: checkName("A column's new name", to) }]),

  /** `down.fill` is what the rows get if the column comes back. */
  dropColumn(table: string, name: string, options: { readonly down?: { readonly fill?: unknown } } = {}): Operation {
    checkOptions("op.dropColumn()", options, ["down"]);
    checkOptions("The down of op.dropColumn()", options.down, ["fill"]);
    return new Operation((schema) => {
      const state = tableIn(schema, table);
      return [
        { op: "dropColumn", table, column: name, down: columnValues(state, columnIn(state, name), options.down) },
      ];
    });
  },

  /** Adds what `index()`, `unique()`, `check()`, `foreignKey()`, `primaryKey()` or `exclude()` gives. */
  addConstraint(table: string, constraint: Declared, options: OnlineOption = {}): Operation {
    const online = onlineOf("op.addConstraint()", options);
    return new Operation((schema) => [
      { op: "addConstraint", table, constraint: declaredConstraint(schema, table, constraint), online },
    ]);
  },

  /** Drops a constraint or an index by its name, or by its declaration where it has none. */
  dropConstraint(table: string, constraint: string | Declared, options: OnlineOption = {}): Operation {
    const online = onlineOf("op.dropConstraint()", options);
    return new Operation((schema) => {
      const { constraints } = tableIn(schema, table);
      const wanted = typeof constraint === "string" ? undefined : declaredConstraint(schema, table, constraint);
      const found = wanted
        ? (constraints.find((each) => isSame(each, wanted)) ??
          constraints.find((each) => structureOf(each) === structureOf(wanted)))
        : constraints.find(({ name }) => name === constraint);
      if (found !== undefined) return [{ op: "dropConstraint", table, constraint: found, online }];
      const has = constraints.map(describeConstraint).join(", ") || "none";
      const what = wanted ? `such ${describeConstraint(wanted)}` : `constraint or index "${String(constraint)}"`;
      throw new ArgumentError(`Table "${table}" has no ${what} at that point. It has: ${has}.`);
    });
  },

  /** Creates what `catalog.add()` takes: a function, a trigger, a view, a type and the like. */
  create: (object: SchemaObject): Operation =>
    new Operation(() => [{ op: "create", object: objectState(checkedObject(object)) }]),

  /** Gives such an object a new definition. */
  alter: (object: SchemaObject): Operation =>
    new Operation(() => [{ op: "alter", object: objectState(checkedObject(object)) }]),

  /** Drops such an object. A trigger, a rule and a policy need their `table`. */
  drop(
    object: Pick<SchemaObject, "kind" | "name" | "schema"> & { readonly table?: string; readonly arguments?: string },
  ): Operation {
    checkOptions("op.drop()", object ?? null, ["kind", "name", "schema", "table", "arguments"]);
    return new Operation(() => [{ op: "drop", object: object as SchemaObject }]);
  },

  /**
   * Sends SQL as it is written: a statement or a list, for all databases or for each, as in `{ postgresql: …, sqlite:
   * null }`. `effect` lists the operations that it amounts to, which are replayed and not run.
   */
  sql(
    sql: ObjectSql,
    options: { readonly down?: ObjectSql; readonly effect?: readonly Operation[]; readonly transaction?: boolean } = {},
  ): Operation {
    checkOptions("op.sql()", options, ["down", "effect", "transaction"]);
    checkChoice("transaction", options.transaction, [true, false]);
    checkSql("op.sql()", sql);
    const { down, effect = [] } = options;
    if (down !== undefined && down !== null) checkSql("The down of op.sql()", down);
    checkOperations("The effect of op.sql()", effect);
    const transaction = options.transaction === false ? false : undefined;
    return new Operation((schema) => [
      { op: "sql", sql: asText(sql), down: asText(down), effect: resolveAll(schema, effect).actions, transaction },
    ]);
  },

  /**
   * Runs code on the rows. `tables` names the tables and columns that it uses, which types them, and is checked against
   * the history. `down` undoes it, and null says that nothing needs undoing.
   */
  data<Tables extends Record<string, Record<string, ColumnSpec>>>(
    tables: Tables,
    work: (context: DataContext<Tables>) => unknown,
    options: { readonly down?: ((context: DataContext<Tables>) => unknown) | null } = {},
  ): Operation {
    checkOptions("op.data()", options, ["down"]);
    const { down } = options;
    if (!isPlainObject(tables) || typeof work !== "function" || typeof (down ?? work) !== "function") {
      throw new ArgumentError(
        "op.data() takes the tables that it uses, as in { users: { id: t.integer() } }, then a function.",
      );
    }
    return new Operation((schema) => {
      for (const [table, columns] of Object.entries(tables)) checkDeclared(tableIn(schema, table), columns);
      return [{ op: "data", tables: Object.keys(tables), work: work as DataWork, down: down as DataWork | undefined }];
    });
  },
});

function checkDeclared(table: TableState, columns: Record<string, ColumnSpec>): void {
  const valueOf = ({ name }: ColumnSpec["type"]): string =>
    name.replace(/^(varchar|enum)$/, "text").replace("smallint", "integer");
  for (const [name, spec] of Object.entries(columns)) {
    const { type } = columnIn(table, name);
    if (spec instanceof ColumnSpec && !spec.type.conversion && valueOf(spec.type) === valueOf(type)) continue;
    throw new ArgumentError(
      `op.data() must declare "${table.name}.${name}" as the ${type.name} that it is at that point.`,
    );
  }
}
