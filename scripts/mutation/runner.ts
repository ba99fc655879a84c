import { fork, type ChildProcess } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { join } from "node:path";
import { alsoOnSignal } from "../../dialect-matrix/clean-up.js";
import type { DatabaseName } from "../../dialect-matrix/databases.js";
import { openSandbox } from "../../dialect-matrix/sandbox.js";
import { WORKER } from "./bundle.js";
import type { Scenario } from "./scenarios.js";
import { watchForHang } from "./watchdog.js";

export interface Outcome {
  /** "lost" is a hang or a crash, after which the process is of no more use. */
  readonly status: "passed" | "skipped" | "failed" | "lost";
  readonly error?: string;
  readonly milliseconds: number;
  /** The active mutants that ran, the latest to be new first. */
  readonly reached: readonly number[];
}

export interface Order {
  readonly scenario: Scenario;
  readonly active: readonly number[];
}

export type Message = ({ readonly kind: "ended" } & Outcome) | { readonly kind: "reached"; readonly mutant: number };

/** A built package, and a database server that is the run's own. */
export interface Site {
  readonly folder: string;
  readonly database: DatabaseName;
  readonly url: string;
}

const START_LIMIT_MS = 60_000;

export const isFailure = ({ status }: Outcome): boolean => status === "failed" || status === "lost";

/** A new process on a new database. */
export class Runner {
  /** The active mutants that have run, the latest to be new first. */
  readonly met: number[] = [];
  readonly close: () => Promise<void>;
  readonly #process: ChildProcess;
  readonly started: Promise<Outcome>;
  #reached: number[] = [];
  #settle: ((outcome: Outcome) => void) | undefined;
  #loss: Outcome | undefined;

  static async start(site: Site, active: readonly number[]): Promise<Runner> {
    return new Runner(site, active, await openSandbox(site.database, site.url));
  }

  private constructor(site: Site, active: readonly number[], sandbox: Awaited<ReturnType<typeof openSandbox>>) {
    const cwd = mkdtempSync(join(site.folder, "work-"));
    const database = { ALKAHEST_SANDBOX_URL: sandbox.url, ALKAHEST_SECOND_SCHEMA: sandbox.secondSchema };
    this.#process = fork(join(site.folder, WORKER), active.map(String), {
      cwd,
      env: { PATH: process.env.PATH, TMPDIR: cwd, ...database },
      execArgv: ["--max-old-space-size=2048", "--min-semi-space-size=32", "--max-semi-space-size=64"],
      stdio: ["ignore", "ignore", "ignore", "ipc"],
    });
    this.#process.on("message", (message: Message) => {
      if (message.kind === "ended") return this.#settle?.(message);
      this.#reached.unshift(message.mutant);
      if (!this.met.includes(message.mutant)) this.met.unshift(message.mutant);
    });
    const exited = new Promise((resolve) => this.#process.on("close", resolve));
    void exited.then(() => this.#lose("The process ended."));
    this.started = this.#answer(START_LIMIT_MS);
    this.close = alsoOnSignal(async () => {
      this.#process.kill("SIGKILL");
      await exited;
      await sandbox.close();
      rmSync(cwd, { recursive: true, force: true });
    });
  }

  /** Where the library did not even load, every scenario is lost. */
  async run(scenario: Scenario, active: readonly number[], limit: number): Promise<Outcome> {
    const start = await this.started;
    if (isFailure(start)) return { ...start, status: "lost", reached: [] };
    if (this.#loss) return this.#loss;
    this.#process.send({ scenario, active } satisfies Order, () => undefined);
    return this.#answer(limit);
  }

  #answer(limit: number): Promise<Outcome> {
    this.#reached = [];
    const stop = watchForHang(this.#process.pid!, limit, () => this.#lose(`No answer within ${limit} ms.`));
    return new Promise<Outcome>((resolve) => (this.#settle = resolve)).finally(stop);
  }

  #lose(error: string): void {
    this.#loss ??= { status: "lost", error, milliseconds: 0, reached: this.#reached };
    this.#process.kill("SIGKILL");
    this.#settle?.(this.#loss);
  }
}

export async function withRunner<T>(site: Site, active: readonly number[], use: (runner: Runner) => Promise<T>) {
  const runner = await Runner.start(site, active);
  try {
    return await use(runner);
  } finally {
    await runner.close();
  }
}
