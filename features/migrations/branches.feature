@requires:builtInSqlite
Feature: Branches, and the order in which one database got them

  Branches merge by themselves where their order does not matter. The ledger keeps the order in which a database got its
  migrations, and every command goes by that. Each history here runs on SQLite in memory.

  Background:
    Given I run:
      """js
      const id = t.integer().primaryKey(), maybe = t.integer().nullable();
      const step = (name, after, ...operations) => migration({ name, after: after.split(" ").filter(Boolean), operations });
      const first = step("first", "", op.createTable("a", { id, n: maybe }));
      const memory = createEngine("sqlite://");
      const order = async (...others) => (await status(memory, { migrations: [...others, first] })).map(({ name }) => name).join(" ");
      const ledger = async () => (await memory.execute(text("SELECT position, name FROM alkahest_migrations ORDER BY 1"))).all().join(" ");
      """

  Scenario: Each branch is run to its end, and a migration that follows two waits for both
    Then `await order(step("z", "m"), step("m", "b d d"), step("d", "c"), step("c", "first"), step("b", "y"), step("y", "first"))` is `"first c d y b m z"`
    And `await order(step("b", "first", op.addColumn("a", "p", maybe.unique())), step("c", "first", op.addColumn("a", "q", maybe.unique())), step("m", "b c", op.data({}, () => {})))` is `"first b c m"`
    And `await order(step("b", "first", op.sql("x", { effect: [op.create({ kind: "schema", name: "s" })] })), step("c", "first"))` is `"first b c"`
    And `order(step("b", "first"), step("c", "b", op.sql("x")), step("d", "first"))` fails with MigrationHistoryError saying "b and d begin separate branches, which need an order: c has a data step. To run d later, set its after to ["c"]."
    And `error.code` is `"MIGRATION_HISTORY"`
    And `order(step("b", "first", op.alterTable("a", { comment: "b" })), step("c", "first", op.alterTable("a", { comment: "c" })))` fails with MigrationHistoryError saying "both change the table "a"."
    And `order(step("a", "first", op.create({ kind: "schema", name: "s" })), ...["b", "c"].map((name) => step(name, "a", op.alter({ kind: "schema", name: "s", comment: name }))))` fails with MigrationHistoryError saying "both change the schema "s"."
    And `order(step("b", "first", op.dropColumn("a", "n"), op.data({}, () => {})), step("c", "first"))` fails with MigrationHistoryError saying "b has a data step"
    And `order(step("b", "first", op.dropTable("a")), step("c", "first", op.dropTable("a")))` fails with MigrationHistoryError saying "need an order: Migration c does not fit the history"
    And `order(step("tail", "first b"), step("b", "c"), step("c", "first d"), step("d", "b"))` fails with MigrationHistoryError saying "The migrations form a cycle: b follows c follows d follows b. Correct"
    And `order(step("B", "first"), step("b", "first"))` fails with MigrationHistoryError saying "Two migrations are named b"
    And `order(step("b", "first"), step("B", "first"))` fails with MigrationHistoryError saying "Two migrations are named B"
    And `order(step("b", "first", op.dropTable("none")))` fails with MigrationHistoryError
    And `error.cause instanceof NoSuchTableError` is `true`

  Scenario: A database that got branches in an order which gives another schema is told which to take down
    Given I run:
      """js
      const comment = (name, after, words) => step(name, after, op.alterTable("a", { comment: words }));
      const [b, c, d] = [comment("b", "first", "same"), comment("c", "first", "odd"), comment("d", "first", "same")];
      await up(memory, { migrations: [first, b, d] });
      """
    Then `order(b, c, d)` fails with MigrationHistoryError saying "This database got d before c, and in that order the table "a" comes out otherwise. Take d down, then migrate up."
    And `(await up(memory, { migrations: [first, b, c, d], to: "d" })).migrations` is `[]`

  Scenario: A name may leave out its number, and "to" takes only what it follows
    Given I run:
      """js
      const migrations = [first, step("1_b", "first"), step("b", "1_b"), step("12_c_3", "first"), step("zero", "b 12_c_3")];
      const many = Array.from({ length: 11 }, (_, at) => step("m" + at, at ? "m" + (at - 1) : ""));
      """
    Then `[await up(memory, { migrations: [] }), await inspect(memory).tableNames()]` is `[{ migrations: [], warnings: [] }, []]`
    And `(await pendingSql(memory, { migrations, to: "c_3" })).match(/^-- .*/gm)` is `["-- first", "-- 12_c_3"]`
    And `(await up(memory, { migrations, to: "12" })).migrations` is `["first", "12_c_3"]`
    And `(await up(memory, { migrations, to: "b" })).migrations` is `["1_b", "b"]`
    And `[(await up(memory, { migrations })).migrations, await ledger()]` is `[["zero"], "1,first 2,12_c_3 3,1_b 4,b 5,zero"]`
    And `(await down(memory, { migrations, to: "zero" })).migrations` is `[]`
    And `(await down(memory, { migrations, to: "1" })).migrations` is `["zero", "b"]`
    And `up(memory, { migrations, to: "3" })` fails with ArgumentError saying "There is no migration "3""
    And `up(memory, { migrations: many, to: "z" })` fails with ArgumentError saying "The latest are: m1, m2,"

  Scenario: A ledger that the history does not match stops every change, and verify says why
    Given I run:
      """js
      const second = step("second", "first", op.addColumn("a", "p", maybe));
      await up(memory, { migrations: [first, second] });
      const [lacking, edited] = [{ migrations: [first] }, { migrations: [first, step("second", "first", op.addColumn("a", "p", maybe.comment("c")))] }];
      """
    Then `up(memory, { migrations: [first, step("other", "first")] })` fails with MigrationError saying "The database has second, which this history lacks. Bring in the missing files first."
    And `down(memory, lacking)` fails with MigrationError saying "which this history lacks"
    And `baseline(memory, lacking)` fails with MigrationError saying "which this history lacks"
    And `down(memory, edited)` fails with MigrationError saying "The operations of second have changed"
    And `baseline(memory, edited)` fails with MigrationError saying "The operations of second have changed"
    And `(await verify(memory, lacking))[0]` is `{ kind: "unknown", subject: "second", message: "Migration second is in the ledger, and not in the history." }`
    And `await verify(memory, edited)` is `[{ kind: "changed", subject: "second", message: "Migration second has changed since it was applied." }]`
    And `(await status(memory, lacking)).map(({ appliedAt }) => appliedAt instanceof Date)` is `[true, true]`
    When I run `await memory.execute(text("UPDATE alkahest_migrations SET format = 2 WHERE position = 2"))`
    Then `status(memory, edited)` fails with MigrationError saying "Migration second was recorded by a later release."

  Scenario: A checksum leaves out how a migration runs, its way back and its line endings
    Given I run:
      """js
      const sum = async (...operations) => /'second', .*'(\w{32})'/.exec(await pendingSql(memory, { migrations: [first, step("second", "first", ...operations)] }))[1];
      const same = async (one, other) => (await sum(...[one].flat())) === (await sum(...[other].flat()));
      const view = op.create({ kind: "view", name: "v", sql: "SELECT 1" });
      """
    Then `await same(op.sql("a \t\r\nb", { down: "c" }), op.sql("a\nb", { transaction: false }))` is `true`
    And `await same(op.addConstraint("a", index(["n"]), { online: true }), op.addConstraint("a", index(["n"])))` is `true`
    And `await same(op.dropColumn("a", "n", { down: { fill: 1 } }), op.dropColumn("a", "n"))` is `true`
    And `await same(op.data({}, () => 1), op.data({ a: {} }, () => 2, { down: null }))` is `true`
    And `await same(op.addColumn("a", "x", maybe.default(1).onUpdate(2).deferred().serverOnUpdate(sql`1`)), op.addColumn("a", "x", maybe))` is `true`
    And `await same(op.addColumn("a", "x", maybe.serverDefault(literal(1))), op.addColumn("a", "x", maybe.serverDefault(1)))` is `true`
    And `await same(op.sql("a  \nb"), op.sql("a\nb"))` is `true`
    And `await same(op.sql("a b"), op.sql("ab"))` is `false`
    And `await same(op.sql("a"), op.sql("b"))` is `false`
    And `await same(op.sql("a"), op.sql("a", { effect: [view] }))` is `false`
    And `await same(op.alterColumn("a", "n", maybe, { fill: 1 }), op.alterColumn("a", "n", maybe, { fill: 2 }))` is `false`

  Scenario: Baseline records each migration in order, and warns of what the database has beyond them
    Given I run:
      """js
      await memory.execute(text("CREATE TABLE a (id INTEGER NOT NULL PRIMARY KEY, n INTEGER, extra TEXT)"));
      const events = [], migrations = [first, step("second", "first")], warning = "The column a.extra is not in the history.";
      """
    Then `await baseline(memory, { migrations, onProgress: (event) => events.push(event) })` is `{ migrations: ["first", "second"], warnings: [warning] }`
    And `[events, await ledger()]` is `[[{ kind: "warning", message: warning }], "1,first 2,second"]`
    And `await baseline(memory, { migrations })` is `{ migrations: [], warnings: [warning] }`
    And `baseline(memory, { migrations: [...migrations, step("third", "second", op.createTable("b", { id }), op.createTable("c", { id }))] })` fails with MigrationError
    And `error.message.split("\n").slice(1)` is `["  The table b is missing.", "  The table c is missing."]`

  Scenario: Going down brings back objects, a table's triggers, and values by the way that each step gives
    Given I run:
      """js
      const trigger = (name, table) => op.create({ kind: "trigger", name, table, sql: `CREATE TRIGGER ${name} AFTER DELETE ON ${table} BEGIN SELECT 1; END` });
      const view = (name, n) => untyped({ kind: "view", name, sql: `SELECT ${n}` });
      const base = step("base", "first", op.createTable("b", { id }), trigger("g", "b"), trigger("h", "a"), op.create(view("u", 1)), op.create(view("v", 2)), op.createTable("x", { id: maybe }, { view: "SELECT 9 AS id" }), op.sql("INSERT INTO a VALUES (1, 5)"));
      const history = (...operations) => ({ migrations: [first, base, step("last", "base", ...operations)] });
      const read = async (words) => (await memory.execute(text(words))).all().join(" ");
      const objects = () => read("SELECT name FROM sqlite_master WHERE length(name) = 1 ORDER BY 1");
      const changed = history(
        op.dropTable("b"), op.drop({ kind: "view", name: "u" }), op.alter(view("v", 3)), op.create(view("w", 4)), op.dropTable("x"), op.createTable("y", { id: maybe }, { view: "SELECT 8 AS id" }),
        op.alterColumn("a", "n", t.text(), { using: (c) => cast(c.n, t.text()).concat("0"), down: { using: (c) => cast(c.n.concat("1"), t.integer()) } }),
        op.addColumn("a", "k", maybe.computed(sql`id`)), op.data({}, () => {}, { down: null }),
      );
      const irreversible = async (operation) => {
        const other = createEngine("sqlite://");
        await up(other, history(operation));
        return down(other, history(operation));
      };
      await up(memory, changed);
      """
    Then `[await objects(), await read("SELECT * FROM v, a"), await verify(memory, changed)]` is `["a h v w y", "3,1,50,1", []]`
    And `(await down(memory, changed)).warnings` is `["last: the table b comes back empty."]`
    And `[await objects(), await read("SELECT * FROM v, a"), await verify(memory, changed)]` is `["a b g h u v x", "2,1,501", []]`
    And `irreversible(op.alterColumn("a", "n", maybe, { using: (c) => c.id, down: { fill: 1 } }))` fails with MigrationError saying "Step 1, op.alterColumn(), has no inverse. Give it down: { using }."
    And `irreversible(op.data({}, () => {}))` fails with MigrationError saying "Step 1, op.data(), has no inverse. Give it a down, or down: null"
    And `irreversible(op.data({}, () => {}, { down: () => { throw "no\n good "; } }))` fails with MigrationError saying "Migration last failed at step 1 of 1 (data step): no good. Nothing was changed."
