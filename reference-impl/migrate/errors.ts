import { AlkahestError, ArgumentError } from "../sql/errors.js";

/** A database or a history is not as it should be. */
export class MigrationError extends AlkahestError {
  override readonly code: string = "MIGRATION";
}

/** The migrations themselves are broken, or do not fit together. */
export class MigrationHistoryError extends MigrationError {
  override readonly code: string = "MIGRATION_HISTORY";
}

/** Rows that are there would break a change, or lose by it. */
export class MigrationRowsError extends MigrationError {
  override readonly code: string = "MIGRATION_ROWS";
}

/** A table or a column that the history has and the models lack. */
export interface MigrationQuestion {
  readonly kind: "table" | "column";
  /** As `renames` and `drops` take it: `users` or `users.name`. */
  readonly name: string;
  /** What is new in the models, and so may be its new name. */
  readonly candidates: readonly string[];
}

/** Only a person can say whether something was renamed or dropped. */
export class MigrationQuestionError extends ArgumentError {
  override readonly code: string = "MIGRATION_QUESTION";
  readonly questions: readonly MigrationQuestion[];

  constructor(questions: readonly MigrationQuestion[]) {
    const lines = questions.flatMap(({ kind, name, candidates }) => [
      `The ${kind} ${name} is no longer in the models. Choose one:`,
      ...candidates.map((other) => `  --rename ${shellWord(`${name}=${other}`)}`),
      `  --drop ${shellWord(name)}`,
    ]);
    super(lines.join("\n"));
    this.questions = questions;
  }
}

function shellWord(text: string): string {
  return /^[\p{L}\p{N}_.=-]+$/u.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/** What was thrown, on one line. */
export function oneLine(thrown: unknown): string {
  return String((thrown as Error | undefined)?.message ?? thrown)
    .replace(/\s+/g, " ")
    .trim();
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
