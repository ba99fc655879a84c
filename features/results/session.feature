Feature: Results of a session
  A select that a session executes gives rows that hold objects. There is a row for each of the database's, until
  unique is asked for.

  Background:
    Given the "users" models

  @RES-23
  Scenario: A partly read stream of objects gives no more once it is closed
    When rows is `await session.stream(select(User).orderBy(User.c.id), {}, { yieldPer: 1 })`
    Then `await rows.scalars().fetchOne()` matches `{ name: "alpha" }`
    When I run `await rows.close().then(() => rows.close())`
    Then `rows.fetchOne()` fails with ResultClosedError
    And `await session.query(User).count()` is `3`

  @RES-24
  Scenario: Each row of a session's select of a model holds one object
    When I run `(await session.execute(select(User).orderBy(User.c.id))).all()`
    Then the result is `[[await session.get(User, 1)], [await session.get(User, 2)], [await session.get(User, 3)]]`

  @RES-24
  Scenario: A join repeats its objects until unique is asked for
    Given joined is `select(User).join(User.c.addresses).orderBy(User.c.id)`
    Then `(await session.execute(joined)).scalars().all().map((user) => user.id)` is `[1, 2, 2, 2]`
    And `(await session.execute(joined)).scalars().unique().all().map((user) => user.id)` is `[1, 2]`

  @RES-25
  Scenario: A joined load of a collection must be read with unique
    Given eager is `select(User).options(joinedLoad(User.c.addresses)).orderBy(User.c.id)`
    Then `(await session.execute(eager)).scalars().all()` fails with InvalidRequestError saying "unique()"
    And `(await session.execute(eager)).scalars().unique().all().map((user) => user.addresses.length)` is `[1, 3, 0]`
