@requires:builtInSqlite
Feature: Rows are checked as the earlier steps will have left them

  The checks of a migration all run before its first DDL. They work out what the steps before them make of each row, and
  leave to the database what cannot be told in advance. Each history here runs on SQLite in memory.

  Background:
    Given I run:
      """js
      const id = t.integer().primaryKey(), int = t.integer(), maybe = t.integer().nullable();
      const first = migration({ name: "first", operations: [
        op.createTable("a", { id, n: maybe, m: maybe, s: t.text() }),
        op.createTable("b", { id, up: maybe }),
        op.sql(["INSERT INTO a VALUES (1, 5, NULL, 'x'), (2, 5, NULL, 'X'), (3, NULL, 1, 'long')", "INSERT INTO b VALUES (1, 1), (2, NULL)"]),
      ] });
      const history = (operations) => ({ migrations: [first, migration({ name: "second", after: ["first"], operations })] });
      const trying = async (...operations) => (await up(createEngine("sqlite://"), history(operations))).migrations.at(-1);
      // What the script says that it checks.
      const asked = async (...operations) => Array.from((await pendingSql(createEngine("sqlite://"), history(operations))).matchAll(/^-- This must give 0, or (.*):$/gm), ([, problem]) => problem);
      const [unknowable, once] = [op.addColumn("a", "k", int.generated()), (...columns) => op.addConstraint("a", unique(columns))];
      const rekeyed = [op.dropConstraint("a", primaryKey(["id"])), unknowable, op.addConstraint("a", primaryKey(["k"]))];
      """

  Scenario: Each refusal names the columns, counts the rows and says how to mend them
    Then `trying(once("n"))` fails with MigrationRowsError saying "Migration second cannot run: a.n is not unique in 2 rows. Correct those rows first, by hand or in a data step before this one. Nothing was changed."
    And `error.code` is `"MIGRATION_ROWS"`
    And `trying(op.alterColumn("a", "n", int), op.addColumn("a", "k", int))` fails with MigrationRowsError saying "a.n would be NULL, which the column does not allow in 1 row. Give op.alterColumn() a fill for them. a.k would be NULL, which the column does not allow in 3 rows. Give the column a serverDefault(), or give its operation a fill"
    And `trying(op.alterColumn("a", "s", t.varchar(1)))` fails with MigrationRowsError saying "in 1 row. Correct those rows first, or give op.alterColumn() an expression as using."
    And `trying(op.addConstraint("a", check(sql`n < m OR m IS NOT NULL AND (n > 9)`)), op.addConstraint("a", check(sql`n > 5`)))` fails with MigrationRowsError saying "run: a.n fails the check (n > 5) in 2 rows."
    And `trying(op.addConstraint("a", check(sql`1 = 2`)))` fails with MigrationRowsError saying "run: a fails the check (1 = 2) in 3 rows."
    And `trying(op.dropConstraint("a", primaryKey(["id"])), op.addConstraint("a", primaryKey(["n", "m"])))` fails with MigrationRowsError saying "a.n, a.m is NULL, which a primary key does not allow in 3 rows"
    And `trying(op.addConstraint("a", (c) => index([func.lower(c.s)], { name: "i", unique: true })))` fails with MigrationRowsError saying "a.s is not unique, as "i" needs in 2 rows"
    And `trying(op.addConstraint("a", (c) => index([c.n], { name: "i", unique: true, where: c.id.lt(3) })))` fails with MigrationRowsError saying "a.n, a.id is not unique"
    And `trying(once("id", "n"), op.addConstraint("b", foreignKey(["id", "up"], "a", ["id", "n"])))` fails with MigrationRowsError saying "b.id, b.up refers to no row of a in 1 row"
    And `trying(op.createTable("c", { id }), op.addConstraint("b", foreignKey(["up"], "c", ["id"])))` fails with MigrationRowsError saying "b.up refers to no row of c in 1 row"

  Scenario: NULLs, and rows that an index leaves out, repeat freely
    Then `await trying(once("m"), once("n", "m"), once("id", "n"))` is `"second"`
    And `await trying(op.addConstraint("a", (c) => index([c.n], { unique: true, where: c.id.gt(1) })))` is `"second"`
    And `await trying(op.addConstraint("a", index(["n"])), op.addConstraint("b", foreignKey(["up"], "a", ["id"])))` is `"second"`
    And `await asked(op.addConstraint("a", index([{ on: "s", collate: "NOCASE" }, "n"], { unique: true })))` is `[]`

  Scenario: A check sees fills, defaults, expressions and computed columns that are not there yet
    Then `trying(op.alterColumn("a", "m", int, { fill: 0 }), once("m"))` fails with MigrationRowsError saying "run: a.m is not unique in 2 rows"
    And `trying(op.addColumn("a", "k", int.serverDefault(1)), once("k"))` fails with MigrationRowsError saying "run: a.k is not unique in 3 rows"
    And `trying(op.addColumn("a", "k", t.text(), { fill: "a" }), once("k", "n"))` fails with MigrationRowsError saying "run: a.k, a.n is not unique in 2 rows"
    And `trying(op.addColumn("a", "k", int, { fill: (c) => c.m }))` fails with MigrationRowsError saying "a.k would be NULL, which the column does not allow in 2 rows"
    And `trying(op.addColumn("a", "k", t.varchar(1), { fill: (c) => c.s }))` fails with MigrationRowsError saying "a.k is longer than 1 characters in 1 row"
    And `trying(op.alterColumn("a", "id", int, { using: (c) => c.m }))` fails with MigrationRowsError saying "a.id would be NULL, which the column does not allow in 2 rows. Give op.alterColumn() a fill for them. Nothing"
    And `trying(op.alterColumn("a", "id", int, { using: (c) => c.n, fill: 0 }))` fails with MigrationRowsError saying "a.id is not unique in 2 rows"
    And `trying(op.addColumn("a", "k", maybe.computed(sql`n + 1`)), once("k"))` fails with MigrationRowsError saying "run: a.k is not unique in 2 rows"
    And `trying(op.renameTable("a", "c"), op.renameColumn("c", "n", "k"), op.dropColumn("c", "m"), op.addConstraint("c", unique(["k"])))` fails with MigrationRowsError saying "run: c.k is not unique in 2 rows"
    And `trying(op.alterColumn("a", "s", t.text(), { using: () => literal("07") }), op.alterColumn("a", "s", int))` fails with MigrationRowsError saying "a.s would not keep its value as integer in 3 rows"
    And `trying(op.addConstraint("b", foreignKey(["up"], "a", ["id"])), op.sql("SELECT 1"), op.alterColumn("a", "id", int, { using: (c) => c.id.plus(5) }), op.addConstraint("b", index(["id"])))` fails with MigrationRowsError saying "b.up refers to no row of a in 1 row"

  Scenario: Nothing is asked where no row can be in the way, or where the answer cannot be known yet
    Then `await asked(op.createTable("c", { id, n: maybe, s: t.text() }), op.alterColumn("c", "n", int), op.alterColumn("c", "s", int), op.addConstraint("c", unique(["n"])))` is `[]`
    And `await asked(op.alterColumn("a", "n", t.bigint().nullable()), op.alterColumn("a", "s", t.text().comment("c")), op.addColumn("a", "k", t.varchar(1).nullable(), { fill: "a" }))` is `[]`
    And `await asked(op.alterColumn("a", "s", t.text(), { using: (c) => c.s }))` is `["a.s would be NULL, which the column does not allow"]`
    And `await asked(op.alterColumn("a", "s", maybe, { using: (c) => c.n }))` is `["a.s is outside the range of integer"]`
    And `await asked(op.alterColumn("a", "s", maybe.computed(sql`n`)))` is `[]`
    And `await asked(op.alterColumn("a", "s", t.text().collate("NOCASE")), once("s"), once("n"))` is `["a.n is not unique"]`
    And `await asked(op.alterColumn("a", "s", t.varchar(9).collate("NOCASE")))` is `["a.s is longer than 9 characters"]`
    And `await asked(...rekeyed, once("k", "n"), op.addConstraint("b", foreignKey(["up"], "a", ["k"])))` is `[]`
    And `await asked(...rekeyed, op.renameColumn("a", "k", "j"), op.renameColumn("a", "n", "l"), once("j"), once("l"))` is `["a.l is not unique"]`
    And `await asked(...rekeyed, op.addColumn("a", "j", int, { fill: (c) => c.k.plus(c.id) }), op.addColumn("a", "l", maybe.computed(sql`k + id`)), once("l"))` is `[]`
    And `await asked(op.addColumn("a", "k", maybe.computed(sql`n`)), op.addColumn("a", "j", maybe.computed(sql`k + n`)), once("j"), once("k"))` is `["a.k is not unique"]`
    And `trying(...rekeyed, op.alterColumn("a", "s", t.text(), { using: (c) => cast(c.k, t.text()).concat("x") }), op.alterColumn("a", "s", int))` fails with MigrationRowsError saying "a.s would not keep its value as integer in 3 rows"

  Scenario: Rows are read anew after SQL or a data step, and checked even where the change needs no DDL
    Given I run:
      """js
      const steps = async (...operations) => {
        const messages = [];
        await up(createEngine("sqlite://"), { ...history(operations), onProgress: (event) => event.kind === "step" && event.migration === "second" && messages.push(event.message) });
        return messages;
      };
      const bytes = [op.addColumn("a", "k", t.binary(), { fill: new Uint8Array(2) }), op.sql("SELECT 1")], mend = op.sql("UPDATE a SET n = id");
      """
    Then `await steps(once("m"), mend, once("n"), op.data({}, () => {}))` is `["checking the rows", "alter a (step 1 of 4)", "SQL (step 2 of 4)", "checking the rows", "alter a (step 3 of 4)", "data step (step 4 of 4)"]`
    And `await steps(op.createTable("c", { id }), op.renameTable("c", "d"), op.renameColumn("d", "id", "k"), op.dropTable("d"), op.create({ kind: "view", name: "v", sql: "SELECT 1" }), op.alter({ kind: "view", name: "v", sql: "SELECT 2" }), op.drop({ kind: "view", name: "v" }))` is:
      """js
      ["create c", "rename c", "rename d.id", "drop d", 'create view "v"', 'alter view "v"', 'alter view "v"', 'drop view "v"'].map((label, at) => `${label} (step ${at + 1} of 8)`)
      """
    And `(await steps(op.addConstraint("a", index(["n"])), op.sql({ sqlite: null, mysql: "DO 1" }), once("m"))).slice(0, 2)` is `["checking the rows", "alter a (step 1 of 2)"]`
    And `(await steps(op.addConstraint("a", index(["n"])), op.sql({ sqlite: null, mysql: "DO 1" }, { effect: [op.createTable("c", { id })] }), once("m"))).slice(0, 2)` is `["alter a (step 1 of 2)", "checking the rows"]`
    And `trying(op.createTable("c", { id, n: int }), op.sql("INSERT INTO c VALUES (1, 1), (2, 1)"), op.addConstraint("c", unique(["n"])))` fails with MigrationRowsError saying "c.n is not unique in 2 rows"
    And `trying(...bytes, op.alterColumn("a", "k", t.binary(1)))` fails with MigrationRowsError saying "a.k is longer than 1 bytes in 3 rows"
    And `trying(...bytes, op.alterColumn("a", "k", t.binary(1)), mend)` fails with MigrationRowsError saying "a.k is longer than 1 bytes in 3 rows"
    And `(await steps(...bytes, op.alterColumn("a", "k", t.binary(2)))).slice(-2)` is `["checking the rows", "check the rows (step 3 of 3)"]`
