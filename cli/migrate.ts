import { Command, InvalidArgumentError } from "commander";
import type * as Actions from "./migrate-actions.js";

const NOTES = `
--models, --dir and --url default to those in alkahest.config.ts, and --url also to DATABASE_URL.
The status is 0 when done, 1 for a database or history that is not as it should be, and 2 for bad usage or an
unanswered question.

Examples:
  alkahest migrate generate add_email
  alkahest migrate generate rename_name --rename users.name=users.full_name
  alkahest migrate up --url postgresql://me@localhost/shop`;

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("It must be a whole number.");
  return Number(text);
}

function subcommand(name: Actions.ActionName, description: string): Command {
  return new Command(name)
    .description(description)
    .option("--models <module>", "the module that exports a registry, a catalog or models")
    .option("--dir <dir>", "the folder of the migrations (default: migrations)")
    .option("--url <url>", "the database")
    .action(async function (this: Command) {
      await (await import("./migrate-actions.js")).perform(name, { ...this.opts(), name: this.args[0] });
    });
}

function withWaits(command: Command): Command {
  return command
    .option(
      "--lock-timeout <ms>",
      "how long a statement waits for a table before it tries again (default: 2000)",
      wholeNumber,
    )
    .option("--retries <count>", "how often it tries again (default: 10)", wholeNumber)
    .option("--wait <ms>", "how long to wait for another process that is migrating (default: an hour)", wholeNumber);
}

export function migrateCommand(): Command {
  const commands = [
    subcommand("generate", "write a migration for what has changed in the models")
      .argument("[name]", "a few words for what it does")
      .option("--rename <old=new>", "a table or column that has a new name", collect)
      .option("--drop <name>", "a table or column to drop, with its data", collect)
      .option("--empty", "write a migration with no operations, to fill in by hand")
      .option("--online", "add indexes and constraints without blocking writers, where the database can")
      .option("--check", "write nothing, and end with status 1 if the models have changes that no migration holds"),
    withWaits(subcommand("up", "apply the pending migrations").option("--to <name>", "stop after this one")),
    withWaits(
      subcommand("down", "take back the latest migration").option(
        "--to <name>",
        'take back all after this one, or with "zero" all',
      ),
    ),
    subcommand("status", "list the migrations: applied, pending, unfinished, changed since applied, unknown"),
    subcommand("sql", "print the pending SQL, and run none of it").option("--to <name>", "stop after this one"),
    subcommand("verify", "say where the database differs from its applied migrations"),
    subcommand("baseline", "record migrations as applied, for a database that has their schema already").option(
      "--to <name>",
      "stop after this one",
    ),
  ];
  const migrate = new Command("migrate").description("generate and apply migrations").addHelpText("after", NOTES);
  for (const command of commands) migrate.addCommand(command);
  return migrate;
}
