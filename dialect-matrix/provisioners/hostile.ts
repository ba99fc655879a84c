import type { ServerName } from "../databases.js";

const MYSQL_FAMILY = {
  "character-set-server": "latin1",
  "collation-server": "latin1_swedish_ci",
  "lower-case-table-names": "1",
  "default-time-zone": "+05:45",
  "auto-increment-increment": "7",
  "auto-increment-offset": "3",
  "default-storage-engine": "MyISAM",
  "default-tmp-storage-engine": "MyISAM",
  autocommit: "0",
  "completion-type": "CHAIN",
  "explicit-defaults-for-timestamp": "0",
  "div-precision-increment": "0",
  "group-concat-max-len": "4",
  "max-sort-length": "64",
  "sort-buffer-size": "32768",
  "default-week-format": "3",
  "lc-time-names": "de_DE",
  "lc-messages": "de_DE",
};
const MODES = "ANSI,TRADITIONAL,NO_BACKSLASH_ESCAPES,PAD_CHAR_TO_FULL_LENGTH,HIGH_NOT_PRECEDENCE,ONLY_FULL_GROUP_BY";

/** Defaults that a server may really have, all at once. A connection that relies on any of the usual ones fails here. */
export const HOSTILE_SETTINGS: Readonly<Record<ServerName, Readonly<Record<string, string>>>> = {
  postgresql: {
    TimeZone: "Asia/Kathmandu",
    DateStyle: "SQL, DMY",
    IntervalStyle: "sql_standard",
    client_encoding: "LATIN1",
    standard_conforming_strings: "off",
    backslash_quote: "off",
    extra_float_digits: "-5",
    bytea_output: "escape",
    array_nulls: "off",
    transform_null_equals: "on",
    quote_all_identifiers: "on",
    gin_fuzzy_search_limit: "1",
    exit_on_error: "on",
    client_min_messages: "error",
  },
  mariadb: {
    ...MYSQL_FAMILY,
    "sql-mode": `${MODES},EMPTY_STRING_IS_NULL,ORACLE`,
    "max-recursive-iterations": "2",
  },
  mysql: { ...MYSQL_FAMILY, "sql-mode": MODES, "cte-max-recursion-depth": "2", "innodb-autoinc-lock-mode": "1" },
};

const MYSQL_GLOBALS =
  "SET GLOBAL sql_select_limit = 2, GLOBAL sql_auto_is_null = 1, GLOBAL sql_safe_updates = 1, " +
  "GLOBAL foreign_key_checks = 0, GLOBAL unique_checks = 0, GLOBAL sql_quote_show_create = 0";

/** The defaults that have no flag, and are set once the server runs. */
export const HOSTILE_SQL: Readonly<Record<ServerName, string | undefined>> = {
  postgresql: undefined,
  mariadb: `${MYSQL_GLOBALS}, GLOBAL check_constraint_checks = 0`,
  mysql: MYSQL_GLOBALS,
};
