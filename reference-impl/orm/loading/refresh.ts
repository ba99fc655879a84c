import { checkOptions } from "../../sql/checks.js";
import { ArgumentError, InvalidRequestError } from "../../sql/errors.js";
import { lockOf, type LockOptions } from "../../sql/statements/select-clauses.js";
import type { Attribute } from "../attributes/attribute.js";
import type { SessionContext } from "../unit/context.js";
import { cascaded, expireState, retractChanges } from "../state/expiry.js";
import type { InstanceState } from "../state/state.js";
import { dropUnloadable, loadColumns } from "./by-keys.js";
import { loadRequested, objectDeleted } from "./lazy-loads.js";
import { LoadRun } from "./load-run.js";

/** The options of `Session.refresh`. */
export interface RefreshOptions {
  /** Locks the row as well. */
  readonly withForUpdate?: boolean | LockOptions;
}

function named(
  context: SessionContext,
  state: InstanceState,
  keys: readonly string[] | undefined,
): Attribute[] | undefined {
  context.unit.checkOwn(state);
  if (state.status !== "persistent")
    throw new InvalidRequestError(`This ${state.mapper.name} has no row to load from. Flush it first.`);
  if (keys !== undefined && !Array.isArray(keys))
    throw new ArgumentError("The attributes are named in an array of keys.");
  return keys
    ?.map((key) => state.mapper.attribute(key))
    .flatMap((attribute) => (attribute.kind === "queryExpression" ? attribute : attribute.sources));
}

export function expire(context: SessionContext, state: InstanceState, keys: readonly string[] | undefined): void {
  const attributes = named(context, state, keys);
  for (const each of attributes ? [state] : cascaded(state, "refreshExpire"))
    if (each.status === "persistent") expireState(each, attributes);
}

/** What was loaded is loaded again, relationships included, so that nothing becomes unreadable. */
export async function refresh(
  context: SessionContext,
  state: InstanceState,
  keys: readonly string[] | undefined,
  options: RefreshOptions,
): Promise<void> {
  checkOptions("refresh()", options, ["withForUpdate"]);
  const lock = options.withForUpdate ? lockOf(options.withForUpdate === true ? {} : options.withForUpdate) : undefined;
  return context.run(async () => {
    const chosen = named(context, state, keys);
    const states = chosen
      ? [state]
      : [...cascaded(state, "refreshExpire")].filter(({ status }) => status === "persistent");
    const requests = states.map((each) => {
      const held =
        chosen ??
        each.mapper.stored.filter(
          (attribute) =>
            each.values[attribute.key] !== undefined || each.mapper.eagerValues.includes(attribute as never),
        );
      each.detectChanges();
      each.enterEpoch();
      retractChanges(each, held);
      for (const attribute of held) {
        if (each.original?.has(attribute)) attribute.restore(each, each.original.get(attribute));
        each.original?.delete(attribute);
        if (attribute.kind === "queryExpression") each.unload(attribute);
        else if (!attribute.identifies) each.markStale(attribute);
      }
      // A version that is asked for by name is taken even by an object that has changes.
      const { versionAttribute } = each.mapper;
      if (versionAttribute !== undefined && chosen?.includes(versionAttribute)) each.unload(versionAttribute);
      const attributes = held.filter(({ kind }) => kind !== "queryExpression");
      return { state: each, attributes: chosen ? attributes : dropUnloadable(each, attributes) };
    });
    await context.autoflush();
    const run = new LoadRun(context, {});
    const columns = requests[0]!.attributes.filter(({ kind }) => kind !== "relationship");
    if ((columns.length > 0 || lock) && (await loadColumns(run, state.mapper, [state], columns, lock)).size === 0)
      throw objectDeleted(state);
    await loadRequested(run, requests);
  });
}
