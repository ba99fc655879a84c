import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Dialect } from "../reference-impl/engine/contract.js";
import type { DatabaseUrl } from "../reference-impl/engine/url.js";
import { createEngine, registerDialect, type Engine } from "../reference-impl/index.js";
import type { Target } from "./database/target.js";
import { overlay, type Recorder } from "./statements/recorder.js";

// Closing may roll back all that the steps wrote, so a slow machine that gives them longer gives it longer too.
const CLOSING_MS = Math.max(10_000, Number(process.env.ALKAHEST_STEP_TIMEOUT ?? 0) / 6 || 0);

interface Closeable {
  close(): unknown;
}

function sameDatabase(a: DatabaseUrl, b: DatabaseUrl): boolean {
  return a.host === b.host && a.port === b.port && a.database === b.database;
}

/** What goes wrong in the work, be it that it never ends. */
async function problemsOf(what: string, work: readonly (() => unknown)[]): Promise<string[]> {
  let timer: NodeJS.Timeout;
  const late = new Promise<string[]>(
    (resolve) => (timer = setTimeout(resolve, CLOSING_MS, [`${what} did not finish.`])),
  );
  const done = Promise.allSettled(work.map(async (piece) => piece())).then((outcomes) =>
    outcomes.flatMap((outcome) => (outcome.status === "rejected" ? [`${what} failed: ${String(outcome.reason)}`] : [])),
  );
  return Promise.race([done, late]).finally(() => clearTimeout(timer));
}

/** The engines, sessions, connections and files of one scenario, which end with it. */
export class Resources {
  private readonly engines: Engine[] = [];
  private readonly closeables: Closeable[] = [];
  private readonly unregister: () => void;
  private folder: string | undefined;

  constructor(
    private readonly target: Target,
    private readonly recorder: Recorder,
  ) {
    // Through the registry, the recorder also sees engines that the library makes for itself.
    const { dialect, parsedUrl } = target;
    const scheme = parsedUrl.driver === undefined ? parsedUrl.scheme : `${parsedUrl.scheme}+${parsedUrl.driver}`;
    const aliases = [...new Set([...(dialect.aliases ?? []), scheme])].filter((alias) => alias !== dialect.name);
    this.unregister = registerDialect({ ...this.recorded(dialect), aliases });
  }

  readonly createEngine: typeof createEngine = (url, options) => {
    const dialect = options?.dialect;
    const usable = typeof dialect?.createDriver === "function";
    const engine = createEngine(url, usable ? { ...options, dialect: this.recorded(dialect) } : options);
    this.engines.push(engine);
    return engine;
  };

  keep<T extends Closeable>(closeable: T): T {
    this.closeables.push(closeable);
    return closeable;
  }

  tempPath(name: string): string {
    return join((this.folder ??= mkdtempSync(join(tmpdir(), "alkahest-scenario-"))), name);
  }

  /** Ends everything, and says what was left open or would not close. */
  async release(passed: boolean): Promise<string[]> {
    // A step that failed may have left work running, for which a session would wait.
    if (!passed) await this.recorder.stop();
    const closing = this.closeables.map((closeable) => () => closeable.close());
    const problems = await problemsOf("Closing the sessions and connections", closing);
    const leaked = this.engines.reduce((sum, engine) => sum + engine.pool.checkedOut, 0);
    if (leaked > 0) problems.push(`The scenario left ${leaked} connection(s) checked out.`);
    if (problems.length > 0) await this.recorder.stop();
    const disposing = this.engines.map((engine) => () => engine.dispose());
    problems.push(...(await problemsOf("Disposing of the engines", disposing)));
    await this.recorder.stop();
    this.unregister();
    if (this.folder !== undefined) rmSync(this.folder, { recursive: true, force: true });
    return problems;
  }

  private recorded(dialect: Dialect): Dialect {
    return overlay(dialect, {
      createDriver: (url, options) => {
        const driver = dialect.createDriver(url, options);
        return sameDatabase(url, this.target.parsedUrl) ? this.recorder.watch(driver) : driver;
      },
    });
  }
}
