// A database may promise only that generated keys rise. Where the key of the row after a list is as far from the list's
// first as the list is long, there was no room for any other row between them, so all the list's keys are known.
import type { Repeated, Runner } from "../connection/runner.js";
import type { DriverResult } from "../contract.js";
import type { ExecuteOptions } from "../waiting.js";
import { ROWS_IN_A_LIST, type Rows } from "./plan.js";

/** Fewer rows go as fast one by one, since the proof takes statements of its own. */
export const FEWEST_ROWS_PROVED = 16;

function leaveNoRoom(results: readonly DriverResult[], step: number): boolean {
  return results.every(({ insertId }, i) => {
    if (insertId === undefined) return false;
    return i === 0 || BigInt(insertId) === BigInt(results[i - 1].insertId!) + BigInt(results[i - 1].rowCount * step);
  });
}

/** Inserts rows in lists whose keys are `step` apart. Once a proof fails, that list is undone and the rest go singly. */
export async function insertProvingKeys(
  runner: Runner,
  plan: (rows: Rows, most: number) => Repeated[],
  rows: Rows,
  step: number,
  options: ExecuteOptions | undefined,
): Promise<DriverResult[]> {
  const results: DriverResult[] = [];
  let done = 0;
  while (rows.length - done >= FEWEST_ROWS_PROVED) {
    const some = rows.slice(done, done + ROWS_IN_A_LIST);
    const statements = [...plan(some.slice(0, -1), ROWS_IN_A_LIST), ...plan(some.slice(-1), 1)];
    const proved = await runner.runIf(statements, (all) => leaveNoRoom(all, step), options);
    if (proved === undefined) break;
    results.push(...proved);
    done += some.length;
  }
  return done === rows.length ? results : results.concat(await runner.runAll(plan(rows.slice(done), 1), options));
}
