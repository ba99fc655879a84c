import { withMigrations } from "../../adapter-kit.js";
import { HOST_OPTIONS, type DatabaseUrl, type Dialect, type Driver, type DriverOptions } from "../../adapter-kit.js";
import { PostgresqlDriver } from "./driver.js";
import { classifyPostgresqlError } from "./errors.js";
import { postgresqlFlavor } from "./flavor.js";
import { postgresqlHostStatus } from "./host-status.js";
import { postgresqlIntrospector } from "./introspector.js";
import { POSTGRESQL_OPTIONS } from "./options.js";
import { postgresqlTesting } from "./testing.js";

/** PostgreSQL, through pg. */
export const postgresqlDialect: Dialect = withMigrations(
  {
    name: "postgresql",
    aliases: ["postgres"],
    description: "PostgreSQL, through pg.",
    connectArgs: { ...POSTGRESQL_OPTIONS, ...HOST_OPTIONS },
    flavor: postgresqlFlavor,
    introspector: postgresqlIntrospector,
    testing: postgresqlTesting,
    createDriver: (url: DatabaseUrl, options: DriverOptions): Driver => new PostgresqlDriver(url, options),
    classifyError: classifyPostgresqlError,
    hostStatus: postgresqlHostStatus,
    hostVariables: {
      target_session_attrs: "PGTARGETSESSIONATTRS",
      load_balance_hosts: "PGLOADBALANCEHOSTS",
      host: "PGHOST",
      port: "PGPORT",
    },
  },
  async () => (await import("./migrations.js")).postgresqlMigrations,
);

export { classifyPostgresqlError, postgresqlFlavor, postgresqlIntrospector };
export { POSTGRESQL_PARSERS, POSTGRESQL_SESSION_SETUP, postgresqlBeginSql } from "./session.js";
export { postgresqlMethods, type PostgresqlResult } from "./methods.js";
export { PostgresqlDdlCompiler } from "./ddl.js";
export { PostgresqlSearchCompiler as PostgresqlCompiler } from "./search-compiler.js";
