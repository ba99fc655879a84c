import { spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { parseUrl, withConnection } from "../dialect-matrix/connect.js";
import { DIALECTS, type DatabaseName } from "../dialect-matrix/databases.js";
import { PACKAGE_ROOT, SOURCE_LOADER } from "../dialect-matrix/package-root.js";

// These tests start many short processes, whose coverage would cost more to merge than it says of the library.
process.env.NODE_V8_COVERAGE = "";

const scratch = mkdtempSync(join(tmpdir(), "alkahest-test-"));
after(() => rmSync(scratch, { recursive: true, force: true }));
writeFileSync(join(scratch, "package.json"), '{ "type": "module" }');

export function scratchPath(name: string): string {
  return join(mkdtempSync(join(scratch, "area-")), name);
}

export function scratchFile(name: string, content: string): string {
  const path = scratchPath(name);
  writeFileSync(path, content);
  return path;
}

/** A feature file of these scenarios, each a name and its steps. */
export function feature(scenarios: Readonly<Record<string, string>>): string {
  const written = Object.entries(scenarios).map(([heading, steps]) => {
    const [, tags, name] = /^((?:@\S+ )*)(.*)$/.exec(heading)!;
    return `${tags}\nScenario: ${name}\n${steps}`;
  });
  return scratchFile("a.feature", `Feature: A feature\n${written.join("\n")}\n`);
}

export const PASSES = "When I run `await plainSql('SELECT 1')`\nThen the result is `[[1]]`";

export interface Ending {
  readonly status: number | null;
  readonly signal: string | null;
  readonly stdout: string;
  readonly stderr: string;
}

export interface Started {
  readonly process: ChildProcess;
  readonly ended: Promise<Ending>;
  printed(): string;
}

/** Starts Node in a process group of its own, as a shell would, with none of the user's ALKAHEST_ settings. */
export function startNode(args: readonly string[], env: NodeJS.ProcessEnv = {}): Started {
  const inherited = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("ALKAHEST_")));
  const child = spawn(process.execPath, ["--import", SOURCE_LOADER, ...args], {
    cwd: PACKAGE_ROOT,
    env: { ...inherited, ALKAHEST_CONTAINERS: "off", ...env },
    detached: true,
    stdio: ["ignore", "pipe", "pipe"],
  });
  const output = { stdout: "", stderr: "" };
  child.stdout.on("data", (text) => (output.stdout += text));
  child.stderr.on("data", (text) => (output.stderr += text));
  const ended = once(child, "close").then(([status, signal]) => ({ status, signal, ...output }));
  return { process: child, ended, printed: () => output.stdout + output.stderr };
}

export function alkahest(args: readonly string[], env?: NodeJS.ProcessEnv): Promise<Ending> {
  return startNode(["cli/main.ts", ...args], env).ended;
}

export async function eventually(condition: () => unknown, what: string): Promise<void> {
  for (const deadline = Date.now() + 90_000; !(await condition()); await sleep(50)) {
    if (Date.now() > deadline) throw new Error(`This never happened: ${what}`);
  }
}

/** Gives the rows of the last statement. */
export function query(name: DatabaseName, url: string, ...statements: string[]): Promise<unknown[][]> {
  return withConnection(DIALECTS[name], parseUrl(DIALECTS[name], url), async (connection) => {
    let rows: unknown[][] = [];
    for (const sql of statements) ({ rows } = await connection.execute(sql, []));
    return rows;
  });
}

/** Gives what runs inside `work` a temporary folder of its own, and lists what was left there. */
export async function leftovers(work: () => Promise<unknown>): Promise<string[]> {
  const [usual, folder] = [tmpdir(), scratchPath("tmp")];
  mkdirSync(folder);
  // tsx keeps its cache there, and is slow without it.
  for (const cache of readdirSync(usual).filter(isCache)) symlinkSync(join(usual, cache), join(folder, cache));
  process.env.TMPDIR = folder;
  try {
    await work();
  } finally {
    process.env.TMPDIR = usual;
  }
  return readdirSync(folder).filter((name) => !isCache(name));
}

const isCache = (name: string): boolean => name.startsWith("tsx-");
