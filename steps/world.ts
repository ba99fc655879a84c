import { setTimeout as sleep } from "node:timers/promises";
import type { DriverConnection } from "../reference-impl/engine/contract.js";
import type { Catalog } from "../reference-impl/sql/schema/catalog.js";
import type { Table } from "../reference-impl/sql/schema/table.js";
import { ScenarioTables } from "./database/scenario-tables.js";
import type { Store } from "./database/store.js";
import type { Target } from "./database/target.js";
import { buildFixture } from "./fixtures.js";
import { provideHelpers } from "./helpers.js";
import { library } from "./library.js";
import { expectError, outcomeOf, type Outcome } from "./outcome.js";
import { ProcessWatch } from "./process-watch.js";
import { Resources } from "./resources.js";
import { Scope } from "./scope.js";
import type { Phase, ScriptStep } from "./script.js";
import { Recorder, type Statement } from "./statements/recorder.js";
import { WriteLedger } from "./statements/write-ledger.js";
import { isErrorCode, readStep, type StepDefinition } from "./vocabulary/definition.js";
import { EXPECTS_FAILURE } from "./vocabulary/errors.js";

const HANG_UP_WAIT_MS = 1000;

/** All that one scenario has and does. */
export class World {
  readonly scope = new Scope(library);
  readonly process = new ProcessWatch();
  readonly writes = new WriteLedger();
  readonly tables: ScenarioTables;
  readonly recorder: Recorder;
  readonly resources: Resources;
  phase: Phase = "Given";
  /** What has reached the driver since the latest When. */
  statements: Statement[] = [];
  /** A statement of the suite's own that ended the scenario, which the recorder does not see. */
  refused: Pick<Statement, "sql" | "parameters"> | undefined;
  private position = -1;
  private latest: Outcome | undefined;
  private readonly serverIds = new Map<DriverConnection, number>();

  constructor(
    readonly target: Target,
    readonly store: Store,
    private readonly script: readonly ScriptStep[],
    private readonly tags: readonly string[],
  ) {
    this.tables = new ScenarioTables(target, store, () => this.tablesInScope());
    this.recorder = new Recorder({
      sent: (statement) => this.note(statement),
      rawTaken: () => store.distrust(),
      opened: (connection) => this.identify(connection),
    });
    this.resources = new Resources(target, this.recorder);
    provideHelpers(this);
  }

  /** Runs the scenario's next step, which is of this definition. */
  async perform(definition: StepDefinition): Promise<void> {
    try {
      await this.performNext(definition);
    } catch (error) {
      const { refused } = this.target.plain;
      if (refused && refused.error === error) this.refused = refused;
      const { blamed } = this.tables;
      if (blamed === undefined) throw error;
      throw new Error(`Set-up failed: ${String(error)}\nIn the step: ${this.script[blamed].step.text}`, {
        cause: error,
      });
    }
  }

  private async performNext(definition: StepDefinition): Promise<void> {
    const { step, phase, beginsAction } = this.script[++this.position];
    this.tables.step = this.position;
    const input = readStep(definition, step);
    if (phase !== "Given" || !definition.describesTables) await this.tables.build();
    this.phase = phase;
    if (beginsAction) {
      this.statements = [];
      this.writes.listedSinceAction = false;
    }
    await definition.run(this, input);
  }

  get result(): unknown {
    if (this.latest?.failed === false) return this.latest.value;
    throw new Error('There is no result. It comes from an "I run" step that did not fail.');
  }

  async useFixture(name: string, seeded: boolean): Promise<void> {
    const { names, seed } = await buildFixture(name, this.target.secondSchema);
    const { registry } = names as { registry?: { catalog: Catalog } };
    this.scope.bind(registry ? { catalog: registry.catalog, ...names } : names);
    await this.tables.provide(seeded ? seed : undefined);
  }

  async declareTables(code: string): Promise<void> {
    await this.scope.run(code);
    await this.tables.provide();
  }

  async act(code: string): Promise<void> {
    const outcome = (this.latest = await outcomeOf(() => this.scope.run(code)));
    if (!outcome.failed) this.scope.provide("result", outcome.value);
    else if (!EXPECTS_FAILURE.test(this.script[this.position].next?.text ?? "")) throw outcome.error;
  }

  /** How the action just before ended. */
  takeOutcome(): Outcome {
    if (this.latest && this.script[this.position - 1].step.text.startsWith("I run")) return this.latest;
    throw new Error('"it fails with" must come straight after an "I run" step.');
  }

  attempt(code: string): Promise<Outcome> {
    return outcomeOf(() => this.scope.evaluate(code));
  }

  expectFailure(outcome: Outcome, name: string, fragment: string | undefined): void {
    const type = isErrorCode(name) ? undefined : (this.scope.lookUp(name) as new () => unknown);
    if (!isErrorCode(name) && typeof type !== "function") throw new Error(`${name} is no class in scope.`);
    this.scope.provide("error", expectError(outcome, { name, type, fragment }));
  }

  async commit(): Promise<void> {
    for (const name of ["session", "connection"]) {
      await (this.scope.lookUp(name) as { commit(): Promise<void> } | undefined)?.commit();
    }
  }

  async closeConnectionsFromServer(): Promise<void> {
    const { testing } = this.store;
    if (!this.tags.includes("@requires:server") || !this.tags.includes("@requires:ownSession")) {
      throw new Error("This step needs the tags @requires:server and @requires:ownSession.");
    }
    if (!testing.connectionId || !testing.closeFromServer) {
      throw new Error("A dialect with the server capability needs testing.connectionId and testing.closeFromServer.");
    }
    const open = [...this.serverIds].filter(([connection]) => connection.alive);
    for (const [, id] of open) await this.target.plain.use((plain) => testing.closeFromServer?.(plain, id));
    // A server answers before it has hung up. A driver that notices only on its next call costs the whole wait.
    const deadline = performance.now() + HANG_UP_WAIT_MS;
    while (open.some(([{ alive }]) => alive) && performance.now() < deadline) await sleep(2);
  }

  /** Frees everything, and says what went wrong that no step noticed. */
  async finish(passed: boolean): Promise<string[]> {
    const undeclared = this.writes.problems();
    const leaks = await this.resources.release(passed);
    if (!passed || leaks.length > 0) {
      this.store.distrust();
      await this.target.plain.discard();
    }
    return [...undeclared, ...leaks, ...(await this.process.finish())];
  }

  private note(statement: Statement): void {
    this.store.saw(statement);
    if (this.phase === "Given") return;
    this.statements.push(statement);
    for (const write of statement.writes) this.writes.record(write);
  }

  private async identify(connection: DriverConnection): Promise<void> {
    const { testing } = this.store;
    if (!this.tags.includes("@requires:server") || !testing.connectionId) return;
    this.serverIds.set(connection, await testing.connectionId(connection));
  }

  private tablesInScope(): Table[] {
    const registry = this.scope.lookUp("registry") as { catalog: Catalog } | undefined;
    const catalog = this.scope.lookUp("catalog") as Catalog | undefined;
    return [...new Set([...(registry?.catalog.tables ?? []), ...(catalog?.tables ?? [])])];
  }
}
