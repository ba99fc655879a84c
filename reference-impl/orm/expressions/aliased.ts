import { checkChoice, checkName, checkOptions } from "../../sql/checks.js";
import { refuseExtra } from "../../sql/extra-arguments.js";
import { ArgumentError } from "../../sql/errors.js";
import {
  AS_FROM,
  AS_QUERY,
  isFromLike,
  isQueryLike,
  type Expression,
  type FromLike,
  type QueryLike,
} from "../../sql/expressions/expression.js";
import { expressionNode, fromNode } from "../../sql/expressions/operands.js";
import type { Table } from "../../sql/schema/table.js";
import { Alias } from "../../sql/statements/selectable.js";
import type { AliasNode, ColumnNode, FromNode, JoinNode } from "../../sql/tree/nodes.js";
import { correspondingColumn, fromColumns } from "../../sql/tree/outputs.js";
import { sourcesOf } from "../../sql/tree/walk.js";
import { Entity, lookupIn, type ColumnLookup } from "./entity.js";
import { entityOf, mapperOf } from "./lookup.js";
import type { Mapper } from "../mapping/mapper.js";
import type { AnyModel, Attributes, FieldsOf, NameOf } from "../mapping/model-types.js";

/** A model under another name, or read from somewhere else. It gives the model's ordinary objects. */
export class AliasedModel<M = AnyModel, Name extends string = string> implements FromLike {
  /** For type inference only. */
  declare readonly instanceType: M extends abstract new (...args: never) => infer I ? I : never;
  /** For type inference only. */
  declare readonly sourceName?: Name;
  readonly #entity: Entity;

  /** @internal */
  constructor(entity: Entity) {
    this.#entity = entity;
  }

  get c(): Attributes<FieldsOf<M>, Name> {
    return this.#entity.c as never;
  }

  /** The attributes of a subclass, as `withPolymorphic` reads them. */
  of<Sub extends AnyModel>(subclass: Sub): Attributes<FieldsOf<Sub>, Name> {
    const mapper = mapperOf(subclass);
    const entity = this.#entity;
    if (!mapper.lineage.includes(entity.mapper))
      throw new ArgumentError(`${mapper.name} is no subclass of ${entity.mapper.name}.`);
    return new Proxy(
      {},
      { get: (_, key) => (typeof key === "string" ? mapper.attribute(key).expression(entity) : undefined) },
    ) as never;
  }

  [AS_FROM](): FromNode {
    return this.#entity;
  }
}

function lookupThrough(from: FromNode, byName: (column: ColumnNode) => readonly string[]): ColumnLookup {
  const direct = lookupIn(from);
  const aliases = sourcesOf(from).filter((source) => source.kind === "alias");
  return (column) => {
    const found = direct(column) ?? aliases.map((alias) => correspondingColumn(alias, column)).find(Boolean);
    const names = found === undefined ? byName(column) : [];
    return found ?? fromColumns(from).find(({ name }) => names.includes(name))?.node;
  };
}

/** Matches a column by its SQL name or its attribute's key. */
function namesAmong(mappers: readonly Mapper[]): (column: ColumnNode) => string[] {
  return (column) =>
    mappers.flatMap((mapper) => mapper.attributeOfColumn(column) ?? []).flatMap(({ key }) => [key, column.name]);
}

/** The entity that a subquery selects for a mapper, if it plainly does. */
function selectedEntity(from: FromNode, mapper: Mapper): Entity | undefined {
  if (from.kind !== "alias" || from.of.kind !== "select") return undefined;
  const [only, ...others] = from.of.items
    .map(({ node }) => node)
    .filter((node) => node instanceof Entity && node.mapper === mapper);
  return others.length === 0 ? (only as Entity | undefined) : undefined;
}

/** A model as read from any table, alias or subquery that shows its columns. */
export function entityOnto(mapper: Mapper, from: FromNode, name?: string, onNames = false): Entity {
  const inner = onNames ? undefined : selectedEntity(from, mapper);
  if (inner !== undefined) return inner.onto(from as AliasNode, name, true);
  const byName = onNames || (from.kind === "alias" && from.of.kind === "text");
  const lookup = lookupThrough(from, byName ? namesAmong([mapper, ...mapper.descendants]) : () => []);
  return new Entity(mapper, { from, lookup, name, aliased: true, variant: byName ? "names" : undefined });
}

/** The options of `aliased`. */
export interface AliasOptions<Name extends string = string> {
  readonly name?: Name;
  /** For a model of several tables: aliases each of them, rather than a subquery of their join. */
  readonly flat?: boolean;
  /** Also matches a subquery's columns to the model's by name. */
  readonly adaptOnNames?: boolean;
}

function aliasOf(entity: Entity, { name, flat }: AliasOptions): Entity {
  if (flat || entity.from.kind !== "join") return entity.flatAlias(name);
  return entity.onto(
    { kind: "alias", name, of: { kind: "select", items: [{ name: undefined, node: entity }] } },
    name,
    true,
  );
}

function asFrom(source: unknown, name: string | undefined): FromNode {
  return isQueryLike(source) ? { kind: "alias", name, of: source[AS_QUERY]() } : fromNode(source, "aliased()");
}

/** A second occurrence of a model in one statement. */
export function aliased<M extends AnyModel, Name extends string = `${NameOf<M>}'`>(
  model: M,
  options?: Name | AliasOptions<Name>,
): AliasedModel<M, Name>;
/** A model as read from a subquery. */
export function aliased<M extends AnyModel, Name extends string = `${NameOf<M>}'`>(
  model: M,
  source: FromLike | QueryLike,
  options?: AliasOptions<Name>,
): AliasedModel<M, Name>;
export function aliased<M, N extends string, Name extends string = `${N}'`>(
  model: AliasedModel<M, N>,
  options?: Name | AliasOptions<Name>,
): AliasedModel<M, Name>;
/** A plain alias of a table or a select, whose rows are values. */
export function aliased<C, N extends string>(table: Table<C, N> | Alias<C, N>, name?: string): Alias<C, `${N}'`>;
export function aliased<A>(select: QueryLike & { subquery(): A }, name?: string): A;
export function aliased(subject: unknown, ...rest: unknown[]): unknown {
  const source = isFromLike(rest[0]) || isQueryLike(rest[0]) ? rest.shift() : undefined;
  const options = (typeof rest[0] === "string" ? { name: rest[0] } : (rest[0] ?? {})) as AliasOptions;
  checkOptions("aliased()", options, ["name", "flat", "adaptOnNames"]);
  refuseExtra("aliased()", arguments, source === undefined ? 2 : 3, "Put its name among its options.");
  for (const flag of ["flat", "adaptOnNames"] as const) checkChoice(flag, options[flag], [true, false]);
  const name = options.name === undefined ? undefined : checkName("An alias's name", options.name);
  const from = asFrom(subject, name);
  if (!(from instanceof Entity)) {
    if (from.kind !== "table" && from.kind !== "alias")
      throw new ArgumentError("A join cannot be aliased. Alias a select of it.");
    if (source !== undefined || options.adaptOnNames)
      throw new ArgumentError(
        "Only a model can be aliased onto another source. A table or a select takes just a name.",
      );
    return new Alias(isQueryLike(subject) ? (from as AliasNode) : { kind: "alias", name, of: from });
  }
  return new AliasedModel(
    source === undefined
      ? aliasOf(from, options)
      : entityOnto(from.mapper, asFrom(source, name), name, options.adaptOnNames),
  );
}

/** How a model is read together with its subclasses. */
export interface PolymorphicOptions {
  /** What to read from, in place of outer joins to the subclasses' tables. Concrete inheritance needs one. */
  readonly selectable?: FromLike;
  /** The selectable's column that says each row's class. */
  readonly discriminator?: Expression;
}

/** Reads a model together with the tables of its subclasses, or of all of them with "*", in one statement. */
export function withPolymorphic<M extends AnyModel>(
  model: M,
  classes: "*" | readonly AnyModel[] = "*",
  options: PolymorphicOptions = {},
): AliasedModel<M, NameOf<M>> {
  checkOptions("withPolymorphic()", options, ["selectable", "discriminator"]);
  const { mapper, from: own } = entityOf(model);
  const named = classes === "*" ? mapper.descendants : [classes].flat().map(mapperOf);
  const stranger = named.find(({ lineage }) => !lineage.includes(mapper));
  if (stranger !== undefined) throw new ArgumentError(`${stranger.name} is no subclass of ${mapper.name}.`);
  const subclasses = mapper.descendants.filter((each) => named.some(({ lineage }) => lineage.includes(each)));
  const concrete = subclasses.some(({ root }) => root !== mapper.root);
  const discriminator = options.discriminator && expressionNode(options.discriminator, "discriminator");
  if (concrete && (options.selectable === undefined || discriminator === undefined)) {
    throw new ArgumentError(
      "Concrete inheritance requires a selectable and its discriminator. Pass polymorphicUnion(Model) as the options.",
    );
  }
  const outerJoined = (left: FromNode, { inheritance, entity }: Mapper): FromNode =>
    inheritance === "joined" ? { ...(entity.from as JoinNode), left, style: "left" } : left;
  const from =
    options.selectable === undefined ? subclasses.reduce(outerJoined, own) : fromNode(options.selectable, "selectable");
  const lookup = lookupThrough(from, concrete ? namesAmong([mapper, ...subclasses]) : () => []);
  return new AliasedModel(new Entity(mapper, { from, lookup, subclasses, discriminator, variant: "polymorphic" }));
}
