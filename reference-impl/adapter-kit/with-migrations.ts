import type { Dialect } from "../engine/contract.js";

/**
 * Freezes a dialect with its migrations. Spreading it leaves them behind, so that an adapter which is built on its
 * parts has migrations only if it says so: they rely on more of a driver than queries do.
 */
export function withMigrations(dialect: Dialect, migrations: NonNullable<Dialect["migrations"]>): Dialect {
  return Object.freeze(Object.defineProperty({ ...dialect }, "migrations", { value: migrations }));
}
