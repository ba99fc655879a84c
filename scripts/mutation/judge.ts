// Finds the mutants that a scenario catches on one database.
import type { Journal } from "./journal.js";
import type { Mutant } from "./mutants.js";
import { inPools, likeliestFirst } from "./order.js";
import { isFailure, Runner, withRunner, type Outcome, type Site } from "./runner.js";
import type { Scenario } from "./scenarios.js";

/** A mutant gets this much of its likeliest scenarios to itself. The rest it shares with the others that are left. */
const ALONE_MS = 300;
const UNKNOWN_LIMIT_MS = 180_000;
const AT_LOAD = "load";

/** Past this, a scenario is taken to hang. */
const limitAfter = ({ milliseconds }: Outcome): number => 3000 + 5 * milliseconds;

export interface Trial {
  readonly sample: readonly Mutant[];
  readonly scenarios: readonly Scenario[];
  readonly journal: Journal;
  readonly jobs: number;
  /** The database that the run begins with. Only there is coverage worth a pass of its own. */
  readonly first: string;
  say(line: string): void;
}

export class Judge {
  readonly #baseline: Record<string, Outcome | undefined>;
  readonly #untried: readonly Scenario[];
  #control: Promise<Runner> | undefined;
  #controlIsFree: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly site: Site,
    private readonly trial: Trial,
  ) {
    this.#baseline = trial.journal.baseline(site.database);
    const cleared = new Set(trial.journal.cleared(site.database));
    this.#untried = trial.scenarios.filter(({ key }) => !cleared.has(key));
  }

  async judgeAll(): Promise<void> {
    const { journal, sample, first, jobs } = this.trial;
    try {
      await this.#checkStart();
      if (this.site.database === first) {
        for (const scenario of this.#untried) await this.#baselineOf(scenario);
        journal.save();
        this.#tell("coverage");
        const queue = this.#left();
        const work = async (): Promise<void> => {
          while (queue.length > 0) await this.#tryAlone(queue.shift()!);
        };
        await Promise.all(Array.from({ length: jobs }, work));
        this.#tell("each mutant alone");
      }
      const reaching = new Map(this.#left().map((mutant) => [mutant, new Set(this.#reaching(mutant))]));
      for (const pool of inPools(this.#left(), sample)) await this.#tryTogether(pool, reaching);
      journal.cleared(this.site.database).push(...this.#untried.map(({ key }) => key));
      journal.save();
      this.#tell("the rest together");
    } finally {
      await (await this.#control)?.close();
    }
  }

  #tell(stage: string): void {
    this.trial.say(`${this.site.database}, ${stage}: ${this.#left().length} not caught`);
  }

  #left(): number[] {
    return [...this.trial.sample.keys()].filter((mutant) => this.trial.journal.catchOf(mutant) === undefined);
  }

  async #checkStart(): Promise<void> {
    const start = await (await (this.#control = Runner.start(this.site, []))).started;
    if (isFailure(start)) throw new Error(`With no mutant, ${this.site.database} could not be opened: ${start.error}`);
    this.#baseline[AT_LOAD] = start;
  }

  /** Runs a scenario with no mutant. */
  #runControl(scenario: Scenario): Promise<Outcome> {
    const running = this.#controlIsFree.then(async () => {
      const control = await (this.#control ??= Runner.start(this.site, []));
      const outcome = await control.run(scenario, UNKNOWN_LIMIT_MS);
      // What the library computes once in a process is not reached by a second run.
      const reached = [...new Set([...(this.#baseline[scenario.key]?.reached ?? []), ...outcome.reached])];
      this.#baseline[scenario.key] = { ...outcome, reached };
      this.trial.journal.noteReached(outcome.reached);
      if (isFailure(outcome)) {
        this.trial.say(`Left out, since it fails with no mutant: ${scenario.file}: ${scenario.name}: ${outcome.error}`);
        this.#control = undefined;
        await control.close();
      }
      return outcome;
    });
    this.#controlIsFree = running.catch(() => undefined);
    return running;
  }

  async #baselineOf(scenario: Scenario): Promise<Outcome> {
    return this.#baseline[scenario.key] ?? this.#runControl(scenario);
  }

  /** The scenarios that may reach a mutant: all of them, where it runs as the library loads or nothing is known. */
  #reaching(mutant: number): Scenario[] {
    const always = this.#baseline[AT_LOAD]!.reached.includes(mutant);
    return this.#untried.filter(({ key }) => {
      const known = this.#baseline[key];
      return known === undefined || (!isFailure(known) && (always || known.reached.includes(mutant)));
    });
  }

  #limitOf({ key }: Scenario): number {
    const known = this.#baseline[key] ?? this.trial.journal.baseline(this.trial.first)[key];
    return known?.status === "passed" ? limitAfter(known) : 30_000;
  }

  async #tryAlone(mutant: number): Promise<void> {
    const costOf = ({ key }: Scenario): number => this.#baseline[key]!.milliseconds;
    let spent = 0;
    const chosen = likeliestFirst(this.trial.sample[mutant], this.#reaching(mutant), costOf).filter(
      (scenario, at) => (spent += costOf(scenario)) <= ALONE_MS || at === 0,
    );
    if (chosen.length > 0) await this.#convict(mutant, chosen);
  }

  /** A mutant is caught when, alone, it makes a scenario fail twice that passes between those two times without it. */
  #convict(mutant: number, scenarios: readonly Scenario[]): Promise<boolean> {
    return withRunner(this.site, [mutant], async (runner) => {
      for (const scenario of scenarios) {
        const first = await runner.run(scenario, this.#limitOf(scenario));
        if (!isFailure(first)) continue;
        if (isFailure(await this.#runControl(scenario))) return false;
        const again = await (first.status === "lost"
          ? this.#runAfresh([mutant], scenario)
          : runner.run(scenario, this.#limitOf(scenario)));
        if (!isFailure(again)) return false;
        this.trial.journal.noteCatch(mutant, { database: this.site.database, by: scenario.key, error: again.error });
        return true;
      }
      return false;
    });
  }

  #runAfresh(active: readonly number[], scenario: Scenario): Promise<Outcome> {
    return withRunner(this.site, active, (runner) => runner.run(scenario, this.#limitOf(scenario)));
  }

  /** Mutants that have got this far mostly survive, so one pass with all of them on stands for a pass with each. */
  async #tryTogether(pool: readonly number[], reaching: ReadonlyMap<number, ReadonlySet<Scenario>>): Promise<void> {
    let active = [...pool];
    let queue = this.#untried;
    const passes = new Map<number, number>();
    for (;;) {
      queue = queue.filter((scenario) => active.some((mutant) => reaching.get(mutant)!.has(scenario)));
      if (queue.length === 0) return;
      const failure = await withRunner(this.site, active, async (runner) => {
        for (const [at, scenario] of queue.entries()) {
          const outcome = await runner.run(scenario, this.#limitOf(scenario));
          this.trial.journal.noteReached(runner.met);
          if (isFailure(outcome)) return { at, here: outcome.reached, met: runner.met };
          for (const mutant of outcome.reached) passes.set(mutant, (passes.get(mutant) ?? 0) + 1);
        }
        return undefined;
      });
      if (failure === undefined) return;
      // The likeliest culprit ran in this scenario, and has passed the fewest others.
      const record = (mutant: number): number => (failure.here.includes(mutant) ? (passes.get(mutant) ?? 0) : 1e9);
      const suspects = failure.met.toSorted((a, b) => record(a) - record(b));
      const culprit = await this.#findCulprit(queue[failure.at], suspects);
      active = active.filter((mutant) => mutant !== culprit);
      queue = queue.slice(culprit === undefined ? failure.at + 1 : failure.at);
    }
  }

  async #findCulprit(scenario: Scenario, suspects: readonly number[]): Promise<number | undefined> {
    if (isFailure(await this.#baselineOf(scenario))) return undefined;
    const search = async (among: readonly number[]): Promise<number | undefined> => {
      if (among.length === 1) return (await this.#convict(among[0], [scenario])) ? among[0] : undefined;
      if (among.length === 0 || !isFailure(await this.#runAfresh(among, scenario))) return undefined;
      const half = Math.floor(among.length / 2);
      return (await search(among.slice(0, half))) ?? search(among.slice(half));
    };
    return (await search(suspects.slice(0, 1))) ?? search(suspects.slice(1));
  }
}
