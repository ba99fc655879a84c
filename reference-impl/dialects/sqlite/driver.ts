import {
  ArgumentError,
  type DatabaseUrl,
  type Driver,
  type DriverConnection,
  type DriverOptions,
} from "../../adapter-kit.js";
import { SqliteConnection } from "./connection.js";
import { OpenDatabase } from "./database.js";
import { loadSqlite } from "./load-sqlite.js";
import { readSqliteSettings, type SqliteSettings } from "./options.js";
import type { NativeConstructor } from "./statement.js";
import { Turns } from "./turns.js";

export class SqliteDriver implements Driver {
  readonly #settings: SqliteSettings;
  readonly #module: unknown;
  readonly #turns = new Turns();
  /** Each native connection to memory is a database of its own, so the engine keeps one until it is disposed. */
  #memory: OpenDatabase | undefined;
  #version = "";

  constructor(url: DatabaseUrl, options: DriverOptions) {
    this.#settings = readSqliteSettings(url, options);
    this.#module = options.module;
  }

  async connect(): Promise<DriverConnection> {
    const Native = await loadSqlite(this.#module);
    const { path, pragmas, journalMode } = this.#settings;
    if (path === undefined) {
      if (!this.#memory?.native.open) {
        this.#memory = this.#open(Native, ":memory:");
        this.#memory.native.exec(pragmas.join(";"));
        this.#version = String(this.#memory.scalar("SELECT sqlite_version()"));
      }
      return new SqliteConnection(this.#memory, this.#turns, this.#settings, this.#version);
    }
    const database = this.#open(Native, path);
    // Even setting up reads the file, and so may have to wait for another connection.
    const setup = new SqliteConnection(database, this.#turns, this.#settings, "");
    try {
      for (const pragma of pragmas) {
        // SQLite answers with the mode that it kept, where it cannot change it.
        const kept = (await setup.execute(pragma, [])).rows[0]?.[0];
        if (kept !== undefined && kept !== journalMode) {
          throw new ArgumentError(`This file cannot take journal_mode=${journalMode}. Leave the option out.`);
        }
      }
      this.#version ||= String((await setup.execute("SELECT sqlite_version()", [])).rows[0][0]);
    } catch (error) {
      setup.close();
      throw error;
    }
    return new SqliteConnection(database, this.#turns, this.#settings, this.#version);
  }

  dispose(): void {
    this.#memory?.close();
    this.#memory = undefined;
  }

  #open(Native: NativeConstructor, path: string): OpenDatabase {
    const { readonly, fileMustExist, statementCacheSize } = this.#settings;
    return new OpenDatabase(new Native(path, { timeout: 0, readonly, fileMustExist }), statementCacheSize);
  }
}
