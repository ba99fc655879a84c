// The further statements of a plain query: subclasses' tables, and relationships that are not joined.
import type { Awaitable } from "../../engine/contract.js";
import { setOwn } from "../../sql/checks.js";
import type { Params } from "../../sql/statements/executable.js";
import type { Relationship } from "../attributes/relationship.js";
import type { ColumnAttribute } from "../attributes/value-attributes.js";
import { identityKey, singleKey, type IdentityKey } from "../state/identity-key.js";
import { hasText } from "../state/key-matching.js";
import { chunksOf, groupBy, keysMatch } from "./by-keys.js";
import { keyOf } from "./entity-load.js";
import type { LaterLoad, Shape, ValueSlot } from "./entity-plan.js";
import { fetchRows, type Batch } from "./fetch.js";
import { readSlot } from "./hydrator.js";
import type { LoadRun } from "./load-run.js";
import type { LoadOptionNode } from "./option-nodes.js";
import { isAskedFor, isShown, propertyOf, type PlainLoad, type PlainObject, type Row } from "./plain-rows.js";
import { selectFor } from "./related-select.js";
import { comparedWith, groupMembers } from "./related.js";

/** The loads that led to some objects, the latest first. With no identity map, it is what ends a mapping's cycles. */
interface Trail {
  readonly relationship: Relationship;
  /** The keys that were followed. */
  readonly keys?: ReadonlyMap<IdentityKey, unknown>;
  readonly earlier: Trail | undefined;
}

function wasFollowed(trail: Trail | undefined, relationship: Relationship, key: IdentityKey): boolean {
  for (let at = trail; at !== undefined; at = at.earlier)
    if (at.relationship === relationship && at.keys?.has(key)) return true;
  return false;
}

function slotsOf({ slots }: Shape, attributes: readonly ColumnAttribute[]): (ValueSlot | undefined)[] {
  return attributes.map((attribute) => slots.find((slot) => slot.attribute === attribute));
}

async function loadSubclassColumns(run: LoadRun, { plan, options, met }: PlainLoad): Promise<void> {
  const { objects, rows } = met!;
  for (const [shape, positions] of groupBy(rows.keys(), (i) => plan.shapeFor(rows[i]))) {
    const attributes = shape.missing.filter(isShown);
    if (attributes.length === 0) continue;
    const { entity } = shape.mapper;
    const only: LoadOptionNode[] = [
      { kind: "option", option: "only", path: [], attributes },
      { kind: "option", option: "wildcard", path: [], strategy: "lazy" },
      ...options.filter(({ option }) => option === "params" || option === "criteria"),
    ];
    const byKey = new Map(positions.map((i) => [keyOf(shape, rows[i]), objects[i]]));
    for (const chunk of chunksOf(positions, shape.key.length, run.context.flavor)) {
      const keys = chunk.map((i) => shape.key.map((slot) => readSlot(slot, rows[i])));
      const { values } = await fetchRows(run, {
        kind: "select",
        items: [entity, ...entity.keyColumns].map((node) => ({ name: undefined, node })),
        where: keysMatch(entity.keyColumns, keys),
        options: only,
        exempt: [entity],
      });
      const [found, ...theirs] = values as [PlainObject[], ...unknown[][]];
      for (const [row, columns] of found.entries()) {
        const key = theirs.map((column) => column[row]);
        const object = byKey.get(identityKey(entity.keyColumns, key));
        if (object !== undefined) for (const each of attributes) setOwn(object, each.key, columns[each.key]);
      }
    }
  }
}

/** The objects that have one key, and that key's values. */
interface Parents {
  readonly values: unknown[];
  readonly objects: PlainObject[];
}

async function loadRelated(run: LoadRun, load: PlainLoad, step: LaterLoad, trail: Trail | undefined): Promise<void> {
  const { plan, options } = load;
  const { relationship } = step;
  const { collection, join, inverse } = relationship;
  const asked = isAskedFor(options, step);
  if (!asked && trail?.relationship.inverse === relationship) return;
  const property = propertyOf(step);
  const shapes = plan.mappers.filter((each) => each.inherits(relationship.mapper)).map((each) => plan.shapeOf(each));
  // Only the database knows which spellings of a text key are equal, so there it says whose each member is.
  const viaParent =
    join.complex || hasText(join.local) || shapes.some((shape) => slotsOf(shape, join.local).includes(undefined));
  const attributes = viaParent ? relationship.mapper.keyAttributes : join.local;
  const slotsByShape = new Map(shapes.map((shape) => [shape, slotsOf(shape, attributes) as ValueSlot[]]));

  const byKey = new Map<IdentityKey, Parents>();
  load.met!.rows.forEach((row: Row, i) => {
    const [slots, object] = [slotsByShape.get(plan.shapeFor(row)), load.met!.objects[i]];
    if (slots === undefined) return;
    const values = slots.map((slot) => readSlot(slot, row));
    const key = values.length === 1 ? singleKey(attributes[0].type, values[0]) : identityKey(attributes, values);
    if (key === undefined || step.strategy === "noload") return setOwn(object, property, collection ? [] : null);
    const parents = byKey.get(key);
    if (parents !== undefined) parents.objects.push(object);
    else if (asked || !wasFollowed(trail, relationship, key)) byKey.set(key, { values, objects: [object] });
  });
  if (byKey.size === 0) return;

  // The way back is not followed unless the query asks for it.
  const back: LoadOptionNode[] =
    inverse === undefined || inverse.lazy === "lazy" || inverse.lazy === "dynamic"
      ? []
      : [{ kind: "option", option: "strategy", path: [step, { relationship: inverse }], strategy: "lazy" }];
  const { route, limited } = selectFor(step, [...back, ...options], viaParent);
  const columns = route.columns.map((column, i) => comparedWith(column, attributes[i]));
  for (const chunk of chunksOf([...byKey], columns.length, run.context.flavor)) {
    const keys = chunk.map(([, { values }]) => values);
    const batch = await fetchRows(run, limited(keysMatch(columns, keys)));
    const groups = groupMembers(batch, route.columns, chunk.length === 1 ? chunk[0][0] : undefined);
    for (const [key, { objects }] of chunk) {
      const members = groups.get(key) ?? [];
      for (const object of objects)
        setOwn(object, property, !collection ? (members[0] ?? null) : objects.length === 1 ? members : [...members]);
    }
    await loadLater(run, batch.plain![0]!, { relationship, keys: byKey, earlier: trail });
  }
}

async function loadLater(run: LoadRun, load: PlainLoad, trail: Trail | undefined): Promise<void> {
  if (load.met !== undefined && load.met.rows.length > 0) {
    if (load.plan.mappers.length > 1) await loadSubclassColumns(run, load);
    for (const step of load.plan.later) await loadRelated(run, load, step, trail);
  }
  for (const { step, load: below } of load.joined)
    if (hasLater(below)) await loadLater(run, below, { relationship: step.relationship, earlier: trail });
}

function hasLater(load: PlainLoad | undefined): load is PlainLoad {
  return load !== undefined && (Boolean(load.met?.rows.length) || load.joined.some((each) => hasLater(each.load)));
}

/** Does the loads of a plain batch that need further statements. */
export function loadPlainRest(run: LoadRun, { node, plain }: Batch): Awaitable<void> {
  const loads = plain!.filter(hasLater);
  if (loads.length === 0) return;
  if (node.params !== undefined) run.params = { ...(node.params.value as Params), ...run.params };
  return (async (): Promise<void> => {
    for (const load of loads) await loadLater(run, load, undefined);
  })();
}
