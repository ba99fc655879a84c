import { checkChoice, checkOptions, describeKind, isPlainObject } from "../../sql/checks.js";
import { ArgumentError, InvalidRequestError } from "../../sql/errors.js";
import { Expr, type Criterion } from "../../sql/expressions/expr.js";
import type { QueryOption } from "../../sql/expressions/expression.js";
import { assignmentsOf, columnOf, inTableOrder } from "../../sql/statements/assignments.js";
import { conditionsOfKey } from "../../sql/statements/conflict-target.js";
import { insertedRows } from "../../sql/statements/defaults.js";
import { insert, type Insert, type WriteValues } from "../../sql/statements/writes.js";
import type { Assignment, ColumnNode, Conflict } from "../../sql/tree/nodes.js";
import { checkLimits, type ExecuteOptions } from "../../engine/waiting.js";
import { Relationship } from "../attributes/relationship.js";
import { mapperOf } from "../expressions/lookup.js";
import { chunksOf, groupBy } from "../loading/by-keys.js";
import { LoadRun } from "../loading/load-run.js";
import type { Mapper } from "../mapping/mapper.js";
import type { FieldsOf, Instance } from "../mapping/model-types.js";
import { identityKey, type IdentityKey } from "../state/identity-key.js";
import { looseKey } from "../state/key-matching.js";
import { findState } from "../state/state.js";
import type { SessionContext } from "../unit/context.js";
import { runInsertion } from "./insert.js";
import type { ModelInsert } from "./insert-rows.js";
import { BulkOperation } from "./operation.js";
import { isWritable } from "./target.js";
import { planUpsert } from "./upsert-plan.js";

type AttributesOf<M> = M extends { c: infer C } ? C : never;
type ColumnKey<M> = {
  [K in keyof WriteValues<M>]-?: [WriteValues<M>[K]] extends [undefined] ? never : K;
}[keyof WriteValues<M>];
type Parent<F> = F extends () => { field: { kind: "one"; model: infer M } } ? Instance<M> | null : never;

/** One row of `session.upsert`: columns, and the objects that its `belongsTo` relationships refer to. */
export type UpsertValues<M> = {
  readonly [K in keyof WriteValues<M>]?:
    WriteValues<M>[K] | (K extends keyof FieldsOf<M> ? Parent<FieldsOf<M>[K]> : never) | undefined;
};

/** The options of `session.upsert`. */
export interface UpsertOptions<M = unknown> extends ExecuteOptions {
  /** The attributes of the unique key by which a row is found. The default is the primary key. */
  readonly on?: readonly (ColumnKey<M> & string)[];
  /** Chooses among partial indexes that have those columns, by its condition. */
  readonly targetWhere?: Criterion;
  /** Of the values given, a row that exists takes only these. With none, it is left as it is. */
  readonly update?: readonly (ColumnKey<M> & string)[];
  /** A row that exists is changed only where this holds. Its object is given in either case. */
  readonly where?: Criterion | ((incoming: AttributesOf<M>) => Criterion);
  /** Loader options for the objects. */
  readonly options?: readonly QueryOption[];
  /** Needed where the session's criteria restrict the model, since the row that is met may be one that they hide. */
  readonly withoutCriteria?: boolean;
}

interface GivenRow {
  readonly position: number;
  readonly assignments: readonly Assignment[];
  /** The same for rows that give the same columns. */
  readonly shape: string;
  readonly identity: IdentityKey;
  /** The same for rows whose keys a collation may take for one. */
  readonly likeness: IdentityKey;
}

/** So many more statements are worth sending to keep rows of several shapes in the order of their keys. */
const MOST_EXTRA_STATEMENTS = 16;

function parentOf(mapper: Mapper, key: string): Relationship | undefined {
  const attribute = mapper.attribute(key);
  if (!(attribute instanceof Relationship)) return undefined;
  if (attribute.holdsKey && !attribute.viewOnly) return attribute;
  throw new ArgumentError(`An upsert writes one row, so it cannot set ${attribute.subject}. Set it on the object.`);
}

/** With each parent replaced by its key. */
function columnValues(mapper: Mapper, values: Readonly<Record<string, unknown>>): [string, unknown][] {
  return Object.entries(values).flatMap(([key, value]): [string, unknown][] => {
    const relationship = parentOf(mapper, key);
    if (value === undefined) return [];
    if (relationship === undefined) return [[key, value]];
    const parent = findState(value);
    const { subject, target, pairs } = relationship;
    if (value !== null && !parent?.mapper.inherits(target))
      throw new ArgumentError(`${subject} holds instances of ${target.name}, not ${describeKind(value)}.`);
    if (parent !== undefined && parent.key === undefined)
      throw new InvalidRequestError(`The object given for ${subject} has no row. Add it to the session first.`);
    return pairs.map(({ from, to }) => [to.key, parent === undefined ? null : from.read(parent)]);
  });
}

function columnsNamed(node: ModelInsert, option: string, keys: unknown): ColumnNode[] {
  if (!Array.isArray(keys))
    throw new ArgumentError(`The option ${option} of upsert() is an array of attributes' keys.`);
  return keys.flatMap((key) => node.entity.assignments(key, null).map(([column]) => columnOf(column).node));
}

function givenRow(node: ModelInsert, values: Readonly<Record<string, unknown>>, position: number): GivenRow {
  const { mapper } = node.entity;
  const { target } = node.conflict!;
  const assignments = inTableOrder(assignmentsOf(node, columnValues(mapper, values), "upsert()"));
  if (assignments.some(({ column }) => column === mapper.versionAttribute?.node)) {
    throw new ArgumentError(
      `An upsert steps ${mapper.versionAttribute!.subject} by itself. To check a version, use merge(), or the option where.`,
    );
  }
  const key = target.map((wanted) => {
    const value = assignments.find(({ column }) => column === wanted)?.value;
    if (value?.kind === "bind" && value.name === undefined && (value.value ?? null) !== null) return value.value;
    throw new ArgumentError(
      `upsert() finds its rows by ${mapper.attributeOfColumn(wanted)!.subject}, so each needs a plain value for it, other than null.`,
    );
  });
  const shape = assignments.map(({ column }) => column.cacheKey).join();
  return { position, assignments, shape, identity: identityKey(target, key)!, likeness: looseKey(target, key)! };
}

/**
 * Groups the rows into statements. Transactions that lock rows in one order cannot deadlock, so they go by their keys.
 * A row that repeats a key, in any spelling, waits for a later round.
 */
function inStatements(rows: readonly GivenRow[]): GivenRow[][] {
  const counts = new Map<IdentityKey, number>();
  const rounds = groupBy(rows, ({ likeness }) => counts.set(likeness, (counts.get(likeness) ?? 0) + 1).get(likeness));
  return [...rounds.values()].flatMap((round) => {
    round.sort((a, b) => (a.identity < b.identity ? -1 : 1));
    let run = 0;
    const runs = groupBy(round.keys(), (i) => (round[i].shape === round[i - 1]?.shape ? run : ++run));
    const shapes = groupBy(round, ({ shape }) => shape);
    if (runs.size > shapes.size + MOST_EXTRA_STATEMENTS) return [...shapes.values()];
    return [...runs.values()].map((positions) => positions.map((i) => round[i]));
  });
}

/** The upsert without its rows and its assignments. */
function templateOf(mapper: Mapper, options: UpsertOptions): ModelInsert {
  const model = mapper.class as never;
  const bare = insert(model).node as ModelInsert;
  const { on = mapper.keyAttributes.map(({ key }) => key), targetWhere, where } = options;
  const columns = columnsNamed(bare, "on", on).map(columnOf);
  if (columns.length === 0)
    throw new ArgumentError('The option on names a unique key, such as ["slug"], and is empty.');
  if (targetWhere === undefined && conditionsOfKey(columns[0].table, columns).length === 0) {
    throw new ArgumentError(
      `upsert() finds its rows by a unique key, and ${mapper.name} declares none of (${on.join(", ")}). Declare it with unique().`,
    );
  }
  const unchanged = [[columns[0], new Expr(columns[0].node)]] as const;
  const statement = (insert(model) as Insert)
    .onConflictDoUpdate({ target: columns, targetWhere, where: where as Criterion, set: unchanged })
    .returning(model)
    .options(...[options.options ?? []].flat());
  return statement.node as ModelInsert;
}

/** Checks an upsert of objects, and gives the function that runs it in the caller's turn, after the autoflush. */
export function prepareUpsert(
  context: SessionContext,
  model: unknown,
  list: readonly unknown[],
  options: UpsertOptions,
): () => Promise<object[]> {
  const known = ["on", "targetWhere", "update", "where", "options", "withoutCriteria", "signal", "timeout"];
  checkOptions("upsert()", options, known);
  checkChoice("withoutCriteria", options.withoutCriteria, [true, false]);
  checkLimits(options);
  const mapper = mapperOf(model);
  mapper.registry.configure();
  if (!isWritable(mapper.entity))
    throw new InvalidRequestError(`${mapper.name} is mapped to a join or a subquery, so it cannot be upserted.`);
  const template = templateOf(mapper, options);
  const { target } = template.conflict!;
  const updated = options.update === undefined ? undefined : columnsNamed(template, "update", options.update);
  const isKept = (column: ColumnNode): boolean =>
    target.includes(column) || mapper.attributeOfColumn(column)!.identifies;
  if (updated?.some(isKept))
    throw new ArgumentError(
      "An upsert changes neither the primary key nor what it finds a row by. Take it out of update.",
    );
  if (updated?.length === 0 && options.where !== undefined)
    throw new ArgumentError(
      "With update: [], no row is changed, so there is nothing for where to decide. Leave one out.",
    );
  const given = Array.from(list, (values) => {
    if (isPlainObject(values)) return values;
    const hint = findState(values) === undefined ? "" : " For an object of a model, use merge().";
    throw new ArgumentError(
      `upsert() takes an object of values, or an array of them, not ${describeKind(values)}.${hint}`,
    );
  });
  const read = (): GivenRow[] => given.map((values, i) => givenRow(template, values, i));
  // A new parent gets its key from the autoflush.
  const waits = given.some((values) => Object.values(values).some((value) => findState(value)?.status === "pending"));
  const early = waits ? undefined : read();

  const statementOf = (rows: readonly GivenRow[]): ModelInsert => {
    const set = rows[0].assignments
      .filter(({ column }) => !isKept(column) && (updated?.includes(column) ?? true))
      .map(({ column }): Assignment => ({ column, value: { kind: "excluded", type: column.type, name: column.name } }));
    const { where, targetWhere } = template.conflict!;
    const conflict: Conflict = { target, targetWhere, where: set.length === 0 ? undefined : where, set, exact: true };
    const assignments = rows.map((row) => row.assignments);
    return { ...template, ...insertedRows(template, assignments), conflict };
  };

  return async () => {
    const groups = inStatements(early ?? read()).flatMap((rows) =>
      chunksOf(rows, mapper.mappedColumns.length, context.flavor),
    );
    if (groups.length === 0) return [];
    const batches = groups.map(statementOf).map((node) => ({ node, params: undefined, plan: planUpsert(node) }));
    const { withoutCriteria, signal, timeout } = options;
    const run = new LoadRun(context, { withoutCriteria, signal, timeout });
    const { entity, options: loading } = template;
    const whole = new BulkOperation(run, await context.transaction.connection(), { entity, options: loading });
    const found = (await runInsertion(whole, batches[0].node, batches, "auto")).scalars().all() as object[];
    const objects = new Array<object>(given.length);
    groups.flat().forEach(({ position }, i) => (objects[position] = found[i]));
    return objects;
  };
}
