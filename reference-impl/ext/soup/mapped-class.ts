import { findMapper } from "../../orm/expressions/lookup.js";
import { install } from "../../orm/mapping/model.js";
import { Registry } from "../../orm/mapping/registry.js";
import type { Session } from "../../orm/session/session.js";
import { checkOptions } from "../../sql/checks.js";
import { ArgumentError, InvalidRequestError } from "../../sql/errors.js";
import { limitArguments } from "../../sql/extra-arguments.js";
import { Expr } from "../../sql/expressions/expr.js";
import { AS_FROM, isExpression, type Expression } from "../../sql/expressions/expression.js";
import type { Catalog } from "../../sql/schema/catalog.js";
import type { ColumnNode } from "../../sql/tree/nodes.js";
import { sameColumn } from "../../sql/tree/walk.js";
import { OBJECT_METHODS } from "./object-methods.js";
import { relate } from "./relate.js";
import { className, requireKey, withUsableNames, type Source } from "./sources.js";
import { QUERY_METHODS, type SoupBase, type SoupClass, type SoupMapOptions } from "./types.js";

/** What a class needs of its soup. */
export interface ClassContext {
  readonly catalog: Catalog;
  readonly base: SoupBase | undefined;
  session(): Session;
}

export const MAP_OPTIONS = ["properties", "primaryKey", "allowPartialPks", "base"];

export function checkBase(base: unknown): void {
  if (base === undefined || (typeof base === "function" && base.prototype !== undefined && !findMapper(base))) return;
  throw new ArgumentError("The option base takes a class that is not mapped.");
}

/** The source's own names for its columns, except where `properties` gives another. */
function propertiesOf(source: Source, given: Readonly<Record<string, unknown>> = {}): Record<string, unknown> {
  const renamed = Object.values(given).flat().filter(isExpression);
  const isKept = (node: ColumnNode): boolean => !renamed.some((column) => sameColumn(node, column.node));
  const own = withUsableNames(source).fields.map(
    ({ name, nodes }) => [name, nodes.filter(isKept).map((node) => new Expr(node))] as const,
  );
  const kept = own.filter(([, columns]) => columns.length > 0);
  const clash = kept.find(([name]) => Object.hasOwn(given, name));
  if (clash !== undefined)
    throw new ArgumentError(`The property "${clash[0]}" has the name of a column. Rename one of them.`);
  return { ...Object.fromEntries(kept), ...given };
}

function keyOf(source: Source, given: SoupMapOptions["primaryKey"]): readonly (Expression | string)[] {
  if (given !== undefined) {
    if (Array.isArray(given)) return given;
    throw new ArgumentError("The option primaryKey takes an array of columns, or of their names.");
  }
  const key = requireKey(source);
  // Of the columns that share an attribute, one is enough.
  const shared = (node: ColumnNode): unknown =>
    source.fields.find(({ nodes }) => nodes.some((own) => sameColumn(own, node)));
  return key
    .filter((node, at) => key.findIndex((other) => shared(other) === shared(node)) === at)
    .map((node) => new Expr(node));
}

function classMembers(model: SoupClass, context: ClassContext, checkWritable: () => void): object {
  const query = (): ReturnType<SoupClass["query"]> => context.session().query(model);
  const delegated = QUERY_METHODS.map((name) => [
    name,
    (...args: unknown[]) => (query()[name] as (...all: unknown[]) => unknown)(...args),
  ]);
  const members: Pick<SoupClass, "query" | "get" | "insert" | "update" | "delete" | "relate"> = {
    query,
    get: (key) => context.session().get(model, key as never),
    insert: (values) => new model(values),
    async update(where, values) {
      checkWritable();
      return query()
        .filter(where)
        .update(values as never);
    },
    async delete(where) {
      checkWritable();
      return query().filter(where).delete();
    },
    relate: (name, target, options) => relate(model, name, target, options),
  };
  const both = "Join several conditions with and().";
  limitArguments(members, {
    query: 0,
    get: [1, "A key of several columns is one array."],
    insert: [1, "Call it once for each row."],
    update: [2, both],
    delete: [1, both],
  });
  return { ...Object.fromEntries(delegated), ...members };
}

/** Makes a class. Each has a registry to itself, so that one which cannot be mapped spoils no other. */
export function mapSource(
  source: Source,
  context: ClassContext,
  options: SoupMapOptions,
  writable = source.from.kind === "table",
): SoupClass {
  checkOptions("A soup's mapping", options, MAP_OPTIONS);
  checkBase(options.base);
  const { base = context.base, properties, primaryKey, allowPartialPks } = options;
  const registry = new Registry({ catalog: context.catalog });
  const selectable = { [AS_FROM]: () => source.from };
  const mapping = {
    properties: propertiesOf(source, properties),
    primaryKey: keyOf(source, primaryKey),
    allowPartialPks,
  };
  const name = className(source);
  const checkWritable = (): void => {
    if (!writable)
      throw new InvalidRequestError(`Only tables can be modified, and ${name} is a join, a select or labelled.`);
  };

  // A model's own objects are lighter than those of a plain class, so that is mapped only for a base.
  const Parent = (base ?? registry.map(selectable, mapping)) as new (values?: object) => {
    $set(values: object): unknown;
  };
  class Mapped extends Parent {
    constructor(values: object = {}) {
      checkWritable();
      super(...(base === undefined ? [values] : []));
      if (base !== undefined) this.$set(values);
      context.session().add(this);
    }
  }
  Object.defineProperty(Mapped, "name", { value: name });
  const model = Mapped as unknown as SoupClass;
  const { toString, ...comparisons } = OBJECT_METHODS;
  const printsItself = Mapped.prototype.toString !== Object.prototype.toString;
  install(
    Mapped.prototype,
    Object.getOwnPropertyDescriptors(printsItself ? comparisons : { toString, ...comparisons }),
  );
  install(Mapped, Object.getOwnPropertyDescriptors(classMembers(model, context, checkWritable)));
  if (base === undefined) registry.add(model);
  else registry.map(Mapped, selectable, mapping);
  return model;
}
