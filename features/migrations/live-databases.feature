@requires:migrations
Feature: A migration looks at the database before each step

  What the server named, what a person made by hand and what a failed run left behind are all looked up when a step
  runs. Each is carried over, or the step is refused.

  Background:
    Given writes to "alkahest_migrations, alkahest_migrations_new, a, b, c, sqlite_sequence" are expected
    And I run:
      """js
      const id = t.integer().primaryKey(), int = t.integer(), maybe = t.integer().nullable();
      const migrations = [];
      const run = async (...statements) => {
        let rows;
        for (const words of statements) rows = await engine.execute(text(words)).then((done) => (/^SELECT/.test(words) ? done.all() : []));
        return untyped(rows);
      };
      // Applies one more migration, which joins the history if it succeeds.
      const next = async (...operations) => {
        const added = migration({ name: "m" + migrations.length, after: migrations.slice(-1).map(({ name }) => name), operations });
        await up(engine, { migrations: [...migrations, added] });
        migrations.push(added);
      };
      const described = (table) => inspect(engine).describeTable(table);
      const differences = async () => (await verify(engine, { migrations })).map(({ message }) => message);
      """

  Scenario: Both ends of a foreign key are renamed though stored columns are computed from them
    Given I run:
      """js
      await next(
        op.createTable("a", { id, n: int.unique(), twice: int.computed(literalColumn("n", int).times(2)) }, { constraints: (c) => [check(c.n.gt(0))] }),
        op.createTable("b", { id, up: int.references("a.n"), more: int.computed(literalColumn("up", int).plus(1)) }),
        op.sql(["INSERT INTO a (id, n) VALUES (1, 5)", "INSERT INTO b (id, up) VALUES (1, 5)"]),
      );
      """
    When I run `await next(op.renameColumn("a", "n", "m"), op.renameColumn("b", "up", "link"))`
    Then `[await differences(), await run("SELECT m, twice, link, more FROM a, b")]` is `[[], [[5, 10, 5, 6]]]`

  Scenario: A value that a database would round or misread is counted first
    Given I run:
      """js
      const pairs = untyped({
        clock: [t.time(), t.time({ precision: 2 }), "10:00:00.12", "10:00:00.123"],
        coarse: [t.timestamp(), t.timestamp({ precision: 0 }), new Date(1000), new Date(1100)],
        exact: [t.time({ precision: 6 }), t.time(), "10:00:00.123456", "10:00:00.000001"],
        big: [t.text(), t.bigint(), "-7", "seven"],
        whole: [t.varchar(9), int, "7", "seven"],
        member: [t.enum(["7", "seven"]), t.smallint(), "7", "seven"],
        money: [t.text(), t.decimal(3, 1), "-1.5", "much"],
        ratio: [t.text(), t.float(), "1.5", "much"],
        wide: [t.real(), t.float(), 0.5, 0.1],
        same: [t.float(), t.float().native("float8", "postgresql").native("double", "mysql"), 0.1, 0.2],
        digits: [t.decimal(5, 2), t.decimal(6, 3), "1.25", "1.50"],
      });
      const side = (at) => Object.fromEntries(Object.entries(pairs).map(([name, pair]) => [name, pair[at]]));
      await next(op.createTable("a", { id, ...side(0) }));
      await engine.execute(insert(new Catalog().table("a", { id, ...side(0) })), [{ id: 1, ...side(2) }, { id: 2, ...side(3) }]);
      """
    When I run `await next(...Object.entries(side(1)).map(([name, type]) => op.alterColumn("a", name, type)))`
    Then it fails with MigrationRowsError
    And `Array.from(error.message.matchAll(/a\.(\w+) would not keep its value as [^.]* in (\w+) row/g), ([, name, count]) => `${name} ${count}`)` is `["clock 1", "coarse 1", "big 1", "whole 1", "member 1", "money 1", "ratio 1"]`

  @requires:alterConstraints
  Scenario: A key that is gone already needs no dropping, and of two twins the named one goes
    Given I run:
      """js
      const twins = ["k1", "k2"].map((name) => check(sql`n > 0`, { name }));
      await next(op.createTable("a", { id, n: int, up: int }, { constraints: [...twins, unique(["n"], { name: "u" }), foreignKey(["up"], "a", ["id"], { name: "f" })] }));
      await run("ALTER TABLE a DROP CONSTRAINT f", "ALTER TABLE a DROP CONSTRAINT u");
      """
    When I run `await next(op.dropConstraint("a", "f"), op.dropConstraint("a", "u"), op.dropConstraint("a", "k2"))`
    Then `(await described("a")).checkConstraints.map(({ name }) => name)` is `["k1"]`

  @requires:richConstraints
  Scenario: An online index that a failed build left is made again, and one that is whole is kept
    Given I run:
      """js
      await next(op.createTable("a", { id, n: int, m: int }), op.sql("INSERT INTO a VALUES (1, 1, 1), (2, 1, 2)"));
      const connection = await engine.connect({ autocommit: true });
      await caught(connection.execute(text("CREATE UNIQUE INDEX CONCURRENTLY broken ON a (n)")));
      await connection.close();
      await run("CREATE INDEX whole ON a (m)");
      """
    When I run `await next(op.addConstraint("a", index(["n"], { name: "broken" }), { online: true }), op.addConstraint("a", index(["m"], { name: "whole" }), { online: true }))`
    Then `await differences()` is `[]`
    And the SQL does not contain "CONCURRENTLY whole"
    And `next(op.addConstraint("a", unique(["n"], { nullsNotDistinct: true })))` fails with MigrationRowsError saying "a.n is not unique in 2 rows"
    And `next(op.addColumn("a", "k", maybe), op.addConstraint("a", unique(["k"], { nullsNotDistinct: true })))` fails with MigrationRowsError saying "a.k is not unique in 2 rows"
    When I run:
      """js
      const doubling = op.create({ kind: "function", name: "twice", arguments: "int", sql: "CREATE FUNCTION twice(int) RETURNS int LANGUAGE sql IMMUTABLE AS 'SELECT $1 * 2'" });
      await next(doubling, op.create({ kind: "sequence", name: "q" }), op.addConstraint("a", check(sql`twice(n) > 1`)), op.addConstraint("a", check(sql`n > 5`, { name: "later", notValid: true })), op.addColumn("a", "k", int.serverDefault(new Sequence("q").nextValue())), op.addConstraint("a", unique(["k"])));
      """
    Then `await run("SELECT k FROM a ORDER BY 1")` is `[[1], [2]]`

  @requires:richRelations
  Scenario: What stands on a column is made again around its change, unless that would lose something
    Given I run:
      """js
      const mood = (...values) => op.create({ kind: "enum", name: "mood", values });
      await next(mood("p", "q"), op.createTable("a", { id, n: int, m: int, k: int, x: int.computed(sql`n * 2`) }));
      await run(
        "CREATE INDEX mine ON a (x)", "ALTER TABLE a ADD CONSTRAINT own CHECK (x > 0)", "CREATE VIEW v AS SELECT x FROM a", "CREATE MATERIALIZED VIEW w AS SELECT m FROM a",
        "CREATE FUNCTION f() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN NEW.id = OLD.\"k\"; RETURN NEW; END'", "CREATE TRIGGER g BEFORE UPDATE ON a FOR EACH ROW EXECUTE FUNCTION f()",
        "CREATE FUNCTION idle() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END'", "CREATE TRIGGER e AFTER UPDATE ON a EXECUTE FUNCTION idle()",
        "CREATE TABLE b (id int PRIMARY KEY, one mood DEFAULT 'q', many mood[])", "INSERT INTO b VALUES (1, 'q', '{q}')",
      );
      """
    Then `next(op.alterColumn("a", "m", t.bigint()))` fails with MigrationError saying "w stands on a column of a that changes, and has more than a query"
    And `next(op.dropColumn("a", "k"))` fails with MigrationError saying "The trigger "g" needs a.k. Drop it or change its function first."
    And `next(op.renameColumn("a", "k", "j"))` fails with MigrationError saying "The trigger "g" needs a.k."
    When I run `await next(op.alterColumn("a", "x", int.computed(sql`n * 3`)), op.renameColumn("a", "m", "j"), op.alter({ kind: "enum", name: "mood", values: ["q"] }))`
    And I run `await run("INSERT INTO a VALUES (1, 1, 1, 1)", "INSERT INTO b (id) VALUES (2)")`
    Then `[(await described("a")).indexes.map(({ name }) => name), (await described("a")).checkConstraints.map(({ name }) => name), await run("SELECT x FROM v")]` is `[["mine"], ["own"], [[3]]]`
    And `await run("SELECT one::text, many::text, enum_range(one)::text FROM b ORDER BY id")` is `[["q", "{q}", "{q}"], ["q", null, "{q}"]]`

  Scenario Outline: A run limits its waits for locks by <setting>, and leaves neither the limit nor its lock behind
    Given I run:
      """js
      const limit = async (connection) => String((await connection.execute(text("SELECT <question>"))).scalar());
      const seen = [], usual = await limit(engine), single = newEngine();
      const history = { migrations: [migration({ name: "a", operations: [op.data({}, async ({ connection }) => seen.push(await limit(connection)))] })] };
      """
    When I run `await up(single, { ...history, lockTimeout: 1500 })`
    And I run `await up(single, history)`
    Then `[seen, await limit(single)]` is `[["<limit>"], usual]`
    And `await up(engine, { ...history, wait: 0 })` is `{ migrations: [], warnings: [] }`

    @requires:richRelations
    Examples:
      | setting      | question                        | limit  |
      | lock_timeout | current_setting('lock_timeout') | 1500ms |

    @requires:onUpdateClause
    Examples:
      | setting           | question            | limit |
      | lock_wait_timeout | @@lock_wait_timeout | 2     |

  @requires:onUpdateClause
  Scenario: The index that the server made for a foreign key follows its column, and goes with the last key on it
    Given I run:
      """js
      const key = (column, name, table = "a") => foreignKey([column], table, ["id"], { name });
      await next(op.createTable("a", { id }), op.createTable("b", { id, p: int.references("a.id"), q: int, r: int, s: int.references("a.id") }, { constraints: [key("q", "f1"), key("q", "f2", "b"), key("r", "f3"), index(["id"], { name: "Up" })] }));
      await run("CREATE INDEX mine ON b (r)", "CREATE INDEX r ON b (id, r)", "CREATE UNIQUE INDEX r_2 ON b (r)", "CREATE INDEX up_2 ON b (id, q)");
      const indexes = async () => (await run("SELECT concat(column_name, ' ', index_name) FROM information_schema.statistics WHERE table_schema = database() AND table_name = 'b' AND seq_in_index = 1")).flat().filter((words) => !words.startsWith("id")).sort().join().replace(/f\d/, "f");
      """
    When I run `await next(op.renameColumn("b", "p", "uP"), op.renameColumn("b", "s", "S"), op.dropConstraint("b", "f2"), op.dropConstraint("b", "f3"), op.renameColumn("b", "r", "k"))`
    Then `await indexes()` is `"S s,k mine,k r_2,q f,uP uP_3"`
    When I run `await next(op.dropConstraint("b", "f1"), op.dropConstraint("b", foreignKey(["uP"], "a", ["id"])))`
    Then `await indexes()` matches `/^S s,k mine,k r_2(,q f)?$/`
    And `next(op.alterColumn("b", "k", int, { using: (c) => c.id }))` fails with MigrationError saying "is not in the history, and stands on a column of b that is made anew. Drop it first."
    And `(await described("b")).columns.length` is `5`

  @requires:onUpdateClause
  Scenario: What a migration says of a column wins over what was set by hand, and other columns' users are no obstacle
    Given I run:
      """js
      const stamp = t.timestamp({ precision: 0 }), words = t.varchar(5);
      await next(op.createTable("a", { id, n: int.unique(), m: int, gone: int, at: stamp.nullable(), day: stamp.nullable(), s: words, u: words, w: t.text(), x: words.computed(sql`concat(id)`) }), op.createTable("b", { id, gone: int }));
      await run(
        "ALTER TABLE a MODIFY at DATETIME ON UPDATE CURRENT_TIMESTAMP, MODIFY day DATETIME NULL ON UPDATE CURRENT_TIMESTAMP, MODIFY s VARCHAR(5) COLLATE latin1_bin NOT NULL COMMENT 'mine', MODIFY u VARCHAR(5) COLLATE latin1_bin NOT NULL, MODIFY w LONGTEXT COLLATE latin1_bin NOT NULL, MODIFY x VARCHAR(5) COLLATE latin1_bin AS (concat(id)) STORED COMMENT 'mine'",
        "CREATE VIEW v AS SELECT a.m, b.gone FROM a, b", "CREATE TRIGGER g BEFORE INSERT ON b FOR EACH ROW SET @gone = 1", "INSERT INTO a (id, n, m, gone, day, s, u, w) VALUES (1, 1, 1, 1, '2001-01-01', 's', '7', 'w')",
      );
      """
    When I run:
      """js
      await next(
        op.dropColumn("a", "gone"), op.alterColumn("a", "n", int, { using: (c) => c.m.plus(1) }), op.alterColumn("a", "at", stamp, { fill: new Date(0) }), op.alterColumn("a", "day", t.date()),
        op.alterColumn("a", "s", words.charset("ascii").comment("ours")), op.alterColumn("a", "u", int), op.alterColumn("a", "w", t.text().nullable()), op.alterColumn("a", "x", t.varchar(6).computed(sql`concat(id)`)),
      );
      """
    Then `(await described("a")).columns.slice(3).map(({ collation, comment, onUpdate }) => [collation?.slice(0, 5), comment, onUpdate?.slice(0, 7).toLowerCase()].join())` is `[",,current", ",,", "ascii,ours,", ",,", "latin,,", "latin,,"]`
    And `await run("SELECT n, CAST(year(at) AS CHAR), CAST(day AS CHAR) FROM a")` is `[[2, "1970", "2001-01-01"]]`
    And `next(op.alterColumn("a", "w", t.json().nullable()))` fails with MigrationRowsError saying "a.w would not keep its value as json in 1 row"
