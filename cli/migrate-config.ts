import { existsSync, readFileSync } from "node:fs";
import { extname, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { messageOf } from "../dialect-matrix/errors.js";
import { defaultExport, importUserModule } from "../dialect-matrix/user-modules.js";
import { checkFolder, loadFiles, migrationFiles } from "../reference-impl/migrate/history/load.js";
import type { Migration } from "../reference-impl/migrate/history/migration.js";
import { checkOptions, isPlainObject } from "../reference-impl/sql/checks.js";
import { ArgumentError } from "../reference-impl/sql/errors.js";
import { readPlainMigration } from "./migrate-plain-files.js";

/** What the flags and the config file can both say. */
export interface Places {
  readonly models?: string;
  readonly dir?: string;
  readonly url?: string;
}

const CONFIGS = ["ts", "mts", "js", "mjs", "cjs"].map((extension) => `alkahest.config.${extension}`);

async function load(path: string, what: string): Promise<unknown> {
  if (!existsSync(path)) throw new ArgumentError(`There is no ${what} at ${path}.`);
  try {
    return await importUserModule(pathToFileURL(path).href);
  } catch (cause) {
    throw new ArgumentError(`${path} cannot be loaded: ${messageOf(cause)}`, { cause });
  }
}

async function readConfig(): Promise<Places> {
  const name = CONFIGS.find((one) => existsSync(one));
  if (name === undefined) return {};
  const config = defaultExport(await load(resolve(name), "config"));
  if (!isPlainObject(config)) throw new ArgumentError(`${name} must have: export default { models, dir, url }.`);
  checkOptions(name, config, ["models", "dir", "url"]);
  const wrong = Object.keys(config).find((key) => !["string", "undefined"].includes(typeof config[key]));
  if (wrong !== undefined) throw new ArgumentError(`The ${wrong} of ${name} must be a string.`);
  return config;
}

/** A project's models, migrations and database: as the flags say, or else its config. */
export class Project {
  readonly dir: string;
  readonly #models: string | undefined;
  readonly #url: string | undefined;

  private constructor(flags: Places, config: Places) {
    this.dir = flags.dir ?? config.dir ?? "migrations";
    this.#models = flags.models ?? config.models;
    this.#url = flags.url ?? (config.url || process.env.DATABASE_URL);
  }

  static async open(flags: Places): Promise<Project> {
    return new Project(flags, await readConfig());
  }

  get url(): string {
    if (this.#url) return this.#url;
    throw new ArgumentError("No database is named. Give --url, set DATABASE_URL, or put url in alkahest.config.ts.");
  }

  /** The language of the models. Migrations are ES modules whatever the package says. */
  get extension(): "ts" | "js" | "mjs" | undefined {
    const own = extname(this.#models ?? CONFIGS.find((one) => existsSync(one)) ?? "");
    if (own === "" || migrationFiles(this.dir).length > 0) return undefined;
    return own.endsWith("ts") ? "ts" : own === ".js" && isModulePackage(resolve(this.dir)) ? "js" : "mjs";
  }

  async models(): Promise<unknown> {
    if (this.#models !== undefined) return load(resolve(this.#models), "module of models");
    throw new ArgumentError("No models are named. Give --models, or put models in alkahest.config.ts.");
  }

  async migrations({ mayBeMissing = false } = {}): Promise<Migration[]> {
    if (!mayBeMissing) checkFolder(this.dir);
    const paths = migrationFiles(this.dir);
    return loadFiles(paths, (path) => readPlainMigration(path) ?? importUserModule(pathToFileURL(path).href));
  }
}

function isModulePackage(folder: string): boolean {
  const [manifest, parent] = [resolve(folder, "package.json"), resolve(folder, "..")];
  if (existsSync(manifest)) return /"type"\s*:\s*"module"/.test(readFileSync(manifest, "utf8"));
  return parent !== folder && isModulePackage(parent);
}
