// Runs the steps of one migration. Steps that can share a transaction do, together with the ledger's record of them.
// Any other step is recorded before it is sent, with a fingerprint by which a later run sees whether it took effect.
import { DatabaseError, DataError, DeadlockError, LockTimeoutError } from "../../engine/errors.js";
import { counted, MigrationError, MigrationRowsError, oneLine } from "../errors.js";
import { digest } from "../history/actions.js";
import type { Step } from "../plan/planner.js";
import type { RowCheck } from "../plan/row-checks.js";
import type { Database } from "./database.js";
import type { Entry, Ledger, Progress } from "./ledger.js";
import { Overtaken, pause } from "./lock.js";
import type { Settings } from "./settings.js";

export interface Job {
  readonly direction: "up" | "down";
  readonly steps: readonly Step[];
  /** The entry as it is once the migration is applied. */
  readonly entry: Entry;
  /** What the ledger holds now. */
  readonly recorded: Entry | undefined;
}

function hashOf(steps: readonly Step[], count: number): string {
  return digest(
    steps
      .slice(0, count)
      .flatMap(({ label, sql }) => [label, ...sql])
      .join("\n"),
  );
}

/** The number of steps that an earlier run did. The rest may have been mended since. */
export function stepsDone({ steps, recorded, entry }: Job): number {
  const progress = recorded?.progress;
  if (progress === undefined) return 0;
  if (progress.done <= steps.length && progress.hash === hashOf(steps, progress.done)) return progress.done;
  throw new MigrationError(
    `Migration ${entry.name} stopped after ${counted(progress.done, "step")}, and has been changed in those. ` +
      "Restore them: only what has not run can be mended.",
  );
}

export class Runner {
  readonly #database: Database;
  readonly #ledger: Ledger;
  readonly #settings: Settings;
  readonly #job: Job;
  readonly #passed = new Set<RowCheck>();
  #done: number;
  #isRecorded: boolean;
  /** The step at work, for messages. */
  #at = 0;
  /** The ledger as this process last saw it, where there is no lock to keep others from it. */
  #mark: string | undefined;

  constructor(database: Database, ledger: Ledger, settings: Settings, job: Job, mark: string | undefined) {
    this.#database = database;
    this.#ledger = ledger;
    this.#settings = settings;
    this.#job = job;
    this.#done = stepsDone(job);
    this.#isRecorded = job.recorded !== undefined;
    this.#mark = mark;
  }

  /** Gives the ledger's new mark. */
  async run(): Promise<string | undefined> {
    const { steps, recorded } = this.#job;
    try {
      const doubt = recorded?.progress?.doubt;
      if (doubt !== undefined && this.#done < steps.length && (await this.#fingerprint(steps[this.#done])) !== doubt)
        this.#done++;
      do {
        const next = steps.at(this.#done);
        await this.#retrying(() => (next !== undefined && this.#isAlone(next) ? this.#alone(next) : this.#together()));
      } while (this.#done < steps.length);
    } catch (error) {
      throw this.#explained(error);
    }
    return this.#mark;
  }

  #isAlone({ alone, changesRows }: Step): boolean {
    return alone === true || !(changesRows || this.#database.connection.capabilities.transactionalDdl);
  }

  /** A dialect's step that runs alone by its own wish can be run again, so there is no doubt to settle. */
  async #fingerprint(step: Step): Promise<string | undefined> {
    return step.alone && !step.isRaw ? undefined : this.#database.fingerprint(step.tables);
  }

  async #retrying(work: () => Promise<void>): Promise<void> {
    const { retries, report } = this.#settings;
    for (let attempt = 0; ; attempt++) {
      try {
        return await work();
      } catch (error) {
        const isInTheWay = error instanceof LockTimeoutError || error instanceof DeadlockError;
        if (!isInTheWay || attempt >= retries || this.#mark !== undefined) throw error;
        report({
          kind: "retrying",
          migration: this.#job.entry.name,
          message: "A table is in use. Letting others by, then trying again.",
        });
        await pause(Math.min(100 * 2 ** attempt, 5000));
      }
    }
  }

  async #together(): Promise<void> {
    const { steps } = this.#job;
    const { connection, dialect, query } = this.#database;
    let end = this.#done;
    // Where DDL commits by itself, a data step might hold some, so each has a transaction of its own.
    const most = connection.capabilities.transactionalDdl ? steps.length : Math.min(steps.length, end + 1);
    while (end < most && !this.#isAlone(steps[end])) end++;
    const keys = steps.slice(this.#done, end).some((step) => step.withoutForeignKeys) ? dialect.foreignKeys : undefined;
    const turnOn = await keys?.turnOff(query);
    if (keys && !turnOn)
      this.#database.refuse(
        "Foreign keys cannot be turned off on this connection, so a table cannot be rebuilt safely.",
      );
    try {
      this.#mark = await connection.transaction(async () => {
        await this.#checkMark();
        const broken = await keys?.violations(query);
        for (let at = this.#done; at < end; at++) {
          await this.#prepare(at);
          await this.#perform(steps[at]);
        }
        for (const [table, count] of (await keys?.violations(query)) ?? []) {
          const more = count - (broken!.get(table) ?? 0);
          if (more > 0)
            throw new MigrationRowsError(
              `${counted(more, "row")} of ${table} would refer to nothing. Correct or delete those first.`,
            );
        }
        await this.#record(end);
        return this.#mark && this.#ledger.mark();
      });
    } finally {
      await turnOn?.();
    }
    this.#isRecorded = true;
    this.#done = end;
  }

  async #alone(step: Step): Promise<void> {
    await this.#prepare(this.#done);
    const doubt = await this.#fingerprint(step);
    await this.#recordNow(this.#done, doubt);
    try {
      await this.#perform(step);
    } catch (error) {
      // The database refused, so there is no doubt. If the connection is lost, there is.
      if (!this.#database.connection.invalidated) await this.#recordFailure(step).catch(() => undefined);
      throw error;
    }
    await this.#recordNow(this.#done + 1);
    this.#done++;
  }

  /** A migration of which nothing has happened is not unfinished. An online form may leave something when it fails. */
  async #recordFailure(step: Step): Promise<void> {
    if (this.#done > 0 || step.alone) return this.#recordNow(this.#done);
    const { direction, entry } = this.#job;
    await (direction === "up" ? this.#ledger.remove(entry.name) : this.#ledger.write(entry, false));
    this.#isRecorded = direction === "down";
  }

  async #recordNow(done: number, doubt?: string): Promise<void> {
    if (this.#mark === undefined) await this.#record(done, doubt);
    else {
      this.#mark = await this.#database.connection.transaction(async () => {
        await this.#checkMark();
        await this.#record(done, doubt);
        return this.#ledger.mark();
      });
    }
    this.#isRecorded = true;
  }

  async #checkMark(): Promise<void> {
    if (this.#mark !== undefined && (await this.#ledger.mark()) !== this.#mark) throw new Overtaken();
  }

  #record(done: number, doubt?: string): Promise<void> {
    const { steps, direction, entry } = this.#job;
    if (done === steps.length)
      return direction === "up" ? this.#ledger.write(entry, !this.#isRecorded) : this.#ledger.remove(entry.name);
    const progress: Progress = { done, hash: hashOf(steps, done), doubt };
    return this.#ledger.write(
      { ...entry, state: direction === "up" ? "applying" : "reverting", progress },
      !this.#isRecorded,
    );
  }

  async #prepare(at: number): Promise<void> {
    const { steps, entry } = this.#job;
    const { label, checks = [], needs = [], guarded } = steps[(this.#at = at)];
    const report = (message: string): void => this.#settings.report({ kind: "step", migration: entry.name, message });
    if (checks.length > 0) report("checking the rows");
    const problems = new Map<string, string>();
    const ask = async (check: RowCheck, sql: string | undefined, isLastChance: boolean): Promise<void> => {
      if (sql === undefined || problems.has(check.subject)) return;
      const problem = await this.#problemOf(check, sql, isLastChance);
      if (problem !== undefined) problems.set(check.subject, problem);
    };
    for (const check of checks) await ask(check, check.sql, false);
    for (const check of needs) if (!this.#passed.has(check)) await ask(check, check.late!.sql, true);
    if (problems.size > 0) throw new MigrationRowsError([...problems.values()].join(" "));
    if (guarded) await this.#database.guard(guarded);
    report(`${label} (step ${at + 1} of ${steps.length})`);
  }

  async #problemOf(check: RowCheck, sql: string, isLastChance: boolean): Promise<string | undefined> {
    const { subject, problem, fix, vital } = check;
    const { connection, query } = this.#database;
    try {
      const needsSavepoint = connection.inTransaction && connection.capabilities.abortsOnError;
      const [[count]] = await (needsSavepoint ? connection.savepoint(() => query(sql)) : query(sql));
      this.#passed.add(check);
      return Number(count) === 0 ? undefined : `${subject} ${problem} in ${counted(Number(count), "row")}. ${fix}`;
    } catch (error) {
      if (error instanceof DataError && vital) return `${subject} ${problem} in some rows (${oneLine(error)}). ${fix}`;
      // A check may need a function or a type that the migration has yet to make. It is then asked
      // again before its own step, or the database judges for itself.
      const isUnanswerable = error instanceof DatabaseError && ["DATABASE", "DATA"].includes(error.code);
      if (!isUnanswerable || isLastChance || (vital && this.#mark !== undefined)) throw error;
      return undefined;
    }
  }

  async #perform(step: Step): Promise<void> {
    const database = this.#database;
    if (step.data) await step.data.work({ connection: database.connection, tables: step.data.tables });
    for (const sql of (await step.resolve?.(database)) ?? step.sql) await database.send(sql);
  }

  #explained(error: unknown): unknown {
    if (error instanceof Overtaken || (error instanceof LockTimeoutError && this.#mark !== undefined)) return error;
    const { steps, entry, direction } = this.#job;
    const isUntouched = this.#done === 0 && !this.#database.connection.invalidated && !steps[0]?.alone;
    const outcome = isUntouched
      ? "Nothing was changed."
      : `What was done is recorded, and migrate ${direction} goes on from there.`;
    if (error instanceof MigrationRowsError)
      return new MigrationRowsError(`Migration ${entry.name} cannot run: ${error.message} ${outcome}`);
    const place = steps.length === 0 ? "" : ` at step ${this.#at + 1} of ${steps.length} (${steps[this.#at].label})`;
    return new MigrationError(
      `Migration ${entry.name} failed${place}: ${oneLine(error).replace(/[^.?!]$/, "$&.")} ${outcome}`,
      { cause: error },
    );
  }
}
