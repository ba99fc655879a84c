Feature: How verify reads the SQL of a check or a default

  Verify reads an expression word by word. Neither an odd name, nor text inside a string, nor a cast that a server has
  added hides a difference or makes one. The descriptions here are written out, so no server is needed.

  Background:
    Given the "pretending" tables
    And I run:
      """js
      const int = t.integer(), raw = (words) => untyped(sql)(Object.assign([words], { raw: [words] }));
      const column = (name, more = {}) => ({ name, type: { kind: "integer", native: "integer" }, nullable: false, ...more });
      const described = (more = {}) => ({ name: "a", kind: "table", schema: "app", columns: [column("n"), column("m")], foreignKeys: [], uniqueConstraints: [], checkConstraints: [], indexes: [], ...more });
      // What verify says where the ledger holds a migration of these operations, and the introspector gives these tables.
      const verified = async (operations, tables, more = {}, { flavor, migrations } = postgresqlDialect) => {
        const rows = [];
        const execute = () => ({ columns: ["name", "position", "format", "state", "checksum", "progress", "applied_at"], rows, rowCount: 0 });
        const createDriver = (address, options) => ({ connect: async () => ({ ...(await pretend.createDriver(address, options).connect()), execute }) });
        const within = async (_query, schema) => tables.filter((one) => one.schema === schema);
        const listTables = async (query, schema) => [{ name: "alkahest_migrations", kind: "table" }, ...(await within(query, schema))];
        const introspector = untyped({ naming: async () => ({ defaultSchema: "app" }), listTables, describeTables: within, sequences: async () => [], schemaNames: async () => [], ...more });
        const pretended = createEngine("pretend://a", { dialect: { ...pretend, flavor, createDriver, introspector, migrations } });
        const history = { migrations: [migration({ name: "first", operations })] };
        rows.push(["first", 1, 1, "applied", /'(\w{32})'/.exec(await pendingSql(pretended, history))[1], null, "2024-01-01 00:00:00"]);
        return (await verify(pretended, history)).map(({ kind, subject, message }) => `${kind} ${subject}: ${message.replaceAll('"', "")}`);
      };
      const names = ["n", "m", "nm", "n2", "origin", "é", "n-m", 'p"q', "p`q"];
      const checked = (ours, expression) => verified([op.createTable("a", Object.fromEntries(names.map((name) => [name, int])), { constraints: [check(raw(ours))] })], [described({ columns: names.map((name) => column(name)), checkConstraints: [{ expression }] })]);
      const defaulted = (ours, theirs) => verified([op.createTable("a", { n: int.serverDefault(raw(ours)) })], [described({ columns: [column("n", { default: theirs })] })]);
      // Those of the lines "ours ~ theirs" that verify takes, or does not take, for one expression. ´ is a backtick.
      const [alike, unlike] = [true, false].map((same) => async (differences, lines) => {
        const all = lines.trim().split(/\n\s*/), found = await Promise.all(all.map((line) => differences(...line.replaceAll("´", "`").split(" ~ "))));
        return all.filter((_, at) => (found[at].length === 0) === same);
      });
      """

  Scenario: A comparison may be turned round, and a name or a constant respelled
    When I run:
      """js
      await unlike(checked, String.raw`
        n > 2 AND m < 3 ~ 2 < n AND 3 > m
        n >= 2 AND m <= 3 ~ 2 <= n AND 3 >= m
        n <> m ~ m <> n
        n != m ~ m != n
        n = '1 a' ~ n = '1a'
        n = 'a 1' ~ n = 'a1'
        n = '[n-m]' ~ n = '[m-n]'
        n = '["it''s", n-m]' ~ n = '["it''s", m-n]'
        n = '["\\", n-m]' ~ n = '["\\", m-n]'
        n = 'a\'abs(' ~ n = 'a''ab s('
        n = '2024-01-01 10:00:00.000+00' ~ n = '2024-01-01 10:00:00'
        n = 12.00 ~ n = '+12'
        n = 1200 ~ n = '12e2'
        n = 0.25 ~ n = '.25'
        n = 0.25 ~ n = '25e-2'
        origin + n = 2 ~ n + origin = 2
        é + n = 2 ~ n + "é" = 2
        "n-m" + n = 2 ~ n + ´n-m´ = 2
        "p""q" + n = 2 ~ n + ´p"q´ = 2
        "p´q" + n = 2 ~ n + ´p´´q´ = 2
        n = 2 AND "a""7 b" = m ~ n = 2 AND ´a 8 b´ = m
        n[2] + m = 3 ~ m + n[2] = 3
        CASE WHEN n = 2 THEN m END + 3 = 4 ~ 3 + CASE WHEN n = 2 THEN m END = 4
        n + 2 * m = 3 ~ n + 2::double precision * m = 3
        n - m = 2 ~ n::int[][] - m = 2
        n - m = 2 ~ n::character varying(12)[] - m = 2
        n - m = 2 ~ n::  app.my_kind - m = 2
        n div m = 2 ~ n::"kind"div m = 2
        n OR m = 2 ~ n::"kind"OR m = 2
        n BETWEEN'a'AND'b' ~ n >= 'a' AND n <= 'b'
        n + 0.25 = m ~ n + '25e-2' = m
        n + 0.25 = m ~ n + 25e-2 = m
        n + 1200 = m ~ n + 12e2 = m
        n + 12.25 = m ~ m = 12.25 + n
        n + true = m ~ n + 1 = m
        n + false = m ~ n + 0 = m
        n + 'a' = m ~ n + time  'a' = m
        n - m = 2 ~ datediff(m, n) = 2
        n + m = 2 ~ n + m = 2 AND true
      `)
      """
    Then the result is `[]`

  Scenario: A difference shows through casts, odd names and strings
    When I run:
      """js
      await alike(checked, String.raw`
        n > 2 AND m < 3 ~ n < 2 AND m > 3
        n >= 2 AND m <= 3 ~ n <= 2 AND m >= 3
        n >= 2 AND m > 3 ~ n > 2 AND m >= 3
        n <= 2 AND m < 3 ~ n < 2 AND m <= 3
        n = m ~ nm = nm
        n LIKE'a'OR m = 2 ~ n LIKE'a'AND m = 2
        n LIKE'a'OR f(m, 0) ~ n LIKE'a'OR f(m, 1)
        "p""q" - n = 2 AND x - m = 3 ~ x - n = 2 AND "p""q" - m = 3
        ´p´´q´ - n = 2 AND x - m = 3 ~ x - n = 2 AND ´p´´q´ - m = 3
        é - n = 2 AND x - m = 3 ~ x - n = 2 AND é - m = 3
        n2 - m = 2 AND n2 = 3 ~ 2 - m = 2 AND n2 = 3
        n + '2a' = 2 ~ n + 2 = '2a'
        n + 'a2' = 2 ~ n + 2 = 'a2'
        n[m - 2] * 3 = 4 ~ n[m - 2] * 4 = 3
        n - m = 2 ~ m::time with time zone - n = 2
        n - m = 2 ~ m::time without time zone - n = 2
        n - m = 2 ~ m::time(3) with time zone - n = 2
        n - m = 2 ~ m::time(3) without time zone - n = 2
        n - m = 'a\'#' ~ m - n = 'a\'#'
        n - m = 'a''#' ~ m - n = 'a''#'
        n * 2 = m % 3 ~ n * 3 = m % 2
        n = '1:00:00.10' ~ n = '1:00:00.01'
        n = '10:10' ~ n = '10:1'
        n = '1+00 1' ~ n = '1 1'
        n = '{a}' AND m = 2 ~ n = '{b}' AND m = 2
        n = 'x{ab' ~ n = 'x{ba'
        n IN (0) ~ n IN (1)
        n = 2 AND m <> 0.5 ~ n = 2 AND m = 0.5
        n = 2 AND 10 <> "m" ~ n = 2 AND 10 = "m"
      `)
      """
    Then the result is `[]`
    And `await alike(defaulted, "1 ~ -(2e+10) \n 'a''b::c' ~ 'a''b::d'")` is `[]`
    And `await alike(defaulted, "1 ~ '2'::numeric(10, 2) \n 1 ~ '0'::bit(1) \n 1 ~ ('2'::character varying(5))")` is `[]`
    And `await unlike(defaulted, "2 ~ '2'::numeric(10, 2) \n '2' ~ ('2'::character varying(5))")` is `[]`
    And `await checked("n  >\n 2", "n > 3")` is `["changed a: The check on (n) of a is not CHECK (n > 2), but n > 3."]`

  Scenario: What migrations make for themselves is passed over, and a missing column hides its enum
    Given I run:
      """js
      const mood = t.enum(["p"], { native: "mood" }), listing = { listObjects: async () => [{ kind: "enum", name: "mood" }] };
      const moody = (...tables) => verified([op.createTable("a", { n: int, m: mood })], tables, listing);
      const serial = t.bigint().primaryKey().generated().comment("a comment");
      """
    Then `await verified([], ["alkahest_migrations_new", "old_alkahest_migrations"].map((name) => described({ name })))` is `["unknown old_alkahest_migrations: The table old_alkahest_migrations is not in the history."]`
    And `[await moody(), await moody(described({ columns: [column("n")] }))]` is `[["missing a: The table a is missing."], ["missing a: The column a.m is missing."]]`
    And `await verified([op.create({ kind: "sequence", name: "mood" }), op.createTable("a", { m: mood })], [described({ columns: [column("m", { type: { kind: "enum", native: "enum('p')", values: ["q"] } })] })], { sequences: async () => [{ name: "mood" }] }, untyped({ migrations: mysqlDialect.migrations, flavor: mariadbFlavor }))` is `[]`
    And `await verified([op.createTable("a", { n: serial })], [described({ columns: [column("n", { identity: "byDefault" })], primaryKey: { columns: ["n"] } })], {}, sqliteDialect)` is `[]`
