Feature: Joins
  A join follows a relationship, a foreign key or a stated condition. It never makes a query of one model give an
  object twice, while a query of several gives every row.

  Background:
    Given the "users" models
    And ids is `async (query) => (await query.all()).map((each) => each.id)`

  @QRY-11 @QRY-12
  Scenario: filterBy follows the latest join, until that is reset
    Given joined is `session.query(User).join(User.c.addresses)`
    Then `await ids(joined.filterBy({ email: "a@x" }))` is `[1]`
    And `joined.filterBy({ name: "beta" })` fails with UnknownAttributeError
    And `await ids(joined.resetJoinpoint().filterBy({ name: "beta" }))` is `[2]`

  @QRY-13 @QRY-15 @QRY-16
  Scenario Outline: A path of relationships, by attribute or by name
    When I run `await ids(session.query(User)<joins>.filterBy({ name: "pen" }))`
    Then the result is `[1]`
    And the SQL contains "FROM users JOIN orders ... JOIN order_items ... JOIN items"

    Examples:
      | joins                                    |
      | .join(User.c.orders).join(Order.c.items) |
      | .join("orders", "items")                 |
      | .join("items")                           |

  Scenario: A name that leads nowhere is refused
    Then `session.query(User).join("invoices")` fails with UnknownAttributeError saying "invoices"

  @QRY-14
  Scenario: Each join starts from its relationship's own model
    When I run `await ids(session.query(User).join(User.c.orders).join(User.c.addresses).filter(Address.c.zip.eq(6000)))`
    Then the result is `[2]`
    And the SQL contains "JOIN addresses ON users.id = addresses.user_id"

  @QRY-17
  Scenario: A relationship's condition serves as a plain criterion
    When I run `await ids(session.query(User).filter(User.c.orders.expression, Order.c.items.expression, Item.c.name.eq("pen")))`
    Then the result is `[1]`
    And the SQL does not contain "JOIN"

  @QRY-18
  Scenario: A model is joined by its foreign key or by a condition
    Then `await ids(session.query(User).join(Address).filter(Address.c.zip.eq(6000)))` is `[2]`
    And `await ids(session.query(User).join(Address, Address.c.id.eq(User.c.id)).filter(Address.c.zip.eq(6000)))` is `[3]`
    And `session.query(User).join(Item)` fails with NoForeignKeysError saying "condition"

  @QRY-19
  Scenario: Outer joins keep the users who have nothing
    When I run `await session.query(User).outerJoin(User.c.orders).outerJoin(Order.c.items).addColumns(Item.c.name).all()`
    Then `result.map(([user, name]) => [user.id, name])` is `[[1, "pen"], [1, "ink"], [2, "ink"], [3, null]]` in any order

  Scenario: Criteria on a relationship go into its ON clause
    When I run `await session.query(User.c.id, Address.c.id).outerJoin(User.c.addresses.and(Address.c.zip.eq(6000))).orderBy(User.c.id).all()`
    Then the result is `[[1, null], [2, 3], [3, null]]`

  @QRY-20
  Scenario: A relationship can be joined to a subquery of its target
    Given far is `select(Address).filter(Address.c.zip.eq(6000)).subquery()`
    Then `await ids(session.query(User).join(User.c.addresses, far))` is `[2]`
    And `await ids(session.query(User).join(far, User.c.addresses))` is `[2]`

  @QRY-21
  Scenario: One relationship is joined twice, through two aliases
    When I run:
      """js
      const [first, second] = [aliased(Address), aliased(Address)];
      return await session.query(User)
        .join(User.c.addresses, first)
        .join(User.c.addresses.ofType(second))
        .filter(first.c.email.eq("b@x"), second.c.email.eq("b@y"))
        .addEntity(second)
        .all();
      """
    Then the result is `[[await session.get(User, 2), await session.get(Address, 3)]]`

  Scenario: Joining one table twice without an alias is refused
    Then `session.query(User).join(User.c.addresses).join(User.c.addresses)` fails with ArgumentError saying "aliased"

  @QRY-38
  Scenario: One model over a join gives each object once
    Then `await ids(session.query(User).join(User.c.addresses).orderBy(User.c.id))` is `[1, 2]`

  @QRY-39
  Scenario: A second model gives pairs, with null where the outer join found nothing
    When I run `await session.query(User).outerJoin(User.c.addresses).addEntity(Address).orderBy(User.c.id, Address.c.id).all()`
    Then `result.map(([user, address]) => [user.id, address && address.id])` is `[[1, 1], [2, 2], [2, 3], [2, 4], [3, null]]`
    And `result[1][0]` is `result[3][0]`

  @QRY-40
  Scenario: A second model with no join gives every pair, and a warning
    When I run `await session.query(User).addEntity(Address).all()`
    Then `result.length` is `12`
    And a warning says "cartesian product"

  @QRY-45
  Scenario: Tuples that repeat are kept unless unique is asked for
    Given pairs is `session.query(User, Address.c.zip).join(User.c.addresses)`
    Then `(await pairs.all()).length` is `4`
    And `(await pairs.unique().all()).map(([user, zip]) => [user.id, zip])` is `[[1, 5000], [2, 5000], [2, 6000]]` in any order
    And `(await session.query(User.c.id, Address.c.zip).join(User.c.addresses).all()).length` is `4`

  @QRY-56
  Scenario Outline: selectFrom states the FROM clause
    When I run `await ids(session.query(User)<from>.filter(Address.c.zip.eq(6000)))`
    Then the result is `[2]`
    And the SQL contains "<sql>"

    Examples:
      | from                                        | sql                       |
      | .selectFrom(join(User, Address))            | FROM users JOIN addresses |
      | .selectFrom(User.table.join(Address.table)) | FROM users JOIN addresses |
      | .selectFrom(Address).join(Address.c.user)   | FROM addresses JOIN users |
