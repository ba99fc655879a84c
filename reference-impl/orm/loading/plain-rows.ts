// Rows to plain objects. It shares its plans with the loads of tracked objects, and nothing else.
import { setOwn } from "../../sql/checks.js";
import { ArgumentError } from "../../sql/errors.js";
import type { SelectNode } from "../../sql/tree/nodes.js";
import { innermostType } from "../../sql/types/sql-type.js";
import { ColumnAttribute, type ValueAttribute } from "../attributes/value-attributes.js";
import type { Entity } from "../expressions/entity.js";
import type { Mapper } from "../mapping/mapper.js";
import { generate } from "../state/generate.js";
import type { IdentityKey } from "../state/identity-key.js";
import { bigintsAsText } from "../state/json-layout.js";
import { keyOf } from "./entity-load.js";
import type { EntityPlan, JoinedLoad, Shape } from "./entity-plan.js";
import { readSlot, type Slot } from "./hydrator.js";
import { optionsBelow, strategyFor, type Options, type Step } from "./option-nodes.js";
import { hasOneRowEach } from "./repeats.js";

export type Row = readonly unknown[];
export type PlainObject = Record<string, unknown>;
type Maker = (row: Row) => PlainObject;

export function isShown(attribute: ValueAttribute): boolean {
  return !(attribute instanceof ColumnAttribute && attribute.hidden);
}

/** A named load goes under its name. */
export function propertyOf({ relationship, view }: Step): string {
  return view ?? relationship.key;
}

/** Whether the query itself asked for a load, which may otherwise be the mapping's. */
export function isAskedFor(options: Options, step: Step): boolean {
  const { strategy, required } = strategyFor(options, step);
  return strategy !== undefined || required === true;
}

/** `JSON.stringify` throws on a bigint. Not being enumerable, this is hidden from spread and `structuredClone`. */
const TO_JSON: PropertyDescriptor = {
  value: function toJSON(this: PlainObject): PlainObject {
    const copy = { ...this };
    for (const key of Object.keys(copy)) copy[key] = bigintsAsText(copy[key]);
    return copy;
  },
  writable: true,
  configurable: true,
};

/** One literal for each shape of row gives its objects one hidden class, with room for what is loaded later. */
function makerFor(plan: EntityPlan, { mapper, slots }: Shape, options: Options): Maker {
  const selected = new Map<ValueAttribute, Slot>(slots.map((slot) => [slot.attribute, slot]));
  const steps = [...plan.joined, ...plan.later.filter((step) => isAskedFor(options, step))];
  const clash = steps.find(({ view }) => view !== undefined && mapper.has(view));
  if (clash !== undefined)
    throw new ArgumentError(
      `plain() puts a named load under its name, and ${mapper.name} has "${clash.view}" already.`,
    );
  const fields: (readonly [string, Slot | undefined])[] = [
    ...mapper.valueAttributes
      .filter((each) => isShown(each) && (selected.has(each) || each.kind === "queryExpression"))
      .map((each) => [each.key, selected.get(each)] as const),
    ...steps
      .filter(({ relationship }) => mapper.inherits(relationship.mapper))
      .map((step) => [propertyOf(step), undefined] as const),
  ];
  const properties = fields.map(([key, slot], i) => {
    const name = key === "__proto__" ? '["__proto__"]' : JSON.stringify(key);
    if (slot === undefined) return `${name}: null`;
    const raw = `row[${slot.position}]`;
    return `${name}: ${slot.decode === undefined ? raw : `(raw = ${raw}) === null ? null : d${i}(raw)`}`;
  });
  const decoders = Object.fromEntries(fields.map(([, slot], i) => [`d${i}`, slot?.decode]));
  const make: Maker =
    generate<Maker>(`(row) => { let raw; return { ${properties.join(", ")} }; }`, decoders) ??
    ((row): PlainObject => Object.fromEntries(fields.map(([key, slot]) => [key, slot ? readSlot(slot, row) : null])));
  const hasBigint = mapper.valueAttributes.some((each) => isShown(each) && innermostType(each.type).name === "bigint");
  return hasBigint ? (row): PlainObject => Object.defineProperty(make(row), "toJSON", TO_JSON) : make;
}

const makers = new WeakMap<Shape, Maker>();
const unrepeated = new WeakMap<EntityPlan, boolean>();

/** Whether each row of the plan's select is another object, so that none need be looked up. */
export function neverRepeats(plan: EntityPlan, node: SelectNode, entity: Entity): boolean {
  let known = unrepeated.get(plan);
  if (known === undefined) unrepeated.set(plan, (known = hasOneRowEach(node, entity)));
  return known;
}

/** Turns one model's part of each row into a plain object, for one execution of a statement. */
export class PlainLoad {
  readonly plan: EntityPlan;
  readonly options: Options;
  /** Each object and its first row, where further loads need them. The row has the keys that the object may hide. */
  readonly met: { readonly objects: PlainObject[]; readonly rows: Row[] } | undefined;
  readonly joined: readonly { step: JoinedLoad; load: PlainLoad; members: Map<PlainObject, Set<PlainObject>> }[];
  /** Some row was of an object that had been met before. */
  metAgain = false;
  /** Set where rows may repeat an object. Concrete subclasses each have keys of their own. */
  readonly #known: Map<Mapper, Map<IdentityKey, PlainObject>> | undefined;
  #shape: Shape | undefined;
  #make!: Maker;

  constructor(plan: EntityPlan, options: Options, repeats: boolean) {
    this.plan = plan;
    this.options = options;
    this.met = plan.later.length > 0 || plan.mappers.length > 1 ? { objects: [], rows: [] } : undefined;
    this.joined = plan.joined.map((step) => ({
      step,
      load: new PlainLoad(step.plan, optionsBelow(options, step), true),
      members: new Map(),
    }));
    this.#known = repeats ? new Map() : undefined;
  }

  /** Null where an outer join found no row. */
  read(row: Row): PlainObject | null {
    const shape = this.plan.shapeFor(row);
    const object = this.#known === undefined ? this.#create(shape, row) : this.#find(shape, row, this.#known);
    if (object !== null && this.joined.length > 0) this.#readJoined(object, row);
    return object;
  }

  /** Fills the joined lists, once all rows are read. */
  finishJoins(): void {
    for (const { step, load, members } of this.joined) {
      load.finishJoins();
      for (const [object, list] of members) setOwn(object, step.relationship.key, [...list]);
    }
  }

  #create(shape: Shape, row: Row): PlainObject | null {
    if (row[shape.key[0].position] === null && keyOf(shape, row) === undefined) return null;
    if (shape !== this.#shape) {
      this.#make = makers.get(shape) ?? makers.set(shape, makerFor(this.plan, shape, this.options)).get(shape)!;
      this.#shape = shape;
    }
    const object = this.#make(row);
    if (this.met !== undefined) {
      this.met.objects.push(object);
      this.met.rows.push(row);
    }
    return object;
  }

  #find(shape: Shape, row: Row, byRoot: Map<Mapper, Map<IdentityKey, PlainObject>>): PlainObject | null {
    const key = keyOf(shape, row);
    if (key === undefined) return null;
    let known = byRoot.get(shape.mapper.root);
    if (known === undefined) byRoot.set(shape.mapper.root, (known = new Map()));
    let object = known.get(key);
    if (object === undefined) known.set(key, (object = this.#create(shape, row)!));
    else this.metAgain = true;
    return object;
  }

  #readJoined(object: PlainObject, row: Row): void {
    const { mapper } = this.plan.shapeFor(row);
    for (const { step, load, members } of this.joined) {
      const { relationship } = step;
      if (!mapper.inherits(relationship.mapper)) continue;
      const member = load.read(row);
      if (!relationship.collection) object[relationship.key] ??= member;
      else {
        let list = members.get(object);
        if (list === undefined) members.set(object, (list = new Set()));
        if (member !== null) list.add(member);
      }
    }
  }
}
