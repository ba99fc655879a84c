// Plants faults in the library, and counts those that the specification alone catches.
//
//   npm run mutate -- [--count 300] [--seed 1] [--db sqlite,postgresql] [--jobs 2] [--features PATH] [FILE or FOLDER…]
import { mkdtempSync, writeFileSync } from "node:fs";
import { rm } from "node:fs/promises";
import { availableParallelism, tmpdir } from "node:os";
import { join, relative, resolve } from "node:path";
import { parseArgs } from "node:util";
import { alsoOnSignal } from "../dialect-matrix/clean-up.js";
import { DATABASES, DIALECTS, findDatabase, variableFor } from "../dialect-matrix/databases.js";
import { PACKAGE_ROOT } from "../dialect-matrix/package-root.js";
import { provision } from "../dialect-matrix/provisioners/index.js";
import { bundle } from "./mutation/bundle.js";
import { Journal } from "./mutation/journal.js";
import { judgeAll } from "./mutation/judge.js";
import { draw, mutantsOf, onlyRewords, plant, sourcesIn, type Mutant } from "./mutation/mutants.js";
import { scenariosIn } from "./mutation/scenarios.js";
import { FOLDER } from "./mutation/store.js";
import { verdicts } from "./mutation/verdicts.js";

const VERDICTS = `${FOLDER}/verdicts.txt`;

function refuse(message: string): never {
  console.error(message);
  process.exit(2);
}

function whole(option: string, text: string): number {
  return /^[1-9]\d*$/.test(text) ? Number(text) : refuse(`--${option} takes a whole number above zero.`);
}

const { values, positionals } = parseArgs({
  options: {
    count: { type: "string", default: "300" },
    seed: { type: "string", default: "1" },
    db: { type: "string", default: "sqlite,postgresql,mariadb,mysql" },
    jobs: { type: "string", default: String(availableParallelism()) },
    features: { type: "string", multiple: true },
  },
  allowPositionals: true,
});
const fromRoot = (path: string): string => relative(PACKAGE_ROOT, resolve(process.env.INIT_CWD ?? ".", path));
const sources = positionals.length > 0 ? positionals.map(fromRoot) : ["reference-impl"];
const features = values.features?.map(fromRoot) ?? ["features"];
const [count, jobs] = [whole("count", values.count), whole("jobs", values.jobs)];
const databases = values.db.split(",").map((name) => findDatabase(name) ?? refuse(`--db takes ${DATABASES.join()}.`));
if (sources.some((path) => !path.startsWith("reference-impl"))) refuse("Give files or folders of reference-impl.");
process.chdir(PACKAGE_ROOT);

const began = Date.now();
const say = (line: string): void => console.log(`${Math.round((Date.now() - began) / 1000)} s: ${line}`);

function isOfAnotherDialect({ fileName }: Mutant): boolean {
  const [, dialect] = /^reference-impl\/dialects\/(\w+)\//.exec(fileName) ?? [];
  return dialect !== undefined && !databases.some((name) => DIALECTS[name].name === dialect);
}

async function drawSample(): Promise<Mutant[]> {
  const all: Mutant[] = [];
  for (const file of [...new Set(sources.flatMap(sourcesIn))].sort()) all.push(...(await mutantsOf(file)));
  const relevant = all.filter((mutant) => !isOfAnotherDialect(mutant));
  const population = relevant.filter((mutant) => !onlyRewords(mutant));
  if (population.length === 0) refuse("There are no mutants in those files for those databases.");
  const sample = draw(population, count, values.seed);
  say(
    `${sample.length} of ${population.length} mutants, drawn with the seed ${values.seed}. Left out: ` +
      `${relevant.length - population.length} that empty a message's wording, ` +
      `and ${all.length - relevant.length} in the dialects of other databases.`,
  );
  return sample;
}

const sample = await drawSample();
const scenarios = scenariosIn(features);
const folder = mkdtempSync(join(tmpdir(), "alkahest-mutants-"));
const removeFolder = alsoOnSignal(() => rm(folder, { recursive: true, force: true, maxRetries: 3 }));
try {
  const journal = new Journal(await bundle(await plant(sample), folder), sample.length, scenarios, databases);
  const report = (): string => {
    const { caught, summary } = verdicts(sample, journal, scenarios);
    writeFileSync(VERDICTS, [...caught, ...summary, ""].join("\n"));
    return summary.join("\n");
  };
  for (const database of databases) {
    const untried = journal.untried(database, scenarios);
    if (untried.length === 0 || journal.left.length === 0) continue;
    // The suite drops all that it finds, and a mutant may lead it to the wrong database of a server.
    delete process.env[variableFor(database, "URL")];
    const server = await provision(database);
    await judgeAll({ folder, database, url: server.url }, untried, { journal, jobs, say }).finally(() =>
      server.close(),
    );
    report();
    say(`${database}: ${journal.left.length} not caught`);
  }
  console.log(`\n${report()}\n${VERDICTS} also says which scenario caught each of the others.`);
} finally {
  await removeFolder();
}
