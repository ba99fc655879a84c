// A process is started for every mutant, so the library, the steps and the fixtures are built into a few files.
import { cpSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { build, type Plugin } from "esbuild";
import { withClassNames } from "../bundle-library.js";
import { sourcesIn } from "./mutants.js";
import { digest } from "./store.js";

export const WORKER = "dist/scripts/mutation/worker.js";

/** Makes `folder` a package in which the sources are replaced by `planted`. Returns a digest of all its code. */
export async function bundle(planted: ReadonlyMap<string, string>, folder: string): Promise<string> {
  const withMutants: Plugin = {
    name: "with-mutants",
    setup(bundler) {
      bundler.onLoad({ filter: /reference-impl.*\.ts$/ }, ({ path }) => {
        const contents = planted.get(relative(".", path).replaceAll(sep, "/"));
        return contents === undefined ? undefined : { contents, loader: "ts" };
      });
    },
  };
  const entries = ["index", "adapter", "soup", "context", "migrate"].map((name) => `reference-impl/${name}.ts`);
  const { outputFiles } = await build({
    entryPoints: ["scripts/mutation/worker.ts", ...entries, ...sourcesIn("fixtures")],
    outbase: ".",
    outdir: join(folder, "dist"),
    // The steps find the entry points and the fixtures from one folder below dist.
    chunkNames: "chunks/[hash]",
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    packages: "external",
    plugins: [withMutants],
    logLevel: "error",
    write: false,
  });
  for (const { path, text } of outputFiles) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, withClassNames(text));
  }
  cpSync("package.json", join(folder, "package.json"));
  symlinkSync(resolve("node_modules"), join(folder, "node_modules"), "junction");
  return digest(outputFiles.map(({ text }) => text).sort());
}
