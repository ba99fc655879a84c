import { loadDriver } from "../../adapter-kit.js";
import { runtimeSqlite } from "./runtime-sqlite.js";
import type { NativeConstructor } from "./statement.js";

let found: NativeConstructor | undefined;

async function loadAddon(): Promise<NativeConstructor> {
  return loadDriver("better-sqlite3", async () => {
    const Native = await loadDriver<NativeConstructor>("better-sqlite3").catch(({ cause }: Error) =>
      Promise.reject(cause),
    );
    // It looks for its addon when it first opens a database.
    new Native(":memory:", { timeout: 0, readonly: false }).close();
    return Native;
  });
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
