// For node:test: each failure in full, the slowest files, and the totals.
import { relative } from "node:path";
import { inspect } from "node:util";

export default async function* report(events) {
  const totals = { passed: 0, failed: 0, skipped: 0 };
  const files = new Map();
  const cancelled = new Set();
  for await (const { type, data } of events) {
    if (type === "test:stderr") yield data.message;
    if (type !== "test:pass" && type !== "test:fail") continue;
    const { error, duration_ms: milliseconds } = data.details;
    const file = relative(".", data.file ?? data.name);
    if (data.nesting === 0) files.set(file, (files.get(file) ?? 0) + milliseconds);
    if (error?.failureType === "subtestsFailed") continue;
    // A suite that fails cancels all its tests, which would bury its own error.
    const repeats = error?.failureType === "cancelledByParent" && cancelled.size === cancelled.add(file).size;
    if (error && !repeats) yield `FAILED ${file}: ${data.name}\n${inspect(error.cause ?? error)}\n\n`;
    if (error || data.details.type !== "suite") totals[error ? "failed" : data.skip ? "skipped" : "passed"]++;
  }
  const slowest = [...files].sort(([, a], [, b]) => b - a).slice(0, 5);
  yield `Slowest: ${slowest.map(([file, milliseconds]) => `${file} ${Math.round(milliseconds / 1000)} s`).join(", ")}\n`;
  yield `${totals.passed} passed, ${totals.failed} failed, ${totals.skipped} skipped\n`;
}
