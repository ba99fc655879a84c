import { checkOptions, isPlainObject } from "../../sql/checks.js";
import { ArgumentError } from "../../sql/errors.js";
import { checkOperations, type Operation } from "./operations.js";

/** The version of the file format and of the ledger. */
export const FORMAT = 1;
export const LONGEST_NAME = 190;

/** What a migration's file says. */
export interface MigrationDefinition {
  /** The version of the format in which it is written. */
  readonly format?: 1;
  /** What the ledger records it as. It never changes once the migration has been applied. */
  readonly name: string;
  /** The migrations that it follows. The first has none. */
  readonly after?: readonly string[];
  readonly operations: readonly Operation[];
}

/** A list of operations, with its place in the history. */
export class Migration {
  readonly name: string;
  readonly after: readonly string[];
  readonly operations: readonly Operation[];

  /** @internal */
  constructor({ name, after = [], operations }: MigrationDefinition) {
    this.name = name;
    this.after = Object.freeze([...after]);
    this.operations = Object.freeze([...operations]);
    Object.freeze(this);
  }
}

/** Defines a migration. It is the default export of its file. */
export function migration(definition: MigrationDefinition): Migration {
  const format = isPlainObject(definition) ? (definition.format ?? FORMAT) : FORMAT;
  if (format !== FORMAT)
    throw new ArgumentError(
      `It is in format ${String(format)}, and this release reads format ${FORMAT}. Upgrade alkahest.`,
    );
  checkOptions("migration()", definition ?? null, ["format", "name", "after", "operations"]);
  const { name, after = [], operations } = definition;
  if (typeof name !== "string" || !/^[\w.-]+$/.test(name) || name.length > LONGEST_NAME) {
    throw new ArgumentError(
      `A migration needs a name of up to ${LONGEST_NAME} letters, digits, dots, dashes and underscores.`,
    );
  }
  if (!Array.isArray(after) || !after.every((each) => typeof each === "string")) {
    throw new ArgumentError("A migration's after is an array of the names that it follows.");
  }
  checkOperations("A migration's operations", operations);
  return new Migration(definition);
}
