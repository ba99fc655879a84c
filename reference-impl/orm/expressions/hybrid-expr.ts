import { isSet } from "../../sql/realms.js";
import { Expr, type Criterion, type Operand } from "../../sql/expressions/expr.js";
import { isExpression, type QueryLike } from "../../sql/expressions/expression.js";
import { criterionNode } from "../../sql/expressions/operands.js";
import { FALSE, junction } from "../../sql/tree/build.js";
import type { ColumnNode, ComparisonNode, ExprNode } from "../../sql/tree/nodes.js";
import { replaceColumns } from "../../sql/tree/walk.js";
import type { Entity } from "./entity.js";
import type { Hybrid } from "../attributes/hybrid.js";
import { AttributeExpr } from "../attributes/value-attributes.js";

export const COMPARISONS = { "=": "eq", "<>": "ne", "<": "lt", "<=": "le", ">": "gt", ">=": "ge" } as const;

/** Comparisons written in the hybrid's own way. `eq` also serves `ne`, `in` and `notIn`, and `ge` and `le` `between`. */
export type Comparator<T> = {
  readonly [K in (typeof COMPARISONS)[keyof typeof COMPARISONS]]?: (other: NonNullable<T>) => Criterion;
};

/** Calls a function that builds SQL over the model's own `c`, and moves that onto `entity`. The arguments stay put. */
export function builtFor(entity: Entity, args: readonly unknown[], build: (...args: unknown[]) => ExprNode): ExprNode {
  const given = new Set<ColumnNode>();
  const mark = (column: ColumnNode): ColumnNode => {
    const copy = { ...column };
    given.add(copy);
    return copy;
  };
  const node = build(...args.map((arg) => (isExpression(arg) ? new Expr(replaceColumns(arg.node, mark)) : arg)));
  return replaceColumns(node, (column) => (given.has(column) ? undefined : entity.translate(column)));
}

/** IN, for an attribute that has an equality of its own. Undefined unless `values` is a list. */
export function equalsAny(attribute: Pick<Expr, "compare">, values: unknown): Expr<boolean> | undefined {
  if (!Array.isArray(values) && !isSet(values)) return undefined;
  const tests = Array.from(values as Iterable<unknown>, (value) => attribute.compare("=", value).node);
  return new Expr(junction("or", tests) ?? FALSE);
}

/** A hybrid on `c`. */
export class HybridExpr<
  T = unknown,
  Name extends string = string,
  Source extends string = string,
> extends AttributeExpr<T, Name, Source> {
  declare readonly property: Hybrid;

  get description(): string | undefined {
    return this.property.options.description;
  }

  /** @internal */
  override compare(operator: ComparisonNode["operator"], other: unknown): Expr<boolean> {
    const { comparator } = this.property;
    if (comparator === undefined || other === null) return super.compare(operator, other);
    const own = comparator[COMPARISONS[operator as keyof typeof COMPARISONS]];
    if (own !== undefined)
      return new Expr(builtFor(this.entity, [other], (value) => criterionNode(own(value!), "A comparator")));
    return operator === "<>" && comparator.eq ? this.compare("=", other).not() : super.compare(operator, other);
  }

  override in(values: readonly Operand<T>[] | ReadonlySet<T> | QueryLike): Expr<boolean> {
    return (this.property.comparator?.eq && equalsAny(this, values)) ?? super.in(values);
  }

  override notIn(values: readonly Operand<T>[] | ReadonlySet<T> | QueryLike): Expr<boolean> {
    return (this.property.comparator?.eq && equalsAny(this, values)?.not()) ?? super.notIn(values);
  }

  override between(low: Operand<T>, high: Operand<T>): Expr<boolean> {
    return this.ge(low).and(this.le(high));
  }
}
