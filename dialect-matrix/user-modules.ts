// The one place that loads a user's own modules, which may be TypeScript.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import type { Jiti } from "jiti";
import { FROM_SOURCE, moduleUrl, PACKAGE_ROOT } from "./package-root.js";

/** A checkout runs under tsx, and Bun has a compiler of its own. */
const READS_TYPESCRIPT = FROM_SOURCE || process.versions.bun !== undefined;

let loader: Promise<Jiti> | undefined;

async function makeLoader(): Promise<Jiti> {
  const { createJiti } = await import("jiti");
  // This package's own tsconfig.json maps its name to its sources, which would be a second copy of the library.
  const tsconfigPaths = process.cwd() !== resolve(PACKAGE_ROOT);
  return createJiti(resolve("index.js"), { interopDefault: false, tsconfigPaths, nativeModules: ["alkahest"] });
}

/** What may be the end of a call's type arguments: JavaScript would read `f<T>(x)` as two comparisons. */
export const TYPE_ARGUMENTS = /(?<!=)>\s*[(`]/;

const LIBRARY_IMPORT = /^(import\s*\{[\w\s,]*\}\s*from\s*)["']alkahest(\/migrate)?["']/gm;
const NEEDS_ITS_PLACE = /\b(import|require|module|exports|__dirname|__filename)\b|\bfrom\s*["']/;

/**
 * Starting the compiler takes a second. A file with no types in it, which imports only this library, needs none.
 * Undefined for any other file.
 */
async function importIfPlain(url: string): Promise<unknown> {
  const text = readFileSync(new URL(url), "utf8").replace(/^\uFEFF/, "");
  if (TYPE_ARGUMENTS.test(text) || NEEDS_ITS_PLACE.test(text.replace(LIBRARY_IMPORT, ""))) return undefined;
  const code = text.replace(LIBRARY_IMPORT, (_, head: string, entry = "/index") => {
    return head + JSON.stringify(moduleUrl(`reference-impl${entry as string}`).href);
  });
  // The compiler then says what is wrong, and where.
  return import(`data:text/javascript,${encodeURIComponent(`${code}\n//# sourceURL=${url}`)}`).catch(() => undefined);
}

export async function importUserModule(url: string): Promise<unknown> {
  if (READS_TYPESCRIPT || !/\.[cm]?ts$/.test(url)) return import(url);
  return (await importIfPlain(url)) ?? (await (loader ??= makeLoader())).import(url);
}

/** A module that was compiled to CommonJS has its default export one level down. */
export function defaultExport(module: unknown): unknown {
  const exported = (module as { default?: { default?: unknown } }).default;
  return exported?.default ?? exported;
}
