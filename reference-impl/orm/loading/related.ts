import { tupleOf } from "../../sql/tree/build.js";
import type { ColumnNode, ExprNode, SelectNode } from "../../sql/tree/nodes.js";
import { BOOLEAN, isNumeric } from "../../sql/types/sql-type.js";
import type { Relationship } from "../attributes/relationship.js";
import { ToOne } from "../attributes/to-one.js";
import type { ColumnAttribute } from "../attributes/value-attributes.js";
import { identityKey, keyPart, type IdentityKey } from "../state/identity-key.js";
import { foldText, hasText } from "../state/key-matching.js";
import type { InstanceState } from "../state/state.js";
import { chunksOf, groupBy, keysMatch, loadColumns } from "./by-keys.js";
import { filterOf } from "./entity-load.js";
import { fetchRows, type Batch } from "./fetch.js";
import type { LoadRun } from "./load-run.js";
import { optionsBelow, type Options, type Step } from "./option-nodes.js";
import { selectFor } from "./related-select.js";

/** Takes what a parent holds. The array is its own to keep. */
export type Deliver = (parent: InstanceState, members: object[]) => void;

/** The parents' own query, as a select of the given attributes. */
export type ParentQuery = (attributes: readonly ColumnAttribute[]) => SelectNode;

export function groupMembers(
  { values, loads, plain }: Batch,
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
  if ((plain ?? loads)[0]!.metAgain)
    for (const [key, group] of groups) if (group.length > 1) groups.set(key, [...new Set(group)]);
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

/** Whether its key was changed since the last flush, so that the rows which will follow it still have the old one. */
function awaitsMembers({ key, original }: InstanceState, { holdsKey, viewOnly, join, where }: Relationship): boolean {
  if (original === undefined || key === undefined || holdsKey || viewOnly || join.extra || where) return false;
  return join.local.some((each) => original.has(each));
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
  await refreshKeys(run, given, relationship.join.local);
  const plain =
    filterOf(run, options, step) === undefined && !optionsBelow(options, step).some((option) => "path" in option);
  let parents = plain ? answerFromSession(run, relationship, given, deliver) : given;
  if (parents.length === 0) return [];
  const fetch = new RelatedFetch(run, step, options, deliver);
  if (parents.some((state) => awaitsMembers(state, relationship))) {
    await fetch.byOwnRows(parents.filter((state) => awaitsMembers(state, relationship)));
    parents = parents.filter((state) => !awaitsMembers(state, relationship));
  }
  const { complex, local } = relationship.join;
  if (complex) await fetch.byOwnRows(parents, parentQuery);
  else if (!hasText(local)) await fetch.byKeys(parents, parentQuery);
  else await fetch.byTextKeys(parents, parentQuery, plain);
  return fetch.batches;
}

/** A parent's key is bound as the kind of number that it is, which the other column may not be. */
export function comparedWith(column: ColumnNode, { type }: ColumnAttribute): ExprNode {
  const differs = column.type.name !== type.name && isNumeric(column.type) && isNumeric(type);
  return differs ? { kind: "typed", type, operand: column } : column;
}

/** Given the keys that rows came with, and those of them that no parent has, tests a key that found nothing. */
type Doubts = (found: IdentityKey[], strays: IdentityKey[]) => (key: IdentityKey) => boolean;

function resembling(keys: readonly IdentityKey[]): (key: IdentityKey) => boolean {
  const folded = new Set(keys.map((key) => foldText(String(key))));
  return (key) => folded.size > 0 && folded.has(foldText(String(key)));
}

/** The statements that find one relationship's members. */
class RelatedFetch {
  readonly batches: Batch[] = [];
  readonly #run: LoadRun;
  readonly #step: Step;
  readonly #options: Options;
  readonly #deliver: Deliver;

  constructor(run: LoadRun, step: Step, options: Options, deliver: Deliver) {
    this.#run = run;
    this.#step = step;
    this.#options = options;
    this.#deliver = deliver;
  }

  /** Selects the members by the values that they share with their parents. */
  async byKeys(parents: readonly InstanceState[], parentQuery?: ParentQuery): Promise<void> {
    await this.#fetch(parents, false, parentQuery);
  }

  /** Joins the members to the parents' rows, so that the database says whose each one is. */
  async byOwnRows(parents: readonly InstanceState[], parentQuery?: ParentQuery): Promise<void> {
    // A key that was written here may read back otherwise, as a padded one does.
    const unsure = await this.#fetch(parents, true, parentQuery, (_, strays) => resembling(strays));
    for (const parent of unsure) await this.#fetch([parent], true);
  }

  /** Text may be equal without being the same, by a collation that the model need not declare. */
  async byTextKeys(
    parents: readonly InstanceState[],
    parentQuery: ParentQuery | undefined,
    plain: boolean,
  ): Promise<void> {
    const { holdsKey, join } = this.#step.relationship;
    const { exactTextEquality } = this.#run.context.flavor.capabilities;
    // A database that is loose by default also demands one collation on both sides of a foreign key.
    if (parents.length === 1 && (holdsKey || !exactTextEquality)) return this.byKeys(parents, parentQuery);
    let unsure = parents;
    if (holdsKey && exactTextEquality) {
      // The referenced column decides, and it is the one compared. A key that finds its own spelling is settled.
      unsure = await this.#fetch(parents, false, parentQuery, (found, strays) =>
        // With no criteria to hide its target, a key that finds nothing is odd enough to ask about.
        plain || strays.length > 0 ? (): boolean => found.length > 0 : resembling(found),
      );
    }
    // A row does not have the key that was assigned since the last flush.
    const isAssigned = (state: InstanceState): boolean =>
      state.key === undefined ||
      (state.original !== undefined &&
        [...join.local, ...state.mapper.keyAttributes].some((each) => state.original!.has(each)));
    const stored = unsure.filter((state) => !isAssigned(state));
    if (stored.length > 0) await this.byOwnRows(stored, unsure === parents ? parentQuery : undefined);
    if (stored.length < unsure.length) for (const parent of unsure.filter(isAssigned)) await this.byKeys([parent]);
  }

  /** Gives the parents that found nothing and that `doubts` holds back. All others are delivered. */
  async #fetch(
    parents: readonly InstanceState[],
    viaParent: boolean,
    parentQuery?: ParentQuery,
    doubts?: Doubts,
  ): Promise<InstanceState[]> {
    const { route, limited } = selectFor(this.#step, this.#options, viaParent);
    const valuesOf = (state: InstanceState): unknown[] =>
      route.attributes.map((each) =>
        viaParent && state.key !== undefined ? state.committed(each) : state.values[each.key],
      );
    const byKey = groupBy(parents, (state) => identityKey(route.attributes, valuesOf(state)));
    for (const state of byKey.get(undefined) ?? []) this.#deliver(state, []);
    byKey.delete(undefined);

    const unsure: InstanceState[] = [];
    const all = [...byKey] as [IdentityKey, InstanceState[]][];
    const { flavor } = this.#run.context;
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
            route.columns.map((column, i) => comparedWith(column, route.attributes[i]!)),
            chunk.map(([, [state]]) => valuesOf(state!)),
          );
      const batch = await fetchRows(this.#run, limited(match));
      const single = chunk.length === 1 && !parentQuery ? chunk[0]![0] : undefined;
      const groups = groupMembers(batch, route.columns, single);
      let isUnsure: ReturnType<Doubts> | undefined;
      if (doubts && single === undefined && hasText(route.columns) && chunk.some(([key]) => !groups.has(key))) {
        const found = [...groups.keys()];
        isUnsure = doubts(
          found,
          found.filter((key) => !byKey.has(key)),
        );
      }
      for (const [key, states] of chunk) {
        const members = groups.get(key) ?? [];
        if (members.length === 0 && isUnsure?.(key)) for (const state of states) unsure.push(state);
        else for (const state of states) this.#deliver(state, states.length === 1 ? members : [...members]);
      }
      this.batches.push(batch);
    }
    return unsure;
  }
}
