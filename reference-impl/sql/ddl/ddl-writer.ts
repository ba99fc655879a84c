import type { SqlCompiler } from "../compiler/compiler.js";
import { CompileError, UnsupportedError } from "../errors.js";
import type { SqlFlavor } from "../flavor.js";
import { forDatabase } from "../schema/per-database.js";
import type { StorageSettings } from "../schema/table-options.js";
import type { Table } from "../schema/table.js";
import { shortHash } from "../short-hash.js";
import type { ExprNode } from "../tree/nodes.js";
import { warnOfLoss } from "./warn.js";

/** What only some databases can say of a table. More may be added. */
export type DdlFeature =
  | "COMMENT ON"
  | "deferrable unique constraints"
  | "exclusion constraints"
  | "identity options"
  | "INCLUDE columns"
  | "index collations"
  | "index methods"
  | "index parameters"
  | "index prefixes"
  | "inherited tables"
  | "MATCH FULL"
  | "NOT VALID"
  | "null order in indexes"
  | "NULLS NOT DISTINCT"
  | "ON UPDATE clauses"
  | "operator classes"
  | "partitions"
  | "partitions as tables"
  | "sequence types"
  | "virtual columns"
  | `${string} indexes`;

/** The names, literals and refusals from which DDL is put together. */
export class DdlWriter {
  readonly flavor: SqlFlavor;
  /** Known on a connection, when a table in another schema refers to one in this. */
  protected readonly defaultSchema: string | undefined;
  /** What this database has. A declaration that needs anything else is refused. */
  protected readonly ddlFeatures: readonly DdlFeature[] = [];

  constructor(flavor: SqlFlavor, defaultSchema?: string) {
    this.flavor = flavor;
    this.defaultSchema = defaultSchema;
  }

  /** The name under which a constraint or index is stored: one that is too long is cut, and ends in a hash. */
  storedName(name: string): string {
    const limit = this.flavor.limits.identifierLength;
    if (this.nameLength(name) <= limit) return name;
    const suffix = `_${shortHash(name)}`;
    const characters = [...name].slice(0, limit);
    while (Buffer.byteLength(characters.join("") + suffix) > limit) characters.pop();
    return characters.join("") + suffix;
  }

  /** Whether a table can have a feature that it asks for. If not, a declared one is refused and a reflected one warns. */
  protected allows(table: Table, feature: DdlFeature, fix = "Remove that from its declaration."): boolean {
    if (this.ddlFeatures.includes(feature)) return true;
    const lack = `${this.flavor.name} has no ${feature}, which "${table.fullName}" uses.`;
    if (table.definition.reflected === undefined) throw new UnsupportedError(`${lack} ${fix}`);
    warnOfLoss(`${lack} It is made without.`);
    return false;
  }

  /** The options that are given for this database. With `known`, any other is refused. */
  protected ownOptions(given: Table["definition"]["options"], known?: readonly string[]): StorageSettings {
    const options = forDatabase<StorageSettings>(given, this.flavor) ?? {};
    const unknown = known && Object.keys(options).find((name) => !known.includes(name));
    if (unknown === undefined) return options;
    throw new CompileError(`${this.flavor.name} has no option "${unknown}" here. It has: ${known!.join(", ")}.`);
  }

  /** `WITH (…)`, or nothing. */
  protected withSettings(settings: StorageSettings = {}): string {
    const list = Object.entries(settings).map(([name, value]) => `${name} = ${this.stringLiteral(String(value))}`);
    return list.length === 0 ? "" : `WITH (${list.join(", ")})`;
  }

  /** `COMMENT ON`, where there is a comment and the database has that statement. */
  protected commentOn(target: string, comment: string | undefined): string[] {
    if (comment === undefined || !this.ddlFeatures.includes("COMMENT ON")) return [];
    return [`COMMENT ON ${target} IS ${this.stringLiteral(comment)}`];
  }

  protected stringLiteral(text: string): string {
    return this.literalCompiler().literalValue(text);
  }

  protected tableName(table: Table): string {
    return this.qualified(table.schema, table.name);
  }

  protected qualified(schema: string | undefined, name: string): string {
    return (schema === undefined ? "" : `${this.quote(schema)}.`) + this.uncutName(name);
  }

  protected quote(name: string): string {
    return this.literalCompiler().quote(name);
  }

  /** With its values written out, since DDL takes no parameters. */
  protected expression(node: ExprNode): string {
    return this.literalCompiler().expression(node);
  }

  protected literalCompiler(): SqlCompiler {
    return new this.flavor.Compiler(this.flavor, { literalBinds: true, bareColumns: true });
  }

  /** Some databases cut a long name short without a word. */
  protected uncutName(name: string): string {
    const limit = this.flavor.limits.identifierLength;
    if (this.nameLength(name) <= limit) return this.quote(name);
    throw new CompileError(
      `The name "${name}" is longer than the ${limit} that ${this.flavor.name} allows. Shorten it.`,
    );
  }

  /** In the unit of the flavor's `identifierLength`. */
  protected nameLength(name: string): number {
    return Buffer.byteLength(name);
  }
}

/** The parts of a statement that apply, with spaces between them. */
export function sqlWords(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(" ");
}
