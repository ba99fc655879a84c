Feature: Subqueries, EXISTS and set operations
  A subquery that mentions a table of the statement around it refers to that statement's row. Selects of the same width
  can be combined, and the result is built on like any select.

  Background:
    Given the "core" tables
    And theirs is `select(addresses.c.id).where(addresses.c.userId.eq(users.c.id))`

  @SQL-09
  Scenario: A subquery in an UPDATE correlates to the updated table
    When I run `await engine.execute(update(users).set({ name: theirs.withEntities(addresses.c.email) }).where(users.c.id.in([1, 3])))`
    Then table "users" holds:
      | id | name |
      | 1  | a@x  |
      | 2  | beta |
      | 3  | null |

  Scenario: A scalar subquery correlates to the select around it
    When I run `(await engine.execute(select(users.c.id, theirs.withEntities(count(addresses.c.id)).label("n")))).all()`
    Then the result is `[[1, 1], [2, 3], [3, 0]]` in any order

  Scenario: A scalar subquery of several columns is refused
    Then `engine.execute(select(users.c.id).where(users.c.id.eq(select(items))))` fails with CompileError saying "one column"

  Scenario: EXISTS filters, is negated, and is selected as a boolean
    Then `(await engine.execute(select(users.c.id).where(exists(theirs)))).scalars().all()` is `[1, 2]` in any order
    And `(await engine.execute(select(users.c.id).where(not(exists(theirs))))).scalars().all()` is `[3]`
    And `(await engine.execute(select(users.c.id, exists(theirs)).orderBy(users.c.id))).all()` is `[[1, true], [2, true], [3, false]]`

  Scenario: A subquery is joined as a table
    Given counts is `select(addresses.c.userId, count().label("n")).groupBy(addresses.c.userId).subquery()`
    When I run `(await engine.execute(select(users.c.name, counts.c.n).join(counts, counts.c.userId.eq(users.c.id)))).all()`
    Then the result is `[["alpha", 1], ["beta", 3]]` in any order

  Scenario: The condition of an UPDATE or a DELETE may mention another table
    When I run:
      """js
      await engine.execute(update(users).set({ age: 0 }).where(users.c.id.eq(addresses.c.userId), addresses.c.zip.eq(6000)));
      await engine.execute(deleteFrom(addresses).where(addresses.c.userId.eq(users.c.id), users.c.age.eq(0)));
      """
    Then table "users" holds:
      | id | age |
      | 1  | 30  |
      | 2  | 0   |
      | 3  | 40  |
    And table "addresses" holds:
      | id |
      | 1  |

  @adapter
  Scenario Outline: The set operation <operation> gives <ids>
    Given active is `select(users.c.id).where(users.c.active)`
    And buyers is `select(orders.c.userId)`
    Then `(await engine.execute(<operation>)).scalars().all()` is `<ids>` in any order

    Examples:
      | operation                              | ids          |
      | active.union(buyers)                   | [1, 2, 3]    |
      | active.unionAll(buyers)                | [1, 1, 2, 3] |
      | active.intersect(buyers)               | [1]          |
      | active.except(buyers)                  | [3]          |
      | active.union(buyers).intersect(buyers) | [1, 2]       |
      | active.except(buyers.except(active))   | [1, 3]       |

  Scenario: A union keeps its types, and can be filtered, sorted and used in IN
    Given both is `select(users.c.name, users.c.active).unionAll(select(items.c.name, literal(false)))`
    Then `(await engine.execute(both.where(users.c.name.gt("c")).orderBy(users.c.name))).all()` is:
      """js
      [["gamma", true], ["ink", false], ["pen", false]]
      """
    And `(await engine.execute(select(count()).where(users.c.id.in(select(items.c.id).union(select(literal(9))))))).scalar()` is `2`

  Scenario: A column of a union may be null in its first selects
    Given nothing is `select(literal(null))`
    Then `(await engine.execute(nothing.unionAll(nothing, select(items.c.id)))).scalars().all()` is `[null, null, 1, 2]` in any order

  Scenario: Selects of different widths cannot be combined
    Then `select(users).union(select(items))` fails with ArgumentError saying "equally many columns"
