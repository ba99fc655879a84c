import { join } from "node:path";
import { Command } from "commander";
import type { CheckOptions } from "../dialect-matrix/options.js";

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
  const progress = new ProgressDisplay(process.stderr);
  const report = await check({ ...flags, paths, onEvent: (event) => progress.take(event) }).finally(() =>
    progress.end(),
  );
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
