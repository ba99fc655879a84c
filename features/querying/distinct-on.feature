Feature: The first row of each kind

  `distinctOn(keys)` keeps one row for each value of the keys: the first in the query's order, which must begin with
  them. A database that lacks it refuses before any SQL.

  Background:
    Given the "users" models
    And c is `Address.c`
    And latest is `session.query(Address).distinctOn(c.userId).orderBy(c.userId, c.id.desc())`

  @requires:distinctOn @adapter
  Scenario: A query gives and counts the first object for each key
    Then `await latest.all()` matches `[{ id: 1 }, { id: 4 }]`
    And `await latest.count()` is `2`
    And `await latest.fromSelf().orderBy(c.id.desc()).first()` matches `{ id: 4 }`

  @requires:distinctOn
  Scenario: A joined load does not change which rows are kept
    Then `await latest.options(joinedLoad(c.user).joinedLoad(User.c.orders)).all()` matches `[{ id: 1 }, { id: 4, user: { orders: [{ id: 2 }] } }]`

  @requires:distinctOn
  Scenario: Criteria apply before the first row is chosen
    Then `await latest.options(withLoaderCriteria(Address, c.zip.eq(6000))).all()` matches `[{ id: 3 }]`

  @requires:distinctOn
  Scenario: A key may be an expression with values, which is spelled again in the order
    Given kind is `() => c.zip.quotient(1000)`
    Then `(await engine.execute(select(c.id).distinctOn(kind()).orderBy(kind(), c.id))).all()` is `[[1], [3]]`
    And `(await engine.execute(select(c.id).orderBy(kind().desc(), c.id).distinctOn(kind()))).all()` is `[[3], [1]]`
    And `await session.query(kind().label("kind"), c.id).distinctOn(ref("kind")).orderBy(ref("kind"), c.id).all()` is `[[5, 1], [6, 3]]`

  @requires:distinctOn
  Scenario: An order that does not begin with the keys is refused before any SQL
    When I run `await session.query(Address).distinctOn(c.userId).orderBy(c.id).all()`
    Then it fails with CompileError saying "must begin with the keys"
    And no SQL was sent

  Scenario: A bulk write does not take distinctOn for a plain filter
    Then `latest.delete()` fails with InvalidRequestError saying "distinctOn()"
    And `session.query(Address).limit(1).distinctOn(c.userId)` fails with InvalidRequestError saying "fromSelf()"

  @requires:!distinctOn
  Scenario: A database without DISTINCT ON refuses before any SQL
    When I run `await latest.all()`
    Then it fails with UnsupportedError saying "rowNumber"
    And no SQL was sent
