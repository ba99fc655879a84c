Feature: A soup maps the tables of a database with no declarations
  A soup reflects a database, and gives each table a class the first time that it is asked for. The class is queried
  like a model, and its objects compare by their values.

  Background:
    Given the "core" tables
    And db is `await soup(engine, { session })`

  @SOU-01
  Scenario: A soup is made from a URL, an engine, or an engine with a catalog
    When fromUrl is `await soup(url)`
    And withCatalog is `await soup(engine, { catalog, session })`
    Then `[db.engine, db.bind, withCatalog.engine]` is `[engine, engine, engine]`
    And `fromUrl.bind` is `fromUrl.engine`
    And `await fromUrl.users.count()` is `3`
    And `withCatalog.users.table` is `users`
    And `soup(untyped(42))` fails with ArgumentError saying "URL or an engine"
    And `soup(untyped(catalog))` fails with ArgumentError saying "catalog"
    When I run `await fromUrl.close()`
    Then `fromUrl.engine.pool.checkedOut` is `0`

  @SOU-02
  Scenario: A table is a property of the soup, whose objects have its columns as attributes
    When I run `db.users`
    Then no SQL was sent
    When I run `await db.users.all()`
    Then the result lists in any order:
      | id | name  | age | active |
      | 1  | alpha | 30  | true   |
      | 2  | beta  | 20  | false  |
      | 3  | gamma | 40  | true   |

  @SOU-03
  Scenario: A table has one class in a soup
    Then `db.users === db.users` is `true`
    And `db.entity("us" + "ers") === db.users` is `true`

  @SOU-04 @requires:schemas
  Scenario: Tables are looked up in the schema given to entity, or else the soup's, or else the default one
    Given I run `await createAll(engine, new Catalog().table("users", { far: t.integer().primaryKey() }, { schema: secondSchema }))`
    And far is `await soup(engine, { session, schema: secondSchema })`
    Then `Object.keys(far.users.c)` is `["far"]`
    And `await far.users.count()` is `0`
    And `await (await far.entity("users", await inspect(engine).defaultSchemaName() ?? "")).count()` is `3`
    And `await db.users.count()` is `3`
    And `(await db.entity("users", secondSchema)).table.schema` is `secondSchema`
    And `far.addresses` fails with NoSuchTableError

  @SOU-05
  Scenario: Asking a soup for a table that does not exist is an error
    Then `db.nothing` fails with NoSuchTableError saying "nothing ... users"
    And `db.entity("nothing")` fails with NoSuchTableError
    And `["users" in db, "nothing" in db]` is `[true, false]`

  @SOU-06
  Scenario: A table without a primary key is an error only when it is used
    Given another connection runs "CREATE TABLE log (line VARCHAR(20))"
    When db is `await soup(engine, { session })`
    Then `db.log` fails with NoPrimaryKeyError saying "log"
    And `await db.users.count()` is `3`
    And `await db.mapTo("log", { tableName: "log", primaryKey: ["line"] }).all()` is `[]`

  Scenario: A table that was made later is found after another reflection
    Given before is `db.users`
    And another connection runs "CREATE TABLE later (id INTEGER PRIMARY KEY)"
    When I run `await db.reflect()`
    Then `await db.later.count()` is `0`
    And `db.users === before` is `true`

  @SOU-07
  Scenario: A soup's classes are named after what they map
    Then `db.users.name` is `"MappedUsers"`
    And `db.join(db.users, db.addresses).name` is `"MappedJoin"`
    And `db.map(db.users.table.alias("u")).name` is `"MappedUsers"`
    And `db.map(select(db.users.c.id, db.addresses.c.id).join(db.addresses).subquery("s")).name` is `"MappedUsersAddresses"`

  @SOU-08 @SOU-43
  Scenario: Objects and the soup print themselves
    Then `String(await db.users.get(1))` is `"MappedUsers(id=1, name='alpha', age=30, active=true)"`
    And `String(db)` is `"Soup(Catalog(addresses, items, order_items, orders, users))"`

  @SOU-09
  Scenario: A soup's objects are equal when all their columns are
    Given alpha is `await db.users.filterBy({ id: 1 }).one()`
    And twin is `await (await soup(engine, { session: newSession() })).users.filterBy({ id: 1 }).one()`
    Then `[alpha === twin, alpha.$equals(twin)]` is `[false, true]`
    And `alpha.$equals({ ...twin, age: 31 })` is `false`
    And `alpha.$equals(await db.items.filterBy({ id: 1 }).one())` fails with TypeError saying "age"

  @SOU-10
  Scenario: A soup's objects sort by their columns in alphabetical order: active, age, id, name
    When I run `(await db.users.orderBy(db.users.c.id.desc()).all()).sort((a, b) => a.$compare(b))`
    Then `result.map((user) => user.name)` is `["beta", "alpha", "gamma"]`

  @SOU-11
  Scenario: A soup's class offers the methods of a query
    Given c is `db.users.c`
    Then `await db.users.orderBy(c.name.desc()).all()` matches `[{ name: "gamma" }, { name: "beta" }, { name: "alpha" }]`
    And `await db.users.filter(c.age.gt(25), c.name.like("g%")).one()` matches `{ id: 3 }`
    And `await db.users.filterBy({ name: "beta" }).first()` is `await db.users.get(2)`
    And `(await db.users.limit(2).all()).length` is `2`
    And `await db.users.first()` is not `null`
    And `await db.users.get(9)` is `null`
    And `db.users.one()` fails with MultipleResultsError

  @SOU-12
  Scenario: A soup's class has its columns and its table, and stands where a table does
    Then `Object.keys(db.users.c)` is `["id", "name", "age", "active"]`
    And `db.users.table` is `db.catalog.get("users")`
    And `(await engine.execute(select(count()).selectFrom(join(db.users, db.addresses)))).scalar()` is `4`
    And `(await db.execute(select(db.users).where(db.users.c.id.eq(2)))).all().length` is `1`

  @SOU-36
  Scenario: Classes extend the soup's base, unless they are given another
    Given I run:
      """js
      class Base { shout() { return `${untyped(this).name}!`; } }
      class Other {}
      const based = await soup(engine, { session, base: Base });
      const options = { base: Other };
      """
    When alpha is `await based.users.get(1)`
    Then `[alpha instanceof Base, untyped(alpha).shout()]` is `[true, "alpha!"]`
    And `based.join(based.users, based.addresses).prototype instanceof Base` is `true`
    When I run:
      """js
      return [
        based.mapTo("people", { tableName: "users", ...options }),
        based.map(based.users.table, options),
        based.join(based.users, based.addresses, options),
        based.withLabels(based.users, options),
      ].map(({ prototype }) => prototype instanceof Other && !(prototype instanceof Base));
      """
    Then the result is `[true, true, true, true]`
    When I run:
      """js
      based.users.relate("addresses", based.addresses);
      based.items.insert({ name: "cap" });
      untyped(alpha).age = 31;
      await based.flush();
      return alpha.$load("addresses");
      """
    Then the result matches `[{ email: "a@x" }]`
    And the writes were:
      | UPDATE | users | age |
      | INSERT | items |     |
