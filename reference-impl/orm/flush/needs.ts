import type { ForeignKey } from "../../sql/schema/constraints.js";
import type { ColumnAttribute } from "../attributes/value-attributes.js";
import { groupBy } from "../loading/by-keys.js";
import type { Mapper } from "../mapping/mapper.js";
import { mappersAround } from "../mapping/neighbours.js";
import { referencesOf, type Reference } from "./order.js";
import { perMapper } from "../state/per-mapper.js";
import { linkFor, targetsIn, touches, type Row, type RowValues } from "./row-values.js";
import { uniqueKeysOf, type Claim, type UniqueKey } from "./unique-keys.js";
import type { InstanceState } from "../state/state.js";

/** A row, or a point that several rows wait for together. */
export type Step = Row | { readonly state?: undefined };

/** One write's need for another to come first. */
export interface Need {
  readonly from: Step;
  readonly on: Step;
  /** The order by foreign keys would not see to it. */
  readonly apart: boolean;
  /** It may not be needed at all, so it gives way in a cycle. */
  readonly doubtful?: boolean;
  /** It stands in a cycle only if a row that is going can give up its value early. */
  readonly yielding?: boolean;
  /** `from` takes a value that `on` gives up. The key is as `on` fills it. */
  readonly key?: UniqueKey;
  /** `from` refers to `on` by these. */
  readonly foreignKey?: readonly ColumnAttribute[];
}

function constraintOf({ attributes }: Reference): ForeignKey | undefined {
  const [{ column }] = attributes;
  return column?.table.foreignKeys.find(({ columns }) => attributes.every((each) => columns.includes(each.column!)));
}

/** Whether the database lets the reference dangle until the commit. */
function isLenient(reference: Reference): boolean {
  const key = constraintOf(reference);
  return key === undefined || (key.options.deferrable === "deferred" && key.options.onDelete === undefined);
}

/** The columns of a model that cannot change while a row refers to them. */
export const pinnedOf = perMapper((mapper): readonly ColumnAttribute[] => {
  const references = mappersAround(mapper.registry).flatMap((other) => referencesOf(other));
  const pinning = references.filter(
    (each) => !isLenient(each) && !/cascade/.test(constraintOf(each)!.options.onUpdate ?? ""),
  );
  return [
    ...new Set(pinning.flatMap(({ targets }) => targets.flatMap((node) => mapper.attributeOfColumn(node) ?? []))),
  ];
});

/** A row's part in one unique key. */
interface Party {
  readonly row: Row;
  readonly key: UniqueKey;
  frees?: Claim;
  takes?: Claim;
}

/** For each constraint in which one row may give up a value and another take one, the rows concerned. */
export function partiesOf(rows: Iterable<Row>, freesNothing: (row: Row) => boolean): Party[][] {
  const parties: Party[] = [];
  for (const row of rows)
    if (!freesNothing(row))
      for (const key of uniqueKeysOf(row.state.mapper)) if (touches(row, key.inputs)) parties.push({ row, key });
  return [...groupBy(parties, ({ key }) => key.constraint).values()].filter(
    (group) => group.length > 1 && group.some(({ row }) => row.former) && group.some(({ row }) => row.save),
  );
}

/** Where values may clash though they differ, or are unknown, those that are given up go first all together. */
function doubtfulNeeds(takers: readonly Party[], freers: readonly Party[]): Need[] {
  if (takers.length === 0 || freers.length === 0) return [];
  const [afterLeaving, afterAll] = [{}, {}];
  const need = (from: Step, on: Step, apart: boolean): Need => ({ from, on, apart, doubtful: true });
  const freeing = new Set(freers);
  const leaving = freers.filter(({ takes }) => takes === undefined);
  const waiting = takers.filter((taker) => !freeing.has(taker) || leaving.length > 0);
  if (waiting.length === 0) return [];
  return [
    ...leaving.map(({ row }) => need(afterLeaving, row, true)),
    ...freers.map(({ row }) => need(afterAll, row, true)),
    ...waiting.map((taker) => need(taker.row, freeing.has(taker) ? afterLeaving : afterAll, false)),
  ];
}

/** Works out what each row gives up and takes. */
export async function stakeClaims(parties: readonly Party[], values: RowValues): Promise<void> {
  for (const party of parties) {
    const { row, key } = party;
    const { mapper } = row.state;
    const frees = row.former && values.claims.of(key, mapper, (attribute) => values.carried(row, attribute));
    const takes = row.save && values.claims.of(key, mapper, (attribute) => values.after(row, attribute));
    if (frees?.exact === undefined || frees.exact !== takes?.exact) Object.assign(party, { frees, takes });
  }
  // Of two updates in doubt, one whose row is not in a partial index has nothing to give up.
  const doubted = parties.filter(({ key, frees, takes }) => key.where && frees && takes && frees.exact === undefined);
  const rivals = [...groupBy(doubted, ({ frees }) => frees!.loose).values()].filter(({ length }) => length > 1).flat();
  for (const [key, group] of groupBy(rivals, (party) => party.key)) {
    const indexed = await values.indexed(
      key,
      group.map(({ row }) => row),
    );
    for (const party of group) if (!indexed.has(party.row)) party.frees = undefined;
  }
}

/** Whatever frees a value goes before whatever takes it. */
export function uniqueNeeds(parties: readonly Party[]): Need[] {
  const freers = parties.filter(({ frees }) => frees !== undefined);
  // A value may have two holders in turn: the one that has it now, and one that follows its parent's key to it.
  const holders = groupBy(freers, ({ frees }) => frees!.exact);
  holders.delete(undefined);
  const needs: Need[] = [];
  const unmatched: Party[] = [];
  for (const taker of parties) {
    if (taker.takes === undefined) continue;
    const held = holders.get(taker.takes.exact);
    if (held === undefined) unmatched.push(taker);
    else for (const { row, key } of held) needs.push({ from: taker.row, on: row, apart: true, key });
  }
  const alike = groupBy(freers, ({ frees }) => frees!.loose);
  const takers = groupBy(unmatched, ({ takes }) => takes!.loose);
  return [
    ...needs,
    ...[...takers].flatMap(([loose, group]) =>
      doubtfulNeeds(group, loose === undefined ? freers : (alike.get(loose) ?? [])),
    ),
    ...doubtfulNeeds(
      unmatched.filter(({ takes }) => takes!.loose !== undefined),
      alike.get(undefined) ?? [],
    ),
  ];
}

/** A row comes after the parent that it will have, and before the end of the one that it had. */
export function referenceNeeds(rows: ReadonlyMap<InstanceState, Row>, values: RowValues): Need[] {
  const needs: Need[] = [];
  const isPinned = (mapper: Mapper, targets: readonly ColumnAttribute[]): boolean =>
    targets.some((each) => pinnedOf(mapper).includes(each));
  for (const row of rows.values()) {
    for (const reference of referencesOf(row.state.mapper)) {
      const { attributes } = reference;
      if (!touches(row, attributes)) continue;
      const left = row.former && values.parentOf(row, reference, "before");
      const link = linkFor(row.save, attributes.at(-1)!);
      const parent =
        row.save && (link ? link.parent && rows.get(link.parent) : values.parentOf(row, reference, "after"));
      if (left && left !== row && left !== parent) {
        const targets = targetsIn(left.state, reference)!;
        if (left.save === undefined) needs.push({ from: left, on: row, apart: false, doubtful: isLenient(reference) });
        else if (values.changes(left, targets) && isPinned(left.state.mapper, targets))
          needs.push({ from: left, on: row, apart: true, doubtful: true });
      }
      const targets = parent && parent !== row && parent.save && targetsIn(parent.state, reference);
      if (targets && (parent.save!.earlier === undefined || values.changes(parent, targets)))
        needs.push({ from: row, on: parent, apart: false, foreignKey: attributes });
    }
  }
  return needs;
}
