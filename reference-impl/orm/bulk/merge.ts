import { InvalidRequestError } from "../../sql/errors.js";
import { StaleDataError } from "../errors.js";
import { chunksOf, groupBy, keysMatch } from "../loading/by-keys.js";
import { restricts } from "../loading/criteria.js";
import { loadSelect } from "../loading/eager.js";
import { loadRequested } from "../loading/lazy-loads.js";
import { LoadRun } from "../loading/load-run.js";
import { constructLoaded } from "../mapping/load-constructor.js";
import type { Mapper } from "../mapping/mapper.js";
import { isDeclared } from "../mapping/model.js";
import { discriminatorOf } from "../state/class-change.js";
import type { IdentityKey } from "../state/identity-key.js";
import { looseKey } from "../state/key-matching.js";
import { valuesPrototype } from "../state/prototypes.js";
import { InstanceState, stateOf, type Values } from "../state/state.js";
import type { SessionContext } from "../unit/context.js";
import { carryVersion, copyColumns, copyHolding, type Undo } from "./merge-copy.js";
import { MergeKeys } from "./merge-keys.js";
import { sourcesFrom, tiesToSession, type Sources } from "./merge-sources.js";

/** For each hierarchy, the session's objects by the keys that the sources have. */
type Targets = Map<Mapper, Map<IdentityKey | undefined, InstanceState>>;

async function select(context: SessionContext, root: Mapper, keys: readonly unknown[][]): Promise<InstanceState[]> {
  const { entity } = root;
  const found: InstanceState[] = [];
  for (const chunk of chunksOf(keys, entity.keyColumns.length, context.flavor)) {
    const where = keysMatch(entity.keyColumns, chunk);
    const { values } = await loadSelect(new LoadRun(context, {}), {
      kind: "select",
      items: [{ name: undefined, node: entity }],
      where,
    });
    found.push(...values[0].filter((object) => object !== null).map(stateOf));
  }
  return found;
}

/** Finds the session's objects for the sources of one hierarchy, as `get` would, in one SELECT. */
async function findAlike(
  context: SessionContext,
  root: Mapper,
  sources: readonly InstanceState[],
  keys: MergeKeys,
): Promise<Map<IdentityKey | undefined, InstanceState>> {
  const { unit, criteria } = context;
  const keyed = sources.filter((source) => keys.of(source) !== undefined);
  const targets = new Map<IdentityKey | undefined, InstanceState>();
  // Without autoflush, an earlier merge may have left one waiting.
  for (const state of unit.pending)
    if (state.mapper.root === root && keys.of(state) !== undefined) targets.set(keys.of(state), state);
  for (const source of restricts(criteria, root) ? [] : keyed) {
    const known = unit.identities.get(root, keys.of(source)!);
    if (known !== undefined && !known.needsRefresh()) targets.set(known.key, known);
  }
  const wanted = keyed.filter((source) => !targets.has(keys.of(source)));
  const found = await select(
    context,
    root,
    wanted.map((source) => keys.values(source)),
  );
  for (const state of found) targets.set(state.key, state);
  const loosely = (state: InstanceState): unknown => looseKey(root.keyAttributes, keys.values(state));
  const spellings = new Set(found.map(loosely));
  for (const source of wanted) {
    if (targets.has(keys.of(source)) || !spellings.has(loosely(source))) continue;
    // Only the database can say whether a key in another spelling is the same.
    const [state] = await select(context, root, [keys.values(source)]);
    if (state !== undefined) targets.set(keys.of(source), state);
  }
  return targets;
}

function check(source: InstanceState, target: InstanceState): void {
  const { name, versionAttribute: version } = source.mapper;
  if (target.unit!.doomed.has(target))
    throw new InvalidRequestError(`This ${name} is marked for deletion in the session. Flush, and then merge it.`);
  const discriminator = discriminatorOf(source.mapper);
  if (!target.mapper.inherits(source.mapper) && !(discriminator && source.original?.has(discriminator)))
    throw new InvalidRequestError(
      `This ${name} cannot be merged: the row with its key is of the class ${target.mapper.name}.`,
    );
  const [given, stored] = version ? [source.values[version.key] ?? null, target.values[version.key]] : [null];
  if (given === null || target.key === undefined || version!.same(given, stored)) return;
  throw new StaleDataError(
    `This ${name} is of another version than its row, so another transaction has changed that. Load it, and do the work again.`,
  );
}

/** Like a loaded object, it is made without its constructor. */
function blank(mapper: Mapper): InstanceState {
  const values = Object.create(valuesPrototype(mapper)) as Values;
  if (!mapper.constructOnLoad && !isDeclared(mapper.class))
    return stateOf(Object.create(mapper.class.prototype as object));
  const state = new InstanceState(mapper, values);
  if (mapper.constructOnLoad) constructLoaded(state);
  return state;
}

/** Changes nothing unless it changes all. */
function copyAll(
  { unit }: SessionContext,
  sources: Sources,
  targets: Targets,
  keys: MergeKeys,
): Map<InstanceState, InstanceState> {
  const merged = new Map<InstanceState, InstanceState>();
  const created: InstanceState[] = [];
  const find = (source: InstanceState): InstanceState | undefined =>
    source.unit === unit ? source : (merged.get(source) ?? targets.get(source.mapper.root)?.get(keys.of(source)));
  const undo: Undo[] = [];
  try {
    for (const source of sources.keys()) {
      const target = find(source) ?? created[created.push(blank(source.mapper)) - 1];
      merged.set(source, target);
      if (keys.of(source) !== undefined) targets.get(source.mapper.root)!.set(keys.of(source), target);
      copyColumns(source, target, undo);
    }
    for (const [source, holdings] of sources)
      for (const holding of holdings) copyHolding(holding, merged.get(source)!, find, undo);
    unit.addAll(created);
  } catch (error) {
    for (const step of undo.reverse()) step();
    for (const state of created) state.unit?.release(state);
    for (const state of created) unit.strays.delete(state);
    throw error;
  }
  for (const [source, holdings] of sources) carryVersion(source, merged.get(source)!, holdings);
  // The session's objects hold the copies now, so no flush must find the sources through them.
  for (const [holder, relationship, source] of tiesToSession(sources, unit)) relationship.follow(holder, source, false);
  return merged;
}

/** False where a flush would insert the given object itself, since one of the session's has taken it in. */
export function mayFlushFirst({ unit }: SessionContext, start: InstanceState): boolean {
  return tiesToSession(sourcesFrom(start, unit), unit).length === 0;
}

/** Copies an object onto the session's own with its key, and gives that. It is the caller's turn, after the autoflush. */
export async function merge(context: SessionContext, start: InstanceState): Promise<object> {
  const { unit } = context;
  context.transaction.checkUsable();
  if (start.unit === unit) {
    if (start.status !== "deleted" && !unit.doomed.has(start)) return start.object;
    throw new InvalidRequestError(
      `This ${start.mapper.name} has been deleted in this session, so it cannot be merged.`,
    );
  }
  const sources = sourcesFrom(start, unit);
  const keys = new MergeKeys(sources);
  const leaving = [...sources.values()].flat().flatMap(({ removed }) => removed ?? []);
  const targets: Targets = new Map();
  for (const [root, alike] of groupBy(new Set([...sources.keys(), ...leaving]), ({ mapper }) => mapper.root))
    targets.set(root, await findAlike(context, root, alike, keys));
  const pairs = [...sources].flatMap(([source, holdings]) => {
    const target = targets.get(source.mapper.root)!.get(keys.of(source));
    return target === undefined ? [] : [{ source, holdings, target }];
  });
  // What is compared must be loaded: deferred columns, and the lists whose members may leave.
  const requests = pairs
    .filter(({ target }) => target.key !== undefined)
    .map(({ source, holdings, target }) => ({
      state: target,
      attributes: [
        ...source.mapper.valueAttributes.filter(
          ({ kind, key }) => kind === "column" && source.values[key] !== undefined,
        ),
        ...holdings
          .map(({ relationship }) => relationship)
          .filter(({ holdsKey, lazy }) => !holdsKey && lazy !== "dynamic" && lazy !== "noload"),
      ].filter(
        (attribute) => target.mapper.attributes.get(attribute.key) === attribute && !target.isCurrent(attribute),
      ),
    }));
  await loadRequested(new LoadRun(context, {}), requests);
  for (const { source, target } of pairs) check(source, target);
  return copyAll(context, sources, targets, keys).get(start)!.object;
}
