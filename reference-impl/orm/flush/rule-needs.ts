import { DECLINED } from "../evaluate/evaluator.js";
import { groupBy } from "../loading/by-keys.js";
import type { Mapper } from "../mapping/mapper.js";
import type { SessionContext } from "../unit/context.js";
import { looseKey } from "../state/key-matching.js";
import type { InstanceState } from "../state/state.js";
import type { Table } from "../../sql/schema/table.js";
import { emptiedBy } from "./delete-rules.js";
import type { Need } from "./needs.js";
import { referencesOf } from "./order.js";
import { perMapper } from "../state/per-mapper.js";
import type { Save } from "./plan.js";
import { touches, type Row, type RowValues } from "./row-values.js";
import { rowsByKeys } from "./stored-values.js";
import { uniqueKeysOf, type UniqueKey } from "./unique-keys.js";

/** The unique keys whose holders can be looked up by their values. */
const plainKeysOf = perMapper((mapper) =>
  uniqueKeysOf(mapper).filter(
    ({ parts, attributes }) => parts.length === attributes.length && parts.every(({ kind }) => kind === "column"),
  ),
);

function tablesEmptied(deletes: Iterable<InstanceState>): Set<Table> {
  const mappers = new Set<Mapper>();
  for (const { mapper } of deletes) mappers.add(mapper);
  return new Set([...mappers].flatMap((mapper) => [...emptiedBy(mapper)]));
}

function keysTaken(save: Save, emptied: ReadonlySet<Table>): UniqueKey[] {
  return plainKeysOf(save.state.mapper).filter((key) => emptied.has(key.table) && touches({ save }, key.attributes));
}

/** The quick test of whether a row may take a value that an ON DELETE CASCADE frees. */
export function mayTakeFromRules(saves: readonly Save[], deletes: ReadonlySet<InstanceState>): boolean {
  const emptied = tablesEmptied(deletes);
  return emptied.size > 0 && saves.some((save) => keysTaken(save, emptied).length > 0);
}

/** Those of the rows that are to get a value which some row has now. */
async function clashing(context: SessionContext, key: UniqueKey, rows: Row[], values: RowValues): Promise<Row[]> {
  const { attributes, where } = key;
  const taken = rows
    .map((row) => ({ row, value: attributes.map((attribute) => values.after(row, attribute)) }))
    .filter(({ value }) => value.every((part) => part !== undefined && part !== null && part !== DECLINED))
    .filter(({ row, value }) => attributes.some((each, i) => !each.same(values.before(row, each), value[i])));
  const nodes = attributes.map(({ node }) => node);
  const wanted = taken.map(({ value }) => value);
  const found = await rowsByKeys(context, nodes, wanted, [], rows[0]!.state.mapper.entity.from, where);
  const held = new Set(found.map((value) => looseKey(attributes, value)));
  return taken.flatMap(({ row, value }) => (held.has(looseKey(attributes, value)) ? [row] : []));
}

/**
 * A value that no write of the flush gives up may still go with a row that the database deletes by a rule. Only where
 * it is held now, so that the flush would fail as it stands, are the deletes that may set off such a rule moved up.
 */
export async function ruleNeeds(
  context: SessionContext,
  rows: readonly Row[],
  values: RowValues,
  known: readonly Need[],
): Promise<Need[]> {
  const deleted = rows.filter(({ save }) => save === undefined);
  const emptied = tablesEmptied(deleted.map(({ state }) => state));
  if (emptied.size === 0) return [];
  const served = groupBy(known, ({ from }) => from);
  const claims = rows.flatMap((row) =>
    (row.save === undefined ? [] : keysTaken(row.save, emptied))
      .filter(({ constraint }) => !served.get(row)?.some(({ key }) => key?.constraint === constraint))
      .map((key) => ({ row, key })),
  );
  for (const { row, key } of claims) values.need(row, key.attributes);
  await values.fetch();
  const takers = new Set<Row>();
  for (const [key, group] of groupBy(claims, (claim) => claim.key)) {
    const asking = group.map(({ row }) => row);
    for (const row of await clashing(context, key, asking, values)) takers.add(row);
  }
  if (takers.size === 0) return [];
  const [afterUpdates, afterDeletes] = [{}, {}];
  const need = (from: Need["from"], on: Need["on"], apart = false): Need => ({ from, on, apart, doubtful: true });
  // An update may be what moves a row out of the rule's reach.
  const isInReach = ({ save, state }: Row): boolean =>
    save?.earlier !== undefined && state.mapper.tables.some(({ table }) => emptied.has(table));
  return [
    ...rows.filter((row) => isInReach(row) && !takers.has(row)).map((row) => need(afterUpdates, row)),
    ...deleted
      .filter(({ state }) => emptiedBy(state.mapper).size > 0)
      .flatMap((row) => [need(row, afterUpdates), need(afterDeletes, row, true)]),
    ...Array.from(takers, (row) => need(row, afterDeletes)),
  ];
}

/** A row that is given a parent which a delete's rule may take goes before that delete, to share its parent's fate. */
export function arrivalNeeds(rows: readonly Row[], values: RowValues): Need[] {
  const deleted = rows.filter(({ save }) => save === undefined);
  return [...groupBy(deleted, ({ state }) => state.mapper)].flatMap(([mapper, going]) => {
    const emptied = new Set<unknown>(Array.from(emptiedBy(mapper), ({ node }) => node));
    const arrives = (row: Row): boolean =>
      row.save !== undefined &&
      referencesOf(row.state.mapper).some(
        ({ attributes, targets }) =>
          emptied.has(targets[0]!.source) &&
          touches(row, attributes) &&
          attributes.every((attribute) => values.after(row, attribute) !== null),
      );
    const arriving = emptied.size === 0 ? [] : rows.filter(arrives);
    if (arriving.length === 0) return [];
    const afterArrivals = {};
    return [
      ...going.map((row) => ({ from: row, on: afterArrivals, apart: false })),
      ...arriving.map((row) => ({ from: afterArrivals, on: row, apart: false, yielding: true })),
    ];
  });
}
