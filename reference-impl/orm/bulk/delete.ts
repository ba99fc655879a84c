import { internalRun } from "../flush/writer.js";
import { loadColumns } from "../loading/by-keys.js";
import type { MappedTable, Mapper } from "../mapping/mapper.js";
import type { InstanceState } from "../state/state.js";
import type { Aftermath } from "./aftermath.js";
import { Matcher, type Synchronize } from "./matching.js";
import { counted, distinctKeys, holdsKey, type BulkOperation, type Outcome, type Row } from "./operation.js";
import type { BulkTarget } from "./target.js";

const DELETE = { kind: "delete" } as const;

type Deletion = [outcome: Outcome, deleted: readonly InstanceState[]];

/** Every table in which an object of the model may have a row, a subclass's before its parent's. */
function tablesOf(mapper: Mapper): [Mapper, MappedTable][] {
  const family = [...mapper.lineage, ...mapper.descendants].filter(({ root }) => root === mapper.root);
  return family
    .filter((each) => each === mapper.root || each.inheritance === "joined")
    .sort((a, b) => b.lineage.length - a.lineage.length)
    .map((each) => [each, each.tables.at(-1)!]);
}

async function deleteAtOnce(operation: BulkOperation, mapped: MappedTable, matcher: Matcher): Promise<Deletion> {
  const asks = matcher.evaluated === undefined && operation.target.returning === undefined;
  if (asks && holdsKey(mapped, operation.mapper) && (await operation.canReturn("delete", mapped.table))) {
    const { rows, rowCount } = await operation.writeMatching(
      DELETE,
      mapped.table.node,
      mapped.key.map(({ node }) => node),
    );
    return [counted(rowCount), matcher.among(rows)];
  }
  const matches = matcher.evaluated ?? (await matcher.fetch());
  const outcome = await operation.writeMatching(DELETE, mapped.table.node);
  return [outcome, outcome.rowCount >= matches.length ? matches : await withoutRows(operation, matches)];
}

/** Where fewer rows went than were meant to, memory is out of date, or a rule or a trigger has kept some. */
async function withoutRows({ run, mapper }: BulkOperation, states: readonly InstanceState[]): Promise<InstanceState[]> {
  const left = await loadColumns(internalRun(run.context, false), mapper, states, mapper.keyAttributes);
  return states.filter((state) => !left.has(state));
}

async function deleteByKeys(operation: BulkOperation, matcher: Matcher, locked?: readonly Row[]): Promise<Deletion> {
  const keys = locked ?? distinctKeys(await operation.lockRows(), operation.mapper);
  // The last table is the root's, in which each key has a row.
  let allWent = true;
  await operation.allOrNothing(async () => {
    for (const [mapper, mapped] of tablesOf(operation.mapper))
      allWent = await operation.writeKeyed(DELETE, mapper, mapped, keys);
  });
  const matches = matcher.among(keys);
  return [counted(keys.length), allWent || matches.length === 0 ? matches : await withoutRows(operation, matches)];
}

export function isOneDelete({ entity, selection }: BulkTarget): boolean {
  return selection === undefined && tablesOf(entity.mapper).length === 1;
}

/** `locked` are the keys of the target's rows, where those have been found already. */
export async function bulkDelete(
  operation: BulkOperation,
  strategy: Synchronize,
  aftermath: Aftermath,
  locked?: readonly Row[],
): Promise<Outcome> {
  const { unit } = operation.run.context;
  const matcher = new Matcher(operation, strategy);
  const tables = tablesOf(operation.mapper).map(([, mapped]) => mapped);
  const [outcome, matches] = await (locked === undefined && isOneDelete(operation.target)
    ? deleteAtOnce(operation, tables[0], matcher)
    : deleteByKeys(operation, matcher, locked));
  const deleted = matches.filter((state) => state.unit === unit);
  for (const state of deleted) unit.noteDeleted(state);
  if (strategy !== false && outcome.rowCount + deleted.length > 0) aftermath.deleted(tables, deleted);
  return outcome;
}
