// What can be done with a history and a database.
import type { Engine } from "../../engine/engine.js";
import { checkOptions } from "../../sql/checks.js";
import { ArgumentError, CompileError } from "../../sql/errors.js";
import { fullNameOf } from "../../sql/schema/schema-object.js";
import { MigrationError, oneLine } from "../errors.js";
import type { Action } from "../history/actions.js";
import { invert } from "../history/apply.js";
import type { Replayed } from "../history/history.js";
import { loadHistory, SOURCE_OPTIONS, type MigrationSource } from "../history/load.js";
import { planSteps, type Step } from "../plan/planner.js";
import type { Schema } from "../schema/state.js";
import type { Difference } from "./compare.js";
import { withDatabase, type Database } from "./database.js";
import { Ledger, type Entry } from "./ledger.js";
import { exclusively } from "./lock.js";
import { Runner, stepsDone, type Job } from "./runner.js";
import { scriptOf } from "./script.js";
import { settingsFrom, type MigrateOptions, type Settings } from "./settings.js";
import { Standing, type MigrationStatus } from "./standing.js";
import { differencesFrom } from "./verify.js";

/** What a run did. */
export interface MigrateResult {
  /** The migrations that this call applied, took back or recorded, in order. */
  readonly migrations: readonly string[];
  /** What a person should know, such as the data that did not come back. */
  readonly warnings: readonly string[];
}

function plan({ tools, dialect }: Database, name: string, actions: () => readonly Action[], before: Schema): Step[] {
  try {
    return planSteps(actions(), before, tools, dialect);
  } catch (cause) {
    if (!(cause instanceof ArgumentError || cause instanceof CompileError)) throw cause;
    throw new MigrationError(
      `Migration ${name} cannot run on ${tools.flavor.name}: ${oneLine(cause)} Nothing was changed.`,
      { cause },
    );
  }
}

/** All are planned before any runs, so that one which this database cannot take stops the whole run. */
function jobsUp(database: Database, standing: Standing): Job[] {
  const { unfinished, pending, entries } = standing;
  standing.refuseChanged();
  if (unfinished && entries.get(unfinished.name)!.state === "reverting") {
    throw new MigrationError(`Migration ${unfinished.name} is half taken back. Finish that with migrate down.`);
  }
  const todo = [...(unfinished ? [unfinished] : []), ...pending];
  if (todo.length > 0) standing.refuseUnknown();
  let next = standing.nextPosition;
  return todo.map(({ name, checksum, actions, before }) => {
    const recorded = entries.get(name);
    const entry: Entry = { name, checksum, state: "applied", position: recorded?.position ?? next++ };
    return { direction: "up", steps: plan(database, name, () => actions, before), entry, recorded };
  });
}

function lostBy({ name, actions, before }: Replayed): string[] {
  const holdsRows = (table: string): boolean => before.tables.get(table)?.definition.view === undefined;
  const made = new Set(actions.flatMap((one) => (one.op === "createTable" ? fullNameOf(one.table) : [])));
  return actions.flatMap((action) => {
    if (action.op === "dropTable" && holdsRows(action.table))
      return `${name}: the table ${action.table} comes back empty.`;
    if (action.op === "dropColumn")
      return `${name}: the column ${action.table}.${action.column} comes back without its values.`;
    if (action.op === "createTable" && !action.table.definition.view)
      return `${name}: the rows of ${fullNameOf(action.table)} go with the table.`;
    if (action.op === "alterColumn" && action.fill)
      return `${name}: the NULLs of ${action.table}.${action.column.name} stay filled.`;
    const isLost = action.op === "addColumn" && !action.column.computed && !made.has(action.table);
    return isLost ? `${name}: the values of ${action.table}.${action.column.name} go with the column.` : [];
  });
}

/** Takes the lock, and does the jobs that `choose` makes of the ledger. */
async function migrate(
  database: Database,
  settings: Settings,
  choose: (entries: readonly Entry[], warn: (message: string) => void) => Job[],
): Promise<MigrateResult> {
  const ledger = new Ledger(database);
  const migrations: string[] = [];
  const warnings = new Set<string>();
  const warn = (message: string): void => {
    if (!warnings.has(message)) settings.report({ kind: "warning", message });
    warnings.add(message);
  };
  await exclusively(database, settings, async () => {
    const entries = await ledger.read();
    const jobs = choose(entries, warn);
    if (jobs.length === 0) return;
    await ledger.create();
    let mark = database.dialect.tryLock ? undefined : await ledger.markOf(entries);
    for (const job of jobs) {
      const { name: migration } = job.entry;
      const [doing, done] = job.direction === "up" ? ["Applying", "Applied"] : ["Taking back", "Took back"];
      settings.report({ kind: "started", migration, message: `${doing} ${migration}` });
      mark = await new Runner(database, ledger, settings, job, mark).run();
      migrations.push(migration);
      settings.report({ kind: "finished", migration, message: `${done} ${migration}` });
    }
  });
  // MySQL converts a prepared statement's values to the types that its columns had when it was first prepared.
  const { capabilities, engine } = database.connection;
  if (migrations.length > 0 && capabilities.server) await engine.pool.dispose();
  return { migrations, warnings: [...warnings] };
}

/** Applies the migrations that the database lacks, and finishes one that was cut short. Many processes may call it at once. */
export async function up(engine: Engine, options: MigrateOptions): Promise<MigrateResult> {
  const settings = settingsFrom("up()", options);
  const history = await loadHistory(options);
  return withDatabase("up()", engine, (database) =>
    migrate(database, settings, (entries, warn) => {
      const standing = new Standing(history, entries, options.to);
      const jobs = jobsUp(database, standing);
      // An older release may start while a newer one is rolled out.
      if (standing.unknown.length > 0) warn(standing.unknownWords);
      return jobs;
    }),
  );
}

/** Takes back the latest migration. With `to`, it takes back all that came after that one, and with "zero" all. */
export async function down(engine: Engine, options: MigrateOptions): Promise<MigrateResult> {
  const settings = settingsFrom("down()", options);
  const history = await loadHistory(options);
  const { to } = options;
  const last = to === undefined || (to === "zero" && !history.has(to)) ? undefined : history.find(to);
  let latest: string | undefined;
  return withDatabase("down()", engine, (database) =>
    migrate(database, settings, (entries, warn) => {
      const standing = new Standing(history, entries);
      const { begun, unfinished } = standing;
      standing.refuseUnknown();
      standing.refuseChanged();
      if (last !== undefined && !standing.entries.has(last))
        throw new MigrationError(`The database does not have ${last}. Use migrate up.`);
      const recorded = unfinished && standing.entries.get(unfinished.name)!;
      if (recorded?.state === "applying") {
        throw new MigrationError(
          `Migration ${recorded.name} is unfinished. Mend what stopped it, and finish it with migrate up.`,
        );
      }
      latest ??= begun.at(-1)?.name;
      const doomed =
        to === undefined
          ? begun.filter(({ name }) => name === latest)
          : begun.slice(begun.findIndex(({ name }) => name === last) + 1);
      const jobs = doomed.toReversed().map(({ name, actions, before, after }): Job => {
        const entry = standing.entries.get(name)!;
        const steps = plan(database, name, () => invert(before, actions), after);
        return {
          direction: "down",
          steps,
          recorded: entry,
          entry: { ...entry, state: "applied", progress: undefined },
        };
      });
      doomed.toReversed().flatMap(lostBy).forEach(warn);
      return jobs;
    }),
  );
}

/** Where each migration stands, in the order in which this database got them or will. It only reads. */
export async function status(engine: Engine, options: MigrationSource): Promise<MigrationStatus[]> {
  checkOptions("status()", options ?? null, SOURCE_OPTIONS);
  const history = await loadHistory(options);
  return withDatabase(
    "status()",
    engine,
    async (database) => new Standing(history, await new Ledger(database).read()).statuses,
  );
}

/** The SQL that `up` would send, as a script that also writes the ledger. It only reads. */
export async function pendingSql(engine: Engine, options: MigrationSource & { readonly to?: string }): Promise<string> {
  checkOptions("pendingSql()", options ?? null, [...SOURCE_OPTIONS, "to"]);
  const history = await loadHistory(options);
  return withDatabase("pendingSql()", engine, async (database) => {
    const ledger = new Ledger(database);
    const jobs = jobsUp(database, new Standing(history, await ledger.read(), options.to));
    return scriptOf(
      database,
      ledger,
      jobs.map((job) => ({ ...job, steps: job.steps.slice(stepsDone(job)) })),
    );
  });
}

/** The ways in which the database differs from the migrations that it has. It only reads. */
export async function verify(engine: Engine, options: MigrationSource): Promise<Difference[]> {
  checkOptions("verify()", options ?? null, SOURCE_OPTIONS);
  const history = await loadHistory(options);
  return withDatabase("verify()", engine, async (database) => {
    const standing = new Standing(history, await new Ledger(database).read());
    const words = {
      unfinished: "is unfinished",
      changed: "has changed since it was applied",
      unknown: "is in the ledger, and not in the history",
    };
    const ofLedger = standing.statuses.flatMap(({ name, state }): Difference[] => {
      if (state === "applied" || state === "pending") return [];
      return [
        { kind: state === "unknown" ? state : "changed", subject: name, message: `Migration ${name} ${words[state]}.` },
      ];
    });
    return [...ofLedger, ...(await differencesFrom(standing.schema, database))];
  });
}

/**
 * Records migrations as applied without running them, for a database that has their schema already. It refuses if
 * anything of that schema is missing or different. What the database has beyond it is named in the warnings.
 */
export async function baseline(engine: Engine, options: MigrateOptions): Promise<MigrateResult> {
  const settings = settingsFrom("baseline()", options);
  const history = await loadHistory(options);
  return withDatabase("baseline()", engine, (database) =>
    exclusively(database, settings, async () => {
      const ledger = new Ledger(database);
      const entries = await ledger.read();
      const standing = new Standing(history, entries, options.to);
      standing.refuseUnknown();
      standing.refuseChanged();
      const { unfinished, pending } = standing;
      const adopted = [...(unfinished ? [unfinished] : []), ...pending];
      const differences = await differencesFrom(adopted.at(-1)?.after ?? standing.schema, database);
      const faults = differences.filter(({ kind }) => kind !== "unknown").map(({ message }) => `\n  ${message}`);
      if (faults.length > 0)
        throw new MigrationError(
          `The database does not have the schema of these migrations, so nothing was recorded:${faults.join("")}`,
        );
      await ledger.create();
      await database.connection.transaction(async () => {
        await ledger.markOf(entries);
        let next = standing.nextPosition;
        for (const { name, checksum } of adopted) {
          const position = standing.entries.get(name)?.position;
          await ledger.write(
            { name, checksum, state: "applied", position: position ?? next++ },
            position === undefined,
          );
        }
      });
      const warnings = differences.map(({ message }) => message);
      for (const message of warnings) settings.report({ kind: "warning", message });
      return { migrations: adopted.map(({ name }) => name), warnings };
    }),
  );
}
