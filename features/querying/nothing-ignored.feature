Feature: No clause of a statement is ignored

  A lock, a criterion, a correlation or an order is honoured or refused. Two things that are legal and seldom meant give a
  warning: a limit that counts joined rows, and a bulk write whose only filter is filterBy({}).

  Background:
    Given the "users" models

  Scenario Outline: A subquery in a FROM that says <clause> is refused, and lateral() is named
    Given latest is `select(Address.c.email).where(Address.c.userId.eq(User.c.id)).<clause>.limit(1).subquery()`
    Then `session.query(User.c.id, latest.c.email).join(latest, literal(true)).all()` fails with CompileError saying "lateral()"

    Examples:
      | clause                   |
      | correlate(User)          |
      | correlateExcept(Address) |

  Scenario Outline: fromStatement refuses the query's own <clause>
    Then `session.query(User).<call>.fromStatement(select(User))` fails with InvalidRequestError saying "lock or order"

    Examples:
      | clause | call                |
      | lock   | withForUpdate()     |
      | order  | orderBy(User.c.age) |

  Scenario: A lock of a table that the select does not read is refused
    Then `session.query(User).withForUpdate({ of: Address }).all()` fails with CompileError saying "does not read"

  @requires:rowLocks
  Scenario Outline: A lock reaches the rows that are read through <what>
    Given I run `await <query>.withForUpdate().all()`
    Then `newSession().query(User).filterBy({ id: 1 }).withForUpdate({ noWait: true }).all()` fails with LockTimeoutError

    Examples:
      | what                   | query                                                                  |
      | fromSelf               | session.query(User).orderBy(User.c.id).limit(1).fromSelf()             |
      | an alias of a subquery | session.query(aliased(User, select(User).orderBy(User.c.id).limit(1))) |

  @requires:lockingReads
  Scenario: noWait fails at once also where the lock is on the whole database
    Given I run `await session.query(User).filterBy({ id: 1 }).withForUpdate().one()`
    And other is `newSession({ timeout: 3000 })`
    Then `other.query(User).filterBy({ id: 1 }).withForUpdate({ noWait: true }).one()` fails with LockTimeoutError
    When I run `await Promise.all([session.rollback(), other.rollback()])`
    Then `(await other.query(User).filterBy({ id: 1 }).withForUpdate({ noWait: true }).one()).id` is `1`

  Scenario: A statement's criteria hold on an engine too
    Given young is `withLoaderCriteria(User, User.c.age.lt(25))`
    Then `(await engine.execute(select(User.c.id).options(young))).all()` is `[[2]]`
    And `(await engine.execute(update(User).set({ name: "x" }).options(young))).rowCount` is `1`
    And writes to "users" are expected

  Scenario: Distinct rows can be ordered by an expression over them
    Given ordered is `session.query(User).join(User.c.addresses).distinct().orderBy(User.c.age.plus(1))`
    Then `(await ordered.all()).map(({ id }) => id)` is `[2, 1]`
    And `await ordered.limit(1).count()` is `1`
    And `(await ordered.limit(1).fromSelf().one()).id` is `2`
    And `await ordered.withEntities(User.c.age).all()` is `[[20], [30]]`

  Scenario Outline: A limit that counts joined rows is warned of: <way>
    When I run `await session.query(User).join(User.c.addresses).orderBy(User.c.id.desc())<rest>.all()`
    Then `result.length` is `1`
    And a warning says "counts joined rows"

    Examples:
      | way                    | rest                                               |
      | a plain join           | .limit(2)                                          |
      | with a joinedLoad      | .options(joinedLoad(User.c.orders)).limit(2)       |
      | a list that is cut off | .options(containsEager(User.c.addresses)).limit(1) |

  Scenario Outline: A limit that counts objects is not warned of: <way>
    Then `(await <query>.all()).length` is `<count>`

    Examples:
      | way                     | query                                                                               | count |
      | distinct                | session.query(User).join(User.c.addresses).distinct().limit(2)                      | 2     |
      | a join to one           | session.query(Order).join(Order.c.user).options(joinedLoad(Order.c.items)).limit(5) | 2     |
      | a limit that is not met | session.query(User).join(User.c.addresses).limit(50)                                | 2     |

  Scenario Outline: A write whose only filter is empty is warned of, and reaches every row: <way>
    Given writes to "addresses" are expected
    Then `<count>` is `4`
    And a warning says "filterBy({})"

    Examples:
      | way              | count                                                                               |
      | a query's update | await session.query(Address).filterBy({}).update({ zip: 1 })                        |
      | a query's delete | await session.query(Address).filterBy({}).delete()                                  |
      | in a session     | (await session.execute(deleteFrom(Address).filterBy({}))).rowCount                  |
      | on an engine     | (await engine.execute(update(Address.table).set({ zip: 1 }).filterBy({}))).rowCount |

  Scenario: An empty filter beside another, or in a read, is not warned of
    Given writes to "addresses" are expected
    Then `await session.query(Address).filterBy({}).filterBy({ id: 1 }).delete()` is `1`
    And `await session.query(Address).filterBy({}).count()` is `3`
