/** Tells of something in a database that a declaration lacks, or in a declaration that a database goes without. */
export function warnOfLoss(message: string): void {
  process.emitWarning(message, { type: "AlkahestWarning", code: "SCHEMA_NOT_CARRIED" });
}
