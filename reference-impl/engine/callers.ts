import { DatabaseError } from "./errors.js";
import { captureOrigin } from "./pool/holders.js";

/**
 * An error that was raised before its promise was awaited has a stack that stops short of the caller. Called while
 * that promise rejects, this adds the functions that are waiting for it by then.
 */
export function addWaitingCallers(error: unknown): void {
  if (!(error instanceof DatabaseError) || typeof error.stack !== "string") return;
  const known = error.stack;
  const frames = captureOrigin().stack?.split("\n") ?? [];
  const missing = frames.filter((frame) => /^\s+at async /.test(frame) && !known.includes(frame));
  error.stack = [known, ...missing].join("\n");
}
