// On a busy machine, a process that waits for a core must not be taken for one that hangs.
import { readFileSync } from "node:fs";

const TICK_MS = 200;
const CLOCK_TICK_MS = 10;

/** Only Linux tells. */
function usageOf(pid: number): { readonly wantsCore: boolean; readonly cpu: number } | undefined {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, "utf8").split(") ").at(-1)!.split(" ");
    return { wantsCore: fields[0] === "R", cpu: (Number(fields[11]) + Number(fields[12])) * CLOCK_TICK_MS };
  } catch {
    return undefined;
  }
}

/** Calls `onHang` once a process has spent `limit` milliseconds computing or asleep. Returns what ends the watch. */
export function watchForHang(pid: number, limit: number, onHang: () => void): () => void {
  let [spent, before] = [0, usageOf(pid)];
  const timer = setInterval(() => {
    const now = usageOf(pid);
    const computed = now && before ? now.cpu - before.cpu : 0;
    spent += now?.wantsCore || computed > 0 ? computed : TICK_MS;
    before = now;
    if (spent > limit) onHang();
  }, TICK_MS);
  return () => clearInterval(timer);
}
