// Measures what a large schema costs the type checker: node --import tsx scripts/type-cost.ts [MODELS] [strict]
// It checks a program against the built declarations, as an application would, so run `npm run build` first.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ROOT } from "./type-check.js";

const size = Number(process.argv[2] ?? 200);
const strict = process.argv[3] === "strict";
const library = process.env.ALKAHEST_TYPES ?? `${ROOT}dist/reference-impl/index.js`;

/** The models form a ring, so every one is reachable from every other. */
function model(i: number): string {
  const [previous, next] = [(i + size - 1) % size, (i + 1) % size];
  return `
export class M${i} extends registry
  .model("m${i}", {
    id: t.integer().primaryKey().generated(),
    name: t.varchar(50),
    note${i}: t.text().nullable(),
    price: t.decimal(10, 2),
    stock: t.integer().default(0),
    createdAt: t.timestamp(),
    parentId: t.integer().references("m${previous}.id"),
    parent: () => belongsTo(M${previous}, { inverse: "children" }),
    children: () => hasMany(M${next}, { inverse: "parent", orderBy: (c) => c.name }),
  })
  .with((c) => ({ twice: hybrid(c.stock.times(2)) })) {}

export async function use${i}(session: Session): Promise<string | null | undefined> {
  session.add(new M${i}({ name: "a", price: "1.00", createdAt: new Date() }));
${strict ? typedLoads(i, next) : loaderOptions(i, next)}
}`;
}

function loaderOptions(i: number, next: number): string {
  return `
  const found = await session.query(M${i}).filter(M${i}.c.twice.gt(1)).options(selectInLoad(M${i}.c.children)).all();
  const rows = await session.query({ one: M${i}, n: count(M${next}.c.id) }).outerJoin(M${i}.c.children).all();
  return rows[0]?.one.parent.children[0]?.note${i} ?? found[0]?.children[0]?.note${next};`;
}

function typedLoads(i: number, next: number): string {
  return `
  const found = await session.query(M${i}).filter(M${i}.c.twice.gt(1)).load({ parent: { children: true } }).all();
  const page = await session.query(M${i}).load({ children: { $limit: 3 } }).plain().page({ first: 10 });
  return found[0]?.parent.children[0]?.note${i} ?? page.items[0]?.children[0]?.note${next};`;
}

const folder = mkdtempSync(join(tmpdir(), "alkahest-types-"));
try {
  const file = join(folder, "schema.mts");
  const head = `import { belongsTo, count, hasMany, hybrid, Registry, selectInLoad, t, type Session } from ${JSON.stringify(library)};`;
  writeFileSync(
    file,
    [
      head,
      `const registry = new Registry(${strict ? '{ relationships: "strict" }' : ""});`,
      ...Array.from({ length: size }, (_, i) => model(i)),
    ].join("\n"),
  );
  const flags = "--noEmit --strict --skipLibCheck --module nodenext --target es2022 --types node --extendedDiagnostics";
  const tsc = `${ROOT}node_modules/typescript/bin/tsc`;
  // On a busy machine the compiler's own times say little.
  const timer = join(folder, "timer.cjs");
  writeFileSync(
    timer,
    `process.on("exit", () => {
      const { user, system } = process.cpuUsage();
      console.log("CPU time:", ((user + system) / 1e6).toFixed(1) + "s, in all threads");
    });`,
  );
  const { stdout, status } = spawnSync(process.execPath, ["--require", timer, tsc, ...flags.split(" "), file], {
    cwd: ROOT,
    encoding: "utf8",
  });
  console.log(
    stdout
      .split("\n")
      .filter((line) => /error|^(Instantiations|Memory used|Check time|Total time|CPU time)/.test(line))
      .join("\n"),
  );
  process.exitCode = status ?? 1;
} finally {
  rmSync(folder, { recursive: true });
}
