// Finds the mutants that a scenario catches on one database. All that are left are on together, for one pass of the
// scenarios, and each failure is traced to one of them by halving.
import type { Journal } from "./journal.js";
import { isFailure, Runner, withRunner, type Outcome, type Site } from "./runner.js";
import type { Scenario } from "./scenarios.js";

/** A scenario that takes longer is first timed with no mutant on. */
const FIRST_LIMIT_MS = 8000;
const UNMUTATED_LIMIT_MS = 120_000;

/** Past this, a scenario is taken to hang. */
const limitAfter = ({ milliseconds }: Outcome): number => 3000 + 5 * milliseconds;

export interface Trial {
  readonly journal: Journal;
  readonly jobs: number;
  say(line: string): void;
}

/** Runs the scenario in question with just these mutants on. */
type Attempt = (active: readonly number[]) => Promise<Outcome>;

/** One job of a pass. */
class Judge {
  /** Runs each scenario with all the mutants that are left. */
  #pass: Runner | undefined;
  /** Loaded with no mutant, and switches them for one scenario at a time, which spares starting a process. */
  #bench: Runner | undefined;

  constructor(
    private readonly site: Site,
    private readonly trial: Trial,
    /** How many scenarios each mutant has got through. */
    private readonly passes: Map<number, number>,
  ) {}

  /** Goes on until the scenario passes with the mutants that are left, or none of them explains its failure. */
  async settle(scenario: Scenario): Promise<void> {
    const { journal, say } = this.trial;
    let usual: Outcome | undefined;
    for (;;) {
      const [isNew, left] = [this.#pass === undefined, journal.left];
      const pass = (this.#pass ??= await Runner.start(this.site, left));
      const limit = usual ? limitAfter(usual) : FIRST_LIMIT_MS;
      const outcome = await pass.run(scenario, left, limit);
      journal.noteReached(pass.met);
      if (!isFailure(outcome)) return outcome.reached.forEach((one) => this.passes.set(one, this.#passesOf(one) + 1));
      if (outcome.status === "lost") await this.#endPass();

      usual ??= await this.#unmutated(scenario, UNMUTATED_LIMIT_MS);
      const title = `${scenario.file}: ${scenario.name}`;
      if (isFailure(usual)) return say(`Left out, since it fails with no mutant: ${title}: ${usual.error}`);
      const patience = limitAfter(usual);
      if (outcome.status === "lost" && patience > limit) continue;

      const switched: Attempt = (active) => this.#onBench(scenario, active, patience);
      if (await this.#trace(scenario, outcome.reached, switched, patience)) continue;
      // Some mutants act as the library loads, or through what it computes once.
      await this.#endPass();
      if (!isNew) continue;
      const afresh: Attempt = (active) => withRunner(this.site, active, (one) => one.run(scenario, active, patience));
      const traced = await this.#trace(scenario, pass.met, afresh, patience);
      if (!traced && journal.left.length === left.length) return say(`No one mutant explains a failure of ${title}`);
    }
  }

  async close(): Promise<void> {
    await this.#endPass();
    await this.#endBench();
  }

  #passesOf(mutant: number): number {
    return this.passes.get(mutant) ?? 0;
  }

  async #endPass(): Promise<void> {
    await this.#pass?.close();
    this.#pass = undefined;
  }

  async #endBench(): Promise<void> {
    await this.#bench?.close();
    this.#bench = undefined;
  }

  async #onBench(scenario: Scenario, active: readonly number[], limit: number): Promise<Outcome> {
    const outcome = await (this.#bench ??= await Runner.start(this.site, [])).run(scenario, active, limit);
    if (outcome.status === "lost" || (isFailure(outcome) && active.length === 0)) await this.#endBench();
    return outcome;
  }

  /** An earlier mutant may have left the process unfit, so a new one has the last word. */
  async #unmutated(scenario: Scenario, limit: number): Promise<Outcome> {
    const wasUsed = this.#bench !== undefined;
    const outcome = await this.#onBench(scenario, [], limit);
    return isFailure(outcome) && wasUsed ? this.#onBench(scenario, [], UNMUTATED_LIMIT_MS) : outcome;
  }

  /** A mutant is caught when, alone, it makes a scenario fail twice that passes between those two times without it. */
  async #trace(scenario: Scenario, met: readonly number[], attempt: Attempt, limit: number): Promise<boolean> {
    const { journal } = this.trial;
    const search = async (among: readonly number[]): Promise<boolean> => {
      if (among.length === 0 || !isFailure(await attempt(among))) return false;
      const half = among.length >> 1;
      if (half > 0) return (await search(among.slice(0, half))) || search(among.slice(half));
      if (isFailure(await this.#unmutated(scenario, limit))) return false;
      const again = await attempt(among);
      if (!isFailure(again)) return false;
      journal.noteCatch(among[0], { database: this.site.database, by: scenario.key, error: again.error });
      return true;
    };
    // The likeliest culprit has got through the fewest other scenarios.
    const suspects = met.filter((one) => !journal.catchOf(one)).sort((a, b) => this.#passesOf(a) - this.#passesOf(b));
    return (await search(suspects.slice(0, 1))) || search(suspects.slice(1));
  }
}

/** The jobs take a feature file at a time, since its scenarios share their tables. */
export async function judgeAll(site: Site, scenarios: readonly Scenario[], trial: Trial): Promise<void> {
  const start = await withRunner(site, [], (runner) => runner.started);
  if (isFailure(start)) throw new Error(`With no mutant, ${site.database} could not be opened: ${start.error}`);
  const files = [...new Set(scenarios.map(({ file }) => file))];
  const passes = new Map<number, number>();
  const work = async (): Promise<void> => {
    const judge = new Judge(site, trial, passes);
    try {
      for (let file = files.shift(); file !== undefined && trial.journal.left.length > 0; file = files.shift()) {
        const own = scenarios.filter((scenario) => scenario.file === file);
        for (const scenario of own) await judge.settle(scenario);
        trial.journal.noteCleared(site.database, own);
      }
    } finally {
      await judge.close();
    }
  };
  await Promise.all(Array.from({ length: trial.jobs }, work));
}
