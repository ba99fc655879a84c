Feature: DDL as statements
  A table's DDL can be read for any database, with no connection.

  Background:
    Given the "core" tables

  @SQL-13
  Scenario: Sorted tables come after those that they reference, whatever the order of their definition
    Given I run:
      """js
      const scrambled = new Catalog();
      scrambled.table("order_items", {
        orderId: t.integer().references("orders.id"),
        itemId: t.integer().references("items.id"),
      });
      scrambled.table("addresses", { userId: t.integer().references("users.id") });
      scrambled.table("orders", { id: t.integer().primaryKey(), userId: t.integer().references("users.id") });
      scrambled.table("users", { id: t.integer().primaryKey() });
      scrambled.table("items", { id: t.integer().primaryKey() });
      """
    When I run `scrambled.sortedTables.map((table) => table.name)`
    Then the result is `["users", "items", "addresses", "orders", "order_items"]`
    And `catalog.sortedTables.at(-1)` is `orderItems`

  @SQL-14
  Scenario: CREATE TABLE and DROP TABLE print themselves
    When I run `String(createTable(addresses)).split("\n").map((line) => line.trim())`
    Then the result matches:
      """js
      [
        'CREATE TABLE "addresses" (',
        /^"id" INTEGER .*NOT NULL,$/,
        '"user_id" INTEGER,',
        /^"email" VARCHAR\(\d+\),$/,
        '"zip" INTEGER,',
        'PRIMARY KEY ("id"),',
        'FOREIGN KEY ("user_id") REFERENCES "users" ("id")',
        ")",
      ]
      """
    And `String(dropTable(addresses))` is `'DROP TABLE "addresses"'`
    And no SQL was sent

  @SQL-15 @SQL-16
  Scenario Outline: A generated key and a timestamp are spelled in each database's way
    Given events is `new Catalog().table("events", { id: t.integer().primaryKey().generated(), at: t.timestamp() })`
    When I run `createTable(events).compile(<dialect>).sql.replace(/["\x60]/g, "").split("\n").slice(1, 3)`
    Then the result is `["  id <key> NOT NULL,", "  at <timestamp> NOT NULL,"]`

    Examples:
      | dialect           | key                    | timestamp                      |
      | postgresqlDialect | SERIAL                 | TIMESTAMP(3) WITHOUT TIME ZONE |
      | mysqlDialect      | INTEGER AUTO_INCREMENT | DATETIME(3)                    |
      | sqliteDialect     | INTEGER                | DATETIME                       |

  @SQL-17
  Scenario: A mock engine receives every statement, creating in dependency order and dropping in reverse
    When I run:
      """js
      /** @type {string[]} */
      const received = [];
      const mock = createMockEngine("postgresql://", (sql) => received.push(sql.split(" (")[0]));
      await createAll(mock, catalog);
      await dropAll(mock, catalog);
      """
    Then `received.slice(0, 5)` is `catalog.sortedTables.map(({ name }) => 'CREATE TABLE "' + name + '"')`
    And `received.slice(5)` is `received.slice(0, 5).toReversed().map((sql) => sql.replace("CREATE", "DROP"))`
    And `received[0]` is `'CREATE TABLE "users"'`
    And `received[4]` is `'CREATE TABLE "order_items"'`
    And no SQL was sent

  @SQL-23 @requires:fullCatalog
  Scenario: A naming convention names the constraints that have no name of their own
    Given I run:
      """js
      const named = new Catalog({
        namingConvention: {
          unique: ({ table, columns }) => `uq_${table}_${columns.join("_")}`,
          index: ({ table, columns }) => `by_${table}_${columns.join("_")}`,
          foreignKey: ({ table, referencedTable }) => `fk_${table}_${referencedTable}`,
          check: ({ table, columns }) => `ck_${table}_${columns[0]}`,
        },
      });
      const table = named.table(
        "t",
        { id: t.integer().primaryKey(), v: t.integer().unique(), w: t.integer().index(), up: t.integer().references("t.id") },
        { constraints: (c) => [check(c.w.gt(0)), unique([c.v, c.w], { name: "own_name" })] },
      );
      """
    When I run `await createAll(engine, named).then(() => inspect(engine).describeTable("t"))`
    Then `table.uniqueConstraints[0].name` is `"uq_t_v"`
    And `result.uniqueConstraints.map(({ name }) => name)` is `["uq_t_v", "own_name"]` in any order
    And `result.indexes.filter(({ unique }) => !unique)` matches `[{ name: "by_t_w" }]`
    And the result matches `{ foreignKeys: [{ name: "fk_t_t" }], checkConstraints: [{ name: "ck_t_w" }] }`

  @EVT-10
  Scenario: A listener hears of each column that joins a table
    When I run:
      """js
      /** @type {unknown[]} */
      const heard = [];
      const own = new Catalog();
      const stop = own.on("columnAttached", (column, table) => heard.push([column, table]));
      const notes = own.table("notes", { id: t.integer().primaryKey() });
      stop();
      notes.on("columnAttached", (column, table) => heard.push([column, table]));
      const body = notes.addColumn(t.text().named("body"));
      """
    Then `heard` is `[[notes.c.id, notes], [body, notes]]`

  Scenario: Mistakes in a table's definition are refused with their fix
    Then `createTable(untyped("users"))` fails with ArgumentError saying "takes a table or a model"
    And `createIndex(untyped(index(["zip"])))` fails with ArgumentError saying "table.addIndex"
    And `createAll(untyped(catalog), untyped(engine))` fails with ArgumentError
    And `createAll(engine, catalog, untyped({ checkfirst: true }))` fails with ArgumentError saying "checkFirst"
    And `new Catalog({ namingConvention: { unique: untyped("uq_%s") } })` fails with ArgumentError saying "function"
