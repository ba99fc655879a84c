// The session variables that can change a value, a result or a transaction, and what each must be.
import { SESSION_SORT_LENGTH } from "./long-sorts.js";

/** Without strict mode overlong text is cut, and a key of 0 is replaced by a generated one without the second. */
const NEEDED_MODES = [
  "STRICT_ALL_TABLES",
  "NO_AUTO_VALUE_ON_ZERO",
  "ERROR_FOR_DIVISION_BY_ZERO",
  "NO_ENGINE_SUBSTITUTION",
];
/** These change values, or what the flavor's SQL means. */
const HARMFUL_MODES = [
  ...[
    "NO_BACKSLASH_ESCAPES",
    "EMPTY_STRING_IS_NULL",
    "PAD_CHAR_TO_FULL_LENGTH",
    "HIGH_NOT_PRECEDENCE",
    "REAL_AS_FLOAT",
  ],
  ...["ALLOW_INVALID_DATES", "NO_FIELD_OPTIONS", "NO_KEY_OPTIONS", "NO_TABLE_OPTIONS"],
  // Each of these would bring its parts back. The harmless parts are listed beside it, and stay.
  ...["ANSI", "DB2", "MAXDB", "MSSQL", "MYSQL323", "MYSQL40", "ORACLE", "POSTGRESQL"],
];
const WITHOUT_TRANSACTIONS = /^(MyISAM|MRG_MyISAM|Aria|MEMORY|CSV|ARCHIVE|BLACKHOLE)$/i;
const UINT32_MAX = 4_294_967_295;
const MEBIBYTE = 1024 * 1024;

/** Gives the SQL of the value to set, or undefined where the present one will do. */
type Rule = (present: string, isMariadb: boolean) => string | number | undefined;

const word =
  (wanted: string): Rule =>
  (present) =>
    present === wanted ? undefined : `'${wanted}'`;
const exactly =
  (wanted: number | bigint): Rule =>
  (present) =>
    (present === "ON" ? "1" : present === "OFF" ? "0" : present) === String(wanted) ? undefined : String(wanted);
const atLeast =
  (least: number): Rule =>
  (present) =>
    Number(present) >= least ? undefined : least;
const transactional: Rule = (present) => (WITHOUT_TRANSACTIONS.test(present) ? "InnoDB" : undefined);

function sqlMode(present: string, isMariadb: boolean): string {
  // MariaDB's ONLY_FULL_GROUP_BY does not see that a key decides the rest of its row.
  const harmful = isMariadb ? [...HARMFUL_MODES, "ONLY_FULL_GROUP_BY"] : HARMFUL_MODES;
  const kept = present.split(",").filter((mode) => /^\w+$/.test(mode) && !harmful.includes(mode));
  // Every value of an UPDATE then sees the old row. MySQL has no such mode, and its compiler orders the assignments.
  const added = isMariadb ? [...NEEDED_MODES, "SIMULTANEOUS_ASSIGNMENT"] : NEEDED_MODES;
  // MariaDB refuses a mode that is named twice.
  return `'${[...new Set([...kept, ...added])].join(",")}'`;
}

const COMMON: Readonly<Record<string, Rule>> = {
  sql_mode: sqlMode,
  time_zone: word("+00:00"),
  autocommit: exactly(1),
  completion_type: word("NO_CHAIN"),
  foreign_key_checks: exactly(1),
  unique_checks: exactly(1),
  default_storage_engine: transactional,
  default_tmp_storage_engine: transactional,
  explicit_defaults_for_timestamp: exactly(1),
  sql_select_limit: exactly(2n ** 64n - 1n),
  sql_auto_is_null: exactly(0),
  sql_safe_updates: exactly(0),
  sql_quote_show_create: exactly(1),
  div_precision_increment: exactly(30),
  default_week_format: exactly(0),
  lc_time_names: word("en_US"),
  // The names of constraints and columns are read out of messages.
  lc_messages: word("en_US"),
  // At its default this cuts a result short with only a warning, as the limits on recursion do.
  group_concat_max_len: atLeast(1024 * MEBIBYTE),
  max_sort_length: atLeast(SESSION_SORT_LENGTH),
  // MySQL sorts whole rows, and takes this memory only as it needs it.
  sort_buffer_size: (present, isMariadb) => atLeast((isMariadb ? 4 : 32) * MEBIBYTE)(present, isMariadb),
};
const MARIADB: Readonly<Record<string, Rule>> = {
  max_recursive_iterations: atLeast(UINT32_MAX),
  check_constraint_checks: exactly(1),
  // Not '', which one mode takes for null.
  default_regex_flags: (present) => (present === "" ? undefined : 0),
  sql_if_exists: exactly(0),
  system_versioning_asof: word("DEFAULT"),
};
const MYSQL: Readonly<Record<string, Rule>> = {
  cte_max_recursion_depth: atLeast(UINT32_MAX),
  windowing_use_high_precision: exactly(1),
};

const reading = (rules: object): string =>
  Object.keys(rules)
    .map((name) => `, @@${name}`)
    .join("");

/** Ends a select list. Each server passes over the other's comment. */
export const VARIABLES_SQL = `${reading(COMMON)} /*M! ${reading(MARIADB)} */ /*!80000 ${reading(MYSQL)} */`;

/** Only what differs is set, since some servers reserve a variable for their administrator. */
export function assignmentsFor(values: readonly string[], isMariadb: boolean): string[] {
  return Object.entries({ ...COMMON, ...(isMariadb ? MARIADB : MYSQL) }).flatMap(([name, rule], at) => {
    const wanted = values[at] === undefined ? undefined : rule(values[at], isMariadb);
    return wanted === undefined ? [] : [`${name} = ${wanted}`];
  });
}
