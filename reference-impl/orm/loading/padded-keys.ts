// A column may pad its text though the model does not say so. An object that was inserted as "a" then has the row "a  ".
import type { Awaitable } from "../../engine/contract.js";
import { keyIn } from "../../sql/tree/build.js";
import type { SelectNode } from "../../sql/tree/nodes.js";
import type { Mapper } from "../mapping/mapper.js";
import { keyValues } from "../state/expiry.js";
import { identityKey } from "../state/identity-key.js";
import { hasText } from "../state/key-matching.js";
import type { InstanceState } from "../state/state.js";
import { EntityPlan } from "./entity-plan.js";
import { readSlot } from "./hydrator.js";
import type { LoadRun } from "./load-run.js";
import type { RowPlan } from "./planner.js";

const KEYS_AT_ONCE = 512;

type Rows = readonly (readonly unknown[])[];

function withTextKeys(plans: readonly unknown[]): EntityPlan[] {
  return plans
    .filter((plan) => plan instanceof EntityPlan)
    .flatMap((plan) => [
      ...(hasText(plan.entity.mapper.keyAttributes) ? [plan] : []),
      ...withTextKeys(plan.joined.map((step) => step.plan)),
    ]);
}

const known = new WeakMap<RowPlan, EntityPlan[]>();

const unpadded = (value: unknown): unknown => (typeof value === "string" ? value.replace(/ +$/, "") : value);

function twinOf({ identities }: LoadRun, mapper: Mapper, values: readonly unknown[]): InstanceState | undefined {
  const [key, short] = [values, values.map(unpadded)].map((each) => identityKey(mapper.keyAttributes, each));
  return key === undefined || identities.get(mapper, key) !== undefined ? undefined : identities.get(mapper, short!);
}

/** The session's objects whose keys differ from some row's only by spaces at the end. */
export function possiblyPadded(run: LoadRun, plan: RowPlan, rows: Rows): Set<InstanceState> | undefined {
  let plans = known.get(plan);
  if (plans === undefined) known.set(plan, (plans = withTextKeys(plan.items)));
  if (plans.length === 0 || run.settings.untracked) return undefined;
  let twins: Set<InstanceState> | undefined;
  for (const { mapper, key } of plans.map(({ base }) => base)) {
    for (const { position } of key) {
      for (const row of rows) {
        const raw = row[position];
        if (typeof raw !== "string" || !raw.endsWith(" ")) continue;
        const twin = twinOf(
          run,
          mapper,
          key.map((slot) => readSlot(slot, row)),
        );
        if (twin !== undefined) (twins ??= new Set()).add(twin);
      }
    }
  }
  return twins;
}

/** Asks the database how it spells these objects' keys, so that their rows will be known for theirs. */
export async function settlePadding(
  run: LoadRun,
  twins: ReadonlySet<InstanceState>,
  fetch: (node: SelectNode) => Awaitable<{ values: unknown[][] }>,
): Promise<void> {
  for (const root of new Set([...twins].map(({ mapper }) => mapper.root))) {
    const { keyColumns } = root.entity;
    const items = keyColumns.map((node) => ({ name: undefined, node }));
    const keys = [...twins].filter(({ mapper }) => mapper.root === root).map(keyValues);
    for (let at = 0; at < keys.length; at += KEYS_AT_ONCE) {
      const some = keys.slice(at, at + KEYS_AT_ONCE);
      const where = keyIn(keyColumns, keyColumns.length === 1 ? some.flat() : some);
      const { values } = await fetch({ kind: "select", items, where, exempt: [root.entity] });
      takePaddedKeys(
        run,
        root,
        values[0].map((_, row) => values.map((column) => column[row])),
      );
    }
  }
}

/** Gives objects the spelling that their own keys found, unless a row is spelled as they are. */
function takePaddedKeys(run: LoadRun, mapper: Mapper, found: Rows): void {
  const { keyAttributes } = mapper;
  const exact = new Set(found.map((values) => identityKey(keyAttributes, values)));
  for (const values of found) {
    const state = twinOf(run, mapper, values);
    if (state === undefined || exact.has(state.key)) continue;
    const former = keyValues(state);
    keyAttributes.forEach((attribute, i) => {
      if (state.original?.has(attribute)) state.original.set(attribute, values[i]);
      if (state.values[attribute.key] === former[i]) state.values[attribute.key] = values[i];
    });
    run.context.unit.rekey(state, identityKey(keyAttributes, values)!);
  }
}
