// Contestants take turns within each round. A cell is the median over rounds of (contestant / raw in that round).
import { execFileSync } from "node:child_process";
import { median, reply, start } from "./children.mjs";
import { besiege } from "./http.mjs";
import { BENCH } from "./install.mjs";
import { DRIVER } from "./schema.mjs";
import { workloads } from "./workloads.mjs";

/** The milliseconds that a new process takes to import `modules`, once it has imported the driver. */
function coldImport(driver, modules) {
  const script = `
    await import(${JSON.stringify(driver)});
    const start = performance.now();
    for (const name of ${JSON.stringify(modules)}) await import(name);
    console.log(performance.now() - start);`;
  return Number(execFileSync(process.execPath, ["--input-type=module", "-e", script], { cwd: BENCH }));
}

function timeImports(db, field, rounds) {
  const libraries = field.filter(({ modules }) => modules.length > 0);
  const samples = Array.from({ length: rounds }, () => libraries.map(({ modules }) => coldImport(DRIVER[db], modules)));
  return Object.fromEntries(libraries.map(({ name }, i) => [name, median(samples.map((round) => round[i]))]));
}

async function runOnce(referee, child, name, expected) {
  const { seed, stored } = workloads[name];
  if (stored) await referee.reset(seed);
  child.send(name);
  const result = await reply(child);
  if (result.skipped || result.error) return result;
  if (result.port) return besiege(result.port);
  if ((result.checksum ?? (stored && expected)) !== expected) return { error: "wrong checksum" };
  return stored && stored(await referee.dump()) !== expected ? { error: "wrong rows stored" } : result;
}

async function runWorkload(db, referee, field, name, { rounds, warmup, brief }) {
  const { seed, stored, served, expect, unit, repeat = 1, maxRounds = Infinity } = workloads[name];
  const expected = expect();
  const samples = new Map(field.map((contestant) => [contestant.name, []]));
  const cells = {};
  if (!stored) await referee.reset(seed);
  const first = unit ? 0 : -warmup * repeat;
  for (let round = first; round < Math.min(rounds * repeat, maxRounds); round++) {
    for (let turn = 0; turn < field.length; turn++) {
      const contestant = field[(turn + round - first) % field.length];
      if (!samples.has(contestant.name)) continue;
      if (brief.includes(contestant.name) && (round < -1 || round >= (repeat < 5 ? 1 : 5))) continue;
      const result = await runOnce(referee, contestant.child, name, expected);
      if (result.error) {
        console.error(`${db} ${name} ${contestant.name}: ${result.error}`);
        process.exitCode = 1;
        cells[contestant.name] = { failed: true };
      }
      if (result.error || result.skipped) samples.delete(contestant.name);
      else if (round >= 0) samples.get(contestant.name).push(result);
    }
  }
  const raw = samples.get("raw");
  if (raw === undefined)
    throw new Error(`The raw driver failed ${name} on ${db}, so there is nothing to compare with.`);
  for (const [contestant, own] of samples) {
    const ratio = (field) => median(own.map((sample, i) => sample[field] / raw[i][field]));
    const usual = (field) => (field in own[0] ? median(own.map((sample) => sample[field])) : undefined);
    const over = (other) =>
      samples.get(other) && median(own.map(({ value }, i) => value / samples.get(other)[i].value));
    cells[contestant] = {
      value: usual("value"),
      ratio: ratio("value"),
      cpuRatio: unit || served ? undefined : ratio("cpu"),
      overKysely: over("kysely"),
      overEarlier: over("alkahest-earlier"),
      perSecond: usual("perSecond"),
      p99: usual("p99"),
    };
  }
  return cells;
}

/** Gives `{ workloads: { workload: { contestant: cell } }, imports: { contestant: milliseconds } }`. */
export async function contest({ db, url, referee }, contestants, wanted, options) {
  const field = [];
  const results = { workloads: {} };
  await referee.reset({});
  try {
    for (const name of contestants) {
      const { databases, modules, node } = await import(`./contestants/${name}.mjs`);
      if (!databases.includes(db)) continue;
      field.push({ name, child: start("worker.mjs", [name, db], url, [], node), modules: modules(db) });
      await reply(field.at(-1).child);
    }
    for (const name of wanted) {
      if (name === "import") results.imports = timeImports(db, field, Math.min(options.rounds, 5));
      else if (name in workloads) results.workloads[name] = await runWorkload(db, referee, field, name, options);
    }
  } finally {
    for (const { child } of field) child.kill();
  }
  return results;
}
