import { MultipleResultsError, NoResultError } from "../../engine/errors.js";
import { rowMaker, toMapping } from "../../engine/result/row.js";
import { INTEGER } from "../../sql/types/sql-type.js";
import { withSortKeysSelected } from "../../sql/tree/distinct-order.js";
import type { SelectNode } from "../../sql/tree/nodes.js";
import type { Batch } from "../loading/fetch.js";
import { checkLimit } from "./limit-warning.js";
import { fieldsOf, rowsOf } from "./stream.js";

export function selectsOneModel({ items, shaped }: SelectNode): boolean {
  return items.length === 1 && !shaped && items[0]!.node.kind === "entity";
}

/** One model gives each of its objects once. Anything else gives a row for each row. */
export function queryResults(batch: Batch): unknown[] {
  const { node, plan, values } = batch;
  const loads = batch.plain ?? batch.loads;
  if (selectsOneModel(node)) {
    const objects = loads[0]!.metAgain ? [...new Set(values[0])] : values[0]!;
    const found = objects.includes(null) ? objects.filter((object) => object !== null) : objects;
    if ((loads[0]!.metAgain || plan.repeats) && (node.limit !== undefined || node.offset !== undefined))
      checkLimit(batch, found.length);
    return found;
  }
  return rowsOf(batch).map<unknown>(
    node.shaped ? (row) => toMapping(plan.fields, row) : rowMaker(fieldsOf(plan, node)),
  );
}

export function atMostOne<T>(results: readonly T[], required: boolean): T | null {
  if (results.length > 1)
    throw new MultipleResultsError(
      `One result was expected, and the query gave ${results.length}. Use first() or all().`,
    );
  if (results.length === 0 && required)
    throw new NoResultError("One result was expected, and the query gave none. Use oneOrNone() or first().");
  return results[0] ?? null;
}

/** Counts the rows of a select, whatever its limit, grouping or DISTINCT. */
export function counting(node: SelectNode): SelectNode {
  const limited = node.limit !== undefined || node.offset !== undefined;
  const labelled = node.options?.filter(({ label }) => label !== undefined);
  return {
    kind: "select",
    items: [{ name: "count", node: { kind: "function", type: INTEGER, name: "count", args: [] } }],
    from: [
      {
        kind: "alias",
        name: undefined,
        of: withSortKeysSelected({ ...node, orderBy: limited ? node.orderBy : undefined, options: labelled }),
      },
    ],
    params: node.params,
    options: node.options?.filter(({ option }) => option === "criteria" || option === "params"),
  };
}
