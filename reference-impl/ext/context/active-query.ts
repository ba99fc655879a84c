import { Entity } from "../../orm/expressions/entity.js";
import type { Mapper } from "../../orm/mapping/mapper.js";
import type { AnyModel, Instance } from "../../orm/mapping/model-types.js";
import type { RelationshipExpr } from "../../orm/expressions/relationship-expr.js";
import { findPath } from "../../orm/query/paths.js";
import { Query } from "../../orm/query/query.js";
import { describeKind, isPlainObject } from "../../sql/checks.js";
import { ArgumentError, InvalidRequestError } from "../../sql/errors.js";
import { Expr, type Criterion } from "../../sql/expressions/expr.js";
import { covers } from "../../sql/tree/froms.js";
import { sourcesOf } from "../../sql/tree/walk.js";

/** Values by attribute. A key that the model lacks is searched for along its relationships. */
export type SearchValues<M> = Partial<Instance<M>> & Readonly<Record<string, unknown>>;

/** The query of an active record. Like any query, it runs only when its results are asked for. */
export class ActiveQuery<M extends AnyModel = AnyModel> extends Query<[M]> {
  /** Adds criteria, if there are any. */
  select(...criteria: Criterion[]): this {
    return criteria.length === 0 ? this : this.filter(...criteria);
  }

  /** Adds equalities. For a key that the model lacks, the nearest related model that has it is joined. */
  selectBy(values: SearchValues<M>): this {
    if (!isPlainObject(values))
      throw new ArgumentError(`selectBy() takes an object of values, not ${describeKind(values)}.`);
    if (Object.keys(values).length === 0)
      throw new ArgumentError("selectBy() needs at least one value. For every object, use select().");
    return Object.entries(values).reduce((query: this, [key, value]) => query.#whereEqual(key, value), this);
  }

  #whereEqual(key: string, value: unknown): this {
    const start = this.node.items[0]!.node;
    if (!(start instanceof Entity)) throw new InvalidRequestError("selectBy() needs a query of a model.");
    const path = start.mapper.has(key) ? [] : findPath(start.mapper, ({ target }) => target.has(key), `"${key}"`);
    const joined = path.reduce((query: this, { key: step, target }, i) => {
      const from = path[i - 1]?.target.entity ?? start;
      return query.#reads(target) ? query : query.join(from.c[step] as RelationshipExpr);
    }, this);
    return joined.filter(new Expr<boolean>((path.at(-1)?.target.entity ?? start).equals(key, value))).resetJoinpoint();
  }

  #reads({ entity }: Mapper): boolean {
    return sourcesOf(entity).every((source) => this.node.from?.some((from) => covers(from, source)));
  }
}
