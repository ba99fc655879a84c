Feature: Joining tables
  Tables are joined by their one foreign key, or by a stated condition. The join can then be selected, or serve as the
  FROM of another select.

  Background:
    Given the "core" tables

  @SQL-05
  Scenario: With no condition, the foreign key supplies a join's ON clause
    When I run `(await engine.execute(select(users.c.id, addresses.c.id).selectFrom(users.join(addresses)))).all()`
    Then the result is `[[1, 1], [2, 2], [2, 3], [2, 4]]` in any order
    And the SQL contains "FROM users JOIN addresses ON users.id = addresses.user_id"

  @SQL-05
  Scenario: A join's condition is used as it is given
    When I run `(await engine.execute(select(users.c.id, addresses.c.id).selectFrom(users.join(addresses, users.c.id.eq(addresses.c.id))))).all()`
    Then the result is `[[1, 1], [2, 2], [3, 3]]` in any order
    And the SQL does not contain "user_id"

  @SQL-06
  Scenario: Tables with no foreign key between them, or with two, need a condition
    Given messages is `catalog.table("messages", { from: t.integer().references("users.id"), to: t.integer().references("users.id") })`
    Then `users.join(items)` fails with NoForeignKeysError
    And `users.join(messages)` fails with AmbiguousForeignKeysError

  @SQL-07
  Scenario: A join that is selected by itself gives every column of both tables
    Then `(await engine.execute(select(users.join(addresses)).orderBy(addresses.c.id))).all()` is:
      """js
      [
        [1, "alpha", 30, true, 1, 1, "a@x", 5000],
        [2, "beta", 20, false, 2, 2, "b@x", 5000],
        [2, "beta", 20, false, 3, 2, "b@y", 6000],
        [2, "beta", 20, false, 4, 2, "b@z", 5000],
      ]
      """
    When I run `(await engine.execute(select(users.outerJoin(addresses)).orderBy(users.c.id))).all()`
    Then `result.length` is `5`
    And `result[4]` is `[3, "gamma", 40, true, null, null, null, null]`

  @SQL-08
  Scenario Outline: Only the chosen columns come back from <what>
    When I run `(await engine.execute(select(addresses.c.id).selectFrom(<from>).where(users.c.name.eq("alpha")))).all()`
    Then the result is `[[1]]`

    Examples:
      | what             | from                               |
      | a join           | users.join(addresses)              |
      | a chain of joins | users.join(addresses).join(orders) |

  Scenario: A table is joined to itself under an alias
    Given older is `users.alias()`
    When I run `(await engine.execute(select(users.c.name, older.c.name).join(older, older.c.age.eq(users.c.age.plus(10))))).all()`
    Then the result is `[["alpha", "gamma"], ["beta", "alpha"]]` in any order

  Scenario: A join nested on the right of an outer join keeps its brackets
    Given pens is `orders.join(orderItems, and(orders.c.id.eq(orderItems.c.orderId), orderItems.c.itemId.eq(1)))`
    When I run `(await engine.execute(select(users.c.id, orders.c.id).selectFrom(users.outerJoin(pens)))).all()`
    Then the result is `[[1, 1], [2, null], [3, null]]` in any order

  @adapter @requires:fullOuterJoin
  Scenario: A full outer join keeps the unmatched rows of both sides
    When I run `(await engine.execute(select(users.c.id, items.c.id).fullJoin(items, users.c.id.eq(items.c.id.plus(2))))).all()`
    Then the result is `[[1, null], [2, null], [3, 1], [null, 2]]` in any order

  @requires:!fullOuterJoin
  Scenario: Where there is no full outer join, it is refused with the way around
    When I run `await engine.execute(select(users.c.id, addresses.c.id).fullJoin(addresses))`
    Then it fails with UnsupportedError saying "union of two outer joins"
    And no SQL was sent
