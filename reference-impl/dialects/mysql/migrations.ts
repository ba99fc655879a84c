import type {
  Column,
  DialectMigrations,
  MigrationStep,
  MigrationTools,
  Table,
  TableChange,
  TableConstraint,
} from "../../adapter-kit.js";
import { addClause, alterStep, alterTable, dropClauses } from "./migrations-alter.js";
import { refuseUsers, unknownIndexes } from "./migrations-dependents.js";

/** A lock's name is the server's, and has at most 64 characters. */
const LOCK = "concat('alkahest_migrations ', md5(database()))";

// prettier-ignore
const ALIASES: Readonly<Record<string, string>> = {
  integer: "int", boolean: "tinyint(1)", bool: "tinyint(1)", numeric: "decimal", real: "double", "double precision": "double",
};

function canonicalType(spelling: string): string {
  if (/^(enum|set)\b/i.test(spelling))
    return spelling.replace(/^\w+/, (word) => word.toLowerCase()).replace(/[^!-&(->@-[\]-~]/g, "");
  return spelling
    .toLowerCase()
    .replace(/ (character set|charset|collate) .*|\s*\/\*.*/, "")
    .replace(/^(double precision|\w+)/, (word) => ALIASES[word] ?? word)
    .replace(/^(\w*int|year)\((?!1\))\d+\)/, "$1")
    .replace(/^(datetime|timestamp|time)\(0\)/, "$1")
    .replace(/^(decimal\(\d+)\)/, "$1,0)")
    .replaceAll(" ", "");
}

const isSameList = (a: readonly string[], b: readonly string[]): boolean => a.join("\0") === b.join("\0");

/** The index that the server made for the key goes with it, unless another key stands on that. */
function dropForeignKey(table: Table, key: TableConstraint, tools: MigrationTools): MigrationStep[] {
  const clause = (name: string): string => `DROP FOREIGN KEY ${tools.quote(name)}`;
  const step = alterStep(table, tools, [clause(key.name ?? `${table.name}_ibfk_1`)], async (database) => {
    const name = await database.nameOf(table, key);
    if (name === undefined) return [];
    const keys = await database.query(
      `SELECT group_concat(column_name ORDER BY ordinal_position SEPARATOR 0x00) FROM information_schema.key_column_usage
        WHERE table_schema = ? AND table_name = ? AND referenced_table_name IS NOT NULL AND constraint_name <> ? GROUP BY constraint_name`,
      [table.schema ?? tools.defaultSchema, table.name, name],
    );
    const isShared = keys.some(([columns]) =>
      isSameList(columns.split("\0"), key.columns.slice(0, columns.split("\0").length)),
    );
    const own = (await unknownIndexes(database, table, tools)).filter(
      (index) =>
        isSameList(index.columns, key.columns) &&
        !index.unique &&
        [name, key.columns[0]].includes(index.name.replace(/(?<!_ibfk)_\d+$/, "")),
    );
    return [clause(name), ...(isShared ? [] : own.map((index) => `DROP INDEX ${tools.quote(index.name)}`))];
  });
  return [step];
}

/** MariaDB rewrites the expressions that read a renamed column. MySQL refuses, so they make way. */
function renameColumn(change: TableChange, tools: MigrationTools): MigrationStep[] {
  const { before, after, columns } = change;
  const { quote, computed, flavor } = tools;
  const [from, to] = [columns[0].before!.name, columns[0].after!.name];
  const rewrites = flavor.name === "mariadb";
  const inTheWay = (list: readonly TableConstraint[]): TableConstraint[] =>
    rewrites
      ? []
      : list.filter(
          ({ kind, index }) => kind === "check" || index?.parts.some(({ operand }) => operand.kind !== "column"),
        );
  const readers = rewrites
    ? []
    : after.columns.filter((column, at) => computed(column) !== computed(before.columns[at]));
  // To restate a stored column copies the table, which a column of a foreign key cannot be renamed in. So wherever a key
  // may stand on this one, those are ordinary columns for the moment.
  const isKeyed = tools.constraints(before).some((one) => one.kind !== "check" && one.columns.includes(from));
  const paused = readers.filter(({ settings }) => isKeyed && !settings.virtual);
  const modify = (column: Column): string => `MODIFY COLUMN ${tools.column(column)}`;
  const clauses = [
    `RENAME COLUMN ${quote(from)} TO ${quote(to)}`,
    ...readers.filter((column) => !paused.includes(column)).map(modify),
  ];
  const pauses = paused.map(({ name, type }) => `MODIFY COLUMN ${quote(name)} ${tools.ddl.typeName(type)}`);
  const [dropped, added] = [inTheWay(change.dropped), inTheWay(change.added)];
  const drops = dropClauses(before, dropped, tools);
  const rename = alterStep(before, tools, clauses, async (database) => {
    await refuseUsers(database, before, [from], tools);
    // The index that the server made for a key is known by its column's name.
    const indexes = await unknownIndexes(database, before, tools);
    const own = indexes.find(
      ({ name, columns: [first], unique }) =>
        [name, name.replace(/_\d+$/, "")].includes(from) && first === from && !unique,
    );
    if (own === undefined || from.toLowerCase() === to.toLowerCase()) return clauses;
    const taken = [...indexes, ...tools.constraints(before)].map(({ name }) => name?.toLowerCase());
    let name = to;
    for (let count = 2; taken.includes(name.toLowerCase()); count++) name = `${to}_${count}`;
    return [...clauses, `RENAME INDEX ${quote(own.name)} TO ${quote(name)}`];
  });
  const steps = [
    alterStep(before, tools, drops.likely, (database) =>
      refuseUsers(database, before, [from], tools).then(() => drops.find(database)),
    ),
    alterStep(before, tools, pauses, (database) => refuseUsers(database, before, [from], tools).then(() => pauses)),
    rename,
    alterStep(after, tools, [...paused.map(modify), ...added.map((one) => addClause(after, one, tools))]),
  ];
  return steps.filter(({ sql }) => sql.length > 0);
}

/** How MySQL and MariaDB are migrated. Each step is one statement, which happens whole or not at all. */
export const mysqlMigrations: DialectMigrations = {
  foreignKeysNeedIndexes: true,
  tryLock: async (query) => (await query(`SELECT get_lock(${LOCK}, 0)`))[0][0] === "1",
  unlock: async (query) => void (await query(`SELECT release_lock(${LOCK})`)),

  async limitLockWaits(query, milliseconds) {
    const [[usual]] = await query("SELECT @@lock_wait_timeout");
    const set = async (seconds: number): Promise<void> => void (await query(`SET lock_wait_timeout = ${seconds}`));
    await set(Math.ceil(milliseconds / 1000));
    return () => set(Number(usual));
  },

  alterTable,
  renameColumn,
  dropForeignKey,
  addForeignKey: (table, key, tools) => [alterStep(table, tools, [addClause(table, key, tools)])],

  renameTable(before, after, tools) {
    const sql = [
      `RENAME TABLE ${tools.qualified(before.schema, before.name)} TO ${tools.qualified(after.schema, after.name)}`,
    ];
    return [{ sql, resolve: (database) => refuseUsers(database, before, undefined, tools).then(() => sql) }];
  },

  dropTable(table, tools) {
    const sql = [tools.ddl.dropTable(table)];
    return [{ sql, resolve: (database) => refuseUsers(database, table, undefined, tools).then(() => sql) }];
  },

  alterObject(_before, after, { ddl }) {
    if (after.kind !== "sequence") return undefined;
    const given = ddl.createObject(after)[0].replace("CREATE", "ALTER");
    const defaults = {
      "INCREMENT BY": "INCREMENT BY 1",
      MINVALUE: "NO MINVALUE",
      MAXVALUE: "NO MAXVALUE",
      CYCLE: "NOCYCLE",
    };
    const unsaid = Object.entries(defaults).flatMap(([word, clause]) => (given.includes(` ${word}`) ? [] : clause));
    return { first: [{ sql: [[given, ...unsaid].join(" ")] }], last: [] };
  },

  /** Even in strict mode, the server rounds or cuts these without a word. */
  misfit(value, from, to) {
    if (to.name === "json" && from.name !== "json") return `NOT json_valid(${value})`;
    if (from.name !== to.name) return undefined;
    if (to.name === "float")
      return to.bytes === 4 && from.bytes !== 4 ? `CAST(${value} AS FLOAT) <> ${value}` : undefined;
    if (to.name === "decimal") return to.precision === undefined ? `ROUND(${value}, 30) <> ${value}` : undefined;
    if (to.name !== "timestamp" && to.name !== "time") return undefined;
    return `microsecond(${value}) % ${10 ** (6 - (to.precision ?? (to.name === "time" ? 6 : 3)))} <> 0`;
  },

  exactText: (value) => `CAST(CONVERT(${value} USING utf8mb4) AS BINARY)`,
  canonicalType,
};
