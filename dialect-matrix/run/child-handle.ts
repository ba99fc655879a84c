import { fork, type ChildProcess } from "node:child_process";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { NotRunError, withDeadline } from "../errors.js";
import { FROM_SOURCE, moduleUrl, PACKAGE_ROOT, SOURCE_LOADER } from "../package-root.js";
import type { ChildMessage, Progress, Requests } from "./protocol.js";

const START_TIMEOUT_MS = 120_000;
const EXIT_TIMEOUT_MS = 20_000;
const SEE_THE_GUIDE = "Check the driver and the server. For an adapter, see docs/adapters.md.";
/** In a checkout, an adapter's `alkahest/adapter` must be the source that is under test, and not dist/. */
const SOURCE_SETTINGS = FROM_SOURCE ? { TSX_TSCONFIG_PATH: join(PACKAGE_ROOT, "tsconfig.json") } : {};

export interface ChildSettings {
  /** Becomes the child's temporary folder, so that whatever it leaves there is removed with the run's. */
  readonly folder: string;
  readonly stepTimeout: number;
  onOutput(line: string): void;
  onProgress?(progress: Progress): void;
}

/** How long the child may say nothing, and the words for what it was doing. */
export interface Patience {
  /** The first message may take as long as a process does to start, since much is loaded before it. */
  readonly startsSlowly?: boolean;
  readonly milliseconds: number;
  readonly doing: string;
}

/** The runner's end of one child process. It takes one request at a time. */
export class Child {
  readonly #process: ChildProcess;
  readonly #exited: Promise<void>;
  readonly #started: Promise<unknown>;
  #waiting:
    | { resolve(value: unknown): void; reject(error: Error): void; timer: NodeJS.Timeout; waitAgain(): NodeJS.Timeout }
    | undefined;
  #doing = "";
  #complaint: string | undefined;
  #gone = false;
  #death: NotRunError | undefined;

  constructor(private readonly settings: ChildSettings) {
    const { folder, stepTimeout } = settings;
    this.#process = fork(fileURLToPath(moduleUrl("dialect-matrix/run/child")), {
      execArgv: FROM_SOURCE ? ["--import", import.meta.resolve(SOURCE_LOADER)] : [],
      env: {
        ...process.env,
        ALKAHEST_STEP_TIMEOUT: String(stepTimeout),
        ALKAHEST_RUN_FOLDER: folder,
        ...SOURCE_SETTINGS,
      },
      stdio: ["ignore", "pipe", "pipe", "ipc"],
      // In a group of its own, so that Ctrl-C is not taken for a crash, and so that its own children end with it.
      detached: process.platform !== "win32",
    });
    for (const input of [this.#process.stdout!, this.#process.stderr!]) {
      createInterface({ input }).on("line", (line) => {
        if (/^\S*Error\b/.test(line)) this.#complaint = line;
        settings.onOutput(line);
      });
    }
    this.#process.on("message", (message: ChildMessage) => this.#receive(message));
    this.#process.on("error", (error) => this.#die(`The test process failed: ${error.message}`));
    this.#process.on("exit", () => this.#killGroup());
    this.#exited = new Promise((resolve) => {
      this.#process.on("close", (status, signal) => {
        const detail = this.#complaint === undefined ? "" : `: ${this.#complaint}`;
        this.#die(`The process ended with ${signal ?? `status ${status}`} while ${this.#doing}${detail}`);
        resolve();
      });
    });
    this.#started = this.#answer({ milliseconds: START_TIMEOUT_MS, doing: "starting" });
    this.#started.catch(() => undefined);
  }

  /** Rejects with a `NotRunError` if the child refuses, dies, or is silent for too long, which ends it. */
  async ask<Method extends keyof Requests>(
    method: Method,
    argument: Parameters<Requests[Method]>[0],
    patience: Patience,
  ): Promise<Awaited<ReturnType<Requests[Method]>>> {
    await this.#started;
    if (this.#death) throw this.#death;
    const answer = this.#answer(patience);
    this.#process.send({ method, argument }, () => undefined);
    return (await answer) as Awaited<ReturnType<Requests[Method]>>;
  }

  /** Ends the child at once. A request that is waiting rejects with `reason`. */
  kill(reason: string): void {
    this.#die(reason);
    this.#killGroup();
  }

  async close(): Promise<void> {
    // "close" never comes after a disconnect from this side, so the child is asked to leave.
    if (this.#process.connected) this.#process.send({ method: "exit" }, () => undefined);
    await withDeadline(this.#exited, EXIT_TIMEOUT_MS, () => new Error()).catch(() => this.#killGroup());
  }

  #answer({ milliseconds, doing, startsSlowly }: Patience): Promise<unknown> {
    this.#doing = doing;
    return new Promise((resolve, reject) => {
      const wait = (time: number): NodeJS.Timeout =>
        setTimeout(() => this.kill(`No answer for ${time / 1000} s while ${doing}`), time);
      const timer = wait(startsSlowly ? Math.max(milliseconds, START_TIMEOUT_MS) : milliseconds);
      this.#waiting = { resolve, reject, timer, waitAgain: () => wait(milliseconds) };
    });
  }

  #receive(message: ChildMessage): void {
    const waiting = this.#waiting;
    if (waiting === undefined) return;
    if (message.kind !== "answer" && message.kind !== "refusal") {
      clearTimeout(waiting.timer);
      waiting.timer = waiting.waitAgain();
      return this.settings.onProgress?.(message);
    }
    clearTimeout(waiting.timer);
    this.#waiting = undefined;
    if (message.kind === "answer") return waiting.resolve(message.value);
    const reason = message.remedy === undefined ? `While ${this.#doing}: ${message.reason}` : message.reason;
    waiting.reject(new NotRunError(reason, message.remedy ?? SEE_THE_GUIDE));
  }

  #die(reason: string): void {
    this.#death ??= new NotRunError(reason, SEE_THE_GUIDE);
    clearTimeout(this.#waiting?.timer);
    this.#waiting?.reject(this.#death);
    this.#waiting = undefined;
  }

  #killGroup(): void {
    try {
      if (process.platform === "win32") this.#process.kill("SIGKILL");
      else if (this.#process.pid !== undefined && !this.#gone) process.kill(-this.#process.pid, "SIGKILL");
    } catch {
      // Nothing of it is left.
    }
    this.#gone = true;
  }
}
