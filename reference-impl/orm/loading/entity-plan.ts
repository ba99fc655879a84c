import { ArgumentError, NoSuchColumnError } from "../../sql/errors.js";
import { listNames } from "../../sql/checks.js";
import type { ExprNode } from "../../sql/tree/nodes.js";
import { columnsIn } from "../../sql/tree/walk.js";
import { MappingError } from "../errors.js";
import type { Attribute } from "../attributes/attribute.js";
import type { Entity } from "../expressions/entity.js";
import { explainPrivateMembers } from "../mapping/load-constructor.js";
import type { Mapper } from "../mapping/mapper.js";
import { classWithIdentity } from "../state/class-change.js";
import { foldText } from "../state/key-matching.js";
import { valuesPrototype } from "../state/prototypes.js";
import type { ValueAttribute } from "../attributes/value-attributes.js";
import { hydrator, readSlot, type Hydrator, type Slot } from "./hydrator.js";
import type { Options, Step } from "./option-nodes.js";
import { dependencyOf } from "./tables-read.js";
import type { Dependency } from "../unit/derived-values.js";

export interface ValueSlot extends Slot {
  readonly attribute: ValueAttribute;
}

/** Adds an expression to a statement, or finds it in one that is given. `names` are what SQL text might call it. */
export type SlotSource = (node: ExprNode, names: readonly string[]) => Slot | undefined;

/** How the rows of one class become objects. */
export interface Shape {
  readonly mapper: Mapper;
  readonly slots: readonly ValueSlot[];
  readonly key: readonly ValueSlot[];
  readonly Values: Hydrator;
  /** A subclass's attributes that the statement could not reach. */
  readonly missing: readonly ValueAttribute[];
  /** Something is to be called when an object is made. */
  readonly announces: boolean;
}

export interface JoinedLoad extends Step {
  readonly plan: EntityPlan;
  /** The query's own join chose its rows. */
  readonly partial: boolean;
}

export interface LaterLoad extends Step {
  readonly strategy: "selectIn" | "subquery" | "noload";
}

/** Whether the options have an attribute selected. The last one that speaks of it decides. */
function isWanted(attribute: ValueAttribute, options: Options): boolean {
  let wanted = attribute.deferred === undefined;
  const only = options.flatMap((option) =>
    option.option === "only" && option.path.length === 0 ? [option.attributes] : [],
  );
  if (only.length > 0) wanted = only.flat().includes(attribute) || attribute === attribute.mapper.versionAttribute;
  for (const option of options) {
    if (!("path" in option) || option.path.length > 0) continue;
    if ("attributes" in option && option.attributes.includes(attribute)) wanted = option.option !== "defer";
    if (option.option === "group" && option.group === attribute.deferred?.group) wanted = true;
  }
  return wanted && attribute.kind !== "queryExpression";
}

/** A group that is named for every selected model must belong to some model. */
function checkGroups({ registry }: Mapper, options: Options): void {
  for (const option of options) {
    if (option.option !== "group") continue;
    const deferred = registry.mappers.flatMap(({ valueAttributes }) => valueAttributes.map((each) => each.deferred));
    const groups = new Set(deferred.flatMap((each) => each?.group ?? []));
    if (groups.has(option.group)) continue;
    throw new ArgumentError(`No model has a deferred group "${option.group}". The groups are: ${listNames(groups)}.`);
  }
}

/** How one model's part of a row is read. It is made once for each shape of statement. */
export class EntityPlan {
  readonly entity: Entity;
  /** The model and the subclasses whose rows it may meet. */
  readonly mappers: readonly Mapper[];
  readonly joined: JoinedLoad[] = [];
  readonly later: LaterLoad[] = [];
  /** The selected values that a write to other rows may make wrong. */
  readonly dependencies: Dependency[] = [];
  readonly base: Shape;
  readonly #slots = new Map<Attribute, ValueSlot>();
  readonly #unreached = new Set<Attribute>();
  readonly #discriminator: Slot | undefined;
  readonly #shapes = new Map<Mapper, Shape>();
  readonly #byIdentity = new Map<unknown, Shape>();

  /** `needed` are selected whatever the options say. With `moves`, the options' expressions are moved onto the entity. */
  constructor(entity: Entity, options: Options, slotFor: SlotSource, needed: ReadonlySet<Attribute>, moves: boolean) {
    this.entity = entity;
    this.mappers = EntityPlan.mappersOf(entity);
    checkGroups(entity.mapper, options);
    const defersSubclasses = options.some((option) => option.option === "deferSubclasses" && option.path.length === 0);
    for (const attribute of new Set(this.mappers.flatMap(({ valueAttributes }) => valueAttributes))) {
      const given = options.findLast(
        (option) => option.option === "expression" && option.path.length === 0 && option.attribute === attribute,
      );
      if (given === undefined && !attribute.identifies && !needed.has(attribute) && !isWanted(attribute, options))
        continue;
      const node =
        given?.option === "expression"
          ? moves
            ? entity.adapt(given.expression)
            : given.expression
          : this.#reach(attribute);
      const typed: ExprNode | undefined =
        node &&
        (node.type.cacheKey === attribute.type.cacheKey
          ? node
          : { kind: "typed", type: attribute.type, operand: node });
      const slot =
        typed &&
        slotFor(typed, attribute.node.kind === "column" ? [attribute.node.name, attribute.key] : [attribute.key]);
      const dependency = slot && dependencyOf(attribute, typed!, entity);
      if (dependency !== undefined) this.dependencies.push(dependency);
      if (slot !== undefined) this.#slots.set(attribute, { ...slot, attribute });
      else if (!defersSubclasses && !entity.mapper.inherits(attribute.mapper)) this.#unreached.add(attribute);
    }
    const discriminator = this.mappers.length > 1 ? entity.discriminator : undefined;
    // A class without subclasses needs no discriminator, but a statement that is given may bring it a sibling's row.
    const selected = entity.mapper.base && entity.mapper.discriminator;
    this.#discriminator = discriminator
      ? slotFor(discriminator, discriminator.kind === "column" ? [discriminator.name] : [])
      : selected?.kind === "column"
        ? this.#slots.get(entity.mapper.attributeOfColumn(selected)!)
        : undefined;
    this.base = this.shapeOf(entity.mapper);
  }

  static mappersOf({ mapper, shape }: Entity): Mapper[] {
    mapper.registry.configure();
    return [
      mapper,
      ...mapper.descendants.filter((each) => each.root === mapper.root || shape.subclasses?.includes(each)),
    ];
  }

  /** The shape for a row's class. A row with no discriminator is of the class that was asked for. */
  shapeFor(row: readonly unknown[]): Shape {
    if (this.#discriminator === undefined) return this.base;
    const identity = readSlot(this.#discriminator, row);
    return identity === null ? this.base : (this.#byIdentity.get(identity) ?? this.#identify(identity));
  }

  /** Whether the row itself says its class. */
  tellsClass(row: readonly unknown[]): boolean {
    return this.#discriminator !== undefined && row[this.#discriminator.position] !== null;
  }

  shapeOf(mapper: Mapper): Shape {
    let shape = this.#shapes.get(mapper);
    if (shape !== undefined) return shape;
    const slots = mapper.valueAttributes.flatMap((attribute) => this.#slots.get(attribute) ?? []);
    const key = mapper.keyAttributes.map((attribute) => {
      const slot = this.#slots.get(attribute);
      if (slot !== undefined) return slot;
      throw new NoSuchColumnError(
        `The statement does not select ${attribute.subject}, and objects cannot be made without their primary key.`,
      );
    });
    explainPrivateMembers(mapper);
    const prototype = valuesPrototype(mapper);
    const Values = hydrator(
      prototype,
      slots.map(({ attribute }) => attribute.key),
      slots,
    );
    const missing = mapper.valueAttributes.filter((attribute) => this.#unreached.has(attribute));
    shape = {
      mapper,
      slots,
      key,
      Values,
      missing,
      announces: mapper.hooks.load.length > 0 || "$afterLoad" in prototype,
    };
    this.#shapes.set(mapper, shape);
    return shape;
  }

  #identify(identity: unknown): Shape {
    const { name } = this.entity.mapper;
    const spelledAlike = (each: Mapper): boolean => foldText(String(each.identity)) === foldText(String(identity));
    const mapper =
      this.mappers.find((each) => each.identity === identity) ??
      classWithIdentity(this.entity.mapper, identity) ??
      // The database chose the row for this class, by a collation of its own.
      (this.mappers.length === 1 ? this.mappers.find(spelledAlike) : undefined);
    if (mapper === undefined || !this.mappers.includes(mapper))
      throw new MappingError(
        `A row has the discriminator "${String(identity)}", which is the identity of no class under ${name}.`,
      );
    if (!mapper.claimed) {
      throw new MappingError(
        `A row belongs to the subclass of ${name} with the identity "${String(identity)}", whose class is not known yet. Announce it with registry.add(…).`,
      );
    }
    return this.#byIdentity.set(identity, this.shapeOf(mapper)).get(identity)!;
  }

  /** An attribute's expression, if the entity reads all the columns of the model that it needs. */
  #reach(attribute: ValueAttribute): ExprNode | undefined {
    const own = columnsIn(attribute.node, true).filter(
      (column) => attribute.mapper.attributeOfColumn(column) !== undefined,
    );
    return own.every((column) => this.entity.translate(column) !== undefined)
      ? this.entity.adapt(attribute.node)
      : undefined;
  }
}
