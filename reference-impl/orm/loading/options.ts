import { checkChoice, checkCount, checkName, checkOptions, describeKind, refuseClass } from "../../sql/checks.js";
import { criteriaHook } from "./criteria.js";
import { bindStrictly, limitArguments, refuseExtra } from "../../sql/extra-arguments.js";
import { ArgumentError } from "../../sql/errors.js";
import type { Criterion, Operand, SortKey } from "../../sql/expressions/expr.js";
import { AS_OPTIONS, isExpression, type Expression, type QueryOption } from "../../sql/expressions/expression.js";
import { criterionNode, fromNode, operandNode } from "../../sql/expressions/operands.js";
import { optionNodes, supplied, type Params } from "../../sql/statements/executable.js";
import type { StartsFrom } from "../../sql/statements/given-types.js";
import { describeFrom } from "../../sql/tree/froms.js";
import type { ExprNode, FromNode, OptionNode } from "../../sql/tree/nodes.js";
import { columnsIn, sourcesOf } from "../../sql/tree/walk.js";
import type { Attribute } from "../attributes/attribute.js";
import { correlatedTo } from "../expressions/correlation.js";
import type { Entity } from "../expressions/entity.js";
import { mapperOf } from "../expressions/lookup.js";
import { checkIsList, memberOrder } from "../mapping/load-spec.js";
import type { AnyModel } from "../mapping/model-types.js";
import { RelationshipExpr } from "../expressions/relationship-expr.js";
import type { Strategy } from "../attributes/relationship.js";
import { AttributeExpr, ValueAttribute } from "../attributes/value-attributes.js";
import { unaliased } from "./load-target.js";
import type { LoadOptionNode, PathOption, Step, StrategyOption } from "./option-nodes.js";

type Related = Pick<RelationshipExpr, "property">;
type OnPath<O> = O extends PathOption ? Omit<O, "kind" | "root" | "path"> : never;

function attributeOf(value: unknown, owner: string): AttributeExpr {
  if (value instanceof AttributeExpr) return value;
  const hint =
    value instanceof RelationshipExpr
      ? "A relationship takes lazyLoad() or selectInLoad()."
      : "Use one such as User.c.name.";
  throw new ArgumentError(`${owner} takes a declared attribute of a model, not ${describeKind(value)}. ${hint}`);
}

/** Says how objects are loaded, along a path of relationships. Each method gives a new option that goes on from this one. */
export class Load implements QueryOption {
  readonly #nodes: readonly LoadOptionNode[];
  readonly #root: Entity | undefined;
  readonly #path: readonly Step[];

  /** @internal */
  constructor(nodes: readonly LoadOptionNode[] = [], root?: Entity, path: readonly Step[] = []) {
    this.#nodes = nodes;
    this.#root = root;
    this.#path = path;
  }

  [AS_OPTIONS](): readonly OptionNode[] {
    return this.#nodes;
  }

  /** Loads the relationship in the same statement, by a join that nothing else can refer to. */
  joinedLoad(relationship: Related | "*", options: { innerJoin?: boolean } = {}): this {
    checkOptions("joinedLoad()", options, ["innerJoin"]);
    checkChoice("innerJoin", options.innerJoin, [true, false]);
    return this.#along("joinedLoad()", relationship, "joined", options.innerJoin);
  }

  /** Loads the relationship by a second statement, with the parents' keys. */
  selectInLoad(relationship: Related | "*"): this {
    return this.#along("selectInLoad()", relationship, "selectIn");
  }

  /** Loads the relationship by a second statement, with the query as its subquery. */
  subqueryLoad(relationship: Related | "*"): this {
    return this.#along("subqueryLoad()", relationship, "subquery");
  }

  /** Leaves the relationship to `$load`. */
  lazyLoad(relationship: Related | "*"): this {
    return this.#along("lazyLoad()", relationship, "lazy");
  }

  /** Makes the relationship read as empty, with no SQL. */
  noLoad(relationship: Related | "*"): this {
    return this.#along("noLoad()", relationship, "noload");
  }

  /** Fills the relationship from a join that the query states. For an alias, use `relationship.ofType(alias)`. */
  containsEager(relationship: Related): this {
    return this.#along("containsEager()", relationship, "containsEager");
  }

  /** Goes along the relationship, and leaves the way that it loads as it is. */
  defaultLoad(relationship: Related): this {
    return this.#along("defaultLoad()", relationship, undefined);
  }

  /** Keeps the latest load apart under a name, to be read with `$view`. The relationship itself is left alone. */
  as(name: string): this {
    const last = this.#nodes.at(-1);
    if (last?.option !== "strategy" || !["joined", "selectIn", "subquery"].includes(last.strategy!)) {
      throw new ArgumentError(
        "as() names an eager load, so it follows selectInLoad(), joinedLoad() or subqueryLoad().",
      );
    }
    const path = this.#path.with(-1, {
      relationship: this.#path.at(-1)!.relationship,
      view: checkName("A load's name", name),
    });
    return new Load(this.#nodes.with(-1, { ...last, path }), this.#root, path) as this;
  }

  /** Sorts each parent's members in the latest load, in place of the relationship's own order. */
  orderBy(...keys: SortKey[]): this {
    const last = this.#latestList("orderBy()");
    const added = memberOrder("orderBy()", this.#path.at(-1)!.relationship, keys);
    return this.#replacing({ ...last, orderBy: [...(last.orderBy ?? []), ...added] });
  }

  /** Gives each parent only its first members in the latest load, by one statement for all the parents. */
  limit(count: number): this {
    return this.#replacing({ ...this.#latestList("limit()"), limit: checkCount("A load's limit", count) });
  }

  /** Leaves columns out. */
  defer(...attributes: Expression[]): this {
    return this.#columns("defer()", "defer", attributes);
  }

  /** Loads deferred columns. */
  undefer(...attributes: Expression[]): this {
    return this.#columns("undefer()", "undefer", attributes);
  }

  /** Loads only these and the primary key. A hybrid or a composite stands for its columns. */
  loadOnly(...attributes: Expression[]): this {
    return this.#columns("loadOnly()", "only", attributes);
  }

  undeferGroup(group: string): this {
    return this.#here(undefined, { option: "group", group: checkName("A group's name", group) });
  }

  /** Leaves out the columns that a subclass keeps in a table of its own. */
  deferSubclassColumns(): this {
    return this.#here(undefined, { option: "deferSubclasses" });
  }

  /** Fills an attribute from an expression of this query's own. */
  withExpression<T>(attribute: Expression<T>, expression: Operand<NoInfer<T>>): this {
    const { entity, property } = attributeOf(attribute, "withExpression()");
    if (!(property instanceof ValueAttribute) || property.identifies) {
      throw new ArgumentError(`withExpression() cannot fill ${property.subject}. Declare a queryExpression() for it.`);
    }
    const node = this.#confined(property, operandNode(property.node, expression));
    // A column's own name is no label, and an expression at the end of a path is not the query's to sort by.
    const name = isExpression(expression) && this.#path.length === 0 ? expression.fieldName : undefined;
    const label = name === undefined || expression instanceof AttributeExpr ? undefined : { name, node };
    return this.#here(entity, { option: "expression", attribute: property, expression: node, label });
  }

  /** Adds options that each go on from here. */
  options(...options: Load[]): this {
    const moved = (optionNodes(undefined, options) as LoadOptionNode[]).map((node) => {
      if (!("path" in node)) return node;
      if (node.option === "expression" && node.path.length === 0)
        node = { ...node, expression: this.#confined(node.attribute, node.expression), label: undefined };
      return { ...node, root: node.root ? this.#rootFor(node.root) : this.#root, path: [...this.#path, ...node.path] };
    });
    return new Load([...this.#nodes, ...moved], this.#root, this.#path) as this;
  }

  #latestList(owner: string): StrategyOption {
    const last = this.#nodes.at(-1);
    if (last?.option !== "strategy" || (last.strategy !== "selectIn" && last.strategy !== "subquery"))
      throw new ArgumentError(`${owner} directly follows selectInLoad() or subqueryLoad() of a list.`);
    checkIsList(owner, last.path.at(-1)!.relationship);
    return last;
  }

  #replacing(last: StrategyOption): this {
    return new Load(this.#nodes.with(-1, last), this.#root, this.#path) as this;
  }

  /** At the end of a path, an expression has the targets and their link table in sight, whichever loader runs it. */
  #confined(attribute: Attribute, expression: ExprNode): ExprNode {
    const last = this.#path.at(-1)?.relationship;
    const load = this.#nodes.findLast(
      (node): node is StrategyOption => node.option === "strategy" && node.path === this.#path,
    );
    if (last === undefined || load?.strategy === "containsEager") return expression;
    const { target, options, inverse } = last;
    const named = [target, ...target.descendants].map(({ entity }): FromNode => entity);
    const link = options.through ?? inverse?.options.through;
    if (link !== undefined) named.push(fromNode(link, "through"));
    if (load?.target !== undefined) named.push(load.target);
    const sources = named.flatMap(sourcesOf);
    const stray = columnsIn(expression).find(({ source }) => !sources.includes(source));
    if (stray === undefined) return correlatedTo(sources, unaliased(load?.target, expression));
    throw new ArgumentError(
      `The expression for ${attribute.subject} reads ${describeFrom(stray.source)}, which a load of ${last.subject} does not. Use a correlated subquery, or containsEager().`,
    );
  }

  #rootFor(entity: Entity): Entity {
    const last = this.#path.at(-1)?.relationship;
    if (last !== undefined && !entity.mapper.inherits(last.target) && !last.target.inherits(entity.mapper)) {
      throw new ArgumentError(
        `${last.subject} leads to ${last.target.name}, so the path cannot go on with an attribute of ${entity.mapper.name}.`,
      );
    }
    return last === undefined ? entity : this.#root!;
  }

  #here(entity: Entity | undefined, option: OnPath<PathOption>): this {
    const root = entity === undefined ? this.#root : this.#rootFor(entity);
    return new Load(
      [...this.#nodes, { kind: "option", ...option, root, path: this.#path }],
      this.#root,
      this.#path,
    ) as this;
  }

  #columns(owner: string, option: "defer" | "undefer" | "only", given: readonly unknown[]): this {
    const named = given.map((each) => attributeOf(each, owner));
    if (named.length === 0) throw new ArgumentError(`${owner} needs at least one attribute.`);
    const attributes = named.flatMap(({ property }): readonly Attribute[] => property.sources);
    const key = option === "defer" ? attributes.find(({ identifies }) => identifies) : undefined;
    if (key !== undefined)
      throw new ArgumentError(`${key.subject} is part of the primary key, and cannot be deferred.`);
    return this.#here(named[0]!.entity, { option, attributes });
  }

  #along(owner: string, given: unknown, strategy: StrategyOption["strategy"], innerJoin?: boolean): this {
    if (given === "*" && strategy !== undefined && strategy !== "containsEager")
      return this.#here(undefined, { option: "wildcard", strategy: strategy as Strategy });
    if (!(given instanceof RelationshipExpr))
      throw new ArgumentError(`${owner} takes a relationship such as User.c.addresses, not ${describeKind(given)}.`);
    const { property: relationship, entity, criteria, narrowed: target } = given;
    if (relationship.lazy === "dynamic" && strategy !== undefined && strategy !== "lazy") {
      throw new ArgumentError(
        `${relationship.subject} is dynamic, and cannot be loaded eagerly. Declare a second, ordinary relationship.`,
      );
    }
    if (strategy === "containsEager" && criteria !== undefined)
      throw new ArgumentError("containsEager() takes the rows that the query's join gives. Put the criteria there.");
    const [root, path] = [this.#rootFor(entity), [...this.#path, { relationship }]];
    return new Load(
      [...this.#nodes, { kind: "option", option: "strategy", root, path, strategy, criteria, target, innerJoin }],
      root,
      path,
    ) as this;
  }
}

const ONE_STEP = [1, "Chain a further step, or pass another option beside this one."] as const;

limitArguments(Load.prototype, {
  selectInLoad: ONE_STEP,
  subqueryLoad: ONE_STEP,
  lazyLoad: ONE_STEP,
  noLoad: ONE_STEP,
  containsEager: [1, "To fill it from an alias, use relationship.ofType(alias)."],
  defaultLoad: ONE_STEP,
  undeferGroup: ONE_STEP,
  deferSubclassColumns: 0,
  withExpression: 2,
  as: 1,
  limit: 1,
});

const CRITERIA_RULES: OptionNode["rules"] = {
  cacheKey: "criteria",
  restriction: (options, entity) => criteriaHook(options)?.(entity),
};

const START = new Load();

/** The first step of a path, whose type remembers the model that it starts from. */
type Starts<Wildcard, More extends unknown[] = []> = <Name extends string = string>(
  relationship: (Related & StartsFrom<Name>) | Wildcard,
  ...more: More
) => Load & StartsFrom<Name>;
type OfModel<Name> = Expression & { readonly valueType?: { source?: Name } };
type StartsAtColumns = <Name extends string = string>(...attributes: OfModel<Name>[]) => Load & StartsFrom<Name>;

/** Loads a relationship in the same statement, by a join that nothing else can refer to. */
export const joinedLoad: Starts<"*", [options?: { innerJoin?: boolean }]> = bindStrictly(START.joinedLoad, START);
/** Loads a relationship by a second statement, with the parents' keys. */
export const selectInLoad: Starts<"*"> = bindStrictly(START.selectInLoad, START);
/** Loads a relationship by a second statement, with the query as its subquery. */
export const subqueryLoad: Starts<"*"> = bindStrictly(START.subqueryLoad, START);
/** Leaves a relationship to `$load`, or with "*" all that no other option names. */
export const lazyLoad: Starts<"*"> = bindStrictly(START.lazyLoad, START);
/** Makes a relationship read as empty, with no SQL. */
export const noLoad: Starts<"*"> = bindStrictly(START.noLoad, START);
/** Fills a relationship from a join that the query states. */
export const containsEager: Starts<never> = bindStrictly(START.containsEager, START);
/** Starts a path at a relationship, and leaves the way that it loads as it is. */
export const defaultLoad: Starts<never> = bindStrictly(START.defaultLoad, START);
/** Leaves columns out of a query. */
export const defer: StartsAtColumns = bindStrictly(START.defer, START);
/** Loads deferred columns. */
export const undefer: StartsAtColumns = bindStrictly(START.undefer, START);
/** Loads a group of deferred columns. */
export const undeferGroup: Load["undeferGroup"] = bindStrictly(START.undeferGroup, START);
/** Loads only some columns, and the primary key. */
export const loadOnly: StartsAtColumns = bindStrictly(START.loadOnly, START);
/** Leaves out the columns that a subclass keeps in a table of its own. */
export const deferSubclassColumns: Load["deferSubclassColumns"] = bindStrictly(START.deferSubclassColumns, START);
/** Fills an attribute from an expression of this query's own. */
export const withExpression: Load["withExpression"] = bindStrictly(START.withExpression, START);

/** A criterion that holds wherever a model is read: in a statement and its later loads, or in a whole session. */
export function withLoaderCriteria<M extends AnyModel>(
  model: M,
  criterion: Criterion | ((c: M extends { c: infer C } ? C : never) => Criterion),
): QueryOption {
  refuseExtra(
    "withLoaderCriteria()",
    arguments,
    2,
    "Join several conditions with and(). It always holds for aliases too.",
  );
  const mapper = mapperOf(model);
  refuseClass("withLoaderCriteria()", criterion, "a criterion after its model");
  const criteria = criterionNode(
    typeof criterion === "function" ? criterion(mapper.entity.c as never) : criterion,
    "withLoaderCriteria()",
  );
  return new Load([{ kind: "option", option: "criteria", mapper, criteria, rules: CRITERIA_RULES }]);
}

/** Named parameters that travel with the loaded objects, so that their later loads use them too. */
export function withParams(params: Params): QueryOption {
  return new Load([{ kind: "option", option: "params", params: supplied(undefined, params) }]);
}
