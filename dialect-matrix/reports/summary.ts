// What the four kinds of report say alike.
import type { Outcome, Report, ScenarioReport, TargetReport } from "../report.js";

export type Counts = Readonly<Record<Outcome, number>>;

export const OUTCOMES = ["passed", "failed", "skipped"] as const;
export const MARKS = { passed: "✔", failed: "✘", skipped: "-" } as const;

const LONGEST_EXAMPLE = 80;

// Control characters but tab and line feed, halves of surrogate pairs, what XML forbids, and marks that reorder text.
const UNPRINTABLE = /(?![\t\n])[\p{Cc}\p{Cs}\u{FFFE}\u{FFFF}\u{202A}-\u{202E}\u{2066}-\u{2069}]/gu;

/** Spells out the characters that a terminal would obey, or that a document cannot hold. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** For HTML and XML, between tags and in attributes. */
export function escapeMarkup(text: string): string {
  return printable(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function countOutcomes(scenarios: readonly ScenarioReport[]): Counts {
  const counts = { passed: 0, failed: 0, skipped: 0 };
  for (const { status } of scenarios) counts[status]++;
  return counts;
}

export function describeCounts(counts: Counts): string {
  const outcomes = OUTCOMES.filter((outcome) => counts[outcome] > 0);
  return outcomes.map((outcome) => `${counts[outcome]} ${outcome}`).join(", ") || "-";
}

export function totalsLine({ targets }: Report): string {
  const { passed, failed, skipped } = countOutcomes(targets.flatMap(({ scenarios }) => scenarios));
  return `${passed} passed, ${failed} failed, ${skipped} skipped`;
}

/** The adapter's areas first, as they ran. */
export function areasOf({ targets }: Report): string[] {
  const areas = [...new Set(targets.flatMap(({ scenarios }) => scenarios.map(({ area }) => area)))].sort();
  return [
    ...areas.filter((area) => area.startsWith("adapter")),
    ...areas.filter((area) => !area.startsWith("adapter")),
  ];
}

export function inArea({ scenarios }: TargetReport, area: string): ScenarioReport[] {
  return scenarios.filter((scenario) => scenario.area === area);
}

export function failuresOf({ scenarios }: Pick<TargetReport, "scenarios">): ScenarioReport[] {
  return scenarios.filter(({ status }) => status === "failed");
}

/** Areas by targets, with a heading row and a row of totals. */
export function areaTable(report: Report): string[][] {
  const { targets } = report;
  return [
    ["area", ...targets.map(targetTitle)],
    ...areasOf(report).map((area) => [
      area,
      ...targets.map((target) => describeCounts(countOutcomes(inArea(target, area)))),
    ]),
    ["total", ...targets.map((target) => (target.scenarios.length === 0 ? "not run" : describeCounts(target)))],
  ];
}

export function targetTitle({ name, version }: TargetReport): string {
  return version === null ? name : `${name} ${version}`;
}

export function scenarioTitle({ name, example }: ScenarioReport): string {
  if (example === undefined) return name;
  return `${name} [${example.length > LONGEST_EXAMPLE ? `${example.slice(0, LONGEST_EXAMPLE)}…` : example}]`;
}

export function skipReason({ requires = "" }: ScenarioReport): string {
  return requires.startsWith("!") ? `Only for a database without ${requires.slice(1)}` : `Requires ${requires}`;
}

export function statementLines({ sql }: ScenarioReport): string[] {
  return sql.map((statement) => (statement.parameters ? `${statement.sql}  ${statement.parameters}` : statement.sql));
}

/** The verdict on one line. */
export function verdictLine(target: TargetReport): string {
  const { verdict, reason, remedy, notReached, scenarios } = target;
  const sentences = [`${verdict}.`];
  if (verdict === "partial") sentences.push("Nothing failed, but only a run of every scenario can be compliant.");
  const lowLevel = failuresOf(target).filter(({ tags }) => tags.includes("@adapter")).length;
  if (lowLevel > 0) sentences.push(`${lowLevel} of the adapter contract's scenarios failed: mend those first.`);
  if (reason !== undefined) sentences.push(reason);
  if (scenarios.length > 0 && notReached > 0) sentences.push(`Scenarios not reached: ${notReached}.`);
  if (remedy !== undefined) sentences.push(remedy);
  return sentences.join(" ");
}

/** Each capability that the target lacks, or whose absence a scenario needs, with the scenarios skipped for it. */
export function capabilityLines({ disclaimed, claimed, scenarios }: TargetReport): string[] {
  const skips = (name: string): number => scenarios.filter(({ requires }) => requires === name).length;
  const lacking = disclaimed.map((name) => (skips(name) > 0 ? `${name} (${skips(name)} skipped)` : name));
  const having = claimed.filter((name) => skips(`!${name}`) > 0).map((name) => `${name} (${skips(`!${name}`)})`);
  return [
    ...(lacking.length > 0 ? [`Disclaims: ${lacking.join(", ")}`] : []),
    ...(having.length > 0 ? [`Skipped as only for a database without: ${having.join(", ")}`] : []),
  ];
}
