import { ArgumentError } from "../reference-impl/sql/errors.js";
import { alsoOnSignal } from "./clean-up.js";
import type { CheckOptions } from "./options.js";
import { VERSION } from "./package-root.js";
import type { Report, TargetReport } from "./report.js";
import { prepareReportFolder, writeReports } from "./reports/files.js";
import { select } from "./run/selection.js";
import { TargetRun } from "./run/target-run.js";
import { readTargets, type Target } from "./run/targets.js";

const DEFAULT_STEP_TIMEOUT_MS = 30_000;
const LONGEST_STEP_TIMEOUT_MS = 86_400_000;

const OPTIONS: readonly string[] = [
  ...["db", "url", "adapter", "tags", "name", "paths", "order"],
  ...["hostile", "failFast", "timeout", "report", "signal", "onEvent"],
];

function readTimeout(timeout = Number(process.env.ALKAHEST_STEP_TIMEOUT || DEFAULT_STEP_TIMEOUT_MS)): number {
  if (Number.isInteger(timeout) && timeout > 0 && timeout <= LONGEST_STEP_TIMEOUT_MS) return timeout;
  throw new ArgumentError("A step's timeout is a whole number of milliseconds, from 1 to a day's.");
}

function exitStatusOf(targets: readonly Target[], reports: readonly TargetReport[]): Report["exitStatus"] {
  const notRun = reports.map(({ verdict }) => verdict === "not run");
  if (notRun.every(Boolean) || targets.some(({ required }, at) => required && notRun[at])) return 2;
  if (reports.some(({ failed }) => failed > 0)) return 1;
  // A target that could be had, and then broke off, is not excused by `all`.
  return reports.some(({ version }, at) => notRun[at] && version !== null) ? 2 : 0;
}

/**
 * Runs the specification, as `alkahest check` does, with each target in a process of its own. Failed scenarios and
 * targets that did not run are in the report, so test its `exitStatus`. It rejects only for bad options, a missing
 * Cucumber or an abort.
 */
export async function check(options: CheckOptions = {}): Promise<Report> {
  const unknown = Object.keys(options).find((key) => !OPTIONS.includes(key));
  if (unknown !== undefined)
    throw new ArgumentError(`"${unknown}" is not an option. Choose from ${OPTIONS.join(", ")}.`);
  const startedAt = new Date();
  const targets = readTargets(options);
  const stepTimeout = readTimeout(options.timeout);
  const selection = await select(options);
  if (options.report !== undefined) prepareReportFolder(options.report);

  const stopping = new AbortController();
  const { signal } = stopping;
  const forward = (): void => stopping.abort(options.signal?.reason);
  options.signal?.throwIfAborted();
  options.signal?.addEventListener("abort", forward);
  const emit: NonNullable<CheckOptions["onEvent"]> = (event) => {
    try {
      if (!signal.aborted || event.kind === "output") options.onEvent?.(event);
    } catch (error) {
      stopping.abort(error);
    }
  };
  const settings = {
    selection,
    stepTimeout,
    failFast: options.failFast === true,
    hostile: options.hostile === true,
    signal,
    emit,
  };
  const running = Promise.all(targets.map((target) => new TargetRun(target, settings).perform()));
  const stop = alsoOnSignal(async () => {
    stopping.abort();
    await running.catch(() => undefined);
  });
  try {
    const reports = await running;
    signal.throwIfAborted();
    const report: Report = {
      alkahest: VERSION,
      startedAt: startedAt.toISOString(),
      milliseconds: Date.now() - startedAt.getTime(),
      order: selection.sources.order,
      exitStatus: exitStatusOf(targets, reports),
      targets: reports,
    };
    if (options.report !== undefined) writeReports(report, options.report);
    return report;
  } finally {
    options.signal?.removeEventListener("abort", forward);
    await stop();
  }
}
