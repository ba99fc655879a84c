// `npm test`: the unit tests, the specification, its snippets and the manual, on whichever servers can be had.
// `npm test -- --require postgresql,mariadb` fails without those. `npm test -- unit docs` runs only those parts.
// `npm test -- --only mysql specification dialects` is for one more server, with the unit tests that its SQL bears on.
// `--cover sqlite` leaves the other databases out of c8's count, since counting slows a run.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { parseArgs } from "node:util";
import { stopCoverage } from "node:v8";
import { DATABASES, variableFor } from "../dialect-matrix/databases.js";
import { NotRunError } from "../dialect-matrix/errors.js";
import { PACKAGE_ROOT } from "../dialect-matrix/package-root.js";
import { provision } from "../dialect-matrix/provisioners/index.js";
import type { Server } from "../dialect-matrix/provisioners/server.js";
import { openSandbox } from "../dialect-matrix/sandbox.js";
import { sourcesIn } from "./transpile.js";
import { FOLDERS, prepareTranspiled } from "./transpiled/prepare.js";

const BY_DIALECT =
  /dialects.(mysql|postgresql|native|stored)|reflection|agreement|synchronized|batch|test.servers|test.migrations/;
const TOTALS = /^(?:\w+: )?(\d+) passed, (\d+) failed(?:, (\d+) skipped)?$/gm;

// This process has the library as tsx compiles it, and those ranges would garble the specification's when merged.
// Node remarks at exit that it has no result to write.
if (process.env.NODE_V8_COVERAGE) stopCoverage();

process.chdir(PACKAGE_ROOT);
const { values, positionals } = parseArgs({
  options: { require: { type: "string" }, only: { type: "string" }, cover: { type: "string" } },
  allowPositionals: true,
});
const only = values.only?.split(",");
if (only) process.env.ALKAHEST_ONLY = only.join();
const required = values.require?.split(",") ?? only ?? [];

function testFiles(): string[] {
  return sourcesIn(...FOLDERS).filter((path) => path.endsWith(".test.ts"));
}

function nodeTest(files: readonly string[]): string[] {
  const reporter = "--test-reporter=./scripts/test-reporter.js";
  return ["--test", "--test-concurrency=3", "--test-timeout=1200000", reporter, ...files];
}

const databases = only?.includes("sqlite") === false ? [] : ["sqlite"];
const missing: string[] = [];
const servers: Server[] = [];

/** One process of a part. */
interface Job {
  readonly args: readonly string[];
  /** Coverage is the specification's alone. Gathering it from the unit tests' many processes slows them. */
  readonly covered?: boolean;
}

function specification(): Job[] {
  const on = (names: readonly string[], report: string, covered: boolean): Job[] => {
    const args = ["cli/main.ts", "check", "--db", names.join(), "--order", "random", "--report", report];
    return names.length > 0 ? [{ args, covered }] : [];
  };
  const counted = databases.filter((name) => values.cover?.split(",").includes(name) !== false);
  const others = databases.filter((name) => !counted.includes(name));
  return [...on(counted, "reports", true), ...on(others, "reports/others", false)];
}

const PARTS: Readonly<Record<string, () => Job[]>> = {
  specification,
  snippets: () => [{ args: ["scripts/check-snippets.ts"] }],
  docs: () => [{ args: ["--max-semi-space-size=64", "scripts/check-docs.ts"] }],
  unit: () => [{ args: nodeTest(testFiles()) }],
  dialects: () => [{ args: nodeTest(testFiles().filter((path) => BY_DIALECT.test(path))) }],
};

async function findServer(name: (typeof DATABASES)[number]): Promise<void> {
  try {
    const server = await provision(name);
    servers.push(server);
    await (await openSandbox(name, server.url)).close();
    process.env[variableFor(name, "URL")] = server.url;
    databases.push(name);
  } catch (error) {
    if (!(error instanceof NotRunError)) throw error;
    delete process.env[variableFor(name, "URL")];
    missing.push(`${name}: not run. ${error.message} ${error.remedy}`);
  }
}

const totals = { passed: 0, failed: 0, skipped: 0 };

/** Whether it passed. A job that prints no totals counts as one test. */
async function runJob(part: string, { args, covered }: Job, loader: string): Promise<boolean> {
  console.log(`\n== ${part}`);
  const began = Date.now();
  const env = { ...process.env };
  if (!covered) env.NODE_V8_COVERAGE = "";
  // A small heap is collected too often, but any flag for V8 slows the start of each of the other parts' processes.
  if (part === "specification" || part === "snippets")
    env.NODE_OPTIONS = `--max-semi-space-size=64 ${env.NODE_OPTIONS ?? ""}`;
  const child = spawn(process.execPath, ["--import", loader, ...args], {
    stdio: ["ignore", "pipe", "inherit"],
    env,
  });
  let output = "";
  child.stdout.setEncoding("utf8").on("data", (text: string) => {
    output += text;
    process.stdout.write(text);
  });
  const [status] = (await once(child, "close")) as [number | null];
  const [, passed = status === 0 ? 1 : 0, failed = 0, skipped = 0] = [...output.matchAll(TOTALS)].at(-1) ?? [];
  totals.passed += Number(passed);
  totals.failed += Number(failed) || (status === 0 ? 0 : 1);
  totals.skipped += Number(skipped);
  console.log(`== ${part} ${status === 0 ? "passed" : "FAILED"} in ${Math.round((Date.now() - began) / 1000)} s`);
  return status === 0;
}

async function main(): Promise<number> {
  const parts = positionals.length > 0 ? positionals : Object.keys(PARTS).filter((part) => part !== "dialects");
  if (parts.some((part) => !Object.hasOwn(PARTS, part))) {
    console.error(`The parts are: ${Object.keys(PARTS).join(", ")}.`);
    return 2;
  }
  await Promise.all(DATABASES.filter((name) => name !== "sqlite" && only?.includes(name) !== false).map(findServer));
  const order: readonly string[] = DATABASES;
  databases.sort((a, b) => order.indexOf(a) - order.indexOf(b));
  const lacking = required.filter((name) => !databases.includes(name));
  if (lacking.length > 0) {
    console.error([...missing, `Required, and not to be had: ${lacking.join(", ")}.`].join("\n"));
    return 2;
  }
  const failures = new Set<string>();
  const { loader, remove } = await prepareTranspiled();
  try {
    for (const part of parts)
      for (const job of PARTS[part]()) if (!(await runJob(part, job, loader))) failures.add(part);
  } finally {
    await remove();
  }
  console.log(["", `Tested on ${databases.join(", ")}.`, ...missing].join("\n"));
  if (failures.size > 0) console.log(`Failed: ${[...failures].join(", ")}.`);
  console.log(`${totals.passed} passed, ${totals.failed} failed, ${totals.skipped} skipped`);
  return failures.size > 0 ? 1 : 0;
}

try {
  process.exitCode = await main();
} finally {
  await Promise.all(servers.map((server) => server.close()));
}
