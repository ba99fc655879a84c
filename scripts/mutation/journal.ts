import type { Outcome } from "./runner.js";
import type { Scenario } from "./scenarios.js";
import { keep, recall } from "./store.js";

interface Catch {
  readonly database: string;
  /** The scenario's key. */
  readonly by: string;
  readonly error?: string;
}

interface Entries {
  /** By database and then by scenario: how it went with no mutant. */
  baseline: Record<string, Record<string, Outcome>>;
  /** By database: the scenarios that passed with every mutant that is not caught. */
  cleared: Record<string, string[]>;
  caught: Record<number, Catch>;
  reached: number[];
}

/**
 * What is known of one build, which holds the library, the steps, the fixtures and the sample. A scenario is known by
 * its text, so a run after the features alone have changed runs only what is new.
 */
export class Journal {
  readonly #name: string;
  readonly #entries: Entries;

  constructor(build: string, scenarios: readonly Scenario[], databases: readonly string[]) {
    this.#name = `runs/${build}-${databases.join("-")}`;
    this.#entries = recall<Entries>(this.#name) ?? { baseline: {}, cleared: {}, caught: {}, reached: [] };
    const present = new Set(scenarios.map(({ key }) => key));
    for (const [mutant, { by }] of Object.entries(this.#entries.caught)) {
      if (present.has(by)) continue;
      delete this.#entries.caught[Number(mutant)];
      this.#entries.cleared = {};
    }
  }

  baseline(database: string): Record<string, Outcome | undefined> {
    return (this.#entries.baseline[database] ??= {});
  }

  cleared(database: string): string[] {
    return (this.#entries.cleared[database] ??= []);
  }

  catchOf(mutant: number): Catch | undefined {
    return this.#entries.caught[mutant];
  }

  noteCatch(mutant: number, found: Catch): void {
    this.#entries.caught[mutant] = found;
    this.save();
  }

  noteReached(mutants: readonly number[]): void {
    for (const mutant of mutants) if (!this.wasReached(mutant)) this.#entries.reached.push(mutant);
  }

  wasReached(mutant: number): boolean {
    return this.#entries.reached.includes(mutant);
  }

  save(): void {
    keep(this.#name, this.#entries);
  }
}
