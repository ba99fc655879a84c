import { isSql } from "../../sql/expressions/operands.js";
import { CircularDependencyError } from "../errors.js";
import type { ColumnAttribute } from "../attributes/value-attributes.js";
import { groupBy } from "../loading/by-keys.js";
import type { Mapper } from "../mapping/mapper.js";
import { identityKey } from "../state/identity-key.js";
import { looseKey } from "../state/key-matching.js";
import { DECLINED } from "../evaluate/evaluator.js";
import type { InstanceState } from "../state/state.js";
import { componentsOf } from "./components.js";
import { deletesFirst } from "./deletes.js";
import { holdersOf } from "./holders.js";
import { partiesOf, pinnedOf, referenceNeeds, stakeClaims, uniqueNeeds, type Need, type Step } from "./needs.js";
import { referencesOf, referredOf } from "./order.js";
import { perMapper } from "../state/per-mapper.js";
import type { Save } from "./plan.js";
import { RowValues, touches, type Row } from "./row-values.js";
import { arrivalNeeds, mayTakeFromRules, ruleNeeds } from "./rule-needs.js";
import { describeKey, uniqueKeysOf, type UniqueKey } from "./unique-keys.js";
import type { Writer } from "./writer.js";

/** Writes that need no order among themselves but that of their foreign keys. The saves come first. */
export interface Phase {
  readonly saves: Save[];
  readonly deletes: InstanceState[];
}

/** The order of a flush in which values change hands, and what it takes to break its cycles. */
export interface Schedule {
  readonly phases: Phase[];
  /** Constraints to check only after the last phase. */
  readonly deferred: UniqueKey[];
  /** Unique columns to null before the first phase. */
  readonly vacated: Map<InstanceState, readonly ColumnAttribute[]>;
  /** Foreign keys to leave null until after the last phase. */
  readonly late: Map<Save, readonly ColumnAttribute[]>;
}

const contestedOf = perMapper((mapper) => [
  ...new Set([...uniqueKeysOf(mapper).flatMap(({ inputs }) => inputs), ...pinnedOf(mapper)]),
]);

/** The columns that are a unique key by themselves, and have no part in any other key, constraint or reference. */
const loneOf = perMapper((mapper) => {
  const keys = uniqueKeysOf(mapper);
  const isLone = ({ parts, where, inputs, primary }: UniqueKey): boolean =>
    !primary && !where && parts.length === 1 && parts[0] === inputs[0]?.node;
  const bound = [
    ...keys.flatMap((key) => (isLone(key) ? [] : key.inputs)),
    ...pinnedOf(mapper),
    ...referencesOf(mapper).flatMap(({ attributes }) => attributes),
  ];
  return keys.flatMap((key) => (isLone(key) && !bound.includes(key.inputs[0]!) ? key.inputs : []));
});

/** Whether updates of one model change only lone columns, from known values to ones that none of them had. */
function takeOnlyNewValues(saves: readonly Save[]): boolean {
  const { mapper } = saves[0]!.state;
  const lone = loneOf(mapper);
  const others = contestedOf(mapper).filter((attribute) => !lone.includes(attribute));
  if (saves.some((save) => save.state.mapper !== mapper || touches({ save }, others))) return false;
  return lone.every((attribute) => {
    const changing = saves.filter(({ earlier }) => earlier!.has(attribute));
    const parts = [attribute];
    const freed = new Set<unknown>();
    for (const { state, earlier } of changing) {
      if (earlier!.get(attribute) === undefined || state.isStale(attribute) || isSql(state.values[attribute.key]))
        return false;
      freed.add(looseKey(parts, [earlier!.get(attribute)]));
    }
    freed.delete(undefined);
    return (
      freed.size === 0 || changing.every(({ state }) => !freed.has(looseKey(parts, [state.values[attribute.key]])))
    );
  });
}

/** The quick test, which nearly every flush fails: whether some row may give up a value that another takes. */
export function mayHandOn(saves: readonly Save[], deletes: ReadonlySet<InstanceState>): boolean {
  if (saves.length === 0 || saves.length + deletes.size < 2) return false;
  const losing = deletes.size === 0 ? undefined : new Set(Array.from(deletes, ({ mapper }) => mapper.root));
  let mapper: Mapper | undefined;
  let contested: readonly ColumnAttribute[] = [];
  let loses = false;
  for (let i = 0; i < saves.length; i++) {
    const save = saves[i]!;
    if (save.state.mapper !== mapper) {
      mapper = save.state.mapper;
      contested = contestedOf(mapper);
      loses = losing?.has(mapper.root) === true;
    }
    if (save.earlier === undefined ? loses : touches({ save }, contested))
      return deletes.size > 0 || !takeOnlyNewValues(saves);
  }
  return deletes.size > 0 && mayTakeFromRules(saves, deletes);
}

/** A new object with the key of a deleted one of its class gets that row, so the two are one write. */
function mergeTakeovers(
  rows: Map<InstanceState, Row>,
  values: RowValues,
  { context, deletes }: Writer,
  goesFirst: (row: Row) => boolean,
): void {
  for (const row of deletes.size === 0 ? [] : rows.values()) {
    if (row.former !== undefined) continue;
    const { mapper } = row.state;
    const given = mapper.keyAttributes.map((attribute) => values.after(row, attribute));
    const key = given.includes(DECLINED) ? undefined : identityKey(mapper.keyAttributes, given);
    const former = key === undefined ? undefined : context.unit.identities.get(mapper, key);
    const deleted = former?.mapper === mapper && deletes.has(former) ? rows.get(former) : undefined;
    if (deleted === undefined || goesFirst(deleted)) continue;
    row.former = former;
    rows.delete(former!);
  }
}

const nullable = (attributes: readonly ColumnAttribute[]): ColumnAttribute[] =>
  attributes.filter(({ column }) => column?.nullable);

/** A row that is going may lose its value early, and partners in a one-to-one relationship may be without one a moment. */
function vacatable({ key, on }: Need): ColumnAttribute[] {
  if (key === undefined || key.primary) return [];
  const row = on as Row;
  const own = nullable(key.attributes).filter(({ node }) => key.parts.includes(node));
  if (row.save === undefined || row.former !== row.state) return own;
  const partners = holdersOf(row.state.mapper).filter(({ collection }) => !collection);
  return own.filter((each) => touches(row, [each]) && partners.some(({ join }) => join.remote.includes(each)));
}

/** Gives the needs of a cycle that can be done without, at the least cost. */
function breakCycle(cycle: readonly Need[], { deferred, vacated, late }: Schedule): readonly Need[] {
  const those = (test: (need: Need) => unknown): readonly Need[] | undefined =>
    cycle.some(test) ? cycle.filter(test) : undefined;
  const vacate = (needs: readonly Need[]): readonly Need[] => {
    for (const need of needs) {
      const state = (need.on as Row).former!;
      vacated.set(state, [...new Set([...(vacated.get(state) ?? []), ...vacatable(need)])]);
    }
    return needs;
  };
  const yielding = those(({ yielding }) => yielding);
  if (yielding) {
    const going = those((need) => vacatable(need).length > 0 && (need.on as Row).save === undefined);
    return going ? vacate(going) : yielding;
  }
  const doubtful = those(({ doubtful }) => doubtful);
  if (doubtful) return doubtful;
  const deferrable = those(({ key }) => key?.deferrable);
  for (const { key } of deferrable ?? [])
    if (!deferred.some(({ constraint }) => constraint === key!.constraint)) deferred.push(key!);
  if (deferrable) return deferrable;
  const postponed = those(({ foreignKey }) => nullable(foreignKey ?? []).length > 0);
  for (const { from, foreignKey } of postponed ?? []) {
    const save = (from as Row).save!;
    late.set(save, [...new Set([...(late.get(save) ?? []), ...nullable(foreignKey!)])]);
  }
  if (postponed) return postponed;
  const freed = those((need) => vacatable(need).length > 0);
  if (freed) return vacate(freed);
  const names = new Set(cycle.flatMap(({ key }) => (key ? [describeKey(key)] : [])));
  throw new CircularDependencyError(
    `Rows wait for each other's values in ${[...names].join(" and ")}, so no order of statements can write them. ` +
      "Give one a spare value and flush first, or make the constraint deferrable where the database allows that.",
  );
}

/** Each row goes in the first phase that its needs allow. Deletes that nothing waits for are left out, to go last. */
function arrange(rows: readonly Row[], given: readonly Need[]): Schedule {
  const schedule: Schedule = { phases: [], deferred: [], vacated: new Map(), late: new Map() };
  const saves = rows.filter(({ save }) => save !== undefined);
  for (let needs = given; ;) {
    const byStep = groupBy(needs, ({ from }) => from);
    const components = componentsOf<Step>(saves, (step) => byStep.get(step)?.map(({ on }) => on) ?? []);
    const phaseOf = new Map<Step, number>();
    const dropped = new Set<Need>();
    for (const component of components) {
      const own = component.flatMap((step) => byStep.get(step) ?? []);
      const inner = own.filter(({ on }) => !phaseOf.has(on));
      if (inner.some(({ apart }) => apart)) for (const need of breakCycle(inner, schedule)) dropped.add(need);
      const phase = own.reduce((latest, { on, apart }) => Math.max(latest, (phaseOf.get(on) ?? 0) + Number(apart)), 0);
      for (const step of component) phaseOf.set(step, phase);
    }
    if (dropped.size > 0) {
      needs = needs.filter((need) => !dropped.has(need));
      continue;
    }
    for (const row of rows) {
      if (!phaseOf.has(row)) continue;
      const phase = (schedule.phases[phaseOf.get(row)!] ??= { saves: [], deletes: [] });
      if (row.save === undefined) phase.deletes.push(row.state);
      else phase.saves.push(row.save);
    }
    return { ...schedule, phases: schedule.phases.filter(Boolean) };
  }
}

/** Undefined where the order by foreign keys will do. */
export async function scheduleOf(writer: Writer, saves: readonly Save[]): Promise<Schedule | undefined> {
  const rows = new Map<InstanceState, Row>();
  for (const save of saves) rows.set(save.state, { state: save.state, save, former: save.earlier && save.state });
  for (const state of writer.deletes) rows.set(state, { state, save: undefined, former: state });
  const first = new Set([...new Set(Array.from(writer.deletes, ({ mapper }) => mapper.root))].filter(deletesFirst));
  const goesFirst = ({ save, state }: Row): boolean => save === undefined && first.has(state.mapper.root);
  const values = new RowValues(writer, rows);
  mergeTakeovers(rows, values, writer, goesFirst);
  const contests = partiesOf(rows.values(), goesFirst);
  const rekeyed = [...rows.values()].filter((row) => row.save?.earlier && touches(row, pinnedOf(row.state.mapper)));
  for (const parties of contests) for (const { row, key } of parties) values.need(row, key.attributes);
  await values.fetch();
  for (const parties of contests) await stakeClaims(parties, values);
  const handedOn = contests.flatMap(uniqueNeeds);
  const unique = handedOn.concat(await ruleNeeds(writer.context, [...rows.values()], values, handedOn));
  if (unique.length === 0 && rekeyed.length === 0) return undefined;
  for (const row of rows.values()) {
    const { mapper } = row.state;
    for (const attributes of [...referencesOf(mapper).map((reference) => reference.attributes), ...referredOf(mapper)])
      if (touches(row, attributes)) values.need(row, attributes);
  }
  await values.fetch();
  const all = [...rows.values()];
  return arrange(all, [...unique, ...referenceNeeds(rows, values), ...arrivalNeeds(all, values)]);
}
