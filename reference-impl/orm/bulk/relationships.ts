import type { ColumnNode } from "../../sql/tree/nodes.js";
import { columnsIn, sameColumn } from "../../sql/tree/walk.js";
import { isInteger } from "../../sql/types/sql-type.js";
import type { ColumnAttribute } from "../attributes/value-attributes.js";
import { identityKey } from "../state/identity-key.js";
import { fillRelationship } from "../loading/entity-load.js";
import { loadRequested, type Request } from "../loading/lazy-loads.js";
import { LoadRun } from "../loading/load-run.js";
import type { CriteriaOption } from "../loading/option-nodes.js";
import type { Mapper } from "../mapping/mapper.js";
import type { Relationship } from "../attributes/relationship.js";
import { Collection, type Filter } from "../state/collection.js";
import type { InstanceState } from "../state/state.js";
import type { BulkOperation, Row } from "./operation.js";

/** Those of the models that the session has objects of, which may be of other registries. */
function relationshipsIn({ run }: BulkOperation): Relationship[] {
  const mappers = run.context.unit.identities.roots().flatMap((root) => [root, ...root.descendants]);
  return [...new Set(mappers.flatMap(({ related }) => related))].filter(({ lazy }) => lazy !== "noload");
}

function relationshipsTo(operation: BulkOperation, target: Mapper): Relationship[] {
  return relationshipsIn(operation).filter((each) => each.target.root === target.root);
}

/** An object that was inserted in this session takes a relationship that nobody has set to be empty. */
function holds(state: InstanceState, relationship: Relationship): boolean {
  const assumed = state.born && !relationship.holdsKey && relationship.lazy !== "dynamic";
  return assumed || state.values[relationship.key] !== undefined;
}

function requestsFor(states: readonly InstanceState[], relationship: Relationship): Request[] {
  if (relationship.lazy === "noload") return [];
  return states.filter((state) => holds(state, relationship)).map((state) => ({ state, attributes: [relationship] }));
}

/** Rows that no object stands for may have joined a list, so its members cannot be worked out in memory. */
export async function reloadRelationships({ run }: BulkOperation, requests: readonly Request[]): Promise<void> {
  const { context } = run;
  const live = requests.filter(({ state }) => state.unit === context.unit && state.status === "persistent");
  for (const { state, attributes } of live) state.markStale(attributes[0]);
  if (live.length > 0) await loadRequested(new LoadRun(context, {}), live);
}

/** The loaded relationships whose members an update may have changed. */
export function outdatedByUpdate(
  operation: BulkOperation,
  set: readonly ColumnNode[],
  changed: readonly InstanceState[],
): Request[] {
  const { context } = operation.run;
  const isSet = (column: ColumnNode): boolean => set.some((each) => sameColumn(each, column));
  const reads = (root: unknown): boolean => columnsIn(root, true).some(isSet);
  const filters = new Map<Filter, boolean>();
  const filteredBySet = (filter: Filter): boolean => {
    if (!filters.has(filter))
      filters.set(
        filter,
        reads(
          typeof filter === "string" ? context.criteria.map((option) => (option as CriteriaOption).criteria) : filter,
        ),
      );
    return filters.get(filter)!;
  };
  const own = new Set([operation.mapper, ...operation.mapper.descendants].flatMap(({ related }) => related));
  const outward = [...own]
    .filter(({ join }) => join.local.some(({ node }) => isSet(node)))
    .flatMap((each) =>
      requestsFor(
        changed.filter(({ mapper }) => mapper.inherits(each.mapper)),
        each,
      ),
    );
  const inward = relationshipsIn(operation).flatMap((relationship) => {
    const { remote, extra, link } = relationship.join;
    const { where, orderBy, mapper, target } = relationship;
    if (target.root !== operation.mapper.root && !set.some(({ source }) => source === link?.table.node)) return [];
    const keys = [...remote, ...(link?.owner.columns ?? []), ...(link?.target.columns ?? [])].map(({ node }) => node);
    const always = reads([keys, where, orderBy, extra?.(mapper.entity, target.entity)]);
    if (!always && !relationship.collection) return [];
    const owners = context.unit.identities
      .all(mapper)
      .filter(({ values }) => always || filteredBySet(Collection.of(values[relationship.key])?.filter));
    return requestsFor(owners, relationship);
  });
  return [...outward, ...inward];
}

/** The values that new rows have in some columns, or undefined where only the database knows. */
export type InsertedValues = (columns: readonly ColumnNode[]) => readonly Row[] | undefined;

/** The objects that new rows may refer to. Text is left to the database, which may take unlike values for equal. */
function ownersOfNew(operation: BulkOperation, relationship: Relationship, inserted: InsertedValues): InstanceState[] {
  const { identities } = operation.run.context.unit;
  const { mapper, join } = relationship;
  const { local, link } = join;
  const exact = local.every(({ type }) => isInteger(type) || type.name === "uuid");
  const byKey =
    local.length === mapper.keyAttributes.length && local.every((each, i) => each === mapper.keyAttributes[i]);
  const referring = (link?.owner.columns ?? join.remote).map(({ node }) => node);
  const alike = referring.every(({ type }, i) => type.conversion === local[i]?.type.conversion);
  const rows = exact && byKey && alike && !join.complex ? inserted(referring) : undefined;
  if (rows === undefined) return identities.all(mapper);
  const keys = new Set(rows.flatMap((row) => identityKey(local, row) ?? []));
  return [...keys].flatMap((key) => identities.get(mapper, key) ?? []).filter((state) => state.mapper.inherits(mapper));
}

/** A foreign key that the database enforces cannot have referred to a row that is new. */
function isEnforced({ holdsKey, join }: Relationship): boolean {
  const declared = ({ column }: ColumnAttribute): boolean =>
    column?.table.foreignKeys.some(({ columns }) => columns.includes(column)) === true;
  return holdsKey && join.local.some(declared);
}

function isLinkOf({ join }: Relationship, { mapper }: BulkOperation): boolean {
  return mapper.tables.some(({ table }) => table === join.link?.table);
}

/** The loaded relationships that new rows may have joined, as members or as links. */
export function outdatedByInsert(operation: BulkOperation, inserted: InsertedValues): Request[] {
  const mayJoin = (each: Relationship): boolean =>
    each.join.link === undefined
      ? each.target.root === operation.mapper.root && !isEnforced(each)
      : isLinkOf(each, operation);
  return relationshipsIn(operation)
    .filter(mayJoin)
    .flatMap((each) => requestsFor(ownersOfNew(operation, each, inserted), each));
}

/** The loaded relationships that go through the deleted rows, or that pick one row of several. */
export function outdatedByDelete(operation: BulkOperation, deleted: readonly InstanceState[]): Request[] {
  const { identities } = operation.run.context.unit;
  const gone = new Set<unknown>(deleted.map(({ object }) => object));
  return relationshipsIn(operation).flatMap((each) => {
    if (isLinkOf(each, operation)) return requestsFor(identities.all(each.mapper), each);
    if (each.collection || each.orderBy.length === 0 || gone.size === 0) return [];
    return requestsFor(
      identities.all(each.mapper).filter(({ values }) => gone.has(values[each.key])),
      each,
    );
  });
}

/** Takes deleted objects out of the loaded relationships that hold them. */
export function dropFromRelationships(operation: BulkOperation, deleted: readonly InstanceState[]): void {
  const { unit, transaction } = operation.run.context;
  const gone = new Set<object>(deleted.map(({ object }) => object));
  const logs = transaction.logsLoads();
  const roots = [...new Set(deleted.map(({ mapper }) => mapper.root))];
  for (const relationship of roots.flatMap((root) => relationshipsTo(operation, root))) {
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
