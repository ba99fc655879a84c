// The second oracle needs no model: one history gives the same rows, whatever is loaded and whenever it is flushed.
import assert from "node:assert/strict";
import { EDITS } from "./edits.test-helpers.js";
import type { History } from "./model-oracle.test-helpers.js";
import { Stage, type Operation, type Site, type Step } from "./stage.test-helpers.js";
import { STATEMENTS } from "./statements.test-helpers.js";
import { describeEntries, World } from "./world.test-helpers.js";

export const OPERATIONS: Record<string, Operation> = { ...EDITS, ...STATEMENTS };

interface Manner {
  readonly loads: "everything" | "nothing";
  readonly flushes: "after each step" | "at the end";
}

/** The first manner's steps are chosen from the rows that it has written so far, and the others repeat them. */
const FIRST: Manner = { loads: "everything", flushes: "after each step" };
const OTHERS: readonly Manner[] = [
  { loads: "nothing", flushes: "after each step" },
  { loads: "everything", flushes: "at the end" },
  { loads: "nothing", flushes: "at the end" },
];

type Source = (stage: Stage) => AsyncIterable<Step> | Iterable<Step>;

/** The rows that the steps leave, or nothing if this manner is not a legal one for them. */
async function play(site: Site, history: History, manner: Manner, opening: Source, steps: Source, wanted?: string[]) {
  await site.rows.empty(site.engine);
  const stage = new Stage(site, history.options);
  const perform = async (step: Step): Promise<void> => {
    if (step.needsFlush?.(stage)) await stage.flush();
    stage.story.push(step.text);
    await step.run(stage);
  };
  try {
    for await (const step of opening(stage)) await perform(step).then(() => stage.flush());
    await stage.session.commit();
    await stage.reopen();
    stage.story.push(`// a new session loads ${manner.loads}, and flushes ${manner.flushes}`);
    if (manner.loads === "everything") await stage.loadEverything();
    for await (const step of steps(stage)) {
      await perform(step);
      if (manner.flushes === "at the end") continue;
      await stage.flush();
      if (manner.loads === "nothing") stage.session.expireAll();
    }
    await stage.session.commit();
    const rows = describeEntries(await stage.readRows());
    if (wanted) assert.deepEqual(rows, wanted);
    return rows;
  } catch (cause) {
    if (manner.flushes === "at the end" && stage.mayRefuse(cause)) return undefined;
    throw stage.failure(cause);
  } finally {
    await stage.session.close();
  }
}

export async function agreesWithTwins(site: Site, history: History): Promise<void> {
  const choosing = (choices: History["choices"], chosen: Step[]): Source =>
    async function* (stage) {
      for (const [name, a, b, c] of choices) {
        const step = OPERATIONS[name](new World(site.blueprint, await stage.readRows()), stage, a, b, c);
        if (!step) continue;
        chosen.push(step);
        yield step;
      }
    };
  const [opening, steps] = [[], []];
  const adds = history.opening.map((numbers) => ["add", ...numbers] as const);
  const rows = await play(site, history, FIRST, choosing(adds, opening), choosing(history.choices, steps));
  for (const manner of OTHERS)
    await play(
      site,
      history,
      manner,
      () => opening,
      () => steps,
      rows,
    );
}
