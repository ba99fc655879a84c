import { listNames } from "../../sql/checks.js";
import { UnknownAttributeError } from "../../sql/errors.js";
import type { Expression } from "../../sql/expressions/expression.js";
import type { Column } from "../../sql/schema/column.js";
import type { Table } from "../../sql/schema/table.js";
import { Alias, Join, type Selectable } from "../../sql/statements/selectable.js";
import { newCacheKey, type ColumnNode, type ExprNode, type FromNode } from "../../sql/tree/nodes.js";
import { sameColumn } from "../../sql/tree/walk.js";
import { MappingError } from "../errors.js";
import type { InstanceState } from "../state/state.js";
import type { QuickStore } from "./initial-values.js";
import type { Attribute } from "../attributes/attribute.js";
import { ownEntity, type Entity } from "../expressions/entity.js";
import { gatherHooks, MapperEvents, type AnyClass, type Hooks } from "./events.js";
import type { Registry } from "./registry.js";
import type { LinkKey, Relationship } from "../attributes/relationship.js";
import type { ColumnAttribute, ValueAttribute } from "../attributes/value-attributes.js";
import { mappingChanged, mappingVersion } from "../state/mapping-version.js";

export interface MappedColumn {
  readonly attribute: ColumnAttribute;
  readonly node: ColumnNode;
  readonly column: Column | undefined;
}

export interface StoredColumn extends MappedColumn {
  readonly column: Column;
}

/** One of the tables that an object is written to. */
export interface MappedTable {
  readonly table: Table;
  readonly columns: readonly StoredColumn[];
  /** The columns that find the object's row. */
  readonly key: readonly StoredColumn[];
}

/** Two attributes with one value: `from` is the key that `to` refers to. */
export interface KeyPair {
  readonly from: ColumnAttribute;
  readonly to: ColumnAttribute;
}

export type Inheritance = "single" | "joined" | "concrete";

/** Adds attributes to a mapper. A concrete subclass and the models of an abstract base run it again for themselves. */
export type Stage = (c: Record<string, unknown>) => Readonly<Record<string, unknown>>;

/** How a class maps to tables. `inspect(Model)` gives it. */
export class Mapper {
  readonly registry: Registry;
  readonly parent: Mapper | undefined;
  readonly inheritance: Inheritance | undefined;
  /** The mapped class. Until one that extends the model is used, it is the model itself. */
  class: AnyClass;
  /** The value of the discriminator for this class. */
  identity: unknown;
  /** The table that the class adds, or else its parent's. Unset for a class that is mapped to a join or a subquery. */
  localTable: Table | undefined;
  /** @internal */
  readonly cacheKey: string = newCacheKey();
  /** @internal The first of the mappers that share a table and an identity map. */
  readonly root: Mapper;
  /** @internal From the topmost ancestor down to this one. */
  readonly lineage: readonly Mapper[];
  /** @internal */
  readonly descendants: Mapper[] = [];
  /** @internal */
  readonly events = new MapperEvents();
  /** @internal An attribute declared as a thunk is a function until its first use. */
  readonly declared = new Map<string, Attribute | (() => Attribute | undefined)>();
  /** @internal */
  readonly stages: Stage[] = [];
  /** @internal */
  readonly ownColumns: MappedColumn[] = [];
  /** @internal Keys that one of the object's rows takes from another. */
  readonly ownCopies: KeyPair[] = [];
  /** @internal The link tables whose rows go when an object is deleted. */
  readonly links = new Set<LinkKey>();
  /** @internal */
  entity!: Entity;
  /** @internal */
  keyAttributes: readonly ColumnAttribute[] = [];
  /** @internal */
  allowPartialKeys = true;
  /** @internal */
  constructOnLoad = false;
  /** @internal Gives the expression that says each row's class. */
  findDiscriminator: (() => ExprNode) | undefined;
  /** @internal The class has been used, so loaded objects can be made of it. */
  claimed = false;
  /** @internal */
  disposed = false;

  // Filled when the registry is configured. All include what is inherited.
  /** @internal */
  attributes = new Map<string, Attribute>();
  /** @internal The attributes whose values an object holds. */
  stored: readonly Attribute[] = [];
  /** @internal */
  valueAttributes: readonly ValueAttribute[] = [];
  /** @internal Those that a query selects unless told otherwise. */
  eagerValues: readonly ValueAttribute[] = [];
  /** @internal The keys of the hidden columns. */
  hiddenKeys: readonly string[] = [];
  /** @internal */
  related: readonly Relationship[] = [];
  /** @internal In the order of insertion. */
  tables: readonly MappedTable[] = [];
  /** @internal */
  versionAttribute: ColumnAttribute | undefined;
  /** @internal Made for its first object. */
  readTrap: InstanceState["get"] | undefined;
  /** @internal Made for its first new object. */
  quickStore: QuickStore | undefined;

  #hooks: Hooks | undefined;
  #hooksVersion = -1;
  #discriminator: ExprNode | undefined;

  /** @internal */
  constructor(registry: Registry, model: AnyClass, parent?: Mapper, inheritance?: Inheritance) {
    this.registry = registry;
    this.class = model;
    this.parent = parent;
    this.inheritance = inheritance;
    this.root = parent === undefined || inheritance === "concrete" ? this : parent.root;
    this.lineage = [...(parent?.lineage ?? []), this];
  }

  get name(): string {
    return this.class.name;
  }

  /** What the class is selected from: a table, a join or a subquery. */
  get selectable(): Selectable {
    const { from } = this.entity;
    return from.kind === "table"
      ? from.table
      : from.kind === "alias"
        ? new Alias(from)
        : new Join(from as FromNode & { kind: "join" });
  }

  /** The columns of the primary key. */
  get primaryKey(): readonly Expression[] {
    return this.keyAttributes.map((attribute) => attribute.column ?? (attribute.classAttribute as Expression));
  }

  /** Every attribute, hybrids and proxies included, by key. */
  get allOrmDescriptors(): Readonly<Record<string, Attribute>> {
    return this.#listed(() => true);
  }

  /** The mapped attributes: columns, column properties, composites and relationships. */
  get attrs(): Readonly<Record<string, Attribute>> {
    return this.#listed(({ kind }) => kind !== "hybrid" && kind !== "proxy");
  }

  get columnAttrs(): Readonly<Record<string, ValueAttribute>> {
    return this.#listed((attribute) => this.valueAttributes.includes(attribute as ValueAttribute));
  }

  get relationships(): Readonly<Record<string, Relationship>> {
    return this.#listed(({ kind }) => kind === "relationship");
  }

  /** The column or SQL expression behind each of `columnAttrs`. */
  get columns(): Readonly<Record<string, Expression>> {
    const behind = (attribute: ValueAttribute): unknown =>
      (attribute as ColumnAttribute).column ?? this.entity.c[attribute.key];
    return Object.fromEntries(
      Object.entries(this.columnAttrs).map(([key, attribute]) => [key, behind(attribute) as Expression]),
    );
  }

  /** @internal */
  get hooks(): Hooks {
    if (this.#hooksVersion !== mappingVersion())
      [this.#hooks, this.#hooksVersion] = [gatherHooks(this), mappingVersion()];
    return this.#hooks!;
  }

  /** @internal The parent whose attributes and rows this one shares. */
  get base(): Mapper | undefined {
    return this.root === this ? undefined : this.parent;
  }

  /** @internal */
  get mappedColumns(): readonly MappedColumn[] {
    return this.base === undefined ? this.ownColumns : [...this.base.mappedColumns, ...this.ownColumns];
  }

  /** @internal */
  get discriminator(): ExprNode | undefined {
    return this.base?.discriminator ?? (this.#discriminator ??= this.findDiscriminator?.());
  }

  /** Whether this is `other`, or a subclass that shares its rows. */
  inherits(other: Mapper): boolean {
    return this === other || (this.root === other.root && this.lineage.includes(other));
  }

  /** @internal */
  readFrom(from: FromNode): void {
    this.entity = ownEntity(this, from);
  }

  /** @internal */
  has(key: string): boolean {
    return this.declared.has(key) || this.base?.has(key) === true;
  }

  /** @internal */
  keys(): string[] {
    return [...new Set([...(this.base?.keys() ?? []), ...this.declared.keys()])];
  }

  /** @internal */
  find(key: string): Attribute | undefined {
    const declared = this.declared.get(key);
    if (typeof declared !== "function") return declared ?? this.base?.find(key);
    this.declared.set(key, () => {
      throw new MappingError(`${this.name}.${key} is defined in terms of itself.`);
    });
    let attribute: Attribute | undefined | (() => Attribute | undefined) = declared;
    try {
      return (attribute = declared());
    } finally {
      if (attribute === undefined) this.declared.delete(key);
      else this.declared.set(key, attribute);
    }
  }

  /** @internal */
  attribute(key: string): Attribute {
    const attribute = this.find(key);
    if (attribute !== undefined) return attribute;
    throw new UnknownAttributeError(
      `${this.name} has no attribute "${String(key)}". It has: ${listNames(this.keys())}.`,
    );
  }

  /** @internal */
  declare(key: string, attribute: Attribute | (() => Attribute | undefined)): void {
    if (key.startsWith("$"))
      throw new MappingError(`${this.name}.${key} starts with "$", which is kept for methods. Choose another key.`);
    if (this.declared.has(key)) throw new MappingError(`${this.name} has two attributes called "${key}". Rename one.`);
    this.declared.set(key, attribute);
    this.registry.unconfigured.add(this);
    mappingChanged();
  }

  /** @internal */
  attributeOfColumn(node: ColumnNode): ColumnAttribute | undefined {
    return this.ownColumns.find((each) => sameColumn(each.node, node))?.attribute ?? this.base?.attributeOfColumn(node);
  }

  #listed<A>(wanted: (attribute: Attribute) => boolean): Record<string, A> {
    this.registry.configure();
    return Object.fromEntries([...this.attributes].filter(([, attribute]) => wanted(attribute))) as Record<string, A>;
  }
}
