import { updateRows } from "../../engine/batch.js";
import { InvalidRequestError } from "../../sql/errors.js";
import { columnOf } from "../../sql/statements/assignments.js";
import type { ExprNode } from "../../sql/tree/nodes.js";
import { sameColumn } from "../../sql/tree/walk.js";
import { sameValue } from "../../sql/types/values.js";
import { identityKey, type IdentityKey } from "../state/identity-key.js";
import type { Aftermath } from "./aftermath.js";
import { Matcher, type Synchronize } from "./matching.js";
import { NewValues } from "./new-values.js";
import { counted, distinctKeys, holdsKey, type BulkOperation, type Outcome, type Row } from "./operation.js";
import type { BulkTarget } from "./target.js";
import { asStored, type UpdatePlan } from "./update-plan.js";

/** Whether one UPDATE can return the keys of the objects that it changes. */
async function tellsKeys(operation: BulkOperation, plan: UpdatePlan, values: NewValues): Promise<boolean> {
  const [{ mapped }] = plan.tables;
  return holdsKey(mapped, operation.mapper) && !values.changesKey && operation.canReturn("update", mapped.table);
}

async function updateAtOnce(
  operation: BulkOperation,
  plan: UpdatePlan,
  matcher: Matcher,
  values: NewValues,
): Promise<Outcome> {
  const [{ mapped, inPlace }] = plan.tables;
  const { mapper, target } = operation;
  const change = { kind: "update", set: inPlace } as const;
  if (
    (matcher.evaluated === undefined || target.wantsKeys) &&
    target.returning === undefined &&
    (await tellsKeys(operation, plan, values))
  ) {
    const columns = values.computedIn(mapped);
    const returned = [...mapped.key.map(({ node }) => node), ...columns];
    const { rows, rowCount } = await operation.writeMatching(change, mapped.table.node, returned);
    for (const row of matcher.candidates.length === 0 ? [] : rows) {
      const state = operation.stateFor(row);
      if (state !== undefined) values.take(state, columns, row.slice(mapped.key.length));
    }
    return counted(rowCount, target.wantsKeys ? distinctKeys(rows, mapper) : undefined);
  }
  const matches = matcher.evaluated ?? (await matcher.fetch());
  for (const state of matches) values.compute(state);
  const outcome = await operation.writeMatching(change, mapped.table.node);
  if (outcome.rowCount < matches.length) values.distrust();
  return outcome;
}

/** A join may pair a row with several others, which must then agree on its new values. */
function oneForEachKey({ mapper }: BulkOperation, { tables }: UpdatePlan, rows: readonly Row[]): Row[] {
  const types = tables.flatMap(({ selected }) => selected.map(({ column }) => column.type));
  const width = mapper.keyAttributes.length;
  const chosen = new Map<IdentityKey | undefined, Row>();
  for (const row of rows) {
    const key = identityKey(mapper.keyAttributes, row.slice(0, width), false);
    const first = chosen.get(key);
    if (first === undefined) chosen.set(key, row);
    else if (!types.every((type, i) => sameValue(type, first[width + i], row[width + i]))) {
      throw new InvalidRequestError(
        `The join gives one ${mapper.name} several different new values. Narrow it to one partner for each row.`,
      );
    }
  }
  return [...chosen.values()];
}

function keyAfter({ mapper }: BulkOperation, { set }: UpdatePlan): ExprNode[] {
  return mapper.keyAttributes.map(({ node }) => {
    const assignment = set.find(({ column }) => sameColumn(column, node));
    return assignment === undefined ? node : asStored(assignment);
  });
}

/** Each table's UPDATE reads only that table, and what reads another is selected first. So all see the old row. */
async function updateByKeys(
  operation: BulkOperation,
  plan: UpdatePlan,
  matcher: Matcher,
  values: NewValues,
): Promise<Outcome> {
  const { mapper, connection } = operation;
  const late = plan.tables.filter(({ selected }) => selected.length > 0);
  if (values.changesKey && late.length + plan.tables.filter(({ inPlace }) => inPlace.length > 0).length > 1) {
    throw new InvalidRequestError(
      "This update takes several statements that find their rows by primary key, so it cannot also change that. Update the key by itself.",
    );
  }
  const selectedValues = late.flatMap(({ selected }) => selected.map(asStored));
  const finders = late.flatMap(({ mapped }) => mapped.key.map(({ node }) => node));
  const newKey = values.changesKey && operation.target.wantsKeys ? keyAfter(operation, plan) : [];
  const rows = oneForEachKey(operation, plan, await operation.lockRows([...selectedValues, ...finders, ...newKey]));
  const keys = distinctKeys(rows, mapper);
  for (const state of matcher.among(keys)) values.compute(state);
  await operation.allOrNothing(async () => {
    for (const { mapped, inPlace } of plan.tables) {
      if (inPlace.length === 0) continue;
      // A rule or a trigger may keep a row as it was.
      if (!(await operation.writeKeyed({ kind: "update", set: inPlace }, mapper, mapped, keys))) values.distrust();
    }
    let [valuesAt, keyAt] = [mapper.keyAttributes.length, mapper.keyAttributes.length + selectedValues.length];
    for (const { mapped, selected } of late) {
      const written = rows.map((row) => [
        ...row.slice(valuesAt, valuesAt + selected.length),
        ...row.slice(keyAt, keyAt + mapped.key.length),
      ]);
      const [set, where] = [selected.map(({ column }) => columnOf(column)), mapped.key.map(({ column }) => column)];
      if ((await updateRows(connection, mapped.table, set, where, written)) < written.length) values.distrust();
      [valuesAt, keyAt] = [valuesAt + selected.length, keyAt + mapped.key.length];
    }
  });
  return counted(keys.length, newKey.length === 0 ? keys : rows.map((row) => row.slice(-newKey.length)));
}

export function isOneUpdate({ selection }: BulkTarget, { tables }: UpdatePlan): boolean {
  return selection === undefined && tables.length === 1 && tables[0].selected.length === 0;
}

/** What else follows from the update is left in `aftermath`. */
export async function bulkUpdate(
  operation: BulkOperation,
  plan: UpdatePlan,
  strategy: Synchronize,
  aftermath: Aftermath,
): Promise<Outcome> {
  const { target } = operation;
  const matcher = new Matcher(operation, strategy);
  // Where memory could not say which rows match, it is not asked for their values either.
  const values = new NewValues(operation, plan, matcher.evaluated !== undefined);
  const atOnce = isOneUpdate(target, plan) && (!target.wantsKeys || (await tellsKeys(operation, plan, values)));
  const outcome = await (atOnce ? updateAtOnce : updateByKeys)(operation, plan, matcher, values);
  if (strategy !== false && outcome.rowCount > 0) aftermath.updated(plan, await values.apply());
  return outcome;
}
