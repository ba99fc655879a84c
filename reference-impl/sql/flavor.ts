import type { CompileOptions, SqlCompiler } from "./compiler/compiler.js";
import type { DdlCompiler } from "./ddl/ddl-compiler.js";
import type { Column } from "./schema/column.js";
import type { Table } from "./schema/table.js";
import type { SqlType } from "./types/sql-type.js";

/** What a database can do, with the meaning of each flag. Scenarios skip by these names alone. */
export const CAPABILITIES = {
  savepoints: "SAVEPOINT, RELEASE and ROLLBACK TO work.",
  insertReturning: "INSERT takes a RETURNING clause.",
  updateReturning: "UPDATE takes a RETURNING clause.",
  deleteReturning: "DELETE takes a RETURNING clause.",
  sequences: "A column can draw its values from a named sequence.",
  schemas: "One connection reaches tables in several named schemas.",
  alterConstraints: "A foreign key can be added to, and dropped from, an existing table.",
  transactionalDdl: "DDL takes part in the transaction, and is undone by its rollback.",
  fullOuterJoin: "FULL OUTER JOIN works.",
  rowLocks: "A SELECT can lock the rows that it reads.",
  concurrentWriters: "Several transactions can write at once. Without it, a transaction begins at its first write.",
  concurrentReaders: "While one connection has a transaction open, another can read.",
  isolationLevels: "A transaction can choose among READ COMMITTED, REPEATABLE READ and SERIALIZABLE.",
  serverSideCursors: "A stream reads from a cursor on the server, so other statements can run between its chunks.",
  abortsOnError: "After a failed statement, the transaction refuses all work until it is rolled back.",
  exactTextEquality: "By default, text is equal only when it is the same characters.",
  ownSession: "A connection keeps one session for its whole life, which it does not behind a transaction pooler.",
  server: "The database is a server, which can close a connection from its side.",
} as const;

/** More of the same, which a flavor may leave unsaid. It then lacks them. */
export const OPTIONAL_CAPABILITIES = {
  arrays: "An array is a type of the database's own, and not JSON.",
  containment: "A query can look inside arrays and JSON, with `contains`, `overlaps` and `any`.",
  textSearch: "`match` searches any text, in a named language, with no index made for it.",
  vectors: "The database has vectors, and computes their distances.",
  distinctOn: "DISTINCT ON works.",
  richConstraints: "There are deferrable, exclusion and NOT VALID constraints, operator classes and INCLUDE.",
  richRelations: "There are materialized views, inherited tables, partitions that are tables, policies and rules.",
  onUpdateClause: "A column can have an ON UPDATE clause.",
  lateralJoins: "A subquery in a FROM can be LATERAL.",
  nullsNotDistinct: "A unique key or index can count two NULLs as equal.",
  indexPrefixes: "An index can hold only the start of a text, or be FULLTEXT.",
  virtualTables: "A module, such as FTS5, can serve a table.",
  partialIndexes: "An index can hold only the rows that meet a condition.",
  deferrableForeignKeys: "A foreign key can be deferred until the commit.",
  primaryKeysRequired: "The database refuses to write to a table that has no primary key.",
  ddlPreempts: "DDL does not wait for the transactions that use its table. It aborts them.",
  migrations: "The dialect has `migrations`, and a connection its own session. No flavor says this one itself.",
  lockingReads: "A select can lock, by `rowLocks` or by taking the one writer's turn. No flavor says this one itself.",
  builtInFamily:
    "The flavor's family is a built-in one, for which a scenario has SQL text. No flavor says this one itself.",
  explainedCommits: "A COMMIT that fails tells which key was broken. No flavor says this one itself.",
  builtInDriver:
    "The driver is a built-in one, which looks at a table before it writes. No flavor says this one itself.",
  builtInSqlite: "The built-in SQLite driver loads on this machine. No flavor says this one itself.",
} as const;

/** What nearly every database can do, so that a flavor has these unless it says `false`. */
export const USUAL_CAPABILITIES = {
  foreignKeyActions: "A foreign key can cascade, and set null.",
  foreignKeysAnywhere: "A foreign key can point to a table that points back, or to one in another schema.",
  timelyKeyChecks:
    "A foreign key refuses only what would break it. Without this it is checked eagerly, and may refuse more.",
  writersWait:
    "A write waits for another transaction that holds its row, and meets the latest version. It does not conflict.",
  fullCatalog:
    "The database keeps a constraint's name and an index's direction, and an error tells which key was broken.",
} as const;

/** The name of a capability that a flavor may leave unsaid. */
export type OptionalCapability = keyof typeof OPTIONAL_CAPABILITIES | keyof typeof USUAL_CAPABILITIES;

/** The name of something that only some databases can do. */
export type Capability = keyof typeof CAPABILITIES;

/** For each capability, whether a database has it. */
export type Capabilities = Readonly<Record<Capability, boolean>>;

/** The same, with the optional capabilities that a flavor chooses to state. */
export type FlavorCapabilities = Capabilities & Readonly<Partial<Record<OptionalCapability, boolean>>>;

/** What drivers are handed: never a Date, and no object but bytes and the arrays that a flavor's own compiler makes. */
export type DriverValue = null | string | number | bigint | boolean | Uint8Array | readonly DriverValue[];

/** Carries one type across the driver. Neither function sees null. */
export interface Codec {
  /** From a value that its type has checked. Throws `InvalidValueError` if the database cannot hold it exactly. */
  encode(value: unknown): DriverValue;
  /** To the type's value. Left out when the driver's value is already right. */
  decode?(raw: unknown): unknown;
}

/** The most that a database and its driver take. */
export interface Limits {
  /**
   * Bound parameters in one statement. Batches are cut to fit, but an IN list is not: either the compiler's `membership`
   * gathers a longer one into few parameters, or the driver writes its values in, as `inlineMysqlValues` does.
   */
  readonly parameters: number;
  /** Bytes in an identifier. */
  readonly identifierLength: number;
  /** Bytes in one statement, with its parameters. */
  readonly statementBytes: number;
}

/** A database's kinds of quoting beyond standard SQL's, by which `:name` parameters are found in SQL text. */
export interface Quoting {
  /** A backslash escapes the next character in any string. */
  readonly backslashEscapes?: boolean;
  /** `$tag$…$tag$`, and `E'…'` with backslash escapes. */
  readonly dollarQuotes?: boolean;
  readonly backticks?: boolean;
  /** Names in `[…]`. */
  readonly brackets?: boolean;
  /** `#` starts a comment, and `--` does only before a space. */
  readonly hashComments?: boolean;
  readonly nestedComments?: boolean;
}

/**
 * How a database computes, where databases differ. The ORM works out hybrids and bulk updates in memory only as far as
 * these allow, so leaving one out is always safe.
 */
export interface ValueRules {
  /** Text sorts by code point, whatever the locale. */
  readonly textOrder?: "codePoint";
  /** LIKE tells all characters apart, or all but the two cases of an ASCII letter. */
  readonly like?: "exact" | "asciiCaseless";
  /** `lower` and `upper` change only ASCII letters. */
  readonly casing?: "ascii";
  /** The digits up to which decimals are computed exactly. The default is 15, as in a float. */
  readonly decimalDigits?: number;
  /** How null sorts where an order does not say. Without it, a page says so itself, and takes null as the lowest. */
  readonly nullOrder?: "lowest" | "highest";
  /** A native enum is sorted by its members' positions, though `<` compares their text. */
  readonly nativeEnums?: "sortOnlyByPosition";
}

/** A write of many rows, for a database that can take each column's values as one array. */
export type ArrayBatch = { readonly table: Table; readonly rowCount: number } & (
  | { readonly kind: "insert"; readonly columns: Columns; readonly returning: Columns }
  | { readonly kind: "update"; readonly set: Columns; readonly where: Columns }
);

type Columns = readonly Column[];

/** One variety of SQL: all that is needed to compile for a database, with no driver and no connection. */
export interface SqlFlavor {
  readonly name: string;
  /** Shared by flavors that spell their types alike, as MariaDB and MySQL do. The default is `name`. */
  readonly family?: string;
  readonly parameterStyle: "question" | "numbered";
  readonly capabilities: FlavorCapabilities;
  readonly limits: Limits;
  readonly quoting?: Quoting;
  readonly valueRules?: ValueRules;
  readonly Compiler: new (flavor: SqlFlavor, options?: CompileOptions) => SqlCompiler;
  readonly DdlCompiler: new (flavor: SqlFlavor, defaultSchema?: string) => DdlCompiler;
  /** The codec of a built-in type. Custom types are unwrapped before this is asked. */
  codec(type: SqlType): Codec;
  /**
   * The statement for a batch, with an array of encoded values for each of `columns`, or of `set` and then `where`.
   * Returned rows must come in the arrays' order. Where it gives none, each value has its own placeholder.
   */
  arrayBatch?(batch: ArrayBatch): string | undefined;
  /** @internal The same, with one parameter: a JSON array of the rows, which has no escapes in it. */
  documentBatch?(batch: ArrayBatch): string | undefined;
}
