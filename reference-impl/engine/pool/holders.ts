import { abridge } from "../classify.js";
import type { PoolEntry } from "./entry.js";

const FRAMES = 30;
const MOST_LISTED = 20;

/** Records the caller's stack, which is turned into text only if it is needed. */
export function captureOrigin(): { readonly stack?: string } {
  const origin = {};
  const limit = Error.stackTraceLimit;
  // Reflect.set does not throw where the intrinsics are frozen.
  Reflect.set(Error, "stackTraceLimit", FRAMES);
  Error.captureStackTrace(origin);
  Reflect.set(Error, "stackTraceLimit", limit);
  return origin;
}

/** A line for each connection that is checked out, the longest held first. */
export function describeHolders(entries: Iterable<PoolEntry>): string {
  const held = [...entries].filter((entry) => entry.users > 0).sort((a, b) => a.checkedOutAt - b.checkedOutAt);
  const lines = held.slice(0, MOST_LISTED).map(describeHolder);
  if (held.length > MOST_LISTED) lines.push(`and ${held.length - MOST_LISTED} more`);
  return lines.map((line) => `\n  - ${line}`).join("");
}

function describeHolder({ checkedOutAt, origin, lastSql, running, driver }: PoolEntry): string {
  const caller = callerIn(origin?.stack ?? "")?.trim();
  const state = running ? "running" : driver.inTransaction?.() ? "idle in a transaction after" : "idle after";
  return [
    `held for ${Math.round(performance.now() - checkedOutAt)} ms`,
    ...(caller === undefined ? [] : [`taken ${caller}`]),
    lastSql === undefined ? "unused" : `${state}: ${abridge(lastSql.replace(/\s+/g, " "), 120)}`,
  ].join(", ");
}

/** The first frame is `captureOrigin`'s, and so says where the library is, whether as its sources or as one file. */
function callerIn(stack: string): string | undefined {
  const [own, ...frames] = stack.split("\n").filter((frame) => /:\d+\)?$/.test(frame) && !/[( ]node:/.test(frame));
  const library = /(?:\(|at (?!.*\())(.*?)(?:engine.pool.holders\.[jt]s)?:\d+:\d+\)?$/.exec(own ?? "")?.[1];
  // In an application's bundle every frame is in that file, and the outermost is surely not ours.
  return frames.find((frame) => !frame.includes(library ?? "") || frame.includes(".test.")) ?? frames.at(-1);
}
