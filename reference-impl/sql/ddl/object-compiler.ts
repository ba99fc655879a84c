import { UnsupportedError } from "../errors.js";
import { AS_QUERY, isQueryLike } from "../expressions/expression.js";
import { forDatabase } from "../schema/per-database.js";
import {
  kindName,
  objectLabel,
  type ObjectSql,
  type SchemaObject,
  type SchemaObjectKind,
} from "../schema/schema-object.js";
import { Sequence, type CounterOptions } from "../schema/sequence.js";
import type { QueryNode } from "../tree/nodes.js";
import { DdlWriter, sqlWords } from "./ddl-writer.js";
import { warnOfLoss } from "./warn.js";
import { withLabels } from "./view-labels.js";

/** A database that lacks these needs nothing in their place: its columns say all. */
const DISPENSABLE: readonly SchemaObjectKind[] = ["enum", "sequence", "extension", "domain"];

/** A view or a materialized view. */
export type ViewObject = Extract<SchemaObject, { kind: "view" | "materializedView" }>;

/** Writes the statements that create and drop all that is not a table. */
export class ObjectCompiler extends DdlWriter {
  /** The kinds of object that this database has, other than sequences. */
  protected readonly objectKinds: readonly SchemaObjectKind[] = ["view", "statement"];

  createSequence(sequence: Sequence): string {
    const { type } = sequence.options;
    return sqlWords(
      `CREATE SEQUENCE ${this.#sequenceName(sequence)}`,
      type !== undefined && this.ddlFeatures.includes("sequence types") && `AS ${type.toUpperCase()}`,
      this.counter(sequence.options),
    );
  }

  dropSequence(sequence: Sequence): string {
    return `DROP SEQUENCE ${sequence.options.owned ? "IF EXISTS " : ""}${this.#sequenceName(sequence)}`;
  }

  createView(schema: string | undefined, name: string, query: QueryNode): string {
    return `CREATE VIEW ${this.qualified(schema, name)} AS ${this.#select(query)}`;
  }

  dropView(schema: string | undefined, name: string): string {
    return `DROP VIEW ${this.qualified(schema, name)}`;
  }

  /** Computes the rows of a materialized view anew. */
  refreshView(view: SchemaObject, concurrently: boolean): string {
    if (!this.objectKinds.includes("materializedView")) throw this.#lacksKind(view);
    return `REFRESH MATERIALIZED VIEW ${concurrently ? "CONCURRENTLY " : ""}${this.qualified(view.schema, view.name)}`;
  }

  /** For a function that must come before a table that it reads: the statements that put off checking its body. */
  deferFunctionChecks(): string[] {
    return [];
  }

  /** Whether this database gets the object. It throws where that would leave it without something that it needs. */
  hasObject(object: SchemaObject): boolean {
    const { kind, reflectedFrom } = object;
    if (kind === "sequence") return this.flavor.capabilities.sequences;
    const sql = "sql" in object ? forDatabase(object.sql, this.flavor) : "";
    if (sql === null) return false;
    if (!this.objectKinds.includes(kind)) {
      if (DISPENSABLE.includes(kind) || reflectedFrom !== undefined) return false;
      throw this.#lacksKind(object);
    }
    if (sql !== undefined || reflectedFrom !== undefined) return sql !== undefined;
    const database = this.flavor.family ?? this.flavor.name;
    throw new UnsupportedError(
      `The ${objectLabel(object)} has no SQL for ${database}. Give it some, or ${database}: null if none is needed.`,
    );
  }

  /** The statements that create an object. There are none where this database goes without it. */
  createObject(object: SchemaObject): string[] {
    if (this.hasObject(object)) return [...this.objectDefinition(object), ...this.objectComment(object)];
    if (object.reflectedFrom !== undefined && !DISPENSABLE.includes(object.kind)) {
      warnOfLoss(
        `The ${objectLabel(object)} is written for ${object.reflectedFrom}, and is not made on ${this.flavor.name}.`,
      );
    }
    return [];
  }

  /** The statements that drop what `createObject` creates. */
  dropObject(object: SchemaObject): string[] {
    if (!this.hasObject(object)) return [];
    if (object.kind === "statement") return this.ownSql(object.undo ?? null);
    return [object.kind === "sequence" ? this.dropSequence(sequenceOf(object)) : `DROP ${this.objectTarget(object)}`];
  }

  /** The statement that stores an object's comment, where the database keeps one. */
  protected objectComment(object: SchemaObject): string[] {
    return object.kind === "statement" ? [] : this.commentOn(this.objectTarget(object), object.comment);
  }

  protected objectDefinition(object: SchemaObject): string[] {
    const name = this.qualified(object.schema, object.name);
    switch (object.kind) {
      case "schema":
        return [`CREATE SCHEMA IF NOT EXISTS ${name}`];
      case "extension": {
        const place = object.schema && `SCHEMA ${this.quote(object.schema)}`;
        return [sqlWords(`CREATE EXTENSION IF NOT EXISTS ${this.quote(object.name)}`, place)];
      }
      case "enum":
        return [`CREATE TYPE ${name} AS ENUM (${object.values.map((one) => this.stringLiteral(one)).join(", ")})`];
      case "sequence":
        return [this.createSequence(sequenceOf(object))];
    }
    const [first, ...rest] = this.ownSql((object as { sql: ObjectSql }).sql);
    if (object.kind === "domain") return [`CREATE DOMAIN ${name} AS ${first}`, ...rest];
    if (object.kind === "virtualTable") return [`CREATE VIRTUAL TABLE ${name} USING ${first}`, ...rest];
    const isView = object.kind === "view" || object.kind === "materializedView";
    return [isView ? this.viewDefinition(object, first) : first, ...rest];
  }

  protected viewDefinition(view: ViewObject, query: string): string {
    return sqlWords(`CREATE ${this.objectTarget(view)}`, this.withSettings(this.ownOptions(view.options)), "AS", query);
  }

  /** An object's kind and name, as DROP takes them. */
  protected objectTarget(object: SchemaObject): string {
    const { kind, schema, name } = object;
    const word = kind === "enum" ? "TYPE" : kind === "virtualTable" ? "TABLE" : kindName(kind).toUpperCase();
    return `${word} ${this.qualified(kind === "extension" ? undefined : schema, name)}`;
  }

  /** The statements that are given for this database. */
  protected ownSql(given: ObjectSql): string[] {
    const sql = forDatabase(given, this.flavor) ?? [];
    return isQueryLike(sql) ? [this.#select(sql[AS_QUERY]())] : [sql].flat();
  }

  protected counter({ start, increment, minValue, maxValue, cache, cycle }: CounterOptions): string {
    // The range begins at 1 or -1 unless it is told otherwise, and the start must lie within it.
    const least = minValue ?? (start !== undefined && (increment ?? 1) > 0 && start < 1 ? start : undefined);
    const most = maxValue ?? (start !== undefined && (increment ?? 1) < 0 && start > -1 ? start : undefined);
    return sqlWords(
      increment !== undefined && `INCREMENT BY ${increment}`,
      least !== undefined && `MINVALUE ${least}`,
      most !== undefined && `MAXVALUE ${most}`,
      start !== undefined && `START WITH ${start}`,
      cache !== undefined && `CACHE ${cache}`,
      cycle && "CYCLE",
    );
  }

  #select(query: QueryNode): string {
    return new this.flavor.Compiler(this.flavor, { literalBinds: true }).statement(withLabels(query));
  }

  #lacksKind(object: SchemaObject): UnsupportedError {
    const fix =
      "sql" in object ? ` Give its SQL by database, with ${this.flavor.family ?? this.flavor.name}: null.` : "";
    return new UnsupportedError(`${this.flavor.name} has nothing like the ${objectLabel(object)}.${fix}`);
  }

  #sequenceName({ name, options }: Sequence): string {
    if (!this.flavor.capabilities.sequences) throw new UnsupportedError(`${this.flavor.name} has no sequences.`);
    return this.qualified(options.schema, name);
  }
}

function sequenceOf({ name, schema, options }: Extract<SchemaObject, { kind: "sequence" }>): Sequence {
  return new Sequence(name, { ...options, schema });
}
