@requires:migrations
Feature: A generated migration goes up and down with the rows in place

  Whatever the models change, the generated migration leaves a database that verify accepts, with each row's values, and
  going down leaves the earlier schema again.

  Background:
    Given the "evolving" tables
    And writes to "alkahest_migrations, alkahest_migrations_new, a, b, c, p, sqlite_sequence" are expected
    And I run:
      """js
      const run = async (/** @type {any} */ sql) => { const done = await engine.execute(text(sql)); return /^SELECT|RETURNING/.test(sql) ? done.all() : []; };
      const rows = async (/** @type {any} */ table) => (await engine.execute(select(await reflectTable(engine, table)).orderBy(sql`1`))).all();
      const described = (/** @type {any} */ table) => inspect(engine).describeTable(table);
      const sound = async (/** @type {any} */ history, /** @type {any} */ command) => {
        const { warnings } = await command(engine, history);
        return [...(await verify(engine, history)).map(({ message }) => message), ...warnings.map((/** @type {any} */ one) => one.replace(/^\d+_/, ""))];
      };
      const begun = async (/** @type {any} */ before, /** @type {any} */ statements, /** @type {any} */ after, options = {}) => {
        const { migrations } = await historyOf(before, after, options);
        await up(engine, { migrations, to: "first" });
        for (const statement of statements) await run(statement);
        return { migrations };
      };
      """

  Scenario: Columns come and go, and change their types, defaults, comments and nullability
    Given I run:
      """js
      const history = await begun(
        (/** @type {any} */ m) => m.table("a", { id, gone: t.varchar(3), loose: t.integer(), tight: t.integer().nullable(), grows: t.smallint().serverDefault(1), told: t.varchar(5).serverDefault("x").comment("old"), bare: t.integer().serverDefault(2).comment("old"), word: t.varchar(5), flag: t.boolean() }, { comment: "old" }),
        ["INSERT INTO a VALUES (1, 'g', 2, 3, 4, 'five', 6, '7', TRUE)"],
        (/** @type {any} */ m) => m.table("a", { id, loose: t.integer().nullable(), tight: t.integer(), grows: t.integer().serverDefault(1), told: t.varchar(5).serverDefault("y").comment("new"), bare: t.integer(), word: t.integer().unsigned(), flag: t.varchar(5), note: t.text().default("n").comment("added"), doc: t.json().default([1]) }),
        { drops: ["a.gone"] },
      );
      """
    Then `await sound(history, up)` is `[]`
    And `(await rows("a"))[0].map((/** @type {any} */ value) => String(value).replace(/\[(.*)\]/, "$1"))` is `["1", "2", "3", "4", "five", "6", "7", "true", "n", "1"]`
    And `[(await described("a")).comment, (await described("a")).columns.flatMap(({ comment }) => comment ?? [])]` is `[undefined, ["new", "added"]]`
    And `await sound(history, down)` is:
      """js
      [
        "second: the values of a.note go with the column.",
        "second: the values of a.doc go with the column.",
        "second: the column a.gone comes back without its values.",
      ]
      """
    And `(await run("SELECT gone, word, told FROM a"))[0]` is `["", "7", "five"]`
    And `[(await described("a")).comment, (await described("a")).columns.flatMap(({ comment }) => comment ?? [])]` is `["old", ["old", "old"]]`

  Scenario: Tables and columns are renamed with their keys, checks, indexes and computed columns
    Given I run:
      """js
      const named = (/** @type {any} */ parent, /** @type {any} */ code, /** @type {any} */ link) => (/** @type {any} */ m) => [
        m.table(parent, { id, [code]: t.integer().unique(), twice: t.integer().computed(literalColumn(code, t.integer()).times(2)) }, { constraints: (/** @type {any} */ c) => [check(c[code].gt(0))] }),
        m.table("c", { id, [link]: t.integer().references(`${parent}.id`, { onDelete: "cascade" }) }),
      ];
      const history = await begun(named("a", "n", "up"), ["INSERT INTO a (id, n) VALUES (1, 5)", "INSERT INTO c VALUES (1, 1)"], named("b", "m", "link"), {
        renames: { a: "b", "a.n": "m", "c.up": "link" },
      });
      """
    Then `await sound(history, up)` is `[]`
    And `await run("SELECT m, twice, link FROM b JOIN c ON link = b.id")` is `[[5, 10, 1]]`
    And `run("INSERT INTO b (id, m) VALUES (2, 0)")` fails with CheckViolationError
    And `run("INSERT INTO c VALUES (2, 6)")` fails with ForeignKeyViolationError
    And `await sound(history, down)` is `[]`

  Scenario: Foreign keys outlive changes to the keys and columns that they stand on, and leave no index behind
    Given I run:
      """js
      const models = (/** @type {any} */ late) => (/** @type {any} */ m) => {
        const code = t.varchar(late ? 9 : 5);
        m.table("a", { id, code }, { constraints: [unique(["code"], { name: late ? "k2" : "k1" })] });
        m.table("b", { id, code: code.references("a.code"), old: late ? t.integer() : t.integer().references("a.id"), young: late ? t.integer().references("a.id", { onUpdate: "cascade" }) : t.integer() });
        m.table("c", { id, code: t.varchar(5).references("a.code") });
      };
      const history = await begun(models(false), ["INSERT INTO a VALUES (1, 'x')", "INSERT INTO b VALUES (1, 'x', 1, 1)"], models(true), { online: true });
      """
    Then `await sound(history, up)` is `[]`
    And `(await described("b")).foreignKeys.map(({ columns }) => columns.join()).sort()` is `["code", "young"]`
    And `(await described("b")).indexes.some(({ parts }) => parts[0].column === "old")` is `false`
    And `run("INSERT INTO c VALUES (1, 'y')")` fails with ForeignKeyViolationError
    And `await sound(history, down)` is `[]`

  Scenario: A key becomes numbered after the highest row, and stops being so
    Given I run `const history = await begun((/** @type {any} */ m) => m.table("a", { id, n: t.integer() }), ["INSERT INTO a VALUES (7, 1)"], (/** @type {any} */ m) => m.table("a", { id: id.generated(), n: t.integer() }))`
    Then `await sound(history, up)` is `[]`
    And `(await run("INSERT INTO a (n) VALUES (2)"), Number((await rows("a"))[1][0]) > 7)` is `true`
    And `await sound(history, down)` is `[]`
    And `await sound(history, up)` is `[]`

  Scenario: An enum loses a member that no row holds, and a view on its table is made again
    Given I run:
      """js
      const models = (/** @type {any} */ members) => (/** @type {any} */ m) => {
        const a = m.table("a", { id, mood: t.enum(members, { native: "mood" }).serverDefault("sad"), plain: t.enum(members).nullable() });
        m.table("v", { mood: t.text() }, { view: select(a.c.mood) });
      };
      const history = await begun(models(["glad", "odd", "sad"]), ["INSERT INTO a VALUES (1, 'odd', 'glad'), (2, 'sad', NULL)"], models(["sad", "glad"]));
      """
    Then `up(engine, history)` fails with MigrationRowsError saying "a.mood is none of the enum's members in 1 row"
    When I run `await run("DELETE FROM a WHERE id = 1")`
    Then `[await sound(history, up), await run("SELECT mood FROM v")]` is `[[], [["sad"]]]`
    And `[await sound(history, down), await run("SELECT mood FROM v")]` is `[[], [["sad"]]]`

  Scenario: Every row that stands in a migration's way is counted, and nothing is changed
    Given I run:
      """js
      const before = { id, a: t.varchar(9), b: t.varchar(9), c: t.binary(4), d: t.integer(), e: t.decimal(6, 2), f: t.bigint(), g: t.varchar(40), h: t.float(), k: t.integer().nullable(), up: t.integer() };
      const after = { id, a: t.varchar(2), b: t.char(9), c: t.binary(1), d: t.integer().unsigned(), e: t.decimal(4, 2), f: t.real(), g: t.uuid(), h: t.integer(), k: t.integer(), up: t.integer().references("a.id") };
      const history = await begun((/** @type {any} */ m) => m.table("a", before), [], (/** @type {any} */ m) => m.table("a", after, { constraints: (/** @type {any} */ c) => [index([c.a, c.up], { name: "u", unique: true }), check(c.id.lt(2), { name: "few" })] }));
      const row = { a: "abc", b: "a ", c: new Uint8Array(2), d: -1, e: "-100", f: 16777217n, g: "no", h: 1.5, k: null, up: 9 };
      const fit = { a: "ab", b: "a", c: new Uint8Array(1), d: 0, e: "99.99", f: 16777216n, g: "123e4567-e89b-12d3-a456-426614174000", h: 2, k: 1, up: 1 };
      await engine.execute(insert(new Catalog().table("a", before)), [{ id: 1, ...fit }, { id: 2, ...row }, { id: 3, ...row }]);
      """
    Then `(await caught(() => up(engine, history))).message.match(/a\.\w+(, a\.\w+)? [^.]* rows/g)` is:
      """js
      [
        "a.f would not keep its value as real in 2 rows",
        "a.g would not keep its value as uuid in 2 rows",
        "a.h would not keep its value as integer in 2 rows",
        "a.a is longer than 2 characters in 2 rows",
        "a.b ends in a space, which a char drops in 2 rows",
        "a.c is longer than 1 bytes in 2 rows",
        "a.d is outside the range of unsigned integer in 2 rows",
        "a.e is outside the range of decimal(4, 2) in 2 rows",
        "a.k would be NULL, which the column does not allow in 2 rows",
        'a.id fails the check "few" in 2 rows',
        'a.a, a.up is not unique, as "u" needs in 2 rows',
        "a.up refers to no row of a in 2 rows",
      ]
      """
    And `(await status(engine, history)).map(({ state }) => state)` is `["applied", "pending"]`

  Scenario: Going down to a name, or to zero, takes back all that came after, and says what is lost
    Given I run:
      """js
      const noted = untyped([]);
      const step = (/** @type {any} */ name, /** @type {any} */ after, /** @type {any} */ ...operations) => migration({ name, after, operations });
      const migrations = [
        step("1_a", [], op.createTable("a", { id, n: t.integer().nullable() }), op.addColumn("a", "m", t.integer().nullable()), op.createTable("b", { id })),
        step("2_b", ["1_a"], op.dropTable("b"), op.alterColumn("a", "n", t.integer(), { fill: 0 }), op.data({}, () => noted.push("up"), { down: () => noted.push("down") })),
        step("3_b", ["2_b"], op.sql("CREATE TABLE c (id INTEGER PRIMARY KEY)", { down: "DROP TABLE c", effect: [op.createTable("c", { id })] })),
      ];
      const events = untyped([]);
      const onProgress = (/** @type {any} */ { kind, message }) => kind !== "step" && events.push(`${kind}: ${message}`);
      """
    Then `up(engine, { migrations, to: "b" })` fails with ArgumentError saying ""b" could be any of: 2_b, 3_b"
    And `up(engine, { migrations, to: "z" })` fails with ArgumentError saying "There is no migration "z""
    And `await up(engine, { migrations, to: "2", onProgress })` is `{ migrations: ["1_a", "2_b"], warnings: [] }`
    And `down(engine, { migrations, to: "3" })` fails with MigrationError saying "The database does not have 3_b. Use migrate up"
    And `[await up(engine, { migrations }), await down(engine, { migrations, to: "a", onProgress })]` is:
      """js
      [
        { migrations: ["3_b"], warnings: [] },
        {
          migrations: ["3_b", "2_b"],
          warnings: ["2_b: the table b comes back empty.", "2_b: the NULLs of a.n stay filled."],
        },
      ]
      """
    And `[events, noted, await verify(engine, { migrations })]` is:
      """js
      [
        [
          "started: Applying 1_a",
          "finished: Applied 1_a",
          "started: Applying 2_b",
          "finished: Applied 2_b",
          "warning: 2_b: the table b comes back empty.",
          "warning: 2_b: the NULLs of a.n stay filled.",
          "started: Taking back 3_b",
          "finished: Took back 3_b",
          "started: Taking back 2_b",
          "finished: Took back 2_b",
        ],
        ["up", "down"],
        [],
      ]
      """
    And `await down(engine, { migrations, to: "zero" })` is:
      """js
      {
        migrations: ["1_a"],
        warnings: ["1_a: the rows of a go with the table.", "1_a: the rows of b go with the table."],
      }
      """
    And `[await inspect(engine).tableNames(), await down(engine, { migrations })]` is `[["alkahest_migrations"], { migrations: [], warnings: [] }]`

  Scenario: The pending SQL is a script that gives what up would, with the checks of rows as comments
    Given I run:
      """js
      const { migrations } = await historyOf((/** @type {any} */ m) => m.table("a", { id, n: t.integer().nullable() }), (/** @type {any} */ m) => m.table("a", { id, n: t.bigint().unique() }));
      const script = await pendingSql(engine, { migrations });
      const connection = await engine.connect({ autocommit: true });
      for (const statement of script.replace(/^--.*\n/gm, "").split(";\n")) if (statement.trim()) await connection.raw.execute(statement);
      await connection.close();
      """
    Then `script.match(/^-- (\d+_\w+|This must.*)/gm).map((/** @type {any} */ line) => line.replace(/\d{14}/, ""))` is:
      """js
      [
        "-- _first",
        "-- _second",
        "-- This must give 0, or a.n would be NULL, which the column does not allow:",
        '-- This must give 0, or a.n is not unique, as "uq_a_n" needs:',
      ]
      """
    And `[(await status(engine, { migrations })).map(({ state }) => state), await verify(engine, { migrations }), await pendingSql(engine, { migrations })]` is `[["applied", "applied"], [], ""]`

  Scenario: Verify names each way in which a database departs from its history
    Given I run:
      """js
      const history = await begun((/** @type {any} */ m) => {
        m.table("a", { id, loose: t.integer(), tight: t.integer().nullable(), n: t.integer().serverDefault(1), s: t.varchar(5).serverDefault("x"), none: t.integer(), up: t.integer().references("a.id", { onDelete: "cascade" }), lost: t.integer(), wide: t.integer() }, {
          constraints: (/** @type {any} */ c) => [unique([c.n], { name: "u" }), index([c.s, c.n], { name: "turned" }), index([c.loose], { name: "single", unique: true }), index([c.tight.desc()], { name: "falling" }), check(c.n.gt(0), { name: "k" })],
        });
        m.table("b", { id });
        m.table("v", { id: t.integer() }, { view: "SELECT id FROM a" });
        m.table("w", { id: t.integer() }, { view: "SELECT id FROM a" });
      }, [], nothing, { drops: ["a", "b"] });
      const other = new Catalog();
      for (const statement of ["DROP VIEW v", "DROP VIEW w", "DROP TABLE b", "DROP TABLE a"]) await run(statement);
      other.table("a", { id, loose: t.integer().nullable(), tight: t.integer(), n: t.integer().serverDefault(2), s: t.varchar(5), none: t.integer().serverDefault(3), up: t.integer().references("a.id"), spare: t.integer(), wide: t.bigint() }, {
        constraints: (c) => [index([c.n, c.s], { name: "turned" }), index([c.loose], { name: "single" }), index([c.tight], { name: "falling" }), index([c.spare], { name: "more" }), check(c.n.ge(0), { name: "k" })],
      });
      other.table("c", { id });
      other.table("v", { id });
      other.table("w", { n: t.integer() }, { view: "SELECT n FROM a" });
      await createAll(engine, other);
      const brief = (/** @type {any} */ { kind, subject, message }) => `${kind} ${subject}: ${message.replace(/CHECK .*|(?<= is not )[A-Z].*(?=, but)|(?<= is )\S+, and should be .*/, "…").replace(/'x'.*/, "x")}`;
      """
    Then `(await verify(engine, history)).map(brief).sort()` is:
      """js
      [
        'changed a: The check "k" of a is not …',
        "changed a: The column a.loose allows NULL, and should not.",
        "changed a: The column a.n has the default 2, and should have 1.",
        "changed a: The column a.s has no default, and should have x",
        "changed a: The column a.tight is NOT NULL, and should not be.",
        "changed a: The column a.wide is …",
        "changed a: The foreign key on (up) of a is not …, but on (up) to a (id).",
        'changed a: The index "falling" of a is not …, but on (tight).',
        'changed a: The index "single" of a is not …, but on (loose).',
        'changed a: The index "turned" of a is not …, but on (n, s).',
        "changed v: v is a table, and should not be.",
        "missing a: The column a.lost is missing.",
        'missing a: The unique key "u" of a is missing.',
        "missing b: The table b is missing.",
        "missing w: The column w.id is missing.",
        "unknown a: The column a.none has the default 3, and should have none.",
        "unknown a: The column a.spare is not in the history.",
        'unknown a: The index "more" of a, on (spare), is not in the history.',
        "unknown c: The table c is not in the history.",
      ]
      """

  @requires:richRelations
  Scenario: Options, sequences, functions, domains, partitions and identities change in place
    Given I run:
      """js
      const models = (/** @type {any} */ late) => (/** @type {any} */ m) => {
        m.add({ kind: "function", name: "f", arguments: "", sql: `CREATE FUNCTION f() RETURNS int LANGUAGE sql AS 'SELECT ${late ? 2 : 1}'`, ...(late && { comment: "why" }) });
        m.add({ kind: "domain", name: "d", sql: late ? "bigint" : "integer" });
        m.add({ kind: "sequence", name: "q", options: late ? { increment: 5, maxValue: 99, cycle: true, cache: 2, minValue: 0, type: "integer" } : {} });
        const n = late ? t.integer().generated(new Sequence("own", { owned: true })) : t.integer().identity({ always: true, start: 3 });
        m.table("a", { id: (late ? t.bigint() : t.integer()).primaryKey().generated(), n, k: late ? t.integer().identity() : t.integer(), x: t.native("d", "postgresql").serverDefault(sql`1`) }, {
          options: { postgresql: late ? { unlogged: true, rowSecurity: true, forceRowSecurity: true, fillfactor: 70 } : {} },
        });
        m.table("p", { id }, { partitionBy: "RANGE (id)" });
        m.table("b", { id }, late ? { partitionOf: { table: "p", bound: "DEFAULT" } } : {});
        m.table("root", { id: t.integer() });
        m.table("c", { id }, late ? { inherits: ["root"] } : {});
      };
      const history = await begun(models(false), ["INSERT INTO a (k) VALUES (8)", "SELECT nextval('q')"], models(true));
      const facts = async () => [
        await run("SELECT f(), obj_description('f'::regproc), increment_by::int, min_value::int, max_value::text, cache_size::int, cycle, last_value::int FROM pg_sequences WHERE sequencename = 'q' AND schemaname = current_schema()"),
        await run("SELECT relpersistence::text, relrowsecurity, relforcerowsecurity, reloptions::text, pg_get_serial_sequence('a', 'n') LIKE '%.own' FROM pg_class WHERE oid = 'a'::regclass"),
        [(await described("b")).partitionOf, (await described("c")).inherits],
      ];
      """
    Then `[await sound(history, up), await facts()]` is `[[], [[[2, "why", 5, 0, "99", 2, true, 1]], [["u", true, true, "{fillfactor=70}", true]], ["p", ["root"]]]]`
    And `await run("INSERT INTO a DEFAULT VALUES RETURNING id::int, n, k, x::int")` is `[[2, 4, 9, 1]]`
    And `[await sound(history, down), await facts()]` is:
      """js
      [
        [],
        [
          [[1, null, 1, 1, "9223372036854775807", 1, false, 1]],
          [["p", false, false, null, false]],
          [undefined, undefined],
        ],
      ]
      """

  @requires:richConstraints
  Scenario: Online forms build keys concurrently and validate afterwards, and views keep their options and comments
    Given I run:
      """js
      const models = (/** @type {any} */ late) => (/** @type {any} */ m) => m.table("a", { id, n: late ? t.bigint() : t.integer().nullable(), up: t.integer() }, {
        constraints: (/** @type {any} */ c) => late ? [unique([c.up], { name: "u", deferrable: "deferred" }), check(c.n.gt(0), { name: "k" }), foreignKey([c.up], "a", ["id"], { name: "f" }), index([c.n], { name: "i", comment: "why" })] : [index([c.up], { name: "old" })],
      });
      const history = await begun(models(false), ["CREATE VIEW v WITH (security_barrier) AS SELECT n FROM a", "CREATE VIEW w AS SELECT n FROM v", "COMMENT ON VIEW v IS 'kept'", "GRANT SELECT ON v TO PUBLIC"], models(true), { online: true });
      """
    Then `(await pendingSql(engine, history)).replaceAll('"', "").split("\n").filter((line) => /^(BEGIN|COMMIT|ALTER TABLE|(CREATE|DROP).* INDEX|COMMENT|GRANT)/.test(line))` is:
      """js
      [
        "DROP INDEX CONCURRENTLY IF EXISTS old;",
        "BEGIN;",
        "ALTER TABLE a ALTER COLUMN n TYPE BIGINT;",
        "ALTER TABLE a ADD CONSTRAINT alkahest_migrations_n CHECK (n IS NOT NULL) NOT VALID;",
        "COMMIT;",
        "ALTER TABLE a VALIDATE CONSTRAINT alkahest_migrations_n;",
        "BEGIN;",
        "ALTER TABLE a ALTER COLUMN n SET NOT NULL;",
        "ALTER TABLE a DROP CONSTRAINT alkahest_migrations_n;",
        "COMMIT;",
        "CREATE UNIQUE INDEX CONCURRENTLY u ON a (up);",
        "BEGIN;",
        "ALTER TABLE a ADD CONSTRAINT u UNIQUE USING INDEX u DEFERRABLE INITIALLY DEFERRED;",
        "ALTER TABLE a ADD CONSTRAINT k CHECK (n > 0) NOT VALID;",
        "COMMIT;",
        "ALTER TABLE a VALIDATE CONSTRAINT k;",
        "CREATE INDEX CONCURRENTLY i ON a (n);",
        "BEGIN;",
        "COMMENT ON INDEX i IS 'why';",
        "ALTER TABLE a ADD CONSTRAINT f FOREIGN KEY (up) REFERENCES a (id) NOT VALID;",
        "COMMIT;",
        "ALTER TABLE a VALIDATE CONSTRAINT f;",
      ]
      """
    And `await sound(history, up)` is `["The view v is not in the history.", "The view w is not in the history."]`
    And `await run("SELECT reloptions::text, obj_description(oid), relacl::text LIKE '%,=r/%' FROM pg_class WHERE oid = 'v'::regclass")` is `[["{security_barrier=true}", "kept", true]]`

  @requires:onUpdateClause
  Scenario: Where a column is stated anew, it keeps what was set by hand, and rows keep their ON UPDATE stamps
    Given I run:
      """js
      const models = (/** @type {any} */ late) => (/** @type {any} */ m) => m.table("a", { id, s: t.varchar(late ? 9 : 5), at: late ? t.timestamp().nullable() : t.timestamp(), flag: late ? t.varchar(5) : t.boolean() }, late ? { comment: "c", options: { mysql: { rowFormat: "COMPACT" } } } : {});
      const history = await begun(models(false), [
        "ALTER TABLE a MODIFY s VARCHAR(5) COLLATE latin1_bin NOT NULL COMMENT 'mine', MODIFY at DATETIME(3) NOT NULL ON UPDATE CURRENT_TIMESTAMP(3) INVISIBLE",
        "INSERT INTO a (id, s, at, flag) VALUES (1, 'x', '2001-01-01', TRUE)",
      ], models(true));
      const facts = async () => (await described("a")).columns.map(({ collation, comment, onUpdate }) => [collation, comment, onUpdate?.toLowerCase()].join());
      """
    When I run `await up(engine, history)`
    Then `[await facts(), await run("SELECT CAST(year(at) AS CHAR), flag FROM a"), (await run("SELECT * FROM a"))[0].length, (await described("a")).options]` is:
      """js
      [[",,", "latin1_bin,mine,", ",,current_timestamp(3)", ",,"], [["2001", "true"]], 3, { rowFormat: "COMPACT" }]
      """
    When I run `await down(engine, history)`
    Then `[(await described("a")).options, (await described("a")).comment]` is `[undefined, undefined]`

  @requires:onUpdateClause
  Scenario: Where the server would leave a view or a trigger broken, its table and columns are not taken away
    Given I run:
      """js
      const first = migration({ name: "first", operations: ["a", "b", "c"].map((name) => op.createTable(name, { id, n: t.integer(), m: t.integer() })) });
      await up(engine, { migrations: [first] });
      await run("CREATE VIEW v AS SELECT x.n FROM a AS x");
      await run("CREATE TRIGGER g BEFORE INSERT ON b FOR EACH ROW UPDATE c SET m = NEW.n");
      const trying = (/** @type {any} */ operation) => up(engine, { migrations: [first, migration({ name: "second", after: ["first"], operations: [operation] })] }).then(() => "done", (error) => /The .* needs \S+\./.exec(error.message)?.[0]);
      """
    Then `[await trying(op.dropTable("a")), await trying(op.renameTable("c", "d")), await trying(op.renameColumn("a", "n", "k"))]` is:
      """js
      ['The view "v" needs a.', 'The trigger "g" needs c.', 'The view "v" needs a.n.']
      """
    And `[await trying(op.dropColumn("b", "n")), await trying(op.dropColumn("c", "m")), await trying(op.dropColumn("c", "n"))]` is:
      """js
      ['The trigger "g" needs b.n.', 'The trigger "g" needs c.m.', "done"]
      """
