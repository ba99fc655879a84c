import { readFileSync } from "node:fs";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";

/** A checkout runs its TypeScript through tsx, and an installed package runs dist/. */
export const FROM_SOURCE = extname(import.meta.url) === ".ts";

/** What Node must `--import` to run a checkout's TypeScript. `npm test` has a quicker loader than tsx. */
export const SOURCE_LOADER = process.env.ALKAHEST_LOADER ?? "tsx";

export const PACKAGE_ROOT = fileURLToPath(new URL(FROM_SOURCE ? ".." : "../..", import.meta.url));

export const { version: VERSION } = JSON.parse(readFileSync(join(PACKAGE_ROOT, "package.json"), "utf8")) as {
  version: string;
};

/** One of this package's modules, by its path from the root without an extension. */
export function moduleUrl(path: string): URL {
  return new URL(`../${path}${extname(import.meta.url)}`, import.meta.url);
}
