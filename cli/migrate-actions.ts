import { existsSync } from "node:fs";
import { relative } from "node:path";
import { createInterface } from "node:readline/promises";
import { printable } from "../dialect-matrix/reports/summary.js";
import { ArgumentError, createEngine, DatabaseError, type Engine } from "../reference-impl/index.js";
import * as migrate from "../reference-impl/migrate.js";
import { Project, type Places } from "./migrate-config.js";

interface Flags extends Places {
  readonly name?: string;
  readonly to?: string;
  readonly rename?: string[];
  readonly drop?: string[];
  readonly empty?: boolean;
  readonly online?: boolean;
  readonly check?: boolean;
  readonly lockTimeout?: number;
  readonly retries?: number;
  readonly wait?: number;
}

const NOT_AS_IT_SHOULD_BE = 1;
/** Milliseconds after which a step is shown, and then shown again. */
const [SLOW, AGAIN] = [2000, 15_000];

const say = (line: string): void => void process.stdout.write(printable(`${line}\n`));
const warn = (line: string): void => void process.stderr.write(printable(`${line}\n`));

function fail(lines: readonly string[]): void {
  lines.forEach(say);
  process.exitCode = NOT_AS_IT_SHOULD_BE;
}

/** A step is shown once it turns out to be slow. One that keeps the process busy can only be shown beforehand. */
function progress(showsAll: boolean): { onProgress(event: migrate.MigrationEvent): void; stop(): void } {
  let timer: NodeJS.Timeout | undefined;
  const stop = (): void => clearTimeout(timer);
  const onProgress = ({ kind, message }: migrate.MigrationEvent): void => {
    stop();
    const start = performance.now();
    const show = (): void => {
      say(`  ${message}: ${Math.round((performance.now() - start) / 1000)} s so far`);
      timer = setTimeout(show, AGAIN).unref();
    };
    if (kind === "warning") warn(`warning: ${message}`);
    else if (kind !== "step") say(message);
    else if (showsAll) say(`  ${message}`);
    else timer = setTimeout(show, SLOW).unref();
  };
  return { onProgress, stop };
}

/** A command that only reads must not make a new, empty database file of a mistyped path. */
async function onDatabase<T>(project: Project, makesFile: boolean, work: (engine: Engine) => Promise<T>): Promise<T> {
  const named = createEngine(project.url);
  const path = named.dialect.urlStyle === "file" ? named.url.database : undefined;
  const isMissing = !makesFile && path !== undefined && path !== ":memory:" && !existsSync(path);
  if (isMissing) warn(`warning: There is no database at ${path} yet.`);
  const engine = isMissing ? createEngine(`${named.url.scheme}://`) : named;
  try {
    return await work(engine);
  } finally {
    await engine.dispose();
  }
}

async function change(
  project: Project,
  flags: Flags,
  run: typeof migrate.up,
  idle: string,
): Promise<migrate.MigrateResult> {
  const { to, lockTimeout, retries, wait } = flags;
  const migrations = await project.migrations();
  return onDatabase(project, run === migrate.up, async (engine) => {
    const { onProgress, stop } = progress(!engine.flavor.capabilities.server);
    const result = await run(engine, { migrations, to, lockTimeout, retries, wait, onProgress }).finally(stop);
    if (result.migrations.length === 0) say(idle);
    return result;
  });
}

function renamesIn(flags: readonly string[]): Record<string, string> {
  const pairs = flags.map((flag) => {
    const pair = /^([^=]+)=(.+)$/.exec(flag)?.slice(1);
    if (pair === undefined) throw new ArgumentError("--rename takes OLD=NEW, such as users.name=users.full_name.");
    return pair;
  });
  const twice = pairs.find(([old, name]) => pairs.some((other) => other[0] === old && other[1] !== name));
  if (twice !== undefined) throw new ArgumentError(`${twice[0]} cannot have two new names.`);
  return Object.fromEntries(pairs) as Record<string, string>;
}

/** Gives the new name, null to drop it, or undefined for no answer. */
async function ask({ kind, name, candidates }: migrate.MigrationQuestion): Promise<string | null | undefined> {
  const choices = [...candidates.map((other) => `renamed to ${other}`), "dropped, with its data"];
  const terminal = createInterface({ input: process.stdin, output: process.stdout });
  say(`The ${kind} ${name} is no longer in the models. It is:`);
  choices.forEach((choice, at) => say(`  ${at + 1}) ${choice}`));
  const closed = new Promise<string>((resolve) => terminal.once("close", () => resolve("")));
  const chosen = Number(await Promise.race([terminal.question("Type its number: ").catch(() => ""), closed])) - 1;
  terminal.close();
  return chosen === candidates.length ? null : candidates[chosen];
}

async function generate(project: Project, flags: Flags): Promise<void> {
  const { name, empty, online, check } = flags;
  if (check && (empty ?? online ?? flags.rename ?? flags.drop))
    throw new ArgumentError("--check writes nothing, so it takes no --rename, --drop, --empty or --online.");
  if (!check && name === undefined)
    throw new ArgumentError("Give the migration a name, as in: alkahest migrate generate add_email");
  const [renames, drops] = [renamesIn(flags.rename ?? []), [...(flags.drop ?? [])]];
  const models = empty ? undefined : await project.models();
  const migrations = await project.migrations({ mayBeMissing: true });
  if (check) {
    const changes = await migrate.ungenerated({ models, migrations });
    if (changes.length === 0) return say("The migrations hold all of the models.");
    return fail(["The models have changes that no migration holds:", ...changes.map((one) => `  ${one}`)]);
  }
  for (;;) {
    try {
      const { dir, extension } = project;
      const made = await migrate.generate({
        name: name!,
        models,
        migrations,
        dir,
        extension,
        renames,
        drops,
        empty,
        online,
      });
      if (made === undefined) return say("The migrations hold all of the models, so nothing was written.");
      say(`Wrote ${relative(".", made.path!)}`);
      return made.notes.forEach(({ risk, message }) => say(`  ${risk}: ${message}`));
    } catch (error) {
      if (!(error instanceof migrate.MigrationQuestionError) || !process.stdin.isTTY || !process.stdout.isTTY)
        throw error;
      // An answer may settle or raise other questions, so they are asked one at a time.
      const [question] = error.questions;
      const answer = await ask(question);
      if (answer === undefined) throw error;
      if (answer === null) drops.push(question.name);
      else renames[question.name] = answer;
    }
  }
}

const ACTIONS = {
  generate,
  up: (project: Project, flags: Flags) => change(project, flags, migrate.up, "Nothing is pending."),
  down: (project: Project, flags: Flags) => change(project, flags, migrate.down, "There is nothing to take back."),

  async baseline(project: Project, flags: Flags) {
    const { migrations } = await change(project, flags, migrate.baseline, "All are recorded already.");
    for (const name of migrations) say(`Recorded ${name}`);
  },

  async status(project: Project) {
    const migrations = await project.migrations();
    const statuses = await onDatabase(project, false, (engine) => migrate.status(engine, { migrations }));
    const lines = statuses.map(
      ({ name, state }) => `${(state === "changed" ? "changed since applied" : state).padEnd(10)}  ${name}`,
    );
    if (statuses.some(({ state }) => state !== "applied" && state !== "pending")) fail(lines);
    else say(lines.join("\n") || "There are no migrations.");
  },

  async sql(project: Project, { to }: Flags) {
    const migrations = await project.migrations();
    const script = await onDatabase(project, false, (engine) => migrate.pendingSql(engine, { migrations, to }));
    process.stdout.write(script || "-- Nothing is pending.\n");
  },

  async verify(project: Project) {
    const migrations = await project.migrations();
    const differences = await onDatabase(project, false, (engine) => migrate.verify(engine, { migrations }));
    if (differences.length === 0) say("The database is as its migrations say.");
    else fail(differences.map(({ message }) => message));
  },
};

export type ActionName = keyof typeof ACTIONS;

export async function perform(action: ActionName, flags: Flags): Promise<void> {
  try {
    await ACTIONS[action](await Project.open(flags), flags);
  } catch (error) {
    if (!(error instanceof migrate.MigrationError || error instanceof DatabaseError)) throw error;
    warn(`error: ${error.message}`);
    process.exitCode = NOT_AS_IT_SHOULD_BE;
  }
}
