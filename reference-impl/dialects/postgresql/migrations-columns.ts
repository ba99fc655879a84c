import type { Column, ColumnChange, MigrationStep, MigrationTools, SqlType, TableChange } from "../../adapter-kit.js";
import { carryConstraints, carryViews, refuseTriggersOn } from "./migrations-dependents.js";
import { onlyGains } from "./migrations-objects.js";

type Altered = ColumnChange & { readonly before: Column; readonly after: Column };

const innermost = (type: SqlType): SqlType => (type.element ? innermost(type.element) : type);

/** Writes the statements for the columns of one table. */
class ColumnWriter {
  readonly #tools: MigrationTools;
  readonly #table: string;

  constructor(table: string, tools: MigrationTools) {
    this.#table = table;
    this.#tools = tools;
  }

  alter(...changes: string[]): string {
    return `ALTER TABLE ${this.#table} ${changes.join(", ")}`;
  }

  clause({ name }: Column, change: string): string {
    return `ALTER COLUMN ${this.#tools.quote(name)} ${change}`;
  }

  set(column: Column, change: string): string {
    return this.alter(this.clause(column, change));
  }

  /** An enum that loses a member is another type of the same name. */
  isRetyped({ before, after, value, fill }: Altered): boolean {
    const { ddl } = this.#tools;
    const [old, wanted] = [innermost(before.type), innermost(after.type)];
    const isOtherEnum =
      old.enumName !== undefined && wanted.enumName !== undefined && !onlyGains(old.values!, wanted.values!);
    return (
      ddl.typeName(before.type) !== ddl.typeName(after.type) ||
      isOtherEnum ||
      (value !== undefined && fill === undefined)
    );
  }

  /** No cast names a length, at which it would cut text short. Assigning refuses what is too long. */
  retype({ after, value }: ColumnChange & { readonly after: Column }): string {
    const { ddl, quote } = this.#tools;
    const { type } = after;
    const given = value ?? quote(after.name);
    const byText = innermost(type).enumName !== undefined || (type.name === "enum" && type.native !== undefined);
    const isOpaque = type.name === "unknown" || (type.name === "json" && innermost(type).name !== "varchar");
    const cast = `(${given})${byText ? (type.element ? "::text[]" : "::text") : ""}::${ddl.bareTypeName(type)}`;
    const using = byText || (isOpaque && !/char|bit/i.test(ddl.bareTypeName(type))) ? cast : value;
    return this.clause(after, `TYPE ${ddl.typeName(type)}${using === undefined ? "" : ` USING ${using}`}`);
  }

  /** A constant is a default for a moment, which touches no row. An expression rewrites the table, and fires no trigger. */
  add(change: ColumnChange & { readonly after: Column }): string[] {
    const { ddl, quote, column, defaultClause } = this.#tools;
    const { after, value, constant } = change;
    if (value === undefined) return [this.alter(`ADD COLUMN ${column(after)}`), ...this.comment(undefined, after)];
    const bare = `ADD COLUMN ${quote(after.name)} ${ddl.typeName(after.type)}`;
    const fallback = defaultClause(after);
    return [
      ...(constant
        ? [this.alter(`${bare} DEFAULT ${value}`), this.set(after, "DROP DEFAULT")]
        : [this.alter(bare), this.alter(this.retype(change))]),
      ...(fallback ? [this.set(after, `SET ${fallback}`)] : []),
      ...(after.nullable && !after.primaryKey ? [] : [this.set(after, "SET NOT NULL")]),
      ...this.#startNumbering(after),
      ...this.comment(undefined, after),
    ];
  }

  comment(before: Column | undefined, { name, settings: { comment } }: Column): string[] {
    const { quote, literal } = this.#tools;
    if (comment === before?.settings.comment) return [];
    return [`COMMENT ON COLUMN ${this.#table}.${quote(name)} IS ${comment === undefined ? "NULL" : literal(comment)}`];
  }

  /** What must be out of the way before its type changes. */
  prepare(change: Altered): string[] {
    const { before, after } = change;
    const { defaultClause } = this.#tools;
    const losesDefault =
      defaultClause(before) !== "" && (defaultClause(before) !== defaultClause(after) || this.isRetyped(change));
    const stops = this.#numbering(before) !== this.#numbering(after) ? this.#numbering(before) : "";
    return [
      ...(before.settings.computed && !after.settings.computed ? [this.set(before, "DROP EXPRESSION")] : []),
      ...(stops === "serial" ? [this.set(before, "DROP DEFAULT"), this.#onSequence(before, "DROP SEQUENCE %s")] : []),
      ...(stops.startsWith("GENERATED") ? [this.set(before, "DROP IDENTITY")] : []),
      ...(losesDefault ? [this.set(before, "DROP DEFAULT")] : []),
      ...(!allowsNull(before) && allowsNull(after) ? [this.set(before, "DROP NOT NULL")] : []),
    ];
  }

  finish(change: Altered): string[] {
    const { before, after, fill, online } = change;
    const { defaultClause, quote, ddl } = this.#tools;
    const isRetyped = this.isRetyped(change);
    const fallback = defaultClause(after);
    const name = quote(after.name);
    const keepsNumbering = this.#numbering(before) === this.#numbering(after);
    return [
      // A deferred key's checks are due after an UPDATE, and no ALTER TABLE runs while they are.
      ...(fill !== undefined && !isRetyped
        ? [`UPDATE ${this.#table} SET ${name} = ${fill} WHERE ${name} IS NULL`, "SET CONSTRAINTS ALL IMMEDIATE"]
        : []),
      ...(fallback !== "" && (fallback !== defaultClause(before) || isRetyped)
        ? [this.set(after, `SET ${fallback}`)]
        : []),
      ...(allowsNull(before) && !allowsNull(after) && !online ? [this.set(after, "SET NOT NULL")] : []),
      ...(keepsNumbering ? [] : this.#startNumbering(after)),
      ...(keepsNumbering && isRetyped && this.#numbering(after) === "serial"
        ? [this.#onSequence(after, `ALTER SEQUENCE %s AS ${ddl.bareTypeName(after.type)}`)]
        : []),
      ...this.#drawFrom(before, after),
      ...this.comment(before, after),
    ];
  }

  /** A valid check spares SET NOT NULL its scan, and is itself validated while others write. */
  forbidNullOnline(column: Column): MigrationStep[] {
    const check = this.#tools.quote(this.#tools.ddl.storedName(`alkahest_migrations_${column.name}`));
    return [
      { sql: [this.alter(`ADD CONSTRAINT ${check} CHECK (${this.#tools.quote(column.name)} IS NOT NULL) NOT VALID`)] },
      { sql: [this.alter(`VALIDATE CONSTRAINT ${check}`)], alone: true },
      { sql: [this.set(column, "SET NOT NULL"), this.alter(`DROP CONSTRAINT ${check}`)] },
    ];
  }

  /** "serial", the words of an identity, or nothing. */
  #numbering(column: Column): string {
    const { generated, sequence, identity } = column.settings;
    if (!generated || sequence) return "";
    return identity
      ? /GENERATED (ALWAYS|BY DEFAULT) AS IDENTITY( \(.*?\))?/.exec(this.#tools.column(column))![0]
      : "serial";
  }

  #sequenceOf({ name }: Column): string {
    return `pg_get_serial_sequence(${this.#tools.literal(this.#table)}, ${this.#tools.literal(name)})`;
  }

  #onSequence(column: Column, statement: string): string {
    return `DO ${this.#tools.literal(`BEGIN EXECUTE format('${statement}', ${this.#sequenceOf(column)}); END`)}`;
  }

  /** The next number is one past the highest that the column holds. */
  #passRows(column: Column, sequence: string): string {
    const highest = `max(${this.#tools.quote(column.name)})`;
    return `SELECT setval(${sequence}, ${highest}) FROM ${this.#table} HAVING ${highest} >= (SELECT seqstart FROM pg_catalog.pg_sequence WHERE seqrelid = ${sequence}::regclass AND seqincrement > 0) AND ${highest} > coalesce(pg_sequence_last_value(${sequence}::regclass), 0)`;
  }

  #startNumbering(column: Column): string[] {
    const { ddl, qualified, quote, literal } = this.#tools;
    const numbering = this.#numbering(column);
    if (numbering === "") return [];
    const sequence = qualified(column.table.schema, ddl.storedName(`${column.table.name}_${column.name}_seq`));
    const asSerial = [
      `CREATE SEQUENCE ${sequence} AS ${ddl.bareTypeName(column.type)} OWNED BY ${this.#table}.${quote(column.name)}`,
      this.set(column, `SET DEFAULT nextval(${literal(sequence)})`),
    ];
    return [
      ...(numbering === "serial" ? asSerial : [this.set(column, `ADD ${numbering}`)]),
      this.#passRows(column, this.#sequenceOf(column)),
    ];
  }

  #drawFrom(before: Column, after: Column): string[] {
    const { qualified, quote, literal } = this.#tools;
    const { sequence } = after.settings;
    if (sequence === undefined) return [];
    const name = qualified(sequence.options.schema, sequence.name);
    const earlier = before.settings.sequence?.fullName === sequence.fullName ? before.settings.sequence : undefined;
    const owner = sequence.options.owned ? `${this.#table}.${quote(after.name)}` : "NONE";
    return [
      ...(!earlier?.options.owned === !sequence.options.owned ? [] : [`ALTER SEQUENCE ${name} OWNED BY ${owner}`]),
      ...(earlier ? [] : [this.#passRows(after, literal(name))]),
    ];
  }
}

function allowsNull(column: Column): boolean {
  return column.nullable && !column.primaryKey;
}

export function alterColumns(change: TableChange, tools: MigrationTools): MigrationStep[] {
  const { before: table, after: wanted } = change;
  const { quote, computed, mentions } = tools;
  const writer = new ColumnWriter(tools.qualified(table.schema, table.name), tools);
  // A parent's change reaches its partitions and heirs by itself.
  const own = change.columns.filter(
    ({ before, after }) =>
      !(after ?? before)!.settings.inherited && !(table.definition.partitionOf && wanted.definition.partitionOf),
  );
  const changed = own.filter((one): one is Altered => one.before !== undefined && one.after !== undefined);
  const altered = changed.filter(({ after }) => !after.settings.computed);
  const retyped = altered.filter((one) => writer.isRetyped(one));
  // A computed column cannot change its expression, or let a column that it reads change type. It is made anew.
  const remade = wanted.columns.filter((column) => {
    const old = table.columns.find(({ name }) => name === column.name);
    if (old === undefined || !column.settings.computed || column.settings.inherited) return false;
    return (
      tools.column(old) !== tools.column(column) || retyped.some(({ before }) => mentions(computed(old), before.name))
    );
  });
  const added = own.flatMap((one) => (one.before === undefined ? [{ ...one, after: one.after! }] : []));
  const dropped = own.flatMap(({ before, after }) => (after === undefined ? [before!] : []));
  const drop = (columns: readonly Column[]): string[] =>
    columns.map(({ name }) => writer.alter(`DROP COLUMN ${quote(name)}`));
  const isComputed = ({ settings }: Column): boolean => settings.computed !== undefined;
  const sql = [
    ...added.filter(({ after }) => !isComputed(after)).flatMap((one) => writer.add(one)),
    ...drop([...dropped.filter(isComputed), ...remade]),
    ...altered.flatMap((one) => writer.prepare(one)),
    ...(retyped.length > 0 ? [writer.alter(...retyped.map((one) => writer.retype(one)))] : []),
    ...altered.flatMap((one) => writer.finish(one)),
    ...changed
      .filter(({ after }) => isComputed(after) && !remade.includes(after))
      .flatMap(({ before, after }) => writer.comment(before, after)),
    ...drop(dropped.filter((column) => !isComputed(column))),
    ...[...remade, ...added.map(({ after }) => after).filter(isComputed)].flatMap((after) =>
      writer.add({ before: undefined, after }),
    ),
  ];
  const resolve: MigrationStep["resolve"] = async (database) => {
    await refuseTriggersOn(
      database,
      table,
      dropped.map(({ name }) => name),
      tools,
    );
    const views = await carryViews(
      database,
      table,
      [...retyped.map(({ before }) => before), ...remade].map(({ name }) => name),
      tools,
    );
    const constraints = await carryConstraints(
      database,
      table,
      remade.map(({ name }) => name),
      tools,
    );
    return [...views.first, ...sql, ...constraints, ...views.last];
  };
  const online = altered.filter((one) => one.online && allowsNull(one.before) && !allowsNull(one.after));
  const needsLook = retyped.length + remade.length + dropped.length > 0;
  return [
    ...(sql.length > 0 ? [{ sql, ...(needsLook && { resolve }) }] : []),
    ...online.flatMap(({ after }) => writer.forbidNullOnline(after)),
  ];
}
