import type { ScenarioReport, TargetReport } from "../report.js";
import { failuresOf } from "./summary.js";

/** Failures that say the same thing, and so most likely have one fault behind them. */
export interface Cause {
  /** What the first of them says, on one line. */
  readonly message: string;
  readonly scenarios: readonly ScenarioReport[];
}

const LONGEST_MESSAGE = 200;

/** What differs between two meetings with one fault: names, values and counts. */
const PARTICULARS = /"[^"]*"|`[^`]*`|(?<!\p{L})'[^']*'|\d+/gu;

function describe({ error = "", location }: ScenarioReport): { key: string; message: string } {
  const unexpected = /^Another error came\.\nExpected: .*\nActual: +(?:\[\w+\] )?(.*)/.exec(error)?.[1];
  const [heading, ...rest] = error.split("\n");
  if (unexpected !== undefined || !rest[0]?.startsWith("Expected: ")) {
    const message = unexpected ?? heading;
    return { key: message.replace(PARTICULARS, "_"), message };
  }
  // A wrong value says nothing of why, so it is like another only in the same file, with the same values.
  const message = [heading, ...rest.filter((line) => !/^\s+at /.test(line))].join(" ").replace(/\s+/g, " ");
  return { key: `${location.replace(/:\d+$/, "")} ${message}`, message };
}

/** The commonest first, and otherwise as they ran. */
export function causesOf(target: Pick<TargetReport, "scenarios">): Cause[] {
  const causes = new Map<string, { message: string; scenarios: ScenarioReport[] }>();
  for (const scenario of failuresOf(target)) {
    const { key, message } = describe(scenario);
    const brief = message.length > LONGEST_MESSAGE ? `${message.slice(0, LONGEST_MESSAGE)}…` : message;
    if (!causes.get(key)?.scenarios.push(scenario)) causes.set(key, { message: brief, scenarios: [scenario] });
  }
  return [...causes.values()].sort((a, b) => b.scenarios.length - a.scenarios.length);
}

export function causesHeading(name: string, causes: readonly Cause[]): string {
  const failed = causes.reduce((sum, { scenarios }) => sum + scenarios.length, 0);
  return `${failed} failed on ${name}, by ${causes.length} cause${causes.length === 1 ? "" : "s"}`;
}
