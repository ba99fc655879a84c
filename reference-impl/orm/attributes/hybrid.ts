import { checkOptions } from "../../sql/checks.js";
import { ArgumentError, InvalidRequestError } from "../../sql/errors.js";
import type { Expr } from "../../sql/expressions/expr.js";
import { AS_JOIN, type Expression, type JoinPath } from "../../sql/expressions/expression.js";
import { expressionNode, sqlNode, subqueryNode } from "../../sql/expressions/operands.js";
import { NULL } from "../../sql/tree/build.js";
import { covers } from "../../sql/tree/froms.js";
import type { ColumnNode, ExprNode } from "../../sql/tree/nodes.js";
import { replaceColumns } from "../../sql/tree/walk.js";
import { MappingError } from "../errors.js";
import type { InstanceState } from "../state/state.js";
import { Attribute, FieldSpec, pinned } from "./attribute.js";
import type { Entity } from "../expressions/entity.js";
import { builtFor, COMPARISONS, HybridExpr, type Comparator } from "../expressions/hybrid-expr.js";
import { HybridValue } from "./hybrid-value.js";
import type { Mapper } from "../mapping/mapper.js";
import { RelationshipExpr } from "../expressions/relationship-expr.js";
import { AttributeExpr } from "./value-attributes.js";

export type { Comparator, HybridExpr };

/** The parts of a hybrid that its expression does not give. `Self` is the object. */
export interface HybridOptions<T, Self> {
  /** Computes the value on an object, in place of the expression. */
  get?(self: Self): T;
  set?(self: Self, value: T): void;
  /** What `delete object.key` does. */
  delete?(self: Self): void;
  /** What a bulk update of the hybrid sets, as pairs of an attribute and its value. */
  update?(value: T): readonly (readonly [Expression, unknown])[];
  readonly comparator?: Comparator<T>;
  /** A to-one relationship whose columns the expression reads. No query then needs to join it. */
  readonly join?: JoinPath;
  readonly description?: string;
}

const OPTIONS = ["get", "set", "delete", "update", "comparator", "join", "description"];

/** Each column of the related table becomes a subquery, so that the hybrid can stand anywhere and repeats no row. */
function readThrough(path: JoinPath, node: ExprNode): ExprNode {
  const { right, on } = path[AS_JOIN]();
  const correlation = { except: true, sources: [right] };
  return replaceColumns(node, (column) => {
    if (!covers(right, column.source)) return undefined;
    return subqueryNode({
      kind: "select",
      items: [{ name: undefined, node: column }],
      from: [right],
      where: on,
      correlation,
    });
  });
}

/** An attribute that is one expression in SQL and on objects alike. Its value is never stored. */
export class Hybrid extends Attribute {
  readonly kind = "hybrid";
  /** @internal */
  readonly options: HybridOptions<unknown, object>;
  /** @internal Unset where it has only a getter or a comparator. */
  readonly node: ExprNode | undefined;
  /** The attribute that it merely returns, if it does. */
  readonly #alias: Attribute | undefined;
  #computed: HybridValue | undefined;

  /** @internal */
  constructor(mapper: Mapper, key: string, expression: unknown, options: HybridOptions<unknown, object>) {
    super(mapper, key);
    this.options = options;
    this.node = expression === undefined ? undefined : pinned(expressionNode(expression, "hybrid()"));
    const property = expression instanceof AttributeExpr ? expression.property : undefined;
    this.#alias =
      property && mapper.inherits(property.mapper) && !(property instanceof HybridMethod) ? property : undefined;
    const { join } = options;
    if (
      join !== undefined &&
      (!(join instanceof RelationshipExpr) || join.property.collection || join.property.target.root === mapper.root)
    ) {
      throw new MappingError(
        `The join of ${this.subject} must be a relationship that holds one object of another model. Otherwise use a subquery.`,
      );
    }
  }

  /** @internal */
  get comparator(): Comparator<unknown> | undefined {
    return this.options.comparator ?? (this.#alias instanceof Hybrid ? this.#alias.comparator : undefined);
  }

  /** @internal */
  override get sources(): readonly Attribute[] {
    return this.#alias?.sources ?? (this.node === undefined ? this.mapper.eagerValues : this.#value.sources);
  }

  get #value(): HybridValue {
    return (this.#computed ??= new HybridValue(
      this,
      this.node!,
      (this.options.join as RelationshipExpr | undefined)?.property,
    ));
  }

  /** @internal */
  read(state: InstanceState): unknown {
    if (this.options.get !== undefined) return this.options.get(state.object);
    return this.#alias === undefined ? this.#value.of(state) : this.#alias.read(state);
  }

  /** @internal */
  override write(state: InstanceState, value: unknown): void {
    if (this.options.set === undefined)
      throw new InvalidRequestError(`${this.subject} has no setter. Give hybrid() the option set.`);
    this.options.set(state.object, this.validated(state, value));
  }

  /** @internal */
  override erase(state: InstanceState): void {
    if (this.options.delete === undefined)
      throw new InvalidRequestError(`${this.subject} cannot be deleted. Give hybrid() the option delete.`);
    this.options.delete(state.object);
  }

  /** @internal */
  expression(entity: Entity): unknown {
    if (this.#alias?.kind === "composite")
      return Object.assign(this.#alias.expression(entity) as Expr, { fieldName: this.key });
    const { node = NULL, options } = this;
    const whole = options.join === undefined ? node : readThrough(options.join, node);
    const expression = new HybridExpr(entity, this, entity.adapt(whole));
    if (this.node !== undefined) return expression;
    const refuse = (): never => {
      throw new ArgumentError(
        `A SQL expression was expected, and ${this.subject} has none. Give it one: hybrid(expression, { … }).`,
      );
    };
    return Object.defineProperty(expression, "node", { get: refuse, enumerable: false });
  }

  /** @internal */
  override assignments(value: unknown): [ColumnNode, unknown][] {
    if (this.options.update !== undefined) {
      const pairs = this.options.update(value);
      if (!Array.isArray(pairs as unknown) || !pairs.every((pair) => Array.isArray(pair)))
        throw new ArgumentError(`The update of ${this.subject} must give an array of pairs, such as [[c.hi, value]].`);
      return pairs.flatMap(([key, part]) => this.mapper.entity.assignments(key, part));
    }
    if (this.#alias !== undefined) return this.#alias.assignments(value);
    throw new ArgumentError(
      `${this.subject} is computed, so an update cannot tell which columns to set. Give hybrid() the option update.`,
    );
  }
}

/** A hybrid that takes arguments. */
export class HybridMethod extends Attribute {
  readonly kind = "hybrid";
  readonly #build: (...args: unknown[]) => ExprNode;
  readonly #get: ((self: object, ...args: unknown[]) => unknown) | undefined;

  /** @internal */
  constructor(
    mapper: Mapper,
    key: string,
    build: (...args: unknown[]) => unknown,
    get?: (self: object, ...args: unknown[]) => unknown,
  ) {
    super(mapper, key);
    this.#build = (...args) => expressionNode(build(...args), this.subject);
    this.#get = get;
  }

  /** @internal */
  override get sources(): readonly Attribute[] {
    return this.mapper.eagerValues;
  }

  /** @internal */
  read(state: InstanceState): unknown {
    return (...args: unknown[]): unknown => {
      if (this.#get !== undefined) return this.#get(state.object, ...args);
      return new HybridValue(this, this.#build(...args)).of(state);
    };
  }

  /** @internal */
  expression(entity: Entity): unknown {
    return (...args: unknown[]): Expr => new AttributeExpr(entity, this, builtFor(entity, args, this.#build));
  }
}

/** The field that `hybrid` makes. */
export type HybridSpec<T, Self> = FieldSpec<{ kind: "hybrid"; value: T; self?: (self: Self) => void }>;

/** An attribute that is written once, as an expression, and serves both SQL and objects. */
export function hybrid<T, Self = Record<string, unknown>>(
  expression: Expression<T>,
  options?: HybridOptions<NoInfer<T>, Self>,
): HybridSpec<T, Self>;
/** A hybrid with no expression of its own: it has a getter, and perhaps a comparator. */
export function hybrid<T, Self = Record<string, unknown>>(
  options: HybridOptions<T, Self> & { get(self: Self): T },
): HybridSpec<T, Self>;
export function hybrid(first: unknown, second?: unknown): HybridSpec<unknown, object> {
  const expression = sqlNode(first) === undefined ? undefined : first;
  const options = (expression === undefined ? first : (second ?? {})) as HybridOptions<unknown, object>;
  checkOptions("hybrid()", options, OPTIONS);
  checkOptions("A comparator", options?.comparator, Object.values(COMPARISONS));
  for (const name of ["get", "set", "delete", "update"] as const) {
    if (!["undefined", "function"].includes(typeof options?.[name]))
      throw new MappingError(`The option ${name} of hybrid() must be a function.`);
  }
  if (expression === undefined && options?.get === undefined)
    throw new MappingError("hybrid() needs an expression, or the option get.");
  return new FieldSpec((mapper, key) => new Hybrid(mapper, key, expression, options));
}

/** A hybrid with arguments: `hybridMethod((point: number) => c.lo.le(point))`. */
export function hybridMethod<Args extends unknown[], T, Self = Record<string, unknown>>(
  expression: (...args: Args) => Expression<T>,
  options: { get?(self: Self, ...args: NoInfer<Args>): NoInfer<T> } = {},
): FieldSpec<{ kind: "method"; args: Args; value: T; self?: (self: Self) => void }> {
  checkOptions("hybridMethod()", options, ["get"]);
  if (typeof expression !== "function")
    throw new MappingError("hybridMethod() takes a function that gives an expression.");
  return new FieldSpec((mapper, key) => new HybridMethod(mapper, key, expression as never, options.get as never));
}

/** A second name for an attribute. */
export function synonym<T>(attribute: Expression<T>): HybridSpec<T, unknown> {
  if (!(attribute instanceof AttributeExpr))
    throw new MappingError("synonym() takes an attribute of the model, such as c.name.");
  const { key } = attribute.property;
  return hybrid<T, unknown>(attribute, { set: (self, value) => void ((self as Record<string, unknown>)[key] = value) });
}
