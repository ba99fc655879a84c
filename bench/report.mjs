// One database's results, as Markdown.
import { HEAP_MB, SIZES } from "./growth.mjs";
import { workloads } from "./workloads.mjs";

function table(head, rows) {
  return [head, head.map(() => "---"), ...rows].map((row) => `| ${row.join(" | ")} |`).join("\n");
}

function ratioCell(cell) {
  if (cell === undefined) return "-";
  if (cell.failed) return "FAILED";
  return cell.ratio.toFixed(2) + (cell.cpuRatio === undefined ? "" : ` (${cell.cpuRatio.toFixed(2)})`);
}

function ratios(results) {
  const names = [...new Set(Object.values(results).flatMap(Object.keys))].filter((name) => name !== "raw");
  const rows = Object.entries(results).map(([workload, cells]) => [
    workload,
    ...names.map((name) => ratioCell(cells[name])),
    `${cells.raw.value.toFixed(1)} ${workloads[workload].unit ?? "ms"}`,
  ]);
  return `Ratio to the raw driver (and ratio of the Node process's CPU time):\n\n${table(["workload", ...names, "raw"], rows)}`;
}

/** Alkahest's time as a multiple of one other contestant's, round by round. */
function comparedWith(title, field, results) {
  const rows = Object.entries(results)
    .filter(([, cells]) => cells.alkahest?.[field] !== undefined)
    .map(([workload, cells]) => [
      workload,
      ...["alkahest", "alkahest-plain"].map((name) => cells[name]?.[field]?.toFixed(2) ?? "-"),
    ]);
  return rows.length > 0 && `Ratio to ${title}:\n\n${table(["workload", "alkahest", "alkahest-plain"], rows)}`;
}

function serving(cells) {
  const rows = Object.entries(cells)
    .filter(([, { failed }]) => !failed)
    .map(([name, { perSecond, p99 }]) => [name, perSecond.toFixed(0), `${p99.toFixed(0)} ms`]);
  return `Over HTTP:\n\n${table(["contestant", "requests a second", "99th percentile"], rows)}`;
}

function importTimes(imports) {
  const times = Object.entries(imports).map(([name, time]) => `${name} ${time.toFixed(0)} ms`);
  return `Import, after the driver: ${times.join(", ")}.`;
}

function growthRatios(growth) {
  const rows = Object.entries(growth).map(([name, { time, memory, milliseconds }]) => [
    name,
    time.toFixed(1),
    memory.toFixed(1),
    `${milliseconds.toFixed(0)} ms`,
  ]);
  return `Growth from ${SIZES.join(" to ")} rows:\n\n${table(["case", "time", "memory", "larger size"], rows)}`;
}

function streaming({ count, peak, time }) {
  const heap = `a heap of at most ${(peak / 2 ** 20).toFixed(0)} MB (limit ${HEAP_MB})`;
  return `Streamed ${count} objects in ${(time / 1000).toFixed(1)} s, with ${heap}.`;
}

export function report(database, { version, workloads: results, imports, growth, stream, loadAverage }) {
  const parts = [
    `\n## ${database} ${version}, load average ${loadAverage.map((load) => load.toFixed(1)).join(" to ")}`,
    Object.keys(results).length > 0 && ratios(results),
    comparedWith("Kysely", "overKysely", results),
    comparedWith("the earlier commit", "overEarlier", results),
    results.http && serving(results.http),
    imports && importTimes(imports),
    growth && growthRatios(growth),
    stream && streaming(stream),
  ];
  return parts.filter(Boolean).join("\n\n");
}
