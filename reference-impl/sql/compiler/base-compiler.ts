import { CompileError, UnsupportedError } from "../errors.js";
import type { Capability, DriverValue, OptionalCapability, SqlFlavor } from "../flavor.js";
import { shortHash } from "../short-hash.js";
import { describeFrom } from "../tree/froms.js";
import type { AliasNode, BindNode, EntityNode, ExprNode, OptionNode, SourceNode } from "../tree/nodes.js";
import { encoderFor } from "../types/codecs.js";
import { namedValue, type BindSource, type Slot } from "./compiled-sql.js";

/** How a compiler is to write its statement. */
export interface CompileOptions {
  /** Writes values into the text, as DDL needs. */
  readonly literalBinds?: boolean;
  /** Writes columns without their tables, as DDL needs. */
  readonly bareColumns?: boolean;
  /** @internal The binds of the statement's cache key. Any other bind is taken to be a constant. */
  readonly binds?: readonly BindNode[];
  /** @internal A condition that holds wherever a model is read. */
  readonly criteria?: (entity: EntityNode) => ExprNode | undefined;
  /** @internal The same, for the options of a select inside the statement. It holds within that select. */
  readonly criteriaOf?: (options: readonly OptionNode[]) => CompileOptions["criteria"];
}

function isSameList(a: readonly unknown[], b: readonly unknown[]): boolean {
  return a.length === b.length && a.every((item, i) => item === b[i]);
}

/** Names, placeholders and scopes: what every part of a compiler needs. One compiler writes one statement. */
export abstract class BaseCompiler {
  readonly flavor: SqlFlavor;
  readonly options: CompileOptions;
  /** @internal */
  readonly warnings: string[] = [];
  /** @internal */
  locks = false;
  /** @internal A lock of the statement must not wait. */
  noWait = false;
  /** The tables and aliases in sight: a list for each enclosing statement. Unset where SQL text hides them. */
  protected scopes: (readonly SourceNode[])[] | undefined;
  readonly #slots: Slot[] = [];
  readonly #markers = new Map<BindNode, { marker: string; supplies: readonly BindSource[] }[]>();
  readonly #positions: ReadonlyMap<BindNode, number>;
  readonly #aliasNames = new Map<AliasNode, string>();
  #supplies: readonly BindSource[] = [];

  constructor(flavor: SqlFlavor, options: CompileOptions = {}) {
    this.flavor = flavor;
    this.options = options;
    this.#positions = new Map(options.binds?.map((bind, i) => [bind, i]));
  }

  quote(name: string): string {
    return `"${name.replaceAll('"', '""')}"`;
  }

  /** Quotes a name that the statement makes up for itself, shortened to what the database keeps. */
  protected label(name: string): string {
    const limit = this.flavor.limits.identifierLength;
    if (Buffer.byteLength(name) <= limit) return this.quote(name);
    const head = [...name].slice(0, Math.floor((limit - 9) / 4)).join("");
    return this.quote(`${head}_${shortHash(name)}`);
  }

  tableName({ schema, name }: { readonly schema?: string; readonly name: string }): string {
    return schema === undefined ? this.quote(name) : `${this.quote(schema)}.${this.quote(name)}`;
  }

  /** The name by which columns refer to a table or an alias. */
  protected sourceName(source: SourceNode): string {
    if (source.kind === "table") return this.tableName(source.table);
    if (source.name !== undefined) return this.label(source.name);
    let name = this.#aliasNames.get(source);
    if (name === undefined) {
      name = this.label(`${source.of.kind === "table" ? source.of.table.name : "anon"}_${this.#aliasNames.size + 1}`);
      this.#aliasNames.set(source, name);
    }
    return name;
  }

  protected checkInSight(source: SourceNode, column: string): void {
    if (this.scopes === undefined || this.scopes.some((scope) => scope.includes(source))) return;
    throw new CompileError(
      `Column "${column}" belongs to ${describeFrom(source)}, which this statement does not read. Join it first. ` +
        "An UPDATE has no joins: set the value to a subquery, as in select(column).where(…). " +
        "The join of a joinedLoad() cannot be referred to: join it yourself, and use containsEager().",
    );
  }

  protected within<T>(scopes: (readonly SourceNode[])[] | undefined, write: () => T): T {
    const outer = this.scopes;
    this.scopes = scopes;
    const written = write();
    this.scopes = outer;
    return written;
  }

  protected supplying<T>(params: BindNode | undefined, write: () => T): T {
    if (params === undefined) return write();
    const outer = this.#supplies;
    this.#supplies = [...outer, this.#positions.get(params) ?? params];
    const written = write();
    this.#supplies = outer;
    return written;
  }

  protected require(capability: Capability, what: string, remedy = ""): void {
    if (!this.flavor.capabilities[capability])
      throw new UnsupportedError(`${this.flavor.name} has no ${what}. ${remedy}`.trim());
  }

  /** @internal */
  protected requireOptional(capability: OptionalCapability, what: string, remedy: string): void {
    this.require(capability as Capability, what, remedy);
  }

  /** Checks and encodes one value of a bind's type. */
  protected encoder(bind: BindNode): (value: unknown) => DriverValue {
    const subject = bind.subject ?? (bind.name === undefined ? "A value" : `Parameter "${bind.name}"`);
    return encoderFor(this.flavor, bind.type, bind.storing === true, subject);
  }

  /**
   * A placeholder for a bind. It is a marker until the statement is whole, so it may be repeated or moved. With
   * `encode`, it carries whatever that makes of the bind's value.
   */
  protected placeholder(bind: BindNode, encode?: (value: unknown) => DriverValue): string {
    if (this.options.literalBinds) {
      const value = bind.name === undefined ? (bind.compute ? bind.compute() : bind.value) : namedValue(bind, []);
      return this.literalValue((encode ?? this.encoder(bind))(value));
    }
    const earlier = this.#markers.get(bind) ?? [];
    // One named parameter has another value wherever other params() are in force.
    const known = earlier.find(({ supplies }) => bind.name === undefined || isSameList(supplies, this.#supplies));
    if (known !== undefined && encode === undefined) return known.marker;
    const slot = {
      source: this.#positions.get(bind) ?? bind,
      supplies: this.#supplies,
      encode: encode ?? this.encoder(bind),
    };
    const marker = `\0${this.#slots.push(slot) - 1}\0`;
    if (encode === undefined) this.#markers.set(bind, [...earlier, { marker, supplies: this.#supplies }]);
    return marker;
  }

  /** One placeholder for what `encode` makes of the values of many binds, none of which is named or computed. */
  protected gathered(binds: readonly BindNode[], encode: (values: unknown[]) => DriverValue): string {
    const sources = binds.map((bind) => this.#positions.get(bind) ?? bind);
    const slot = { source: sources[0], sources, supplies: [], encode: encode as Slot["encode"] };
    return `\0${this.#slots.push(slot) - 1}\0`;
  }

  /** An encoded value as SQL text. */
  literalValue(value: DriverValue): string {
    if (value === null) return "NULL";
    if (typeof value === "boolean") return value ? "TRUE" : "FALSE";
    if (value instanceof Uint8Array) return `X'${Buffer.from(value).toString("hex")}'`;
    if (typeof value === "number" || typeof value === "bigint") return value < 0 ? `(${value})` : String(value);
    if (typeof value !== "string" || value.includes("\0"))
      throw new CompileError("This value cannot be written into SQL text.");
    return `'${value.replaceAll("'", "''")}'`;
  }

  /** @internal Turns markers into the flavor's placeholders, and gives the slots in the order to send them. */
  finish(marked: string): { sql: string; slots: Slot[] } {
    const pieces = marked.split("\0");
    const slots: Slot[] = [];
    const numbers = new Map<string, number>();
    const numbered = this.flavor.parameterStyle === "numbered";
    for (let i = 1; i < pieces.length; i += 2) {
      const marker = pieces[i]!;
      if (!numbered || !numbers.has(marker)) numbers.set(marker, slots.push(this.#slots[Number(marker)]!));
      pieces[i] = numbered ? `$${numbers.get(marker)}` : "?";
    }
    return { sql: pieces.join(""), slots };
  }
}
