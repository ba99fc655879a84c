import type { Scenario } from "./scenarios.js";
import { keep, recall } from "./store.js";

interface Catch {
  readonly database: string;
  /** The scenario's key. */
  readonly by: string;
  readonly error?: string;
}

interface Entries {
  /** By database: the scenarios that have nothing to say of the mutants that are left. */
  cleared: Record<string, string[]>;
  caught: Record<number, Catch>;
  reached: number[];
}

/**
 * What is known of one build, which holds the library, the steps, the fixtures and the sample. A scenario is known by
 * its text, so a run that was cut short goes on, and one after the features alone have changed runs only what is new.
 */
export class Journal {
  readonly #name: string;
  readonly #entries: Entries;
  readonly #size: number;

  constructor(build: string, size: number, scenarios: readonly Scenario[], databases: readonly string[]) {
    this.#name = `runs/${build}-${databases.toSorted().join("-")}`;
    this.#size = size;
    this.#entries = recall<Entries>(this.#name) ?? { cleared: {}, caught: {}, reached: [] };
    const present = new Set(scenarios.map(({ key }) => key));
    for (const [mutant, { by }] of Object.entries(this.#entries.caught)) {
      if (present.has(by)) continue;
      delete this.#entries.caught[Number(mutant)];
      this.#entries.cleared = {};
    }
  }

  /** The mutants that are not caught, as positions in the sample. */
  get left(): number[] {
    return [...Array(this.#size).keys()].filter((mutant) => this.catchOf(mutant) === undefined);
  }

  untried(database: string, scenarios: readonly Scenario[]): Scenario[] {
    const cleared = new Set(this.#entries.cleared[database]);
    return scenarios.filter(({ key }) => !cleared.has(key));
  }

  noteCleared(database: string, scenarios: readonly Scenario[]): void {
    (this.#entries.cleared[database] ??= []).push(...scenarios.map(({ key }) => key));
    keep(this.#name, this.#entries);
  }

  catchOf(mutant: number): Catch | undefined {
    return this.#entries.caught[mutant];
  }

  noteCatch(mutant: number, found: Catch): void {
    this.#entries.caught[mutant] = found;
    keep(this.#name, this.#entries);
  }

  noteReached(mutants: readonly number[]): void {
    this.#entries.reached = [...new Set([...this.#entries.reached, ...mutants])];
  }

  wasReached(mutant: number): boolean {
    return this.#entries.reached.includes(mutant);
  }
}
