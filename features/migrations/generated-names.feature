@requires:migrations
Feature: The names in a history

  A name is matched whole. A generated one keeps clear of those that are taken, and what begins like the ledger is no
  part of the models.

  Background:
    Given the "evolving" tables
    And I run:
      """js
      const int = t.integer();
      const written = (declare, options = {}) => operations((m) => declare(m, false), (m) => declare(m, true), options);
      const history = (...operations) => ({ migrations: [migration({ name: "first", operations })] });
      const left = (declare, ...operations) => { const models = new Catalog(); declare(models); return ungenerated({ models, ...history(...operations) }); };
      const table = (columns = {}, options = {}) => op.createTable("a", { id, ...columns }, options);
      """

  Scenario: A table's name is read whole, and a generated name counts upwards
    Then `await left((m) => ["alkahest_migrations_new", "old_alkahest_migrations"].map((name) => m.table(name, { id })))` is `["create table old_alkahest_migrations"]`
    And `await left((m) => m.table("b", { id }, { schema: "undefined" }), table(), op.renameTable("a", "undefined.b"))` is `[]`
    And `await written((m, late) => m.table("a", { id, k: int }, { constraints: [index(["id"], { name: "uq_a_k" }), index(["k"], { name: "uq_a_k_2" }), ...(late ? [unique(["k"])] : [])] }))` matches `[/name: "uq_a_k_3"/]`
    And `left(nothing, table(), op.createTable("b", { n: int }), op.dropConstraint("b", "k"))` fails with MigrationHistoryError saying "none"
    And `await operations(nothing, (m) => m.table("a", []))` is `['op.createTable("a", [])']`
    And `(await operations(nothing, (m) => m.table("a", { n: int, m: int }, { constraints: [unique(["n", "m"])] })))[0]` matches `/\{ constraints: \[unique\(\["n", "m"\]\)\] \}/`

  Scenario: Constraints go early only if a new table wants one of their names
    Given I run:
      """js
      const order = async (old, name) => (await written((m, late) => [m.table("a", { id }, { constraints: late ? [] : old.map((one) => index(["id"], { name: one })) }), late && m.table("b", { id }, { constraints: [index(["id"], { name })] })])).map((line) => /\w+(?=\()/.exec(line)?.[0]).join();
      """
    Then `await order(["i", "j"], "j")` is `"dropConstraint,dropConstraint,createTable"`
    And `await order(["i", "j"], "k")` is `"createTable,dropConstraint,dropConstraint"`
    And `(await written((m, late) => [m.table("a", { id, n: int }, { constraints: [index([late ? "n" : "id"], { name: "i" })] }), late && m.table("b", { id })]))[0]` matches `/^op.createTable/`

  Scenario: A name that another table takes is set aside, and the tables that go are dropped in order
    Given steps is `async (before, after, options = {}) => (await operations(before, after, options)).map((line) => line.match(/(?<=^op\.)\w+|(?<=")\w+(?=")/g).join(" ")).join(", ")`
    Then `(await steps((m) => ["a", "b", "c"].map((name) => m.table(name, { id })), (m) => m.table("b", { id }), { renames: { a: "b" }, drops: ["b", "c"] })).split(", ").sort()` is `["dropTable b_old", "dropTable c", "renameTable a b", "renameTable b b_old"]`
    And `await steps((m) => [m.table("a", { id }), m.table("v", { id }, { view: "SELECT 1" })], (m) => m.table("a", { id }))` is `"dropTable v"`
    And `await steps((m) => m.table("f", { id }, { virtual: "fts5(id)" }), nothing, { drops: ["f"] })` is `"dropTable f"`
    And `await steps((m) => m.table("v", { id }, { view: "SELECT 1" }), (m) => m.table("v", { id, n: int }, { view: "SELECT 1" }))` is `"dropTable v, createTable v"`

  Scenario: The notes name a column that has no value for the rows, or comes to need one
    Given noted is `(declare, options = {}) => risks((m) => declare(m, false), (m) => declare(m, true), options)`
    Then `await noted((m, late) => m.table("a", { id, ...(late && { x: int }) }))` matches `[/a\.x is NOT NULL and has no value for them\. Give it a fill\./, /running release/]`
    And `(await noted((m, late) => m.table("a", { id, x: late ? int : int.nullable() }))).filter((one) => one.startsWith("blocks")).length` is `1`
    And `(await noted((m, late) => m.table("a", { id, x: late ? int : int.nullable() }), { online: true })).filter((one) => one.startsWith("blocks"))` is `[]`
    And `await noted((m, late) => m.table(late ? "b" : "a", { id }), { renames: { a: "b" } })` matches `[/^breaks the running release: .*\ba\b/]`
    And `await noted((m, late) => m.table("a", { id, [late ? "y" : "x"]: int }), { renames: { "a.x": "y" } })` is `["breaks the running release: it knows a.y as x."]`

  @requires:builtInSqlite
  Scenario: A migration's number is the one that its name begins with
    Given I run:
      """js
      const names = ["1_a", "x2_b", "30_c"];
      const migrations = names.map((name, at) => migration({ name, after: names.slice(0, at).slice(-1), operations: [] }));
      const reached = async (to) => (await up(createEngine("sqlite://"), { migrations, to })).migrations.at(-1);
      """
    Then `[await reached("a"), await reached("30"), await reached("x2_b")]` is `["1_a", "30_c", "x2_b"]`
    And `reached("2")` fails with ArgumentError saying "There is no migration"
    And `reached("xb")` fails with ArgumentError saying "There is no migration"
