import { loadDriver } from "../../adapter-kit.js";
import { probeAddon } from "./probe-addon.js";
import { runtimeSqlite } from "./runtime-sqlite.js";
import type { NativeConstructor } from "./statement.js";

let found: NativeConstructor | undefined;

async function loadAddon(): Promise<NativeConstructor> {
  const Native = await loadDriver<NativeConstructor>("better-sqlite3");
  // So that a failure is explained as one of loading.
  return loadDriver("better-sqlite3", async () => probeAddon(Native));
}

/** The module that was given, or better-sqlite3, or where that cannot load the runtime's own SQLite. */
export async function loadSqlite(given: unknown): Promise<NativeConstructor> {
  if (given) return loadDriver("better-sqlite3", async () => given);
  // An addon that is built for Node can end these runtimes, rather than fail.
  if (process.versions.bun || process.versions.deno) found ??= runtimeSqlite();
  try {
    return (found ??= await loadAddon());
  } catch (error) {
    found = runtimeSqlite();
    if (found === undefined) throw error;
    return found;
  }
}
