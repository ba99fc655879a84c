Feature: The checks of rows that a migration's script prints

  Above its first step, a script gives each query that must count no row. Each database is asked about just the values
  that it would round, misread or refuse. The database here is only pretended, so no server is needed.

  Background:
    Given the "pretending" tables
    And I run:
      """js
      const id = t.integer().primaryKey(), int = t.integer(), maybe = t.integer().nullable(), words = t.text();
      const introspector = untyped({ naming: async () => ({ defaultSchema: "app" }), listTables: async () => [], describeTables: async () => [] });
      const execute = () => ({ columns: [], rows: [], rowCount: 0 });
      const createDriver = (address, options) => ({ connect: async () => ({ ...(await pretend.createDriver(address, options).connect()), execute }) });
      // The queries of a second migration, without their quotes.
      const queries = async (dialect, before, ...operations) => {
        const empty = createEngine("pretend://a", { dialect: { ...pretend, flavor: dialect.flavor, createDriver, introspector, migrations: dialect.migrations } });
        const migrations = [migration({ name: "first", operations: [before].flat() }), migration({ name: "second", after: ["first"], operations })];
        const script = (await pendingSql(empty, { migrations })).split("-- second\n")[1];
        return Array.from(script.replace(/["`]/g, "").matchAll(/^-- This must give 0.*\n-- (.*);$/gm), ([, query]) => query);
      };
      const table = (columns, options = {}) => op.createTable("a", { id, ...columns }, options);
      // The conditions under which a value does not arrive whole.
      const [postgresql, mysql, sqlite] = [postgresqlDialect, mysqlDialect, sqliteDialect].map((dialect) => async (from, to) => {
        const query = (await queries(dialect, table({ x: from }), op.alterColumn("a", "x", to))).find((one) => one.includes("FROM a AS checked WHERE CASE"));
        return query?.replace(/.*? THEN 0 WHEN | THEN 1 ELSE 0 END = 1$/g, "").split(" THEN 1 WHEN ") ?? [];
      });
      const asked = (before, ...operations) => queries(postgresqlDialect, before, ...operations);
      """

  Scenario: PostgreSQL is asked about text that is no number, and about digits that it would round
    Given first is `async (...pairs) => [...new Set(await Promise.all(pairs.map(async ([from, to]) => (await postgresql(from, to))[0])))]`
    Then `await first([words, int], [t.varchar(3), t.bigint()], [t.enum(["1"]), t.smallint()])` is `["x::text !~ '^-?[0-9]+$'"]`
    And `await first([words, t.float()], [words, t.decimal(3, 1)])` is `["x::text !~ '^-?[0-9]+([.][0-9]+)?(e[-+]?[0-9]+)?$'"]`
    And `await first([words, t.uuid()])` is `["x::text !~ '^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$'"]`
    And `await first([words, t.date()], [t.timestamp(), t.date()])` is `["(CAST(x AS date)) IS NULL"]`
    And `await postgresql(t.float(), t.real())` is `["x::real::double precision <> x"]`
    And `[await postgresql(t.real(), t.float()), await postgresql(t.real(), t.real().native("float4", "postgresql")), await postgresql(t.float(), t.float().native("float8", "postgresql"))]` is `[[], [], []]`
    And `await postgresql(t.time(), t.time({ precision: 2 }))` is `["extract(microseconds FROM x)::bigint % 10000 <> 0"]`
    And `await postgresql(t.timestamp({ precision: 6 }), t.timestamp())` is `["extract(microseconds FROM x)::bigint % 1000 <> 0"]`
    And `[await postgresql(t.smallint(), int), await postgresql(t.varchar(3), words), await postgresql(t.varchar(3), t.varchar(4))]` is `[[], [], []]`

  Scenario: MySQL is asked about what it would cut without a word
    Then `(await mysql(words, t.json()))[0]` is `"NOT json_valid(x)"`
    And `await mysql(t.array(int), t.json())` is `[]`
    And `await mysql(t.float(), t.real())` is `["CAST(x AS FLOAT) <> x"]`
    And `[await mysql(t.real(), t.float()), await mysql(t.real(), t.real().native("float", "mysql")), await mysql(t.float(), t.float().native("real", "mysql"))]` is `[[], [], []]`
    And `await mysql(t.decimal(40, 30), t.decimal())` is `["ROUND(x, 30) <> x"]`
    And `[await mysql(t.decimal(5, 2), t.decimal(6, 2)), await mysql(int, t.decimal()), await mysql(t.varchar(3), t.varchar(4))]` is `[[], [], []]`
    And `await mysql(t.time(), t.time({ precision: 2 }))` is `["microsecond(x) % 10000 <> 0"]`
    And `await mysql(t.timestamp({ precision: 6 }), t.timestamp())` is `["microsecond(x) % 1000 <> 0"]`
    And `(await mysql(words, int)).at(-1)` matches `/^\(CAST\(CONVERT\(.* USING utf8mb4\) AS BINARY\)\) <> CAST\(CONVERT\(/`

  Scenario: A number is asked about only where the new type has fewer digits or bits
    Then `await postgresql(t.decimal(5, 2), t.decimal(9, 2))` is `[]`
    And `await postgresql(t.decimal(5, 1), t.decimal(9, 2))` is `[]`
    And `await postgresql(t.decimal(5, 0), t.bigint())` is `[]`
    And `await postgresql(t.decimal(5, 2), t.decimal())` is `[]`
    And `await postgresql(int, t.decimal(12, 1))` is `[]`
    And `await postgresql(t.decimal(), t.decimal(9, 2))` matches `[/^round\(.*x.*, 2\) <> x$/]`
    And `await postgresql(t.bigint(), t.float())` is `["x NOT BETWEEN -9007199254740992 AND 9007199254740992"]`
    And `await postgresql(int, t.real())` is `["x NOT BETWEEN -16777216 AND 16777216"]`
    And `await postgresql(t.decimal(5, 2), t.float())` matches `[/^\(CAST\(CAST\(x AS float8\) AS \w+.*\) <> x$/]`
    And `[await sqlite(t.decimal(5, 2), t.decimal(9, 2)), await sqlite(t.real(), t.real().native("FLOAT", "sqlite")), await sqlite(t.array(int), t.json()), await sqlite(t.smallint(), int), await sqlite(t.varchar(1), t.varchar(2))]` is `Array(5).fill([])`
    And `[await postgresql(t.json(), words), await postgresql(words, t.json())]` matches `[[/IS NULL$/], [/IS NULL$/]]`
    And `(await asked(table({ x: t.decimal(5, 2) }), op.alterColumn("a", "x", t.decimal(), { using: (c) => c.x }))).length` is `1`
    And `await asked(table({ x: t.binary().nullable() }), op.alterColumn("a", "x", t.binary().nullable(), { using: (c) => c.x }))` is `[]`
    And `await asked(table({ x: t.vector(2).nullable() }), op.alterColumn("a", "x", t.vector(2).nullable(), { using: (c) => c.x }))` is `[]`

  Scenario: A column that is not there yet stands in a check as what it will hold
    Given I run:
      """js
      const standing = async (type, options = {}) => /SELECT id AS id, (.*) AS x FROM a /.exec((await asked(table({}), op.addColumn("a", "x", type, options), op.addConstraint("a", unique(["x"])))).at(-1) ?? "")?.[1];
      const inet = t.native("inet", "postgresql");
      """
    Then `[await standing(maybe), await standing(t.varchar(3).nullable()), await standing(inet.nullable())]` is `["CAST(NULL AS integer)", "CAST(NULL AS text)", "CAST(NULL AS text)"]`
    And `[await standing(t.varchar(3), { fill: "a" }), await standing(inet.serverDefault(sql`f()`))]` is `["'a'", "f()"]`
    And `await standing(int, { fill: 7 })` matches `/^CAST\(\(?7\)? AS integer\)$/`
    And `await standing(int, { fill: (c) => c.id.plus(1) })` is `"id + 1"`
    And `await standing(int.serverDefault(new Sequence("q").nextValue()))` is `undefined`
    And `await asked(table({ n: int }), op.addColumn("a", "x", t.smallint().nullable().computed(sql`n`)))` is `[]`

  Scenario: Only what is added or rewritten is checked, each on one line
    Then `await asked(table({ n: int.unique(), m: int }, { constraints: [check(sql`n > 0`)] }), op.addConstraint("a", unique(["m"])))` is `["SELECT coalesce(sum(n), 0) FROM (SELECT count(*) AS n FROM a AS checked WHERE (m) IS NOT NULL GROUP BY m HAVING count(*) > 1) AS repeats"]`
    And `await asked(table({ n: int }), op.addConstraint("a", unique(["n"], { nullsNotDistinct: true })))` matches `[/ FROM a AS checked GROUP BY n /]`
    And `await asked(op.createTable("a", { n: int }), op.addConstraint("a", primaryKey(["n"])))` matches `[/WHERE n IS NULL$/, / FROM a AS checked GROUP BY n /]`
    And `await asked(table({ n: int }), op.addConstraint("a", check(untyped(sql)(Object.assign(["n\n> 0"], { raw: ["n\n> 0"] })), { name: "k" })))` matches `[/NOT \(n > 0\)$/]`
    And `await asked(table({ n: int }), op.addConstraint("a", check(sql`n > 0`, { name: "k", notValid: true })))` is `[]`
    And `await asked([table({}), op.createTable("b", { id, up: int.references("a.id") })], op.alterColumn("a", "id", int, { using: (c) => c.id.plus(1) }))` matches `[/NOT BETWEEN/, /id IS NULL$/, /id IS NULL$/, /HAVING/, /FROM b AS checked .* NOT EXISTS/]`
    And `(await asked(table({ up: int.references("a.id") }), op.alterColumn("a", "id", int, { using: (c) => c.id.plus(1) }))).filter((one) => one.includes("NOT EXISTS")).length` is `1`
    And `await asked([table({ n: int }), op.createTable("b", { id, n: int.unique() })], op.addConstraint("a", unique(["n"])), op.addColumn("b", "k", maybe))` matches `[/FROM a AS checked/]`

  Scenario: A type that holds all the old values needs no check, and one with no way to it is refused by name
    Given I run:
      """js
      const altering = (from, to) => asked(table({ x: from }), op.alterColumn("a", "x", to));
      const epoch = t.timestamp({ storage: "epochMilliseconds" });
      """
    Then `[await altering(t.enum(["p"], { native: "mood" }), t.enum(["p", "q"], { native: "mood" })), await altering(t.enum(["pq"]), t.varchar(2)), await altering(t.varchar(2), words), await altering(t.array(int), t.json())]` is `[[], [], [], []]`
    And `[await altering(int.unsigned(), t.bigint()), await altering(t.smallint().unsigned(), int), await altering(t.decimal(), t.decimal().comment("c"))]` is `[[], [], []]`
    And `await altering(t.enum(["pq"]), t.varchar(1))` matches `[/length.* > 1$/]`
    And `await altering(t.decimal(), t.decimal(3, 1))` matches `[/round/, /\(x >= 100 OR x <= -100\)$/]`
    And `altering(t.native("inet", "postgresql"), int)` fails with MigrationError saying "a.x cannot go from inet to integer by itself"
    And `altering(t.json(), t.array(int))` fails with MigrationError saying "from json to array of integer"
    And `altering(int, t.array(int))` fails with MigrationError saying "from integer to array of integer"
    And `altering(t.array(int), int)` fails with MigrationError saying "from array of integer to integer"
    And `altering(t.json(), int)` fails with MigrationError saying "from json to integer"
    And `altering(int, t.json())` fails with MigrationError saying "from integer to json"
    And `await sqlite(epoch, t.timestamp({ storage: "epochMilliseconds", timezone: true }))` is `[]`
    And `await sqlite(t.timestamp({ precision: 6 }), t.timestamp())` matches `[/\+ 4\) GLOB/]`
    And `await sqlite(t.float(), t.decimal())` is `[]`
    And `await sqlite(t.bigint(), t.decimal())` is `["x NOT BETWEEN -999999999999999 AND 999999999999999"]`
