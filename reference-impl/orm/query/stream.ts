import { areShared, type Field } from "../../sql/compiler/compiled-sql.js";
import { setImmediate } from "node:timers/promises";
import { bufferedCursor } from "../../engine/connection/cursors.js";
import type { StreamSource } from "../../engine/result/stream-result.js";
import { InvalidRequestError } from "../../sql/errors.js";
import type { Params } from "../../sql/statements/executable.js";
import type { SelectNode } from "../../sql/tree/nodes.js";
import { completed } from "../loading/eager.js";
import { prepareSelect, readRows, type Batch } from "../loading/fetch.js";
import { LoadRun, type LoadSettings } from "../loading/load-run.js";
import type { SessionContext } from "../unit/context.js";
import { findState } from "../state/state.js";

/** A cached plan holds the expressions of its first run. */
export function fieldsOf({ fields }: Batch["plan"], { items }: SelectNode): readonly Field[] {
  if (areShared(fields)) return fields;
  return fields.map(({ name }, i) => {
    const { node } = items[i];
    return { name, node: node.kind === "entity" ? undefined : node };
  });
}

export function rowsOf({ values }: Batch): unknown[][] {
  return values[0]!.map((_, row) => values.map((column) => column[row]));
}

/** Opens a select whose objects are made a chunk at a time, and which the session does not keep alive. */
export async function openStream(
  context: SessionContext,
  node: SelectNode,
  settings: LoadSettings,
  params?: Params,
  yieldPer?: number,
): Promise<StreamSource> {
  const newRun = (): LoadRun => Object.assign(new LoadRun(context, settings, params), { streaming: true });
  const { plan, cursor } = await context.run(async () => {
    if (settings.autoflush !== false) await context.autoflush();
    const [run, connection] = [newRun(), await context.transaction.connection()];
    const { plan, parameters } = prepareSelect(run, connection, node);
    if (plan.unstreamable !== undefined) {
      throw new InvalidRequestError(
        `A stream cannot load ${plan.unstreamable} by a join or a subquery, which need all the rows. Use selectInLoad().`,
      );
    }
    // Where a cursor takes up the connection, eager loads can run only if the rows are fetched first.
    const buffers = plan.loadsMore && connection.capabilities.server && !connection.capabilities.serverSideCursors;
    const cursor = buffers
      ? bufferedCursor(await connection.run(plan.compiled, parameters, run.limits))
      : await connection.openCursor(plan.compiled, parameters, run.limits);
    context.streams++;
    return { plan, cursor };
  });
  let latest: Batch | undefined;
  return {
    fields: fieldsOf(plan, node),
    shaped: node.shaped,
    yieldPer,
    async read(count) {
      for (const state of latest?.values.flat().map(findState) ?? []) if (state?.isWatched) state.unit?.unwatch(state);
      // Weak references are cleared only between turns of the event loop, which a synchronous driver would never allow.
      if (latest !== undefined) await setImmediate();
      latest = await context.run(async () => {
        const run = newRun();
        return completed(run, readRows(run, plan, node, await cursor.read(count)));
      });
      return rowsOf(latest);
    },
    close: () =>
      context.run(() => {
        context.streams--;
        latest = undefined;
        return cursor.close();
      }),
  };
}
