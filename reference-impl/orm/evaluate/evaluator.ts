import { namedValue } from "../../sql/compiler/compiled-sql.js";
import { InvalidValueError } from "../../sql/errors.js";
import type { SqlFlavor } from "../../sql/flavor.js";
import { isDate } from "../../sql/realms.js";
import type * as tree from "../../sql/tree/nodes.js";
import type { ColumnNode, ExprNode } from "../../sql/tree/nodes.js";
import { finerDigits } from "../../sql/types/fine-dates.js";
import { isText, storedType, type SqlType } from "../../sql/types/sql-type.js";
import { copyValue, jsonNull, toStored } from "../../sql/types/values.js";
import { comparisonTest } from "./comparisons.js";
import { containmentTest, hasPlainElements } from "./containment.js";
import { castConverter, implicitConverter, jsonAt, unchanged } from "./conversions.js";
import { functionOperation } from "./functions.js";
import { arithmeticOperation, isComputable, negated, type Numeric } from "./numbers.js";
import { combine, DECLINED, opposite, rulesOf, strict, type Rules, type Step } from "./step.js";
import { rulesForText, textLike } from "./text.js";

export { DECLINED };

/**
 * Gives an expression's value as the database would read it back, or `DECLINED`. `read` gives a column's value as the
 * application holds it, or `DECLINED`; what it throws passes through.
 */
export type Evaluator = (read: (column: ColumnNode) => unknown) => unknown;

export interface EvaluationContext {
  /** With none, text compares exactly and decimals have no limit. */
  readonly flavor?: SqlFlavor;
  /** The values of named parameters. The first that has a name supplies it. */
  readonly params?: readonly (Record<string, unknown> | undefined)[];
  /** Declines wherever a collation that the model does not declare could give another answer. */
  readonly wary?: boolean;
  /** The value is wanted as a column of this type would hold it. */
  readonly storedIn?: SqlType;
}

/** Ends the compilation of an expression that has a part which only the database can compute. */
class NotEvaluable extends Error {}

function known<T>(part: T | undefined): T {
  if (part === undefined) throw new NotEvaluable();
  return part;
}

function stored(type: SqlType, value: unknown, storing = false): unknown {
  if (value === DECLINED || value === undefined) return DECLINED;
  try {
    return toStored(type, value, storing, "A value");
  } catch (error) {
    if (error instanceof InvalidValueError) return DECLINED;
    throw error;
  }
}

class StepCompiler {
  readonly #rules: Rules;
  readonly #params: NonNullable<EvaluationContext["params"]>;
  /** Holds the element that each `any` is at, by its level. */
  readonly #elements = new Map<number | undefined, { value: unknown }>();

  constructor({ flavor, params = [], wary }: EvaluationContext) {
    this.#rules = { ...rulesOf(flavor), wary };
    this.#params = params;
  }

  step(node: ExprNode): Step {
    switch (node.kind) {
      case "column":
        // The database rewrites such a document as it stores it.
        if (node.type.tsvector) break;
        return (read) => stored(node.type, read(node));
      case "bind":
        return this.#bind(node);
      case "literal":
        return () => node.value;
      case "comparison":
        return this.#comparison(node.operator, node.left, node.right);
      case "arithmetic":
        return this.#strict([node.left, node.right], known(arithmeticOperation(node, this.#rules)));
      case "and":
      case "or": {
        const operands = node.operands.map((operand) => this.step(operand));
        return (read) => combine(node.kind === "or", operands, (operand) => operand(read));
      }
      case "not":
        return this.#strict([node.operand], opposite);
      case "isNull":
      case "isNotNull": {
        const operand = this.step(node.operand);
        return (read) => {
          const value = operand(read);
          return value === DECLINED ? DECLINED : (value === null) === (node.kind === "isNull");
        };
      }
      case "negate":
        if (!isComputable(node.type)) break;
        return this.#strict([node.operand], (value: Numeric) => negated(value, node.type));
      case "concat":
        if (!node.operands.every(({ kind, type }) => isText(type) || kind === "literal")) break;
        return this.#strict(node.operands, (...parts: string[]) => parts.join(""));
      case "cast":
        return this.#strict([node.operand], known(castConverter(node.operand.type, node.type, this.#rules)));
      case "typed":
        // Relabelling rounds nothing, so a number must keep its kind and its scale.
        if (
          !isText(node.type) &&
          (node.type.name !== node.operand.type.name || node.type.scale !== node.operand.type.scale)
        )
          break;
        return this.converted(node.operand, node.type);
      case "in":
        return this.#membership(node);
      case "like": {
        if (!isText(node.operand.type) || !isText(node.pattern.type)) break;
        const rules = rulesForText([node], this.#rules);
        const like = (text: string, pattern: string): unknown => textLike(text, pattern, node.ignoreCase, rules);
        return this.#strict([node.operand, node.pattern], like);
      }
      case "function":
        return node.operation === undefined ? this.#call(node) : this.#operation(node);
      case "case":
        return this.#case(node);
      case "jsonPath":
        // Databases spell some elements of an array differently.
        if (node.operand.type.element !== undefined) break;
        return this.#strict([node.operand], (document) => jsonAt(document, node));
    }
    throw new NotEvaluable();
  }

  /** The node's value as one of `type`. */
  converted(node: ExprNode, type: SqlType): Step {
    if (node.kind === "literal" && node.value === null) return () => null;
    const convert = known(implicitConverter(node.type, type, this.#rules));
    return convert === unchanged ? this.step(node) : this.#strict([node], convert);
  }

  #strict<Values extends unknown[]>(operands: readonly ExprNode[], operate: (...values: Values) => unknown): Step {
    return strict(
      operands.map((operand) => this.step(operand)),
      operate,
    );
  }

  #bind(node: tree.BindNode): Step {
    if (node.name !== undefined) return () => stored(node.type, namedValue(node, this.#params));
    if (node.compute !== undefined) throw new NotEvaluable();
    const value = stored(node.type, node.value);
    return () => value;
  }

  #comparison(operator: tree.ComparisonNode["operator"], left: ExprNode, right: ExprNode): Step {
    if (left.kind === "tuple" && right.kind === "tuple" && (operator === "=" || operator === "<>")) {
      const pairs = left.operands.map((operand, i) => this.#comparison(operator, operand, known(right.operands[i])));
      return (read) => combine(operator === "<>", pairs, (pair) => pair(read));
    }
    const test = known(comparisonTest(operator, left, right, this.#rules));
    const [a, b] = [this.step(left), this.step(right)];
    return (read) => test(a(read), b(read));
  }

  #membership({ operand, among, negated }: tree.InNode): Step {
    if ("query" in among) throw new NotEvaluable();
    let found: Step;
    if (among.kind === "bind") {
      const [tested, equals] = [this.step(operand), known(comparisonTest("=", operand, among, this.#rules))];
      const members = (among.value as unknown[]).map((member) => stored(among.type, member));
      // Integers are equal just where JavaScript says so, which spares a long list of keys the search.
      const keys =
        [operand, among].every(({ type }) => type.name === "integer") &&
        members.every(Number.isInteger) &&
        new Set(members);
      found = (read) => {
        const value = tested(read);
        return keys && typeof value === "number"
          ? keys.has(value)
          : combine(true, members, (member) => equals(value, member));
      };
    } else {
      const tests = among.operands.map((member) => this.#comparison("=", operand, member));
      found = (read) => combine(true, tests, (test) => test(read));
    }
    return negated ? (read): unknown => opposite(found(read)) : found;
  }

  #operation(node: tree.FunctionNode): Step {
    const { name, level } = node.operation!;
    if (name === "any") return this.#any(node);
    if (name !== "element") return this.#strict(node.args, known(containmentTest(node)));
    const element = known(this.#elements.get(level));
    return () => element.value;
  }

  #any({ operation, args: [container, condition] }: tree.FunctionNode): Step {
    if (!hasPlainElements(container.type)) throw new NotEvaluable();
    const [elements, current] = [this.step(container), { value: null as unknown }];
    const outer = this.#elements.get(operation!.level);
    this.#elements.set(operation!.level, current);
    const holds = this.step(condition);
    if (outer !== undefined) this.#elements.set(operation!.level, outer);
    const none = container.type.element === undefined ? jsonNull : null;
    return (read) => {
      const all = elements(read);
      if (!Array.isArray(all)) return all === DECLINED ? DECLINED : false;
      const test = (value: unknown): unknown => {
        current.value = value ?? none;
        return holds(read);
      };
      return combine(true, all, test) ?? false;
    };
  }

  #call(node: tree.FunctionNode): Step {
    const { name, args, type } = node;
    if (name === "coalesce") {
      const alternatives = args.map((arg) => this.converted(arg, type));
      return (read) => alternatives.reduce<unknown>((value, next) => value ?? next(read), null);
    }
    if (name === "replace" && args.length === 3) {
      // One database looks at the replacement only once it has found a match, so a null there may not count.
      const [text, from, to] = args.map((arg) => this.step(arg));
      return strict([text, from, (read): unknown => to(read) ?? DECLINED], known(functionOperation(node, this.#rules)));
    }
    if (name !== "nullif") return this.#strict(args, known(functionOperation(node, this.#rules)));
    const [value, unwanted] = [this.converted(args[0], type), this.#comparison("=", args[0], args[1])];
    return (read) => {
      const equal = unwanted(read);
      return equal === DECLINED ? DECLINED : equal === true ? null : value(read);
    };
  }

  #case({ branches, otherwise, type }: tree.CaseNode): Step {
    const steps = branches.map(({ when, result }) => [this.step(when), this.converted(result, type)]);
    const fallback = otherwise && this.converted(otherwise, type);
    return (read) => {
      for (const [when, result] of steps) {
        const holds = when(read);
        if (holds === true) return result(read);
        if (holds !== false && holds !== null) return DECLINED;
      }
      return fallback === undefined ? null : fallback(read);
    };
  }
}

/** Undefined where the expression has a part that only the database can compute, such as a subquery. */
export function compileEvaluator(node: ExprNode, context: EvaluationContext = {}): Evaluator | undefined {
  const { storedIn } = context;
  const type = storedIn ?? node.type;
  const plain = storedType(type);
  let step: Step;
  try {
    step = new StepCompiler(context).converted(node, type);
  } catch (error) {
    if (error instanceof NotEvaluable) return undefined;
    throw error;
  }
  return (read) => {
    const computed = step(read);
    // A database rounds or cuts the digits that a column cannot hold, each in its own way.
    if (storedIn !== undefined && (storedIn.precision ?? 3) < 6 && isDate(computed) && finerDigits(computed))
      return DECLINED;
    const value = storedIn === undefined ? computed : stored(plain, computed, true);
    if (value === null || value === DECLINED) return value;
    const copy = value === jsonNull ? null : copyValue(plain, value);
    return type.conversion === undefined ? copy : type.conversion.fromDatabase(copy);
  };
}
