// Fills bench/node_modules: the peers, the built library as a user would have it, and one copy of each driver for all.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const BENCH = fileURLToPath(new URL(".", import.meta.url));
const ROOT = join(BENCH, "..");

const [major, minor] = process.versions.node.split(".").map(Number);
export const NEWER_NODE = major * 100 + minor >= 2217 ? process.execPath : process.env.ALKAHEST_NODE24;

function npm(cwd, ...args) {
  execFileSync("npm", args, { cwd, stdio: ["ignore", 2, 2], shell: process.platform === "win32" });
}

function copy(from, to) {
  rmSync(join(BENCH, "node_modules", to), { recursive: true, force: true });
  cpSync(from, join(BENCH, "node_modules", to), { recursive: true });
}

function copyLibrary(root, name) {
  for (const path of ["package.json", "dist/reference-impl"]) copy(join(root, path), join(name, path));
}

/** Each commit is built once. */
function installEarlier(commit) {
  const git = (...args) => execFileSync("git", args, { cwd: ROOT, maxBuffer: Infinity });
  const built = join(BENCH, "node_modules/.cache", String(git("rev-parse", commit)).trim());
  if (!existsSync(built)) {
    const folder = mkdtempSync(join(tmpdir(), "alkahest-earlier-"));
    execFileSync("tar", ["-x", "-C", folder], { input: git("archive", commit) });
    symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"));
    npm(folder, "run", "build");
    mkdirSync(built, { recursive: true });
    for (const path of ["package.json", "dist"]) cpSync(join(folder, path), join(built, path), { recursive: true });
    rmSync(folder, { recursive: true });
  }
  copyLibrary(built, "alkahest-earlier");
}

export function install(contestants, earlier) {
  const packages = contestants.has("mikro-orm-7") ? [BENCH, join(BENCH, "mikro-orm-7")] : [BENCH];
  for (const folder of packages) if (!existsSync(join(folder, "node_modules"))) npm(folder, "ci", "--ignore-scripts");
  // The main install has compiled it already.
  const addon = "better-sqlite3/build/Release/better_sqlite3.node";
  copy(join(ROOT, "node_modules", addon), addon);
  copyLibrary(ROOT, "alkahest");
  if (earlier !== undefined) installEarlier(earlier);
}
