// A DuckDB file, through @duckdb/node-api: duckdb:///app.db, or duckdb:// for memory
import { resolve } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import { ConnectOptions, type Dialect } from "alkahest/adapter";
import { connect } from "./duckdb/connection.js";
import { classifyError } from "./duckdb/errors.js";
import { flavor } from "./duckdb/flavor.js";
import { introspector } from "./duckdb/introspector.js";
import { testing } from "./duckdb/testing.js";

const OPTIONS = { threads: "How many threads the database may use. The default is one for each core." };

const dialect: Dialect = {
  name: "duckdb",
  description: "DuckDB, in a file or in memory, through @duckdb/node-api.",
  urlStyle: "file",
  connectArgs: OPTIONS,
  flavor,
  introspector,
  testing,
  classifyError,
  createDriver(url, options) {
    const threads = new ConnectOptions(url, options, OPTIONS).count("threads");
    const path = url.database && url.database !== ":memory:" ? resolve(url.database) : undefined;
    // An unknown function would otherwise make it download an extension.
    const settings = { autoinstall_known_extensions: "false", ...(threads ? { threads: String(threads) } : {}) };
    // A process must not open one file twice, so engines on the same one share it.
    const open = (): Promise<DuckDBInstance> =>
      path === undefined ? DuckDBInstance.create(":memory:", settings) : DuckDBInstance.fromCache(path, settings);
    let instance: Promise<DuckDBInstance> | undefined;
    return {
      async connect() {
        instance ??= open().catch((error: unknown) => {
          instance = undefined;
          throw error;
        });
        return connect(await instance);
      },
      async dispose() {
        const opened = instance;
        instance = undefined;
        (await opened?.catch(() => undefined))?.closeSync();
      },
    };
  },
};

export default dialect;
