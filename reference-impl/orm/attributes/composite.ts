import { checkOptions, describeKind } from "../../sql/checks.js";
import { ArgumentError } from "../../sql/errors.js";
import { Expr } from "../../sql/expressions/expr.js";
import type { Expression } from "../../sql/expressions/expression.js";
import { isSql, sqlNode } from "../../sql/expressions/operands.js";
import { comparison } from "../../sql/expressions/operators.js";
import { compare, junction, tupleOf } from "../../sql/tree/build.js";
import type { BundleNode, ColumnNode, ComparisonNode } from "../../sql/tree/nodes.js";
import { isUnchanged, takeSnapshot } from "../../sql/types/sameness.js";
import { UNKNOWN } from "../../sql/types/sql-type.js";
import { canonical } from "../../sql/types/values.js";
import { MappingError } from "../errors.js";
import type { InstanceState } from "../state/state.js";
import { Attribute, FieldSpec, type History } from "./attribute.js";
import type { Entity } from "../expressions/entity.js";
import { equalsAny } from "../expressions/hybrid-expr.js";
import type { Mapper } from "../mapping/mapper.js";
import { AttributeExpr, ColumnAttribute } from "./value-attributes.js";

/** The options of `composite()`. */
export interface CompositeOptions<T> {
  /** Gives a value's parts in the order of the columns. The default is its own properties, in their order. */
  readonly values?: (value: T) => readonly unknown[];
  /** Whether changes in place are saved. The default is true. */
  readonly track?: boolean;
}

type ValueClass = new (...parts: unknown[]) => object;

/** The value that was handed out. */
interface Held {
  readonly value: object;
  /** Snapshots of what the columns held then. */
  readonly columns: readonly unknown[];
  /** The value's own parts then, which may be spelled otherwise. Unset where it is not tracked. */
  readonly parts: readonly unknown[] | undefined;
}

function isAsItWas({ type }: ColumnAttribute, snapshot: unknown, value: unknown): boolean {
  return snapshot === value || (!isSql(snapshot) && !isSql(value) && isUnchanged(type, snapshot, value));
}

class CompositeExpr extends AttributeExpr {
  declare readonly node: BundleNode;
  declare readonly property: Composite;

  override compare(operator: ComparisonNode["operator"], other: unknown): Expr<boolean> {
    const { operands } = this.node;
    const node = sqlNode(other);
    const theirs = node?.kind === "bundle" ? node.operands.map((part) => new Expr(part)) : this.property.split(other);
    if (theirs.length !== operands.length)
      throw new ArgumentError(`${this.property.subject} is compared with a composite of another size.`);
    const parts = operands.map((operand, i) => comparison(operand, operator, theirs[i]));
    if (operator === "=" || operator === "notDistinct") return new Expr(junction("and", parts)!);
    if (operator === "<>" || operator === "distinct") return new Expr(junction("or", parts)!);
    return new Expr(compare(tupleOf(operands), operator, tupleOf(parts.map((part) => (part as ComparisonNode).right))));
  }

  override in(values: Parameters<Expr["in"]>[0]): Expr<boolean> {
    const test = equalsAny(this, values);
    if (test !== undefined) return test;
    throw new ArgumentError(
      `${this.property.subject} is looked for in an array or a Set, not ${describeKind(values)}.`,
    );
  }

  override notIn(values: Parameters<Expr["in"]>[0]): Expr<boolean> {
    return this.in(values).not();
  }

  override between(low: unknown, high: unknown): Expr<boolean> {
    return this.ge(low).and(this.le(high));
  }

  override isNull(): Expr<boolean> {
    return this.compare("=", null);
  }

  override isNotNull(): Expr<boolean> {
    return this.compare("<>", null);
  }
}

/** Several columns that read and write as one value. It is null when all of them are. */
export class Composite extends Attribute {
  readonly kind = "composite";
  /** @internal */
  readonly parts: readonly ColumnAttribute[];
  readonly #type: ValueClass;
  readonly #options: CompositeOptions<object>;

  /** @internal */
  constructor(
    mapper: Mapper,
    key: string,
    type: ValueClass,
    parts: readonly ColumnAttribute[],
    options: CompositeOptions<object>,
  ) {
    super(mapper, key);
    this.parts = parts;
    this.#type = type;
    this.#options = options;
  }

  /** @internal */
  override get sources(): readonly Attribute[] {
    return this.parts;
  }

  /** @internal */
  build(parts: readonly unknown[]): object | null {
    return parts.every((part) => part === null) ? null : new this.#type(...parts);
  }

  /** @internal */
  split(value: unknown): readonly unknown[] {
    if (value === null) return this.parts.map(() => null);
    if (!(value instanceof this.#type)) {
      throw new ArgumentError(`${this.subject} takes a ${this.#type.name} or null, not ${describeKind(value)}.`);
    }
    const parts = this.#options.values?.(value) ?? Object.values(value);
    if (parts.length === this.parts.length) return parts;
    throw new MappingError(
      `${this.subject} has ${this.parts.length} columns, and its value ${parts.length} parts. Give composite() the option values.`,
    );
  }

  /** @internal */
  read(state: InstanceState): unknown {
    const held = state.snapshotOf(this) as Held | undefined;
    if (held !== undefined) {
      if (this.#moved(state, held).includes(true)) this.detect(state, held);
      else {
        state.watch(this, held);
        return held.value;
      }
    }
    const value = this.build(this.parts.map((part) => part.read(state)));
    this.#hold(state, value);
    return value;
  }

  /** @internal */
  override write(state: InstanceState, given: unknown): void {
    const value = this.validated(state, given);
    // All parts are checked before any is assigned.
    const parts = this.split(value).map((part, i) =>
      canonical(this.parts[i]!.type, part, true, this.parts[i]!.subject),
    );
    this.parts.forEach((part, i) => part.write(state, parts[i]));
    this.#hold(state, value as object | null);
  }

  /** @internal */
  override detect(state: InstanceState, snapshot: unknown): void {
    const held = snapshot as Held;
    const moved = this.#moved(state, held);
    const parts = held.parts === undefined ? [] : this.split(held.value);
    const edited = parts.map((part, i) => !isAsItWas(this.parts[i], held.parts![i], part));
    if (!moved.includes(true) && !edited.includes(true)) return;
    // A value that is refused below is let go of too, or it would fail every later flush.
    state.unwatch(this);
    if (!moved.includes(true)) return this.write(state, held.value);
    // Where a column has been given another value meanwhile, that one stands.
    for (const [i, part] of this.parts.entries()) if (edited[i] && !moved[i]) part.write(state, parts[i]);
  }

  /** @internal */
  expression(entity: Entity): AttributeExpr {
    const operands = this.parts.map((part) => entity.adapt(part.node));
    return new CompositeExpr(entity, this, { kind: "bundle", type: UNKNOWN, operands, builder: this });
  }

  /** @internal */
  override assignments(value: unknown): [ColumnNode, unknown][] {
    const node = sqlNode(value);
    const parts = node?.kind === "bundle" ? node.operands.map((part) => new Expr(part)) : this.split(value);
    if (parts.length !== this.parts.length)
      throw new ArgumentError(`${this.subject} is set to a composite of another size.`);
    return this.parts.map((part, i) => [part.node, parts[i]]);
  }

  /** @internal */
  override history(state: InstanceState): History {
    const [now, earlier] = [
      this.parts.map((part) => state.values[part.key]),
      this.parts.map((part) => state.committed(part)),
    ];
    const listed = (parts: unknown[]): unknown[] => (parts.includes(undefined) ? [] : [this.build(parts)]);
    if (state.key === undefined) return { added: listed(now), unchanged: [], deleted: [] };
    if (this.parts.every((part, i) => part.same(now[i], earlier[i])))
      return { added: [], unchanged: listed(now), deleted: [] };
    return { added: listed(now), unchanged: [], deleted: listed(earlier) };
  }

  /** For each column, whether it has changed since the value was handed out. */
  #moved(state: InstanceState, held: Held): boolean[] {
    return this.parts.map((part, i) => !isAsItWas(part, held.columns[i], state.values[part.key]));
  }

  #hold(state: InstanceState, value: object | null): void {
    if (value === null) return state.unwatch(this);
    const copied = (values: readonly unknown[]): unknown[] =>
      values.map((each, i) => (isSql(each) ? each : takeSnapshot(this.parts[i].type, each)));
    const columns = copied(this.parts.map(({ key }) => state.values[key]));
    const parts = this.#options.track === false ? undefined : copied(this.split(value));
    state.watch(this, { value, columns, parts } satisfies Held);
  }
}

type KeyOf<E> = E extends { valueType?: { name: infer N } } ? N : never;

/** Several columns as one value: `composite(Point, [c.x, c.y])` reads as `new Point(x, y)`. */
export function composite<T extends object, const C extends readonly Expression[]>(
  type: new (...parts: never[]) => T,
  columns: C,
  options: CompositeOptions<NoInfer<T>> = {},
): FieldSpec<{
  kind: "composite";
  value: C[number] extends Expression<NonNullable<unknown>> ? T : T | null;
  covers: KeyOf<C[number]>;
}> {
  checkOptions("composite()", options, ["values", "track"]);
  if (options.values !== undefined && typeof options.values !== "function")
    throw new ArgumentError("The option values of composite() is a function, such as (point) => [point.x, point.y].");
  const parts = Array.isArray(columns)
    ? columns.map((column) => (column instanceof AttributeExpr ? column.property : undefined))
    : [];
  if (typeof type !== "function" || parts.length === 0 || !parts.every((part) => part instanceof ColumnAttribute)) {
    throw new ArgumentError("composite() takes a class, then the model's columns: composite(Point, [c.x, c.y]).");
  }
  return new FieldSpec(
    (mapper, key) =>
      new Composite(mapper, key, type as unknown as ValueClass, parts, options as CompositeOptions<object>),
  );
}
