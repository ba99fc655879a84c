import type { DdlCompiler } from "../sql/ddl/ddl-compiler.js";
import type { SqlFlavor } from "../sql/flavor.js";
import type { Column } from "../sql/schema/column.js";
import type { Index } from "../sql/schema/constraints.js";
import type { SchemaObject } from "../sql/schema/schema-object.js";
import type { Table } from "../sql/schema/table.js";
import type { SqlType } from "../sql/types/sql-type.js";

/** What differs between databases in a migration. Planning does no I/O: a step looks at the database when it runs. */
export interface DialectMigrations {
  /** A foreign key stands on an index of its own table, which the database makes where there is none. */
  readonly foreignKeysNeedIndexes?: boolean;
  /**
   * Takes the lock of this database's migrations if it is free, without waiting. It must end with the connection.
   * A database whose transactions exclude each other needs none.
   */
  tryLock?(query: MigrationQuery): Promise<boolean>;
  unlock?(query: MigrationQuery): Promise<void>;
  /** Makes statements give up on a lock after so long, and gives the way to put the setting back. */
  limitLockWaits?(query: MigrationQuery, milliseconds: number): Promise<() => Promise<void>>;
  /** Needed where a step asks for `withoutForeignKeys`. */
  readonly foreignKeys?: ForeignKeySwitch;

  /** Changes columns, constraints and options. Where keys can be altered, foreign keys are not among the changes. */
  alterTable(change: TableChange, tools: MigrationTools): MigrationStep[];
  /** `change` has the one column, and the checks and indexes whose text changes with it. */
  renameColumn(change: TableChange, tools: MigrationTools): MigrationStep[];
  renameTable(before: Table, after: Table, tools: MigrationTools): MigrationStep[];
  dropTable(table: Table, tools: MigrationTools): MigrationStep[];
  /** The two are needed with the capability `alterConstraints`. */
  dropForeignKey?(table: Table, key: TableConstraint, tools: MigrationTools): MigrationStep[];
  addForeignKey?(table: Table, key: TableConstraint, tools: MigrationTools): MigrationStep[];
  /** The steps that go before and after those for its columns. Where it gives none, the object is made anew. */
  alterObject?(
    before: SchemaObject,
    after: SchemaObject,
    tools: MigrationTools,
  ): { first: MigrationStep[]; last: MigrationStep[] } | undefined;

  /** A condition that holds for a value which the type would refuse or change, where standard SQL cannot say that. */
  misfit?(value: string, from: SqlType, to: SqlType): string | undefined;
  /** Some text in a form that equals only the very same text, where a collation may overlook case, accents or spaces. */
  exactText?(value: string): string;
  /** One spelling for all the names of a type, whether DDL wrote it or the inspector read it. */
  canonicalType(spelling: string): string;
}

/** Runs one statement on the migration's connection, and gives its rows as text, with NULL as the empty string. */
export type MigrationQuery = (sql: string, parameters?: readonly string[]) => Promise<(readonly string[])[]>;

/** Turns off the actions and checks of foreign keys for one transaction. */
export interface ForeignKeySwitch {
  /** The statements that do it, for a script. */
  readonly sql: { readonly off: string; readonly check: string; readonly on: string };
  /** Called outside any transaction. It gives the way to turn them on again, or nothing if they stayed on. */
  turnOff(query: MigrationQuery): Promise<(() => Promise<void>) | undefined>;
  /** The number of rows that refer to nothing, by table. */
  violations(query: MigrationQuery): Promise<Map<string, number>>;
}

/** One step of a migration. Without `transactionalDdl`, a step that changes the schema sends one statement at most. */
export interface MigrationStep {
  /** Its statements, as far as they are known without the database. */
  readonly sql: readonly string[];
  /** Its statements, for the database as it is just then. */
  resolve?(database: LiveDatabase): Promise<readonly string[]>;
  /** It runs outside any transaction, and running it again does no harm. */
  readonly alone?: boolean;
  /** It only changes rows, so it can be rolled back on any database. */
  readonly changesRows?: boolean;
  /** It only finds out whether the next steps are safe, so a script leaves it out. */
  readonly isProbe?: boolean;
  /** Its transaction must run with foreign keys off. */
  readonly withoutForeignKeys?: boolean;
}

/** The database, as a step sees it when it is about to run. */
export interface LiveDatabase {
  readonly query: MigrationQuery;
  /** The name that the database has for a constraint, which is found by its structure. Undefined if it is gone. */
  nameOf(table: Table, constraint: TableConstraint): Promise<string | undefined>;
  /** What the database's table has and its history does not say, other than indexes and triggers, each in words. */
  unknownParts(table: Table): Promise<string[]>;
  /** Ends the migration with this message. */
  refuse(message: string): never;
}

/** The pieces of DDL from which a dialect puts its ALTER statements together. */
export interface MigrationTools {
  readonly flavor: SqlFlavor;
  readonly ddl: DdlCompiler;
  /** Where a table that names no schema is. */
  readonly defaultSchema: string;
  quote(name: string): string;
  qualified(schema: string | undefined, name: string): string;
  literal(text: string): string;
  /** A column's definition, with its name. It has the checks that are written in it only with `withChecks`. */
  column(column: Column, withChecks?: boolean): string;
  /** `DEFAULT …`, or nothing. */
  defaultClause(column: Column): string;
  /** The expression of a computed column, or nothing. */
  computed(column: Column): string;
  /** What follows the columns in CREATE TABLE. */
  tableOptions(table: Table): string;
  /** Every key, check and index of a table. */
  constraints(table: Table): readonly TableConstraint[];
  /** Whether some SQL has this name in it, bare or quoted. */
  mentions(sql: string, name: string): boolean;
  /** Whether some SQL reads or writes a table of this name. */
  usesTable(sql: string, name: string): boolean;
  /** Refuses a change that the database cannot make. */
  refuse(message: string): never;
}

/** A key, a check or an index as one database gets it. The check of an enum is one too. */
export interface TableConstraint {
  readonly kind: "primaryKey" | "unique" | "check" | "foreignKey" | "index";
  /** As it is stored, where the history gives one. */
  readonly name: string | undefined;
  /** The name under which to add it. */
  readonly newName: string;
  /** Without its name, as in `UNIQUE (a, b)`. For an index, the whole statement. */
  readonly definition: string;
  /** The columns that it is on or that it reads. */
  readonly columns: readonly string[];
  readonly index?: Index;
  /** The column in whose definition a check is written. */
  readonly inColumn?: string;
  readonly references?: { readonly table: Table; readonly columns: readonly string[] };
  readonly notValid?: boolean;
  /** The migration asks that writers are not blocked while it is made or dropped. */
  readonly online?: boolean;
}

/** A column that is added, changed or dropped. */
export interface ColumnChange {
  readonly before: Column | undefined;
  readonly after: Column | undefined;
  /** Its new values, as SQL over the old row. Unset where they are the old ones, or a new column's default. */
  readonly value?: string;
  /** What `value` has in place of NULL. It is given where `value` changes nothing else. */
  readonly fill?: string;
  /** `value` is the same for every row. */
  readonly constant?: boolean;
  /** `value` only converts between two types, by the library's rules. */
  readonly converts?: boolean;
  readonly online?: boolean;
}

/** All that a run of operations does to one table. */
export interface TableChange {
  readonly before: Table;
  readonly after: Table;
  readonly columns: readonly ColumnChange[];
  readonly dropped: readonly TableConstraint[];
  readonly added: readonly TableConstraint[];
}
