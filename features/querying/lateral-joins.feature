Feature: Lateral joins

  `lateral()` makes a subquery that is run for each row of what stands before it in the FROM, and may mention that row.
  Its join needs no condition. A database that lacks it refuses before any SQL.

  Background:
    Given the "users" models
    And I run:
      """js
      const lastTwo = (owner = untyped(User.c.id)) =>
        select(Address).where(Address.c.userId.eq(owner)).orderBy(Address.c.id.desc()).limit(2).lateral();
      const last = lastTwo();
      """

  @requires:lateralJoins @adapter
  Scenario: A lateral join gives the first few rows for each row
    Then `await session.query(User.c.id, last.c.email).join(last).all()` is `[[1, "a@x"], [2, "b@z"], [2, "b@y"]]` in any order
    And `await session.query(User.c.id, last.c.email).outerJoin(last).filter(User.c.id.eq(3)).all()` is `[[3, null]]`

  @requires:lateralJoins
  Scenario: A lateral subquery sees the table that it mentions, wherever that is selected
    Then `(await engine.execute(select(last.c.id, User.c.id))).all()` is `[[1, 1], [4, 2], [3, 2]]` in any order

  @requires:lateralJoins
  Scenario: A lateral subquery gives objects, and fills a list by containsEager
    Given Last is `aliased(Address, last)`
    When I run `await session.query(User).join(Last).options(containsEager(User.c.addresses.ofType(Last))).orderBy(User.c.id, Last.c.id).all()`
    Then the result matches `[{ addresses: [{ id: 1 }] }, { addresses: [{ id: 3 }, { id: 4 }] }]`

  @requires:lateralJoins
  Scenario: Criteria hold inside a lateral subquery, before its limit
    When I run `await session.query(User.c.id, last.c.id).join(last).options(withLoaderCriteria(Address, Address.c.zip.eq(5000))).all()`
    Then the result is `[[1, 1], [2, 2], [2, 4]]` in any order

  @requires:lateralJoins
  Scenario: A lateral subquery follows an alias, and a query that has become a subquery
    Given Owner is `aliased(User)`
    Then `await session.query(Owner).join(lastTwo(Owner.c.id)).count()` is `3`
    And `await session.query(User).orderBy(User.c.id).limit(1).fromSelf().join(last).count()` is `1`

  @requires:!lateralJoins
  Scenario: A database without lateral joins refuses before any SQL
    When I run `await session.query(User.c.id, last.c.email).join(last).all()`
    Then it fails with UnsupportedError saying "lateral"
    And no SQL was sent
