// The one place that loads a user's own modules, which may be TypeScript.
import { resolve } from "node:path";
import type { Jiti } from "jiti";
import { FROM_SOURCE, PACKAGE_ROOT } from "./package-root.js";

/** A checkout runs under tsx, and Bun has a compiler of its own. */
const READS_TYPESCRIPT = FROM_SOURCE || process.versions.bun !== undefined;

let loader: Promise<Jiti> | undefined;

async function makeLoader(): Promise<Jiti> {
  const { createJiti } = await import("jiti");
  // This package's own tsconfig.json maps its name to its sources, which would be a second copy of the library.
  const tsconfigPaths = process.cwd() !== resolve(PACKAGE_ROOT);
  return createJiti(resolve("index.js"), { interopDefault: false, tsconfigPaths, nativeModules: ["alkahest"] });
}

export async function importUserModule(url: string): Promise<unknown> {
  if (READS_TYPESCRIPT || !/\.[cm]?ts$/.test(url)) return import(url);
  return (await (loader ??= makeLoader())).import(url);
}

/** A module that was compiled to CommonJS has its default export one level down. */
export function defaultExport(module: unknown): unknown {
  const exported = (module as { default?: { default?: unknown } }).default;
  return exported?.default ?? exported;
}
