import { DetachedInstanceError, ObjectDeletedError } from "../errors.js";
import type { Attribute } from "../attributes/attribute.js";
import { Relationship } from "../attributes/relationship.js";
import type { ValueAttribute } from "../attributes/value-attributes.js";
import type { Branch } from "../mapping/load-spec.js";
import type { SessionContext } from "../unit/context.js";
import type { Lane } from "../unit/scheduler.js";
import type { InstanceState } from "../state/state.js";
import { branchInterner, branchOptions } from "./branch-options.js";
import { catchUp, groupBy, loadColumns } from "./by-keys.js";
import { loadRelationship } from "./eager.js";
import { LoadRun } from "./load-run.js";
import { NO_OPTIONS, type Options } from "./option-nodes.js";

export interface Request {
  readonly state: InstanceState;
  readonly attributes: readonly Attribute[];
  /** Says how its one relationship is loaded, in place of the options that the object came with. */
  readonly branch?: Branch;
}

/** An attribute brings the rest of its deferred group, or the other ordinary columns that are due. */
function withCompanions({ state, attributes }: Request): Attribute[] {
  const wanted = attributes.filter(
    (attribute) => !(attribute instanceof Relationship) && !state.isCurrent(attribute),
  ) as ValueAttribute[];
  const accompanies = ({ deferred }: ValueAttribute, other: ValueAttribute): boolean =>
    deferred === undefined
      ? other.deferred === undefined && state.isStale(other)
      : deferred.group !== undefined && deferred.group === other.deferred?.group;
  return state.mapper.valueAttributes.filter(
    (other) =>
      wanted.includes(other) ||
      (!other.identifies && !state.isCurrent(other) && wanted.some((attribute) => accompanies(attribute, other))),
  );
}

async function loadBranches(run: LoadRun, requests: readonly Request[]): Promise<void> {
  const intern = branchInterner();
  const travels = ({ option }: Options[number]): boolean => option === "criteria" || option === "params";
  const carried = ({ options }: InstanceState): Options =>
    (options as Options | undefined)?.some(travels) ? (options as Options) : NO_OPTIONS;
  for (const [branch, group] of groupBy(requests, (each) => intern(each.branch!))) {
    const step = { relationship: branch.relationship };
    for (const [options, states] of groupBy(new Set(group.map(({ state }) => state)), carried))
      await loadRelationship(run, step, states, [...options.filter(travels), ...branchOptions([branch])]);
  }
}

/** Loads what is asked for and not current, sharing statements. It gives the objects whose rows are gone. */
export async function loadRequested(run: LoadRun, requests: readonly Request[]): Promise<Set<InstanceState>> {
  const gone = new Set<InstanceState>();
  const columns = requests
    .map((request) => ({ state: request.state, attributes: withCompanions(request) }))
    .filter(({ attributes }) => attributes.length > 0);
  for (const alike of groupBy(columns, ({ state }) => state.options).values()) {
    for (const [mapper, group] of groupBy(alike, ({ state }) => state.mapper)) {
      const states = [...new Set(group.map(({ state }) => state))];
      const wanted = new Set(group.flatMap(({ attributes }) => attributes));
      const found = await loadColumns(
        run,
        mapper,
        states,
        mapper.valueAttributes.filter((attribute) => wanted.has(attribute)),
      );
      for (const state of states) if (!found.has(state)) gone.add(state);
    }
  }
  const related = requests.flatMap(({ state, attributes, branch }) =>
    branch
      ? []
      : attributes.filter((each) => each instanceof Relationship).map((relationship) => ({ state, relationship })),
  );
  for (const [relationship, group] of groupBy(related, (each) => each.relationship)) {
    // Only options that bear on this relationship keep its parents from sharing a statement.
    const bearing = ({ options }: InstanceState): Options => {
      const bears = (options as Options | undefined)?.some((option) =>
        "path" in option ? option.path[0]?.relationship === relationship : option.option !== "via",
      );
      return bears ? (options as Options) : NO_OPTIONS;
    };
    for (const [options, states] of groupBy(new Set(group.map(({ state }) => state)), bearing))
      await loadRelationship(run, { relationship }, states, options);
  }
  const described = requests.filter(({ branch }) => branch !== undefined);
  if (described.length > 0) await loadBranches(run, described);
  await catchUp(run);
  await run.finish();
  return gone;
}

export function objectDeleted(state: InstanceState): ObjectDeletedError {
  return new ObjectDeletedError(
    `The row of this ${state.mapper.name} has been deleted, so nothing can be loaded for it.`,
  );
}

/** Gathers the `$load` calls of one tick. */
export class LazyLoads {
  readonly #context: SessionContext;
  readonly #waiting = new Map<Lane, { requests: Request[]; done: Promise<Set<InstanceState>> }>();

  constructor(context: SessionContext) {
    this.#context = context;
  }

  async request(state: InstanceState, attributes: readonly Attribute[], branch?: Branch): Promise<void> {
    // A relationship that is mapped as noload is fetched only where a load describes it.
    const wanted = branch
      ? attributes
      : attributes.filter((attribute) => (attribute as Relationship).lazy !== "noload");
    if (wanted.length === 0) return;
    const { lane } = this.#context.scheduler;
    let batch = this.#waiting.get(lane);
    if (batch === undefined) {
      const requests: Request[] = [];
      this.#waiting.set(lane, (batch = { requests, done: this.#dispatch(lane, requests) }));
    }
    batch.requests.push({ state, attributes: wanted, branch });
    if ((await batch.done).has(state)) throw objectDeleted(state);
    if (state.unit !== this.#context.unit && state.key !== undefined)
      throw new DetachedInstanceError(`This ${state.mapper.name} left its session before it could be loaded.`);
  }

  async #dispatch(lane: Lane, requests: readonly Request[]): Promise<Set<InstanceState>> {
    const context = this.#context;
    // A tick that is asked for from a promise job comes after all promise jobs, however long their chains.
    await Promise.resolve();
    await new Promise((resolve) => process.nextTick(resolve));
    this.#waiting.delete(lane);
    return context.run(async () => {
      await context.autoflush();
      return loadRequested(
        new LoadRun(context, {}),
        requests.filter(({ state }) => state.unit === context.unit),
      );
    });
  }
}
