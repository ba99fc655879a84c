// Runs Node on the sources, transpiled once: node --import tsx scripts/transpiled/run.ts ARGUMENTS…
import { spawn } from "node:child_process";
import { once } from "node:events";
import { prepareTranspiled } from "./prepare.js";

const { loader, remove } = await prepareTranspiled();
try {
  const child = spawn(process.execPath, ["--import", loader, ...process.argv.slice(2)], { stdio: "inherit" });
  const [status] = (await once(child, "exit")) as [number | null];
  process.exitCode = status ?? 1;
} finally {
  await remove();
}
