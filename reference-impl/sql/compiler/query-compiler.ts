import { CompileError } from "../errors.js";
import { junction } from "../tree/build.js";
import { covers, describeFrom, lateralQuery, unlistedEntities } from "../tree/froms.js";
import type * as tree from "../tree/nodes.js";
import type { ExprNode, FromNode } from "../tree/nodes.js";
import { adaptOnto, labelledByOption, outputsOf } from "../tree/outputs.js";
import { isSame } from "../tree/repeats.js";
import { sourcesOf } from "../tree/walk.js";
import type { SqlType } from "../types/sql-type.js";

import { cartesianWarning, checkUncorrelated, ownFroms, renameNamesakes } from "./from-clause.js";
import { withWideStart } from "./recursion.js";
import { ValueCompiler } from "./value-compiler.js";

/** What a select's columns are for: the caller's rows, named columns of a subquery, or only their existence. */
export type QueryUsage = "top" | "derived" | "scalar" | "exists" | "in";

const JOIN_WORDS = { inner: "JOIN", left: "LEFT JOIN", full: "FULL JOIN" };

/** The sources of a FROM that are in every row. */
function preservedSources(from: FromNode): tree.SourceNode[] {
  if (from.kind === "entity") return preservedSources(from.from);
  if (from.kind !== "join") return [from];
  return [...preservedSources(from.left), ...(from.style === "inner" ? preservedSources(from.right) : [])];
}

/** Writes selects, set operations and WITH clauses. */
export abstract class QueryCompiler extends ValueCompiler {
  #ctes: Map<tree.AliasNode, string | undefined> | undefined;
  #current: tree.SelectNode | undefined;
  /** The options of the selects that are being written. */
  #carried: readonly tree.OptionNode[] = [];
  /** The models whose criteria are being written, which must not apply to themselves again. */
  #applying: readonly object[] = [];
  /** Tables of a named schema that go by an alias, since a table of the default schema in sight has their name. */
  #renamed: ReadonlyMap<tree.SourceNode, tree.AliasNode> = new Map();

  /** The outermost query carries the WITH clause for all that are inside it. */
  protected query(node: tree.QueryNode, usage: QueryUsage): string {
    const owner = this.#ctes === undefined;
    const ctes = (this.#ctes ??= new Map());
    const body = this.#body(node, usage);
    if (!owner) return body;
    this.#ctes = undefined;
    if (ctes.size === 0) return body;
    const recursive = [...ctes.keys()].some(({ cte }) => cte === "recursive");
    return `WITH ${recursive ? "RECURSIVE " : ""}${[...ctes.values()].join(", ")} ${body}`;
  }

  #body(node: tree.QueryNode, usage: QueryUsage): string {
    if (node.kind === "compound") return this.compound(node, usage);
    if (node.kind === "text") return this.within(undefined, () => this.raw(node.text));
    if (node.distinctOn !== undefined)
      this.requireOptional(
        "distinctOn",
        "DISTINCT ON",
        "Number the rows with func.rowNumber().over(…), and keep the first.",
      );
    const [outer, renamed, carried] = [this.#current, this.#renamed, this.#carried];
    this.#current = node;
    if (node.options !== undefined) this.#carried = [...carried, ...node.options];
    const text = this.supplying(node.params, () => this.select(node, usage));
    [this.#current, this.#renamed, this.#carried] = [outer, renamed, carried];
    return text;
  }

  protected subquery(query: tree.QueryNode, usage: "scalar" | "exists" | "in"): string {
    if (usage === "scalar" && outputsOf(query).length > 1) {
      throw new CompileError(
        `A subquery that stands for a value must select one column, not ${outputsOf(query).length}.`,
      );
    }
    return this.query(query, usage);
  }

  protected compound({ operator, arms }: tree.CompoundNode, usage: QueryUsage): string {
    const write = (arm: tree.QueryNode): string => {
      const bare =
        arm.kind === "text" ||
        (arm.kind === "select" && !arm.orderBy && !arm.lock && arm.limit === undefined && !arm.offset);
      if (bare) return this.query(arm, usage === "top" ? usage : "derived");
      return `SELECT * FROM ${this.source({ kind: "alias", name: undefined, of: arm })}`;
    };
    return arms.map(write).join(` ${operator} `);
  }

  protected select(node: tree.SelectNode, usage: QueryUsage): string {
    const enclosing = this.scopes ?? [];
    const froms = ownFroms(node, enclosing.flat());
    const warning = cartesianWarning(node, froms);
    if (warning !== undefined) this.warnings.push(warning);
    this.#renamed = renameNamesakes(this.#renamed, froms.flatMap(sourcesOf), enclosing.flat());
    return this.within([...enclosing, froms.flatMap(sourcesOf)], () => {
      const trimmed =
        usage === "exists" &&
        !node.distinct &&
        !node.groupBy &&
        !node.orderBy &&
        node.items.every((item) => item.node.kind === "entity");
      let text = `SELECT ${node.distinct ? this.#distinct(node) : ""}${trimmed ? "1" : this.selectList(outputsOf(node), usage)}`;
      const conditions = node.where === undefined ? [] : [this.#condition(node.where)];
      if (froms.length > 0) text += ` FROM ${this.fromList(froms, conditions)}`;
      for (const entity of unlistedEntities(froms, node.items)) {
        if (sourcesOf(entity).every((source) => froms.some((from) => covers(from, source))))
          conditions.push(...this.restrictions(entity));
      }
      text += this.whereClause(conditions, froms.length > 0);
      if (node.groupBy?.length)
        text += ` GROUP BY ${node.groupBy.map((key) => this.#position(node, key) ?? this.expression(key)).join(", ")}`;
      if (node.having) text += ` HAVING ${this.expression(node.having)}`;
      if (node.orderBy?.length)
        text += ` ORDER BY ${node.orderBy.map((key) => this.ordering(key, this.#position(node, key.operand))).join(", ")}`;
      text += this.limitClause(node.limit, node.offset);
      if (node.lock === undefined) return text;
      this.locks = true;
      this.noWait ||= node.lock.wait === "noWait";
      const stray = node.lock.of.find(
        (each) => !sourcesOf(each).some((source) => froms.some((from) => covers(from, source))),
      );
      if (stray !== undefined)
        throw new CompileError(`The lock is of ${describeFrom(stray)}, which the select does not read. Join it first.`);
      const preserved = froms.flatMap(preservedSources);
      const implied = preserved.length < froms.flatMap(sourcesOf).length ? preserved : [];
      return text + this.lockClause(node.lock, node.lock.of.length > 0 ? node.lock.of.flatMap(sourcesOf) : implied);
    });
  }

  #distinct(node: tree.SelectNode): string {
    const { distinctOn, orderBy = [], lock } = node;
    if (distinctOn === undefined) return "DISTINCT ";
    if (lock !== undefined)
      throw new CompileError("A select with distinctOn() cannot lock. Lock the rows by their keys.");
    const resolved = (key: ExprNode): ExprNode => (key.kind === "labelReference" ? this.labelled(key.name) : key);
    const [keys, sorted] = [distinctOn.map(resolved), orderBy.map(({ operand }) => resolved(operand))];
    const isAmong = (nodes: readonly ExprNode[], key: ExprNode): boolean => nodes.some((each) => isSame(each, key));
    const stranger = sorted.findIndex((key) => !isAmong(keys, key));
    // SQL text may be another spelling of a key.
    const isPlain = [...keys, ...sorted].every(({ kind }) => kind !== "raw" && kind !== "identifier");
    if (isPlain && stranger >= 0 && !keys.every((key) => isAmong(sorted.slice(0, stranger), key))) {
      throw new CompileError(
        "orderBy() must begin with the keys of distinctOn(). To sort the rows that are kept, call fromSelf() first.",
      );
    }
    return `DISTINCT ON (${keys.map((key) => this.#position(node, key) ?? this.expression(key)).join(", ")}) `;
  }

  /** A compound that is `listed`, for a database that takes VALUES as one side of a UNION. */
  protected listedRows({ arms: [first, ...rest] }: tree.CompoundNode, usage: QueryUsage): string {
    const rows = rest.map((arm) => `(${this.list(outputsOf(arm).map(({ node }) => node))})`);
    return this.query(first, usage) + (rows.length === 0 ? "" : ` UNION ALL VALUES ${rows.join(", ")}`);
  }

  protected selectList(outputs: readonly tree.NamedNode[], usage: QueryUsage): string {
    const write = ({ name, node }: tree.NamedNode): string => {
      const text = this.selected(node, usage);
      const named =
        usage === "derived"
          ? node.kind !== "column" || node.name !== name
          : usage === "top" && node.kind !== "column" && node.kind !== "raw";
      return named ? `${text} AS ${this.label(name)}` : text;
    };
    return outputs.map(write).join(", ");
  }

  /** One selected expression. */
  protected selected(node: ExprNode, _usage: QueryUsage): string {
    return this.expression(node);
  }

  protected labelled(name: string): ExprNode {
    const select = this.#current;
    const found =
      select && (outputsOf(select).find((output) => output.name === name)?.node ?? labelledByOption(select, name));
    if (found === undefined || found.kind === "labelReference")
      throw new CompileError(`Nothing is selected under the label "${name}".`);
    return found;
  }

  /** A selected expression is referred to by position: a database does not see that two sets of binds are equal. */
  #position(select: tree.SelectNode, key: ExprNode): number | undefined {
    const node = key.kind === "labelReference" ? this.labelled(key.name) : key;
    return node.kind === "column"
      ? undefined
      : outputsOf(select).findIndex((output) => output.node === node) + 1 || undefined;
  }

  /** A condition that is safe beside AND. */
  #condition(node: ExprNode): string {
    return node.kind === "or" || node.kind === "raw" ? this.operand(node) : this.expression(node);
  }

  protected whereClause(conditions: readonly string[], _hasFrom = true): string {
    return conditions.length === 0 ? "" : ` WHERE ${conditions.join(" AND ")}`;
  }

  /** What must hold of a model's rows: its own restriction, and the statement's criteria. */
  protected restrictionOf(entity: tree.EntityNode): ExprNode | undefined {
    const exempt = this.#current?.exempt?.includes(entity) || this.#applying.includes(entity.mapper);
    if (exempt) return entity.restriction;
    const { criteria, criteriaOf } = this.options;
    const carried = this.#carried;
    const own =
      criteriaOf === undefined
        ? carried.find(({ rules }) => rules !== undefined)?.rules!.restriction(carried, entity)
        : criteriaOf(carried)?.(entity);
    return junction("and", [entity.restriction, criteria?.(entity), own]);
  }

  /** The options of a write hold in all of it. */
  protected carry(options: readonly tree.OptionNode[] | undefined): void {
    this.#carried = options ?? [];
  }

  protected restrictions(entity: tree.EntityNode): string[] {
    const restriction = this.restrictionOf(entity);
    if (restriction === undefined) return [];
    const outer = this.#applying;
    this.#applying = [...outer, entity.mapper];
    const text = this.#condition(restriction);
    this.#applying = outer;
    return [text];
  }

  /** Restrictions that belong in the WHERE clause are added to `conditions`. */
  protected fromList(froms: readonly FromNode[], conditions: string[]): string {
    return froms.map((from) => this.from(from, conditions)).join(", ");
  }

  protected from(from: FromNode, conditions: string[]): string {
    if (from.kind === "entity") {
      conditions.push(...this.restrictions(from));
      return this.from(from.from, conditions);
    }
    if (from.kind !== "join") return this.source(from);
    if (from.style === "full") return this.#fullJoin(from);
    const left = this.from(from.left, conditions);
    const on = [this.#condition(from.on)];
    const right = this.from(from.right, on);
    return `${left} ${JOIN_WORDS[from.style]} ${sourcesOf(from.right).length > 1 ? `(${right})` : right} ON ${on.join(" AND ")}`;
  }

  /** Neither ON nor WHERE can restrict a side of a full join, so each side is restricted by an inner join first. */
  #fullJoin(join: tree.JoinNode): string {
    this.require("fullOuterJoin", "FULL OUTER JOIN", "Use the union of two outer joins.");
    const side = (from: FromNode): string => {
      const conditions: string[] = [];
      const text = this.from(from, conditions);
      if (conditions.length === 0) return sourcesOf(from).length > 1 ? `(${text})` : text;
      return `(${text} JOIN (SELECT 1 AS one) AS ${this.sourceName({ kind: "alias", name: undefined, of: this.#current! })} ON ${conditions.join(" AND ")})`;
    };
    return `${side(join.left)} FULL JOIN ${side(join.right)} ON ${this.expression(join.on)}`;
  }

  protected override sourceName(source: tree.SourceNode): string {
    return super.sourceName(this.#renamed.get(source) ?? source);
  }

  protected source(given: tree.SourceNode): string {
    const source = this.#renamed.get(given) ?? given;
    if (source.kind === "table") return this.readTable(source, false);
    const lateral = lateralQuery(source);
    if (lateral !== undefined) return `LATERAL (${this.#lateral(source, lateral)}) AS ${this.sourceName(source)}`;
    checkUncorrelated(source, this.scopes?.flat() ?? []);
    return source.cte === undefined
      ? `${this.#aliased(source.of)} AS ${this.sourceName(source)}`
      : this.#cteName(source);
  }

  #lateral(alias: tree.AliasNode, query: tree.QueryNode): string {
    this.requireOptional("lateralJoins", "lateral joins", "Use a scalar subquery, or a window function.");
    const scopes = this.scopes?.map((scope) => (scope.includes(alias) ? scope.slice(0, scope.indexOf(alias)) : scope));
    const wrapped = this.#current?.wrapped;
    return this.within(scopes, () => this.query(wrapped ? adaptOnto(wrapped, query) : query, "derived"));
  }

  /** A table that a select reads. Unless it is `aliased`, columns refer to it by its own name. */
  protected readTable({ table }: tree.TableNode, _aliased: boolean): string {
    return this.tableName(table);
  }

  #aliased(of: tree.AliasNode["of"]): string {
    if (of.kind === "table") return this.readTable(of, true);
    if (of.kind === "alias") return of.cte === undefined ? this.#aliased(of.of) : this.#cteName(of);
    return `(${this.within([], () => this.query(of, "derived"))})`;
  }

  #cteName(cte: tree.AliasNode): string {
    const name = this.sourceName(cte);
    const ctes = this.#ctes;
    if (ctes === undefined) throw new CompileError("A CTE can be read only by a select.");
    if (ctes.has(cte)) return name;
    if (cte.name !== undefined && [...ctes.keys()].some((other) => other.name === cte.name)) {
      throw new CompileError(`Two different CTEs are both named "${cte.name}". Rename one.`);
    }
    ctes.set(cte, undefined);
    const body = this.#aliased(
      cte.cte === "recursive" ? withWideStart(cte.of as tree.CompoundNode, (type) => this.growingType(type)) : cte.of,
    );
    // Those that it reads were added meanwhile, and must come before it.
    ctes.delete(cte);
    ctes.set(cte, `${name} AS ${body}`);
    return name;
  }

  /** The type to which a recursive CTE's first select is cast, so that its later rows fit. Undefined if any would. */
  protected growingType(_type: SqlType): SqlType | undefined {
    return undefined;
  }

  /** The numbers are checked integers, and are written in, since not every database can bind them. */
  protected limitClause(limit: number | undefined, offset: number | undefined): string {
    return (limit === undefined ? "" : ` LIMIT ${limit}`) + (offset ? ` OFFSET ${offset}` : "");
  }

  /** `of` is empty when every table is to be locked. */
  protected lockClause({ mode, wait, beforeWrite }: tree.Lock, of: readonly tree.SourceNode[]): string {
    const { rowLocks, concurrentWriters } = this.flavor.capabilities;
    // With one writer at a time, the statement takes that writer's turn, which locks every row.
    if (!rowLocks && (!concurrentWriters || beforeWrite)) return "";
    this.require("rowLocks", "row locks", "Leave out withForUpdate(), and guard the rows with a version column.");
    const names = of.map((source) =>
      source.kind === "table" && !this.#renamed.has(source) ? this.quote(source.table.name) : this.sourceName(source),
    );
    const waiting = wait === "noWait" ? " NOWAIT" : wait === "skipLocked" ? " SKIP LOCKED" : "";
    return ` FOR ${mode.toUpperCase()}${names.length > 0 ? ` OF ${names.join(", ")}` : ""}${waiting}`;
  }
}
