Feature: Filters on aggregates

  `filter` has an aggregate read only some of its group's rows. Where the database has no FILTER clause, the other rows
  give the aggregate a null, which it passes over.

  Background:
    Given the "users" models
    And c is `User.c`

  @adapter
  Scenario Outline: <aggregate> reads only the rows of its filter
    Then `await session.query(<aggregate>, count()).selectFrom(User).one()` is `[<value>, 3]`

    Examples:
      | aggregate                                             | value   |
      | count().filter(c.active.eq(true))                     | 2       |
      | count().filter(c.age.gt(99))                          | 0       |
      | count(c.active, { distinct: true }).filter(c.id.ne(2)) | 1       |
      | sum(c.age).filter(c.age.gt(20), c.age.lt(40))         | 30      |
      | sum(c.age).filter(c.age.gt(20)).filter(c.age.gt(99))  | null    |
      | avg(c.age).filter(c.active.eq(true))                  | 35      |
      | max(c.name).filter(c.age.lt(40))                      | "beta"  |
      | min(c.active).filter(c.age.gt(20))                    | true    |

  Scenario: A filter alone says which table is counted, and the session's criteria hold there
    Given adults is `newSession({ criteria: [withLoaderCriteria(User, c.age.gt(30))] })`
    Then `await adults.query(count().filter(c.active.eq(true))).scalar()` is `1`

  Scenario: A filtered aggregate serves in HAVING and ORDER BY
    Given far is `count().filter(Address.c.zip.eq(5000), Address.c.email.like("b%"))`
    Then `await session.query(Address.c.userId, far).groupBy(Address.c.userId).having(far.lt(9)).orderBy(far.desc()).all()` is `[[2, 2], [1, 0]]`

  Scenario: A filter goes before or after the window of an aggregate
    Given window is `{ orderBy: c.id }`
    When I run `await session.query(sum(c.age).filter(c.id.ne(2)).over(window), count().over(window).filter(c.id.ne(1))).orderBy(c.id).all()`
    Then the result is `[[30, 0], [30, 1], [70, 2]]`

  Scenario: Only an aggregate takes a filter
    Then `c.age.filter(c.id.eq(1))` fails with ArgumentError saying "aggregate"
    And `func.lower(c.name).filter(c.id.eq(1))` fails with ArgumentError saying "aggregate"
    And `count().filter(untyped(true))` fails with ArgumentError
