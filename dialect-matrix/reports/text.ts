import { behaviourLines } from "../behaviours.js";
import type { Report, ScenarioReport, TargetReport } from "../report.js";
import { causesHeading, causesOf } from "./causes.js";
import * as summary from "./summary.js";

const CAUSES_IN_FULL = 10;
const CAUSES_LISTED = 40;
const NAMES_BY_CAUSE = 3;
const STATEMENTS_SHOWN = 15;
const LONGEST_STATEMENT = 600;

const indent = (text: string, depth: number): string => text.replace(/^(?=.)/gm, " ".repeat(depth));

/** The steps, the error, the SQL and the command that reruns it. */
export function failureDetails(scenario: ScenarioReport): string {
  const statements = summary.statementLines(scenario);
  const shown = statements
    .slice(-STATEMENTS_SHOWN)
    .map((line) => (line.length > LONGEST_STATEMENT ? `${line.slice(0, LONGEST_STATEMENT)} …` : line));
  const heading = shown.length < statements.length ? `SQL sent (the last ${shown.length}):` : "SQL sent:";
  const steps = scenario.steps.flatMap(({ status, text, argument }) => [
    `${summary.MARKS[status]} ${text}`,
    ...(argument !== undefined && status !== "skipped" ? [indent(argument, 6)] : []),
  ]);
  return [
    [...behaviourLines(scenario.tags), ...steps].join("\n"),
    scenario.error,
    shown.length === 0 ? "No SQL was sent." : `${heading}\n${indent(shown.join("\n"), 2)}`,
    `Rerun: ${scenario.rerun}`,
  ].join("\n\n");
}

/** The first failure of each cause in full, and then the causes with their counts. */
function failureSections(target: Pick<TargetReport, "name" | "scenarios">): string[] {
  const causes = causesOf(target);
  const inFull = causes.slice(0, CAUSES_IN_FULL).map(({ scenarios: [first] }) => {
    const heading = `FAILED on ${target.name}: ${summary.scenarioTitle(first)}\n  ${first.location}`;
    return `${heading}\n\n${indent(failureDetails(first), 2)}`;
  });
  if (summary.failuresOf(target).length < 2) return inFull;
  const listed = causes
    .slice(0, CAUSES_LISTED)
    .flatMap(({ message, scenarios }) => [
      `${String(scenarios.length).padStart(5)} × ${message}`,
      ...scenarios.slice(0, NAMES_BY_CAUSE).map((one) => indent(`${one.location}  ${summary.scenarioTitle(one)}`, 10)),
      ...(scenarios.length > NAMES_BY_CAUSE ? [indent(`and ${scenarios.length - NAMES_BY_CAUSE} more`, 10)] : []),
    ]);
  if (causes.length > CAUSES_LISTED) listed.push(indent(`and ${causes.length - CAUSES_LISTED} more causes`, 2));
  if (inFull.length < summary.failuresOf(target).length) listed.push("--report DIR writes every failure in full.");
  return [...inFull, [`${causesHeading(target.name, causes)}:`, ...listed].join("\n")];
}

/** What a run that was stopped had found until then, by the name of each target. */
export function formatInterruption(finished: ReadonlyMap<string, readonly ScenarioReport[]>): string {
  const targets = [...finished].map(([name, scenarios]) => ({ name, scenarios }));
  const counts = targets.map(({ name, scenarios }) => {
    const { passed, failed, skipped } = summary.countOutcomes(scenarios);
    return `${name}: interrupted after ${passed} passed, ${failed} failed, ${skipped} skipped`;
  });
  return summary.printable([...targets.flatMap(failureSections), counts.join("\n")].join("\n\n"));
}

function table(cells: readonly string[][]): string {
  const rows = cells.map((row) => row.map((cell) => summary.printable(cell).replace(/\s+/g, " ")));
  const widths = rows[0].map((_, at) => Math.max(...rows.map((row) => row[at].length)));
  const lines = rows.map((row) =>
    row
      .map((cell, at) => cell.padEnd(widths[at]))
      .join("   ")
      .trimEnd(),
  );
  const rule = widths.map((width) => "─".repeat(width)).join("   ");
  return [lines[0], rule, ...lines.slice(1, -1), rule, lines.at(-1)].join("\n");
}

/** A report as `alkahest check` prints it: the failures, the table of areas by targets, and the verdicts. */
export function formatReport(report: Report): string {
  const verdicts = report.targets.flatMap((target) => [
    `${summary.targetTitle(target)}: ${summary.verdictLine(target)}`,
    ...summary.capabilityLines(target).map((line) => indent(line, 2)),
  ]);
  if (report.targets.every(({ scenarios }) => scenarios.length === 0)) return summary.printable(verdicts.join("\n"));
  const sections = [
    ...report.targets.flatMap(failureSections),
    table(summary.areaTable(report)),
    verdicts.join("\n"),
    (report.order === "defined" ? "" : `Order: ${report.order}\n`) + summary.totalsLine(report),
  ];
  return summary.printable(sections.join("\n\n"));
}
