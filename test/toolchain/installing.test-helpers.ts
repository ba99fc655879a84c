// Installs the packed package outside the checkout, as a user would.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { PACKAGE_ROOT } from "../../dialect-matrix/package-root.js";
import { openSandbox, provision } from "../../dialect-matrix/testing.js";

export const scratch = mkdtempSync(join(tmpdir(), "alkahest-package-"));
const closing: (() => Promise<void>)[] = [];

after(async () => {
  for (const close of closing.toReversed()) await close();
  rmSync(scratch, { recursive: true, force: true });
});

export const tool = (name: string, home = PACKAGE_ROOT): string => join(home, "node_modules/.bin", name);
export const versionOf = (name: string): string =>
  JSON.parse(readFileSync(join(PACKAGE_ROOT, "node_modules", name, "package.json"), "utf8")).version;

// Without what npm and node:test tell their children, as in a user's shell.
const inherited = Object.entries(process.env).filter(
  ([name]) => !/^(npm_(?!config_)|npm_config_ignore_scripts|NODE_TEST|NODE_V8|ALKAHEST_)/.test(name),
);
export const ENV = {
  ...Object.fromEntries(inherited),
  npm_config_better_sqlite3_local_prebuilds: scratch,
  NEXT_TELEMETRY_DISABLED: "1",
  DENO_NO_UPDATE_CHECK: "1",
  DO_NOT_TRACK: "1",
};

export function run(cwd: string, [program, ...args]: readonly string[], expected = 0, more = {}): string {
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    cwd,
    env: { ...ENV, ...more },
    encoding: "utf8",
  });
  assert.equal(status, expected, `${program} ${args.join(" ")}\n${error?.message ?? stdout + stderr}`);
  return stdout;
}

/** Offers the checkout's build of better-sqlite3 to its installer, which might otherwise compile it each time. */
function offerPrebuild(): void {
  const { platform, arch, versions } = process;
  const name = `better-sqlite3-v${versionOf("better-sqlite3")}-node-v${versions.modules}-${platform}-${arch}.tar.gz`;
  const folder = join(PACKAGE_ROOT, "node_modules/better-sqlite3");
  execFileSync("tar", ["-czf", join(scratch, name), "-C", folder, "build/Release/better_sqlite3.node"]);
}

let packed: string | undefined;

export function tarball(): string {
  if (packed !== undefined) return packed;
  offerPrebuild();
  run(PACKAGE_ROOT, ["npm", "pack", "--ignore-scripts", "--pack-destination", scratch]);
  return (packed = join(
    scratch,
    readdirSync(scratch).find((name) => name.endsWith(".tgz"))!,
  ));
}

/** A new project with the package and `dependencies`, and a copy of one of the folders beside this file. */
export function project(
  name: string,
  dependencies: object,
  { files = "", flags = [] as string[], manifest = {} } = {},
): string {
  const home = join(scratch, name);
  mkdirSync(home);
  if (files) cpSync(new URL(files, import.meta.url), home, { recursive: true });
  const whole = {
    dependencies: { alkahest: tarball(), ...dependencies },
    overrides: { "better-sqlite3": versionOf("better-sqlite3") },
    allowScripts: { "better-sqlite3": true },
    ...manifest,
  };
  writeFileSync(join(home, "package.json"), JSON.stringify(whole));
  run(home, ["npm", "install", "--prefer-offline", "--no-audit", ...flags]);
  return home;
}

/** The URL of an empty database, which is removed at the end. */
export async function emptyDatabase(name: "postgresql" | "mariadb"): Promise<string> {
  const server = await provision(name);
  closing.push(() => server.close());
  const sandbox = await openSandbox(name, server.url);
  closing.push(() => sandbox.close());
  return sandbox.url;
}
