import { fork } from "node:child_process";
import { join } from "node:path";
import { BENCH } from "./install.mjs";

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[sorted.length >> 1] + sorted[(sorted.length - 1) >> 1]) / 2;
}

/** Runs a script of this folder on plain Node, with no loader. */
export function start(script, args, url, flags = [], execPath = process.execPath) {
  const env = { ...process.env, TZ: "UTC", BENCH_URL: url };
  return fork(join(BENCH, script), args, { execPath, execArgv: ["--expose-gc", ...flags], env });
}

/** A child's next message. */
export function reply(child) {
  return new Promise((resolve, reject) => {
    const died = (code, signal) =>
      reject(new Error(`${child.spawnargs.slice(-2).join(" on ")} exited with ${code ?? signal}`));
    child.once("exit", died).once("message", (message) => {
      child.off("exit", died);
      resolve(message);
    });
  });
}
