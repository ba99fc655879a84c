Feature: A soup maps joins and selects
  A soup makes a class for any join or select whose rows have a key. Such a class is queried like a table's, and can be
  joined again or given a name.

  Background:
    Given the "core" tables
    And I run:
      """js
      const books = catalog.table("books", { isbn: t.integer().primaryKey(), title: t.varchar(20) });
      const loans = catalog.table("loans", {
        loan: t.integer().primaryKey(),
        reader: t.integer().references("users.id"),
        book: t.integer().references("books.isbn"),
      });
      await createAll(engine, catalog);
      await engine.execute(insert(books).values([{ isbn: 7, title: "Emma" }, { isbn: 8, title: "Kim" }]));
      await engine.execute(insert(loans).values([{ loan: 1, reader: 1, book: 7 }, { loan: 2, reader: 1, book: 8 }, { loan: 3, reader: 2, book: 7 }]));
      const db = await soup(engine, { session });
      """

  @SOU-19
  Scenario: A join follows the foreign key, and gives an object for each joined row
    Given joined is `db.join(db.users, db.loans)`
    When I run `await joined.filter(joined.c.name.eq("alpha")).orderBy(joined.c.loan).all()`
    Then `result.map((row) => ({ ...row }))` is:
      """js
      [
        { id: 1, name: "alpha", age: 30, active: true, loan: 1, reader: 1, book: 7 },
        { id: 1, name: "alpha", age: 30, active: true, loan: 2, reader: 1, book: 8 },
      ]
      """

  @SOU-20
  Scenario: An outer join keeps the rows with no match
    When I run `await db.join(db.users, db.loans, { outer: true }).all()`
    Then the result lists in any order:
      | name  | loan | book |
      | alpha | 1    | 7    |
      | alpha | 2    | 8    |
      | beta  | 3    | 7    |
      | gamma | null | null |

  @SOU-21
  Scenario: A condition joins tables that have no foreign key
    Then `db.join(db.users, db.books)` fails with NoForeignKeysError
    When I run `await db.join(db.users, db.books, { on: db.books.c.isbn.eq(db.users.c.id.plus(6)) }).all()`
    Then the result lists in any order:
      | name  | title |
      | alpha | Emma  |
      | beta  | Kim   |

  @SOU-22
  Scenario: A joined class is joined again
    When I run `await db.join(db.join(db.users, db.loans), db.books).all()`
    Then the result lists in any order:
      | name  | loan | title |
      | alpha | 1    | Emma  |
      | alpha | 2    | Kim   |
      | beta  | 3    | Emma  |

  @SOU-23
  Scenario: Labels put the table's name before each column
    Then `Object.keys(db.withLabels(db.items).c)` is `["items_id", "items_name"]`
    When I run `await db.withLabels(db.join(db.users, db.addresses)).filterBy({ addresses_zip: 6000 }).one()`
    Then the result matches `{ users_id: 2, users_name: "beta", addresses_id: 3, addresses_user_id: 2 }`

  @SOU-24
  Scenario: Only the labelled side of a join is prefixed
    When I run `await db.join(db.withLabels(db.users), db.addresses).filterBy({ zip: 6000 }).one()`
    Then `({ ...result })` is:
      """js
      { users_id: 2, users_name: "beta", users_age: 20, users_active: false, id: 3, user_id: 2, email: "b@y", zip: 6000 }
      """

  Scenario: Columns of one name are labelled, unless the join makes them equal
    Then `Object.keys(db.join(db.users, db.orders).c)` is `["users_id", "name", "age", "active", "orders_id", "user_id"]`
    When I run `await db.join(db.users, db.items, { on: db.users.c.id.eq(db.items.c.id) }).get(2)`
    Then `({ ...result })` is `{ id: 2, users_name: "beta", age: 20, active: false, items_name: "ink" }`

  @SOU-28 @SOU-29
  Scenario: An aggregate is mapped with a column as its key, given a name, queried and joined
    Given perZip is `select({ zip: db.addresses.c.zip, n: count() }).groupBy(db.addresses.c.zip).subquery("per_zip")`
    When I run `void (db.zips = db.map(perZip, { primaryKey: [perZip.c.zip] }))`
    Then `await db.zips.get(5000)` matches `{ zip: 5000, n: 3 }`
    And `db.entity("zips") === db.zips` is `true`
    When I run `await db.join(db.addresses, db.zips, { on: db.addresses.c.zip.eq(db.zips.c.zip) }).filterBy({ n: 1 }).all()`
    Then the result matches `[{ email: "b@y", zip: 6000, n: 1 }]`

  @SOU-30
  Scenario Outline: Each call of map, join or withLabels makes a new class, and takes mapper options
    Given options is `{ properties: { called: db.users.table.c.name } }`
    When I run `[<call>, <call>]`
    Then `result[0] === result[1]` is `false`
    And `await result[0].filterBy({ called: "gamma" }).one()` matches `{ called: "gamma" }`

    Examples:
      | call                                                     |
      | db.map(db.users.table, options)                          |
      | db.join(db.users, db.loans, { ...options, outer: true }) |
      | db.withLabels(db.users, options)                         |

  @SOU-31
  Scenario: mapTo gives a class a name on the soup
    When people is `db.mapTo("people", { tableName: "users", properties: { called: db.users.table.c.name } })`
    And older is `db.mapTo("older", { selectable: select(db.users.table).where(db.users.table.c.age.gt(35)) })`
    And shelf is `await db.mapTo("shelf", { tableName: "books", schema: (await inspect(engine).defaultSchemaName()) ?? "" })`
    Then `[db.people === people, db.older === older, db.shelf === shelf]` is `[true, true, true]`
    And `await db.people.get(1)` matches `{ called: "alpha" }`
    And `await db.older.all()` matches `[{ name: "gamma" }]`
    And `await db.shelf.count()` is `2`

  @SOU-32
  Scenario: mapTo refuses a name that is taken
    Given I run `db.mapTo("people", { tableName: "users" })`
    And I run `db.items`
    Then `db.mapTo("people", { tableName: "books" })` fails with InvalidRequestError saying "people ... already mapped ... users"
    And `db.mapTo("items", { tableName: "books" })` fails with InvalidRequestError saying "items ... already mapped"
    And `db.mapTo("commit", { tableName: "books" })` fails with ArgumentError saying "commit"

  @SOU-33 @SOU-34
  Scenario: mapTo needs either a table's name or a selectable
    Then `db.mapTo("x", { tableName: "users", selectable: db.users.table })` fails with ArgumentError saying "not both"
    And `db.mapTo("x", {})` fails with ArgumentError saying "tableName or selectable"
    And `db.mapTo("x", { tableName: untyped(db.users.table) })` fails with ArgumentError saying "string"
    And `db.mapTo("x", { selectable: untyped("users") })` fails with ArgumentError saying "not a string"
    And `db.mapTo("x", { selectable: db.users.table, schema: "other" })` fails with ArgumentError saying "schema"

  @SOU-35
  Scenario: A selectable needs a whole key, or its rows would be merged
    Then `db.mapTo("x", { selectable: select(db.users.c.name).subquery() })` fails with NoPrimaryKeyError
    And `db.map(select(db.order_items.c.order_id))` fails with NoPrimaryKeyError
    And `db.map(select(db.users.c.id, db.loans.c.book).join(db.loans))` fails with NoPrimaryKeyError
    And `"x" in db` is `false`
