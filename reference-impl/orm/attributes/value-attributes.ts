import { checkChoice, checkOptions } from "../../sql/checks.js";
import { Expr, typeFrom, type TypeOf } from "../../sql/expressions/expr.js";
import type { Expression, QueryLike } from "../../sql/expressions/expression.js";
import { expressionNode, sqlNode } from "../../sql/expressions/operands.js";
import type { Column } from "../../sql/schema/column.js";
import { columnOf } from "../../sql/statements/assignments.js";
import type { ColumnNode, ExprNode } from "../../sql/tree/nodes.js";
import { columnsIn, originOf, sourcesOf, walk } from "../../sql/tree/walk.js";
import { finerDigits } from "../../sql/types/fine-dates.js";
import { isUnchanged, sameValue, snapshotValue, takeSnapshot } from "../../sql/types/sameness.js";
import { isMutable, type SqlType } from "../../sql/types/sql-type.js";
import { canonical } from "../../sql/types/values.js";
import { InvalidRequestError, NoSuchColumnError } from "../../sql/errors.js";
import { changeClass, classToBecome, discriminatorOf, followDiscriminator } from "../state/class-change.js";
import type { InstanceState } from "../state/state.js";
import { Attribute, FieldSpec, pinned } from "./attribute.js";
import { correlatedTo } from "../expressions/correlation.js";
import type { Entity } from "../expressions/entity.js";
import type { Mapper } from "../mapping/mapper.js";

/** An attribute of a model or of an alias, as a SQL expression. */
export class AttributeExpr<T = unknown, Name extends string = string, Source extends string = string> extends Expr<
  T,
  Name,
  Source
> {
  /** The mapped attribute that it shows. */
  readonly property: Attribute;
  /** @internal */
  readonly entity: Entity;

  /** @internal */
  constructor(entity: Entity, property: Attribute, node: ExprNode) {
    super(node, property.key);
    this.property = property;
    this.entity = entity;
    if (node.kind !== "column" || node.entity !== entity) this.readFrom = entity;
  }
}

/** An attribute whose value is one selected expression. */
export abstract class ValueAttribute extends Attribute {
  /** @internal In terms of the mapper's own tables. */
  readonly node: ExprNode;
  readonly type: SqlType;
  /** Set when queries leave it out until it is asked for. */
  readonly deferred: { readonly group: string | undefined } | undefined;

  /** @internal */
  constructor(mapper: Mapper, key: string, node: ExprNode, deferred: ValueAttribute["deferred"]) {
    super(mapper, key);
    this.node = node;
    this.type = node.type;
    this.deferred = deferred;
  }

  /** @internal */
  read(state: InstanceState): unknown {
    const value = state.values[this.key];
    if (value !== undefined || state.key === undefined) return value ?? null;
    throw this.notLoaded(state, "undefer");
  }

  /** @internal */
  expression(entity: Entity): AttributeExpr {
    return new AttributeExpr(entity, this, entity.adapt(this.node));
  }

  /** @internal */
  override same(a: unknown, b: unknown): boolean {
    return a === b || (sqlNode(a) === undefined && sqlNode(b) === undefined && sameValue(this.type, a, b));
  }
}

/** An attribute that is stored in a column. Until a flush, its value may be a SQL expression. */
export class ColumnAttribute extends ValueAttribute {
  readonly kind = "column";
  /** @internal */
  declare readonly node: ColumnNode;
  /** Unset in a model that is mapped to a subquery. */
  readonly column: Column | undefined;
  /** Whether objects leave it out of what they show. */
  readonly hidden: boolean;
  /** @internal As it was declared: in a table that classes share, the column is nullable regardless. */
  nullable: boolean;
  /** Its snapshots are milliseconds where those say all, which take far less room and time than a second Date. */
  readonly #holdsDates: boolean;

  /** @internal */
  constructor(mapper: Mapper, key: string, node: ColumnNode, column: Column | undefined) {
    super(mapper, key, node, column?.settings.deferred);
    this.column = column;
    this.nullable = column?.nullable ?? true;
    // A subquery hands on the secrecy of the column that it selects.
    const origin = column ?? (originOf(node).source.kind === "table" ? columnOf(node) : undefined);
    this.hidden = origin?.settings.hidden === true;
    this.mutable = isMutable(node.type);
    this.#holdsDates = node.type.name === "timestamp" && node.type.conversion === undefined;
  }

  /** @internal */
  override expression(entity: Entity): AttributeExpr {
    if (entity.translate(this.node) !== undefined) return super.expression(entity);
    throw new NoSuchColumnError(
      `This alias does not select the column of ${this.subject}. Select it, or match it by name with adaptOnNames.`,
    );
  }

  /** @internal */
  override read(state: InstanceState): unknown {
    const value = super.read(state);
    if (this.mutable && state.key !== undefined) this.watch(state, value);
    return value;
  }

  /** @internal */
  override write(state: InstanceState, given: unknown): void {
    if (this.column?.settings.computed)
      throw new InvalidRequestError(`${this.subject} is computed by the database, and cannot be assigned.`);
    const checked =
      sqlNode(given) === undefined ? canonical(this.type, this.validated(state, given), true, this.subject) : given;
    const earlier = state.values[this.key];
    const next =
      this === discriminatorOf(state.mapper) && sqlNode(given) === undefined
        ? classToBecome(state, this, checked)
        : undefined;
    this.change(state, checked);
    // Any other change of class waits for the flush, which may have the present class's columns to write.
    if (next?.inherits(state.mapper)) changeClass(state, next);
    const listeners = state.mapper.hooks.set;
    for (let i = 0; i < listeners.length; i++) listeners[i]!(state.object, this.key, checked, earlier);
  }

  /** @internal */
  override restore(state: InstanceState, earlier: unknown): void {
    if (!state.mapper.inherits(this.mapper)) return void state.extras?.aside?.set(this, earlier);
    super.restore(state, earlier);
    if (this === discriminatorOf(state.mapper)) followDiscriminator(state);
  }

  /** @internal Assigns a value that is known to fit. */
  change(state: InstanceState, value: unknown): void {
    const snapshot = this.mutable ? state.snapshotOf(this) : undefined;
    if (snapshot === undefined) state.remember(this, state.values[this.key]);
    else {
      const isTime = this.#holdsDates && typeof snapshot === "number";
      state.remember(this, isTime ? new Date(snapshot) : snapshotValue(this.type, snapshot));
      state.unwatch(this);
    }
    state.values[this.key] = value;
  }

  /** @internal */
  watch(state: InstanceState, value: unknown): void {
    if (typeof value !== "object" || value === null || state.original?.has(this)) return;
    if (state.snapshotOf(this) !== undefined) state.unit?.noteWatched(state);
    else if (this.#holdsDates && value instanceof Date && finerDigits(value) === "") state.watch(this, value.getTime());
    else state.watch(this, takeSnapshot(this.type, value));
  }

  /** @internal */
  override detect(state: InstanceState, snapshot: unknown): void {
    const value = state.values[this.key];
    const now = typeof snapshot === "number" && value instanceof Date ? value.getTime() : value;
    if (!isUnchanged(this.type, snapshot, now)) this.change(state, value);
  }

  /** @internal */
  override assignments(value: unknown): [ColumnNode, unknown][] {
    return this.column === undefined ? super.assignments(value) : [[this.node, value]];
  }
}

/** The options of `columnProperty`. */
export interface ColumnPropertyOptions {
  /** Leaves it out of queries until it is asked for. A string names a group that loads together. */
  readonly deferred?: boolean | string;
  /** Each query that selects it renews it, also on objects that are already loaded. */
  readonly followParams?: boolean;
}

/** A read-only attribute that the database computes in the object's own SELECT. */
export class ColumnProperty extends ValueAttribute {
  readonly kind = "columnProperty";
  /** @internal */
  readonly followParams: boolean;
  /** @internal Its parameters that have no default, without which it cannot be loaded. */
  readonly requiredParams: string[] = [];

  /** @internal */
  constructor(mapper: Mapper, key: string, node: ExprNode, { deferred, followParams = false }: ColumnPropertyOptions) {
    super(mapper, key, pinned(node), deferred ? { group: deferred === true ? undefined : deferred } : undefined);
    this.followParams = followParams;
    walk(node, (each) => {
      if (each.kind === "bind" && each.name !== undefined && each.value === undefined && !each.compute)
        this.requiredParams.push(each.name);
    });
  }

  /** @internal The columns whose change makes its value wrong. */
  get inputs(): readonly ColumnAttribute[] {
    return columnsIn(this.node, true).flatMap((column) => this.mapper.attributeOfColumn(column) ?? []);
  }
}

/** An attribute that each query may fill with an expression of its own. Otherwise it reads null. */
export class QueryExpression extends ValueAttribute {
  readonly kind = "queryExpression";

  /** @internal */
  override read(state: InstanceState): unknown {
    return state.values[this.key] ?? null;
  }

  /** @internal As NULL, it would make a filter find nothing and an ordering do nothing, unnoticed. */
  override expression(entity: Entity): AttributeExpr {
    const compute = (): never => {
      throw new InvalidRequestError(
        `${this.subject} has a value only on objects. To filter or order by what withExpression() gives it, use that expression.`,
      );
    };
    return new AttributeExpr(entity, this, { kind: "bind", type: this.type, value: undefined, compute });
  }

  /** @internal */
  override get sources(): readonly Attribute[] {
    return [];
  }
}

/** The field that `columnProperty` and `queryExpression` make. */
export type Computed<T> = FieldSpec<{ kind: "computed"; value: T }>;

/** A read-only attribute that the database computes along with the object's columns. */
export function columnProperty<T>(expression: Expression<T>, options?: ColumnPropertyOptions): Computed<T>;
export function columnProperty<T = unknown>(
  select: QueryLike & { scalarSubquery(): Expression<T> },
  options?: ColumnPropertyOptions,
): Computed<T>;
export function columnProperty(expression: unknown, options: ColumnPropertyOptions = {}): Computed<unknown> {
  checkOptions("columnProperty()", options, ["deferred", "followParams"]);
  const node = expressionNode(expression, "columnProperty()");
  checkChoice("followParams", options.followParams, [true, false]);
  if (typeof options.deferred !== "string") checkChoice("deferred", options.deferred, [true, false]);
  return new FieldSpec((mapper, key) => {
    // The fields of a table that is still being declared cannot refer to it.
    const own = (mapper.entity as Entity | undefined) === undefined ? [] : sourcesOf(mapper.entity);
    return new ColumnProperty(mapper, key, correlatedTo(own, node), options);
  });
}

/** A place for a value that a query supplies through `withExpression`. */
export function queryExpression<T>(type: TypeOf<T>): Computed<T | null> {
  const node: ExprNode = { kind: "literal", type: typeFrom(type, "queryExpression()"), value: null };
  return new FieldSpec((mapper, key) => new QueryExpression(mapper, key, node, { group: undefined }));
}
