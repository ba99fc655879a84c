// npm run bench -- [--db sqlite,postgresql,mariadb,mysql] [--only alkahest,drizzle] [--workloads load,import,growth,stream]
//                  [--against COMMIT] [--rounds 5] [--warmup 2] [--brief sequelize] [--json FILE] [--chart FILE]
// Servers are found as `alkahest check` finds them, and the work is done in a database that is made for the run.
// To add a contestant, put a file in contestants/: contestants/raw.mjs describes the shape.
import { readdirSync, writeFileSync } from "node:fs";
import { availableParallelism, loadavg } from "node:os";
import { basename, join } from "node:path";
import { parseArgs } from "node:util";
import { openSandbox } from "../dist/dialect-matrix/sandbox.js";
import { chart } from "./chart.mjs";
import { contest } from "./contest.mjs";
import { growth, stream } from "./growth.mjs";
import { BENCH, install, NEWER_NODE } from "./install.mjs";
import { report } from "./report.mjs";
import { referee } from "./schema.mjs";
import { workloads } from "./workloads.mjs";

/** The family of drivers for each database, by which contestants know it. */
const FAMILIES = { sqlite: "sqlite", postgresql: "pg", mariadb: "mysql", mysql: "mysql" };
const FLAGS = ["db", "only", "workloads", "against", "rounds", "warmup", "brief", "json", "chart"];

const flags = parseArgs({ options: Object.fromEntries(FLAGS.map((flag) => [flag, { type: "string" }])) }).values;

function refuse(message) {
  console.error(message);
  process.exit(2);
}

function chosen(flag, known) {
  const names = flags[flag]?.split(",") ?? known;
  return names.every((name) => known.includes(name)) ? names : refuse(`--${flag} takes some of: ${known.join(",")}`);
}

function counted(flag, usual, least) {
  const count = Number(flags[flag] ?? usual);
  return Number.isInteger(count) && count >= least ? count : refuse(`--${flag} takes a whole number from ${least}.`);
}

const databases = chosen("db", Object.keys(FAMILIES));
const wanted = chosen("workloads", [...Object.keys(workloads), "import", "growth", "stream"]);
const everyone = readdirSync(join(BENCH, "contestants")).map((file) => basename(file, ".mjs"));
const contestants = new Set(["raw", ...chosen("only", everyone)]);
contestants[flags.against ? "add" : "delete"]("alkahest-earlier");
if (NEWER_NODE === undefined && contestants.delete("mikro-orm-7"))
  console.error("MikroORM 7 is left out. It needs Node 22.17 or later, which ALKAHEST_NODE24 can name.");
const brief = flags.brief === undefined ? [] : chosen("brief", everyone);
if (brief.some((name) => ["raw", "kysely", "alkahest-earlier"].includes(name)))
  refuse("--brief cannot name a contestant that the others are compared with.");
const options = { rounds: counted("rounds", 5, 1), warmup: counted("warmup", 2, 0), brief };

async function measure(database) {
  const db = FAMILIES[database];
  const sandbox = await openSandbox(database);
  const url =
    db === "sqlite"
      ? decodeURIComponent(sandbox.url.slice("sqlite:///".length))
      : sandbox.url.replace(/^mariadb:/, "mysql:").replace(/[?&]allowPublicKeyRetrieval=true/, "");
  const loads = [];
  const sampler = setInterval(() => loads.push(loadavg()[0]), 5000);
  let target;
  try {
    target = { db, url, referee: await referee(db, url) };
    return {
      version: await target.referee.version(),
      ...(await contest(target, contestants, wanted, options)),
      growth: wanted.includes("growth") ? await growth(target) : undefined,
      stream: wanted.includes("stream") ? await stream(target) : undefined,
      loadAverage: [Math.min(...loads, loadavg()[0]), Math.max(...loads, loadavg()[0])],
    };
  } finally {
    clearInterval(sampler);
    await target?.referee.close();
    await sandbox.close();
  }
}

install(contestants, flags.against);
console.log(`Node ${process.version}, ${availableParallelism()} cores, ${options.rounds} rounds`);
const results = {};
for (const database of databases) {
  results[database] = await measure(database);
  console.log(report(database, results[database]));
  if (flags.json) writeFileSync(flags.json, JSON.stringify(results));
}
if (flags.chart) writeFileSync(flags.chart, chart(results));
