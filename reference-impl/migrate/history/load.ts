// Migrations from a folder, or from modules that the application imported.
import { importPackage } from "../../engine/import-package.js";
import { isPlainObject } from "../../sql/checks.js";
import { ArgumentError } from "../../sql/errors.js";
import { MigrationHistoryError, oneLine } from "../errors.js";
import { History } from "./history.js";
import { Migration } from "./migration.js";

/** A migration, or the module that exports it. */
export type MigrationModule = Migration | { readonly default: unknown };

/** Where the migrations are: give one of the two. */
export interface MigrationSource {
  /** A folder with a file for each. The process must be able to import them, as it must its other TypeScript. */
  readonly dir?: string | URL;
  /** For a bundle, which has no folder: the migrations or their modules, in any order. */
  readonly migrations?: readonly MigrationModule[] | Readonly<Record<string, MigrationModule>>;
}

export const SOURCE_OPTIONS = ["dir", "migrations"];

const MODULE = /^[^._].*(?<!\.d|\.test|\.spec)\.[cm]?[jt]s$/;

/** A module that was compiled to CommonJS has its default export one level down. */
function migrationIn(module: unknown, label: string): Migration {
  const exported = (module as { default?: { default?: unknown } } | undefined)?.default;
  const found = [module, exported, exported?.default].find((each) => each instanceof Migration);
  if (found !== undefined) return found;
  throw new MigrationHistoryError(`${label} is no migration. It must have: export default migration({ … }).`);
}

export function folderPath(dir: string | URL): string {
  const { fileURLToPath } = process.getBuiltinModule("node:url");
  return process.getBuiltinModule("node:path").resolve(dir instanceof URL ? fileURLToPath(dir) : dir);
}

/** The paths of the migrations in a folder. A name that begins with `_` or `.` is passed over, as is an index. */
export function migrationFiles(dir: string | URL): string[] {
  const { existsSync, readdirSync, statSync } = process.getBuiltinModule("node:fs");
  const folder = folderPath(dir);
  if (!existsSync(folder)) return [];
  if (!statSync(folder).isDirectory())
    throw new ArgumentError(`${folder} is a file. Give the folder of the migrations.`);
  const names = readdirSync(folder).filter((name) => MODULE.test(name) && !/^index\.\w+$/.test(name));
  return names.sort().map((name) => process.getBuiltinModule("node:path").join(folder, name));
}

/** Loads files with `load`, and says in one line which of them is broken. */
export async function loadFiles(paths: readonly string[], load: (path: string) => unknown): Promise<Migration[]> {
  const outcomes = await Promise.allSettled(paths.map(async (path) => load(path)));
  const files = new Map<string, string>();
  return outcomes.map((outcome, at) => {
    const path = paths[at];
    if (outcome.status === "rejected") {
      const lacksCompiler = (outcome.reason as { code?: unknown } | undefined)?.code === "ERR_UNKNOWN_FILE_EXTENSION";
      const reason = lacksCompiler
        ? "this process does not read TypeScript. Give the compiled folder as dir, run under tsx, or use alkahest migrate."
        : oneLine(outcome.reason);
      throw new MigrationHistoryError(`${path} cannot be loaded: ${reason}`, {
        cause: outcome.reason,
      });
    }
    const found = migrationIn(outcome.value, path);
    const twin = files.get(found.name);
    if (twin !== undefined)
      throw new MigrationHistoryError(`${twin} and ${path} are both named ${found.name}. Rename one.`);
    files.set(found.name, path);
    return found;
  });
}

/** `mayBeMissing` lets a folder that is not there be an empty history. Otherwise a mistyped path would pass for one. */
export async function loadHistory({ dir, migrations }: MigrationSource, mayBeMissing = false): Promise<History> {
  if (migrations !== undefined) {
    if (!Array.isArray(migrations) && !isPlainObject(migrations))
      throw new ArgumentError("migrations takes an array of migrations.");
    return new History(Object.entries(migrations).map(([key, module]) => migrationIn(module, `migrations[${key}]`)));
  }
  if (dir === undefined)
    throw new ArgumentError("Give dir, the folder of the migrations, or migrations, a list of them.");
  if (!mayBeMissing) checkFolder(dir);
  const { pathToFileURL } = process.getBuiltinModule("node:url");
  return new History(await loadFiles(migrationFiles(dir), (path) => importPackage(pathToFileURL(path).href)));
}

export function checkFolder(dir: string | URL): void {
  if (process.getBuiltinModule("node:fs").existsSync(folderPath(dir))) return;
  throw new ArgumentError(`There is no folder ${folderPath(dir)}. Check the path, or generate a first migration.`);
}
