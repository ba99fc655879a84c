import { StatementError } from "../sql/errors.js";

/** An integer as drivers give it to the engine: a number where that is exact, and otherwise a bigint. */
export function exactInteger(value: string | bigint): number | bigint {
  const number = Number(value);
  return Number.isSafeInteger(number) ? number : BigInt(value);
}

/** A quotation mark, but not the apostrophe of "doesn't", "server's" or "n'est". */
const MARK = /["«»„“”「」]|(?<!\p{L})'|'(?!\p{L})|(?<!n(?='t\b)|\p{L}(?='s\b)|(?<!\p{L})(?:[cdjlmnst]|qu))'/giu;

/** Blanks a database's message from its first quotation mark to its last, since a bound value may lie between. */
export function withoutQuotedText(message: string): string {
  const marks = [...message.matchAll(MARK)].map(({ index }) => index);
  if (marks.length === 0) return message;
  return `${message.slice(0, marks[0])}(value hidden)${marks.length > 1 ? message.slice(marks.at(-1)! + 1) : ""}`;
}

/** Refuses a statement with more parameters than the database takes, before it is sent. */
export function checkParameterCount(count: number, limit: number): void {
  if (count <= limit) return;
  throw new StatementError(
    `The statement has ${count} parameters, and the database takes at most ${limit}. ` +
      "Split it, or pass the rows to execute() as a list, which is cut into batches.",
  );
}
