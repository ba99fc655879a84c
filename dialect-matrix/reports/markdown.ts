import type { Report, TargetReport } from "../report.js";
import { causesOf } from "./causes.js";
import * as summary from "./summary.js";
import { failureDetails } from "./text.js";

/** Also breaks up what a renderer would turn into a link or a mention. */
function text(content: string): string {
  return summary
    .printable(content)
    .replace(/\s+/g, " ")
    .replace(/[<>&]/g, (character) => ({ "<": "&lt;", ">": "&gt;" })[character] ?? "&amp;")
    .replace(/[\\`*_[\]|#~$@]|:(?=\/\/)|(?<=www)\./g, "\\$&");
}

function codeBlock(content: string): string {
  const longest = (content.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = "`".repeat(longest + 1);
  return `${fence}text\n${summary.printable(content)}\n${fence}`;
}

function table([heading, ...rows]: readonly string[][]): string {
  const line = (cells: readonly string[]): string => `| ${cells.join(" | ")} |`;
  return [heading.map(text), heading.map(() => "---"), ...rows.map((row) => row.map(text))].map(line).join("\n");
}

function targetSection(target: TargetReport): string[] {
  const causes = causesOf(target).map(({ message, scenarios }) => [String(scenarios.length), message]);
  return [
    `## ${text(summary.targetTitle(target))}`,
    `Verdict: ${text(summary.verdictLine(target))}`,
    ...summary.capabilityLines(target).map(text),
    ...(target.failed > 1 ? [table([["failed", "cause"], ...causes])] : []),
    ...summary
      .failuresOf(target)
      .flatMap((scenario) => [
        `### Failed: ${text(summary.scenarioTitle(scenario))}`,
        codeBlock(failureDetails(scenario)),
      ]),
  ];
}

export function markdownReport(report: Report): string {
  const blocks = [
    "# Alkahest compliance report",
    `${summary.totalsLine(report)}. Alkahest ${report.alkahest}, ${report.startedAt}.`,
    table(summary.areaTable(report)),
    ...report.targets.flatMap(targetSection),
  ];
  return `${blocks.join("\n\n")}\n`;
}
