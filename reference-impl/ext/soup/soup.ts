import { inspect } from "node:util";
import type { Connection } from "../../engine/connection/connection.js";
import type { Engine } from "../../engine/engine.js";
import type { ParameterSets, Statement } from "../../engine/execution/execute.js";
import type { Result } from "../../engine/result/result.js";
import { findMapper, mapperOf } from "../../orm/expressions/lookup.js";
import type { Session } from "../../orm/session/session.js";
import { checkChoice, checkName, checkOptions, describeKind, listNames } from "../../sql/checks.js";
import { ArgumentError, InvalidRequestError } from "../../sql/errors.js";
import { bindStrictly } from "../../sql/extra-arguments.js";
import type { Catalog } from "../../sql/schema/catalog.js";
import type { Row } from "../../sql/statements/row-types.js";
import { text } from "../../sql/statements/text.js";
import { describeFrom } from "../../sql/tree/froms.js";
import type { KnownTables } from "./known-tables.js";
import { MAP_OPTIONS, mapSource, type ClassContext } from "./mapped-class.js";
import { currentSession, openedSession, placeToReflect, type SoupSession } from "./sessions.js";
import { joined, sourceOf, withLabels } from "./sources.js";
import { TableClasses } from "./table-classes.js";
import type { Mappable, MapToOptions, SoupBase, SoupClass, SoupJoinOptions, SoupMapOptions } from "./types.js";
import type { KeyFinder } from "./unique-key.js";

/** @internal */
export interface SoupParts {
  readonly engine: Engine;
  readonly ownsEngine: boolean;
  readonly session: SoupSession;
  readonly tables: KnownTables;
  readonly schema: string | undefined;
  readonly base: SoupBase | undefined;
  readonly relationships: boolean;
  readonly keyOf: KeyFinder;
}

/** A database whose tables are its properties, as classes. A table that is named like a member is reached by `entity`. */
export class Soup implements AsyncDisposable {
  readonly #parts: SoupParts;
  readonly #context: ClassContext;
  readonly #classes: TableClasses;
  readonly #named = new Map<string, SoupClass>();

  /** @internal Soups come from `soup()`. */
  constructor(parts: SoupParts) {
    this.#parts = parts;
    this.#context = { catalog: parts.tables.catalog, base: parts.base, session: () => this.#session };
    this.#classes = new TableClasses(this.#context, parts.relationships, parts.keyOf);
  }

  get engine(): Engine {
    return this.#parts.engine;
  }

  /** The same as `engine`. */
  get bind(): Engine {
    return this.engine;
  }

  /** Every table and view that has been reflected, those with no primary key included. */
  get catalog(): Catalog {
    return this.#context.catalog;
  }

  /** Where its tables are looked up. Undefined for the default schema. */
  get schema(): string | undefined {
    return this.#parts.schema;
  }

  /** The session, or the scoped session, through which all its work goes. */
  get session(): SoupSession {
    return this.#parts.session;
  }

  get #session(): Session {
    return currentSession(this.#parts.session, this.engine);
  }

  /** The class of a table, or the one that was given this name. */
  entity(name: string): SoupClass;
  /** The class of a table in a schema, which is reflected the first time that it is named. */
  entity(name: string, schema: string): Promise<SoupClass>;
  entity(name: string, schema?: string): SoupClass | Promise<SoupClass> {
    const { tables } = this.#parts;
    if (schema === undefined) return this.#named.get(name) ?? this.#classes.get(tables.get(name, this.schema));
    return this.#reach(schema).then(() => this.#classes.get(tables.get(name, schema)));
  }

  /** Reads a schema again, to find the tables that were made since. Those that are known stay as they are. */
  async reflect(schema: string | undefined = this.schema): Promise<void> {
    await this.#parts.tables.read(await placeToReflect(this.session, this.engine), schema);
  }

  /** A new class for a table, an alias, a join or a select. */
  map(selectable: Mappable, options: SoupMapOptions = {}): SoupClass {
    return mapSource(sourceOf(selectable, "map()"), this.#context, options);
  }

  /** A new class with the columns of both sides. Two of one name are labelled, unless the join makes them equal. */
  join(left: Mappable, right: Mappable, options: SoupJoinOptions = {}): SoupClass {
    checkOptions("join()", options, ["on", "outer", ...MAP_OPTIONS]);
    const { on, outer = false, ...mapping } = options;
    checkChoice("outer", outer, [true, false]);
    return mapSource(joined(sourceOf(left, "join()"), sourceOf(right, "join()"), on, outer), this.#context, mapping);
  }

  /** A new class whose attributes each start with their table's name, as `users_id` does. */
  withLabels(selectable: Mappable, options: SoupMapOptions = {}): SoupClass {
    return mapSource(withLabels(sourceOf(selectable, "withLabels()")), this.#context, options, false);
  }

  /** Maps a table in a schema, which is reflected the first time that it is named, and gives the class a name. */
  mapTo(
    name: string,
    options: MapToOptions & { readonly tableName: string; readonly schema: string },
  ): Promise<SoupClass>;
  /** Maps a table or a selectable with options, and gives the class a name on the soup. */
  mapTo(name: string, options: MapToOptions): SoupClass;
  mapTo(name: string, options: MapToOptions): SoupClass | Promise<SoupClass> {
    checkOptions("mapTo()", options ?? null, ["tableName", "schema", "selectable", ...MAP_OPTIONS]);
    const { tableName, schema, selectable, ...mapping } = options;
    if ((tableName === undefined) === (selectable === undefined)) {
      throw new ArgumentError("mapTo() takes the option tableName or selectable, and not both.");
    }
    if (tableName !== undefined) checkName("The option tableName", tableName);
    else if (schema !== undefined)
      throw new ArgumentError("The option schema goes with tableName, and not with selectable.");
    this.#checkFree(name);
    const define = (): SoupClass =>
      this.#name(name, this.map(selectable ?? this.#parts.tables.get(tableName!, schema ?? this.schema), mapping));
    return schema === undefined ? define() : this.#reach(schema).then(define);
  }

  /** Marks an object for deletion by the next flush. */
  delete(object: object): void {
    this.#session.delete(object);
  }

  /** Runs a statement, or SQL text with `:name` parameters, in the session's transaction. */
  async execute<R = Row>(statement: Statement<R> | string, params?: ParameterSets): Promise<Result<R>> {
    return this.#session.execute((typeof statement === "string" ? text(statement) : statement) as Statement<R>, params);
  }

  /** The connection of the session's transaction. */
  connection(): Promise<Connection> {
    return this.#session.connection();
  }

  flush(): Promise<void> {
    return this.#session.flush();
  }

  commit(): Promise<void> {
    return this.#session.commit();
  }

  rollback(): Promise<void> {
    return this.#session.rollback();
  }

  expunge(object: object): void {
    this.#session.expunge(object);
  }

  expungeAll(): void {
    this.#session.expungeAll();
  }

  /** The same as `expungeAll`. */
  clear(): void {
    this.expungeAll();
  }

  /** Closes the current session, which discards what is not committed, and disposes of an engine made from a URL. */
  async close(): Promise<void> {
    await openedSession(this.session, this.engine)?.close();
    if (this.#parts.ownsEngine) await this.engine.dispose();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  toString(): string {
    return `Soup(Catalog(${listNames(this.catalog.tables.map((table) => table.fullName))}))`;
  }

  [inspect.custom](): string {
    return this.toString();
  }

  async #reach(schema: string): Promise<void> {
    if (!this.#parts.tables.hasRead(checkName("A schema's name", schema))) await this.reflect(schema);
  }

  #checkFree(name: string): void {
    if (isReserved(checkName("A class's name on a soup", name))) {
      throw new ArgumentError(`A soup has a member called "${name}". Choose another name.`);
    }
    const table = this.#parts.tables.find(name, this.schema);
    const taken =
      this.#named.get(name) ??
      (table?.name === name && this.#classes.has(table) ? this.#classes.get(table) : undefined);
    if (taken === undefined) return;
    throw new InvalidRequestError(
      `"${name}" is already mapped, to ${describeFrom(mapperOf(taken).entity.from)}. Choose another name.`,
    );
  }

  #name(name: string, model: unknown): SoupClass {
    if (findMapper(model) === undefined)
      throw new ArgumentError(`A soup holds only mapped classes, not ${describeKind(model)}.`);
    this.#checkFree(name);
    this.#named.set(name, model as SoupClass);
    return model as SoupClass;
  }

  /** @internal The soup with its tables as properties. Its members are bound, since a proxy has no private fields. */
  static withTables(soup: Soup): Soup {
    return new Proxy(soup, {
      get(target, key): unknown {
        if (typeof key === "string" && !isReserved(key)) return target.entity(key);
        const member: unknown = Reflect.get(target, key);
        return typeof member === "function" && key !== "constructor" ? bindStrictly(member, target) : member;
      },
      set: (target, key, model) => Boolean(target.#name(key as string, model)),
      has: (target, key) =>
        key in target ||
        (typeof key === "string" &&
          !isReserved(key) &&
          (target.#named.has(key) || target.#parts.tables.find(key, target.schema) !== undefined)),
    });
  }
}

/** `await` and `JSON.stringify` ask any object for the last two. */
function isReserved(name: string): boolean {
  return name in Soup.prototype || name === "__proto__" || name === "then" || name === "toJSON";
}
