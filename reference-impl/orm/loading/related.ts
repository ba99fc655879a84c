import { allOf, tupleOf } from "../../sql/tree/build.js";
import type { ColumnNode, ExprNode, FromNode, SelectNode } from "../../sql/tree/nodes.js";
import { BOOLEAN, isText } from "../../sql/types/sql-type.js";
import { nodesOf } from "../attributes/relationship-join.js";
import type { Relationship } from "../attributes/relationship.js";
import { ToOne } from "../attributes/to-one.js";
import type { ColumnAttribute } from "../attributes/value-attributes.js";
import { identityKey, keyPart, type IdentityKey } from "../state/identity-key.js";
import type { InstanceState } from "../state/state.js";
import { chunksOf, groupBy, keysMatch, loadColumns } from "./by-keys.js";
import { filterOf } from "./entity-load.js";
import { fetchRows, type Batch } from "./fetch.js";
import type { LoadRun } from "./load-run.js";
import { optionsBelow, strategyFor, type Options, type Step } from "./option-nodes.js";

/** Takes what a parent holds. The array is its own to keep. */
export type Deliver = (parent: InstanceState, members: object[]) => void;

/** The parents' own query, as a select of the given attributes. */
export type ParentQuery = (attributes: readonly ColumnAttribute[]) => SelectNode;

/** A select of a relationship's targets, each beside the columns that say whose it is. */
interface Route {
  readonly from: FromNode;
  readonly where: ExprNode | undefined;
  readonly columns: readonly ColumnNode[];
  /** The parent's attributes that equal `columns`. */
  readonly attributes: readonly ColumnAttribute[];
}

function selectFor(step: Step, options: Options, viaParent: boolean): { route: Route; select: SelectNode } {
  const { relationship } = step;
  const { mapper, join } = relationship;
  const said = strategyFor(options, step);
  const target =
    said.target?.mapper === relationship.target && !said.target.shape.aliased
      ? said.target
      : relationship.target.entity;
  const parent = mapper.entity.flatAlias();
  const { right, on, adapt } = relationship.step(parent, target);
  let route: Route;
  if (viaParent) {
    route = {
      from: { kind: "join", left: parent, right, on, style: "inner" },
      where: undefined,
      columns: parent.keyColumns,
      attributes: mapper.keyAttributes,
    };
  } else if (join.link !== undefined)
    route = { from: right, where: undefined, columns: nodesOf(join.link.owner.columns), attributes: join.local };
  else {
    const where = allOf(join.extra?.(parent, target), adapt(relationship.where));
    route = { from: target, where, columns: target.adapt(nodesOf(join.remote)), attributes: join.local };
  }
  const select: SelectNode = {
    kind: "select",
    items: [target, ...route.columns].map((node) => ({ name: undefined, node })),
    from: [route.from],
    where: allOf(route.where, adapt(said.criteria)),
    orderBy: relationship.orderBy.length === 0 ? undefined : adapt(relationship.orderBy),
    options: [...optionsBelow(options, step), { kind: "option", option: "grouped" }],
    exempt: viaParent ? [parent] : undefined,
  };
  return { route, select };
}

function groupMembers(
  { values, loads }: Batch,
  columns: readonly ColumnNode[],
  single: IdentityKey | undefined,
): Map<IdentityKey, object[]> {
  const [members, ...keys] = values as [(object | null)[], ...unknown[][]];
  const groups = new Map<IdentityKey, object[]>();
  for (let row = 0; row < members.length; row++) {
    const key =
      single ??
      (keys.length === 1
        ? keyPart(columns[0]!.type, keys[0]![row])
        : identityKey(
            columns,
            keys.map((column) => column[row]),
          )!);
    const group = groups.get(key);
    const member = members[row]!;
    if (member === null) continue;
    if (group === undefined) groups.set(key, [member]);
    else group.push(member);
  }
  if (loads[0]!.metAgain) for (const [key, group] of groups) if (group.length > 1) groups.set(key, [...new Set(group)]);
  return groups;
}

async function refreshKeys(
  run: LoadRun,
  parents: readonly InstanceState[],
  attributes: readonly ColumnAttribute[],
): Promise<void> {
  if (attributes.every(({ identifies }) => identifies)) return;
  const lacking = parents.filter((state) =>
    attributes.some((each) => !each.identifies && !state.isCurrent(each) && !state.original?.has(each)),
  );
  for (const [mapper, states] of groupBy(lacking, (state) => state.mapper))
    await loadColumns(run, mapper, states, attributes);
}

/** Answers from the identity map where it can, and gives the parents that are left. */
function answerFromSession(
  run: LoadRun,
  relationship: Relationship,
  parents: readonly InstanceState[],
  deliver: Deliver,
): readonly InstanceState[] {
  if (!(relationship instanceof ToOne) || !relationship.byPrimaryKey || run.populated !== undefined) return parents;
  return parents.filter((state) => {
    const known = relationship.lookUp(
      state,
      relationship.join.local.map(({ key }) => state.values[key]),
    );
    if (known === undefined || known.needsRefresh()) return true;
    deliver(state, [known.object]);
    return false;
  });
}

/**
 * Finds what a relationship holds for each parent, in as few statements as the database allows. It gives their
 * batches, whose own further loads are still to do. `options` are the parents'.
 */
export async function fetchRelated(
  run: LoadRun,
  step: Step,
  given: readonly InstanceState[],
  options: Options,
  deliver: Deliver,
  parentQuery?: ParentQuery,
): Promise<Batch[]> {
  const { relationship } = step;
  const { flavor } = run.context;
  await refreshKeys(run, given, relationship.join.local);
  const plain =
    filterOf(run, options, step) === undefined && !optionsBelow(options, step).some((option) => "path" in option);
  const parents = plain ? answerFromSession(run, relationship, given, deliver) : given;
  if (parents.length === 0) return [];
  // Where text is equal without being the same, only the database can say whose a row is.
  const loose =
    parents.length > 1 &&
    !flavor.capabilities.exactTextEquality &&
    relationship.join.local.some(({ type }) => isText(type));
  const { route, select } = selectFor(step, options, relationship.join.complex || loose);
  const valuesOf = (state: InstanceState): unknown[] => route.attributes.map(({ key }) => state.values[key]);
  const byKey = groupBy(parents, (state) => identityKey(route.attributes, valuesOf(state)));
  for (const state of byKey.get(undefined) ?? []) deliver(state, []);
  byKey.delete(undefined);

  const batches: Batch[] = [];
  const all = [...byKey] as [IdentityKey, InstanceState[]][];
  for (const chunk of parentQuery && all.length > 0 ? [all] : chunksOf(all, route.columns.length, flavor)) {
    const operand = route.columns.length === 1 ? route.columns[0]! : tupleOf(route.columns);
    const match: ExprNode = parentQuery
      ? {
          kind: "in",
          type: BOOLEAN,
          operand,
          among: { kind: "subquery", type: BOOLEAN, query: parentQuery(route.attributes) },
          negated: false,
        }
      : keysMatch(
          route.columns,
          chunk.map(([, [state]]) => valuesOf(state!)),
        );
    const batch = await fetchRows(run, { ...select, where: allOf(match, select.where) });
    const groups = groupMembers(batch, route.columns, chunk.length === 1 && !parentQuery ? chunk[0]![0] : undefined);
    for (const [key, states] of chunk) {
      const members = groups.get(key) ?? [];
      for (const state of states) deliver(state, states.length === 1 ? members : [...members]);
    }
    batches.push(batch);
  }
  return batches;
}
