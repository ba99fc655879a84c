// What migrations cost with a long history, and a large table: npm run build && node bench/migrations.mjs
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const HEAD = 'import { Catalog, t } from "alkahest";\nimport { migration, op } from "alkahest/migrate";\n';
const USAGE = 'data:text/javascript,process.on("exit",()=>console.error(JSON.stringify(process.resourceUsage())))';

// Outside the package, whose tsconfig.json would have the models import the library's sources and compile them all.
const scratch = mkdtempSync(join(tmpdir(), "alkahest-bench-"));
mkdirSync(join(scratch, "node_modules"));
symlinkSync(ROOT, join(scratch, "node_modules", "alkahest"), "junction");

function alkahest(cwd, ...args) {
  const start = performance.now();
  const command = ["--import", USAGE, join(ROOT, "dist/cli/main.js"), "migrate", ...args];
  const { status, stdout, stderr } = spawnSync(process.execPath, [...command, "--url", "sqlite:///a.db"], {
    cwd,
    encoding: "utf8",
  });
  assert.equal(status, 0, stderr);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stderr.trim().split("\n").at(-1));
  return {
    seconds: (performance.now() - start) / 1000,
    cpu: (userCPUTime + systemCPUTime) / 1e6,
    megabytes: maxRSS / 1024,
    stdout,
  };
}

function project(name, operations) {
  const folder = join(scratch, name);
  mkdirSync(join(folder, "migrations"), { recursive: true });
  for (const [at, list] of operations.entries()) {
    const fields = `name: "m${at}", after: [${at ? `"m${at - 1}"` : ""}], operations: [${list}]`;
    writeFileSync(
      join(folder, "migrations", `${String(at).padStart(4, "0")}.ts`),
      `${HEAD}export default migration({ ${fields} });`,
    );
  }
  return folder;
}

/** A fifth of the migrations make a table, and the rest add a column to one. */
function history(count) {
  const tables = count / 5;
  const key = (at) => `id: t.integer().primaryKey(), up: t.integer().nullable().references("t${at >> 1}.id").index()`;
  const column = "t.varchar(20).nullable()";
  const operationOf = (_, at) =>
    at < tables
      ? `op.createTable("t${at}", { ${key(at)} })`
      : `op.addColumn("t${at % tables}", "c${Math.floor(at / tables)}", ${column})`;
  const folder = project(`history-${count}`, Array.from({ length: count }, operationOf));
  const columns = [1, 2, 3, 4].map((n) => `c${n}: ${column}`).join(", ");
  const declarations = Array.from(
    { length: tables },
    (_, at) => `catalog.table("t${at}", { ${key(at)}, ${columns} });`,
  );
  const generate = (file) => {
    // A comment of its own keeps the file out of the compiler's cache, as an edit does.
    const changed = declarations.join("\n").replace("c1:", `more: ${column}, c1:`);
    writeFileSync(join(folder, file), `${HEAD}export const catalog = new Catalog();\n${changed} // ${folder}`);
    const cost = alkahest(folder, "generate", "next", "--models", file);
    rmSync(join(folder, /^Wrote (.*)/.exec(cost.stdout)[1]));
    return cost;
  };
  const makeTables = `${HEAD}import { createAll, createEngine } from "alkahest";
    const catalog = new Catalog();${declarations.join("")} await createAll(createEngine("sqlite:///a.db"), catalog);`;
  writeFileSync(join(folder, "make.mjs"), makeTables);
  spawnSync(process.execPath, ["make.mjs"], { cwd: folder });
  alkahest(folder, "baseline");
  return { up: alkahest(folder, "up"), js: generate("models.mjs"), ts: generate("models.ts") };
}

function rebuild(rows) {
  const numbers = `WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ${rows})`;
  const folder = project(`rebuild-${rows}`, [
    `op.createTable("big", { id: t.integer().primaryKey(), a: t.integer(), b: t.varchar(20), c: t.text().nullable() }),
      op.sql("${numbers} INSERT INTO big SELECT i, i, 'row ' || i, 'text' FROM n")`,
    'op.alterColumn("big", "a", t.bigint()), op.alterColumn("big", "b", t.varchar(15)), op.alterColumn("big", "c", t.text())',
  ]);
  alkahest(folder, "up", "--to", "m0");
  assert.equal(alkahest(folder, "sql").stdout.match(/^DROP TABLE/gm).length, 1);
  return alkahest(folder, "up");
}

const show = (label, { seconds, cpu, megabytes }) =>
  console.log(`${label.padEnd(52)} ${seconds.toFixed(2)} s, ${cpu.toFixed(2)} s of CPU, ${megabytes.toFixed(0)} MB`);

try {
  for (const count of [1000, 100]) {
    const { up, js, ts } = history(count);
    show(`up with nothing to do, ${count} migrations`, up);
    show(`generate, ${count} migrations, ${count / 5} tables in JavaScript`, js);
    show(`generate, ${count} migrations, ${count / 5} tables in TypeScript`, ts);
  }
  for (const rows of [1_000_000, 100_000]) show(`one rebuild for three columns, ${rows} rows`, rebuild(rows));
} finally {
  rmSync(scratch, { recursive: true });
}
