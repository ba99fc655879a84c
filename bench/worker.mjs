// One contestant on one database, in a process of its own (no shared heap or JIT feedback).
import { serve } from "./http.mjs";
import { OTHERS } from "./schema.mjs";
import { workloads } from "./workloads.mjs";

const [name, db] = process.argv.slice(2);
const contestant = await (await import(`./contestants/${name}.mjs`)).open(db, process.env.BENCH_URL);
for (let round = 0; round < 5; round++) {
  for (const table of OTHERS) {
    JSON.stringify(await contestant.readAll?.(table));
    await contestant.touch?.(table);
  }
}
let port;

process.on("disconnect", () => process.exit());
process.on("message", async (workload) => {
  const w = workloads[workload],
    out = {};
  if (!contestant[w.needs]) return process.send({ skipped: true });
  if (w.served) return process.send({ port: (port ??= await serve(contestant)) });
  const timed = async (f) => {
    const cpu = process.cpuUsage(),
      start = performance.now();
    const result = await f();
    out.value = performance.now() - start;
    const { user, system } = process.cpuUsage(cpu);
    out.cpu = (user + system) / 1000;
    return result;
  };
  try {
    out.checksum = await w.run(contestant, timed, (o) => Object.assign(out, o));
  } catch (e) {
    out.error = `${e.cause?.message ?? ""} ${e.message}`.trim().slice(0, 300);
  }
  process.send(out);
});
process.send("ready");
