import { describeKind } from "../../sql/checks.js";
import { ArgumentError, UnknownAttributeError } from "../../sql/errors.js";
import { isExpression } from "../../sql/expressions/expression.js";
import { storedNode } from "../../sql/expressions/operands.js";
import { columnOf } from "../../sql/statements/assignments.js";
import { keyIn, NULL } from "../../sql/tree/build.js";
import { covers } from "../../sql/tree/froms.js";
import {
  newCacheKey,
  type AliasNode,
  type Assignment,
  type ColumnNode,
  type EntityNode,
  type ExprNode,
  type FromNode,
  type NamedNode,
  type SourceNode,
} from "../../sql/tree/nodes.js";
import { aliasColumns, correspondingColumn, fromColumns } from "../../sql/tree/outputs.js";
import { originOf, replaceColumns, sourcesOf } from "../../sql/tree/walk.js";
import { pinned } from "../attributes/attribute.js";
import type { Mapper } from "../mapping/mapper.js";
import { mappingVersion } from "../state/mapping-version.js";
import { AttributeExpr } from "../attributes/value-attributes.js";

/** Finds where an entity reads one of its mapper's columns. */
export type ColumnLookup = (column: ColumnNode) => ColumnNode | undefined;

export interface EntityShape {
  readonly from: FromNode;
  readonly lookup: ColumnLookup;
  readonly name?: string;
  /** Subclasses whose own tables it reads as well. */
  readonly subclasses?: readonly Mapper[];
  /** The entity that a subquery selects, where this one reads that subquery. Its restrictions are met already. */
  readonly inner?: Entity;
  /** Says each row's class, in place of the mapper's discriminator. */
  readonly discriminator?: ExprNode;
  readonly aliased?: boolean;
  /** Sets apart entities that match columns in another way. */
  readonly variant?: string;
}

/** What looks at unknown objects, and must not be told that it has mistyped an attribute. */
const PROBES = new Set(["then", "toJSON", "constructor", "inspect", "href", "nodeType", "$$typeof"]);

/** A model as a statement reads it: from its own tables, from aliases of them, or from a subquery. */
export class Entity implements EntityNode {
  readonly kind = "entity";
  readonly mapper: Mapper;
  readonly from: FromNode;
  /** Only a mapper's own entity is an atom. */
  readonly cacheKey: string | undefined;
  readonly shape: EntityShape;
  readonly #translated = new Map<SourceNode, Map<string, ColumnNode | undefined>>();
  #c: Record<string, unknown> | undefined;
  #columns: { version: number; list: NamedNode[] } | undefined;

  constructor(mapper: Mapper, shape: EntityShape, own = false) {
    this.mapper = mapper;
    this.from = shape.from;
    this.shape = shape;
    this.cacheKey = own ? newCacheKey() : undefined;
  }

  get name(): string {
    return this.shape.name ?? this.mapper.name;
  }

  get keyParts(): unknown {
    const { from, name, subclasses, inner, discriminator, variant } = this.shape;
    return [this.mapper, from, name, subclasses, inner, discriminator, variant];
  }

  /** The attributes as expressions. Each is built on first use, so that a relationship's target may come later. */
  get c(): Record<string, unknown> {
    if (this.#c !== undefined) return this.#c;
    const built = new Map<string, unknown>();
    const get = (key: string | symbol): unknown => {
      const known = built.get(key as string);
      if (known !== undefined || typeof key !== "string" || (PROBES.has(key) && !this.mapper.has(key))) return known;
      return built.set(key, this.mapper.attribute(key).expression(this)).get(key);
    };
    const has = (key: string | symbol): boolean => typeof key === "string" && this.mapper.has(key);
    return (this.#c = new Proxy<Record<string, unknown>>(
      {},
      {
        get: (_, key) => get(key),
        has: (_, key) => has(key),
        ownKeys: () => this.mapper.keys(),
        getOwnPropertyDescriptor: (_, key) =>
          has(key) ? { get: () => get(key), enumerable: true, configurable: true } : undefined,
        set: () => false,
      },
    ));
  }

  get columns(): readonly NamedNode[] {
    if (this.#columns?.version !== mappingVersion()) {
      const list = new Map<ExprNode, NamedNode>();
      for (const mapper of [this.mapper, ...this.mapper.descendants]) {
        for (const { attribute, node: base } of mapper.mappedColumns) {
          const node = this.translate(base);
          if (node !== undefined && !list.has(node)) list.set(node, { name: attribute.key, node });
        }
      }
      const { discriminator } = this.shape;
      if (discriminator !== undefined) list.set(discriminator, { name: "discriminator", node: discriminator });
      this.#columns = { version: mappingVersion(), list: [...list.values()] };
    }
    return this.#columns.list;
  }

  get discriminator(): ExprNode | undefined {
    const own = this.mapper.discriminator;
    return this.shape.discriminator ?? (own && this.adapt(own));
  }

  /** A class that shares its table with its parent is told apart by the discriminator. */
  get restriction(): ExprNode | undefined {
    if (this.mapper.inheritance !== "single" || this.shape.inner?.mapper === this.mapper) return undefined;
    return this.isA(this.mapper);
  }

  get implied(): Assignment[] {
    const { identity, discriminator } = this.mapper;
    if (identity === undefined || discriminator?.kind !== "column") return [];
    const column = originOf(discriminator);
    return columnOf(column).settings.computed ? [] : [{ column, value: storedNode(column, identity) }];
  }

  get presence(): ExprNode {
    return this.translate(this.mapper.keyAttributes[0]!.node) ?? NULL;
  }

  get keyColumns(): ColumnNode[] {
    return this.mapper.keyAttributes.map(({ node }) => this.translate(node) ?? node);
  }

  /** The criterion that a row is of a class or its descendants. */
  isA(mapper: Mapper): ExprNode {
    const identities = [mapper, ...mapper.descendants].flatMap(({ identity }) =>
      identity === undefined ? [] : [identity],
    );
    return keyIn([this.discriminator!], identities);
  }

  /** This entity's column for one of the mapper's, if it reads that one. */
  translate(column: ColumnNode): ColumnNode | undefined {
    let known = this.#translated.get(column.source);
    if (known?.has(column.name)) return known.get(column.name);
    const found = this.shape.lookup(column);
    if (found === undefined) return undefined;
    const own: ColumnNode = {
      ...found,
      origin: originOf(found),
      entity: this,
      cacheKey: this.cacheKey && newCacheKey(),
    };
    if (known === undefined) this.#translated.set(column.source, (known = new Map()));
    known.set(column.name, own);
    return own;
  }

  /** Moves an expression over the mapper's tables onto this entity. */
  adapt<T>(root: T): T {
    return replaceColumns(root, (column) => this.translate(column));
  }

  /** The same entity, with each table under a new alias. */
  flatAlias(name?: string): Entity {
    const sources = sourcesOf(this.from);
    const label = (source: SourceNode, i: number): string | undefined =>
      name === undefined || sources.length === 1 ? name : `${name}_${source.kind === "table" ? source.table.name : i}`;
    const aliases = new Map(
      sources.map((source, i) => [source, { kind: "alias", name: label(source, i), of: source } as AliasNode]),
    );
    const moved = (column: ColumnNode): ColumnNode | undefined => {
      const alias = aliases.get(column.source);
      return alias && aliasColumns(alias).find(({ node }) => node.name === column.name)?.node;
    };
    const rebuilt = (from: FromNode): FromNode => {
      if (from.kind === "entity") return rebuilt(from.from);
      if (from.kind !== "join") return aliases.get(from)!;
      return { ...from, left: rebuilt(from.left), right: rebuilt(from.right), on: replaceColumns(from.on, moved) };
    };
    const lookup: ColumnLookup = (column) => {
      const own = this.translate(column);
      return own && moved(own);
    };
    const discriminator = replaceColumns(this.shape.discriminator, moved);
    return new Entity(this.mapper, {
      ...this.shape,
      from: rebuilt(this.from),
      lookup,
      name,
      discriminator,
      aliased: true,
    });
  }

  onto(alias: AliasNode, name = this.shape.name, aliased = this.shape.aliased): Entity {
    const lookup: ColumnLookup = (column) => {
      const own = this.translate(column);
      return own && correspondingColumn(alias, own);
    };
    const discriminator = this.shape.discriminator && correspondingColumn(alias, this.shape.discriminator);
    return new Entity(this.mapper, {
      from: alias,
      lookup,
      name,
      subclasses: this.shape.subclasses,
      inner: this,
      discriminator,
      aliased,
    });
  }

  equals(key: string, value: unknown): ExprNode {
    const attribute = this.mapper.attribute(key);
    const expression = this.c[key] as { eq?(other: unknown): { node: ExprNode } };
    if (expression.eq === undefined)
      throw new ArgumentError(`filterBy() cannot compare ${attribute.subject}. Use filter().`);
    return expression.eq(value).node;
  }

  assignments(key: unknown, value: unknown): [ColumnNode, unknown][] {
    if (typeof key === "string") return this.mapper.attribute(key).assignments(value);
    if (key instanceof AttributeExpr && this.mapper.inherits(key.property.mapper))
      return key.property.assignments(value);
    const attribute =
      isExpression(key) && key.node.kind === "column" ? this.mapper.attributeOfColumn(key.node) : undefined;
    if (attribute !== undefined) return attribute.assignments(value);
    throw new UnknownAttributeError(
      `A key must be an attribute of ${this.mapper.name} or its name, not ${describeKind(key)}.`,
    );
  }
}

/** Reads the columns of `from` as they are. */
export function lookupIn(from: FromNode): ColumnLookup {
  return (column) =>
    covers(from, column.source)
      ? fromColumns(column.source).find(({ node }) => node.name === column.name)?.node
      : undefined;
}

export function ownEntity(mapper: Mapper, from: FromNode): Entity {
  const bare = from.kind === "join" ? pinned(from) : from;
  return new Entity(mapper, { from: bare, lookup: lookupIn(bare) }, true);
}
