@adapter
Feature: Null ordering, LIMIT and OFFSET
  Nulls sort where the statement puts them. A limit and an offset work together or alone, and wherever a select can
  stand.

  Background:
    Given the "samples" tables
    And table "samples" holds:
      | id | whole |
      | 1  | 20    |
      | 2  | null  |
      | 3  | 10    |
      | 4  | 30    |

  Scenario Outline: Null ordering: <direction> with <nulls>
    Given next is `c.whole.plus(1)`
    Then `(await engine.execute(select(c.id).orderBy(c.whole.<direction>().<nulls>()))).scalars().all()` is `<ids>`
    And `(await engine.execute(select(c.id, next).distinct().orderBy(next.<direction>().<nulls>()))).scalars().all()` is `<ids>`
    And `(await engine.execute(select(min(c.id), next).groupBy(next).orderBy(next.<direction>().<nulls>()))).scalars().all()` is `<ids>`
    And `(await engine.execute(select(c.id, sum(next)).distinct().groupBy(c.id).orderBy(sum(next).<direction>().<nulls>()))).scalars().all()` is `<ids>`

    Examples:
      | direction | nulls      | ids          |
      | asc       | nullsFirst | [2, 3, 1, 4] |
      | asc       | nullsLast  | [3, 1, 4, 2] |
      | desc      | nullsFirst | [2, 4, 1, 3] |
      | desc      | nullsLast  | [4, 1, 3, 2] |

  Scenario: Null ordering holds inside a window
    Given place is `func.rowNumber().over({ orderBy: c.whole.asc().nullsLast() })`
    Then `(await engine.execute(select(place).orderBy(c.id))).scalars().all()` is `[2, 4, 1, 3]`

  Scenario Outline: A limit and an offset choose the rows: <rule>
    Then `(await engine.execute(select(c.id).orderBy(c.id).<clauses>)).scalars().all()` is `<ids>`

    Examples:
      | rule                                  | clauses            | ids          |
      | LIMIT keeps the first rows            | limit(2)           | [1, 2]       |
      | LIMIT 0 gives no rows                 | limit(0)           | []           |
      | A LIMIT beyond 32 bits keeps them all | limit(2 ** 40)     | [1, 2, 3, 4] |
      | OFFSET works without LIMIT            | offset(3)          | [4]          |
      | LIMIT and OFFSET are not swapped      | limit(1).offset(2) | [3]          |
      | An OFFSET past the end gives no rows  | limit(2).offset(9) | []           |

  Scenario: LIMIT works in an IN subquery
    Given last is `select(c.id).orderBy(c.id.desc()).limit(2)`
    Then `(await engine.execute(select(c.id).where(c.id.in(last)))).scalars().all()` is `[3, 4]` in any order

  Scenario: LIMIT works in each select of a union, and on the whole
    Given ends is `select(c.id).orderBy(c.id).limit(2).union(select(c.id).orderBy(c.id.desc()).limit(1))`
    Then `(await engine.execute(ends)).scalars().all()` is `[1, 2, 4]` in any order
    And `(await engine.execute(ends.orderBy(c.id.desc()).limit(2))).scalars().all()` is `[4, 2]`
