import { InvalidRequestError } from "../../sql/errors.js";
import { sqlNode } from "../../sql/expressions/operands.js";
import type { SqlFlavor } from "../../sql/flavor.js";
import type { ColumnNode, ExprNode } from "../../sql/tree/nodes.js";
import { columnsIn, rewrite } from "../../sql/tree/walk.js";
import { compileEvaluator, DECLINED, type Evaluator } from "../evaluate/evaluator.js";
import { stateOf, type InstanceState } from "../state/state.js";
import type { Attribute } from "./attribute.js";
import type { Mapper } from "../mapping/mapper.js";
import type { Relationship } from "./relationship.js";
import type { AttributeExpr } from "./value-attributes.js";

/** The attributes that an object can give although only the database computes their expressions, by those expressions. */
const opaqueAttributes = new WeakMap<Mapper["attributes"], Map<object, Attribute>>();

function opaqueIn(mapper: Mapper): Map<object, Attribute> {
  mapper.registry.configure();
  let found = opaqueAttributes.get(mapper.attributes);
  if (found !== undefined) return found;
  found = new Map();
  for (const attribute of mapper.attributes.values()) {
    const computed = attribute.kind === "columnProperty" || attribute.kind === "hybrid";
    if (!computed || (attribute as { node?: ExprNode }).node === undefined) continue;
    const { node } = mapper.entity.c[attribute.key] as AttributeExpr;
    if (!found.has(node) && compileEvaluator(node) === undefined) found.set(node, attribute);
  }
  opaqueAttributes.set(mapper.attributes, found);
  return found;
}

/** Computes a hybrid's expression on objects. */
export class HybridValue {
  readonly #hybrid: Attribute;
  readonly #node: ExprNode;
  readonly #through: Relationship | undefined;
  /** Stand-ins for the column properties and hybrids within the expression, which are read from the object. */
  readonly #standIns = new Map<ColumnNode, Attribute>();
  readonly #evaluators = new Map<SqlFlavor | undefined, Evaluator | undefined>();

  /** The columns of the target of `through` are read from the object that it holds. */
  constructor(hybrid: Attribute, node: ExprNode, through?: Relationship) {
    const opaque = opaqueIn(hybrid.mapper);
    this.#hybrid = hybrid;
    this.#through = through;
    this.#node = rewrite(node, (part) => {
      const attribute = opaque.get(part);
      if (attribute === undefined || attribute === hybrid) return undefined;
      const standIn = {
        ...hybrid.mapper.keyAttributes[0].node,
        name: `$${attribute.key}`,
        type: (part as ExprNode).type,
      };
      this.#standIns.set(standIn, attribute);
      return standIn;
    });
  }

  /** The stored attributes that it reads. */
  get sources(): Attribute[] {
    const read = columnsIn(this.#node, true).flatMap(
      (column) => this.#standIns.get(column)?.sources ?? this.#hybrid.mapper.attributeOfColumn(column) ?? [],
    );
    return [...new Set(this.#through === undefined ? read : [...read, ...this.#through.join.local, this.#through])];
  }

  of(state: InstanceState): unknown {
    const flavor = state.unit?.context.flavor;
    if (!this.#evaluators.has(flavor)) this.#evaluators.set(flavor, compileEvaluator(this.#node, { flavor }));
    const evaluate = this.#evaluators.get(flavor);
    const value = evaluate === undefined ? DECLINED : evaluate((column) => this.#read(state, column));
    if (value !== DECLINED) return value;
    throw new InvalidRequestError(
      `${this.#hybrid.subject} cannot be computed in memory for certain. Give it a get option, or select it in a query.`,
    );
  }

  #read(state: InstanceState, column: ColumnNode): unknown {
    const own = this.#standIns.get(column) ?? state.mapper.attributeOfColumn(column);
    const related = own === undefined ? this.#through?.target.attributeOfColumn(column) : undefined;
    let value: unknown = own === undefined ? DECLINED : own.read(state);
    if (related !== undefined) {
      const other = this.#through!.read(state);
      value = other === null ? null : related.read(stateOf(other));
    }
    // A SQL expression that was assigned has no value until the flush.
    return sqlNode(value) === undefined ? value : DECLINED;
  }
}
