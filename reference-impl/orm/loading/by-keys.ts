import type { SqlFlavor } from "../../sql/flavor.js";
import { allOf, compare, bind, isNull, junction, keyIn } from "../../sql/tree/build.js";
import type { ExprNode, Lock, OptionNode } from "../../sql/tree/nodes.js";
import type { Attribute } from "../attributes/attribute.js";
import type { Mapper } from "../mapping/mapper.js";
import { ColumnProperty, type ValueAttribute } from "../attributes/value-attributes.js";
import { discriminatorOf } from "../state/class-change.js";
import { keyValues } from "../state/expiry.js";
import { stateOf, type InstanceState } from "../state/state.js";
import { fetchRows } from "./fetch.js";
import type { LoadRun } from "./load-run.js";
import type { LoadOptionNode, ParamsOption } from "./option-nodes.js";

const MOST_KEYS = 8192;
/** A long list of tuples overflows PostgreSQL's stack. */
const MOST_TUPLES = 512;

/** Cuts a list into as many keys as one statement takes. */
export function chunksOf<T>(items: readonly T[], width: number, flavor: SqlFlavor): T[][] {
  const room = 2 ** Math.floor(Math.log2(Math.max(flavor.limits.parameters / 2 / width, 1)));
  const size = Math.min(room, width === 1 ? MOST_KEYS : MOST_TUPLES);
  const chunks: T[][] = [];
  for (let start = 0; start < items.length; start += size) chunks.push(items.slice(start, start + size));
  return chunks;
}

/** Each key is an array of values. One that is partly null, as from an outer join, is matched by itself. */
export function keysMatch(columns: readonly ExprNode[], keys: readonly (readonly unknown[])[]): ExprNode {
  if (columns.length === 1)
    return keyIn(
      columns,
      keys.map(([value]) => value),
    );
  const partial = keys.filter((key) => key.includes(null));
  const whole = keyIn(columns, partial.length === 0 ? keys : keys.filter((key) => !key.includes(null)));
  const matches = (key: readonly unknown[]): ExprNode | undefined =>
    allOf(
      ...columns.map((column, i) =>
        key[i] === null ? isNull(column) : compare(column, "=", bind(column.type, key[i])),
      ),
    );
  return junction("or", [whole, ...partial.map(matches)])!;
}

function carriedParams(options: readonly OptionNode[] | undefined): ParamsOption[] {
  return (options ?? []).filter((option): option is ParamsOption => option.option === "params");
}

/** Drops the properties that need a parameter which only a query could supply, and gives the other attributes. */
export function dropUnloadable(state: InstanceState, attributes: readonly Attribute[]): Attribute[] {
  const supplied = (name: string): boolean =>
    [...carriedParams(state.unit?.context.criteria), ...carriedParams(state.options)].some(({ params }) =>
      Object.hasOwn(params.value as object, name),
    );
  return attributes.filter((attribute) => {
    if (!(attribute instanceof ColumnProperty) || attribute.requiredParams.every(supplied)) return true;
    state.unload(attribute);
    state.markFresh(attribute);
    return false;
  });
}

/** Fetches those of the attributes that the objects lack or have only stale, and gives the objects whose rows it found. */
export async function loadColumns(
  run: LoadRun,
  mapper: Mapper,
  states: readonly InstanceState[],
  attributes: readonly Attribute[],
  lock?: Lock,
): Promise<Set<InstanceState>> {
  if (!attributes.some((each) => each instanceof ColumnProperty))
    return loadAlike(run, mapper, states, attributes, lock);
  // A property's value depends on the parameters and criteria that its object carries.
  const found = new Set<InstanceState>();
  const carried = ({ options }: InstanceState): unknown =>
    options?.some(({ option }) => option === "params" || option === "criteria") ? options : undefined;
  for (const alike of groupBy(states, carried).values()) {
    const wanted = run.internal ? alike.map((state) => dropUnloadable(state, attributes))[0]! : attributes;
    for (const state of wanted.length > 0 ? await loadAlike(run, mapper, alike, wanted, lock) : alike) found.add(state);
  }
  return found;
}

/** An object that has taken a newer version must keep no column of the older one, or it could be written back.
 * One that has taken another class lacks that one's columns. */
export async function catchUp(run: LoadRun): Promise<void> {
  for (const [mapper, states] of groupBy(run.behind.splice(0), (state) => state.mapper)) {
    const lags = (state: InstanceState, attribute: Attribute): boolean =>
      state.isStale(attribute) &&
      (state.values[attribute.key] !== undefined || (attribute as ValueAttribute).deferred === undefined);
    const columns = mapper.valueAttributes.filter(
      (attribute) => attribute.kind === "column" && states.some((state) => lags(state, attribute)),
    );
    if (columns.length > 0) await loadAlike(run, mapper, states, columns);
  }
}

async function loadAlike(
  run: LoadRun,
  mapper: Mapper,
  states: readonly InstanceState[],
  attributes: readonly Attribute[],
  lock?: Lock,
): Promise<Set<InstanceState>> {
  const { entity } = mapper;
  const options: LoadOptionNode[] = [
    { kind: "option", option: "only", path: [], attributes },
    { kind: "option", option: "wildcard", path: [], strategy: "lazy" },
    ...((states[0]?.options ?? []) as LoadOptionNode[]).filter(
      ({ option }) => option === "params" || option === "criteria",
    ),
  ];
  const found = new Set<InstanceState>();
  const kept = states.map((state) => state.options);
  for (const chunk of chunksOf(states, mapper.keyAttributes.length, run.context.flavor)) {
    const where = keysMatch(entity.keyColumns, chunk.map(keyValues));
    // Criteria decide which objects are found, and have no say over one that is there.
    const { values } = await fetchRows(run, {
      kind: "select",
      items: [{ name: undefined, node: entity }],
      where,
      lock,
      options,
      exempt: [entity],
    });
    for (const object of values[0]!) if (object !== null) found.add(stateOf(object));
  }
  states.forEach((state, i) => (state.options = kept[i]));
  if (found.size < states.length && mapper.base !== undefined) {
    // A row that is no longer of this class may still be there.
    const lost = states.filter((state) => !found.has(state));
    const discriminator = discriminatorOf(mapper);
    const isAssigned = (state: InstanceState): boolean => !!discriminator && !!state.original?.has(discriminator);
    if (discriminator) for (const state of lost) if (!isAssigned(state)) state.markStale(discriminator);
    const wanted = discriminator ? [...attributes, discriminator] : attributes;
    for (const state of await loadAlike(run, mapper.root, lost, wanted, lock))
      if (!state.mapper.inherits(mapper) || isAssigned(state)) found.add(state);
  }
  // The session's own loads have no later step in which an object would get the columns of its new class.
  if (run.internal && run.behind.length > 0 && mapper.root.descendants.length > 0) await catchUp(run);
  return found;
}

export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group === undefined) groups.set(key, [item]);
    else group.push(item);
  }
  return groups;
}
