#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { AlkahestError } from "../reference-impl/sql/errors.js";
import { checkCommand } from "./check.js";
import { migrateCommand } from "./migrate.js";
import { modelsCommand } from "./models.js";
import { NotRunError } from "../dialect-matrix/errors.js";
import { VERSION } from "../dialect-matrix/package-root.js";
import { printable } from "../dialect-matrix/reports/summary.js";
import { maskUrl } from "../dialect-matrix/run/secrets.js";

const BAD_USAGE = 2;
const INTERRUPTED = 130;

/** A message about bad usage may quote an argument, which may be a URL. */
function complain(text: string): void {
  process.stderr.write(printable(text.replace(/[a-z][\w+.-]*:\/\/\S+/gi, maskUrl)));
}

const program = new Command("alkahest")
  .description("An executable specification of ORM behaviour, and an ORM that passes it.")
  .version(VERSION)
  .configureOutput({ outputError: complain })
  .exitOverride();

for (const command of [checkCommand(), modelsCommand(), migrateCommand()]) {
  program.addCommand(command.copyInheritedSettings(program));
  for (const inner of command.commands) inner.copyInheritedSettings(program);
}

// Output piped into a program that has left, such as head, must not cut the clean-up short.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => undefined);

try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = BAD_USAGE;
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : BAD_USAGE;
  else if (error instanceof NotRunError) complain(`error: ${error.message} ${error.remedy}\n`);
  else if (error instanceof AlkahestError) complain(`error: ${error.message}\n`);
  else if ((error as Error).name === "AbortError") process.exitCode = INTERRUPTED;
  else console.error(error);
}
