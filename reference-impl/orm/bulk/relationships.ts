import type { ColumnNode } from "../../sql/tree/nodes.js";
import { columnsIn, sameColumn } from "../../sql/tree/walk.js";
import { fillRelationship } from "../loading/entity-load.js";
import { loadRequested, type Request } from "../loading/lazy-loads.js";
import { LoadRun } from "../loading/load-run.js";
import type { CriteriaOption } from "../loading/option-nodes.js";
import type { Mapper } from "../mapping/mapper.js";
import type { Relationship } from "../attributes/relationship.js";
import { Collection, type Filter } from "../state/collection.js";
import type { InstanceState } from "../state/state.js";
import type { BulkOperation } from "./operation.js";

function relationshipsTo(target: Mapper): Relationship[] {
  const all = new Set(target.registry.mappers.flatMap(({ related }) => related));
  return [...all].filter((each) => each.target.root === target.root && each.lazy !== "noload");
}

/** An object that was inserted in this session takes a relationship that nobody has set to be empty. */
function holds(state: InstanceState, relationship: Relationship): boolean {
  const assumed = state.born && !relationship.holdsKey && relationship.lazy !== "dynamic";
  return assumed || state.values[relationship.key] !== undefined;
}

/**
 * Loads again the relationships whose members an update may have changed. Rows that no object stands for may have
 * joined a list, so this cannot be worked out in memory.
 */
export async function reloadRelationships(
  operation: BulkOperation,
  set: readonly ColumnNode[],
  changed: readonly InstanceState[],
): Promise<void> {
  const { context } = operation.run;
  const isSet = (column: ColumnNode): boolean => set.some((each) => sameColumn(each, column));
  const reads = (root: unknown): boolean => columnsIn(root, true).some(isSet);
  const filters = new Map<Filter, boolean>();
  const filteredBySet = (filter: Filter): boolean => {
    if (!filters.has(filter))
      filters.set(
        filter,
        reads(filter === "partial" ? context.criteria.map((option) => (option as CriteriaOption).criteria) : filter),
      );
    return filters.get(filter)!;
  };
  const requests: Request[] = [];
  const request = (state: InstanceState, relationship: Relationship): void => {
    if (!holds(state, relationship) || relationship.lazy === "noload") return;
    state.markStale(relationship);
    requests.push({ state, attributes: [relationship] });
  };
  for (const relationship of new Set(
    [operation.mapper, ...operation.mapper.descendants].flatMap(({ related }) => related),
  )) {
    if (!relationship.join.local.some(({ node }) => isSet(node))) continue;
    for (const state of changed) if (state.mapper.inherits(relationship.mapper)) request(state, relationship);
  }
  for (const relationship of relationshipsTo(operation.mapper)) {
    const { remote, extra } = relationship.join;
    const { where, orderBy, mapper, target } = relationship;
    const always = reads([remote.map(({ node }) => node), where, orderBy, extra?.(mapper.entity, target.entity)]);
    if (!always && !relationship.collection) continue;
    for (const state of context.unit.identities.all(mapper)) {
      if (always || filteredBySet(Collection.of(state.values[relationship.key])?.filter)) request(state, relationship);
    }
  }
  if (requests.length > 0) await loadRequested(new LoadRun(context, {}), requests);
}

/** Takes deleted objects out of the loaded relationships that hold them. */
export function dropFromRelationships({ run }: BulkOperation, deleted: readonly InstanceState[]): void {
  const { unit, transaction } = run.context;
  const gone = new Set<object>(deleted.map(({ object }) => object));
  const logs = transaction.logsLoads();
  for (const relationship of [...new Set(deleted.map(({ mapper }) => mapper.root))].flatMap(relationshipsTo)) {
    for (const owner of unit.identities.all(relationship.mapper)) {
      const value = owner.values[relationship.key];
      const members = value === undefined ? [] : relationship.members(owner);
      if (!members.some((member) => gone.has(member))) continue;
      const wasStale = owner.isStale(relationship);
      fillRelationship(
        owner,
        relationship,
        members.filter((member) => !gone.has(member)),
        Collection.of(value)?.filter,
        logs,
      );
      if (wasStale) owner.markStale(relationship);
    }
  }
}
