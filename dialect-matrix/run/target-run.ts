import { mkdtempSync } from "node:fs";
import { rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { loadDriver } from "../../reference-impl/adapter.js";
import { DIALECTS, DRIVER_PACKAGES, findDatabase, TITLES, variableFor, type ServerName } from "../databases.js";
import { messageOf, NotRunError, withDeadline } from "../errors.js";
import type { CheckEvent } from "../options.js";
import { existingServer, provision, startHostileServer } from "../provisioners/index.js";
import type { Server } from "../provisioners/server.js";
import type { Outcome, TargetReport } from "../report.js";
import { newSandboxName, removeSandbox, type Sandbox, type SandboxPlan } from "../sandbox.js";
import { Child, type Patience } from "./child-handle.js";
import type { DialectFacts } from "./protocol.js";
import { maskUrl, Secrets } from "./secrets.js";
import type { Selection } from "./selection.js";
import { Tally } from "./tally.js";
import { givenUrl, schemeOf, type Target } from "./targets.js";

export interface RunSettings {
  readonly selection: Selection;
  readonly stepTimeout: number;
  readonly failFast: boolean;
  readonly hostile: boolean;
  readonly signal: AbortSignal;
  emit(event: CheckEvent): void;
}

/** Loading a driver and opening a database get this long, however short a step's timeout is. */
const LEAST_PATIENCE_MS = 12_000;
const REMOVAL_TIMEOUT_MS = 30_000;

const SOURCES = {
  url: "at the given URL",
  testcontainers: "in a container",
  binaries: "on a throwaway server",
  file: "in a temporary file",
};

/** One target, from finding its server to removing what it made. */
export class TargetRun {
  readonly #secrets = new Secrets();
  readonly #folder = mkdtempSync(join(tmpdir(), "alkahest-"));
  #name: string;
  #facts: DialectFacts | undefined;
  #server: Server | undefined;
  #plan: SandboxPlan | undefined;
  #sandbox: Sandbox | undefined;
  #tally: Tally | undefined;
  #trouble: NotRunError | undefined;

  constructor(
    private readonly target: Target,
    private readonly settings: RunSettings,
  ) {
    this.#name = target.adapter ?? target.database!;
    this.#secrets.learn(givenUrl(target, target.database));
  }

  async perform(): Promise<TargetReport> {
    const child = this.#newChild();
    try {
      await this.#runScenarios(child, await this.#prepare(child));
    } catch (error) {
      this.#trouble = error instanceof NotRunError ? error : new NotRunError(messageOf(error), "Check the URL.");
      this.#tally?.lose(this.#trouble.message);
    } finally {
      await child.close();
      await this.#cleanUp();
    }
    const report = this.#report();
    if (!this.settings.signal.aborted) this.settings.emit({ kind: "finished", target: this.#name, report });
    return report;
  }

  #newChild(): Child {
    const { stepTimeout, failFast, emit } = this.settings;
    const child: Child = new Child({
      folder: this.#folder,
      stepTimeout,
      onOutput: (line) => emit({ kind: "output", target: this.#name, text: this.#secrets.mask(line) }),
      onProgress: (progress) => {
        this.#tally?.take(progress);
        if (this.#tally?.hangsTooOften)
          child.kill("The run was stopped because several scenarios got no answer in time");
        else if (failFast && this.#tally?.scenarios.at(-1)?.status === "failed")
          child.kill("The run was stopped at its first failure");
      },
    });
    return child;
  }

  #patience(doing: string): Patience {
    return { doing, milliseconds: Math.max(2 * this.settings.stepTimeout, LEAST_PATIENCE_MS) };
  }

  /** Runs `request`, which an interruption ends by ending the child. */
  async #interruptibly<T>(child: Child, request: () => Promise<T>): Promise<T> {
    const { signal } = this.settings;
    const stop = (): void => child.kill("The run was interrupted");
    if (signal.aborted) stop();
    signal.addEventListener("abort", stop);
    try {
      return await request();
    } finally {
      signal.removeEventListener("abort", stop);
    }
  }

  async #prepare(child: Child): Promise<Sandbox> {
    const { adapter, database } = this.target;
    const loading = this.#patience("loading the adapter");
    this.#facts = await this.#interruptibly(child, () => child.ask("load", { adapter, database }, loading));
    if (adapter !== undefined) this.#name = this.#facts.name;
    this.#server = await this.#findServer(this.#facts);
    this.#secrets.learn(this.#server.url);
    this.settings.signal.throwIfAborted();
    // A built-in dialect would not know the scheme of an adapter, nor the adapter that of a server started here.
    const serverUrl = this.#server.url.replace(/^[^:]*/, (scheme) =>
      adapter === undefined ? scheme : this.#facts!.name,
    );
    this.#plan = { serverUrl, name: newSandboxName(), folder: this.#folder, asConfigured: this.settings.hostile };
    // Never interrupted: the server would finish a CREATE DATABASE after the removal had found nothing.
    const sandbox = await child.ask("createSandbox", this.#plan, this.#patience("connecting and making a database"));
    if (adapter === undefined) this.#checkIdentity(sandbox);
    return (this.#sandbox = sandbox);
  }

  async #findServer({ name, schemes, urlStyle, family }: DialectFacts): Promise<Server> {
    const { adapter, database = family } = this.target;
    if (this.settings.hostile && (urlStyle === "file" || database === undefined || database === "sqlite")) {
      throw new NotRunError(`There is no hostile server for ${name}`, "Leave out --hostile.");
    }
    if (adapter !== undefined && urlStyle === "file") return existingServer(this.target.url ?? `${name}://`, "file");
    // SQLite may come with the runtime, so only connecting can tell.
    if (adapter === undefined && database !== "sqlite") {
      await loadDriver(DRIVER_PACKAGES[database!]).catch((error: unknown) => {
        const [reason, ...remedy] = messageOf(error).split(/(?<=\.) (?=(?:Rei|I)nstall it)/);
        throw new NotRunError(reason, remedy.join(" "));
      });
    }
    if (this.settings.hostile) return startHostileServer(database as ServerName);
    const url = givenUrl(this.target, database);
    if (url === undefined) {
      if (database === undefined) throw new NotRunError(`The adapter ${name} needs a server`, "Give --url.");
      return provision(database);
    }
    this.#secrets.learn(url);
    const scheme = schemeOf(url);
    const builtIn = findDatabase(scheme);
    if (!schemes.includes(scheme) && !(builtIn && family && DIALECTS[builtIn] === DIALECTS[family])) {
      throw new NotRunError(`The scheme "${scheme}" is not one that ${name} serves`, `Begin the URL with ${name}://`);
    }
    return existingServer(url, urlStyle === "file" ? "file" : "url");
  }

  /** MariaDB answers to mysql://, and its results must not pass for MySQL's. */
  #checkIdentity({ flavor }: Sandbox): void {
    const found = findDatabase(flavor);
    const { database, unnamed } = this.target;
    if (found === undefined || found === database) return;
    if (unnamed) return void (this.#name = found);
    throw new NotRunError(
      `The server is ${TITLES[found]}, not ${TITLES[database!]}`,
      `Use --db ${found}, with --url or ${variableFor(found, "URL")}.`,
    );
  }

  async #runScenarios(child: Child, sandbox: Sandbox): Promise<void> {
    const { selection, emit } = this.settings;
    const target = this.#name;
    const description = `${this.#secrets.mask(sandbox.version)} ${SOURCES[this.#server!.provisioner]}${this.settings.hostile ? " with hostile defaults" : ""}`;
    emit({ kind: "started", target, description, total: selection.total });
    this.#tally = new Tally(this.target, sandbox.capabilities, this.#secrets, (scenario) =>
      emit({ kind: "scenario", target, scenario }),
    );
    const job = { sources: selection.sources, sandbox };
    await this.#interruptibly(child, () =>
      child.ask("run", job, { ...this.#patience("running the scenarios"), startsSlowly: true }),
    );
    if (this.#tally.scenarios.length < selection.total) {
      throw new NotRunError("Cucumber ended before every scenario had run", "Run it again.");
    }
  }

  async #cleanUp(): Promise<void> {
    const [plan, server] = [this.#plan, this.#server];
    if (plan && server?.provisioner === "url") {
      await this.#removeSandbox(plan).catch((error: unknown) => {
        // Where no connection could be made in the first place, there is nothing to report.
        if (this.#sandbox === undefined) return;
        const text = `Could not remove ${plan.name} from ${maskUrl(server.url)}: ${this.#secrets.mask(messageOf(error))}`;
        this.settings.emit({ kind: "output", target: this.#name, text: `${text} Drop it by hand.` });
      });
    }
    await server?.close();
    await rm(this.#folder, { recursive: true, force: true, maxRetries: 3 });
  }

  /** A built-in dialect is tried first, since the adapter may be the very thing that is broken. */
  async #removeSandbox(plan: SandboxPlan): Promise<void> {
    const { family } = this.#facts!;
    try {
      if (family === undefined) throw new Error("No built-in dialect speaks to this server.");
      const late = (): Error => new Error("The server did not answer.");
      return await withDeadline(removeSandbox(DIALECTS[family], plan), REMOVAL_TIMEOUT_MS, late);
    } catch (error) {
      if (this.target.adapter === undefined) throw error;
    }
    const child = this.#newChild();
    try {
      await child.ask("load", this.target, this.#patience("loading the adapter"));
      await child.ask("removeSandbox", plan, this.#patience("removing its database"));
    } finally {
      await child.close();
    }
  }

  #report(): TargetReport {
    const { total, whole } = this.settings.selection;
    const scenarios = this.#tally?.scenarios ?? [];
    const count = (status: Outcome): number => scenarios.filter((scenario) => scenario.status === status).length;
    const capabilities = Object.entries(this.#sandbox?.capabilities ?? {});
    const trouble = this.#trouble;
    const failed = count("failed");
    return {
      name: this.#name,
      version: this.#sandbox ? this.#secrets.mask(this.#sandbox.version) : null,
      provisioner: this.#server?.provisioner ?? null,
      verdict: failed > 0 ? "not compliant" : trouble ? "not run" : whole ? "compliant" : "partial",
      reason: trouble && this.#secrets.mask(trouble.message),
      remedy: trouble && failed === 0 ? this.#secrets.mask(trouble.remedy) : undefined,
      claimed: capabilities.filter(([, has]) => has).map(([name]) => name),
      disclaimed: capabilities.filter(([, has]) => !has).map(([name]) => name),
      passed: count("passed"),
      failed,
      skipped: count("skipped"),
      notReached: total - scenarios.length,
      scenarios,
    };
  }
}
