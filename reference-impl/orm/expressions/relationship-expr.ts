import { describeKind, isPlainObject } from "../../sql/checks.js";
import { ArgumentError } from "../../sql/errors.js";
import { Expr, type Criterion } from "../../sql/expressions/expr.js";
import { AS_FROM, AS_JOIN, type FromLike, type JoinPath } from "../../sql/expressions/expression.js";
import { criterionNode } from "../../sql/expressions/operands.js";
import type { About, Declared, DefiniteValues, FilterValues, Subjects } from "../../sql/statements/given-types.js";
import { equalities } from "../../sql/statements/select-clauses.js";
import { allOf, compare, existsNode, integerLiteral, isNull, junction, negate } from "../../sql/tree/build.js";
import { covers, joinConditions } from "../../sql/tree/froms.js";
import type { ExprNode, FromNode, SelectNode } from "../../sql/tree/nodes.js";
import { replaceColumns, sourcesOf } from "../../sql/tree/walk.js";
import { nativeNames } from "../../sql/types/sql-type.js";
import { hasText } from "../state/key-matching.js";
import { findState, type InstanceState } from "../state/state.js";
import { entityOnto } from "./aliased.js";
import { Entity } from "./entity.js";
import { entityOf } from "./lookup.js";
import type { Mapper } from "../mapping/mapper.js";
import type { Relationship, RelationshipStep } from "../attributes/relationship.js";
import type { ColumnAttribute } from "../attributes/value-attributes.js";

type Instance<M> = M extends abstract new (...args: never) => infer I
  ? I
  : M extends { instanceType: infer I }
    ? I
    : never;
type ColumnsOf<M> = M extends { c: infer C } ? C : never;
/** A criterion on the target, equalities as for `filterBy`, or a function of the target's attributes. */
type TargetCriterion<M, C, F, V> = Criterion | FilterValues<C, F, V> | ((target: ColumnsOf<M>) => Criterion);

/** The value is read when the statement runs, since an autoflush may only then give the object its key. */
function valueOf(state: InstanceState, attribute: ColumnAttribute): ExprNode {
  return {
    kind: "bind",
    type: attribute.type,
    value: undefined,
    subject: attribute.subject,
    compute: () => attribute.read(state),
  };
}

function instanceOf(value: unknown, mapper: Mapper, owner: string): InstanceState {
  const state = findState(value);
  if (state?.mapper.inherits(mapper)) return state;
  throw new ArgumentError(`${owner} takes an instance of ${mapper.name}, not ${describeKind(value)}.`);
}

function existsIn(from: FromNode, where: ExprNode | undefined): ExprNode {
  const items = [{ name: undefined, node: integerLiteral(1) }];
  return existsNode({
    kind: "select",
    items,
    from: [from],
    where,
    correlation: { except: true, sources: [from] },
  } satisfies SelectNode);
}

/** The part of a native type's name by which it compares text in a way of its own. */
const OWN_COMPARISON = /collate\s+\S+|citext|^(?:bp)?char(?:acter)?(?=\(|$)/;

/** A bound value has no collation, so where the two columns are declared with different ones, the row must be read. */
function collatesOneSide({ join: { local, remote, link } }: Relationship): boolean {
  const collationOf = ({ type }: ColumnAttribute): string =>
    JSON.stringify([
      type.collation,
      nativeNames(type).flatMap((name) => OWN_COMPARISON.exec(name.toLowerCase()) ?? []),
    ]);
  return link === undefined && hasText(local) && local.some((own, i) => collationOf(own) !== collationOf(remote[i]!));
}

/** The join of a relationship with one side fixed to an object. That side must be an alias that nothing else reads. */
function boundTo(state: InstanceState, side: Entity, step: RelationshipStep, byRow: boolean): ExprNode {
  const whole = allOf(step.on, step.right.kind === "join" ? step.right.on : undefined)!;
  if (byRow) {
    const { keyAttributes } = side.mapper;
    const key = side.keyColumns.map((column, i) => compare(column, "=", valueOf(state, keyAttributes[i]!)));
    return existsIn(side, allOf(...key, whole));
  }
  const columns = side.mapper.mappedColumns;
  const condition = replaceColumns(whole, (column) => {
    const mapped = covers(side, column.source)
      ? columns.find(({ node }) => side.translate(node) === column)
      : undefined;
    return mapped && valueOf(state, mapped.attribute);
  });
  return step.link === undefined ? condition : existsIn(step.link, condition);
}

/** The criterion that a row of `target` is among what an object holds in a relationship. */
export function belongsToParent(state: InstanceState, relationship: Relationship, target: Entity): ExprNode {
  const owner = relationship.mapper.entity.flatAlias();
  return boundTo(
    state,
    owner,
    relationship.step(owner, target),
    !relationship.holdsKey && collatesOneSide(relationship),
  );
}

/** A relationship on `c`: something to join, to load, and to build criteria from. `M` is its target. */
export class RelationshipExpr<
  M = unknown,
  Name extends string = string,
  Owner extends string = string,
> implements JoinPath {
  /** For type inference only. */
  declare readonly subjectTypes?: Subjects<readonly [M]>;
  /** For type inference only. */
  declare readonly startTypes?: Subjects<readonly [Owner]>;
  /** For type inference only. */
  declare readonly sourceName?: Name;
  /** The mapped attribute that it shows. */
  readonly property: Relationship;
  /** @internal */
  readonly entity: Entity;
  /** @internal */
  readonly criteria: ExprNode | undefined;
  /** @internal What `ofType` has narrowed the target to. */
  readonly narrowed: Entity | undefined;

  /** @internal */
  constructor(entity: Entity, property: Relationship, criteria?: ExprNode, narrowed?: Entity) {
    this.entity = entity;
    this.property = property;
    this.criteria = criteria;
    this.narrowed = narrowed;
  }

  /** The join condition, for use as a plain criterion. */
  get expression(): Expr<boolean> {
    const { on, right } = this[AS_JOIN]();
    return new Expr(allOf(on, ...(right.kind === "join" ? joinConditions(right) : []))!);
  }

  [AS_JOIN](given?: FromNode): RelationshipStep {
    const { target } = this.property;
    const entity =
      given === undefined
        ? (this.narrowed ?? target.entity)
        : given instanceof Entity
          ? given
          : entityOnto(target, given);
    const step = this.property.step(this.entity, this.#checked(entity));
    if (this.criteria === undefined) return step;
    const criteria = step.adapt(this.criteria);
    return step.right.kind === "join"
      ? { ...step, right: { ...step.right, on: allOf(step.right.on, criteria)! } }
      : { ...step, on: allOf(step.on, criteria)! };
  }

  /** Adds criteria on the target, to a join's ON clause or to a load. */
  and(...criteria: Criterion[]): RelationshipExpr<M, Name, Owner> {
    if (criteria.length === 0)
      throw new ArgumentError("and() needs at least one condition. Test for an empty list before calling it.");
    const all = junction("and", [this.criteria, ...criteria.map((criterion) => criterionNode(criterion, "and()"))]);
    return new RelationshipExpr(this.entity, this.property, all, this.narrowed);
  }

  /** Narrows the target to a subclass, or points at an alias of it. */
  ofType<Sub extends FromLike>(
    target: Sub,
  ): RelationshipExpr<Sub, Sub extends { sourceName?: infer N extends string } ? N : string, Owner> {
    return new RelationshipExpr(this.entity, this.property, this.criteria, this.#checked(entityOf(target)));
  }

  /** Whether the list has any member, or any that meets the criterion. */
  any<C, F, V extends DefiniteValues = never>(
    this: About<Declared<C, F>>,
    criterion?: TargetCriterion<M, C, F, V>,
  ): Expr<boolean, string, never>;
  any(criterion?: unknown): Expr<boolean, string, never> {
    if (!this.property.collection) throw new ArgumentError(`${this.property.subject} holds one object. Use has().`);
    return this.#exists(criterion);
  }

  /** Whether there is a related object, or one that meets the criterion. */
  has<C, F, V extends DefiniteValues = never>(
    this: About<Declared<C, F>>,
    criterion?: TargetCriterion<M, C, F, V>,
  ): Expr<boolean, string, never>;
  has(criterion?: unknown): Expr<boolean, string, never> {
    if (this.property.collection) throw new ArgumentError(`${this.property.subject} holds a list. Use any().`);
    return this.#exists(criterion);
  }

  /** Whether the list holds the object. */
  contains(member: Instance<M>): Expr<boolean> {
    if (!this.property.collection) throw new ArgumentError(`${this.property.subject} holds one object. Use eq().`);
    return this.#holds(member, "contains()");
  }

  eq(other: Instance<M> | null): Expr<boolean> {
    const { collection, holdsKey, subject, join } = this.property;
    if (collection) throw new ArgumentError(`${subject} holds a list. Use contains() or any().`);
    if (other !== null) return this.#holds(other, "eq()");
    if (!holdsKey || join.complex || (this.criteria ?? this.narrowed) !== undefined)
      return this.#exists(undefined).not();
    return new Expr(
      junction(
        "or",
        join.local.map(({ node }) => isNull(this.entity.adapt(node))),
      )!,
    );
  }

  /** Rows with no related object at all also differ from `other`. */
  ne(other: Instance<M> | null): Expr<boolean> {
    const { node } = this.eq(other);
    return new Expr(
      other === null ? negate(node) : compare(node, "distinct", { kind: "literal", type: node.type, value: true }),
    );
  }

  #holds(member: unknown, owner: string): Expr<boolean> {
    const state = instanceOf(member, this.property.target, owner);
    const target = this.property.target.entity.flatAlias();
    const byRow = this.property.holdsKey && collatesOneSide(this.property);
    return new Expr(boundTo(state, target, this[AS_JOIN](target), byRow));
  }

  #exists(given: unknown): Expr<boolean, string, never> {
    if (typeof given === "function" && AS_FROM in given)
      throw new ArgumentError("any() and has() take a criterion. To narrow to a subclass, call ofType() first.");
    const named = this.narrowed ?? this.property.target.entity;
    const overlaps = sourcesOf(named).some((source) => covers(this.entity, source));
    const step = this[AS_JOIN](overlaps ? named.flatAlias() : named);
    let criterion: ExprNode | undefined;
    if (typeof given === "function")
      criterion = criterionNode((given as (c: unknown) => unknown)(step.target.c), "any() or has()");
    else if (isPlainObject(given)) criterion = allOf(...equalities(step.target, given));
    else if (given !== undefined) criterion = criterionNode(given, "any() or has()");
    const moved = overlaps && typeof given !== "function" ? step.adapt(criterion) : criterion;
    return new Expr(existsIn(step.right, allOf(step.on, moved)));
  }

  #checked(entity: Entity): Entity {
    const { target, subject } = this.property;
    if (entity.mapper.inherits(target) || target.inherits(entity.mapper)) return entity;
    throw new ArgumentError(`${subject} leads to ${target.name}, not to ${entity.mapper.name}.`);
  }
}
