import { InvalidRequestError } from "../../sql/errors.js";
import { allOf, TRUE } from "../../sql/tree/build.js";
import type { BindNode, ColumnNode, ExprNode } from "../../sql/tree/nodes.js";
import { conjunctsOf, sameColumn, walk } from "../../sql/tree/walk.js";
import { isInteger, type SqlType } from "../../sql/types/sql-type.js";
import { compileEvaluator, DECLINED, type Evaluator } from "../evaluate/evaluator.js";
import { chunksOf, keysMatch } from "../loading/by-keys.js";
import { criteriaHook } from "../loading/criteria.js";
import type { ParamsOption } from "../loading/option-nodes.js";
import { keyValues } from "../state/expiry.js";
import type { InstanceState } from "../state/state.js";
import type { BulkOperation, Row } from "./operation.js";

/**
 * How a bulk write finds the loaded objects that it affects: by testing its criteria on them (`"evaluate"`), by asking
 * the database (`"fetch"`), by the first of those that can be sure (`"auto"`), or not at all.
 */
export type Synchronize = "auto" | "evaluate" | "fetch" | false;

export const STRATEGIES: readonly Synchronize[] = ["auto", "evaluate", "fetch", false];

/** Reads an object's row, as far as the session is sure of it. Unflushed changes are not in the row. */
export function rowReader(state: InstanceState): (column: ColumnNode) => unknown {
  return (column) => {
    const attribute = state.mapper.attributeOfColumn(column);
    if (attribute === undefined || (!attribute.identifies && state.isStale(attribute))) return DECLINED;
    if (state.unit?.flushing?.unwritten(state)?.has(attribute)) return DECLINED;
    const value = state.committed(attribute);
    // JSON's own null reads like SQL's.
    return value === undefined || (value === null && column.type.name === "json") ? DECLINED : value;
  };
}

function optionsOf({ run, target }: BulkOperation): NonNullable<BulkOperation["target"]["options"]> {
  return [...(run.settings.withoutCriteria ? [] : run.context.criteria), ...(target.options ?? [])];
}

export function evaluatorFor(operation: BulkOperation, node: ExprNode, storedIn?: SqlType): Evaluator | undefined {
  const carried = optionsOf(operation).filter((option): option is ParamsOption => option.option === "params");
  const supplies = [operation.target.params, ...carried.map(({ params }) => params).reverse()];
  const params = [operation.run.params, ...supplies.map((bind) => bind?.value as Record<string, unknown> | undefined)];
  return compileEvaluator(node, { flavor: operation.connection.flavor, params, storedIn, wary: true });
}

/** Which objects change is never left to an imitation of the database's functions, nor to another table's rows. */
function needsDatabase({ mapper, target }: BulkOperation): boolean {
  let needs = target.selection !== undefined;
  walk(target.where, (node) => {
    if (node.kind === "function") needs ||= node.name !== "coalesce" && node.name !== "nullif";
    if (node.kind === "column") needs ||= mapper.attributeOfColumn(node) === undefined;
  });
  return needs;
}

/** The objects that may match. A test of the whole primary key spares a look at all the others. */
function candidatesOf(operation: BulkOperation): InstanceState[] {
  const { mapper, target, run } = operation;
  const tests = conjunctsOf(target.where).filter((node) => node.kind === "comparison");
  const key = mapper.keyAttributes.map(({ node: column, type }) => {
    const isValue = (node: ExprNode): boolean => node.kind === "bind" && node.name === undefined && node.type === type;
    const test = tests.find(
      ({ operator, left, right }) => operator === "=" && sameColumn(column, left) && isValue(right),
    );
    return (test?.right as BindNode | undefined)?.value;
  });
  if (!key.includes(undefined)) {
    const state = operation.stateFor(key);
    if (state !== undefined) return state.mapper.inherits(mapper) ? [state] : [];
    // The database may take another spelling of other keys for the same one.
    if (mapper.keyAttributes.every(({ type }) => isInteger(type) || type.name === "uuid")) return [];
  }
  return run.context.unit.identities.all(mapper);
}

/** Finds the loaded objects that a bulk write affects. */
export class Matcher {
  /** The objects that it may affect. None where it is not synchronised. */
  readonly candidates: readonly InstanceState[];
  /** Those that it affects, where that is known without asking the database. */
  readonly evaluated: readonly InstanceState[] | undefined;
  readonly #operation: BulkOperation;

  constructor(operation: BulkOperation, strategy: Synchronize) {
    this.#operation = operation;
    const { entity, where = TRUE } = operation.target;
    const evaluates = strategy !== "fetch" && strategy !== false && !needsDatabase(operation);
    Matcher.check(operation, strategy);
    this.candidates = strategy === false ? [] : candidatesOf(operation);
    for (const state of this.candidates) state.detectChanges();
    if (this.candidates.length === 0) this.evaluated = [];
    else if (evaluates) this.evaluated = this.#evaluate(allOf(where, criteriaHook(optionsOf(operation))?.(entity))!);
  }

  /** Refuses a strategy that the target does not allow. */
  static check(operation: BulkOperation, strategy: Synchronize): void {
    if (strategy !== "evaluate") return;
    if (!needsDatabase(operation) && evaluatorFor(operation, operation.target.where ?? TRUE)) return;
    throw new InvalidRequestError(
      "The criteria cannot be evaluated in memory, since they have a function, a subquery, SQL text, a join or a limit. " +
        'Use synchronize: "fetch", or false to leave loaded objects as they are.',
    );
  }

  /** The objects of rows that start with their primary keys. */
  among(rows: readonly Row[]): InstanceState[] {
    return this.candidates.length === 0 ? [] : [...new Set(rows.flatMap((row) => this.#operation.stateFor(row) ?? []))];
  }

  /** Asks the database before the write. */
  async fetch(): Promise<InstanceState[]> {
    const { target, connection } = this.#operation;
    const { keyColumns } = target.entity;
    const found: InstanceState[][] = [];
    for (const chunk of chunksOf(this.candidates, keyColumns.length, connection.flavor)) {
      found.push(this.among(await this.#operation.lockRows([], keysMatch(keyColumns, chunk.map(keyValues)))));
    }
    return found.flat();
  }

  #evaluate(criteria: ExprNode): InstanceState[] | undefined {
    const test = evaluatorFor(this.#operation, criteria);
    if (test === undefined) return undefined;
    const matches: InstanceState[] = [];
    for (const state of this.candidates) {
      const truth = test(rowReader(state));
      if (truth === true) matches.push(state);
      else if (truth !== false && truth !== null) return undefined;
    }
    return matches;
  }
}
