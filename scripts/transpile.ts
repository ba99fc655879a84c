import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { build, type BuildOptions } from "esbuild";

const ROOT = fileURLToPath(new URL("..", import.meta.url));

export const isTest = (path: string): boolean => /\.test[.-]/.test(path);

/** The TypeScript modules in these folders, by their paths from the root. */
export function sourcesIn(...folders: string[]): string[] {
  const entries = folders.flatMap((folder) =>
    readdirSync(join(ROOT, folder), { withFileTypes: true }).map((entry) => ({
      entry,
      path: `${folder}/${entry.name}`,
    })),
  );
  return entries.flatMap(({ entry, path }) => {
    if (entry.isDirectory()) return entry.name === "node_modules" ? [] : sourcesIn(path);
    return /(?<!\.d)\.ts$/.test(path) ? [path] : [];
  });
}

/** Writes each module as JavaScript, at the same path below `outdir`. It checks no types. */
export async function transpile(sources: string[], outdir: string, options: BuildOptions = {}): Promise<void> {
  // Made as if beside its source, so that a source map names that by a path which holds wherever the file is put.
  const { outputFiles } = await build({
    absWorkingDir: ROOT,
    entryPoints: sources,
    outbase: ".",
    outdir: ".",
    format: "esm",
    target: "node20",
    charset: "utf8",
    logLevel: "error",
    ...options,
    write: false,
  });
  for (const { path, contents } of outputFiles) {
    const target = join(outdir, relative(ROOT, path));
    mkdirSync(dirname(target), { recursive: true });
    writeFileSync(target, contents);
  }
}
