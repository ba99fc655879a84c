import type { IdentityOptions } from "../../sql/schema/column-spec.js";
import type { SchemaObject, SchemaObjectKind } from "../../sql/schema/schema-object.js";
import type { SequenceOptions } from "../../sql/schema/sequence.js";
import type { StorageSettings } from "../../sql/schema/table-options.js";
import type { LegacyTimestamp, TypeDetails, TypeName } from "../../sql/types/sql-type.js";

/** Runs one query, written with the flavor's own placeholders, and gives its rows as arrays. */
export type CatalogQuery = (sql: string, parameters?: readonly string[]) => Promise<unknown[][]>;

/**
 * Reads a database's structure. Each method takes a fixed number of queries, however many tables there are,
 * and a schema that does not exist is an empty one.
 */
export interface Introspector {
  naming(query: CatalogQuery): Promise<NamingRules>;
  /** The schemas that users made, without the database's own. */
  schemaNames(query: CatalogQuery): Promise<string[]>;
  /** Tables and views. */
  listTables(query: CatalogQuery, schema: string): Promise<TableSummary[]>;
  /** Describes the tables and views that have one of `names`, or all of them. It may describe more than was asked. */
  describeTables(
    query: CatalogQuery,
    schema: string,
    names?: readonly string[],
    options?: DescribeOptions,
  ): Promise<TableDescription[]>;
  sequences(query: CatalogQuery, schema: string): Promise<SequenceDescription[]>;
  /** The objects other than tables, views and sequences. Without it, `createAll` takes them to be missing. */
  listObjects?(query: CatalogQuery, schema: string): Promise<ObjectSummary[]>;
  /** The same objects and the free sequences, each with all that makes it again. It may take a query for each. */
  describeObjects?(query: CatalogQuery, schema: string): Promise<SchemaContents>;
  /** The schemas that together make up the connection's database. Without it, that is the default schema alone. */
  ownSchemas?(query: CatalogQuery): Promise<string[]>;
}

/** How much `describeTables` must say. */
export interface DescribeOptions {
  /**
   * All that it takes to make each table again as it is, such as a rule that only restates the default, at the cost
   * of a query for each if need be.
   */
  readonly exact?: boolean;
}

/** What a schema holds beside its tables and views. */
export interface SchemaContents {
  /** Without their schema, but for an extension that lies in another, and with SQL for this database alone. */
  readonly objects: readonly SchemaObject[];
  /** What was met and cannot be declared, each in words for a warning: `the operator ===(text, text)`. */
  readonly uncarried: readonly string[];
}

/** A name, with the schema that holds it. */
export interface PlacedName {
  readonly schema: string;
  readonly name: string;
}

/** What tells an object from the others of its schema. */
export interface ObjectSummary {
  readonly kind: SchemaObjectKind;
  readonly name: string;
  /** The table that a trigger, a rule or a policy is on. */
  readonly table?: string;
  /** The arguments of a routine, where several may have one name. */
  readonly arguments?: string;
}

/** How a connection finds a table by its name. */
export interface NamingRules {
  /** Where a table goes when no schema is named. Undefined when the connection has none. */
  readonly defaultSchema: string | undefined;
  /** The schemas in which a name with none is looked for after the default one, in order. */
  readonly laterSchemas?: readonly string[];
  /** Whether `Users` and `users` name the same table. */
  readonly ignoresCase: boolean;
}

/** The name of a table or a view, and which of the two it is. */
export interface TableSummary {
  readonly name: string;
  readonly kind: "table" | "view";
}

/** A table or a view, as the database describes it. SQL fragments are in the database's own dialect. */
export interface TableDescription extends TableSummary {
  readonly schema: string;
  readonly columns: readonly ColumnDescription[];
  readonly primaryKey?: KeyDescription;
  readonly foreignKeys: readonly ForeignKeyDescription[];
  readonly uniqueConstraints: readonly KeyDescription[];
  readonly checkConstraints: readonly CheckDescription[];
  /** Without those that only back the primary key or a unique constraint. */
  readonly indexes: readonly IndexDescription[];
  readonly comment?: string;
  /** The SELECT of a view. */
  readonly definition?: string;
  /** The same without the name of the database, where `definition` holds that. */
  readonly query?: string;
  /** The table of which this one is a partition. */
  readonly partitionOf?: string;
  /** The tables whose columns this one inherits. */
  readonly inherits?: readonly string[];
  /** Why the columns could not be read, as for a view over a table that is gone. */
  readonly unreadable?: string;
  /** The names of its triggers. */
  readonly triggers?: readonly string[];
  /** Its exclusion constraints, each with its `operators`. */
  readonly exclusions?: readonly IndexDescription[];
  /** The settings that it would not have by itself, as a table's `options` take them for this database. */
  readonly options?: StorageSettings;
  /** The view stores its rows. */
  readonly materialized?: boolean;
  /** The module of a virtual table, with its arguments. */
  readonly virtual?: string;
  /** It holds the data of a virtual table, which makes it by itself. */
  readonly shadow?: boolean;
  /** What follows PARTITION BY. */
  readonly partitionBy?: string;
  /** `FOR VALUES …` or `DEFAULT`, for a partition. */
  readonly partitionBound?: string;
  /** The schema of each of `partitionOf` or `inherits`, where any is another. */
  readonly parentSchemas?: readonly string[];
  /** The types, sequences, functions and extensions that it cannot be made without. */
  readonly requires?: readonly PlacedName[];
  /** What it has and a declaration cannot say, each in words for a warning. */
  readonly uncarried?: readonly string[];
}

/** A column, as the database describes it. */
export interface ColumnDescription {
  readonly name: string;
  readonly type: TypeDescription;
  readonly nullable: boolean;
  /** The default, as a SQL expression. */
  readonly default?: string;
  /** Set when the database numbers the rows. With "always", it refuses a number that it is given. */
  readonly identity?: "always" | "byDefault";
  /** Set for a column that is computed from the others. */
  readonly computed?: { readonly expression: string; readonly stored: boolean };
  /** What the database assigns whenever the row changes, as a SQL expression. */
  readonly onUpdate?: string;
  readonly comment?: string;
  /** Set where it is not the one that its table or its type gives. */
  readonly collation?: string;
  readonly charset?: string;
  /** The number of a deleted row is not given again, where a column has to ask for that. */
  readonly autoincrement?: boolean;
  /** Set for a standard identity column. */
  readonly identityOptions?: IdentityOptions;
  /** The sequence that it owns and draws from, unless that is just as `generated()` would make it. */
  readonly sequence?: { readonly name: string; readonly options: SequenceOptions };
  /** The default is that of its type. */
  readonly defaultOfType?: boolean;
  /** It has no declaration of its own, beside that of its table's parent. */
  readonly inherited?: boolean;
  /** What else its definition says. */
  readonly clause?: string;
}

/** The nearest of Alkahest's types. With the kind "unknown", values pass through as the driver gives them. */
export type TypeDescription = {
  /** The type as the database spells it. */
  readonly native: string;
  /** How a model declares the type. Without it, a model gives the kind and the native name. */
  readonly declaration?: TypeDeclaration;
} & TypeShape;

/** What a model says of a type beyond its kind. */
export interface TypeDeclaration extends TypeDetails {
  /** The library's DDL spells the type as the database has it, so the model needs no native name. */
  readonly usual: boolean;
  /** Where it is not the kind. */
  readonly name?: TypeName;
  /** For an array: its innermost elements, and how many levels it has. */
  readonly of?: { readonly element: TypeDescription; readonly depth: number };
}

/** A kind of type, with the sizes that belong to that kind. */
export type TypeShape =
  | { readonly kind: "smallint" | "bigint"; readonly unsigned?: boolean }
  /** `wide` when it holds more than a signed 32-bit integer does. */
  | { readonly kind: "integer"; readonly unsigned?: boolean; readonly wide?: boolean }
  | { readonly kind: "decimal"; readonly precision?: number; readonly scale?: number }
  | { readonly kind: "varchar"; readonly length: number }
  /** `precision` counts the digits kept after the seconds. */
  | { readonly kind: "time"; readonly precision?: number }
  | {
      readonly kind: "timestamp";
      readonly precision?: number;
      readonly withTimeZone?: boolean;
      /** As in `t.timestamp()`, for a database with no timestamp type of its own. */
      readonly storage?: "epochMilliseconds";
      readonly legacy?: LegacyTimestamp;
    }
  | { readonly kind: "binary"; readonly length?: number }
  | { readonly kind: "enum"; readonly values: readonly string[] }
  | { readonly kind: "float" | "boolean" | "text" | "date" | "uuid" | "json" }
  /** `asText` when the driver gives every value as a string. */
  | { readonly kind: "unknown"; readonly asText?: boolean };

/** A primary key or a unique constraint, with its columns in the key's order. */
export interface KeyDescription {
  readonly name?: string;
  readonly columns: readonly string[];
  /** When a deferrable key is checked, unless the transaction says otherwise. */
  readonly deferrable?: "immediate" | "deferred";
  /** Set where a column has an order, a prefix or a collation. */
  readonly parts?: readonly IndexPartDescription[];
  readonly include?: readonly string[];
  readonly nullsNotDistinct?: boolean;
  /** What else its definition says. */
  readonly clause?: string;
  /** Its table has it from a parent. */
  readonly inherited?: boolean;
}

/** A foreign key's rule, other than NO ACTION. */
export type ReferentialRule = "cascade" | "set null" | "set default" | "restrict";

/** A foreign key, whose two lists of columns pair up in order. */
export interface ForeignKeyDescription extends KeyDescription {
  readonly referencedSchema: string;
  readonly referencedTable: string;
  /** Empty when the key names no columns and its table is missing. */
  readonly referencedColumns: readonly string[];
  /** Left out for NO ACTION. */
  readonly onDelete?: ReferentialRule;
  readonly onUpdate?: ReferentialRule;
  /** In an exact description, the rules that do what no rule would, and that the database shows all the same. */
  readonly stated?: Readonly<Partial<Record<"onDelete" | "onUpdate", "restrict" | "no action">>>;
  readonly match?: "full";
  /** The rows from before it have not been checked. */
  readonly notValid?: boolean;
}

/** A CHECK constraint, with its condition as SQL. */
export interface CheckDescription extends Pick<KeyDescription, "clause" | "inherited"> {
  readonly name?: string;
  readonly expression: string;
  /** The rows from before it have not been checked. */
  readonly notValid?: boolean;
  /** In an exact description, the column in whose definition it stands, where that makes a difference. */
  readonly column?: string;
}

/** An index, as the database describes it. */
export interface IndexDescription extends Omit<KeyDescription, "columns"> {
  readonly name: string;
  readonly unique: boolean;
  readonly parts: readonly IndexPartDescription[];
  /** The condition of a partial index. */
  readonly where?: string;
  /** The method, unless it is the usual one. */
  readonly using?: string;
  readonly with?: StorageSettings;
  /** For an exclusion constraint, the operator of each part. */
  readonly operators?: readonly string[];
  readonly comment?: string;
  /** False for what a failed build left, which no query uses. Left out otherwise. */
  readonly valid?: boolean;
  /** In an exact description, it may be one that the database made by itself for a foreign key. */
  readonly implicit?: boolean;
}

/** Has either a `column` or an `expression`. */
export interface IndexPartDescription {
  readonly column?: string;
  readonly expression?: string;
  readonly descending?: boolean;
  /** Each of these is set where it is not the usual one. */
  readonly nulls?: "first" | "last";
  readonly operatorClass?: string;
  readonly prefix?: number;
  readonly collation?: string;
}

/** A sequence, as the database describes it. */
export interface SequenceDescription {
  readonly name: string;
  /** Left out where the catalog does not hold them. */
  readonly start?: bigint;
  readonly increment?: bigint;
}
