// Turns a migration's actions into the steps that one database needs. It does no I/O.
import type {
  DialectMigrations,
  MigrationStep,
  TableChange,
  TableConstraint,
} from "../../engine/migration-contract.js";
import { planCreate } from "../../sql/ddl/plan.js";
import { UnsupportedError } from "../../sql/errors.js";
import { forDatabase } from "../../sql/schema/per-database.js";
import {
  fullNameOf,
  impliedObjects,
  objectLabel,
  tableNameOf,
  type SchemaObject,
} from "../../sql/schema/schema-object.js";
import type { Table } from "../../sql/schema/table.js";
import { innermostType } from "../../sql/types/sql-type.js";
import type { Action, ActionOf, DataWork } from "../history/actions.js";
import { apply } from "../history/apply.js";
import { isSame, type Schema, type TableState } from "../schema/state.js";
import { catalogOf } from "../schema/to-catalog.js";
import { Converter } from "./conversion.js";
import { foreignKeysIn, keysInTheWay, withoutForeignKeys } from "./foreign-keys.js";
import { RowChecker, type RowCheck } from "./row-checks.js";
import { canJoin, ChangeMaker, isTableAction, onlyIn, type TableAction } from "./table-changes.js";
import type { Tools } from "./tools.js";

export interface Step extends MigrationStep {
  /** What it does, in a few words. */
  readonly label: string;
  /** The checks for it and the steps after it, as far as the next that may change any row. */
  readonly checks?: readonly RowCheck[];
  /** Those among the migration's checks that must have passed before this step. */
  readonly needs?: readonly RowCheck[];
  /** The tables whose description shows whether it has run. Unset, it may change anything. */
  readonly tables?: readonly Table[];
  /** Changes that must not lose what the history does not know of. */
  readonly guarded?: TableChange;
  readonly data?: { readonly work: DataWork; readonly tables: Record<string, Table> };
  /** It is the migration's own SQL, which may not be safe to send twice. */
  readonly isRaw?: boolean;
}

const CHANGES_ROWS = /^(\s|--.*\n|\/\*[^]*?\*\/)*(insert|update|delete|replace|merge|select|with)\b/i;

const impliesObjects = ({ columns }: TableState): boolean =>
  columns.some(({ sequence, type }) => sequence || innermostType(type).enumName || innermostType(type).vector);

/** Every object of a schema that is not a table, with the types and sequences that its columns call for. */
export function objectsOf(schema: Schema): Map<string, SchemaObject> {
  const tables = [...schema.tables].filter(([, table]) => impliesObjects(table));
  const implied = tables.flatMap(([name]) => impliedObjects(catalogOf(schema).get(name)));
  return new Map([...implied.map((object) => [objectLabel(object), object] as const), ...schema.objects]);
}

export function planSteps(
  actions: readonly Action[],
  before: Schema,
  tools: Tools,
  dialect: DialectMigrations,
): Step[] {
  return new Planner(before, tools, dialect).plan(actions);
}

class Planner {
  readonly #tools: Tools;
  readonly #dialect: DialectMigrations;
  readonly #changes: ChangeMaker;
  readonly #rows: RowChecker;
  readonly #steps: Step[] = [];
  #schema: Schema;
  /** The checks since the latest step that may have changed any row. The next step carries them. */
  #checks: RowCheck[] = [];
  #checksAreCarried = false;

  constructor(schema: Schema, tools: Tools, dialect: DialectMigrations) {
    const converter = new Converter(tools, dialect);
    this.#schema = schema;
    this.#tools = tools;
    this.#dialect = dialect;
    this.#changes = new ChangeMaker(tools, converter);
    this.#rows = new RowChecker(tools, converter);
  }

  plan(actions: readonly Action[]): Step[] {
    let run: TableAction[] = [];
    const endRun = (): void => {
      if (run.length > 0) this.#advance(run, (from, to) => this.#alterTables(run, from, to));
      run = [];
    };
    for (const action of actions) {
      if (!isTableAction(action) || !canJoin(run, action)) endRun();
      if (isTableAction(action)) run.push(action);
      else if (action.op === "sql" || action.op === "data") this.#ownCode(action);
      else this.#advance([action], (from, to) => this.#single(action, from, to));
    }
    endRun();
    // A change of type may need no DDL on this database, and its rows must fit all the same.
    if (!this.#checksAreCarried && this.#checks.length > 0)
      this.#add("check the rows", [{ sql: [], changesRows: true }]);
    return this.#steps;
  }

  #add(label: string, steps: readonly (MigrationStep | string)[], more: Partial<Step> = {}): void {
    for (const step of steps) {
      const checks = this.#checksAreCarried ? undefined : this.#checks;
      this.#steps.push({ ...(typeof step === "string" ? { sql: [step] } : step), label, checks, ...more });
      this.#checksAreCarried = true;
    }
  }

  /** Moves the schema on, with the steps for the objects that come, change and go around those that `work` adds. */
  #advance(actions: readonly Action[], work: (from: Schema, to: Schema) => void): void {
    const { ddl } = this.#tools;
    const from = this.#schema;
    const to = (this.#schema = actions.reduce(apply, from));
    const namesIn = (action: Action): string =>
      "table" in action ? (typeof action.table === "string" ? action.table : fullNameOf(action.table)) : "";
    const touched = actions
      .map(namesIn)
      .flatMap((name) => [from.tables.get(name) ?? [], to.tables.get(name) ?? []].flat());
    const movesObjects = actions.some((action) => "object" in action) || touched.some(impliesObjects);
    if (!movesObjects || actions[0].op === "renameTable") return work(from, to);
    const [old, wanted] = [objectsOf(from), objectsOf(to)];
    const last: [string, readonly (MigrationStep | string)[]][] = [];
    for (const [label, object] of wanted) {
      const earlier = old.get(label);
      if (earlier === undefined) this.#add(`create ${label}`, this.#create(object));
      if (
        earlier === undefined ||
        isSame(earlier, object) ||
        isSame(ddl.createObject(earlier), ddl.createObject(object))
      )
        continue;
      const inPlace =
        ddl.hasObject(earlier) && ddl.hasObject(object)
          ? this.#dialect.alterObject?.(earlier, object, this.#tools)
          : undefined;
      if (
        inPlace === undefined &&
        (object.kind === "sequence" || object.kind === "virtualTable" || object.kind === "schema")
      ) {
        throw new UnsupportedError(
          `The ${label} cannot be changed in place, and would lose what it holds. Use op.sql().`,
        );
      }
      this.#add(`alter ${label}`, inPlace?.first ?? [...ddl.dropObject(earlier), ...this.#create(object)]);
      last.push([`alter ${label}`, inPlace?.last ?? []]);
    }
    work(from, to);
    for (const [label, steps] of last) this.#add(label, steps);
    for (const [label, object] of old) {
      const wentWithTable =
        tableNameOf(object) !== undefined &&
        !to.tables.has(tableNameOf(object)!) &&
        from.tables.has(tableNameOf(object)!);
      if (!wanted.has(label) && !object.keep && !wentWithTable) this.#add(`drop ${label}`, ddl.dropObject(object));
    }
  }

  #create(object: SchemaObject): string[] {
    const { ddl } = this.#tools;
    const statements = ddl.createObject(object);
    // A function may come before a table that it reads, where that table needs it.
    return object.kind === "function" && statements.length > 0
      ? [...ddl.deferFunctionChecks(), ...statements]
      : statements;
  }

  #single(action: Action, from: Schema, to: Schema): void {
    const tools = this.#tools;
    if (action.op === "createTable") {
      const table = catalogOf(to).get(fullNameOf(action.table));
      const statements = planCreate([table], table.object ? [table.object] : [], tools.flavor, tools.defaultSchema);
      this.#rows.created(table);
      return this.#add(
        `create ${table.fullName}`,
        statements.filter((one) => typeof one === "string"),
        { tables: [table] },
      );
    }
    if (action.op !== "dropTable" && action.op !== "renameTable" && action.op !== "renameColumn") return;
    const before = catalogOf(from).get(action.table);
    if (action.op === "dropTable") {
      const steps = before.object ? tools.ddl.dropObject(before.object) : this.#dialect.dropTable(before, tools);
      return this.#add(`drop ${action.table}`, steps, { tables: [before] });
    }
    if (action.op === "renameTable") {
      const after = catalogOf(to).get(action.to);
      this.#rows.renamedTable(before, after);
      return this.#add(`rename ${action.table}`, this.#dialect.renameTable(before, after, tools), {
        tables: [before, after],
      });
    }
    const after = catalogOf(to).get(action.table);
    const [old, renamed] = [tools.constraints(before), tools.constraints(after)];
    const columns = [{ before: before.column(action.column), after: after.column(action.to) }];
    const change = { before, after, columns, dropped: onlyIn(old, renamed), added: onlyIn(renamed, old) };
    this.#rows.renamedColumn(before, action.column, action.to);
    this.#add(`rename ${action.table}.${action.column}`, this.#dialect.renameColumn(change, tools), {
      tables: [before],
    });
  }

  #alterTables(run: readonly TableAction[], from: Schema, to: Schema): void {
    const [tools, dialect] = [this.#tools, this.#dialect];
    const changes = this.#changes.changes(run, from, to);
    const altersKeys = tools.flavor.capabilities.alterConstraints;
    const inTheWay = altersKeys ? keysInTheWay(changes, from, tools, dialect.foreignKeysNeedIndexes === true) : [];
    const returning = inTheWay.map(({ table, key }) => ({ table: catalogOf(to).get(table.fullName), key }));
    // Other tables' keys are checked against the new values of the columns that they refer to.
    const referring = [...new Set(returning.map(({ table }) => table))].filter(
      (table) => !changes.some(({ after }) => after === table),
    );
    const unchanged = referring.map((table) => ({ before: table, after: table, columns: [], dropped: [], added: [] }));
    const checks = this.#rows.changed([...changes, ...unchanged]);
    this.#checks.push(...checks);
    for (const one of altersKeys ? [...foreignKeysIn(changes, "dropped"), ...inTheWay] : []) {
      const steps = dialect.dropForeignKey!(one.table, one.key, tools);
      this.#add(`drop a foreign key of ${one.table.fullName}`, steps, { tables: [one.table] });
    }
    const early = this.#releaseNames(changes);
    for (const whole of changes) {
      const change = { ...whole, dropped: whole.dropped.filter((one) => !early.has(one)) };
      const [first, ...rest] = dialect.alterTable(altersKeys ? withoutForeignKeys(change) : change, tools);
      const label = `alter ${change.before.fullName}`;
      const needs = checks.filter(({ late }) => late?.table === change.before);
      this.#add(label, first ? [first] : [], { tables: [change.before], guarded: change, needs });
      this.#add(label, rest, { tables: [change.before] });
    }
    for (const { table, key } of altersKeys ? [...returning, ...foreignKeysIn(changes, "added")] : []) {
      this.#add(`add a foreign key to ${table.fullName}`, dialect.addForeignKey!(table, key, tools), {
        tables: [table],
      });
    }
  }

  /** Drops what has a name that another table is about to use, where all the tables of a schema share such names. */
  #releaseNames(changes: readonly TableChange[]): Set<TableConstraint> {
    const { alterConstraints } = this.#tools.flavor.capabilities;
    const ownsIndexes = this.#dialect.foreignKeysNeedIndexes === true;
    const isShared = ({ kind }: TableConstraint): boolean =>
      kind === "check"
        ? alterConstraints
        : kind !== "foreignKey" && !ownsIndexes && (kind === "index" || alterConstraints);
    const released = changes.flatMap((change) => {
      const { before } = change;
      const wanted = changes.flatMap((other) => (other === change ? [] : other.added.map(({ newName }) => newName)));
      const dropped = change.dropped.filter((one) => isShared(one) && wanted.includes(one.newName));
      if (dropped.length === 0) return [];
      const steps = this.#dialect.alterTable({ before, after: before, columns: [], dropped, added: [] }, this.#tools);
      this.#add(`alter ${before.fullName}`, steps, { tables: [before] });
      return dropped;
    });
    return new Set(released);
  }

  #ownCode(action: ActionOf<"sql" | "data">): void {
    const { flavor } = this.#tools;
    if (action.op === "data") {
      const tables = Object.fromEntries(action.tables.map((name) => [name, catalogOf(this.#schema).get(name)]));
      this.#add("data step", [{ sql: [], changesRows: true }], { data: { work: action.work, tables } });
    } else {
      const given = forDatabase(action.sql, flavor) as string | readonly string[] | null | undefined;
      if (given === undefined) {
        const database = flavor.family ?? flavor.name;
        throw new UnsupportedError(
          `op.sql() has no SQL for ${database}. Give it some, or ${database}: null if none is needed.`,
        );
      }
      const alone = action.transaction === false;
      const steps = [given ?? []]
        .flat()
        .map((sql) => ({ sql: [sql], alone, changesRows: !alone && CHANGES_ROWS.test(sql) }));
      this.#add("SQL", steps, { isRaw: true });
      this.#schema = apply(this.#schema, action);
      if (steps.length === 0 && action.effect.length === 0) return;
    }
    this.#rows.forget();
    if (!this.#checksAreCarried) return;
    this.#checks = [];
    this.#checksAreCarried = false;
  }
}
