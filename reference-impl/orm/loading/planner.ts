import { compileStatement } from "../../sql/compiler/compile.js";
import type { CompiledSql, Field } from "../../sql/compiler/compiled-sql.js";
import { cartesianWarning, ownFroms } from "../../sql/compiler/from-clause.js";
import { ArgumentError, NoSuchColumnError } from "../../sql/errors.js";
import type { SqlFlavor } from "../../sql/flavor.js";
import { allOf } from "../../sql/tree/build.js";
import { unselectedSortKeys } from "../../sql/tree/distinct-order.js";
import { covers, unlistedEntities } from "../../sql/tree/froms.js";
import type { BindNode, BundleNode, ExprNode, FromNode, SelectItem, SelectNode } from "../../sql/tree/nodes.js";
import { labelledByOption } from "../../sql/tree/outputs.js";
import { sameColumn, sourcesOf } from "../../sql/tree/walk.js";
import { decoderFor } from "../../sql/types/codecs.js";
import { Entity } from "../expressions/entity.js";
import type { Mapper } from "../mapping/mapper.js";
import type { Relationship } from "../attributes/relationship.js";
import { ToOne } from "../attributes/to-one.js";
import { criteriaHooks } from "./criteria.js";
import { refuseReferences, withEagerJoins, type EagerJoin } from "./eager-joins.js";
import { EntityPlan, type SlotSource } from "./entity-plan.js";
import { loadTarget } from "./load-target.js";
import type { Slot } from "./hydrator.js";
import {
  appliesTo,
  optionsBelow,
  optionsFor,
  strategyFor,
  type Options,
  type Step,
  type StrategyOption,
} from "./option-nodes.js";

export type ItemPlan = EntityPlan | Slot | { readonly parts: readonly Slot[]; readonly builder: BundleNode["builder"] };

/** How the rows of a statement become what was selected. */
export interface RowPlan {
  readonly items: readonly ItemPlan[];
  readonly fields: readonly Field[];
  /** A joined collection repeats its parent's row. */
  readonly repeats: boolean;
  /** Why the rows cannot be read in chunks, if they cannot. */
  readonly unstreamable: string | undefined;
  /** Reading the rows sends further statements. */
  readonly loadsMore: boolean;
}

export interface SelectPlan extends RowPlan {
  readonly compiled: CompiledSql;
}

interface Chosen extends Step, Partial<Omit<StrategyOption, "kind" | "option" | "root" | "path">> {}

/** Where an entity is in a statement. */
interface Place {
  readonly above: readonly Mapper[];
  readonly nested: boolean;
  /** It is on the outer side of an eager join, so an inner join under it would drop its parent. */
  readonly outer: boolean;
}

/** A reference by primary key costs one join and repeats no row. Not every database can leave a join unlocked. */
function eagerly({ relationship, strategy }: Chosen, locks: boolean): Chosen["strategy"] {
  if (strategy !== undefined && strategy !== "lazy" && strategy !== "noload") return strategy;
  if (relationship.lazy === "selectIn" || relationship.lazy === "subquery") return relationship.lazy;
  return relationship instanceof ToOne && relationship.byPrimaryKey && !locks ? "joined" : "selectIn";
}

/** No join can count or sort the members of each parent. */
function arrangeable(load: Chosen): Chosen {
  if (load.limit === undefined && load.orderBy === undefined) return load;
  if (load.strategy !== "containsEager") return load.strategy === "joined" ? { ...load, strategy: "selectIn" } : load;
  throw new ArgumentError(
    `containsEager() fills ${load.relationship.subject} from the query's own join, so that load takes no limit or order.`,
  );
}

/** How each relationship of a model is loaded, and each named load. */
function chosenLoads(
  relationships: readonly Relationship[],
  options: Options,
  above: readonly Mapper[],
  locks: boolean,
): Chosen[] {
  const wildcard = options.findLast((option) => option.option === "wildcard" && option.path.length === 0) as
    StrategyOption | undefined;
  const own = relationships.map((relationship): Chosen => {
    const said = strategyFor(options, { relationship });
    if (said.required)
      return arrangeable({ ...said, relationship, strategy: eagerly({ ...said, relationship }, locks) });
    if (said.strategy !== undefined || relationship.lazy === "dynamic") return arrangeable({ ...said, relationship });
    const strategy = wildcard?.strategy ?? (relationship.lazy === "noload" ? "lazy" : relationship.lazy);
    // Joins that nobody asked for must not go round in circles.
    return {
      ...said,
      relationship,
      strategy: strategy === "joined" && above.includes(relationship.target.root) ? "selectIn" : strategy,
    };
  });
  const views = options.flatMap((option) =>
    option.option === "strategy" && option.path.length === 1 && option.path[0]!.view ? option.path : [],
  );
  const distinct = views.filter(
    (step, i) =>
      views.findIndex(({ relationship, view }) => relationship === step.relationship && view === step.view) === i,
  );
  return [...own, ...distinct.map((step): Chosen => ({ ...step, strategy: "selectIn" }))];
}

/** Plans the items of one select. With no FROM, the statement is given, and nothing can be joined to it. */
class Planner {
  readonly joins: EagerJoin[] = [];
  readonly joinedTargets: Entity[] = [];
  repeats = false;
  unstreamable: string | undefined;
  loadsMore = false;
  readonly #slotFor: SlotSource;
  readonly #froms: readonly FromNode[] | undefined;
  readonly #node: SelectNode;
  readonly #options: Options;

  constructor(node: SelectNode, slotFor: SlotSource, froms: readonly FromNode[] | undefined) {
    this.#node = node;
    this.#options = (node.options ?? []) as Options;
    this.#slotFor = slotFor;
    this.#froms = froms;
  }

  plan(): RowPlan {
    const { items } = this.#node;
    const entities = items.map(({ node }) => node).filter((node) => node instanceof Entity);
    const stray = this.#options.find(
      (option) => entities.length > 0 && !entities.some((entity) => appliesTo(option, entity)),
    );
    if (stray !== undefined && "root" in stray) {
      throw new ArgumentError(
        `An option starts from ${stray.root!.name}, which the query does not select. Start its path from what it does.`,
      );
    }
    const taken = new Set<string>();
    const fields = items.map(({ name = "column", node }) => {
      let unique = name;
      for (let n = 1; taken.has(unique); n++) unique = `${name}_${n}`;
      taken.add(unique);
      return { name: unique, node: node.kind === "entity" ? undefined : node };
    });
    const planned = items.map((item) => this.#item(item));
    return {
      items: planned,
      fields,
      repeats: this.repeats,
      unstreamable: this.unstreamable,
      loadsMore: this.loadsMore,
    };
  }

  #item({ name, node }: SelectItem): ItemPlan {
    if (node.kind === "entity")
      return this.#entity(node as Entity, optionsFor(this.#options, node as Entity), {
        above: [],
        nested: false,
        outer: false,
      });
    const slot = (part: ExprNode, label: string | undefined): Slot => {
      const found = this.#slotFor(part, [
        ...(label === undefined ? [] : [label]),
        ...(part.kind === "column" ? [part.name] : []),
      ]);
      if (found === undefined)
        throw new NoSuchColumnError(`The statement does not select "${label ?? "an expression"}".`);
      return found;
    };
    return node.kind === "bundle"
      ? { parts: node.operands.map((part) => slot(part, undefined)), builder: node.builder }
      : slot(node, name);
  }

  #entity(entity: Entity, options: Options, place: Place): EntityPlan {
    const mappers = EntityPlan.mappersOf(entity);
    const relationships = [...new Set(mappers.flatMap(({ related }) => related))];
    const loads = chosenLoads(relationships, options, place.above, this.#node.lock !== undefined);
    const eager = loads.filter(({ strategy }) => strategy !== undefined && strategy !== "lazy");
    const needed = new Set(
      eager.flatMap(({ relationship, strategy }) => (strategy === "noload" ? [] : relationship.join.local)),
    );
    const plan = new EntityPlan(
      entity,
      options,
      this.#slotFor,
      needed,
      place.nested || entity.shape.inner !== undefined,
    );
    this.loadsMore ||= mappers.length > 1;
    const below = { ...place, above: [...place.above, entity.mapper.root], nested: true };
    for (const load of eager) {
      const { relationship, view, strategy } = load;
      if (strategy === "containsEager") this.#contained(plan, load, options, below);
      else if (strategy === "joined" && this.#canJoin(entity, relationship)) this.#join(plan, load, options, below);
      else {
        const bySubquery = strategy === "subquery" && !place.nested && this.#froms !== undefined;
        if (strategy === "subquery" && relationship.collection) this.unstreamable ??= relationship.subject;
        plan.later.push({
          relationship,
          view,
          strategy: strategy === "noload" ? strategy : bySubquery ? "subquery" : "selectIn",
        });
        this.loadsMore ||= strategy !== "noload";
      }
    }
    return plan;
  }

  /** A joined list would repeat the rows of a tuple query, which could not be told from rows that truly repeat. */
  #canJoin(entity: Entity, relationship: Relationship): boolean {
    const alone = this.#node.items.length === 1 || this.#options.some(({ option }) => option === "grouped");
    const reaches =
      entity.mapper.inherits(relationship.mapper) &&
      relationship.join.local.every(({ node }) => entity.translate(node));
    // A hasOne with an order is the first of several rows.
    const picks = !relationship.collection && relationship.orderBy.length > 0;
    return this.#froms !== undefined && reaches && !picks && (alone || !relationship.collection);
  }

  #join(parent: EntityPlan, load: Chosen, options: Options, place: Place): void {
    const { relationship } = load;
    const { entity, criteria } = loadTarget(relationship, load);
    const step = relationship.step(parent.entity, entity.flatAlias());
    const extra = step.adapt(criteria);
    const right = step.right.kind === "join" ? { ...step.right, on: allOf(step.right.on, extra)! } : step.right;
    const style = load.innerJoin && !place.outer ? "inner" : "left";
    const on = step.right.kind === "join" ? step.on : allOf(step.on, extra)!;
    const orderBy = relationship.collection ? step.adapt(relationship.orderBy) : [];
    this.joins.push({ parent: parent.entity, right, on, style, collection: relationship.collection, orderBy });
    this.joinedTargets.push(relationship.target.entity);
    // An expression may read the link table, which has an alias here.
    const moved = options.map((option) =>
      option.option === "expression" && option.path.length === 1 && option.path[0]!.relationship === relationship
        ? { ...option, expression: step.adapt(option.expression) }
        : option,
    );
    this.#fill(parent, load, step.target, moved, { ...place, outer: style === "left" }, false);
  }

  #contained(parent: EntityPlan, load: Chosen, options: Options, place: Place): void {
    const target = load.target ?? load.relationship.target.entity;
    if (
      this.#froms !== undefined &&
      !sourcesOf(target).every((source) => this.#froms!.some((from) => covers(from, source)))
    ) {
      throw new ArgumentError(
        `containsEager() fills ${load.relationship.subject} from the query's own join, and the query does not join ${target.name}.`,
      );
    }
    this.#fill(parent, load, target, options, { ...place, outer: true }, true);
  }

  #fill(parent: EntityPlan, step: Step, target: Entity, options: Options, place: Place, partial: boolean): void {
    const { relationship } = step;
    if (relationship.collection) [this.repeats, this.unstreamable] = [true, relationship.subject];
    parent.joined.push({ relationship, partial, plan: this.#entity(target, optionsBelow(options, step), place) });
  }
}

/** Turns a select of models into a select of columns, and compiles it. */
export function planSelect(node: SelectNode, flavor: SqlFlavor, binds: readonly BindNode[]): SelectPlan {
  const items: SelectItem[] = [];
  const positions = new Map<ExprNode, number>();
  const slotFor: SlotSource = (each, [name]) => {
    const known = positions.get(each);
    // A label may be referred to, so it is kept even where its expression is selected already.
    const position =
      known === undefined || (each.kind !== "column" && items[known]!.name !== name)
        ? items.push({ name, node: each }) - 1
        : known;
    positions.set(each, position);
    return { position, decode: decoderFor(flavor, each.type) };
  };
  const from = ownFroms(node, []);
  const planner = new Planner(node, slotFor, from);
  const plan = planner.plan();
  refuseReferences(node, from, planner.joinedTargets, cartesianWarning(node, from));
  const hooks = criteriaHooks(node.options);
  const unlisted = unlistedEntities(from, node.items).flatMap((entity) => [
    entity.restriction,
    node.exempt?.includes(entity) ? undefined : hooks.criteria?.(entity),
  ]);
  const labelled = (key: ExprNode): ExprNode =>
    key.kind !== "labelReference"
      ? key
      : ((node.items.find(({ name }) => name === key.name)?.node as ExprNode) ??
        labelledByOption(node, key.name) ??
        key);
  const orderBy = node.orderBy?.map((key) => ({ ...key, operand: labelled(key.operand) }));
  for (const key of unselectedSortKeys({ ...node, orderBy })) {
    if (!items.some((item) => item.node === key || (key.kind === "column" && sameColumn(key, item.node as ExprNode))))
      items.push({ name: undefined, node: key });
  }
  let select: SelectNode = {
    ...node,
    items,
    from,
    where: allOf(node.where, ...unlisted),
    orderBy,
    groupBy: node.groupBy?.map(labelled),
  };
  if (planner.joins.length > 0) {
    const root = plan.items.find((item) => item instanceof EntityPlan)!;
    select = withEagerJoins(select, planner.joins, node.items.length === 1 ? root.entity.keyColumns : []);
  }
  return { ...plan, compiled: compileStatement(select, flavor, binds, hooks) };
}

/** Reads a select's items from the rows of some other statement. */
export function planGiven(node: SelectNode, slotFor: SlotSource): RowPlan {
  return new Planner(node, slotFor, undefined).plan();
}
