import type { NativeConstructor } from "./statement.js";

/** Throws where better-sqlite3 cannot load its addon, which it looks for only when it first opens a database. */
export function probeAddon(Native: NativeConstructor): NativeConstructor {
  new Native(":memory:", { timeout: 0, readonly: false }).close();
  return Native;
}
