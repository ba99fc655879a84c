Feature: At the edges of ranges and lists
  A bound is included or not as its method says, a list means the same with a member repeated, and an offset needs no
  limit. The database and the objects in memory agree on each.

  Background:
    Given the "users" models
    And c is `User.c`

  Scenario Outline: The criterion <criterion> finds <ids>, in the database and in memory
    Given all is `await session.query(User).orderBy(c.id).all()`
    And writes to "users" are expected
    Then `(await session.query(User).filter(<criterion>).orderBy(c.id).all()).map(({ id }) => id)` is `<ids>`
    When I run `session.query(User).filter(<criterion>).update({ name: "met" }, { synchronize: "evaluate" })`
    Then `all.filter(({ name }) => name === "met").map(({ id }) => id)` is `<ids>`

    Examples:
      | criterion                                    | ids       |
      | c.age.lt(30)                                 | [2]       |
      | c.age.le(30)                                 | [1, 2]    |
      | c.age.gt(30)                                 | [3]       |
      | c.age.ge(30)                                 | [1, 3]    |
      | c.age.between(20, 30)                        | [1, 2]    |
      | c.age.between(30, 30)                        | [1]       |
      | c.age.between(21, 29)                        | []        |
      | c.age.between(40, 20)                        | []        |
      | not(c.age.between(30, 40))                   | [2]       |
      | not(c.age.lt(30))                            | [1, 3]    |
      | not(c.age.le(30))                            | [3]       |
      | not(c.age.gt(30))                            | [1, 2]    |
      | not(c.age.ge(30))                            | [2]       |
      | c.id.in([2, 2, 2])                           | [2]       |
      | c.id.notIn([1, 1, 3])                        | [2]       |
      | c.id.in([7, 8, 9])                           | []        |
      | c.id.in([1, untyped(null)])                  | [1]       |
      | c.id.notIn([1, untyped(null)])               | []        |
      | c.id.ne(2)                                   | [1, 3]    |
      | c.id.ge(2)                                   | [2, 3]    |
      | or(c.id.eq(1), c.id.eq(3))                   | [1, 3]    |
      | and(c.id.eq(1), c.age.eq(20))                | []        |
      | c.id.eq(c.age.quotient(10))                  | [2]       |
      | c.id.eq(param("key", { default: 3 }))        | [3]       |
      | c.age.negated().modulo(7).eq(-2)             | [1]       |
      | c.age.negated().quotient(7).eq(-4)           | [1]       |
      | func.nullif(c.age, 30).isDistinctFrom(20)    | [1, 3]    |
      | func.nullif(c.age, 30).isNotDistinctFrom(20) | [2]       |
      | not(func.nullif(c.age, 30).eq(20))           | [3]       |
      | c.active.eq(false)                           | [2]       |
      | c.name.like("beta%")                         | [2]       |
      | c.name.like("beta_")                         | []        |
      | c.name.like("%a%a")                          | [1, 3]    |
      | c.name.startsWith("")                        | [1, 2, 3] |
      | c.name.endsWith("alpha")                     | [1]       |

  Scenario Outline: The window <window> of three results holds <ids>
    Given window is `session.query(User).orderBy(c.id).<window>`
    Then `(await window.all()).map(({ id }) => id)` is `<ids>`
    And `await window.count()` is `<ids>.length`
    And `(await window.first())?.id` is `<ids>.at(0)`

    Examples:
      | window                 | ids       |
      | offset(0)              | [1, 2, 3] |
      | offset(2)              | [3]       |
      | offset(3)              | []        |
      | limit(0)               | []        |
      | limit(1).limit(null)   | [1, 2, 3] |
      | offset(2).offset(null) | [1, 2, 3] |
      | slice(1)               | [2, 3]    |
      | slice(1, 1)            | []        |
      | slice(2, 1)            | []        |
      | slice(0, 9)            | [1, 2, 3] |
      | offset(1).slice(1)     | [3]       |
      | limit(2).slice(1)      | [2]       |
      | limit(1).slice(2)      | []        |

  Scenario Outline: An offset with no limit counts parents under <loader>
    When I run `await session.query(User).options(<loader>(c.addresses)).orderBy(c.id.desc()).offset(2).all()`
    Then `result.map(({ id, addresses }) => [id, addresses.length])` is `[[1, 1]]`

    Examples:
      | loader       |
      | joinedLoad   |
      | selectInLoad |
      | subqueryLoad |

  Scenario: An offset with no limit holds in a subquery, and in one select of a union
    Given later is `select(c.id).orderBy(c.id).offset(2)`
    Then `await session.query(c.name).filter(c.id.in(later.correlate())).all()` is `[["gamma"]]`
    And `(await session.execute(later.unionAll(select(Item.c.id)))).scalars().all()` is `[3, 1, 2]` in any order
    And `(await session.execute(select(Item.c.id).unionAll(later))).scalars().all()` is `[3, 1, 2]` in any order

  Scenario Outline: An offset with no limit chooses the rows of a bulk <write>
    When I run `await session.query(Address).orderBy(Address.c.id).offset(3).<write>(<values>)`
    Then the result is `1`
    And `await session.query(Address.c.id).filterBy({ zip: 5000 }).all()` is `[[1], [2]]` in any order
    And writes to "addresses" are expected

    Examples:
      | write  | values     |
      | update | { zip: 0 } |
      | delete |            |

  Scenario: What would apply before an offset cannot come after it, though there is no limit
    Given later is `session.query(User).offset(1)`
    Then `later.filter(c.id.gt(0))` fails with InvalidRequestError
    And `later.orderBy(c.id)` fails with InvalidRequestError
    And `later.join(c.orders)` fails with InvalidRequestError
    And `later.having(count().gt(0))` fails with InvalidRequestError
    And `later.get(1)` fails with InvalidRequestError

  Scenario: at counts from zero to the last result, inside any limit and offset
    Given ordered is `session.query(User).orderBy(c.id)`
    Then `[(await ordered.at(0)).id, (await ordered.at(2)).id, (await ordered.offset(1).at(1)).id]` is `[1, 3, 3]`
    And `ordered.at(3)` fails with IndexError
    And `ordered.limit(2).at(2)` fails with IndexError
    And `ordered.at(0.5)` fails with IndexError

  Scenario Outline: A negative or broken count is refused in <call>
    Then `session.query(User).<call>` fails with ArgumentError

    Examples:
      | call         |
      | limit(-1)    |
      | limit(1.5)   |
      | offset(-1)   |
      | slice(-1)    |
      | slice(0, -1) |
      | yieldPer(0)  |

  Scenario Outline: unique tells <one> from <other>, and not from itself
    Given rows is `values({ doc: t.json() }, [{ doc: <one> }, { doc: <other> }, { doc: <one> }])`
    Then `(await session.execute(select(rows.c.doc))).scalars().unique().all()` is `[<one>, <other>]` in any order

    Examples:
      | one      | other      |
      | [[1], 2] | [[1, 2]]   |
      | ["a,b"]  | ["a", "b"] |
      | { a: 1 } | { b: 1 }   |
      | [1]      | ["1"]      |
      | []       | {}         |
