import { checkChoice, checkName, checkOptions } from "../checks.js";
import { ArgumentError } from "../errors.js";
import type { Expression } from "../expressions/expression.js";
import { innermostType, isInteger, isText, sqlType, type SqlType, type TypeDetails } from "../types/sql-type.js";
import type { ByDatabase } from "./per-database.js";
import { checkCounter, COUNTER_OPTIONS, type CounterOptions, type Sequence } from "./sequence.js";
import { warnUnlessFlag } from "./idle-settings.js";
import { checkClause, checkComment, checkFlags } from "./setting-checks.js";

/** What happens to the rows that refer to one that is deleted, or whose key changes. */
export type ReferentialAction = "cascade" | "set null" | "set default" | "restrict" | "no action";

/** The name and the rules of a foreign key. */
export interface ReferenceOptions {
  readonly name?: string;
  readonly onDelete?: ReferentialAction;
  readonly onUpdate?: ReferentialAction;
  /** With "deferred", the key is checked at the commit. With "immediate", a transaction may ask for that. */
  readonly deferrable?: "immediate" | "deferred";
  /** The target is in the default schema, even if this table's own schema has one of that name. */
  readonly inDefaultSchema?: boolean;
  /** With "full", the key's columns are all NULL or none is. */
  readonly match?: "full";
  /** The rows that are there when it is added are not checked. It needs a name. */
  readonly notValid?: boolean;
  /** @internal Its table has it from a parent, so it is not created. */
  readonly inherited?: boolean;
}

/** How an identity column is numbered. */
export interface IdentityOptions extends CounterOptions {
  /** The database refuses a number that it is given, where it has identity columns. */
  readonly always?: boolean;
  readonly sequenceName?: string;
}

/** A constant, a function called for each row, or SQL written into the statement. */
export type DefaultValue<T> = T | (() => T) | Expression<T>;

export interface ColumnSettings {
  readonly name?: string;
  readonly key?: string;
  readonly nullable?: boolean;
  readonly primaryKey?: boolean;
  readonly generated?: boolean;
  readonly sequence?: Sequence;
  readonly identity?: IdentityOptions;
  readonly autoincrement?: boolean;
  readonly unique?: boolean;
  readonly index?: boolean;
  readonly default?: unknown;
  readonly onUpdate?: unknown;
  readonly serverDefault?: unknown;
  /** False where `serverDefault` is not written as a DEFAULT clause. */
  readonly defaultClause?: boolean;
  /** What the database assigns by itself when the row changes, so that it must be read back. */
  readonly serverOnUpdate?: Expression;
  /** `serverOnUpdate` is written as the column's ON UPDATE clause. */
  readonly onUpdateClause?: boolean;
  readonly computed?: Expression;
  readonly virtual?: boolean;
  readonly comment?: string;
  readonly inherited?: boolean;
  readonly clause?: ByDatabase<string>;
  readonly references?: ReferenceOptions & { readonly target: string };
  readonly deferred?: { readonly group: string | undefined };
  readonly version?: boolean;
  readonly hidden?: boolean;
  /** Something other than the constructor supplies it. */
  readonly optional?: boolean;
}

export function checkReferenceOptions(owner: string, options: ReferenceOptions): void {
  checkOptions(owner, options, ["name", "onDelete", "onUpdate", "deferrable", "inDefaultSchema", "match", "notValid"]);
  warnUnlessFlag("inDefaultSchema", options.inDefaultSchema);
  checkChoice("match", options.match, ["full"]);
  checkNotValid(options);
  checkChoice("deferrable", options.deferrable, ["immediate", "deferred"]);
  for (const rule of ["onDelete", "onUpdate"] as const) {
    checkChoice(rule, options[rule], ["cascade", "set null", "set default", "restrict", "no action"]);
  }
}

export function checkNotValid(options: { readonly name?: string; readonly notValid?: boolean }): void {
  checkFlags(options, "notValid");
  if (options.notValid && options.name === undefined) {
    throw new ArgumentError("A constraint that is notValid needs a name, by which it is validated later.");
  }
}

function given<T>(method: string, value: T): T {
  if (value === undefined) throw new ArgumentError(`${method}() was given undefined. Use null for SQL NULL.`);
  return value;
}

/**
 * Describes a column before it joins a table. Each method gives a new description. The keys of `Marks` say what else
 * the compiler knows of it, such as that it is a key.
 */
export class ColumnSpec<T = unknown, Optional extends boolean = boolean, Marks = object> {
  /** For type inference only. */
  declare readonly field: { kind: "column"; value: T; optional: Optional; marks: Marks };
  readonly type: SqlType;
  readonly settings: ColumnSettings;

  constructor(type: SqlType, settings: ColumnSettings = {}) {
    this.type = type;
    this.settings = Object.freeze(settings);
    Object.freeze(this);
  }

  #with<U = T, O extends boolean = Optional, M = Marks>(settings: ColumnSettings): ColumnSpec<U, O, M> {
    return new ColumnSpec(this.type, { ...this.settings, ...settings });
  }

  #typed(details: TypeDetails): ColumnSpec<T, Optional, Marks> {
    return new ColumnSpec(sqlType(this.type.name, { ...this.type, ...details }), this.settings);
  }

  #checkText(method: string): void {
    const type = innermostType(this.type);
    if (!isText(type) && type.name !== "unknown") throw new ArgumentError(`Only a column of text takes ${method}().`);
  }

  /** The name in SQL. */
  named(name: string): ColumnSpec<T, Optional, Marks> {
    return this.#with({ name: checkName("A column's name", name) });
  }

  /** The key under which the table lists the column. */
  keyed(key: string): ColumnSpec<T, Optional, Marks> {
    return this.#with({ key: checkName("A column's key", key) });
  }

  nullable(): ColumnSpec<T | null, true, Marks> {
    return this.#with({ nullable: true });
  }

  primaryKey(): ColumnSpec<T, Optional, Marks & { key?: true }> {
    return this.#with({ primaryKey: true });
  }

  /** The database numbers the rows: by the sequence where it has sequences, and in its own way otherwise. */
  generated(sequence?: Sequence): ColumnSpec<T, true, Marks> {
    if (!isInteger(this.type)) {
      throw new ArgumentError("Only an integer column can be generated(). Use default() or serverDefault().");
    }
    return this.#with({ generated: true, sequence });
  }

  /** `generated()`, as a standard identity column where the database has those. */
  identity(options: IdentityOptions = {}): ColumnSpec<T, true, Marks> {
    checkOptions("identity()", options, ["always", ...COUNTER_OPTIONS, "sequenceName"]);
    checkFlags(options, "always");
    checkCounter(options);
    if (options.sequenceName !== undefined) checkName("A sequence's name", options.sequenceName);
    return this.generated().#with({ identity: Object.freeze({ ...options }) });
  }

  /** `generated()`, and the number of a deleted row is not given again: SQLite's AUTOINCREMENT. */
  autoincrement(): ColumnSpec<T, true, Marks> {
    return this.generated().#with({ autoincrement: true });
  }

  /** Stored in the database, beside the column. */
  comment(text: string): ColumnSpec<T, Optional, Marks> {
    checkComment(text ?? null);
    return this.#with({ comment: text });
  }

  /** The column comes from the table's parent, by `inherits` or `partitionOf`, and is not declared again in DDL. */
  inherited(): ColumnSpec<T, Optional, Marks> {
    return this.#with({ inherited: true });
  }

  /** Words for the end of the column's definition, by database: `clause({ mysql: "INVISIBLE" })`. */
  clause(words: ByDatabase<string>): ColumnSpec<T, Optional, Marks> {
    checkClause(words ?? null);
    return this.#with({ clause: Object.freeze({ ...this.settings.clause, ...words }) });
  }

  unique(): ColumnSpec<T, Optional, Marks> {
    return this.#with({ unique: true });
  }

  index(): ColumnSpec<T, Optional, Marks> {
    return this.#with({ index: true });
  }

  /** Supplied by the library when an INSERT leaves the column out. */
  default(value: DefaultValue<T>): ColumnSpec<T, true, Marks> {
    return this.#with({ default: given("default", value) });
  }

  /** Supplied by the library when an UPDATE leaves the column out. */
  onUpdate(value: DefaultValue<T>): ColumnSpec<T, Optional, Marks> {
    return this.#with({ onUpdate: given("onUpdate", value) });
  }

  /** The DEFAULT clause of the column's DDL. With `clause: false` it writes none, for what a domain or a trigger gives. */
  serverDefault(value: T | Expression, options: { readonly clause?: boolean } = {}): ColumnSpec<T, true, Marks> {
    checkOptions("serverDefault()", options, ["clause"]);
    checkFlags(options, "clause");
    const serverDefault = given("serverDefault", value);
    return this.#with({ serverDefault, ...(options.clause !== undefined && { defaultClause: options.clause }) });
  }

  /** A generated column, which is read and never written. It is stored, unless it is `virtual` and can be. */
  computed(
    expression: Expression,
    options: { readonly virtual?: boolean } = {},
  ): ColumnSpec<T, true, Marks & { computed?: true }> {
    checkOptions("computed()", options, ["virtual"]);
    checkFlags(options, "virtual");
    return this.#with({ computed: given("computed", expression), ...options });
  }

  /**
   * The database assigns this when the row changes, so it is read back. With `clause`, it is the column's ON UPDATE
   * clause. Without, it writes no DDL, and is for what a trigger does.
   */
  serverOnUpdate(expression: Expression, options: { readonly clause?: boolean } = {}): ColumnSpec<T, Optional, Marks> {
    checkOptions("serverOnUpdate()", options, ["clause"]);
    checkFlags(options, "clause");
    const serverOnUpdate = given("serverOnUpdate", expression);
    return this.#with({ serverOnUpdate, ...(options.clause !== undefined && { onUpdateClause: options.clause }) });
  }

  /** The type as one kind of database spells it, such as `native("int unsigned", "mysql")`. Give it once for each. */
  native(name: string, database: string): ColumnSpec<T, Optional, Marks> {
    if (typeof name !== "string")
      throw new ArgumentError("native() takes the name of a type, then that of a database.");
    const nativeTo = checkName("The database of a native type", database);
    const { native: last, nativeTo: lastTo, otherNatives } = this.type;
    const earlier = Object.entries({ ...otherNatives, ...(lastTo !== undefined && { [lastTo]: last! }) });
    const others = earlier.filter(([each]) => each !== nativeTo);
    const kept = others.length > 0 ? Object.freeze(Object.fromEntries(others)) : undefined;
    return this.#typed({ native: name, nativeTo, ...((kept ?? otherNatives) && { otherNatives: kept }) });
  }

  /** An integer of as many bits, from zero up. A database that has none uses a wider type and a check. */
  unsigned(): ColumnSpec<T, Optional, Marks> {
    if (!isInteger(this.type)) throw new ArgumentError("Only an integer column can be unsigned().");
    return this.#typed({ unsigned: true });
  }

  /** How text is compared and sorted: on one kind of database, or without `database` on all others. */
  collate(name: string, database?: string): ColumnSpec<T, Optional, Marks> {
    // SQLite takes a collation on a column of any type.
    if (database === undefined) this.#checkText("collate");
    const key = database === undefined ? "*" : checkName("The database of a collation", database);
    return this.#typed({ collation: Object.freeze({ ...this.type.collation, [key]: checkName("A collation", name) }) });
  }

  /** The column's character set on MySQL and MariaDB. Other databases have one for all their text. */
  charset(name: string): ColumnSpec<T, Optional, Marks> {
    this.#checkText("charset");
    return this.#typed({ charset: checkName("A character set", name) });
  }

  /** A foreign key to `"table.column"` or `"schema.table.column"`. */
  references(target: string, options: ReferenceOptions = {}): ColumnSpec<T, true, Marks> {
    if (typeof target !== "string" || !target.includes(".")) {
      throw new ArgumentError('references() takes a string such as "users.id".');
    }
    checkReferenceOptions("references()", options);
    return this.#with({ references: { ...options, target } });
  }

  /** Lets a model's constructor leave the column out, where a relationship, a setter or a listener supplies it. */
  optional(): ColumnSpec<T, true, Marks> {
    return this.#with({ optional: true });
  }

  /** A model leaves the column out of its queries until it is asked for. Columns of one group load together. */
  deferred(group?: string): ColumnSpec<T, Optional, Marks & { deferred?: true }> {
    return this.#with({ deferred: { group } });
  }

  /** A model's objects can read and assign it, and leave it out of JSON, spread, `console.log` and `plain()`. */
  hidden(): ColumnSpec<T, Optional, Marks & { hidden: true }> {
    return this.#with({ hidden: true });
  }

  /** A model counts its updates here, and refuses to overwrite a row whose count has moved. */
  version(): ColumnSpec<T, true, Marks & { version?: true }> {
    if (!isInteger(this.type)) throw new ArgumentError("Only an integer column can be a version().");
    return this.#with({ version: true });
  }
}
