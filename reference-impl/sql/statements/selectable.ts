import { refuseExtra } from "../extra-arguments.js";
import { checkName, checkOptions, dictionary } from "../checks.js";
import { Expr, type Criterion } from "../expressions/expr.js";
import { AS_FROM, type FromLike, type QueryLike } from "../expressions/expression.js";
import { criterionNode, fromNode, queryNode } from "../expressions/operands.js";
import type { AliasNode, FromNode, JoinNode, QueryNode } from "../tree/nodes.js";
import { aliasColumns } from "../tree/outputs.js";
import { joinNode, type JoinStyle } from "./joins.js";

/** Something to select from. */
export abstract class Selectable<N extends FromNode = FromNode> implements FromLike {
  /** @internal */
  readonly node: N;

  /** @internal */
  constructor(node: N) {
    this.node = node;
  }

  [AS_FROM](): FromNode {
    return this.node;
  }

  /** With no condition, the foreign key between the two supplies it. */
  join(right: FromLike, on?: Criterion): Join {
    return makeJoin(this, right, on, "inner");
  }

  outerJoin(right: FromLike, on?: Criterion): Join {
    return makeJoin(this, right, on, "left");
  }

  fullJoin(right: FromLike, on?: Criterion): Join {
    return makeJoin(this, right, on, "full");
  }
}

/** Two tables, aliases or models, joined. */
export class Join extends Selectable<JoinNode> {
  get onClause(): Expr<boolean> {
    return new Expr(this.node.on);
  }
}

function makeJoin(left: FromLike, right: FromLike, on: Criterion | undefined, style: JoinStyle): Join {
  const condition = on === undefined ? undefined : criterionNode(on, "join()");
  return new Join(joinNode(fromNode(left, "join()"), fromNode(right, "join()"), condition, style));
}

/** Joins two tables, aliases or models, for `selectFrom()` or a mapping. */
export function join(left: FromLike, right: FromLike, on?: Criterion): Join {
  refuseExtra("join()", arguments, 3, "Join several conditions with and().");
  return makeJoin(left, right, on, "inner");
}

/** Like `join`, and keeps the left rows that match nothing. */
export function outerJoin(left: FromLike, right: FromLike, on?: Criterion): Join {
  refuseExtra("outerJoin()", arguments, 3, "Join several conditions with and().");
  return makeJoin(left, right, on, "left");
}

/** An alias's `c`, from the columns of what it stands for. */
export type AliasColumns<C, Name extends string> = {
  readonly [K in keyof C & string]: C[K] extends { valueType?: { value: infer T } } ? Expr<T, K, Name> : never;
};

/** A table under another name, or a subquery in a FROM. */
export class Alias<C = Record<string, Expr>, Name extends string = string> extends Selectable<AliasNode> {
  /** For type inference only. */
  declare readonly sourceName?: Name;
  #columns: Record<string, Expr> | undefined;

  /** @internal */
  constructor(node: AliasNode) {
    super(node);
    if (node.name !== undefined) checkName("An alias's name", node.name);
  }

  get name(): string | undefined {
    return this.node.name;
  }

  /** The columns, by key. */
  get c(): AliasColumns<C, Name> {
    if (this.#columns === undefined) {
      this.#columns = dictionary();
      for (const { name, node } of aliasColumns(this.node)) this.#columns[name] = new Expr(node, name);
    }
    return this.#columns as AliasColumns<C, Name>;
  }

  alias<N extends string = `${Name}'`>(name?: N): Alias<C, N> {
    return new Alias({ kind: "alias", name, of: this.node });
  }
}

/** A named subquery. Any statement that reads it gets the WITH clause. */
export class Cte<C = Record<string, Expr>, Name extends string = string> extends Alias<C, Name> {
  /** Adds the step that reads the rows found so far. `distinct` drops repeated rows, which ends a cycle. */
  recursive(step: (self: Alias<C, Name>) => QueryLike, options: { distinct?: boolean } = {}): Cte<C, Name> {
    checkOptions("recursive()", options, ["distinct"]);
    const base = this.node.of as QueryNode;
    const node = { kind: "alias" as const, name: this.name, of: base, cte: "recursive" as const };
    const self = new Cte<C, Name>(node);
    const arms = [base, queryNode(step(self), "recursive()")];
    node.of = { kind: "compound", operator: options.distinct ? "UNION" : "UNION ALL", arms };
    return self;
  }
}
