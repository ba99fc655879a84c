import { ruleForbidsReturning } from "../../engine/batch/target.js";
import type { ParameterSets } from "../../engine/execution/execute.js";
import { writeDetails, type Execution } from "../../engine/execution/write-details.js";
import { Result } from "../../engine/result/result.js";
import { ArgumentError, InvalidRequestError } from "../../sql/errors.js";
import { isPerRow, lackedBySelect, resolveDefaults, withGivenRows } from "../../sql/statements/defaults.js";
import type { Params } from "../../sql/statements/executable.js";
import { parameterNames } from "../../sql/statements/parameter-use.js";
import type { InsertNode } from "../../sql/tree/nodes.js";
import { refuseUpsert } from "../loading/criteria.js";
import { LoadRun } from "../loading/load-run.js";
import { Aftermath } from "./aftermath.js";
import { knownValues, withKnownValues, withSelectedRows, type ModelInsert } from "./insert-rows.js";
import { insertBelow, partFor, tablesWritten } from "./insert-tables.js";
import type { Synchronize } from "./matching.js";
import { BulkOperation, itemsOf, type Row } from "./operation.js";
import { sendInsert } from "./plain.js";
import { isReturnable, returnedFields, selectReturned } from "./returning.js";
import { uniqueKeys, withoutRepeats } from "./unique-keys.js";
import type { UpdatePlan } from "./update-plan.js";
import { insertLanding, renewOutdated } from "./upsert-by-target.js";
import { conflictAtTop, planUpsert } from "./upsert-plan.js";
import { checkClasses, mayChangeKey, UpsertedObjects } from "./upserted-objects.js";

/** An INSERT with its rows or its select, and the named parameters that it runs with. */
interface Batch {
  readonly node: ModelInsert;
  readonly params: Params | undefined;
  /** What an upsert does to the rows that it meets. */
  readonly plan: UpdatePlan | undefined;
}

function batchesOf(node: ModelInsert, params: ParameterSets | undefined): Batch[] {
  const sets = (Array.isArray(params) ? params : [params]) as (Params | undefined)[];
  const batch = (given: unknown, named?: Params): Batch => {
    const filled = withGivenRows(node, given) as ModelInsert;
    return { node: filled, params: named, plan: planUpsert(filled) };
  };
  if (node.rows.length === 0 && node.select === undefined) return sets.length === 0 ? [] : [batch(params)];
  // The other values are in the rows now.
  const names = parameterNames(node);
  const isNamed = ([name]: [string, unknown]): boolean => names.has(name) || !node.entity.mapper.has(name);
  return sets.map((set) => batch(set, set && Object.fromEntries(Object.entries(set).filter(isNamed))));
}

/** Runs one `insert()` of a model in a session, and gathers what it gives. */
class Insertion {
  readonly #aftermath: Aftermath;
  readonly #synchronizes: boolean;
  readonly #executions: Execution[] = [];
  readonly #returned: (readonly Row[])[] = [];
  #rowCount = 0;
  #lastKey: Row | undefined;

  constructor(whole: BulkOperation, strategy: Synchronize) {
    this.#aftermath = new Aftermath(whole);
    this.#synchronizes = strategy !== false;
  }

  async add(operation: BulkOperation, { node: given, plan }: Batch): Promise<void> {
    const { mapper, connection, run } = operation;
    const tables = tablesWritten(given);
    const { returning } = given;
    const conflict = conflictAtTop(given, tables, plan);
    const bare = { ...partFor(given, tables[0]), conflict };
    const exact = conflict?.exact === true;
    // Not every RETURNING clause shows which rows a condition kept from being written.
    const isConditional = exact || (conflict?.where !== undefined && (returning !== undefined || this.#synchronizes));
    const isRuled =
      returning !== undefined && (await ruleForbidsReturning(connection, "insert", tables[0].table, run.limits));
    const returns = connection.capabilities.insertReturning && tables.length === 1 && !isConditional && !isRuled;
    const loads = returning !== undefined && !(returns && isReturnable(returning, bare.table));
    // One database returns the rows that it passes over too.
    const returnsKeys = returns && (conflict === undefined || (plan !== undefined && !mayChangeKey(operation, bare)));
    const findsKeys = tables.length > 1 || (loads && !returnsKeys);
    const setsClass = plan?.set.some(({ column }) => given.entity.implied.some((each) => each.column === column));
    const { identities } = run.context.unit;
    const loaded = plan !== undefined && this.#synchronizes ? identities.all(setsClass ? mapper.root : mapper) : [];
    const compares = loaded.length > 0 && !returnsKeys;
    const meets = plan !== undefined || exact;
    const checksClass = meets && mapper !== mapper.root && tables[0] === mapper.tables[0] && !setsClass;
    const needsValues = findsKeys || compares || checksClass;
    const needsRows = needsValues || (given.select && lackedBySelect(bare).some(({ value }) => isPerRow(value)));
    const node = needsRows ? await withSelectedRows(operation, given) : given;
    if (node.select === undefined && node.rows.length === 0) return;

    let top: InsertNode = { ...resolveDefaults(partFor(node, tables[0]), undefined), entity: undefined, conflict };
    if (needsValues && (conflict !== undefined || !connection.capabilities.insertReturning))
      top = await withKnownValues(operation, top, (conflict ? uniqueKeys(top) : [tables[0].table.primaryKey]).flat());
    if (checksClass) await checkClasses(operation, top);
    this.#executions.push({ node: top, params: run.params });
    let start = 0;
    for (const piece of withoutRepeats(operation, top)) {
      const objects = loaded.length > 0 ? new UpsertedObjects(operation, plan!) : undefined;
      if (compares) await objects!.readBefore(piece, loaded);
      let keys: readonly Row[];
      if (!findsKeys)
        keys = await this.#send(operation, piece, loads ? undefined : returning, loads, compares ? undefined : objects);
      else {
        const found = await insertLanding(operation, piece, tables[0], !exact || tables.length > 1);
        const rows = node.rows.slice(start, (start += piece.rows.length));
        if (tables.length > 1) await insertBelow(operation, { ...node, rows }, piece, found.written, plan);
        keys = found.keys.filter((key) => key !== undefined);
        this.#rowCount += keys.length;
        this.#lastKey = keys.at(-1) ?? tables[0].key.map(() => null);
      }
      if (compares) await objects!.readAfter();
      if (plan !== undefined && this.#synchronizes) this.#aftermath.updated(plan, (await objects?.apply()) ?? []);
      if (loads) await this.#load(operation, node, keys, !meets);
    }
    if (this.#synchronizes) this.#aftermath.inserted((columns) => knownValues(node, run.params, columns));
    await run.finish();
  }

  async finish({ returning, shaped }: ModelInsert): Promise<Result<unknown>> {
    await this.#aftermath.settle();
    const [only, ...others] = this.#executions.map(({ node }) => node as InsertNode);
    const key = others.length === 0 && only?.rows.length === 1 ? this.#lastKey : undefined;
    return new Result({
      fields: returnedFields(returning ?? []),
      shaped,
      rows: this.#returned.flat(),
      rowCount: this.#rowCount,
      write: writeDetails(this.#executions, key && [...key]),
    });
  }

  /** One statement, which returns what the application asks for, and then what the session needs. Gives the keys. */
  async #send(
    operation: BulkOperation,
    node: InsertNode,
    asked: InsertNode["returning"],
    wantsKeys: boolean,
    objects: UpsertedObjects | undefined,
  ): Promise<Row[]> {
    const key = operation.mapper.tables.find(({ table }) => table.node === node.table)!.key.map((each) => each.node);
    const width = asked?.length ?? 0;
    const returning = [...(asked ?? []), ...itemsOf(wantsKeys || objects ? [...key, ...(objects?.columns ?? [])] : [])];
    const sent = { ...node, returning: returning.length > 0 ? returning : undefined };
    const result = await sendInsert(operation, sent, operation.run.params);
    const rows = result.returnsRows ? (result.all() as Row[]) : [];
    const own = rows.map((row) => row.slice(width));
    this.#rowCount += result.rowCount;
    if (node.rows.length === 1) this.#lastKey = result.insertedPrimaryKey;
    if (asked !== undefined) this.#returned.push(rows.map((row) => row.slice(0, width)));
    objects?.takeReturned(own);
    return own.map((row) => row.slice(0, key.length));
  }

  async #load(operation: BulkOperation, node: ModelInsert, keys: readonly Row[], areNew: boolean): Promise<void> {
    const known = new Set(keys.map((key) => operation.stateFor(key)));
    const exact = node.conflict?.exact === true;
    const rows = await selectReturned(operation, node.returning!, keys, exact);
    if (exact && rows.length < keys.length)
      throw new InvalidRequestError(`This upsert of ${operation.mapper.name} meets a row of another class.`);
    if (exact) await renewOutdated(operation, node, keys);
    this.#returned.push(rows);
    if (!areNew) return;
    // A rollback leaves them as it leaves the objects that a flush inserted.
    const { undo } = operation.run.context.unit;
    for (const state of keys.map((key) => operation.stateFor(key))) {
      if (state === undefined || known.has(state)) continue;
      const supplied = state.mapper.mappedColumns.filter(
        ({ column, node: own }) =>
          !node.columns.includes(own) && (column?.settings.generated || column?.settings.version),
      );
      undo.action(state, () => supplied.forEach(({ attribute }) => state.unload(attribute)));
      undo.inserted(state);
    }
  }
}

/** Whether the driver can be given all the sets of parameters at once. */
function isPlain({ mapper }: BulkOperation, batches: readonly Batch[]): boolean {
  const [{ node, plan }] = batches;
  return mapper.tables.length === 1 && plan === undefined && node.returning === undefined && node.select === undefined;
}

async function insertPlainly(
  whole: BulkOperation,
  node: ModelInsert,
  batches: readonly Batch[],
  params: ParameterSets | undefined,
  strategy: Synchronize,
): Promise<Result<unknown>> {
  const result = await sendInsert(whole, node, params);
  if (strategy === false) return result;
  const aftermath = new Aftermath(whole);
  for (const batch of batches) aftermath.inserted((columns) => knownValues(batch.node, batch.params, columns));
  await aftermath.settle();
  return result;
}

/** Checks an `insert()` of a model, which may be an upsert, and gives the function that runs it. */
export function prepareInsert(
  node: ModelInsert,
  params: ParameterSets | undefined,
  strategy: Synchronize,
): (whole: BulkOperation) => Promise<Result<unknown>> {
  if (strategy === "evaluate")
    throw new ArgumentError('Only the database can tell what an INSERT does. Use synchronize: "fetch", or false.');
  const batches = batchesOf(node, params);
  return (whole) =>
    batches.length > 1 && isPlain(whole, batches)
      ? insertPlainly(whole, node, batches, params, strategy)
      : runInsertion(whole, node, batches, strategy);
}

/** Runs the batches of one statement, all or none. */
export async function runInsertion(
  whole: BulkOperation,
  node: ModelInsert,
  batches: readonly Batch[],
  strategy: Synchronize,
): Promise<Result<unknown>> {
  const { run, connection, target } = whole;
  refuseUpsert(node, [...(run.settings.withoutCriteria ? [] : run.context.criteria), ...(node.options ?? [])]);
  const insertion = new Insertion(whole, strategy);
  await whole.allOrNothing(async () => {
    for (const batch of batches)
      await insertion.add(
        new BulkOperation(new LoadRun(run.context, run.settings, batch.params), connection, target),
        batch,
      );
  });
  return insertion.finish(node);
}
