import { withMigrations, type DatabaseUrl, type Dialect, type Driver, type DriverOptions } from "../../adapter-kit.js";
import { SqliteDriver } from "./driver.js";
import { classifySqliteError } from "./errors.js";
import { sqliteFlavor } from "./flavor.js";
import { sqliteIntrospector } from "./introspector.js";
import { SQLITE_OPTIONS } from "./options.js";
import { sqliteTesting } from "./testing.js";
import { examineSqliteError } from "./violations.js";

/** SQLite, in a file or in memory, through better-sqlite3. */
export const sqliteDialect: Dialect = withMigrations(
  {
    name: "sqlite",
    urlStyle: "file",
    description: "SQLite, in a file or in memory, through better-sqlite3.",
    connectArgs: SQLITE_OPTIONS,
    flavor: sqliteFlavor,
    introspector: sqliteIntrospector,
    testing: sqliteTesting,
    createDriver: (url: DatabaseUrl, options: DriverOptions): Driver => new SqliteDriver(url, options),
    classifyError: classifySqliteError,
    examineError: examineSqliteError,
  },
  async () => (await import("./migrations.js")).sqliteMigrations,
);

export { classifySqliteError, sqliteFlavor, sqliteIntrospector };
export { checkOneSqliteStatement } from "./one-statement.js";
export { SqliteCompiler } from "./compiler.js";
export { SqliteDdlCompiler } from "./ddl.js";
