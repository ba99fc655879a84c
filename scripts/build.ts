// Builds dist/: node --import tsx scripts/build.ts
import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, rmSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { bundleCucumber } from "./bundle-cucumber.js";
import { bundleLibrary } from "./bundle-library.js";
import { builtEntryPoints, MANIFEST } from "./entry-points.js";
import { isTest, sourcesIn, transpile } from "./transpile.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

rmSync("dist", { recursive: true, force: true });
const sources = sourcesIn("reference-impl", "steps", "fixtures", "dialect-matrix", "cli");
await transpile(
  sources.filter((path) => !isTest(path) && !/^dialect-matrix\/(testing\.ts|faulty\/)/.test(path)),
  "dist",
);

// The steps and the fixtures are shipped to be run, and need no declarations. Types are checked by `npm run typecheck`.
const tsc = fileURLToPath(import.meta.resolve("typescript/bin/tsc"));
const { status } = spawnSync(process.execPath, [tsc, "-p", "tsconfig.types.json"], { stdio: "inherit" });
if (status !== 0) process.exit(status ?? 1);

await bundleCucumber("dist");
await bundleLibrary(
  "dist",
  "dist/reference-impl",
  builtEntryPoints().map(({ module }) => module),
);

// `require` gets the very same types, so that a program which does both has one of each class.
for (const entry of builtEntryPoints()) {
  const module = JSON.stringify(`./${basename(entry.module)}`);
  // The suite is no part of the bundle, and stays an ES module.
  if (!existsSync(entry.wrapper)) writeFileSync(entry.wrapper, `module.exports = require(${module});\n`);
  const excuse = "// @ts-ignore Node can require an ES module, which the setting node16 does not know.";
  writeFileSync(entry.wrapper.replace(/\.cjs$/, ".d.cts"), `${excuse}\nexport * from ${module};\n`);
}
for (const program of Object.values(MANIFEST.bin)) chmodSync(program, 0o755);
