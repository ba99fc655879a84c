import { existsSync } from "node:fs";
import { extname } from "node:path";

/** The entry points whose exports snippets see. An earlier one wins a name that two of them export. */
const ENTRY_POINTS = ["index", "adapter", "soup", "context", "migrate"] as const;

/** A module of this package by its path from the root: TypeScript in a checkout, JavaScript once built. */
export function findModule(path: string): URL | undefined {
  const url = new URL(`../${path}${extname(import.meta.url)}`, import.meta.url);
  return existsSync(url) ? url : undefined;
}

type Exports = Readonly<Record<string, unknown>>;

async function loadEntryPoints(): Promise<Map<string, Exports>> {
  const loaded = new Map<string, Exports>();
  for (const entry of ENTRY_POINTS) {
    const url = findModule(`reference-impl/${entry}`);
    if (url) loaded.set(entry, (await import(url.href)) as Exports);
  }
  return loaded;
}

export const entryPoints: ReadonlyMap<string, Exports> = await loadEntryPoints();

/** The whole public API, by name. */
export const library: Exports = Object.assign({}, ...[...entryPoints.values()].toReversed()) as Exports;
