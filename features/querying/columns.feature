Feature: Selecting columns, aggregates and shapes
  A query can select columns and expressions, beside a model or in place of one. Several give a tuple with named
  fields, and an object of them gives plain objects.

  Background:
    Given the "users" models

  @QRY-35
  Scenario: distinct gives each value once
    Then `await session.query(Address.c.zip).distinct().orderBy(Address.c.zip).all()` is `[[5000], [6000]]`

  @QRY-41
  Scenario: An aggregate is added beside the object, with or without a label
    Given grouped is `session.query(User).outerJoin(User.c.addresses).groupBy(User).orderBy(User.c.id)`
    Then `(await grouped.addColumns(count(Address.c.id)).all()).map(([user, n]) => [user.id, n])` is `[[1, 1], [2, 3], [3, 0]]`
    And `(await grouped.addColumns(count(Address.c.id).label("places")).all()).map((row) => row.places)` is `[1, 3, 0]`

  Scenario: An object of expressions gives plain objects
    When I run `await session.query({ user: User, n: count(Address.c.id) }).outerJoin(User.c.addresses).groupBy(User).orderBy(User.c.id).first()`
    Then the result is `{ user: await session.get(User, 1), n: 1 }`

  @QRY-42
  Scenario: A scalar subquery over the same table is not correlated
    When I run `await session.query(User).addColumns(select(max(User.c.name))).orderBy(User.c.id).all()`
    Then `result.map(([user, name]) => [user.id, name])` is `[[1, "gamma"], [2, "gamma"], [3, "gamma"]]`

  Scenario: A subquery that mentions the query's table is correlated to it
    Given places is `select(count()).filter(Address.c.userId.eq(User.c.id)).scalarSubquery()`
    Then `await session.query(User.c.name, places).filter(places.gt(0)).orderBy(places.desc()).all()` is `[["beta", 3], ["alpha", 1]]`

  @QRY-43
  Scenario: An ordering refers to a label by name
    When I run `await session.query(User).addColumns(User.c.age.negated().label("neg")).orderBy(ref("neg")).all()`
    Then `result.map(([user]) => user.id)` is `[3, 1, 2]`

  @QRY-44
  Scenario: A column known only by name is marked as such
    When I run `await session.query(User).addColumns(literalColumn("name")).orderBy(User.c.id).all()`
    Then `result.map((row) => [row[0].id, row.name])` is `[[1, "alpha"], [2, "beta"], [3, "gamma"]]`
    And `session.query(User).addColumns(untyped("name"))` fails with ArgumentError

  @QRY-46
  Scenario: having filters groups
    When I run `await session.query(User).join(User.c.addresses).groupBy(User).having(count(Address.c.id).gt(1)).all()`
    Then the result is `[await session.get(User, 2)]`

  @QRY-47
  Scenario Outline: An aggregate keeps the query's filter
    Then `await session.query(User).filter(User.c.age.gt(<above>)).withEntities(<aggregate>(User.c.age)).scalar()` is `<value>`

    Examples:
      | above | aggregate | value |
      | 25    | min       | 30    |
      | 25    | max       | 40    |
      | 25    | sum       | 70    |
      | 25    | avg       | 35    |
      | 99    | sum       | null  |

  @QRY-48
  Scenario: A grouped query can be built on
    Given totals is `session.query(Address.c.zip, sum(Address.c.id)).groupBy(Address.c.zip)`
    Then `await totals.orderBy(Address.c.zip).all()` is `[[5000, 7], [6000, 3]]`
    And `await totals.filter(Address.c.id.gt(3)).all()` is `[[5000, 4]]`

  @QRY-49
  Scenario: withEntities picks other columns, and keeps the filter
    When I run `await session.query(User).filter(User.c.id.lt(3)).orderBy(User.c.id).withEntities(User.c.id, User.c.name).all()`
    Then the result is `[[1, "alpha"], [2, "beta"]]`
    And `result.map(({ id, name }) => ({ id, name }))` is `[{ id: 1, name: "alpha" }, { id: 2, name: "beta" }]`

  Scenario: A window function stands beside the object
    When I run `await session.query(Address, func.rowNumber().over({ partitionBy: Address.c.userId, orderBy: Address.c.id }).label("nth")).orderBy(Address.c.id).all()`
    Then `result.map((row) => row.nth)` is `[1, 1, 2, 3]`
