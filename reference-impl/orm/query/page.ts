import { checkChoice, checkCount, checkOptions } from "../../sql/checks.js";
import { ownFroms } from "../../sql/compiler/from-clause.js";
import { ArgumentError, InvalidRequestError } from "../../sql/errors.js";
import type { SelectNode } from "../../sql/tree/nodes.js";
import type { Entity } from "../expressions/entity.js";
import { completed } from "../loading/eager.js";
import { fetchRows, prepareSelect, readFetched } from "../loading/fetch.js";
import { keyOf } from "../loading/entity-load.js";
import type { EntityPlan } from "../loading/entity-plan.js";
import { readSlot, type Slot } from "../loading/hydrator.js";
import { LoadRun, type LoadSettings } from "../loading/load-run.js";
import type { SessionContext } from "../unit/context.js";
import { Cursors } from "./cursor.js";
import { afterAutoflush } from "./execute.js";
import { pageKeys, reversed } from "./page-order.js";
import { PageSelects } from "./page-select.js";
import { selectsOneModel } from "./results.js";

/** Which page to fetch: `first` and `after` go forwards, `last` and `before` backwards. Null counts as not given. */
export interface PageOptions {
  readonly first?: number | null;
  /** The `endCursor` of the page before. Without it, the page is the first. */
  readonly after?: string | null;
  readonly last?: number | null;
  /** The `startCursor` of the page after. Without it, the page is the last. */
  readonly before?: string | null;
  /** Also counts the objects of all pages, by a further statement. */
  readonly total?: boolean;
}

/** One page of a query's objects, in the query's order whichever way it was reached. */
export interface Page<T> {
  items: T[];
  hasNextPage: boolean;
  hasPreviousPage: boolean;
  /** The position of the first item. Null for an empty page. */
  startCursor: string | null;
  /** The position of the last item. Null for an empty page. */
  endCursor: string | null;
  /** The number of objects on all pages, if it was asked for. */
  total?: number;
}

type Row = readonly unknown[];

const given = (value: unknown): boolean => value !== undefined && value !== null;

function checkRequest(node: SelectNode, options: PageOptions = {}): { size: number; backwards: boolean } {
  checkOptions("page()", options, ["first", "after", "last", "before", "total"]);
  checkChoice("total", options.total, [true, false]);
  const { first, after, last, before } = options;
  const backwards = given(last);
  if (backwards === given(first) || given(backwards ? after : before))
    throw new ArgumentError("page() takes { first, after } to go forwards, or { last, before } to go backwards.");
  if (!selectsOneModel(node)) {
    throw new InvalidRequestError(
      "page() needs a query of just one model. Add other values to it with withExpression() or a columnProperty().",
    );
  }
  if (node.limit !== undefined || node.offset !== undefined)
    throw new InvalidRequestError("page() would ignore this query's limit or offset. Drop it, or use fromSelf().");
  return { size: backwards ? checkCount("last", last) : checkCount("first", first), backwards };
}

/** Where each object's rows begin. */
function startsOf(plan: EntityPlan, rows: readonly Row[]): number[] {
  const starts: number[] = [];
  let [root, key]: unknown[] = [];
  for (const [i, row] of rows.entries()) {
    const shape = plan.shapeFor(row);
    const own = keyOf(shape, row);
    if (own !== key || shape.mapper.root !== root) starts.push(i);
    [root, key] = [shape.mapper.root, own];
  }
  return starts;
}

export async function fetchPage(
  context: SessionContext,
  node: SelectNode,
  settings: LoadSettings,
  options: PageOptions,
): Promise<Page<unknown>> {
  const { size, backwards } = checkRequest(node, options);
  const froms = ownFroms(node, []);
  const keys = pageKeys(node, node.items[0].node as Entity, froms, context.flavor);
  const [cursors, selects] = [new Cursors(keys), new PageSelects(node, froms, keys)];
  const name = backwards ? "before" : "after";
  const cursor = options[name];
  const position = given(cursor) ? cursors.read(name, cursor, context.flavor) : undefined;
  const onward = backwards ? reversed(keys) : keys;
  // One more object tells whether the pages go on. The cursor's own, if it is still there, that some came before.
  const select = selects.objects(onward, position, Math.min(size + (position ? 2 : 1), Number.MAX_SAFE_INTEGER));

  return afterAutoflush(context, settings, async () => {
    const [run, connection] = [new LoadRun(context, settings), await context.transaction.connection()];
    const { plan, parameters } = prepareSelect(run, connection, select);
    const { rows } = await connection.run(plan.compiled, parameters, run.limits);
    const [objects, ...slots] = plan.items as [EntityPlan, ...Slot[]];
    const cursorAt = (row: number): string => cursors.write(slots.map((slot) => readSlot(slot, rows[row])));
    const starts = startsOf(objects, rows);
    const metCursor = position !== undefined && rows.length > 0 && cursorAt(0) === cursors.write(position);
    if (metCursor) starts.shift();
    const shown = starts.slice(0, size);
    const kept = shown.length === 0 ? [] : rows.slice(shown[0], starts[size]);
    const batch = await completed(run, await readFetched(run, plan, select, kept));
    const items = shown.map((row) => batch.values[0][row - shown[0]]);
    if (backwards) for (const list of [items, shown]) list.reverse();

    const ahead = starts.length > size;
    const behind =
      metCursor ||
      (position !== undefined &&
        (await fetchRows(run, selects.probe(reversed(onward), position))).values[0].length > 0);
    const page: Page<unknown> = {
      items,
      hasNextPage: backwards ? behind : ahead,
      hasPreviousPage: backwards ? ahead : behind,
      startCursor: shown.length === 0 ? null : cursorAt(shown[0]),
      endCursor: shown.length === 0 ? null : cursorAt(shown.at(-1)!),
    };
    if (options.total) page.total = (await fetchRows(run, selects.total())).values[0][0] as number;
    return page;
  });
}
