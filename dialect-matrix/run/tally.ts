import type { FlavorCapabilities, Capability } from "../../reference-impl/adapter.js";
import type { ScenarioReport } from "../report.js";
import type { Progress } from "./protocol.js";
import { rerunCommand } from "./rerun.js";
import type { Secrets } from "./secrets.js";
import type { Target } from "./targets.js";

/** An adapter that hangs once tends to hang everywhere, and each hang costs a whole timeout. */
const MOST_TIMEOUTS = 3;

function unmetRequirement(tags: readonly string[], capabilities: FlavorCapabilities): string | undefined {
  const requirements = tags.flatMap((tag) => /^@requires:(.+)/.exec(tag)?.[1] ?? []);
  return requirements.find(
    (name) => (capabilities[name.replace(/^!/, "") as Capability] ?? false) === name.startsWith("!"),
  );
}

/** Gathers one target's scenarios, masking passwords on the way in. */
export class Tally {
  readonly scenarios: ScenarioReport[] = [];
  #running: { scenario: ScenarioReport; stepsDone: number; since: number } | undefined;
  #timeouts = 0;

  constructor(
    private readonly target: Target,
    private readonly capabilities: FlavorCapabilities,
    private readonly secrets: Secrets,
    private readonly onScenario: (scenario: ScenarioReport) => void,
  ) {}

  get hangsTooOften(): boolean {
    return this.#timeouts >= MOST_TIMEOUTS;
  }

  take(progress: Progress): void {
    if (progress.kind === "began") this.#running = { scenario: progress.scenario, stepsDone: 0, since: Date.now() };
    if (progress.kind === "stepped" && this.#running) this.#running.stepsDone = progress.stepsDone;
    if (progress.kind !== "ended") return;
    if (progress.timedOut) this.#timeouts++;
    this.#add(progress.scenario);
  }

  /** Fails the scenario in which the process was lost, if it was in one. */
  lose(error: string): void {
    if (this.#running === undefined) return;
    const { scenario, stepsDone, since } = this.#running;
    const steps = scenario.steps.map((step, at) =>
      at > stepsDone ? step : { ...step, status: at < stepsDone ? ("passed" as const) : ("failed" as const) },
    );
    this.#add({ ...scenario, steps, error, milliseconds: Date.now() - since });
  }

  #add(given: ScenarioReport): void {
    this.#running = undefined;
    const mask = (text: string): string => this.secrets.mask(text);
    const requires = given.status === "skipped" ? unmetRequirement(given.tags, this.capabilities) : undefined;
    const unexcused = given.status === "skipped" && requires === undefined;
    const error = unexcused ? "It was skipped, though it requires nothing that the target disclaims." : given.error;
    const status = unexcused ? "failed" : given.status;
    const scenario: ScenarioReport = {
      ...given,
      status,
      sql: given.sql.map(({ sql, parameters }) => ({ sql: mask(sql), parameters: mask(parameters) })),
      error: error && mask(error),
      rerun: status === "failed" ? rerunCommand(this.target, given.location) : undefined,
      requires,
    };
    this.scenarios.push(scenario);
    this.onScenario(scenario);
  }
}
