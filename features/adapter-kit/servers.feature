Feature: What the built-in dialects make of a server's answers

  A driver for PostgreSQL or MySQL reuses the built-in dialect's reading of errors, of a server's state and of its
  settings. The answers here are written out, so no server is needed.

  Background:
    Given I run:
      """js
      const said = (/** @type {any} */ diagnosis) => JSON.parse(JSON.stringify(diagnosis));
      const pg = (/** @type {any} */ code, more = {}) => said(classifyPostgresqlError({ code, message: 'bad "x": y', ...more }));
      const my = (/** @type {any} */ errno, message = "bad 'x'", more = {}) => said(classifyMysqlError({ errno, message, ...more }));
      const kinds = (/** @type {any} */ classify, /** @type {any} */ codes) => [...new Set(codes.map((/** @type {any} */ code) => classify(code).kind))];
      """

  Scenario: PostgreSQL's errors are told apart by their codes, and lose the values that they quote
    Then `["23505", "23503", "23001", "23502", "23514", "23P01", "40P01", "40001", "55P03", "57014", "25P02", "22001", "42P22"].map((code) => pg(code).kind)` is:
      """js
      [
        "unique",
        "foreignKey",
        "foreignKey",
        "notNull",
        "check",
        "check",
        "deadlock",
        "serialization",
        "lockTimeout",
        "cancelled",
        "abortedTransaction",
        "data",
        "other",
      ]
      """
    And `kinds(pg, ["08006", "57P01", "57P05", "25P03", "ECONNRESET", "ECONNABORTED", "EPIPE", "ETIMEDOUT", "EHOSTUNREACH", "CONNECTION_ENDED"])` is `["disconnect"]`
    And `kinds(pg, ["08P01", "57P06", "X08006", "EPIPES"])` is `["other"]`
    And `[pg("1", { severity: "FATAL" }), pg("1", { severity: "PANIC", message: "" })]` is:
      """js
      [
        { kind: "disconnect", message: 'bad "x": y', transactionLost: true },
        { kind: "disconnect", message: "1", transactionLost: true },
      ]
      """
    And `[pg(undefined, { message: "Connection terminated now" }).kind, pg(undefined, { message: "it is not queryable" }).kind, pg("1", { message: "Connection terminated" }).kind]` is `["disconnect", "disconnect", "other"]`
    And `[pg("22P02").message, pg("1", { where: "parameter $1" }).message, pg("1", { where: "elsewhere" }).message]` is:
      """js
      ["bad (value hidden): (value hidden)", "bad (value hidden): (value hidden)", 'bad "x": y']
      """
    And `[pg("25001", { routine: "PreventInTransactionBlock" }).message, pg("25001").message]` is:
      """js
      ['bad "x": y. Run it on engine.connect({ autocommit: true }).', 'bad "x": y']
      """
    And `pg("25006", { constraint_name: "k", column_name: "c", table_name: "a" })` is:
      """js
      { kind: "other", message: 'bad "x": y', constraint: "k", column: "c", table: "a", readOnly: true }
      """
    And `said(classifyPostgresqlError("text"))` is `{ kind: "other", message: "text" }`

  Scenario: MySQL's errors are told apart by their numbers, and lose the values that they quote
    Then `[[1022, 1062, 1169, 1586, 1859], [1216, 1217, 1451, 1452], [1048, 1263, 1364], [3819, 4025], [1264, 1366, 3140], [1213], [1020, 3101], [1205, 3572], [1317, 1969, 3024], [1047, 1927, 2013]].map((all) => kinds(my, all).join())` is:
      """js
      [
        "unique",
        "foreignKey",
        "notNull",
        "check",
        "data",
        "deadlock",
        "serialization",
        "lockTimeout",
        "cancelled",
        "disconnect",
      ]
      """
    And `[1213, 3101, 2013, 1205].map((errno) => my(errno).transactionLost)` is `[true, true, true, false]`
    And `[my(1180, "error 149 in COMMIT").kind, my(1180, "error 1490").kind, my(1, "149").kind, my(4031, "inactivity").kind, my(4031).kind, my(1, "", { fatal: true, code: "X" })]` is:
      """js
      [
        "deadlock",
        "other",
        "other",
        "disconnect",
        "other",
        { kind: "disconnect", message: "X", transactionLost: true },
      ]
      """
    And `[my(1792).readOnly, my(1290, "--super-read-only").readOnly, my(1290, "--secure-file-priv").readOnly, my(1, "read_only").readOnly]` is `[true, true, undefined, undefined]`
    And `[my(1062, "Duplicate entry 'a' for key 'b' for key 'users.email'"), my(1062, "Duplicate")]` is:
      """js
      [
        { kind: "unique", constraint: "email", table: "users", message: "Duplicate entry for key 'email'" },
        { kind: "unique", message: "Duplicate entry" },
      ]
      """
    And `my(1366, "Incorrect value: 'secret' for column `db`.`t`.`c` at row 12")` is:
      """js
      {
        kind: "data",
        message: "Incorrect value: (value hidden) for column `db`.`t`.`c` at row 12",
        column: "c",
        transactionLost: false,
      }
      """
    And `[my(1048, "Column 'c' cannot be null").column, my(1364, "Field 'f' has none").column, my(1054, "Column 'c'").column]` is `["c", "f", undefined]`
    And `[my(3819, "Check constraint 'k' is violated.").constraint, my(1452, "fails (`db`.`t`, CONSTRAINT `fk` FOREIGN KEY"), my(1, "constraint 'k'").constraint]` is:
      """js
      [
        "k",
        {
          kind: "foreignKey",
          message: "fails (`db`.`t`, CONSTRAINT `fk` FOREIGN KEY",
          constraint: "fk",
          table: "t",
          transactionLost: false,
        },
        undefined,
      ]
      """
    And `[my(1146).message, my(9999).message, my(0).message, my(1038, "No memory").message.slice(0, 33)]` is:
      """js
      ["bad 'x'", "bad (value hidden)", "bad 'x'", "No memory. Raise sort_buffer_size"]
      """
    And `my(0, "", { code: "PUBLIC_KEY_RETRIEVAL_NOT_ALLOWED" }).message.includes("allowPublicKeyRetrieval=true")` is `true`

  Scenario: A server is asked whether it takes writes, and whether it is a working member of its cluster
    When I run:
      """js
      const asking = (/** @type {any} */ dialect, /** @type {any} */ answer) => dialect.hostStatus({ execute: async (/** @type {any} */ sql) => ({ rows: answer(sql) }) });
      const mysql = (/** @type {any} */ variables, /** @type {any} */ others = () => []) =>
        asking(mysqlDialect, (/** @type {any} */ sql) => (/^SHOW/.test(sql) ? Object.entries(variables).filter(([name]) => sql.includes(`'${name}'`) && /VARIABLES/.test(sql) !== /ready|status/.test(name)) : others()));
      const galera = async (/** @type {any} */ wsrep_ready, /** @type {any} */ wsrep_cluster_status) => (await mysql({ wsrep_on: "ON", wsrep_ready, wsrep_cluster_status })).unavailable;
      const group = async (/** @type {any} */ others, read_only = "OFF") => (await mysql({ group_replication_group_name: "g", read_only }, others)).unavailable;
      const failing = (/** @type {any} */ errno) => () => { throw Object.assign(new RangeError("denied"), { errno }); };
      """
    Then `[await asking(postgresqlDialect, () => [["on", "false"]]), await asking(postgresqlDialect, () => [["off", "true"]])]` is:
      """js
      [{ readOnly: true, standby: false }, { readOnly: false, standby: true }]
      """
    And `await mysql({ wsrep_on: "OFF", wsrep_reject_queries: "NONE", group_replication_group_name: null })` is `{ readOnly: false, standby: false, unavailable: undefined }`
    And `[(await mysql({ read_only: "ON" })).standby, (await mysql({ read_only: "OFF", innodb_read_only: "ON" })).readOnly]` is `[true, true]`
    And `(await mysql({ wsrep_reject_queries: "ALL" })).unavailable` is `"it is set to reject queries"`
    And `[await galera("ON", "Primary"), await galera("OFF", "Primary"), await galera("ON", "non-Primary")]` is:
      """js
      [
        undefined,
        "it is not in step with a majority of its cluster",
        "it is not in step with a majority of its cluster",
      ]
      """
    And `await group(() => [["UNREACHABLE", "other"], ["ONLINE", "own"], ["ONLINE", "other"]])` is `undefined`
    And `await group(() => [["UNREACHABLE", "other"], ["ONLINE", "own"]])` is `"it cannot reach a majority of its replication group"`
    And `[await group(() => [["RECOVERING", "own"]]), await group(() => [])]` is `["it is RECOVERING in its replication group", "it is OFFLINE in its replication group"]`
    And `[await group(failing(1142)), await group(failing(1142), "ON")]` is:
      """js
      [
        undefined,
        "it is read-only, and its state is hidden. Grant SELECT on performance_schema.replication_group_members",
      ]
      """
    And `group(failing(1))` fails with RangeError

  Scenario: A MySQL session is given every setting that the library relies on, unless it has it
    When I run:
      """js
      const setUp = async (/** @type {any} */ server, /** @type {any} */ otherwise, consecutiveKeys = false) => {
        const statements = untyped([]);
        const execute = (/** @type {any} */ sql) => {
          statements.push(sql);
          const asked = sql.replace(/.* AS fingerprint, /, "").replace(/Maria/.test(server.version) ? /\/\*!.*/ : /\/\*M!.*?\*\//, "");
          return { rows: [["f", ...(asked.match(/version(?=\()|(?<=@@)\w+/g) ?? []).map((/** @type {any} */ name) => server[name] ?? otherwise)]] };
        };
        const { serverVersion, flavor, generatedKeyStep } = await setUpMysqlSession(untyped({ execute }), consecutiveKeys);
        return [serverVersion, flavor.name, flavor.limits.statementBytes, generatedKeyStep, statements[1].split(", ")];
      };
      const modes = "NO_BACKSLASH_ESCAPES,EMPTY_STRING_IS_NULL,PAD_CHAR_TO_FULL_LENGTH,HIGH_NOT_PRECEDENCE,REAL_AS_FLOAT,ALLOW_INVALID_DATES,NO_FIELD_OPTIONS,NO_KEY_OPTIONS,NO_TABLE_OPTIONS,ANSI,DB2,MAXDB,MSSQL,MYSQL323,MYSQL40,ORACLE,POSTGRESQL,ONLY_FULL_GROUP_BY,ANSI_QUOTES";
      const hostile = { version: "10.11.2-MariaDB", collation_database: "latin1_bin", sql_mode: modes, default_storage_engine: "MyISAM", default_tmp_storage_engine: "aria" };
      const fit = {
        version: "8.4.1-log", collation_database: "utf8mb4_bin", innodb_autoinc_lock_mode: 2, sql_mode: "ONLY_FULL_GROUP_BY,STRICT_ALL_TABLES", time_zone: "+00:00",
        completion_type: "NO_CHAIN", sql_select_limit: 2n ** 64n - 1n, sql_auto_is_null: "OFF", sql_safe_updates: 0, autocommit: "ON", div_precision_increment: 30,
        default_week_format: 0, lc_time_names: "en_US", lc_messages: "en_US", group_concat_max_len: 2 ** 30, max_sort_length: 16384, sort_buffer_size: 2 ** 25,
      };
      """
    Then `await setUp(hostile, 7)` is:
      """js
      [
        "10.11.2",
        "mariadb",
        7,
        7,
        [
          "SET NAMES utf8mb4",
          "sql_mode = 'ANSI_QUOTES,STRICT_ALL_TABLES,NO_AUTO_VALUE_ON_ZERO,ERROR_FOR_DIVISION_BY_ZERO,NO_ENGINE_SUBSTITUTION,SIMULTANEOUS_ASSIGNMENT'",
          "time_zone = '+00:00'",
          "autocommit = 1",
          "completion_type = 'NO_CHAIN'",
          "foreign_key_checks = 1",
          "unique_checks = 1",
          "default_storage_engine = InnoDB",
          "default_tmp_storage_engine = InnoDB",
          "explicit_defaults_for_timestamp = 1",
          "sql_select_limit = 18446744073709551615",
          "sql_auto_is_null = 0",
          "sql_safe_updates = 0",
          "sql_quote_show_create = 1",
          "div_precision_increment = 30",
          "default_week_format = 0",
          "lc_time_names = 'en_US'",
          "lc_messages = 'en_US'",
          "group_concat_max_len = 1073741824",
          "max_sort_length = 16384",
          "sort_buffer_size = 4194304",
          "max_recursive_iterations = 4294967295",
          "check_constraint_checks = 1",
          "default_regex_flags = 0",
          "sql_if_exists = 0",
          "system_versioning_asof = 'DEFAULT'",
        ],
      ]
      """
    And `await setUp(fit, 1)` is:
      """js
      [
        "8.4.1",
        "mysql",
        1,
        undefined,
        [
          "SET NAMES utf8mb4 COLLATE utf8mb4_bin",
          "sql_mode = 'ONLY_FULL_GROUP_BY,STRICT_ALL_TABLES,NO_AUTO_VALUE_ON_ZERO,ERROR_FOR_DIVISION_BY_ZERO,NO_ENGINE_SUBSTITUTION'",
          "cte_max_recursion_depth = 4294967295",
        ],
      ]
      """
    And `(await setUp({ ...fit, sort_buffer_size: 1 }, 1, true)).slice(3)` is:
      """js
      [
        1,
        [
          "SET NAMES utf8mb4 COLLATE utf8mb4_bin",
          "sql_mode = 'ONLY_FULL_GROUP_BY,STRICT_ALL_TABLES,NO_AUTO_VALUE_ON_ZERO,ERROR_FOR_DIVISION_BY_ZERO,NO_ENGINE_SUBSTITUTION'",
          "sort_buffer_size = 33554432",
          "cte_max_recursion_depth = 4294967295",
        ],
      ]
      """

  Scenario: PostgreSQL's options of security are honoured or refused, before anything connects
    Given opening is `(/** @type {any} */ options) => createEngine("postgresql://h/d?" + options).url.host`
    Then `opening("sslmode=require&sslnegotiation=direct&channel_binding=require&sslsni=1&gssencmode=prefer&uselibpqcompat=true&sslcertmode=allow")` is `"h"`
    And `[opening("require_auth=password,md5,gss,sspi,scram-sha-256,oauth,none"), opening("require_auth=!password,!md5"), opening("sslcertmode=disable&sslnegotiation=postgres")]` is `["h", "h", "h"]`
    And `opening("gssencmode=require")` fails with ArgumentError saying "The option "gssencmode" must be one of: "disable", "prefer""
    And `opening("uselibpqcompat=false")` fails with ArgumentError saying "The option "uselibpqcompat" must be one of: "true""
    And `opening("sslcertmode=require")` fails with ArgumentError saying "The option "sslcertmode" must be one of: "disable", "allow""
    And `opening("sslcertmode=disable&sslkey=k")` fails with ArgumentError saying "sslcertmode=disable contradicts the client's certificate"
    And `opening("sslmode=require&sslsni=0")` fails with ArgumentError saying "The option "sslsni" must be one of: "1""
    And `opening("sslmode=prefer&sslnegotiation=direct")` fails with ArgumentError saying "sslnegotiation=direct needs sslmode=require, verify-ca or verify-full"
    And `opening("sslmode=disable&channel_binding=require")` fails with ArgumentError saying "channel_binding=require needs TLS"
    And `opening("channel_binding=yes")` fails with ArgumentError saying "The option "channel_binding" must be one of: "disable", "prefer", "require""
    And `opening("require_auth=!password,md5")` fails with ArgumentError saying "require_auth lists some of password, md5, gss, sspi, scram-sha-256, oauth, none, with a ! before each or before none"
    And `opening("require_auth=md5,kerberos")` fails with ArgumentError saying "require_auth lists some of password, md5, gss, sspi, scram-sha-256, oauth, none, with a ! before each or before none"
