// Runs ../shared/schemas/round-trip on the build, against servers of its own. The arguments are that script's.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { startThrowawayServer, type ThrowawayServer } from "../dialect-matrix/provisioners/binaries.js";

const root = fileURLToPath(new URL("..", import.meta.url));
const judge = process.env.ALKAHEST_ROUND_TRIP ?? join(root, "../shared/schemas/round-trip");

/** A folder in which `alkahest` is this build. */
function application(): string {
  const folder = mkdtempSync(join(tmpdir(), "alkahest-round-trip-"));
  const modules = join(folder, "node_modules");
  mkdirSync(join(modules, ".bin"), { recursive: true });
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  symlinkSync(root, join(modules, "alkahest"));
  symlinkSync(join(root, "node_modules/typescript"), join(modules, "typescript"));
  const command = '#!/bin/sh\nexec node "$(dirname "$0")/../alkahest/dist/cli/main.js" "$@"\n';
  writeFileSync(join(modules, ".bin/alkahest"), command, { mode: 0o755 });
  return folder;
}

async function run(): Promise<void> {
  const folder = application();
  const servers: ThrowawayServer[] = [];
  try {
    for (const name of ["postgresql", "mariadb"] as const) servers.push(await startThrowawayServer(name));
    const [postgresql, mariadb] = servers.map(({ url }) => url);
    const env = {
      ...process.env,
      ALKAHEST_POSTGRESQL_URL: postgresql,
      ALKAHEST_MARIADB_URL: mariadb,
      MYSQL_PWD: decodeURIComponent(new URL(mariadb).password),
    };
    const child = spawn(judge, [folder, ...process.argv.slice(2)], { env, stdio: ["ignore", "pipe", "inherit"] });
    let output = "";
    child.stdout.on("data", (chunk: Buffer) => (output += chunk.toString()));
    const [status] = (await once(child, "close")) as [number | null];
    const [, same = "0", all = "1"] = /^(\d+) of (\d+) schemas/m.exec(output) ?? [];
    console.log(`${output}${same} passed, ${Number(all) - Number(same)} failed, 0 skipped`);
    process.exitCode = status ?? 1;
  } finally {
    await Promise.all(servers.map((server) => server.close()));
    rmSync(folder, { recursive: true });
  }
}

if (existsSync(judge)) await run();
else console.log("There are no real schemas beside this checkout.\n0 passed, 0 failed, 1 skipped");
