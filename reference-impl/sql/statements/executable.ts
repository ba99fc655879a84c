import { describeKind, isPlainObject } from "../checks.js";
import { compileStatement } from "../compiler/compile.js";
import { GENERIC_FLAVOR } from "../compiler/generic-flavor.js";
import type { CompiledSql } from "../compiler/compiled-sql.js";
import { ArgumentError } from "../errors.js";
import { AS_OPTIONS, type QueryOption } from "../expressions/expression.js";
import type { DriverValue, SqlFlavor } from "../flavor.js";
import { statementKey } from "../tree/cache-key.js";
import type { BindNode, OptionNode, StatementNode } from "../tree/nodes.js";
import { UNKNOWN } from "../types/sql-type.js";
import { resolveDefaults } from "./defaults.js";
import type { Row } from "./row-types.js";

/** Values for named parameters. */
export type Params = Readonly<Record<string, unknown>>;
/** An engine, a connection, a dialect, or the flavor itself. */
export type FlavorSource = SqlFlavor | { readonly flavor: SqlFlavor };

export function flavorOf(source: FlavorSource): SqlFlavor {
  const flavor = (source as { flavor?: SqlFlavor } | undefined)?.flavor ?? (source as SqlFlavor | undefined);
  if (typeof flavor?.Compiler === "function") return flavor;
  throw new ArgumentError(`compile() takes an engine or a dialect, not ${describeKind(source)}.`);
}

/** A statement as the SQL of one database. A connection to that kind of database can execute it. */
export class CompiledStatement<R = Row> {
  /** For type inference only. */
  declare readonly rowType?: R;
  readonly flavor: SqlFlavor;
  /** @internal */
  readonly node: StatementNode;
  /** @internal */
  readonly compiled: CompiledSql;
  /** @internal */
  readonly binds: readonly BindNode[];

  /** @internal */
  constructor(node: StatementNode, flavor: SqlFlavor) {
    this.flavor = flavor;
    this.node = node;
    const whole = resolveDefaults(node, undefined, false);
    this.binds = statementKey(whole).binds;
    this.compiled = compileStatement(whole, flavor, this.binds);
  }

  get sql(): string {
    return this.compiled.sql;
  }

  /** The values to bind, in order, as the driver takes them. */
  parameters(params?: Params): DriverValue[] {
    return this.compiled.parameters(this.binds, params);
  }

  toString(): string {
    return this.sql;
  }
}

/** A whole statement, whose rows are `R`. It never changes: each building method gives a new one. */
export abstract class Executable<R = Row, N extends StatementNode = StatementNode> {
  /** For type inference only. */
  declare readonly rowType?: R;
  /** @internal */
  readonly node: N;

  /** @internal */
  constructor(node: N) {
    this.node = node;
  }

  /** Writes the SQL for a database, with no connection. */
  compile(target: FlavorSource = GENERIC_FLAVOR): CompiledStatement<R> {
    return new CompiledStatement(this.node, flavorOf(target));
  }

  /** Standard SQL with placeholders, for reading. */
  toString(): string {
    return this.compile().sql;
  }
}

/** Adds named parameters to those already supplied. They travel as one bind, out of the cache key. */
export function supplied(earlier: BindNode | undefined, params: Params): BindNode {
  if (!isPlainObject(params))
    throw new ArgumentError(`params() takes an object of values, not ${describeKind(params)}.`);
  return {
    kind: "bind",
    type: UNKNOWN,
    value: { ...(earlier?.value as Params | undefined), ...params },
    supplies: true,
  };
}

export function optionNodes(earlier: readonly OptionNode[] | undefined, options: readonly QueryOption[]): OptionNode[] {
  const nodes = earlier === undefined ? [] : [...earlier];
  for (const option of options) {
    if (typeof option?.[AS_OPTIONS] !== "function") {
      throw new ArgumentError(`options() takes options such as selectInLoad(…), not ${describeKind(option)}.`);
    }
    nodes.push(...option[AS_OPTIONS]());
  }
  return nodes;
}
