import type { Awaitable } from "../../engine/contract.js";
import { NoResultError } from "../../engine/errors.js";
import { andThen } from "../../engine/waiting.js";
import { checkOptions, isPlainObject } from "../../sql/checks.js";
import { ArgumentError } from "../../sql/errors.js";
import type { QueryOption } from "../../sql/expressions/expression.js";
import { optionNodes } from "../../sql/statements/executable.js";
import { lockOf, type LockOptions } from "../../sql/statements/select-clauses.js";
import { changed } from "../../sql/tree/build.js";
import type { SelectNode } from "../../sql/tree/nodes.js";
import { canonical } from "../../sql/types/values.js";
import { keysMatch } from "../loading/by-keys.js";
import { restricts } from "../loading/criteria.js";
import { loadSelect } from "../loading/eager.js";
import { LoadRun, type LoadSettings } from "../loading/load-run.js";
import type { Entity } from "../expressions/entity.js";
import { mapperOf } from "../expressions/lookup.js";
import type { KnownLoads } from "../mapping/loaded-types.js";
import type { Mapper } from "../mapping/mapper.js";
import type { SessionContext } from "../unit/context.js";
import { identityKey } from "../state/identity-key.js";
import type { InstanceState } from "../state/state.js";
import { checkLoadOptions } from "./execute.js";
import { withLoads } from "./load.js";

/** The options of `get`. With any that asks for a load, it sends a SELECT even for an object that the session has. */
export interface GetOptions extends LoadSettings {
  readonly options?: readonly QueryOption[];
  readonly withForUpdate?: boolean | LockOptions;
}

/** The options of a `get` that loads what `L` describes for an object of type `T`. */
export interface LoadingGetOptions<T, L> extends GetOptions {
  readonly load: L & KnownLoads<T, L>;
}

const NO_SETTINGS: LoadSettings = Object.freeze({});

function keyValues(mapper: Mapper, key: unknown): unknown[] {
  const { keyAttributes } = mapper;
  if (keyAttributes.length === 1 && typeof key !== "object")
    return [canonical(keyAttributes[0]!.type, key, false, keyAttributes[0]!.subject)];
  const { name } = mapper;
  const keys = keyAttributes.map((attribute) => attribute.key);
  const named = isPlainObject(key) && keyAttributes[0]!.type.conversion === undefined;
  if (named) checkOptions(`The key of ${name}`, key, keys);
  const values: unknown[] = named ? keys.map((each) => key[each]) : Array.isArray(key) ? key : [key];
  if (values.length !== keys.length)
    throw new ArgumentError(`The key of ${name} is (${keys.join(", ")}), and ${values.length} values were given.`);
  return keyAttributes.map(({ type, subject }, i) => canonical(type, values[i], false, subject));
}

/** Lets go of an object that was not found as a `sought`, unless its row is still there as one of another class. */
async function settleMissing(
  context: SessionContext,
  ghost: InstanceState,
  sought: Mapper,
  key: unknown[],
  settings: LoadSettings,
): Promise<null> {
  const { entity } = sought.root;
  if (sought !== sought.root) {
    const { values } = await loadSelect(new LoadRun(context, { ...settings, withoutCriteria: true }), {
      kind: "select",
      items: [{ name: undefined, node: entity }],
      where: keysMatch(entity.keyColumns, [key]),
    });
    if (values[0]!.length > 0 && !ghost.mapper.inherits(sought)) return null;
  }
  context.unit.dropMissing(ghost);
  return null;
}

/** `node` selects one model, and has no filter. */
export function getFrom(
  context: SessionContext,
  node: SelectNode,
  key: unknown,
  settings: LoadSettings,
): Awaitable<object | null> {
  const entity = node.items[0]!.node as Entity;
  const { mapper } = entity;
  const values = keyValues(mapper, key);
  const identity = identityKey(mapper.keyAttributes, values, !mapper.root.allowPartialKeys);
  if (identity === undefined) return null;
  const { unit } = context;
  const hidden = !settings.withoutCriteria && context.criteria.length > 0 && restricts(context.criteria, mapper);
  const apart = settings.untracked || settings.plain;
  const plain = !hidden && !node.options?.length && !node.lock && !settings.populateExisting && !apart;
  const known = (): object | null | undefined => {
    const state = plain ? unit.identities.get(mapper, identity) : undefined;
    if (state === undefined || state.needsRefresh() || unit.doomed.has(state)) return undefined;
    return state.mapper.inherits(mapper) ? state.object : null;
  };
  const fetched = (): Awaitable<object | null> =>
    andThen(
      loadSelect(new LoadRun(context, settings), changed(node, { where: keysMatch(entity.keyColumns, [values]) })),
      (batch) => {
        const found = (batch.values[0]![0] ?? null) as object | null;
        const ghost = found === null && plain ? unit.identities.get(mapper, identity) : undefined;
        return ghost?.mapper.inherits(mapper) ? settleMissing(context, ghost, mapper, values, settings) : found;
      },
    );
  return context.run(() => {
    context.transaction.checkUsable();
    const object = known();
    return object !== undefined
      ? object
      : andThen(settings.autoflush === false ? undefined : context.autoflush(), fetched);
  });
}

export function getByKey(
  context: SessionContext,
  model: unknown,
  key: unknown,
  given: (GetOptions & { readonly load?: unknown }) | undefined,
): Awaitable<object | null> {
  const node: SelectNode = { kind: "select", items: [{ name: undefined, node: mapperOf(model).entity }] };
  if (given === undefined) return getFrom(context, node, key, NO_SETTINGS);
  checkLoadOptions("get()", given, "options", "withForUpdate", "load");
  const lock = given.withForUpdate ? lockOf(given.withForUpdate === true ? {} : given.withForUpdate) : undefined;
  const asked = { ...node, lock, options: given.options && optionNodes(undefined, [given.options].flat()) };
  return getFrom(context, given.load === undefined ? asked : withLoads(asked, given.load), key, given);
}

export function required<T>(model: { readonly name: string }, found: T | null): T {
  if (found !== null) return found;
  throw new NoResultError(`No ${model.name} has this primary key. Use get() where that is to be expected.`);
}
