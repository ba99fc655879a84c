import { withMigrations } from "../../adapter-kit.js";
import { HOST_OPTIONS, type DatabaseUrl, type Dialect, type Driver, type DriverOptions } from "../../adapter-kit.js";
import { MysqlDriver } from "./driver.js";
import { classifyMysqlError } from "./errors.js";
import { mysqlFlavor } from "./flavor.js";
import { mysqlHostStatus } from "./host-status.js";
import { mysqlIntrospector } from "./introspector.js";
import { MYSQL_OPTIONS } from "./options.js";
import { mysqlTesting } from "./testing.js";

/** MySQL and MariaDB, through mysql2. */
export const mysqlDialect: Dialect = withMigrations(
  {
    name: "mysql",
    aliases: ["mariadb"],
    description: "MySQL and MariaDB, through mysql2.",
    connectArgs: { ...MYSQL_OPTIONS, ...HOST_OPTIONS },
    flavor: mysqlFlavor,
    introspector: mysqlIntrospector,
    testing: mysqlTesting,
    createDriver: (url: DatabaseUrl, options: DriverOptions): Driver => new MysqlDriver(url, options),
    classifyError: classifyMysqlError,
    hostStatus: mysqlHostStatus,
  },
  async () => (await import("./migrations.js")).mysqlMigrations,
);

export { classifyMysqlError, mysqlFlavor, mysqlIntrospector };
export { mariadbFlavor } from "./flavor.js";
export { setUpMysqlSession, type MysqlServer } from "./session.js";
export { inlineValues as inlineMysqlValues } from "./inline-values.js";
export { SINGLE_USE as MYSQL_SINGLE_USE } from "./single-use.js";
export { MysqlCompiler } from "./compiler.js";
export { MysqlDdlCompiler } from "./ddl.js";
export { MariadbCompiler } from "./mariadb-compiler.js";
