import type { ForeignKey } from "../../sql/schema/constraints.js";
import type { Table } from "../../sql/schema/table.js";
import type { ColumnAttribute } from "../attributes/value-attributes.js";
import { groupBy, loadColumns } from "../loading/by-keys.js";
import { fillRelationship } from "../loading/entity-load.js";
import type { Mapper } from "../mapping/mapper.js";
import { mappersAround } from "../mapping/neighbours.js";
import type { SessionContext } from "../unit/context.js";
import { looseKey } from "../state/key-matching.js";
import type { InstanceState } from "../state/state.js";
import { isConditional } from "./holders.js";
import { perMapper } from "../state/per-mapper.js";
import { want } from "./stored-values.js";
import { internalRun, type Writer } from "./writer.js";

function actingOn(table: Table): ForeignKey[] {
  return table.catalog.tables.flatMap(({ foreignKeys }) =>
    foreignKeys.filter((key) => /cascade|set/.test(key.options.onDelete ?? "") && key.findTarget() === table),
  );
}

function attributesIn(mapper: Mapper, columns: ForeignKey["columns"]): ColumnAttribute[] | undefined {
  const attributes = columns.flatMap(({ node }) => mapper.attributeOfColumn(node) ?? []);
  return attributes.length === columns.length ? attributes : undefined;
}

/** The ON DELETE rules that deleting an object leaves to the database, and those that these set off in turn. */
const rulesOf = perMapper((mapper) => {
  const own = mapper.tables.map(({ table }) => table);
  const isSeenTo = (key: ForeignKey): boolean =>
    (own.includes(key.table) && key.table !== key.findTarget() && key.columns.every(({ primaryKey }) => primaryKey)) ||
    mapper.related.some((each) => {
      const { viewOnly, holdsKey, options, lazy, join, target } = each;
      if (viewOnly || holdsKey || join.link || options.passiveDeletes || lazy === "noload" || isConditional(each))
        return false;
      return target.base === undefined && join.remote.every(({ column }) => key.columns.includes(column!));
    });
  const direct = own.flatMap(actingOn).filter((key) => !isSeenTo(key));
  const cascading = (keys: readonly ForeignKey[]): Table[] =>
    keys.flatMap(({ table, options }) => (options.onDelete === "cascade" ? [table] : []));
  const emptied = new Set(cascading(direct));
  const further: ForeignKey[] = [];
  for (const table of emptied) {
    further.push(...actingOn(table));
    for (const next of cascading(actingOn(table))) emptied.add(next);
  }
  return { direct, further, emptied };
});

/** The tables from which the database may delete rows of its own accord, when it deletes one of a model's. */
export function emptiedBy(mapper: Mapper): ReadonlySet<Table> {
  return rulesOf(mapper).emptied;
}

/** The session's objects that a rule may have reached, with the columns that it may have changed. */
function suspects(
  { unit }: SessionContext,
  deleted: readonly InstanceState[],
): Map<InstanceState, Set<ColumnAttribute>> {
  const found = new Map<InstanceState, Set<ColumnAttribute>>();
  for (const [mapper, parents] of groupBy(deleted, (state) => state.mapper)) {
    const { direct, further } = rulesOf(mapper);
    for (const key of new Set([...direct, ...further])) {
      const targets = further.includes(key) ? undefined : attributesIn(mapper, key.targetColumns);
      const gone =
        targets &&
        new Set(
          parents.map(({ values }) =>
            looseKey(
              targets,
              targets.map((each) => values[each.key]),
            ),
          ),
        );
      const roots = new Set(
        mappersAround(mapper.registry)
          .filter((each) => attributesIn(each, key.columns))
          .map(({ root }) => root),
      );
      for (const [of, children] of groupBy(
        [...roots].flatMap((root) => unit.identities.all(root)),
        (state) => state.mapper,
      )) {
        const attributes = attributesIn(of, key.columns) ?? [];
        for (const child of attributes.length > 0 ? children : []) {
          const held = attributes.map((each) =>
            child.isStale(each) && !each.identifies ? undefined : child.committed(each),
          );
          if (held.includes(null) || (gone && !held.includes(undefined) && !gone.has(looseKey(attributes, held))))
            continue;
          for (const attribute of attributes) want(found, child, attribute);
        }
      }
    }
  }
  return found;
}

/** Whether an ON DELETE CASCADE of this flush has taken the rows of those that a DELETE did not match. */
export async function wentByRule(writer: Writer, table: Table, states: readonly InstanceState[]): Promise<boolean> {
  const { mapper } = states[0]!;
  const mayReach = (other: InstanceState): boolean =>
    (states.length > 1 || other !== states[0]) && rulesOf(other.mapper).emptied.has(table);
  if (!writer.allDeletes.some(mayReach)) return false;
  const found = await loadColumns(internalRun(writer.context, true), mapper.root, states, mapper.keyAttributes);
  return found.size === 0;
}

export function leavesRules(deleted: readonly InstanceState[]): boolean {
  return deleted.some(({ mapper }, i) => mapper !== deleted[i - 1]?.mapper && rulesOf(mapper).direct.length > 0);
}

/** Brings the session's objects into step with what the database did to their rows when their parents were deleted. */
export async function followDeleteRules(context: SessionContext, deleted: readonly InstanceState[]): Promise<void> {
  const reached = suspects(context, deleted);
  for (const [mapper, states] of groupBy(reached.keys(), (state) => state.mapper)) {
    const attributes = [...new Set(states.flatMap((state) => [...reached.get(state)!]))].filter(
      ({ identifies }) => !identifies,
    );
    for (const state of states) for (const attribute of attributes) state.markStale(attribute);
    const found = await loadColumns(internalRun(context, true), mapper, states, [
      ...mapper.keyAttributes,
      ...attributes,
    ]);
    for (const state of states) {
      if (!found.has(state)) context.unit.noteDeleted(state);
      else
        for (const each of mapper.related) {
          const isCleared =
            each.holdsKey && each.join.local.some((own) => attributes.includes(own) && state.values[own.key] === null);
          if (isCleared && state.values[each.key]) fillRelationship(state, each, [], undefined, true);
        }
    }
  }
}
