import { allOf } from "../../sql/tree/build.js";
import { columnsIn } from "../../sql/tree/walk.js";
import { MappingError, StaleDataError } from "../errors.js";
import type { Attribute } from "../attributes/attribute.js";
import type { Relationship } from "../attributes/relationship.js";
import type { ColumnProperty } from "../attributes/value-attributes.js";
import { constructLoaded } from "../mapping/load-constructor.js";
import type { Mapper } from "../mapping/mapper.js";
import { changeClass } from "../state/class-change.js";
import { hasText } from "../state/key-matching.js";
import type { DerivedValues } from "../unit/derived-values.js";
import type { Identities } from "../unit/identity-map.js";
import { CollectionChange, sessionFilters, type Filter } from "../state/collection.js";
import { identityKey, keyPart, type IdentityKey } from "../state/identity-key.js";
import { InstanceState, stateOf, type Earlier } from "../state/state.js";
import { criteriaHook, restricts } from "./criteria.js";
import type { EntityPlan, JoinedLoad, Shape } from "./entity-plan.js";
import { readSlot } from "./hydrator.js";
import type { LoadRun } from "./load-run.js";
import { subclassesIn } from "./load-target.js";
import { optionsBelow, strategyFor, type Options, type Step } from "./option-nodes.js";

type Row = readonly unknown[];

/** What limits the members that a step loads. */
export function filterOf(run: LoadRun, options: Options, step: Step): Filter {
  const { target, join } = step.relationship;
  const said = strategyFor(options, step);
  const { criteria } = said;
  if (said.limit !== undefined || subclassesIn(step.relationship, said).length > 0) return "partial";
  // In another order, a member's index is not its position.
  if (said.orderBy !== undefined && step.relationship.positions !== undefined) return "partial";
  const all = run.settings.withoutCriteria ? options : [...run.context.criteria, ...options];
  const link = join.link?.entity?.mapper;
  const hidesLinks = link !== undefined && restricts(all, link);
  if (!hidesLinks && !restricts(all, target)) return criteria;
  const isOwn = criteria !== undefined || restricts(options, target) || (hidesLinks && restricts(options, link));
  if (hidesLinks || target.parent !== undefined || target.descendants.length > 0) return isOwn ? "partial" : "unseen";
  const condition = allOf(criteria, criteriaHook(all)!(target.entity));
  if (isOwn || condition === undefined) return condition;
  const marked = { ...condition };
  sessionFilters.add(marked);
  return marked;
}

/** Sets a relationship to what was loaded, so that a rollback can undo it. */
export function fillRelationship(
  state: InstanceState,
  relationship: Relationship,
  members: object[],
  filter: Filter,
  logs: boolean,
): void {
  const flushed = state.unit?.flushing?.earlier(state);
  if (flushed?.has(relationship)) {
    // A listener's load may come before the flush has written the change.
    const change = flushed.get(relationship);
    if (!(change instanceof CollectionChange) || change.replaced) return;
    members = [...new Set([...members.filter((member) => !change.removed.has(member)), ...change.added])];
  }
  const earlier: Earlier | undefined = logs ? new Map() : undefined;
  relationship.fill(state, members, filter, earlier);
  state.markFresh(relationship);
  if (earlier !== undefined) state.unit?.undo.reloaded(state, earlier);
  if (hasText(relationship.join.local)) fillOwners(state, relationship, members, logs);
}

/** A member that spells its owner's key another way could not find the owner by it, so it is told. */
function fillOwners(owner: InstanceState, { mirror, join }: Relationship, members: object[], logs: boolean): void {
  if (!mirror?.holdsKey) return;
  const keyOf = (state: InstanceState, attributes: typeof join.local): unknown =>
    identityKey(
      attributes,
      attributes.map(({ key }) => state.values[key]),
    );
  const key = keyOf(owner, join.local);
  for (const member of members.map(stateOf)) {
    const theirs = keyOf(member, join.remote);
    if (theirs === key || theirs === undefined || member.values[mirror.key] !== undefined) continue;
    if (!join.remote.some((each) => member.original?.has(each)))
      fillRelationship(member, mirror, [owner.object], undefined, logs);
  }
}

export function keyOf({ key, mapper }: Shape, row: Row): IdentityKey | undefined {
  if (key.length > 1)
    return identityKey(
      mapper.keyAttributes,
      key.map((slot) => readSlot(slot, row)),
      !mapper.root.allowPartialKeys,
    );
  const value = readSlot(key[0]!, row);
  return value === null ? undefined : keyPart(key[0]!.attribute.type, value);
}

/** Turns one model's part of each row into an object, for one execution of a statement. */
export class EntityLoad {
  readonly plan: EntityPlan;
  readonly options: Options;
  /** The objects met, where further loads need them. One may be there several times. */
  readonly states: InstanceState[] | undefined;
  readonly joined: readonly { step: JoinedLoad; load: EntityLoad; members: Map<InstanceState, Set<object>> }[];
  /** Some row was of an object that had been met before. */
  metAgain = false;
  readonly #run: LoadRun;
  readonly #identities: Identities;
  readonly #logs: boolean;
  readonly #locks: boolean;
  readonly #kept: Options | undefined;
  readonly #derived: DerivedValues | undefined;

  constructor(run: LoadRun, plan: EntityPlan, options: Options, logs: boolean, locks: boolean) {
    this.plan = plan;
    this.options = options;
    this.states = plan.later.length > 0 || plan.mappers.length > 1 ? [] : undefined;
    this.joined = plan.joined.map((step) => ({
      step,
      load: new EntityLoad(run, step.plan, optionsBelow(options, step), logs, false),
      members: new Map(),
    }));
    this.#run = run;
    this.#identities = run.identities.of(plan.entity.mapper);
    this.#logs = logs;
    this.#locks = locks;
    this.#derived =
      plan.dependencies.length === 0 || run.settings.untracked ? undefined : run.context.transaction.derived;
    this.#kept = options.length === 0 || run.internal ? undefined : options;
  }

  /** Null where an outer join found no row. */
  read(row: Row): object | null {
    const shape = this.plan.shapeFor(row);
    const key = keyOf(shape, row);
    if (key === undefined) return null;
    const identities =
      shape.mapper.root === this.plan.base.mapper.root ? this.#identities : this.#run.identities.of(shape.mapper);
    let state = identities.get(key);
    if (state === undefined) state = this.#create(shape, key, row, identities);
    else this.#meet(state, row, shape);
    this.states?.push(state);
    if (this.#derived !== undefined)
      for (const each of this.plan.dependencies) this.#derived.loaded(state, each, this.#run.streaming);
    for (const { load, members } of this.joined) {
      const member = load.read(row);
      let list = members.get(state);
      if (list === undefined) members.set(state, (list = new Set()));
      if (member !== null) list.add(member);
    }
    return state.object;
  }

  /** Fills the joined relationships, once all rows are read. */
  finishJoins(): void {
    for (const { step, load, members } of this.joined) {
      load.finishJoins();
      const filter = step.partial ? "partial" : filterOf(this.#run, this.options, step);
      for (const [state, list] of members) {
        if (!state.isCurrent(step.relationship))
          fillRelationship(state, step.relationship, [...list], filter, this.#logs);
      }
    }
  }

  #create(shape: Shape, key: IdentityKey, row: Row, identities: Identities): InstanceState {
    const run = this.#run;
    const state = new InstanceState(shape.mapper, new shape.Values(row));
    state.key = key;
    state.options = this.#kept;
    if (shape.mapper.constructOnLoad) constructLoaded(state);
    if (run.settings.untracked) state.status = "detached";
    else {
      const { unit } = run.context;
      state.unit = unit;
      state.status = "persistent";
      state.epoch = unit.epoch;
      if (this.#logs && !run.streaming) unit.undo.loaded(state);
    }
    if (run.streaming && !run.settings.untracked) identities.holdWeakly(state);
    else identities.add(state);
    run.populated?.add(state);
    if (shape.announces) {
      const object = state.object as { $afterLoad?: () => unknown };
      run.announce(() => object.$afterLoad?.());
      for (const listener of shape.mapper.hooks.load) run.announce(() => listener(object));
    }
    return state;
  }

  /** An object that the session has already takes only what it lacks, or has only stale. */
  #meet(state: InstanceState, row: Row, shape: Shape): void {
    const run = this.#run;
    this.metAgain = true;
    const populates = run.populated !== undefined && !run.populated.has(state);
    const outdated = state.unit !== undefined && state.epoch !== state.unit.epoch;
    if (!run.internal && (populates || outdated || this.#kept !== undefined)) state.options = this.#kept;
    let earlier: Earlier | undefined;
    if (populates)
      earlier = this.#clear(
        state,
        this.#slotsOf(state).map(({ attribute }) => attribute),
      );
    else if (this.#locks) this.#checkVersion(state, row);
    if (shape.mapper !== state.mapper) this.#settleClass(state, row, shape.mapper);
    const slots = this.#slotsOf(state);
    state.enterEpoch();
    const stale = state.extras?.stale;
    const unwritten = populates ? undefined : state.unit?.flushing?.unwritten(state);
    let renewed: string[] | undefined;
    for (const slot of slots) {
      const { attribute } = slot;
      const current = state.values[attribute.key];
      // A row that has just been locked is the one to work from.
      if (
        current !== undefined &&
        !stale?.has(attribute) &&
        !this.#locks &&
        !(attribute as ColumnProperty).followParams
      )
        continue;
      if (renewed === undefined) state.detectChanges();
      if (state.original?.has(attribute) || !state.mapper.inherits(attribute.mapper)) continue;
      if (current !== undefined && unwritten?.has(attribute)) continue;
      stale?.delete(attribute);
      (renewed ??= []).push(attribute.key);
      const value = readSlot(slot, row);
      if (current !== undefined && attribute.same(current, value)) continue;
      if (attribute === state.mapper.versionAttribute && current !== undefined && !populates) {
        // Changes that were made to the older version must fail against it.
        if (state.original?.size || unwritten !== undefined || state.unit?.doomed.has(state)) {
          state.markStale(attribute);
          continue;
        }
        run.behind.push(state);
      }
      if (this.#logs) (earlier ??= new Map()).set(attribute, current);
      state.unwatch(attribute);
      state.values[attribute.key] = value;
    }
    if (earlier !== undefined && this.#logs) state.unit?.undo.reloaded(state, earlier);
    if (renewed === undefined || run.internal) return;
    if (stale?.size && !state.needsRefresh()) {
      // Nothing could renew these, and they would pass for current in an object that otherwise is.
      for (const attribute of stale) if (attribute.kind === "queryExpression") state.unload(attribute);
    }
    for (const listener of state.mapper.hooks.refresh) {
      const whole = state.mapper.eagerValues.every(({ key, identifies }) => identifies || renewed.includes(key));
      run.announce(() => listener(state.object, populates || whole ? null : renewed));
    }
  }

  #slotsOf({ mapper }: InstanceState): Shape["slots"] {
    const { base, mappers } = this.plan;
    return (mapper !== base.mapper && mappers.includes(mapper) ? this.plan.shapeOf(mapper) : base).slots;
  }

  /** The object takes its row's class when it takes the row's values, or where it could not be in the result otherwise. */
  #settleClass(state: InstanceState, row: Row, next: Mapper): void {
    const { mapper } = state;
    const fits = mapper.lineage.includes(this.plan.entity.mapper);
    const told = this.plan.tellsClass(row);
    if (fits && !told) return;
    const inputs = columnsIn(mapper.discriminator, true).flatMap((column) => mapper.attributeOfColumn(column) ?? []);
    if (fits && !this.#locks && inputs.every((each) => state.isCurrent(each))) return;
    state.detectChanges();
    const changed = [...(state.original ?? [])].map(([attribute]) => attribute);
    const isAssigned = inputs.some((each) => changed.includes(each));
    if (fits && isAssigned) return;
    if (!told && !next.inherits(mapper))
      throw new MappingError(
        `The statement gives the row of a ${mapper.name} as a ${next.name}. Filter its rows by class.`,
      );
    if (isAssigned || changed.some((each) => !next.inherits(each.mapper))) {
      throw new StaleDataError(
        `The row of this ${mapper.name} is a ${next.name}, which its unflushed changes do not fit. Flush or expire it first.`,
      );
    }
    changeClass(state, next);
    for (const each of inputs) if (!each.identifies) state.markStale(each);
    this.#run.behind.push(state);
  }

  /** For `populateExisting`: what this statement loads becomes stale, and all else is dropped. */
  #clear(state: InstanceState, selected: readonly Attribute[]): Earlier {
    const { joined, later } = this.plan;
    this.#run.populated!.add(state);
    state.detectChanges();
    state.unit?.discardChanges(state);
    state.unit?.dirty.delete(state);
    state.born = false;
    const loaded = new Set<Attribute>([
      ...selected,
      ...[...joined, ...later].flatMap((step) => (step.view ? [] : [step.relationship])),
    ]);
    for (const attribute of state.mapper.stored) {
      if (attribute.identifies) continue;
      if (loaded.has(attribute)) state.markStale(attribute);
      else state.unload(attribute);
    }
    return new Map();
  }

  #checkVersion(state: InstanceState, row: Row): void {
    const attribute = state.mapper.versionAttribute;
    const slot = this.plan.base.slots.find((each) => each.attribute === attribute);
    if (
      slot === undefined ||
      !state.isCurrent(slot.attribute) ||
      slot.attribute.same(state.committed(slot.attribute), readSlot(slot, row))
    )
      return;
    throw new StaleDataError(
      `The row of this ${state.mapper.name} has changed since it was read. Refresh the object, and do the work again.`,
    );
  }
}
