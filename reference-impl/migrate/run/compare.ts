// Compares one table of the history with the database's description of it.
import type { DialectMigrations, TableConstraint } from "../../engine/migration-contract.js";
import type {
  ColumnDescription,
  IndexDescription,
  KeyDescription,
  TableDescription,
} from "../../engine/reflection/introspector.js";
import type { Column } from "../../sql/schema/column.js";
import { forDatabase } from "../../sql/schema/per-database.js";
import type { StorageSettings } from "../../sql/schema/table-options.js";
import type { Table } from "../../sql/schema/table.js";
import { collationName } from "../../sql/types/sql-type.js";
import type { Tools } from "../plan/tools.js";
import { isSameDefault, likeness } from "./likeness.js";

/** A way in which a database is not as its history says. */
export interface Difference {
  /** With "unknown", the database has something that the history does not. */
  readonly kind: "missing" | "changed" | "unknown";
  /** The table or the object. */
  readonly subject: string;
  readonly message: string;
}

/** A key or a check as the database has it. */
interface Found {
  readonly kind: TableConstraint["kind"];
  readonly name: string | undefined;
  readonly words: string;
  /** How well it fits one of the history: 0 not at all, 1 in its columns, 2 in all that can be seen. */
  fits(constraint: TableConstraint): number;
}

const WORDS = {
  primaryKey: "primary key",
  unique: "unique key",
  foreignKey: "foreign key",
  check: "check",
  index: "index",
};

const isSameList = (a: readonly (string | undefined)[], b: readonly (string | undefined)[]): boolean =>
  a.length === b.length && a.every((name, at) => name?.toLowerCase() === b[at]?.toLowerCase());

/** A server need not say which of its ordinary methods an index has. */
function methodOf(using: string | undefined): string | undefined {
  return /^(btree|hash|rtree)$/i.test(using ?? "") ? undefined : using?.toLowerCase();
}

function keyWords({ include, nullsNotDistinct }: Omit<KeyDescription, "columns">): string {
  return (include ? ` INCLUDE (${include.join(", ")})` : "") + (nullsNotDistinct ? " NULLS NOT DISTINCT" : "");
}

/** Whether a key is checked at the time that its definition says. */
function isCheckedAlike(definition: string, { deferrable }: KeyDescription): boolean {
  return /\bINITIALLY DEFERRED\b/.test(definition) === (deferrable === "deferred");
}

function ruleIn(definition: string, event: string): string | undefined {
  return new RegExp(`\\bON ${event} (CASCADE|SET NULL|SET DEFAULT|RESTRICT)\\b`).exec(definition)?.[1].toLowerCase();
}

export class TableComparison {
  readonly #table: Table;
  readonly #live: TableDescription;
  readonly #tools: Tools;
  readonly #dialect: DialectMigrations;
  readonly #pairs = new Map<TableConstraint, Found>();
  readonly #spare: Found[];

  constructor(table: Table, live: TableDescription, tools: Tools, dialect: DialectMigrations) {
    this.#table = table;
    this.#live = live;
    this.#tools = tools;
    this.#dialect = dialect;
    this.#spare = this.#found();
    const wanted = tools.constraints(table);
    const isNamed = (one: TableConstraint, found: Found): boolean =>
      found.name !== undefined && found.name === (one.name ?? one.newName);
    const rounds: ((one: TableConstraint, found: Found) => boolean)[] = [
      (one, found) => isNamed(one, found) && found.fits(one) === 2,
      (one, found) => one.kind !== "index" && found.fits(one) === 2,
      (one, found) => isNamed(one, found),
      (one, found) => one.kind !== "index" && found.fits(one) === 1,
    ];
    for (const matches of rounds) {
      for (const one of wanted.filter((each) => !this.#pairs.has(each))) {
        const at = this.#spare.findIndex((found) => found.kind === one.kind && matches(one, found));
        if (at >= 0) this.#pairs.set(one, this.#spare.splice(at, 1)[0]);
      }
    }
  }

  /** The database's name for a constraint of the table, or undefined if it lacks that. */
  nameOf(constraint: TableConstraint): string | undefined {
    const isIt = (one: TableConstraint): boolean =>
      one.kind === constraint.kind && one.definition === constraint.definition && one.name === constraint.name;
    const pair = [...this.#pairs].find(([one]) => isIt(one));
    return pair && (pair[1].name ?? constraint.newName);
  }

  /** The indexes that the history does not know, each with the SQL of all that it reads. */
  get unknownIndexes(): { name: string; reads: string }[] {
    const { quote } = this.#tools;
    const isUnknown = ({ name }: IndexDescription): boolean => this.#unknown().some((one) => one.name === name);
    return this.#live.indexes.filter(isUnknown).map(({ name, parts, where }) => ({
      name,
      reads: [...parts.map(({ column, expression }) => expression ?? quote(column!)), where].join(),
    }));
  }

  differences(): Difference[] {
    const table = this.#table;
    const subject = table.fullName;
    const differences: Difference[] = [];
    const say = (kind: Difference["kind"], message: string): void => void differences.push({ kind, subject, message });
    for (const column of table.columns) {
      const live = this.#live.columns.find(({ name }) => name === column.name);
      if (live === undefined) say("missing", `The column ${subject}.${column.name} is missing.`);
      else
        for (const [kind, words] of this.#columnDifferences(column, live))
          say(kind, `The column ${subject}.${column.name} ${words}.`);
    }
    for (const { name } of this.#live.columns) {
      if (!table.columns.some((column) => column.name === name))
        say("unknown", `The column ${subject}.${name} is not in the history.`);
    }
    const options = forDatabase<StorageSettings>(table.definition.options, this.#tools.flavor) ?? {};
    for (const [name, value] of Object.entries(this.#live.options ?? {})) {
      if (value === true && !options[name]) say("unknown", `The option ${name} of ${subject} is not in the history.`);
    }
    for (const one of this.#tools.constraints(table)) {
      const found = this.#pairs.get(one);
      const words = `${WORDS[one.kind]} ${one.name === undefined ? `on (${one.columns.join(", ")})` : `"${one.name}"`} of ${subject}`;
      if (found === undefined) say("missing", `The ${words} is missing.`);
      else if (found.fits(one) < 2)
        say("changed", `The ${words} is not ${one.definition.replace(/\s+/g, " ")}, but ${found.words}.`);
    }
    for (const { kind, name, words } of this.#unknown()) {
      say(
        "unknown",
        `The ${WORDS[kind]} ${name === undefined ? "" : `"${name}" `}of ${subject}, ${words}, is not in the history.`,
      );
    }
    return differences;
  }

  /** A partition or an heir has its parent's constraints too, under names of the server's. */
  #unknown(): Found[] {
    if (this.#table.parents.length > 0) return [];
    const taken = [...this.#pairs.values()];
    const isTwin = (one: Found, other: Found): boolean =>
      one.name !== undefined && one.name === other.name && [one.kind, other.kind].sort().join() === "index,unique";
    const indexNamed = (name: string | undefined): IndexDescription | undefined =>
      this.#live.indexes.find((index) => index.name === name);
    return this.#spare.filter(
      (one) =>
        !taken.some((other) => isTwin(one, other)) &&
        !(one.kind === "unique" && this.#spare.some((other) => isTwin(one, other))) &&
        !(one.kind === "index" && this.#isServers(indexNamed(one.name))),
    );
  }

  /** The index that a server makes for a foreign key or for a column that it numbers. */
  #isServers(index: IndexDescription | undefined): boolean {
    if (!this.#dialect.foreignKeysNeedIndexes || index === undefined || index.unique) return false;
    const numbered = this.#live.columns.filter(({ identity }) => identity).map(({ name }) => [name]);
    const names = index.parts.map(({ column }) => column);
    return [...this.#live.foreignKeys.map(({ columns }) => columns), ...numbered].some((columns) =>
      isSameList(columns, names),
    );
  }

  *#columnDifferences(column: Column, live: ColumnDescription): Generator<[Difference["kind"], string]> {
    const { ddl, flavor, defaultClause, computed } = this.#tools;
    const { canonicalType } = this.#dialect;
    const { generated, inherited } = column.settings;
    const declared = ddl.bareTypeName(column.type);
    // A database may number only a column whose type it spells in one way, or take only some names in a kind of table.
    const written = this.#tools
      .column(column)
      .slice(this.#tools.quote(column.name).length)
      .replace(/^ \/\*.*?\*\//, "")
      .trim()
      .split(" ")[0];
    if (![declared, written].some((name) => canonicalType(name) === canonicalType(live.type.native)))
      yield ["changed", `is ${live.type.native}, and should be ${declared}`];
    const isKey = column.primaryKey || this.#live.primaryKey?.columns.includes(live.name);
    if (live.nullable !== column.nullable && !isKey && !live.computed)
      yield ["changed", live.nullable ? "allows NULL, and should not" : "is NOT NULL, and should not be"];
    if (generated && !inherited && live.identity === undefined && live.default === undefined)
      yield ["changed", "is not numbered by the database"];
    if (live.autoincrement && !column.settings.autoincrement && !this.#dialect.foreignKeysNeedIndexes)
      yield ["unknown", "has AUTOINCREMENT, which is not in the history"];
    const fallback = defaultClause(column).slice("DEFAULT ".length) || undefined;
    if (
      !generated &&
      !isSameDefault(fallback, live.defaultOfType ? undefined : live.default, column.type.name === "binary")
    ) {
      const kind = fallback === undefined ? "unknown" : "changed";
      yield [
        kind,
        `has ${live.default ? `the default ${live.default}` : "no default"}, and should have ${fallback ?? "none"}`,
      ];
    }
    const [ours, theirs] = [computed(column), live.computed?.expression ?? ""];
    if (!ours !== !theirs || (ours && likeness(ours, theirs, this.#names) < 2))
      yield [
        ours ? "changed" : "unknown",
        `is ${theirs ? `computed as ${theirs}` : "not computed"}, and should ${ours ? `be ${ours}` : "not be"}`,
      ];
    const [wanted, has] = [collationName(column.type, flavor), live.collation];
    if (
      wanted === undefined &&
      has !== undefined &&
      !column.type.charset &&
      !column.type.element &&
      declared === ddl.typeName(column.type) &&
      !/ collate /i.test(declared)
    )
      yield ["unknown", `has the collation ${has}, which is not in the history`];
    else if (wanted !== undefined && has !== undefined && wanted.toLowerCase() !== has.toLowerCase())
      yield ["changed", `has the collation ${has}, and should have ${wanted}`];
  }

  get #names(): string[] {
    return this.#table.columns.map(({ name }) => name);
  }

  #found(): Found[] {
    const { primaryKey, uniqueConstraints, checkConstraints, foreignKeys, indexes, exclusions = [] } = this.#live;
    const on = (columns: readonly string[]): string => `on (${columns.join(", ")})`;
    const deferral = ({ deferrable }: KeyDescription): string =>
      deferrable === "deferred" ? " INITIALLY DEFERRED" : "";
    const key = (kind: Found["kind"], live: KeyDescription): Found => ({
      kind,
      name: live.name,
      words: on(live.columns) + keyWords(live) + deferral(live),
      fits: ({ columns, definition }) => {
        if (!isSameList(columns, live.columns)) return kind === "primaryKey" ? 1 : 0;
        const hasNulls = definition.includes("NULLS NOT DISTINCT") === (live.nullsNotDistinct === true);
        return hasNulls && isCheckedAlike(definition, live) ? 2 : 1;
      },
    });
    const isRule = (ours: string | undefined, theirs: string | undefined): boolean =>
      ours === theirs || (ours === "restrict" && !theirs);
    return [
      ...(primaryKey ? [key("primaryKey", primaryKey)] : []),
      ...uniqueConstraints.map((one) => key("unique", one)),
      ...checkConstraints.map(({ name, expression }): Found => {
        const fits = ({ definition }: TableConstraint): number =>
          likeness(definition.slice("CHECK".length), expression, this.#names);
        return { kind: "check", name, words: expression.replace(/\s+/g, " "), fits };
      }),
      ...foreignKeys.map((live): Found => {
        const { name, columns, referencedTable, referencedColumns, onDelete, onUpdate } = live;
        const rules = [onDelete && ` ON DELETE ${onDelete}`, onUpdate && ` ON UPDATE ${onUpdate}`]
          .join("")
          .toUpperCase();
        const fits = ({ columns: own, references, definition }: TableConstraint): number => {
          if (!isSameList(own, columns) || !isSameList([references!.table.name], [referencedTable])) return 0;
          const hasRules =
            isRule(ruleIn(definition, "DELETE"), onDelete) && isRule(ruleIn(definition, "UPDATE"), onUpdate);
          return hasRules && isCheckedAlike(definition, live) && isSameList(references!.columns, referencedColumns)
            ? 2
            : 1;
        };
        return {
          kind: "foreignKey",
          name,
          words: `${on(columns)} to ${referencedTable} (${referencedColumns.join(", ")})${rules}${deferral(live)}`,
          fits,
        };
      }),
      ...[...indexes, ...exclusions].map((index) => this.#foundIndex(index)),
    ];
  }

  #foundIndex(live: IndexDescription): Found {
    const { expression, flavor } = this.#tools;
    const isAlike = (ours: string | undefined, theirs: string | undefined): boolean =>
      ours === undefined || theirs === undefined ? ours === theirs : likeness(ours, theirs, this.#names) === 2;
    const fits = ({ index }: TableConstraint): number => {
      const hasParts =
        index!.parts.length === live.parts.length &&
        index!.parts.every(({ operand, descending, prefix }, at) => {
          const { column, expression: text, descending: falls = false, prefix: length } = live.parts[at];
          // A server may choose a prefix by itself, and takes one that is as long as its column for none.
          const wanted = forDatabase(prefix, flavor);
          const hasPrefix = wanted === undefined || wanted === (length ?? operand.type.length ?? wanted);
          return descending === falls && hasPrefix && isAlike(expression(operand), text ?? this.#tools.quote(column!));
        });
      const hasCondition = isAlike(index!.where && expression(index!.where), live.where);
      const isBuiltAlike =
        methodOf(forDatabase(index!.using, flavor)) === methodOf(live.using) &&
        isSameList(index!.include?.map(({ name }) => name) ?? [], live.include ?? []) &&
        !index!.nullsNotDistinct === !live.nullsNotDistinct;
      return hasParts && hasCondition && isBuiltAlike && index!.unique === live.unique && live.valid !== false ? 2 : 1;
    };
    const parts = live.parts.map(
      ({ column, expression: text, descending, prefix }) =>
        `${column ?? text}${prefix ? `(${prefix})` : ""}${descending ? " DESC" : ""}`,
    );
    const words = `${live.valid === false ? "invalid, " : ""}${live.unique ? "unique " : ""}${live.using ? `${live.using} ` : ""}on (${parts.join(", ")})${keyWords(live)}${live.where ? ` where ${live.where}` : ""}`;
    return { kind: "index", name: live.name, words, fits };
  }
}
