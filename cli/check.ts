import { join } from "node:path";
import { Command } from "commander";
import { alsoOnSignal } from "../dialect-matrix/clean-up.js";
import type { CheckEvent, CheckOptions } from "../dialect-matrix/options.js";
import type { ScenarioReport } from "../dialect-matrix/report.js";

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

const NOTES = `
A server comes from the first of: --url or ALKAHEST_<DB>_URL; a container, if an engine answers; a throwaway server
started from installed programs. The run works in a database that it creates and removes, and touches nothing else.

Exit status: 0 all passed, 1 a scenario failed, 2 bad usage or a named target did not run.

Examples:
  alkahest check
  alkahest check --db all --report reports
  alkahest check --url postgresql://me@localhost/postgres --tags @adapter
  alkahest check --adapter ./my-adapter.js --url postgresql://me@localhost/postgres`;

async function run(paths: string[], flags: CheckOptions): Promise<void> {
  const { check, formatReport } = await import("../dialect-matrix/compliance.js");
  const { ProgressDisplay } = await import("../dialect-matrix/reports/progress.js");
  const { formatInterruption } = await import("../dialect-matrix/reports/text.js");
  const progress = new ProgressDisplay(process.stderr);
  const finished = new Map<string, ScenarioReport[]>();
  const onEvent = (event: CheckEvent): void => {
    progress.take(event);
    if (event.kind === "started") finished.set(event.target, []);
    if (event.kind === "scenario") finished.get(event.target)!.push(event.scenario);
  };
  let running = true;
  const leave = alsoOnSignal(async () => {
    progress.end();
    if (!running || finished.size === 0) return;
    await new Promise((written) => process.stdout.write(`${formatInterruption(finished)}\n`, written));
  });
  const report = await check({ ...flags, paths, onEvent }).finally(() => {
    running = false;
    return leave();
  });
  if (flags.report !== undefined) console.error(`Reports: ${join(flags.report, "report.html")} and beside it\n`);
  console.log(formatReport(report));
  process.exitCode = report.exitStatus;
}

export function checkCommand(): Command {
  return new Command("check")
    .description("run the specification on real databases")
    .argument("[paths...]", "only these folders, files or file:lines, such as features/engine")
    .option("--db <names>", "sqlite, postgresql, mysql, mariadb or all, with commas (default: sqlite)", collect)
    .option("--url <url>", "the server to use for the database that its scheme names; may be repeated", collect)
    .option("--adapter <module>", "check this dialect adapter: a JavaScript or TypeScript file, or a package")
    .option("--tags <expression>", 'only scenarios with these tags, such as "@adapter and not @requires:server"')
    .option("--name <pattern>", "only scenarios whose names match this regular expression")
    .option("--report <dir>", "write report.json, junit.xml, report.md and report.html there")
    .option("--order <order>", "defined, random or random:SEED (default: defined)")
    .option("--hostile", "start each server with awkward defaults: latin1, ANSI mode, another time zone and more")
    .option("--fail-fast", "stop each target at its first failure")
    .option("--timeout <ms>", "milliseconds allowed for one step (default: 30000)", Number)
    .addHelpText("after", NOTES)
    .action(run);
}
