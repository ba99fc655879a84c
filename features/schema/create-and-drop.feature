Feature: Creating and dropping tables
  createAll makes what a catalog declares and the database lacks, in an order that the foreign keys allow. dropAll
  takes it away again, rows and all.

  @SQL-18 @adapter
  Scenario: A second createAll makes only what is new
    Given the "core" tables
    And I run `catalog.table("notes", { id: t.integer().primaryKey(), userId: t.integer().references("users.id") })`
    When I run `await createAll(engine, catalog)`
    Then 1 CREATE was sent
    And the CREATE contains "CREATE TABLE notes"
    And `await inspect(engine).hasTable("notes")` is `true`
    And `(await engine.execute(select(users))).all().length` is `3`

  @SQL-19 @adapter
  Scenario: Without checkFirst the database's error surfaces, and with it nothing is done
    Given the "core" tables
    And missing is `new Catalog().table("missing", { id: t.integer() })`
    When I run `await createAll(engine, users, { checkFirst: false })`
    Then it fails with DatabaseError saying "users"
    When I run `await dropAll(engine, missing, { checkFirst: false })`
    Then it fails with DatabaseError saying "missing"
    When I run `await createAll(engine, users, { checkFirst: true })`
    And I run `await dropAll(engine, missing, { checkFirst: true })`
    Then no CREATE was sent
    And no DROP was sent

  @adapter
  Scenario: dropAll removes tables that hold rows which refer to each other
    Given the "core" tables
    When I run `await dropAll(engine, catalog)`
    Then `await inspect(engine).tableNames()` is `[]`

  @SQL-20 @adapter
  Scenario: An index is created and dropped on its own
    Given the "core" tables
    And byZip is `addresses.addIndex(index([addresses.c.zip, addresses.c.email]))`
    When I run `await engine.execute(createIndex(byZip))`
    Then `(await inspect(engine).describeTable("addresses")).indexes` is:
      """js
      [{ name: "ix_addresses_zip_email", unique: false, parts: [{ column: "zip" }, { column: "email" }] }]
      """
    When I run `await engine.execute(dropIndex(byZip))`
    Then `(await inspect(engine).describeTable("addresses")).indexes` is `[]`

  @SQL-21
  Scenario: DDL attached to a table runs right after its CREATE TABLE, and right before its DROP TABLE
    Given I run:
      """js
      const people = catalog.table("people", { id: t.integer().primaryKey(), name: t.varchar(20) });
      catalog.table("pets", { id: t.integer().primaryKey(), owner: t.integer().references("people.id") });
      people.on("afterCreate", (table, connection) =>
        connection.execute(ddl`CREATE VIEW irish AS SELECT ${people.c.id} FROM ${table} WHERE name = ${"O'Neil"}`),
      );
      people.on("beforeDrop", (_, connection) => connection.execute(dropView("irish")));
      """
    When I run `await createAll(engine, catalog, { checkFirst: false })`
    Then the statements were:
      | CREATE | CREATE TABLE people               |
      | CREATE | CREATE VIEW irish ... = 'O''Neil' |
      | CREATE | CREATE TABLE pets                 |
    And `await inspect(engine).viewNames()` is `["irish"]`
    When I run `await dropAll(engine, catalog, { checkFirst: false })`
    Then the statements were:
      | DROP | DROP TABLE pets   |
      | DROP | DROP VIEW irish   |
      | DROP | DROP TABLE people |

  Scenario: A view is made from a select
    Given the "core" tables
    When I run `await engine.execute(createView("older", select(users.c.id, users.c.name).where(users.c.age.gt(25))))`
    And older is `await reflectTable(engine, "older")`
    Then `(await engine.execute(select(older).orderBy(older.c.id))).all()` is `[[1, "alpha"], [3, "gamma"]]`

  Scenario Outline: In a view of <what>, a plain column takes its label, or else keeps its name
    Given these tables:
      """js
      const pens = catalog.table("pens", { id: t.integer().primaryKey(), inkLevel: t.integer().named("ink_level") });
      const some = select(pens.c.id.label("pen"), pens.c.inkLevel);
      """
    When I run `await engine.execute(createView("shown", <query>))`
    Then `(await engine.execute(text("SELECT * FROM shown"))).keys()` is `["pen", "ink_level"]`

    Examples:
      | what     | query               |
      | a select | some                |
      | a union  | some.unionAll(some) |

  Scenario: In a view, SQL text takes its label, or else names itself
    Given these tables:
      """js
      const pens = catalog.table("pens", { id: t.integer().primaryKey() });
      """
    When I run `await engine.execute(createView("shown", select(sql`id + 1`.label("next_id"), sql`id AS own`).selectFrom(pens)))`
    Then `(await engine.execute(text("SELECT * FROM shown"))).keys()` is `["next_id", "own"]`

  @SQL-22 @adapter @requires:foreignKeyActions
  Scenario: A foreign key's rule is written, and the database follows it
    Given these tables:
      """js
      const parents = catalog.table("parents", { id: t.integer().primaryKey() });
      const children = catalog.table("children", {
        id: t.integer().primaryKey(),
        parent: t.integer().references("parents.id", { onDelete: "cascade" }),
      });
      """
    And table "parents" holds:
      | id |
      | 1  |
    And table "children" holds:
      | id | parent |
      | 1  | 1      |
    And writes to "parents" are expected
    When I run `await engine.execute(deleteFrom(parents))`
    Then table "children" is empty
    And `String(createTable(children))` matches `/REFERENCES "parents" \("id"\) ON DELETE CASCADE/`

  @adapter @requires:foreignKeysAnywhere
  Scenario: Tables that refer to each other are created, enforced, and dropped with their rows
    Given writes to "teams, players" are expected
    And I run:
      """js
      const teams = catalog.table("teams", {
        id: t.integer().primaryKey(),
        captain: t.integer().nullable().references("players.id"),
      });
      const players = catalog.table("players", {
        id: t.integer().primaryKey(),
        team: t.integer().references("teams.id", { onDelete: "restrict" }),
      });
      """
    When I run:
      """js
      await createAll(engine, catalog);
      await engine.execute(insert(teams).values({ id: 1 }));
      await engine.execute(insert(players).values({ id: 7, team: 1 }));
      await engine.execute(update(teams).set({ captain: 7 }));
      """
    Then `engine.execute(update(teams).set({ captain: 8 }))` fails with ForeignKeyViolationError
    And `engine.execute(update(players).set({ team: 2 }))` fails with ForeignKeyViolationError
    When I run `await dropAll(engine, catalog)`
    Then `await inspect(engine).tableNames()` is `[]`

  @adapter @requires:alterConstraints
  Scenario: A cycle that someone else named is dropped too
    Given another connection runs "CREATE TABLE a (id INTEGER PRIMARY KEY, b INTEGER)"
    And another connection runs "CREATE TABLE b (id INTEGER PRIMARY KEY, a INTEGER)"
    And another connection runs "ALTER TABLE a ADD CONSTRAINT there FOREIGN KEY (b) REFERENCES b (id)"
    And another connection runs "ALTER TABLE b ADD CONSTRAINT back FOREIGN KEY (a) REFERENCES a (id)"
    And I run `catalog.table("a", { id: t.integer().primaryKey(), b: t.integer().references("b.id") })`
    And I run `catalog.table("b", { id: t.integer().primaryKey(), a: t.integer().references("a.id") })`
    When I run `await dropAll(engine, catalog)`
    Then the ALTER contains "back"
    And `await inspect(engine).tableNames()` is `[]`

  @adapter
  Scenario: Defaults, computed columns, checks, enums and unique constraints are the database's own
    Given writes to "goods" are expected
    And these tables:
      """js
      const goods = catalog.table(
        "goods",
        {
          id: t.bigint().primaryKey().generated(),
          code: t.varchar(10).unique(),
          note: t.text().serverDefault("it's 100% \\ ? :x"),
          stock: t.integer().serverDefault(-1),
          price: t.decimal(8, 2).serverDefault("1.50"),
          sold: t.boolean().serverDefault(false),
          tags: t.json().serverDefault(["a"]),
          since: t.timestamp().serverDefault(new Date("2020-02-03T04:05:06.007Z")),
          added: t.timestamp().serverDefault(func.now()),
          size: t.enum(["s", "l"]).serverDefault("s"),
          twice: t.integer().computed(sql`stock * 2`),
        },
        { constraints: (c) => [check(c.stock.lt(100))] },
      );
      """
    When another connection runs "INSERT INTO goods (code) VALUES ('a')"
    And good is `(await engine.execute(select(goods))).one()`
    Then `good` matches:
      """js
      { note: "it's 100% \\ ? :x", stock: -1, price: "1.50", sold: false, tags: ["a"], size: "s", twice: -2,
        since: new Date("2020-02-03T04:05:06.007Z") }
      """
    And `good.id > 0n && typeof good.id` is `"bigint"`
    And `(await engine.execute(select(count()).where(goods.c.added.eq(good.added)))).scalar()` is `1`
    And `engine.execute(insert(goods).values({ code: "a" }))` fails with UniqueViolationError
    And `engine.execute(insert(goods).values({ code: "b", stock: 100 }))` fails with CheckViolationError
    And `engine.execute(text("UPDATE goods SET size = 'x'"))` fails with CheckViolationError

  @requires:foreignKeyActions
  Scenario: An enum may be a foreign key that follows its target
    Given writes to "sizes" are expected
    And writes to "shirts" are expected
    And these tables:
      """js
      const sizes = catalog.table("sizes", { code: t.enum(["s", "l"]).primaryKey() });
      const shirts = catalog.table("shirts", {
        id: t.integer().primaryKey(),
        size: t.enum(["s", "l"]).nullable().references("sizes.code", { onUpdate: "cascade", onDelete: "set null" }),
      });
      """
    And I run `await engine.execute(insert(sizes).values({ code: "s" }))`
    And I run `await engine.execute(insert(shirts).values({ id: 1, size: "s" }))`
    When I run `await engine.execute(update(sizes).set({ code: "l" }))`
    Then `await plainSql("SELECT size FROM shirts")` is `[["l"]]`
    And `engine.execute(text("UPDATE shirts SET size = 'x'"))` fails with IntegrityError

  Scenario: A mistake in the last table is found before the first is made
    Given I run `catalog.table("first", { id: t.integer().primaryKey() })`
    And I run `catalog.table("last", { other: t.integer().references("frist.id") })`
    When I run `await createAll(engine, catalog)`
    Then it fails with NoSuchTableError saying "frist"
    And no CREATE was sent

  @adapter
  Scenario: Made-up names that are too long for the database are shortened, and stay distinct
    Given I run:
      """js
      const long = "a_column_whose_name_goes_on_for_quite_some_time_";
      catalog.table("a_table_with_a_long_name", { a: t.integer().named(long + 1).index(), b: t.integer().named(long + 2).index() });
      """
    When I run `await createAll(engine, catalog)`
    Then `(await inspect(engine).describeTable("a_table_with_a_long_name")).indexes.length` is `2`
    When I run `await engine.execute(dropIndex(catalog.tables[0].indexes[0]))`
    Then `(await inspect(engine).describeTable("a_table_with_a_long_name")).indexes` matches `[{ parts: [{ column: long + 2 }] }]`

  @adapter @requires:transactionalDdl
  Scenario: Tables made on a connection go with its rollback
    Given I run `catalog.table("drafts", { id: t.integer().primaryKey() })`
    And connection is `await connect()`
    When I run `await createAll(connection, catalog)`
    Then `await inspect(connection).hasTable("drafts")` is `true`
    When I run `await connection.rollback()`
    Then `await inspect(connection).hasTable("drafts")` is `false`
