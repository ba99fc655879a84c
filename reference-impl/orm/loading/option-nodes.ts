import type { BindNode, ExprNode, OptionNode, OrderingNode } from "../../sql/tree/nodes.js";
import type { Attribute } from "../attributes/attribute.js";
import type { Entity } from "../expressions/entity.js";
import type { Mapper } from "../mapping/mapper.js";
import type { Relationship, Strategy } from "../attributes/relationship.js";

/** One relationship of a path. `view` names a load that is kept apart from the relationship itself. */
export interface Step {
  readonly relationship: Relationship;
  readonly view?: string;
}

interface OnPath extends OptionNode {
  /** The selected model that the path starts from. Unset, it is each of them. */
  readonly root?: Entity;
  readonly path: readonly Step[];
}

/** How the last step of its path is loaded. */
export interface StrategyOption extends OnPath {
  readonly option: "strategy";
  /** Unset, it is the relationship's own. */
  readonly strategy?: Strategy | "containsEager";
  readonly criteria?: ExprNode;
  /** What the query's own join reads the targets as, or the subclasses to load with them. */
  readonly target?: Entity;
  readonly innerJoin?: boolean;
  /** `load()` asks for it, so it is loaded eagerly, in whichever way suits it unless another option says how. */
  readonly required?: boolean;
  /** In place of the relationship's own order. */
  readonly orderBy?: readonly OrderingNode[];
  /** The most members that each parent gets. */
  readonly limit?: number;
}

/** The rest act on the objects at the end of their paths. */
export type PathOption =
  | StrategyOption
  | (OnPath & { readonly option: "wildcard"; readonly strategy: Strategy })
  | (OnPath & { readonly option: "defer" | "undefer" | "only"; readonly attributes: readonly Attribute[] })
  | (OnPath & { readonly option: "group"; readonly group: string })
  | (OnPath & { readonly option: "expression"; readonly attribute: Attribute; readonly expression: ExprNode })
  | (OnPath & { readonly option: "deferSubclasses" });

/** These travel with the objects to every later load. */
export interface CriteriaOption extends OptionNode {
  readonly option: "criteria";
  readonly mapper: Mapper;
  readonly criteria: ExprNode;
}
export interface ParamsOption extends OptionNode {
  readonly option: "params";
  readonly params: BindNode;
}

export type LoadOptionNode =
  | PathOption
  | CriteriaOption
  | ParamsOption
  /** The criteria of the load that the objects arrived by. It only informs. */
  | (OptionNode & { readonly option: "via"; readonly criteria: ExprNode })
  /** The other selected things only say which parent a row is for. */
  | (OptionNode & { readonly option: "grouped" });

export type Options = readonly LoadOptionNode[];

export const NO_OPTIONS: Options = Object.freeze([]);

function startsAt(root: Entity, entity: Entity): boolean {
  if (
    root === entity ||
    (entity.shape.inner !== undefined && !entity.shape.aliased && startsAt(root, entity.shape.inner))
  )
    return true;
  const related = root.mapper.lineage.includes(entity.mapper) || entity.mapper.inherits(root.mapper);
  return related && !root.shape.aliased && !entity.shape.aliased;
}

export function appliesTo(option: LoadOptionNode, entity: Entity): boolean {
  return !("path" in option) || option.root === undefined || startsAt(option.root, entity);
}

/** The options for one selected model. */
export function optionsFor(options: Options, entity: Entity): Options {
  return options.length === 0
    ? options
    : options.filter((option) => appliesTo(option, entity) && option.option !== "grouped");
}

function leadsThrough(option: PathOption, { relationship, view }: Step): boolean {
  return option.path[0]?.relationship === relationship && option.path[0].view === view;
}

/** All that the options say of how one step is loaded. A later option overrides an earlier one. */
export function strategyFor(options: Options, step: Step): Partial<StrategyOption> {
  let merged: Partial<StrategyOption> = {};
  for (const option of options) {
    if (option.option !== "strategy" || option.path.length !== 1 || !leadsThrough(option, step)) continue;
    const {
      strategy = merged.strategy,
      criteria = merged.criteria,
      target = merged.target,
      innerJoin = merged.innerJoin,
      required = merged.required,
      orderBy = merged.orderBy,
      limit = merged.limit,
    } = option;
    merged = { strategy, criteria, target, innerJoin, required, orderBy, limit };
  }
  return merged;
}

/** The options for the objects that a step leads to. */
export function optionsBelow(options: Options, step: Step): Options {
  if (options.length === 0) return options;
  const below: LoadOptionNode[] = [];
  for (const option of options) {
    if (!("path" in option)) {
      if (option.option === "criteria" || option.option === "params") below.push(option);
    } else if (leadsThrough(option, step) && (option.option !== "strategy" || option.path.length > 1))
      below.push({ ...option, root: undefined, path: option.path.slice(1) });
  }
  const { criteria } = strategyFor(options, step);
  return criteria === undefined ? below : [...below, { kind: "option", option: "via", criteria }];
}
