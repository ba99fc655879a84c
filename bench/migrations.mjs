// What migrations cost with a long history, and a large table: npm run build && node bench/migrations.mjs
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const HEAD = 'import { Catalog, t } from "alkahest";\nimport { migration, op } from "alkahest/migrate";\n';
const USAGE = 'data:text/javascript,process.on("exit",()=>console.error(JSON.stringify(process.resourceUsage())))';

// Inside the package, so that the files find it by its own name.
mkdirSync(join(ROOT, "reports"), { recursive: true });
const scratch = mkdtempSync(join(ROOT, "reports", "bench-"));

function alkahest(cwd, ...args) {
  const start = performance.now();
  const command = ["--import", USAGE, join(ROOT, "dist/cli/main.js"), "migrate", ...args];
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [...command, "--models", "models.ts", "--url", "sqlite:///a.db"],
    { cwd, encoding: "utf8" },
  );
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
  writeFileSync(
    join(folder, "models.ts"),
    `${HEAD}export const catalog = new Catalog();\n${declarations.join("\n").replace("c1:", `more: ${column}, c1:`)}`,
  );
  const makeTables = `${HEAD}import { createAll, createEngine } from "alkahest";
    const catalog = new Catalog();${declarations.join("")} await createAll(createEngine("sqlite:///a.db"), catalog);`;
  writeFileSync(join(folder, "make.mjs"), makeTables);
  spawnSync(process.execPath, ["make.mjs"], { cwd: folder });
  alkahest(folder, "baseline");
  return { up: alkahest(folder, "up"), generate: alkahest(folder, "generate", "next") };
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
  console.log(`${label.padEnd(48)} ${seconds.toFixed(2)} s, ${cpu.toFixed(2)} s of CPU, ${megabytes.toFixed(0)} MB`);

try {
  for (const count of [1000, 100]) {
    const { up, generate } = history(count);
    show(`up with nothing to do, ${count} migrations`, up);
    show(`generate, ${count} migrations and ${count / 5} tables`, generate);
  }
  for (const rows of [1_000_000, 100_000]) show(`one rebuild for three columns, ${rows} rows`, rebuild(rows));
} finally {
  rmSync(scratch, { recursive: true });
}
