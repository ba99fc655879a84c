import type { Mapper } from "../mapping/mapper.js";
import type { SessionContext } from "../unit/context.js";
import type { InstanceState } from "../state/state.js";
import { followDeleteRules, leavesRules } from "./delete-rules.js";
import { deleteObjects, deletesFirst } from "./deletes.js";
import { withCyclesBroken } from "./hand-over.js";
import { isMove, ParentLists } from "./holders.js";
import { deleteLinkRows, insertLinkRows } from "./link-rows.js";
import { Lookups } from "./lookups.js";
import { groupsInOrder, type Group } from "./order.js";
import { mayHandOn, scheduleOf, type Schedule } from "./phases.js";
import { FlushPlan, type Save } from "./plan.js";
import { saveObjects } from "./saves.js";
import { Writer } from "./writer.js";

function inGroups<T>(items: readonly T[], stateOf: (item: T) => InstanceState): (Group & { items: readonly T[] })[] {
  const mappers: Mapper[] = [];
  let latest: Mapper | undefined;
  for (let i = 0; i < items.length; i++) {
    const { mapper } = stateOf(items[i]);
    if (mapper !== latest && !mappers.includes((latest = mapper))) mappers.push(mapper);
  }
  const groups = groupsInOrder(mappers);
  if (groups.length === 1) return [{ roots: groups[0].roots, cyclic: groups[0].cyclic, items }];
  const filled = groups.map(({ roots, cyclic }) => ({ roots, cyclic, items: [] as T[] }));
  let group = filled[0];
  for (let i = 0; i < items.length; i++) {
    const { root } = stateOf(items[i]).mapper;
    if (!group.roots.includes(root)) group = filled.find(({ roots }) => roots.includes(root))!;
    group.items.push(items[i]);
  }
  return filled;
}

async function deleteAll(writer: Writer, states: readonly InstanceState[]): Promise<void> {
  const left = states.filter((state) => writer.deletes.has(state));
  for (const { cyclic, items } of inGroups(left, (state) => state).reverse())
    await deleteObjects(writer, items, cyclic);
}

function saveAll(writer: Writer, saves: readonly Save[]): Promise<void> {
  const groups = inGroups(saves, ({ state }) => state);
  if (groups.length === 1 && writer.deletes.size === 0) return saveObjects(writer, saves, groups[0]!.cyclic);
  return saveGroups(writer, groups);
}

async function saveGroups(writer: Writer, groups: readonly (Group & { items: readonly Save[] })[]): Promise<void> {
  for (const { roots, cyclic, items } of groups) {
    const first = writer.deletes.size > 0 ? roots.filter(deletesFirst) : [];
    if (first.length > 0)
      await deleteAll(
        writer,
        [...writer.deletes].filter(({ mapper }) => first.includes(mapper.root)),
      );
    await saveObjects(writer, items, cyclic);
  }
}

function writeInPhases(writer: Writer, schedule: Schedule): Promise<void> {
  return withCyclesBroken(writer, schedule, async () => {
    for (const { saves, deletes } of schedule.phases) {
      await saveAll(writer, saves);
      await deleteAll(writer, deletes);
    }
  });
}

/** Writes a session's changes: link rows out, parents before children, link rows in, then children before parents. */
export async function flush(context: SessionContext): Promise<void> {
  const { unit, transaction } = context;
  const connection = await transaction.connection();
  unit.noteWrites(connection, false);
  const lookups = new Lookups();
  let plan = new FlushPlan(unit, lookups);
  while (!lookups.complete) {
    await plan.lookUp();
    plan = new FlushPlan(unit, lookups);
  }
  const takenOver =
    plan.deletes.size > 0 && unit.pending.size > 0
      ? new Set([...plan.deletes].filter((state) => state.key !== undefined && lookups.isTakenOver(state)))
      : undefined;
  const saves = plan.seal();
  const writer = new Writer(context, connection, plan.deletes, saves);
  const deleted = writer.allDeletes;
  if (saves.some(isMove)) new ParentLists(unit).dropMoved(saves);
  const schedule = mayHandOn(saves, writer.deletes) ? await scheduleOf(writer, saves) : undefined;
  if (plan.unpaired.length + plan.deletes.size > 0)
    await deleteLinkRows(writer, plan.unpaired, (state) => takenOver?.has(state) === true);
  await (schedule === undefined ? saveAll(writer, saves) : writeInPhases(writer, schedule));
  if (plan.paired.length > 0) await insertLinkRows(writer, plan.paired);
  if (writer.deletes.size > 0) await deleteAll(writer, deleted);
  if (leavesRules(deleted)) await followDeleteRules(context, deleted);
  const reading = writer.finish();
  if (reading !== undefined) await reading;
  unit.noteWrites(connection, true);
}
